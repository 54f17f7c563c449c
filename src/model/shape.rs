//! An element's body: round tubes where the file says so, triangles otherwise.

use super::{Frame, Vec3};
use smallvec::SmallVec;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

/// A circle swept along a path of two or more distinct points.
#[derive(Clone, Debug)]
pub struct Tube {
    pub path: SmallVec<[Vec3; 2]>,
    pub radius: f64,
    pub inner_radius: Option<f64>,
}

#[derive(Clone, Default)]
pub struct Body {
    pub tubes: Vec<Tube>,
    /// A mapped shape is meshed once and shared; the frame puts it in the world.
    pub meshes: Vec<(Arc<Mesh>, Frame)>,
}

impl Body {
    /// The least and greatest corner of the box that holds it.
    pub fn extent(&self) -> Option<[Vec3; 2]> {
        let tubes = self.tubes.iter().flat_map(|tube| {
            tube.path.array_windows().map(|&[from, to]| {
                let axis = (to - from).normalize_or_zero();
                let reach = (Vec3::ONE - axis * axis).max(Vec3::ZERO).map(f64::sqrt) * tube.radius;
                [from.min(to) - reach, from.max(to) + reach]
            })
        });
        let meshes = self.meshes.iter().flat_map(|(mesh, frame)| {
            mesh.points.iter().map(|point| [frame.transform_point3(*point); 2])
        });
        tubes.chain(meshes).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }

    pub fn is_empty(&self) -> bool {
        self.tubes.is_empty() && self.meshes.is_empty()
    }
}

impl Mesh {
    pub fn corners(&self) -> impl Iterator<Item = [Vec3; 3]> + Clone + '_ {
        self.triangles.iter().map(|triangle| triangle.map(|i| self.points[i as usize]))
    }

    /// Of a closed mesh; negative if its faces look inward.
    pub fn signed_volume(&self) -> f64 {
        let origin = self.points.first().copied().unwrap_or_default();
        let cone = |[a, b, c]: [Vec3; 3]| (a - origin).dot((b - origin).cross(c - origin)) / 6.0;
        self.corners().map(cone).sum()
    }

    pub fn append(&mut self, other: &Mesh, frame: &Frame) {
        let base = self.points.len() as u32;
        let mirrored = frame.matrix3.determinant() < 0.0;
        self.points.extend(other.points.iter().map(|point| frame.transform_point3(*point)));
        let wound =
            |&[a, b, c]: &[u32; 3]| if mirrored { [a, c, b] } else { [a, b, c] }.map(|i| i + base);
        self.triangles.extend(other.triangles.iter().map(wound));
    }

    /// The solid through convex `rings` of equal length, each anticlockwise seen from the next.
    pub fn loft(rings: &[Vec<Vec3>]) -> Mesh {
        let (count, sides) = (rings.len() as u32, rings[0].len() as u32);
        let mut triangles = Vec::with_capacity((2 * sides * count) as usize);
        for base in (0..count - 1).map(|ring| ring * sides) {
            for (a, b) in (0..sides).map(|i| (base + i, base + (i + 1) % sides)) {
                triangles.extend([[a, b, b + sides], [a, b + sides, a + sides]]);
            }
        }
        let last = (count - 1) * sides;
        triangles
            .extend((1..sides - 1).flat_map(|i| [[0, i + 1, i], [last, last + i, last + i + 1]]));
        Mesh { points: rings.concat(), triangles }
    }
}
