//! The areas that local gas and powder nozzles are registered for, against an object's plan.

use super::patches::patches;
use crate::base::known::every;
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::facts::{DischargeFacts, List};
use crate::geometry::{Sample, plane};
use crate::model::{ElementId, Vec2, Vec3};

impl DischargeFacts<'_> {
    /// Each nozzle's registered area is a square, along the object's sides, round the point that it
    /// aims at.
    pub fn unserved(self) -> Known<List> {
        let (solid, building) = (self.case.solid()?, self.case.building);
        let (outline, top) = (solid.plan(), solid.bounds.max.z);
        let plan = plane::rectangle_around(&outline).ok_or_else(Unknown::geometry)?;
        let margin = self.case.system.standard.value("margins", "plan").unwrap_or(0.0);
        let square = |&nozzle: &ElementId| {
            let (aim, area) = (
                self.case.piping.aim(building, nozzle),
                building.inputs[nozzle].number(&inputs::COVERAGE_AREA),
            );
            let ((tip, axis), area) = all!(aim, area)?;
            // A nozzle on the rim sprays level, and its area lies in front of it.
            let along =
                if axis.z < -0.3 { ((top - tip.z) / axis.z).max(0.0) } else { area.sqrt() / 2.0 };
            Ok((
                (tip + axis * along).truncate(),
                if axis.z > 0.3 { 0.0 } else { area.sqrt() / 2.0 },
            ))
        };
        let squares = every(self.case.discharge.nozzles.iter().map(square))?;
        let size = plan.size + 2.0 * margin;
        let pitch = (size.element_product() / 4e4).sqrt().max(0.04);
        let counts = (size / pitch).ceil().clamp(Vec2::ONE, Vec2::splat(2000.0));
        let cells = (0..counts.x as u32).flat_map(|x| {
            (0..counts.y as u32).map(move |y| (Vec2::new(x.into(), y.into()) + 0.5) / counts - 0.5)
        });
        let points = cells
            .map(|cell| plan.centre + plan.axis.rotate(cell * size))
            .filter(|&point| plane::distance_outside(&outline, point) <= margin);
        let served = |point: &Vec2| {
            squares.iter().any(|(centre, half)| {
                Vec2::new(
                    (*point - *centre).dot(plan.axis),
                    (*point - *centre).dot(plan.axis.perp()),
                )
                .abs()
                .max_element()
                    <= *half + 1e-6
            })
        };
        let area = (size / counts).element_product();
        let bare = points.filter(|point| !served(point));
        let bare = bare.map(|point| Sample { point: point.extend(top), normal: Vec3::Z, area });
        Ok(self.listed(&patches(&[(bare.collect(), pitch)])))
    }
}
