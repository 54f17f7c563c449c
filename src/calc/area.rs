//! An object's protected surface and its area (GB 50219 3.1.4 to 3.1.9).

use super::Case;
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::{Form, Sample, Solid, plane, samples, samples_facing};
use crate::model::{Kind, Vec3};

pub fn no_object() -> Unknown {
    Unknown::repair(
        "object",
        "name what the nozzles protect: add an [object.\"NAME\"] table with its hazard",
        "请指明喷头保护的对象：添加 [object.\"名称\"] 表并给出 hazard",
    )
}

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

pub fn plan_area(solid: &Solid) -> f64 {
    plane::signed_area(&solid.plan())
}

/// The patches that can be seen from straight above.
pub fn seen_from_above(solid: &Solid, pitch: f64) -> impl Iterator<Item = Sample> + '_ {
    samples_facing(solid, pitch, |normal| normal.z > 0.01)
        .into_iter()
        .filter(|patch| !solid.blocks(patch.point + Vec3::Z * 1e-3, Vec3::Z, f64::MAX))
}

/// Its flat top, or its projection where that is larger, as a rounded body's is.
fn top_area(solid: &Solid) -> f64 {
    let seen: Vec<Sample> = seen_from_above(solid, (solid.area() / 2e3).sqrt()).collect();
    let flat: f64 = seen
        .iter()
        .filter(|patch| Surface::Top.includes(patch.normal))
        .map(|patch| patch.area)
        .sum();
    flat.max(seen.iter().map(|patch| patch.area * patch.normal.z).sum())
}

/// A top or a floor is measured as it is; the rest on the smallest regular shape around it.
fn area(solid: &Solid, surface: Surface) -> Option<f64> {
    let (end, rest) = Form::of(solid)?.areas();
    Some(match surface {
        Surface::Top => top_area(solid),
        Surface::Floor => samples(solid, f64::MAX)
            .iter()
            .filter(|patch| surface.includes(patch.normal))
            .map(|patch| patch.area)
            .sum(),
        Surface::Sides => rest,
        Surface::Envelope => rest + end,
        Surface::All => rest + 2.0 * end,
    })
}

impl<'a> Case<'a> {
    pub fn solid(self) -> Known<&'a Solid> {
        let object = self.discharge.object().ok_or_else(no_object)?;
        object.solid.as_ref().filter(|_| !object.in_doubt).ok_or_else(Unknown::geometry)
    }

    pub fn hazard(self) -> Known<std::sync::Arc<str>> {
        let given = &self.discharge.inputs;
        given.text(&inputs::HAZARD).ok_or_else(|| {
            if self.discharge.object().is_some() {
                given.need(&inputs::HAZARD, None)
            } else {
                no_object()
            }
        })
    }

    /// As declared; else a room's floor; else what the pack gives its hazard; else its envelope.
    pub fn surface(self) -> Known<Surface> {
        let object = self.discharge.object().ok_or_else(no_object)?;
        let name = match self.discharge.inputs.text(&inputs::SURFACE) {
            Some(declared) => declared.to_string(),
            None if self.site.kinds[object.element] == Kind::Room => "floor".into(),
            None => {
                self.system.standard.surfaces.get(&*self.hazard()?).cloned().unwrap_or_default()
            }
        };
        Ok(match name.as_str() {
            "floor" if self.site.kinds[object.element] == Kind::Room => Surface::Floor,
            "top" | "floor" => Surface::Top,
            "sides" => Surface::Sides,
            "all" => Surface::All,
            _ => Surface::Envelope,
        })
    }

    /// The whole protected area, and the part of it that is an oil pit.
    pub(super) fn measured_areas(self) -> Known<(f64, f64)> {
        let (solid, surface) = (self.solid(), self.surface());
        let (solid, surface) = all!(solid, surface)?;
        let (mut whole, mut pit) = (area(solid, surface).ok_or_else(Unknown::geometry)?, 0.0);
        let by_plan = self.system.standard.value("factors", "conservator_by_plan").is_some();
        for &part in self.discharge.object().map_or(&[][..], |object| &object.parts) {
            let body = || self.site.solid(part).ok_or_else(Unknown::geometry);
            match self.site.kinds[part] {
                Kind::Pit => pit += plan_area(body()?),
                Kind::Conservator if by_plan => whole += plan_area(body()?),
                Kind::Conservator | Kind::Cooler => {
                    whole += area(body()?, Surface::All).ok_or_else(Unknown::geometry)?
                }
                _ => {}
            }
        }
        Ok((whole + pit, pit))
    }
}
