//! Which connected pieces of piping belong to which named system, and under which standard.

mod adopt;
mod agent;
mod named;

use super::graph::{JointId, Piping};
use crate::base::text::suggest;
use crate::base::{Lang, Result};
use crate::building::Building;
use crate::design::{Inputs, Scope, inputs};
use crate::identify::Agent;
use crate::model::{ElementId, Kind};
use crate::standard::{Basis, Choice, Standards};
use agent::Chooser;
use named::Labels;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The name of the piping that is in no system.
const UNNAMED: &str = "(unnamed)";

/// A connected part of the flow graph.
#[derive(Clone, Default)]
pub struct Piece {
    pub joints: Vec<JointId>,
    pub elements: Vec<ElementId>,
}

/// Pieces that share a name or are joined, under one standard. Each store among them becomes a
/// system.
pub struct Family {
    pub name: Arc<str>,
    /// Every name and GlobalId that it answers to.
    pub names: Vec<Arc<str>>,
    pub choice: Choice,
    pub inputs: Arc<Inputs>,
    pub pieces: Vec<Piece>,
    /// Elements of its pieces that the model puts in some other system.
    pub foreign: FxHashSet<ElementId>,
}

/// Fire piping that no standard was applied to.
pub struct Unchecked {
    pub name: Arc<str>,
    pub element: ElementId,
    /// What it carries, where that is known and not covered.
    pub agent: Option<Arc<Agent>>,
    pub inputs: Inputs,
}

impl Unchecked {
    pub fn carries(&self, lang: Lang) -> Option<&str> {
        self.agent.as_ref().map(|agent| agent.title.get(lang))
    }
}

fn pieces(piping: &Piping) -> Vec<Piece> {
    let graph = &piping.graph;
    let mut joined = UnionFind::<usize>::new(graph.node_count());
    graph
        .raw_edges()
        .iter()
        .for_each(|edge| _ = joined.union(edge.source().index(), edge.target().index()));
    let (mut pieces, mut numbers) = (Vec::<Piece>::new(), vec![usize::MAX; graph.node_count()]);
    for joint in graph.node_indices() {
        let number = &mut numbers[joined.find_mut(joint.index())];
        if *number == usize::MAX {
            *number = pieces.len();
            pieces.push(Piece::default());
        }
        let piece = &mut pieces[*number];
        piece.joints.push(joint);
        piece.elements.push(graph[joint].element);
        piece.elements.extend(piping.runs_at(joint).filter_map(|(run, _)| graph[run].pipe));
    }
    for piece in &mut pieces {
        piece.elements.sort_unstable();
        piece.elements.dedup();
    }
    pieces
}

fn check_declared_standards(building: &Building, standards: &Standards) -> Result<()> {
    for entry in
        building.design.of(Scope::System).filter_map(|table| table.entry(&inputs::STANDARD))
    {
        let typed = entry.value.show(entry.input);
        if standards.named(&typed).is_none() {
            let ids = standards.for_systems().map(|standard| standard.id.as_str());
            let all = ids.clone().collect::<Vec<_>>().join(", ");
            let help =
                suggest(&typed, ids).unwrap_or_else(|| text!("use one of: {all}", "可选值：{all}"));
            return Err(building
                .design
                .error(text!("there is no standard `{typed}`", "不存在标准 `{typed}`"), &entry.span)
                .help(help));
        }
    }
    Ok(())
}

/// The labels, with what each falls under, and which of them are one system.
struct Sorter {
    labels: Labels,
    given: Vec<Inputs>,
    choices: Vec<Option<Choice>>,
    same: UnionFind<usize>,
}

impl Sorter {
    /// One label for each standard among a piece's, with the others joined to it.
    fn leaders(&mut self, own: &[usize]) -> Vec<usize> {
        let floods = |choice: &Choice| choice.standard.method.is_some_and(|method| method.floods());
        let mut leaders: Vec<usize> = Vec::new();
        for &label in own {
            let Some(choice) = &self.choices[label] else { continue };
            // Two gas or powder systems cannot share pipes, so there a declared standard prevails
            // over a guessed one.
            let is_kin = |other: &Choice| {
                other.standard.id == choice.standard.id || floods(other) && floods(choice)
            };
            match leaders.iter().find(|&&leader| self.choices[leader].as_ref().is_some_and(is_kin))
            {
                Some(&leader) => _ = self.same.union(leader, label),
                None => leaders.push(label),
            }
        }
        leaders
    }

    /// `own` are the labels that are one with each other.
    fn family(&self, mut own: Vec<usize>, pieces: Vec<Piece>) -> Option<Family> {
        let Sorter { labels, given, choices, same } = self;
        own.sort_by_key(|&label| {
            let is_guessed = choices[label].as_ref().map(|choice| choice.basis != Basis::Declared);
            (is_guessed, given[label].tables.is_empty())
        });
        let (first, mut merged) = (own[0], given[own[0]].clone());
        for &label in &own[1..] {
            merged.tables.extend(given[label].tables.iter().cloned());
            merged.properties.0.extend(given[label].properties.0.iter().cloned());
        }
        let is_foreign = |&element: &ElementId| {
            !labels.of[element].is_empty()
                && labels.of[element].iter().all(|&label| !same.equiv(label as usize, first))
        };
        let elements = pieces.iter().flat_map(|piece| piece.elements.iter().copied());
        Some(Family {
            name: labels.all[first].name.clone(),
            names: own.iter().flat_map(|&label| labels.all[label].names_and_guids()).collect(),
            choice: choices[first].clone()?,
            inputs: Arc::new(merged),
            foreign: elements.filter(is_foreign).collect(),
            pieces,
        })
    }

    /// `chosen` pairs each piece with one of its leaders.
    fn families(&self, chosen: Vec<(usize, Piece)>) -> Vec<Family> {
        let mut all: BTreeMap<usize, (Vec<usize>, Vec<Piece>)> = BTreeMap::new();
        for (leader, piece) in chosen {
            all.entry(self.same.find(leader)).or_default().1.push(piece);
        }
        for label in 0..self.labels.all.len() {
            all.entry(self.same.find(label)).and_modify(|(own, _)| own.push(label));
        }
        all.into_values().filter_map(|(own, pieces)| self.family(own, pieces)).collect()
    }
}

pub fn families(
    building: &Building,
    piping: &Piping,
    standards: &Standards,
) -> Result<(Vec<Family>, Vec<Unchecked>)> {
    check_declared_standards(building, standards)?;
    let date = building.project.text(&inputs::DESIGN_DATE);
    let chooser = Chooser::new(standards, &building.vocabulary, date.as_deref());
    let mut labels = Labels::read(building, &chooser);
    let unnamed = labels.named(&UNNAMED.into());
    let label = |piece: Piece| (labels.of_piece(building, &piece), piece);
    let pieces: Vec<(Vec<usize>, Piece)> = pieces(piping).into_iter().map(label).collect();
    for (own, piece) in &pieces {
        labels.note_contents(building, piping, &chooser, own, piece);
    }
    let given: Vec<Inputs> = labels.all.iter().map(|label| label.inputs(building)).collect();
    let choices = labels.all.iter().zip(&given).map(|(label, given)| label.choose(given, &chooser));
    let (choices, same) = (choices.collect(), UnionFind::new(labels.all.len()));
    let mut sorter = Sorter { labels, given, choices, same };

    let (mut chosen, mut strays, mut auxiliary) = (Vec::new(), Vec::new(), Vec::new());
    let mut unchecked = BTreeMap::new();
    for (own, piece) in pieces {
        let leaders = sorter.leaders(&own);
        let has_nozzle = piece.elements.iter().any(|&id| building.kinds[id] == Kind::Nozzle);
        match own.first().map(|&label| (label, &sorter.labels.all[label])) {
            _ if !leaders.is_empty() => {
                chosen.extend(leaders.into_iter().map(|leader| (leader, piece.clone())))
            }
            None if has_nozzle => strays.push(piece),
            Some((_, label)) if label.is_auxiliary(&chooser) => auxiliary.push(piece),
            Some((number, label)) if has_nozzle || label.is_fire_piping(&chooser) => {
                unchecked.entry(number).or_insert(piece.elements[0]);
            }
            _ => {}
        }
    }

    let mut families = sorter.families(chosen);
    let strays = adopt::strays(building, piping, &mut families, strays);
    if let Some(first) = strays.first().map(|piece| piece.elements[0]) {
        match sorter.family(vec![unnamed], strays) {
            Some(family) => families.push(family),
            None => _ = unchecked.insert(unnamed, first),
        }
    }
    adopt::auxiliary(building, piping, &mut families, auxiliary);
    let describe = |(label, element): (usize, ElementId)| Unchecked {
        name: sorter.labels.all[label].name.clone(),
        element,
        agent: chooser.uncovered(&sorter.labels.all[label].evidence).cloned(),
        inputs: sorter.given[label].clone(),
    };
    Ok((families, unchecked.into_iter().map(describe).collect()))
}
