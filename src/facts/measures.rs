//! The inputs of any system that the model can contradict.

use super::Facts;
use super::observation::{Fit, Holder, Observation};
use super::registry::{Counterpart, Measures};
use super::value::Class;
use crate::base::Phrase;
use crate::design::{Input, Value, inputs};
use crate::geometry::{capacity, line};
use crate::model::{ElementId, Tube, Vec3};
use crate::network::{Joint, Network, Position, nominal_for};

/// A pipe's body is drawn at no less than its nominal size, and at no more than this many times
/// that plus this wall: DN15 steel is 22 mm across, and DN300 is 325 mm.
const OUTER_PER_NOMINAL: f64 = 1.1;
const SMALL_PIPE_WALLS: f64 = 0.012;
/// Faceting and rounding change a drawn diameter by up to this share.
const DRAWN: f64 = 0.03;
/// A bore is at most this many times the nominal size: that of DN32 steel may be 37 mm.
const BORE_PER_NOMINAL: f64 = 1.2;
/// A pipe of fewer diameters than this is too short to change its size.
const LENGTH_OF_PIPE: f64 = 10.0;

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
    found.extend(narrowing(network, element).into_iter().flatten());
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
    let widest_bore = drawn * if is_nominal(drawn) { BORE_PER_NOMINAL } else { 1.0 + DRAWN };
    if tube.inner_radius.is_none() && pipe.bore.is_some_and(|bore| bore.value > widest_bore) {
        let size = nominal_for(Some(drawn), None).map_or(drawn, |size| f64::from(size) / 1e3);
        add(&inputs::INNER_DIAMETER, size, Phrase("the size of its body", "其几何体对应的规格"));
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

/// One pipe whose body has lengths of several sizes is also calculated at the one bore that would
/// lose as much.
fn narrowing(network: &Network, element: ElementId) -> Option<[Observation; 2]> {
    /// Friction falls with the bore to this power, by Hazen and Williams.
    const POWER: f64 = 4.87;
    let pipe = network.piping.pipes[element].as_ref()?;
    let (main, length) = (pipe.tube.as_ref()?, pipe.length?.value);
    if length < LENGTH_OF_PIPE * 2.0 * main.radius {
        return None;
    }
    // Hangers and heat tracing leave the centreline, and a lining runs the whole way.
    let is_on_line =
        |point: &Vec3| line::project(&main.path, *point).point.distance(*point) < 0.5 * main.radius;
    let extra = |own: &Tube| {
        let share = line::length(&own.path) / length;
        let is_narrow =
            own.radius < 0.9 * main.radius && share < 0.9 && own.path.iter().all(is_on_line);
        is_narrow.then(|| share * ((main.radius / own.radius).powf(POWER) - 1.0))
    };
    let more =
        network.building.model.body(element).tubes.iter().filter_map(extra).reduce(|a, b| a + b)?;
    let bore =
        pipe.bore.map(|own| own.value).or(pipe.nominal.map(|own| f64::from(own.value) / 1e3))?;
    let seen = |value, how| {
        Observation::number(Holder::Element(element), &inputs::INNER_DIAMETER, value, how)
    };
    Some([
        Observation {
            in_force: true,
            ..seen(bore, Phrase("most of its body", "其几何体的主要部分"))
        },
        seen(
            bore * (1.0 + more).powf(-1.0 / POWER),
            Phrase("the loss of its narrow lengths", "其变细管段的损失折算"),
        ),
    ])
}

/// The most that a container can hold.
pub fn gross_capacity(network: &Network, element: ElementId) -> Option<f64> {
    Some(capacity::of_convex(&network.building.transient_solid(element)?))
}
