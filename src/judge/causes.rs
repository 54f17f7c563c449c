//! One fault, one finding: marks each finding that another explains.

use super::Project;
use super::report::Finding;
use crate::engine::Rule;
use rustc_hash::FxHashMap;

const UNREADABLE: &str = "model/unreadable-record";
const UNMATCHED: &str = "model/unmatched-table";

fn root(causes: &[Option<usize>], from: usize) -> usize {
    std::iter::successors(Some(from), |&at| causes[at]).last().unwrap_or(from)
}

/// A finding of a rule that this one's `follows`, at least as severe and in the same place.
fn by_rule(findings: &[Finding], rules: &FxHashMap<&str, &Rule>, causes: &mut [Option<usize>]) {
    let mut of_rule: FxHashMap<(Option<usize>, &str), Vec<usize>> = FxHashMap::default();
    for (number, finding) in findings.iter().enumerate() {
        of_rule.entry((finding.within.0, &finding.rule)).or_default().push(number);
    }
    for (number, finding) in findings.iter().enumerate() {
        let Some(rule) = rules.get(finding.rule.as_str()) else { continue };
        let followed = rule.follows.iter().map(|name| format!("{}/{name}", rule.standard.id));
        let mut candidates =
            followed.flat_map(|id| of_rule.get(&(finding.within.0, &id)).cloned()).flatten();
        let explains = |cause: &Finding| {
            cause.severity <= finding.severity
                && cause.within.1.zip(finding.within.1).is_none_or(|(a, b)| a == b)
        };
        let cause =
            candidates.find(|&cause| explains(&findings[cause]) && root(causes, cause) != number);
        causes[number] = cause;
    }
}

/// A damaged placement explains what is said of the elements that it leaves with no place. It is
/// then as severe as any of that.
fn by_damage(project: &Project, findings: &mut [Finding], causes: &mut [Option<usize>]) {
    let elements = &project.network.building.model.elements;
    let is_lost =
        |guid: &str| elements.iter().any(|own| own.placement.is_none() && *own.guid == *guid);
    let is_damage =
        |own: &Finding| own.rule == UNREADABLE && own.elements.iter().any(|at| is_lost(&at.guid));
    let Some(damage) = findings.iter().position(is_damage) else { return };
    let has_lost_room = elements.iter().any(|own| own.placement.is_none() && own.is("IfcSpace"));
    for number in 0..findings.len() {
        let own = &findings[number];
        let mut ids = own.elements.iter().filter_map(|element| element.id).peekable();
        let is_explained = match ids.peek() {
            Some(_) => ids.all(|id| elements[id].placement.is_none()),
            None => own.rule == UNMATCHED && has_lost_room,
        };
        if is_explained && own.rule != UNREADABLE && causes[number].is_none() {
            causes[number] = Some(damage);
            findings[damage].severity = own.severity.min(findings[damage].severity);
        }
    }
}

pub fn link<'a>(
    project: &Project,
    rules: impl Iterator<Item = &'a Rule>,
    findings: &mut [Finding],
) {
    let (rules, lang) = (rules.map(|rule| (rule.id.as_str(), rule)).collect(), project.lang);
    let mut causes: Vec<Option<usize>> = vec![None; findings.len()];
    by_rule(findings, &rules, &mut causes);
    by_damage(project, findings, &mut causes);
    for number in (0..findings.len()).filter(|&number| causes[number].is_some()) {
        let (cause, effect) = (root(&causes, number), &findings[number]);
        let (rule, message, cites) = (&effect.rule, &effect.message, effect.cites(lang));
        let note = say!(
            lang,
            "so {rule} fails too: {message} [{cites}]",
            "因此 {rule} 也不满足：{message}［{cites}］"
        );
        findings[number].caused_by = Some(findings[cause].rule.clone());
        findings[cause].notes.push(note);
    }
}
