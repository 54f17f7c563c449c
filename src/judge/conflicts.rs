//! Where the design file, the properties and the geometry disagree on a value that rules used.

use crate::base::{Lang, Phrase, Text};
use crate::design::{Given, Input, Inputs, Origin, Shape, Value, inputs};
use crate::facts::{Fit, Holder, Observation};
use crate::model::ElementId;
use crate::network::{Anchor, Defect, DefectKind, Network, stated_nominal};
use crate::systems::REGISTRY;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Two numbers within this share of each other are one, rounded by hand.
const ROUNDING: f64 = 0.01;

/// A value as shown, with its line of the design file or its derivation.
type Told = (String, Option<u32>, Option<Phrase>);

pub struct Conflict {
    pub holder: Holder,
    pub input: &'static Input,
    /// All different. The one that the rules have used comes first.
    pub claims: Vec<Given<Value>>,
    /// Nothing is stated, or a unit is guessed, so a rule that it changes is unknown.
    pub is_doubt: bool,
    /// It is tried but not reported: the claims differ only by rounding, or nothing is stated.
    pub is_slight: bool,
}

/// Two that are within this share are the same number, in other units.
const SAME: f64 = 1e-6;

fn agree(input: &Input, a: &Value, b: &Value, share: f64) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => {
            // A size may be written as its outer diameter, or in inches.
            let size = |diameter: f64| stated_nominal(diameter, None);
            (a - b).abs() <= share * a.abs().min(b.abs())
                || *input == inputs::NOMINAL_DIAMETER && size(*a) == size(*b)
        }
        (Value::Direction(a), Value::Direction(b)) => a.angle_between(*b) <= ROUNDING,
        _ => a == b,
    }
}

/// Whether an observation leaves room for a stated value.
fn allows(seen: &Observation, stated: &Value) -> bool {
    match (seen.fit, stated, &seen.value) {
        (Fit::AtMost, Value::Number(stated), Value::Number(most)) => stated <= most,
        (Fit::AtLeast, Value::Number(stated), Value::Number(least)) => stated >= least,
        _ => false,
    }
}

/// Names and references are no quantities, and the model's own texts have no key to settle them.
fn can_conflict(input: &Input) -> bool {
    !input.scopes.is_empty() && !matches!(input.shape, Shape::Text | Shape::Kind | Shape::Date)
}

fn reconcile(
    given: &Inputs,
    holder: Holder,
    input: &'static Input,
    seen: &[&Observation],
) -> Option<Conflict> {
    let is_settled = given.imposed(input).is_some();
    let mut claims = given.claims(input).into_vec();
    let is_stated = !claims.is_empty();
    claims.truncate(if is_settled { 1 } else { usize::MAX });
    for seen in seen.iter().filter(|seen| !is_settled || seen.fit == Fit::Fixed) {
        let claim = Given { value: seen.value.clone(), origin: Origin::Derived(seen.how) };
        let is_needless = is_stated
            && (seen.fit == Fit::EitherWay || claims.iter().all(|own| allows(seen, &own.value)));
        if !is_needless {
            claims.insert(if seen.in_force { 0 } else { claims.len() }, claim);
        }
    }
    let mut distinct: Vec<Given<Value>> = Vec::new();
    for claim in claims {
        // A measurement is no more exact than the drawing.
        let is_same = |known: &Given<Value>| {
            let is_measured =
                [known, &claim].iter().any(|own| matches!(own.origin, Origin::Derived(_)));
            agree(input, &known.value, &claim.value, if is_measured { ROUNDING } else { SAME })
        };
        if !distinct.iter().any(is_same) {
            distinct.push(claim);
        }
    }
    let is_doubt = !is_stated && seen.iter().any(|seen| seen.fit == Fit::EitherWay);
    let is_slight = is_doubt
        || distinct.iter().all(|own| agree(input, &distinct[0].value, &own.value, ROUNDING));
    (distinct.len() > 1 || is_doubt).then_some(Conflict {
        is_slight,
        holder,
        input,
        claims: distinct,
        is_doubt,
    })
}

fn guessed(given: &Inputs, holder: Holder, input: &'static Input) -> Option<Conflict> {
    let guesses = given.vague_claims(input, true);
    let stands = !guesses.is_empty() && given.imposed(input).is_none();
    let claims =
        given.unwatched(input).filter(|_| stands).map(|own| [vec![own], guesses].concat())?;
    Some(Conflict { holder, input, claims, is_doubt: true, is_slight: false })
}

fn of_holder(network: &Network, holder: Holder, seen: &[Observation]) -> Vec<Conflict> {
    let given = holder.inputs(network);
    let mut candidates: Vec<&'static Input> = Vec::new();
    let repeated = given.repeated_keys();
    let stated_twice = repeated.iter().flat_map(|key| REGISTRY.inputs.by_key(key));
    // What a parent alone states twice is that parent's conflict. A system answers for the project.
    let project = given.parent.as_deref().filter(|_| matches!(holder, Holder::System(_)));
    let is_own = |input: &&Input| {
        given.was_asked(input)
            && (given.states(input) || project.is_some_and(|own| own.states(input)))
    };
    for input in seen.iter().map(|seen| seen.input).chain(stated_twice.filter(is_own)) {
        if can_conflict(input) && !candidates.contains(&input) {
            candidates.push(input);
        }
    }
    let each = candidates.into_iter().flat_map(|input| {
        let own: Vec<&Observation> = seen.iter().filter(|seen| seen.input == input).collect();
        reconcile(given, holder, input, &own).into_iter().chain(guessed(given, holder, input))
    });
    each.collect()
}

/// `observed` are those made of each system. Other systems' piping is not looked at.
pub fn find(network: &Network, observed: Vec<Observation>) -> Vec<Conflict> {
    let mut by_holder: FxHashMap<usize, Vec<Observation>> = FxHashMap::default();
    let mut wholes: BTreeMap<Holder, Vec<Observation>> = BTreeMap::new();
    for (number, system) in network.systems.iter().enumerate() {
        let discharges = (0..system.discharges.len()).map(|own| Holder::Discharge(number, own));
        wholes
            .extend(discharges.chain([Holder::System(number)]).map(|holder| (holder, Vec::new())));
    }
    for seen in observed {
        match seen.holder {
            Holder::Element(element) => by_holder.entry(element).or_default().push(seen),
            holder => wholes.entry(holder).or_default().push(seen),
        }
    }
    let building = &network.building;
    let of_element = |element: ElementId| {
        let is_foreign =
            building.kinds[element].is_piping() && building.inputs[element].parent.is_none();
        let mut seen = by_holder.get(&element).cloned().unwrap_or_default();
        if is_foreign && seen.is_empty() {
            return Vec::new();
        }
        seen.extend(REGISTRY.measures.iter().flat_map(|own| (own.of_element)(network, element)));
        of_holder(network, Holder::Element(element), &seen)
    };
    let elements = (0..building.kinds.len()).into_par_iter().flat_map_iter(of_element);
    let wholes =
        wholes.par_iter().flat_map_iter(|(holder, seen)| of_holder(network, *holder, seen));
    wholes.chain(elements).collect()
}

/// `340 m³ (firelint.toml:9)`
pub fn claim_in_words(
    network: &Network,
    input: &Input,
    claim: &Given<Value>,
    lang: Lang,
) -> String {
    let (value, origin) =
        (claim.value.describe(input, lang), claim.origin.describe(&network.building, lang));
    lang.pick(format!("{value} by {origin}"), format!("按{}为 {value}", spaced(&origin)))
}

/// Chinese text takes a space on each side of a Latin word.
fn spaced(words: &str) -> String {
    let gap = |end: Option<char>| if end.is_some_and(|end| end.is_ascii()) { " " } else { "" };
    format!("{}{words}{}", gap(words.chars().next()), gap(words.chars().last()))
}

impl Conflict {
    fn detail(&self, network: &Network, others: usize) -> Text {
        let words = |lang: Lang| {
            let each =
                self.claims.iter().map(|claim| claim_in_words(network, self.input, claim, lang));
            let claims = each.collect::<Vec<_>>().join(lang.pick(", but ", "，而"));
            let (name, key) = (self.holder.name(network), self.input.key);
            let more = if others == 0 {
                String::new()
            } else {
                say!(lang, " and {others} more", " 及另外 {others} 个")
            };
            say!(lang, "`{key}` of {name}{more} is {claims}", "{name}{more} 的 `{key}` {claims}")
        };
        Text { en: words(Lang::En), zh: words(Lang::Zh) }
    }

    /// The same for conflicts that one correction would mend.
    fn cause(&self) -> (&'static str, Vec<Told>) {
        let part = |claim: &Given<Value>| {
            let line = if let Origin::Design { line } = claim.origin { Some(line) } else { None };
            let how = if let Origin::Derived(how) = claim.origin { Some(how) } else { None };
            (claim.value.describe(self.input, Lang::En), line, how)
        };
        (self.input.name, self.claims.iter().map(part).collect())
    }
}

/// One for each cause, with every element that it touches.
pub fn defects(network: &Network, conflicts: &[Conflict]) -> Vec<Defect> {
    let (mut groups, mut places) = (Vec::<Vec<&Conflict>>::new(), FxHashMap::default());
    for conflict in conflicts.iter().filter(|conflict| !conflict.is_slight) {
        let place = *places.entry(conflict.cause()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(conflict);
    }
    let describe = |group: &Vec<&Conflict>| {
        let (first, elements) =
            (group[0], group.iter().filter_map(|own| own.holder.element(network)));
        let entry = first.holder.inputs(network).entry(first.input);
        Defect {
            anchor: entry.map(|entry| Anchor::Design(entry.span.clone())),
            amount: group.len() as f64,
            detail: first.detail(network, group.len() - 1),
            ..Defect::new(DefectKind::Conflict, elements.collect())
        }
    };
    groups.iter().map(describe).collect()
}
