//! Any item as one mesh, and solids that are cut from or joined to one another.

use super::{curve, faces, loft, solids};
use crate::base::limits::{OPERAND_TRIANGLES, OPERANDS};
use crate::geometry::Bounds;
use crate::ifc::index::Scaled;
use crate::ifc::mesher::{self, Operation};
use crate::ifc::record::{Attr, Record};
use crate::model::{Frame, Mesh, Vec2, Vec3};
use smallvec::smallvec;

/// How many operations may nest in second operands. Exporters chain theirs through the first.
const NESTING: usize = 32;

/// Meshes one item, and counts the work.
pub struct ItemMesher<'a> {
    file: Scaled<'a>,
    operands: usize,
    /// Points and corners of faces read.
    pub corners: usize,
}

fn operation(record: &Record) -> Option<Operation> {
    if !record.is("IFCBOOLEANRESULT") && !record.is("IFCBOOLEANCLIPPINGRESULT") {
        return None;
    }
    match record.get(0).word()? {
        "DIFFERENCE" => Some(Operation::Difference),
        "UNION" => Some(Operation::Union),
        "INTERSECTION" => Some(Operation::Intersection),
        _ => None,
    }
}

fn is_half_space(record: &Record) -> bool {
    ["IFCHALFSPACESOLID", "IFCBOXEDHALFSPACE", "IFCPOLYGONALBOUNDEDHALFSPACE"]
        .iter()
        .any(|kind| record.is(kind))
}

fn placed(mesh: &Mesh, frame: &Frame) -> Mesh {
    let mut moved = Mesh::default();
    moved.append(mesh, frame);
    moved
}

/// The box of `host` in the coordinates of `frame`, with room to spare so that no face of it grazes
/// the host.
fn around(host: &Mesh, frame: &Frame) -> Option<Bounds> {
    let inverse = frame.inverse();
    let bounds = Bounds::of(host.points.iter().map(|point| inverse.transform_point3(*point)))?;
    Some(bounds.grown(bounds.size().length() / 8.0))
}

fn slab(outline: Vec<Vec2>, from: f64, to: f64, frame: Frame) -> Option<Mesh> {
    let prism = loft::prism(smallvec![outline], Vec3::Z * (to - from))?;
    Some(placed(&prism, &(frame * Frame::from_translation(Vec3::Z * from))))
}

impl<'a> ItemMesher<'a> {
    pub fn new(file: Scaled<'a>) -> Self {
        ItemMesher { file, operands: 0, corners: 0 }
    }

    /// In the coordinates of its representation, in metres.
    pub fn mesh(&mut self, id: u32) -> Option<Mesh> {
        self.solid(self.file.step.record(id)?, 0).filter(|mesh| !mesh.triangles.is_empty())
    }

    fn operand(&mut self, attr: Attr) -> Option<Record<'a>> {
        self.operands += 1;
        self.file.step.follow(attr).filter(|_| self.operands <= OPERANDS)
    }

    fn solid(&mut self, mut item: Record<'a>, depth: usize) -> Option<Mesh> {
        let mut steps = Vec::new();
        loop {
            item = match operation(&item) {
                Some(operation) => {
                    steps.push((operation, item.get(2)));
                    self.operand(item.get(1))?
                }
                None if item.is("IFCCSGSOLID") => self.operand(item.get(0))?,
                None => break,
            };
        }
        let mut mesh = self.leaf(&item)?;
        for (operation, other) in steps.into_iter().rev() {
            let other = self.operand(other).filter(|_| depth < NESTING)?;
            let other = match is_half_space(&other) {
                true if operation == Operation::Union => return None,
                true => self.half_space(&other, &mesh)?,
                false => self.solid(other, depth + 1)?,
            };
            if mesh.triangles.len() + other.triangles.len() > OPERAND_TRIANGLES {
                return None;
            }
            mesh = mesher::combine(mesh, &other, operation)?;
        }
        Some(mesh)
    }

    fn leaf(&mut self, item: &Record) -> Option<Mesh> {
        let (faces, corners) = faces::mesh(self.file, item);
        self.corners += corners;
        faces
            .or_else(|| solids::mesh(self.file, item).map(|(mesh, frame)| placed(&mesh, &frame)))
            .or_else(|| mesher::item(self.file, item.id, &mut self.corners))
    }

    /// As much of a half-space as can meet `host`.
    fn half_space(&self, half: &Record, host: &Mesh) -> Option<Mesh> {
        let file = self.file;
        let plane = file.step.follow(half.get(0)).filter(|surface| surface.is("IFCPLANE"))?;
        let frame = file.axes(plane.get(0))?;
        let Bounds { min, max } = around(host, &frame)?;
        // With the flag set, the plane's normal points away from the material.
        let (from, to) = match half.get(1).word()? {
            "T" => (min.z, max.z.min(0.0)),
            _ => (min.z.max(0.0), max.z),
        };
        if from >= to {
            return Some(Mesh::default());
        }
        let corners = [(min.x, min.y), (max.x, min.y), (max.x, max.y), (min.x, max.y)];
        let block = slab(corners.map(Vec2::from).to_vec(), from, to, frame)?;
        if !half.is("IFCPOLYGONALBOUNDEDHALFSPACE") {
            return Some(block);
        }
        let frame = file.axes(half.get(2))?;
        let Bounds { min, max } = around(&block, &frame)?;
        let outline =
            Some(curve::read(file, half.get(3))?.outline()).filter(|all| all.len() >= 3)?;
        mesher::combine(block, &slab(outline, min.z, max.z, frame)?, Operation::Intersection)
    }
}
