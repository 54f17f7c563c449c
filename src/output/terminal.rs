//! A check's report for a terminal.

use super::diagnostic::{BOLD, CYAN, DIM, style_of};
use super::{diagnostic, proof, tables};
use crate::base::Lang;
use crate::base::text::printable;
use crate::design::Deny;
use crate::engine::Verdict;
use crate::judge::words::plural;
use crate::judge::{Finding, Missing, Recorded, Report, Ruling, needs};
use std::collections::BTreeMap;
use unicode_width::UnicodeWidthStr;

/// How many missing inputs, and how many rows of what was checked, are shown without `--verbose`.
const SHORT_LIST: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// For a hook: what stops the commit.
    Brief,
    Usual,
    /// For the files: with the version, the editions and the inputs' digests.
    Record,
    Everything,
}

fn line(finding: &Finding, lang: Lang) -> String {
    let style = style_of(finding.severity);
    let (file, message) = (printable(&finding.file), printable(&finding.message));
    format!(
        "{BOLD}{file}{BOLD:#}:{}: {style}{}[{}]{style:#} {message}\n",
        finding.line,
        finding.severity.word(lang),
        finding.rule
    )
}

fn heading(text: &str) -> String {
    format!("{BOLD}{}{BOLD:#}\n", printable(text))
}

fn waiting(rules: usize, places: usize, lang: Lang) -> String {
    let places = if places > 1 {
        say!(lang, "; {places} places", "；共 {places} 处")
    } else {
        String::new()
    };
    lang.pick(
        format!(" ({}{places})", plural(rules, "rule")),
        format!("（{rules} 条规则{places}）"),
    )
}

/// Lines to paste, under their tables; the table with the most wanted line comes first.
fn missing_inputs(report: &Report, lang: Lang, verbose: bool) -> String {
    let all: Vec<&Missing> =
        report.missing_inputs.iter().filter(|missing| !missing.slots.is_empty()).collect();
    let shown = &all[..if verbose { all.len() } else { all.len().min(SHORT_LIST) }];
    let mut tables: BTreeMap<&str, (usize, String)> = BTreeMap::new();
    for (rank, missing) in shown.iter().enumerate() {
        for slot in &missing.slots[..if verbose { missing.slots.len() } else { 1 }] {
            let remark = match verbose {
                true => {
                    needs::choices(missing, slot, lang) + &waiting(missing.rules.len(), 1, lang)
                }
                false => waiting(missing.rules.len(), missing.slots.len(), lang),
            };
            let gap = " ".repeat(32usize.saturating_sub(slot.line.width()));
            let lines = &mut tables.entry(&slot.table).or_insert((rank, String::new())).1;
            *lines += &format!(
                "  {}{gap}  {DIM}# {}{remark}{DIM:#}\n",
                printable(&slot.line),
                missing.meaning
            );
        }
    }
    let mut tables: Vec<(&str, (usize, String))> = tables.into_iter().collect();
    tables.sort_by_key(|(_, (rank, _))| *rank);
    let mut out: String = tables
        .iter()
        .map(|(table, (_, lines))| format!("  {CYAN}{}{CYAN:#}\n{lines}", printable(table)))
        .collect();
    if !verbose && (shown.len() < all.len() || shown.iter().any(|missing| missing.slots.len() > 1))
    {
        let all = all.len();
        out += &say!(
            lang,
            "  … --verbose lists all {all} in full, and `firelint init` writes them into the design file\n",
            "  … 用 --verbose 列出全部 {all} 项，或用 `firelint init` 写入设计文件\n"
        );
    }
    if out.is_empty() {
        out
    } else {
        heading(
            lang.pick("Missing inputs, for firelint.toml:", "缺少的输入（写入 firelint.toml）："),
        ) + &out
            + "\n"
    }
}

fn missing_from_model(report: &Report, lang: Lang) -> String {
    let repairs = needs::repairs(report, lang)
        .map(|missing| missing.meaning.clone() + &waiting(missing.rules.len(), 1, lang));
    let advice = lang.pick(
        "model each, give its product a `kind`, or list it in `absent` if the design has none",
        "以上构件请建模，或用产品的 `kind` 指明；设计中确实没有的请列入 `absent`",
    );
    let kinds = needs::unmodelled(report, lang)
        .map(|(kinds, rules)| [kinds + &waiting(rules, 1, lang), format!("  {advice}")]);
    listed(
        lang.pick("Missing from the model:", "模型中缺少："),
        repairs.chain(kinds.into_iter().flatten()),
    )
}

/// Those that say that something was not checked are never left out.
fn notices(report: &Report, lang: Lang, all: bool) -> String {
    let shown = report.notices.iter().filter(|notice| all || notice.is_omission());
    shown
        .map(|notice| {
            format!(
                "{CYAN}{}{CYAN:#}{}\n",
                lang.pick("note: ", "说明："),
                printable(&notice.message)
            )
        })
        .collect()
}

fn conclusion(report: &Report, lang: Lang) -> String {
    let path = if report.path == "." { String::new() } else { format!("{}: ", report.path) };
    against_baseline(report, lang) + &heading(&(path + &report.conclusion(lang)))
}

fn listed(title: &str, lines: impl Iterator<Item = String>) -> String {
    let lines: String = lines.map(|line| format!("  {}\n", printable(&line))).collect();
    if lines.is_empty() { lines } else { heading(title) + &lines + "\n" }
}

fn against_baseline(report: &Report, lang: Lang) -> String {
    let Some(baseline) = &report.baseline else { return String::new() };
    let (new, fixed, unchanged, undecided) =
        (baseline.new, baseline.fixed.len(), baseline.unchanged.len(), baseline.undecided.len());
    let undecided = if undecided == 0 {
        String::new()
    } else {
        say!(lang, ", {undecided} no longer decided", "，{undecided} 项现无法判定")
    };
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

fn scope(report: &Report, lang: Lang, detail: Detail) -> String {
    let mut grid = proof::scope(report, lang).trimmed();
    let hidden =
        if detail > Detail::Usual { 0 } else { grid.rows.len().saturating_sub(SHORT_LIST) };
    grid.rows.truncate(grid.rows.len() - hidden);
    let more = match hidden {
        0 => String::new(),
        _ => say!(
            lang,
            "  … and {hidden} more, which --verbose lists\n",
            "  … 另有 {hidden} 项，可用 --verbose 列出\n"
        ),
    };
    if grid.rows.is_empty() { more } else { heading(&grid.title) + &grid.text() + &more + "\n" }
}

/// Each pass with its evidence, and each rule that did not apply with the reason.
fn ledger(report: &Report, lang: Lang) -> String {
    let lines = |ruling: &Ruling| {
        let evidence = ruling.evidence.as_ref();
        let marks = evidence.map(|own| lang.list(own.marks(lang))).filter(|own| !own.is_empty());
        let marks = marks.map(|marks| format!(" {CYAN}[{marks}]{CYAN:#}")).unwrap_or_default();
        let grounds = printable(&ruling.grounds(lang)).into_owned();
        let mut out = format!("  {}{marks}\n    {grounds}\n", ruling.citation.rule);
        for line in evidence.iter().flat_map(|own| own.details(lang)) {
            out += &format!("      {DIM}{}{DIM:#}\n", printable(&line));
        }
        out
    };
    let section = |verdict: Verdict, title: &str| {
        let lines: String = report.with_verdict(verdict).map(lines).collect();
        if lines.is_empty() { lines } else { heading(title) + &lines + "\n" }
    };
    section(Verdict::Pass, lang.pick("Passed:", "符合："))
        + &section(Verdict::NotApplicable, lang.pick("Not applicable:", "不适用："))
}

/// One line a finding, and the conclusion.
pub fn concise(report: &Report, lang: Lang) -> String {
    let lines: String = report.causes().map(|finding| line(finding, lang)).collect();
    lines + &waived(report, lang) + &notices(report, lang, false) + &conclusion(report, lang)
}

pub fn full(report: &Report, lang: Lang, detail: Detail) -> String {
    let verbose = detail == Detail::Everything;
    let mut out = if detail > Detail::Brief { scope(report, lang, detail) } else { String::new() };
    out.extend(report.causes().map(|finding| diagnostic::finding(finding, lang, verbose) + "\n"));
    out += &waived(report, lang);
    if let Some(baseline) = &report.baseline {
        let recorded = |old: &Recorded| format!("[{}] {}", old.rule, old.message);
        out += &listed(
            lang.pick("Fixed since the baseline:", "较基线已修复："),
            baseline.fixed.iter().map(recorded),
        );
        out += &listed(
            lang.pick("In the baseline, and no longer decided:", "基线中有、现无法判定："),
            baseline.undecided.iter().map(recorded),
        );
        let unchanged = baseline
            .unchanged
            .iter()
            .filter(|_| verbose)
            .map(|finding| format!("[{}] {}", finding.rule, finding.message));
        out += &listed(lang.pick("Unchanged since the baseline:", "较基线未变："), unchanged);
    }
    for grid in [tables::overrides(report, lang), proof::settled(report, lang)] {
        if !grid.rows.is_empty() {
            out += &(heading(&grid.title) + &grid.text() + "\n");
        }
    }
    if verbose {
        out += &ledger(report, lang);
    }
    if detail > Detail::Brief || report.deny.contains(&Deny::Unknown) {
        out += &(missing_inputs(report, lang, verbose) + &missing_from_model(report, lang));
    }
    let manual = report.with_verdict(Verdict::Manual).filter(|_| detail > Detail::Brief);
    let manual =
        manual.map(|ruling| format!("☐ {}  {}", ruling.citation.clause(lang), ruling.summary));
    out += &listed(lang.pick("To check by hand:", "须人工核查："), manual);
    out += &notices(report, lang, detail > Detail::Brief);
    if detail >= Detail::Record && report.error.is_none() {
        let editions = lang.list(report.standards.iter().map(|edition| printable(&edition.code)));
        out += &format!(
            "{DIM}{}{DIM:#}\n",
            format!("firelint {}  {editions}", report.firelint_version).trim_end()
        );
        out.extend(report.inputs.iter().map(|input| {
            format!("{DIM}SHA-256 {}  {}{DIM:#}\n", input.sha256, printable(&input.file))
        }));
    }
    out + &conclusion(report, lang)
}
