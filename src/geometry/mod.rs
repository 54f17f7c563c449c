//! Measuring shapes: solids, rays, cones, round openings and a spatial index.

mod bounds;
mod centreline;
mod cone;
pub mod line;
mod mouth;
pub mod plane;
mod solid;
mod surface;
mod tube_fit;
mod wall;

pub use bounds::{Bounds, Index};
pub use centreline::centreline;
pub use cone::{Cone, Region};
pub use mouth::{Mouth, MouthFinder, mouths};
pub use solid::{Form, Hit, Solid, form};
pub use surface::{Sample, affordable_pitch, samples, samples_facing};
