//! An unrecognised part satisfies no rule, but leaves unknown each one that it might satisfy.

use super::project::defects;
use super::registry::Getter;
use super::value::{List, Subject, Value};
use super::{DischargeFacts, Facts};
use crate::base::{Known, Unknown};
use crate::geometry::Bounds;
use crate::model::{ElementId, Kind, Role};
use crate::network::{DefectKind, System};

/// No sounder, sign, wall fan or floor drain is longer.
const LARGEST_DEVICE: f64 = 0.8;
/// No rule counts a device that is farther than this from its door.
const BESIDE: f64 = 3.0;

impl Facts<'_> {
    /// Whether an unrecognised element could turn out to be a `wanted`, by how it is joined.
    pub fn might_be(&self, element: ElementId, wanted: Kind) -> bool {
        use Kind::*;
        if self.building.kinds[element] != Unrecognised {
            return self.building.kinds[element] == UnrecognisedDevice
                && wanted.role() == Role::SafetyDevice;
        }
        let legs =
            self.piping.joint_of(element).map_or(0, |joint| self.piping.runs_at(joint).count());
        let is_accessory = self.building.model.elements[element].is("IfcValve");
        let is_on_dry_pipe = || {
            let joint = self.piping.joint_of(element);
            self.system()
                .ok()
                .zip(joint)
                .is_some_and(|(system, joint)| system.leaks.contains(&joint))
        };
        match wanted {
            Nozzle | PilotHead | Outlet => legs <= 1,
            Container | Cylinder | PilotCylinder => !is_accessory && legs <= 1,
            Pump => !is_accessory && !is_on_dry_pipe(),
            DrainValve | BlowOff | Purge | TestValve | ReliefValve | AirVent | Gong | Siamese => {
                legs <= 1 || !self.is_on_the_way(element)
            }
            Valve | LevelValve | Gauge | Signal => true,
            _ => wanted.is_inline() && (legs > 1 || self.is_on_the_way(element)),
        }
    }

    /// Whether flow starts in an element or passes through it.
    fn is_on_the_way(&self, element: ElementId) -> bool {
        let (Ok(system), Some(joint)) = (self.system(), self.piping.joint_of(element)) else {
            return false;
        };
        system.roots.contains(&joint) || system.discharges.iter().any(|own| own.tree.reaches(joint))
    }

    /// Known if none of `elements` might be a `wanted`.
    pub fn none_might_be(
        &self,
        elements: impl IntoIterator<Item = ElementId>,
        wanted: Kind,
    ) -> Known<()> {
        let mut doubt = None;
        for element in elements.into_iter().filter(|&element| self.might_be(element, wanted)) {
            Unknown::gather(&mut doubt, &self.building.ask_kind(element));
        }
        doubt.map_or(Ok(()), Err)
    }

    /// The defects of lacking a `wanted`, which are in doubt if an unrecognised part might be one.
    pub(super) fn unless_unrecognised(
        &self,
        system: &System,
        lack: DefectKind,
        wanted: Kind,
    ) -> List {
        let found = defects(&system.defects, lack);
        match self.system_lacks_doubt(system, wanted) {
            Err(why) if !found.items.is_empty() => List::default().complete_if(Err(why)),
            _ => found,
        }
    }

    /// Known if no pipe ends in an unrecognised part that might let the agent out.
    pub fn leaks_are_known(&self, system: &System) -> Known<()> {
        let ends = system.leaks.iter().map(|&joint| self.piping.graph[joint].element);
        self.none_might_be(ends, Kind::Nozzle)
    }

    /// Known if no part of a system might be a `wanted`.
    pub fn system_lacks_doubt(&self, system: &System, wanted: Kind) -> Known<()> {
        if self.building.of_kind(Kind::Unrecognised).is_empty() {
            return Ok(());
        }
        self.none_might_be(system.elements.iter().copied(), wanted)
    }
}

impl DischargeFacts<'_> {
    /// Known if its flow passes a `wanted`, or else nothing that might be one.
    pub fn no_doubt_on_the_way(self, wanted: Kind) -> Known<()> {
        let (building, graph) = (self.facts.building, &self.facts.piping.graph);
        if building.of_kind(Kind::Unrecognised).is_empty() {
            return Ok(());
        }
        let starts = self.state.sources.iter().copied();
        let joints = starts.chain(self.tree.paths.iter().map(|path| path.to));
        let passed: Vec<ElementId> = joints.map(|joint| graph[joint].element).collect();
        if passed.iter().any(|&element| building.kinds[element] == wanted) {
            return Ok(());
        }
        self.facts.none_might_be(passed, wanted)
    }
}

impl Facts<'_> {
    /// Known if none of `things` is nameless, near, and small enough to be a device, fan or drain.
    fn none_nameless(&self, things: &List) -> Known<()> {
        for thing in &things.items {
            let element = match thing {
                Value::Subject(Subject::Element(item)) => item.id,
                Value::Subject(Subject::Gap(gap)) if gap.distance <= BESIDE => gap.other.id,
                _ => continue,
            };
            let is_small = |bounds: Bounds| bounds.size().max_element() <= LARGEST_DEVICE;
            if self.building.is_nameless(element)
                && self.building.bounds(element).is_some_and(is_small)
            {
                return Err(self.building.ask_kind(element));
            }
        }
        Ok(())
    }
}

impl Getter {
    /// The value of a fact, in doubt where the same fact finds something that might be of the kind
    /// that it asks for.
    pub fn get_or_doubt(self, facts: &Facts, subject: &Subject, kind: Kind) -> Known<Value> {
        let value = self.get(facts, subject, kind)?;
        if !self.is_keyed() || kind.is_unrecognised() {
            return Ok(value);
        }
        let of = |other: Kind| {
            let is_there = !facts.building.of_kind(other).is_empty();
            is_there.then(|| self.get(facts, subject, other).ok())?
        };
        let is_device = kind.role() == Role::SafetyDevice;
        let strangers = match is_device {
            true => of(Kind::UnrecognisedDevice),
            false if kind.is_piping() && !kind.is_pipework() => of(Kind::Unrecognised),
            false => None,
        };
        let mut doubt = match (&value, strangers) {
            (Value::List(_), Some(Value::List(strangers))) => {
                facts.none_might_be(elements(facts, &strangers), kind)
            }
            (Value::Flag(false), Some(Value::Flag(true))) => {
                facts.system_lacks_doubt(facts.system()?, kind)
            }
            _ => Ok(()),
        };
        // Any small proxy might be one, but that matters only where none was found.
        if let Value::List(list) = &value
            && list.items.is_empty()
            && list.rest.is_none()
            && (is_device || matches!(kind, Kind::Exhaust | Kind::FloorDrain))
            && let Some(Value::List(things)) = of(Kind::Equipment)
        {
            doubt = doubt.and(facts.none_nameless(&things));
        }
        match (value, doubt) {
            (value, Ok(())) => Ok(value),
            (Value::List(list), doubt) => Ok(List::clone(&list).complete_if(doubt).into()),
            (_, Err(why)) => Err(why),
        }
    }
}

fn elements(facts: &Facts, list: &List) -> Vec<ElementId> {
    let each = list.items.iter().flat_map(|item| match item {
        Value::Subject(subject) => subject.elements(facts),
        _ => Vec::new(),
    });
    each.collect()
}
