//! What rules can ask. A fact is a measurement, never a judgement, and is worked out when first asked for.

#[macro_use]
mod registry;

mod building;
mod coverage;
mod discharge;
mod element;
mod exposure;
mod layout;
mod patch;
mod pipework;
mod project;
mod reach;
mod runs;
mod store;
mod system;
mod value;

pub use patch::Patch;
pub use registry::{Getter, Ty};
pub use value::{Class, Gap, Group, Item, List, Subject, Value};

use crate::base::Known;
use crate::calc::{Case, Sheet};
use crate::geometry::Cone;
use crate::model::{ElementId, Kind};
use crate::network::{Enclosure, Network, Piping, RunId, Site, System, Tree};
use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// What is costly to work out about one discharge.
#[derive(Default)]
struct Cache {
    sheet: OnceCell<Sheet>,
    shots: OnceCell<Vec<layout::Shot>>,
    coverage: OnceCell<Known<coverage::Coverage>>,
    enclosure: OnceCell<Known<Enclosure>>,
    farthest: OnceCell<FxHashMap<ElementId, f64>>,
    /// For each path, the nozzles beyond it.
    ends: OnceCell<Vec<f64>>,
    pattern: OnceCell<Known<&'static str>>,
}

/// The facts of one system, or with none, of the project as a whole.
pub struct Facts<'a> {
    pub network: &'a Network,
    pub site: &'a Site,
    pub piping: &'a Piping,
    /// The project is someone else's submission.
    review: bool,
    system: Option<usize>,
    caches: Vec<Cache>,
    /// The run of each of the system's traced pipes.
    runs: OnceCell<FxHashMap<ElementId, RunId>>,
    /// What can be reached from the source without passing each kind.
    short_of: RefCell<FxHashMap<Kind, Rc<Tree>>>,
    kept: RefCell<registry::Kept>,
    /// For each path of the system's tree, the one discharge that it feeds, if it feeds just one.
    feeds: OnceCell<Vec<Option<usize>>>,
}

/// One discharge of the system, with its cache.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    facts: &'a Facts<'a>,
    number: usize,
    case: Case<'a>,
}

impl<'a> Facts<'a> {
    pub fn new(network: &'a Network, system: Option<usize>, review: bool) -> Self {
        let caches = system
            .iter()
            .flat_map(|&system| &network.systems[system].discharges)
            .map(|_| Cache::default())
            .collect();
        let (site, piping) = (&network.site, &network.piping);
        Facts {
            network,
            site,
            piping,
            review,
            system,
            caches,
            runs: OnceCell::new(),
            short_of: RefCell::default(),
            kept: RefCell::default(),
            feeds: OnceCell::new(),
        }
    }

    pub fn system(&self) -> Known<&'a System> {
        self.system
            .map(|system| &self.network.systems[system])
            .ok_or_else(crate::calc::not_calculated)
    }

    pub fn place(&self, discharge: usize) -> Known<Place<'_>> {
        let system = self.system.ok_or_else(crate::calc::not_calculated)?;
        Ok(Place {
            facts: self,
            number: discharge,
            case: Case::new(self.network, system, discharge),
        })
    }

    pub fn places(&self) -> impl Iterator<Item = Place<'_>> {
        (0..self.caches.len()).filter_map(|number| self.place(number).ok())
    }
}

impl<'a> Place<'a> {
    fn cache(self) -> &'a Cache {
        &self.facts.caches[self.number]
    }

    pub fn case(self) -> Case<'a> {
        self.case
    }

    pub fn sheet(self) -> &'a Sheet {
        self.cache().sheet.get_or_init(|| self.case.calculate())
    }

    /// The cones of the nozzles whose angle is known, each as long as it needs to be to reach its object.
    pub fn cones(self) -> impl Iterator<Item = (ElementId, Cone)> + 'a {
        let shots = if self.case.discharge.object().is_some() { self.shots() } else { &[] };
        shots.iter().filter_map(|shot| {
            Some((
                shot.nozzle,
                Cone { reach: shot.aim.as_ref().ok()?.distance, ..shot.cone.clone().ok()? },
            ))
        })
    }

    /// An object's bare patches by each measure that rules use: `uncovered`, `dry` and `unserved`. None where one is unknown.
    pub fn bare_patches(self) -> [Vec<Rc<Patch>>; 3] {
        let patch = |item: &Value| match item {
            Value::Subject(Subject::Patch(_, patch)) => Some(patch.clone()),
            _ => None,
        };
        [
            self.patches(coverage::Coverage::uncovered),
            self.patches(coverage::Coverage::dry),
            self.unserved(),
        ]
        .map(|list| {
            list.map(|list| list.items.iter().filter_map(patch).collect()).unwrap_or_default()
        })
    }

    fn item(self, id: ElementId) -> Item {
        Item { id, discharge: Some(self.number), room: None }
    }

    fn items(self, ids: impl IntoIterator<Item = ElementId>) -> List {
        ids.into_iter().map(|id| self.item(id)).collect()
    }
}
