//! Which system protects each object, and which nozzles serve it.

use crate::base::text::fold;
use crate::base::{Unknown, glob};
use crate::building::{Building, Object, THROW};
use crate::design::{Inputs, Names, Scope, inputs};
use crate::geometry::{Bounds, Index, Solid, line};
use crate::model::{ElementId, Kind};
use crate::network::{Discharge, Divider, Piping, System, Target, room_of};
use crate::standard::Supply;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// What spray may be meant for, where the design names no object.
const TARGETS: [Kind; 3] = [Kind::Equipment, Kind::Container, Kind::Liquid];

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

/// For each system, its objects: those that name it, those that name none and are nearest to it, or
/// those that it faces.
pub fn declared(
    building: &Building,
    piping: &Piping,
    systems: &[System],
) -> Vec<Vec<(Object, Inputs)>> {
    let is_object = |element: ElementId| {
        let (kind, has_tables) =
            (building.kinds[element], building.design.of(Scope::Object).next().is_some());
        let stated = building.inputs[element]
            .properties
            .iter()
            .any(|property| property.key == inputs::HAZARD.key)
            && kind != Kind::Room;
        let given = (!kind.is_piping() || kind == Kind::Container)
            .then(|| (has_tables || stated).then(|| object_inputs(building, element)))??;
        (stated || !given.tables.is_empty())
            .then(|| (Object::new(building, element, &given), given))
    };
    let mut found: Vec<(Object, Inputs)> = (0..building.kinds.len())
        .into_par_iter()
        .filter(|_| !systems.is_empty())
        .filter_map(is_object)
        .collect();
    // A glob that names a transformer also names its parts.
    let claimed: FxHashSet<ElementId> = found
        .iter()
        .flat_map(|(object, _)| object.members[1..].iter().chain(&object.parts))
        .copied()
        .collect();
    found.retain(|(object, _)| !claimed.contains(&object.element));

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

    let all: Vec<(ElementId, Bounds)> = objects
        .iter()
        .flatten()
        .filter_map(|(object, _)| Some((object.element, object.solid.as_ref()?.bounds)))
        .collect();
    let own_piping: FxHashSet<ElementId> = systems
        .iter()
        .filter(|_| !all.is_empty())
        .flat_map(|system| system.elements.iter().copied())
        .collect();
    objects
        .par_iter_mut()
        .flatten()
        .for_each(|(object, _)| object.gather_parts(building, &own_piping, &all));
    for own in objects
        .iter_mut()
        .filter(|own| own.iter().any(|(object, _)| !object.damaged(building).is_empty()))
    {
        own.iter_mut().for_each(|(object, _)| object.in_doubt = true);
    }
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
        for ((object, given), nozzles) in objects.into_iter().zip(served) {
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
