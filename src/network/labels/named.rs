//! The systems as the model names them, and what each holds.

use super::Piece;
use super::agent::{Chooser, Evidence};
use crate::base::text::fold;
use crate::building::Building;
use crate::design::{Inputs, Names, Scope, inputs};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind, Properties};
use crate::network::graph::Piping;
use crate::standard::{Basis, Choice};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A make-up line ends within this of the tank that it fills.
const OVER_TANK: f64 = 1.0;

/// A system as the model names it. Fragments of one name are one.
#[derive(Default)]
pub struct Label {
    pub name: Arc<str>,
    guids: Vec<Box<str>>,
    other_names: Vec<Arc<str>>,
    properties: Properties,
    pub evidence: Evidence,
}

pub struct Labels {
    pub all: Vec<Label>,
    by_name: FxHashMap<String, usize>,
    pub of: Vec<SmallVec<[u32; 2]>>,
}

fn product_name(building: &Building, element: ElementId) -> Arc<str> {
    let element = &building.model.elements[element];
    element.type_name().cloned().unwrap_or_else(|| element.label())
}

impl Labels {
    pub fn named(&mut self, name: &Arc<str>) -> usize {
        *self.by_name.entry(fold(name)).or_insert_with(|| {
            self.all.push(Label { name: name.clone(), ..Label::default() });
            self.all.len() - 1
        })
    }

    fn read_groups(&mut self, building: &Building) {
        for group in building.model.groups.iter().filter(|group| !group.is_zone) {
            let number = self.named(&group.name);
            let label = &mut self.all[number];
            label.guids.push(group.guid.clone());
            label.other_names.extend(group.other_names.iter().cloned());
            label.properties.0.extend(group.properties.0.iter().cloned());
            label.evidence.is_fire |= group.is_fire_protection;
            group.members.iter().for_each(|&member| self.of[member].push(number as u32));
        }
    }

    /// What an element's own properties and names say of its system.
    fn read_element(&mut self, building: &Building, chooser: &Chooser, id: ElementId) {
        let (element, given) = (&building.model.elements[id], &building.inputs[id]);
        let [kind, class] =
            [&inputs::SYSTEM_TYPE, &inputs::SYSTEM_CLASSIFICATION].map(|input| given.text(input));
        if self.of[id].is_empty() {
            // A cabinet unit has no piping system; its own name says what it holds.
            let own = || {
                let names = [element.type_name().cloned(), Some(element.label())];
                names.into_iter().flatten().find(|name| chooser.names_an_agent(name))
            };
            let stated = given.text(&inputs::SYSTEM_NAME).or(kind.clone());
            if let Some(name) =
                stated.or_else(|| (building.kinds[id] == Kind::Container).then(own)?)
            {
                let number = self.named(&name);
                self.of[id].push(number as u32);
            }
        }
        // A pump or a tank in several systems lists the types of them all.
        if let [number] = self.of[id][..] {
            let label = &mut self.all[number as usize];
            if let Some(kind) = kind.filter(|kind| !label.other_names.contains(kind)) {
                label.other_names.push(kind);
            }
            label.evidence.is_fire = label.evidence.is_fire
                || building.kinds[id] == Kind::Pipe
                    && class.is_some_and(|class| chooser.says(&class, Qualifier::Fire));
        }
    }

    pub fn read(building: &Building, chooser: &Chooser) -> Labels {
        let of = vec![SmallVec::new(); building.kinds.len()];
        let mut labels = Labels { all: Vec::new(), by_name: FxHashMap::default(), of };
        labels.read_groups(building);
        let tables: FxHashSet<&str> =
            building.design.of(Scope::System).map(|table| &*table.name).collect();
        for id in (0..building.kinds.len()).filter(|&id| building.kinds[id].is_piping()) {
            labels.read_element(building, chooser, id);
            // A `[system.GUID]` table may name any element of a system.
            let guid = &building.model.elements[id].guid;
            if tables.contains(&**guid) {
                if labels.of[id].is_empty() {
                    let number = labels.named(&guid.as_ref().into());
                    labels.of[id].push(number as u32);
                }
                labels.all[labels.of[id][0] as usize].guids.push(guid.clone());
            }
        }
        for label in &mut labels.all {
            label.evidence.names =
                label.names().map(AsRef::as_ref).collect::<Vec<&str>>().join(" / ");
        }
        labels
    }

    /// A piece's labels, the commonest first. A vessel serves several systems, so its own count only
    /// where there are no others.
    pub fn of_piece(&self, building: &Building, piece: &Piece) -> Vec<usize> {
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        for vessels in [false, true] {
            if !counts.is_empty() {
                break;
            }
            for &element in
                piece.elements.iter().filter(|&&id| building.kinds[id].is_vessel() == vessels)
            {
                self.of[element]
                    .iter()
                    .for_each(|&label| *counts.entry(label as usize).or_default() += 1);
            }
        }
        let mut found: Vec<usize> = counts.keys().copied().collect();
        found.sort_by_key(|label| std::cmp::Reverse(counts[label]));
        found
    }

    /// Adds what a piece holds to what is known of `own`, its labels.
    pub fn note_contents(
        &mut self,
        building: &Building,
        piping: &Piping,
        chooser: &Chooser,
        own: &[usize],
        piece: &Piece,
    ) {
        let is_piped = piece.elements.len() > 1;
        for &label in own {
            let evidence = &mut self.all[label].evidence;
            for &element in &piece.elements {
                let is_own =
                    self.of[element].is_empty() || self.of[element].contains(&(label as u32));
                let kind = building.kinds[element];
                evidence.has_fire_parts |= is_own
                    && (kind == Kind::DelugeValve
                        || kind == Kind::Pump && building.is_named(element, Qualifier::Fire));
                let names = match kind {
                    Kind::Container if is_piped => &mut evidence.containers,
                    Kind::Nozzle if is_own => &mut evidence.nozzles,
                    Kind::Container => &mut evidence.units,
                    Kind::Outlet | Kind::Accumulator => &mut evidence.served,
                    _ => continue,
                };
                names.insert(product_name(building, element));
            }
            if !chooser.is_make_up(evidence) {
                continue;
            }
            for &joint in piece.joints.iter().filter(|&&joint| piping.runs_at(joint).count() == 1) {
                let tanks =
                    building.index(Kind::Container).near(piping.graph[joint].point, OVER_TANK);
                evidence.served.extend(tanks.into_iter().map(|tank| product_name(building, tank)));
            }
        }
    }
}

impl Label {
    fn names(&self) -> impl Iterator<Item = &Arc<str>> {
        [&self.name].into_iter().chain(&self.other_names)
    }

    pub fn names_and_guids(&self) -> impl Iterator<Item = Arc<str>> {
        self.names().cloned().chain(self.guids.iter().map(|guid| guid.as_ref().into()))
    }

    pub fn inputs(&self, building: &Building) -> Inputs {
        let names = Names {
            guids: self.guids.iter().map(AsRef::as_ref).collect(),
            names: self.names().map(AsRef::as_ref).collect(),
            classes: ["IfcDistributionSystem", "IfcSystem"].into_iter().collect(),
        };
        let tables = building.design.matching(Scope::System, &names);
        Inputs::new(Scope::System, self.name.clone(), tables, self.properties.clone())
            .under(&building.project)
    }

    /// It only works another system, with pilot or driving gas, whatever agent it is named for.
    pub fn is_auxiliary(&self, chooser: &Chooser) -> bool {
        let says = |qualifier| chooser.says(&self.evidence.names, qualifier);
        self.evidence.nozzles.is_empty() && (says(Qualifier::Pilot) || says(Qualifier::DrivingGas))
    }

    pub fn is_fire_piping(&self, chooser: &Chooser) -> bool {
        let evidence = &self.evidence;
        let is_fire = evidence.is_fire || chooser.says(&evidence.names, Qualifier::Fire);
        let serves_otherwise = chooser.says(&evidence.names, Qualifier::OtherService);
        evidence.is_fire || !serves_otherwise && (is_fire || chooser.uncovered(evidence).is_some())
    }

    pub fn choose(&self, given: &Inputs, chooser: &Chooser) -> Option<Choice> {
        if self.is_auxiliary(chooser) {
            return None;
        }
        match given.text(&inputs::STANDARD).and_then(|id| chooser.standards.named(&id)) {
            Some(standard) if chooser.rules_out(&self.evidence, standard) => None,
            Some(standard) => Some(Choice { standard: standard.clone(), basis: Basis::Declared }),
            None => Some(Choice {
                standard: chooser.choose(&self.evidence)?.clone(),
                basis: Basis::Name,
            }),
        }
    }
}
