//! What rules can ask. A fact is a measurement, never a judgement, and is worked out when first
//! asked for.

#[macro_use]
mod registry;

mod bays;
mod discharge;
mod element;
mod live_parts;
mod measures;
mod memo;
mod observation;
mod pipework;
mod places;
mod project;
mod provenance;
mod rooms;
mod runs;
mod supports;
mod system;
pub mod tanks;
mod unrecognised;
mod value;
mod vessels;
mod ways;

pub use measures::{MEASURES, gross_capacity};
pub use observation::{Fit, Holder, Imposition, Observation};
pub use provenance::{Basis, Ground};
pub use registry::{Fact, FactTable, Getter, Measures, Registry, Ty};
pub use system::items;
pub use tanks::tank_capacity;
pub use value::{Between, Class, Gap, Group, Item, List, Patch, Subject, Value};

use crate::base::Known;
use crate::building::Building;
use crate::design::witness::{self, Lookup};
use crate::hydraulics::{DesignCase, Procedure, Sheet, not_calculated};
use crate::model::{ElementId, Kind};
use crate::network::{Defect, Discharge, Network, Piping, RunId, System, Tree};
use crate::standard::Method;
use memo::Memo;
use rustc_hash::FxHashMap;
use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// What is costly to work out about one discharge.
#[derive(Default)]
struct Cache {
    sheet: OnceCell<Sheet>,
    memo: Memo,
}

/// The facts of one system, or with none, of the project as a whole.
pub struct Facts<'a> {
    pub network: &'a Network,
    pub building: &'a Building,
    pub piping: &'a Piping,
    /// The project is someone else's submission.
    review: bool,
    system: Option<(usize, &'static Procedure)>,
    caches: Vec<Cache>,
    /// The run of each of the system's traced pipes.
    runs: OnceCell<FxHashMap<ElementId, RunId>>,
    /// What can be reached from the source without passing each kind.
    short_of: RefCell<FxHashMap<Kind, Rc<Tree>>>,
    values: RefCell<registry::Kept>,
    /// Made in passing, by facts that have a counterpart.
    pub observations: RefCell<Vec<Observation>>,
    /// Of the project: what the judge found once the systems had been judged.
    pub conflicts: Vec<Defect>,
    memo: Memo,
}

/// One discharge of the system, with its cache.
#[derive(Clone, Copy)]
pub struct DischargeFacts<'a> {
    pub facts: &'a Facts<'a>,
    pub number: usize,
    pub case: DesignCase<'a>,
}

impl<'a> Facts<'a> {
    pub fn new(
        network: &'a Network,
        system: Option<(usize, &'static Procedure)>,
        review: bool,
    ) -> Self {
        let caches = system
            .iter()
            .flat_map(|&(system, _)| &network.systems[system].discharges)
            .map(|_| Cache::default())
            .collect();
        let (building, piping) = (&network.building, &network.piping);
        Facts {
            network,
            building,
            piping,
            review,
            system,
            caches,
            runs: OnceCell::new(),
            short_of: RefCell::default(),
            values: RefCell::default(),
            observations: RefCell::default(),
            conflicts: Vec::new(),
            memo: Memo::default(),
        }
    }

    /// What is kept of the system under the type `T`.
    pub fn kept<T: Any + Default>(&self) -> &T {
        self.memo.get()
    }

    pub fn system_number(&self) -> Option<usize> {
        self.system.map(|(number, _)| number)
    }

    /// Whether these are the facts of a system with such a method.
    pub fn is_of(&self, wanted: fn(Method) -> bool) -> bool {
        self.system().is_ok_and(|system| wanted(system.method))
    }

    pub fn system(&self) -> Known<&'a System> {
        self.system.map(|(system, _)| &self.network.systems[system]).ok_or_else(not_calculated)
    }

    pub fn discharge(&self, discharge: usize) -> Known<DischargeFacts<'_>> {
        let (system, procedure) = self.system.ok_or_else(not_calculated)?;
        Ok(DischargeFacts {
            facts: self,
            number: discharge,
            case: DesignCase::new(self.network, system, discharge, procedure),
        })
    }

    pub fn each_discharge(&self) -> impl Iterator<Item = DischargeFacts<'_>> {
        (0..self.caches.len()).filter_map(|number| self.discharge(number).ok())
    }
}

impl<'a> DischargeFacts<'a> {
    fn cache(self) -> &'a Cache {
        &self.facts.caches[self.number]
    }

    /// What is kept of the discharge under the type `T`.
    pub fn kept<T: Any + Default>(self) -> &'a T {
        self.cache().memo.get()
    }

    pub fn sheet(self) -> &'a Sheet {
        witness::note(|| Lookup::Sheet(self.number));
        self.cache().sheet.get_or_init(|| witness::apart(|| self.case.calculate()))
    }

    pub fn holder(self) -> Holder {
        Holder::Discharge(self.facts.system_number().unwrap_or_default(), self.number)
    }

    pub fn item(self, id: ElementId) -> Item {
        Item { discharge: Some(self.number), ..Item::new(id) }
    }

    pub fn items(self, ids: impl IntoIterator<Item = ElementId>) -> List {
        ids.into_iter().map(|id| self.item(id)).collect()
    }
}

impl std::ops::Deref for DischargeFacts<'_> {
    type Target = Discharge;

    fn deref(&self) -> &Discharge {
        self.case.discharge
    }
}

/// The facts that systems share.
pub static SHARED: &[&FactTable] = &[
    &discharge::OF_DISCHARGE,
    &element::OF_ELEMENT,
    &element::OF_GAP,
    &pipework::OF_ELEMENT,
    &project::OF_PROJECT,
    &project::OF_DEFECT,
    &rooms::OF_ELEMENT,
    &runs::OF_RUN,
    &runs::OF_STRAIGHT,
    &supports::OF_DISCHARGE,
    &system::OF_SYSTEM,
    &vessels::OF_ELEMENT,
    &ways::OF_ELEMENT,
    &live_parts::OF_DISCHARGE,
    &places::OF_SYSTEM,
    &places::OF_ELEMENT,
];
