//! The enclosure that GB 50347 3.3.4 imagines round an object.

use crate::building::Building;
use crate::geometry::{Bounds, Solid, plane};
use crate::model::{Kind, Vec3};

/// A wall may stop this far short of the top, as under a beam.
const TOP_GAP: f64 = 0.1;

pub struct AssumedEnclosure {
    pub length: f64,
    pub width: f64,
    pub height: f64,
    /// The area of its sides that real walls make.
    pub walled: f64,
    /// A room or a slab shows where the floor is.
    pub floored: bool,
}

fn first(
    building: &Building,
    kinds: &[Kind],
    from: Vec3,
    direction: Vec3,
    reach: f64,
) -> Option<f64> {
    let along = Bounds::of([from, from + direction * reach])?;
    let hits = kinds
        .iter()
        .flat_map(|kind| building.within(*kind, along))
        .filter_map(|id| building.solid(id)?.aim(from, direction, reach));
    hits.map(|hit| hit.distance).reduce(f64::min)
}

impl AssumedEnclosure {
    /// It stands `margin` clear of the object, but stops at a wall that runs the length of a side,
    /// at the ceiling and at the floor.
    pub fn around(building: &Building, object: &Solid, margin: f64) -> Option<AssumedEnclosure> {
        let plan = plane::rectangle_around(&object.plan())?;
        let (centre, half_height) =
            (plan.centre.extend(object.bounds.centre().z), object.bounds.size().z / 2.0);
        let room = building.room_at(centre).and_then(|room| building.solid(room));
        let vertical = |up: f64, reach: f64| {
            let by_room =
                room.and_then(|room| room.aim(centre, Vec3::Z * up, reach)).map(|hit| hit.distance);
            by_room
                .or_else(|| {
                    first(building, &[Kind::Slab, Kind::Ceiling], centre, Vec3::Z * up, reach)
                })
                .map(|distance| distance.max(half_height))
        };
        let (above, floor) = (
            vertical(1.0, half_height + margin).unwrap_or(half_height + margin),
            vertical(-1.0, 50.0),
        );
        let height = above + floor.unwrap_or(half_height);
        // A wall closes a side only if it runs the object's length and reaches the enclosure's top.
        let probes = [-0.49, 0.0, 0.49]
            .into_iter()
            .flat_map(|at| [(at, 0.0), (at, (above - TOP_GAP).max(0.0))]);
        let axes =
            [(plan.axis, plan.size.x, plan.size.y), (plan.axis.perp(), plan.size.y, plan.size.x)];
        let sides = axes.map(|(axis, own, other)| {
            [axis, -axis].map(|out| {
                let reach = own / 2.0 + margin;
                let probe = |(at, up): (f64, f64)| {
                    first(
                        building,
                        &[Kind::Wall],
                        centre + (out.perp() * other * at).extend(up),
                        out.extend(0.0),
                        reach,
                    )
                };
                probes
                    .clone()
                    .map(probe)
                    .try_fold(0.0, |most, hit| Some(f64::max(most, hit?)))
                    .ok_or(reach)
            })
        });
        let [length, width] =
            sides.map(|pair| pair.iter().map(|side| side.unwrap_or_else(|open| open)).sum::<f64>());
        let walls = |pair: &[Result<f64, f64>; 2]| pair.iter().flatten().count() as f64;
        Some(AssumedEnclosure {
            length,
            width,
            height,
            walled: (walls(&sides[0]) * width + walls(&sides[1]) * length) * height,
            floored: floor.is_some(),
        })
    }
}
