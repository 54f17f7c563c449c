//! An object's protected area (GB 50219 3.1.4 to 3.1.9).

use crate::base::{Known, Unknown};
use crate::geometry::{Sample, Solid, form::Form, plane, samples};
use crate::hydraulics::DesignCase;
use crate::model::Kind;
use crate::systems::objects::surface::{Surface, seen_from_above};

pub fn plan_area(solid: &Solid) -> f64 {
    plane::signed_area(&solid.plan())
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

impl DesignCase<'_> {
    /// The whole protected area, and the part of it that is an oil pit.
    pub(super) fn measured_areas(self) -> Known<(f64, f64)> {
        let (solid, surface) = (self.solid(), self.surface());
        let (solid, surface) = all!(solid, surface)?;
        let (mut whole, mut pit) = (area(solid, surface).ok_or_else(Unknown::geometry)?, 0.0);
        let by_plan = self.system.standard.value("factors", "conservator_by_plan").is_some();
        for &part in self.discharge.object().map_or(&[][..], |object| &object.parts) {
            let body = || self.building.solid(part).ok_or_else(Unknown::geometry);
            match self.building.kinds[part] {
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
