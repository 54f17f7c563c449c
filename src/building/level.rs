//! The floor and the top of a room: the faces of slabs, ceilings and raised floors that it sees.

use super::Building;
use crate::geometry::{Polygons, Solid, View, is_convex};
use crate::model::{ElementId, Kind, Vec2, Vec3};

/// A face whose normal rises less than this, about 10°, is a side and no floor or top.
const UPRIGHT: f64 = 0.17;
/// A face steeper than 1 in 4 is no floor.
const RAMP: f64 = 0.25;
/// Faces within this of each other lie in one plane.
const FLUSH: f64 = 0.002;
/// No room is higher, nor is its floor sought farther down.
const HIGHEST: f64 = 40.0;
/// A suspended ceiling parts a room into layers if it spans this share of it, and else hangs in it.
const SPANNING: f64 = 0.9;
/// What shows through more than this share of a slab is the room's real top, and the slab a gallery.
const GALLERY: f64 = 0.25;
/// Planes of one body that are told apart. A finer mesh is no slab that a room can be measured by.
const MOST_PLANES: usize = 600;

/// A plane part of a floor or a top.
#[derive(Clone, Debug)]
pub struct Level {
    pub area: Polygons,
    /// A point of its plane.
    at: Vec3,
    pub slope: Vec2,
    /// None where it is a face of the space, as drawn.
    pub element: Option<ElementId>,
}

/// Up to a top, or down to a floor.
#[derive(Clone, Copy, PartialEq)]
pub enum Towards {
    Top,
    Floor,
}

impl Towards {
    pub fn sign(self) -> f64 {
        if self == Towards::Top { 1.0 } else { -1.0 }
    }
}

impl Level {
    pub fn height(&self, point: Vec2) -> f64 {
        self.at.z + self.slope.dot(point - self.at.truncate())
    }

    pub fn mean_height(&self) -> f64 {
        if self.slope == Vec2::ZERO { self.at.z } else { self.height(self.area.centroid()) }
    }

    fn is_flush_with(&self, other: &Level) -> bool {
        self.slope.distance(other.slope) < FLUSH / 4.0
            && (self.height(other.at.truncate()) - other.at.z).abs() < FLUSH
    }

    pub fn lifted(&self, by: f64) -> Level {
        Level { at: self.at + Vec3::Z * by, ..self.clone() }
    }
}

/// The lowest and the highest point of some levels.
pub fn span(levels: &[Level]) -> (f64, f64) {
    let heights = levels.iter().flat_map(|level| level.area.corners().map(|at| level.height(at)));
    heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), z| (low.min(z), high.max(z)))
}

/// The height of the level that is over or under a point, or nearest to being so.
pub fn height_at(levels: &[Level], point: Vec2) -> f64 {
    let nearest =
        levels.iter().min_by(|a, b| a.area.distance(point).total_cmp(&b.area.distance(point)));
    nearest.map_or(f64::NAN, |level| level.height(point))
}

/// The faces of a solid that look up or down, plane by plane.
pub fn levels_of(solid: &Solid, element: Option<ElementId>) -> Vec<Level> {
    let mut planes: Vec<(Level, Vec<Vec<Vec2>>)> = Vec::new();
    for [a, b, c] in solid.mesh.corners() {
        let normal = (b - a).cross(c - a).normalize_or_zero();
        if normal.z.abs() < UPRIGHT {
            continue;
        }
        let is_flat = (a.z - b.z).abs().max((a.z - c.z).abs()) < 1e-5;
        let slope = if is_flat { Vec2::ZERO } else { -normal.truncate() / normal.z };
        let own = Level { area: Polygons::default(), at: a, slope, element };
        let outline = vec![a.truncate(), b.truncate(), c.truncate()];
        match planes.iter().position(|(level, _)| level.is_flush_with(&own)) {
            Some(known) => planes[known].1.push(outline),
            None if planes.len() < MOST_PLANES => planes.push((own, vec![outline])),
            None => return Vec::new(),
        }
    }
    let convex = is_convex(solid);
    let join = |(level, outlines): (Level, Vec<Vec<Vec2>>)| Level {
        area: if convex {
            Polygons::hull(outlines.concat())
        } else {
            Polygons::covered_by(outlines)
        },
        ..level
    };
    planes.into_iter().map(join).collect()
}

pub fn sort_towards(levels: &mut [Level], towards: Towards) {
    levels.sort_by_cached_key(|level| (towards.sign() * level.mean_height() * 1e4).round() as i64);
}

/// What shows of each level over a plan, the earlier hiding the later.
pub fn showing<'a>(levels: impl IntoIterator<Item = &'a Level>, plan: &Polygons) -> Vec<Level> {
    let (mut left, mut shown) = (plan.clone(), Vec::new());
    for level in levels {
        let area = left.and(&level.area);
        if !area.is_empty() {
            left = left.minus(&level.area);
            shown.push(Level { area, ..level.clone() });
        }
    }
    shown
}

fn total<'a>(levels: impl IntoIterator<Item = &'a Level>) -> f64 {
    levels.into_iter().map(|level| level.area.area()).sum()
}

/// Levels that cover all of a plan: one in each plane, carried on over the holes in and beside it.
pub fn spread(levels: &[Level], plan: &Polygons) -> Vec<Level> {
    let mut planes: Vec<Level> = Vec::new();
    for level in showing(levels, plan) {
        match planes.iter_mut().find(|plane| plane.is_flush_with(&level)) {
            Some(plane) => plane.area = Polygons::union([&plane.area, &level.area]),
            None => planes.push(level),
        }
    }
    if let [only] = &mut planes[..] {
        only.area = plan.clone();
        return planes;
    }
    let covered = Polygons::union(planes.iter().map(|plane| &plane.area));
    for hole in plan.minus(&covered).pieces() {
        let rim = hole.grown(0.05);
        let border = |plane: &Level| plane.area.and(&rim).area();
        if let Some(plane) = planes.iter_mut().max_by(|a, b| border(a).total_cmp(&border(b))) {
            plane.area = Polygons::union([&plane.area, &hole]);
        }
    }
    planes
}

/// Leaves out the platforms that stand within a room, and what shows only through a hole.
fn enclosing(all: &[Level], plan: &Polygons, towards: Towards, drawn: Option<f64>) -> Vec<Level> {
    let shown = showing(all, plan);
    if shown.iter().all(|level| level.is_flush_with(&shown[0])) {
        return shown;
    }
    let share =
        |level: &Level| total(shown.iter().filter(|l| l.is_flush_with(level))) / plan.area();
    let is_drawn_to = |level: &Level| {
        drawn.is_some_and(|z| towards.sign() * (z - level.mean_height()) > -FLUSH)
            && share(level) > 1.0 - SPANNING
    };
    let farthest = shown.iter().rfind(|level| share(level) >= GALLERY || is_drawn_to(level));
    let main = farthest.or_else(|| shown.iter().max_by(|a, b| share(a).total_cmp(&share(b))));
    let Some(main) = main else { return shown };
    let whole_plane = |of: &Level| {
        Polygons::union(all.iter().filter(|level| level.is_flush_with(of)).map(|level| &level.area))
    };
    let main_plane = whole_plane(main);
    let belongs = |level: &&Level| {
        let beyond = towards.sign() * (level.mean_height() - main.height(level.area.centroid()));
        match level.is_flush_with(main) {
            true => true,
            false if beyond < 0.0 => level.area.share_in(&main_plane) < SPANNING,
            false => main_plane.share_in(&whole_plane(level)) < 0.5,
        }
    };
    showing(all.iter().filter(belongs), plan)
}

impl Building {
    /// The faces on one side of a height and within `reach` of it, the nearest first.
    fn levels_near(&self, plan: &Polygons, from: f64, reach: f64, towards: Towards) -> Vec<Level> {
        let bounds = View::PLAN.bounds(plan, (from, from + towards.sign() * reach));
        let mut elements =
            [Kind::Slab, Kind::Ceiling].map(|kind| self.within(kind, bounds)).concat();
        elements.retain(|&id| !self.is_see_through(id));
        elements.extend(self.floorings(bounds));
        let mut levels = Vec::new();
        for id in elements {
            for level in self.bodies(id).into_iter().flat_map(|body| levels_of(body.1, Some(id))) {
                let level = Level { area: level.area.and(plan), ..level };
                let is_beyond = towards.sign() * (level.mean_height() - from) > 0.0;
                let is_roof = level.slope.length() > RAMP;
                if is_beyond && !level.area.is_empty() && !(is_roof && towards == Towards::Floor) {
                    levels.push(level);
                }
            }
        }
        sort_towards(&mut levels, towards);
        let is_ceiling =
            |level: &Level| level.element.is_some_and(|id| self.kinds[id] == Kind::Ceiling);
        if levels.iter().any(is_ceiling) {
            let shown = showing(&levels, plan);
            if total(shown.iter().filter(|level| is_ceiling(level))) < SPANNING * plan.area() {
                levels.retain(|level| !is_ceiling(level));
            }
        }
        levels
    }

    /// The top over a plan or the floor under it, seen from the height `from`, if the building has
    /// one for most of it. `drawn` is where the space puts it.
    pub(super) fn levels(
        &self,
        plan: &Polygons,
        from: f64,
        towards: Towards,
        drawn: Option<f64>,
    ) -> Option<Vec<Level>> {
        let first = drawn.map(|z| (z - from).abs() + FLUSH);
        let mut found = Vec::new();
        for reach in first.into_iter().chain([HIGHEST]) {
            found = enclosing(&self.levels_near(plan, from, reach, towards), plan, towards, drawn);
            if total(&found) > 0.999 * plan.area() {
                break;
            }
        }
        (total(&found) > 0.5 * plan.area()).then(|| spread(&found, plan))
    }
}
