//! From a rule's closest pass to the evidence that the ledger shows.

use super::report::{Evidence, Ground, Limit, Reading};
use super::{Project, locate, scope};
use crate::design::Origin;
use crate::engine::{Passed, Rule};
use crate::facts::Facts;
use crate::systems::REGISTRY;

/// A search of a whole system names its source; a level of matching sections may have hundreds.
const ELEMENTS: usize = 8;

pub fn of(project: &Project, facts: &Facts, rule: &Rule, passed: Passed) -> Evidence {
    let (building, lang) = (&project.network.building, project.lang);
    let (mut values, mut assumptions, mut rests_on) = (Vec::new(), Vec::new(), Vec::new());
    let mut add = |name: &str, meaning: &'static str, value: String, origin: Origin| {
        rests_on.extend(match origin {
            Origin::Design { .. } | Origin::Property { .. } => Some(Ground::Declared),
            Origin::Assumed => Some(Ground::Assumed),
            Origin::Geometry | Origin::Derived(_) => None,
        });
        let origin = origin.describe(building, lang);
        let is_known = |known: &Reading| {
            known.origin == origin && known.value == value && known.meaning == meaning
        };
        if !values.iter().any(is_known) {
            values.push(Reading { name: name.into(), meaning, value, origin });
        }
    };
    for reading in passed.readings {
        add(&reading.name, reading.meaning.get(lang), reading.shown, reading.origin);
    }
    for (getter, shown) in passed.sheet.into_iter().flat_map(|own| scope::sizes(facts, own)) {
        add(getter.name(), getter.meaning().get(lang), shown, Origin::Geometry);
    }
    for (name, given) in &passed.inputs {
        let Some(input) = REGISTRY.inputs.named(name) else { continue };
        let shown = given.value.describe(input, lang);
        if given.origin == Origin::Assumed {
            assumptions.push(say!(
                lang,
                "`{}` is taken as {shown}.",
                "`{}` 按 {shown} 取值。",
                input.key
            ));
        }
        add(input.key, input.meaning.get(lang), shown, given.origin);
    }
    assumptions.extend(passed.assumptions.iter().map(|phrase| phrase.get(lang).to_owned()));
    rests_on.extend((!assumptions.is_empty()).then_some(Ground::Assumed));
    rests_on.sort_unstable();
    rests_on.dedup();
    let limit =
        passed.limit.map(|own| Limit { test: own.test, value: own.value, limit: own.limit });
    values.extend(limit.as_ref().map(|limit| Reading {
        name: "limit".into(),
        meaning: lang.pick("The limit", "限值"),
        value: limit.limit.clone(),
        origin: format!("{} {}", rule.standard.code, lang.list(&rule.clauses)).trim_end().into(),
    }));
    let elements = passed.elements.iter().take(ELEMENTS);
    let within = passed.discharge.and_then(|own| Some(facts.discharge(own).ok()?.name.clone()));
    Evidence {
        subjects: 0,
        closest: passed.subject,
        within: within.or(facts.system().ok().map(|system| system.name.clone())),
        elements: elements.map(|&id| locate::element(&project.network, id)).collect(),
        searched: passed.searched,
        limit,
        values,
        assumptions,
        rests_on,
    }
}
