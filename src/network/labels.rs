//! Which connected pieces of piping belong to which named system, and under which standard.

use super::graph::{JointId, Piping};
use crate::base::text::{fold, suggest};
use crate::base::{Phrase, Result};
use crate::building::Building;
use crate::design::{Inputs, Names, Scope, inputs};
use crate::geometry::{Bounds, Index};
use crate::model::{ElementId, Kind, Properties};
use crate::standard::{Basis, Choice, Standards, uncovered_agent};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The name of the piping that is in no system.
const UNNAMED: &str = "(unnamed)";

/// A system as the model names it. Fragments of one name are one.
#[derive(Default)]
struct Label {
    name: Arc<str>,
    guids: Vec<Box<str>>,
    other_names: Vec<Arc<str>>,
    properties: Properties,
    is_fire: bool,
}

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
    pub agent: Option<Phrase>,
    pub inputs: Inputs,
}

struct Labels {
    all: Vec<Label>,
    by_name: FxHashMap<String, usize>,
    of: Vec<SmallVec<[u32; 2]>>,
}

impl Labels {
    fn named(&mut self, name: &Arc<str>) -> usize {
        *self.by_name.entry(fold(name)).or_insert_with(|| {
            self.all.push(Label { name: name.clone(), ..Label::default() });
            self.all.len() - 1
        })
    }

    fn read(building: &Building, standards: &Standards, date: Option<&str>) -> Labels {
        let mut labels = Labels {
            all: Vec::new(),
            by_name: FxHashMap::default(),
            of: vec![SmallVec::new(); building.kinds.len()],
        };
        for group in building.model.groups.iter().filter(|group| !group.is_zone) {
            let number = labels.named(&group.name);
            let label = &mut labels.all[number];
            label.guids.push(group.guid.clone());
            label.other_names.extend(group.other_names.iter().cloned());
            label.properties.0.extend(group.properties.0.iter().cloned());
            label.is_fire |= group.is_fire_protection;
            group.members.iter().for_each(|&member| labels.of[member].push(number as u32));
        }
        let table_names: FxHashSet<&str> =
            building.design.of(Scope::System).map(|table| &*table.name).collect();
        for (id, element) in building
            .model
            .elements
            .iter()
            .enumerate()
            .filter(|(id, _)| building.kinds[*id].is_piping())
        {
            let stated = [&inputs::SYSTEM_NAME, &inputs::SYSTEM_TYPE]
                .map(|input| building.inputs[id].text(input));
            // A cabinet unit has no piping system; its own name says what it holds.
            let own = || {
                Some(element.label()).filter(|name| {
                    building.kinds[id] == Kind::Container && standards.by_name(name, date).is_some()
                })
            };
            let fallback = || {
                stated
                    .iter()
                    .flatten()
                    .next()
                    .cloned()
                    .or_else(|| {
                        element.type_name().cloned().filter(|name| {
                            standards.by_name(name, date).is_some()
                                && building.kinds[id] == Kind::Container
                        })
                    })
                    .or_else(own)
            };
            if let Some(name) = labels.of[id].is_empty().then(fallback).flatten() {
                let number = labels.named(&name);
                labels.of[id].push(number as u32);
            }
            if let (Some(kind), Some(&number)) = (&stated[1], labels.of[id].first())
                && !labels.all[number as usize].other_names.contains(kind)
            {
                labels.all[number as usize].other_names.push(kind.clone());
            }
            // A `[system.GUID]` table may name any element of a system.
            if table_names.contains(&*element.guid) {
                if labels.of[id].is_empty() {
                    let number = labels.named(&element.guid.as_ref().into());
                    labels.of[id].push(number as u32);
                }
                labels.all[labels.of[id][0] as usize].guids.push(element.guid.clone());
            }
        }
        labels
    }
}

impl Label {
    fn names(&self) -> impl Iterator<Item = &Arc<str>> {
        [&self.name].into_iter().chain(&self.other_names)
    }

    fn inputs(&self, building: &Building) -> Inputs {
        let names = Names {
            guids: self.guids.iter().map(AsRef::as_ref).collect(),
            names: self.names().map(AsRef::as_ref).collect(),
            classes: ["IfcDistributionSystem", "IfcSystem"].into_iter().collect(),
        };
        Inputs::new(
            Scope::System,
            self.name.clone(),
            building.design.matching(Scope::System, &names),
            self.properties.clone(),
        )
        .under(&building.project)
    }

    fn choose(&self, given: &Inputs, standards: &Standards, date: Option<&str>) -> Option<Choice> {
        if let Some(standard) = given.text(&inputs::STANDARD).and_then(|id| standards.named(&id)) {
            return Some(Choice { standard: standard.clone(), basis: Basis::Declared });
        }
        // The words may be spread over its name and its type: "七氟丙烷 1" of type "外储压".
        let all = self.names().map(AsRef::as_ref).collect::<Vec<&str>>().join(" / ");
        let standard = standards.by_name(&all, date).filter(|_| {
            uncovered_agent(&self.name).is_none() || standards.by_name(&self.name, date).is_some()
        })?;
        Some(Choice { standard: standard.clone(), basis: Basis::Name })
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

/// A piece's labels, the commonest first. A vessel serves several systems, so its own count only
/// where there are no others.
fn labels_of(building: &Building, labels: &Labels, piece: &Piece) -> Vec<usize> {
    let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
    for vessels in [false, true] {
        if counts.is_empty() {
            let elements = piece
                .elements
                .iter()
                .filter(|&&element| building.kinds[element].is_vessel() == vessels);
            elements
                .flat_map(|&element| &labels.of[element])
                .for_each(|&label| *counts.entry(label as usize).or_default() += 1);
        }
    }
    let mut found: Vec<usize> = counts.keys().copied().collect();
    found.sort_by_key(|label| std::cmp::Reverse(counts[label]));
    found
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

/// Gives nozzles that are in no system to the nearest system that has nozzles of their type.
fn adopt_strays(
    building: &Building,
    piping: &Piping,
    families: &mut [Family],
    strays: Vec<Piece>,
) -> Vec<Piece> {
    let nozzles = |piece: &Piece| {
        piece
            .elements
            .iter()
            .copied()
            .filter(|&element| building.kinds[element] == Kind::Nozzle)
            .collect::<Vec<_>>()
    };
    let mut owned: FxHashMap<Option<&Arc<str>>, Vec<(usize, Bounds)>> = FxHashMap::default();
    for (number, family) in families.iter().enumerate().filter(|_| !strays.is_empty()) {
        for nozzle in
            family.pieces.iter().flat_map(nozzles).filter(|nozzle| !family.foreign.contains(nozzle))
        {
            owned
                .entry(building.model.elements[nozzle].type_name())
                .or_default()
                .extend(piping.point(nozzle).map(|point| (number, Bounds::at(point))));
        }
    }
    let owned: FxHashMap<_, Index> =
        owned.into_iter().map(|(name, points)| (name, Index::new(points))).collect();
    let mut left = Vec::new();
    for piece in strays {
        let owner = |nozzle: ElementId| {
            owned
                .get(&building.model.elements[nozzle].type_name())?
                .nearest(piping.point(nozzle)?)
                .next()
        };
        match nozzles(&piece).into_iter().find_map(owner) {
            Some(number) => families[number].pieces.push(piece),
            None => left.push(piece),
        }
    }
    left
}

pub fn families(
    building: &Building,
    piping: &Piping,
    standards: &Standards,
) -> Result<(Vec<Family>, Vec<Unchecked>)> {
    check_declared_standards(building, standards)?;
    let date = building.project.text(&inputs::DESIGN_DATE);
    let mut labels = Labels::read(building, standards, date.as_deref());
    let unnamed = labels.named(&UNNAMED.into());
    let given: Vec<Inputs> = labels.all.iter().map(|label| label.inputs(building)).collect();
    let choices: Vec<Option<Choice>> = labels
        .all
        .iter()
        .zip(&given)
        .map(|(label, given)| label.choose(given, standards, date.as_deref()))
        .collect();
    let has_nozzle = |piece: &Piece| {
        piece.elements.iter().any(|&element| building.kinds[element] == Kind::Nozzle)
    };

    let mut same = UnionFind::<usize>::new(labels.all.len());
    let (mut chosen, mut strays, mut unchecked) = (Vec::new(), Vec::new(), BTreeMap::new());
    for piece in pieces(piping) {
        let own = labels_of(building, &labels, &piece);
        let mut leaders: Vec<usize> = Vec::new();
        for &label in &own {
            let Some(choice) = &choices[label] else { continue };
            // Two gas or powder systems cannot share pipes, so there a declared standard prevails
            // over a guessed one.
            let is_kin = |leader: &&mut usize| {
                choices[**leader].as_ref().is_some_and(|other| {
                    other.standard.id == choice.standard.id
                        || [other, choice].iter().all(|choice| {
                            choice.standard.method.is_some_and(|method| method.floods())
                        })
                })
            };
            match leaders.iter_mut().find(is_kin) {
                Some(leader) => _ = same.union(*leader, label),
                None => leaders.push(label),
            }
        }
        match own.first() {
            _ if !leaders.is_empty() => {
                chosen.extend(leaders.into_iter().map(|leader| (leader, piece.clone())))
            }
            None if has_nozzle(&piece) => strays.push(piece),
            Some(&label)
                if has_nozzle(&piece)
                    || labels.all[label].is_fire
                    || uncovered_agent(&labels.all[label].name).is_some() =>
            {
                unchecked.entry(label).or_insert(piece.elements[0]);
            }
            _ => {}
        }
    }

    let mut kin: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    (0..labels.all.len()).for_each(|label| kin.entry(same.find(label)).or_default().push(label));
    let mut pieces_of: BTreeMap<usize, Vec<Piece>> = BTreeMap::new();
    chosen
        .into_iter()
        .for_each(|(leader, piece)| pieces_of.entry(same.find(leader)).or_default().push(piece));
    let family = |root: usize, pieces: Vec<Piece>| {
        let mut own = kin[&root].clone();
        own.sort_by_key(|&label| {
            (
                choices[label].as_ref().map(|choice| choice.basis != Basis::Declared),
                given[label].tables.is_empty(),
            )
        });
        let mut merged = given[own[0]].clone();
        for &label in &own[1..] {
            merged.tables.extend(given[label].tables.iter().cloned());
            merged.properties.0.extend(given[label].properties.0.iter().cloned());
        }
        let is_foreign = |&element: &ElementId| {
            !labels.of[element].is_empty()
                && labels.of[element].iter().all(|&label| same.find(label as usize) != root)
        };
        let names = own.iter().map(|&label| &labels.all[label]).flat_map(|label| {
            label.names().cloned().chain(label.guids.iter().map(|guid| guid.as_ref().into()))
        });
        Some(Family {
            name: labels.all[own[0]].name.clone(),
            names: names.collect(),
            choice: choices[own[0]].clone()?,
            inputs: Arc::new(merged),
            foreign: pieces
                .iter()
                .flat_map(|piece| piece.elements.iter().copied())
                .filter(is_foreign)
                .collect(),
            pieces,
        })
    };
    let mut families: Vec<Family> =
        pieces_of.into_iter().filter_map(|(root, pieces)| family(root, pieces)).collect();
    let strays = adopt_strays(building, piping, &mut families, strays);
    if let Some(first) = strays.first().map(|piece| piece.elements[0]) {
        match family(unnamed, strays) {
            Some(family) => families.push(family),
            None => _ = unchecked.insert(unnamed, first),
        }
    }
    let describe = |(label, element): (usize, ElementId)| Unchecked {
        name: labels.all[label].name.clone(),
        element,
        agent: labels.all[label].names().find_map(|name| uncovered_agent(name)),
        inputs: given[label].clone(),
    };
    Ok((families, unchecked.into_iter().map(describe).collect()))
}
