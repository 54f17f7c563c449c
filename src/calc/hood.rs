//! The enclosure that GB 50347 3.3.4 imagines round an object.

use crate::geometry::{Bounds, Solid, plane};
use crate::model::{Kind, Vec3};
use crate::network::Site;

pub struct Hood {
    pub length: f64,
    pub width: f64,
    pub height: f64,
    /// The area of its sides that real walls make.
    pub walled: f64,
}

fn first(site: &Site, kinds: &[Kind], from: Vec3, direction: Vec3, reach: f64) -> Option<f64> {
    let along = Bounds::of([from, from + direction * reach])?;
    let hits = kinds.iter().flat_map(|kind| site.within(*kind, along)).filter_map(|id| site.solid(id)?.aim(from, direction, reach));
    hits.map(|hit| hit.distance).reduce(f64::min)
}

/// It stands `margin` clear of the object, but stops at a wall that runs the length of a side, at the ceiling and at the floor.
pub fn around(site: &Site, object: &Solid, margin: f64) -> Option<Hood> {
    let plan = plane::rectangle_around(&object.plan())?;
    let (centre, half_height) = (plan.centre.extend(object.bounds.centre().z), object.bounds.size().z / 2.0);
    let axes = [(plan.axis, plan.size.x, plan.size.y), (plan.axis.perp(), plan.size.y, plan.size.x)];
    let sides = axes.map(|(axis, own, other)| {
        [axis, -axis].map(|out| {
            let probe =
                |at: f64| first(site, &[Kind::Wall], centre + (out.perp() * other * at).extend(0.0), out.extend(0.0), own / 2.0 + margin);
            [-0.49, 0.0, 0.49].into_iter().map(probe).try_fold(0.0, |most, hit| Some(f64::max(most, hit?))).ok_or(own / 2.0 + margin)
        })
    });
    let [length, width] = sides.map(|pair| pair.iter().map(|side| side.unwrap_or_else(|open| open)).sum::<f64>());
    let room = site.room_at(centre).and_then(|room| site.solid(room));
    let vertical = |up: f64, reach: f64| {
        let by_room = room.and_then(|room| room.aim(centre, Vec3::Z * up, reach)).map(|hit| hit.distance);
        by_room.or_else(|| first(site, &[Kind::Slab, Kind::Ceiling], centre, Vec3::Z * up, reach)).map(|distance| distance.max(half_height))
    };
    let height = vertical(1.0, half_height + margin).unwrap_or(half_height + margin) + vertical(-1.0, 50.0).unwrap_or(half_height);
    let walls = |pair: &[Result<f64, f64>; 2]| pair.iter().flatten().count() as f64;
    Some(Hood { length, width, height, walled: (walls(&sides[0]) * width + walls(&sides[1]) * length) * height })
}
