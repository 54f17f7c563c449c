//! Measures a room from the building: round a space, or round a point where there is none.

use super::Building;
use super::level::{self, Level, Towards};
use super::plan::Search;
use super::room::{AGREEMENT, Extent, Room};
use crate::base::Unknown;
use crate::design::Given;
use crate::geometry::{Bounds, Polygons, View, plane};
use crate::model::{ElementId, Kind, Vec2, Vec3};

/// A space's room is the layer that holds this height above its foot: over any raised floor, and
/// under any ceiling.
const EYE_LEVEL: f64 = 1.3;
/// A slab this near to a space's face is at it.
const AT_FACE: f64 = 0.005;
/// A slab this far under a space lies under a screed that is not modelled.
const SCREED: f64 = 0.12;
/// A slab, with its finishes, is no thicker. Walls may rise this far above the room under it.
const SLAB_DEPTH: f64 = 0.6;
/// A slab that is farther than this beyond both a space and its walls belongs to something else.
const UNWALLED_HEIGHT: f64 = 1.5;
/// A void over a ceiling is no higher.
const HIGHEST_VOID: f64 = 6.0;
/// Half the side of the patch from which a room with no space is sought.
const PATCH: f64 = 0.05;

fn open_top() -> Unknown {
    Unknown::repair(
        "room_height",
        "no slab or ceiling ends a room where its space does, and the building goes on above; model its top, or raise the space and its walls",
        "房间的空间顶部没有楼板或吊顶，而建筑继续向上延伸；请建出顶板，或提高空间及其墙体",
    )
}

fn porous() -> Unknown {
    Unknown::repair(
        "porous_parting",
        "a room's ceiling or raised floor is named as letting air through, into a void with no nozzle; protect the void, or name it as sealed",
        "房间的吊顶或架空地板按名称可透气，而其后的空间没有喷头；请为该空间设置喷头，或按密闭构造命名",
    )
}

/// Where a room is sought from.
struct Seed<'a> {
    height: f64,
    /// The space that says roughly where it is, with its body.
    space: Option<(ElementId, &'a Extent)>,
}

impl Building {
    /// The footprints of the spaces, other than `own`, that reach into some bounds.
    fn other_spaces(&self, bounds: Bounds, own: Option<ElementId>) -> Vec<&Extent> {
        let near = self.index(Kind::Room).within(bounds).into_iter();
        near.filter(|&id| Some(id) != own).filter_map(|id| self.space(id)).collect()
    }

    /// Whether another space starts between two heights, over or under most of a plan.
    fn has_space_between(&self, plan: &Polygons, seed: &Seed, (from, to): (f64, f64)) -> bool {
        let own = seed.space.map(|space| space.0);
        self.other_spaces(View::PLAN.bounds(plan, (from, to)), own).into_iter().any(|other| {
            let (floor, top) = other.span();
            !(floor..=top).contains(&seed.height) && plan.share_in(&other.plan) > 0.5
        })
    }

    fn walls_at(&self, plan: &Polygons, height: f64) -> Vec<ElementId> {
        let margin = Vec3::new(SLAB_DEPTH, SLAB_DEPTH, 0.0) / 2.0;
        let Bounds { min, max } = View::PLAN.bounds(plan, (height, height));
        self.within(Kind::Wall, Bounds { min: min - margin, max: max + margin })
    }

    /// Whether a slab that starts beyond the face of a space is another room's. Spaces on the two
    /// sides of a ceiling of open cells are one room.
    fn is_anothers(&self, plan: &Polygons, seed: &Seed, drawn: f64, found: f64) -> bool {
        let (sign, gap) = ((found - drawn).signum(), (found - drawn).abs());
        let is_unwalled = gap > UNWALLED_HEIGHT
            && !self.walls_at(plan, seed.height).is_empty()
            && self.walls_at(plan, found - sign * UNWALLED_HEIGHT).is_empty();
        let has_grid = || {
            let near = self
                .within(Kind::Ceiling, View::PLAN.bounds(plan, (drawn - SCREED, drawn + SCREED)));
            near.into_iter().any(|id| self.is_see_through(id))
        };
        is_unwalled
            || gap > SCREED
                && self.has_space_between(plan, seed, (drawn, found - sign * SCREED))
                && !has_grid()
    }

    /// The building's floor or top, or where it has none, the space's.
    fn bounding(&self, plan: &Polygons, seed: &Seed, towards: Towards) -> Option<Vec<Level>> {
        let sign = towards.sign();
        let farthest = |levels: &[Level]| match (level::span(levels), towards) {
            ((_, top), Towards::Top) => top,
            ((floor, _), Towards::Floor) => floor,
        };
        let drawn = seed.space.map(|(_, space)| match towards {
            Towards::Top => &space.tops[..],
            Towards::Floor => &space.floors[..],
        });
        let Some(drawn) = drawn.filter(|drawn| sign * (farthest(drawn) - seed.height) > 0.0) else {
            return self.levels(plan, seed.height, towards, None);
        };
        let limit = farthest(drawn);
        let as_drawn = || Some(level::spread(drawn, plan)).filter(|levels| !levels.is_empty());
        let Some(found) = self.levels(plan, seed.height, towards, Some(limit)) else {
            return as_drawn();
        };
        let beyond = sign * (farthest(&found) - limit);
        let (lowest, highest) = level::span(&found);
        let nearest = if towards == Towards::Top { lowest } else { highest };
        let allowed = if towards == Towards::Floor { SCREED } else { AT_FACE };
        if found.len() == 1 && (-AT_FACE..=allowed).contains(&beyond) {
            Some(vec![found[0].lifted(-sign * beyond)])
        } else if sign * (nearest - limit) > 0.0 && self.is_anothers(plan, seed, limit, nearest) {
            as_drawn()
        } else {
            Some(found)
        }
    }

    fn extent_over(&self, plan: Polygons, seed: &Seed) -> Option<Extent> {
        let floors = self.bounding(&plan, seed, Towards::Floor)?;
        let tops = self.bounding(&plan, seed, Towards::Top)?;
        let is_within_one = floors[0].element.is_some() && floors[0].element == tops[0].element;
        let is_in_slab =
            is_within_one && tops[0].mean_height() - floors[0].mean_height() < SLAB_DEPTH;
        Some(Extent { plan, floors, tops }).filter(|extent| !is_in_slab && extent.volume() > 1e-6)
    }

    /// A top that is only the space's is in doubt where most of the walls go on up, or where a
    /// slab lies higher; but not under a void that has nozzles, and so is counted.
    fn is_top_in_doubt(&self, extent: &Extent, seed: &Seed) -> bool {
        if extent.tops.iter().any(|top| top.element.is_some()) {
            return false;
        }
        let top = extent.span().1;
        let walls = self.walls_at(&extent.plan, seed.height);
        let rises =
            |&&wall: &&ElementId| self.bounds(wall).is_some_and(|b| b.max.z > top + SLAB_DEPTH);
        let own = seed.space.map(|space| space.0);
        let mut over =
            self.other_spaces(View::PLAN.bounds(&extent.plan, (top, top + SLAB_DEPTH)), own);
        over.retain(|other| {
            other.span().0 > seed.height && extent.plan.share_in(&other.plan) > 0.5
        });
        let has_nozzles = |other: &&Extent| {
            !self.within(Kind::Nozzle, View::PLAN.bounds(&other.plan, other.span())).is_empty()
        };
        match self.levels(&extent.plan, seed.height, Towards::Top, None) {
            Some(_) => !over.iter().any(has_nozzles),
            None => over.is_empty() && 2 * walls.iter().filter(rises).count() > walls.len(),
        }
    }

    /// Whether air may pass through its top or floor into a void that has no nozzles of its own.
    fn has_porous_parting(&self, extent: &Extent) -> bool {
        let sides = [(&extent.tops, 1.0), (&extent.floors, -1.0)];
        sides
            .into_iter()
            .filter(|(levels, _)| levels.iter().any(|level| level.element.is_some()))
            .any(|(levels, up)| {
                let bounds = View::PLAN.bounds(&extent.plan, level::span(levels)).grown(AT_FACE);
                let near = [
                    self.within(Kind::Ceiling, bounds),
                    self.within(Kind::Slab, bounds),
                    self.floorings(bounds),
                ]
                .concat();
                near.into_iter()
                    .filter(|&id| {
                        self.is_porous(id)
                            && (self.kinds[id] != Kind::Slab || !self.is_see_through(id))
                    })
                    .filter_map(|id| self.bounds(id))
                    .any(|own| {
                        let back = own.centre() + Vec3::Z * up * (own.size().z / 2.0 + AT_FACE);
                        let depth = self.first_hit(&[Kind::Slab], back, Vec3::Z * up, HIGHEST_VOID);
                        let void = View::PLAN.bounds(
                            &extent.plan,
                            (back.z + up * SCREED, back.z + up * depth.unwrap_or(HIGHEST_VOID)),
                        );
                        let has_nozzle = |&id: &ElementId| {
                            self.position(id).is_some_and(|at| void.distance(at) == 0.0)
                        };
                        extent.plan.contains(back.truncate())
                            && depth.is_none_or(|depth| depth > SCREED)
                            && !self.within(Kind::Nozzle, void).iter().any(has_nozzle)
                    })
            })
    }

    fn measure(&self, start: Polygons, seed: &Seed) -> Option<Room> {
        let rough = self.extent_over(start, seed)?;
        let (floor, top) = (level::span(&rough.floors).1, level::span(&rough.tops).0);
        let spaces = |bounds: Bounds| {
            let level =
                Bounds { min: bounds.min.with_z(seed.height), max: bounds.max.with_z(seed.height) };
            let others = self.other_spaces(level, seed.space.map(|space| space.0));
            others.into_iter().map(|other| other.plan.clone()).collect()
        };
        let plan = self.plan(&Search {
            start: &rough.plan,
            is_drawn: seed.space.is_some(),
            heights: (floor.min(seed.height), top.max(seed.height)),
            spaces: &spaces,
        })?;
        let is_same = plan.area.corners().eq(rough.plan.corners());
        let extent = if is_same { rough } else { self.extent_over(plan.area, seed)? };
        let height_doubt = self.is_top_in_doubt(&extent, seed).then(open_top);
        let height_doubt = height_doubt.or_else(|| self.has_porous_parting(&extent).then(porous));
        Some(Room { height_doubt, ..Room::new(extent, plan.walled) })
    }

    /// Whether some level is of a suspended ceiling or a raised floor, and not of the structure.
    pub(super) fn is_light(&self, levels: &[Level]) -> bool {
        let is_light = |id: ElementId| self.kinds[id] == Kind::Ceiling || self.is_raised(id);
        levels.iter().filter_map(|level| level.element).any(is_light)
    }

    /// The volume of the small notches in a space's outline. In a model that leaves out the frame,
    /// they stand for columns and their casings.
    fn casings(&self, space: &Extent, room: &Room) -> f64 {
        let left_out = room.extent.plan.minus(&space.plan);
        if left_out.is_empty() || !self.of_kind(Kind::Structure).is_empty() {
            return 0.0;
        }
        let Some(around) = plane::rectangle_around(&plane::hull(space.plan.corners())) else {
            return 0.0;
        };
        let around = Polygons::rectangle(-around.size / 2.0, around.size / 2.0)
            .placed(|corner| around.centre + around.axis.rotate(corner));
        let share = left_out.and(&around).area() / room.floor_area;
        if share <= AGREEMENT { share * room.extent.volume() } else { 0.0 }
    }

    /// The room that a space names.
    pub(super) fn measure_space(&self, id: ElementId) -> Option<Room> {
        let space = self.space(id)?;
        let (floor, top) = space.span_at(space.plan.middle());
        let seed =
            Seed { height: floor + EYE_LEVEL.min((top - floor) / 2.0), space: Some((id, space)) };
        let room = self.measure(space.plan.clone(), &seed)?;
        let ((low, high), extent) = (space.span(), &room.extent);
        let layered = self.is_light(&extent.tops) && high > room.bounds.max.z + AT_FACE
            || self.is_light(&extent.floors) && low < room.floor - SCREED;
        let casings = self.casings(space, &room);
        let volume = room.volume.map(|all| Given { value: all.value - casings, ..all });
        Some(Room { drawn: Some(space.drawn()), layered, volume, ..room })
    }

    /// The layer that holds a point, over or under the room that a space names.
    pub(super) fn measure_layer(&self, id: ElementId, point: Vec3) -> Option<Room> {
        let seed = Seed { height: point.z, space: Some((id, self.space(id)?)) };
        self.measure(self.room(id)?.extent.plan.clone(), &seed)
            .filter(|room| room.holds(point, 0.0))
    }

    /// The room that walls and slabs enclose round a point.
    pub(super) fn measure_around(&self, point: Vec3) -> Option<Room> {
        let patch =
            Polygons::rectangle(point.truncate() - PATCH, point.truncate() + Vec2::splat(PATCH));
        let rough = self.measure(patch.clone(), &Seed { height: point.z, space: None })?;
        // Walls stand on the finished floor, which may be a screed above the slab.
        let feet = self.walls_at(&rough.extent.plan, rough.floor + SCREED);
        let foot = feet.iter().filter_map(|&wall| Some(self.bounds(wall)?.min.z - rough.floor));
        let screed = foot.fold(0.0, f64::max).min(SCREED);
        let floors = rough.extent.floors.iter().map(|floor| floor.lifted(screed)).collect();
        let room = Room::new(Extent { floors, ..rough.extent }, rough.walled);
        Some(Room { height_doubt: rough.height_doubt, ..room })
            .filter(|room| room.holds(point, 0.0))
    }
}
