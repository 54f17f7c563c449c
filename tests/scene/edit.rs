//! Commands that act on finished elements, wherever in the scene they stand.

use super::element::Element;
use super::words::{self, Line};
use super::{Result, Scene};

fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('*') else { return pattern == name };
    name.strip_prefix(head).is_some_and(|rest| {
        (0..=rest.len()).any(|skipped| rest.get(skipped..).is_some_and(|rest| matches(tail, rest)))
    })
}

impl Scene {
    fn matching(&self, pattern: &str) -> Result<Vec<usize>> {
        let found: Vec<usize> = if pattern.contains('*') {
            (0..self.elements.len())
                .filter(|&id| matches(pattern, &self.elements[id].name))
                .collect()
        } else {
            self.by_name.get(pattern).cloned().unwrap_or_default()
        };
        if found.is_empty() { Err(format!("no element is called `{pattern}`")) } else { Ok(found) }
    }

    fn all_matching(&self, patterns: &[&str]) -> Result<Vec<usize>> {
        Ok(patterns
            .iter()
            .map(|pattern| self.matching(pattern))
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    pub(super) fn edit(&mut self, command: &str, line: &Line) -> Result<()> {
        let first = line.word(0)?;
        match command {
            "zone" => {
                let zone =
                    self.add(self.element(
                        first,
                        self.attributes(command, "class=IfcZone", &line.attributes),
                    ));
                self.all_matching(&line.words[1..])?
                    .into_iter()
                    .filter(|&id| id != zone)
                    .for_each(|id| self.elements[id].group = Some(zone));
            }
            "copy" => {
                let mut copy = Element {
                    name: line.word(1)?.to_owned(),
                    fills: None,
                    ..self.elements[self.find(first)?].clone()
                };
                copy.shift =
                    copy.shift + line.word(2).map_or(Ok(Default::default()), words::offset)?;
                copy.attributes.extend(&line.attributes);
                self.add(copy);
            }
            "link" => self.link(self.find(first)?, self.find(line.word(1)?)?)?,
            "move" => {
                let by = words::offset(line.word(1)?)?;
                for id in self.matching(first)? {
                    self.with_hole(id, |element| element.shift = element.shift + by);
                }
            }
            "remove" => self
                .all_matching(&line.words)?
                .into_iter()
                .for_each(|id| self.with_hole(id, |element| element.removed = true)),
            _ => {
                for id in self.all_matching(&line.words)? {
                    self.elements[id].attributes.extend(&line.attributes);
                    self.elements[id].line = self.line;
                }
            }
        }
        Ok(())
    }

    fn with_hole(&mut self, id: usize, change: impl Fn(&mut Element)) {
        self.elements[id]
            .fills
            .into_iter()
            .chain([id])
            .for_each(|id| change(&mut self.elements[id]));
    }

    /// Links the nearest two ports, however far apart they are.
    fn link(&mut self, a: usize, b: usize) -> Result<()> {
        let ports = |id: usize| (0..self.elements[id].ports.len()).map(move |port| (id, port));
        let place =
            |(id, port): (usize, usize)| self.elements[id].ports[port] + self.elements[id].shift;
        let gap = |pair: &[(usize, usize); 2]| (place(pair[0]) - place(pair[1])).length();
        let pairs = ports(a).flat_map(|one| ports(b).map(move |other| [one, other]));
        let nearest = pairs
            .min_by(|one, other| gap(one).total_cmp(&gap(other)))
            .ok_or("both elements need ports")?;
        self.links.push(nearest);
        Ok(())
    }
}
