//! Traces each family of pipework from its stores, and finds the open ends and loose pieces.

use super::defect::{Defect, DefectKind, untraced};
use super::graph::{JointId, Piping};
use super::labels::{Family, Piece};
use super::source::{Finder, Found};
use super::system::System;
use super::tree::Tree;
use crate::building::Building;
use crate::design::inputs;
use crate::geometry::{Bounds, Index};
use crate::model::{ElementId, Kind};
use crate::standard::Supply;
use rustc_hash::FxHashSet;

impl System {
    fn new(finder: &Finder) -> System {
        let Family { name, names, choice, inputs, .. } = finder.family;
        System {
            name: name.clone(),
            names: names.clone(),
            standard: choice.standard.clone(),
            basis: choice.basis,
            method: finder.method,
            inputs: inputs.clone(),
            roots: Vec::new(),
            source_guessed: false,
            tree: Tree::default(),
            vessels: Vec::new(),
            elements: Vec::new(),
            nozzles: Vec::new(),
            outlet: None,
            auxiliary: Vec::new(),
            loose: Vec::new(),
            leaks: Vec::new(),
            traced: Ok(()),
            defects: Vec::new(),
            discharges: Vec::new(),
        }
    }

    fn take(&mut self, finder: &Finder, piece: &Piece) {
        let graph = &finder.piping.graph;
        let own =
            |element: &ElementId| self.method.floods() || !finder.family.foreign.contains(element);
        self.elements.extend(piece.elements.iter().copied().filter(own));
        self.nozzles.extend(
            piece
                .joints
                .iter()
                .filter(|&&joint| finder.is_nozzle(joint))
                .map(|&joint| graph[joint].element),
        );
    }

    fn defect(&mut self, kind: DefectKind, elements: Vec<ElementId>) -> &mut Defect {
        self.defects.push_mut(Defect::new(kind, elements))
    }

    /// Traces from the roots, and finds the open ends, loops and gaps on the way to the nozzles.
    fn orient(&mut self, finder: &Finder, pieces: &[&Piece]) {
        let (piping, graph) = (finder.piping, &finder.piping.graph);
        self.tree = Tree::grow(piping, &self.roots, |_| true);
        let mut ends: Vec<JointId> = Vec::new();
        if self.method.draws_on_main() {
            match finder.outlet(pieces[0], &self.tree) {
                Some((outlet, all)) => (self.outlet, ends) = (Some(outlet), all),
                None => self.traced = Err(self.inputs.need(&inputs::OUTLET, None)),
            }
        }
        let tree = &self.tree;
        // Whatever is behind one of its own deluge valves gets wet, whichever system the model puts
        // it in.
        let wet = tree.last(|joint| {
            graph[joint].kind.starts_spray()
                && !finder.family.foreign.contains(&graph[joint].element)
        });
        let served =
            tree.totals(|joint| f64::from(finder.is_nozzle(joint) || ends.contains(&joint)));
        let mut sealed: Vec<bool> = Vec::with_capacity(tree.paths.len());
        let (mut leaks, mut defects) = (Vec::new(), Vec::new());
        for (number, path) in tree.paths.iter().enumerate() {
            let (joint, before) = (&graph[path.to], graph[path.from].kind);
            let closed =
                before.is_valve() && before != Kind::SelectorValve && !before.starts_spray();
            let foreign = !self.method.floods()
                && wet[number].is_none()
                && finder.family.foreign.contains(&piping.element_of(path.run));
            let dead = served[number] == 0.0
                && (path.parent.is_none() || closed || foreign || self.traced.is_err());
            sealed.push(dead || path.parent.is_some_and(|parent| sealed[parent as usize]));
            if wet[number].is_some() || served[number] > 0.0 {
                self.elements.extend(graph[path.run].pipe.into_iter().chain([joint.element]));
            }
            if joint.open > 0 && !sealed[number] && !ends.contains(&path.to) {
                defects.push(Defect {
                    point: Some(joint.point),
                    ..Defect::new(DefectKind::OpenEnd, vec![joint.element])
                });
                leaks.push(path.to);
            } else if graph[path.run].unsound && !sealed[number] {
                leaks.push(path.to);
            }
        }
        for &chord in tree.chords.iter().filter(|_| self.method.floods()) {
            defects.push(Defect::new(DefectKind::Loop, vec![piping.element_of(chord)]));
            leaks.extend(piping.ends(chord));
        }
        self.defects.extend(defects);
        self.leaks = leaks;
    }

    /// Whether it leaks behind a selector or deluge valve that feeds no nozzle: a whole zone or
    /// object may be missing.
    fn has_lost_discharge(&self, finder: &Finder) -> bool {
        if self.leaks.is_empty()
            || self.defects.iter().any(|defect| defect.kind == DefectKind::Unconnected)
        {
            return false;
        }
        let (tree, graph) = (&self.tree, &finder.piping.graph);
        let valves = tree.last(|joint| {
            graph[joint].kind == Kind::SelectorValve || graph[joint].kind.starts_spray()
        });
        let served = tree.totals(|joint| f64::from(finder.is_nozzle(joint)));
        self.leaks
            .iter()
            .filter_map(|&leak| tree.path_to(valves[tree.path_to(leak)?]?))
            .any(|path| served[path] == 0.0)
    }

    /// Takes in a piece that has no source of its own.
    fn attach(&mut self, finder: &Finder, piece: &Piece) {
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
                || building.kinds[element] == Kind::Pipe && building.is_pilot(element)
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
}

/// The systems of a family: one for each store, with the pieces that have no source given to the
/// nearest.
pub fn trace(building: &Building, piping: &Piping, family: &Family) -> Vec<System> {
    let Some(method) = family.choice.standard.method else { return Vec::new() };
    let (finder, graph) = (Finder { building, piping, family, method }, &piping.graph);
    let has = |piece: &Piece, kind: Kind| {
        piece.elements.iter().any(|&element| building.kinds[element] == kind)
    };
    let has_nozzles = |piece: &Piece| piece.joints.iter().any(|&joint| finder.is_nozzle(joint));
    let no_pipework =
        !family.pieces.iter().any(|piece| has(piece, Kind::Pipe) || has_nozzles(piece));
    let delivers = |piece: &&Piece| match method.supply {
        Supply::StreetMain => has(piece, Kind::Pipe),
        _ => has_nozzles(piece) || method.floods() && no_pipework && has(piece, Kind::Container),
    };
    let (mut delivering, mut rest): (Vec<&Piece>, Vec<&Piece>) =
        family.pieces.iter().partition(delivers);
    delivering.sort_by_key(|piece| std::cmp::Reverse(piece.joints.len()));
    let declared = family.inputs.text(&inputs::SOURCE).is_some();
    let misnamed = declared
        && family.pieces.iter().all(|piece| finder.declared(&inputs::SOURCE, piece).is_empty());
    let has_vessel = family.pieces.iter().any(|piece| !finder.vessels(piece).is_empty());

    let mut stores: Vec<(System, Vec<&Piece>)> = Vec::new();
    let mut candidates: Vec<ElementId> = Vec::new();
    for (rank, piece) in delivering.iter().copied().enumerate() {
        let mut system = System::new(&finder);
        system.vessels = finder.vessels(piece).iter().map(|&joint| graph[joint].element).collect();
        system.vessels.dedup();
        system.source_guessed =
            system.vessels.is_empty() && finder.declared(&inputs::SOURCE, piece).is_empty();
        match finder.source(piece, rank == 0 && !has_vessel && !declared) {
            Found::Source(roots) if !misnamed => system.roots = roots,
            Found::Several(vessels) => {
                system.defect(DefectKind::TwoSources, vessels);
                system.traced = Err(untraced());
                system.loose.push(piece.joints.clone());
            }
            found => {
                candidates.extend(if let Found::None(ends) = found { ends } else { Vec::new() });
                rest.push(piece);
                continue;
            }
        }
        system.take(&finder, piece);
        // A vessel with several outlets feeds several pieces.
        let shares_vessel = |other: &System| {
            other.traced.is_ok()
                && other.vessels.iter().any(|vessel| system.vessels.contains(vessel))
        };
        let has_outlets =
            system.vessels.iter().any(|&vessel| piping.joints_of(vessel).nth(1).is_some());
        match stores
            .iter_mut()
            .find(|(other, _)| has_outlets && system.traced.is_ok() && shares_vessel(other))
        {
            Some((other, pieces)) => {
                other.take(&finder, piece);
                other.roots.extend(system.roots);
                pieces.push(piece);
            }
            None => stores.push((system, vec![piece])),
        }
    }
    for (system, pieces) in stores.iter_mut().filter(|(system, _)| system.traced.is_ok()) {
        system.orient(&finder, pieces);
    }
    let mut systems: Vec<System> = stores.into_iter().map(|(system, _)| system).collect();
    if systems.is_empty() {
        let mut system = System { traced: Err(untraced()), ..System::new(&finder) };
        system.vessels = family
            .pieces
            .iter()
            .flat_map(|piece| finder.vessels(piece))
            .map(|joint| graph[joint].element)
            .collect();
        let everything = family.pieces.iter().flat_map(|piece| piece.elements.iter().copied());
        let shown: Vec<ElementId> =
            if candidates.is_empty() { everything.take(1).collect() } else { candidates };
        let kind = match (delivering.is_empty(), misnamed) {
            (true, _) => DefectKind::NoNozzle,
            (_, true) => DefectKind::MisnamedSource,
            _ => DefectKind::NoSource,
        };
        system.defect(kind, shown);
        systems.push(system);
    }

    let places =
        systems.iter().enumerate().filter(|_| systems.len() > 1 && !rest.is_empty()).flat_map(
            |(number, system)| {
                system
                    .elements
                    .iter()
                    .filter_map(move |&element| Some((number, Bounds::at(piping.point(element)?))))
            },
        );
    let index = Index::new(places);
    for piece in rest {
        let nearest = index.nearest(graph[piece.joints[0]].point).next().unwrap_or(0);
        systems[nearest].attach(&finder, piece);
    }
    for system in &mut systems {
        if !method.draws_on_main() && system.has_lost_discharge(&finder) {
            system.traced = Err(untraced());
        }
        let mut seen = FxHashSet::default();
        system.vessels.retain(|&vessel| seen.insert(vessel));
        system.elements.sort_unstable();
        system.elements.dedup();
        system.nozzles.sort_unstable();
    }
    systems
}
