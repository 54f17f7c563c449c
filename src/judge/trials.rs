//! Runs the rules again on the other values of each conflict. A rule passes only if it passes on
//! every one.

use super::Project;
use super::conflicts::{Conflict, claim_in_words};
use super::report::Finding;
use super::tally::Tally;
use crate::base::{Lang, Need, Result, Unknown};
use crate::design::Input;
use crate::engine::Verdict;
use crate::facts::Imposition;
use crate::identify::Inventory;
use crate::systems;
use rustc_hash::FxHashSet;

/// Up to this many inputs in conflict, every mixture of their values is tried. With more, each is
/// tried alone and then all together, since a trial costs as much as the check itself.
const ALL_MIXTURES: usize = 3;
/// Up to this many disagreements on one input are tried one by one as well: the worst case may need one
/// nozzle's K to be high and its neighbour's low.
const ONE_BY_ONE: usize = 3;

/// One other value for some of the subjects of one input.
struct Switch<'a> {
    input: &'static Input,
    /// Each with the number of its claim.
    choices: Vec<(&'a Conflict, usize)>,
}

fn switches<'a>(conflicts: &[&'a Conflict]) -> Vec<Switch<'a>> {
    let mut all: Vec<Switch> = Vec::new();
    let mut inputs: Vec<&'static Input> = Vec::new();
    for conflict in conflicts {
        if !inputs.contains(&conflict.input) {
            inputs.push(conflict.input);
        }
    }
    for input in inputs {
        let own: Vec<&Conflict> =
            conflicts.iter().copied().filter(|own| own.input == input).collect();
        let first = usize::from(own.iter().all(|own| own.claims.len() > 1));
        for claim in first..own.iter().map(|own| own.claims.len()).max().unwrap_or(0) {
            let having = own.iter().filter(|own| claim < own.claims.len());
            let choices: Vec<_> = having.map(|&own| (own, claim)).collect();
            match by_values(input, &choices) {
                Some(apart) => all.extend(apart),
                None => all.extend(by_direction(input, choices)),
            }
        }
    }
    all
}

/// Subjects that disagree in the same way have one mistake, and so change together. Each doubt is
/// its own.
fn by_values<'a>(
    input: &'static Input,
    choices: &[(&'a Conflict, usize)],
) -> Option<Vec<Switch<'a>>> {
    let values =
        |&(own, claim): &(&'a Conflict, usize)| [&own.claims[0].value, &own.claims[claim].value];
    let mut apart: Vec<Switch> = Vec::new();
    for choice in choices {
        let is_alike = |known: &&mut Switch<'a>| {
            !choice.0.is_doubt && values(&known.choices[0]) == values(choice)
        };
        match apart.iter_mut().find(is_alike) {
            Some(known) => known.choices.push(*choice),
            None => apart.push(Switch { input, choices: vec![*choice] }),
        }
        if apart.len() > ONE_BY_ONE {
            return None;
        }
    }
    Some(apart)
}

/// Those that would rise, and those that would fall: together they might cancel.
fn by_direction<'a>(input: &'static Input, choices: Vec<(&'a Conflict, usize)>) -> Vec<Switch<'a>> {
    use crate::design::Value::{Flag, Number};
    let rises =
        |(own, claim): &(&Conflict, usize)| match (&own.claims[0].value, &own.claims[*claim].value)
        {
            (Number(before), Number(after)) => after > before,
            (_, after) => *after == Flag(true),
        };
    let (up, down): (Vec<_>, Vec<_>) = choices.into_iter().partition(rises);
    [up, down]
        .into_iter()
        .filter(|some| !some.is_empty())
        .map(|choices| Switch { input, choices })
        .collect()
}

/// The sets of switches to try, the simplest first.
fn mixtures(count: usize) -> Vec<Vec<usize>> {
    if count > ALL_MIXTURES {
        return (0..count).map(|one| vec![one]).chain([(0..count).collect()]).collect();
    }
    let members = |set: usize| (0..count).filter(|switch| set >> switch & 1 == 1).collect();
    let mut all: Vec<Vec<usize>> = (1..1 << count).map(members).collect();
    all.sort_by_key(Vec::len);
    all
}

fn under(project: &Project, switches: &[&Switch]) -> Result<Project> {
    let impose = |&(own, claim): &(&Conflict, usize)| Imposition {
        holder: own.holder,
        input: own.input,
        given: own.claims[claim].clone(),
    };
    let imposed: Vec<_> = switches.iter().flat_map(|switch| &switch.choices).map(impose).collect();
    let Inventory { model, design, vocabulary, .. } = &project.network.building.inventory;
    let inventory = Inventory::new(model.clone(), design.clone(), vocabulary.clone());
    let network = systems::understand_with(inventory, &project.book.standards, &imposed)?;
    Ok(project.with_network(network))
}

fn in_words(project: &Project, switches: &[&Switch], lang: Lang) -> String {
    let each = switches.iter().map(|switch| {
        let (conflict, claim) = switch.choices[0];
        let value = claim_in_words(&project.network, switch.input, &conflict.claims[claim], lang);
        say!(lang, "`{}` is {value}", "`{}` {value}", switch.input.key)
    });
    let values = each.collect::<Vec<_>>().join(lang.pick(" and ", "、"));
    if switches.iter().all(|switch| switch.choices[0].0.is_slight) {
        return say!(lang, "this is so if {values}", "此结论基于：{values}");
    }
    say!(
        lang,
        "this is so if {values}; see model/conflict",
        "此结论基于：{values}；另见 model/conflict"
    )
}

fn identity(finding: &Finding) -> (String, Vec<String>) {
    (finding.rule.clone(), finding.keys())
}

/// Takes in what fails or is unknown on another value.
fn add_worse(tally: &mut Tally, trial: Tally, note: &str) {
    let mut known: FxHashSet<(String, String)> = FxHashSet::default();
    let pairs = |finding: &Finding| {
        let rule = finding.rule.clone();
        finding.keys().into_iter().map(move |key| (rule.clone(), key))
    };
    known.extend(tally.findings.iter().flat_map(pairs));
    for mut finding in trial.findings {
        if !pairs(&finding).all(|pair| known.contains(&pair)) {
            finding.notes.push(note.into());
            tally.findings.push(finding);
        }
    }
    for (own, other) in tally.rules.iter_mut().zip(trial.rules) {
        own.take_worse(other);
    }
}

/// Leaves unknown what fails one way and not the other.
fn add_doubt(tally: &mut Tally, trial: Tally, ids: &[&str], needs: &[Need]) {
    let both: FxHashSet<_> = trial.findings.iter().map(identity).collect();
    let before: FxHashSet<_> = tally.findings.iter().map(identity).collect();
    let changed: FxHashSet<&str> =
        both.symmetric_difference(&before).map(|own| own.0.as_str()).collect();
    tally.findings.retain(|finding| both.contains(&identity(finding)));
    for ((own, mut other), id) in tally.rules.iter_mut().zip(trial.rules).zip(ids) {
        let stays_failed = tally.findings.iter().any(|finding| finding.rule == *id);
        let differs = (own.verdict == Verdict::Fail) != (other.verdict == Verdict::Fail);
        if differs
            || changed.contains(id)
            || other.verdict == Verdict::Unknown && own.verdict != Verdict::Unknown
        {
            own.wants.extend(needs.iter().cloned());
        }
        if !stays_failed && (differs || changed.contains(id)) {
            (own.verdict, other.verdict) = (Verdict::Unknown, Verdict::Unknown);
        }
        own.take_worse(other);
    }
}

/// `ids` are those of the tally's rules, and `judge` runs them on the systems of a project.
pub fn run(
    project: &Project,
    conflicts: &[Conflict],
    ids: &[&str],
    tally: &mut Tally,
    judge: impl Fn(&Project) -> Tally,
) -> Result<()> {
    let (doubts, disputes): (Vec<&Conflict>, Vec<&Conflict>) =
        conflicts.iter().partition(|own| own.is_doubt);
    for (conflicts, is_doubt) in [(doubts, true), (disputes, false)] {
        let switches = switches(&conflicts);
        for mixture in mixtures(switches.len()) {
            let chosen: Vec<&Switch> = mixture.iter().map(|&number| &switches[number]).collect();
            let trial = judge(&under(project, &chosen)?);
            if is_doubt {
                let asks = chosen.iter().flat_map(|switch| &switch.choices);
                let asks =
                    asks.map(|(own, _)| own.holder.inputs(&project.network).need(own.input, None));
                let needs: Vec<Unknown> = asks.collect();
                let needs: Vec<Need> = needs.iter().flat_map(Unknown::needs).cloned().collect();
                add_doubt(tally, trial, ids, &needs);
            } else {
                add_worse(tally, trial, &in_words(project, &chosen, project.lang));
            }
        }
    }
    Ok(())
}
