//! An element's body, read when it is first asked for.

use super::faces;
use super::index::{Scaled, Step};
use super::mesher;
use super::profile::{self, Profile};
use super::record::Record;
use crate::base::limits::{COORDINATE, CORNERS, ITEMS, MAPPING_DEPTH, TRIANGLES};
use crate::geometry::Bounds;
use crate::model::{Body, Element, Frame, Mesh, Source, Tube, Vec3};
use rustc_hash::FxHashMap;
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

/// One element's items, gathered through its mappings.
struct Walk<'a> {
    shapes: &'a Shapes,
    body: Body,
    items: usize,
    triangles: usize,
    corners: usize,
    /// The library could not mesh an item by itself.
    declined: bool,
}

impl Shapes {
    pub fn new(step: Step, length: f64, angle: f64) -> Self {
        Shapes { step, length, angle, shared: Mutex::default() }
    }

    fn file(&self) -> Scaled<'_> {
        Scaled { step: &self.step, length: self.length, angle: self.angle }
    }

    /// The `Body` representation, else the first that is no axis, plan, box or clearance.
    fn representation(&self, product: &Record) -> Option<Record<'_>> {
        let all = self.step.head(product.get(6).id()?)?.1.nth(2)?.ids();
        let rank = |id: u32| {
            let mut shape = self.step.head(id)?.1;
            let [identifier, kind] = [shape.nth(1), shape.next()].map(|attr| attr?.raw_string());
            let is = |name: &str| {
                identifier.is_some_and(|own| own.eq_ignore_ascii_case(name.as_bytes()))
            };
            let is_other = || NO_BODIES.into_iter().any(is) || kind == Some(b"BoundingBox");
            if is("Body") { Some(0) } else { (!is_other()).then_some(1) }
        };
        all.filter_map(|id| Some((rank(id)?, id)))
            .min_by_key(|(rank, _)| *rank)
            .and_then(|(_, id)| self.step.record(id))
    }

    fn read(&self, element: &Element) -> Option<Body> {
        self.step.warm(&[element.place.step_id], 768);
        let product = self.step.record(element.place.step_id)?;
        let frame = if product.get(5).is_unset() { Frame::IDENTITY } else { element.placement? };
        let mut walk = Walk {
            shapes: self,
            body: Body::default(),
            items: 0,
            triangles: 0,
            corners: 0,
            declined: false,
        };
        walk.representation(&self.representation(&product)?, frame, 0)?;
        if walk.declined {
            let meshes = mesher::element(self.file(), product.id)?;
            walk.body = Body {
                tubes: vec![],
                meshes: meshes.into_iter().map(|mesh| (Arc::new(mesh), Frame::IDENTITY)).collect(),
            };
        }
        let bounds = Bounds::of_body(&walk.body)?;
        (bounds.size().is_finite()
            && bounds.min.abs().max(bounds.max.abs()).max_element() < COORDINATE)
            .then_some(walk.body)
    }
}

impl Walk<'_> {
    fn representation(&mut self, shape: &Record, frame: Frame, depth: usize) -> Option<()> {
        let file = self.shapes.file();
        for item in shape.get(3).items() {
            self.items += 1;
            let id = item.id().filter(|_| {
                self.items <= ITEMS && self.triangles <= TRIANGLES && self.corners <= CORNERS
            })?;
            let (keyword, _) = file.step.head(id)?;
            let is = |name: &str| keyword.eq_ignore_ascii_case(name.as_bytes());
            if is("IFCMAPPEDITEM") {
                let item = file.step.record(id)?;
                let map = file.step.follow(item.get(0)).filter(|_| depth < MAPPING_DEPTH)?;
                let inner = frame * file.operator(item.get(1))? * file.axes(map.get(0))?;
                self.representation(&file.step.follow(map.get(1))?, inner, depth + 1)?;
            } else if is("IFCEXTRUDEDAREASOLID") {
                self.extrusion(&file.step.record(id)?, frame, depth > 0)?;
            } else if is("IFCSWEPTDISKSOLID") {
                self.swept_disk(&file.step.record(id)?, frame)
                    .unwrap_or_else(|| self.meshed(id, frame, depth > 0));
            } else if !OUTLINES.into_iter().any(is) {
                self.meshed(id, frame, depth > 0);
            }
        }
        Some(())
    }

    fn tube(&mut self, path: &[Vec3], radius: f64, inner_radius: Option<f64>, frame: Frame) {
        let across = (path[1] - path[0]).normalize_or(Vec3::Z).any_orthonormal_vector();
        let scale = frame.transform_vector3(across).length();
        let path = path.iter().map(|point| frame.transform_point3(*point)).collect();
        self.body.tubes.push(Tube {
            path,
            radius: radius * scale,
            inner_radius: inner_radius.map(|inner| inner * scale),
        });
    }

    fn extrusion(&mut self, solid: &Record, frame: Frame, shared: bool) -> Option<()> {
        let file = self.shapes.file();
        let sweep =
            file.step.vector(solid.get(2))?.try_normalize()? * solid.get(3).number()? * file.length;
        let placed = frame * file.axes(solid.get(1))?;
        if sweep.z.abs() < 1e-9 {
            return Some(());
        }
        match profile::read(file, &file.step.follow(solid.get(0))?) {
            Some(Profile::Round { centre, radius, inner_radius }) => {
                self.tube(&[centre, centre + sweep], radius, inner_radius, placed)
            }
            Some(Profile::Convex(outline)) => {
                let ends = if sweep.z > 0.0 { [Vec3::ZERO, sweep] } else { [sweep, Vec3::ZERO] };
                let rings =
                    ends.map(|end| outline.iter().map(|corner| corner.extend(0.0) + end).collect());
                self.add(Arc::new(Mesh::loft(&rings)), placed);
            }
            None => self.meshed(solid.id, frame, shared),
        }
        Some(())
    }

    fn swept_disk(&mut self, solid: &Record, frame: Frame) -> Option<()> {
        let file = self.shapes.file();
        let (path, _) = profile::corners(file, &file.step.follow(solid.get(0))?)
            .filter(|(path, _)| path.len() >= 2)?;
        self.tube(&path, file.size(solid.get(1))?, file.size(solid.get(2)), frame);
        Some(())
    }

    fn add(&mut self, mesh: Arc<Mesh>, frame: Frame) {
        self.triangles += mesh.triangles.len();
        self.body.meshes.push((mesh, frame));
    }

    fn meshed(&mut self, id: u32, frame: Frame, shared: bool) {
        let cache = || self.shapes.shared.lock().unwrap_or_else(PoisonError::into_inner);
        let known = shared.then(|| cache().get(&id).cloned()).flatten();
        let (mesh, read) = known.unwrap_or_else(|| {
            let (mesh, read) = faces::mesh(self.shapes.file(), id);
            (mesh.or_else(|| mesher::item(self.shapes.file(), id)).map(Arc::new), read)
        });
        if shared {
            cache().insert(id, (mesh.clone(), read));
        }
        self.corners += read;
        match mesh {
            Some(mesh) => self.add(mesh, frame),
            None => self.declined = true,
        }
    }
}

impl Source for Shapes {
    /// Empty where a reference dangles or a limit is passed: part of a body would be measured wrongly.
    fn body(&self, element: &Element) -> Body {
        self.read(element).unwrap_or_default()
    }

    fn excerpt(&self, step_id: u32) -> String {
        self.step.readable(step_id)
    }
}
