//! A room's measures.

use crate::design::{Given, Inputs, Origin, inputs};
use crate::geometry::Solid;

pub struct Room {
    /// From its body where that closes; else as stated.
    pub volume: Option<Given<f64>>,
    pub floor: f64,
    pub floor_area: f64,
    /// To its highest point.
    pub clear_height: f64,
    pub inner_surface: f64,
}

/// The solid with every face turned outward, for meshes whose winding is mixed.
fn rewound(solid: &Solid) -> Option<Solid> {
    let mut mesh = Some(solid.mesh.clone()).filter(|mesh| mesh.triangles.len() <= 20_000)?;
    for (triangle, [a, b, c]) in mesh.triangles.iter_mut().zip(solid.mesh.corners()) {
        if solid
            .contains(a + (b - a + (c - a)) / 3.0 + (b - a).cross(c - a).normalize_or_zero() * 1e-4)
        {
            triangle.swap(1, 2);
        }
    }
    Solid::new(mesh)
}

impl Room {
    pub fn measure(solid: &Solid, given: &Inputs) -> Option<Room> {
        let measured = solid.volume().or_else(|| rewound(solid)?.volume());
        let stated = || {
            given
                .optional(&inputs::STATED_VOLUME)
                .filter(|stated| stated.value <= 1.01 * solid.bounds.size().element_product())
        };
        Some(Room {
            volume: measured.map(|value| Given { value, origin: Origin::Geometry }).or_else(stated),
            floor: solid.bounds.min.z,
            floor_area: solid
                .mesh
                .corners()
                .map(|[a, b, c]| (b - a).cross(c - a).z.abs())
                .sum::<f64>()
                / 4.0,
            clear_height: Some(solid.bounds.size().z).filter(|height| *height > 1e-3)?,
            inner_surface: solid.area(),
        })
    }
}
