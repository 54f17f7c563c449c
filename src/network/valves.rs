//! Which valves stay shut in a fire: by what they are, what is said of them, and where they stand.

use super::graph::{Joint, JointId, Piping, Position};
use super::tree::{Path, Tree};
use crate::design::inputs;
use crate::identify::{Inventory, Qualifier};
use crate::model::{ElementId, Kind};

/// A longer way round a meter, strainer or reducing valve is a ring main, and no bypass.
const LONGEST_BYPASS: f64 = 30.0;

/// A valve that ends a pipe of this DN or less is a cock or a drain, and no inlet.
pub const LARGEST_COCK: u32 = 32;

/// Whether the design or the model says that a valve is normally open, or normally shut.
pub fn said_open(inventory: &Inventory, valve: ElementId) -> Option<bool> {
    let is = |qualifier| inventory.is_named(valve, qualifier);
    let named = || match () {
        () if is(Qualifier::Shut) => Some(false),
        () if is(Qualifier::Open) => Some(true),
        () => is(Qualifier::Bypass).then_some(false),
    };
    let given = &inventory.inputs[valve];
    given
        .flag(&inputs::NORMALLY_OPEN)
        .or_else(|| given.flag(&inputs::NORMALLY_SHUT).map(|shut| !shut))
        .or_else(|| given.text(&inputs::VALVE_STATE).map(|state| &*state == "open"))
        .or_else(named)
}

/// It is worked by hand, to isolate what lies beyond it.
pub fn is_stop_valve(kind: Kind) -> bool {
    matches!(kind, Kind::Valve | Kind::GateValve | Kind::ButterflyValve)
}

fn stated_position(inventory: &Inventory, joint: &Joint) -> Position {
    use Kind::*;
    let is = |qualifier| inventory.is_named(joint.element, qualifier);
    let said = || said_open(inventory, joint.element);
    let shut_if = |is_shut: bool| if is_shut { Position::Shut } else { Position::Open };
    match joint.kind {
        DrainValve | BlowOff | Purge | ReliefValve | TestValve => {
            shut_if(said() != Some(true) || is(Qualifier::Drip))
        }
        // "Normally shut" says of these only that they wait for a fire.
        ControlValve => shut_if(is(Qualifier::Bypass) && said() != Some(true)),
        Cap if joint.legs == 2 && said().is_none() && is(Qualifier::Reversible) => {
            Position::InDoubt
        }
        Cap if joint.legs == 2 => shut_if(said() != Some(true)),
        Inline | Unrecognised if is(Qualifier::Shut) && said() != Some(true) => Position::InDoubt,
        kind => shut_if(is_stop_valve(kind) && said() == Some(false)),
    }
}

/// What a bypass may be there to get round.
fn is_working_device(kind: Kind) -> bool {
    use Kind::*;
    kind.starts_spray()
        || matches!(kind, SelectorValve | ReducingValve | AlarmValve | LevelValve | Strainer)
        || matches!(kind, Meter | OrificePlate | BackflowPreventer | Inline | Unrecognised)
}

/// Nothing flows through a branch that ends in it.
fn is_dead_end(piping: &Piping, inventory: &Inventory, joint: JointId) -> bool {
    use Kind::*;
    let is_narrow =
        |(run, _)| piping.nominal(inventory, run).is_ok_and(|size| size <= LARGEST_COCK);
    let is_cock = || {
        piping.lines_at(joint).all(is_narrow)
            || said_open(inventory, piping.graph[joint].element) == Some(false)
    };
    piping.is_shut(joint)
        || is_stop_valve(piping.graph[joint].kind) && is_cock()
        || matches!(
            piping.graph[joint].kind,
            Cap | Gauge | Signal | Gong | AirVent | Instrument | Accumulator | PilotHead
        )
}

/// By joint, the runs that are left when every end that `is_cut` has been cut back, over and over.
fn legs_after_pruning(piping: &Piping, is_cut: impl Fn(JointId) -> bool) -> Vec<u32> {
    let joints = || piping.graph.node_indices();
    let mut legs: Vec<u32> = joints().map(|joint| piping.lines_at(joint).count() as u32).collect();
    let mut ends: Vec<JointId> = joints()
        .filter(|&joint| piping.is_shut(joint) || legs[joint.index()] == 1 && is_cut(joint))
        .collect();
    while let Some(end) = ends.pop() {
        if std::mem::take(&mut legs[end.index()]) == 0 {
            continue;
        }
        for (_, next) in piping.lines_at(end) {
            if legs[next.index()] > 0 {
                legs[next.index()] -= 1;
                if legs[next.index()] == 1 {
                    ends.push(next);
                }
            }
        }
    }
    legs
}

/// The piping without its dead ends.
struct Mains<'a> {
    piping: &'a Piping,
    inventory: &'a Inventory,
    legs: Vec<u32>,
}

impl Mains<'_> {
    /// The joints in series with one, and the branch point at either end of them.
    fn series(&self, start: JointId) -> (Vec<JointId>, Vec<JointId>) {
        let (mut joints, mut ends, mut next) = (vec![start], Vec::new(), 0);
        while let Some(&joint) = joints.get(next) {
            for (_, far) in self.piping.lines_at(joint) {
                match self.legs[far.index()] {
                    2 if !joints.contains(&far) => joints.push(far),
                    3.. => ends.push(far),
                    _ => {}
                }
            }
            next += 1;
        }
        (joints, ends)
    }

    /// The stop valve on a way round a device, if nothing is said of its position.
    fn bypass_of(&self, device: JointId) -> Option<JointId> {
        let (piping, graph) = (self.piping, &self.piping.graph);
        let (own, ends) = self.series(device);
        let [start, end] = ends[..] else { return None };
        let kind = graph[device].kind;
        let round = Tree::grow(piping, &[start], |joint| {
            let is_shut = || {
                is_stop_valve(graph[joint].kind)
                    && said_open(self.inventory, graph[joint].element) == Some(false)
            };
            joint != end && graph[joint].kind != kind && !own.contains(&joint) && !is_shut()
        });
        let way = || round.upstream(end).map(|path| &round.paths[path]);
        let length: f64 = way().map(|path| graph[path.run].length).sum();
        if length > LONGEST_BYPASS && !holds_back(kind) {
            return None;
        }
        let reach = |valve: JointId| {
            let (joints, _) = self.series(valve);
            let is_plain = joints.iter().all(|&joint| !is_working_device(graph[joint].kind));
            is_plain.then_some((joints.len(), valve))
        };
        way()
            .map(|path| path.from)
            .filter(|&joint| is_stop_valve(graph[joint].kind))
            .filter(|&joint| said_open(self.inventory, graph[joint].element).is_none())
            .filter_map(reach)
            .max()
            .map(|(_, valve)| valve)
    }

    /// The valve on a line that would take a pump's water back to its suction: the narrowest that
    /// is on neither its own outlet nor its own suction.
    fn return_valve(&self, inlet: JointId, outlet: JointId) -> Option<JointId> {
        let (piping, graph) = (self.piping, &self.piping.graph);
        let round = Tree::grow(piping, &[inlet], |_| true);
        let is_candidate = |path: &&Path| {
            let valve = &graph[path.to];
            (is_stop_valve(valve.kind) || valve.kind == Kind::CheckValve)
                && said_open(self.inventory, valve.element).is_none()
                && self.series(path.to).1.len() == 2
        };
        let way = round.upstream(outlet).map(|path| &round.paths[path]);
        let size = |path: &&Path| piping.nominal(self.inventory, path.run).unwrap_or(u32::MAX);
        way.filter(is_candidate).min_by_key(size).map(|path| path.to)
    }
}

/// With a way round it open, its nozzles would run all the time, or in every discharge.
fn holds_back(kind: Kind) -> bool {
    matches!(kind, Kind::DelugeValve | Kind::SelectorValve)
}

impl Piping {
    pub(super) fn settle_valves(&mut self, inventory: &Inventory) {
        let mut shut_by_hand = Vec::new();
        for number in self.graph.node_indices() {
            let joint = &mut self.graph[number];
            match stated_position(inventory, joint) {
                Position::Shut if is_stop_valve(joint.kind) => shut_by_hand.push(number),
                position => joint.position = position,
            }
        }
        // A way round a device is a bypass even while the device's own stop valve is shut.
        self.shut_bypasses(inventory);
        shut_by_hand.into_iter().for_each(|valve| self.graph[valve].position = Position::Shut);
        self.shut_return_lines(inventory);
    }

    fn shut_return_lines(&mut self, inventory: &Inventory) {
        for &pump in inventory.of_kind(Kind::Pump) {
            let [inlet, outlet] = self.joints_of(pump).collect::<Vec<_>>()[..] else { continue };
            if Tree::grow(self, &[inlet], |_| true).reaches(outlet) {
                let legs = legs_after_pruning(self, |joint| is_dead_end(self, inventory, joint));
                let mains = Mains { piping: self, inventory, legs };
                if let Some(valve) = mains.return_valve(inlet, outlet) {
                    self.graph[valve].position = Position::Shut;
                }
            }
        }
    }

    fn shut_bypasses(&mut self, inventory: &Inventory) {
        let in_loops = legs_after_pruning(self, |_| true);
        let is_looped = |joint: &JointId| {
            in_loops[joint.index()] > 0 && is_working_device(self.graph[*joint].kind)
        };
        let mut devices: Vec<JointId> = self.graph.node_indices().filter(is_looped).collect();
        if devices.is_empty() {
            return;
        }
        devices.sort_by_key(|&device| !holds_back(self.graph[device].kind));
        let legs = legs_after_pruning(self, |joint| is_dead_end(self, inventory, joint));
        let mains = Mains { piping: self, inventory, legs };
        let bypasses: Vec<_> =
            devices.iter().filter_map(|&device| Some((device, mains.bypass_of(device)?))).collect();
        for (device, valve) in bypasses.into_iter().rev() {
            let is_sure = holds_back(self.graph[device].kind);
            self.graph[valve].position = if is_sure { Position::Shut } else { Position::InDoubt };
        }
    }
}
