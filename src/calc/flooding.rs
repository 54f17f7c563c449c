//! What gas and powder share: a zone's volume, the division of flow, and what the store holds.

use super::figures::*;
use super::{Case, Sheet};
use crate::base::known::{every, sum};
use crate::base::{Known, Phrase, Unknown};
use crate::design::{Inputs, inputs};
use crate::model::{ElementId, Kind};
use crate::network::{Site, System, room_of};

pub const ROWS: Phrase = Phrase("summed over the table of runs", "按管段表求和");

impl<'a> Case<'a> {
    pub fn duty_containers(self) -> impl Iterator<Item = ElementId> + 'a {
        self.system.vessels.iter().copied().filter(|&vessel| !self.site.is_reserve(vessel))
    }

    /// Where a container's inputs are found: on the first one modelled, or else on the system.
    pub(super) fn container(self) -> &'a Inputs {
        self.duty_containers()
            .next()
            .map_or(&self.system.inputs, |container| &self.site.inputs[container])
    }

    /// A unit's part of the agent in all of its zone's units, where each states its own fill.
    fn share_of_agent(self) -> Option<f64> {
        let held = |system: &System| {
            let duty = system.vessels.iter().filter(|&&vessel| !self.site.is_reserve(vessel));
            let each = duty.map(|&vessel| self.site.inputs[vessel].number(&inputs::AGENT_MASS));
            sum(each).ok().filter(|mass| {
                *mass > 0.0
                    && system.nozzles.is_empty()
                    && system.inputs.stated(&inputs::STORED_AGENT).is_none()
            })
        };
        let others: f64 = self
            .discharge
            .partners
            .iter()
            .map(|&(other, _)| held(&self.systems[other]))
            .sum::<Option<f64>>()?;
        held(self.system).map(|own| own / (own + others))
    }

    /// Its part of a zone that other systems flood too.
    pub(super) fn share(self) -> f64 {
        self.share_of_agent().unwrap_or(self.discharge.share)
    }

    /// A value of one of the pack's tables, in SI units.
    pub(super) fn constant(self, table: &str, key: &str) -> Known<f64> {
        self.system.standard.value(table, key).ok_or_else(super::sheet::not_calculated)
    }

    /// `value`, unless the network could not be traced.
    pub(super) fn if_traced<T>(self, value: Known<T>) -> Known<T> {
        match (&self.discharge.traced, value) {
            (Ok(()), value) => value,
            (Err(why), Ok(_)) => Err(why.clone()),
            (Err(why), Err(more)) => Err(why.and(&more)),
        }
    }
}

fn room_volume(site: &Site, room: ElementId) -> Known<f64> {
    site.room(room)
        .and_then(|room| room.volume)
        .map(|volume| volume.value)
        .ok_or_else(Unknown::geometry)
}

pub fn gross_volume(case: Case, sheet: &mut Sheet) -> Known<f64> {
    let (rooms, given) = (case.discharge.rooms(), &case.discharge.inputs);
    let measured = if rooms.is_empty() {
        Err(Site::lacks(Kind::Room))
    } else {
        sum(rooms.iter().map(|&room| room_volume(case.site, room)))
    };
    // A declared volume may stand in for the model's or add to it, but never shrink it.
    match (measured, sheet.optional(given, &inputs::DECLARED_VOLUME)) {
        (measured, Some(declared))
            if measured.as_ref().map_or(true, |measured| declared > *measured) =>
        {
            sheet.found(&GROSS_VOLUME, "", Phrase("as declared", "按设计文件"), Ok(declared))
        }
        (measured, _) => sheet.found(
            &GROSS_VOLUME,
            "",
            Phrase("measured from the rooms", "由房间几何体量得"),
            measured,
        ),
    }
}

/// Solids cannot take all of a zone.
pub fn solid_volume(case: Case, sheet: &mut Sheet, gross: &Known<f64>) -> Known<f64> {
    let solids = sheet.given(&case.discharge.inputs, &inputs::SOLID_VOLUME)?;
    if gross.as_ref().is_ok_and(|gross| solids >= *gross) {
        Err(Unknown::impossible())
    } else {
        Ok(solids)
    }
}

/// This system's part of a zone's design quantity, where others flood it too.
pub fn own_part(case: Case, sheet: &mut Sheet, whole: Known<f64>) -> Known<f64> {
    if case.discharge.partners.is_empty() {
        return whole;
    }
    match case.share_of_agent() {
        Some(_) => sheet.assume(
            "Units that flood one zone share it by the agent that they hold.",
            "多台装置保护同一防护区时，按各自的充装量分担设计用量。",
        ),
        None => sheet.assume(
            "Systems that flood one zone share it as they share its nozzles.",
            "多套系统保护同一防护区时，按喷头数量分担设计用量。",
        ),
    }
    sheet.step(&DESIGN_MASS, "", "{M} * {share}", [&whole, &Ok(case.share())], |[mass, share]| {
        mass * share
    })
}

/// The sum of the nozzles' own flows, for a local application.
pub fn nozzle_flows(case: Case, sheet: &mut Sheet) -> Known<f64> {
    let flows: Vec<Known<f64>> = case
        .discharge
        .nozzles
        .iter()
        .map(|&nozzle| sheet.given(&case.site.inputs[nozzle], &inputs::NOZZLE_FLOW))
        .collect();
    if flows.is_empty() { Err(Site::lacks(Kind::Nozzle)) } else { sum(flows) }
}

/// Each nozzle's part of the flow: as it states, else by its space's volume, else equal.
fn nozzle_shares(case: Case, sheet: &mut Sheet, main: &Known<f64>) -> Known<Vec<f64>> {
    let Case { site, piping, discharge, .. } = case;
    let nozzles: Vec<ElementId> = sheet.nozzles.iter().map(|row| row.element).collect();
    let stated: Vec<Option<f64>> = nozzles
        .iter()
        .map(|&nozzle| sheet.optional(&site.inputs[nozzle], &inputs::NOZZLE_FLOW))
        .collect();
    let mut weights = vec![1.0; nozzles.len()];
    if discharge.rooms().len() > 1 {
        let rooms: Vec<Option<ElementId>> =
            nozzles.iter().map(|&nozzle| room_of(site, piping, nozzle)).collect();
        let weight = |room: &Option<ElementId>| {
            Ok(room_volume(site, room.ok_or_else(Unknown::geometry)?)?
                / rooms.iter().filter(|other| *other == room).count() as f64)
        };
        weights = every(rooms.iter().map(weight))?;
    }
    let (fixed, free): (f64, f64) = (
        stated.iter().flatten().sum(),
        stated.iter().zip(&weights).filter(|(flow, _)| flow.is_none()).map(|(_, w)| w).sum(),
    );
    let rest = match (fixed > 0.0, free > 0.0) {
        (false, _) => 1.0,
        (true, false) => 0.0,
        (true, true) => Some(main.clone()? - fixed)
            .filter(|rest| *rest > 0.0)
            .ok_or_else(Unknown::impossible)?,
    };
    match fixed > 0.0 {
        true => sheet.assume(
            "Nozzles share the main's flow in proportion to the flows that they state.",
            "各喷头按其给定流量的比例分配干管流量。",
        ),
        false if nozzles.is_empty() => {}
        false => sheet.assume(
            "The nozzles of one space share its flow equally.",
            "同一空间内的喷头均分流量。",
        ),
    }
    Ok(stated
        .iter()
        .zip(weights)
        .map(|(flow, weight)| flow.unwrap_or(rest * weight / free) / (fixed + rest))
        .collect())
}

/// For each path, the share of a bank's containers that have joined the flow before it.
fn joined(case: Case) -> Vec<f64> {
    let (tree, whole) = (&case.discharge.tree, &case.system.tree);
    let junction = |container: ElementId| {
        let joint = case.piping.joint_of(container)?;
        whole.upstream(joint).map(|path| whole.paths[path].from).find(|&joint| tree.reaches(joint))
    };
    let junctions: Vec<_> = case.duty_containers().filter_map(junction).collect();
    let mut counts: Vec<f64> = Vec::with_capacity(tree.paths.len());
    for path in &tree.paths {
        let before = path.parent.map_or(1.0, |parent| counts[parent as usize]);
        counts.push(before + junctions.iter().filter(|&&joint| joint == path.from).count() as f64);
    }
    let is_bank = case.system.roots.len() == 1
        && case.system.vessels.contains(&case.piping.graph[case.system.roots[0]].element);
    // Where only some open, they are taken to be the farthest.
    let opened = case
        .discharge
        .inputs
        .number(&inputs::RELEASED_CONTAINERS)
        .unwrap_or(f64::MAX)
        .min((junctions.len() + 1) as f64);
    counts.into_iter().map(|count| if is_bank { (count / opened).min(1.0) } else { 1.0 }).collect()
}

/// Fills in the flow of every run and nozzle.
pub fn divide_flow(case: Case, sheet: &mut Sheet, main: &Known<f64>) {
    let of_nozzles = case.if_traced(nozzle_shares(case, sheet, main));
    let share_at = |shares: &[f64], joint| {
        let joint: &crate::network::Joint = &case.piping.graph[joint];
        sheet
            .nozzles
            .binary_search_by_key(&joint.element, |row| row.element)
            .map_or(0.0, |row| shares[row])
    };
    let shares = of_nozzles
        .clone()
        .map(|shares| case.discharge.tree.totals(|joint| share_at(&shares, joint)));
    let flow = |share: Result<f64, &Unknown>| {
        let (main, share) = (main.clone(), share.map_err(Unknown::clone));
        all!(main, share).map(|(main, share)| main * share)
    };
    for (number, (row, joined)) in sheet.runs.iter_mut().zip(joined(case)).enumerate() {
        row.flow = flow(shares.as_ref().map(|shares| shares[number] * joined));
    }
    for (number, row) in sheet.nozzles.iter_mut().enumerate() {
        row.flow = flow(of_nozzles.as_ref().map(|shares| shares[number]));
    }
    sheet.shares = shares;
}

pub fn pipe_volume(case: Case, sheet: &mut Sheet, clause: &'static str) -> Known<f64> {
    let volume = case.if_traced(sum(sheet.runs.iter().map(|row| row.volume())));
    sheet.found(&PIPE_VOLUME, clause, ROWS, volume)
}

/// The volume of pipe that lies farther from the source than the nearest nozzle does.
pub fn stranded_volume(case: Case, sheet: &Sheet) -> Known<f64> {
    let tree = &case.discharge.tree;
    let mut ends: Vec<f64> = Vec::with_capacity(tree.paths.len());
    for (path, row) in tree.paths.iter().zip(&sheet.runs) {
        ends.push(path.parent.map_or(0.0, |parent| ends[parent as usize]) + row.length);
    }
    let nearest = case
        .discharge
        .flowing
        .iter()
        .filter_map(|&nozzle| Some(ends[tree.path_to(nozzle)?]))
        .fold(f64::INFINITY, f64::min);
    let beyond = ends
        .iter()
        .zip(&sheet.runs)
        .map(|(end, row)| ((end - nearest).min(row.length), row))
        .filter(|(length, _)| *length > 1e-4);
    case.if_traced(sum(beyond.map(|(length, row)| row.area().map(|area| area * length))))
}

pub struct Store {
    /// In all the duty containers.
    pub stored: Known<f64>,
    pub count: Known<f64>,
    /// The containers that open for this discharge, and the agent in them.
    pub opened: Known<f64>,
    pub released: Known<f64>,
    /// Of one container, in m³.
    pub capacity: Known<f64>,
}

pub fn store(case: Case, sheet: &mut Sheet) -> Store {
    let Case { site, system, discharge, .. } = case;
    let masses: Option<Vec<f64>> = case
        .duty_containers()
        .map(|container| sheet.optional(&site.inputs[container], &inputs::AGENT_MASS))
        .collect();
    let stored = match masses.filter(|masses| {
        !masses.is_empty() && system.inputs.stated(&inputs::STORED_AGENT).is_none()
    }) {
        Some(masses) => Ok(masses.iter().sum()),
        None => sheet.given(&system.inputs, &inputs::STORED_AGENT).map(|stated| {
            // One figure for several stores of one name that flood one zone is their total.
            let namesakes = discharge
                .partners
                .iter()
                .map(|&(other, zone)| (&case.systems[other], zone))
                .filter(|(other, _)| other.name == system.name);
            stated * discharge.share
                / (discharge.share
                    + namesakes.map(|(other, zone)| other.discharges[zone].share).sum::<f64>())
        }),
    };
    let count =
        sheet.count(&system.inputs, &inputs::CONTAINER_COUNT, case.duty_containers().count());
    let stated = discharge.inputs.stated(&inputs::RELEASED_CONTAINERS).is_some();
    let opened = match stated || system.discharges.len() > 1 && count != Ok(1.0) {
        true => sheet.given(&discharge.inputs, &inputs::RELEASED_CONTAINERS),
        false => count.clone(),
    };
    let opened = opened.and_then(|opened| {
        if count.as_ref().is_ok_and(|count| opened > *count) {
            Err(Unknown::impossible())
        } else {
            Ok(opened)
        }
    });
    let released = match system.discharges.len() == 1 && !stated {
        true => sheet.found(
            &RELEASED_AGENT,
            "",
            Phrase("the whole store", "全部主用储存量"),
            stored.clone(),
        ),
        false => sheet.step(
            &RELEASED_AGENT,
            "",
            "{M_s} * {opened} / {n}",
            [&stored, &opened, &count],
            |[stored, opened, count]| stored * opened / count,
        ),
    };
    let method = if stated {
        Phrase("in the containers that open for it", "为其开启的容器内的储存量")
    } else {
        Phrase("the whole store", "全部主用储存量")
    };
    _ = sheet.found(
        &AVAILABLE_AGENT,
        "",
        method,
        if stated { released.clone() } else { stored.clone() },
    );
    let capacity =
        sheet.given(case.container(), &inputs::CONTAINER_VOLUME).map(|litres| litres / 1e3);
    Store { stored, count, opened, released, capacity }
}

/// The concentration that HFC-227ea reaches when all that is released, less its residues, enters the zone.
pub fn actual_concentration(
    case: Case,
    sheet: &mut Sheet,
    clause: &'static str,
    store: &Store,
    left: [&Known<f64>; 2],
    zone: [&Known<f64>; 2],
) {
    let given = &case.discharge.inputs;
    let warmest = sheet
        .optional(given, &inputs::MAX_TEMPERATURE)
        .map(Ok)
        .unwrap_or_else(|| sheet.given(given, &inputs::MIN_TEMPERATURE));
    let own_volume = zone[1].clone().map(|volume| volume * case.share());
    let formula = "1 / (1 + {K_H} * {V} / ((0.1269 + 0.000513 * {T}) * ({M_r} - {M_R} - {M_d})))";
    _ = sheet.step(
        &ACTUAL_CONCENTRATION,
        clause,
        formula,
        [zone[0], &own_volume, &warmest, &store.released, left[0], left[1]],
        |[k, volume, t, released, in_container, in_pipes]| {
            1.0 / (1.0
                + k * volume
                    / ((0.1269 + 0.000513 * t) * (released - in_container - in_pipes).max(1e-9)))
        },
    );
}

/// What is left in the containers that open, where the design states what is left in all.
pub fn residue_of_opened(case: Case, sheet: &mut Sheet, store: &Store) -> Known<f64> {
    let whole = sheet.given(&case.system.inputs, &inputs::CONTAINER_RESIDUE)?;
    Ok(match (&store.opened, &store.count) {
        (Ok(opened), Ok(count)) => whole * opened / count,
        _ => whole,
    })
}

/// A nozzle's orifice area in mm², by the maker's curve.
pub fn orifice_area(case: Case, sheet: &mut Sheet, row: usize) -> Known<f64> {
    let nozzle = &sheet.nozzles[row];
    let (flow, pressure, element) = (nozzle.flow.clone(), nozzle.pressure.clone(), nozzle.element);
    let curve = sheet.value(&case.site.inputs[element], &inputs::DISCHARGE_CURVE);
    let (flow, pressure, crate::design::Value::Curve(curve)) = all!(flow, pressure, curve)? else {
        return Err(Unknown::impossible());
    };
    let beyond = || {
        Unknown::repair(
            "discharge_curve",
            "a nozzle's pressure lies beyond its discharge curve",
            "有喷头的压力超出其喷放率曲线的范围",
        )
    };
    crate::base::known::finite(flow / curve.at(pressure).ok_or_else(beyond)? * 1e6)
}
