//! The vents that relieve a zone, and the area that they give.

use super::inputs;
use crate::base::Known;
use crate::base::known::sum;
use crate::building::Seat;
use crate::design::Names;
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Facts, Item, List, Subject, Value};
use crate::geometry::{Solid, plane};
use crate::model::{ElementId, Kind, Vec2, Vec3};
use crate::units::*;

/// The centre of what is set into a wall lies within this of the room.
const IN_WALL: f64 = 0.25;

fn items(list: &List) -> impl Iterator<Item = Item> + '_ {
    list.items.iter().filter_map(|value| match value {
        Value::Subject(Subject::Element(item)) => Some(*item),
        _ => None,
    })
}

/// The area within a solid's outline where a plane cuts it, if it does.
fn section(solid: &Solid, origin: Vec3, normal: Vec3) -> Option<f64> {
    let (across, up) = normal.any_orthonormal_pair();
    let mut cut = Vec::new();
    for triangle in &solid.mesh.triangles {
        let [a, b, c] = triangle.map(|corner| solid.mesh.points[corner as usize] - origin);
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let (before, after) = (from.dot(normal), to.dot(normal));
            if (before < 0.0) != (after < 0.0) {
                let point = from.lerp(to, before / (before - after));
                cut.push(Vec2::new(point.dot(across), point.dot(up)));
            }
        }
    }
    Some(plane::signed_area(&plane::hull(cut))).filter(|area| *area > 0.0)
}

impl Facts<'_> {
    /// A vent's section in the middle of its wall, or with no wall, of its own depth. Its flange
    /// and its hood lie outside that.
    pub(super) fn throat(&self, vent: ElementId, seat: &Seat) -> Option<f64> {
        let body = self.building.transient_solid(vent)?;
        let wall = self.building.hosts(seat).first().and_then(|&wall| self.building.solid(wall));
        let (near, far) = wall.unwrap_or(&body).extent(seat.point, seat.outward);
        section(&body, seat.point + seat.outward * near.midpoint(far), seat.outward)
    }

    /// The other flooding zone that a vent gives onto.
    fn zone_beyond(&self, vent: &Item) -> Option<ElementId> {
        self.building.beyond(&self.seat(vent).ok()?).filter(|&room| self.is_protected(room))
    }

    /// Whether the design says that a vent relieves one of some rooms, if it says which.
    fn is_declared_for(&self, vent: &Item, rooms: &[ElementId], zone: &str) -> Option<bool> {
        let named = self.building.inputs[vent.id].text(&inputs::RELIEVES)?;
        let answers = |&room: &ElementId| {
            self.building
                .model
                .elements
                .get(room)
                .is_some_and(|room| Names::of(room).answer_to(&named))
        };
        Some(*named == *zone || rooms.iter().any(answers))
    }
}

impl DischargeFacts<'_> {
    /// A vent opens one way, so one between two zones relieves only one of them: the one that the
    /// design names, or else the one that has no other vent.
    fn vents(self) -> Known<List> {
        let (facts, rooms) = (self.facts, self.case.discharge.rooms());
        let all = self.seated(Kind::Vent)?;
        let has_own = |vents: &List| items(vents).any(|vent| facts.zone_beyond(&vent).is_none());
        let mut own = List { items: Vec::new(), rest: all.rest.clone() };
        if all.items.is_empty() {
            own = own.complete_if(self.nothing_might_vent());
        }
        for vent in items(&all) {
            let relieves =
                match (facts.zone_beyond(&vent), facts.is_declared_for(&vent, rooms, &self.name)) {
                    (None, _) => Some(true),
                    (_, Some(declared)) => Some(declared),
                    (Some(_), None) if has_own(&all) => Some(false),
                    (Some(other), None) => {
                        let theirs = facts.seated(&[other], Kind::Vent, None);
                        // One vent for two zones leaves one of them without, whichever way it opens.
                        let is_short = theirs.items.len() == 1 && all.items.len() == 1;
                        (has_own(&theirs) || is_short).then_some(has_own(&theirs))
                    }
                };
            match relieves {
                Some(true) => own.items.push(vent.into()),
                Some(false) => {}
                None => {
                    own = own.complete_if(Err(
                        facts.building.inputs[vent.id].need(&inputs::RELIEVES, None)
                    ))
                }
            }
        }
        Ok(own)
    }

    /// Known if nothing that is set into its boundary is both nameless and of a class that vents are.
    fn nothing_might_vent(self) -> Known<()> {
        let building = self.case.building;
        for &room in self.case.discharge.rooms() {
            let (Some(bounds), Some(room)) = (building.bounds(room), building.room(room)) else {
                continue;
            };
            let is_in_wall = |at: Vec3| room.holds(at, IN_WALL) && building.room_at(at).is_none();
            for kind in [Kind::Damper, Kind::Equipment, Kind::Unrecognised] {
                for thing in building.within(kind, bounds.grown(IN_WALL)) {
                    if building.is_nameless(thing)
                        && building.position(thing).is_some_and(is_in_wall)
                    {
                        return Err(building.ask_kind(thing));
                    }
                }
            }
        }
        Ok(())
    }

    fn vent_area(self) -> Known<f64> {
        let vents = self.vents()?;
        let area = |vent: Item| {
            let throat =
                self.facts.seat(&vent).ok().and_then(|seat| self.facts.throat(vent.id, &seat));
            let is_stated =
                self.case.building.inputs[vent.id].stated(&inputs::RELIEF_AREA).is_some();
            let area = self.facts.relief_area(&vent)?;
            Ok(throat.filter(|_| !is_stated).map_or(area, |throat| area.min(throat)))
        };
        vents.rest.clone().map_or_else(|| sum(items(&vents).map(area)), Err)
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "vents" Many(Class::Element), "The vents that relieve it" "为其泄压的泄压口"
        => discharge.vents()?;
    "vent_area" %kept Number(M2), "Their area together" "泄压口总面积"
        => discharge.vent_area()?;
}
