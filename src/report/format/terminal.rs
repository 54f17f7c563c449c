//! A check's report for a terminal.

use super::diagnostic::{self, BOLD, CYAN, DIM, style_of};
use super::tables;
use crate::base::Lang;
use crate::base::text::printable;
use crate::engine::Verdict;
use crate::report::data::Missing;
use crate::report::words::plural;
use crate::report::{Finding, Report};
use std::collections::BTreeMap;

/// How many missing inputs, and how many places for each, are shown without `--verbose`.
const SHORT_LIST: usize = 10;
const PLACES: usize = 3;

fn line(finding: &Finding, lang: Lang) -> String {
    let style = style_of(finding.severity);
    let (file, message) = (printable(&finding.file), printable(&finding.message));
    format!("{BOLD}{file}{BOLD:#}:{}: {style}{}[{}]{style:#} {message}\n", finding.line, finding.severity.word(lang), finding.rule)
}

fn heading(text: &str) -> String {
    format!("{BOLD}{}{BOLD:#}\n", printable(text))
}

/// Lines to paste, under their tables; the table with the most wanted line comes first.
fn missing_inputs(report: &Report, lang: Lang, verbose: bool) -> String {
    let shown = &report.missing_inputs[..report.missing_inputs.len().min(if verbose { usize::MAX } else { SHORT_LIST })];
    let waiting = |missing: &Missing| lang.pick(plural(missing.rules.len(), "rule"), format!("{} 条", missing.rules.len()));
    let mut tables: BTreeMap<&str, (usize, String)> = BTreeMap::new();
    let mut out = String::new();
    for (rank, missing) in shown.iter().enumerate() {
        if missing.slots.is_empty() {
            out += &format!("  # {} ({})\n", missing.meaning, waiting(missing));
        }
        for slot in missing.slots.iter().take(if verbose { usize::MAX } else { PLACES }) {
            let lines = &mut tables.entry(&slot.table).or_insert((rank, String::new())).1;
            *lines += &format!("  {}  {DIM}# {} ({}){DIM:#}\n", printable(&slot.line), missing.meaning, waiting(missing));
        }
    }
    let mut tables: Vec<(&str, (usize, String))> = tables.into_iter().collect();
    tables.sort_by_key(|(_, (rank, _))| *rank);
    out.extend(tables.iter().map(|(table, (_, lines))| format!("  {CYAN}{}{CYAN:#}\n{lines}", printable(table))));
    if !verbose && (shown.len() < report.missing_inputs.len() || shown.iter().any(|missing| missing.slots.len() > PLACES)) {
        let all = report.missing_inputs.len();
        out += &say!(
            lang,
            "  … --verbose lists all {all}, and `firelint init` writes them into the design file\n",
            "  … 用 --verbose 列出全部 {all} 项，或用 `firelint init` 写入设计文件\n"
        );
    }
    if out.is_empty() {
        out
    } else {
        heading(lang.pick("Missing inputs, for firelint.toml:", "缺少的输入（写入 firelint.toml）：")) + &out + "\n"
    }
}

fn listed(title: &str, lines: impl Iterator<Item = String>) -> String {
    let lines: String = lines.map(|line| format!("  {}\n", printable(&line))).collect();
    if lines.is_empty() { lines } else { heading(title) + &lines + "\n" }
}

fn against_baseline(report: &Report, lang: Lang) -> String {
    let Some(baseline) = &report.baseline else { return String::new() };
    let (new, fixed, unchanged, undecided) = (baseline.new, baseline.fixed.len(), baseline.unchanged.len(), baseline.undecided.len());
    let undecided =
        if undecided == 0 { String::new() } else { say!(lang, ", {undecided} no longer decided", "，{undecided} 项现无法判定") };
    say!(
        lang,
        "Baseline: {new} new, {fixed} fixed, {unchanged} unchanged{undecided}.\n",
        "与基线相比：新增 {new} 项，已修复 {fixed} 项，未变 {unchanged} 项{undecided}。\n"
    )
}

fn waived(report: &Report, lang: Lang) -> String {
    let line = |finding: &Finding| {
        format!(
            "{}:{}: [{}] {} — {}",
            finding.file,
            finding.line,
            finding.rule,
            finding.message,
            finding.reason.as_deref().unwrap_or_default()
        )
    };
    listed(lang.pick("Waived:", "已豁免："), report.waived.iter().map(line))
}

/// One line a finding, and the conclusion.
pub fn concise(report: &Report, lang: Lang) -> String {
    let lines: String = report.causes().map(|finding| line(finding, lang)).collect();
    lines + &waived(report, lang) + &against_baseline(report, lang) + &heading(&format!("{}: {}", report.path, report.conclusion(lang)))
}

pub fn full(report: &Report, lang: Lang, verbose: bool) -> String {
    let mut out: String = report.causes().map(|finding| diagnostic::finding(finding, lang, verbose) + "\n").collect();
    out += &waived(report, lang);
    if let Some(baseline) = &report.baseline {
        let recorded = |old: &crate::report::baseline::Recorded| format!("[{}] {}", old.rule, old.message);
        out += &listed(lang.pick("Fixed since the baseline:", "较基线已修复："), baseline.fixed.iter().map(recorded));
        out += &listed(
            lang.pick("In the baseline, and no longer decided:", "基线中有、现无法判定："),
            baseline.undecided.iter().map(recorded),
        );
        let unchanged = baseline.unchanged.iter().filter(|_| verbose).map(|finding| format!("[{}] {}", finding.rule, finding.message));
        out += &listed(lang.pick("Unchanged since the baseline:", "较基线未变："), unchanged);
    }
    if !report.overrides.is_empty() {
        let grid = tables::overrides(report, lang);
        out += &(heading(&grid.title) + &grid.text() + "\n");
    }
    out += &missing_inputs(report, lang, verbose);
    let manual = report.with_verdict(Verdict::Manual).map(|ruling| format!("☐ {}  {}", ruling.citation.clause(lang), ruling.summary));
    out += &listed(lang.pick("To check by hand:", "须人工核查："), manual);
    out.extend(
        report.notices.iter().map(|notice| format!("{CYAN}{}:{CYAN:#} {}\n", lang.pick("note", "说明"), printable(&notice.message))),
    );
    if verbose {
        out += &format!(
            "firelint {}; {}\n",
            report.firelint_version,
            lang.list(report.standards.iter().map(|edition| printable(&edition.code)))
        );
        out.extend(report.inputs.iter().map(|input| format!("SHA-256 {}  {}\n", input.sha256, printable(&input.file))));
    }
    out + &against_baseline(report, lang) + &heading(&format!("{}: {}", report.path, report.conclusion(lang)))
}
