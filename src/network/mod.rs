//! Piping: its connections, the flow graph, and each system traced from its source.

mod build;
mod connect;
mod contact;
mod crossing;
mod defect;
mod discharge;
mod divider;
mod fitting;
mod graph;
mod home;
mod labels;
mod orient;
mod pilot;
mod pipe;
mod pumps;
mod sections;
mod soundness;
mod source;
mod state;
mod strangers;
mod system;
mod trace;
mod tree;
mod units;
mod unjoined;
mod valves;

pub use defect::{Anchor, Defect, DefectKind, untraced};
pub use discharge::{Discharge, Target, no_object};
pub use divider::Divider;
pub use graph::{Joint, JointId, Piping, Position, RunId, Service};
pub use home::room_of;
pub use pipe::{Pipe, nominal_for, stated_nominal};
pub use sections::Section;
pub use system::System;
pub use tree::{Path, Tree};
pub use valves::{is_stop_valve, said_open};

use crate::base::Result;
use crate::building::Building;
use crate::design::InputRegistry;
use crate::identify::Inventory;
use crate::model::Kind;
use crate::standard::Standards;
use labels::Unchecked;
use rayon::prelude::*;

/// A project, understood.
pub struct Network {
    pub building: Building,
    pub piping: Piping,
    /// The fire systems that a standard applies to.
    pub systems: Vec<System>,
    pub unchecked: Vec<Unchecked>,
    /// Those that belong to no one system.
    pub defects: Vec<Defect>,
}

impl Network {
    /// Its systems have no discharges yet, and the project no defects.
    pub fn trace(mut inventory: Inventory, standards: &Standards) -> Result<Network> {
        let mut piping = Piping::build(&mut inventory);
        piping.find_pilot_lines(&inventory);
        piping.size_pipeless_runs();
        piping.settle_valves(&inventory);
        let mut building = Building::new(inventory);
        let (families, unchecked) = labels::families(&building, &piping, standards)?;
        let mut systems: Vec<System> = families
            .par_iter()
            .flat_map_iter(|family| trace::trace(&building, &piping, family))
            .collect();
        for system in &systems {
            for &element in &system.elements {
                building.inventory.inputs[element].parent = Some(system.inputs.clone());
            }
        }
        let floods = systems.iter().any(|system| system.method.floods());
        let fabric: &[Kind] = if floods {
            &[Kind::Room, Kind::Wall, Kind::Slab, Kind::Vent, Kind::Door, Kind::Opening]
        } else {
            &[]
        };
        rayon::join(
            || soundness::find_duplicates(&building, &piping, &mut systems),
            || building.prepare(fabric),
        );
        Ok(Network { building, piping, systems, unchecked, defects: Vec::new() })
    }

    /// Once the discharges are known, since a table may name one.
    pub fn find_defects(&mut self, registry: &InputRegistry) {
        self.defects = soundness::of_project(
            &self.building,
            &self.piping,
            &self.systems,
            &self.unchecked,
            registry,
        );
    }
}
