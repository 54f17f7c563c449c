//! What flows at one time: a zone's nozzles, an object's, a group of deluge valves, or a refill line.

use super::object::{self, Object};
use super::{JointId, Piping, Site, System, Tree, untraced, zone};
use crate::base::{Known, Unknown};
use crate::design::{Inputs, Names, Scope, Value, inputs};
use crate::model::{ElementId, Kind};
use crate::standard::Method;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub enum Target {
    /// Its rooms, the main one first; none where the model lacks them.
    Zone(Vec<ElementId>),
    Object(Box<Object>),
    /// Deluge valves that open together.
    Group,
    /// A refill line, or nozzles that serve nothing known.
    Unknown,
}

pub struct Discharge {
    pub name: Arc<str>,
    pub target: Target,
    pub inputs: Arc<Inputs>,
    /// Those that serve its target, traced or not.
    pub nozzles: Vec<ElementId>,
    /// Those that flow: in a water system, all that are behind the same valves.
    pub flowing: Vec<JointId>,
    /// The deluge valves that are open.
    pub valves: Vec<JointId>,
    /// The runs that carry flow.
    pub tree: Tree,
    pub traced: Known<()>,
    /// Its part of a zone that other systems flood too, and those systems' discharges.
    pub share: f64,
    pub partners: Vec<(usize, usize)>,
}

struct Builder<'a> {
    site: &'a Site,
    piping: &'a Piping,
    system: &'a System,
    /// For each path of the system's tree, the selector or deluge valve that it lies behind.
    valves: Vec<Option<JointId>>,
}

impl Builder<'_> {
    fn valve_before(&self, joint: JointId) -> Option<JointId> {
        self.valves[self.system.tree.path_to(joint)?]
    }

    fn valves_of(&self, nozzles: &[ElementId]) -> Vec<JointId> {
        let mut valves: Vec<JointId> = nozzles
            .iter()
            .filter_map(|&nozzle| self.valve_before(self.piping.joint_of(nozzle)?))
            .collect();
        valves.sort_unstable();
        valves.dedup();
        valves
    }

    fn discharge(
        &self,
        name: Arc<str>,
        target: Target,
        given: Inputs,
        nozzles: Vec<ElementId>,
        valves: Vec<JointId>,
    ) -> Discharge {
        let Builder { piping, system, .. } = *self;
        let own: Vec<JointId> =
            nozzles.iter().filter_map(|&nozzle| piping.joint_of(nozzle)).collect();
        // Valves in series ahead of an open one are open too.
        let mut open: FxHashSet<JointId> = valves.iter().copied().collect();
        for &valve in &valves {
            open.extend(system.tree.upstream(valve).filter_map(|path| self.valves[path]));
        }
        let (tree, flowing) = if system.method == Method::Spray {
            let wet = Tree::grow(piping, &system.roots, |joint| {
                !piping.graph[joint].kind.starts_spray() || open.contains(&joint)
            });
            let is_own = |&joint: &JointId| {
                piping.graph[joint].kind == Kind::Nozzle
                    && system.elements.binary_search(&piping.graph[joint].element).is_ok()
            };
            let flowing: Vec<JointId> =
                wet.paths.iter().map(|path| path.to).filter(is_own).collect();
            (wet.towards(piping, flowing.iter().copied(), true), flowing)
        } else {
            let flowing: Vec<JointId> = own
                .iter()
                .copied()
                .chain(system.outlet)
                .filter(|&joint| system.tree.reaches(joint))
                .collect();
            (system.tree.towards(piping, flowing.iter().copied(), false), flowing)
        };
        let leaks = system
            .leaks
            .iter()
            .any(|&leak| self.valve_before(leak).is_none_or(|valve| open.contains(&valve)));
        let cut_off = own.iter().any(|&joint| !system.tree.reaches(joint));
        let traced =
            system.traced.clone().and(if leaks || cut_off { Err(untraced()) } else { Ok(()) });
        let inputs = Arc::new(given.under(&system.inputs));
        Discharge {
            name,
            target,
            inputs,
            nozzles,
            flowing,
            valves,
            tree,
            traced,
            share: 1.0,
            partners: Vec::new(),
        }
    }

    fn unnamed(
        &self,
        name: Arc<str>,
        target: Target,
        nozzles: Vec<ElementId>,
        valves: Vec<JointId>,
    ) -> Discharge {
        let mut discharge = self.discharge(
            name.clone(),
            target,
            Inputs::new(Scope::Object, name, Default::default(), Default::default()),
            nozzles,
            valves,
        );
        discharge.inputs = self.system.inputs.clone();
        discharge
    }

    /// One discharge an object. Returns the nozzles that serve none.
    fn objects(&self, objects: Vec<(Object, Inputs)>, out: &mut Vec<Discharge>) -> Vec<ElementId> {
        let Builder { site, piping, system, .. } = *self;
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
                zone::room_of(site, piping, nozzle)
                    .map(|room| site.room_inputs(room).under(&system.inputs))
            };
            let number = match (system.method, objects.len()) {
                (_, 0) => None,
                (Method::Spray, 1) => Some(0),
                (Method::Spray, _) => {
                    object::faced(site, piping, &objects, nozzle).or(bodiless).or_else(nearest)
                }
                _ => {
                    match room().map(|room| (room.flag(&inputs::FLOODING), room.tables.is_empty()))
                    {
                        Some((Some(true), _)) => None,
                        Some((None, false)) => object::faced(site, piping, &objects, nozzle),
                        _ => object::faced(site, piping, &objects, nozzle)
                            .or_else(|| nearest().filter(|_| self.is_local(nozzle))),
                    }
                }
            };
            number.map_or(&mut left, |number| &mut served[number]).push(nozzle);
        }
        let is_shared = objects.len() > 1 || system.method.floods();
        for ((object, given), nozzles) in objects.into_iter().zip(served) {
            let (name, valves) =
                (site.model.elements[object.element].label(), self.valves_of(&nozzles));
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
        let room = zone::room_of(self.site, self.piping, nozzle);
        room.is_none_or(|room| {
            self.site.room_inputs(room).under(&self.system.inputs).flag(&inputs::FLOODING)
                == Some(false)
        })
    }

    fn zones(&self, nozzles: Vec<ElementId>, out: &mut Vec<Discharge>) {
        let Builder { site, piping, system, .. } = *self;
        let is_unit = system.nozzles.is_empty() && system.traced.is_ok();
        for zone in zone::of(site, piping, system, if is_unit { &system.vessels } else { &nozzles })
        {
            let nozzles = if is_unit { Vec::new() } else { zone.nozzles };
            let valves = self.valves_of(&nozzles);
            let floods =
                zone.inputs.clone().under(&system.inputs).flag(&inputs::FLOODING) != Some(false);
            out.push(self.discharge(
                zone.name,
                if floods { Target::Zone(zone.rooms) } else { Target::Unknown },
                zone.inputs,
                nozzles,
                valves,
            ));
        }
        // Nozzles in no room may belong to any zone behind the same valve, whose flow is then in doubt.
        let roomless = |discharge: &Discharge| matches!(&discharge.target, Target::Zone(rooms) if rooms.is_empty());
        let doubtful: Vec<Vec<JointId>> = out
            .iter()
            .filter(|discharge| roomless(discharge))
            .map(|discharge| discharge.valves.clone())
            .collect();
        if out.len() > doubtful.len() {
            for discharge in out.iter_mut().filter(|discharge| doubtful.contains(&discharge.valves))
            {
                discharge.traced = Err(untraced());
            }
        }
    }

    fn groups(&self, out: &mut Vec<Discharge>) {
        let Builder { site, piping, system, .. } = *self;
        let Some(Value::Groups(groups)) =
            system.inputs.stated(&inputs::SIMULTANEOUS).map(|given| given.value)
        else {
            return;
        };
        let answers = |element: ElementId, name: &str| {
            Names::of(&site.model.elements[element]).answer_to(name)
        };
        let all_valves = self.valves_of(&system.nozzles);
        let valves_named = |name: &Arc<str>| {
            let objects = out.iter().filter(|other| matches!(&other.target, Target::Object(object) if answers(object.element, name)));
            let direct = all_valves
                .iter()
                .copied()
                .filter(|&valve| answers(piping.graph[valve].element, name));
            objects.flat_map(|other| other.valves.iter().copied()).chain(direct).collect::<Vec<_>>()
        };
        let mut found = Vec::new();
        for names in groups.iter() {
            let each: Vec<Vec<JointId>> = names.iter().map(valves_named).collect();
            let mut valves = each.concat();
            valves.sort_unstable();
            valves.dedup();
            let mut group =
                self.unnamed(names.join(" + ").into(), Target::Group, Vec::new(), valves);
            group.nozzles =
                group.flowing.iter().map(|&joint| piping.graph[joint].element).collect();
            if each.iter().any(Vec::is_empty) {
                group.traced = Err(Unknown::repair(
                    "simultaneous",
                    "a name in `simultaneous` is no object or deluge valve of this system",
                    "`simultaneous` 中有名称不是本系统的保护对象或雨淋阀",
                ));
            }
            found.push(group);
        }
        out.extend(found);
    }
}

pub fn of(
    site: &Site,
    piping: &Piping,
    system: &System,
    objects: Vec<(Object, Inputs)>,
) -> Vec<Discharge> {
    let selects = |joint: JointId| match system.method {
        Method::Spray => piping.graph[joint].kind.starts_spray(),
        _ => piping.graph[joint].kind == Kind::SelectorValve,
    };
    let builder = Builder { site, piping, system, valves: system.tree.last(selects) };
    if system.method == Method::Refill {
        return vec![builder.unnamed(system.name.clone(), Target::Unknown, Vec::new(), Vec::new())];
    }
    let mut out = Vec::new();
    let left = builder.objects(objects, &mut out);
    if system.method.floods() {
        builder.zones(left, &mut out);
    } else {
        let valves = builder.valves_of(&left);
        if valves.len() <= 1 && !left.is_empty() {
            out.push(builder.unnamed(system.name.clone(), Target::Unknown, left, valves));
        } else {
            // Nozzles with no valve of their own flow with every valve; they are listed with the first.
            let behind = |nozzle: ElementId| {
                piping
                    .joint_of(nozzle)
                    .and_then(|joint| builder.valve_before(joint))
                    .unwrap_or(valves[0])
            };
            for &valve in &valves {
                let nozzles =
                    left.iter().copied().filter(|&nozzle| behind(nozzle) == valve).collect();
                out.push(builder.unnamed(
                    site.model.elements[piping.graph[valve].element].label(),
                    Target::Unknown,
                    nozzles,
                    vec![valve],
                ));
            }
        }
        builder.groups(&mut out);
    }
    out
}

impl Discharge {
    pub fn rooms(&self) -> &[ElementId] {
        if let Target::Zone(rooms) = &self.target { rooms } else { &[] }
    }

    pub fn object(&self) -> Option<&Object> {
        if let Target::Object(object) = &self.target { Some(object) } else { None }
    }

    pub fn floods(&self) -> bool {
        matches!(self.target, Target::Zone(_))
    }

    /// The element that stands for it in a finding.
    pub fn representative(&self) -> Option<ElementId> {
        self.rooms()
            .first()
            .copied()
            .or(self.object().map(|object| object.element))
            .or(self.nozzles.first().copied())
    }
}
