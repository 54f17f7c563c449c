//! Parsing and validating `firelint.toml`.

use super::input::{Input, Scope};
use super::lint::Lint;
use super::origin::{Given, Origin};
use super::parser::Parser;
use super::registry::InputRegistry;
use super::value::{self, Problem, Value};
use super::{inputs, repair};
use crate::base::text::fold;
use crate::base::{Error, Result, glob};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use toml_edit::{Document, Item, TableLike};

/// The newest design-file format that this version reads.
const FORMAT: i64 = 1;

pub struct Entry {
    pub input: &'static Input,
    pub value: Value,
    pub line: u32,
    pub span: Range<usize>,
    /// Why this value is right where the model says otherwise.
    pub reason: Option<String>,
    /// It has a reason, and the file is trusted.
    pub is_settled: bool,
    read: AtomicBool,
}

pub struct Table {
    pub scope: Scope,
    pub name: Arc<str>,
    pub line: u32,
    pub span: Range<usize>,
    pub entries: Vec<Entry>,
}

#[derive(Default)]
pub struct Design {
    /// As shown to the user; empty where a project has no design file.
    pub file: Arc<str>,
    pub text: String,
    pub tables: Vec<Arc<Table>>,
    pub lint: Lint,
    /// Further property names, and the input that each gives.
    pub aliases: Vec<(String, &'static str)>,
    /// It has a `[vocabulary]` table, which `identify` reads from its text.
    pub has_vocabulary: bool,
    /// The zones that list their `spaces`.
    pub composed: Vec<Arc<Table>>,
    /// Whether any table is of each scope, and whether any names an IFC class.
    pub(super) has_scope: [bool; 5],
    pub(super) has_class: bool,
    /// By folded name.
    pub(super) named: FxHashMap<String, Vec<Arc<Table>>>,
    /// With their folded patterns, the most specific first.
    pub(super) patterns: Vec<(String, Arc<Table>)>,
}

impl Parser<'_> {
    /// The two parts of `key = { value = …, reason = "…" }`, or else the item as it stands.
    fn settled<'t>(
        &self,
        table: &dyn TableLike,
        key: &str,
        item: &'t Item,
    ) -> Result<(&'t Item, Option<String>)> {
        const PARTS: [&str; 2] = ["value", "reason"];
        let Some(own) =
            item.as_table_like().filter(|own| PARTS.iter().any(|part| own.contains_key(part)))
        else {
            return Ok((item, None));
        };
        if let Some((other, _)) = own.iter().find(|(part, _)| !PARTS.contains(part)) {
            return Err(self.unknown_key(own, other, PARTS));
        }
        let reason =
            own.get("reason").and_then(Item::as_str).filter(|text| !text.trim().is_empty());
        match own.get("value").zip(reason) {
            Some((value, reason)) => Ok((value, Some(reason.to_owned()))),
            None => Err(Error::new(text!(
                "a settled value needs both `value` and `reason`",
                "确认值须同时给出 `value` 和 `reason`"
            ))
            .help(text!(
                "write {key} = {{ value = …, reason = \"…\" }}",
                "请写成 {key} = {{ value = …, reason = \"…\" }}"
            ))
            .at(self.text, Parser::key_span(table, key))),
        }
    }

    fn entry(
        &self,
        registry: &InputRegistry,
        scope: Scope,
        table: &dyn TableLike,
        key: &str,
        item: &Item,
    ) -> Result<Entry> {
        let (folded, key_span) = (fold(key), Parser::key_span(table, key));
        let (item, reason) = self.settled(table, key, item)?;
        let mut problem: Option<Problem> = None;
        for input in registry.by_key(&folded).filter(|input| input.scopes.contains(&scope)) {
            match value::from_toml(input, item) {
                Ok(value) => {
                    return Ok(Entry {
                        input,
                        value,
                        line: self.line(&key_span),
                        span: item.span().unwrap_or(key_span),
                        is_settled: self.trusted && reason.is_some(),
                        reason,
                        read: AtomicBool::new(false),
                    });
                }
                Err(found) if problem.is_none() || found.help.is_none() => problem = Some(found),
                Err(_) => {}
            }
        }
        if let Some(Problem { message, help, span }) = problem {
            return Err(Error::new(message)
                .help(help)
                .at(self.text, span.or(item.span()).unwrap_or(key_span)));
        }
        let here =
            registry.iter().filter(|input| input.scopes.contains(&scope)).map(|input| input.key);
        let error = self.unknown_key(table, key, here);
        Err(match registry.by_key(&folded).find_map(|input| input.scopes.first()) {
            Some(home) => {
                error.help(text!("it belongs in a [{}] table", "它应写在 [{}] 表中", home.name()))
            }
            None => error,
        })
    }

    fn inputs(
        &self,
        registry: &InputRegistry,
        scope: Scope,
        name: &str,
        span: Range<usize>,
        table: &dyn TableLike,
    ) -> Result<Arc<Table>> {
        let entries = table
            .iter()
            .map(|(key, item)| self.entry(registry, scope, table, key, item))
            .collect::<Result<_>>()?;
        Ok(Arc::new(Table { scope, name: name.into(), line: self.line(&span), span, entries }))
    }

    fn aliases(
        &self,
        registry: &InputRegistry,
        table: &dyn TableLike,
    ) -> Result<Vec<(String, &'static str)>> {
        let mut aliases = Vec::new();
        for (key, item) in table.iter() {
            let input = registry.by_key(key).next().ok_or_else(|| {
                self.unknown_key(table, key, registry.iter().map(|input| input.key))
            })?;
            aliases.extend(self.strings(key, item)?.into_iter().map(|alias| (alias, input.key)));
        }
        Ok(aliases)
    }
}

fn document(text: String) -> Result<Document<String>> {
    Document::parse(text.clone()).or_else(|_| {
        let mended = repair::repaired(&text);
        Document::parse(mended.clone()).map_err(|error| {
            let cause = error.message().trim().replace('\n', "; ");
            Error::new(text!("this is not valid TOML: {cause}", "TOML 语法错误：{cause}"))
                .help(text!(
                    "quantities and names go in quotes: discharge_time = \"8 s\"",
                    "带单位的数值和名称须加引号：discharge_time = \"8 s\""
                ))
                .at(&mended, error.span())
        })
    })
}

impl Design {
    /// With `trusted` false, the `[lint]` table is not even read.
    pub fn parse(
        file: &str,
        text: String,
        trusted: bool,
        registry: &InputRegistry,
    ) -> Result<Design> {
        Design::read(file, text, trusted, registry).map_err(|error| error.in_file(file))
    }

    fn read(file: &str, text: String, trusted: bool, registry: &InputRegistry) -> Result<Design> {
        let document = document(text)?;
        let (text, root) = (document.raw(), document.as_table());
        let parser = Parser::new(text, trusted);
        let mut design = Design { file: file.into(), text: text.to_owned(), ..Design::default() };
        for (key, item) in root.iter() {
            match (key, Scope::ALL.into_iter().find(|scope| scope.name() == key)) {
                (_, Some(Scope::Project)) => design.add(parser.inputs(
                    registry,
                    Scope::Project,
                    "",
                    Parser::key_span(root, key),
                    parser.table(root, key, item)?,
                )?),
                (_, Some(scope)) => {
                    let family = parser.table(root, key, item)?;
                    for (name, item) in family.iter() {
                        design.add(parser.inputs(
                            registry,
                            scope,
                            name,
                            Parser::key_span(family, name),
                            parser.table(family, name, item)?,
                        )?);
                    }
                }
                ("lint", _) if trusted => {
                    design.lint = Lint::read(&parser, file, parser.table(root, key, item)?)?
                }
                ("lint", _) => design.lint.ignored = true,
                ("aliases", _) => {
                    design.aliases = parser.aliases(registry, parser.table(root, key, item)?)?
                }
                ("vocabulary", _) => design.has_vocabulary = true,
                ("format", _) if item.as_integer() == Some(FORMAT) => {}
                ("format", _) => {
                    let message = text!(
                        "this version reads design files of format {FORMAT}",
                        "本版本只能读取格式 {FORMAT} 的设计文件"
                    );
                    return Err(Error::new(message).at(text, item.span()));
                }
                _ => {
                    return Err(parser.unknown_key(
                        root,
                        key,
                        Scope::ALL.map(Scope::name).into_iter().chain([
                            "lint",
                            "aliases",
                            "vocabulary",
                        ]),
                    ));
                }
            }
        }
        design.patterns.sort_by_key(|(pattern, _)| {
            std::cmp::Reverse(pattern.chars().filter(|&c| c != '*').count())
        });
        Ok(design)
    }

    fn add(&mut self, table: Arc<Table>) {
        let name = fold(&table.name);
        if glob::is_pattern(&name) {
            self.patterns.push((name.clone(), table.clone()));
        }
        self.has_scope[table.scope as usize] = true;
        self.has_class |= name.starts_with("ifc");
        self.composed.extend(table.entry(&inputs::SPACES).map(|_| table.clone()));
        self.named.entry(name).or_default().push(table.clone());
        self.tables.push(table);
    }

    pub fn of(&self, scope: Scope) -> impl Iterator<Item = &Arc<Table>> {
        let tables = if self.has_scope[scope as usize] { &self.tables[..] } else { &[] };
        tables.iter().filter(move |table| table.scope == scope)
    }

    /// An error about something written in this file.
    pub fn error(&self, message: crate::base::Text, span: &Range<usize>) -> Error {
        Error::new(message).in_file(&self.file).at(&self.text, span.clone())
    }
}

impl Entry {
    pub fn given(&self) -> Given<Value> {
        Given { value: self.value.clone(), origin: Origin::Design { line: self.line } }
    }

    pub fn was_read(&self) -> bool {
        self.read.load(Relaxed)
    }

    pub fn mark_read(&self) {
        if !self.was_read() {
            self.read.store(true, Relaxed);
        }
    }
}

impl Table {
    pub fn entry(&self, input: &Input) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.input == input)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn problem(text: &str) -> String {
        let error = Design::parse("d.toml", text.into(), true, &crate::systems::REGISTRY.inputs)
            .err()
            .unwrap();
        format!("{error} / {}", error.0.help.clone().unwrap_or_default().en)
    }

    #[test]
    fn mistakes_are_located_and_explained() {
        let cases = [
            (
                "[zone.A]\ndischage_time = '8 s'",
                "d.toml:2: unknown key `dischage_time` / did you mean `discharge_time`?",
            ),
            (
                "[zone.A]\n\nenclosure_pressure = '1200 m'",
                "d.toml:3: `1200 m` has the wrong dimension / use a unit such as Pa",
            ),
            (
                "[zone.A]\ndischarge_time = 8",
                "d.toml:2: `8` needs a unit / write it as \"8 s\", if that is the unit",
            ),
            (
                "[zone.A]\ndischarge_time = '-8 s'",
                "d.toml:2: -8 s is not possible here: the value is above 0 s / ",
            ),
            (
                "[zone.A]\nk_factor = 4",
                "d.toml:2: unknown key `k_factor` / it belongs in a [product] table",
            ),
            ("[zones.A]", "d.toml:1: unknown key `zones` / did you mean `zone`?"),
            (
                "[system.S.equivalent_length.elbow]\nD50 = '1 m'",
                "d.toml:2: `D50` is not a size such as DN50 / ",
            ),
        ];
        for (text, wanted) in cases {
            assert_eq!(problem(text), wanted);
        }
        assert!(problem("[zone.A]\ndesign_concentration = '100 %'").contains("below 100"));
    }
}
