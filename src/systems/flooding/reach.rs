//! How far a flooding nozzle must throw: to the farthest floor that it is the nearest to, round
//! corners if need be.

use crate::base::known::finite;
use crate::facts::Ty::*;
use crate::facts::{DischargeFacts, Subject};
use crate::geometry::{Polygons, floor};
use crate::model::{ElementId, Kind, Vec2};
use crate::network::room_of;
use crate::units::*;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// Spaces that are open to each other may miss each other by this much.
const JOINT: f64 = 0.03;

#[derive(Default)]
pub struct Reach {
    farthest: FxHashMap<ElementId, f64>,
    /// Rooms with some floor that no nozzle can reach.
    pub bare: Vec<ElementId>,
}

/// A nozzle or a cabinet, with its room and its place in plan.
type Outlet = (ElementId, ElementId, Vec2);

impl Reach {
    /// Adds one floor, which may be of several rooms and in several pieces.
    fn add(&mut self, plan: &Polygons, rooms: &[ElementId], outlets: &[Outlet]) {
        let pieces: Vec<Polygons> = plan.pieces().collect();
        let piece_of = |at: Vec2| {
            (0..pieces.len())
                .min_by(|&a, &b| pieces[a].distance(at).total_cmp(&pieces[b].distance(at)))
        };
        for (number, piece) in pieces.iter().enumerate() {
            let own =
                outlets.iter().filter(|at| rooms.contains(&at.1) && piece_of(at.2) == Some(number));
            let (ids, points): (Vec<ElementId>, Vec<Vec2>) = own.map(|at| (at.0, at.2)).unzip();
            if !ids.is_empty() {
                self.farthest.extend(ids.into_iter().zip(floor::farthest(piece, &points)));
            } else if !self.bare.contains(&rooms[0]) {
                self.bare.push(rooms[0]);
            }
        }
    }
}

impl<'a> DischargeFacts<'a> {
    /// Its own, and those of the other systems that flood its zone.
    fn placed_outlets(self) -> Vec<Outlet> {
        let (building, piping, own) = (self.case.building, self.case.piping, self.case.discharge);
        let systems = &self.facts.network.systems;
        let partners = own.partners.iter().map(|&(system, zone)| &systems[system].discharges[zone]);
        let place = |&id: &ElementId| {
            let point = piping.point(id).or_else(|| building.position(id))?;
            Some((id, room_of(building, piping, id)?, point.truncate()))
        };
        partners.chain([own]).flat_map(|discharge| &discharge.outlets).filter_map(place).collect()
    }

    fn measure_reach(self) -> Reach {
        let (building, outlets) = (self.case.building, self.placed_outlets());
        let (mut left, mut reach) = (self.case.discharge.rooms().to_vec(), Reach::default());
        while !left.is_empty() {
            let (mut rooms, mut next) = (vec![left.remove(0)], 0);
            while let Some(&room) = rooms.get(next).filter(|_| !left.is_empty()) {
                let open = building.open_to(room);
                rooms.extend(left.extract_if(.., |other| open.contains(other)));
                next += 1;
            }
            let plans = rooms.iter().filter_map(|&id| Some(&building.room(id)?.extent.plan));
            let mut plan = Polygons::union(plans);
            if rooms.len() > 1 {
                plan = plan.grown(JOINT / 2.0).grown(-JOINT / 2.0);
            }
            reach.add(&plan, &rooms, &outlets);
        }
        reach
    }

    pub fn reach(self) -> &'a Reach {
        self.kept::<OnceCell<Reach>>().get_or_init(|| self.measure_reach())
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => id = item.id;
    "farthest" Number(M),
        "From a nozzle to the farthest floor that it is the nearest to, round corners"
        "喷头至由它负责的最远地面点的水平距离（绕过墙角）"
        => finite(*facts.discharge_of(item)?.reach().farthest.get(&id).ok_or_else(|| Kind::Room.lacking())?)?;
}
