//! Cones against surfaces: what the spray reaches, and where it leaves gaps.

use super::aim::NozzleSpray;
use super::exposure::{COVERING, Exposure, Wetness};
use super::faces::Faces;
use super::inputs::FIREPROOFED;
use super::ledges::Ledge;
use super::patches::patches;
use super::run_down::{beyond_run_down, on_leg, on_slim_drum};
use super::screen::Obstacle;
use super::skin::Skin;
use crate::base::known::every;
use crate::base::{Known, Unknown};
use crate::building::THROW;
use crate::building::object::Part;
use crate::design::inputs;
use crate::facts::{DischargeFacts, List, Patch, Subject, Value};
use crate::geometry::{Bounds, Cone, Form, Region, Sample};
use rayon::prelude::*;
use std::cell::OnceCell;
use std::rc::Rc;

/// Samples are this far apart on a small piece, and about so many on a large one.
const FINEST: f64 = 0.05;
const MOST_SAMPLES: f64 = 3e4;
/// Water that runs down evens out what finer samples would show.
const WHERE_WATER_RUNS: f64 = 1.2e4;
/// Samples are judged so many at a time, which share the cones and obstacles near them.
const BATCH: usize = 32;
/// A dry face of more than this in m², buried in a proxy, may be hidden only by a symbol.
const DOUBTFUL_AREA: f64 = 0.5;
/// A body that is buried but for this share has not been tested at all.
const LEAST_EXPOSED: f64 = 0.1;

/// Samples that are joined into patches only if a rule asks for those.
#[derive(Default)]
struct Bare {
    /// Of each piece, with their pitch.
    samples: Vec<(Vec<Sample>, f64)>,
    patches: OnceCell<Vec<Rc<Patch>>>,
    /// Why there may be more.
    rest: Option<Unknown>,
}

#[derive(Default)]
pub struct Coverage {
    uncovered: Bare,
    dry: Bare,
}

#[derive(Clone, Copy)]
pub enum Measure {
    /// No cone reaches it.
    Uncovered,
    /// Nor does water run over it.
    Dry,
}

/// A piece's samples, sorted by what becomes of them.
struct Sorted {
    wet: Vec<Sample>,
    bare: Vec<Sample>,
    doubtful: Vec<Sample>,
    pitch: f64,
    is_buried: bool,
}

fn area(samples: &[Sample]) -> f64 {
    samples.iter().map(|sample| sample.area).sum()
}

fn sort(exposure: &Exposure, samples: &[Sample], pitch: f64) -> Sorted {
    let found: Vec<Wetness> = samples
        .par_chunks(BATCH)
        .with_min_len(32)
        .flat_map_iter(|batch| exposure.wetness(batch))
        .collect();
    let those = |wanted: Wetness| -> Vec<Sample> {
        samples
            .iter()
            .zip(&found)
            .filter(|(_, found)| **found == wanted)
            .map(|(face, _)| *face)
            .collect()
    };
    let [wet, bare, doubtful] = [Wetness::Wet, Wetness::Dry, Wetness::Doubtful].map(those);
    let is_buried = area(&wet) + area(&bare) <= LEAST_EXPOSED * area(samples);
    Sorted { wet, bare, doubtful, pitch, is_buried }
}

fn may_be_symbol() -> Unknown {
    Unknown::repair(
        "hidden_surface",
        "some of the surface gets no spray, and lies within another element; give that its IFC class, or if it only marks a space, name it so",
        "部分表面没有水雾覆盖，且位于其他构件之内；请为该构件指定 IFC 类别，若仅表示空间请在名称中注明",
    )
}

impl<'a> DischargeFacts<'a> {
    /// A cone as far as its range. A nozzle that is out of range is `effective-range`'s to report,
    /// so it is not cut short.
    pub(super) fn ranged(self, spray: &NozzleSpray) -> Known<(Cone, Known<()>)> {
        let (cone, throw) = (spray.cone.clone(), spray.throw.clone());
        let (cone, throw) = all!(cone, throw)?;
        Ok(match self.case.building.inputs[spray.nozzle].number(&inputs::EFFECTIVE_RANGE) {
            Ok(range) if throw > range + 1e-6 => {
                (Cone { reach: THROW.max(2.0 * throw), ..cone }, Ok(()))
            }
            Ok(range) => (Cone { reach: range, ..cone }, Ok(())),
            Err(why) => (Cone { reach: THROW, ..cone }, Err(why)),
        })
    }

    /// Gas and powder are aimed at the body alone. A leg that has no nozzle, or may need none, is
    /// left to the rule for legs.
    fn needs_cover(self, number: usize, skin: &Skin) -> bool {
        match skin.piece.part {
            Part::Body => true,
            Part::Leg => {
                self.case.building.inputs[skin.piece.element].flag(&FIREPROOFED) != Some(true)
                    && self
                        .sprays()
                        .iter()
                        .flat_map(|spray| &spray.shares)
                        .any(|share| share.piece == number && share.is_meant)
            }
            _ => skin.is_protected() && self.case.system.method.is_pumped(),
        }
    }

    /// The bare samples of the main body that no water runs over, and why there may be more.
    fn dry_on_body(form: &Form, sorted: &Sorted, ledges: &[Ledge]) -> (Vec<Sample>, Known<()>) {
        let past = |with_doubtful: bool| {
            let shedding: Vec<&Ledge> =
                ledges.iter().filter(|ledge| with_doubtful || ledge.sheds.is_ok()).collect();
            beyond_run_down(form, sorted.pitch, &shedding, &sorted.wet, &sorted.bare)
        };
        let (dry, doubt) = (past(false), every(ledges.iter().map(|ledge| ledge.sheds.clone())));
        let matters = doubt.is_err() && area(&past(true)) > area(&dry) + DOUBTFUL_AREA;
        (dry, if matters { doubt.map(|_| ()) } else { Ok(()) })
    }

    fn add_piece(
        self,
        coverage: &mut Coverage,
        number: usize,
        skin: &Skin,
        sorted: Sorted,
        around: &[Obstacle],
    ) -> Known<()> {
        let form = &skin.piece.form;
        let (uncovered, dry) = match (skin.piece.part, form) {
            (Part::Body, _) if number == 0 => {
                let (dry, doubt) = Self::dry_on_body(form, &sorted, &self.ledges(around)?);
                doubt.unwrap_or_else(|why| Unknown::gather(&mut coverage.dry.rest, &why));
                (sorted.bare, dry)
            }
            (Part::Body, _) => {
                let dry = beyond_run_down(form, sorted.pitch, &[], &sorted.wet, &sorted.bare);
                (sorted.bare, dry)
            }
            (part, form) => {
                let bare = match (part, form) {
                    (Part::Leg, _) => on_leg(&sorted.wet, &sorted.bare),
                    (Part::Conservator, Form::Lying(drum)) => {
                        on_slim_drum(drum.axis, &sorted.wet, &sorted.bare)
                    }
                    _ => sorted.bare,
                };
                (bare.clone(), bare)
            }
        };
        let doubtful = beyond_run_down(form, sorted.pitch, &[], &sorted.wet, &sorted.doubtful);
        for (bare, samples, doubtful) in [
            (&mut coverage.uncovered, uncovered, &sorted.doubtful),
            (&mut coverage.dry, dry, &doubtful),
        ] {
            bare.samples.push((samples, sorted.pitch));
            if area(doubtful) > DOUBTFUL_AREA || sorted.is_buried && number == 0 {
                Unknown::gather(&mut bare.rest, &may_be_symbol());
            }
        }
        Ok(())
    }

    fn work_out_coverage(self) -> Known<Coverage> {
        let (skins, faces) = (self.case.skins(), self.case.faces_to_cover());
        let cones = every(self.sprays().iter().map(|spray| self.ranged(spray)));
        let ((skins, _, cones), object) = (all!(skins, faces, cones)?, self.case.object()?);
        let regions: Vec<Region> = cones.iter().map(|(cone, _)| cone.region()).collect();
        let places = skins
            .iter()
            .map(|skin| skin.piece.solid.bounds)
            .chain(regions.iter().map(|cone| Bounds::at(cone.apex)));
        let mut around = self
            .obstacles(places.reduce(Bounds::join).ok_or_else(Unknown::geometry)?.grown(COVERING));
        // A federated file may hold a second copy of the object.
        let guid = |id: usize| &self.case.building.model.elements[id].guid;
        around.retain(|obstacle| {
            !object.has(obstacle.element) && guid(obstacle.element) != guid(object.element)
        });
        let mut coverage = Coverage::default();
        for (number, skin) in
            skins.iter().enumerate().filter(|(number, skin)| self.needs_cover(*number, skin))
        {
            let whole: f64 = skin
                .piece
                .form
                .areas()
                .into_iter()
                .zip(skin.covered.of(&skin.piece.form))
                .map(|(area, wanted)| area * f64::from(wanted))
                .sum();
            let runs_down =
                skin.covered == Faces::Sides || matches!(skin.piece.form, Form::Sphere { .. });
            let pitch = (whole / if runs_down { WHERE_WATER_RUNS } else { MOST_SAMPLES })
                .sqrt()
                .max(FINEST);
            let samples = skin.samples(pitch);
            let exposure = Exposure::new(&skins, number, &around, &regions, &samples);
            let pitch = pitch.max((area(&samples) / samples.len().max(1) as f64).sqrt());
            self.add_piece(&mut coverage, number, skin, sort(&exposure, &samples, pitch), &around)?;
        }
        if let Err(why) = every(cones.into_iter().map(|(_, range)| range)) {
            [&mut coverage.uncovered.rest, &mut coverage.dry.rest]
                .into_iter()
                .for_each(|rest| Unknown::gather(rest, &why));
        }
        Ok(coverage)
    }

    pub(super) fn listed(self, patches: &[Rc<Patch>]) -> List {
        // An unrecognised end may be the nozzle that covers them.
        if let Err(why) = self.facts.leaks_are_known(self.case.system) {
            return List::default().complete_if(Err(why));
        }
        // With nozzles cut off from the source, nothing can be said of what is covered.
        patches
            .iter()
            .map(|patch| Subject::Patch(self.number, patch.clone()))
            .collect::<List>()
            .complete_if(self.traced())
    }

    pub fn patches(self, measure: Measure) -> Known<List> {
        let coverage =
            self.kept::<OnceCell<Known<Coverage>>>().get_or_init(|| self.work_out_coverage());
        let coverage = coverage.as_ref().map_err(Unknown::clone)?;
        let bare = match measure {
            Measure::Uncovered => &coverage.uncovered,
            Measure::Dry => &coverage.dry,
        };
        let joined = bare.patches.get_or_init(|| patches(&bare.samples));
        Ok(self.listed(joined).complete_if(bare.rest.clone().map_or(Ok(()), Err)))
    }

    /// An object's bare patches by each measure that rules use: `uncovered`, `dry` and `unserved`.
    /// None where one is unknown.
    pub fn bare_patches(self) -> [Vec<Rc<Patch>>; 3] {
        let patch = |item: &Value| match item {
            Value::Subject(Subject::Patch(_, patch)) => Some(patch.clone()),
            _ => None,
        };
        [self.patches(Measure::Uncovered), self.patches(Measure::Dry), self.unserved()].map(
            |list| {
                list.map(|list| list.items.iter().filter_map(patch).collect()).unwrap_or_default()
            },
        )
    }
}
