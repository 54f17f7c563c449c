//! Where each nozzle's spray lands on its object.

use crate::base::known::every;
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::facts::{DischargeFacts, Facts, Item};
use crate::geometry::{Cone, Form, Solid};
use crate::hydraulics::not_calculated;
use crate::model::{ElementId, Kind, Vec3};
use std::cell::OnceCell;

/// Where a nozzle's spray lands.
#[derive(Clone, Copy)]
pub struct Aim {
    pub tip: Vec3,
    pub axis: Vec3,
    /// B: along the axis; where that misses but the cone does not, to the level of the nearest
    /// point.
    pub distance: f64,
    pub normal: Vec3,
    /// 0 for the object's body, else which of its parts; `None` if the spray meets nothing of it.
    pub target: Option<usize>,
}

impl Aim {
    pub fn landing(&self) -> Vec3 {
        self.tip + self.axis * self.distance
    }
}

pub struct NozzleSpray {
    pub nozzle: ElementId,
    pub aim: Known<Aim>,
    /// Of unlimited reach.
    pub cone: Known<Cone>,
}

impl NozzleSpray {
    pub fn radius(&self) -> Known<f64> {
        let (aim, cone) = (self.aim.clone(), self.cone.clone());
        all!(aim, cone).map(|(aim, cone)| aim.distance * cone.half_angle.tan())
    }
}

/// The sprays of a discharge, once worked out.
#[derive(Default)]
struct Sprays(OnceCell<Vec<NozzleSpray>>);

impl Facts<'_> {
    pub fn cone(&self, nozzle: ElementId) -> Known<Cone> {
        let (aim, angle) = (
            self.piping.aim(self.building, nozzle),
            self.building.inputs[nozzle].number(&inputs::SPRAY_ANGLE),
        );
        all!(aim, angle).map(|((apex, axis), angle)| Cone {
            apex,
            axis,
            half_angle: angle / 2.0,
            reach: f64::INFINITY,
        })
    }

    pub fn spray(&self, item: &Item) -> Known<&NozzleSpray> {
        let sprays = self.discharge_of(item)?.sprays();
        sprays
            .binary_search_by_key(&item.id, |spray| spray.nozzle)
            .map(|at| &sprays[at])
            .map_err(|_| not_calculated())
    }
}

impl<'a> DischargeFacts<'a> {
    pub fn form(self) -> Known<Form> {
        Form::of(self.case.solid()?).ok_or_else(Unknown::geometry)
    }

    fn aim(self, nozzle: ElementId, cone: &Known<Cone>) -> Known<Aim> {
        self.case.solid()?;
        let (tip, axis) = self.case.piping.aim(self.case.building, nozzle)?;
        let solids: Vec<&Solid> = self
            .case
            .discharge
            .object()
            .into_iter()
            .flat_map(|object| object.solids(self.case.building))
            .collect();
        let is_room = self
            .case
            .discharge
            .object()
            .is_some_and(|object| self.case.building.kinds[object.element] == Kind::Room);
        let from = if is_room { tip + axis * 0.01 } else { tip };
        let hits = solids
            .iter()
            .enumerate()
            .filter_map(|(number, solid)| Some((number, solid.aim(from, axis, f64::MAX)?)));
        if let Some((target, hit)) = hits.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)) {
            return Ok(Aim {
                tip,
                axis,
                distance: hit.point.distance(tip),
                normal: hit.normal,
                target: Some(target),
            });
        }
        let cone = cone.clone()?;
        let met = solids
            .iter()
            .enumerate()
            .filter(|(_, solid)| cone.meets(solid))
            .map(|(number, solid)| (number, solid.nearest(tip)));
        Ok(match met.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)) {
            Some((target, near)) => {
                let level = (near.point - tip).dot(axis);
                Aim {
                    tip,
                    axis,
                    distance: if level > 0.1 * near.distance { level } else { near.distance },
                    normal: -axis,
                    target: Some(target),
                }
            }
            None => Aim {
                tip,
                axis,
                distance: solids[0].nearest(tip).distance,
                normal: -axis,
                target: None,
            },
        })
    }

    /// By nozzle.
    pub fn sprays(self) -> &'a [NozzleSpray] {
        self.kept::<Sprays>().0.get_or_init(|| {
            let spray = |&nozzle: &ElementId| {
                let cone = self.facts.cone(nozzle);
                NozzleSpray { nozzle, aim: self.aim(nozzle, &cone), cone }
            };
            let mut sprays: Vec<NozzleSpray> =
                self.case.discharge.nozzles.iter().map(spray).collect();
            sprays.sort_by_key(|spray| spray.nozzle);
            sprays
        })
    }

    pub fn aimed(self) -> Known<Vec<(&'a NozzleSpray, Aim)>> {
        self.case.solid()?;
        every(self.sprays().iter().map(|spray| Ok((spray, spray.aim.clone()?))))
    }

    /// The cones of the nozzles whose angle is known, each as long as it needs to be to reach its
    /// object.
    pub fn cones(self) -> impl Iterator<Item = (ElementId, Cone)> + 'a {
        let sprays = if self.case.discharge.object().is_some() { self.sprays() } else { &[] };
        sprays.iter().filter_map(|spray| {
            Some((
                spray.nozzle,
                Cone { reach: spray.aim.as_ref().ok()?.distance, ..spray.cone.clone().ok()? },
            ))
        })
    }
}
