//! The list of rules, and each rule's page.

use crate::base::Lang;
use crate::base::text::printable;
use crate::engine::{Basis, Check, Rule};
use crate::facts::Getter;
use crate::judge::Citation;
use crate::output::diagnostic::{BOLD, CYAN};
use crate::output::grid::{Grid, row};
use crate::standard::Standard;
use serde_json::{Value, json};
use std::sync::Arc;

fn citation(rule: &Rule) -> Citation {
    Citation {
        rule: rule.id.clone(),
        code: rule.standard.code.clone(),
        clauses: rule.clauses.clone(),
        force: rule.force,
        mandatory: rule.mandatory,
    }
}

fn basis(rule: &Rule, lang: Lang) -> &'static str {
    match rule.basis {
        Basis::Model => lang.pick("the model", "模型"),
        Basis::Calc => lang.pick("calculation", "计算"),
        Basis::Declared => lang.pick("stated values", "声明值"),
        Basis::Manual => lang.pick("a person", "人工"),
    }
}

/// The keys that it reads itself and that have no default.
fn inputs(rule: &Rule) -> Vec<&'static str> {
    rule.reads()
        .into_iter()
        .filter_map(|getter| {
            if let Getter::Input(input) = getter {
                input.default.is_none().then_some(input.key)
            } else {
                None
            }
        })
        .collect()
}

pub fn entry(rule: &Rule, lang: Lang) -> Value {
    json!({
        "rule": rule.id,
        "code": rule.standard.code,
        "clauses": rule.clauses,
        "force": rule.force,
        "mandatory": rule.mandatory,
        "severity": rule.severity(),
        "manual": rule.is_manual(),
        "basis": rule.basis,
        "summary": rule.summary.get(lang),
        "inputs": inputs(rule),
        "takes_inputs": !inputs(rule).is_empty() || rule.basis == Basis::Calc,
        "restates": rule.restates,
    })
}

pub fn list(rules: &[Arc<Rule>], lang: Lang) -> Grid {
    let line = |rule: &Arc<Rule>| {
        row![
            rule.id.as_str(),
            rule.force.word(lang),
            basis(rule, lang),
            rule.clauses.join(" "),
            rule.summary.get(lang)
        ]
    };
    Grid::new(
        "",
        lang.pick("Rule|Force|Decided by|Clauses|Requirement", "规则|用词|判定依据|条文|要求"),
        rules.iter().map(line),
    )
}

/// A check as its author wrote it, each part on one line.
fn logic(check: &Check) -> String {
    let source = &check.source;
    let parts = [("for", &source.subjects), ("when", &source.when), ("require", &source.require)];
    let parts =
        parts.into_iter().filter_map(|(key, text)| Some((key, text.as_ref()?.get_ref().clone())));
    let definitions =
        source.definitions.iter().map(|(name, text)| ("where", format!("{name} = {text}")));
    parts
        .chain(definitions)
        .map(|(key, text)| {
            format!(
                "{key:8}{}\n",
                printable(&text.split_whitespace().collect::<Vec<_>>().join(" "))
            )
        })
        .collect()
}

fn heading(rule: &Rule, lang: Lang) -> String {
    let citation = citation(rule);
    let restates = if rule.restates.is_empty() {
        String::new()
    } else {
        say!(lang, " A fault is reported under {}.", "问题计入 {}。", lang.list(&rule.restates))
    };
    say!(
        lang,
        "{} ({}). Decided by {}.{restates}",
        "{}（{}）。判定依据：{}。{restates}",
        citation.clause(lang),
        citation.weight(lang),
        basis(rule, lang)
    )
}

pub fn explain(rule: &Rule, lang: Lang) -> String {
    let mut out = format!(
        "{BOLD}{}{BOLD:#}\n{}\n{}\n",
        rule.id,
        printable(rule.summary.get(lang)),
        printable(&heading(rule, lang))
    );
    for check in &rule.checks {
        out.push('\n');
        out.extend(logic(check).lines().map(|line| format!("  {line}\n")));
        for (name, words) in [
            (lang.pick("says", "提示"), &check.source.message),
            (lang.pick("help", "建议"), &check.source.help),
        ] {
            out.extend(
                words.text().map(|text| {
                    format!("  {CYAN}{name}{CYAN:#}    {}\n", printable(text.get(lang)))
                }),
            );
        }
    }
    let source = |getter: &Getter| match getter {
        Getter::Fact(_) | Getter::Stated(..) => lang.pick("model", "模型"),
        Getter::Input(_) => lang.pick("input", "输入"),
        Getter::Figure(_) => lang.pick("calculation", "计算"),
    };
    let reads = rule
        .reads()
        .into_iter()
        .map(|getter| row![getter.name(), source(&getter), getter.meaning().get(lang)]);
    let reads = Grid::new("", lang.pick("Reads|From|Meaning", "用到|来源|含义"), reads);
    if reads.rows.is_empty() { out } else { out + "\n" + &reads.text() }
}

pub fn explain_markdown(rule: &Rule, lang: Lang) -> String {
    let mut out = format!(
        "\n## {}\n\n{}\n\n{}\n",
        rule.name(),
        rule.summary.get(lang),
        heading(rule, lang).replace('*', "\\*")
    );
    if !rule.checks.is_empty() {
        out += &format!(
            "\n```text\n{}```\n",
            rule.checks.iter().map(logic).collect::<Vec<_>>().join("\n")
        );
    }
    out
}

/// The page of `docs/rules/` for one pack.
pub fn pack_markdown(standard: &Standard, rules: &[Arc<Rule>], lang: Lang) -> String {
    let mut out = format!("# {}\n\n{}: {}.", standard.id, standard.code, standard.title.get(lang));
    out.extend(
        standard
            .in_force
            .iter()
            .map(|day| say!(lang, " In force from {day}.", "自 {day} 起施行。")),
    );
    out.extend(
        standard
            .withdrawn
            .iter()
            .map(|day| say!(lang, " Withdrawn on {day}.", "已于 {day} 废止。")),
    );
    out += &say!(
        lang,
        "\n\nThis page is the output of `firelint rules {} --format markdown`.\n",
        "\n\n本页由 `firelint rules {} --format markdown` 生成。\n",
        standard.id
    );
    out.extend(rules.iter().map(|rule| explain_markdown(rule, lang)));
    out
}
