//! Facts of the air that is ducted into and out of a room.

use super::inputs;
use crate::base::Known;
use crate::base::known::sum;
use crate::building::Building;
use crate::facts::Ty::*;
use crate::facts::{Facts, Item, Subject, Value};
use crate::model::{ElementId, Kind};
use crate::units::*;

/// Parts of one exhaust that are followed.
const MOST_PARTS: usize = 400;

/// All that is joined to a fan or a grille.
fn ductwork(building: &Building, start: ElementId) -> Vec<ElementId> {
    let (mut parts, mut next) = (vec![start], 0);
    while let Some(&id) = parts.get(next).filter(|_| next < MOST_PARTS) {
        next += 1;
        let mut joined = building.joined_to(id);
        joined.retain(|other| !parts.contains(other));
        parts.extend(joined);
    }
    parts
}

/// The same air passes the grilles and the fan, so the lesser of their flows is what is drawn. A fan
/// that also serves other rooms says nothing of this one's share.
fn drawn_by(building: &Building, parts: &[ElementId], inside: &[ElementId]) -> Known<f64> {
    let flow = |&id: &ElementId| building.inputs[id].number(&inputs::AIR_FLOW);
    let (fans, others): (Vec<ElementId>, Vec<_>) =
        parts.iter().partition(|&&id| building.is_fan(id));
    let grilles = others.into_iter().filter(|&id| building.kinds[id] == Kind::Exhaust);
    let (own, foreign): (Vec<ElementId>, Vec<ElementId>) =
        grilles.partition(|id| inside.contains(id));
    let by_fan = fans.iter().filter_map(|fan| flow(fan).ok()).reduce(f64::max);
    let is_shared = foreign
        .iter()
        .any(|&id| building.position(id).and_then(|at| building.room_at(at)).is_some());
    match (sum(own.iter().map(flow)), by_fan) {
        (_, None) if own.is_empty() => sum(fans.iter().map(flow)),
        (_, Some(fan)) if own.is_empty() => Ok(fan),
        (Ok(grilles), Some(fan)) => Ok(grilles.min(fan)),
        (Err(_), Some(fan)) if !is_shared => Ok(fan),
        (grilles, _) => grilles,
    }
}

fn exhaust_flow(facts: &Facts, rooms: &[ElementId], item: &Item) -> Known<f64> {
    let found = facts.inside(rooms, Kind::Exhaust, item);
    found.rest.map_or(Ok(()), Err)?;
    let id = |value: &Value| match value {
        Value::Subject(Subject::Element(item)) => Some(item.id),
        _ => None,
    };
    let inside: Vec<ElementId> = found.items.iter().filter_map(id).collect();
    let (mut counted, mut flows) = (Vec::new(), Vec::new());
    for &start in &inside {
        if !counted.contains(&start) {
            let parts = ductwork(facts.building, start);
            flows.push(drawn_by(facts.building, &parts, &inside));
            counted.extend(parts);
        }
    }
    sum(flows)
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "exhaust_flow" Number(M3_H),
        "The air that its exhausts draw, a fan and its grilles counting once"
        "机械排风量（风机与其风口只计一次）"
        => {
            let main = *discharge.case.discharge.rooms().first().ok_or_else(|| Kind::Room.lacking())?;
            exhaust_flow(facts, discharge.case.discharge.rooms(), &discharge.item(main))?
        };
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => id = item.id;
    "exhaust_flow" Number(M3_H),
        "The air that a room's exhausts draw, a fan and its grilles counting once"
        "房间的机械排风量（风机与其风口只计一次）"
        => exhaust_flow(facts, &[id], item)?;
    "dampered" Flag,
        "Every way from an air outlet out of its zone passes a damper"
        "风口通向防护区外的各条通路上均有风阀"
        => {
            let mut ways = facts.discharge_of(item)?.airways()?.iter();
            ways.any(|way| way.inlets.contains(&id) && !way.leads_out && !way.dampers.is_empty())
        };
}
