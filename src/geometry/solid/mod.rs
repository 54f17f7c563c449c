//! A triangle mesh in the world, ready for rays and distances.

pub mod form;

pub use form::Form;

use super::{Bounds, line, plane};
use crate::model::{Body, Frame, Mesh, Tube, Vec2, Vec3};
use parry3d_f64::query::{PointQuery, Ray, RayCast};
use parry3d_f64::shape::{TriMesh, Triangle};
use rustc_hash::FxHashMap;
use std::f64::consts::TAU;
use std::sync::{LazyLock, OnceLock};

/// Up to this many triangles, trying each is quicker than building a tree.
const FEW: usize = 48;

pub struct Solid {
    pub mesh: Mesh,
    pub bounds: Bounds,
    /// Up to this many triangles, each is tried in turn.
    few: usize,
    /// It is its own bounding box, as most rooms are.
    is_box: bool,
    tree: OnceLock<Option<Box<TriMesh>>>,
    form: OnceLock<Option<Box<Form>>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub distance: f64,
    pub point: Vec3,
    /// Of the face, on either side of it.
    pub normal: Vec3,
}

fn tube_mesh(tube: &Tube) -> Mesh {
    static CIRCLE: LazyLock<[Vec2; 96]> =
        LazyLock::new(|| std::array::from_fn(|side| Vec2::from_angle(TAU * side as f64 / 96.0)));
    let corners = CIRCLE
        .iter()
        .step_by(if tube.radius > 0.25 { 1 } else { 6 })
        .map(|corner| *corner * tube.radius);
    let last = tube.path.len() - 1;
    let mut across = (tube.path[1] - tube.path[0]).normalize_or(Vec3::Z).any_orthonormal_vector();
    let ring = |i: usize| {
        let axis =
            (tube.path[(i + 1).min(last)] - tube.path[i.saturating_sub(1)]).normalize_or(Vec3::Z);
        across = across.reject_from_normalized(axis).normalize_or(axis.any_orthonormal_vector());
        corners.clone().map(|at| tube.path[i] + across * at.x + axis.cross(across) * at.y).collect()
    };
    Mesh::loft(&(0..=last).map(ring).collect::<Vec<_>>())
}

/// A triangle's normal, as long as its area.
pub fn area_vector([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(c - a) / 2.0
}

/// A quick test that rules out most triangles: seen along the line, two of their edges pass it on clearly opposite sides.
fn is_beside(corners: [Vec3; 3], from: Vec3, direction: Vec3) -> bool {
    let [a, b, c] = corners.map(|corner| corner - from);
    let (across, slack) =
        (direction.cross(a), 1e-9 * (a.length_squared() + b.length_squared() + c.length_squared()));
    let sides = Vec3::new(across.dot(b), direction.cross(b).dot(c), -across.dot(c));
    sides.min_element() < -slack && sides.max_element() > slack
}

/// For each point, the first point at the same place within 0.02 mm.
pub fn weld(points: &[Vec3]) -> Vec<u32> {
    let mut first = FxHashMap::with_capacity_and_hasher(points.len(), Default::default());
    // The odd offset keeps round coordinates away from the edges of the cells.
    let cell = |point: Vec3| ((point - points[0]) / 2e-5 + 0.3719).floor().as_i64vec3();
    (0..points.len() as u32).map(|i| *first.entry(cell(points[i as usize])).or_insert(i)).collect()
}

impl Solid {
    pub fn new(mesh: Mesh) -> Option<Self> {
        let bounds =
            Bounds::of(mesh.points.iter().copied()).filter(|_| !mesh.triangles.is_empty())?;
        let mut solid = Solid {
            mesh,
            bounds,
            few: FEW,
            is_box: false,
            tree: OnceLock::new(),
            form: OnceLock::new(),
        };
        let fills = |volume: f64| volume >= bounds.size().element_product() * (1.0 - 1e-12);
        let at_corner = |point: &Vec3| (point.cmpeq(bounds.min) | point.cmpeq(bounds.max)).all();
        solid.is_box = solid.mesh.triangles.len() == 12
            && solid.mesh.points.iter().all(at_corner)
            && solid.volume().is_some_and(fills);
        Some(solid)
    }

    pub fn of(body: &Body) -> Option<Self> {
        let mut mesh = Mesh::default();
        body.tubes.iter().for_each(|tube| mesh.append(&tube_mesh(tube), &Frame::IDENTITY));
        body.meshes.iter().for_each(|(part, frame)| mesh.append(part, frame));
        Solid::new(mesh)
    }

    pub fn union<'a>(parts: impl IntoIterator<Item = &'a Solid>) -> Option<Self> {
        let mut mesh = Mesh::default();
        parts.into_iter().for_each(|part| mesh.append(&part.mesh, &Frame::IDENTITY));
        Solid::new(mesh)
    }

    /// For a solid that will be asked a question or two, which do not repay a tree.
    pub fn briefly(self) -> Self {
        Solid { few: 20_000, ..self }
    }

    fn tree(&self) -> Option<&TriMesh> {
        let build = || {
            TriMesh::new(self.mesh.points.clone(), self.mesh.triangles.clone()).ok().map(Box::new)
        };
        if self.mesh.triangles.len() <= self.few {
            None
        } else {
            self.tree.get_or_init(build).as_deref()
        }
    }

    /// The first face along a unit `direction`, within `reach`.
    pub fn ray(&self, from: Vec3, direction: Vec3, reach: f64) -> Option<Hit> {
        if !Bounds::crossing(from, direction, reach)(self.bounds) {
            return None;
        }
        let ray = Ray::new(from, direction);
        let hit = match self.tree() {
            Some(tree) => tree.cast_local_ray_and_get_normal(&ray, reach, false),
            None => (self.mesh.corners())
                .filter(|&corners| !is_beside(corners, from, direction))
                .filter_map(|[a, b, c]| {
                    Triangle::new(a, b, c).cast_local_ray_and_get_normal(&ray, reach, false)
                })
                .min_by(|a, b| a.time_of_impact.total_cmp(&b.time_of_impact)),
        }?;
        Some(Hit {
            distance: hit.time_of_impact,
            point: ray.point_at(hit.time_of_impact),
            normal: hit.normal,
        })
    }

    /// Whether [`Solid::ray`] would meet a face; quicker, since any will do.
    pub fn blocks(&self, from: Vec3, direction: Vec3, reach: f64) -> bool {
        let crosses = Bounds::crossing(from, direction, reach);
        let stops = |&triangle: &[u32; 3]| {
            let corners @ [a, b, c] = triangle.map(|corner| self.mesh.points[corner as usize]);
            !is_beside(corners, from, direction)
                && Triangle::new(a, b, c).intersects_local_ray(&Ray::new(from, direction), reach)
        };
        crosses(self.bounds)
            && match self.tree() {
                Some(tree) => (tree
                    .bvh()
                    .leaves(|node| crosses(Bounds { min: node.mins(), max: node.maxs() })))
                .any(|leaf| self.mesh.triangles.get(leaf as usize).is_some_and(stops)),
                None => self.mesh.triangles.iter().any(stops),
            }
    }

    /// As [`Solid::ray`], but a ray along the seam of two triangles does not slip between them.
    pub fn aim(&self, from: Vec3, direction: Vec3, reach: f64) -> Option<Hit> {
        // One that slips through may still meet the far side.
        let first = self.ray(from, direction, reach);
        let short = first.map_or(reach, |hit| hit.distance - 1e-4);
        (short > 0.0)
            .then(|| self.ray(from + Vec3::new(3e-7, 7e-7, 5e-7), direction, short))
            .flatten()
            .or(first)
    }

    /// The nearest point of the surface.
    pub fn nearest(&self, to: Vec3) -> Hit {
        let on = |corners: [Vec3; 3]| {
            let point = Triangle::new(corners[0], corners[1], corners[2])
                .project_local_point(to, false)
                .point;
            Hit {
                distance: point.distance(to),
                point,
                normal: area_vector(corners).normalize_or_zero(),
            }
        };
        let face = self.tree().and_then(|tree| {
            self.mesh
                .triangles
                .get(tree.project_local_point_and_get_feature(to).0.subshape as usize)
        });
        let in_tree = face
            .map(|face| on(face.map(|corner| self.mesh.points[corner as usize])))
            .filter(|hit| hit.distance.is_finite());
        let each = || self.mesh.corners().map(on).filter(|hit| hit.distance.is_finite());
        (in_tree.or_else(|| each().min_by(|a, b| a.distance.total_cmp(&b.distance)))).unwrap_or(
            Hit {
                distance: self.bounds.distance(to),
                point: self.bounds.centre(),
                normal: Vec3::Z,
            },
        )
    }

    /// By the parity of crossings along three rays, which bears a small hole or a flipped face.
    pub fn contains(&self, point: Vec3) -> bool {
        let odd = |direction: Vec3| {
            let (direction, mut from, mut crossings) = (direction.normalize(), point, 0);
            while let Some(hit) = self.ray(from, direction, f64::MAX).filter(|_| crossings < 64) {
                (from, crossings) = (hit.point + direction * 1e-6, crossings + 1);
            }
            crossings % 2 == 1
        };
        if self.bounds.distance(point) > 0.0 {
            return false;
        }
        if self.is_box
            && (point - self.bounds.min).min(self.bounds.max - point).min_element() > 1e-6
        {
            return true;
        }
        let (up, side) = (odd(Vec3::new(0.013, 0.029, 1.0)), odd(Vec3::new(0.87, -0.47, 0.017)));
        if up == side { up } else { odd(Vec3::new(-0.41, 0.89, -0.023)) }
    }

    /// 0 inside.
    pub fn distance(&self, point: Vec3) -> f64 {
        if self.contains(point) { 0.0 } else { self.nearest(point).distance }
    }

    /// The least distance to a segment, which is sampled every 5 cm and at the solid's own corners.
    pub fn distance_to_segment(&self, from: Vec3, to: Vec3) -> f64 {
        let length = from.distance(to);
        if length > 0.0 && self.aim(from, (to - from) / length, length).is_some() {
            return 0.0;
        }
        let corners =
            self.mesh.points.iter().map(|&p| line::nearest_on_segment(from, to, p).distance(p));
        let mut least = corners.fold(self.distance(from), f64::min);
        let mut along = 0.0;
        while along < length {
            // No point nearer than `least` can lie within the margin by which this one missed.
            let here = self.nearest(from.lerp(to, along / length)).distance;
            least = least.min(here);
            along += (here - least).max(0.05).max(length / 1e4);
        }
        least.min(self.nearest(to).distance)
    }

    /// The least distance from either solid's corners to the other's surface.
    pub fn gap(&self, other: &Solid) -> f64 {
        let one_way = |from: &Solid, to: &Solid, least: f64| {
            let closer = |least: f64, &point: &Vec3| match to.bounds.distance(point) < least {
                true => least.min(to.distance(point)),
                false => least,
            };
            from.mesh.points.iter().fold(least, closer)
        };
        one_way(other, self, one_way(self, other, f64::INFINITY))
    }

    pub fn area(&self) -> f64 {
        self.mesh.corners().map(|corners| area_vector(corners).length()).sum()
    }

    /// The enclosed volume, if the faces close and agree on which side is out.
    pub fn volume(&self) -> Option<f64> {
        let centre = self.bounds.centre();
        let (mut leak, mut volume) = (Vec3::ZERO, 0.0);
        let mut flux = Vec3::ZERO;
        for corners in self.mesh.corners() {
            let (area, middle) =
                (area_vector(corners), corners.iter().map(|&p| p - centre).sum::<Vec3>() / 3.0);
            leak += area;
            flux += area * middle;
            volume += area.dot(middle) / 3.0;
        }
        // Each axis gives the volume by itself. They agree on a closed surface, even one with T-junctions.
        let closed = leak.length() <= 1e-4 * self.area()
            && (flux - volume).abs().max_element() <= 1e-3 * volume.abs();
        (closed && volume.abs() > 1e-9).then_some(volume.abs())
    }

    /// The area of its outline seen along a unit `direction`, with hollows filled.
    pub fn silhouette(&self, direction: Vec3) -> f64 {
        let ((u, v), centre) = (direction.any_orthonormal_pair(), self.bounds.centre());
        let flat =
            self.mesh.points.iter().map(|&p| Vec2::new((p - centre).dot(u), (p - centre).dot(v)));
        plane::signed_area(&plane::hull(flat))
    }

    /// Its convex outline from above.
    pub fn plan(&self) -> Vec<Vec2> {
        plane::hull(self.mesh.points.iter().map(|point| point.truncate()))
    }

    /// The least and greatest distance of its points from `origin`, along a unit `direction`.
    pub fn extent(&self, origin: Vec3, direction: Vec3) -> (f64, f64) {
        let along = self.mesh.points.iter().map(|&point| (point - origin).dot(direction));
        along.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), at| {
            (least.min(at), most.max(at))
        })
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn block(min: Vec3, max: Vec3) -> Solid {
        let ring = |z| {
            [(min.x, min.y), (max.x, min.y), (max.x, max.y), (min.x, max.y)]
                .map(|(x, y)| Vec3::new(x, y, z))
        };
        Solid::new(Mesh::loft(&[ring(min.z).to_vec(), ring(max.z).to_vec()])).unwrap()
    }

    #[test]
    fn a_block_is_measured() {
        let solid = block(Vec3::ZERO, Vec3::new(2.0, 3.0, 4.0));
        assert!(
            (solid.volume().unwrap() - 24.0).abs() < 1e-9 && (solid.area() - 52.0).abs() < 1e-9
        );
        assert!(solid.contains(Vec3::ONE) && !solid.contains(Vec3::new(1.0, 1.0, 4.1)));
        assert!(
            (solid.distance_to_segment(Vec3::new(-5.0, 1.0, 4.5), Vec3::new(9.0, 1.0, 4.5)) - 0.5)
                .abs()
                < 1e-9
        );
    }

    #[test]
    fn distances_hold_on_a_mesh_of_many_faces() {
        let tank =
            Tube { path: [Vec3::ZERO, Vec3::Z * 10.0].into(), radius: 4.0, inner_radius: None };
        let solid = Solid::of(&Body { tubes: vec![tank], meshes: vec![] }).unwrap();
        for turn in 0..20 {
            let point = (Vec2::from_angle(f64::from(turn)) * 4.65).extend(5.0);
            assert!((solid.distance(point) - 0.65).abs() < 0.005, "{point}");
        }
    }

    #[test]
    fn a_ray_is_blocked_only_within_its_reach() {
        let tank =
            Tube { path: [Vec3::ZERO, Vec3::Z * 10.0].into(), radius: 4.0, inner_radius: None };
        let tank = Solid::of(&Body { tubes: vec![tank], meshes: vec![] }).unwrap();
        for solid in [tank, block(Vec3::new(-4.0, -4.0, 0.0), Vec3::new(4.0, 4.0, 10.0))] {
            let from = Vec3::new(7.0, 0.01, 5.0);
            assert_eq!([2.9, 3.1].map(|reach| solid.blocks(from, -Vec3::X, reach)), [false, true]);
            assert!([Vec3::X, Vec3::Y, Vec3::Z].iter().all(|&away| !solid.blocks(
                from,
                away,
                f64::MAX
            )));
        }
    }

    #[test]
    fn a_ray_at_a_seam_stops_on_the_near_side() {
        let tank = Tube {
            path: [Vec3::ZERO, Vec3::new(0.0, 0.0, 10.0)].into(),
            radius: 4.0,
            inner_radius: None,
        };
        let whole = Solid::of(&Body { tubes: vec![tank], meshes: vec![] }).unwrap();
        for turn in 0..40 {
            let (mut mesh, frame) =
                (Mesh::default(), Frame::from_rotation_z(f64::from(turn) * 0.37));
            mesh.append(&whole.mesh, &frame);
            let solid = Solid::new(mesh).unwrap();
            for out in solid.mesh.points.iter().map(|point| point.with_z(0.0).normalize()) {
                assert!(
                    (solid.aim(out.with_z(1.0) * 5.0, -out, f64::MAX).unwrap().distance - 1.0)
                        .abs()
                        < 1e-5
                );
            }
        }
    }

    #[test]
    fn an_open_or_half_flipped_surface_has_no_volume() {
        let whole = block(Vec3::ZERO, Vec3::ONE).mesh;
        let mut tube = whole.clone();
        tube.triangles.truncate(8);
        let mut flipped = whole;
        flipped.triangles[8..].iter_mut().for_each(|triangle| triangle.swap(0, 1));
        assert_eq!([tube, flipped].map(|mesh| Solid::new(mesh).unwrap().volume()), [None, None]);
    }
}
