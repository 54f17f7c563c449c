//! Walks `path` lines into nodes and the runs between them.

use super::element::Element;
use super::vector::Vector;
use super::words::{self, Attributes};
use super::{Result, Scene};
use std::collections::HashMap;

/// What may stand on a node, and its built-in attributes.
const DEVICES: &[(&str, &str)] = &[
    ("nozzle", "class=IfcFireSuppressionTerminal predefined=SPRINKLER"),
    ("valve", "class=IfcValve"),
    ("strainer", "class=IfcFilter predefined=STRAINER"),
    ("meter", "class=IfcFlowMeter predefined=WATERMETER"),
    ("orifice", "class=IfcPipeFitting predefined=OBSTRUCTION type=减压孔板"),
    ("cap", "class=IfcPipeFitting type=管堵"),
    ("gauge", "class=IfcFlowInstrument predefined=PRESSUREGAUGE"),
    ("pump", "class=IfcPump"),
    ("tank", "class=IfcTank size=0.6,1.4"),
    ("cylinder", "class=IfcTank object_type=驱动气体储瓶 size=0.25,1.4"),
    ("device", "class=IfcFlowController"),
];

pub struct Node {
    /// `fitting`, or one of [`DEVICES`].
    pub kind: &'static str,
    pub element: Element,
}

#[derive(Clone)]
pub struct Run {
    pub ends: [usize; 2],
    pub element: Element,
}

#[derive(Default)]
pub struct Network {
    pub nodes: Vec<Node>,
    pub runs: Vec<Run>,
    by_place: HashMap<[i64; 3], usize>,
    by_name: HashMap<String, usize>,
    /// How often each name with `{}` in it has been used.
    counts: HashMap<String, usize>,
}

impl Network {
    fn numbered(&mut self, name: &str) -> String {
        if !name.contains("{}") {
            return name.to_owned();
        }
        let count = self.counts.entry(name.to_owned()).or_default();
        *count += 1;
        name.replace("{}", &count.to_string())
    }

    fn name(&mut self, node: usize, name: &str) {
        let name = self.numbered(name);
        self.by_name.insert(name.clone(), node);
        self.nodes[node].element.name = name;
    }

    fn called(&self, name: &str) -> Result<usize> {
        self.by_name
            .get(words::unquoted(name))
            .copied()
            .ok_or_else(|| format!("no node is called `{name}` yet"))
    }
}

#[derive(Clone, Default)]
struct Pen {
    node: usize,
    /// Of the pipes that it draws.
    attributes: Attributes,
}

/// What the attributes that come next belong to.
enum Subject {
    Pen,
    Node,
    Run,
}

/// Writes out each `3*( … )`.
fn unrolled<'a>(steps: &[&'a str]) -> Result<Vec<&'a str>> {
    let (mut all, mut open) = (Vec::new(), Vec::new());
    for &step in steps {
        if let Some(times) = step.strip_suffix("*(") {
            open.push((all.len(), words::number(times)? as usize));
        } else if step == ")" {
            let (start, times) = open.pop().ok_or("`)` closes nothing")?;
            let body = all.split_off(start);
            all.extend(body.repeat(times));
        } else {
            all.push(step);
        }
    }
    if open.is_empty() { Ok(all) } else { Err("`*(` is not closed".into()) }
}

impl Scene {
    fn node_at(&mut self, origin: Vector) -> usize {
        let node =
            *self.network.by_place.entry(origin.cell(1e-3)).or_insert(self.network.nodes.len());
        if node == self.network.nodes.len() {
            let element = Element {
                origin,
                group: self.system,
                ..self.element("", self.attributes("fitting", "", &Attributes::default()))
            };
            self.network.nodes.push(Node { kind: "fitting", element });
        }
        node
    }

    pub(super) fn path(&mut self, steps: &[&str]) -> Result<()> {
        let (start, steps) = steps.split_first().ok_or("a path needs a start")?;
        let node = match start.strip_prefix('@') {
            Some(name) => self.network.called(name)?,
            None => self.node_at(words::point(start)?),
        };
        let (mut pen, mut subject, mut branches) =
            (Pen { node, ..Pen::default() }, Subject::Pen, Vec::new());
        for step in unrolled(steps)? {
            if let Some((key, value)) = words::attribute(step) {
                match (&subject, self.network.runs.last_mut()) {
                    (Subject::Run, Some(run)) => run.element.attributes.read(key, value)?,
                    (Subject::Node, _) => {
                        self.network.nodes[pen.node].element.attributes.read(key, value)?
                    }
                    _ => pen.attributes.read(key, value)?,
                }
            } else if step == "[" {
                branches.push(pen.clone());
                subject = Subject::Pen;
            } else if step == "]" {
                pen = branches.pop().ok_or("`]` closes nothing")?;
                subject = Subject::Pen;
            } else {
                subject = self.step(&mut pen, step)?;
            }
        }
        if branches.is_empty() { Ok(()) } else { Err("`[` is not closed".into()) }
    }

    fn step(&mut self, pen: &mut Pen, step: &str) -> Result<Subject> {
        let (word, name) =
            step.split_once(':').map_or((step, ""), |(word, name)| (word, words::unquoted(name)));
        if let Some(size) = step.strip_prefix("dn").or(step.strip_prefix("DN")) {
            pen.attributes.set("dn", size);
            return Ok(Subject::Pen);
        }
        if let Some(name) = step.strip_prefix('@') {
            self.network.name(pen.node, words::unquoted(name));
            return Ok(Subject::Node);
        }
        if let Some(&(kind, built_in)) = DEVICES.iter().find(|device| device.0 == word) {
            let attributes = self.attributes(kind, built_in, &Attributes::default());
            let node = &mut self.network.nodes[pen.node];
            if node.kind != "fitting" {
                return Err(format!(
                    "a {} already stands at {}: put a pipe between the two",
                    node.kind, node.element.origin
                ));
            }
            (node.kind, node.element.attributes, node.element.line) = (kind, attributes, self.line);
            if !name.is_empty() {
                self.network.name(pen.node, name);
            }
            return Ok(Subject::Node);
        }
        let to = match word.strip_prefix('>') {
            Some(name) => self.network.called(name)?,
            None if word.starts_with(['x', 'y', 'z']) => {
                self.node_at(self.network.nodes[pen.node].element.origin + words::offset(word)?)
            }
            None => self.node_at(
                words::point(word).map_err(|_| format!("`{step}` is not a step of a path"))?,
            ),
        };
        if to == pen.node {
            return Err(format!("`{step}` goes nowhere"));
        }
        let name = self.network.numbered(name);
        let attributes = self.attributes(
            "pipe",
            "class=IfcPipeSegment predefined=RIGIDSEGMENT type=钢管",
            &pen.attributes,
        );
        let element = Element { group: self.system, ..self.element(&name, attributes) };
        self.network.runs.push(Run { ends: [pen.node, to], element });
        pen.node = to;
        Ok(Subject::Run)
    }
}
