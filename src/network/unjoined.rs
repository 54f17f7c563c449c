//! Pieces of a system that have no source of their own: those that serve it, and those cut off.

use super::defect::{DefectKind, untraced};
use super::graph::JointId;
use super::labels::Piece;
use super::source::Finder;
use super::system::System;
use crate::design::inputs;
use crate::model::{ElementId, Kind};
use crate::standard::Supply;

impl System {
    /// Takes in a piece that has no source of its own.
    pub(super) fn attach(&mut self, finder: &Finder, piece: &Piece) {
        let (building, graph) = (finder.building, &finder.piping.graph);
        self.take(finder, piece);
        let nozzles: Vec<ElementId> = piece
            .joints
            .iter()
            .filter(|&&joint| finder.is_nozzle(joint))
            .map(|&joint| graph[joint].element)
            .collect();
        // The declared source is in this piece, so the open end that stood in for it is a break.
        let is_cut_off = self.source_guessed && !finder.declared(&inputs::SOURCE, piece).is_empty();
        if let Some(&root) = self.roots.first().filter(|_| is_cut_off) {
            self.traced = Err(untraced());
            self.loose.push(piece.joints.clone());
            self.defect(DefectKind::OpenEnd, vec![graph[root].element]).point =
                Some(graph[root].point);
            return;
        }
        let serves = |&element: &ElementId| {
            building.kinds[element].is_vessel()
                || building.kinds[element] == Kind::PilotHead
                || building.kinds[element] == Kind::Pipe && finder.is_auxiliary_pipe(element)
        };
        let has_pipe = piece.elements.iter().any(|&element| building.kinds[element] == Kind::Pipe);
        // An inlet or outlet that is only a loose end may be the break between this piece and the
        // rest.
        let inlet_guessed = self.inputs.text(&inputs::SOURCE).is_none()
            && (self.method.draws_on_main() || self.roots.iter().any(|&root| graph[root].open > 0));
        let outlet_guessed = self.inputs.text(&inputs::OUTLET).is_none()
            && self.outlet.is_some_and(|outlet| {
                !matches!(graph[outlet].kind, Kind::LevelValve | Kind::Container)
            });
        let is_lost_end = |&joint: &JointId| match graph[joint].kind {
            Kind::LevelValve => outlet_guessed,
            Kind::Meter => inlet_guessed,
            _ => false,
        };
        let lost_ends: Vec<JointId> = piece
            .joints
            .iter()
            .copied()
            .filter(|joint| self.method.draws_on_main() && is_lost_end(joint))
            .collect();
        if nozzles.is_empty()
            && lost_ends.is_empty()
            && (piece.elements.iter().any(serves) || !has_pipe)
        {
            return self.auxiliary.push(piece.joints.clone());
        }
        self.loose.push(piece.joints.clone());
        let open: Vec<JointId> = match self.method.supply {
            Supply::StreetMain => {
                Some(finder.loose_ends(piece)).filter(|ends| !ends.is_empty()).unwrap_or(lost_ends)
            }
            _ => piece.joints.iter().copied().filter(|&joint| graph[joint].open > 0).collect(),
        };
        let mut open_elements: Vec<ElementId> =
            open.iter().map(|&joint| graph[joint].element).collect();
        open_elements.dedup();
        if self.roots.is_empty() {
            return;
        }
        if !open.is_empty() && (inlet_guessed || outlet_guessed) {
            self.traced = Err(untraced());
        }
        match nozzles.len() {
            0 if open.is_empty() => {}
            0 => self.defect(DefectKind::OpenEnd, open_elements).point = Some(graph[open[0]].point),
            count => {
                self.defect(DefectKind::Unconnected, [nozzles, open_elements].concat()).amount =
                    count as f64
            }
        }
    }

    /// Where a vessel has pipes but they lead to no nozzle, the network is broken: every nozzle is
    /// cut off, and the ends at the break are open.
    pub(super) fn find_break(&mut self, finder: &Finder, pieces: &[&Piece]) {
        let graph = &finder.piping.graph;
        let is_piped = |&joint: &JointId| finder.piping.lines_at(joint).next().is_some();
        let open_ends = |piece: &Piece| -> Vec<JointId> {
            piece.joints.iter().copied().filter(|&joint| graph[joint].open > 0).collect()
        };
        let fed = pieces.iter().filter(|piece| finder.vessels(piece).iter().any(is_piped));
        let ends: Vec<JointId> = fed.flat_map(|piece| open_ends(piece)).collect();
        if ends.is_empty() {
            return;
        }
        for end in ends {
            self.defect(DefectKind::OpenEnd, vec![graph[end].element]).point =
                Some(graph[end].point);
        }
        let (nozzles, count) = (self.nozzles.clone(), self.nozzles.len());
        self.defect(DefectKind::Unconnected, nozzles).amount = count as f64;
    }
}
