//! A room's extent: a plan between a floor and a top.

use super::level::{self, Level, Towards};
use crate::base::{Known, Unknown};
use crate::design::{Given, Origin};
use crate::geometry::{Bounds, Polygons, Solid, View};
use crate::model::{Mesh, Vec2, Vec3};

/// A space agrees with its room if their areas and volumes are within this share of each other.
pub const AGREEMENT: f64 = 0.05;

#[derive(Clone)]
pub struct Extent {
    pub plan: Polygons,
    pub floors: Vec<Level>,
    pub tops: Vec<Level>,
}

/// The measures of an IfcSpace's own body.
#[derive(Clone, Copy)]
pub struct Drawn {
    pub volume: f64,
    pub floor_area: f64,
    pub height: f64,
}

pub struct Room {
    pub extent: Extent,
    pub bounds: Bounds,
    pub volume: Option<Given<f64>>,
    /// The height of the foot of its main floor, which a pit does not lower.
    pub floor: f64,
    pub floor_area: f64,
    /// To its highest point.
    pub clear_height: f64,
    /// Its space, if it has one.
    pub drawn: Option<Drawn>,
    /// Its space runs on through a suspended ceiling or a raised floor.
    pub layered: bool,
    /// Walls close its plan.
    pub walled: bool,
    /// Why its top may be elsewhere.
    pub height_doubt: Option<Unknown>,
}

/// A plane part of a room's boundary.
pub struct Face {
    /// It looks out of the room.
    pub view: View,
    pub area: Polygons,
    /// None for an upright one.
    pub towards: Option<Towards>,
}

impl Extent {
    /// Of a space's body: from its lowest faces to its highest, whichever way they are wound.
    pub fn of(solid: &Solid) -> Option<Extent> {
        let mut levels = level::levels_of(solid, None);
        let plan = View::PLAN.shadow(solid, (f64::MIN, f64::MAX));
        let [floors, tops] = [Towards::Top, Towards::Floor].map(|towards| {
            level::sort_towards(&mut levels, towards);
            level::spread(&levels, &plan)
        });
        let extent = Extent { plan, floors, tops };
        (!extent.floors.is_empty() && extent.volume() > 1e-6).then_some(extent)
    }

    pub fn volume(&self) -> f64 {
        let datum = self.floors.first().map_or(0.0, Level::mean_height);
        let under = |levels: &[Level]| -> f64 {
            levels.iter().map(|level| level.area.area() * (level.mean_height() - datum)).sum()
        };
        under(&self.tops) - under(&self.floors)
    }

    /// Its lowest and highest point.
    pub fn span(&self) -> (f64, f64) {
        (level::span(&self.floors).0, level::span(&self.tops).1)
    }

    /// Its floor and top at a point of its plan.
    pub fn span_at(&self, point: Vec2) -> (f64, f64) {
        (level::height_at(&self.floors, point), level::height_at(&self.tops, point))
    }

    pub fn drawn(&self) -> Drawn {
        let (floor, top) = self.span();
        Drawn { volume: self.volume(), floor_area: self.plan.area(), height: top - floor }
    }

    /// What lies under some levels along an edge, down to `base`, in the axes of the edge's face.
    fn profile(levels: &[Level], (a, b): (Vec2, Vec2), base: f64) -> Polygons {
        let along = (b - a).normalize_or_zero();
        let mut strips = Vec::new();
        for level in levels {
            let stretches = match levels.len() {
                1 => vec![(0.0, a.distance(b))],
                _ => level.area.stretches(a + along.perp() * 1e-3, b + along.perp() * 1e-3),
            };
            for (from, to) in stretches {
                let top = |at: f64| Vec2::new(at, level.height(a + along * at));
                let corners = vec![Vec2::new(from, base), Vec2::new(to, base), top(to), top(from)];
                strips.push(Polygons::simple(corners));
            }
        }
        Polygons::union(&strips)
    }

    /// The upright face along an edge that has the room on its left, between two sets of levels.
    fn side(&self, (a, b): (Vec2, Vec2), lower: &[Level], upper: &[Level]) -> Face {
        let along = (b - a).normalize_or_zero();
        let (across, out) = (along.extend(0.0), -along.perp().extend(0.0));
        let area = match (lower, upper) {
            ([floor], [top]) if [a, b].iter().all(|&end| top.height(end) > floor.height(end)) => {
                let ends = [(a, floor), (b, floor), (b, top), (a, top)];
                Polygons::simple(ends.map(|(p, l)| Vec2::new(a.distance(p), l.height(p))).into())
            }
            _ => {
                let base = self.span().0 - 1.0;
                Self::profile(upper, (a, b), base).minus(&Self::profile(lower, (a, b), base - 1.0))
            }
        };
        Face { view: View { origin: a.extend(0.0), across, up: Vec3::Z, out }, area, towards: None }
    }

    /// The upright faces where a floor or a top steps.
    fn risers(&self, levels: &[Level], towards: Towards) -> Vec<Face> {
        let mut faces = Vec::new();
        for (own, level) in levels.iter().enumerate().filter(|_| levels.len() > 1) {
            for (a, b) in level.area.edges() {
                let along = (b - a).normalize_or_zero();
                let out = -along.perp() * 1e-3;
                for (_, next) in levels.iter().enumerate().filter(|(other, _)| *other != own) {
                    let pair = [level, next].map(std::slice::from_ref);
                    let [lower, upper] =
                        if towards == Towards::Top { [pair[1], pair[0]] } else { pair };
                    for (from, to) in next.area.stretches(a + out, b + out) {
                        faces.push(self.side((a + along * from, a + along * to), lower, upper));
                    }
                }
            }
        }
        faces
    }

    fn lid(level: &Level, towards: Towards) -> Face {
        let on_plane = |point: Vec2| point.extend(level.height(point));
        let normal = (-level.slope).extend(1.0).normalize();
        let across = Vec3::new(1.0, 0.0, level.slope.x).normalize();
        let origin = on_plane(level.area.corners().next().unwrap_or_default());
        let view = View { origin, across, up: normal.cross(across), out: normal * towards.sign() };
        let area = level.area.placed(|point| view.local(on_plane(point)).truncate());
        Face { view, area, towards: Some(towards) }
    }

    /// Its sides, then its floor and top.
    pub fn faces(&self) -> Vec<Face> {
        let mut faces: Vec<Face> =
            self.plan.edges().map(|edge| self.side(edge, &self.floors, &self.tops)).collect();
        for (levels, towards) in [(&self.floors, Towards::Floor), (&self.tops, Towards::Top)] {
            faces.extend(self.risers(levels, towards));
            faces.extend(levels.iter().map(|level| Self::lid(level, towards)));
        }
        faces.retain(|face| !face.area.is_empty());
        faces.sort_by_key(|face| face.towards.is_some());
        faces
    }
}

/// Adds an area of a plane to a mesh, facing along the view.
pub fn draw(mesh: &mut Mesh, view: &View, area: &Polygons) {
    let is_mirrored = view.across.cross(view.up).dot(view.out) < 0.0;
    for corners in area.triangles() {
        let first = mesh.points.len() as u32;
        mesh.points.extend(corners.map(|corner| view.world(corner, 0.0)));
        mesh.triangles.push(if is_mirrored { [0, 2, 1] } else { [0, 1, 2] }.map(|at| first + at));
    }
}

impl Room {
    pub fn new(extent: Extent, walled: bool) -> Room {
        let (lowest, top) = extent.span();
        let main = extent.floors.iter().max_by(|a, b| a.area.area().total_cmp(&b.area.area()));
        let floor = main.map_or(lowest, |main| level::span(std::slice::from_ref(main)).0);
        Room {
            bounds: View::PLAN.bounds(&extent.plan, (lowest, top)),
            volume: Some(Given { value: extent.volume(), origin: Origin::Geometry }),
            floor,
            floor_area: extent.plan.area(),
            clear_height: top - floor,
            drawn: None,
            layered: false,
            walled,
            height_doubt: None,
            extent,
        }
    }

    /// A measure that depends on where its top is.
    pub fn if_topped<T>(&self, measure: T) -> Known<T> {
        self.height_doubt.clone().map_or(Ok(measure), Err)
    }

    /// Whether a point is in it, or no more than `margin` outside.
    pub fn holds(&self, point: Vec3, margin: f64) -> bool {
        let is_between =
            |(floor, top): (f64, f64)| (floor - margin..=top + margin).contains(&point.z);
        self.bounds.distance(point) <= margin
            && self.extent.plan.distance(point.truncate()) <= margin
            && is_between(self.extent.span_at(point.truncate()))
    }

    pub fn middle(&self) -> Vec3 {
        let point = self.extent.plan.middle();
        let (floor, top) = self.extent.span_at(point);
        point.extend(floor.midpoint(top))
    }

    pub fn inner_surface(&self) -> f64 {
        self.extent.faces().iter().map(|face| face.area.area()).sum()
    }

    pub fn mesh(&self) -> Mesh {
        let mut mesh = Mesh::default();
        self.extent.faces().iter().for_each(|face| draw(&mut mesh, &face.view, &face.area));
        mesh
    }

    /// Whether its space, if it has one, is about the same size.
    pub fn agrees(&self) -> bool {
        let is_near = |drawn: f64, own: f64| (drawn - own).abs() <= AGREEMENT * own;
        self.drawn.is_none_or(|drawn| {
            is_near(drawn.floor_area, self.floor_area)
                && (self.layered || is_near(drawn.volume, self.extent.volume()))
        })
    }
}
