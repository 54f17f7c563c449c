//! What a single nozzle's cone strikes.

use super::aim::NozzleSpray;
use crate::base::known::every;
use crate::base::{Known, Unknown};
use crate::building::THROW;
use crate::design::inputs;
use crate::facts::{DischargeFacts, List};
use crate::geometry::{Bounds, Cone, Sample, samples};
use crate::model::{ElementId, Kind, Vec3};

impl DischargeFacts<'_> {
    /// The first thing that each ray of a cone strikes, and how far along the axis.
    fn strikes(self, cone: &Cone) -> Vec<(ElementId, f64, Vec3)> {
        let longest = cone.reach.min(THROW) / cone.half_angle.cos().max(0.25);
        let screen = self.screen(Bounds::at(cone.apex).grown(longest));
        let strike = |ray: Vec3| {
            screen
                .first(cone.apex, ray, longest)
                .map(|(id, distance)| (id, distance * ray.dot(cone.axis), ray))
        };
        cone.rays().filter_map(strike).filter(|strike| strike.1 <= cone.reach).collect()
    }

    fn distinct(self, mut ids: Vec<ElementId>) -> List {
        ids.sort_unstable();
        ids.dedup();
        self.items(ids)
    }

    pub fn targets(self, nozzle: ElementId, kind: Kind) -> Known<List> {
        let building = self.case.building;
        if self.case.discharge.object().is_some_and(|object| object.in_doubt) {
            return Err(Unknown::geometry());
        }
        let (apex, axis) = self.case.piping.aim(building, nozzle)?;
        let reach = building.inputs[nozzle].number(&inputs::EFFECTIVE_RANGE).unwrap_or(THROW);
        let cone = match self.facts.cone(nozzle) {
            Err(_) if self.case.discharge.floods() => Cone { apex, axis, half_angle: 0.0, reach },
            cone => Cone { reach, ..cone? },
        };
        let region = cone.region();
        let any_near = building
            .within(kind, Bounds::at(apex).grown(2.0 * THROW))
            .into_iter()
            .filter_map(|id| building.bounds(id))
            .any(|bounds| region.may_meet(bounds));
        let struck = if any_near { self.strikes(&cone) } else { Vec::new() };
        let found = self.distinct(
            struck
                .into_iter()
                .map(|strike| strike.0)
                .filter(|&id| building.kinds[id].serves_as(kind))
                .collect(),
        );
        Ok(found.complete_if(building.models(kind, &self.case.discharge.inputs)))
    }

    /// A wall or floor is in the way only if the object lies behind it.
    pub fn obstructions(self, spray: &NozzleSpray) -> Known<List> {
        let (cone, aim, solid) = (spray.cone.clone(), spray.aim.clone(), self.case.solid());
        let (cone, aim, solid) = all!(cone, aim, solid)?;
        let own =
            |id: &ElementId| self.case.discharge.object().is_some_and(|object| object.has(*id));
        let blocks = |(id, along, ray): &(ElementId, f64, Vec3)| {
            let is_building = matches!(
                self.case.building.kinds[*id],
                Kind::Wall | Kind::Slab | Kind::Ceiling | Kind::Door | Kind::Window
            );
            !own(id)
                && (solid.ray(cone.apex, *ray, f64::MAX).is_some()
                    || !is_building && *along < aim.distance - 0.01)
        };
        Ok(self.distinct(
            self.strikes(&Cone { reach: THROW, ..cone })
                .into_iter()
                .filter(blocks)
                .map(|strike| strike.0)
                .collect(),
        ))
    }

    /// A gauge, valve or turret is small, and is sprayed if a cone holds its middle and sees it.
    fn is_fitting_sprayed(self, part: ElementId) -> Known<bool> {
        let body = self.case.building.solid(part).ok_or_else(Unknown::geometry)?;
        let mut cones = every(self.sprays().iter().map(|spray| self.ranged(spray)))?;
        cones.retain(|(cone, _)| cone.region().contains(body.bounds.centre()));
        let around =
            cones.iter().fold(body.bounds, |bounds, (cone, _)| bounds.join(Bounds::at(cone.apex)));
        let screen = self.screen(around).without(|id| id == part);
        let faces = samples(body, (body.area() / 100.0).sqrt());
        let reaches = |cone: &Cone| {
            let region = cone.region();
            let in_sight = |face: &Sample| {
                let (towards, length) = (face.point - cone.apex).normalize_and_length();
                region.contains(face.point) && !screen.blocks(cone.apex, towards, length - 0.01)
            };
            faces.iter().any(in_sight)
        };
        // The nearest is the likeliest, and one whose range is known settles it.
        let rank = |(cone, range): &(Cone, Known<()>)| {
            (range.is_err(), body.bounds.distance(cone.apex).to_bits())
        };
        cones.sort_by_key(rank);
        match cones.iter().find(|(cone, _)| reaches(cone)) {
            Some((_, range)) => range.clone().map(|()| true),
            None => Ok(false),
        }
    }

    /// A part that is a surface of its own needs a nozzle of its own.
    pub fn is_sprayed(self, part: ElementId) -> Known<bool> {
        let pieces = &self.case.anatomy()?.pieces;
        let is_part = |&number: &usize| pieces[number].element == part && !pieces[number].by_shape;
        let sprayed =
            match self.surfaces()?.iter().find(|surface| surface.pieces.iter().any(is_part)) {
                Some(surface) => !self.nozzles_of(surface)?.is_empty(),
                None => self.is_fitting_sprayed(part)?,
            };
        if sprayed { self.traced().map(|()| true) } else { Ok(false) }
    }
}
