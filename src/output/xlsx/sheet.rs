//! Lays a table or a cover out on worksheets, within Excel's limits.

use crate::base::text::{clip, narrow, printable};
use crate::judge::VERSION;
use crate::output::grid::{Cell, Grid, LONGEST_CELL};
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

type Result<T> = std::result::Result<T, XlsxError>;

/// Excel's 1,048,576, less the title and the headings.
const MOST_ROWS: usize = 1_048_574;
const A4: u8 = 9;
/// The characters that fit across an upright A4 page.
const PORTRAIT: usize = 95;

#[derive(Default)]
pub struct Book {
    workbook: Workbook,
    /// In lower case, as Excel compares them.
    names: FxHashSet<String>,
}

fn boxed() -> Format {
    Format::new()
        .set_font_size(10)
        .set_border(FormatBorder::Thin)
        .set_border_color(0xA6A6A6)
        .set_align(FormatAlign::Top)
}

fn heading() -> Format {
    boxed().set_bold().set_text_wrap().set_background_color(0xE3E8EF)
}

fn write_text(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    text: &str,
    format: &Format,
) -> Result<()> {
    let mut text = clip(text, LONGEST_CELL).into_owned();
    // The library would take this for rich text, and write it as raw XML.
    if text.starts_with("<r>") {
        text.push(' ');
    }
    // Without the prefix, Excel would make a formula of it once someone edits the cell.
    match text.trim_start().starts_with(|c| "=+-@".contains(narrow(c))) {
        true => {
            sheet.write_string_with_format(row, column, text, &format.clone().set_quote_prefix())?
        }
        false => sheet.write_string_with_format(row, column, text, format)?,
    };
    Ok(())
}

/// The decimal places that show `figures` significant figures, less trailing zeros.
fn places(number: f64, figures: usize) -> usize {
    crate::units::figures(number, figures).split_once('.').map_or(0, |(_, decimals)| decimals.len())
}

fn numbers(rows: &[Vec<Cell>], column: usize) -> impl Iterator<Item = f64> + '_ {
    rows.iter().filter_map(
        move |row| if let Cell::Number(number) = row[column] { Some(number) } else { None },
    )
}

/// In points. Not every spreadsheet program grows a row to its wrapped text.
fn height(cells: &[Cell], widths: &[usize]) -> f64 {
    const LINE: f64 = 15.0;
    /// The most that Excel allows.
    const TALLEST: f64 = 409.0;
    let lines = |(cell, &width): (&Cell, &usize)| match cell {
        // Lines break early, between words.
        Cell::Text(text) => text
            .lines()
            .map(|line| match line.width() {
                own if own <= width => 1,
                own => (own * 6).div_ceil(width.max(1) * 5),
            })
            .sum(),
        _ => 1,
    };
    (LINE * cells.iter().zip(widths).map(lines).fold(1, usize::max) as f64).min(TALLEST)
}

/// Enough for the longest cell, up to a width at which prose reads well.
fn width(grid: &Grid, column: usize) -> usize {
    let title = &grid.columns[column];
    let widths = grid.rows.iter().map(|row| match &row[column] {
        Cell::Text(text) => text.width(),
        other => other.shown().len() + 1,
    });
    let (longest, word) = (
        widths.max().unwrap_or(0),
        title.split(' ').map(UnicodeWidthStr::width).max().unwrap_or(0),
    );
    match longest {
        // Left for someone to write in.
        0 => 20,
        _ if title == "GlobalId" => 26,
        _ if grid.columns.len() < 4 => longest.min(70).max(word) + 2,
        _ if grid.columns.len() < 9 => longest.min(34).max(word) + 2,
        1..=44 => longest.min(16).max(word) + 2,
        _ => 28,
    }
}

impl Book {
    /// A title's first words, as a name that Excel takes and no other sheet has.
    fn name(&mut self, title: &str) -> String {
        let short = title.split(['(', '（']).next().unwrap_or_default();
        let plain: String = short
            .chars()
            .filter(|c| c.len_utf16() == 1 && !"[]:*?/\\'".contains(*c))
            .take(26)
            .collect();
        let plain = Some(plain.trim()).filter(|plain| !plain.is_empty()).unwrap_or("1");
        let mut candidates = (1..)
            .map(|count| if count == 1 { plain.to_owned() } else { format!("{plain} {count}") });
        candidates.find(|name| self.names.insert(name.to_lowercase())).unwrap_or_default()
    }

    fn page(&mut self, name: &str, title: &str) -> Result<&mut Worksheet> {
        let name = self.name(name);
        let sheet = self.workbook.add_worksheet().set_name(name)?;
        sheet
            .set_paper_size(A4)
            .set_print_fit_to_pages(1, 0)
            .set_margins(0.5, 0.5, 0.6, 0.7, 0.3, 0.3)
            .set_screen_gridlines(false);
        sheet.set_footer(format!("&Lfirelint {}&C&A&R&P / &N", VERSION)).set_row_height(0, 28)?;
        write_text(
            sheet,
            0,
            0,
            &printable(title),
            &Format::new().set_bold().set_font_size(14).set_align(FormatAlign::VerticalCenter),
        )?;
        Ok(sheet)
    }

    /// Blocks of labelled lines.
    pub fn cover(&mut self, name: &str, title: &str, blocks: &[Vec<(&str, String)>]) -> Result<()> {
        let sheet = self.page(name, title)?;
        sheet.set_column_width(0, 16)?.set_column_width(1, 80)?;
        let (label, plain, mut row) = (heading(), boxed().set_text_wrap(), 1);
        for block in blocks {
            for (key, text) in block {
                write_text(sheet, row, 0, key, &label)?;
                write_text(sheet, row, 1, &printable(text), &plain)?;
                if text.is_empty() {
                    sheet.set_row_height(row, 30)?;
                }
                row += 1;
            }
            row += 1;
        }
        Ok(())
    }

    /// Rows that one sheet cannot hold run on to the next.
    pub fn table(&mut self, name: &str, grid: &Grid) -> Result<()> {
        let widths: Vec<usize> =
            (0..grid.columns.len()).map(|column| width(grid, column)).collect();
        let shared = |column: usize| {
            let largest =
                numbers(&grid.rows, column).fold(0.0, |most: f64, number| most.max(number.abs()));
            let most =
                numbers(&grid.rows, column).map(|number| places(number, 4)).max().unwrap_or(0);
            most.min((4.0 - largest.max(1.0).log10().floor()) as usize)
        };
        let shared: Vec<usize> = (0..grid.columns.len()).map(shared).collect();
        let (plain, unknown, mut formats) =
            (boxed().set_text_wrap(), boxed().set_align(FormatAlign::Right), FxHashMap::default());
        for rows in grid.rows.chunks(MOST_ROWS).chain(grid.rows.is_empty().then_some(&[][..])) {
            let sheet = self.page(name, &grid.title)?;
            sheet.set_freeze_panes(2, 0)?.set_repeat_rows(1, 1)?;
            if widths.iter().sum::<usize>() > PORTRAIT {
                sheet.set_landscape();
            }
            for (column, (title, &width)) in (0..).zip(grid.columns.iter().zip(&widths)) {
                write_text(
                    sheet.set_column_width(column, width as f64)?,
                    1,
                    column,
                    title,
                    &heading(),
                )?;
            }
            for (row, cells) in (2..).zip(rows) {
                sheet.set_row_height(row, height(cells, &widths))?;
                for (column, cell) in (0..).zip(cells) {
                    match *cell {
                        Cell::Text(ref text) => write_text(sheet, row, column, text, &plain)?,
                        Cell::Number(number) if number.is_finite() => {
                            let is_tiny = number != 0.0 && number.abs() < 1e-5;
                            let decimals = (!is_tiny)
                                .then(|| shared[usize::from(column)].max(places(number, 4)));
                            let format =
                                formats.entry(decimals).or_insert_with(|| match decimals {
                                    None => boxed().set_num_format("0.000E+00"),
                                    Some(decimals) => {
                                        boxed().set_num_format(format!("{:.decimals$}", 0.0))
                                    }
                                });
                            sheet.write_number_with_format(row, column, number, format)?;
                        }
                        _ => write_text(sheet, row, column, "?", &unknown)?,
                    }
                }
            }
        }
        Ok(())
    }

    pub fn bytes(mut self) -> Result<Vec<u8>> {
        self.workbook.save_to_buffer()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sheet_names_are_short_plain_and_distinct() {
        let mut book = Book::default();
        let names = ["a/b: [c] (d)", "AB C", "''", &"长".repeat(40)].map(|title| book.name(title));
        assert_eq!(names, ["ab c", "AB C 2", "1", &"长".repeat(26)]);
    }
}
