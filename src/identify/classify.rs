//! An element's kind: its name, weighed against its class, category, connections and size. A
//! fitting's legs are measured later, and overrule all of these.

use super::class::{self, Prior, Proof};
use super::qualifier::Qualifier;
use super::vocabulary::{Head, REMEMBERED, Strength, Vocabulary};
use crate::design::{Inputs, inputs};
use crate::geometry::Bounds;
use crate::model::Kind::*;
use crate::model::{Element, ElementId, Kind, Model, Role};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// No nozzle is longer; an extinguisher or a hose box is.
const LARGEST_NOZZLE: f64 = 0.35;
/// A relief vent is at least this wide and high, and a relief valve is slimmer.
const SMALLEST_VENT: f64 = 0.195;

/// What settled an element's kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ground {
    Declared,
    Class,
    Category,
    Name,
    /// Its name shows that it is nothing that a rule counts.
    NamedOtherwise,
    /// Its name says that it is not to be installed yet.
    Future,
    Size,
    Piped,
    System,
}

#[derive(Clone, Debug)]
pub struct Identity {
    pub kind: Kind,
    pub ground: Ground,
    /// The word of its name that counted.
    pub word: Option<Arc<str>>,
    /// What it is instead, should a pipe turn out to be joined to it.
    pub if_piped: Option<Kind>,
    pub built_as: Option<Kind>,
}

impl Identity {
    pub fn new(kind: Kind, ground: Ground) -> Identity {
        Identity { kind, ground, word: None, if_piped: None, built_as: None }
    }

    fn or_piped(self, kind: Kind) -> Identity {
        Identity { if_piped: Some(kind), ..self }
    }

    /// Takes the kind that it has on a pipe.
    pub fn pipe(&mut self) {
        if let Some(kind) = self.if_piped.take() {
            (self.kind, self.ground) = (kind, Ground::Piped);
        }
    }
}

/// Revit ends each instance's name with its id.
fn without_id(name: &str) -> &str {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.strip_suffix(':').unwrap_or(name)
}

/// All of an element's names as one, its type's first, parted by colons.
pub fn full_name(element: &Element) -> String {
    let names = [
        element.product.as_ref().map(|product| &*product.name),
        element.object_type.as_deref(),
        Some(without_id(&element.name)),
        element.long_name.as_deref(),
    ];
    let mut kept: Vec<&str> = Vec::with_capacity(names.len());
    for name in names.into_iter().flatten() {
        // A bare type name, such as `DN100`, is repeated after its family's.
        let is_tail =
            |known: &&str| name.strip_suffix(*known).is_some_and(|rest| rest.ends_with(':'));
        match kept.iter().position(is_tail) {
            Some(at) => kept[at] = name,
            None if !name.is_empty() && !kept.contains(&name) => kept.push(name),
            None => {}
        }
    }
    kept.join(":")
}

/// Classifies elements, and remembers how each name was read.
pub struct Classifier<'a> {
    model: &'a Model,
    vocabulary: &'a Vocabulary,
    /// Its nouns, and whether it says that the thing is yet to come.
    read: FxHashMap<String, (Arc<[Head]>, bool)>,
}

/// The noun that counts, of those that the class allows.
fn choose(heads: &[Head], prior: Prior) -> Option<&Head> {
    let is_allowed = |head: &&Head| {
        let is_weak = match head.kind {
            Unrecognised => prior.kind != Fitting || head.strength != Strength::Firm,
            // A class that is sure of a sign or a bell is not sure whose it is.
            UnrecognisedDevice => {
                head.unmodified == UnrecognisedDevice && head.strength == Strength::Vague
            }
            _ => head.strength == Strength::Hint && prior.kind == Fitting,
        };
        ((prior.allows)(head.kind) || head.or.is_some_and(prior.allows))
            && !(is_weak && prior.proof == Proof::Good)
    };
    let mut allowed = heads.iter().filter(is_allowed);
    let first = allowed.clone().next()?;
    let favoured = allowed.find(|head| (prior.favours)(head.kind) && head.rivals(first));
    Some(favoured.filter(|_| first.kind != Other).unwrap_or(first))
}

/// A control box, a label or an extinguisher. If a pipe runs to it after all, its name misled.
fn named_otherwise(heads: &[Head], prior: Prior) -> Identity {
    if prior.kind.role() == Role::SafetyDevice || prior.kind == Other {
        return Identity::new(Other, Ground::NamedOtherwise);
    }
    let named = heads.iter().find(|head| head.kind.is_piping() && head.strength == Strength::Firm);
    let classed = Some(prior.kind).filter(|kind| prior.proof == Proof::Good && kind.is_piping());
    let piped = classed.or(named.map(|head| head.kind)).unwrap_or(Unrecognised);
    Identity::new(Equipment, Ground::NamedOtherwise).or_piped(piped)
}

impl<'a> Classifier<'a> {
    pub fn new(model: &'a Model, vocabulary: &'a Vocabulary) -> Self {
        Classifier { model, vocabulary, read: FxHashMap::default() }
    }

    fn heads(&mut self, element: &Element) -> (Arc<[Head]>, bool) {
        if self.read.len() >= REMEMBERED {
            self.read.clear();
        }
        let read = |name: &String| {
            (self.vocabulary.heads(name).into(), self.vocabulary.says(name, Qualifier::Future))
        };
        self.read.entry(full_name(element)).or_insert_with_key(read).clone()
    }

    /// Its box's sides, the shortest first.
    fn size(&self, id: ElementId) -> Option<[f64; 3]> {
        let mut sides = Bounds::of_body(&self.model.body(id))?.size().to_array();
        sides.sort_by(f64::total_cmp);
        Some(sides)
    }

    fn may_be_piping(&self, element: &Element) -> bool {
        !self.vocabulary.says(&full_name(element), Qualifier::NotPiping)
    }

    /// What it is where its name says nothing.
    fn unnamed(&self, id: ElementId, prior: Prior, ground: Ground) -> Identity {
        let element = &self.model.elements[id];
        let identity = Identity::new(prior.kind, ground);
        // In IFC2X3 a segment with no type does not say what it carries.
        let is_bare_segment =
            || element.lineage().next() == Some("IfcFlowSegment") && element.product.is_none();
        match prior.kind {
            Nozzle
                if prior.proof == Proof::CatchAll
                    && self.size(id).is_some_and(|sides| sides[2] > LARGEST_NOZZLE) =>
            {
                Identity::new(Unrecognised, Ground::Size)
            }
            Equipment
                if is_bare_segment()
                    && self.may_be_piping(element)
                    && !self.model.body(id).tubes.is_empty() =>
            {
                Identity::new(Pipe, ground)
            }
            Equipment if class::is_shapeless(element) => identity.or_piped(Unrecognised),
            Equipment | FloorDrain => identity.or_piped(Outlet),
            Other | UnrecognisedDevice if element.is("IfcDistributionControlElement") => {
                identity.or_piped(Unrecognised)
            }
            _ => identity,
        }
    }

    /// A word that means one thing on a pipe and another in a wall.
    fn either(&self, id: ElementId, kinds: [Kind; 2], prior: Prior) -> Identity {
        let [piped, unpiped] = if kinds[0].is_piping() { kinds } else { [kinds[1], kinds[0]] };
        let is_large =
            || self.size(id).map_or(!prior.kind.is_piping(), |sides| sides[1] >= SMALLEST_VENT);
        match [piped, unpiped].map(prior.allows) {
            [true, true] if is_large() => Identity::new(unpiped, Ground::Size).or_piped(piped),
            [true, _] => Identity::new(piped, Ground::Name),
            [false, _] => Identity::new(unpiped, Ground::Name),
        }
    }

    fn named(&self, id: ElementId, head: &Head, heads: &[Head], prior: Prior) -> Identity {
        let doubtful = |kind| match prior.kind.is_piping() {
            true => Identity::new(kind, Ground::Name),
            false => Identity::new(prior.kind, Ground::Class).or_piped(kind),
        };
        match (head.kind, head.strength, head.or) {
            (kind, _, Some(other)) => self.either(id, [kind, other], prior),
            (Other, ..) => named_otherwise(heads, prior),
            (Unrecognised, ..)
                if head.unmodified.is_inline() && head.unmodified != Unrecognised =>
            {
                Identity::new(Unrecognised, Ground::Name)
            }
            (Unrecognised, ..) => doubtful(Unrecognised),
            (Fitting, Strength::Vague, _) if prior.kind != Fitting => doubtful(Unrecognised),
            (AlarmValve, Strength::Vague, _) => Identity::new(Unrecognised, Ground::Name),
            // A short code may be any tag.
            (kind, Strength::Hint, _) if kind.is_inline() || kind.is_fitting() => doubtful(kind),
            // A 柴油泵 pumps diesel, or is driven by it.
            (Equipment, ..) if head.unmodified == Pump => {
                Identity::new(Equipment, Ground::NamedOtherwise).or_piped(Pump)
            }
            (Equipment, ..) if prior.kind.is_piping() => self.unnamed(id, prior, Ground::Class),
            (kind @ (Equipment | Cooler | FloorDrain), ..) => {
                Identity::new(kind, Ground::Name).or_piped(Outlet)
            }
            (kind, ..) if prior.kind.is_piping() && !kind.is_piping() => {
                Identity::new(kind, Ground::Name).or_piped(Unrecognised)
            }
            (kind, ..) => Identity::new(kind, Ground::Name),
        }
    }

    /// What the model alone says, before connections are known.
    pub fn undeclared(&mut self, id: ElementId, given: &Inputs) -> Identity {
        let element = &self.model.elements[id];
        let (mut prior, mut ground) =
            (class::prior(element, || self.may_be_piping(element)), Ground::Class);
        if prior.proof == Proof::Conclusive {
            return self.unnamed(id, prior, ground);
        }
        if prior.proof == Proof::CatchAll
            && let Some(kind) =
                given.text(&inputs::CATEGORY).and_then(|name| self.vocabulary.category(&name))
        {
            (prior, ground) = (class::of_category(kind), Ground::Category);
        }
        let (heads, is_future) = self.heads(element);
        let identity = match choose(&heads, prior) {
            None => self.unnamed(id, prior, ground),
            Some(head) => Identity {
                word: Some(head.word.clone()),
                built_as: head.built_as,
                ..self.named(id, head, &heads, prior)
            },
        };
        match identity.kind.role() {
            Role::SafetyDevice if is_future => Identity::new(UnrecognisedDevice, Ground::Future),
            Role::Valve | Role::Accessory | Role::Vessel if is_future => {
                Identity::new(Unrecognised, Ground::Future)
            }
            _ if is_future && matches!(identity.kind, Nozzle | Vent) => {
                Identity::new(Unrecognised, Ground::Future)
            }
            _ => identity,
        }
    }

    pub fn identify(&mut self, id: ElementId, given: &Inputs) -> Identity {
        let own = self.undeclared(id, given);
        match given.text(&inputs::DECLARED_KIND).and_then(|name| Kind::named(&name)) {
            Some(kind) => {
                Identity { built_as: own.built_as, ..Identity::new(kind, Ground::Declared) }
            }
            None => own,
        }
    }
}
