//! From a model to networks: classify, connect, trace from the source, and divide into discharges.

mod classify;
mod connect;
mod contact;
mod defects;
mod discharge;
mod fitting;
mod graph;
mod labels;
mod object;
mod overrides;
mod pipe;
mod room;
mod sections;
mod site;
mod source;
mod system;
mod tree;
mod zone;

pub use defects::{Anchor, Defect, DefectKind};
pub use discharge::{Discharge, Target};
pub use graph::{Joint, JointId, Piping, RunId};
pub use labels::Unchecked;
pub use object::THROW;
pub use overrides::{Override, overrides};
pub use pipe::Pipe;
pub use room::{Enclosure, Room, Seat};
pub use sections::Section;
pub use site::Site;
pub use system::{System, untraced};
pub use tree::{Path, Tree};
pub use zone::room_of;

use crate::base::Result;
use crate::design::Design;
use crate::model::{Kind, Model};
use crate::standard::Standards;
use rayon::prelude::*;

/// A project, understood.
pub struct Network {
    pub site: Site,
    pub piping: Piping,
    /// The fire systems that a standard applies to.
    pub systems: Vec<System>,
    pub unchecked: Vec<Unchecked>,
    /// Those that belong to no one system.
    pub defects: Vec<Defect>,
}

impl Network {
    pub fn build(model: Model, design: Design, standards: &Standards) -> Result<Network> {
        let mut site = Site::new(model, design);
        let piping = Piping::build(&mut site);
        let (families, unchecked) = labels::families(&site, &piping, standards)?;
        let mut systems: Vec<System> = families
            .par_iter()
            .flat_map_iter(|family| system::trace(&site, &piping, family))
            .collect();
        for system in &systems {
            system
                .elements
                .iter()
                .for_each(|&element| site.inputs[element].parent = Some(system.inputs.clone()));
        }
        let floods = systems.iter().any(|system| system.method.floods());
        let building: &[Kind] = if floods {
            &[Kind::Room, Kind::Wall, Kind::Slab, Kind::Vent, Kind::Door, Kind::Opening]
        } else {
            &[]
        };
        rayon::join(
            || defects::find_duplicates(&site, &piping, &mut systems),
            || site.prepare(building),
        );
        let objects = object::declared(&site, &piping, &systems);
        let discharges: Vec<Vec<Discharge>> = systems
            .par_iter()
            .zip(objects)
            .map(|(system, objects)| discharge::of(&site, &piping, system, objects))
            .collect();
        systems
            .iter_mut()
            .zip(discharges)
            .for_each(|(system, discharges)| system.discharges = discharges);
        zone::share(&mut systems);
        let defects = defects::of_project(&site, &systems, &unchecked)?;
        Ok(Network { site, piping, systems, unchecked, defects })
    }
}
