//! Elements that neither class nor name shows to be piping, and that pipes run into all the same.

use super::contact::{Contacts, End};
use crate::geometry::{Bounds, Index};
use crate::identify::Ground;
use crate::model::{ElementId, Kind};
use rayon::prelude::*;

/// An end this near to a body meets it.
const TOUCH: f64 = 0.01;
/// A pipe enters a body by no more than this. One that lies deeper is only within its space.
const DEEPEST_SOCKET: f64 = 0.25;
/// A part that is placed as a product lies within this of its placement.
const FROM_PLACEMENT: f64 = 10.0;
/// The longest side of anything unnamed that one pipe's touch makes a part, such as a pump set.
const LARGEST_PART: f64 = 4.0;
/// The most ends that are tried against one body.
const CROWD: usize = 64;

/// How many of `ends` run into an element's body.
fn entering(contacts: &Contacts, element: ElementId, ends: &[End], index: &Index) -> usize {
    let Some(bounds) = contacts.inventory.bounds(element) else { return 0 };
    let comes_from_outside = |end: &End| {
        end.outward.is_none_or(|outward| {
            bounds.distance(end.point - outward * DEEPEST_SOCKET) > 0.0
                && bounds.distance(end.point + outward * 2.0 * TOUCH) <= TOUCH / 10.0
        })
    };
    let near = index.some(bounds.grown(TOUCH), CROWD, |end| comes_from_outside(&ends[end]));
    if near.is_empty() {
        return 0;
    }
    let Some(solid) = contacts.inventory.transient_solid(element) else { return 0 };
    let meets = |end: &&End| solid.distance(end.point) <= TOUCH + end.radius.unwrap_or(0.0);
    near.iter().map(|&end| &ends[end]).filter(meets).count()
}

/// Those that stand between two free ends, or at one if nothing says that they are something else.
pub fn find(contacts: &Contacts) -> Vec<ElementId> {
    let inventory = contacts.inventory;
    let is_candidate = |&element: &ElementId| {
        let identity = &inventory.identities[element];
        identity.if_piped.is_some_and(|kind| kind != Kind::Outlet)
            && identity.kind == inventory.kinds[element]
            && inventory.model.elements[element].has_body
    };
    let candidates: Vec<ElementId> = (0..inventory.kinds.len()).filter(is_candidate).collect();
    if candidates.is_empty() {
        return candidates;
    }
    let carries = |&element: &ElementId| {
        let kind = inventory.kinds[element];
        kind.is_pipework() || kind.is_inline() && contacts.of[element].len() == 1
    };
    let carriers = (0..inventory.kinds.len()).into_par_iter().filter(carries);
    let ends: Vec<End> = carriers.flat_map_iter(|element| contacts.free_ends(element)).collect();
    let index = Index::new(ends.iter().map(|end| Bounds::at(end.point)).enumerate());
    let is_joined = |&element: &ElementId| {
        let own = &inventory.model.elements[element];
        let placed = own.placement.filter(|_| own.product.is_some() && own.name.contains(':'));
        let around =
            |frame: crate::model::Frame| Bounds::at(frame.translation).grown(FROM_PLACEMENT);
        if ends.is_empty() || placed.is_some_and(|frame| !index.any(around(frame), |_| true)) {
            return false;
        }
        let count = entering(contacts, element, &ends, &index);
        let is_small = || {
            inventory.bounds(element).is_some_and(|own| own.size().max_element() <= LARGEST_PART)
        };
        let is_named = inventory.identities[element].ground == Ground::NamedOtherwise;
        count > usize::from(is_named) && is_small()
    };
    candidates.into_par_iter().filter(is_joined).collect()
}
