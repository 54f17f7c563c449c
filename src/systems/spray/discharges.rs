//! What sprays at one time: an object's nozzles, a deluge valve's, or those of a declared group.

use super::inputs;
use crate::base::Unknown;
use crate::building::Object;
use crate::design::{Inputs, Names, Value};
use crate::model::ElementId;
use crate::network::{Discharge, Divider, JointId, Target};
use std::sync::Arc;

impl Divider<'_> {
    fn groups(&self, out: &mut Vec<Discharge>) {
        let Divider { building, piping, system, .. } = *self;
        let Some(Value::Groups(groups)) =
            system.inputs.stated(&inputs::SIMULTANEOUS).map(|given| given.value)
        else {
            return;
        };
        let answers = |element: ElementId, name: &str| {
            Names::of(&building.model.elements[element]).answer_to(name)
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

pub fn divide(divider: &Divider, objects: Vec<(Object, Inputs)>) -> Vec<Discharge> {
    let Divider { building, piping, system, .. } = *divider;
    let mut out = Vec::new();
    let left = divider.objects(objects, &mut out);
    let valves = divider.valves_of(&left);
    if valves.len() <= 1 && !left.is_empty() {
        out.push(divider.unnamed(system.name.clone(), Target::Unknown, left, valves));
    } else {
        // Nozzles with no valve of their own flow with every valve; they are listed with the first.
        let behind = |nozzle: ElementId| {
            piping
                .joint_of(nozzle)
                .and_then(|joint| divider.valve_before(joint))
                .unwrap_or(valves[0])
        };
        for &valve in &valves {
            let nozzles = left.iter().copied().filter(|&nozzle| behind(nozzle) == valve).collect();
            let name = building.model.elements[piping.graph[valve].element].label();
            out.push(divider.unnamed(name, Target::Unknown, nozzles, vec![valve]));
        }
    }
    divider.groups(&mut out);
    (0..out.len()).for_each(|number| divider.start_pumps(&mut out, number));
    out
}
