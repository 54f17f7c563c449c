//! Chooses what the 3D view shows, and gathers its data. `viewer/scene.js` reads it.

use super::elements::{Elements, Strings};
use super::shapes::{Shapes, whole};
use super::spray::Spray;
use super::{elements, spray};
use crate::base::Lang;
use crate::base::text::printable;
use crate::building::Seat;
use crate::geometry::Bounds;
use crate::judge::{Project, Report};
use crate::model::{Body, ElementId, Frame, Kind, Vec3};
use crate::network::Network;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;

/// Of elements that are only the surroundings of what was checked.
const MOST_SURROUNDINGS: usize = 30_000;
/// Half the side of the cube that stands for an element with no body.
const TOKEN: f64 = 0.04;

#[derive(Serialize)]
pub struct Scene {
    origin: [f64; 3],
    strings: Strings,
    elements: Elements,
    /// The id of each element that is made of others, then theirs.
    wholes: Vec<Vec<ElementId>>,
    /// From the lowest up.
    storeys: Vec<String>,
    shapes: Shapes,
    spray: Spray,
    holes: Vec<Hole>,
    /// What is not drawn as it is modelled.
    remark: String,
}

/// A place in a zone's boundary that stands open.
#[derive(Serialize)]
struct Hole {
    room: ElementId,
    /// The corners of its triangles, in turn.
    corners: Vec<i64>,
}

fn holes(network: &Network, origin: Vec3) -> Vec<Hole> {
    let discharges = network.systems.iter().flat_map(|system| &system.discharges);
    let mut zones: Vec<&[ElementId]> = discharges.map(|discharge| discharge.rooms()).collect();
    zones.sort_unstable();
    zones.dedup();
    let of_zone = |rooms: &&[ElementId]| {
        let Ok(enclosure) = network.building.enclosure(rooms) else { return Vec::new() };
        let open = network.building.openings(rooms, &enclosure).known;
        let hole = |seat: &Seat| Hole {
            room: seat.room,
            corners: seat.mesh().corners().flatten().flat_map(|at| whole(at - origin)).collect(),
        };
        open.iter().filter_map(|opening| Some(hole(&enclosure.seats[opening.seat?]))).collect()
    };
    zones.par_iter().flat_map_iter(of_zone).collect()
}

/// A pipe as it is traced, a zone's room as it is measured, and anything else as it is drawn.
fn body(network: &Network, id: ElementId, role: &str) -> Body {
    let building = &network.building;
    if let Some(tube) = network.piping.pipes[id].as_ref().and_then(|pipe| pipe.tube.clone()) {
        return Body { tubes: vec![tube], meshes: Vec::new() };
    }
    match (role == "zone" || building.is_unspaced(id)).then(|| building.room(id)).flatten() {
        Some(room) => {
            Body { tubes: Vec::new(), meshes: vec![(room.mesh().into(), Frame::IDENTITY)] }
        }
        None => building.model.body(id),
    }
}

/// What decides an element's colour and layer.
fn role(kind: Kind, in_system: bool, is_protected: bool) -> &'static str {
    match kind {
        Kind::Room if is_protected => "zone",
        Kind::Room => "room",
        _ if is_protected => "object",
        Kind::Cylinder | Kind::PilotCylinder => "vessel",
        _ if kind.is_piping() && !in_system => "unchecked",
        Kind::Nozzle | Kind::PilotHead => "nozzle",
        _ if kind.is_pipework() => "pipe",
        _ if kind.is_vessel() => "vessel",
        _ if kind.is_piping() => "valve",
        Kind::Slab | Kind::Ceiling => "slab",
        Kind::Wall | Kind::Structure | Kind::Duct | Kind::Opening => "fabric",
        Kind::Door | Kind::Window => "door",
        Kind::Equipment | Kind::Other | Kind::Support => "equipment",
        _ => "device",
    }
}

/// The elements to show, those that matter most first, and the number left out.
fn choose(network: &Network, report: &Report) -> (Vec<(ElementId, &'static str)>, usize) {
    let building = &network.building;
    let in_system: FxHashSet<ElementId> =
        network.systems.iter().flat_map(|system| system.elements.iter().copied()).collect();
    let mut protected = FxHashSet::<ElementId>::default();
    for discharge in network.systems.iter().flat_map(|system| &system.discharges) {
        protected.extend(discharge.rooms());
        protected.extend(discharge.object().into_iter().flat_map(|object| {
            object.members.iter().chain(&object.parts).chain([&object.element])
        }));
    }
    let named = super::document::listed(report)
        .flat_map(|(finding, _)| &finding.elements)
        .filter_map(|element| element.id);
    let named: FxHashSet<ElementId> = named
        .flat_map(|id| building.parts.get(&id).into_iter().flatten().copied().chain([id]))
        .collect();
    let rank = |id: ElementId| match building.kinds[id] {
        _ if named.contains(&id) || protected.contains(&id) => Some(0),
        _ if in_system.contains(&id) => Some(1),
        Kind::Other | Kind::Opening => None,
        kind if kind.is_piping() => Some(3),
        _ if !building.model.elements[id].has_body && !building.is_unspaced(id) => None,
        Kind::Room => Some(2),
        Kind::Equipment | Kind::Structure | Kind::Duct | Kind::Support => Some(5),
        _ => Some(4),
    };
    let mut ranked: Vec<(u8, ElementId)> =
        (0..building.kinds.len()).filter_map(|id| Some((rank(id)?, id))).collect();
    ranked.sort_unstable();
    let kept = ranked.len().min(ranked.partition_point(|(rank, _)| *rank < 2) + MOST_SURROUNDINGS);
    let cast = |&(_, id): &(u8, ElementId)| {
        (id, role(building.kinds[id], in_system.contains(&id), protected.contains(&id)))
    };
    (ranked[..kept].iter().map(cast).collect(), ranked.len() - kept)
}

/// The median of a spread of the elements, which a stray one cannot drag away.
fn origin(network: &Network, shown: &[(ElementId, &str)]) -> Vec3 {
    let some = shown
        .iter()
        .step_by(shown.len() / 50 + 1)
        .filter_map(|&(id, _)| network.building.position(id));
    let mut points: Vec<Vec3> = some.filter(|point| point.is_finite()).collect();
    Vec3::from_array([0, 1, 2].map(|axis| {
        points.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
        points.get(points.len() / 2).map_or(0.0, |point| point[axis].round())
    }))
}

fn storeys(network: &Network, shown: &[(ElementId, &str)]) -> Vec<String> {
    let mut seen = FxHashSet::default();
    let all =
        shown.iter().filter_map(|&(id, _)| network.building.model.elements[id].storey.as_ref());
    let mut storeys: Vec<_> =
        all.filter(|storey| !storey.name.is_empty() && seen.insert(&storey.name)).collect();
    storeys.sort_by(|a, b| a.elevation.unwrap_or(0.0).total_cmp(&b.elevation.unwrap_or(0.0)));
    storeys.into_iter().map(|storey| printable(&storey.name).into_owned()).collect()
}

fn remark(boxed: usize, bodiless: usize, left_out: usize, lang: Lang) -> String {
    let remarks = [
        (boxed, say!(lang, "Drawn as boxes: {boxed}.", "{boxed} 个构件简化为包围盒。")),
        (
            bodiless,
            say!(
                lang,
                "With no body in the model: {bodiless}.",
                "{bodiless} 个构件在模型中没有形体。"
            ),
        ),
        (
            left_out,
            say!(
                lang,
                "Surrounding elements not drawn: {left_out}.",
                "{left_out} 个周边构件未绘制。"
            ),
        ),
    ];
    remarks
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(_, remark)| remark)
        .collect::<Vec<_>>()
        .join(" ")
}

/// `None` where there is nothing to show.
pub fn of(project: &Project, report: &Report) -> Option<Scene> {
    let (network, building) = (&project.network, &project.network.building);
    let (shown, left_out) = choose(network, report);
    if shown.is_empty() {
        return None;
    }
    let origin = origin(network, &shown);
    let body = |&(id, role): &(ElementId, &str)| body(network, id, role);
    let (mut shapes, mut boxed, mut bodiless) = (Shapes::about(origin), 0, 0);
    let bodies = shown.chunks(1024).flat_map(|some| some.par_iter().map(body).collect::<Vec<_>>());
    for (number, (body, &(id, _))) in bodies.zip(&shown).enumerate() {
        if !body.tubes.is_empty() || !body.meshes.is_empty() {
            boxed += usize::from(!shapes.add(number, &body));
        } else if !building.parts.contains_key(&id) {
            bodiless += 1;
            building
                .position(id)
                .into_iter()
                .for_each(|point| shapes.add_box(number, Bounds::at(point).grown(TOKEN)));
        }
    }
    let (elements, strings) = elements::describe(project, &shown);
    Some(Scene {
        origin: origin.to_array(),
        wholes: shown
            .iter()
            .filter_map(|(id, _)| {
                Some([id].into_iter().chain(building.parts.get(id)?).copied().collect())
            })
            .collect(),
        storeys: storeys(network, &shown),
        spray: spray::of(project, report, origin),
        holes: holes(network, origin),
        remark: remark(boxed, bodiless, left_out, project.lang),
        strings,
        elements,
        shapes,
    })
}
