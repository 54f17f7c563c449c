//! Turns a scene, a few lines of text, into an IFC4 file. `tests/README.md` describes the language.

mod building;
mod edit;
mod element;
mod export;
mod path;
mod piping;
mod step;
mod vector;
mod words;

use element::Element;
use std::collections::HashMap;
use words::{Attributes, Line};

type Result<T> = std::result::Result<T, String>;

#[derive(Default)]
struct Scene {
    file: Attributes,
    /// By the word that makes an element: `pipe`, `nozzle`, `door`.
    defaults: HashMap<String, Attributes>,
    storeys: Vec<(String, f64)>,
    storey: usize,
    /// The group that new piping joins.
    system: Option<usize>,
    /// Products and groups alike. Removed ones keep their places.
    elements: Vec<Element>,
    by_name: HashMap<String, Vec<usize>>,
    rooms: HashMap<String, building::Room>,
    network: path::Network,
    /// Pairs of an element and one of its ports.
    links: Vec<[(usize, usize); 2]>,
    raw: Vec<String>,
    line: usize,
}

/// The IFC file of a scene. Panics, quoting the line, if the scene is wrong.
pub fn ifc(text: &str) -> String {
    let mut scene = Scene::default();
    scene.build(text).unwrap_or_else(|why| {
        panic!(
            "scene line {}: {why}\n    {}",
            scene.line + 1,
            text.lines().nth(scene.line).unwrap_or_default().trim()
        )
    })
}

impl Scene {
    fn build(&mut self, text: &str) -> Result<String> {
        let mut edits = Vec::new();
        for (number, text) in text.lines().enumerate() {
            self.line = number;
            if let Some(record) = text.trim_start().strip_prefix("raw ") {
                self.raw.push(record.to_owned());
                continue;
            }
            let words = words::split(text)?;
            match words[..] {
                [] => {}
                ["path", ref steps @ ..] => self.path(steps)?,
                [
                    command @ ("set" | "move" | "copy" | "remove" | "link" | "zone"),
                    ref rest @ ..,
                ] => {
                    edits.push((number, command, Line::new(rest)?));
                }
                [command, ref rest @ ..] => self.declare(command, &Line::new(rest)?)?,
            }
        }
        self.lay_piping()?;
        for (number, command, line) in edits {
            self.line = number;
            self.edit(command, &line)?;
        }
        self.size_pipes()?;
        export::write(self)
    }

    fn declare(&mut self, command: &str, line: &Line) -> Result<()> {
        match command {
            "file" => self.file.extend(&line.attributes),
            "default" => {
                self.defaults.entry(line.word(0)?.to_owned()).or_default().extend(&line.attributes)
            }
            "storey" => {
                let name = line.word(0)?;
                self.storey = self
                    .storeys
                    .iter()
                    .position(|storey| storey.0 == name)
                    .unwrap_or(self.storeys.len());
                if self.storey == self.storeys.len() {
                    self.storeys
                        .push((name.to_owned(), words::number(line.word(1).unwrap_or("0"))?));
                }
            }
            "system" => {
                self.system = line.word(0).ok().map(|name| {
                    let mut named = self.by_name.get(name).into_iter().flatten().copied();
                    let known = named.find(|&id| self.elements[id].is_group());
                    let attributes = self.attributes(
                        command,
                        "class=IfcDistributionSystem predefined=FIREPROTECTION",
                        &line.attributes,
                    );
                    known.unwrap_or_else(|| self.add(self.element(name, attributes)))
                });
            }
            "room" => self.room(line)?,
            "walls" => self.walls(line)?,
            "slabs" => self.slabs(line)?,
            "door" | "window" | "vent" | "opening" => self.in_wall(command, line)?,
            "box" | "cylinder" | "sphere" | "element" => self.solid(command, line)?,
            _ => return Err(format!("no command is called `{command}`")),
        }
        Ok(())
    }

    /// The built-in attributes of a kind, then the scene's defaults for it, then an element's own.
    fn attributes(&self, kind: &str, built_in: &str, own: &Attributes) -> Attributes {
        let mut all = Attributes::built_in(built_in);
        self.defaults.get(kind).into_iter().chain([own]).for_each(|more| all.extend(more));
        all
    }

    fn element(&self, name: &str, attributes: Attributes) -> Element {
        Element {
            name: name.to_owned(),
            attributes,
            storey: self.storey,
            line: self.line,
            ..Element::default()
        }
    }

    fn add(&mut self, mut element: Element) -> usize {
        let namesakes = self.by_name.entry(element.name.clone()).or_default();
        element.key = format!("{}\n{}", element.name, namesakes.len());
        namesakes.push(self.elements.len());
        self.elements.push(element);
        self.elements.len() - 1
    }

    fn find(&self, name: &str) -> Result<usize> {
        self.by_name
            .get(name)
            .map(|ids| ids[0])
            .ok_or_else(|| format!("no element is called `{name}`"))
    }
}
