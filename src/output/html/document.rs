//! The report's words and tables, in the form that the templates take.

use super::profile;
use crate::base::Lang;
use crate::engine::Verdict;
use crate::judge::calculation::Calculation;
use crate::judge::{Finding, Located, Report, Ruling};
use crate::model::ElementId;
use crate::output::grid::{Cell, Grid};
use crate::output::{proof, tables};
use serde_json::{Value as Json, json};

/// Of a finding's elements, how many are named. All of them are shown in the model.
const NAMED: usize = 12;

/// Every finding that a person is shown and its status, in the order of the comment list.
pub fn listed(report: &Report) -> impl Iterator<Item = (&Finding, &'static str)> {
    let open = report.causes().map(|finding| {
        (
            finding,
            if finding.severity == crate::design::Severity::Error { "error" } else { "warning" },
        )
    });
    let unchanged = report
        .baseline
        .iter()
        .flat_map(|baseline| &baseline.unchanged)
        .map(|finding| (finding, "baseline"));
    open.chain(unchanged).chain(report.waived.iter().map(|finding| (finding, "waived")))
}

/// `elements` are those that the rows stand for.
fn table(grid: &Grid, elements: &[ElementId]) -> Json {
    let is_numeric = |column: usize| {
        grid.rows.iter().any(|row| matches!(row.get(column), Some(Cell::Number(_) | Cell::Unknown)))
    };
    let row = |(i, cells): (usize, &Vec<Cell>)| {
        json!([elements.get(i), cells.iter().map(Cell::shown).collect::<Vec<_>>()])
    };
    json!({
        "title": grid.title,
        "columns": grid.columns,
        "numeric": (0..grid.columns.len()).map(is_numeric).collect::<Vec<_>>(),
        "rows": grid.rows.iter().enumerate().map(row).collect::<Vec<_>>(),
    })
}

fn words<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

fn finding(finding: &Finding, status: &str, lang: Lang) -> Json {
    let element = |each: &Located| json!({ "id": each.id, "name": each.name, "guid": each.guid, "file": each.file, "line": each.line });
    json!({
        "status": status,
        "word": match status {
            "baseline" => lang.pick("in the baseline", "基线中已有"),
            "waived" => lang.pick("waived", "已豁免"),
            _ => finding.severity.word(lang),
        },
        "rule": finding.rule,
        "message": finding.message,
        "label": finding.label,
        "help": finding.help,
        "notes": finding.notes,
        "reason": finding.reason,
        "cites": finding.cites(lang),
        "place": finding.place,
        "source": format!("{}:{}", finding.file, finding.line),
        "system": finding.system.as_deref().unwrap_or_default(),
        "storey": finding.elements.first().and_then(|first| first.storey.as_deref()).unwrap_or_default(),
        "ids": words(finding.elements.iter().filter_map(|each| each.id)),
        "point": words(finding.position_m.into_iter().flatten()),
        "elements": finding.elements.iter().take(NAMED).map(element).collect::<Vec<_>>(),
        "unnamed": finding.elements.len().saturating_sub(NAMED),
        "readings": finding.values,
    })
}

fn ruling(ruling: &Ruling, lang: Lang) -> Json {
    json!({
        "rule": ruling.citation.rule,
        "clause": ruling.citation.clause(lang),
        "weight": ruling.citation.weight(lang),
        "mandatory": ruling.citation.mandatory,
        "summary": ruling.summary,
        "verdict": ruling.verdict,
        "word": ruling.verdict.word(lang),
        "missing": ruling.missing,
        "grounds": ruling.grounds(lang),
        "marks": ruling.evidence.as_ref().map(|own| own.marks(lang)).unwrap_or_default(),
        "evidence": ruling.evidence,
    "calculation_inputs": ruling.evidence.as_ref().and_then(|own| own.calculation_inputs(lang)),
        "element": ruling.evidence.as_ref().and_then(|own| own.elements.first()?.id),
    })
}

fn calculation(calculation: &Calculation, lang: Lang) -> Json {
    let sections: Vec<ElementId> =
        calculation.sections.iter().map(|section| section.element).collect();
    let nozzles: Vec<ElementId> = calculation.nozzles.iter().map(|nozzle| nozzle.element).collect();
    json!({
        "title": calculation.title(lang),
        "missing": calculation.missing,
        "inputs": table(&calculation.input_table(lang), &[]),
        "assumptions": calculation.assumptions,
        "steps": table(&calculation.step_table(lang), &[]),
        "sections": table(&calculation.section_table(lang), &sections),
        "nozzles": table(&calculation.nozzle_table(lang), &nozzles),
        "profile": profile::of(calculation),
    })
}

/// The result in the summary table's word, and its colour. Only a whole check with no error is
/// green.
fn result(report: &Report, lang: Lang) -> Json {
    let set_aside = report.summary.waived > 0 || report.summary.failed > 0;
    let tone = match report.status() {
        2 => "fail",
        _ if !report.checked => "unknown",
        1 => "fail",
        _ if report.summary.unknown > 0 || set_aside => "unknown",
        _ => "pass",
    };
    json!({ "word": tables::batch([report], lang).rows[0][1].shown(), "tone": tone, "conclusion": report.conclusion(lang) })
}

/// The element of each row, as far as each has one.
fn scope_elements(report: &Report) -> Vec<ElementId> {
    report.scope.iter().map_while(|row| row.element.as_ref()?.id).collect()
}

pub fn page(report: &Report, calculations: &[Calculation], lang: Lang) -> Json {
    let verdicts =
        [Verdict::Fail, Verdict::Unknown, Verdict::Manual, Verdict::Pass, Verdict::NotApplicable];
    let tally = |verdict: Verdict| json!({ "verdict": verdict, "word": verdict.word(lang), "count": report.with_verdict(verdict).count() });
    let baseline = report.baseline.as_ref().map(|baseline| {
        json!({ "new": baseline.new, "unchanged": baseline.unchanged.len(), "fixed": baseline.fixed, "undecided": baseline.undecided })
    });
    json!({
        "name": report.name,
        "path": report.path,
        "result": result(report, lang),
        "error": report.error,
        "checked": report.checked,
        "notices": report.notices,
        "tallies": verdicts.map(tally),
        "findings": listed(report).map(|(each, status)| finding(each, status, lang)).collect::<Vec<_>>(),
        "summary": report.summary,
        "baseline": baseline,
        "rulings": report.rules.iter().map(|each| ruling(each, lang)).collect::<Vec<_>>(),
        "missing": report.missing_inputs,
        "calculations": calculations.iter().map(|each| calculation(each, lang)).collect::<Vec<_>>(),
        "overrides": table(&tables::overrides(report, lang), &[]),
        "scope": table(&proof::scope(report, lang), &scope_elements(report)),
        "settled": table(&proof::settled(report, lang), &[]),
        "standards": report.standards,
        "systems": report.systems,
        "inputs": report.inputs,
    })
}

/// A relative path as a URL, so that no `#`, `?` or `:` in a name can change where it leads.
fn address(path: &str) -> String {
    let escape = |c: char| match c {
        _ if !c.is_ascii() || c.is_ascii_alphanumeric() || "/-_.".contains(c) => c.to_string(),
        _ => format!("%{:02X}", c as u8),
    };
    path.chars().map(escape).collect()
}

pub fn index(reports: &[Report], links: &[String], lang: Lang) -> Json {
    let project = |(i, report): (usize, &Report)| {
        json!({
            "name": report.name,
            "path": report.path,
            "link": links.get(i).map(|link| address(link)),
            "result": result(report, lang),
            "checked": report.checked,
            "summary": report.summary,
            "codes": lang.list(report.standards.iter().filter(|each| each.code != crate::standard::MODEL).map(|each| &each.code)),
            "missing": report.missing_inputs.first(),
        })
    };
    json!({ "projects": reports.iter().enumerate().map(project).collect::<Vec<_>>() })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_link_stays_a_relative_path() {
        assert_eq!(
            super::address("a:b #1%-pages/001-机房.html"),
            "a%3Ab%20%231%25-pages/001-机房.html"
        );
    }
}
