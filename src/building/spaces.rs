//! Which spaces are rooms, which of several stands for one, and the room that a point is in.

use super::Building;
use super::room::{Extent, Room};
use crate::design::{Inputs, Names, Scope, inputs};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind, Vec3};

/// A room may reach beyond its space, so this many of the nearest spaces are tried, within a distance.
const NEAREST: (usize, f64) = (6, 30.0);
/// Two rooms that overlap by this share of each are one.
const SAME_ROOM: f64 = 0.8;
/// A layer that is lower than this cannot be stood in.
pub const HEADROOM: f64 = 1.8;
/// A ceiling, a raised floor or a partition between two spaces of one zone is no thicker.
pub const PARTING: f64 = 0.35;

impl Building {
    fn has_table(&self, space: ElementId) -> bool {
        let tables = self.design.matching(Scope::Zone, &Names::of(&self.model.elements[space]));
        tables.iter().any(|table| !crate::base::glob::is_pattern(&table.name))
    }

    /// A floor area, a fire compartment or an outdoor space is none. A name is only a hint, which a
    /// table of the design file overrules.
    fn is_room(&self, space: ElementId) -> bool {
        let predefined = self.model.elements[space].predefined.as_deref();
        let is_outdoors = self.inputs[space].flag(&inputs::DECLARED_EXTERNAL) == Some(true);
        let is_hinted = is_outdoors || self.is_named(space, Qualifier::NoRoom);
        !matches!(predefined, Some("GFA" | "EXTERNAL")) && (!is_hinted || self.has_table(space))
    }

    /// The body of a space that is a room, as drawn.
    pub(super) fn space(&self, id: ElementId) -> Option<&Extent> {
        let read = || Extent::of(self.solid(id).filter(|_| self.is_room(id))?);
        self.rooms.get(&id)?.space.get_or_init(read).as_ref()
    }

    /// The body of any space, room or not, whatever stands round it.
    pub fn as_drawn(&self, id: ElementId) -> Option<Room> {
        let body = self.solid(id).filter(|_| self.model.elements[id].has_body)?;
        Some(Room::new(Extent::of(body)?, false))
    }

    /// The room that a space names, or that was found without one.
    pub fn room(&self, id: ElementId) -> Option<&Room> {
        self.rooms.get(&id)?.room.get_or_init(|| self.measure_space(id)).as_ref()
    }

    /// All the spaces that name the same room as this one, with the one that stands for them first.
    fn namesakes(&self, id: ElementId) -> &[ElementId] {
        let (Some(entry), Some(own)) = (self.rooms.get(&id), self.room(id)) else { return &[] };
        entry.namesakes.get_or_init(|| {
            let plan = &own.extent.plan;
            let overlaps =
                |other: &Extent| other.plan.share_in(plan).max(plan.share_in(&other.plan));
            let is_same = |other: &Room| {
                (own.holds(other.middle(), 0.0) || other.holds(own.middle(), 0.0))
                    && plan.share_in(&other.extent.plan).min(other.extent.plan.share_in(plan))
                        > SAME_ROOM
            };
            let mut all = self.index(Kind::Room).within(own.bounds.grown(-0.05));
            all.retain(|&other| {
                other != id
                    && self.space(other).is_some_and(|space| overlaps(space) > 0.5)
                    && self.room(other).is_some_and(is_same)
            });
            all.push(id);
            if all.len() > 1 {
                all.sort_by_cached_key(|&each| {
                    let (size, agrees) = self
                        .room(each)
                        .map_or((0.0, false), |room| (room.extent.volume(), room.agrees()));
                    (
                        -(size * 10.0).round() as i64,
                        !self.has_table(each),
                        self.is_named(each, Qualifier::Void),
                        !agrees,
                        each,
                    )
                });
            }
            all
        })
    }

    /// The space that stands for all those that name the same room.
    pub fn standing_for(&self, space: ElementId) -> ElementId {
        self.namesakes(space).first().copied().unwrap_or(space)
    }

    /// The room that holds a point. Of several, the one that the building bears out best.
    pub fn room_at(&self, point: Vec3) -> Option<ElementId> {
        let holds = |&id: &ElementId| self.room(id).is_some_and(|room| room.holds(point, 0.0));
        let mut holding = self.index(Kind::Room).near(point, 0.0);
        holding.retain(holds);
        if holding.is_empty() {
            let is_near = |&id: &ElementId| {
                self.bounds(id).is_some_and(|own| own.distance(point) < NEAREST.1)
            };
            let nearest = self.index(Kind::Room).nearest(point).take(NEAREST.0);
            holding.extend(nearest.take_while(is_near).filter(holds));
        }
        if holding.len() > 1 {
            holding.sort_by_cached_key(|&id| {
                let rank = |room: &Room| {
                    let size = (room.extent.volume() * 1e3).round() as i64;
                    (!room.walled, !room.agrees(), !self.has_table(id), size, id)
                };
                self.room(id).map(rank)
            });
        }
        holding.first().map(|&id| self.standing_for(id))
    }

    /// What `[zone.…]` tables and their own properties say of the spaces that name a room.
    pub fn room_inputs(&self, room: ElementId) -> Inputs {
        let of = |id: ElementId| {
            let element = &self.model.elements[id];
            let tables = self.design.matching(Scope::Zone, &Names::of(element));
            Inputs::new(Scope::Zone, element.label(), tables, element.properties.clone())
        };
        let mut given = of(room);
        for other in self.namesakes(room).iter().filter(|&&id| id != room).map(|&id| of(id)) {
            given.tables.extend(other.tables);
            given.properties.0.extend(other.properties.0);
        }
        given
    }

    /// Whether one of two rooms lies directly over the other, as a ceiling or floor void does.
    pub fn stacked(&self, a: ElementId, b: ElementId) -> bool {
        let (Some(a), Some(b)) = (self.room(a), self.room(b)) else { return false };
        let (low, high) = if a.floor < b.floor { (a, b) } else { (b, a) };
        let common = low.extent.plan.and(&high.extent.plan);
        let gap = |at| high.extent.span_at(at).0 - low.extent.span_at(at).1;
        common.area() > 0.05 * low.floor_area.min(high.floor_area)
            && (-0.05..=PARTING).contains(&gap(common.middle()))
    }

    /// A ceiling or floor void: so named, too low to stand in, or on a suspended ceiling.
    pub fn is_void(&self, id: ElementId) -> bool {
        let is_on_ceiling = |room: &Room| {
            let mut under = room.extent.floors.iter().filter_map(|floor| floor.element);
            under.any(|element| self.kinds[element] == Kind::Ceiling)
        };
        self.is_named(id, Qualifier::Void)
            || self.room(id).is_some_and(|room| room.clear_height < HEADROOM || is_on_ceiling(room))
    }

    /// The rooms that lie directly over or under one.
    pub fn stacked_with(&self, id: ElementId) -> Vec<ElementId> {
        let Some(room) = self.room(id) else { return Vec::new() };
        let mut near = self.index(Kind::Room).within(room.bounds.grown(PARTING));
        let is_over_or_under = |other: crate::geometry::Bounds| {
            !(room.floor..=room.bounds.max.z).contains(&other.centre().z)
        };
        near.retain(|&other| other != id && self.bounds(other).is_some_and(is_over_or_under));
        near.extend(self.rooms.get(&id).and_then(|entry| entry.layer_of));
        near.retain(|&other| self.stacked(id, other));
        near.iter_mut().for_each(|other| *other = self.standing_for(*other));
        near.sort_unstable();
        near.dedup();
        near
    }

    /// The room that a void with no space of its own is a layer of.
    pub fn layer_of(&self, void: ElementId) -> Option<ElementId> {
        self.rooms.get(&void)?.layer_of
    }
}
