//! What stands against an upright wall and sheds the water that runs down it.

use super::inputs::DEFLECTOR;
use super::screen::Obstacle;
use crate::base::Known;
use crate::building::object::Part;
use crate::facts::DischargeFacts;
use crate::geometry::form::Drum;
use crate::geometry::{Form, Solid};
use crate::model::{ElementId, Kind, Vec2, Vec3};
use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

/// The wall is felt at so many places round, this far out.
const PLACES: u32 = 128;
const FILM: f64 = 0.03;
/// Water spreads back under a ledge that is shorter than this, such as a tread or a landing.
const SHORTEST: f64 = 2.5;
/// What lies as near as this to a girder's level is that girder.
const ONE_LEVEL: f64 = 0.3;

pub struct Ledge {
    pub level: f64,
    /// A bit for each place round the wall at which it stands.
    places: u128,
    /// Unknown while it may have deflectors.
    pub sheds: Known<()>,
}

impl Ledge {
    /// `turn` is the share of the way round, from the west.
    pub fn spans(&self, turn: f64) -> bool {
        self.places >> ((turn * f64::from(PLACES)) as u32 % PLACES) & 1 == 1
    }
}

/// The places at which the undersides of some solids meet a wall, by level in steps of 5 cm.
fn felt(drum: &Drum, solids: &[(ElementId, &Solid)]) -> BTreeMap<i64, (ElementId, u128)> {
    let (mut found, top) = (BTreeMap::new(), drum.base.z + drum.length);
    for place in 0..PLACES {
        let out = Vec2::from_angle(TAU * (f64::from(place) + 0.5) / f64::from(PLACES) - PI);
        for &(element, solid) in solids {
            let mut from = drum.base + (out * (drum.radius + FILM)).extend(ONE_LEVEL);
            while let Some(hit) = solid.ray(from, Vec3::Z, top - from.z).filter(|_| from.z < top) {
                let step = ((hit.point.z - drum.base.z) / 0.05 + 0.37).floor() as i64;
                found.entry(step).or_insert((element, 0)).1 |= 1 << place;
                from = hit.point + Vec3::Z * 0.05;
            }
        }
    }
    found
}

/// Those of some places that lie in an unbroken run of at least `least`.
fn in_runs(places: u128, least: u32) -> u128 {
    let starts = (0..least).fold(places, |starts, by| starts & places.rotate_right(by));
    (0..least).fold(0, |runs, by| runs | starts.rotate_left(by))
}

impl DischargeFacts<'_> {
    /// Its girders, and the floors and platforms that touch its wall.
    pub(super) fn ledges(self, around: &[Obstacle]) -> Known<Vec<Ledge>> {
        let (building, anatomy) = (self.case.building, self.case.anatomy()?);
        let girders = self.case.shedding_girders()?.into_iter();
        let mut ledges: Vec<Ledge> = girders
            .map(|(girder, sheds)| Ledge { level: girder.level, places: u128::MAX, sheds })
            .collect();
        let Form::Upright(drum) = anatomy.body().form else { return Ok(ledges) };
        let own = anatomy
            .pieces
            .iter()
            .filter(|piece| piece.part == Part::Appendage)
            .map(|piece| (piece.element, &piece.solid));
        let mut solids: Vec<_> =
            own.chain(around.iter().map(|other| (other.element, other.solid))).collect();
        solids.retain(|(_, solid)| {
            solid.bounds.distance(drum.base.with_z(solid.bounds.min.z)) <= drum.radius + FILM
        });
        let least = (SHORTEST / (TAU * drum.radius) * f64::from(PLACES))
            .ceil()
            .clamp(2.0, f64::from(PLACES / 2));
        for (step, (element, places)) in felt(&drum, &solids) {
            let (level, places) = (drum.base.z + step as f64 * 0.05, in_runs(places, least as u32));
            let given = &building.inputs[element];
            let sheds = match given.flag(&DEFLECTOR) {
                _ if places == 0
                    || anatomy
                        .girders
                        .iter()
                        .any(|girder| (girder.level - level).abs() < ONE_LEVEL) =>
                {
                    continue;
                }
                Some(true) => continue,
                None if building.kinds[element] != Kind::Slab => Err(given.need(&DEFLECTOR, None)),
                _ => Ok(()),
            };
            ledges.push(Ledge { level, places, sheds });
        }
        Ok(ledges)
    }
}
