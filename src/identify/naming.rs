//! What the names of an element, and of the system that it is in, say of it besides its kind.

use super::classify::{Classifier, Ground, full_name};
use super::inventory::Inventory;
use super::qualifier::Qualifier;
use crate::base::Unknown;
use crate::design::inputs;
use crate::model::{ElementId, Kind};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Inventory {
    /// Whether an element's names say so of it. All of a pilot system is pilot piping.
    pub fn is_named(&self, element: ElementId, qualifier: Qualifier) -> bool {
        let read = || self.vocabulary.qualifiers(&full_name(&self.model.elements[element]));
        self.qualifiers.get(element).is_some_and(|own| own.get_or_init(read).has(qualifier))
            || qualifier == Qualifier::Pilot && self.in_pilot_system.contains(&element)
    }

    /// A gate or butterfly valve, where its name says how a valve of some purpose is built.
    pub fn built_as(&self, element: ElementId) -> Option<Kind> {
        self.identities[element].built_as.filter(|_| self.kinds[element].is_valve())
    }

    /// What the model alone makes of an element.
    pub fn undeclared_kind(&self, element: ElementId) -> Kind {
        let mut identity = Classifier::new(&self.model, &self.vocabulary)
            .undeclared(element, &self.inputs[element]);
        if self.kinds[element].is_piping() {
            identity.pipe();
        }
        identity.kind
    }

    /// Pipes turn out to run into these.
    pub fn take_as_piped(&mut self, elements: &[ElementId]) {
        for &element in elements {
            self.identities[element].pipe();
            self.kinds[element] = self.identities[element].kind;
        }
        self.shelve();
    }

    /// Asks what an element is, in its product's table.
    pub fn ask_kind(&self, element: ElementId) -> Unknown {
        self.inputs[element].need(&inputs::DECLARED_KIND, None)
    }

    /// The members of each system, by its names: the model's groups, else what properties state.
    fn systems(&self) -> Vec<(String, Vec<ElementId>)> {
        let (mut all, mut grouped) = (Vec::new(), vec![false; self.kinds.len()]);
        for group in self.model.groups.iter().filter(|group| !group.is_zone) {
            let names = [&group.name].into_iter().chain(&group.other_names).map(AsRef::as_ref);
            all.push((names.collect::<Vec<&str>>().join(":"), group.members.clone()));
            group.members.iter().for_each(|&member| grouped[member] = true);
        }
        let mut stated: FxHashMap<[Option<Arc<str>>; 2], Vec<ElementId>> = FxHashMap::default();
        for id in (0..self.kinds.len()).filter(|&id| !grouped[id] && self.kinds[id].is_piping()) {
            let names = [&inputs::SYSTEM_NAME, &inputs::SYSTEM_TYPE];
            stated.entry(names.map(|input| self.inputs[id].text(input))).or_default().push(id);
        }
        let joined = |names: [Option<Arc<str>>; 2]| names.map(Option::unwrap_or_default).join(":");
        all.extend(stated.into_iter().map(|(names, members)| (joined(names), members)));
        all
    }

    /// Finds the pilot systems. Closed heads in one, or among spray nozzles, only detect fire.
    pub(super) fn weigh_systems(&mut self) {
        let mut heads = Vec::new();
        for (name, members) in self.systems() {
            if members.iter().all(|&id| self.kinds[id] != Kind::Pipe) {
                continue;
            }
            let nozzles = members.iter().copied().filter(|&id| self.kinds[id] == Kind::Nozzle);
            let (closed, open): (Vec<ElementId>, Vec<ElementId>) = nozzles.partition(|&id| {
                self.identities[id].ground != Ground::Declared
                    && self.is_named(id, Qualifier::Closed)
            });
            let is_pilot = open.is_empty() && self.vocabulary.says(&name, Qualifier::Pilot);
            if is_pilot
                || !closed.is_empty() && open.iter().any(|&id| self.is_named(id, Qualifier::Spray))
            {
                heads.extend(closed);
            }
            if is_pilot {
                self.in_pilot_system.extend(members);
            }
        }
        for head in heads {
            (self.kinds[head], self.identities[head].ground) = (Kind::PilotHead, Ground::System);
        }
    }
}
