//! Makes systems of a family of pipework: one for each store, and one for each factory-made unit.

use super::defect::{Defect, DefectKind, untraced};
use super::graph::Piping;
use super::labels::{Family, Piece};
use super::source::{Finder, Found};
use super::system::{Namesakes, System};
use super::tree::Tree;
use super::units::Unit;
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
            named_unit: false,
            starved: false,
            tree: Tree::default(),
            pump_outlets: Vec::new(),
            releases: FxHashSet::default(),
            unit_outlets: Vec::new(),
            namesakes: Namesakes::default(),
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

    pub(super) fn take(&mut self, finder: &Finder, piece: &Piece) {
        let graph = &finder.piping.graph;
        let own = |element: &ElementId| {
            self.method.floods()
                || !finder.family.foreign.contains(element)
                || finder.piping.services.contains_key(element)
        };
        self.elements.extend(piece.elements.iter().copied().filter(own));
        self.nozzles.extend(
            piece
                .joints
                .iter()
                .filter(|&&joint| finder.is_nozzle(joint))
                .map(|&joint| graph[joint].element),
        );
    }

    pub(super) fn defect(&mut self, kind: DefectKind, elements: Vec<ElementId>) -> &mut Defect {
        self.defects.push_mut(Defect::new(kind, elements))
    }

    fn of_unit(finder: &Finder, unit: Unit) -> System {
        let mut system = System::new(finder);
        system.vessels = vec![unit.container];
        system.roots = finder.piping.joints_of(unit.container).collect();
        system.elements = unit.pieces.iter().flat_map(|piece| &piece.elements).copied().collect();
        system.unit_outlets =
            if unit.nozzles.is_empty() { vec![unit.container] } else { unit.nozzles };
        system
    }

    /// The one system of a family in which no source, or no nozzle, was found.
    fn without_source(
        finder: &Finder,
        pieces: &[&Piece],
        kind: DefectKind,
        ends: Vec<ElementId>,
    ) -> System {
        let mut system = System { traced: Err(untraced()), ..System::new(finder) };
        let vessels = pieces.iter().flat_map(|piece| finder.vessels(piece));
        system.vessels = vessels.map(|joint| finder.piping.graph[joint].element).collect();
        let first = pieces.iter().flat_map(|piece| piece.elements.iter().copied()).take(1);
        system.defect(kind, if ends.is_empty() { first.collect() } else { ends });
        system
    }

    fn tidy(&mut self, finder: &Finder) {
        if !self.method.draws_on_main() && self.has_lost_discharge(finder) {
            self.traced = Err(untraced());
        }
        let mut seen = FxHashSet::default();
        self.vessels.retain(|&vessel| seen.insert(vessel));
        self.named_unit = !self.vessels.is_empty()
            && self.vessels.iter().all(|&vessel| finder.is_cabinet(vessel));
        self.elements.sort_unstable();
        self.elements.dedup();
        self.nozzles.sort_unstable();
    }
}

/// A piece as it falls apart without its pilot and driving lines, which carry no agent.
fn part_at_pilot_lines(piping: &Piping, piece: &Piece) -> Vec<Piece> {
    let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
    for &start in &piece.joints {
        let mut part = Piece::default();
        let mut pending = Vec::from_iter(seen.insert(start).then_some(start));
        while let Some(joint) = pending.pop() {
            part.joints.push(joint);
            part.elements.push(piping.graph[joint].element);
            part.elements
                .extend(piping.runs_at(joint).filter_map(|(run, _)| piping.graph[run].pipe));
            pending
                .extend(piping.lines_at(joint).map(|(_, far)| far).filter(|&far| seen.insert(far)));
        }
        part.joints.sort_unstable();
        part.elements.sort_unstable();
        part.elements.dedup();
        parts.extend((!part.joints.is_empty()).then_some(part));
    }
    parts
}

/// A vessel with several outlets feeds several pieces, which are then one store's.
fn add_store<'a>(
    finder: &Finder,
    stores: &mut Vec<(System, Vec<&'a Piece>)>,
    mut system: System,
    piece: &'a Piece,
) {
    let has_outlets = |&vessel: &ElementId| finder.piping.joints_of(vessel).nth(1).is_some();
    let may_share = system.traced.is_ok() && system.vessels.iter().any(has_outlets);
    let shares_vessel = |other: &System| {
        other.traced.is_ok() && other.vessels.iter().any(|vessel| system.vessels.contains(vessel))
    };
    match may_share.then(|| stores.iter_mut().find(|(other, _)| shares_vessel(other))).flatten() {
        Some((other, pieces)) => {
            other.take(finder, piece);
            other.roots.extend(system.roots);
            pieces.push(piece);
        }
        None => {
            system.take(finder, piece);
            stores.push((system, vec![piece]));
        }
    }
}

/// One system for each store of `pieces`, and the pieces that have no source. Where there is no
/// store, one system stands for them all if they are `owed` one or have nozzles.
fn networks<'a>(
    finder: &Finder,
    pieces: &[&'a Piece],
    owed: bool,
) -> (Vec<System>, Vec<&'a Piece>) {
    let (building, graph) = (finder.building, &finder.piping.graph);
    let delivers = |piece: &&Piece| match finder.method.supply {
        Supply::StreetMain => piece.elements.iter().any(|&id| building.kinds[id] == Kind::Pipe),
        _ => piece.joints.iter().any(|&joint| finder.is_nozzle(joint)),
    };
    let (mut delivering, mut rest): (Vec<&Piece>, Vec<&Piece>) =
        pieces.iter().copied().partition(delivers);
    delivering.sort_by_key(|piece| std::cmp::Reverse(piece.joints.len()));
    let is_declared = |piece: &Piece| !finder.declared(&inputs::SOURCE, piece).is_empty();
    let declared = finder.family.inputs.text(&inputs::SOURCE).is_some();
    let misnamed = declared && !pieces.iter().any(|piece| is_declared(piece));
    let has_vessel = pieces.iter().any(|piece| !finder.vessels(piece).is_empty());

    let (mut stores, mut candidates) = (Vec::new(), Vec::new());
    for (rank, piece) in delivering.iter().copied().enumerate() {
        let mut system = System::new(finder);
        system.vessels = finder.vessels(piece).iter().map(|&joint| graph[joint].element).collect();
        system.vessels.dedup();
        system.source_guessed = system.vessels.is_empty() && !is_declared(piece);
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
        add_store(finder, &mut stores, system, piece);
    }
    for (system, pieces) in stores.iter_mut().filter(|(system, _)| system.traced.is_ok()) {
        system.orient(finder, pieces);
    }
    let mut systems: Vec<System> = stores.into_iter().map(|(system, _)| system).collect();
    let is_agent_pipe =
        |&id: &ElementId| building.kinds[id] == Kind::Pipe && !finder.is_auxiliary_pipe(id);
    let has_pipes = || pieces.iter().flat_map(|piece| &piece.elements).any(is_agent_pipe);
    if systems.is_empty() && (owed || !delivering.is_empty() || has_pipes()) {
        let kind = match (delivering.is_empty(), misnamed) {
            (true, _) => DefectKind::NoNozzle,
            (_, true) => DefectKind::MisnamedSource,
            _ => DefectKind::NoSource,
        };
        systems.push(System::without_source(finder, pieces, kind, candidates));
    }
    (systems, rest)
}

/// Gives each piece to the nearest of `systems`.
fn attach_to_nearest(finder: &Finder, systems: &mut [System], pieces: &[&Piece]) {
    let mut places = Vec::new();
    if systems.len() > 1 && !pieces.is_empty() {
        for (number, system) in systems.iter().enumerate() {
            let points = system.elements.iter().filter_map(|&id| finder.piping.point(id));
            places.extend(points.map(|point| (number, Bounds::at(point))));
        }
    }
    let index = Index::new(places);
    for piece in pieces {
        let nearest = index.nearest(finder.piping.graph[piece.joints[0]].point).next();
        systems[nearest.unwrap_or(0)].attach(finder, piece);
    }
}

/// The systems of a family: one for each store and each unit, with the pieces that have no source
/// given to the nearest.
pub fn trace(building: &Building, piping: &Piping, family: &Family) -> Vec<System> {
    let Some(method) = family.choice.standard.method else { return Vec::new() };
    let finder = Finder { building, piping, family, method };
    let parted: Option<Vec<Piece>> = (!piping.services.is_empty()).then(|| {
        family.pieces.iter().flat_map(|piece| part_at_pilot_lines(piping, piece)).collect()
    });
    let (units, pieces) = finder.units(parted.as_ref().unwrap_or(&family.pieces));
    let (mut systems, rest) = networks(&finder, &pieces, units.is_empty());
    let namesakes = Namesakes { units: units.len(), networks: systems.len() };
    systems.extend(units.into_iter().map(|unit| System::of_unit(&finder, unit)));
    let owners = if namesakes.networks > 0 { namesakes.networks } else { namesakes.units };
    attach_to_nearest(&finder, &mut systems[..owners], &rest);
    for system in &mut systems {
        if system.defects.iter().any(|defect| defect.kind == DefectKind::NoSource) {
            system.find_break(&finder, &pieces);
        }
        system.namesakes = namesakes;
        system.tidy(&finder);
    }
    systems
}
