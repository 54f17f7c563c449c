//! Factory-made units: containers that discharge where they stand, with no network.

use super::labels::Piece;
use super::source::Finder;
use crate::design::inputs;
use crate::geometry::{Bounds, Index};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use rustc_hash::FxHashSet;

/// A unit's own nozzle and pipe lie within this of its casing.
const ON_CASING: f64 = 0.5;

pub struct Unit<'a> {
    pub container: ElementId,
    /// Its own nozzles, where they are drawn apart from it.
    pub nozzles: Vec<ElementId>,
    pub pieces: Vec<&'a Piece>,
}

impl Finder<'_> {
    fn all_of<'p>(&'p self, piece: &'p Piece, kind: Kind) -> impl Iterator<Item = ElementId> + 'p {
        piece.elements.iter().copied().filter(move |&id| self.building.kinds[id] == kind)
    }

    fn casing(&self, container: ElementId) -> Option<Bounds> {
        Some(self.building.bounds(container)?.grown(ON_CASING))
    }

    fn lies_in(&self, piece: &Piece, casing: Bounds) -> bool {
        piece.joints.iter().all(|&joint| casing.distance(self.piping.graph[joint].point) == 0.0)
    }

    /// It has no pipes but those in its own casing.
    fn stands_alone(&self, container: ElementId, piece: &Piece) -> bool {
        let is_piped = |joint| self.piping.lines_at(joint).next().is_some();
        let mut outlets = self.piping.joints_of(container).filter(|&joint| is_piped(joint));
        outlets.all(|joint| piece.joints.contains(&joint))
            && (piece.joints.len() == 1
                || self.is_cabinet(container)
                    && self.casing(container).is_some_and(|casing| self.lies_in(piece, casing)))
    }

    pub fn is_cabinet(&self, container: ElementId) -> bool {
        self.building.is_named(container, Qualifier::Cabinet)
    }

    /// It stands in a room that is described as a zone, and that no nozzle serves.
    fn is_zones_only_source(&self, container: ElementId) -> bool {
        let building = self.building;
        let room = building.position(container).and_then(|point| building.room_at(point));
        room.is_some_and(|room| {
            building.room_inputs(room).stated(&inputs::HAZARD).is_some()
                && building.bounds(room).is_some_and(|space| {
                    let piped = |id: &ElementId| {
                        self.piping.joints_of(*id).any(|at| self.piping.lines_at(at).count() > 0)
                    };
                    let near =
                        [Kind::Nozzle, Kind::Container].map(|kind| building.within(kind, space));
                    !near.iter().flatten().any(piped)
                })
        })
    }

    /// The family's units, and the pieces that are part of none. Beside a network, an unpiped
    /// container that gives no sign of being a unit is one of the store whose hose is not drawn.
    pub fn units<'p>(&self, pieces: &'p [Piece]) -> (Vec<Unit<'p>>, Vec<&'p Piece>) {
        let (mut lone, mut others, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for piece in pieces {
            let mut containers = self.all_of(piece, Kind::Container);
            match (containers.next(), containers.next()) {
                (Some(container), None)
                    if self.method.floods()
                        && self.stands_alone(container, piece)
                        && seen.insert(container) =>
                {
                    let nozzles = self.all_of(piece, Kind::Nozzle).collect();
                    lone.push(Unit { container, nozzles, pieces: vec![piece] });
                }
                _ => others.push(piece),
            }
        }
        if lone.is_empty() {
            return (lone, others);
        }
        self.give_nozzles(&mut lone, &mut others);
        let is_network = |piece: &&Piece| {
            self.all_of(piece, Kind::Nozzle).next().is_some()
                || self.all_of(piece, Kind::Pipe).any(|pipe| !self.is_auxiliary_pipe(pipe))
        };
        let has_network = others.iter().any(is_network);
        let has_duty =
            has_network || lone.iter().any(|unit| !self.building.is_reserve(unit.container));
        let (units, stored): (Vec<Unit>, Vec<Unit>) = lone.into_iter().partition(|unit| {
            let is_spare = has_duty && self.building.is_reserve(unit.container);
            !is_spare
                && (!has_network
                    || !unit.nozzles.is_empty()
                    || self.is_cabinet(unit.container)
                    || self.is_zones_only_source(unit.container))
        });
        others.extend(stored.into_iter().flat_map(|unit| unit.pieces));
        (units, others)
    }

    /// Moves each piece of nozzles that lies on a unit's casing to the nearest such unit.
    fn give_nozzles<'p>(&self, units: &mut [Unit<'p>], pieces: &mut Vec<&'p Piece>) {
        let casings: Vec<_> = units.iter().map(|unit| self.casing(unit.container)).collect();
        let index = Index::new(casings.iter().enumerate().filter_map(|(i, at)| Some((i, (*at)?))));
        pieces.retain(|piece| {
            let nozzles: Vec<ElementId> = self.all_of(piece, Kind::Nozzle).collect();
            let point = self.piping.graph[piece.joints[0]].point;
            let holds = |&number: &usize| {
                !nozzles.is_empty() && casings[number].is_some_and(|at| self.lies_in(piece, at))
            };
            let distance = |number: usize| {
                casings[number].map_or(0.0, |at| at.centre().truncate().distance(point.truncate()))
            };
            let near = index.near(point, 0.0).into_iter().filter(holds);
            let owner = near.min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            if let Some(number) = owner {
                units[number].nozzles.extend(nozzles);
                units[number].pieces.push(piece);
            }
            owner.is_none()
        });
    }
}
