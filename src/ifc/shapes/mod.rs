//! An element's body, read when it is first asked for.

mod boolean;
mod curve;
mod faces;
mod loft;
mod path;
mod polygon;
mod profile;
mod solids;
mod steel;

use super::index::{Scaled, Step};
use super::record::Record;
use crate::base::limits::{COORDINATE, CORNERS, ITEMS, MAPPING_DEPTH, TRIANGLES};
use crate::geometry::Bounds;
use crate::model::{Body, Element, Frame, Mesh, Source, Tube};
use boolean::ItemMesher;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::{Arc, Mutex, PoisonError};

/// An item's mesh, if it could be made, and the corners that were read for it.
type Item = (Option<Arc<Mesh>>, usize);

pub struct Shapes {
    step: Step,
    length: f64,
    angle: f64,
    /// Items of mapped shapes, by id.
    shared: Mutex<FxHashMap<u32, Item>>,
}

const NO_BODIES: [&str; 8] =
    ["Axis", "FootPrint", "Box", "Clearance", "Annotation", "Profile", "CoG", "Lighting"];

/// Items that enclose nothing.
const OUTLINES: [&str; 8] = [
    "IFCPOLYLINE",
    "IFCINDEXEDPOLYCURVE",
    "IFCTRIMMEDCURVE",
    "IFCCOMPOSITECURVE",
    "IFCGEOMETRICSET",
    "IFCGEOMETRICCURVESET",
    "IFCCARTESIANPOINT",
    "IFCTEXTLITERALWITHEXTENT",
];

/// Classes whose hollows are air that matters, as in a ring-shaped room or a round wall.
const FABRIC: [&str; 5] = ["IfcSpace", "IfcWall", "IfcSlab", "IfcCovering", "IfcOpeningElement"];

/// One element's items, gathered through its mappings.
struct Walk<'a> {
    shapes: &'a Shapes,
    body: Body,
    items: usize,
    triangles: usize,
    corners: usize,
    /// A tube is measured as a solid bar, which will do for a pipe or a tank but not for these.
    keeps_hollows: bool,
    is_pipe: bool,
}

fn representations<'a>(
    step: &'a Step,
    product: &Record,
) -> Option<impl Iterator<Item = u32> + use<'a>> {
    Some(step.head(product.get(6).id()?)?.1.nth(2)?.ids())
}

/// How fit a representation is to be the body; the fittest is least.
fn rank(step: &Step, id: u32) -> Option<u8> {
    let mut shape = step.head(id)?.1;
    let [identifier, kind] = [shape.nth(1), shape.next()].map(|attr| attr?.raw_string());
    let is = |name: &str| identifier.is_some_and(|own| own.eq_ignore_ascii_case(name.as_bytes()));
    let is_other = || NO_BODIES.into_iter().any(is) || kind == Some(b"BoundingBox");
    if is("Body") { Some(0) } else { (!is_other()).then_some(1) }
}

/// Whether a product is drawn only by an axis, a plan or a box, as Revit draws a wall whose layers
/// are its parts.
pub fn is_only_outlined(step: &Step, product: u32) -> bool {
    let all = step.record(product).and_then(|product| representations(step, &product));
    all.is_some_and(|mut all| all.all(|id| step.has(id) && rank(step, id).is_none()))
}

/// A second body is another part of the thing, unless it stands over the middle of the first: then
/// it is the same thing, drawn another way.
fn adds_to(body: &Body, part: &Body) -> bool {
    let both = Bounds::of_body(body).zip(Bounds::of_body(part));
    both.is_some_and(|(body, part)| {
        part.distance(body.centre()) > 0.0 && body.distance(part.centre()) > 0.0
    })
}

impl Shapes {
    pub fn new(step: Step, length: f64, angle: f64) -> Self {
        Shapes { step, length, angle, shared: Mutex::default() }
    }

    fn file(&self) -> Scaled<'_> {
        Scaled { step: &self.step, length: self.length, angle: self.angle }
    }

    /// The `Body` representations, else the first that is no axis, plan, box or clearance.
    fn bodies(&self, product: &Record) -> Option<SmallVec<[u32; 2]>> {
        let ranked = representations(&self.step, product)?
            .filter_map(|id| Some((rank(&self.step, id)?, id)));
        let mut all: SmallVec<[(u8, u32); 2]> = ranked.collect();
        all.sort_by_key(|(rank, _)| *rank);
        let first = all.first()?.1;
        Some(
            all.into_iter()
                .filter(|&(rank, id)| rank == 0 || id == first)
                .map(|(_, id)| id)
                .collect(),
        )
    }

    fn read(&self, element: &Element, origin: Frame) -> Option<Body> {
        self.step.warm(&[element.place.step_id], 768);
        let product = self.step.record(element.place.step_id)?;
        let frame = if product.get(5).is_unset() { origin } else { element.placement? };
        let mut walk = Walk {
            shapes: self,
            body: Body::default(),
            items: 0,
            triangles: 0,
            corners: 0,
            keeps_hollows: element.lineage().any(|class| FABRIC.contains(&class)),
            is_pipe: element.is("IfcFlowSegment"),
        };
        for (number, id) in self.bodies(&product)?.into_iter().enumerate() {
            let before = std::mem::take(&mut walk.body);
            let is_read = walk.representation(&self.step.record(id)?, frame, 0).is_some();
            if number == 0 && !is_read {
                return None;
            }
            let part = std::mem::replace(&mut walk.body, before);
            if number == 0 {
                walk.body = part;
            } else if is_read && adds_to(&walk.body, &part) {
                walk.body.tubes.extend(part.tubes);
                walk.body.meshes.extend(part.meshes);
            }
        }
        let bounds = Bounds::of_body(&walk.body)?;
        (bounds.size().is_finite()
            && bounds.min.abs().max(bounds.max.abs()).max_element() < COORDINATE)
            .then_some(walk.body)
    }
}

impl Walk<'_> {
    fn representation(&mut self, shape: &Record, frame: Frame, depth: usize) -> Option<()> {
        shape.get(3).items().try_for_each(|item| self.item(item.id()?, frame, depth))
    }

    fn item(&mut self, id: u32, frame: Frame, depth: usize) -> Option<()> {
        let file = self.shapes.file();
        self.items += 1;
        let is_affordable = self.items <= ITEMS && self.corners <= CORNERS;
        let (keyword, _) = file.step.head(id).filter(|_| is_affordable)?;
        let is = |name: &str| keyword.eq_ignore_ascii_case(name.as_bytes());
        if is("IFCMAPPEDITEM") {
            let item = file.step.record(id)?;
            let map = file.step.follow(item.get(0)).filter(|_| depth < MAPPING_DEPTH)?;
            let inner = frame * file.operator(item.get(1))? * file.axes(map.get(0))?;
            self.representation(&file.step.follow(map.get(1))?, inner, depth + 1)
        } else if solids::MAY_BE_TUBES.into_iter().any(is) {
            self.swept(&file.step.record(id)?, frame, depth)
        } else if OUTLINES.into_iter().any(is) {
            Some(())
        } else if let Some(operands) = self.joined_lengths(id).filter(|_| depth < MAPPING_DEPTH) {
            operands.into_iter().try_for_each(|operand| self.item(operand, frame, depth + 1))
        } else {
            let mesh = self.meshed(id, depth > 0)?;
            self.add(mesh, frame)
        }
    }

    /// The solids of a pipe that is a union, which give its centreline more exactly apart than
    /// joined.
    fn joined_lengths(&self, id: u32) -> Option<[u32; 2]> {
        let union = self.is_pipe.then(|| self.shapes.step.head(id))?;
        let (_, mut operands) =
            union.filter(|(kind, _)| kind.eq_ignore_ascii_case(b"IFCBOOLEANRESULT"))?;
        (operands.next()?.word()? == "UNION")
            .then_some([operands.next()?.id()?, operands.next()?.id()?])
    }

    fn swept(&mut self, item: &Record, frame: Frame, depth: usize) -> Option<()> {
        /// An extrusion thinner than this encloses nothing.
        const FLAT: f64 = 1e-9;
        let file = self.shapes.file();
        let is_extrusion = item.is("IFCEXTRUDEDAREASOLID");
        if !self.keeps_hollows
            && let Some((tube, position)) = solids::tube(file, item)
            && let Some(tube) = placed(tube, &(frame * position))
        {
            self.triangles += 2 * path::sides(tube.radius) * (tube.path.len() - 2);
            self.body.tubes.push(tube);
            return (self.triangles <= TRIANGLES).then_some(());
        }
        if is_extrusion && solids::sweep(file, item)?.z.abs() < FLAT {
            return Some(());
        }
        match (is_extrusion && depth == 0).then(|| solids::mesh(file, item)).flatten() {
            Some((mesh, position)) => self.add(Arc::new(mesh), frame * position),
            None => {
                let mesh = self.meshed(item.id, depth > 0)?;
                self.add(mesh, frame)
            }
        }
    }

    fn add(&mut self, mesh: Arc<Mesh>, frame: Frame) -> Option<()> {
        self.triangles += mesh.triangles.len();
        self.body.meshes.push((mesh, frame));
        (self.triangles <= TRIANGLES).then_some(())
    }

    fn meshed(&mut self, id: u32, shared: bool) -> Option<Arc<Mesh>> {
        let cache = || self.shapes.shared.lock().unwrap_or_else(PoisonError::into_inner);
        let known = shared.then(|| cache().get(&id).cloned()).flatten();
        let (mesh, read) = known.unwrap_or_else(|| {
            let mut mesher = ItemMesher::new(self.shapes.file());
            let item = (mesher.mesh(id).map(Arc::new), mesher.corners);
            if shared {
                cache().insert(id, item.clone());
            }
            item
        });
        self.corners += read;
        mesh
    }
}

/// The tube moved by `frame`, unless that stretches its section out of round or out of square.
fn placed(mut tube: Tube, frame: &Frame) -> Option<Tube> {
    /// The share of a radius that is still rounding.
    const ROUND: f64 = 1e-3;
    let mut scale = None;
    for [from, to] in tube.path.array_windows() {
        let axis = (*to - *from).try_normalize()?;
        let (u, v) = axis.any_orthonormal_pair();
        let [axis, u, v] = [axis, u, v].map(|vector| frame.transform_vector3(vector));
        let (axis, scale) = (axis.try_normalize()?, *scale.get_or_insert(u.length()));
        let errors =
            [u.length() - scale, v.length() - scale, u.dot(v) / scale, u.dot(axis), v.dot(axis)];
        errors.iter().all(|error| error.abs() < ROUND * scale).then_some(())?;
    }
    let scale = scale?;
    tube.path.iter_mut().for_each(|point| *point = frame.transform_point3(*point));
    tube.radius *= scale;
    tube.inner_radius = tube.inner_radius.map(|inner| inner * scale);
    Some(tube)
}

impl Source for Shapes {
    /// Empty where a reference dangles or a limit is passed: part of a body would be measured
    /// wrongly.
    fn body(&self, element: &Element, origin: Frame) -> Body {
        self.read(element, origin).unwrap_or_default()
    }

    fn excerpt(&self, step_id: u32) -> String {
        self.step.readable(step_id)
    }
}
