//! The tank that a water system fills or draws from, and the most that it can hold.

use super::observation::{Fit, Holder, Observation};
use crate::base::Phrase;
use crate::building::Building;
use crate::design::Input;
use crate::geometry::{Bounds, capacity};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind, Vec3};
use crate::network::{Network, System};

/// The cells of one tank stand no farther apart than a pump room is wide.
const BETWEEN_CELLS: f64 = 10.0;
/// A pipe that ends this near to a tank fills it or draws from it.
const AT_TANK: f64 = 1.0;
/// The keys under which a tank's own properties say what it holds.
const OWN_VOLUMES: [&str; 2] = ["tank_volume", "container_volume"];

/// Tanks, and spaces that are named as one, as architects draw a concrete tank.
fn within(building: &Building, kind: Kind, bounds: Bounds) -> Vec<ElementId> {
    let mut all = building.within(kind, bounds);
    all.retain(|&id| {
        let is = |qualifier| building.is_named(id, qualifier);
        match kind {
            Kind::Room => is(Qualifier::FireTank) && !is(Qualifier::PlantRoom),
            _ => is(Qualifier::FireTank) || !is(Qualifier::OtherWater),
        }
    });
    all
}

/// A space and a tank in one place are the same water, so spaces count only where no tank does.
pub fn cells(network: &Network, system: &System) -> Vec<ElementId> {
    let (building, graph) = (&network.building, &network.piping.graph);
    let suction_ends = system.auxiliary.iter().flatten().filter(|&&joint| graph[joint].open > 0);
    let ends: Vec<Vec3> =
        system.outlet.iter().chain(suction_ends).map(|&end| graph[end].point).collect();
    let of_kind = |kind: Kind| {
        let mut cells = system.elements.clone();
        cells.retain(|&element| building.kinds[element] == kind);
        for &end in &ends {
            cells.extend(within(building, kind, Bounds { min: end, max: end }.grown(AT_TANK)));
        }
        cells.sort_unstable();
        cells.dedup();
        let mut next = 0;
        while let Some(&cell) = cells.get(next) {
            let around = building.bounds(cell).map(|bounds| bounds.grown(BETWEEN_CELLS));
            let mut beside = around.map_or(Vec::new(), |around| within(building, kind, around));
            beside.retain(|other| !cells.contains(other));
            cells.extend(beside);
            next += 1;
        }
        Some(cells).filter(|cells| !cells.is_empty())
    };
    of_kind(Kind::Container).or_else(|| of_kind(Kind::Room)).unwrap_or_default()
}

/// The volume within the bodies of some cells.
pub fn drawn_volume(building: &Building, cells: &[ElementId]) -> Option<f64> {
    let each = |&cell: &ElementId| {
        // A space may be drawn short of its slab.
        let measured = building.room(cell).and_then(|room| room.volume).map(|own| own.value);
        let body = capacity::of_slices(&building.transient_solid(cell)?);
        Some(body.max(measured.unwrap_or(0.0)))
    };
    cells.iter().map(each).sum()
}

/// The stated volume of a system's tank is at most that of the cells modelled, and what they say
/// that they hold.
pub fn tank_capacity(
    network: &Network,
    number: usize,
    input: &'static Input,
) -> Option<Observation> {
    let (building, system) = (&network.building, &network.systems[number]);
    system.inputs.unwatched_number(input)?;
    let cells = Some(cells(network, system)).filter(|cells| !cells.is_empty())?;
    let own = |&cell: &ElementId| {
        let stated = building.inputs[cell].numbers_under(&OWN_VOLUMES, input);
        let stated = stated.into_iter().filter(|volume| *volume > 0.0);
        stated.chain(drawn_volume(building, &[cell])).reduce(f64::min)
    };
    let most = cells.iter().map(own).sum::<Option<f64>>()?;
    let how = match drawn_volume(building, &cells) == Some(most) {
        true => Phrase("the whole of the tank modelled", "模型中水池的总容积"),
        false => Phrase("the tank's own property", "水池自身的属性"),
    };
    Some(Observation::number(Holder::System(number), input, most, how).fitting(Fit::AtMost))
}
