//! Wholes and their parts: which of them is the thing that a rule counts.
//!
//! A door, a wall or a valve takes in the pieces that it is made of. A whole that only gathers
//! things of their own standing, such as a run of pipes, gives way to them, and they inherit what
//! it states.

mod classes;
mod extent;
mod inherit;
mod pieces;

use super::{Class, Element, ElementId, Group, Model, Vec3};
use crate::base::limits::ASSEMBLY_DEPTH;
use classes::{PIECES, UNTYPED, VESSELS, are_alike, is_any};
use extent::Extent;
use pieces::Whole;
use rustc_hash::FxHashMap;
use std::sync::Arc;

type ByElement<T> = FxHashMap<ElementId, Vec<T>>;

struct Assemblies<'a> {
    model: &'a mut Model,
    parts: ByElement<ElementId>,
    /// Only of wholes and parts.
    ports: ByElement<usize>,
    /// Only of wholes.
    openings: ByElement<ElementId>,
    /// Each element that is gone, and the one that takes its place in groups.
    gone: FxHashMap<ElementId, ElementId>,
}

impl Assemblies<'_> {
    fn extent(&self, ids: &[ElementId]) -> Option<Extent> {
        Extent::of(self.model, ids)
    }

    /// Gives a whole the bodies of those of `parts` that are not already within its own.
    fn lend_bodies(&mut self, id: ElementId, parts: &[ElementId]) {
        let own = self.extent(&[id]);
        let is_copy = |part: ElementId| {
            own.is_some_and(|own| self.extent(&[part]).is_some_and(|part| own.holds(part)))
        };
        let adding =
            parts.iter().filter(|&&part| self.model.elements[part].has_body && !is_copy(part));
        let adding = adding.map(|&part| self.model.elements[part].clone()).collect();
        self.model.elements[id].take_in(adding);
    }

    fn absorb(&mut self, id: ElementId, pieces: &[ElementId]) {
        inherit::upward(self.model, id, pieces);
        self.lend_bodies(id, pieces);
        for &piece in pieces {
            self.gone.insert(piece, id);
            for port in self.ports.remove(&piece).unwrap_or_default() {
                self.give_port(port, id);
            }
        }
    }

    fn give_port(&mut self, port: usize, to: ElementId) {
        self.model.ports[port].element = to;
        self.ports.entry(to).or_default().push(port);
    }

    /// Each of a whole's ports and openings goes to the nearest of its parts.
    fn hand_over(&mut self, id: ElementId, parts: &[ElementId]) {
        if !self.ports.contains_key(&id) && !self.openings.contains_key(&id) {
            return;
        }
        let boxes: Vec<(ElementId, Extent)> =
            parts.iter().filter_map(|&part| Some((part, self.extent(&[part])?))).collect();
        let nearest = |point: Option<Vec3>| {
            let gap = |extent: Extent| point.map_or(0.0, |point| extent.distance(point));
            boxes
                .iter()
                .min_by(|a, b| gap(a.1).total_cmp(&gap(b.1)))
                .map_or(parts[0], |part| part.0)
        };
        for port in self.ports.remove(&id).unwrap_or_default() {
            self.give_port(port, nearest(self.model.ports[port].point));
        }
        for opening in self.openings.remove(&id).unwrap_or_default() {
            let host = nearest(self.extent(&[opening]).map(Extent::centre));
            self.model.elements[opening].parent = Some(host);
        }
    }

    /// The whole gives way to its parts.
    fn dissolve(&mut self, id: ElementId, parts: &[ElementId]) {
        if self.model.elements[id].is("IfcSpace") {
            self.make_zone(id, parts.to_vec());
        }
        self.hand_over(id, parts);
        self.gone.insert(id, parts[0]);
    }

    /// A space that is only the sum of others is a zone of them.
    fn make_zone(&mut self, id: ElementId, members: Vec<ElementId>) {
        let space = &self.model.elements[id];
        self.model.groups.push(Group {
            place: space.place.clone(),
            guid: space.guid.clone(),
            name: space.label(),
            other_names: space.long_name.iter().chain([&space.name]).cloned().collect(),
            is_zone: true,
            is_fire_protection: false,
            members,
            properties: space.properties.clone(),
        });
    }

    /// Settles a whole whose parts are already settled, and returns the parts that stand.
    fn settle(&mut self, id: ElementId, mut parts: Vec<ElementId>) -> Vec<ElementId> {
        let has_ports = &|part| self.ports.contains_key(&part);
        let pieces = Whole { model: self.model, id, parts: &parts, has_ports }.pieces();
        if !pieces.is_empty() {
            self.absorb(id, &pieces);
            parts.retain(|part| !self.gone.contains_key(part));
        }
        let (elements, whole) = (&self.model.elements, &self.model.elements[id]);
        let is_kin = |part: &Element| {
            are_alike(whole, part) || whole.is("IfcFlowSegment") && part.is("IfcFlowFitting")
        };
        let kin: Vec<ElementId> =
            parts.iter().copied().filter(|&part| is_kin(&elements[part])).collect();
        let is_drawn_twice = || {
            let extents = self.extent(&[id]).zip(self.extent(&kin));
            !whole.is("IfcSpace") && extents.is_some_and(|(own, parts)| parts.holds(own))
        };
        if is_any(whole, &UNTYPED) || !kin.is_empty() && is_any(whole, &VESSELS) {
            self.keep_for_its_name(id, &parts);
        } else if !kin.is_empty() && (!whole.has_body || is_drawn_twice()) {
            self.dissolve(id, &kin);
        }
        parts
    }

    /// An assembly stays, since a design file may name it. Over parts that say what they are, it is
    /// only virtual.
    fn keep_for_its_name(&mut self, id: ElementId, parts: &[ElementId]) {
        let elements = &self.model.elements;
        if elements[id].has_body || parts.is_empty() {
            return;
        }
        let says_what_it_is = |part: &ElementId| {
            let own = &elements[*part];
            let is_vague =
                (is_any(own, &UNTYPED) || is_any(own, &PIECES)) && !own.is("IfcVirtualElement");
            !is_vague || self.ports.contains_key(part)
        };
        if parts.iter().any(says_what_it_is) {
            let lineage =
                ["IfcVirtualElement"].into_iter().chain(elements[id].lineage()).map(Box::from);
            self.model.elements[id].class = Arc::new(Class { lineage: lineage.collect() });
            self.hand_over(id, parts);
        } else if extent::touch(self.model, parts) && extent::fit_a_device(self.model, parts) {
            // Only a name can tell whether the whole or a part is the device, so both stand.
            self.lend_bodies(id, parts);
            parts.iter().for_each(|&part| self.model.elements[part].parent = None);
        }
    }

    /// A whole's parts, with each that is gone replaced by its own.
    fn take_parts(&mut self, whole: ElementId) -> Vec<ElementId> {
        let mut parts = Vec::new();
        for part in self.parts.remove(&whole).unwrap_or_default() {
            match self.gone.contains_key(&part) {
                true => parts.extend(self.parts.remove(&part).unwrap_or_default()),
                false => parts.push(part),
            }
        }
        parts.iter().for_each(|&part| self.model.elements[part].parent = Some(whole));
        parts
    }
}

/// The wholes, outermost first. A circle of wholes is cut, and so is a chain that is too long.
fn wholes_and_parts(model: &mut Model) -> (Vec<ElementId>, ByElement<ElementId>) {
    let (mut wholes, mut parts) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
    let depth = |model: &Model, id| {
        std::iter::successors(Some(id), |&id: &ElementId| model.elements[id].parent)
            .take(ASSEMBLY_DEPTH + 1)
            .count()
    };
    for id in 0..model.elements.len() {
        if model.elements[id].parent.is_some() && depth(model, id) > ASSEMBLY_DEPTH {
            model.elements[id].parent = None;
        }
        let element = &model.elements[id];
        if let Some(whole) = element.parent.filter(|_| !element.is("IfcFeatureElement")) {
            parts.entry(whole).or_default().push(id);
        }
    }
    wholes.extend(parts.keys().map(|&whole| (depth(model, whole), whole)));
    wholes.sort_unstable();
    (wholes.into_iter().map(|(_, whole)| whole).collect(), parts)
}

/// Leaves each thing in the model once.
pub fn resolve(model: &mut Model) {
    let (wholes, parts) = wholes_and_parts(model);
    if wholes.is_empty() {
        return;
    }
    inherit::groups(model, &wholes, &parts);
    wholes.iter().for_each(|whole| inherit::downward(model, *whole, &parts[whole]));
    let (mut ports, mut openings) = (ByElement::default(), ByElement::default());
    for (number, port) in model.ports.iter().enumerate() {
        if parts.contains_key(&port.element) || model.elements[port.element].parent.is_some() {
            ports.entry(port.element).or_default().push(number);
        }
    }
    for (id, element) in model.elements.iter().enumerate() {
        let host = element
            .parent
            .filter(|host| parts.contains_key(host) && element.is("IfcFeatureElement"));
        host.into_iter().for_each(|host| openings.entry(host).or_default().push(id));
    }
    let mut all = Assemblies { model, parts, ports, openings, gone: FxHashMap::default() };
    for &whole in wholes.iter().rev() {
        let parts = all.take_parts(whole);
        let standing = all.settle(whole, parts);
        if all.gone.contains_key(&whole) {
            standing.iter().for_each(|&part| all.model.elements[part].parent = None);
        }
        all.parts.insert(whole, standing);
    }
    let Assemblies { gone, ports, .. } = all;
    model.merge_ports(ports.values().map(Vec::as_slice), extent::TOUCH);
    model.remove(&gone.into_iter().map(|(id, heir)| (id, Some(heir))).collect());
}
