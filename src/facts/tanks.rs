//! The tank that a water system fills or draws from, and the most that it can hold.

use super::observation::{Fit, Holder, Observation};
use crate::base::Phrase;
use crate::building::Building;
use crate::design::Input;
use crate::geometry::{Bounds, capacity};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind, Vec3};
use crate::network::{Network, System};

/// The cells of one tank stand no farther apart than a large pump room is long.
const ONE_PLANT: f64 = 30.0;
/// A tank whose floor is higher than this over a pipe's end is another tank.
const ONE_STOREY: f64 = 6.0;
/// A pipe that ends this near to a tank fills it or draws from it.
const AT_TANK: f64 = 1.0;
/// The keys under which a tank's own properties say what it holds.
const OWN_VOLUMES: [&str; 2] = ["tank_volume", "container_volume"];

/// Tanks, and spaces as architects draw a concrete tank, that are named for fire water and stand
/// near to one of `ends`.
fn named(building: &Building, ends: &[Vec3]) -> Vec<ElementId> {
    let is_fire_tank = |&id: &ElementId| {
        let is_near = |bounds: Bounds| {
            ends.iter()
                .any(|&end| bounds.distance(end) <= ONE_PLANT && bounds.min.z - end.z <= ONE_STOREY)
        };
        let says_volume =
            || building.inputs[id].properties.iter().any(|own| OWN_VOLUMES.contains(&own.key));
        building.is_named(id, Qualifier::FireTank)
            && !building.is_named(id, Qualifier::PlantRoom)
            && building.bounds(id).map_or_else(says_volume, is_near)
    };
    let all = [Kind::Container, Kind::Room].into_iter().flat_map(|kind| building.of_kind(kind));
    all.copied().filter(|_| !ends.is_empty()).filter(is_fire_tank).collect()
}

/// Cells are named alike, but for their numbers.
fn are_alike(building: &Building, cells: [ElementId; 2]) -> bool {
    let name = |cell: ElementId| {
        building.model.elements[cell]
            .name
            .chars()
            .filter(|c| c.is_alphabetic() && !c.is_ascii_uppercase())
    };
    name(cells[0]).eq(name(cells[1]))
}

/// The tanks on its pipes and their like beside them, and those named for fire water. One that two
/// disciplines have drawn counts once.
pub fn cells(network: &Network, system: &System) -> Vec<ElementId> {
    let (building, graph) = (&network.building, &network.piping.graph);
    let suction_ends = system.auxiliary.iter().flatten().filter(|&&joint| graph[joint].open > 0);
    let ends: Vec<Vec3> =
        system.outlet.iter().chain(suction_ends).map(|&end| graph[end].point).collect();
    let mut cells = system.elements.clone();
    cells.retain(|&element| building.kinds[element] == Kind::Container);
    cells.extend(ends.iter().flat_map(|&end| building.index(Kind::Container).near(end, AT_TANK)));
    cells.retain(|&id| {
        building.is_named(id, Qualifier::FireTank) || !building.is_named(id, Qualifier::OtherWater)
    });
    for cell in cells.clone() {
        let Some(bounds) = building.bounds(cell) else { continue };
        let beside = building.within(Kind::Container, bounds.grown(ONE_PLANT));
        cells.extend(beside.into_iter().filter(|&other| are_alike(building, [cell, other])));
    }
    cells.extend(named(building, &ends));
    let size =
        |&cell: &ElementId| building.bounds(cell).map_or(0.0, |own| own.size().element_product());
    // A tank is believed before the space around it.
    let is_space = |cell: &ElementId| building.kinds[*cell] == Kind::Room;
    cells.sort_by(|a, b| {
        is_space(a).cmp(&is_space(b)).then(size(b).total_cmp(&size(a))).then(a.cmp(b))
    });
    let mut distinct: Vec<ElementId> = Vec::new();
    for cell in cells {
        let is_same = |&known: &ElementId| {
            let Some((first, own)) = building.bounds(known).zip(building.bounds(cell)) else {
                return known == cell;
            };
            let covers = |a: Bounds, b: Bounds| a.distance(b.centre().with_z(a.min.z)) == 0.0;
            covers(own, first) && (covers(first, own) || is_space(&cell))
        };
        if !distinct.iter().any(is_same) {
            distinct.push(cell);
        }
    }
    distinct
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
