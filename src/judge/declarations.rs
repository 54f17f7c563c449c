//! What became of the design file's lines: those that settle a conflict, and those that no rule or
//! formula used.

use super::Project;
use super::needs::heading;
use super::report::{Notice, Settled};
use crate::design::{Entry, Scope, Shape, Table};
use crate::engine::Rule;
use crate::facts::Getter;
use rustc_hash::FxHashSet;

fn entries(project: &Project) -> impl Iterator<Item = (&Table, &Entry)> {
    let tables = project.network.building.design.tables.iter();
    tables.flat_map(|table| table.entries.iter().map(move |entry| (&**table, entry)))
}

pub fn settled(project: &Project) -> Vec<Settled> {
    let file = &project.network.building.design.file;
    let describe = |(table, entry): (&Table, &Entry)| {
        Some(Settled {
            key: entry.input.key,
            table: heading(table.scope.name(), &table.name),
            file: file.clone(),
            line: entry.line,
            value: entry.value.describe(entry.input, project.lang),
            reason: entry.reason.clone()?,
            accepted: entry.is_settled,
        })
    };
    entries(project).filter_map(describe).collect()
}

/// A key that a rule in play names is not idle, though this time the rule was decided without it.
pub fn unused<'a>(project: &Project, rules: impl Iterator<Item = &'a Rule>) -> Option<Notice> {
    let Project { network, lint, lang, .. } = project;
    let is_idle = |(table, entry): &(&Table, &Entry)| {
        let is_setting = table.scope == Scope::Project
            && matches!(entry.input.shape, Shape::Text | Shape::Texts | Shape::Date);
        !entry.was_read() && !is_setting && !matches!(entry.input.shape, Shape::Kinds)
    };
    let mut idle: Vec<(&Table, &Entry)> = entries(project).filter(is_idle).collect();
    if idle.is_empty() || network.systems.is_empty() || lint.select.is_some() {
        return None;
    }
    let inputs = rules.flat_map(Rule::reads).filter(|read| matches!(read, Getter::Input(_)));
    let named: FxHashSet<&str> = inputs.map(Getter::name).collect();
    idle.retain(|(table, entry)| {
        table.scope == Scope::Product || !named.contains(entry.input.name)
    });
    let line = |(_, entry): &(&Table, &Entry)| {
        say!(*lang, "`{}` (line {})", "`{}`（第 {} 行）", entry.input.key, entry.line)
    };
    let (file, keys) = (&network.building.design.file, lang.list(idle.iter().map(line)));
    let message = say!(
        *lang,
        "no rule or formula used these keys of {file}: {keys}",
        "{file} 中的下列键未被任何规则或公式用到：{keys}"
    );
    (!idle.is_empty()).then_some(Notice { kind: "unused-key", message })
}
