//! Makes pipes, fittings and devices of the nodes and runs that paths left.

use super::element::{Element, Shape};
use super::path::{Node, Run};
use super::vector::{Vector, Z};
use super::words::{self, Attributes};
use super::{Result, Scene};
use std::collections::HashMap;

/// DN, outer diameter and wall of steel pipe, in millimetres.
const SIZES: &[(f64, f64, f64)] = &[
    (10.0, 17.2, 2.5),
    (15.0, 21.3, 2.8),
    (20.0, 26.9, 2.8),
    (25.0, 33.7, 3.2),
    (32.0, 42.4, 3.5),
    (40.0, 48.3, 3.5),
    (50.0, 60.3, 3.8),
    (65.0, 76.1, 4.0),
    (80.0, 88.9, 4.0),
    (100.0, 114.3, 4.0),
    (125.0, 139.7, 4.0),
    (150.0, 168.3, 4.5),
    (200.0, 219.1, 6.0),
    (250.0, 273.0, 7.0),
    (300.0, 323.9, 8.0),
];

fn size(attributes: &Attributes) -> Result<(f64, f64, f64)> {
    let nominal = attributes.number("dn")?.ok_or("a pipe needs a size, such as dn50")?;
    let made = SIZES.iter().find(|size| size.0 == nominal);
    let (outer, wall) = (
        attributes.number("outer")?.or(made.map(|size| size.1)),
        attributes.number("wall")?.or(made.map(|size| size.2)),
    );
    outer
        .zip(wall)
        .map(|(outer, wall)| (nominal, outer, wall))
        .ok_or_else(|| format!("DN{nominal} needs outer= and wall="))
}

/// A run as a node sees it.
struct Leg {
    run: usize,
    end: usize,
    outward: Vector,
    radius: f64,
    length: f64,
}

/// Cuts each run at the nodes that lie on it. The pieces of a run called `P` are `P`, `P.2`, `P.3`.
fn cut(nodes: &[Node], runs: Vec<Run>) -> Vec<Run> {
    let place = |node: usize| nodes[node].element.origin;
    let mut cells: HashMap<[i64; 3], Vec<usize>> = HashMap::new();
    for node in 0..nodes.len() {
        // Every cell within a quarter of a metre, so that samples half a metre apart miss nothing.
        let corner = |bits: usize| {
            Vector((bits & 1) as f64 - 0.5, (bits >> 1 & 1) as f64 - 0.5, (bits >> 2) as f64 - 0.5)
                * 0.52
        };
        for bits in 0..8 {
            let cell = cells.entry((place(node) + corner(bits)).cell(1.0)).or_default();
            if cell.last() != Some(&node) {
                cell.push(node);
            }
        }
    }
    let mut pieces = Vec::new();
    for run in runs {
        let [from, to] = run.ends.map(place);
        let count = ((to - from).length() * 2.0).ceil();
        let near = (0..=count as usize)
            .filter_map(|step| cells.get(&(from + (to - from) * (step as f64 / count)).cell(1.0)))
            .flatten();
        let mut on: Vec<usize> = near
            .copied()
            .filter(|&node| (place(node).nearest_on(from, to) - place(node)).length() < 5e-4)
            .collect();
        on.sort_by(|&a, &b| (place(a) - from).length().total_cmp(&(place(b) - from).length()));
        on.dedup();
        for (number, pair) in on.windows(2).enumerate() {
            let mut piece = Run { ends: [pair[0], pair[1]], element: run.element.clone() };
            if number > 0 && !piece.element.name.is_empty() {
                piece.element.name += &format!(".{}", number + 1);
            }
            pieces.push(piece);
        }
    }
    pieces
}

fn fitting(legs: &[Leg]) -> Attributes {
    let (name, predefined) = match legs {
        [a, b] if a.outward.dot(b.outward) > -0.9999 => ("弯头", "BEND"),
        [a, b] if a.radius != b.radius => ("异径管", "TRANSITION"),
        [_, _] => ("直接头", "CONNECTOR"),
        [_, _, _] => ("三通", "JUNCTION"),
        _ => ("四通", "JUNCTION"),
    };
    Attributes::built_in(&format!("class=IfcPipeFitting type={name} predefined={predefined}"))
}

/// Gives a node's element its body, and a port for each leg.
fn shape(kind: &str, element: &mut Element, legs: &[Leg]) -> Result<()> {
    let centre = element.origin;
    match (kind, legs) {
        (_, []) => return Err(format!("no pipe reaches {centre}")),
        ("tank" | "cylinder", _) => {
            let [diameter, height] =
                words::numbers(element.attributes.get("size").unwrap_or_default())?;
            let reach = |leg: &Leg| {
                leg.outward
                    * (height / leg.outward.2.abs())
                        .min(diameter / leg.outward.with_z(0.0).length())
                    * 0.5
            };
            let middle = if let [leg] = legs { centre - reach(leg) } else { centre };
            element.ports = legs.iter().map(|leg| middle + reach(leg)).collect();
            element.shapes.push(Shape::Rod(
                middle - Z * (height / 2.0),
                middle + Z * (height / 2.0),
                diameter / 2.0,
            ));
        }
        (_, [leg]) => {
            element.ports.push(centre);
            element.shapes.push(Shape::Rod(centre, centre - leg.outward * 0.05, leg.radius * 1.1));
        }
        ("nozzle" | "cap", _) => {
            return Err(format!(
                "the {kind} at {centre} must end a pipe: put it on a branch, as in [ z-0.2 {kind} ]"
            ));
        }
        _ => {
            let diameters =
                element.attributes.number("bend")?.filter(|_| legs.len() == 2).unwrap_or(0.75);
            let take_out = legs.iter().map(|leg| 2.0 * diameters * leg.radius).fold(0.02, f64::max);
            for leg in legs {
                let mouth = centre + leg.outward * take_out.min(0.4 * leg.length);
                element.ports.push(mouth);
                element.shapes.push(Shape::Rod(centre, mouth, leg.radius * 1.1));
            }
        }
    }
    Ok(())
}

impl Scene {
    pub(super) fn lay_piping(&mut self) -> Result<()> {
        let nodes = std::mem::take(&mut self.network.nodes);
        let runs = cut(&nodes, std::mem::take(&mut self.network.runs));
        let label = |node: &Element| {
            if node.name.is_empty() { node.origin.to_string() } else { node.name.clone() }
        };
        let mut legs: Vec<Vec<Leg>> = nodes.iter().map(|_| Vec::new()).collect();
        for Run { ends, mut element } in runs {
            self.line = element.line;
            let [from, to] = ends.map(|node| &nodes[node].element);
            if element.name.is_empty() {
                element.name = format!("{}~{}", label(from), label(to));
            }
            (element.origin, element.ports) = (from.origin, vec![from.origin, to.origin]);
            let (span, radius) = (to.origin - from.origin, size(&element.attributes)?.1 / 2e3);
            let run = self.add(element);
            for (end, sign) in [(0, 1.0), (1, -1.0)] {
                let outward = span.unit() * sign;
                if legs[ends[end]].iter().any(|leg| leg.outward.dot(outward) > 0.9999) {
                    return Err(format!(
                        "`{}` runs along another pipe; use `copy` for a duplicate",
                        self.elements[run].name
                    ));
                }
                legs[ends[end]].push(Leg { run, end, outward, radius, length: span.length() });
            }
            self.support(run, radius)?;
        }
        for (Node { kind, mut element }, legs) in nodes.into_iter().zip(legs) {
            self.line = element.line;
            if kind == "fitting" {
                if legs.len() < 2 {
                    continue;
                }
                let own = std::mem::replace(&mut element.attributes, fitting(&legs));
                element.attributes.extend(&own);
            }
            if element.name.is_empty() {
                element.name = label(&element);
            }
            shape(kind, &mut element, &legs)?;
            for (port, leg) in legs.iter().enumerate() {
                self.elements[leg.run].ports[leg.end] = element.ports[port];
                self.links.push([(self.elements.len(), port), (leg.run, leg.end)]);
            }
            self.add(element);
        }
        Ok(())
    }

    /// Divides a pipe evenly into stretches no longer than `supports=`, and holds each in its middle.
    fn support(&mut self, pipe: usize, radius: f64) -> Result<()> {
        let Some(spacing) =
            self.elements[pipe].attributes.number("supports")?.filter(|spacing| *spacing > 0.0)
        else {
            return Ok(());
        };
        let Element { name, ports, storey, .. } = self.elements[pipe].clone();
        let count = ((ports[1] - ports[0]).length() / spacing - 1e-9).ceil();
        let attributes = self.attributes(
            "support",
            "class=IfcDiscreteAccessory predefined=BRACKET",
            &Attributes::default(),
        );
        for number in 1..=count as usize {
            let origin = ports[0] + (ports[1] - ports[0]) * ((number as f64 - 0.5) / count);
            let half = (ports[1] - ports[0]).unit() * 0.02;
            let shapes = vec![Shape::Rod(origin - half, origin + half, radius + 0.01)];
            self.add(Element {
                origin,
                shapes,
                storey,
                ..self.element(&format!("{name}-support{number}"), attributes.clone())
            });
        }
        Ok(())
    }

    /// Comes after the edits, so that `set` can change a pipe's size.
    pub(super) fn size_pipes(&mut self) -> Result<()> {
        for pipe in self
            .elements
            .iter_mut()
            .filter(|element| element.shapes.is_empty() && element.ports.len() == 2)
        {
            self.line = pipe.line;
            let (nominal, outer, wall) = size(&pipe.attributes)?;
            pipe.ports[1] = pipe.ports[1]
                - (pipe.ports[1] - pipe.ports[0]).unit()
                    * pipe.attributes.number("gap")?.unwrap_or(0.0);
            pipe.shapes.push(Shape::Rod(pipe.ports[0], pipe.ports[1], outer / 2e3));
            if !pipe.attributes.is_off("sized") {
                let own = std::mem::take(&mut pipe.attributes);
                for (name, value) in
                    [("Nominal", nominal), ("Outer", outer), ("Inner", outer - 2.0 * wall)]
                {
                    pipe.attributes.set(
                        &format!("Pset_PipeSegmentTypeCommon.{name}Diameter"),
                        &format!("{value}mm"),
                    );
                }
                pipe.attributes.extend(&own);
            }
        }
        Ok(())
    }
}
