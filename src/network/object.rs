//! Protected objects, and the nozzles that serve each.

use super::{Piping, Site, System};
use crate::base::glob;
use crate::base::text::fold;
use crate::design::{Inputs, Names, Scope, inputs};
use crate::geometry::{Bounds, Index, Solid, line};
use crate::model::{ElementId, Kind};
use crate::standard::Method;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// No nozzle throws farther than this, so nothing beyond it is taken as its target.
pub const THROW: f64 = 10.0;
/// A part belongs to the object that it is this near.
const PART_GAP: f64 = 1.5;
const PARTS: [Kind; 9] = [
    Kind::Conservator,
    Kind::Cooler,
    Kind::Pit,
    Kind::Bushing,
    Kind::Turret,
    Kind::Leg,
    Kind::LevelGauge,
    Kind::WindGirder,
    Kind::Valve,
];

/// What spray may be meant for, where the design names no object.
const TARGETS: [Kind; 3] = [Kind::Equipment, Kind::Container, Kind::Liquid];

pub struct Object {
    pub element: ElementId,
    /// The elements that its body is made of.
    pub members: Vec<ElementId>,
    /// Its conservator, coolers, legs and the like.
    pub parts: Vec<ElementId>,
    pub solid: Option<Solid>,
    /// A body among its system's objects and their parts cannot be read, so what each nozzle serves is not known.
    pub in_doubt: bool,
}

fn object_inputs(site: &Site, element: ElementId) -> Inputs {
    let own = &site.model.elements[element];
    Inputs::new(
        Scope::Object,
        own.label(),
        site.design.matching(Scope::Object, &Names::of(own)),
        own.properties.clone(),
    )
}

impl Object {
    fn new(site: &Site, element: ElementId, given: &Inputs) -> Object {
        let is_part = |id: &ElementId| PARTS.iter().any(|kind| site.kinds[*id].serves_as(*kind));
        let within = site.parts.get(&element).into_iter().flatten().copied();
        let (parts, mut members): (Vec<ElementId>, Vec<ElementId>) = within
            .chain(given.texts(&inputs::INCLUDES).iter().flat_map(|name| site.named(name)))
            .filter(|&id| id != element)
            .partition(is_part);
        members.insert(0, element);
        let solid = Solid::union(members.iter().filter_map(|&member| site.solid(member)));
        Object { element, members, parts, solid, in_doubt: false }
    }

    /// Adds the parts that merely stand beside it, unless a neighbour is nearer.
    fn gather_parts(
        &mut self,
        site: &Site,
        piping_of_systems: &FxHashSet<ElementId>,
        others: &[(ElementId, Bounds)],
    ) {
        let Some(solid) = &self.solid else { return };
        for part in
            PARTS.into_iter().flat_map(|kind| site.within(kind, solid.bounds.grown(PART_GAP)))
        {
            let Some(body) = site.solid(part) else { continue };
            let (centre, unclaimed) = (
                body.bounds.centre(),
                site.model.elements[part].parent.is_none() && !piping_of_systems.contains(&part),
            );
            let nearer = others.iter().any(|(other, bounds)| {
                *other != self.element && bounds.distance(centre) < solid.bounds.distance(centre)
            });
            let beneath = site.kinds[part] == Kind::Pit
                && body.bounds.distance(solid.bounds.centre().with_z(centre.z)) == 0.0;
            if unclaimed
                && part != self.element
                && !self.parts.contains(&part)
                && (beneath || !nearer && solid.gap(body) <= PART_GAP)
            {
                self.parts.push(part);
            }
        }
    }

    /// Those of its members and parts whose bodies cannot be read, and any such thing nearby that may be a part.
    pub(super) fn damaged(&self, site: &Site) -> Vec<ElementId> {
        let is_near = |id: &&ElementId| {
            let (own, solid) = (&site.model.elements[**id], self.solid.as_ref());
            own.parent.is_none()
                && own
                    .placement
                    .zip(solid)
                    .is_none_or(|(frame, solid)| solid.bounds.distance(frame.translation) <= THROW)
        };
        let kinds = [Kind::Conservator, Kind::Cooler, Kind::Pit]
            .into_iter()
            .filter(|&kind| site.all_placed(kind).is_err());
        let all = self
            .members
            .iter()
            .chain(&self.parts)
            .chain(kinds.flat_map(|kind| site.of_kind(kind)).filter(is_near));
        all.copied()
            .filter(|&id| site.model.elements[id].has_body && site.solid(id).is_none())
            .collect()
    }

    /// Its body and those of its parts.
    pub fn solids<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = &'a Solid> {
        self.solid.iter().chain(self.parts.iter().filter_map(|&part| site.solid(part)))
    }
}

/// Which of `objects` a nozzle faces: the first on its axis, or else the nearest that lies ahead of it.
pub fn faced(
    site: &Site,
    piping: &Piping,
    objects: &[(Object, Inputs)],
    nozzle: ElementId,
) -> Option<usize> {
    let (tip, axis) = piping.aim(site, nozzle).ok()?;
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
        object.solids(site).filter_map(move |solid| Some((rank(solid)?, number)))
    });
    ranked.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, number)| number)
}

/// The equipment that most of a spray system's nozzles point at, where the design names no object.
fn found_by_aim(site: &Site, piping: &Piping, system: &System) -> Vec<ElementId> {
    let target = |&nozzle: &ElementId| {
        let (tip, axis) = piping.aim(site, nozzle).ok()?;
        let along = Bounds::of([tip, tip + axis * THROW])?;
        let candidates = TARGETS
            .into_iter()
            .flat_map(|kind| site.within(kind, along))
            .filter(|id| system.elements.binary_search(id).is_err());
        let hits =
            candidates.filter_map(|id| Some((site.solid(id)?.aim(tip, axis, THROW)?.distance, id)));
        hits.min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, id)| site.model.elements[id].parent.unwrap_or(id))
    };
    let mut targets: Vec<ElementId> = system.nozzles.iter().filter_map(target).collect();
    if 2 * targets.len() <= system.nozzles.len() {
        return Vec::new();
    }
    targets.sort_unstable();
    targets.dedup();
    targets
}

/// For each system, its objects: those that name it, those that name none and are nearest to it, or those that it faces.
pub fn declared(site: &Site, piping: &Piping, systems: &[System]) -> Vec<Vec<(Object, Inputs)>> {
    let is_object = |element: ElementId| {
        let (kind, has_tables) =
            (site.kinds[element], site.design.of(Scope::Object).next().is_some());
        let stated = site.inputs[element]
            .properties
            .iter()
            .any(|property| property.key == inputs::HAZARD.key)
            && kind != Kind::Room;
        let given = (!kind.is_piping() || kind == Kind::Container)
            .then(|| (has_tables || stated).then(|| object_inputs(site, element)))??;
        (stated || !given.tables.is_empty()).then(|| (Object::new(site, element, &given), given))
    };
    let mut found: Vec<(Object, Inputs)> = (0..site.kinds.len())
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
        own.is_empty() && system.method == Method::Spray && !system.nozzles.is_empty()
    };
    if objects.iter().zip(systems).any(|(own, system)| lacks(own, system)) {
        site.prepare(&TARGETS);
    }
    objects.par_iter_mut().zip(systems).filter(|(own, system)| lacks(own, system)).for_each(
        |(own, system)| {
            let describe =
                |(element, given): (ElementId, Inputs)| (Object::new(site, element, &given), given);
            own.extend(
                found_by_aim(site, piping, system)
                    .into_iter()
                    .map(|element| (element, object_inputs(site, element)))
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
        .for_each(|(object, _)| object.gather_parts(site, &own_piping, &all));
    for own in objects
        .iter_mut()
        .filter(|own| own.iter().any(|(object, _)| !object.damaged(site).is_empty()))
    {
        own.iter_mut().for_each(|(object, _)| object.in_doubt = true);
    }
    objects
}
