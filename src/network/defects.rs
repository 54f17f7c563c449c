//! What makes a model unsound to check. The `model/*` rules judge these.

use super::{Piping, Site, System, Target, Unchecked};
use crate::base::{Result, Text};
use crate::design::{Inputs, Scope, inputs};
use crate::geometry::{Bounds, Index, line};
use crate::model::{ElementId, Kind, Location, Tube, Vec3};
use crate::standard::Method;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefectKind {
    Unconnected,
    OpenEnd,
    Gap,
    Duplicate,
    NoSource,
    MisnamedSource,
    TwoSources,
    NoNozzle,
    Loop,
    RepeatedGuid,
    RepeatedGuidElsewhere,
    Unreadable,
    BadProperty,
    UnmatchedTable,
    Unchecked,
}

/// What a defect points at, where that is no element.
#[derive(Clone, Debug)]
pub enum Anchor {
    Record { place: Location, guid: Box<str> },
    Design(std::ops::Range<usize>),
}

#[derive(Clone, Debug)]
pub struct Defect {
    pub kind: DefectKind,
    pub elements: Vec<ElementId>,
    pub anchor: Option<Anchor>,
    pub point: Option<Vec3>,
    /// A gap's width, or a count.
    pub amount: f64,
    pub detail: Text,
}

impl Defect {
    pub fn new(kind: DefectKind, elements: Vec<ElementId>) -> Defect {
        Defect { kind, elements, anchor: None, point: None, amount: 0.0, detail: Text::default() }
    }
}

/// Whether two straight pipes lie in one another for longer than a socket would.
fn overlap(a: &Tube, b: &Tube) -> bool {
    let (from, to) = (a.path[0], a.path[1]);
    let (axis, length, narrow) =
        ((to - from).normalize_or_zero(), from.distance(to), a.radius.min(b.radius));
    let [one, other] = [b.path[0], b.path[1]].map(|point| (point - from).dot(axis));
    let shared = one.max(other).min(length) - one.min(other).max(0.0);
    b.path[..2].iter().all(|&point| line::off_axis(from, axis, point) < narrow)
        && shared > (2.0 * narrow).max(0.02).min(0.9 * length.max((one - other).abs()))
}

/// Finds elements of fire systems that lie in one another, and gaps between linked ports.
pub fn find_duplicates(site: &Site, piping: &Piping, systems: &mut [System]) {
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
        None if adrift(element) => Some(site.bounds(element)?.grown(1e-3)),
        None => Some(Bounds::at(piping.point(element)?).grown(1e-3)),
    };
    let mut places: Vec<(ElementId, Bounds)> =
        owner.par_iter().filter_map(|(&element, _)| Some((element, place(element)?))).collect();
    places.sort_unstable_by_key(|(element, _)| *element);
    let index = Index::new(places.iter().copied());
    let twins = |&(element, bounds): &(ElementId, Bounds)| {
        let same = |&other: &ElementId| match (tube(element), tube(other)) {
            (Some(a), Some(b)) => overlap(a, b),
            (None, None) if site.kinds[element] == site.kinds[other] => site
                .bounds(element)
                .zip(site.bounds(other))
                .is_some_and(|(a, b)| a.min.distance(b.min) + a.max.distance(b.max) < 0.01),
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
            system.traced = Err(super::system::untraced());
        }
        systems[owner[&pair[0]]].defects.push(Defect::new(DefectKind::Duplicate, pair.to_vec()));
    }
    for contact in piping.contacts.iter().filter(|contact| contact.gap > 1e-4) {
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

fn repeated_guids(site: &Site, systems: &[System]) -> Vec<Defect> {
    let elements = &site.model.elements;
    let mut hashed: Vec<(u64, ElementId)> = (0..elements.len())
        .into_par_iter()
        .filter(|&id| site.kinds[id] != Kind::Other)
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
        let matters = ids
            .iter()
            .any(|id| checked.contains(id) || matches!(site.kinds[*id], Kind::Room | Kind::Vent));
        let kind =
            if matters { DefectKind::RepeatedGuid } else { DefectKind::RepeatedGuidElsewhere };
        Defect { amount: ids.len() as f64, ..Defect::new(kind, ids.to_vec()) }
    };
    repeats.into_iter().map(describe).collect()
}

/// `design_concentration` is a percentage for a gas and a density for powder; the other is a wrong dimension.
fn check_dimensions(site: &Site, system: &System) -> Result<()> {
    let (wrong, right) = match system.method {
        Method::Powder => (&inputs::DESIGN_CONCENTRATION, &inputs::POWDER_CONCENTRATION),
        _ => (&inputs::POWDER_CONCENTRATION, &inputs::DESIGN_CONCENTRATION),
    };
    let zones =
        system.discharges.iter().filter(|discharge| matches!(discharge.target, Target::Zone(_)));
    match zones
        .filter(|zone| zone.inputs.stated(right).is_none())
        .find_map(|zone| zone.inputs.entry(wrong))
    {
        Some(entry) => {
            let (code, symbol) = (&system.standard.code, right.unit().symbol);
            let error = site.design.error(
                text!("this has the wrong dimension for {code}", "该值的量纲不适用于 {code}"),
                &entry.span,
            );
            Err(error.help(text!("use a unit such as {symbol}", "请使用 {symbol} 之类的单位")))
        }
        None => Ok(()),
    }
}

fn unmatched_tables(site: &Site, systems: &[System], unchecked: &[Unchecked]) -> Vec<Defect> {
    let discharges =
        systems.iter().flat_map(|system| &system.discharges).map(|discharge| &*discharge.inputs);
    let subjects = systems
        .iter()
        .map(|system| &*system.inputs)
        .chain(unchecked.iter().map(|system| &system.inputs))
        .chain(discharges);
    let used: FxHashSet<_> =
        subjects.chain(&site.inputs).flat_map(|inputs| &inputs.tables).map(Arc::as_ptr).collect();
    // A room that is no zone may still be described, as a store room or a corridor.
    let describes_room = |table: &crate::design::Table| {
        let about_rooms = [&inputs::BELOW_GROUND, &inputs::ESCAPE_ROUTE, &inputs::FLOODING];
        table.entries.iter().all(|entry| about_rooms.contains(&entry.input))
            && !site.named(&table.name).is_empty()
    };
    let unused = site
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

pub fn of_project(site: &Site, systems: &[System], unchecked: &[Unchecked]) -> Result<Vec<Defect>> {
    systems.iter().try_for_each(|system| check_dimensions(site, system))?;
    let mut defects = unmatched_tables(site, systems, unchecked);
    for system in unchecked {
        let detail = Text { en: system.name.to_string(), zh: system.name.to_string() };
        defects.push(Defect { detail, ..Defect::new(DefectKind::Unchecked, vec![system.element]) });
    }
    if systems.is_empty() {
        return Ok(defects);
    }
    defects.extend(repeated_guids(site, systems));
    for fault in &site.model.faults {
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
    let damaged: BTreeSet<ElementId> =
        objects.filter(|object| object.in_doubt).flat_map(|object| object.damaged(site)).collect();
    for element in
        damaged.into_iter().filter(|&element| site.model.elements[element].placement.is_some())
    {
        let detail = text!("its body cannot be read", "它的几何体无法读取");
        defects.push(Defect { detail, ..Defect::new(DefectKind::Unreadable, vec![element]) });
    }
    let mut seen = FxHashSet::default();
    let of_systems =
        systems.iter().filter_map(|system| Some((*system.elements.first()?, &*system.inputs)));
    for (element, given) in site.inputs.iter().enumerate().chain(of_systems) {
        for (property, Text { en, zh }) in Inputs::unreadable(given)
            .filter(|(property, _)| seen.insert((property.file, property.line, property.key)))
        {
            let detail =
                text!("{} (line {}): {en}", "{}（第 {} 行）：{zh}", property.key, property.line);
            defects.push(Defect { detail, ..Defect::new(DefectKind::BadProperty, vec![element]) });
        }
    }
    Ok(defects)
}
