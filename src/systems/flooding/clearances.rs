//! The clear space round containers and cabinets.

use crate::base::{Known, Unknown};
use crate::building::THROW;
use crate::facts::Ty::*;
use crate::facts::{Facts, Item, Subject};
use crate::geometry::{Form, Solid, plane};
use crate::model::{Kind, Vec2, Vec3};
use crate::units::*;

/// Containers with no more than this between them stand in one bank, with no aisle.
const BANK_GAP: f64 = 0.5;

/// One element that is this many times as long as it is deep is a row of containers.
const ROW: f64 = 1.8;

impl<'a> Facts<'a> {
    /// The clear distance from a solid's side to a wall or its room's boundary.
    pub fn clearance(&self, solid: &Solid, direction: Vec2) -> f64 {
        let (centre, direction) = (solid.bounds.centre(), direction.extend(0.0));
        let room = self.building.room_at(centre).and_then(|room| self.building.solid(room));
        let walls = self
            .building
            .within(Kind::Wall, solid.bounds.grown(THROW))
            .into_iter()
            .filter_map(|wall| self.building.solid(wall));
        let hits =
            room.into_iter().chain(walls).filter_map(|other| other.aim(centre, direction, THROW));
        (hits.map(|hit| hit.distance).fold(THROW, f64::min) - solid.extent(centre, direction).1)
            .max(0.0)
    }

    /// The direction away from the nearest wall.
    pub fn front(&self, solid: &Solid) -> Vec2 {
        let turn = |step: i32| Vec2::from_angle(f64::from(step) * std::f64::consts::TAU / 8.0);
        let centre = solid.bounds.centre();
        let room = self.building.room_at(centre).and_then(|room| self.building.solid(room));
        let hits = (0..8).filter_map(|step| room?.aim(centre, turn(step).extend(0.0), THROW));
        let square_on = |hit: &crate::geometry::Hit| (hit.point - centre).dot(hit.normal).abs();
        let nearest = hits.min_by(|a, b| square_on(a).total_cmp(&square_on(b)));
        nearest
            .and_then(|hit| {
                (hit.normal * (centre - hit.point).dot(hit.normal).signum())
                    .truncate()
                    .try_normalize()
            })
            .unwrap_or(Vec2::X)
    }

    /// The clear space on a container's freest working side. A row is worked from its long sides,
    /// and a container in a back row from beyond the one in front of it.
    fn working_space(&self, item: &Item) -> Known<f64> {
        let own = self.solid(item)?;
        let centre = own.bounds.centre();
        if self.building.of_kind(Kind::Room).is_empty()
            && self.building.of_kind(Kind::Wall).is_empty()
        {
            return Err(Kind::Room.lacking());
        }
        let near = [Kind::Container, Kind::Cylinder]
            .into_iter()
            .flat_map(|kind| self.building.within(kind, own.bounds.grown(THROW)));
        let room = self.building.room_at(centre);
        let others: Vec<&Solid> = near
            .filter(|&id| id != item.id)
            .filter_map(|id| self.building.solid(id))
            .filter(|other| {
                other.bounds.min.z < own.bounds.max.z && other.bounds.max.z > own.bounds.min.z
            })
            .filter(|other| self.building.room_at(other.bounds.centre()) == room)
            .collect();
        let towards =
            |other: &Solid| (other.bounds.centre() - centre).with_z(0.0).normalize_or(Vec3::X);
        let gap = |other: &Solid| {
            other.extent(centre, towards(other)).0 - own.extent(centre, towards(other)).1
        };
        let beside = others
            .iter()
            .filter(|other| gap(other) <= BANK_GAP)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let axis = beside
            .filter(|_| room.is_none())
            .map_or_else(|| self.front(own), |next| towards(next).truncate());
        let row =
            plane::rectangle_around(&own.plan()).filter(|plan| plan.size.x > ROW * plan.size.y);
        // In one direction: the containers of its bank that stand in line, and the space beyond the
        // last.
        let side = |direction: Vec2| {
            let (along, across) = (direction.extend(0.0), direction.perp().extend(0.0));
            let ((left, right), edge) = (own.extent(centre, across), own.extent(centre, along).1);
            let in_line = |other: &&&Solid| {
                let (from, to) = other.extent(centre, across);
                from < right && to > left && (other.bounds.centre() - centre).dot(along) > edge
            };
            let mut ahead: Vec<(f64, f64)> =
                others.iter().filter(in_line).map(|other| other.extent(centre, along)).collect();
            ahead.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut face, mut depth) = (edge, 0);
            while let Some(next) = ahead.get(depth).filter(|next| next.0 - face <= BANK_GAP) {
                (face, depth) = (face.max(next.1), depth + 1);
            }
            let wall = edge + self.clearance(own, direction);
            (depth, (ahead.get(depth).map_or(wall, |next| next.0.min(wall)) - face).max(0.0))
        };
        let ways = row.map_or([axis, axis.perp()], |row| [row.axis.perp(); 2]);
        let [one, other] = ways.map(|axis| {
            let (forth, back) = (side(axis), side(-axis));
            (forth.0 + back.0, forth.1.max(back.1))
        });
        Ok([one, other]
            .into_iter()
            .filter(|way| way.0 == one.0.min(other.0))
            .map(|way| way.1)
            .fold(0.0, f64::max))
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) =>
    (building, id) = (facts.building, item.id);
    "front_clearance" Number(M), "From it to the wall that it faces" "正面至墙的净距"
        => {
            let solid = facts.room_id(item).and(facts.solid(item))?;
            facts.clearance(solid, facts.front(solid))
        };
    "side_clearance" Number(M), "From it to the nearer wall at its sides" "两侧至墙净距的较小值"
        => {
            let solid = facts.room_id(item).and(facts.solid(item))?;
            let side: Vec2 = facts.front(solid).perp();
            facts.clearance(solid, side).min(facts.clearance(solid, -side))
        };
    "neighbour_gap" Number(M),
        "From it to the nearest other of its kind, up to 10 m"
        "至最近同类构件的净距（最大计至 10 m）"
        => {
            let own = facts.solid(item)?;
            let others = building
                .within(building.kinds[id], own.bounds.grown(THROW))
                .into_iter()
                .filter(|&other| other != id);
            others.filter_map(|other| Some(building.solid(other)?.gap(own))).fold(THROW, f64::min)
        };
    "diameter" Number(M), "A container's outer diameter" "容器外径"
        => match Form::of(facts.solid(item)?).ok_or_else(Unknown::geometry)? {
            // A row of cylinders drawn as one element is one cylinder deep.
            Form::Block(block) => block.size.y,
            round => round.diameter(),
        };
    "outlet_height" Number(M),
        "Above its room's floor: a nozzle's centre, or the top of a unit whose nozzle is not drawn"
        "喷口距所在空间底面的高度：喷头取中心，未画出喷嘴的预制装置取其顶部"
        => {
            let level = match building.kinds[id] {
                Kind::Container => facts.solid(item)?.bounds.max.z,
                _ => facts.position(item)?.z,
            };
            level - facts.measures(facts.room_id(item)?)?.floor
        };
    "working_space" %kept Number(M),
        "The clear space at a container's working face" "容器操作面前的净距"
        => facts.working_space(item)?;
}
