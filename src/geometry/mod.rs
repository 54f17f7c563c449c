//! Measuring shapes: solids, rays, cones, round openings and a spatial index.

mod bounds;
pub mod capacity;
mod centreline;
mod cone;
pub mod floor;
pub mod line;
mod mouth;
pub mod plane;
mod polygons;
mod solid;
mod surface;
mod tube_fit;
mod view;
mod wall;

pub use bounds::{Bounds, Index};
pub use centreline::centreline;
pub use cone::{Cone, Region};
pub use mouth::{Mouth, MouthFinder, mouths};
pub use polygons::Polygons;
pub use solid::{Form, Hit, Solid, form};
pub use surface::{Sample, affordable_pitch, samples, samples_facing};
pub use view::{Depths, View, is_convex};
