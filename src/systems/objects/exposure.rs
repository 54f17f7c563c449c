//! Lines of sight from nozzles to a surface.

use crate::geometry::{Bounds, Index, Region, Sample, Solid};
use crate::model::{ElementId, Vec3};

/// A face with anything this near in front of it is not exposed to a fire, or to spray.
pub const HIDDEN: f64 = 0.05;

/// Bodies that can stop spray, found by place.
pub struct Screen<'a> {
    solids: Vec<(ElementId, &'a Solid)>,
    index: Index,
}

impl<'a> Screen<'a> {
    pub fn new(solids: Vec<(ElementId, &'a Solid)>) -> Self {
        Screen {
            index: Index::new(solids.iter().map(|(_, solid)| solid.bounds).enumerate()),
            solids,
        }
    }

    pub fn first(&self, from: Vec3, direction: Vec3, reach: f64) -> Option<(ElementId, f64)> {
        let near = self.index.within(Bounds::at(from).join(Bounds::at(from + direction * reach)));
        let hits = near.into_iter().filter_map(|i| {
            Some((self.solids[i].0, self.solids[i].1.ray(from, direction, reach)?.distance))
        });
        hits.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn blocks(&self, from: Vec3, direction: Vec3, reach: f64) -> bool {
        let along = Bounds::at(from).join(Bounds::at(from + direction * reach));
        self.index.any(along, |i| self.solids[i].1.blocks(from, direction, reach))
    }

    fn holds(&self, point: Vec3) -> bool {
        self.index.any(Bounds::at(point), |i| self.solids[i].1.contains(point))
    }
}

/// A body under spray.
pub struct Exposure<'a> {
    pub body: &'a Solid,
    pub screen: Screen<'a>,
    pub cones: Vec<Region>,
    /// It is a room, whose floor is sprayed.
    pub from_inside: bool,
}

impl Exposure<'_> {
    /// Whether spray reaches each of some samples that face one way. `None` for one that is hidden,
    /// and needs none.
    pub fn wetness(&self, face: &[Sample]) -> Vec<Option<bool>> {
        let (Exposure { body, screen, .. }, normal) = (self, face[0].normal);
        let level = face
            .iter()
            .map(|sample| (sample.point - face[0].point).dot(normal))
            .fold(0.0, f64::min);
        // With nothing of the body ahead of its plane, the body cannot shade it. Finding that out
        // costs some rays.
        let is_outermost = level > -1e-4
            && body.mesh.points.len() <= 200 * face.len()
            && body.extent(face[0].point, normal).1 < 1e-4;
        let facing: Vec<&Region> = self
            .cones
            .iter()
            .filter(|cone| (cone.apex - face[0].point).dot(normal) > level)
            .collect();
        let mut found = Vec::with_capacity(face.len());
        for near in face.chunks(32) {
            let bounds = near.iter().fold(Bounds::at(near[0].point), |bounds, sample| {
                bounds.join(Bounds::at(sample.point))
            });
            let mut cones: Vec<&Region> =
                facing.iter().copied().filter(|cone| cone.may_meet(bounds)).collect();
            found.extend(near.iter().map(|sample| {
                let from = sample.point + normal * 2e-3;
                let is_clear = |apex: Vec3| {
                    let (towards, length) = (apex - from).normalize_and_length();
                    (is_outermost || !body.blocks(from, towards, length - 0.02))
                        && !screen.blocks(from, towards, length)
                };
                let is_hidden = || {
                    let is_buried = || {
                        body.ray(from, normal, f64::MAX)
                            .is_some_and(|hit| hit.distance <= HIDDEN || body.contains(from))
                    };
                    screen.blocks(from, normal, HIDDEN)
                        || screen.holds(from)
                        || !self.from_inside && !is_outermost && is_buried()
                };
                let reaches = |cone: &&Region| {
                    (cone.apex - from).dot(normal) > 0.0
                        && cone.contains(sample.point)
                        && is_clear(cone.apex)
                };
                // The cone that reaches one sample most likely reaches the next.
                let wet = cones.iter().position(reaches).map(|at| cones.swap(0, at)).is_some();
                (wet || !is_hidden()).then_some(wet)
            }));
        }
        found
    }
}
