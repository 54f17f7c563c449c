//! The model with each element's kind and inputs, and its shapes, read on demand and once.

use super::classify::{Ground, Identity};
use super::neighbours::identify;
use super::qualifier::Qualifiers;
use super::vocabulary::Vocabulary;
use crate::base::limits::MAPPING_DEPTH;
use crate::base::{Known, Unknown};
use crate::design::{Design, Inputs, Names, Scope, inputs};
use crate::geometry::{Bounds, Index, Solid};
use crate::model::{Body, Element, ElementId, Kind, Model, Role, Vec3};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, OnceLock};

/// The elements of one kind.
#[derive(Default)]
struct Shelf {
    elements: Vec<ElementId>,
    /// And whether some of them have no body to index.
    index: OnceLock<(Index, bool)>,
}

pub struct Inventory {
    pub model: Arc<Model>,
    pub design: Arc<Design>,
    pub project: Arc<Inputs>,
    /// By element, as products.
    pub inputs: Vec<Inputs>,
    pub kinds: Vec<Kind>,
    /// What each was first taken for, and why.
    pub identities: Vec<Identity>,
    pub vocabulary: Arc<Vocabulary>,
    pub(super) qualifiers: Vec<OnceLock<Qualifiers>>,
    pub(super) in_pilot_system: FxHashSet<ElementId>,
    /// The elements that each is made of.
    pub parts: FxHashMap<ElementId, Vec<ElementId>>,
    /// The IfcZones that each room is in, as indexes into the model's groups.
    pub ifc_zones: FxHashMap<ElementId, Vec<usize>>,
    solids: Vec<OnceLock<Option<Box<Solid>>>>,
    bounds: Vec<OnceLock<Option<Box<Bounds>>>>,
    shelves: Vec<Shelf>,
    /// For each kind, the kinds that serve as it and that the model has.
    serving: Vec<Vec<Kind>>,
    by_name: OnceLock<FxHashMap<String, Vec<ElementId>>>,
}

impl Inventory {
    pub fn new(model: Arc<Model>, design: Arc<Design>, vocabulary: Arc<Vocabulary>) -> Inventory {
        let tables = design.of(Scope::Project).cloned().collect();
        let project =
            Arc::new(Inputs::new(Scope::Project, "".into(), tables, model.properties.clone()));
        let read = |element: &Element| {
            let name = element.type_name().filter(|name| !name.is_empty()).cloned();
            let tables = design.matching(Scope::Product, &Names::of(element));
            let name = name.unwrap_or_else(|| element.label());
            Inputs::new(Scope::Product, name, tables, element.properties.clone())
        };
        let inputs: Vec<Inputs> = model.elements.par_iter().map(read).collect();
        let identities = identify(&model, &design, &inputs, &vocabulary);
        let kinds = identities.iter().map(|identity| identity.kind).collect();
        let mut inventory = Inventory {
            solids: model.elements.iter().map(|_| OnceLock::new()).collect(),
            bounds: model.elements.iter().map(|_| OnceLock::new()).collect(),
            qualifiers: model.elements.iter().map(|_| OnceLock::new()).collect(),
            in_pilot_system: FxHashSet::default(),
            identities,
            vocabulary,
            parts: FxHashMap::default(),
            ifc_zones: FxHashMap::default(),
            shelves: Vec::new(),
            serving: Vec::new(),
            by_name: OnceLock::new(),
            model,
            design,
            project,
            inputs,
            kinds,
        };
        inventory.relate();
        inventory.weigh_systems();
        inventory.shelve();
        inventory
    }

    fn relate(&mut self) {
        let mut seen: FxHashMap<&str, ElementId> = FxHashMap::default();
        for (id, element) in self.model.elements.iter().enumerate() {
            let parent = element.parent.filter(|_| !element.is("IfcOpeningElement"));
            let wholes = std::iter::successors(parent, |&whole| self.model.elements[whole].parent);
            for whole in wholes.take_while(|&whole| whole != id).take(MAPPING_DEPTH) {
                self.parts.entry(whole).or_default().push(id);
            }
            // Federated files often each carry the same rooms and walls. The first copy stands for
            // all.
            if self.model.files.len() > 1 && !self.kinds[id].is_piping() {
                let first = *seen.entry(&element.guid).or_insert(id);
                let bounds = |id| Bounds::of_body(&self.model.body(id));
                let same =
                    |(a, b): (Bounds, Bounds)| a.min.distance(b.min) + a.max.distance(b.max) < 2e-3;
                if self.model.elements[first].place.file != element.place.file
                    && bounds(first).zip(bounds(id)).is_some_and(same)
                {
                    self.kinds[id] = Kind::Other;
                }
            }
        }
        for (number, zone) in
            self.model.groups.iter().enumerate().filter(|(_, group)| group.is_zone)
        {
            zone.members
                .iter()
                .for_each(|&room| self.ifc_zones.entry(room).or_default().push(number));
        }
    }

    /// Sorts the elements by kind; again, once fittings have been measured.
    pub fn shelve(&mut self) {
        self.shelves = Kind::ALL.iter().map(|_| Shelf::default()).collect();
        self.kinds
            .iter()
            .enumerate()
            .for_each(|(id, kind)| self.shelves[*kind as usize].elements.push(id));
        let present: Vec<Kind> =
            Kind::ALL.iter().copied().filter(|kind| !self.of_kind(*kind).is_empty()).collect();
        self.serving = Kind::ALL
            .iter()
            .map(|&wanted| present.iter().copied().filter(|kind| kind.serves_as(wanted)).collect())
            .collect();
    }

    /// Adds an element that no file has, unless the model is shared with another reading of it.
    pub fn add(&mut self, element: crate::model::Element, kind: Kind) -> Option<ElementId> {
        let id = self.kinds.len();
        let (name, none) = (element.label(), Default::default());
        Arc::get_mut(&mut self.model)?.elements.push(element);
        self.inputs.push(Inputs::new(Scope::Product, name, none, Default::default()));
        self.kinds.push(kind);
        self.identities.push(Identity::new(kind, Ground::Class));
        self.qualifiers.push(OnceLock::new());
        self.solids.push(OnceLock::new());
        self.bounds.push(OnceLock::new());
        self.shelves[kind as usize].elements.push(id);
        if !self.serving[kind as usize].contains(&kind) {
            self.serving[kind as usize].push(kind);
        }
        self.by_name.take();
        Some(id)
    }

    /// Gives a body to an element that has none.
    pub fn embody(&mut self, element: ElementId, solid: Solid) {
        self.bounds[element] = Some(Box::new(solid.bounds)).into();
        self.solids[element] = Some(Box::new(solid)).into();
        self.shelves[self.kinds[element] as usize].index.take();
    }

    pub fn of_kind(&self, kind: Kind) -> &[ElementId] {
        &self.shelves[kind as usize].elements
    }

    /// The elements that a GlobalId, a name or a glob in the design file stands for.
    pub fn named(&self, wanted: &str) -> Vec<ElementId> {
        let elements = self.model.elements.iter().enumerate();
        if crate::base::glob::is_pattern(wanted) {
            return elements
                .filter(|(_, element)| Names::of(element).answer_to(wanted))
                .map(|(id, _)| id)
                .collect();
        }
        let index = self.by_name.get_or_init(|| {
            let mut index: FxHashMap<String, Vec<ElementId>> = FxHashMap::default();
            for (id, element) in elements {
                let names = Names::of(element);
                let keys = names
                    .names
                    .iter()
                    .map(|name| crate::base::text::fold(name))
                    .chain([element.guid.to_string()]);
                keys.for_each(|key| index.entry(key).or_default().push(id));
            }
            index
        });
        let mut found = index
            .get(wanted)
            .or_else(|| index.get(&crate::base::text::fold(wanted)))
            .cloned()
            .unwrap_or_default();
        found.dedup();
        found
    }

    /// Its body, read anew. Its box is kept, so that asking for that does not read it again.
    pub fn body(&self, element: ElementId) -> Body {
        let body = self.model.body(element);
        if let Some(bounds) = Bounds::of_body(&body) {
            self.bounds[element].get_or_init(|| Some(Box::new(bounds)));
        }
        body
    }

    pub fn solid(&self, element: ElementId) -> Option<&Solid> {
        self.solids[element]
            .get_or_init(|| Solid::of(&self.model.body(element)).map(Box::new))
            .as_deref()
    }

    /// Its own body, or else those of its parts, without keeping it.
    pub fn transient_solid(&self, element: ElementId) -> Option<Solid> {
        let own = Solid::of(&self.model.body(element));
        own.or_else(|| {
            Solid::union(self.parts.get(&element)?.iter().filter_map(|&part| self.solid(part)))
        })
    }

    pub fn bounds(&self, element: ElementId) -> Option<Bounds> {
        let of = |element| Bounds::of_body(&self.model.body(element));
        let measure = || {
            of(element).or_else(|| {
                self.parts.get(&element)?.iter().filter_map(|&part| of(part)).reduce(Bounds::join)
            })
        };
        self.bounds[element].get_or_init(|| measure().map(Box::new)).as_deref().copied()
    }

    /// The middle of its body, or failing that its placement.
    pub fn position(&self, element: ElementId) -> Option<Vec3> {
        self.bounds(element)
            .map(Bounds::centre)
            .or_else(|| Some(self.model.elements[element].placement?.translation))
    }

    fn build_index(&self, kind: Kind, bounds: Vec<Option<Bounds>>) -> (Index, bool) {
        let is_device = |id: ElementId| {
            (kind.role() == Role::SafetyDevice || kind == Kind::Support)
                && !self.model.elements[id].has_body
        };
        let mut placed = Vec::with_capacity(bounds.len());
        for (&id, bounds) in self.of_kind(kind).iter().zip(bounds) {
            let point = self.model.elements[id]
                .placement
                .filter(|_| is_device(id))
                .map(|frame| Bounds::at(frame.translation));
            placed.extend(bounds.or(point).map(|bounds| (id, bounds)));
        }
        let incomplete = placed.len() < self.of_kind(kind).len();
        (Index::new(placed), incomplete)
    }

    // Sequential on purpose: rayon work inside a `OnceLock` could steal a task that waits for the
    // same lock.
    fn shelf_index(&self, kind: Kind) -> &(Index, bool) {
        let build = || {
            self.build_index(kind, self.of_kind(kind).iter().map(|&id| self.bounds(id)).collect())
        };
        self.shelves[kind as usize].index.get_or_init(build)
    }

    pub fn index(&self, kind: Kind) -> &Index {
        &self.shelf_index(kind).0
    }

    /// Indexes `kinds` in parallel, ahead of many searches.
    pub fn prepare(&self, kinds: &[Kind]) {
        kinds
            .par_iter()
            .filter(|&&kind| self.shelves[kind as usize].index.get().is_none())
            .for_each(|&kind| {
                let bounds = self.of_kind(kind).par_iter().map(|&id| self.bounds(id)).collect();
                _ = self.shelves[kind as usize].index.set(self.build_index(kind, bounds));
            });
    }

    fn serving(&self, wanted: Kind) -> impl Iterator<Item = Kind> + '_ {
        self.serving[wanted as usize].iter().copied()
    }

    /// Elements that serve as `wanted` and whose boxes meet `bounds`.
    pub fn within(&self, wanted: Kind, bounds: Bounds) -> Vec<ElementId> {
        let each = self.serving(wanted).map(|kind| self.index(kind).within(bounds));
        each.reduce(|some, more| [some, more].concat()).unwrap_or_default()
    }

    /// Whether a search by place can have missed some `wanted`, because one has no body.
    pub fn all_placed(&self, wanted: Kind) -> Known<()> {
        if self.serving(wanted).any(|kind| self.shelf_index(kind).1) {
            Err(Unknown::geometry())
        } else {
            Ok(())
        }
    }

    /// Whether finding no `wanted` somewhere means that there is none. Things such as alarms
    /// are often in another model, so it does not if the project has none at all.
    pub fn models(&self, wanted: Kind, given: &Inputs) -> Known<()> {
        let declared_absent = || {
            given
                .texts(&inputs::ABSENT)
                .iter()
                .filter_map(|name| Kind::named(name))
                .any(|kind| kind.serves_as(wanted))
        };
        match self.serving(wanted).next().is_some() || declared_absent() {
            true => self.all_placed(wanted),
            false => Err(wanted.lacking()),
        }
    }
}
