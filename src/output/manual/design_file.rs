//! What `firelint init` writes. It adds headings and comments, never a value, and removes nothing.

use crate::base::Lang;
use crate::base::text::printable;
use crate::building::THROW;
use crate::design::Scope;
use crate::judge::needs::heading;
use crate::judge::{Project, Report, needs};
use crate::model::Kind;
use crate::network::{Network, Target};
use crate::standard::Basis;
use std::collections::{BTreeMap, BTreeSet};
use toml_edit::{Document, Item, Key};

/// Candidate objects listed for each system.
const CANDIDATES: usize = 8;

/// A table that the file should have, with the commented lines under it.
struct Block {
    heading: String,
    /// A heading would itself declare something, so it is written as a comment.
    proposed: bool,
    lines: Vec<String>,
}

#[derive(Default)]
struct Blocks(Vec<Block>, rustc_hash::FxHashMap<String, usize>);

impl Blocks {
    fn block(&mut self, heading: String) -> &mut Block {
        let number = *self.1.entry(heading.clone()).or_insert(self.0.len());
        if number == self.0.len() {
            self.0.push(Block { heading, proposed: false, lines: Vec::new() });
        }
        &mut self.0[number]
    }

    fn add(&mut self, heading: String, line: &str, meaning: &str) {
        let (lines, line) = (
            &mut self.block(heading).lines,
            printable(&format!("# {line}  # {meaning}")).into_owned(),
        );
        if lines.iter().all(|known| key_of(known) != key_of(&line)) {
            lines.push(line);
        }
    }
}

/// The key that a line sets, or would if it were no comment.
fn key_of(line: &str) -> Option<&str> {
    line.trim_start_matches(['#', ' ', '\t']).split_once('=').map(|(key, _)| key.trim())
}

/// Equipment that the nozzles of a system with no object point at, the most aimed at first.
fn candidates(network: &Network, nozzles: &[usize]) -> Vec<usize> {
    let building = &network.building;
    let mut hits: BTreeMap<usize, usize> = Default::default();
    for (tip, axis) in
        nozzles.iter().filter_map(|&nozzle| network.piping.aim(building, nozzle).ok())
    {
        let reach =
            crate::geometry::Bounds::at(tip).join(crate::geometry::Bounds::at(tip + axis * THROW));
        let near = [Kind::Equipment, Kind::Container, Kind::Liquid]
            .into_iter()
            .flat_map(|kind| building.within(kind, reach));
        let hit = near
            .filter_map(|id| Some((id, building.solid(id)?.aim(tip, axis, THROW)?.distance)))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        hit.into_iter().for_each(|(id, _)| *hits.entry(id).or_default() += 1);
    }
    let mut ranked: Vec<(usize, usize)> = hits.into_iter().collect();
    ranked.sort_by_key(|&(_, hits)| std::cmp::Reverse(hits));
    ranked.into_iter().map(|(id, _)| id).take(CANDIDATES).collect()
}

fn wanted(project: &Project, report: &Report) -> Vec<Block> {
    let (network, lang) = (&project.network, project.lang);
    let (building, mut blocks) = (&network.building, Blocks::default());
    blocks.block(heading("project", ""));
    for system in &network.systems {
        let own = heading("system", &system.inputs.name);
        blocks.block(own.clone());
        if system.basis == Basis::Name {
            blocks.add(
                own,
                &format!("standard = \"{}\"", system.standard.id),
                lang.pick("likely, from the system's name", "按系统名称推测"),
            );
        }
    }
    for (system, discharge) in network
        .systems
        .iter()
        .flat_map(|system| system.discharges.iter().map(move |discharge| (system, discharge)))
    {
        match &discharge.target {
            Target::Zone(rooms) if !rooms.is_empty() => {
                _ = blocks.block(heading("zone", &discharge.inputs.name))
            }
            Target::Object(_) => _ = blocks.block(heading("object", &discharge.inputs.name)),
            Target::Unknown | Target::Zone(_) if !system.method.draws_on_main() => {
                for candidate in candidates(network, &discharge.nozzles) {
                    blocks
                        .block(heading("object", &building.model.elements[candidate].label()))
                        .proposed = true;
                }
            }
            _ => {}
        }
    }
    for missing in &report.missing_inputs {
        for slot in &missing.slots {
            blocks.add(
                slot.table.clone(),
                &slot.line,
                &(missing.meaning.clone() + &needs::choices(missing, slot, lang)),
            );
        }
    }
    if let Some((kinds, _)) = needs::unmodelled(report, lang) {
        let meaning = say!(
            lang,
            "Not in the model: {kinds}. List those that the design has none of",
            "模型中没有：{kinds}。请列出设计中确实没有的"
        );
        blocks.add(heading("project", ""), "absent = [\"…\"]", &meaning);
    }
    let is_product = |&&id: &&usize| {
        building.model.elements[id].type_name().is_some() && !building.kinds[id].is_fitting()
    };
    let products = network
        .systems
        .iter()
        .flat_map(|system| &system.elements)
        .filter(is_product)
        .map(|&id| &building.inputs[id].name);
    products
        .collect::<BTreeSet<_>>()
        .into_iter()
        .for_each(|name| _ = blocks.block(heading("product", name)));
    blocks.0.sort_by_key(|block| {
        Scope::ALL.iter().position(|scope| block.heading[1..].starts_with(scope.name()))
    });
    blocks.0
}

/// Where a key must stand in a file, so that removing its `#` puts it in its table.
#[derive(PartialEq)]
enum Home {
    /// Under the heading on this line; 0 is above all headings.
    Under(usize),
    /// Under a heading that the file lacks, of this many parts.
    New(usize),
    Braces,
}

fn parts(dotted: &str) -> Vec<String> {
    Key::parse(dotted).unwrap_or_default().iter().map(|key| key.get().to_owned()).collect()
}

fn dotted(parts: &[String]) -> String {
    parts
        .iter()
        .map(|part| Key::new(part).display_repr().into_owned())
        .collect::<Vec<_>>()
        .join(".")
}

/// The home of a key in the table at `path`, whose first `named` parts are its usual heading, and
/// how many parts that home spells.
fn home(file: &Document<&str>, path: &[String], named: usize) -> (Home, usize) {
    let (mut table, mut found) = (file.as_table(), (Home::Under(0), 0));
    for (depth, part) in (1..).zip(path) {
        table = match table.get(part) {
            Some(Item::Table(inner)) => inner,
            Some(_) => return (Home::Braces, 0),
            None if depth <= named => return (Home::New(named), named),
            None => break,
        };
        if !table.is_dotted() {
            let line = table
                .span()
                .filter(|_| !table.is_implicit())
                .map(|span| file.raw()[..span.start].matches('\n').count() + 1);
            found = (line.map_or(Home::New(depth), Home::Under), depth);
        }
    }
    found
}

/// The lines of a design file, and what is to go before each and after the last.
#[derive(Default)]
struct Draft<'a> {
    lines: Vec<&'a str>,
    /// The lines above its first key: a schema directive must stay on top.
    first_key: usize,
    inserted: BTreeMap<usize, Vec<String>>,
    appended: Blocks,
    loose: Vec<String>,
}

impl Draft<'_> {
    /// Straight under a heading is the one place that cannot be inside a value.
    fn insert(&mut self, heading: usize, line: String) {
        let is_heading = |line: &str| {
            let line = line.trim_start_matches(['#', ' ', '\t']);
            line.strip_prefix(['[', '［', '【'])
                .is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_lowercase()))
        };
        let below = self.lines.get(heading..).unwrap_or_default();
        let start = if heading == 0 { self.first_key } else { heading };
        if below.iter().take_while(|old| !is_heading(old)).all(|old| key_of(old) != key_of(&line)) {
            self.inserted.entry(start).or_default().push(line);
        }
    }

    /// Under a heading that the file has only as a comment, or not at all.
    fn append(&mut self, heading: String, proposed: bool, line: Option<String>) {
        let commented = format!("# {}", printable(&heading));
        match self.lines.iter().position(|old| old.starts_with(&commented)) {
            Some(number) => line.into_iter().for_each(|line| self.insert(number + 1, line)),
            None => {
                let block = self.appended.block(heading);
                block.proposed = proposed;
                block.lines.extend(line);
            }
        }
    }

    fn place(
        &mut self,
        file: &Document<&str>,
        Block { heading, proposed, lines }: Block,
        lang: Lang,
    ) {
        let inner = &heading[1..heading.len() - 1];
        let usual = parts(inner);
        if home(file, &usual, usual.len()).0 == Home::New(usual.len()) {
            self.append(heading.clone(), proposed, None);
        }
        for line in lines {
            let (key, rest) = line.trim_start_matches("# ").split_once(" = ").unwrap_or_default();
            let path = [usual.clone(), parts(key)].concat();
            let (home, spelt) = home(file, &path[..path.len() - 1], usual.len());
            let line = printable(&format!("# {} = {rest}", dotted(&path[spelt..]))).into_owned();
            match home {
                Home::Under(number) => self.insert(number, line),
                Home::New(depth) if depth == usual.len() => {
                    self.append(heading.clone(), proposed, Some(line))
                }
                Home::New(depth) => self.append(
                    format!("[{inner}.{}]", dotted(&path[usual.len()..depth])),
                    false,
                    Some(line),
                ),
                Home::Braces if self.lines.iter().any(|old| key_of(old) == key_of(&line)) => {}
                Home::Braces => self.loose.push(
                    line + lang
                        .pick("; it goes inside its table's braces", "；请写入该表的花括号内"),
                ),
            }
        }
    }
}

/// `typed`, the design file's text, with what it lacks added. A new file may be for `only` one of its folder's models.
pub fn extended(typed: &str, only: Option<&str>, project: &Project, report: &Report) -> String {
    let lang = project.lang;
    let Ok(file) = Document::parse(project.network.building.design.text.as_str()) else {
        return typed.into();
    };
    let first_key = project
        .network
        .building
        .design
        .tables
        .iter()
        .map(|table| table.line as usize - 1)
        .min()
        .unwrap_or(0);
    let mut draft = Draft { lines: typed.lines().collect(), first_key, ..Draft::default() };
    if typed.trim().is_empty() {
        draft.lines = vec![introduction(lang)];
    }
    if let Some(name) = only {
        draft.append(
            heading("project", ""),
            false,
            Some(format!("models = [{}]", serde_json::Value::from(name))),
        );
    }
    wanted(project, report).into_iter().for_each(|block| draft.place(&file, block, lang));
    let repairs = needs::repairs(report, lang).map(|missing| format!("# {}", missing.meaning));
    draft.loose.extend(repairs.filter(|note| !draft.lines.contains(&note.as_str())));

    let mut out: Vec<String> = Vec::new();
    for number in 0..=draft.lines.len() {
        out.extend(
            draft
                .inserted
                .remove(&number)
                .into_iter()
                .flatten()
                .chain(draft.lines.get(number).map(|&line| line.to_owned())),
        );
    }
    for Block { heading, proposed, lines } in draft.appended.0 {
        let remark = lang.pick(
            "nozzles point at this; remove the # if it is protected",
            "有喷头指向此构件；如为保护对象请去掉 #",
        );
        out.extend(
            [
                String::new(),
                if proposed { format!("# {}  # {remark}", printable(&heading)) } else { heading },
            ]
            .into_iter()
            .chain(lines),
        );
    }
    out.extend(draft.loose.first().map(|_| String::new()).into_iter().chain(draft.loose));
    let ending = if typed.contains("\r\n") { "\r\n" } else { "\n" };
    out.iter().flat_map(|line| [line.as_str(), ending]).collect()
}

fn introduction(lang: Lang) -> &'static str {
    lang.pick(
        "# Design inputs for firelint. Fill in a line and remove its #. Run `firelint init` again to add what the model gains.",
        "# firelint 的设计输入。填好一行后去掉行首的 #。模型更新后再次运行 `firelint init` 即可补充。",
    )
}
