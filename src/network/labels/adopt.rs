//! Gives pieces that no system's name claims to the system that they serve.

use super::{Family, Piece};
use crate::building::Building;
use crate::geometry::{Bounds, Index};
use crate::model::{ElementId, Kind};
use crate::network::graph::Piping;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A pilot or driving-gas line comes at least this near to a store or a valve that it works.
const WORKS: f64 = 3.0;

/// Gives nozzles that are in no system to the nearest system that has nozzles of their type.
pub fn strays(
    building: &Building,
    piping: &Piping,
    families: &mut [Family],
    strays: Vec<Piece>,
) -> Vec<Piece> {
    let nozzles = |piece: &Piece| {
        piece
            .elements
            .iter()
            .copied()
            .filter(|&element| building.kinds[element] == Kind::Nozzle)
            .collect::<Vec<_>>()
    };
    let mut owned: FxHashMap<Option<&Arc<str>>, Vec<(usize, Bounds)>> = FxHashMap::default();
    for (number, family) in families.iter().enumerate().filter(|_| !strays.is_empty()) {
        for nozzle in
            family.pieces.iter().flat_map(nozzles).filter(|nozzle| !family.foreign.contains(nozzle))
        {
            owned
                .entry(building.model.elements[nozzle].type_name())
                .or_default()
                .extend(piping.point(nozzle).map(|point| (number, Bounds::at(point))));
        }
    }
    let owned: FxHashMap<_, Index> =
        owned.into_iter().map(|(name, points)| (name, Index::new(points))).collect();
    let mut left = Vec::new();
    for piece in strays {
        let owner = |nozzle: ElementId| {
            owned
                .get(&building.model.elements[nozzle].type_name())?
                .nearest(piping.point(nozzle)?)
                .next()
        };
        match nozzles(&piece).into_iter().find_map(owner) {
            Some(number) => families[number].pieces.push(piece),
            None => left.push(piece),
        }
    }
    left
}

/// Gives pilot and driving-gas lines to the system whose containers or valves they come nearest to.
pub fn auxiliary(
    building: &Building,
    piping: &Piping,
    families: &mut [Family],
    pieces: Vec<Piece>,
) {
    if pieces.is_empty() {
        return;
    }
    let mut worked: Vec<(usize, Bounds)> = Vec::new();
    for (number, family) in families.iter().enumerate() {
        let floods = family.choice.standard.method.is_some_and(|method| method.floods());
        for &element in family.pieces.iter().flat_map(|piece| &piece.elements) {
            let kind = building.kinds[element];
            if kind.starts_spray()
                || floods && matches!(kind, Kind::Container | Kind::SelectorValve)
            {
                worked.extend(building.bounds(element).map(|bounds| (number, bounds)));
            }
        }
    }
    let index = Index::new(worked.iter().map(|(_, bounds)| *bounds).enumerate());
    for piece in pieces {
        let points = piece.joints.iter().map(|&joint| piping.graph[joint].point);
        let nearest = points.filter_map(|point| {
            let (family, bounds) = worked[index.nearest(point).next()?];
            Some((bounds.distance(point), family))
        });
        if let Some((distance, family)) = nearest.min_by(|a, b| a.0.total_cmp(&b.0))
            && (distance <= WORKS || families.len() == 1)
        {
            families[family].pieces.push(piece);
        }
    }
}
