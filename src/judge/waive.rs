//! Waivers: findings that someone has accepted, for a stated reason.

use super::Project;
use super::report::{Finding, Located, Report};
use crate::base::text::suggest;
use crate::design::{Lint, Names, Severity, Waiver};

pub const UNUSED_WAIVER: &str = "lint/unused-waiver";

pub fn apply(project: &Project, report: &mut Report) {
    let Project { lint, lang, network, .. } = project;
    let names = |waiver: &Waiver, element: &Located| {
        let answers = |name: &String| {
            element
                .id
                .is_some_and(|id| Names::of(&network.building.model.elements[id]).answer_to(name))
        };
        waiver.elements.iter().any(|name| *name == element.guid || answers(name))
    };
    let mut used = vec![false; lint.waivers.len()];
    for mut finding in std::mem::take(&mut report.findings) {
        let touches = |waiver: &Waiver| {
            Lint::names(&waiver.rule, &finding.rule)
                && finding.elements.iter().any(|element| names(waiver, element))
        };
        let touching: Vec<usize> =
            (0..used.len()).filter(|&number| touches(&lint.waivers[number])).collect();
        touching.iter().for_each(|&number| used[number] = true);
        // A finding may fold several faults, and waiving one must not hide the rest.
        let left = finding.elements.iter().filter(|element| {
            !touching.iter().any(|&number| names(&lint.waivers[number], element))
        });
        let left = lang.list(left.map(|element| &element.guid));
        match (touching.is_empty(), left.is_empty()) {
            (true, _) => {}
            (false, true) => {
                finding.reason =
                    Some(lang.list(touching.iter().map(|&number| &lint.waivers[number].reason)))
            }
            (false, false) => finding.notes.push(say!(
                *lang,
                "its waiver does not name {left}",
                "其豁免未列出 {left}"
            )),
        }
        if finding.reason.is_some() { &mut report.waived } else { &mut report.findings }
            .push(finding);
    }
    // An office's waiver is for some other submission, unless it names an element of this one.
    let is_for_here = |waiver: &Waiver| {
        waiver.file == network.building.design.file
            || waiver.elements.iter().any(|name| !network.building.named(name).is_empty())
    };
    let ids =
        if used.contains(&false) { project.book.ids().unwrap_or_default() } else { Vec::new() };
    // Nothing can be said of a waiver whose rule was switched off.
    let could_match = |waiver: &Waiver| {
        let was_run =
            report.rules.iter().any(|ruling| Lint::names(&waiver.rule, &ruling.citation.rule));
        was_run || ids.iter().filter(|id| Lint::names(&waiver.rule, id)).all(|id| lint.runs(id))
    };
    if lint.ignore.iter().any(|pattern| Lint::names(pattern, UNUSED_WAIVER)) {
        return;
    }
    let unused = lint
        .waivers
        .iter()
        .zip(used)
        .filter(|(waiver, used)| !used && is_for_here(waiver) && could_match(waiver));
    let warning = |(waiver, _): (&Waiver, bool)| {
        let message = say!(
            *lang,
            "the waiver of {} for {} matches no finding",
            "对 {} 的豁免（{}）未匹配到任何问题",
            waiver.rule,
            lang.list(&waiver.elements)
        );
        let finding = Finding::new(
            UNUSED_WAIVER,
            lint.severity_of(UNUSED_WAIVER).unwrap_or(Severity::Warning),
            message,
            &waiver.file,
        );
        let is_typo = ids.iter().all(|id| !Lint::names(&waiver.rule, id));
        let spelt = ids.iter().map(|id| {
            if waiver.rule.contains('/') { id } else { id.rsplit('/').next().unwrap_or(id) }
        });
        let help = is_typo.then(|| suggest(&waiver.rule, spelt)).flatten();
        let help = help.unwrap_or(text!(
            "remove it, or correct its rule and elements",
            "请删除，或更正其 rule 和 elements"
        ));
        let help = help.get(*lang).to_owned();
        Finding { line: waiver.line, help, fingerprint: finding.digest(0), ..finding }
    };
    let warnings: Vec<Finding> = unused.map(warning).collect();
    report.findings.extend(warnings);
}
