//! The standard that a system falls under, from its name, type, classification and contents.

use crate::identify::{Agent, Qualifier, Vocabulary};
use crate::standard::{Standard, Standards};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

/// What the model says of a system.
#[derive(Default)]
pub struct Evidence {
    /// Its name, type and classification, as one text.
    pub names: String,
    /// It is classed as fire protection.
    pub is_fire: bool,
    /// It has a deluge valve, or a pump or tank that is named for fire.
    pub has_fire_parts: bool,
    /// The names of its products.
    pub containers: BTreeSet<Arc<str>>,
    pub nozzles: BTreeSet<Arc<str>>,
    /// Of containers that no pipe is joined to.
    pub units: BTreeSet<Arc<str>>,
    /// Those of the tanks and plant that its pipes end at.
    pub served: BTreeSet<Arc<str>>,
}

impl Evidence {
    fn stores(&self) -> &BTreeSet<Arc<str>> {
        if self.containers.is_empty() { &self.units } else { &self.containers }
    }
}

pub struct Chooser<'a> {
    pub standards: &'a Standards,
    vocabulary: &'a Vocabulary,
    date: Option<&'a str>,
    /// Products' names recur in every system.
    chosen: RefCell<FxHashMap<String, Option<&'a Arc<Standard>>>>,
    agents: RefCell<FxHashMap<String, Option<&'a Arc<Agent>>>>,
}

fn floods(standard: &Standard) -> bool {
    standard.method.is_some_and(|method| method.floods())
}

fn same_agent(one: &Standard, other: &Standard) -> bool {
    one.method.map(|method| method.agent) == other.method.map(|method| method.agent)
}

impl<'a> Chooser<'a> {
    pub fn new(
        standards: &'a Standards,
        vocabulary: &'a Vocabulary,
        date: Option<&'a str>,
    ) -> Self {
        Chooser {
            standards,
            vocabulary,
            date,
            chosen: RefCell::default(),
            agents: RefCell::default(),
        }
    }

    fn by_name(&self, name: &str) -> Option<&'a Arc<Standard>> {
        let choose = || self.standards.by_name(name, self.date);
        *self.chosen.borrow_mut().entry(name.into()).or_insert_with(choose)
    }

    fn agent(&self, name: &str) -> Option<&'a Arc<Agent>> {
        *self.agents.borrow_mut().entry(name.into()).or_insert_with(|| self.vocabulary.agent(name))
    }

    pub fn says(&self, name: &str, qualifier: Qualifier) -> bool {
        self.vocabulary.says(name, qualifier)
    }

    pub fn is_make_up(&self, evidence: &Evidence) -> bool {
        let method = self.by_name(&evidence.names).and_then(|standard| standard.method);
        method.is_some_and(|method| method.draws_on_main())
    }

    /// Whether a container's name says which agent it holds.
    pub fn names_an_agent(&self, name: &str) -> bool {
        self.by_name(name).is_some_and(|standard| floods(standard))
            || self.agent(name).is_some_and(|agent| !agent.vague)
    }

    /// What it carries, of the agents that no pack covers.
    pub fn uncovered(&self, evidence: &Evidence) -> Option<&'a Arc<Agent>> {
        let contents = evidence.stores().iter().chain(&evidence.nozzles);
        let definite = contents.filter_map(|name| self.agent(name)).find(|agent| !agent.vague);
        let named = self.agent(&evidence.names);
        named.filter(|agent| !agent.vague).or(definite).or(named)
    }

    /// Whether a system is plainly of an agent that a standard's calculation is not for. One code
    /// may cover several agents, so declaring it does not say which is meant.
    pub fn rules_out(&self, evidence: &Evidence, standard: &Standard) -> bool {
        let mut names =
            [&*evidence.names].into_iter().chain(evidence.stores().iter().map(AsRef::as_ref));
        floods(standard) && names.any(|name| self.agent(name).is_some_and(|agent| !agent.vague))
    }

    /// The one standard that all of `names` choose, if they agree.
    fn agreed(&self, names: &BTreeSet<Arc<str>>) -> Option<&'a Arc<Standard>> {
        let mut each = names.iter().map(|name| self.by_name(name));
        let first = each.next()??;
        each.all(|other| other.is_some_and(|other| other.id == first.id)).then_some(first)
    }

    /// A make-up line is a fire tank's if it says so, if it ends at one, or if nothing at all is
    /// said of what it fills.
    fn refills_a_fire_tank(&self, evidence: &Evidence) -> bool {
        let says = |name: &str, qualifier| self.vocabulary.says(name, qualifier);
        let ends = || evidence.stores().iter().chain(&evidence.served);
        if evidence.is_fire
            || says(&evidence.names, Qualifier::Fire)
            || ends().any(|name| says(name, Qualifier::Fire))
        {
            return true;
        }
        let own_name = evidence.names.split(" / ").find(|name| self.by_name(name).is_some());
        own_name.is_some_and(|name| self.vocabulary.says_only(name, Qualifier::Plain))
            && !says(&evidence.names, Qualifier::OtherService)
            && !ends().any(|name| says(name, Qualifier::OtherService))
    }

    /// Its containers may say more exactly what it is, as 外储压 does, or contradict its name.
    fn with_containers(
        &self,
        evidence: &Evidence,
        named: &'a Arc<Standard>,
    ) -> Option<&'a Arc<Standard>> {
        let mut names = evidence.names.clone();
        let (mut agrees, mut differs) = (false, false);
        for name in evidence.stores() {
            match self.by_name(name).filter(|own| floods(own)) {
                Some(own) if same_agent(own, named) => {
                    names = format!("{names} / {name}");
                    agrees = true;
                }
                Some(_) => differs = true,
                None => {}
            }
        }
        self.by_name(&names).filter(|_| agrees || !differs)
    }

    pub fn choose(&self, evidence: &Evidence) -> Option<&'a Arc<Standard>> {
        if self.uncovered(evidence).is_some_and(|agent| !agent.vague) {
            return None;
        }
        let says = |qualifier| self.vocabulary.says(&evidence.names, qualifier);
        let named = self.by_name(&evidence.names);
        if self.is_make_up(evidence) {
            return named.filter(|_| self.refills_a_fire_tank(evidence));
        }
        // With nozzles or a store, another service's name only says what is protected.
        let is_bare = evidence.nozzles.is_empty() && evidence.stores().is_empty();
        let serves_otherwise =
            says(Qualifier::OtherSpray) || is_bare && says(Qualifier::OtherService);
        if serves_otherwise
            && !says(Qualifier::Fire)
            && !evidence.is_fire
            && !evidence.has_fire_parts
        {
            return None;
        }
        match named {
            Some(named) if floods(named) => self.with_containers(evidence, named),
            Some(named) => Some(named),
            None if evidence.nozzles.is_empty()
                && evidence.units.is_empty()
                && !says(Qualifier::Fire) =>
            {
                None
            }
            None => self
                .agreed(evidence.stores())
                .filter(|own| floods(own))
                .or_else(|| self.agreed(&evidence.nozzles)),
        }
    }
}
