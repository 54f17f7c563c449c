//! Leaves out what is demolished or temporary, and what goes with it.

use super::relations::Relations;
use super::status::Status;
use crate::model::{Absence, Absent, ElementId, Model};
use rustc_hash::FxHashMap;

/// `stated` are the elements that say so themselves, and `element` finds one by its record.
pub fn leave_out(
    model: &mut Model,
    mut stated: Vec<(ElementId, Status)>,
    relations: &Relations,
    element: impl Fn(u32) -> Option<ElementId>,
) {
    if stated.is_empty() {
        return;
    }
    // A whole takes its parts with it, a wall its openings, and an opening what fills it.
    let mut dependants: FxHashMap<ElementId, Vec<ElementId>> = FxHashMap::default();
    let held = model.elements.iter().enumerate().filter_map(|(id, own)| Some((own.parent?, id)));
    let fillings = || {
        relations
            .fillings
            .0
            .iter()
            .filter_map(|&(hole, filling)| element(hole).zip(element(filling)))
    };
    for (holder, held) in held.chain(fillings()) {
        dependants.entry(holder).or_default().push(held);
    }
    let mut gone: FxHashMap<ElementId, Status> = FxHashMap::default();
    while let Some((id, status)) = stated.pop() {
        if gone.contains_key(&id) {
            continue;
        }
        gone.insert(id, status);
        stated.extend(dependants.get(&id).into_iter().flatten().map(|&held| (held, status)));
        // A whole that was only its parts goes with the last of them.
        let whole =
            model.elements[id].parent.filter(|_| !model.elements[id].is("IfcFeatureElement"));
        let is_empty = |whole: &ElementId| {
            let is_gone = |part: &ElementId| {
                gone.contains_key(part) || model.elements[*part].is("IfcFeatureElement")
            };
            !model.elements[*whole].has_body
                && !gone.contains_key(whole)
                && dependants[whole].iter().all(is_gone)
        };
        stated.extend(whole.filter(is_empty).map(|whole| (whole, status)));
    }
    fillings().for_each(|(hole, _)| model.elements[hole].filled = false);
    for (hole, _) in fillings().filter(|(_, filling)| !gone.contains_key(filling)) {
        model.elements[hole].filled = true;
    }
    for (id, element) in
        model.elements.iter().enumerate().filter(|(_, own)| !own.is("IfcFeatureElement"))
    {
        let Some(status) = gone.get(&id) else { continue };
        let why =
            if *status == Status::Temporary { Absence::Temporary } else { Absence::Demolished };
        model.absent.push(Absent {
            place: element.place.clone(),
            guid: element.guid.clone(),
            name: element.label(),
            why,
        });
    }
    model.remove(&gone.into_keys().map(|id| (id, None)).collect());
}
