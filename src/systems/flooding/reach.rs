//! How far a flooding nozzle must throw: to the farthest floor that it is the nearest to, round
//! corners if need be.

use crate::facts::Ty::*;
use crate::facts::{DischargeFacts, Subject};
use crate::geometry::{Solid, plane, samples_facing};
use crate::model::{ElementId, Kind, Vec2};
use crate::network::room_of;
use crate::units::*;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// For each of `nozzles`, the distance in plan to the farthest point of the room that it serves.
fn in_room(room: &Solid, floor_area: f64, nozzles: &[Vec2]) -> Vec<f64> {
    let level = room.bounds.min.z + (room.bounds.size().z / 2.0).min(0.3);
    let outline = room.plan();
    let is_convex = plane::signed_area(&outline) <= 1.001 * floor_area;
    let floor = samples_facing(room, (floor_area / 150.0).sqrt(), |normal| normal.z < -0.7)
        .into_iter()
        .map(|patch| patch.point.truncate());
    let mut corners: Vec<Vec2> = room.mesh.points.iter().map(|point| point.truncate()).collect();
    corners.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    corners.dedup();
    let edges = plane::edges(&outline)
        .flat_map(|(a, b)| (1..8).map(move |i| a.lerp(b, f64::from(i) / 8.0)))
        .filter(|_| is_convex);
    let sees = |from: Vec2, to: Vec2| {
        let (along, length) = ((to - from).normalize_or_zero(), from.distance(to));
        // A line that runs along a wall would meet it or not by chance, so it is tried on either
        // side.
        let is_clear = |aside: f64| {
            !room.blocks(
                (from + along * 0.01 + along.perp() * aside).extend(level),
                along.extend(0.0),
                length - 0.02,
            )
        };
        is_convex
            || length < 0.03
            || (is_clear(1e-4) || is_clear(-1e-4))
                && room.distance(from.midpoint(to).extend(level)) < 0.01
    };
    // The shortest way from any nozzle to each corner, by relaxing until nothing changes.
    let mut starts: Vec<(Vec2, f64, usize)> =
        nozzles.iter().enumerate().map(|(number, &at)| (at, 0.0, number)).collect();
    let best = |starts: &[(Vec2, f64, usize)], to: Vec2| {
        let mut ways: Vec<(f64, Vec2, usize)> = starts
            .iter()
            .map(|&(at, behind, nozzle)| (behind + at.distance(to), at, nozzle))
            .collect();
        ways.sort_by(|a, b| a.0.total_cmp(&b.0));
        ways.iter().find(|way| sees(way.1, to)).map(|way| (way.0, way.2))
    };
    for _bend in 0..if is_convex || corners.len() > 400 { 0 } else { 3 } {
        let reached: Vec<_> = corners
            .iter()
            .filter_map(|&corner| {
                best(&starts, corner).map(|(length, nozzle)| (corner, length, nozzle))
            })
            .collect();
        starts.truncate(nozzles.len());
        starts.extend(reached);
    }
    let mut farthest = vec![0.0; nozzles.len()];
    for point in floor.chain(corners.iter().copied()).chain(edges) {
        let straight = || {
            nozzles
                .iter()
                .map(|nozzle| nozzle.distance(point))
                .zip(0..)
                .min_by(|a, b| a.0.total_cmp(&b.0))
        };
        if let Some((length, nozzle)) =
            if is_convex { straight() } else { best(&starts, point).or_else(straight) }
        {
            farthest[nozzle] = f64::max(farthest[nozzle], length);
        }
    }
    farthest
}

/// By nozzle, once worked out.
#[derive(Default)]
struct Farthest(OnceCell<FxHashMap<ElementId, f64>>);

impl DischargeFacts<'_> {
    pub fn farthest(self, nozzle: ElementId) -> Option<f64> {
        let (building, piping, discharge) =
            (self.case.building, self.case.piping, self.case.discharge);
        let work = || {
            let partners = discharge.partners.iter().flat_map(|&(system, zone)| {
                &self.facts.network.systems[system].discharges[zone].nozzles
            });
            let placed: Vec<_> = discharge
                .nozzles
                .iter()
                .chain(partners)
                .filter_map(|&id| Some((id, room_of(building, piping, id)?, piping.point(id)?)))
                .collect();
            let mut found = FxHashMap::default();
            for (room, solid, measures) in discharge
                .rooms()
                .iter()
                .filter_map(|&room| Some((room, building.solid(room)?, building.room(room)?)))
            {
                let (ids, points): (Vec<ElementId>, Vec<Vec2>) = placed
                    .iter()
                    .filter(|at| at.1 == room)
                    .map(|at| (at.0, at.2.truncate()))
                    .unzip();
                found.extend(ids.into_iter().zip(in_room(solid, measures.floor_area, &points)));
            }
            found
        };
        self.kept::<Farthest>().0.get_or_init(work).get(&nozzle).copied()
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) =>
    (building, id) = (facts.building, item.id);
    "farthest" Number(M),
        "From a nozzle to the farthest floor that it is the nearest to, round corners"
        "喷头至由它负责的最远地面点的水平距离（绕过墙角）"
        => facts.discharge_of(item)?.farthest(id).ok_or_else(|| Kind::Room.lacking())?;
}
