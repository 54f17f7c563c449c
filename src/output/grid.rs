//! A table of words and numbers, as aligned text, Markdown or CSV.

use crate::base::text::{clip, printable};
use crate::units::figures;
use unicode_width::UnicodeWidthStr;

/// Tells Excel that a CSV file is UTF-8.
pub const BYTE_ORDER_MARK: &str = "\u{feff}";
/// In characters. Excel holds 32,767 UTF-16 units in a cell, and spills the rest of a CSV field
/// into new rows.
pub const LONGEST_CELL: usize = 16_000;

#[derive(Clone, serde::Serialize)]
#[serde(untagged)]
pub enum Cell {
    Text(String),
    Number(f64),
    Unknown,
}

#[derive(Clone, Default, serde::Serialize)]
pub struct Grid {
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl From<&str> for Cell {
    fn from(text: &str) -> Cell {
        Cell::Text(printable(text).into_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Cell {
        text.as_str().into()
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Cell {
        Cell::Number(number)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Cell {
        Cell::Number(count as f64)
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Cell {
        number.map_or(Cell::Unknown, Cell::Number)
    }
}

/// A row of anything that makes a [`Cell`].
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::output::grid::Cell::from($cell)),*] };
}
pub(crate) use row;

impl Cell {
    pub fn shown(&self) -> String {
        match self {
            Cell::Text(text) => text.clone(),
            Cell::Number(number) if number.abs() < 1e-6 && *number != 0.0 => {
                format!("{number:.3e}")
            }
            Cell::Number(number) => figures(*number, 5),
            Cell::Unknown => "?".into(),
        }
    }
}

/// Text that Markdown will show as it is.
pub fn markdown_text(text: &str) -> String {
    let mut out = String::new();
    for c in printable(text).chars() {
        out.extend("\\`*_[]<>|&~#$".contains(c).then_some('\\').into_iter().chain([c]));
    }
    out
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn inert(text: &str) -> String {
    let starts_formula =
        text.trim_start().starts_with(|c| "=+-@".contains(crate::base::text::narrow(c)));
    format!("{}{text}", if starts_formula { "'" } else { "" })
}

pub fn csv_line(cells: &[Cell]) -> String {
    let field = |cell: &Cell| match cell {
        Cell::Text(text) => inert(&clip(text, LONGEST_CELL)),
        Cell::Number(number) => number.to_string(),
        Cell::Unknown => String::new(),
    };
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    _ = writer.write_record(cells.iter().map(field));
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

impl Grid {
    /// `columns` are headings with `|` between them.
    pub fn new(title: &str, columns: &str, rows: impl IntoIterator<Item = Vec<Cell>>) -> Grid {
        Grid {
            title: printable(title).into_owned(),
            columns: columns.split('|').map(str::to_owned).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// Without the columns that hold nothing known.
    pub fn trimmed(mut self) -> Grid {
        let is_empty = |cell: &Cell| {
            matches!(cell, Cell::Unknown) || matches!(cell, Cell::Text(text) if text.is_empty())
        };
        for column in (0..self.columns.len()).rev() {
            if !self.rows.is_empty() && self.rows.iter().all(|row| is_empty(&row[column])) {
                self.columns.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().all(|row| !matches!(row[column], Cell::Text(_)))
    }

    pub fn text(&self) -> String {
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::shown).collect());
        let lines: Vec<Vec<String>> = [self.columns.clone()].into_iter().chain(rows).collect();
        // A very long cell runs over, rather than widening every row.
        let widths = |column: usize| {
            lines.iter().map(move |line| line[column].width()).filter(|&width| width <= 72)
        };
        let layout = |column: usize| (widths(column).max().unwrap_or(0), self.is_numeric(column));
        let layout: Vec<(usize, bool)> = (0..self.columns.len()).map(layout).collect();
        let padded = |(cell, &(width, right)): (&String, &(usize, bool))| {
            let gap = " ".repeat(width.saturating_sub(cell.width()));
            if right { format!("  {gap}{cell}") } else { format!("  {cell}{gap}") }
        };
        lines
            .iter()
            .map(|line| {
                line.iter().zip(&layout).map(padded).collect::<String>().trim_end().to_owned()
                    + "\n"
            })
            .collect()
    }

    pub fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let rule = (0..self.columns.len())
            .map(|column| if self.is_numeric(column) { "--:" } else { "---" }.to_owned());
        let rows = self
            .rows
            .iter()
            .map(|row| line(row.iter().map(|cell| markdown_text(&cell.shown())).collect()));
        line(self.columns.clone()) + &line(rule.collect()) + &rows.collect::<String>()
    }

    pub fn csv_heading(&self) -> String {
        csv_line(&self.columns.iter().map(|column| column.as_str().into()).collect::<Vec<Cell>>())
    }

    pub fn csv_rows(&self) -> String {
        self.rows.iter().map(|row| csv_line(row)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_never_a_formula_and_a_number_stays_one() {
        let cells: Vec<Cell> = row!["=cmd|' /C calc'!A0", " ＋1", -2.5, "a\"b"];
        assert_eq!(csv_line(&cells), "'=cmd|' /C calc'!A0,' ＋1,-2.5,\"a\"\"b\"\r\n");
    }

    #[test]
    fn chinese_takes_two_columns() {
        assert_eq!(Grid::new("", "名称|n", [row!["a", 10.0]]).text(), "  名称   n\n  a     10\n");
    }
}
