//! The calculation sheet and the graph, for reading: text, Markdown and DOT.

use super::diagnostic::{BOLD, DIM};
use super::grid::{Cell, Grid, csv_line, markdown_text, row};
use crate::base::Lang;
use crate::base::text::printable;
use crate::judge::calculation::{Calculation, Calculations, Step};
use crate::judge::graph;
use crate::judge::graph::{Graph, Node};
use crate::judge::words::plural;
use crate::model::Kind;
use std::collections::BTreeMap;
use unicode_width::UnicodeWidthStr;

fn nothing_to_calculate(lang: Lang) -> &'static str {
    lang.pick(
        "Nothing was calculated: no fire system that firelint covers was found.",
        "未做任何计算：未发现 firelint 所覆盖的灭火系统。",
    )
}

/// A formula is too long for a column, so each step takes two lines.
fn working(calculation: &Calculation, lang: Lang) -> String {
    let step = |step: &Step| {
        let result = match step.value {
            Some(value) => format!(
                "{BOLD}{}{BOLD:#}",
                format!("{} {}", Cell::Number(value).shown(), step.unit).trim_end()
            ),
            None => say!(lang, "? (needs {})", "?（缺少 {}）", lang.list(&step.missing)),
        };
        let sum = match &step.worked {
            Some(worked) => format!("{} = {worked} = {result}", step.formula),
            None if step.formula.is_empty() => result,
            None => format!("{result}  {DIM}{}{DIM:#}", step.formula),
        };
        let clause = if step.clause.is_empty() {
            String::new()
        } else {
            format!("  {DIM}{}{DIM:#}", step.clause)
        };
        format!("  {}{clause}\n    {} = {sum}\n", step.meaning, step.symbol)
    };
    calculation.steps.iter().map(step).collect()
}

/// Runs a long list on over further rows, so that one cell does not widen its whole column.
fn wrapped(mut grid: Grid) -> Grid {
    const WIDTH: usize = 60;
    let lines = |cell: Cell| {
        let Cell::Text(text) = &cell else { return vec![cell] };
        let mut lines = vec![String::new()];
        for item in text.split_inclusive([',', '、']) {
            match lines
                .last_mut()
                .filter(|line| line.is_empty() || line.width() + item.width() <= WIDTH)
            {
                Some(line) => *line += item,
                None => lines.push(item.trim_start().into()),
            }
        }
        lines.into_iter().map(Cell::Text).collect()
    };
    for row in std::mem::take(&mut grid.rows) {
        let cells: Vec<Vec<Cell>> = row.into_iter().map(lines).collect();
        for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            grid.rows.push(
                cells.iter().map(|cell| cell.get(line).cloned().unwrap_or("".into())).collect(),
            );
        }
    }
    grid
}

pub fn sheet_text(sheets: &Calculations, lang: Lang) -> String {
    let mut out = say!(
        lang,
        "{BOLD}Calculation sheet: {}{BOLD:#}\n",
        "{BOLD}计算书：{}{BOLD:#}\n",
        printable(&sheets.name)
    );
    for calculation in &sheets.calculations {
        out += &format!("\n{BOLD}══ {} ══{BOLD:#}\n", printable(&calculation.title(lang)));
        for grid in calculation.tables(lang) {
            let body = match grid.columns.len() {
                1 => grid.rows.iter().map(|row| format!("  {}\n", row[0].shown())).collect(),
                _ if grid.title == Calculation::working_title(lang) => working(calculation, lang),
                _ => wrapped(grid.clone()).text(),
            };
            out += &format!("\n{BOLD}{}{BOLD:#}\n{body}", grid.title);
        }
    }
    if sheets.calculations.is_empty() {
        out + nothing_to_calculate(lang) + "\n"
    } else {
        out + "\n"
    }
}

pub fn sheet_markdown(sheets: &Calculations, lang: Lang) -> String {
    let mut out =
        say!(lang, "# Calculation sheet: {}\n\n", "# 计算书：{}\n\n", markdown_text(&sheets.name));
    out += &format!("firelint {}\n\n", sheets.firelint_version);
    out.extend(
        sheets
            .inputs
            .iter()
            .map(|input| format!("- {}, SHA-256 `{}`\n", markdown_text(&input.file), input.sha256)),
    );
    for calculation in &sheets.calculations {
        out += &format!("\n## {}\n", markdown_text(&calculation.title(lang)));
        out.extend(
            calculation
                .tables(lang)
                .iter()
                .map(|grid| format!("\n### {}\n\n{}", grid.title, grid.markdown())),
        );
    }
    if sheets.calculations.is_empty() {
        format!("{out}\n{}\n", nothing_to_calculate(lang))
    } else {
        out + "\n"
    }
}

pub fn sheet_csv(sheets: &Calculations, lang: Lang) -> String {
    let block = |calculation: &Calculation, grid: Grid| {
        csv_line(&[sheets.name.as_str(), &calculation.title(lang), &grid.title].map(Cell::from))
            + &grid.csv_heading()
            + &grid.csv_rows()
            + "\r\n"
    };
    sheets
        .calculations
        .iter()
        .flat_map(|calculation| {
            calculation.tables(lang).into_iter().map(move |grid| block(calculation, grid))
        })
        .collect()
}

fn kind_of(node: &Node) -> Kind {
    Kind::named(node.function.unwrap_or(node.located.kind)).unwrap_or(Kind::Other)
}

pub fn graph_text(graph: &Graph, lang: Lang) -> String {
    let length = |node: &Node| node.pipe.as_ref().and_then(|pipe| pipe.length_m).unwrap_or(0.0);
    let mut kinds: BTreeMap<Kind, usize> = BTreeMap::new();
    let mut systems: BTreeMap<&str, (usize, f64)> = BTreeMap::new();
    for node in &graph.elements {
        *kinds.entry(kind_of(node)).or_default() += 1;
        let totals = systems
            .entry(
                node.system.as_deref().unwrap_or(lang.pick("(in no system)", "（不属于任何系统）")),
            )
            .or_default();
        *totals = (totals.0 + 1, totals.1 + length(node));
    }
    let standards: BTreeMap<&str, &str> =
        graph.systems.iter().map(|system| (&*system.name, system.standard.as_str())).collect();
    let system = |(name, (count, length)): (&str, (usize, f64))| {
        row![
            name,
            count,
            (length * 100.0).round() / 100.0,
            standards.get(name).copied().unwrap_or_default()
        ]
    };
    let room = |room: &graph::Room| {
        row![
            &*room.located.name,
            room.volume_m3,
            room.floor_area_m2,
            room.clear_height_m,
            room.elements.len()
        ]
    };
    let grids = [
        Grid::new(
            "",
            lang.pick("Kind|Count", "类别|数量"),
            kinds.into_iter().map(|(kind, count)| row![kind.phrase().get(lang), count]),
        ),
        Grid::new(
            "",
            lang.pick("System|Elements|Pipe m|Standard", "系统|构件数|管长 m|规范"),
            systems.into_iter().map(system),
        )
        .trimmed(),
        Grid::new(
            "",
            lang.pick(
                "Room|Volume m³|Floor m²|Height m|Elements",
                "房间|容积 m³|面积 m²|净高 m|构件数",
            ),
            graph.rooms.iter().map(room),
        ),
    ];
    let (elements, rooms, links, linked) = (
        graph.elements.len(),
        graph.rooms.len(),
        graph.connections.len(),
        graph.connections_by_ports,
    );
    let (en, shapes) = (
        lang.list([
            plural(elements, "element"),
            plural(rooms, "room"),
            plural(links, "connection"),
        ]),
        links - linked,
    );
    let counts = lang.pick(
        format!("{en} ({linked} by ports, {shapes} by geometry)"),
        format!("构件 {elements} 个，房间 {rooms} 个，连接 {links} 处（按端口 {linked} 处，按几何 {shapes} 处）"),
    );
    let tables: String = grids
        .iter()
        .filter(|grid| !grid.rows.is_empty())
        .map(|grid| format!("\n{}", grid.text()))
        .collect();
    say!(
        lang,
        "{BOLD}{}{BOLD:#} ({}): {counts}\n{tables}\n",
        "{BOLD}{}{BOLD:#}（{}）：{counts}\n{tables}\n",
        printable(&graph.path),
        printable(&graph.schemas.join(", "))
    )
}

pub fn graph_dot(graph: &Graph) -> String {
    let quoted =
        |text: &str| format!("\"{}\"", printable(text).replace('\\', "\\\\").replace('"', "\\\""));
    let node = |node: &Node| {
        let size = node
            .pipe
            .as_ref()
            .and_then(|pipe| pipe.dn_mm)
            .map_or(String::new(), |size| format!(" DN{size}"));
        let shape = if node.pipe.is_some() { "plain" } else { "box" };
        format!(
            "  {} [label={}, shape={shape}];\n",
            quoted(&node.located.guid),
            quoted(&format!("{} ({}{size})", node.located.name, kind_of(node).name()))
        )
    };
    let edges = graph
        .connections
        .iter()
        .map(|[from, to]| format!("  {} -- {};\n", quoted(from), quoted(to)));
    format!(
        "graph {} {{\n  rankdir=LR;\n{}}}\n",
        quoted(&graph.path),
        graph.elements.iter().map(node).chain(edges).collect::<String>()
    )
}
