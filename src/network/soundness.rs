//! Finds the defects that tracing does not: duplicates, gaps, and what matches nothing.

use super::defect::{Anchor, Defect, DefectKind, untraced};
use super::graph::Piping;
use super::labels::Unchecked;
use super::system::System;
use crate::base::Text;
use crate::building::Building;
use crate::design::{InputRegistry, Inputs, Scope, inputs};
use crate::geometry::{Bounds, Index, line};
use crate::model::{ElementId, Kind, Tube};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::Arc;

/// The deepest that the smallest pipes are sunk into one another at a sound joint.
const LEAST_SOCKET: f64 = 0.02;
/// A short pipe is doubled if this share of it is.
const MOSTLY: f64 = 0.9;
/// Two boxes whose corners are this near, summed, are one element drawn twice.
const SAME_BOX: f64 = 0.01;
/// Linked ports nearer than this coincide, but for rounding.
const NO_GAP: f64 = 1e-4;

/// Whether two straight pipes lie in one another for longer than a socket would.
fn overlap(a: &Tube, b: &Tube) -> bool {
    let (from, to) = (a.path[0], a.path[1]);
    let (axis, length, narrow) =
        ((to - from).normalize_or_zero(), from.distance(to), a.radius.min(b.radius));
    let [one, other] = [b.path[0], b.path[1]].map(|point| (point - from).dot(axis));
    let shared = one.max(other).min(length) - one.min(other).max(0.0);
    b.path[..2].iter().all(|&point| line::off_axis(from, axis, point) < narrow)
        && shared > (2.0 * narrow).max(LEAST_SOCKET).min(MOSTLY * length.max((one - other).abs()))
}

/// Finds elements of fire systems that lie in one another, and gaps between linked ports.
pub fn find_duplicates(building: &Building, piping: &Piping, systems: &mut [System]) {
    let tube = |element: ElementId| piping.pipes[element].as_ref()?.tube.as_ref();
    let mut owner: FxHashMap<ElementId, usize> = FxHashMap::default();
    for (number, system) in systems.iter().enumerate() {
        owner.extend(system.elements.iter().map(|&element| (element, number)));
    }
    let adrift = |element: ElementId| {
        piping.joint_of(element).is_some_and(|joint| piping.runs_at(joint).next().is_none())
    };
    let place = |element: ElementId| match tube(element) {
        Some(tube) => Some(Bounds::of(tube.path.iter().copied())?.grown(tube.radius / 2.0)),
        None if adrift(element) => Some(building.bounds(element)?.grown(1e-3)),
        None => Some(Bounds::at(piping.point(element)?).grown(1e-3)),
    };
    let mut places: Vec<(ElementId, Bounds)> =
        owner.par_iter().filter_map(|(&element, _)| Some((element, place(element)?))).collect();
    places.sort_unstable_by_key(|(element, _)| *element);
    let index = Index::new(places.iter().copied());
    let twins = |&(element, bounds): &(ElementId, Bounds)| {
        let same = |&other: &ElementId| match (tube(element), tube(other)) {
            (Some(a), Some(b)) => overlap(a, b),
            (None, None) if building.kinds[element] == building.kinds[other] => building
                .bounds(element)
                .zip(building.bounds(other))
                .is_some_and(|(a, b)| a.min.distance(b.min) + a.max.distance(b.max) < SAME_BOX),
            _ => false,
        };
        index
            .some(bounds, 16, |other| other < element && same(&other))
            .first()
            .map(|&first| [element, first])
    };
    for pair in places.par_iter().filter_map(twins).collect::<Vec<_>>() {
        for number in pair.map(|element| owner[&element]) {
            // The copy's own loose ends, or the loop that it closes, are not a second fault.
            let system = &mut systems[number];
            let is_symptom = |defect: &Defect| {
                matches!(
                    defect.kind,
                    DefectKind::OpenEnd | DefectKind::Unconnected | DefectKind::Loop
                ) && defect.elements.iter().all(|element| pair.contains(element))
            };
            system.defects.retain(|defect| !is_symptom(defect));
            system.traced = Err(untraced());
        }
        systems[owner[&pair[0]]].defects.push(Defect::new(DefectKind::Duplicate, pair.to_vec()));
    }
    for contact in piping.contacts.iter().filter(|contact| contact.gap > NO_GAP) {
        if let Some(&number) = contact.ends.iter().find_map(|end| owner.get(&end.element)) {
            let defect = Defect::new(DefectKind::Gap, contact.ends.map(|end| end.element).to_vec());
            systems[number].defects.push(Defect {
                point: Some(contact.ends[0].point),
                amount: contact.gap,
                ..defect
            });
        }
    }
}

fn repeated_guids(building: &Building, systems: &[System]) -> Vec<Defect> {
    let elements = &building.model.elements;
    let mut hashed: Vec<(u64, ElementId)> = (0..elements.len())
        .into_par_iter()
        .filter(|&id| building.kinds[id] != Kind::Other && !building.is_unspaced(id))
        .map(|id| (FxBuildHasher.hash_one(&elements[id].guid), id))
        .collect();
    hashed.par_sort_unstable();
    let mut order: Vec<ElementId> = hashed
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|alike| alike.len() > 1)
        .flatten()
        .map(|(_, id)| *id)
        .collect();
    order.sort_unstable_by_key(|&id| (&elements[id].guid, id));
    let repeats: Vec<&[ElementId]> = order
        .chunk_by(|&a, &b| elements[a].guid == elements[b].guid)
        .filter(|ids| ids.len() > 1)
        .collect();
    let checked: FxHashSet<ElementId> = systems
        .iter()
        .filter(|_| !repeats.is_empty())
        .flat_map(|system| system.elements.iter().copied())
        .collect();
    let describe = |ids: &[ElementId]| {
        let matters = ids.iter().any(|id| {
            checked.contains(id) || matches!(building.kinds[*id], Kind::Room | Kind::Vent)
        });
        let kind =
            if matters { DefectKind::RepeatedGuid } else { DefectKind::RepeatedGuidElsewhere };
        Defect { amount: ids.len() as f64, ..Defect::new(kind, ids.to_vec()) }
    };
    repeats.into_iter().map(describe).collect()
}

fn unmatched_tables(
    building: &Building,
    piping: &Piping,
    systems: &[System],
    unchecked: &[Unchecked],
) -> Vec<Defect> {
    let discharges =
        systems.iter().flat_map(|system| &system.discharges).map(|discharge| &*discharge.inputs);
    let subjects = systems
        .iter()
        .map(|system| &*system.inputs)
        .chain(unchecked.iter().map(|system| &system.inputs))
        .chain(discharges);
    let used: FxHashSet<_> = subjects
        .chain(&building.inputs)
        .flat_map(|inputs| &inputs.tables)
        .map(Arc::as_ptr)
        .collect();
    // A room that is no zone may still be described, as a store room or a corridor.
    let describes_room = |table: &crate::design::Table| {
        let about_rooms = [&inputs::BELOW_GROUND, &inputs::ESCAPE_ROUTE, &inputs::FLOODING];
        let rooms = building.named(&table.name);
        // Its hazard matters to the pipes that pass through it.
        let is_crossed = || {
            let crossed = systems.iter().flat_map(|system| system.rooms_crossed(building, piping));
            crossed.into_iter().any(|room| rooms.contains(&room))
        };
        let describes = |input| {
            about_rooms.contains(&input)
                || [&inputs::HAZARD, &inputs::EXPLOSIVE].contains(&input) && is_crossed()
        };
        !rooms.is_empty() && table.entries.iter().all(|entry| describes(entry.input))
    };
    let unused = building
        .design
        .tables
        .iter()
        .filter(|table| table.scope != Scope::Project && !used.contains(&Arc::as_ptr(table)));
    let describe = |table: &Arc<crate::design::Table>| {
        let heading = format!("[{}.{:?}]", table.scope.name(), table.name);
        let detail = Text { en: heading.clone(), zh: heading };
        Defect {
            anchor: Some(Anchor::Design(table.span.clone())),
            detail,
            ..Defect::new(DefectKind::UnmatchedTable, Vec::new())
        }
    };
    unused
        .filter(|table| table.scope != Scope::Zone || !describes_room(table))
        .map(describe)
        .collect()
}

pub fn of_project(
    building: &Building,
    piping: &Piping,
    systems: &[System],
    unchecked: &[Unchecked],
    registry: &InputRegistry,
) -> Vec<Defect> {
    let mut defects = unmatched_tables(building, piping, systems, unchecked);
    for system in unchecked {
        let detail = Text { en: system.name.to_string(), zh: system.name.to_string() };
        defects.push(Defect { detail, ..Defect::new(DefectKind::Unchecked, vec![system.element]) });
    }
    if systems.is_empty() {
        return defects;
    }
    defects.extend(repeated_guids(building, systems));
    for fault in &building.model.faults {
        let anchor = Some(Anchor::Record { place: fault.place.clone(), guid: fault.guid.clone() });
        defects.push(Defect {
            anchor,
            detail: fault.problem.clone(),
            ..Defect::new(DefectKind::Unreadable, Vec::new())
        });
    }
    let objects = systems
        .iter()
        .flat_map(|system| &system.discharges)
        .filter_map(|discharge| discharge.object());
    let damaged: BTreeSet<ElementId> = objects
        .filter(|object| object.in_doubt)
        .flat_map(|object| object.damaged(building))
        .collect();
    for element in
        damaged.into_iter().filter(|&element| building.model.elements[element].placement.is_some())
    {
        let detail = text!("its body cannot be read", "它的几何体无法读取");
        defects.push(Defect { detail, ..Defect::new(DefectKind::Unreadable, vec![element]) });
    }
    let mut seen = FxHashSet::default();
    let of_systems =
        systems.iter().filter_map(|system| Some((*system.elements.first()?, &*system.inputs)));
    for (element, given) in building.inputs.iter().enumerate().chain(of_systems) {
        for (property, Text { en, zh }) in Inputs::unreadable(given, registry)
            .filter(|(property, _)| seen.insert((property.file, property.line, property.key)))
        {
            let detail =
                text!("{} (line {}): {en}", "{}（第 {} 行）：{zh}", property.key, property.line);
            defects.push(Defect { detail, ..Defect::new(DefectKind::BadProperty, vec![element]) });
        }
    }
    defects
}
