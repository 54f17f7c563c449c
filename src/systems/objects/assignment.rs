//! Which system protects each object, and which nozzles serve it.

use super::faces::is_tank;
use super::joining::Served;
use crate::base::text::fold;
use crate::base::{Unknown, glob};
use crate::building::object::Surroundings;
use crate::building::{Building, Object, THROW};
use crate::design::{Inputs, Names, Scope, inputs};
use crate::geometry::{Bounds, Index, Solid, line};
use crate::model::{ElementId, Kind};
use crate::network::{Discharge, Divider, Piping, System, Target, room_of};
use crate::standard::Supply;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// What spray may be meant for, where the design names no object.
const TARGETS: [Kind; 4] = [Kind::Equipment, Kind::Container, Kind::Liquid, Kind::Pump];

fn object_inputs(building: &Building, element: ElementId) -> Inputs {
    let own = &building.model.elements[element];
    Inputs::new(
        Scope::Object,
        own.label(),
        building.design.matching(Scope::Object, &Names::of(own)),
        own.properties.clone(),
    )
}

/// Which of `objects` a nozzle faces: the first on its axis, or else the nearest that lies ahead of
/// it.
pub fn faced(
    building: &Building,
    piping: &Piping,
    objects: &[(Object, Inputs)],
    nozzle: ElementId,
) -> Option<usize> {
    let (tip, axis) = piping.aim(building, nozzle).ok()?;
    let rank = |solid: &Solid| {
        if solid.bounds.distance(tip) > THROW {
            return None;
        }
        let ahead = || {
            Some(solid.nearest(tip)).filter(|near| {
                line::angle(near.point - tip, axis) < 60f64.to_radians() && near.distance < THROW
            })
        };
        solid
            .aim(tip, axis, THROW)
            .map(|hit| hit.distance)
            .or_else(|| Some(THROW + ahead()?.distance))
    };
    let ranked = objects.iter().enumerate().flat_map(|(number, (object, _))| {
        object.solids(building).filter_map(move |solid| Some((rank(solid)?, number)))
    });
    ranked.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, number)| number)
}

/// The equipment that most of a spray system's nozzles point at, where the design names no object.
fn found_by_aim(building: &Building, piping: &Piping, system: &System) -> Vec<ElementId> {
    let target = |&nozzle: &ElementId| {
        let (tip, axis) = piping.aim(building, nozzle).ok()?;
        let along = Bounds::of([tip, tip + axis * THROW])?;
        let candidates = TARGETS
            .into_iter()
            .flat_map(|kind| building.within(kind, along))
            .filter(|id| system.elements.binary_search(id).is_err());
        let hits = candidates
            .filter_map(|id| Some((building.solid(id)?.aim(tip, axis, THROW)?.distance, id)));
        hits.min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, id)| building.model.elements[id].parent.unwrap_or(id))
    };
    let mut targets: Vec<ElementId> = system.nozzles.iter().filter_map(target).collect();
    if 2 * targets.len() <= system.nozzles.len() {
        return Vec::new();
    }
    targets.sort_unstable();
    targets.dedup();
    targets
}

/// The elements that a table or a property makes objects. One that is only a member or part of
/// another is left out, since a glob that names a transformer also names its parts.
fn named_objects(building: &Building, own_piping: &FxHashSet<ElementId>) -> Vec<(Object, Inputs)> {
    let has_tables = building.design.of(Scope::Object).next().is_some();
    let as_object = |element: ElementId| {
        let (kind, properties) = (building.kinds[element], &building.inputs[element].properties);
        let stated = properties.iter().any(|property| property.key == inputs::HAZARD.key)
            && kind != Kind::Room;
        if !has_tables && !stated || kind != Kind::Container && own_piping.contains(&element) {
            return None;
        }
        let given = object_inputs(building, element);
        // A glob for a tank may fit its valves and pipes too; they are objects only as process plant.
        let is_process = || {
            given
                .text(&inputs::HAZARD)
                .is_some_and(|hazard| hazard.ends_with("facility") || hazard.ends_with("pipes"))
        };
        let may_be =
            (!kind.is_piping() || kind.is_vessel() || kind == Kind::Unrecognised || is_process())
                && (kind == Kind::Room
                    || building.is_physical(element)
                    || given.tables.iter().any(|table| !glob::is_pattern(&table.name)));
        (may_be && (stated || !given.tables.is_empty()))
            .then(|| (Object::new(building, element, &given), given))
    };
    let mut found: Vec<(Object, Inputs)> =
        (0..building.kinds.len()).into_par_iter().filter_map(as_object).collect();
    // Of two that include each other, the one with more stands, or else the first.
    let mut order: Vec<&Object> = found.iter().map(|(object, _)| object).collect();
    order.sort_by_key(|object| std::cmp::Reverse(object.members.len() + object.parts.len()));
    let mut claimed: FxHashSet<ElementId> = FxHashSet::default();
    for object in order {
        if !claimed.contains(&object.element) {
            claimed.extend(object.members[1..].iter().chain(&object.parts));
        }
    }
    found.retain(|(object, _)| !claimed.contains(&object.element));
    found
}

/// Gives each object the elements that belong to it unsaid.
fn gather(
    building: &Building,
    own_piping: &FxHashSet<ElementId>,
    systems: &[System],
    objects: &mut [Vec<(Object, Inputs)>],
) {
    let all: Vec<(ElementId, Bounds)> = objects
        .iter()
        .flatten()
        .filter_map(|(object, _)| Some((object.element, object.solid.as_ref()?.bounds)))
        .collect();
    let around = Surroundings { building, piping_of_systems: own_piping, objects: &all };
    objects.par_iter_mut().zip(systems).for_each(|(own, system)| {
        for (object, given) in own.iter_mut() {
            let hazard = given
                .text(&inputs::HAZARD)
                .or_else(|| system.inputs.text(&inputs::HAZARD))
                .unwrap_or_default();
            if system.method.is_pumped() {
                object.gather_contents(&around, &hazard);
                if &*hazard == "transformer" {
                    object.gather_radiators(&around);
                }
                if is_tank(&hazard) {
                    object.gather_plates(&around);
                }
                // What wraps a belt or a tray is a hood, which keeps spray off it.
                if !matches!(&*hazard, "conveyor" | "cable") {
                    object.gather_shell(&around);
                }
            }
            object.gather_parts(&around, &*hazard == "transformer");
        }
        if own.iter().any(|(object, _)| !object.damaged(building).is_empty()) {
            own.iter_mut().for_each(|(object, _)| object.in_doubt = true);
        }
    });
}

/// For each system, its objects: those that name it, those that name none and are nearest to it, or
/// those that it faces.
pub fn declared(
    building: &Building,
    piping: &Piping,
    systems: &[System],
) -> Vec<Vec<(Object, Inputs)>> {
    let own_piping: FxHashSet<ElementId> =
        systems.iter().flat_map(|system| system.elements.iter().copied()).collect();
    let found = if systems.is_empty() { Vec::new() } else { named_objects(building, &own_piping) };
    let mut by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    let mut nozzles = Vec::new();
    for (number, system) in systems.iter().enumerate().filter(|_| !found.is_empty()) {
        system.names.iter().for_each(|name| by_name.entry(fold(name)).or_default().push(number));
        nozzles.extend(
            system
                .nozzles
                .iter()
                .filter_map(|&nozzle| Some((number, Bounds::at(piping.point(nozzle)?)))),
        );
    }
    let index = Index::new(nozzles);
    let mut objects: Vec<Vec<(Object, Inputs)>> = systems.iter().map(|_| Vec::new()).collect();
    for (object, given) in found {
        let wanted = given.text(&inputs::SERVED_BY).map(|name| fold(&name));
        let fits = |&number: &usize| {
            wanted.as_ref().is_none_or(|wanted| {
                systems[number].names.iter().any(|name| glob::matches(wanted, &fold(name)))
            })
        };
        let mut near = object
            .solid
            .as_ref()
            .map(|solid| index.within(solid.bounds.grown(THROW)))
            .unwrap_or_default();
        near.retain(fits);
        let distance = |number: usize| {
            let points = systems[number].nozzles.iter().filter_map(|&nozzle| piping.point(nozzle));
            points
                .filter_map(|point| Some(object.solid.as_ref()?.bounds.distance(point)))
                .fold(f64::MAX, f64::min)
        };
        let nearest = near.into_iter().min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        let only = Some(0).filter(|_| systems.len() == 1 && wanted.is_none());
        if let Some(number) =
            nearest.or_else(|| by_name.get(wanted.as_ref()?)?.first().copied()).or(only)
        {
            objects[number].push((object, given));
        }
    }
    let lacks = |own: &[(Object, Inputs)], system: &System| {
        own.is_empty() && system.method.is_pumped() && !system.nozzles.is_empty()
    };
    if objects.iter().zip(systems).any(|(own, system)| lacks(own, system)) {
        building.prepare(&TARGETS);
    }
    objects.par_iter_mut().zip(systems).filter(|(own, system)| lacks(own, system)).for_each(
        |(own, system)| {
            let describe = |(element, given): (ElementId, Inputs)| {
                (Object::new(building, element, &given), given)
            };
            own.extend(
                found_by_aim(building, piping, system)
                    .into_iter()
                    .map(|element| (element, object_inputs(building, element)))
                    .map(describe),
            );
        },
    );

    gather(building, &own_piping, systems, &mut objects);
    objects
}

impl Divider<'_> {
    /// One discharge an object. Returns the nozzles that serve none.
    pub fn objects(
        &self,
        objects: Vec<(Object, Inputs)>,
        out: &mut Vec<Discharge>,
    ) -> Vec<ElementId> {
        let Divider { building, piping, system, .. } = *self;
        let (mut served, mut left): (Vec<Vec<ElementId>>, _) =
            (vec![Vec::new(); objects.len()], Vec::new());
        let bodiless = objects.iter().position(|(object, _)| object.solid.is_none());
        for &nozzle in &system.nozzles {
            let nearest = || {
                let point = piping.point(nozzle)?;
                let distance = |number: usize| {
                    objects[number].0.solid.as_ref().map_or(f64::MAX, |solid| solid.distance(point))
                };
                (0..objects.len()).min_by_key(|&number| (distance(number) * 1e4).round() as i64)
            };
            let room = || {
                room_of(building, piping, nozzle)
                    .map(|room| building.room_inputs(room).under(&system.inputs))
            };
            let number = match (system.method.supply, objects.len()) {
                (_, 0) => None,
                (Supply::Pumps, 1) => Some(0),
                (Supply::Pumps, _) => {
                    faced(building, piping, &objects, nozzle).or(bodiless).or_else(nearest)
                }
                _ => {
                    match room().map(|room| (room.flag(&inputs::FLOODING), room.tables.is_empty()))
                    {
                        Some((Some(true), _)) => None,
                        Some((None, false)) => faced(building, piping, &objects, nozzle),
                        _ => faced(building, piping, &objects, nozzle)
                            .or_else(|| nearest().filter(|_| self.is_local(nozzle))),
                    }
                }
            };
            number.map_or(&mut left, |number| &mut served[number]).push(nozzle);
        }
        let is_shared = objects.len() > 1 || system.method.floods();
        let served = objects
            .into_iter()
            .zip(served)
            .map(|((object, given), nozzles)| (object, given, nozzles));
        let served: Vec<Served> = served.collect();
        let may_join = system.method.is_pumped() && served.len() > 1;
        for (object, given, nozzles) in if may_join { self.join(served) } else { served } {
            let (name, valves) =
                (building.model.elements[object.element].label(), self.valves_of(&nozzles));
            let assigned =
                if object.in_doubt && is_shared { Err(Unknown::geometry()) } else { Ok(()) };
            let discharge =
                self.discharge(name, Target::Object(Box::new(object)), given, nozzles, valves);
            out.push(Discharge { traced: discharge.traced.clone().and(assigned), ..discharge });
        }
        left
    }

    /// A gas or powder nozzle that floods no room: it is outdoors, or the design says so.
    fn is_local(&self, nozzle: ElementId) -> bool {
        let room = room_of(self.building, self.piping, nozzle);
        room.is_none_or(|room| {
            self.building.room_inputs(room).under(&self.system.inputs).flag(&inputs::FLOODING)
                == Some(false)
        })
    }
}
