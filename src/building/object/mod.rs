//! A protected object: the elements of its body, the parts that go with it, and their shapes.

mod anatomy;
mod belt;
mod gather;
mod nature;
mod part;
mod shell;
mod transformer;

pub use anatomy::{Anatomy, Build, Girder, Piece};
pub use gather::Surroundings;
pub use part::Part;
pub use shell::may_be_shell;

use super::Building;
use crate::design::{Inputs, inputs};
use crate::geometry::Solid;
use crate::model::{ElementId, Kind};
use std::sync::OnceLock;

/// No nozzle throws farther than this, so nothing beyond it is taken as its target.
pub const THROW: f64 = 10.0;
const PARTS: [Kind; 9] = [
    Kind::Conservator,
    Kind::Cooler,
    Kind::Pit,
    Kind::Bushing,
    Kind::Turret,
    Kind::Leg,
    Kind::LevelGauge,
    Kind::WindGirder,
    Kind::Valve,
];

pub struct Object {
    pub element: ElementId,
    /// The elements that its body is made of, itself first.
    pub members: Vec<ElementId>,
    /// Its conservator, coolers, legs and the like; and of a room, the plant in it.
    pub parts: Vec<ElementId>,
    /// Its members together.
    pub solid: Option<Solid>,
    /// It is a room that stands for its own floor, and not for the cables or plant in it.
    pub is_room: bool,
    /// It is a room that stands for what is in it, and the model has nothing of the kind there.
    pub is_empty: bool,
    /// A body among its system's objects and their parts cannot be read, so what each nozzle serves
    /// is not known.
    pub in_doubt: bool,
    brim: OnceLock<Option<f64>>,
    anatomy: [OnceLock<Option<Anatomy>>; 5],
}

/// Some elements, and all that they are made of.
fn with_their_parts(building: &Building, mut elements: Vec<ElementId>) -> Vec<ElementId> {
    let mut seen: rustc_hash::FxHashSet<ElementId> = Default::default();
    elements.retain(|&id| seen.insert(id));
    let mut next = 0;
    while let Some(whole) = elements.get(next) {
        let within = building.parts.get(whole).into_iter().flatten().copied();
        elements.extend(within.filter(|&id| seen.insert(id)));
        next += 1;
    }
    elements
}

impl Object {
    pub fn new(building: &Building, element: ElementId, given: &Inputs) -> Object {
        let mut object = Object {
            element,
            members: vec![element],
            parts: Vec::new(),
            solid: None,
            is_room: building.kinds[element] == Kind::Room,
            is_empty: false,
            in_doubt: false,
            brim: OnceLock::new(),
            anatomy: Default::default(),
        };
        let mut named = vec![element];
        named.extend(given.texts(&inputs::INCLUDES).iter().flat_map(|name| building.named(name)));
        for id in with_their_parts(building, named).into_iter().skip(1) {
            if PARTS.iter().any(|kind| building.kinds[id].serves_as(*kind)) {
                object.parts.push(id);
            } else if building.is_physical(id) || object.is_room && building.kinds[id] == Kind::Room
            {
                object.members.push(id);
            }
        }
        object.unite(building);
        object
    }

    /// Makes one solid of its members.
    fn unite(&mut self, building: &Building) {
        let is_body = |id: &&ElementId| (building.kinds[**id] == Kind::Room) == self.is_room;
        let bodies = self.members.iter().filter(is_body).filter_map(|&id| building.solid(id));
        self.solid = Solid::union(bodies);
    }

    pub fn has(&self, element: ElementId) -> bool {
        self.members.contains(&element) || self.parts.contains(&element)
    }

    /// Takes in other objects, which are only further elements of the same thing.
    pub fn absorb(&mut self, building: &Building, others: Vec<Object>) {
        for other in others {
            let [members, parts] = [other.members, other.parts]
                .map(|ids| ids.into_iter().filter(|&id| !self.has(id)).collect::<Vec<_>>());
            self.members.extend(members);
            self.parts.extend(parts);
        }
        self.unite(building);
    }

    /// Those of its members and parts whose bodies cannot be read, and any such thing nearby that
    /// may be a part.
    pub fn damaged(&self, building: &Building) -> Vec<ElementId> {
        let is_near = |id: &&ElementId| {
            let (own, solid) = (&building.model.elements[**id], self.solid.as_ref());
            own.parent.is_none()
                && own
                    .placement
                    .zip(solid)
                    .is_none_or(|(frame, solid)| solid.bounds.distance(frame.translation) <= THROW)
        };
        let kinds = [Kind::Conservator, Kind::Cooler, Kind::Pit]
            .into_iter()
            .filter(|&kind| building.all_placed(kind).is_err());
        let all = self
            .members
            .iter()
            .chain(&self.parts)
            .chain(kinds.flat_map(|kind| building.of_kind(kind)).filter(is_near));
        all.copied()
            .filter(|&id| building.model.elements[id].has_body && building.solid(id).is_none())
            .collect()
    }

    /// Its body and those of its parts.
    pub fn solids<'a>(&'a self, building: &'a Building) -> impl Iterator<Item = &'a Solid> {
        self.solid.iter().chain(self.parts.iter().filter_map(|&part| building.solid(part)))
    }

    /// The level of its liquid, if it is drawn hollow and open to the top.
    pub fn brim(&self) -> Option<f64> {
        *self.brim.get_or_init(|| anatomy::brim(self.solid.as_ref()?))
    }

    pub fn anatomy(&self, building: &Building, build: Build) -> Option<&Anatomy> {
        self.anatomy[build as usize].get_or_init(|| Anatomy::of(building, self, build)).as_ref()
    }
}
