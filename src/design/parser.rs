//! What reading any table of a design file needs: its text, its lines, and located errors.

use crate::base::text::suggest;
use crate::base::{Error, Result};
use std::ops::Range;
use toml_edit::{Item, TableLike};

pub(super) struct Parser<'a> {
    pub text: &'a str,
    /// It is no submission under review.
    pub trusted: bool,
    line_starts: Vec<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, trusted: bool) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        Parser { text, trusted, line_starts: [0].into_iter().chain(breaks).collect() }
    }

    pub fn line(&self, span: &Range<usize>) -> u32 {
        self.line_starts.partition_point(|&start| start <= span.start) as u32
    }

    pub fn key_span(table: &dyn TableLike, key: &str) -> Range<usize> {
        table.key(key).and_then(toml_edit::Key::span).unwrap_or_default()
    }

    pub fn table<'t>(
        &self,
        parent: &'t dyn TableLike,
        key: &str,
        item: &'t Item,
    ) -> Result<&'t dyn TableLike> {
        item.as_table_like().ok_or_else(|| {
            Error::new(text!("`{key}` stands where a table should", "`{key}` 处应为一个表"))
                .help(text!(
                    "keys go under a heading such as [zone.\"NAME\"]",
                    "键应写在 [zone.\"名称\"] 之类的表头之下"
                ))
                .at(self.text, Parser::key_span(parent, key))
        })
    }

    pub fn unknown_key<'k>(
        &self,
        table: &dyn TableLike,
        key: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Error {
        Error::new(text!("unknown key `{key}`", "未知的键 `{key}`"))
            .help(suggest(key, known))
            .at(self.text, Parser::key_span(table, key))
    }

    pub fn strings(&self, key: &str, item: &Item) -> Result<Vec<String>> {
        let listed = item
            .as_array()
            .and_then(|list| list.iter().map(|value| value.as_str().map(str::to_owned)).collect());
        listed.or_else(|| Some(vec![item.as_str()?.to_owned()])).ok_or_else(|| {
            Error::new(text!("`{key}` takes a list of strings", "`{key}` 应为字符串列表"))
                .at(self.text, item.span())
        })
    }
}
