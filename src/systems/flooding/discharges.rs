//! A store discharges into one object or zone at a time.

use super::{companions, inputs, zones};
use crate::building::Object;
use crate::design::Inputs;
use crate::model::ElementId;
use crate::network::{Discharge, Divider, JointId, Target, untraced};

impl Divider<'_> {
    fn zones(&self, nozzles: Vec<ElementId>, out: &mut Vec<Discharge>) {
        let Divider { building, piping, system, .. } = *self;
        let is_unit = system.is_unit();
        for zone in
            zones::of(building, piping, system, if is_unit { &system.vessels } else { &nozzles })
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
        // Nozzles in no room may belong to any zone behind the same valve, whose flow is then in
        // doubt.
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
}

pub fn divide(divider: &Divider, objects: Vec<(Object, Inputs)>) -> Vec<Discharge> {
    let mut discharges = Vec::new();
    let flooding = divider.objects(objects, &mut discharges);
    divider.zones(flooding, &mut discharges);
    companions::find(divider, &mut discharges);
    discharges
}
