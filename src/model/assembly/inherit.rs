//! What a whole and its parts take from each other: systems, zones, types and properties.

use super::classes::{CLOSERS, SHEETS, UNTYPED, are_alike, is_any};
use crate::model::{Element, ElementId, Model, Property};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Inputs that describe one record alone.
const OWN: [&str; 3] = ["kind", "stated_length", "stated_volume"];
/// Inputs that may be the sum over several parts, and so pass only between a whole and one part.
const TOTALS: [&str; 9] = [
    "equivalent_length",
    "relief_area",
    "flow",
    "air_flow",
    "rated_flow",
    "agent_mass",
    "container_volume",
    "resistance",
    "loss_coefficient",
];

fn stated<'a>(element: &'a Element, key: &str) -> Option<&'a Property> {
    element.properties.iter().find(|property| property.key == key)
}

/// Adds those of `properties` whose inputs the element does not state.
fn add<'a>(element: &mut Element, properties: impl Iterator<Item = &'a Property>) {
    let is_new = |new: &&Property| !OWN.contains(&new.key) && stated(element, new.key).is_none();
    let new: Arc<[Property]> = properties.filter(is_new).cloned().collect();
    element.properties.0.extend(Some(new).filter(|new| !new.is_empty()));
}

/// For each input that some of the elements state: the property, unless they differ on it or it is
/// a sum.
fn agreed<'a>(
    elements: impl Iterator<Item = &'a Element>,
) -> FxHashMap<&'static str, Option<&'a Property>> {
    let mut found: FxHashMap<_, Option<&Property>> = FxHashMap::default();
    for element in elements {
        let is_in_force = |own: &&Property| {
            stated(element, own.key).is_some_and(|first| std::ptr::eq(first, *own))
        };
        for property in element.properties.iter().filter(is_in_force) {
            let is_same =
                |known: &&Property| known.value == property.value && !TOTALS.contains(&known.key);
            found
                .entry(property.key)
                .and_modify(|known| *known = known.filter(is_same))
                .or_insert(Some(property));
        }
    }
    found
}

/// Whether the elements differ in something that a rule may judge, so that each must be judged by
/// itself.
pub fn differ(model: &Model, ids: impl Iterator<Item = ElementId>) -> bool {
    let matters =
        |key: &str| !OWN.contains(&key) && !TOTALS.contains(&key) && key != "material_name";
    agreed(ids.map(|id| &model.elements[id]))
        .iter()
        .any(|(key, value)| value.is_none() && matters(key))
}

/// A whole takes what its pieces agree on. A leaf's rating is its door's, but a layer's is not its
/// wall's.
pub fn upward(model: &mut Model, id: ElementId, pieces: &[ElementId]) {
    let whole = &model.elements[id];
    let speaks = |piece: &&Element| !is_any(whole, &SHEETS) || are_alike(whole, piece);
    let speakers = pieces.iter().map(|&piece| &model.elements[piece]).filter(speaks);
    let properties: Vec<Property> = agreed(speakers).into_values().flatten().cloned().collect();
    add(&mut model.elements[id], properties.iter());
}

/// Parts take what they lack from their whole.
pub fn downward(model: &mut Model, id: ElementId, parts: &[ElementId]) {
    let whole = model.elements[id].clone();
    let holds_of_each = |property: &&Property| parts.len() == 1 || !TOTALS.contains(&property.key);
    for &part in parts {
        let part = &mut model.elements[part];
        // A door in a curtain wall does not have the wall's rating.
        if is_any(part, &CLOSERS) && is_any(&whole, &SHEETS) {
            continue;
        }
        add(part, whole.properties.iter().filter(holds_of_each));
        part.material = part.material.take().or_else(|| whole.material.clone());
        if are_alike(&whole, part) && !is_any(&whole, &UNTYPED) {
            part.product = part.product.take().or_else(|| whole.product.clone());
            part.predefined = part.predefined.take().or_else(|| whole.predefined.clone());
            part.operation = part.operation.take().or_else(|| whole.operation.clone());
        }
    }
}

/// A part that is in no system, or in no zone, is in its whole's. `wholes` are in order from the
/// outermost.
pub fn groups(
    model: &mut Model,
    wholes: &[ElementId],
    parts: &FxHashMap<ElementId, Vec<ElementId>>,
) {
    let involved: FxHashSet<ElementId> =
        wholes.iter().chain(parts.values().flatten()).copied().collect();
    for is_zone in [false, true] {
        let mut groups: FxHashMap<ElementId, Vec<usize>> = FxHashMap::default();
        for (number, group) in
            model.groups.iter().enumerate().filter(|(_, group)| group.is_zone == is_zone)
        {
            for &member in group.members.iter().filter(|member| involved.contains(member)) {
                groups.entry(member).or_default().push(number);
            }
        }
        for whole in wholes {
            let Some(own) = groups.get(whole).cloned() else { continue };
            for &part in &parts[whole] {
                groups.entry(part).or_insert_with(|| {
                    own.iter().for_each(|&number| model.groups[number].members.push(part));
                    own.clone()
                });
            }
        }
    }
    model.groups.iter_mut().for_each(|group| group.members.sort_unstable());
}
