//! An unrecognised part satisfies no rule, but leaves unknown each one that it might satisfy.

use super::project::defects;
use super::registry::Getter;
use super::value::{List, Subject, Value};
use super::{DischargeFacts, Facts};
use crate::base::{Known, Unknown};
use crate::model::{ElementId, Kind, Role};
use crate::network::{DefectKind, System};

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
        match wanted {
            Nozzle | PilotHead | Outlet => legs <= 1,
            Container | Cylinder | PilotCylinder => !is_accessory && legs <= 1,
            Pump => !is_accessory,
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

impl Getter {
    /// The value of a fact, in doubt where the same fact finds an unrecognised part that might be of
    /// the kind that it asks for.
    pub fn get_or_doubt(self, facts: &Facts, subject: &Subject, kind: Kind) -> Known<Value> {
        let value = self.get(facts, subject, kind);
        let stranger = match kind.role() {
            Role::SafetyDevice => Kind::UnrecognisedDevice,
            _ if kind.is_piping() && !kind.is_pipework() => Kind::Unrecognised,
            _ => return value,
        };
        if !self.is_keyed() || kind == stranger || facts.building.of_kind(stranger).is_empty() {
            return value;
        }
        let doubt = |strangers: &List| {
            let elements = strangers.items.iter().flat_map(|item| match item {
                Value::Subject(subject) => subject.elements(facts),
                _ => Vec::new(),
            });
            facts.none_might_be(elements, kind)
        };
        match (value, self.get(facts, subject, stranger)) {
            (Ok(Value::List(list)), Ok(Value::List(strangers))) => {
                Ok(List::clone(&list).complete_if(doubt(&strangers)).into())
            }
            (Ok(Value::Flag(false)), Ok(Value::Flag(true))) => {
                facts.system_lacks_doubt(facts.system()?, kind).map(|()| false.into())
            }
            (value, _) => value,
        }
    }
}
