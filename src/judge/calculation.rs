//! The calculation sheet (计算书) of each zone, object or refill line, as data.

use super::Project;
use super::report::{Digest, Unread};
use crate::base::{Known, Lang, Unknown};
use crate::design::Origin;
use crate::hydraulics::{DesignCase, Sheet};
use crate::model::ElementId;
use crate::network::Network;
use crate::units::{Unit, figures, tidy};
use crate::{hydraulics, systems, units};
use rayon::prelude::*;
use serde::Serialize;
use std::sync::Arc;

#[derive(Serialize)]
pub struct Given {
    pub key: &'static str,
    pub meaning: &'static str,
    /// The product that it belongs to.
    pub of: Option<Arc<str>>,
    pub value: String,
    pub origin: String,
}

#[derive(Serialize)]
pub struct Step {
    pub key: String,
    pub symbol: &'static str,
    pub meaning: &'static str,
    pub clause: String,
    /// In symbols, or how the figure was found.
    pub formula: String,
    /// With the numbers put in.
    pub worked: Option<String>,
    pub value: Option<f64>,
    pub unit: String,
    pub missing: Vec<&'static str>,
}

/// A run from one joint to the next. Gas and powder flow by mass, water by volume.
#[derive(Serialize)]
pub struct Section {
    pub number: usize,
    pub guid: String,
    pub from: Arc<str>,
    pub to: Arc<str>,
    pub dn_mm: Option<u32>,
    pub bore_mm: Option<f64>,
    pub length_m: f64,
    pub equivalent_length_m: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow_kg_s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow_l_s: Option<f64>,
    pub velocity_m_s: Option<f64>,
    pub loss_mpa: Option<f64>,
    pub lift_m: f64,
    pub start_pressure_mpa: Option<f64>,
    pub end_pressure_mpa: Option<f64>,
    #[serde(skip)]
    pub element: ElementId,
}

#[derive(Serialize)]
pub struct Nozzle {
    pub guid: String,
    pub name: Arc<str>,
    pub pressure_mpa: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow_kg_s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow_l_min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub orifice_area_mm2: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size_code: Option<f64>,
    #[serde(skip)]
    pub element: ElementId,
}

#[derive(Serialize)]
pub struct Calculation {
    pub subject: Arc<str>,
    pub system: Arc<str>,
    pub standard: String,
    pub code: String,
    /// Of its system's several discharges, it asks most of the supply or store.
    pub governs: bool,
    /// By key and unit; null where unknown.
    pub values: serde_json::Map<String, serde_json::Value>,
    pub missing: Vec<&'static str>,
    pub inputs: Vec<Given>,
    pub assumptions: Vec<String>,
    pub steps: Vec<Step>,
    pub sections: Vec<Section>,
    pub nozzles: Vec<Nozzle>,
    /// Numbers of sections, from the source to the worst nozzle.
    pub governing_path: Vec<usize>,
    #[serde(skip)]
    pub by_mass: bool,
}

#[derive(Default, Serialize)]
pub struct Calculations {
    pub path: String,
    pub name: String,
    pub firelint_version: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Unread>,
    pub inputs: Vec<Digest>,
    pub calculations: Vec<Calculation>,
}

fn keys(why: &Unknown) -> Vec<&'static str> {
    let mut keys: Vec<&'static str> = why.needs().iter().map(|need| need.key()).collect();
    keys.sort_unstable();
    keys.dedup();
    keys
}

fn number(si: &Known<f64>, unit: Unit) -> Option<f64> {
    si.as_ref().ok().filter(|si| si.is_finite()).map(|si| tidy(si / unit.factor))
}

fn step(case: DesignCase, step: &hydraulics::sheet::Step, lang: Lang) -> Step {
    let term = |_: &str, value: Option<f64>| match value.unwrap_or(f64::NAN) {
        value if value < 0.0 => format!("({})", figures(value, 6)),
        value => figures(value, 6),
    };
    let pretty = |formula: String| formula.replace(" * ", " × ");
    let scale = if step.figure.unit == units::PERCENT { 100.0 } else { 1.0 };
    Step {
        key: step.figure.key(),
        symbol: step.figure.symbol,
        meaning: step.figure.meaning.get(lang),
        clause: case
            .system
            .standard
            .clauses
            .get(step.clause)
            .map_or(step.clause, String::as_str)
            .into(),
        formula: step.method.map_or_else(
            || pretty(step.fill(|symbol, _| symbol.into())),
            |method| method.get(lang).into(),
        ),
        worked: (!step.terms.is_empty()).then(|| pretty(step.fill(term))),
        value: step.value.as_ref().ok().map(|value| tidy(value * scale)),
        unit: step.figure.unit.pretty(),
        missing: step.value.as_ref().err().map(keys).unwrap_or_default(),
    }
}

fn calculation(case: DesignCase, sheet: &Sheet, lang: Lang) -> Calculation {
    let (building, piping, by_mass) = (case.building, case.piping, case.system.method.floods());
    let (guid, name) = (
        |id: ElementId| building.model.elements[id].guid.to_string(),
        |id: ElementId| building.model.elements[id].label(),
    );
    let section = |(index, row): (usize, &hydraulics::sheet::RunRow)| Section {
        number: index + 1,
        guid: guid(piping.element_of(row.run)),
        from: name(piping.graph[row.from].element),
        to: name(piping.graph[row.to].element),
        dn_mm: piping.nominal(building, row.run).ok(),
        bore_mm: number(&row.bore, units::MM),
        length_m: tidy(row.length),
        equivalent_length_m: number(&row.equivalent_length, units::M),
        flow_kg_s: number(&row.flow, units::KG_S).filter(|_| by_mass),
        flow_l_s: number(&row.flow, units::L_S).filter(|_| !by_mass),
        velocity_m_s: number(&row.velocity, units::M_S),
        loss_mpa: number(&row.loss, units::MPA),
        lift_m: (row.lift * 1e6).round() / 1e6 + 0.0,
        start_pressure_mpa: number(&row.start_pressure, units::MPA),
        end_pressure_mpa: number(&row.end_pressure, units::MPA),
        element: piping.element_of(row.run),
    };
    let nozzle = |row: &hydraulics::sheet::NozzleRow| Nozzle {
        guid: guid(row.element),
        name: name(row.element),
        pressure_mpa: number(&row.pressure, units::MPA),
        flow_kg_s: number(&row.flow, units::KG_S).filter(|_| by_mass),
        flow_l_min: number(&row.flow, units::L_MIN).filter(|_| !by_mass),
        orifice_area_mm2: number(&row.orifice_area, units::MM2),
        size_code: number(&row.size_code, units::ONE),
        element: row.element,
    };
    let given = |used: &hydraulics::sheet::Used| Given {
        key: used.input.key,
        meaning: used.input.meaning.get(lang),
        of: used.of.clone(),
        value: used.given.value.describe(used.input, lang),
        origin: used.given.origin.describe(building, lang),
    };
    let assumed =
        sheet.inputs.iter().filter(|used| used.given.origin == Origin::Assumed).map(|used| {
            say!(
                lang,
                "`{}` is taken as {}.",
                "`{}` 按 {} 取值。",
                used.input.key,
                used.given.value.describe(used.input, lang)
            )
        });
    let steps: Vec<Step> = sheet.steps.iter().map(|each| step(case, each, lang)).collect();
    let whole = steps.iter().zip(&sheet.steps).filter(|(_, step)| !step.figure.is_part());
    let mut missing: Vec<&'static str> =
        steps.iter().flat_map(|step| step.missing.iter().copied()).collect();
    missing.sort_unstable();
    missing.dedup();
    Calculation {
        subject: case.discharge.name.clone(),
        system: case.system.name.clone(),
        standard: case.system.standard.id.clone(),
        code: case.system.standard.code.clone(),
        governs: false,
        values: whole.map(|(step, _)| (step.key.clone(), step.value.into())).collect(),
        inputs: sheet.inputs.iter().map(given).collect(),
        assumptions: sheet
            .assumptions
            .iter()
            .map(|phrase| phrase.get(lang).to_owned())
            .chain(assumed)
            .collect(),
        sections: sheet.runs.iter().enumerate().map(section).collect(),
        nozzles: sheet.nozzles.iter().map(nozzle).collect(),
        governing_path: sheet.governing.iter().map(|row| row + 1).collect(),
        missing,
        steps,
        by_mass,
    }
}

fn of_system(network: &Network, system: usize, lang: Lang) -> Vec<Calculation> {
    let each = |discharge| {
        let case = systems::design_case(network, system, discharge);
        let sheet = case.calculate();
        (calculation(case, &sheet, lang), sheet.figure(case.procedure.demand).ok())
    };
    let (mut all, demands): (Vec<Calculation>, Vec<Option<f64>>) =
        (0..network.systems[system].discharges.len()).map(each).unzip();
    if let Some(demands) =
        demands.into_iter().collect::<Option<Vec<f64>>>().filter(|demands| demands.len() > 1)
    {
        let most = demands.iter().copied().fold(f64::MIN, f64::max);
        all.iter_mut().zip(demands).for_each(|(calculation, demand)| {
            calculation.governs = demand >= most - 1e-9 * most.abs()
        });
    }
    all
}

impl Calculations {
    pub fn of(project: &Project) -> Calculations {
        let systems = (0..project.network.systems.len()).into_par_iter();
        let calculations = systems
            .flat_map_iter(|system| of_system(&project.network, system, project.lang))
            .collect();
        Calculations {
            name: project.name(),
            inputs: project.inputs.clone(),
            calculations,
            ..Calculations::empty(&project.path, None)
        }
    }

    pub fn empty(path: &str, error: Option<Unread>) -> Calculations {
        Calculations {
            path: path.into(),
            name: path.into(),
            firelint_version: super::VERSION,
            error,
            ..Calculations::default()
        }
    }
}
