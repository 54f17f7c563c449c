//! What the walls, slabs and other solids behind a face of a room cover of it.

use super::Building;
use super::level::Towards;
use super::room::Face;
use crate::design::inputs;
use crate::geometry::{Depths, Polygons, Solid};
use crate::model::{ElementId, Kind, Vec2};

/// A solid that ends this far inside a face still touches it.
pub const TOUCH: f64 = 0.03;
/// A face that is only the space's may miss its wall by this much.
pub const BEHIND: f64 = 0.35;
/// Leaves of one wall, or a lining and its wall, stand no farther apart.
const CAVITY: f64 = 0.15;
/// No wall is thicker, and no raised floor stands higher.
const THICKEST: f64 = 1.5;
/// An opening that leaves less than this of a wall goes through it.
const SKIN: f64 = 0.012;

/// A wall leans no farther than this from its foot.
const LEAN: f64 = 4.0;

/// One body behind a face.
pub struct Cover {
    pub element: ElementId,
    pub depths: Depths,
    /// What it would cover with no openings.
    pub whole: Polygons,
    /// What it does cover.
    pub closed: Polygons,
    /// Its openings behind the face, each with its outline and whether it goes through.
    pub openings: Vec<(ElementId, Polygons, bool)>,
    /// It lies along the face, and does not just run into it.
    pub is_layer: bool,
    /// The volume between the face and a wall that leans away from it.
    pub lean: f64,
}

/// All that stands behind a face, the one that answers for the face's fire rating first.
pub struct Backing {
    pub covers: Vec<Cover>,
    /// From the face to the far side of the last layer, if there is any layer.
    pub thickness: Option<f64>,
    /// An opening in one of them has no body.
    pub has_lost_opening: bool,
}

/// The rectangle round an area, a little within its edges, which other solids share.
fn core(area: &Polygons) -> Option<(Vec2, Vec2)> {
    let (min, max) = area.bounds()?;
    let margin = ((max - min) / 4.0).min(Vec2::splat(SKIN));
    Some((min + margin, max - margin))
}

/// How far an area reaches along a wall; on a floor or top, its lesser size.
pub fn width(face: &Face, area: &Polygons) -> f64 {
    let size = area.bounds().map_or(Vec2::ZERO, |(min, max)| max - min);
    if face.towards.is_none() {
        size.x
    } else {
        size.min_element().min(area.area() / size.length())
    }
}

/// Whether most of what a wall turns to a side is tilted about a line along that side.
fn leans(face: &Face, solid: &Solid) -> bool {
    let (mut tilted, mut all) = (0.0, 0.0);
    for [a, b, c] in solid.mesh.corners().filter(|_| face.towards.is_none()) {
        let (normal, area) = (b - a).cross(c - a).normalize_and_length();
        let seen = area * normal.dot(face.view.out).abs();
        all += seen;
        if normal.z.abs() > 0.01 && normal.dot(face.view.across).abs() < 0.01 {
            tilted += seen;
        }
    }
    tilted > 0.4 * all
}

impl Building {
    fn cover(face: &Face, element: ElementId, solid: &Solid, reach: f64) -> Option<Cover> {
        let (near, far) = face.view.depths(solid, core(&face.area)?, (-BEHIND, THICKEST))?;
        if near > reach || far < -TOUCH {
            return None;
        }
        let leans = leans(face, solid);
        let depth = if leans { far.max(LEAN) } else { near.max(0.0) + BEHIND };
        let whole = face.view.shadow(solid, (-TOUCH, depth)).and(&face.area);
        let middle = face.view.world(whole.centroid(), 0.0);
        let gap =
            leans.then(|| solid.aim(middle - face.view.out * SKIN, face.view.out, LEAN)).flatten();
        let lean = gap.map_or(0.0, |hit| (hit.distance - SKIN).max(0.0) * whole.area());
        let is_layer =
            width(face, &whole) >= far - near.max(-BEHIND) || whole.area() > 0.9 * face.area.area();
        let (closed, openings) = (whole.clone(), Vec::new());
        (!whole.is_empty()).then_some(Cover {
            element,
            depths: (near, far),
            whole,
            closed,
            openings,
            is_layer,
            lean,
        })
    }

    /// Takes from a cover what its openings leave clear from one side of it to the other.
    fn cut(&self, face: &Face, cover: &mut Cover, solid: &Solid, openings: &[ElementId]) {
        let (view, window) = (&face.view, (-BEHIND, cover.depths.0.max(0.0) + THICKEST));
        let bounds = view.bounds(&cover.whole, (cover.depths.0, cover.depths.1.min(window.1)));
        let (mut fronts, mut backs) = (Vec::new(), Vec::new());
        for &id in openings.iter().filter(|&&id| self.bounds(id).is_some_and(|b| b.meets(bounds))) {
            let Some(hole) = self.solid(id) else { continue };
            let outline = view.shadow(hole, window).and(&cover.whole);
            let Some(rectangle) = core(&outline) else { continue };
            let own = view.depths(hole, rectangle, window);
            let Some((own, (near, far))) = own.zip(view.depths(solid, rectangle, window)) else {
                continue;
            };
            // Of a solid that crosses the face, only the part behind it can close anything.
            let (near, skin) = (near.max(-TOUCH), SKIN.min((far - near) / 4.0));
            let number = cover.openings.len();
            fronts.push((number, own.1, view.shadow(hole, (near - skin, near + skin))));
            backs.push((number, own.0, view.shadow(hole, (far - skin, far + skin))));
            cover.openings.push((id, outline, false));
        }
        // Two recesses from opposite sides make a hole where they meet.
        for (number, reaches, front) in &fronts {
            for (_, _, back) in backs.iter().filter(|back| back.1 <= reaches + SKIN) {
                let through = front.and(back);
                cover.openings[*number].2 |= !through.is_empty();
                cover.closed = cover.closed.minus(&through);
            }
        }
    }

    /// The covers that some elements make, with their openings cut.
    pub(super) fn covers(&self, face: &Face, elements: &[ElementId], reach: f64) -> Vec<Cover> {
        let mut covers = Vec::new();
        for &element in elements {
            for (part, solid) in self.bodies(element) {
                let Some(mut cover) = Self::cover(face, element, solid, reach) else { continue };
                let mut openings = self.openings_in(Some(part)).to_vec();
                if let Some(whole) = self.model.elements[part].parent {
                    openings.extend(self.openings_in(Some(whole)));
                }
                self.cut(face, &mut cover, solid, &openings);
                covers.push(cover);
            }
        }
        covers
    }

    /// Layers follow one another across a cavity, if the next one spans the face.
    fn thickness(&self, face: &Face, covers: &mut [Cover]) -> Option<f64> {
        covers.sort_by(|a, b| a.depths.0.total_cmp(&b.depths.0));
        let (mut thickness, mut cavity): (Option<f64>, f64) = (None, CAVITY);
        for cover in covers.iter().filter(|cover| cover.is_layer) {
            let spans = cover.whole.area() > 0.5 * face.area.area();
            let reach = thickness.map_or(BEHIND, |far| far + if spans { cavity } else { TOUCH });
            if cover.depths.0 <= reach {
                thickness = Some(thickness.unwrap_or(0.0).max(cover.depths.1).min(THICKEST));
                let is_raised =
                    face.towards == Some(Towards::Floor) && self.is_raised(cover.element);
                cavity = if is_raised { THICKEST } else { CAVITY };
            }
        }
        thickness
    }

    /// A wall of several layers resists fire as long as its best one; but while the thickest has no
    /// rating, that is not known.
    fn rank(&self, covers: &mut [Cover]) {
        let depth = |cover: &Cover| cover.depths.1 - cover.depths.0.max(0.0);
        let layers = covers.iter().filter(|cover| cover.is_layer);
        let thickest = layers.map(depth).fold(0.0, f64::max);
        covers.sort_by_cached_key(|cover| {
            let rating = self.inputs[cover.element].optional(&inputs::FIRE_RATING);
            let rated = rating.map(|rating| -(rating.value as i64));
            let unrated = if depth(cover) > thickest - SKIN { i64::MIN } else { i64::MAX };
            let behind = (cover.depths.0.max(0.0) / TOUCH) as i64;
            (!cover.is_layer, rated.unwrap_or(unrated), behind, cover.element)
        });
    }

    pub(super) fn backing(&self, face: &Face) -> Backing {
        let bounds = face.view.bounds(&face.area, (-TOUCH, THICKEST));
        let elements = match face.towards {
            None => self.within(Kind::Wall, bounds),
            Some(_) => {
                let mut decks = self.floorings(bounds);
                decks.extend(
                    [Kind::Slab, Kind::Ceiling].iter().flat_map(|&k| self.within(k, bounds)),
                );
                decks
            }
        };
        let mut covers = self.covers(face, &elements, THICKEST);
        let thickness = self.thickness(face, &mut covers);
        let far = thickness.unwrap_or(0.0);
        covers.retain(|cover| cover.depths.0 < if cover.is_layer { far } else { far.max(TOUCH) });
        if covers.len() > 1 {
            self.rank(&mut covers);
        }
        let mut openings = covers.iter().flat_map(|cover| self.openings_in(Some(cover.element)));
        let has_lost_opening = openings.any(|&id| self.bounds(id).is_none());
        Backing { covers, thickness, has_lost_opening }
    }
}
