//! The elements that belong to an object without the model or the design saying so.

use super::{Object, PARTS};
use crate::building::Building;
use crate::geometry::{Bounds, Solid};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind, Role};
use rustc_hash::FxHashSet;

/// A part belongs to the object that it is this near.
const PART_GAP: f64 = 1.5;
/// A transformer's coolers and conservator may stand apart on their own pipes, even in another
/// room. Nothing is piped farther than this.
const REMOTE_PART: f64 = 50.0;
/// Plant that is smaller than this every way is a fitting, and no fire load of its own.
const SMALL_PLANT: f64 = 0.8;

/// What else the project protects, and what protects it.
pub struct Surroundings<'a> {
    pub building: &'a Building,
    pub piping_of_systems: &'a FxHashSet<ElementId>,
    pub objects: &'a [(ElementId, Bounds)],
}

fn is_plant(kind: Kind) -> bool {
    // Plant that process pipes are joined to may be taken for an unrecognised part of them.
    matches!(
        kind,
        Kind::Equipment
            | Kind::Other
            | Kind::Container
            | Kind::Pump
            | Kind::Liquid
            | Kind::Unrecognised
    )
}

impl Object {
    pub(super) fn is_free(&self, around: &Surroundings, id: ElementId) -> bool {
        let is_object = |id: ElementId| around.objects.iter().any(|(other, _)| *other == id);
        let building = around.building;
        // An assembly with no body of its own may be just a group of things.
        let has_owner = building.model.elements[id].parent.is_some_and(|whole| {
            is_object(whole)
                || building.model.elements[whole].has_body
                || building.is_transformer(whole)
        });
        !has_owner
            && !self.has(id)
            && !around.piping_of_systems.contains(&id)
            && building.is_physical(id)
    }

    /// A room that is named for cables, a belt or a transformer stands for those in it. One that is
    /// named for a burning liquid is protected with the plant that holds it.
    pub fn gather_contents(&mut self, around: &Surroundings, hazard: &str) {
        let (building, Some(room)) =
            (around.building, self.solid.as_ref().filter(|_| self.is_room))
        else {
            return;
        };
        let holds_liquid = |building: &Building, id: ElementId| {
            let is_large =
                building.bounds(id).is_some_and(|bounds| bounds.size().max_element() > SMALL_PLANT);
            is_large
                && !building.is_named(id, Qualifier::Foundation)
                && building.is_closed_plant(id)
        };
        let is_hazard: fn(&Building, ElementId) -> bool = match hazard {
            "cable" => Building::is_cable,
            "conveyor" => Building::is_belt,
            "transformer" => Building::is_transformer,
            "liquid-flash-60-120" | "liquid-flash-above-120" | "oil-switch" => holds_liquid,
            _ => return,
        };
        let is_inside = |id: ElementId| {
            let corners = [room.bounds.min, room.bounds.max];
            let middle = |own: Bounds| corners.map(|corner| corner.clamp(own.min, own.max));
            building.bounds(id).map(middle).is_some_and(|[a, b]| room.contains((a + b) / 2.0))
        };
        let mut found = building.any_within(is_plant, room.bounds.grown(-0.01));
        found.retain(|&id| {
            is_hazard(building, id)
                && is_inside(id)
                && building.is_physical(id)
                && !self.has(id)
                && !around.piping_of_systems.contains(&id)
                && around.objects.iter().all(|(other, _)| *other != id)
        });
        if matches!(hazard, "cable" | "conveyor" | "transformer") {
            self.members.extend(found);
            self.is_room = false;
            self.unite(building);
            if self.solid.is_none() {
                (self.is_room, self.is_empty) = (true, true);
                self.unite(building);
            }
        } else {
            self.parts.extend(found);
        }
    }

    /// Whether something else has a better claim to a part that stands `gap` from this object.
    fn has_rival(&self, around: &Surroundings, part: &Solid, gap: f64) -> bool {
        let (building, centre) = (around.building, part.bounds.centre());
        let own = self.solid.as_ref().map_or(0.0, |solid| solid.bounds.distance(centre));
        let is_nearer =
            |id: ElementId, bounds: Bounds| !self.has(id) && bounds.distance(centre) < own;
        let is_rival = |id: ElementId| {
            let Some(bounds) = building.bounds(id).filter(|bounds| is_nearer(id, *bounds)) else {
                return false;
            };
            building.is_transformer(id) && bounds.size().min_element() > SMALL_PLANT
                || building.is_closed_plant(id) && bounds.grown(PART_GAP).meets(part.bounds)
        };
        let object_is_rival = |&(id, bounds): &(ElementId, Bounds)| {
            is_nearer(id, bounds)
                && (bounds.grown(PART_GAP).meets(part.bounds)
                    || building.kinds[id] == Kind::Equipment && building.is_transformer(id)
                    || building.inputs[id].name == building.inputs[self.element].name)
        };
        around.objects.iter().any(object_is_rival)
            || gap > PART_GAP
                && building
                    .within(Kind::Equipment, part.bounds.grown(own))
                    .into_iter()
                    .any(is_rival)
    }

    /// Adds the parts that merely stand beside it, and a transformer's however far off they stand,
    /// unless a neighbour is nearer.
    pub fn gather_parts(&mut self, around: &Surroundings, is_transformer: bool) {
        let (building, Some(solid)) = (around.building, &self.solid) else { return };
        let mut found: Vec<ElementId> = Vec::new();
        for kind in
            PARTS.into_iter().filter(|kind| !self.is_room || kind.role() == Role::TransformerPart)
        {
            let may_be_remote = is_transformer && matches!(kind, Kind::Cooler | Kind::Conservator);
            let reach = if may_be_remote { REMOTE_PART } else { PART_GAP };
            // A pit may lie well below, and a remote cooler has one of its own.
            let holders: Vec<Bounds> =
                found.iter().filter_map(|&id| building.bounds(id)).chain([solid.bounds]).collect();
            let area = holders.iter().copied().reduce(Bounds::join).filter(|_| kind == Kind::Pit);
            let search = area.map_or(solid.bounds.grown(reach), |area| area.grown(2.0 * PART_GAP));
            for part in building.within(kind, search) {
                let Some(body) = building.solid(part).filter(|_| self.is_free(around, part)) else {
                    continue;
                };
                let is_over = |holder: &Bounds| {
                    body.bounds.distance(holder.centre().with_z(body.bounds.centre().z)) == 0.0
                };
                let gap =
                    solid.gap(body).min(body.distance(solid.nearest(body.bounds.centre()).point));
                let belongs = kind == Kind::Pit && holders.iter().any(is_over)
                    || gap <= reach && !self.has_rival(around, body, gap);
                // A transformer's radiator may be exported as a room's.
                let heats_a_room = building.model.elements[part].is("IfcSpaceHeater")
                    && !building.is_named(part, Qualifier::Transformer)
                    && (!is_transformer
                        || body.bounds.size().z < SMALL_PLANT
                        || gap > PART_GAP && building.room_at(body.bounds.centre()).is_some());
                if belongs && !heats_a_room && !found.contains(&part) {
                    found.push(part);
                }
            }
        }
        self.parts.extend(found);
    }
}
