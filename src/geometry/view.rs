//! Solids seen square-on from a plane: what they cover of it, and how deep they lie.

use super::{Bounds, Polygons, Solid};
use crate::model::{Vec2, Vec3};
use smallvec::SmallVec;

/// Larger meshes are not tried for convexity, which costs the square of their size.
const PLAIN_MESH: usize = 64;

/// From and to, along the direction of sight.
pub type Depths = (f64, f64);

type Facet = SmallVec<[Vec3; 8]>;

/// A plane with axes of its own, looked through along `out`.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub origin: Vec3,
    pub across: Vec3,
    pub up: Vec3,
    pub out: Vec3,
}

/// The part of a convex facet where `margin` is not negative.
fn clip(facet: &Facet, margin: impl Fn(Vec3) -> f64) -> Facet {
    let mut kept = Facet::new();
    for (at, &a) in facet.iter().enumerate() {
        let b = facet[(at + 1) % facet.len()];
        if margin(a) >= 0.0 {
            kept.push(a);
        }
        if (margin(a) >= 0.0) != (margin(b) >= 0.0) {
            // Always from the kept end, so that two facets cut their common edge at one point.
            let (inner, outer) = if margin(a) >= 0.0 { (a, b) } else { (b, a) };
            kept.push(inner.lerp(outer, margin(inner) / (margin(inner) - margin(outer))));
        }
    }
    kept
}

fn flat(facet: &Facet) -> Vec<Vec2> {
    facet.iter().map(|corner| corner.truncate()).collect()
}

/// No face has corners of the solid on both of its sides, and none is missing.
pub fn is_convex(solid: &Solid) -> bool {
    let is_outer = |[a, b, c]: [Vec3; 3]| {
        let (least, most) = solid.extent(a, (b - a).cross(c - a).normalize_or_zero());
        least > -1e-5 || most < 1e-5
    };
    let (least, most) = (4, PLAIN_MESH);
    (least..=most).contains(&solid.mesh.triangles.len())
        && solid.mesh.corners().all(is_outer)
        && solid.volume().is_some()
}

impl View {
    /// From below: its axes are x and y, and depth is height.
    pub const PLAN: View = View { origin: Vec3::ZERO, across: Vec3::X, up: Vec3::Y, out: Vec3::Z };

    /// Across, up and depth.
    pub fn local(&self, point: Vec3) -> Vec3 {
        let from = point - self.origin;
        Vec3::new(from.dot(self.across), from.dot(self.up), from.dot(self.out))
    }

    pub fn world(&self, point: Vec2, depth: f64) -> Vec3 {
        self.origin + self.across * point.x + self.up * point.y + self.out * depth
    }

    /// The box round `area`, drawn out through `depths`.
    pub fn bounds(&self, area: &Polygons, depths: Depths) -> Bounds {
        let ends = |corner| [self.world(corner, depths.0), self.world(corner, depths.1)];
        Bounds::of(area.corners().flat_map(ends)).unwrap_or(Bounds::at(self.origin))
    }

    fn facets<'a>(&'a self, solid: &'a Solid) -> impl Iterator<Item = Facet> + 'a {
        solid.mesh.corners().map(|corners| corners.into_iter().map(|c| self.local(c)).collect())
    }

    fn between<'a>(&'a self, solid: &'a Solid, depths: Depths) -> impl Iterator<Item = Facet> + 'a {
        self.facets(solid)
            .map(move |facet| clip(&clip(&facet, |p| p.z - depths.0), |p| depths.1 - p.z))
    }

    /// The convex outline of the part of a solid that lies within `depths`.
    pub fn outline(&self, solid: &Solid, depths: Depths) -> Polygons {
        let (near, far) = solid.extent(self.origin, self.out);
        if near >= depths.0 && far <= depths.1 {
            return Polygons::hull(solid.mesh.points.iter().map(|&p| self.local(p).truncate()));
        }
        Polygons::hull(self.between(solid, depths).flatten().map(Vec3::truncate))
    }

    /// All that is hidden by the part of a solid that lies within `depths`.
    pub fn shadow(&self, solid: &Solid, depths: Depths) -> Polygons {
        if is_convex(solid) {
            return self.outline(solid, depths);
        }
        let faces = Polygons::covered_by(self.between(solid, depths).map(|f| flat(&f)).collect());
        let (near, far) = solid.extent(self.origin, self.out);
        if near >= depths.0 || far <= depths.1 {
            return faces;
        }
        // Where it is solid all the way, it has no face there; a ray onward leaves it once more
        // than it enters.
        let onward: Vec<_> = self.between(solid, (depths.1, f64::MAX)).map(|f| flat(&f)).collect();
        Polygons::union([&faces, &Polygons::oddly_covered_by(&onward)])
    }

    /// How deep a solid lies behind a rectangle. Its faces that are wholly outside `window` belong
    /// to some other part of it, and are left out.
    pub fn depths(
        &self,
        solid: &Solid,
        (min, max): (Vec2, Vec2),
        window: Depths,
    ) -> Option<Depths> {
        let mut found: Option<Depths> = None;
        for mut facet in self.facets(solid) {
            let Some(own) = Bounds::of(facet.iter().copied()) else { continue };
            if !own.meets(Bounds { min: min.extend(window.0), max: max.extend(window.1) }) {
                continue;
            }
            if own.size().z > 1e-6 {
                for axis in 0..2 {
                    facet = clip(&clip(&facet, |p| p[axis] - min[axis]), |p| max[axis] - p[axis]);
                }
            }
            for depth in facet.iter().map(|corner| corner.z) {
                found = Some(found.map_or((depth, depth), |(a, b)| (a.min(depth), b.max(depth))));
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::super::solid::tests::block;
    use super::*;

    #[test]
    fn a_gap_between_two_piers_casts_no_shadow() {
        let piers = [0.0, 3.0].map(|x| block(Vec3::new(x, 0.0, 0.0), Vec3::new(x + 1.0, 2.0, 4.0)));
        let both = Solid::union(&piers).unwrap();
        for depths in [(1.0, 2.0), (-1.0, 5.0), (3.0, 9.0)] {
            assert!((View::PLAN.shadow(&both, depths).area() - 4.0).abs() < 1e-6);
        }
        assert!((View::PLAN.outline(&both, (1.0, 2.0)).area() - 8.0).abs() < 1e-6);
        assert!(View::PLAN.shadow(&both, (5.0, 6.0)).is_empty());
    }
}
