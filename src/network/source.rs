//! Where flow enters a piece of piping, and where a refill line lets it out.

use super::graph::{JointId, Piping};
use super::labels::{Family, Piece};
use super::pumps::fire_pumps;
use super::tree::Tree;
use crate::building::Building;
use crate::design::{Input, Names, inputs};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use crate::standard::{Method, Supply};
use std::cmp::Reverse;

/// Containers or pumps no farther than this from the next can be one bank, as can the pumps of one
/// room. It is no round number, since designs sit on those.
const BANK_PITCH: f64 = 6.05;

/// A refill line ends within this of the tank that it fills.
const OVER_TANK: f64 = 1.0;

/// Outlets this near to each other fill one tank.
const ONE_TANK: f64 = 6.05;
/// The DN of the widest line from a level valve to its float.
const WIDEST_FLOAT_LINE: u32 = 20;

pub enum Found {
    /// Joints of one element.
    Source(Vec<JointId>),
    /// Vessels that feed the network at different places.
    Several(Vec<ElementId>),
    /// With the open ends that could each be it.
    None(Vec<ElementId>),
}

pub struct Finder<'a> {
    pub building: &'a Building,
    pub piping: &'a Piping,
    pub family: &'a Family,
    pub method: Method,
}

impl Finder<'_> {
    fn kind(&self, joint: JointId) -> Kind {
        self.piping.graph[joint].kind
    }

    fn elements(&self, joints: &[JointId]) -> Vec<ElementId> {
        joints.iter().map(|&joint| self.piping.graph[joint].element).collect()
    }

    pub fn is_nozzle(&self, joint: JointId) -> bool {
        self.kind(joint) == Kind::Nozzle
            && (self.method.floods()
                || !self.family.foreign.contains(&self.piping.graph[joint].element))
    }

    /// The joints of the element that `input` names; of a pipe, its open end.
    pub fn declared(&self, input: &Input, piece: &Piece) -> Vec<JointId> {
        let Some(wanted) = self.family.inputs.text(input) else { return Vec::new() };
        let named = |joint: &JointId| {
            let joint = &self.piping.graph[*joint];
            (!joint.bare || joint.open > 0)
                && Names::of(&self.building.model.elements[joint.element]).answer_to(&wanted)
        };
        piece.joints.iter().copied().filter(named).collect()
    }

    /// It carries pilot or driving gas, or a pilot line's water.
    pub fn is_auxiliary_pipe(&self, pipe: ElementId) -> bool {
        self.piping.services.contains_key(&pipe) || self.building.is_pilot(pipe)
    }

    /// Those of some vessels' joints from which flow can get to a nozzle; all, if none can.
    fn delivering(&self, piece: &Piece, mut joints: Vec<JointId>) -> Vec<JointId> {
        if joints.len() > 1 && piece.joints.iter().any(|&joint| self.piping.is_shut(joint)) {
            let mut nozzles = piece.joints.clone();
            nozzles.retain(|&joint| self.is_nozzle(joint));
            let open = Tree::grow(self.piping, &nozzles, |_| true);
            if joints.iter().any(|&joint| open.reaches(joint)) {
                joints.retain(|&joint| open.reaches(joint));
            }
        }
        joints
    }

    /// Its fire pumps that can deliver, or else its containers and tanks.
    pub fn vessels(&self, piece: &Piece) -> Vec<JointId> {
        let of = |kind: Kind| -> Vec<JointId> {
            piece.joints.iter().copied().filter(|&joint| self.kind(joint) == kind).collect()
        };
        match self.method.supply {
            Supply::StreetMain => Vec::new(),
            Supply::Pumps => {
                let mut pumps =
                    fire_pumps(self.building, self.piping, self.delivering(piece, of(Kind::Pump)));
                let has_water =
                    |&pump: &JointId| self.piping.shut_suction(self.building, pump).is_none();
                // A suction that is drawn, and ends short of the tank that the others draw from.
                let reaches_tank =
                    |pump: JointId| self.piping.suction_reaches_tank(self.building, pump);
                if pumps.iter().any(|&pump| reaches_tank(pump) == Some(true)) {
                    pumps.retain(|&pump| reaches_tank(pump) != Some(false));
                }
                if pumps.iter().any(has_water) {
                    pumps.retain(has_water);
                }
                Some(pumps)
                    .filter(|pumps| !pumps.is_empty())
                    .unwrap_or_else(|| self.delivering(piece, of(Kind::Container)))
            }
            Supply::Store => of(Kind::Container),
        }
    }

    /// Several vessels are one store if they stand together and all feed the nozzles the same way:
    /// through one main, or through selector or deluge valves. Flow is then traced from the
    /// farthest.
    fn bank(&self, piece: &Piece, vessels: &[JointId]) -> Found {
        let graph = &self.piping.graph;
        let joints_of = |one: JointId| {
            vessels
                .iter()
                .copied()
                .filter(|&other| graph[other].element == graph[one].element)
                .collect::<Vec<_>>()
        };
        if joints_of(vessels[0]).len() == vessels.len() {
            return Found::Source(self.delivering(piece, vessels.to_vec()));
        }
        let tree = Tree::whole(self.piping, &vessels[..1]);
        let manifold = tree.towards(self.piping, vessels.iter().copied(), false);
        let nozzles = tree.totals(|joint| f64::from(self.is_nozzle(joint)));
        let is_valve = |joint: JointId| {
            self.kind(joint) == Kind::SelectorValve || self.kind(joint).starts_spray()
        };
        let valves = tree.last(is_valve);
        let mains: Vec<JointId> = (tree.paths.iter().zip(&nozzles))
            .filter(|(path, nozzles)| {
                **nozzles > 0.0 && manifold.reaches(path.from) && !manifold.reaches(path.to)
            })
            .map(|(path, _)| path.from)
            .collect();
        let all_behind_valves = tree
            .paths
            .iter()
            .zip(&valves)
            .all(|(path, valve)| valve.is_some() || !self.is_nozzle(path.to));
        let room = |joint: JointId| {
            self.building.room_at(graph[joint].point).filter(|_| self.kind(joint) == Kind::Pump)
        };
        let is_near = |a: JointId, b: JointId| {
            graph[a].point.distance(graph[b].point) <= BANK_PITCH
                || room(a).is_some() && room(a) == room(b)
        };
        let beside = |a: JointId, b: JointId| graph[a].element != graph[b].element && is_near(a, b);
        let together = vessels.iter().all(|&one| vessels.iter().any(|&other| beside(one, other)));
        if !together
            || mains.len() > 1 && !all_behind_valves
            || manifold
                .paths
                .iter()
                .any(|path| is_valve(path.to) && self.kind(path.to) != Kind::ControlValve)
        {
            return Found::Several(self.elements(vessels));
        }
        let from_main = Tree::whole(self.piping, &mains[..mains.len().min(1)]);
        let distance = |joint: JointId| {
            from_main
                .upstream(joint)
                .map(|path| graph[from_main.paths[path].run].length)
                .sum::<f64>()
        };
        let rank = |&joint: &JointId| {
            (
                !self.building.is_reserve(graph[joint].element),
                (distance(joint) * 1e4).round() as i64,
            )
        };
        let able = self.delivering(piece, vessels.to_vec());
        let first = able.iter().copied().max_by_key(rank).unwrap_or(vessels[0]);
        Found::Source(joints_of(first).into_iter().filter(|joint| able.contains(joint)).collect())
    }

    /// Open ends, and valves with a pipe on one side only that are not there to drain or fill
    /// something.
    pub fn loose_ends(&self, piece: &Piece) -> Vec<JointId> {
        let is_loose = |&joint: &JointId| {
            let inlet = matches!(
                self.kind(joint),
                Kind::Valve
                    | Kind::GateValve
                    | Kind::ButterflyValve
                    | Kind::CheckValve
                    | Kind::ContainerValve
            ) || self.kind(joint).starts_spray();
            let own = !self.family.foreign.contains(&self.piping.graph[joint].element);
            let legs = self.piping.lines_at(joint).count();
            own && !self.piping.is_shut(joint)
                && (self.piping.graph[joint].open > 0 || inlet && legs == 1)
        };
        piece.joints.iter().copied().filter(is_loose).collect()
    }

    /// Unrecognised parts with a pipe on one side only. Any of them might be a source.
    fn unrecognised_ends(&self, piece: &Piece) -> Vec<JointId> {
        let is_end = |&joint: &JointId| {
            self.kind(joint) == Kind::Unrecognised && self.piping.lines_at(joint).count() == 1
        };
        piece.joints.iter().copied().filter(is_end).collect()
    }

    fn is_at_tank(&self, end: JointId) -> bool {
        !self
            .building
            .index(Kind::Container)
            .near(self.piping.graph[end].point, OVER_TANK)
            .is_empty()
    }

    /// Where its own pipes meet another system's.
    fn borders(&self, piece: &Piece) -> Vec<JointId> {
        let is_border = |&joint: &JointId| {
            let mut foreign = self
                .piping
                .runs_at(joint)
                .filter_map(|(run, _)| self.piping.graph[run].pipe)
                .map(|pipe| self.family.foreign.contains(&pipe));
            foreign.next().is_some_and(|first| foreign.any(|other| other != first))
        };
        piece.joints.iter().copied().filter(is_border).collect()
    }

    /// With `may_be_open`, a piece that has no vessel is fed at its only open end.
    pub fn source(&self, piece: &Piece, may_be_open: bool) -> Found {
        let declared = self.declared(&inputs::SOURCE, piece);
        let vessels = if declared.is_empty() { self.vessels(piece) } else { declared };
        if !vessels.is_empty() {
            return self.bank(piece, &vessels);
        }
        let mut ends = self.delivering(piece, self.loose_ends(piece));
        if ends.is_empty() {
            ends = self.borders(piece);
        }
        if ends.is_empty()
            || self.method.draws_on_main() && ends.len() == 1 && self.is_at_tank(ends[0])
        {
            ends.extend(self.unrecognised_ends(piece));
        }
        let starts: Vec<JointId> =
            piece.joints.iter().copied().filter(|&joint| self.is_nozzle(joint)).collect();
        let has_deluge = piece.joints.iter().any(|&joint| self.kind(joint).starts_spray());
        if has_deluge {
            let dry = Tree::grow(self.piping, &starts, |joint| !self.kind(joint).starts_spray());
            ends.retain(|&end| !dry.reaches(end) || self.kind(end).starts_spray());
        }
        if self.method.draws_on_main() && ends.len() > 1 {
            let outlets = self.declared(&inputs::OUTLET, piece);
            ends.retain(|&end| !outlets.contains(&end) && !self.is_at_tank(end));
        }
        match ends[..] {
            [only] if may_be_open || has_deluge => Found::Source(vec![only]),
            _ => Found::None(self.elements(&ends)),
        }
    }

    /// The end of a refill line: as declared, else at a level valve or tank, else its only other
    /// end.
    /// Of several that may be the fire tank's, the worst: one that is shut off, then the narrowest,
    /// then the farthest.
    pub fn outlet(&self, piece: &Piece, tree: &Tree) -> Option<(JointId, Vec<JointId>)> {
        let leaves = || tree.paths.iter().enumerate().filter(|(_, path)| path.children.is_empty());
        let level_valves = tree.last(|joint| self.kind(joint) == Kind::LevelValve);
        let mut loose = self.loose_ends(piece);
        loose.extend(self.unrecognised_ends(piece).into_iter().filter(|&end| self.is_at_tank(end)));
        let candidates = [
            self.declared(&inputs::OUTLET, piece),
            leaves()
                .filter(|(i, path)| {
                    level_valves[*i].is_some() || self.kind(path.to) == Kind::Container
                })
                .map(|(_, path)| path.to)
                .collect(),
            Some(
                leaves()
                    .map(|(_, path)| path.to)
                    .filter(|end| loose.contains(end))
                    .collect::<Vec<_>>(),
            )
            .filter(|ends| ends.len() == 1)
            .unwrap_or_default(),
        ];
        let ends = candidates.into_iter().find(|ends| !ends.is_empty())?;
        let distance = |&joint: &JointId| {
            tree.upstream(joint)
                .map(|path| self.piping.graph[tree.paths[path].run].length)
                .sum::<f64>()
        };
        let size = |joint: JointId| {
            let run = tree.paths[tree.path_to(joint)?].run;
            self.piping.nominal(self.building, run).ok()
        };
        let is_shut_off =
            |joint| tree.upstream(joint).any(|path| self.piping.is_shut(tree.paths[path].from));
        let graph = &self.piping.graph;
        let beside = |a: JointId, b: JointId| graph[a].point.distance(graph[b].point) <= ONE_TANK;
        // A much narrower end beside a level valve is the float that works it.
        let is_float = |end: JointId| {
            let works = |&valve: &JointId| {
                size(end)
                    .zip(size(valve))
                    .is_some_and(|(own, main)| own <= WIDEST_FLOAT_LINE && 2 * own <= main)
                    && beside(end, valve)
            };
            ends.iter().any(works)
        };
        let is_other = |end: JointId| {
            let mut tanks = self.building.index(Kind::Container).near(graph[end].point, 1.0);
            tanks.push(graph[end].element);
            let is_named =
                |qualifier| tanks.iter().any(|&id| self.building.is_named(id, qualifier));
            is_named(Qualifier::OtherService) && !is_named(Qualifier::Fire)
        };
        let is_spare = |end: JointId| {
            is_shut_off(end)
                && ends.iter().any(|&other| {
                    !is_shut_off(other)
                        && !is_other(other)
                        && !is_float(other)
                        && beside(end, other)
                })
        };
        let rank = |end: JointId| {
            (!is_other(end), !is_float(end), !is_spare(end), is_shut_off(end), Reverse(size(end)))
        };
        let is_worse = |a: &JointId, b: &JointId| {
            rank(*a).cmp(&rank(*b)).then(distance(a).total_cmp(&distance(b)))
        };
        Some((ends.iter().copied().max_by(is_worse)?, ends.clone()))
    }
}
