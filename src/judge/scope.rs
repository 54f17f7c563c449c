//! What was checked: each zone, object and source, with the figures to hold against the drawings.

use super::report::{Checked, CheckedKind};
use super::{Project, locate};
use crate::facts::{Class, Facts, Getter, Subject, Ty, Value, tanks};
use crate::model::Kind;
use crate::network::{System, Target};
use crate::systems::REGISTRY;
use crate::units::tidy;
use std::sync::LazyLock;

struct Sizes {
    volume: Option<Getter>,
    height: Option<Getter>,
    shape: Option<Getter>,
    area: Option<Getter>,
}

static SIZES: LazyLock<Sizes> = LazyLock::new(|| {
    let [volume, height, shape, area] = ["gross_volume", "clear_height", "shape", "measured_area"]
        .map(|name| REGISTRY.getter(Class::Discharge, name));
    Sizes { volume, height, shape, area }
});

fn value(facts: &Facts, discharge: usize, getter: Option<Getter>) -> Option<Value> {
    getter?.get(facts, &Subject::Discharge(discharge), Kind::Other).ok()
}

fn number(facts: &Facts, discharge: usize, getter: Option<Getter>) -> Option<f64> {
    let Value::Number(number) = value(facts, discharge, getter)? else { return None };
    Some(tidy(number))
}

/// What a discharge's calculation starts from: a zone's volume and height, or an object's area.
pub fn sizes(facts: &Facts, discharge: usize) -> Vec<(Getter, String)> {
    let floods = facts.discharge(discharge).is_ok_and(|own| own.floods());
    let getters = if floods { [SIZES.volume, SIZES.height] } else { [SIZES.area, None] };
    let shown = |getter: Getter| {
        let Ty::Number(unit) = getter.ty() else { return None };
        Some((getter, unit.show(number(facts, discharge, Some(getter))?, 4)))
    };
    getters.into_iter().flatten().filter_map(shown).collect()
}

fn source(project: &Project, system: &System) -> Checked {
    let network = &project.network;
    let root = system.roots.first().map(|&root| network.piping.graph[root].element);
    let element = root.or(system.vessels.first().copied()).map(|id| locate::element(network, id));
    Checked {
        name: element.as_ref().map(|element| element.name.clone()),
        vessels: Some(system.vessels.len()),
        element,
        ..Checked::new(CheckedKind::Source, system)
    }
}

fn tank(project: &Project, system: &System) -> Option<Checked> {
    let network = &project.network;
    let cells = (!system.method.floods()).then(|| tanks::cells(network, system))?;
    let Some(&first) = cells.first() else {
        return system.method.draws_on_main().then(|| Checked::new(CheckedKind::Tank, system));
    };
    let element = locate::element(network, first);
    Some(Checked {
        name: Some(element.name.clone()),
        element: Some(element),
        vessels: Some(cells.len()),
        volume_m3: tanks::drawn_volume(&network.building, &cells).map(tidy),
        ..Checked::new(CheckedKind::Tank, system)
    })
}

pub fn of(project: &Project, facts: &Facts) -> Vec<Checked> {
    let Ok(system) = facts.system() else { return Vec::new() };
    let mut rows = vec![source(project, system)];
    rows.extend(tank(project, system));
    for (own, discharge) in system.discharges.iter().enumerate() {
        let row = match &discharge.target {
            Target::Zone(_) => Checked {
                volume_m3: number(facts, own, SIZES.volume),
                height_m: number(facts, own, SIZES.height),
                ..Checked::new(CheckedKind::Zone, system)
            },
            Target::Object(_) => Checked {
                shape: match value(facts, own, SIZES.shape) {
                    Some(Value::Text(shape)) => Some(shape),
                    _ => None,
                },
                area_m2: number(facts, own, SIZES.area),
                ..Checked::new(CheckedKind::Object, system)
            },
            _ => continue,
        };
        rows.push(Checked {
            name: Some(discharge.name.clone()),
            element: discharge.representative().map(|id| locate::element(&project.network, id)),
            nozzles: discharge.nozzles.len(),
            ..row
        });
    }
    rows
}

impl Checked {
    fn new(kind: CheckedKind, system: &System) -> Checked {
        Checked {
            kind,
            system: system.name.clone(),
            name: None,
            element: None,
            nozzles: system.nozzles.len(),
            vessels: None,
            volume_m3: None,
            height_m: None,
            shape: None,
            area_m2: None,
        }
    }
}
