//! A room's plan: the floor that its walls enclose.

use super::Building;
use crate::geometry::{Bounds, Depths, Polygons, View};
use crate::model::{ElementId, Kind, Vec2};

/// Walls are sought this far round a room, and then as far as any room reaches.
const REACHES: [f64; 2] = [5.0, 60.0];
/// Gaps between walls that are bridged in turn, until the room closes: a bad joint, a doorway, a
/// passage. The boundary's account then finds each gap as a hole.
const GAPS: [f64; 3] = [0.06, 1.3, WIDEST_GAP];
pub const WIDEST_GAP: f64 = 3.3;
/// A space is drawn to a wall's face if it lies this near.
const AT_FACE: f64 = 0.005;
/// A space drawn to finishes or to centrelines misses its walls by no more than this.
const NEAR_FACE: f64 = 0.3;
/// The gap that two spaces leave for a wall between them.
const PARTITION: f64 = 0.4;
/// A wall that ends this near to the top parts a room; a lower one stands in it.
const HEAD_GAP: f64 = 0.3;
/// A closed cell of less area is a shaft or a casing; an island of less is a column.
const SHAFT: f64 = 2.0;

pub struct Plan {
    pub area: Polygons,
    /// Walls close it, but for holes. Otherwise some of its outline is only the space's.
    pub walled: bool,
}

/// What is known of a room before its plan is.
pub struct Search<'a> {
    /// The space's footprint, or a small patch round a nozzle.
    pub start: &'a Polygons,
    pub is_drawn: bool,
    /// From its floor to its top, where they are nearest together.
    pub heights: Depths,
    /// The footprints of the other spaces at that height, within some bounds.
    pub spaces: &'a dyn Fn(Bounds) -> Vec<Polygons>,
}

impl Search<'_> {
    /// Clear of the floor and the top, which the walls of other storeys touch.
    fn band(&self) -> Depths {
        let (floor, top) = self.heights;
        let margin = ((top - floor) / 4.0).min(HEAD_GAP / 2.0);
        (floor + margin, top - margin)
    }

    fn bounds(&self, reach: f64) -> Bounds {
        let Bounds { min, max } = View::PLAN.bounds(self.start, self.band());
        let margin = Vec2::splat(reach).extend(0.0);
        Bounds { min: min - margin, max: max + margin }
    }

    /// Of some cells: the one that holds most of the start, and those that lie mostly within it.
    fn own_cells(&self, cells: impl Iterator<Item = Polygons>) -> Polygons {
        let overlap = |cell: Polygons| (cell.and(self.start).area(), cell);
        let mut cells: Vec<(f64, Polygons)> = cells.map(overlap).collect();
        cells.retain(|cell| cell.0 > 0.0);
        cells.sort_by(|a, b| b.0.total_cmp(&a.0));
        let is_own = |(rank, (overlap, cell)): &(usize, &(f64, Polygons))| {
            *rank == 0
                || *overlap > SHAFT.max(0.5 * cell.area()) && !cell.grown(-NEAR_FACE).is_empty()
        };
        Polygons::union(cells.iter().enumerate().filter(is_own).map(|(_, cell)| &cell.1))
    }

    /// The room within `free`, with gaps up to `gap` bridged, unless it runs out to the `rim`.
    fn cell(&self, free: &Polygons, gap: f64, rim: &Polygons) -> Option<Polygons> {
        let cores = free.grown(-gap / 2.0);
        let body = self.own_cells(cores.pieces().map(|core| core.grown(gap / 2.0))).and(free);
        if body.is_empty() || !body.and(rim).is_empty() {
            return None;
        }
        // Bridging also shuts off the alcoves that are narrower than the gap.
        let edge = body.grown(2.0 * AT_FACE);
        let is_alcove = |rest: &Polygons| {
            !rest.and(&edge).is_empty() && rest.and(&cores).is_empty() && rest.and(rim).is_empty()
        };
        let rest = free.minus(&body).wider_than(GAPS[0]);
        let alcoves: Vec<Polygons> = rest.pieces().filter(is_alcove).collect();
        if alcoves.is_empty() {
            return Some(body);
        }
        Some(Polygons::union(alcoves.iter().chain([&edge])).and(free).wider_than(GAPS[0]))
    }

    /// The cell that agrees with the space, or else the first that closes.
    fn enclosed(&self, solids: &Polygons, reach: f64) -> Option<Polygons> {
        let Bounds { min, max } = self.bounds(reach);
        let window = Polygons::rectangle(min.truncate(), max.truncate());
        let (free, rim) = (window.minus(solids), window.minus(&window.grown(-GAPS[0])));
        let roughly = self.start.grown(NEAR_FACE);
        let mut first = None;
        for gap in GAPS {
            let Some(cell) = self.cell(&free, gap, &rim) else { continue };
            if !self.is_drawn && gap == GAPS[0] || cell.minus(&roughly).area() < SHAFT {
                return Some(cell);
            }
            // A wider window may yet close what only a bridge closes in this one.
            if gap == GAPS[0] || reach == REACHES[1] {
                first.get_or_insert(cell);
            }
        }
        first
    }
}

/// Whether walls stand along all of a plan's outline, and none within it.
fn is_lined(plan: &Polygons, walls: &[Polygons]) -> bool {
    let is_backed = |(a, b): (Vec2, Vec2)| {
        let out = -(b - a).normalize_or_zero().perp() * AT_FACE;
        let mut stretches: Vec<_> =
            walls.iter().flat_map(|w| w.stretches(a + out, b + out)).collect();
        stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
        let reached = stretches.iter().fold(0.0, |reached: f64, &(from, to)| {
            if from <= reached + GAPS[0] { reached.max(to) } else { reached }
        });
        reached >= a.distance(b) - GAPS[0]
    };
    plan.edges().all(is_backed) && walls.iter().all(|wall| wall.and(plan).area() < AT_FACE)
}

impl Building {
    pub(super) fn footprint(&self, element: ElementId, band: Depths) -> Polygons {
        let bodies = self.bodies(element);
        Polygons::union(&bodies.iter().map(|b| View::PLAN.shadow(b.1, band)).collect::<Vec<_>>())
    }

    /// The lowest head of the walls, beams, windows and boards that run along a footprint within a
    /// band, if they run along all of it.
    fn continued(&self, footprint: &Polygons, band: Depths) -> Option<f64> {
        let bounds = View::PLAN.bounds(footprint, band);
        let kinds = [Kind::Wall, Kind::Structure, Kind::Window];
        let mut near = kinds.map(|kind| self.within(kind, bounds)).concat();
        near.extend(self.claddings(bounds));
        let width = |id: ElementId| self.footprint(id, band).grown(NEAR_FACE / 2.0);
        near.retain(|&id| !self.is_see_through(id) && !width(id).and(footprint).is_empty());
        let covered = Polygons::union(&near.iter().map(|&id| width(id)).collect::<Vec<_>>());
        let heads = near.iter().filter_map(|&id| Some(self.bounds(id)?.max.z));
        heads.reduce(f64::min).filter(|_| footprint.share_in(&covered) > 0.9)
    }

    /// Whether a wall's head carries the lid of a booth that has no space of its own.
    fn has_lid(&self, footprint: &Polygons, head: f64, search: &Search) -> bool {
        let band = (head - HEAD_GAP, head + GAPS[0]);
        let bounds = View::PLAN.bounds(&footprint.grown(GAPS[0]), band);
        let mut lids = [Kind::Slab, Kind::Ceiling].map(|kind| self.within(kind, bounds)).concat();
        lids.retain(|&id| !self.is_see_through(id));
        let lids: Vec<_> =
            lids.iter().map(|&id| self.footprint(id, band).grown(NEAR_FACE)).collect();
        let lids = Polygons::union(&lids);
        let is_booth = |space: &Polygons| space.share_in(&lids) > 0.5;
        footprint.share_in(&lids) > 0.9
            && !(search.spaces)(bounds.grown(NEAR_FACE)).iter().any(is_booth)
    }

    /// Whether a wall runs from the floor to the top or to a lid, with what is under it and on it.
    fn parts_the_room(&self, wall: ElementId, footprint: &Polygons, search: &Search) -> bool {
        let ((floor, top), Some(own)) = (search.heights, self.bounds(wall)) else { return false };
        let over = |height: f64| (height + GAPS[0], height + 2.0 * GAPS[0]);
        let has_kerb = || {
            self.continued(footprint, over(floor)).is_some_and(|head| head >= own.min.z - GAPS[0])
        };
        if own.min.z > floor + HEAD_GAP && !has_kerb() {
            return false;
        }
        let mut reached = own.max.z;
        while reached < top - HEAD_GAP {
            match self.continued(footprint, over(reached)) {
                Some(head) => reached = head.max(over(reached).1),
                None => return search.is_drawn && self.has_lid(footprint, reached, search),
            }
        }
        true
    }

    /// The footprints of the walls that may bound a room: all but the low ones that stand in it.
    fn walls(&self, search: &Search, reach: f64, with_low: bool) -> Vec<Polygons> {
        let mut walls = Vec::new();
        let mut near = self.within(Kind::Structure, search.bounds(reach));
        near.retain(|&id| self.model.elements[id].is("IfcPlate"));
        near.extend(self.within(Kind::Wall, search.bounds(reach)));
        for id in near {
            let footprint = self.footprint(id, search.band());
            let stands_in = || match search.is_drawn {
                true => footprint.share_in(&search.start.grown(-NEAR_FACE / 2.0)) > 0.5,
                false => !with_low,
            };
            if self.parts_the_room(id, &footprint, search)
                || self.kinds[id] == Kind::Wall && !stands_in()
            {
                walls.push(footprint);
            }
        }
        walls
    }

    fn columns(&self, search: &Search, reach: f64) -> Polygons {
        let near = self.within(Kind::Structure, search.bounds(reach));
        let columns = near.into_iter().filter(|&id| self.model.elements[id].is("IfcColumn"));
        Polygons::union(&columns.map(|id| self.footprint(id, search.band())).collect::<Vec<_>>())
    }

    /// The doors and windows that stand between walls, and not in one.
    fn infills(&self, search: &Search, reach: f64, walls: &Polygons) -> Vec<Polygons> {
        let near = [Kind::Door, Kind::Window].map(|kind| self.within(kind, search.bounds(reach)));
        let outline = |id: &ElementId| Some(View::PLAN.outline(self.solid(*id)?, search.band()));
        let is_free = |own: &Polygons| !own.is_empty() && own.share_in(walls) < 0.2;
        near.iter().flatten().filter_map(outline).filter(is_free).collect()
    }

    /// A quick test: there is some wall to the north, the south, the east and the west.
    fn may_be_walled(&self, search: &Search) -> bool {
        let (own, far) = (search.bounds(NEAR_FACE), search.bounds(REACHES[1]));
        let middle = own.centre();
        (0..4).all(|side| {
            let (axis, mut strip) = (side / 2, own);
            (strip.min[axis], strip.max[axis]) = match side % 2 {
                0 => (far.min[axis], middle[axis]),
                _ => (middle[axis], far.max[axis]),
            };
            self.index(Kind::Wall).any(strip, |_| true)
        })
    }

    fn walled_plan(&self, search: &Search, reach: f64, with_low: bool) -> Option<Plan> {
        let walls = Polygons::union(&self.walls(search, reach, with_low));
        let columns = self.columns(search, reach);
        let solids =
            Polygons::union(self.infills(search, reach, &walls).iter().chain([&walls, &columns]));
        // A space that does not overlap this one is another room, even with no wall between.
        let mut others = (search.spaces)(search.bounds(reach));
        others.retain(|other| {
            search.is_drawn && other.share_in(search.start).max(search.start.share_in(other)) < 0.5
        });
        let others = Polygons::union(&others).minus(search.start);
        let mut area = search.enclosed(&Polygons::union([&solids, &others]), reach)?;
        let walled = area.grown(AT_FACE).and(&others).wider_than(AT_FACE / 2.0).is_empty();
        if !walled {
            let margins = others.grown(PARTITION).minus(search.start);
            area = search.enclosed(&Polygons::union([&solids, &margins]), reach)?;
        }
        // Columns are solids in a room, which the design declares, and take nothing from its plan.
        let within = columns.minus(&walls).and(search.start);
        if !within.is_empty() {
            area = Polygons::union([&area, &within.grown(AT_FACE).minus(&walls).and(search.start)]);
        }
        let area = area.filled(|island| island.share_in(&columns) > 0.5);
        Some(Plan { area, walled: walled && (search.is_drawn || !with_low) })
    }

    /// Without the cells that smaller spaces stand for, unless there is but one.
    fn without_inner_rooms(&self, search: &Search, plan: Polygons) -> Polygons {
        if plan.pieces().nth(1).is_none() {
            return plan;
        }
        let mut inner = (search.spaces)(search.bounds(0.0));
        inner.retain(|other| other.area() < 0.95 * plan.area());
        let inner = Polygons::union(&inner);
        Polygons::union(
            &plan.pieces().filter(|cell| cell.share_in(&inner) < 0.5).collect::<Vec<_>>(),
        )
    }

    /// Where walls do not close it, a space is taken as drawn, less the walls that it overlaps.
    pub(super) fn plan(&self, search: &Search) -> Option<Plan> {
        let drawn = search.start.filled(|island| island.area() < SHAFT);
        let near = if search.is_drawn { self.walls(search, NEAR_FACE, true) } else { Vec::new() };
        if search.is_drawn && is_lined(&drawn, &near) {
            return Some(Plan { area: drawn, walled: true });
        }
        let mut tries = REACHES.map(|reach| (reach, search.is_drawn)).to_vec();
        tries.extend((!search.is_drawn).then_some((REACHES[1], true)));
        let mut tries = tries.into_iter().take_while(|_| self.may_be_walled(search));
        let plan = match tries.find_map(|(reach, low)| self.walled_plan(search, reach, low)) {
            Some(plan) => plan,
            None if !search.is_drawn => return None,
            None if near.iter().all(|wall| wall.and(&drawn).is_empty()) => {
                return Some(Plan { area: drawn, walled: false });
            }
            None => {
                let free = drawn.minus(&Polygons::union(&near)).wider_than(GAPS[0]);
                Plan { area: search.own_cells(free.pieces()), walled: false }
            }
        };
        let area = self.without_inner_rooms(search, plan.area);
        let differs = |a: &Polygons, b: &Polygons| !a.minus(b).wider_than(AT_FACE).is_empty();
        let is_as_drawn = !differs(&area, &drawn) && !differs(&drawn, &area);
        Some(Plan { area: if is_as_drawn { drawn } else { area }, ..plan })
            .filter(|plan| !plan.area.is_empty())
    }
}
