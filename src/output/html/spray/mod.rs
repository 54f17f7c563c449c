//! Spray cones, each object's fitted shape and surfaces, and the patches of surface that they leave bare.

mod surfaces;

use super::shapes::{steps, whole};
use crate::base::Lang;
use crate::facts::{DischargeFacts, Patch};
use crate::judge::{Project, Report};
use crate::model::Vec3;
use crate::systems;
use rustc_hash::FxHashSet;
use serde::Serialize;
use std::rc::Rc;
use surfaces::Surface;

/// About the most marks that are drawn on one object.
const MARKS: f64 = 6000.0;

/// Elements go by their ids.
#[derive(Default, Serialize)]
pub struct Spray {
    /// Nozzle, radius at the far end, apex, and the middle of the far end.
    cones: Vec<i64>,
    /// Object, radius, point and normal, of patches that are findings.
    faulted: Vec<i64>,
    /// The same of those that no cone reaches but no finding names, such as a tank's wall that
    /// water runs down.
    unsprayed: Vec<i64>,
    surfaces: Vec<Surface>,
}

/// One mark for each cell of a grid that holds a sample.
fn marks(object: usize, patches: &[Rc<Patch>], origin: Vec3) -> impl Iterator<Item = i64> {
    let cell = (patches.iter().map(|patch| patch.area).sum::<f64>() / MARKS).sqrt().max(1e-3);
    let mut taken = FxHashSet::default();
    let samples = patches.iter().flat_map(|patch| &patch.samples);
    samples
        .filter(move |sample| {
            taken.insert((
                (sample.point / cell).floor().as_i64vec3(),
                sample.normal.round().as_ivec3(),
            ))
        })
        .flat_map(move |sample| {
            let radius = (0.85 * sample.area.sqrt()).max(cell);
            [object as i64, steps(radius)]
                .into_iter()
                .chain(whole(sample.point - origin))
                .chain(whole(sample.normal))
        })
}

impl Spray {
    /// `found` are the points of the findings on this discharge. They tell which measure of bareness its rules went by.
    fn add(&mut self, own: DischargeFacts, found: &[Vec3], origin: Vec3, lang: Lang) {
        let Some(object) = own.case.discharge.object() else { return };
        for (nozzle, cone) in own.cones().filter(|(_, cone)| cone.reach.is_finite()) {
            self.cones.extend([nozzle as i64, steps(cone.reach * cone.half_angle.min(1.4).tan())]);
            self.cones.extend(
                [cone.apex, cone.apex + cone.axis * cone.reach]
                    .into_iter()
                    .flat_map(|point| whole(point - origin)),
            );
        }
        let is_water = own.case.system.method.is_pumped();
        if is_water {
            self.surfaces.extend(surfaces::of(own, origin, lang));
        }
        if found.is_empty() && !is_water {
            return;
        }
        let is_found =
            |patch: &Rc<Patch>| found.iter().any(|point| point.distance(patch.centre) < 1e-3);
        let measures = own.bare_patches();
        match measures.iter().find(|patches| patches.iter().any(is_found)) {
            Some(patches) => self.faulted.extend(marks(object.element, patches, origin)),
            None if is_water => self.unsprayed.extend(marks(object.element, &measures[0], origin)),
            None => {}
        }
    }
}

pub fn of(project: &Project, report: &Report, origin: Vec3) -> Spray {
    let mut spray = Spray::default();
    let all = || {
        report
            .findings
            .iter()
            .chain(&report.waived)
            .chain(report.baseline.iter().flat_map(|baseline| &baseline.unchanged))
    };
    for system in 0..project.network.systems.len() {
        let facts = systems::facts(&project.network, Some(system), project.review);
        for (discharge, own) in facts
            .each_discharge()
            .enumerate()
            .filter(|(_, own)| own.case.discharge.object().is_some())
        {
            let found = all().filter(|finding| finding.within == (Some(system), Some(discharge)));
            spray.add(
                own,
                &found.filter_map(|finding| finding.position_m.map(Vec3::from)).collect::<Vec<_>>(),
                origin,
                project.lang,
            );
        }
    }
    spray
}
