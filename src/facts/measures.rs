//! The inputs of any system that the model can contradict.

use super::Facts;
use super::observation::{Fit, Holder, Observation};
use super::registry::{Counterpart, Measures};
use super::value::Class;
use crate::base::Phrase;
use crate::design::{Input, Value, inputs};
use crate::model::{ElementId, Kind};
use crate::network::{Joint, Network, Position, System, nominal_for};

/// A pipe's body is drawn at no less than its nominal size, and at no more than this many times
/// that plus this wall: DN15 steel is 22 mm across, and DN300 is 325 mm.
const OUTER_PER_NOMINAL: f64 = 1.1;
const SMALL_PIPE_WALLS: f64 = 0.012;
/// Faceting and rounding change a drawn diameter by up to this share.
const DRAWN: f64 = 0.03;
/// The cells of one tank stand no farther apart than a pump room is wide.
const BETWEEN_CELLS: f64 = 10.0;
/// A pipe that ends this near to a tank fills it or draws from it.
const AT_TANK: f64 = 1.0;

pub static MEASURES: Measures = Measures {
    counterparts: &[
        Counterpart::new(Class::Element, "opens_outward", &inputs::DECLARED_OUTWARD),
        Counterpart::new(Class::Element, "openable", &inputs::DECLARED_OPENABLE),
        Counterpart::new(Class::Element, "orifice_position", &inputs::DECLARED_ORIFICE_POSITION),
        Counterpart::new(Class::Discharge, "below_ground", &inputs::BELOW_GROUND),
        Counterpart::new(Class::Discharge, "outdoors", &inputs::OUTDOORS),
    ],
    of_system: |facts| tabled_friction(facts).into_iter().chain(doubtful_valves(facts)).collect(),
    of_element,
};

/// A valve that stands where a bypass would is traced as shut, and may be open.
fn doubtful_valves(facts: &Facts) -> Vec<Observation> {
    let joints = facts.system().into_iter().flat_map(|system| system.tree.joints());
    let valves = joints.map(|joint| &facts.piping.graph[joint]);
    let how = Phrase("a valve in a bypass's place", "旁通管位置上的阀门");
    let open = |valve: &Joint| {
        Observation::new(
            Holder::Element(valve.element),
            &inputs::NORMALLY_OPEN,
            Value::Flag(true),
            how,
        )
        .fitting(Fit::EitherWay)
    };
    valves.filter(|valve| valve.position == Position::InDoubt).map(open).collect()
}

fn of_element(network: &Network, element: ElementId) -> Vec<Observation> {
    let mut found = pipe_sizes(network, element);
    let building = &network.building;
    for (input, value, how) in building.said_of_material(element) {
        found.push(Observation::new(Holder::Element(element), input, value, how));
    }
    found
}

/// Where a pack tables the Hazen-Williams factor of a material, none smoother can be declared.
fn tabled_friction(facts: &Facts) -> Vec<Observation> {
    let (Ok(system), building) = (facts.system(), facts.building) else { return Vec::new() };
    let input = &inputs::HAZEN_WILLIAMS_C;
    let tabled = |&pipe: &ElementId| {
        building.inputs[pipe]
            .unwatched(input)
            .filter(|_| building.inputs[pipe].was_asked(input))?;
        let factor = system.standard.value(input.key, &building.material(pipe).ok()?)?;
        let how = Phrase("the table, for its material", "其材质查表");
        Some(Observation::number(Holder::Element(pipe), input, factor, how).fitting(Fit::AtMost))
    };
    system.elements.iter().filter_map(tabled).collect()
}

fn pipe_sizes(network: &Network, element: ElementId) -> Vec<Observation> {
    let (mut found, given) = (Vec::new(), &network.building.inputs[element]);
    let Some(pipe) = &network.piping.pipes[element] else { return found };
    let stated = |input: &Input| given.unwatched_number(input);
    let mut add = |input, value, how| {
        found.push(Observation::number(Holder::Element(element), input, value, how));
    };
    let differs = |a: f64, b: f64| (a / b - 1.0).abs() > DRAWN;
    // A body drawn at the nominal size says nothing of the outer diameter.
    let is_nominal =
        |outer: f64| pipe.nominal.is_some_and(|size| !differs(f64::from(size.value) / 1e3, outer));
    let outer = stated(&inputs::OUTER_DIAMETER)
        .or(pipe.outer.map(|own| own.value).filter(|&outer| !is_nominal(outer)));
    if let (Some(outer), Some(wall), Some(bore)) =
        (outer, stated(&inputs::WALL_THICKNESS), stated(&inputs::INNER_DIAMETER))
        && differs(outer - 2.0 * wall, bore)
    {
        let how = Phrase("its outer diameter less two walls", "外径减两倍壁厚");
        add(&inputs::INNER_DIAMETER, outer - 2.0 * wall, how);
    }
    let has_body = network.building.model.elements[element].has_body;
    let Some(tube) = pipe.tube.as_ref().filter(|_| has_body) else { return found };
    let (drawn, body) = (2.0 * tube.radius, Phrase("its body", "其几何体"));
    if let (Some(inner), Some(bore)) = (tube.inner_radius, pipe.bore)
        && differs(2.0 * inner, bore.value)
    {
        add(&inputs::INNER_DIAMETER, 2.0 * inner, body);
    }
    if let Some(size) = pipe.nominal.filter(|_| stated(&inputs::NOMINAL_DIAMETER).is_some()) {
        let nominal = f64::from(size.value) / 1e3;
        let widest = OUTER_PER_NOMINAL * nominal + SMALL_PIPE_WALLS;
        // Some exporters draw the bore.
        let is_bore = pipe.bore.is_some_and(|bore| !differs(bore.value, drawn));
        if !is_bore && !(nominal * (1.0 - DRAWN)..=widest).contains(&drawn) {
            let size = nominal_for(Some(drawn), None).map_or(drawn, |size| f64::from(size) / 1e3);
            add(&inputs::NOMINAL_DIAMETER, size, body);
        }
    }
    found
}

/// The most that an element can hold: its plan times its height, since a tank may be drawn as its
/// walls alone.
pub fn gross_capacity(network: &Network, element: ElementId) -> Option<f64> {
    let solid = network.building.transient_solid(element)?;
    Some(crate::geometry::plane::signed_area(&solid.plan()) * solid.bounds.size().z)
}

/// The stated volume of a water system's tank is at most that of the tank modelled, with any cells
/// beside it.
pub fn tank_capacity(
    network: &Network,
    number: usize,
    input: &'static Input,
) -> Option<Observation> {
    let (building, system) = (&network.building, &network.systems[number]);
    system.inputs.unwatched_number(input)?;
    let mut tanks = tanks_of(network, system);
    let mut next = 0;
    while let Some(&tank) = tanks.get(next) {
        let beside = building.within(Kind::Container, building.bounds(tank)?.grown(BETWEEN_CELLS));
        let new: Vec<ElementId> = beside.into_iter().filter(|cell| !tanks.contains(cell)).collect();
        tanks.extend(new);
        next += 1;
    }
    let each = tanks.iter().map(|&tank| gross_capacity(network, tank));
    let volume = each.sum::<Option<f64>>().filter(|_| !tanks.is_empty())?;
    let how = Phrase("the whole of the tank modelled", "模型中水池的总容积");
    let seen = Observation::new(Holder::System(number), input, Value::Number(volume), how);
    Some(seen.fitting(Fit::AtMost))
}

fn tanks_of(network: &Network, system: &System) -> Vec<ElementId> {
    let (building, graph) = (&network.building, &network.piping.graph);
    let is_tank = |element: &ElementId| building.kinds[*element] == Kind::Container;
    let mut tanks: Vec<ElementId> = system.elements.iter().copied().filter(is_tank).collect();
    let suction_ends = system.auxiliary.iter().flatten().filter(|&&joint| graph[joint].open > 0);
    for &end in system.outlet.iter().chain(suction_ends) {
        tanks.extend(building.index(Kind::Container).near(graph[end].point, AT_TANK));
    }
    tanks.sort_unstable();
    tanks.dedup();
    tanks
}
