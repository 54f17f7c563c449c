//! A protected object: its body, and the parts that go with it.

use super::Building;
use crate::design::{Inputs, inputs};
use crate::geometry::{Bounds, Solid};
use crate::model::{ElementId, Kind};
use rustc_hash::FxHashSet;

/// No nozzle throws farther than this, so nothing beyond it is taken as its target.
pub const THROW: f64 = 10.0;
/// A part belongs to the object that it is this near.
const PART_GAP: f64 = 1.5;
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
    /// The elements that its body is made of.
    pub members: Vec<ElementId>,
    /// Its conservator, coolers, legs and the like.
    pub parts: Vec<ElementId>,
    pub solid: Option<Solid>,
    /// A body among its system's objects and their parts cannot be read, so what each nozzle serves
    /// is not known.
    pub in_doubt: bool,
}

impl Object {
    pub fn new(building: &Building, element: ElementId, given: &Inputs) -> Object {
        let is_part =
            |id: &ElementId| PARTS.iter().any(|kind| building.kinds[*id].serves_as(*kind));
        let within = building.parts.get(&element).into_iter().flatten().copied();
        let (parts, mut members): (Vec<ElementId>, Vec<ElementId>) = within
            .chain(given.texts(&inputs::INCLUDES).iter().flat_map(|name| building.named(name)))
            .filter(|&id| id != element)
            .partition(is_part);
        members.insert(0, element);
        let solid = Solid::union(members.iter().filter_map(|&member| building.solid(member)));
        Object { element, members, parts, solid, in_doubt: false }
    }

    /// Adds the parts that merely stand beside it, unless a neighbour is nearer.
    pub fn gather_parts(
        &mut self,
        building: &Building,
        piping_of_systems: &FxHashSet<ElementId>,
        others: &[(ElementId, Bounds)],
    ) {
        let Some(solid) = &self.solid else { return };
        for part in
            PARTS.into_iter().flat_map(|kind| building.within(kind, solid.bounds.grown(PART_GAP)))
        {
            let Some(body) = building.solid(part) else { continue };
            let (centre, unclaimed) = (
                body.bounds.centre(),
                building.model.elements[part].parent.is_none()
                    && !piping_of_systems.contains(&part),
            );
            let nearer = others.iter().any(|(other, bounds)| {
                *other != self.element && bounds.distance(centre) < solid.bounds.distance(centre)
            });
            let beneath = building.kinds[part] == Kind::Pit
                && body.bounds.distance(solid.bounds.centre().with_z(centre.z)) == 0.0;
            if unclaimed
                && part != self.element
                && !self.parts.contains(&part)
                && (beneath || !nearer && solid.gap(body) <= PART_GAP)
            {
                self.parts.push(part);
            }
        }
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
}
