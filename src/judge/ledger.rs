//! Runs the rules in play over a project, and makes one finding of each fault.

use super::baseline::Baseline;
use super::report::{Citation, Report, Ruling};
use super::tally::{Judged, Proof, Score, Tally};
use super::{
    Project, causes, conflicts, declarations, evidence, locate, needs, notices, scope, trials,
    waive,
};
use crate::base::{Result, glob};
use crate::design::witness;
use crate::design::{Lint, inputs};
use crate::engine::{Rule, Verdict};
use crate::facts::Facts;
use crate::standard::{MODEL, Standard};
use crate::systems;
use crate::systems::REGISTRY;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A rule in play.
struct Entry {
    rule: Arc<Rule>,
    citation: Citation,
    /// The entries whose proof is its own, where it only restates them.
    mirrors: Vec<usize>,
}

/// The rules for one standard's systems: each one's number in the ledger, and the places in this
/// list of those that it restates.
type Plan = Vec<(usize, Vec<usize>)>;

/// By the id of the systems' standard.
type Plans<'a> = FxHashMap<&'a str, Plan>;

/// Enough to share the work among threads, while each task describes its own closest passes.
const SYSTEMS_A_TASK: usize = 64;

struct Ledger<'a> {
    project: &'a Project,
    entries: Vec<Entry>,
    standards: Vec<Arc<Standard>>,
}

fn restates(rule: &Rule, other: &Rule) -> bool {
    let is_named = |pattern: &String| {
        pattern.split_once('/').is_none_or(|(_, name)| glob::matches(name, other.name()))
            && other.standard.lineage().any(|standard| {
                glob::matches(pattern, &format!("{}/{}", standard.id, other.name()))
            })
    };
    rule.standard.id != other.standard.id && rule.restates.iter().any(is_named)
}

/// The packs that apply to the systems of a standard, or with none, to any project.
fn packs<'a>(project: &'a Project, base: Option<&'a Arc<Standard>>) -> Vec<&'a Arc<Standard>> {
    let (standards, date) =
        (&project.book.standards, project.network.building.project.text(&inputs::DESIGN_DATE));
    let over = base
        .into_iter()
        .flat_map(|base| standards.over(base, date.as_deref()))
        .filter(|pack| pack.id != MODEL);
    standards.get(MODEL).into_iter().chain(base).chain(over).collect()
}

impl Ledger<'_> {
    fn plan(&mut self, base: Option<&Arc<Standard>>) -> Result<Plan> {
        let (Project { book, lint, .. }, packs) = (self.project, packs(self.project, base));
        // Compiling them is much of the time that a small project takes.
        packs.par_iter().for_each(|pack| _ = book.rules(pack));
        let mut rules: Vec<&Arc<Rule>> = Vec::new();
        for &pack in &packs {
            rules.extend(
                book.rules(pack)?.iter().filter(|rule| base.is_none_or(|base| rule.applies(base))),
            );
            if pack.id != MODEL && self.standards.iter().all(|known| known.id != pack.id) {
                self.standards.push(pack.clone());
            }
        }
        // Choosing a rule that only restates others chooses those too.
        let mirrors: Vec<&Arc<Rule>> = rules
            .iter()
            .copied()
            .filter(|rule| rule.checks.is_empty() && lint.runs(&rule.id))
            .collect();
        let ignored =
            |rule: &Rule| lint.ignore.iter().any(|pattern| Lint::names(pattern, &rule.id));
        rules.retain(|rule| {
            lint.runs(&rule.id)
                || !ignored(rule) && mirrors.iter().any(|mirror| restates(mirror, rule))
        });

        let mut plan = Plan::new();
        for rule in &rules {
            let repeals = |pack: &&Arc<Standard>| {
                pack.repeals_mandatory
                    .iter()
                    .any(|id| rule.standard.lineage().any(|own| glob::matches(id, &own.id)))
            };
            let citation = Citation {
                rule: rule.id.clone(),
                code: rule.standard.code.clone(),
                clauses: rule.clauses.clone(),
                force: rule.force,
                mandatory: rule.mandatory && !packs.iter().any(repeals),
            };
            let number =
                self.entries.iter().position(|entry| entry.rule.id == rule.id).unwrap_or_else(
                    || {
                        self.entries.push(Entry {
                            rule: Arc::clone(rule),
                            citation,
                            mirrors: Vec::new(),
                        });
                        self.entries.len() - 1
                    },
                );
            plan.push((
                number,
                (0..rules.len())
                    .filter(|&other| !rule.restates.is_empty() && restates(rule, rules[other]))
                    .collect(),
            ));
        }
        for (number, restated) in &plan {
            let entry = &mut self.entries[*number];
            if entry.rule.checks.is_empty() {
                entry.mirrors.extend(restated.iter().map(|&other| plan[other].0));
                entry.mirrors.sort_unstable();
                entry.mirrors.dedup();
            }
        }
        Ok(plan)
    }

    /// Lets the findings of the restated rules cite the rule at `own` too, in place of its own
    /// findings.
    fn merge(&self, plan: &Plan, judged: &mut [Judged], own: usize) {
        let (Entry { rule, citation, .. }, lang) = (&self.entries[plan[own].0], self.project.lang);
        let (failures, verdict) = (std::mem::take(&mut judged[own].findings), judged[own].verdict);
        let mut merged = vec![false; failures.len()];
        for &other in &plan[own].1 {
            if rule.checks.is_empty() {
                judged[own].verdict = judged[own].verdict.max(judged[other].verdict);
                judged[own].wants.extend(judged[other].wants.clone());
            }
            for finding in &mut judged[other].findings {
                let ids: rustc_hash::FxHashSet<_> =
                    finding.elements.iter().map(|element| element.id).collect();
                let mut breaks_both = rule.checks.is_empty();
                for (failure, merged) in failures.iter().zip(&mut merged) {
                    let same = failure.elements.iter().any(|element| ids.contains(&element.id));
                    (*merged, breaks_both) = (*merged || same, breaks_both || same);
                }
                if breaks_both {
                    finding.citations.push(citation.clone());
                    finding.severity = finding.severity.min(rule.severity());
                } else if matches!(verdict, Verdict::Pass | Verdict::Fail)
                    && judged[own].wants.is_empty()
                {
                    finding.notes.push(say!(
                        lang,
                        "{} alone would be met",
                        "仅就 {} 而言是满足的",
                        citation.clause(lang)
                    ));
                }
            }
        }
        judged[own].findings = failures
            .into_iter()
            .zip(merged)
            .filter(|(_, merged)| !merged)
            .map(|(failure, _)| failure)
            .collect();
    }

    /// Runs a plan on one system, or on the project as a whole.
    fn run(&self, project: &Project, plan: &Plan, facts: &Facts, tally: &mut Tally) {
        let run = |(number, _): &(usize, Vec<usize>)| {
            let Entry { rule, citation, .. } = &self.entries[*number];
            let outcome = rule.run(facts, tally.rules[*number].wanted(), project.lang);
            let system = facts.system_number();
            let locate =
                |failure| locate::finding(project, rule, citation.clone(), system, failure);
            let shown = |passed| evidence::of(project, facts, rule, passed);
            Judged {
                verdict: outcome.verdict,
                wants: outcome.needs,
                findings: outcome.failures.into_iter().map(locate).collect(),
                proof: Proof {
                    subjects: outcome.subjects,
                    closest: outcome.closest.map(|(margin, passed)| (margin, shown(passed))),
                    search: outcome.search.map(shown),
                    reason: outcome.reason,
                },
            }
        };
        let mut judged: Vec<Judged> = plan.iter().map(run).collect();
        for own in (0..plan.len()).filter(|&own| !plan[own].1.is_empty()) {
            self.merge(plan, &mut judged, own);
        }
        plan.iter().zip(judged).for_each(|((number, _), judged)| tally.add(*number, judged));
    }

    /// `project` may be a trial of the ledger's own, of which only the verdicts are wanted.
    fn of_systems(&self, project: &Project, plans: &Plans) -> Tally {
        let (network, is_trial) = (&project.network, !std::ptr::eq(project, self.project));
        let one = |system: usize, tally: &mut Tally| {
            let facts = systems::facts(network, Some(system), project.review);
            let Some(plan) = plans.get(network.systems[system].standard.id.as_str()) else {
                return;
            };
            self.run(project, plan, &facts, tally);
            if !is_trial {
                tally.checked.extend(scope::of(project, &facts));
                let measured = REGISTRY.measures.iter().flat_map(|own| (own.of_system)(&facts));
                tally.observed.extend(measured);
                tally.observed.extend(facts.observations.take());
            }
        };
        let add = |mut tally: Tally, system: usize| {
            witness::apart(|| one(system, &mut tally));
            tally
        };
        let blank = || Tally::new(self.entries.len());
        let systems = (0..network.systems.len()).into_par_iter().with_max_len(SYSTEMS_A_TASK);
        systems.fold(blank, add).reduce_with(Tally::join).unwrap_or_else(blank)
    }

    /// The systems come first: only a value that their rules have used can be in conflict.
    fn tally(&self, plans: &Plans) -> Result<Tally> {
        let project = self.project;
        let mut of_systems = self.of_systems(project, plans);
        let conflicts = conflicts::find(&project.network, std::mem::take(&mut of_systems.observed));
        let ids: Vec<&str> = self.entries.iter().map(|entry| entry.rule.id.as_str()).collect();
        trials::run(project, &conflicts, &ids, &mut of_systems, |trial| {
            self.of_systems(trial, plans)
        })?;
        let mut facts = systems::facts(&project.network, None, project.review);
        facts.conflicts = conflicts::defects(&project.network, &conflicts);
        let everything: Plan = (0..self.entries.len()).map(|number| (number, Vec::new())).collect();
        let mut whole = Tally::new(self.entries.len());
        witness::apart(|| self.run(project, &everything, &facts, &mut whole));
        Ok(whole.join(of_systems))
    }

    fn ruling(&self, entry: &Entry, score: &Score, all: &[Score]) -> Ruling {
        let lang = self.project.lang;
        let mut proof = score.proof.clone();
        entry.mirrors.iter().for_each(|&other| proof.join(all[other].proof.clone()));
        let because = (score.verdict == Verdict::NotApplicable).then(|| {
            let restated = lang.list(&entry.rule.restates);
            proof.reason.take().unwrap_or_else(|| {
                say!(
                    lang,
                    "no system here falls under the rules that it restates: {restated}",
                    "本项目没有系统适用其所重申的规则：{restated}"
                )
            })
        });
        Ruling {
            citation: entry.citation.clone(),
            verdict: score.verdict,
            summary: entry.rule.summary.get(lang).to_owned(),
            missing: needs::keys(&score.wants),
            evidence: proof.evidence().filter(|_| score.verdict == Verdict::Pass),
            because,
        }
    }
}

/// `alone`: no other project is in this run, so a baseline of one project is its baseline.
pub fn judge(project: &Project, baseline: Option<&Baseline>, alone: bool) -> Result<Report> {
    let Project { network, lint, lang, .. } = project;
    let mut ledger = Ledger { project, entries: Vec::new(), standards: Vec::new() };
    let mut plans = Plans::default();
    ledger.plan(None)?;
    for system in &network.systems {
        if !plans.contains_key(system.standard.id.as_str()) {
            plans.insert(&system.standard.id, ledger.plan(Some(&system.standard))?);
        }
    }
    let Tally { rules: scores, mut findings, checked: scope, .. } = ledger.tally(&plans)?;
    let mut seen: FxHashMap<String, usize> = FxHashMap::default();
    findings
        .par_iter_mut()
        .with_min_len(256)
        .for_each(|finding| finding.fingerprint = finding.digest(0));
    for finding in &mut findings {
        finding.severity = lint.severity_of(&finding.rule).unwrap_or(finding.severity);
        let count =
            seen.entry(finding.fingerprint.clone()).and_modify(|count| *count += 1).or_default();
        if *count > 0 {
            finding.fingerprint = finding.digest(*count);
        }
    }
    findings.sort_by_cached_key(|finding| {
        (finding.within.0, !finding.rule.starts_with(MODEL), finding.severity)
    });

    let checked = !network.systems.is_empty()
        && ledger
            .entries
            .iter()
            .any(|entry| entry.rule.standard.id != MODEL || lint.select.is_some());
    // With no system, a rule that found nothing has not been passed.
    let shown = || {
        ledger
            .entries
            .iter()
            .zip(&scores)
            .filter(|(_, score)| !network.systems.is_empty() || score.verdict == Verdict::Fail)
    };
    let mut report = Report {
        path: project.path.clone(),
        name: project.name(),
        firelint_version: super::VERSION,
        inputs: project.inputs.clone(),
        rules: shown().map(|(entry, score)| ledger.ruling(entry, score, &scores)).collect(),
        missing_inputs: needs::group(
            shown().map(|(entry, score)| (&entry.rule.id, &score.wants)),
            *lang,
        ),
        deny: lint.deny.clone(),
        checked,
        scope,
        settled: declarations::settled(project),
        findings,
        ..Report::default()
    };
    notices::add(project, &ledger.standards, &mut report);
    let rules = ledger.entries.iter().map(|entry| &*entry.rule);
    report.notices.extend(declarations::unused(project, rules.clone()));
    waive::apply(project, &mut report);
    baseline.into_iter().for_each(|baseline| baseline.compare(project, alone, &mut report));
    causes::link(project, rules, &mut report.findings);
    report.count();
    Ok(report)
}
