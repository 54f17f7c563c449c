//! Every element that a rule could count, with why it was taken for what it is.

use super::Project;
use crate::model::{ElementId, Kind, Role};
use rayon::prelude::*;
use serde::Serialize;
use std::sync::Arc;

#[derive(Serialize)]
pub struct Part {
    pub guid: String,
    pub name: Arc<str>,
    pub kind: &'static str,
    /// What a valve is for.
    pub function: Option<&'static str>,
    pub why: String,
}

/// Rooms have their own list, and walls and plant count only as what encloses or is protected.
fn is_counted(kind: Kind) -> bool {
    match kind.role() {
        Role::Fabric => matches!(kind, Kind::Ceiling | Kind::Door | Kind::Window),
        _ => !matches!(kind, Kind::Duct | Kind::Structure | Kind::Equipment | Kind::Other),
    }
}

pub fn parts(project: &Project) -> Vec<Part> {
    let building = &project.network.building;
    let describe = |id: ElementId| {
        let (element, kind) = (&building.model.elements[id], building.kinds[id]);
        let shown = match kind {
            Kind::UnrecognisedDevice => Kind::Unrecognised,
            _ if kind.is_valve() => Kind::Valve,
            _ => kind,
        };
        Part {
            guid: element.guid.to_string(),
            name: element.label(),
            kind: shown.name(),
            function: kind.is_valve().then(|| kind.name()),
            why: building.why(id).get(project.lang).into(),
        }
    };
    let all = (0..building.kinds.len()).into_par_iter();
    all.filter(|&id| is_counted(building.kinds[id])).map(describe).collect()
}
