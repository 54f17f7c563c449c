//! Bodies as compact drawing data: tubes by their ends, and each distinct mesh once however often
//! it is placed.

use crate::geometry::Bounds;
use crate::model::{Body, Frame, Mesh, Vec3};
use rustc_hash::FxHashMap;
use serde::Serialize;

/// Whole numbers count ten-thousandths: of a metre, or of a unit vector.
const STEPS: f64 = 1e4;
/// Past these numbers of triangles, in the file or on the screen, a body is drawn as its box.
const MOST_STORED: usize = 400_000;
const MOST_DRAWN: usize = 2_500_000;
const MOST_IN_ONE: usize = 60_000;

pub fn steps(value: f64) -> i64 {
    (value * STEPS).round() as i64
}

pub fn whole(point: Vec3) -> [i64; 3] {
    point.to_array().map(steps)
}

#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize)]
struct Shape {
    points: Vec<i64>,
    triangles: Vec<u32>,
}

impl Shape {
    /// About its own first point, so that copies which an exporter has moved into place are found
    /// to be the same.
    fn of(mesh: &Mesh, scale: f64) -> Shape {
        let (mut shape, mut seen) = (Shape::default(), FxHashMap::default());
        let mut weld = |point: &Vec3| {
            let (point, next) = (whole((*point - mesh.points[0]) * scale), seen.len() as u32);
            *seen.entry(point).or_insert_with(|| {
                shape.points.extend(point);
                next
            })
        };
        let welded: Vec<u32> = mesh.points.iter().map(&mut weld).collect();
        let corners = mesh.triangles.iter().map(|triangle| triangle.map(|i| welded[i as usize]));
        shape.triangles =
            corners.filter(|[a, b, c]| a != b && b != c && c != a).flatten().collect();
        shape
    }
}

#[derive(Default, Serialize)]
pub struct Shapes {
    meshes: Vec<Shape>,
    /// 3×3 matrices, by column.
    turns: Vec<[i64; 9]>,
    /// Element, mesh, turn, x, y, z.
    placed: Vec<i64>,
    /// Element, radius, and the two ends.
    tubes: Vec<i64>,
    #[serde(skip)]
    origin: Vec3,
    #[serde(skip)]
    mesh_numbers: FxHashMap<Shape, usize>,
    #[serde(skip)]
    turn_numbers: FxHashMap<[i64; 9], usize>,
    #[serde(skip)]
    stored: usize,
    #[serde(skip)]
    drawn: usize,
}

impl Shapes {
    /// Places are measured from `origin`, because the viewer's 32-bit numbers cannot hold survey
    /// coordinates.
    pub fn about(origin: Vec3) -> Shapes {
        Shapes { origin, ..Shapes::default() }
    }

    fn place(&mut self, element: usize, shape: Shape, turn: [f64; 9], at: Vec3) {
        let (triangles, turn) = (shape.triangles.len() / 3, turn.map(steps));
        self.drawn += triangles;
        let mesh = *self.mesh_numbers.entry(shape).or_insert_with_key(|shape| {
            self.stored += triangles;
            self.meshes.push(shape.clone());
            self.meshes.len() - 1
        });
        let turn = *self.turn_numbers.entry(turn).or_insert_with(|| {
            self.turns.push(turn);
            self.turns.len() - 1
        });
        self.placed.extend(
            [element, mesh, turn]
                .map(|number| number as i64)
                .into_iter()
                .chain(whole(at - self.origin)),
        );
    }

    pub fn add_box(&mut self, element: usize, bounds: Bounds) {
        let ring = |z| {
            [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
                .map(|(x, y)| Vec3::new(x, y, z))
                .to_vec()
        };
        let stretch =
            Frame::from_scale(bounds.size().max(Vec3::splat(1e-3))).matrix3.to_cols_array();
        self.place(
            element,
            Shape::of(&Mesh::loft(&[ring(0.0), ring(1.0)]), 1.0),
            stretch,
            bounds.min,
        );
    }

    /// Returns whether it is drawn as it is, and not as its box.
    pub fn add(&mut self, element: usize, body: &Body) -> bool {
        let shape = |(mesh, frame): &(std::sync::Arc<Mesh>, Frame)| {
            let scale =
                Some(frame.matrix3.determinant().abs().cbrt()).filter(|scale| scale.is_normal())?;
            let at = frame.transform_point3(*mesh.points.first()?);
            Some((
                Shape::of(mesh, scale),
                frame.matrix3.to_cols_array().map(|part| part / scale),
                at,
            ))
        };
        let shapes: Vec<_> = body.meshes.iter().filter_map(shape).collect();
        let count = |(shape, ..): &(Shape, [f64; 9], Vec3)| shape.triangles.len() / 3;
        let all: usize = shapes.iter().map(count).sum();
        let new: usize = shapes
            .iter()
            .filter(|(shape, ..)| !self.mesh_numbers.contains_key(shape))
            .map(count)
            .sum();
        if all > 12
            && (all > MOST_IN_ONE
                || self.drawn + all > MOST_DRAWN
                || new > 0 && self.stored + new > MOST_STORED)
        {
            Bounds::of_body(body).into_iter().for_each(|bounds| self.add_box(element, bounds));
            return false;
        }
        shapes.into_iter().for_each(|(shape, turn, at)| self.place(element, shape, turn, at));
        for tube in &body.tubes {
            for ends in tube.path.windows(2) {
                self.tubes.extend([element as i64, steps(tube.radius)]);
                self.tubes.extend(ends.iter().flat_map(|end| whole(*end - self.origin)));
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wedge(at: Vec3) -> Body {
        let mesh =
            Mesh { points: vec![at, at + Vec3::X, at + Vec3::Y], triangles: vec![[0, 1, 2]] };
        Body { tubes: Vec::new(), meshes: vec![(mesh.into(), Frame::IDENTITY)] }
    }

    #[test]
    fn moved_copies_share_a_mesh_and_keep_their_millimetres_at_survey_coordinates() {
        let origin = Vec3::new(5e5, 4e6, 0.0);
        let mut shapes = Shapes::about(origin);
        assert!(
            shapes.add(0, &wedge(origin))
                && shapes.add(1, &wedge(origin + Vec3::new(2.001, 0.0, 3.0)))
        );
        assert_eq!(shapes.meshes.len(), 1);
        assert_eq!(shapes.placed, [0, 0, 0, 0, 0, 0, 1, 0, 0, 20_010, 0, 30_000]);
    }
}
