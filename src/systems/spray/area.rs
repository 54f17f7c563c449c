//! An object's protected area (GB 50219 3.1.4 to 3.1.9), and the intensity that each surface needs.

use crate::base::{Known, Unknown};
use crate::facts::Subject;
use crate::facts::Ty::*;
use crate::hydraulics::DesignCase;
use crate::systems::objects::surfaces::Surface;
use crate::units::*;

fn not_tabled() -> Unknown {
    Unknown::repair(
        "tabled_hazard",
        "this edition gives no figures for the object's hazard",
        "本版规范没有给出该保护对象类别的设计参数",
    )
}

impl DesignCase<'_> {
    /// The pack's figure for the object's hazard, in SI units.
    pub(super) fn for_hazard(self, table: &str) -> Known<f64> {
        self.system.standard.value(table, &self.discharge.hazard()?).ok_or_else(not_tabled)
    }

    /// The whole protected area, and the part of it that is an oil pit.
    pub(super) fn measured_areas(self) -> Known<(f64, f64)> {
        let (mut whole, mut pit) = (0.0, 0.0);
        for surface in self.surfaces()?.iter().filter(|surface| surface.adds) {
            whole += surface.area;
            pit += if surface.kind == "pit" { surface.area } else { 0.0 };
        }
        Ok((whole, pit))
    }

    fn required_intensity(self, surface: &Surface) -> Known<f64> {
        match surface.kind {
            "pit" => self.constant("intensity", "oil-pit"),
            _ => self.for_hazard("intensity"),
        }
    }
}

facts! { OF_SURFACE of Surface, facts, Subject::Surface { discharge, number, .. } =>
    (object, surface) = facts.surface(*discharge, *number)?;
    "required_intensity" Number(L_MIN_M2),
        "The pack's intensity for it: a pit's own, or else its object's" "该表面的设计供给强度：集油坑取其自身值，其余取保护对象的值"
        => object.case.required_intensity(surface)?;
}
