//! What `firelint init` writes. It adds headings and comments, never a value, and removes nothing.

use crate::base::Lang;
use crate::base::text::printable;
use crate::design::Scope;
use crate::model::Kind;
use crate::network::{Network, THROW, Target};
use crate::report::needs::heading;
use crate::report::{Project, Report};
use crate::standard::{Basis, Method};
use std::collections::BTreeSet;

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
        let (lines, line) = (&mut self.block(heading).lines, printable(&format!("# {line}  # {meaning}")).into_owned());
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
    let site = &network.site;
    let mut hits: std::collections::BTreeMap<usize, usize> = Default::default();
    for (tip, axis) in nozzles.iter().filter_map(|&nozzle| network.piping.aim(site, nozzle).ok()) {
        let reach = crate::geometry::Bounds::at(tip).join(crate::geometry::Bounds::at(tip + axis * THROW));
        let near = [Kind::Equipment, Kind::Container, Kind::Liquid].into_iter().flat_map(|kind| site.within(kind, reach));
        let hit = near.filter_map(|id| Some((id, site.solid(id)?.aim(tip, axis, THROW)?.distance))).min_by(|a, b| a.1.total_cmp(&b.1));
        hit.into_iter().for_each(|(id, _)| *hits.entry(id).or_default() += 1);
    }
    let mut ranked: Vec<(usize, usize)> = hits.into_iter().collect();
    ranked.sort_by_key(|&(_, hits)| std::cmp::Reverse(hits));
    ranked.into_iter().map(|(id, _)| id).take(CANDIDATES).collect()
}

fn wanted(project: &Project, report: &Report) -> Vec<Block> {
    let (network, lang) = (&project.network, project.lang);
    let (site, mut blocks) = (&network.site, Blocks::default());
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
    let standards = project.book.standards.for_systems().map(|standard| standard.id.as_str()).collect::<Vec<_>>().join("|");
    for unchecked in network.unchecked.iter().filter(|unchecked| unchecked.agent.is_none()) {
        let meaning = lang.pick("this fire piping is not checked until it has one", "指定规范后才会检查该消防管道");
        blocks.add(heading("system", &unchecked.name), &format!("standard = \"{standards}\""), meaning);
    }
    for (system, discharge) in network.systems.iter().flat_map(|system| system.discharges.iter().map(move |discharge| (system, discharge)))
    {
        match &discharge.target {
            Target::Zone(rooms) if !rooms.is_empty() => _ = blocks.block(heading("zone", &discharge.inputs.name)),
            Target::Object(_) => _ = blocks.block(heading("object", &discharge.inputs.name)),
            Target::Unknown | Target::Zone(_) if system.method != Method::Refill => {
                for candidate in candidates(network, &discharge.nozzles) {
                    blocks.block(heading("object", &site.model.elements[candidate].label())).proposed = true;
                }
            }
            _ => {}
        }
    }
    for missing in &report.missing_inputs {
        missing.slots.iter().for_each(|slot| blocks.add(slot.table.clone(), &slot.line, &missing.meaning));
    }
    let is_product = |&&id: &&usize| site.model.elements[id].type_name().is_some() && !site.kinds[id].is_fitting();
    let products = network.systems.iter().flat_map(|system| &system.elements).filter(is_product).map(|&id| &site.inputs[id].name);
    products.collect::<BTreeSet<_>>().into_iter().for_each(|name| _ = blocks.block(heading("product", name)));
    blocks.0.sort_by_key(|block| Scope::ALL.iter().position(|scope| block.heading[1..].starts_with(scope.name())));
    blocks.0
}

/// `typed`, the design file's text, with what it lacks added. A new file may be for `only` one of its folder's models.
pub fn extended(typed: &str, only: Option<&str>, project: &Project, report: &Report) -> String {
    let (design, lang) = (&project.network.site.design, project.lang);
    let mut lines: Vec<String> = typed.lines().map(str::to_owned).collect();
    if lines.is_empty() {
        lines.push(introduction(lang).into());
    }
    let mut wanted = wanted(project, report);
    wanted[0].lines.splice(0..0, only.map(|name| format!("models = [{}]", serde_json::Value::from(name))));
    let (mut inserted, mut appended): (Vec<(usize, Vec<String>)>, Vec<String>) = (Vec::new(), Vec::new());
    let known: rustc_hash::FxHashMap<String, usize> =
        design.tables.iter().map(|table| (heading(table.scope.name(), &table.name), table.line as usize)).collect();
    for Block { heading, proposed, lines: wanted } in wanted {
        let commented = format!("# {}", printable(&heading));
        let Some(start) =
            known.get(&heading).copied().or_else(|| lines.iter().position(|line| line.starts_with(&commented)).map(|line| line + 1))
        else {
            let remark = lang.pick("nozzles point at this; remove the # if it is protected", "有喷头指向此构件；如为保护对象请去掉 #");
            appended.extend([String::new(), if proposed { format!("{commented}  # {remark}") } else { heading }].into_iter().chain(wanted));
            continue;
        };
        let start = start.min(lines.len());
        let length = lines[start..]
            .iter()
            .position(|line| line.trim_start().starts_with('[') && !line.trim_start().starts_with("[\""))
            .unwrap_or(lines.len() - start);
        let own = &lines[start..start + length];
        // Straight under the heading is the one place that cannot be inside a value.
        inserted.push((start, wanted.into_iter().filter(|new| own.iter().all(|line| key_of(line) != key_of(new))).collect()));
    }
    inserted.sort_by_key(|(at, _)| std::cmp::Reverse(*at));
    inserted.into_iter().for_each(|(at, new)| _ = lines.splice(at..at, new));
    let notes = report.missing_inputs.iter().filter(|missing| missing.slots.is_empty()).map(|missing| format!("# {}", missing.meaning));
    let notes: Vec<String> = notes.filter(|note| !lines.contains(note)).collect();
    appended.extend(notes.first().map(|_| String::new()).into_iter().chain(notes));
    let ending = if typed.contains("\r\n") { "\r\n" } else { "\n" };
    lines.iter().chain(&appended).flat_map(|line| [line.as_str(), ending]).collect()
}

fn introduction(lang: Lang) -> &'static str {
    lang.pick(
        "# Design inputs for firelint. Fill in a line and remove its #. Run `firelint init` again to add what the model gains.",
        "# firelint 的设计输入。填好一行后去掉行首的 #。模型更新后再次运行 `firelint init` 即可补充。",
    )
}
