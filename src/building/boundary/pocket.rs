//! A trench, an alcove, a bay or a skylight's kerb: a hole with a closed place behind it.

use super::super::Building;
use super::super::level::Towards;
use super::super::room::Face;
use super::{Closure, SEAM, Side};
use crate::geometry::{Polygons, View};
use crate::model::{ElementId, Kind, Vec2, Vec3};

/// What reaches farther back is another room.
const DEEPEST: f64 = 3.0;

fn face(view: View, area: Polygons) -> Face {
    let towards = match view.out.z {
        0.5.. => Some(Towards::Top),
        ..-0.5 => Some(Towards::Floor),
        _ => None,
    };
    if towards.is_some() || view.out.z.abs() > 1e-6 {
        return Face { view, area, towards };
    }
    // The axes of an upright face are along it and up.
    let out = view.out.with_z(0.0);
    let upright = View { across: Vec3::Z.cross(out), up: Vec3::Z, out, ..view };
    let area = area.placed(|point| upright.local(view.world(point, 0.0)).truncate());
    Face { view: upright, area, towards }
}

/// The sides and the back of a hole that is drawn out between two depths.
fn faces(view: &View, hole: &Polygons, (near, far): (f64, f64)) -> Vec<Face> {
    let mut faces = vec![face(View { origin: view.world(Vec2::ZERO, far), ..*view }, hole.clone())];
    for (a, b) in hole.edges() {
        let direction = |of: Vec2| (view.across * of.x + view.up * of.y).normalize_or_zero();
        let (across, out) = (direction(b - a), direction(-(b - a).perp()));
        let side = View { origin: view.world(a, near), across, up: view.out, out };
        faces.push(face(
            side,
            Polygons::rectangle(Vec2::ZERO, Vec2::new(a.distance(b), far - near)),
        ));
    }
    faces.retain(|face| !face.area.is_empty());
    faces
}

impl Building {
    /// How far it is to the first part of the building along a line.
    pub(in super::super) fn clear_run(&self, from: Vec3, along: Vec3, reach: f64) -> Option<f64> {
        let kinds = [Kind::Wall, Kind::Slab, Kind::Ceiling, Kind::Window, Kind::Door];
        self.first_hit(&kinds, from, along, reach)
    }

    /// The sides of the pocket behind a hole, and its volume, if they leave much less open than the
    /// hole does.
    fn pocket(&self, id: ElementId, side: &Side, hole: &Polygons) -> Option<(Vec<Side>, f64)> {
        let (view, near, middle) = (&side.face.view, side.thickness?, hole.middle());
        let far =
            near + SEAM + self.clear_run(view.world(middle, near + SEAM), view.out, DEEPEST)?;
        if self.room_at(view.world(middle, near.midpoint(far))).is_some() {
            return None;
        }
        let (mut sides, mut open) = (Vec::new(), 0.0);
        for face in faces(view, hole, (near, far)) {
            let mut own = self.account(id, self.room(id)?, face, &[]);
            for part in &mut own.parts {
                if matches!(part.closure, Closure::Open | Closure::Unmodelled) {
                    part.closure = Closure::Open;
                    open += part.area.area();
                }
            }
            sides.push(own);
        }
        (open < hole.area() / 4.0).then(|| (sides, hole.area() * far))
    }

    /// Follows each hole of a side. The sides of its pockets are returned.
    pub(super) fn follow_holes(&self, id: ElementId, side: &mut Side) -> Vec<Side> {
        let mut all = Vec::new();
        for number in 0..side.parts.len() {
            let part = &side.parts[number];
            let hole = (part.closure == Closure::Open
                || part
                    .element
                    .is_some_and(|id| part.closure == Closure::Doubtful && self.is_porous(id)))
            .then_some(&part.area);
            if let Some((sides, volume)) = hole.and_then(|hole| self.pocket(id, side, hole)) {
                side.parts[number].closure = Closure::Pocket;
                side.volume_behind += volume;
                all.extend(sides);
            }
        }
        all
    }
}
