//! Wholes and their parts: which of them is the thing that a rule counts.
//!
//! A door, a wall or a valve takes in the pieces that it is made of. A whole that only gathers things of their own
//! standing, such as a run of pipes, gives way to them, and they inherit what it states.

use super::{Class, Element, ElementId, Group, Model, Properties, Property, Vec3};
use crate::base::limits::ASSEMBLY_DEPTH;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Classes that are never more than a piece of something.
const PIECES: [&str; 6] = [
    "IfcBuildingElementPart",
    "IfcMember",
    "IfcPlate",
    "IfcFastener",
    "IfcReinforcingElement",
    "IfcDiscreteAccessory",
];
/// Classes that say nothing of what a thing is.
const UNTYPED: [&str; 3] = ["IfcBuildingElementProxy", "IfcProxy", "IfcElementAssembly"];
const SHEETS: [&str; 5] = ["IfcWall", "IfcCurtainWall", "IfcSlab", "IfcRoof", "IfcCovering"];
const CLOSERS: [&str; 2] = ["IfcDoor", "IfcWindow"];
const DEVICES: [&str; 6] = [
    "IfcFlowController",
    "IfcFlowFitting",
    "IfcFlowTerminal",
    "IfcFlowTreatmentDevice",
    "IfcFlowMovingDevice",
    "IfcDistributionControlElement",
];
/// Inputs that are true of a whole and not of each of its parts.
const TOTALS: [&str; 12] = [
    "kind",
    "stated_length",
    "stated_volume",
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
/// The longest side of a device, such as a vent or a cabinet. Anything larger is plant, whose parts are judged one by one.
const DEVICE_SIZE: f64 = 2.5;
/// Parts whose boxes, or ports, come this near are in touch.
const TOUCH: f64 = 0.02;
/// More parts than this are no single device.
const DEVICE_PARTS: usize = 256;

/// The least and greatest corner of a box.
type Extent = [Vec3; 2];

fn is_any(element: &Element, classes: &[&str]) -> bool {
    element.lineage().any(|class| classes.contains(&class))
}

fn are_alike(whole: &Element, part: &Element) -> bool {
    let families: [&[&str]; 2] = [&["IfcWall", "IfcCurtainWall"], &["IfcSlab", "IfcRoof"]];
    let within =
        |one: &Element, other: &Element| one.lineage().next().is_some_and(|own| other.is(own));
    within(whole, part)
        || within(part, whole)
        || families.iter().any(|family| is_any(whole, family) && is_any(part, family))
}

fn join(a: Extent, b: Extent) -> Extent {
    [a[0].min(b[0]), a[1].max(b[1])]
}

fn holds(outer: Extent, inner: Extent) -> bool {
    (outer[0] - TOUCH).cmple(inner[0]).all() && inner[1].cmple(outer[1] + TOUCH).all()
}

fn stated<'a>(element: &'a Element, key: &str) -> Option<&'a Property> {
    element.properties.iter().find(|property| property.key == key)
}

/// Adds the properties of `from` that `to` lacks and that hold of both.
fn inherit(to: &mut Element, from: &Properties) {
    let is_new = |property: &&Property| {
        !TOTALS.contains(&property.key) && stated(to, property.key).is_none()
    };
    let new: Arc<[Property]> = from.iter().filter(is_new).cloned().collect();
    to.properties.0.extend(Some(new).filter(|new| !new.is_empty()));
}

struct Assemblies<'a> {
    model: &'a mut Model,
    parts: FxHashMap<ElementId, Vec<ElementId>>,
    ports: FxHashMap<ElementId, Vec<usize>>,
    /// Each element that is gone, and the one that its openings and parts now belong to.
    gone: FxHashMap<ElementId, ElementId>,
}

impl Assemblies<'_> {
    fn extent(&self, ids: &[ElementId]) -> Option<Extent> {
        ids.iter().filter_map(|&id| self.model.body(id).extent()).reduce(join)
    }

    /// Whether they hang together as one thing.
    fn touch(&self, ids: &[ElementId]) -> bool {
        if ids.len() > DEVICE_PARTS {
            return false;
        }
        let mut rest: Vec<Extent> = ids.iter().filter_map(|&id| self.extent(&[id])).collect();
        let mut reached = Vec::from_iter(rest.pop());
        while let Some([min, max]) = reached.pop() {
            let meets = |other: &mut Extent| {
                (min - TOUCH).cmple(other[1]).all() && other[0].cmple(max + TOUCH).all()
            };
            reached.extend(rest.extract_if(.., meets));
        }
        rest.is_empty()
    }

    /// Whether two of the elements state different values of one input.
    fn disagree(&self, whole: ElementId, parts: &[ElementId]) -> bool {
        let mut values = FxHashMap::default();
        parts.iter().chain([&whole]).any(|&id| {
            let element = &self.model.elements[id];
            let own = element.properties.iter().filter(|property| !TOTALS.contains(&property.key));
            own.filter_map(|property| stated(element, property.key)).any(|property| {
                *values.entry(property.key).or_insert(&property.value) != &property.value
            })
        })
    }

    /// Those of its parts that are merely what `id` is made of.
    fn pieces(&self, id: ElementId, parts: &[ElementId]) -> Vec<ElementId> {
        let elements = &self.model.elements;
        let whole = &elements[id];
        let those = |test: &dyn Fn(&Element) -> bool| -> Vec<ElementId> {
            parts.iter().copied().filter(|&part| test(&elements[part])).collect()
        };
        // What hangs on a whole that has a body, such as a bracket or a sign, is a thing of its own.
        let mut pieces = those(&|part| {
            is_any(part, &PIECES) && !(whole.has_body && part.is("IfcDiscreteAccessory"))
        });
        let untyped =
            if whole.has_body { Vec::new() } else { those(&|part| is_any(part, &UNTYPED)) };
        let mut alike = those(&|part| are_alike(whole, part));
        if is_any(whole, &SHEETS) {
            pieces.retain(|&piece| !elements[piece].is("IfcDiscreteAccessory"));
            pieces.extend(alike.iter().filter(|_| !self.disagree(id, &alike)));
            return if pieces.is_empty() && alike.is_empty() { untyped } else { pieces };
        }
        if whole.is("IfcFlowSegment") {
            let covered = self.extent(&[id]).zip(self.extent(&alike));
            let are_copies =
                covered.is_some_and(|(own, parts)| holds(own, parts) && !holds(parts, own));
            return if alike.is_empty() || are_copies {
                [pieces, untyped, alike].concat()
            } else {
                Vec::new()
            };
        }
        if is_any(whole, &CLOSERS) {
            alike.retain(|_| self.touch(parts) && !self.disagree(id, parts));
        } else if is_any(whole, &DEVICES) {
            alike = those(&|part| are_alike(whole, part) || part.is("IfcFlowFitting"));
            let is_piped = parts
                .iter()
                .any(|part| self.ports.contains_key(part) || elements[*part].is("IfcFlowSegment"));
            let own = self.extent(&[id]);
            let is_one = !is_piped && self.touch(parts);
            alike.retain(|&part| {
                is_one && own.zip(self.extent(&[part])).is_none_or(|(own, part)| holds(own, part))
            });
        } else {
            let is_small = |[min, max]: Extent| (max - min).max_element() <= DEVICE_SIZE;
            let is_device = !whole.has_body
                && pieces.len() == parts.len()
                && self.extent(parts).is_some_and(is_small);
            return if is_device { pieces } else { Vec::new() };
        }
        [pieces, untyped, alike].concat()
    }

    fn absorb(&mut self, id: ElementId, pieces: &[ElementId]) {
        let (own, whole) = (self.extent(&[id]), &self.model.elements[id]);
        // A leaf's rating is its door's, but a layer's is not its wall's.
        let speaks = |piece: &&ElementId| {
            !is_any(whole, &SHEETS) || are_alike(whole, &self.model.elements[**piece])
        };
        let speakers: Vec<ElementId> = pieces.iter().filter(speaks).copied().collect();
        if !self.disagree(id, &speakers) {
            for &piece in &speakers {
                let properties = self.model.elements[piece].properties.clone();
                inherit(&mut self.model.elements[id], &properties);
            }
        }
        let mut adding = Vec::new();
        for &piece in pieces {
            let is_copy =
                own.zip(self.extent(&[piece])).is_some_and(|(own, piece)| holds(own, piece));
            adding.extend(
                Some(&self.model.elements[piece])
                    .filter(|piece| piece.has_body && !is_copy)
                    .cloned(),
            );
            self.gone.insert(piece, id);
            self.move_ports(piece, |_| id);
        }
        self.model.elements[id].take_in(adding);
    }

    fn move_ports(&mut self, from: ElementId, to: impl Fn(Option<Vec3>) -> ElementId) {
        for port in self.ports.remove(&from).unwrap_or_default() {
            let point = self.model.ports[port].point;
            self.model.ports[port].element = to(point);
            self.ports.entry(to(point)).or_default().push(port);
        }
    }

    /// The whole gives way to its parts. Each of its ports goes to the nearest.
    fn dissolve(&mut self, id: ElementId, parts: &[ElementId]) {
        let boxes = parts.iter().filter(|_| self.ports.contains_key(&id));
        let boxes: Vec<(ElementId, Extent)> =
            boxes.filter_map(|&part| Some((part, self.extent(&[part])?))).collect();
        let nearest = |point: Option<Vec3>| {
            let gap = |[min, max]: Extent| point.map_or(0.0, |at| at.clamp(min, max).distance(at));
            boxes
                .iter()
                .min_by(|a, b| gap(a.1).total_cmp(&gap(b.1)))
                .map_or(parts[0], |part| part.0)
        };
        self.move_ports(id, nearest);
        self.gone.insert(id, parts[0]);
    }

    fn pass_down(&mut self, id: ElementId, parts: &[ElementId]) {
        let whole = self.model.elements[id].clone();
        for &part in parts {
            let part = &mut self.model.elements[part];
            // A door in a curtain wall does not have the wall's rating.
            if is_any(part, &CLOSERS) && is_any(&whole, &SHEETS) {
                continue;
            }
            inherit(part, &whole.properties);
            part.material = part.material.take().or_else(|| whole.material.clone());
            if are_alike(&whole, part) && !is_any(&whole, &UNTYPED) {
                part.product = part.product.take().or_else(|| whole.product.clone());
                part.predefined = part.predefined.take().or_else(|| whole.predefined.clone());
                part.operation = part.operation.take().or_else(|| whole.operation.clone());
            }
        }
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
        let pieces = if self.model.elements[id].is("IfcSpace") {
            Vec::new()
        } else {
            self.pieces(id, &parts)
        };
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
        let is_sum = || !whole.has_body || !whole.is("IfcSpace") && self.is_covered(id, &kin);
        if is_any(whole, &UNTYPED) {
            self.settle_untyped(id, &parts);
        } else if !kin.is_empty() && whole.is("IfcSpace") && !whole.has_body {
            self.make_zone(id, kin.clone());
            self.dissolve(id, &kin);
        } else if !kin.is_empty()
            && is_any(whole, &["IfcFlowStorageDevice", "IfcEnergyConversionDevice"])
        {
            self.settle_untyped(id, &parts);
        } else if !kin.is_empty() && is_sum() {
            self.dissolve(id, &kin);
        }
        parts
    }

    fn is_covered(&self, id: ElementId, parts: &[ElementId]) -> bool {
        self.extent(&[id]).zip(self.extent(parts)).is_some_and(|(own, parts)| holds(parts, own))
    }

    /// An assembly stays, since a design file may name it. Over parts that say what they are, it is itself nothing.
    fn settle_untyped(&mut self, id: ElementId, parts: &[ElementId]) {
        let elements = &self.model.elements;
        let is_typed = |part: &ElementId| {
            !is_any(&elements[*part], &UNTYPED) && !is_any(&elements[*part], &PIECES)
        };
        let is_small = |[min, max]: Extent| (max - min).max_element() <= DEVICE_SIZE;
        if elements[id].has_body || parts.is_empty() {
            return;
        }
        if parts.iter().any(|part| {
            is_typed(part)
                || self.ports.contains_key(part)
                || elements[*part].is("IfcVirtualElement")
        }) {
            let lineage =
                ["IfcVirtualElement"].into_iter().chain(elements[id].lineage()).map(Box::from);
            self.model.elements[id].class = Arc::new(Class { lineage: lineage.collect() });
            let ports = self.ports.contains_key(&id);
            if ports {
                self.dissolve(id, parts);
                self.gone.remove(&id);
            }
        } else if self.touch(parts) && self.extent(parts).is_some_and(is_small) {
            // Only a name can tell whether the whole or a part is the device, so both stand.
            let copies = parts
                .iter()
                .map(|&part| elements[part].clone())
                .filter(|part| part.has_body)
                .collect();
            self.model.elements[id].take_in(copies);
            parts.iter().for_each(|&part| self.model.elements[part].parent = None);
        }
    }
}

/// A part that is in no system, or in no zone, is in its whole's. `wholes` are in order from the outermost.
fn pass_groups(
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
}

/// The wholes, outermost first. A circle of wholes is cut, and so is a chain that is too long.
fn wholes_and_parts(model: &mut Model) -> (Vec<ElementId>, FxHashMap<ElementId, Vec<ElementId>>) {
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
    pass_groups(model, &wholes, &parts);
    let mut ports: FxHashMap<ElementId, Vec<usize>> = FxHashMap::default();
    for (number, port) in model.ports.iter().enumerate() {
        if parts.contains_key(&port.element) || model.elements[port.element].parent.is_some() {
            ports.entry(port.element).or_default().push(number);
        }
    }
    let mut all = Assemblies { model, parts, ports, gone: FxHashMap::default() };
    for whole in &wholes {
        all.pass_down(*whole, &all.parts[whole].clone());
    }
    for &whole in wholes.iter().rev() {
        // The parts of a part that is gone are now the whole's own.
        let mut parts = Vec::new();
        for part in all.parts.remove(&whole).unwrap_or_default() {
            match all.gone.contains_key(&part) {
                true => parts.extend(all.parts.remove(&part).unwrap_or_default()),
                false => parts.push(part),
            }
        }
        parts.iter().for_each(|&part| all.model.elements[part].parent = Some(whole));
        let standing = all.settle(whole, parts);
        if all.gone.contains_key(&whole) {
            standing.iter().for_each(|&part| all.model.elements[part].parent = None);
        }
        all.parts.insert(whole, standing);
    }
    let Assemblies { gone, ports, .. } = all;
    model.merge_ports(ports.values().map(Vec::as_slice), TOUCH);
    model.remove(&gone.into_iter().map(|(id, heir)| (id, Some(heir))).collect());
}
