//! Identifies every element, and corrects each by what it is joined to or a part of.

use super::classify::{Classifier, Ground, Identity, full_name};
use super::vocabulary::{Strength, Vocabulary};
use crate::design::{Design, Inputs, Names, Scope};
use crate::model::Kind::*;
use crate::model::{ElementId, Model};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Each pair of linked elements, both ways round.
fn linked(model: &Model) -> impl Iterator<Item = (ElementId, ElementId)> {
    let pairs = model.links.iter().map(|link| link.map(|port| model.ports[port].element));
    pairs.flat_map(|[a, b]| [(a, b), (b, a)])
}

/// Whatever is linked to piping is piping, along any row of unknown parts.
fn pipe_the_linked(model: &Model, all: &mut [Identity]) {
    let carries = |identity: &Identity| identity.kind.is_pipework() || identity.kind.is_inline();
    let mut doubtful: FxHashMap<ElementId, Vec<ElementId>> = FxHashMap::default();
    for (own, other) in linked(model).filter(|&(_, other)| all[other].if_piped.is_some()) {
        doubtful.entry(own).or_default().push(other);
    }
    let mut pending: Vec<ElementId> = doubtful.keys().copied().collect();
    while let Some(own) = pending.pop() {
        if carries(&all[own]) {
            for other in doubtful.remove(&own).unwrap_or_default() {
                all[other].pipe();
                pending.push(other);
            }
        }
    }
}

/// A nameless terminal that flow can leave by a pipe is no nozzle.
fn doubt_inline_terminals(model: &Model, all: &mut [Identity]) {
    let mut feeds: FxHashMap<ElementId, ElementId> = FxHashMap::default();
    for (own, other) in linked(model) {
        let is_guess = all[own].kind == Nozzle
            && matches!(all[own].ground, Ground::Class | Ground::Category)
            && model.elements[own].predefined.as_deref() != Some("SPRINKLER");
        if is_guess && *feeds.entry(own).or_insert(other) != other {
            all[own] = Identity::new(Unrecognised, Ground::Piped);
        }
    }
}

/// An assembly with no body of its own lends its name to its one nameless part: a 泄压口 made of a
/// damper, or a 雨淋阀组 of a valve and its gauges.
fn name_by_assembly(model: &Model, vocabulary: &Vocabulary, all: &mut [Identity]) {
    let mut assemblies: FxHashMap<ElementId, Vec<ElementId>> = FxHashMap::default();
    for (id, element) in model.elements.iter().enumerate() {
        if let Some(whole) =
            element.parent.filter(|&whole| model.elements[whole].is("IfcVirtualElement"))
        {
            assemblies.entry(whole).or_default().push(id);
        }
    }
    for (whole, mut parts) in assemblies {
        let heads = vocabulary.heads(&full_name(&model.elements[whole]));
        let Some(head) = heads.first().filter(|head| head.strength == Strength::Firm) else {
            continue;
        };
        if parts.iter().any(|&part| all[part].kind == head.kind) {
            continue;
        }
        parts.retain(|&part| match all[part].kind {
            Unrecognised => head.kind.is_inline(),
            Damper | AirTerminal => head.kind == Vent && all[part].ground == Ground::Class,
            _ => false,
        });
        if let [only] = parts[..] {
            all[only] = Identity {
                word: Some(head.word.clone()),
                ..Identity::new(head.kind, Ground::Name)
            };
        }
    }
}

/// A tank that is being protected is no source of water, and no object is a part of the piping.
fn spare_the_protected(model: &Model, design: &Design, all: &mut [Identity]) {
    for (element, identity) in model.elements.iter().zip(all) {
        let may_be_piping = identity.kind == Container || identity.if_piped.is_some();
        if may_be_piping && !design.matching(Scope::Object, &Names::of(element)).is_empty() {
            identity.kind = if identity.kind == Container { Equipment } else { identity.kind };
            identity.if_piped = Some(Outlet);
        }
    }
}

/// The identity of every element.
pub fn identify(
    model: &Model,
    design: &Design,
    given: &[Inputs],
    vocabulary: &Vocabulary,
) -> Vec<Identity> {
    let start = || Classifier::new(model, vocabulary);
    let each = given.par_iter().enumerate().with_min_len(256);
    let mut all: Vec<Identity> =
        each.map_init(start, |classifier, (id, given)| classifier.identify(id, given)).collect();
    name_by_assembly(model, vocabulary, &mut all);
    spare_the_protected(model, design, &mut all);
    pipe_the_linked(model, &mut all);
    doubt_inline_terminals(model, &mut all);
    all
}
