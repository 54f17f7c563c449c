//! The faces of an object that are to be protected.

use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::{Sample, Solid, samples_facing};
use crate::hydraulics::DesignCase;
use crate::model::{Kind, Vec3};
use crate::network::no_object;

/// The faces of an object that are to be protected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surface {
    Top,
    Sides,
    /// All but its base.
    Envelope,
    All,
    /// Of a room.
    Floor,
}

impl Surface {
    pub fn includes(self, normal: Vec3) -> bool {
        match self {
            Surface::Top => normal.z > 0.7,
            Surface::Sides => normal.z.abs() <= 0.7,
            Surface::Envelope => normal.z > -0.99,
            Surface::All => true,
            Surface::Floor => normal.z < -0.7,
        }
    }
}

/// The patches that can be seen from straight above.
pub fn seen_from_above(solid: &Solid, pitch: f64) -> impl Iterator<Item = Sample> + '_ {
    samples_facing(solid, pitch, |normal| normal.z > 0.01)
        .into_iter()
        .filter(|patch| !solid.blocks(patch.point + Vec3::Z * 1e-3, Vec3::Z, f64::MAX))
}

impl<'a> DesignCase<'a> {
    pub fn solid(self) -> Known<&'a Solid> {
        let object = self.discharge.object().ok_or_else(no_object)?;
        object.solid.as_ref().filter(|_| !object.in_doubt).ok_or_else(Unknown::geometry)
    }

    /// As declared; else a room's floor; else what the pack gives its hazard; else its envelope.
    pub fn surface(self) -> Known<Surface> {
        let object = self.discharge.object().ok_or_else(no_object)?;
        let name = match self.discharge.inputs.text(&inputs::SURFACE) {
            Some(declared) => declared.to_string(),
            None if self.building.kinds[object.element] == Kind::Room => "floor".into(),
            None => self
                .system
                .standard
                .surfaces
                .get(&*self.discharge.hazard()?)
                .cloned()
                .unwrap_or_default(),
        };
        Ok(match name.as_str() {
            "floor" if self.building.kinds[object.element] == Kind::Room => Surface::Floor,
            "top" | "floor" => Surface::Top,
            "sides" => Surface::Sides,
            "all" => Surface::All,
            _ => Surface::Envelope,
        })
    }
}
