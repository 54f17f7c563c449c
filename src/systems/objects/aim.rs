//! Where each nozzle's spray lands on its object.

use super::faces::Faces;
use super::skin::{Basis, FACING, Skin};
use crate::base::known::every;
use crate::base::{Known, Unknown};
use crate::building::THROW;
use crate::building::object::Part;
use crate::design::inputs;
use crate::facts::{DischargeFacts, Facts, Item};
use crate::geometry::{Cone, Form, Hit, line};
use crate::hydraulics::not_calculated;
use crate::model::{ElementId, Vec3};
use std::cell::OnceCell;

/// A thing no larger than this any way is a fitting: a manhole, a valve, a gauge.
pub const FITTING: f64 = 1.0;
/// The heart of a cone is this share of its angle. What only the rest touches is not aimed at.
const HEART: f64 = 0.5;

/// Where a nozzle's spray lands.
#[derive(Clone, Copy)]
pub struct Aim {
    pub tip: Vec3,
    pub axis: Vec3,
    /// B: along the axis; where that misses but the cone does not, to the level of the nearest
    /// point.
    pub distance: f64,
    pub normal: Vec3,
    /// The piece of the anatomy; `None` if the spray meets nothing of the object.
    pub target: Option<usize>,
    /// That piece is a body, rather than a part.
    pub on_body: bool,
    /// It points at a fitting, which may stand before its target.
    pub at_fitting: bool,
}

impl Aim {
    pub fn landing(&self) -> Vec3 {
        self.tip + self.axis * self.distance
    }
}

/// Some of a nozzle's flow, and where it goes.
#[derive(Clone, Copy)]
pub struct Share {
    pub piece: usize,
    pub point: Vec3,
    pub fraction: f64,
    /// The nozzle is aimed there, and does not merely touch it with its fringe.
    pub is_meant: bool,
}

pub struct NozzleSpray {
    pub nozzle: ElementId,
    pub aim: Known<Aim>,
    pub shares: Vec<Share>,
    /// The true distance to the nearest point of its target that its cone meets.
    pub throw: Known<f64>,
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

#[derive(Default)]
struct Irregular(OnceCell<Known<bool>>);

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

/// The first of the `wanted` pieces along a ray.
fn first(
    skins: &[Skin],
    wanted: fn(&Skin) -> bool,
    from: Vec3,
    along: Vec3,
) -> Option<(usize, Hit)> {
    let pieces = skins.iter().enumerate().filter(|(_, skin)| wanted(skin));
    let hits = pieces.filter_map(|(number, skin)| Some((number, skin.strike(from, along)?)));
    hits.min_by_key(|(_, hit)| (hit.distance * 1e5).round() as i64)
}

/// A named one, or a small or thin appendage.
fn is_fitting(skin: &Skin) -> bool {
    let size = skin.piece.solid.bounds.size();
    match skin.piece.part {
        Part::Appendage => {
            size.max_element() <= FITTING || size.truncate().max_element() <= FITTING / 2.0
        }
        part => part == Part::Fitting,
    }
}

/// The cone's rays, and one to the nearest point of each piece in it, which a thin one needs.
fn rays(cone: &Cone, skins: &[Skin]) -> Vec<Vec3> {
    let towards = |skin: &Skin| match skin.covered {
        Faces::Floor => Some(-Vec3::Z),
        _ => (skin.nearest(cone.apex).point.lerp(skin.piece.form.centre(), 1e-6) - cone.apex)
            .try_normalize(),
    };
    let nearest = skins.iter().filter(|skin| skin.is_protected()).filter_map(towards);
    nearest
        .filter(|ray| line::angle(*ray, cone.axis) <= cone.half_angle)
        .chain(cone.rays())
        .collect()
}

/// Where a cone's water goes, within `reach`: all of it to what its heart strikes, or failing that,
/// as much as its fringe brings.
fn spread(cone: &Cone, skins: &[Skin], reach: f64) -> Vec<Share> {
    let rays = rays(cone, skins);
    let share = |&ray: &Vec3| {
        let (piece, hit) = first(skins, |skin| skin.is_protected(), cone.apex, ray)?;
        let is_meant = line::angle(ray, cone.axis) <= HEART * cone.half_angle + 1e-9;
        (hit.distance <= reach).then_some(Share {
            piece,
            point: hit.point,
            fraction: 1.0,
            is_meant,
        })
    };
    let mut shares: Vec<Share> = rays.iter().filter_map(share).collect();
    let is_aimed = shares.iter().any(|share| share.is_meant);
    shares.retain(|share| share.is_meant == is_aimed);
    let fraction = 1.0 / if is_aimed { shares.len() } else { rays.len() } as f64;
    shares.into_iter().map(|share| Share { fraction, ..share }).collect()
}

/// The piece that takes most of some shares.
fn chief(shares: &[Share]) -> Option<usize> {
    let mut pieces: Vec<usize> = shares.iter().map(|share| share.piece).collect();
    pieces.sort_unstable();
    pieces.chunk_by(|a, b| a == b).rev().max_by_key(|same| same.len()).map(|same| same[0])
}

/// From a nozzle to the nearest point of its target that its cone meets; with no cone, B.
fn throw(aim: &Aim, cone: Option<&Cone>, skins: &[Skin]) -> f64 {
    let (Some(piece), Some(cone)) = (aim.target, cone) else { return aim.distance };
    let (skin, near) = (&skins[piece], skins[piece].nearest(aim.tip));
    let is_floor = skin.covered == Faces::Floor;
    let is_solid = !is_floor && !matches!(skin.basis, Basis::Brim(_));
    if is_solid && cone.region().contains(near.point) {
        return near.distance.abs();
    }
    let hits = rays(cone, std::slice::from_ref(skin))
        .into_iter()
        .filter_map(|ray| skin.strike(aim.tip, ray));
    let hits =
        hits.filter(|hit| !is_floor || hit.normal.z.abs() > FACING && hit.point.z < aim.tip.z);
    hits.map(|hit| hit.distance).reduce(f64::min).unwrap_or(aim.distance)
}

impl<'a> DischargeFacts<'a> {
    /// The shape of the object's main body.
    pub fn form(self) -> Known<Form> {
        Ok(self.case.anatomy()?.body().form)
    }

    /// That shape, where a rule depends on which it is.
    pub fn shape(self) -> Known<Form> {
        if self.kept::<Irregular>().0.get_or_init(|| self.case.fits_nothing()).clone()? {
            return Err(Unknown::repair(
                "shape",
                "the tank is drawn as no sphere, cylinder or box; name its shell alone as the object",
                "储罐的几何体不是球、圆柱或长方体；请只以罐体作为保护对象",
            ));
        }
        self.form()
    }

    fn aim(
        self,
        nozzle: ElementId,
        cone: &Known<Cone>,
        skins: &[Skin],
    ) -> Known<(Aim, Vec<Share>)> {
        let (tip, axis) = self.case.piping.aim(self.case.building, nozzle)?;
        let range =
            self.case.building.inputs[nozzle].number(&inputs::EFFECTIVE_RANGE).unwrap_or(THROW);
        let ahead = first(skins, |skin| skin.is_protected(), tip, axis);
        let fitting = first(skins, is_fitting, tip, axis)
            .filter(|(_, hit)| hit.distance < ahead.map_or(THROW, |(_, ahead)| ahead.distance));
        let at = |piece: usize, hit: Hit| Aim {
            tip,
            axis,
            distance: hit.distance,
            normal: hit.normal,
            target: Some(piece),
            on_body: skins[piece].piece.part == Part::Body,
            at_fitting: fitting.is_some(),
        };
        let mut shares = Vec::new();
        if let Some((piece, hit)) = ahead {
            // An axis that skims past one piece, and meets another out of range, is meant for the first.
            if let Some(cone) = cone.as_ref().ok().filter(|_| hit.distance > range) {
                shares = spread(cone, skins, range);
                shares.retain(|share| share.is_meant);
            }
            if chief(&shares).is_none_or(|nearer| nearer == piece) {
                let whole = Share { piece, point: hit.point, fraction: 1.0, is_meant: true };
                return Ok((at(piece, hit), vec![whole]));
            }
        } else if let Some((piece, hit)) = fitting {
            shares = cone.as_ref().map(|cone| spread(cone, skins, range)).unwrap_or_default();
            shares.iter_mut().for_each(|share| share.is_meant = false);
            return Ok((at(piece, hit), shares));
        } else {
            let cone = cone.as_ref().map_err(Unknown::clone)?;
            shares = spread(cone, skins, range);
            if shares.is_empty() {
                shares = spread(cone, skins, f64::MAX);
            }
        }
        let target = chief(&shares);
        let near = skins[target.unwrap_or(0)].nearest(tip);
        let level = (near.point - tip).dot(axis);
        let is_ahead = target.is_some() && level > 0.1 * near.distance;
        let hit = Hit {
            distance: if is_ahead { level } else { near.distance.abs() },
            normal: -axis,
            ..near
        };
        let aim = at(target.unwrap_or(0), hit);
        Ok((Aim { target, on_body: aim.on_body && target.is_some(), ..aim }, shares))
    }

    /// By nozzle.
    pub fn sprays(self) -> &'a [NozzleSpray] {
        self.kept::<Sprays>().0.get_or_init(|| {
            let skins = self.case.skins();
            let spray = |&nozzle: &ElementId| {
                let cone = self.facts.cone(nozzle);
                let found = skins.as_ref().map_err(Unknown::clone).and_then(|skins| {
                    let (aim, shares) = self.aim(nozzle, &cone, skins)?;
                    Ok((aim, shares, throw(&aim, cone.as_ref().ok(), skins)))
                });
                let aim = found.as_ref().map(|found| found.0).map_err(Unknown::clone);
                let throw = found.as_ref().map(|found| found.2).map_err(Unknown::clone);
                NozzleSpray {
                    nozzle,
                    aim,
                    throw,
                    shares: found.map(|found| found.1).unwrap_or_default(),
                    cone,
                }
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
