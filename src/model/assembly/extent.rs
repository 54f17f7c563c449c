//! Where parts lie, by the boxes round them.

use crate::model::{ElementId, Model, Vec3};

/// Parts whose boxes, or ports, come this near are in touch.
pub const TOUCH: f64 = 0.02;
/// The longest side of a device, such as a vent or a cabinet. Anything larger is plant, whose parts
/// are judged one by one.
const DEVICE_SIZE: f64 = 2.5;
/// More parts than this are no single device.
const DEVICE_PARTS: usize = 256;

#[derive(Clone, Copy)]
pub struct Extent {
    pub min: Vec3,
    pub max: Vec3,
}

impl Extent {
    pub fn of(model: &Model, ids: &[ElementId]) -> Option<Extent> {
        let each = ids.iter().filter_map(|&id| model.body(id).extent());
        let [min, max] = each.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        Some(Extent { min, max })
    }

    pub fn centre(self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    pub fn volume(self) -> f64 {
        (self.max - self.min).element_product()
    }

    pub fn distance(self, point: Vec3) -> f64 {
        point.max(self.min).min(self.max).distance(point)
    }

    pub fn holds(self, inner: Extent) -> bool {
        (self.min - TOUCH).cmple(inner.min).all() && inner.max.cmple(self.max + TOUCH).all()
    }

    fn meets(self, other: Extent) -> bool {
        (self.min - TOUCH).cmple(other.max).all() && other.min.cmple(self.max + TOUCH).all()
    }
}

/// Whether they hang together as one thing.
pub fn touch(model: &Model, ids: &[ElementId]) -> bool {
    if ids.len() > DEVICE_PARTS {
        return false;
    }
    let mut rest: Vec<Extent> = ids.iter().filter_map(|&id| Extent::of(model, &[id])).collect();
    let mut reached = Vec::from_iter(rest.pop());
    while let Some(extent) = reached.pop() {
        reached.extend(rest.extract_if(.., |other| extent.meets(*other)));
    }
    rest.is_empty()
}

pub fn fit_a_device(model: &Model, ids: &[ElementId]) -> bool {
    Extent::of(model, ids).is_some_and(|all| (all.max - all.min).max_element() <= DEVICE_SIZE)
}
