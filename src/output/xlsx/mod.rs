//! Workbooks: the comment list, the ledger and the calculation tables.

mod sheet;

use super::grid::{Cell, Grid};
use super::{proof, tables};
use crate::base::{Error, Lang, Result};
use crate::judge::calculation::{Calculation, Calculations};
use crate::judge::{Digest, Report, VERSION};
use rust_xlsxwriter::XlsxError;
use sheet::Book;

type Block = Vec<(&'static str, String)>;

fn failed(error: XlsxError) -> Error {
    Error::new(text!("cannot make the workbook: {error}", "无法生成工作簿：{error}"))
}

fn identity(name: &str, path: &str, lang: Lang) -> Block {
    let path = (name != path).then(|| (lang.pick("Path", "路径"), path.to_owned()));
    [(lang.pick("Project", "项目"), name.to_owned())].into_iter().chain(path).collect()
}

fn digests(inputs: &[Digest], lang: Lang) -> impl Iterator<Item = (&'static str, String)> {
    inputs.iter().flat_map(move |input| {
        [(lang.pick("Input", "输入文件"), input.file.clone()), ("SHA-256", input.sha256.clone())]
    })
}

fn calculated(sheets: &Calculations, lang: Lang) -> impl Iterator<Item = (&'static str, String)> {
    sheets.calculations.iter().map(move |each| {
        let needs =
            say!(lang, "; incomplete: needs {}", "；未完成：缺少 {}", each.missing.join(", "));
        (
            lang.pick("Calculation", "计算对象"),
            each.title(lang) + if each.missing.is_empty() { "" } else { &needs },
        )
    })
}

fn review_block(report: &Report, sheets: Option<&Calculations>, lang: Lang) -> Block {
    let mut block = identity(&report.name, &report.path, lang);
    block.push((lang.pick("Result", "结果"), tables::result(report, lang).into()));
    block.push((lang.pick("Conclusion", "结论"), report.conclusion(lang)));
    block.extend(
        report.notices.iter().map(|notice| (lang.pick("Notice", "提示"), notice.message.clone())),
    );
    block.extend(report.standards.iter().map(|edition| {
        (lang.pick("Standard", "审查依据"), format!("{} {}", edition.code, edition.title))
    }));
    block.extend(report.systems.iter().map(|system| {
        (lang.pick("System", "系统"), format!("{} ({})", system.name, system.standard))
    }));
    block.extend(sheets.into_iter().flat_map(|sheets| calculated(sheets, lang)));
    block.extend(digests(&report.inputs, lang));
    block
}

fn calculation_block(sheets: &Calculations, lang: Lang) -> Block {
    let mut block = identity(&sheets.name, &sheets.path, lang);
    let trouble = match &sheets.error {
        Some(error) => Some(say!(lang, "Could not be read: {}", "无法读取：{}", error.message)),
        None => sheets.calculations.is_empty().then(|| {
            say!(
                lang,
                "Nothing was calculated: no fire system that firelint covers was found.",
                "未做任何计算：未发现 firelint 所覆盖的灭火系统。"
            )
        }),
    };
    block.extend(trouble.map(|text| (lang.pick("Conclusion", "结论"), text)));
    block.extend(calculated(sheets, lang).chain(digests(&sheets.inputs, lang)));
    block
}

/// With a first column that says whose rows they are.
fn labelled(mut grid: Grid, heading: &str, label: &str) -> Grid {
    grid.columns.insert(0, heading.into());
    grid.rows.iter_mut().for_each(|row| row.insert(0, label.into()));
    grid
}

/// Adds `grid` to the table of the same title, matching columns by their headings.
fn merge(all: &mut Vec<Grid>, grid: Grid) {
    let Some(whole) = all.iter_mut().find(|whole| whole.title == grid.title) else {
        return all.push(grid);
    };
    let mut next = 0;
    for heading in &grid.columns {
        next = 1 + whole.columns.iter().position(|known| known == heading).unwrap_or_else(|| {
            whole.columns.insert(next, heading.clone());
            whole.rows.iter_mut().for_each(|row| row.insert(next, "".into()));
            next
        });
    }
    let sources: Vec<Option<usize>> = whole
        .columns
        .iter()
        .map(|heading| grid.columns.iter().position(|own| own == heading))
        .collect();
    let cell = |row: &[Cell], source: Option<usize>| {
        source.map_or("".into(), |column| row[column].clone())
    };
    whole.rows.extend(
        grid.rows.iter().map(|row| sources.iter().map(|&source| cell(row, source)).collect()),
    );
}

/// Its subject, with its system where that alone is ambiguous.
fn subject(each: &Calculation, sheets: &Calculations) -> String {
    let is_shared = sheets
        .calculations
        .iter()
        .any(|other| other.subject == each.subject && other.system != each.system);
    if is_shared { format!("{} ({})", each.subject, each.system) } else { each.subject.to_string() }
}

/// One table of each kind, however many projects and subjects there are.
fn grids(reports: &[Report], sheets: &[Calculations], lang: Lang) -> Vec<Grid> {
    let is_batch = reports.len().max(sheets.len()) > 1;
    let project = lang.pick("Project", "项目");
    // In Chinese the working has a column 项目 of its own.
    let owned = |grid: Grid, path: &str| {
        if is_batch { labelled(grid, lang.pick("Project", "工程"), path) } else { grid }
    };
    let mut all = Vec::new();
    if reports.len() > 1 {
        all.push(tables::batch(reports, lang));
    }
    let scopes = reports.iter().map(|report| owned(proof::scope(report, lang), &report.path));
    scopes.filter(|grid| !grid.rows.is_empty()).for_each(|grid| merge(&mut all, grid));
    for report in reports {
        let mut comments = tables::comments(report, lang);
        if let Some(column) =
            comments.columns.iter().position(|heading| heading == project).filter(|_| !is_batch)
        {
            comments.columns.remove(column);
            comments.rows.iter_mut().for_each(|row| _ = row.remove(column));
        }
        merge(&mut all, comments);
    }
    for table in [tables::ledger, tables::missing, tables::overrides, proof::settled] {
        let each = reports.iter().map(|report| owned(table(report, lang), &report.path));
        each.filter(|grid| !grid.rows.is_empty()).for_each(|grid| merge(&mut all, grid));
    }
    for sheets in sheets {
        for each in &sheets.calculations {
            let subject = subject(each, sheets);
            for grid in each.tables(lang) {
                merge(
                    &mut all,
                    owned(labelled(grid, lang.pick("Subject", "计算对象"), &subject), &sheets.path),
                );
            }
        }
    }
    all
}

/// `calc` passes no reports.
pub fn workbook(reports: &[Report], sheets: &[Calculations], lang: Lang) -> Result<Vec<u8>> {
    let (title, mut blocks, signers): (_, Vec<Block>, _) = if reports.is_empty() {
        let blocks = sheets.iter().map(|sheets| calculation_block(sheets, lang)).collect();
        (
            lang.pick("Calculation sheet", "计算书"),
            blocks,
            lang.pick(["Calculated by", "Checked by", "Date"], ["计算人", "校对人", "日期"]),
        )
    } else {
        let blocks = reports.iter().map(|report| {
            review_block(report, sheets.iter().find(|sheets| sheets.path == report.path), lang)
        });
        (
            lang.pick("Review report", "审查报告"),
            blocks.collect(),
            lang.pick(["Reviewed by", "Approved by", "Date"], ["审查人", "复核人", "日期"]),
        )
    };
    blocks.push(vec![(lang.pick("Program", "程序"), format!("firelint {}", VERSION))]);
    blocks.push(signers.map(|label| (label, String::new())).into());
    let mut book = Book::default();
    book.cover(lang.pick("Cover", "封面"), title, &blocks).map_err(failed)?;
    for mut grid in grids(reports, sheets, lang) {
        let name = if grid.title == tables::overrides(&Report::default(), lang).title {
            lang.pick("Overrides", "覆盖模型的声明值")
        } else {
            &grid.title
        }
        .to_owned();
        if let [only] = reports {
            grid.title = format!("{} · {}", grid.title, only.name);
        }
        book.table(&name, &grid).map_err(failed)?;
    }
    book.bytes().map_err(failed)
}

pub fn single(grid: &Grid) -> Result<Vec<u8>> {
    let mut book = Book::default();
    book.table("firelint", grid).map_err(failed)?;
    book.bytes().map_err(failed)
}

#[cfg(test)]
mod tests {
    use super::super::grid::row;
    use super::*;

    #[test]
    fn tables_with_different_columns_keep_each_value_under_its_heading() {
        let mut all = vec![Grid::new("t", "a|kg/s|z", [row!["gas", 1.0, 2.0]])];
        merge(&mut all, Grid::new("t", "a|L/s|z", [row!["water", 3.0, 4.0]]));
        assert_eq!(
            all[0].csv_heading() + &all[0].csv_rows(),
            "a,L/s,kg/s,z\r\ngas,,1,2\r\nwater,3,,4\r\n"
        );
    }
}
