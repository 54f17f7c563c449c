//! From a rule's closest pass to the evidence that the ledger shows.

use super::report::{Evidence, Ground, Limit, Reading};
use super::{Project, locate, scope};
use crate::design::{Given, Origin, Value};
use crate::engine::{Passed, Rule};
use crate::facts::Facts;
use crate::systems::REGISTRY;

/// A level of matching sections may have hundreds.
const ELEMENTS: usize = 8;

struct Values<'a> {
    project: &'a Project,
    shown: Vec<Reading>,
    assumptions: Vec<String>,
    rests_on: Vec<Ground>,
}

impl Values<'_> {
    fn add(
        &mut self,
        name: &str,
        meaning: &'static str,
        value: String,
        origin: Origin,
        in_calculation: bool,
    ) {
        self.rests_on.extend(match origin {
            Origin::Design { .. } | Origin::Property { .. } => Some(Ground::Declared),
            Origin::Assumed => Some(Ground::Assumed),
            Origin::Geometry | Origin::Derived(_) => None,
        });
        let origin = origin.describe(&self.project.network.building, self.project.lang);
        if !self.shown.iter().any(|known| known.value == value && known.meaning == meaning) {
            self.shown.push(Reading { name: name.into(), meaning, value, origin, in_calculation });
        }
    }

    fn add_input(&mut self, name: &str, given: &Given<Value>, in_calculation: bool) {
        let (Some(input), lang) = (REGISTRY.inputs.named(name), self.project.lang) else { return };
        let shown = given.value.describe(input, lang);
        let taken = say!(lang, "`{}` is taken as {shown}.", "`{}` 按 {shown} 取值。", input.key);
        if given.origin == Origin::Assumed && !self.assumptions.contains(&taken) {
            self.assumptions.push(taken);
        }
        self.add(input.key, input.meaning.get(lang), shown, given.origin, in_calculation);
    }

    fn add_limit(&mut self, limit: &Limit, rule: &Rule) {
        let lang = self.project.lang;
        let clause = format!("{} {}", rule.standard.code, lang.list(&rule.clauses));
        self.shown.push(Reading {
            name: "limit".into(),
            meaning: lang.pick("The limit", "限值"),
            value: limit.limit.clone(),
            origin: clause.trim_end().into(),
            in_calculation: false,
        });
    }
}

pub fn of(project: &Project, facts: &Facts, rule: &Rule, passed: Passed) -> Evidence {
    let lang = project.lang;
    let assumptions = passed.assumptions.iter().map(|phrase| phrase.get(lang).into()).collect();
    let mut values = Values { project, shown: Vec::new(), assumptions, rests_on: Vec::new() };
    for own in passed.readings {
        values.add(&own.name, own.meaning.get(lang), own.shown, own.origin, false);
    }
    let limit =
        passed.limit.map(|own| Limit { test: own.test, value: own.value, limit: own.limit });
    limit.iter().for_each(|limit| values.add_limit(limit, rule));
    for (getter, shown) in passed.sheet.into_iter().flat_map(|own| scope::sizes(facts, own)) {
        values.add(getter.name(), getter.meaning().get(lang), shown, Origin::Geometry, false);
    }
    passed.inputs.iter().for_each(|(name, given)| values.add_input(name, given, false));
    passed.calculated_from.iter().for_each(|(name, given)| values.add_input(name, given, true));
    let Values { shown, assumptions, mut rests_on, .. } = values;
    rests_on.extend((!assumptions.is_empty()).then_some(Ground::Assumed));
    rests_on.sort_unstable();
    rests_on.dedup();
    let elements = passed.elements.iter().take(ELEMENTS);
    let within = passed.discharge.and_then(|own| Some(facts.discharge(own).ok()?.name.clone()));
    Evidence {
        subjects: 0,
        closest: passed.subject,
        within: within.or(facts.system().ok().map(|system| system.name.clone())),
        elements: elements.map(|&id| locate::element(&project.network, id)).collect(),
        searched: passed.searched,
        values: shown,
        limit,
        assumptions,
        rests_on,
    }
}
