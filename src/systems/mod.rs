//! The kinds of system. Each has its own inputs, discharges, calculation and facts.

mod flooding;
mod hfc;
mod imposition;
mod objects;
mod powder;
pub mod refill;
pub mod spray;

use crate::base::Result;
use crate::building::{Building, Object};
use crate::design;
use crate::design::{Design, Input, InputRegistry, Inputs};
use crate::facts::FactTable;
use crate::facts::{self, Facts, Registry};
use crate::facts::{Imposition, Measures};
use crate::hydraulics;
use crate::hydraulics::figures::Figure;
use crate::hydraulics::{DesignCase, Procedure};
use crate::identify::{Inventory, Vocabulary};
use crate::model::Model;
use crate::network::{Discharge, Divider, Network, System};
use crate::standard::{Method, Standards};
use rayon::prelude::*;
use std::sync::{Arc, LazyLock};

/// Every kind of system, after the two folders that some of them share.
static KINDS: &[&SystemKind] = &[
    &objects::SYSTEM,
    &flooding::SYSTEM,
    &spray::SYSTEM,
    &hfc::SYSTEM,
    &powder::SYSTEM,
    &refill::SYSTEM,
];

/// All that a folder adds to firelint.
pub struct SystemKind {
    methods: &'static [SystemMethod],
    inputs: &'static [&'static Input],
    figures: &'static [&'static Figure],
    facts: &'static [&'static FactTable],
    measures: &'static Measures,
}

/// A protected object, and what the design says of it.
type Protected = (Object, Inputs);

/// What a pack's `method` chooses.
pub struct SystemMethod {
    method: Method,
    /// Its discharges, given the objects that it protects.
    divide: fn(&Divider, Vec<Protected>) -> Vec<Discharge>,
    procedure: Procedure,
}

pub static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
    fn all<T: Copy>(shared: &[T], own: fn(&'static SystemKind) -> &'static [T]) -> Vec<T> {
        shared.iter().chain(KINDS.iter().flat_map(|kind| own(kind))).copied().collect()
    }
    Registry {
        inputs: InputRegistry(all(design::inputs::ALL, |kind| kind.inputs)),
        figures: all(hydraulics::figures::ALL, |kind| kind.figures),
        facts: all(facts::SHARED, |kind| kind.facts),
        measures: all(&[&facts::MEASURES], |kind| std::slice::from_ref(&kind.measures)),
    }
});

pub fn methods() -> Vec<Method> {
    KINDS.iter().flat_map(|kind| kind.methods).map(|own| own.method).collect()
}

fn kind_of(system: &System) -> (&'static SystemKind, &'static SystemMethod) {
    let mut all = KINDS.iter().flat_map(|&kind| kind.methods.iter().map(move |own| (kind, own)));
    all.find(|(_, own)| own.method == system.method).expect("packs name only registered methods")
}

pub fn design_case(network: &Network, system: usize, discharge: usize) -> DesignCase<'_> {
    DesignCase::new(network, system, discharge, &kind_of(&network.systems[system]).1.procedure)
}

/// The facts of one system, or with none, of the project as a whole.
pub fn facts(network: &Network, system: Option<usize>, review: bool) -> Facts<'_> {
    let system = system.map(|number| (number, &kind_of(&network.systems[number]).1.procedure));
    Facts::new(network, system, review)
}

/// Two kinds may share a key, as gas and powder share `design_concentration`. The other kind's
/// quantity is then a wrong dimension.
fn check_dimensions(building: &Building, system: &System) -> Result<()> {
    for &right in kind_of(system).0.inputs {
        let unstated = |zone: &&Discharge| zone.floods() && zone.inputs.stated(right).is_none();
        for wrong in REGISTRY.inputs.by_key(right.key).filter(|&other| other != right) {
            let mut zones = system.discharges.iter().filter(unstated);
            let Some(entry) = zones.find_map(|zone| zone.inputs.entry(wrong)) else { continue };
            let (code, symbol) = (&system.standard.code, right.unit().symbol);
            let message =
                text!("this has the wrong dimension for {code}", "该值的量纲不适用于 {code}");
            let help = text!("use a unit such as {symbol}", "请使用 {symbol} 之类的单位");
            return Err(building.design.error(message, &entry.span).help(help));
        }
    }
    Ok(())
}

/// Traces a project's systems, and divides each into its discharges.
pub fn understand(
    model: Model,
    design: Design,
    standards: &Standards,
    vocabulary: &Arc<Vocabulary>,
) -> Result<Network> {
    let vocabulary = vocabulary.with_design(&design)?;
    understand_with(Inventory::new(Arc::new(model), Arc::new(design), vocabulary), standards, &[])
}

/// The same, with some values put in place of what is stated or measured.
pub fn understand_with(
    mut inventory: Inventory,
    standards: &Standards,
    imposed: &[Imposition],
) -> Result<Network> {
    imposition::on_elements(&mut inventory, imposed);
    let mut network = Network::trace(inventory, standards)?;
    imposition::on_systems(&mut network, imposed);
    let Network { building, piping, systems, .. } = &mut network;
    let flooding = systems.iter().filter(|system| system.method.floods());
    let placed = flooding.flat_map(|system| system.nozzles.iter().chain(&system.vessels));
    piping.find_unspaced_rooms(building, &placed.copied().collect::<Vec<_>>());
    let protected = objects::declared(building, piping, systems);
    let divide = |(system, objects): (&System, Vec<Protected>)| {
        (kind_of(system).1.divide)(&Divider::new(building, piping, system), objects)
    };
    let discharges: Vec<Vec<Discharge>> = systems.par_iter().zip(protected).map(divide).collect();
    for (system, discharges) in systems.iter_mut().zip(discharges) {
        system.discharges = discharges;
    }
    imposition::on_discharges(systems, imposed);
    flooding::share_zones(systems);
    flooding::share_declared_zone(systems);
    systems.iter().try_for_each(|system| check_dimensions(building, system))?;
    network.find_defects(&REGISTRY.inputs);
    Ok(network)
}
