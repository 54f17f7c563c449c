//! How gas or powder divides among the pipes and nozzles.

use super::figures::*;
use super::inputs;
use super::volume::room_volume;
use crate::base::known::{every, sum};
use crate::base::{Known, Unknown};
use crate::hydraulics::{DesignCase, SUMMED_OVER_RUNS, Sheet};
use crate::model::{ElementId, Kind};
use crate::network::{Joint, room_of};

/// The sum of the nozzles' own flows, for a local application.
pub fn nozzle_flows(case: DesignCase, sheet: &mut Sheet) -> Known<f64> {
    let flows: Vec<Known<f64>> = case
        .discharge
        .nozzles
        .iter()
        .map(|&nozzle| sheet.given(&case.building.inputs[nozzle], &inputs::NOZZLE_FLOW))
        .collect();
    if flows.is_empty() { Err(Kind::Nozzle.lacking()) } else { sum(flows) }
}

/// Each nozzle's part of the flow: as it states, else by its space's volume, else equal.
fn nozzle_shares(case: DesignCase, sheet: &mut Sheet, main: &Known<f64>) -> Known<Vec<f64>> {
    let DesignCase { building, piping, discharge, .. } = case;
    let nozzles: Vec<ElementId> = sheet.nozzles.iter().map(|row| row.element).collect();
    let stated: Vec<Option<f64>> = nozzles
        .iter()
        .map(|&nozzle| sheet.optional(&building.inputs[nozzle], &inputs::NOZZLE_FLOW))
        .collect();
    let mut weights = vec![1.0; nozzles.len()];
    if discharge.rooms().len() > 1 {
        let rooms: Vec<Option<ElementId>> =
            nozzles.iter().map(|&nozzle| room_of(building, piping, nozzle)).collect();
        let weight = |room: &Option<ElementId>| {
            Ok(room_volume(building, room.ok_or_else(Unknown::geometry)?)?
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
fn joined(case: DesignCase) -> Vec<f64> {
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
pub fn divide_flow(case: DesignCase, sheet: &mut Sheet, main: &Known<f64>) {
    let of_nozzles = case.if_traced(nozzle_shares(case, sheet, main));
    let share_at = |shares: &[f64], joint| {
        let joint: &Joint = &case.piping.graph[joint];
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
    let passing = case.passing_flows();
    for (number, (row, joined)) in sheet.runs.iter_mut().zip(joined(case)).enumerate() {
        row.flow = flow(shares.as_ref().map(|shares| (shares[number] + passing[number]) * joined));
    }
    for (number, row) in sheet.nozzles.iter_mut().enumerate() {
        row.flow = flow(of_nozzles.as_ref().map(|shares| shares[number]));
    }
    sheet.shares = shares;
}

pub fn pipe_volume(case: DesignCase, sheet: &mut Sheet, clause: &'static str) -> Known<f64> {
    let volume = case.if_traced(sum(sheet.runs.iter().map(|row| row.volume())));
    sheet.found(&PIPE_VOLUME, clause, SUMMED_OVER_RUNS, volume)
}

/// The volume of pipe that lies farther from the source than the nearest nozzle does.
pub fn stranded_volume(case: DesignCase, sheet: &Sheet) -> Known<f64> {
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

/// A nozzle's orifice area in mm², by the maker's curve.
pub fn orifice_area(case: DesignCase, sheet: &mut Sheet, row: usize) -> Known<f64> {
    let nozzle = &sheet.nozzles[row];
    let (flow, pressure, element) = (nozzle.flow.clone(), nozzle.pressure.clone(), nozzle.element);
    let curve = sheet.value(&case.building.inputs[element], &inputs::DISCHARGE_CURVE);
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
