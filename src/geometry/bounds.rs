//! Axis-aligned boxes and an index of them.

use crate::model::{Body, Vec3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub fn at(point: Vec3) -> Self {
        Bounds { min: point, max: point }
    }

    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        points.into_iter().map(Bounds::at).reduce(Bounds::join)
    }

    pub fn of_body(body: &Body) -> Option<Self> {
        let tubes = body.tubes.iter().flat_map(|tube| {
            tube.path.windows(2).flat_map(|ends| {
                let axis = (ends[1] - ends[0]).normalize_or_zero();
                let reach = (Vec3::ONE - axis * axis).max(Vec3::ZERO).map(f64::sqrt) * tube.radius;
                [ends[0] - reach, ends[0] + reach, ends[1] - reach, ends[1] + reach]
            })
        });
        let meshes = body
            .meshes
            .iter()
            .flat_map(|(mesh, frame)| mesh.points.iter().map(|p| frame.transform_point3(*p)));
        Bounds::of(tubes.chain(meshes))
    }

    pub fn join(self, other: Bounds) -> Self {
        Bounds { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn grown(self, margin: f64) -> Self {
        Bounds { min: self.min - margin, max: self.max + margin }
    }

    pub fn centre(self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    pub fn distance(self, point: Vec3) -> f64 {
        point.clamp(self.min, self.max).distance(point)
    }

    /// A test of whether a ray can meet a box within `reach`.
    pub fn crossing(from: Vec3, direction: Vec3, reach: f64) -> impl Fn(Bounds) -> bool {
        // A huge number stands for infinity, which times zero would be no number.
        let inverse = direction.recip().clamp(Vec3::splat(-1e200), Vec3::splat(1e200));
        move |bounds| {
            let [one, other] =
                [bounds.min - from - 1e-9, bounds.max - from + 1e-9].map(|side| side * inverse);
            one.min(other).max_element().max(0.0) <= one.max(other).min_element().min(reach)
        }
    }

    pub fn meets(self, other: Bounds) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }
}

/// Finds numbered things by their boxes.
pub struct Index(RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>);

impl Index {
    pub fn new(items: impl IntoIterator<Item = (usize, Bounds)>) -> Self {
        let finite = items.into_iter().filter(|(_, bounds)| bounds.size().is_finite());
        let boxed = finite.map(|(id, b)| {
            GeomWithData::new(Rectangle::from_corners(b.min.into(), b.max.into()), id)
        });
        Index(RTree::bulk_load(boxed.collect()))
    }

    /// Whether `test` holds for one of those whose boxes meet `bounds`.
    pub fn any(&self, bounds: Bounds, mut test: impl FnMut(usize) -> bool) -> bool {
        let envelope = AABB::from_corners(bounds.min.into(), bounds.max.into());
        let visit = |item: &GeomWithData<_, usize>| {
            if test(item.data) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.0.locate_in_envelope_intersecting_int(envelope, visit).is_break()
    }

    /// Those whose boxes meet `bounds`, in ascending order.
    pub fn within(&self, bounds: Bounds) -> Vec<usize> {
        self.some(bounds, usize::MAX, |_| true)
    }

    /// At `most` so many of those that are `wanted`. A heap of things at one place is a broken export, and must not cost its square.
    pub fn some(
        &self,
        bounds: Bounds,
        most: usize,
        mut wanted: impl FnMut(usize) -> bool,
    ) -> Vec<usize> {
        let mut found = Vec::new();
        self.any(bounds, |id| {
            if wanted(id) {
                found.push(id);
            }
            found.len() >= most
        });
        found.sort_unstable();
        found.dedup();
        found
    }

    pub fn near(&self, point: Vec3, reach: f64) -> Vec<usize> {
        self.within(Bounds::at(point).grown(reach))
    }

    /// Everything, by the distance of its box from `point`.
    pub fn nearest(&self, point: Vec3) -> impl Iterator<Item = usize> + '_ {
        self.0.nearest_neighbor_iter(point.into()).map(|item| item.data)
    }
}
