//! `pack.toml`.

use super::method::Method;
use crate::base::{Error, Result, Text};
use crate::design::is_date;
use crate::units::{Unit, parse_quantity};
use serde::Deserialize;
use serde_spanned::Spanned;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The newest pack format that this version reads.
const FORMAT: u32 = 1;

#[derive(Clone, Debug)]
pub struct TextFile {
    pub name: String,
    pub text: Cow<'static, str>,
}

/// A pack's folder, read but not yet parsed.
#[derive(Clone, Debug)]
pub struct PackFiles {
    pub id: String,
    /// A user's folder may leave it out, to add rules to the pack of the same name or to every
    /// system.
    pub manifest: Option<TextFile>,
    pub rules: Vec<TextFile>,
}

/// Values of one dimension, by a word or a number.
#[derive(Clone, Debug)]
pub struct Table {
    pub unit: Unit,
    /// In SI units.
    pub rows: BTreeMap<String, f64>,
}

impl Table {
    pub fn by_number(&self) -> Vec<(f64, f64)> {
        let mut rows: Vec<(f64, f64)> =
            self.rows.iter().filter_map(|(key, value)| Some((key.parse().ok()?, *value))).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        rows
    }
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Cell {
    Number(f64),
    Text(String),
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Manifest {
    format: Option<Spanned<u32>>,
    code: Option<String>,
    title: Option<Text>,
    method: Option<Spanned<String>>,
    extends: Option<Spanned<String>>,
    drops: Vec<String>,
    applies_to: Vec<String>,
    in_force: Option<Spanned<String>>,
    withdrawn: Option<Spanned<String>>,
    withdrawn_by: Option<String>,
    repeals_mandatory: Vec<String>,
    names: Vec<Vec<String>>,
    not_names: Vec<String>,
    unused_inputs: Vec<String>,
    clauses: BTreeMap<String, String>,
    surfaces: BTreeMap<String, String>,
    #[serde(rename = "let")]
    definitions: BTreeMap<String, String>,
    table: BTreeMap<String, BTreeMap<String, Spanned<Cell>>>,
}

pub struct Standard {
    pub id: String,
    /// As cited: `GB 50219-95`.
    pub code: String,
    pub title: Text,
    /// `None` for a pack that only adds rules to others.
    pub method: Option<Method>,
    pub extends: Option<Arc<Standard>>,
    /// Rules of the extended pack that this one does not have.
    pub drops: Vec<String>,
    /// Packs, or globs of them, on top of which this one applies.
    pub applies_to: Vec<String>,
    pub in_force: Option<String>,
    pub withdrawn: Option<String>,
    pub withdrawn_by: Option<String>,
    /// Packs whose mandatory provisions lose that status once this one applies.
    pub repeals_mandatory: Vec<String>,
    /// A system whose name has all the words of one list is this standard's.
    pub names: Vec<Vec<String>>,
    pub not_names: Vec<String>,
    pub unused_inputs: Vec<String>,
    /// Where this edition numbers a formula otherwise than the calculation does.
    pub clauses: BTreeMap<String, String>,
    /// For each hazard, the faces of an object that are to be protected.
    pub surfaces: BTreeMap<String, String>,
    pub definitions: BTreeMap<String, String>,
    pub tables: BTreeMap<String, Arc<Table>>,
    pub rule_files: Vec<TextFile>,
}

pub fn from_toml<T: serde::de::DeserializeOwned>(file: &TextFile) -> Result<T> {
    toml_edit::de::from_str(&file.text).map_err(|error| {
        let cause = error.message().trim().replace('\n', "; ");
        Error::new(text!("{cause}", "规则文件有误：{cause}"))
            .in_file(&file.name)
            .at(&file.text, error.span())
    })
}

fn table(
    cells: BTreeMap<String, Spanned<Cell>>,
) -> std::result::Result<Table, (Text, std::ops::Range<usize>)> {
    let mut table = Table { unit: crate::units::ONE, rows: BTreeMap::new() };
    for (key, cell) in cells {
        let typed = match cell.get_ref() {
            Cell::Number(number) => number.to_string(),
            Cell::Text(text) => text.clone(),
        };
        let quantity = parse_quantity(&typed).map_err(|problem| (problem, cell.span()))?;
        if table.rows.is_empty() {
            let written =
                crate::units::parse_unit(typed.split_once(' ').map_or("", |(_, unit)| unit));
            let unit = written
                .and_then(|(dim, factor)| Unit::named(dim, factor))
                .filter(|unit| unit.dim == quantity.dim);
            table.unit = unit
                .or(quantity.dim.usual_unit())
                .unwrap_or(Unit { dim: quantity.dim, ..crate::units::ONE });
        } else if quantity.dim != table.unit.dim {
            return Err((
                text!("a table's values must share one dimension", "同一表中各值的量纲必须相同"),
                cell.span(),
            ));
        }
        table.rows.insert(key, quantity.value);
    }
    Ok(table)
}

impl Standard {
    /// `known` are the packs read before it, one of which it may extend. `None` if that one is not among them yet.
    pub fn read(
        files: &PackFiles,
        known: &[Arc<Standard>],
        methods: &[Method],
        last_try: bool,
    ) -> Result<Option<Standard>> {
        let blank = TextFile { name: files.id.clone(), text: "applies_to = ['*']".into() };
        let file = files.manifest.as_ref().unwrap_or(&blank);
        let manifest: Manifest = from_toml(file)?;
        let error = |message: Text, span| {
            Error::new(message).in_file(&file.name).at(&file.text, Some(span))
        };
        if let Some(format) = manifest.format.filter(|format| *format.get_ref() != FORMAT) {
            return Err(error(
                text!(
                    "this version reads packs of format {FORMAT}",
                    "本版本只能读取格式 {FORMAT} 的规则包"
                ),
                format.span(),
            ));
        }
        if let Some(date) = [&manifest.in_force, &manifest.withdrawn]
            .into_iter()
            .flatten()
            .find(|date| !is_date(date.get_ref()))
        {
            return Err(error(
                text!("write the date as \"YYYY-MM-DD\"", "日期应写成 \"YYYY-MM-DD\""),
                date.span(),
            ));
        }
        let named = |name: Spanned<String>| {
            methods.iter().copied().find(|method| method.name == name.get_ref()).ok_or_else(|| {
                let all: Vec<String> =
                    methods.iter().map(|method| format!("`{}`", method.name)).collect();
                let cause = format!("unknown variant `{name}`, expected one of {}", all.join(", "));
                error(text!("{cause}", "规则文件有误：{cause}"), name.span())
            })
        };
        let method = manifest.method.map(named).transpose()?;
        let extends = match &manifest.extends {
            None => None,
            Some(id) => match known.iter().find(|known| known.id == *id.get_ref()) {
                None if last_try => {
                    return Err(error(
                        text!("there is no pack `{id}`", "不存在规则包 `{id}`"),
                        id.span(),
                    ));
                }
                None => return Ok(None),
                found => found.cloned(),
            },
        };
        let mut tables = extends.as_ref().map(|base| base.tables.clone()).unwrap_or_default();
        for (name, cells) in manifest.table {
            tables.insert(
                name,
                Arc::new(table(cells).map_err(|(problem, span)| error(problem, span))?),
            );
        }
        let mut definitions =
            extends.as_ref().map(|base| base.definitions.clone()).unwrap_or_default();
        definitions.extend(manifest.definitions);
        let mut surfaces = extends.as_ref().map(|base| base.surfaces.clone()).unwrap_or_default();
        surfaces.extend(manifest.surfaces);
        let inherited = extends
            .as_ref()
            .filter(|_| manifest.clauses.is_empty())
            .map(|base| base.clauses.clone());
        Ok(Some(Standard {
            id: files.id.clone(),
            code: manifest.code.unwrap_or_else(|| files.id.clone()),
            title: manifest.title.unwrap_or_default(),
            method: method.or(extends.as_ref().and_then(|base| base.method)),
            extends,
            drops: manifest.drops,
            applies_to: manifest.applies_to,
            in_force: manifest.in_force.map(Spanned::into_inner),
            withdrawn: manifest.withdrawn.map(Spanned::into_inner),
            withdrawn_by: manifest.withdrawn_by,
            repeals_mandatory: manifest.repeals_mandatory,
            names: manifest.names,
            not_names: manifest.not_names,
            unused_inputs: manifest.unused_inputs,
            clauses: inherited.unwrap_or(manifest.clauses),
            surfaces,
            definitions,
            tables,
            rule_files: files.rules.clone(),
        }))
    }

    /// Itself and the packs that it is a variant of. A user's pack that extends a standard is still
    /// that standard; a later edition, which has its own date, is not.
    pub fn lineage(&self) -> impl Iterator<Item = &Standard> {
        std::iter::successors(Some(self), |standard| {
            standard.extends.as_deref().filter(|_| standard.in_force.is_none())
        })
    }

    /// In SI units.
    pub fn value(&self, table: &str, key: &str) -> Option<f64> {
        self.tables.get(table)?.rows.get(key).copied()
    }

    /// With no date: whether it has not been withdrawn.
    pub fn in_force_on(&self, date: Option<&str>) -> bool {
        match date {
            None => self.withdrawn.is_none(),
            Some(date) => {
                self.in_force.as_deref().is_none_or(|from| from <= date)
                    && self.withdrawn.as_deref().is_none_or(|to| date < to)
            }
        }
    }
}
