//! The account of a room's boundary: what closes each part of each face, if anything does.

mod pocket;
mod seating;

use super::Building;
use super::cover::{BEHIND, Backing, Cover, TOUCH, width};
use super::plan::WIDEST_GAP;
use super::room::{Face, Room};
use crate::design::inputs;
use crate::geometry::Polygons;
use crate::model::{ElementId, Kind};

/// A gap no wider than this is a joint between two elements, and no hole.
const SEAM: f64 = 0.02;
/// A door, window or damper is fitted into a hole that is up to this much larger all round.
const FRAME_GAP: f64 = 0.05;
/// A sleeve is taken to be stopped up to this far round the pipe or duct in it.
const SLEEVE_GAP: f64 = 0.1;
/// A device this far from either face of a wall is on it.
const ON_WALL: f64 = 0.16;
/// A face with less than this share behind it has no wall or slab, rather than one with a hole.
const BARE: f64 = 0.1;
/// A hole of this area, or of so many times the section of what passes through it, is a sleeve.
const SLEEVE: (f64, f64) = (0.09, 4.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Closure {
    /// A wall, slab, ceiling or other solid.
    Fabric,
    /// A door, window, vent, damper or air terminal that fills a hole or passes through the wall.
    Fitted,
    /// One that is only on the face, or in a face that has no wall.
    Mounted,
    /// Something stands here, but whether air passes cannot be told.
    Doubtful,
    Open,
    /// A hole that leads only into a closed pocket, whose sides are among the room's.
    Pocket,
    /// The model has no walls, or no slabs, so the face is taken as closed.
    Assumed,
    /// The model has such elements, but none here.
    Unmodelled,
}

pub struct Part {
    pub closure: Closure,
    /// What closes it. Of a hole: its opening element, or else a wall beside it.
    pub element: Option<ElementId>,
    /// In the axes of its face.
    pub area: Polygons,
}

/// A face of a room, and all of its parts.
pub struct Side {
    pub face: Face,
    pub thickness: Option<f64>,
    /// The walls or slabs along it, each with what it would cover with no openings.
    pub layers: Vec<(ElementId, Polygons)>,
    pub parts: Vec<Part>,
    /// The air between it and a leaning wall, and in its pockets.
    pub volume_behind: f64,
}

/// The account of one face, while it is made.
struct Account<'a> {
    building: &'a Building,
    face: &'a Face,
    backing: Backing,
    /// What no solid has been found for yet.
    open: Polygons,
    /// What openings leave clear, each by its element.
    cuts: Vec<(ElementId, Polygons)>,
    parts: Vec<Part>,
}

impl Account<'_> {
    fn thickness(&self) -> f64 {
        self.backing.thickness.unwrap_or(BEHIND - ON_WALL)
    }

    fn is_bare(&self) -> bool {
        let behind: f64 = self.backing.covers.iter().map(|cover| cover.whole.area()).sum();
        behind < BARE * self.face.area.area()
    }

    fn claim(&mut self, closure: Closure, element: Option<ElementId>, by: &Polygons) {
        let area = self.open.and(by);
        if !area.is_empty() {
            self.open = self.open.minus(by);
            self.parts.push(Part { closure, element, area });
        }
    }

    /// An opening that names no wall cuts whatever stands there.
    fn cut_unhosted(&mut self) {
        let depths = (-ON_WALL, self.thickness());
        for id in self.building.unhosted_openings(self.face.view.bounds(&self.face.area, depths)) {
            let Some(hole) = self.building.solid(id) else { continue };
            let outline = self.face.view.shadow(hole, depths);
            let (near, far) = hole.extent(self.face.view.origin, self.face.view.out);
            if outline.share_in(&self.face.area) > 0.6 && near <= ON_WALL && far >= -TOUCH {
                self.backing.covers.iter_mut().for_each(|c| c.closed = c.closed.minus(&outline));
                self.cuts.push((id, outline));
            }
        }
    }

    fn add_fabric(&mut self) {
        let covers = std::mem::take(&mut self.backing.covers);
        for cover in &covers {
            if !self.building.is_porous(cover.element) {
                self.claim(Closure::Fabric, Some(cover.element), &cover.closed);
            }
            let through = cover.openings.iter().filter(|opening| opening.2);
            self.cuts.extend(through.map(|(id, outline, _)| (*id, outline.clone())));
        }
        self.backing.covers = covers;
    }

    /// A hole that pipes, ducts or trays nearly fill is taken to be stopped round them. In a larger
    /// one that is not known.
    fn add_sleeves(&mut self, fittings: &[ElementId]) {
        let (building, view, depth) = (self.building, &self.face.view, self.thickness());
        let (bounds, middle) = (view.bounds(&self.open, (0.0, depth)), depth / 2.0);
        let mut lines = [Kind::Duct, Kind::Pipe].map(|kind| building.within(kind, bounds)).concat();
        lines.extend(
            fittings.iter().filter(|&&id| building.model.elements[id].is("IfcFlowSegment")),
        );
        let (mut sections, mut stopped) = (Vec::new(), Vec::new());
        for (id, solid) in lines.into_iter().filter_map(|id| Some((id, building.solid(id)?))) {
            let (near, far) = solid.extent(view.origin, view.out);
            let section = view.outline(solid, (middle - SEAM / 2.0, middle + SEAM / 2.0));
            if let Some((min, max)) = section.bounds().filter(|_| far - near >= depth - SEAM) {
                stopped.push(Polygons::rectangle(min - SLEEVE_GAP, max + SLEEVE_GAP));
                // A pipe that hardly leaves the wall may be only a sleeve.
                let is_stub =
                    building.kinds[id] == Kind::Pipe && far - near < depth + 2.0 * SLEEVE_GAP;
                sections.extend((!is_stub).then_some(section));
            }
        }
        let (sections, stopped) = (Polygons::union(&sections), Polygons::union(&stopped));
        for hole in self.open.clone().pieces().filter(|_| !stopped.is_empty()) {
            let filled = hole.and(&sections).area();
            if filled == 0.0 || hole.area() > SLEEVE.0.max(SLEEVE.1 * filled) {
                let area = hole.and(&stopped).minus(&sections).wider_than(SEAM);
                self.parts.extend((!area.is_empty()).then_some(Part {
                    closure: Closure::Doubtful,
                    element: None,
                    area,
                }));
            }
        }
        self.open = self.open.minus(&stopped);
    }

    /// Beams, columns and the edges of other walls and slabs, then what passes through a hole or
    /// stands in it.
    fn add_others(&mut self) {
        let (building, view, depth) = (self.building, &self.face.view, self.thickness());
        let bounds = view.bounds(&self.open, (-TOUCH, depth));
        let kinds: &[Kind] = match self.face.towards {
            None => &[Kind::Structure, Kind::Slab, Kind::Ceiling],
            Some(_) => &[Kind::Structure, Kind::Wall],
        };
        let mut solids: Vec<_> = kinds.iter().flat_map(|&k| building.within(k, bounds)).collect();
        solids.retain(|&id| !building.is_see_through(id));
        let others = building.covers(self.face, &solids, depth - SEAM);
        for cover in others.iter().filter(|cover| !building.is_porous(cover.element)) {
            self.claim(Closure::Fabric, Some(cover.element), &cover.closed);
        }
        let covers = self.backing.covers.iter().chain(&others);
        let porous = covers.filter(|cover| building.is_porous(cover.element));
        for (id, area) in porous.map(|c| (c.element, c.closed.clone())).collect::<Vec<_>>() {
            self.claim(Closure::Doubtful, Some(id), &area);
        }
        if self.open.is_empty() || self.is_bare() {
            return;
        }
        let fittings = building.fittings(bounds);
        self.add_sleeves(&fittings);
        for id in fittings {
            let Some(solid) = building.solid(id) else { continue };
            let (element, given) = (&building.model.elements[id], &building.inputs[id]);
            let is_finish = building.kinds[id] == Kind::Other;
            let closure = match is_finish || given.optional(&inputs::FIRE_RATING).is_some() {
                _ if element.is("IfcFlowMovingDevice") => Closure::Fitted,
                true if !building.is_porous(id) => Closure::Fabric,
                _ => Closure::Doubtful,
            };
            let from = if closure == Closure::Doubtful && !is_finish { SEAM / 2.0 } else { -TOUCH };
            self.claim(closure, Some(id), &view.outline(solid, (from, depth + TOUCH)));
        }
    }

    /// Each separate hole, by the opening that cuts it or else by the wall that leaves it.
    fn add_holes(&mut self, holes: &Polygons, lacking: Kind) {
        let building = self.building;
        for area in holes.wider_than(SEAM).pieces() {
            let overlap = |cut: &&(ElementId, Polygons)| (area.and(&cut.1).area() * 1e4) as i64;
            let cut = self.cuts.iter().rev().max_by_key(overlap).filter(|cut| overlap(cut) > 0);
            let rim = area.grown(FRAME_GAP);
            let border = |cover: &&Cover| (cover.whole.and(&rim).area() * 1e4) as i64;
            let beside = self.backing.covers.iter().max_by_key(border).filter(|c| border(c) > 0);
            let has_lost_leaf = |&(id, _): &(ElementId, Polygons)| {
                building.model.elements[id].filled
                    && area.share_in(&cut.map(|cut| cut.1.clone()).unwrap_or_default()) > 0.9
                    && !self.parts.iter().any(|part| {
                        part.closure == Closure::Fitted
                            && !part.area.and(&rim.grown(FRAME_GAP)).is_empty()
                    })
            };
            let is_doubtful = cut.map_or_else(|| building.has_lost(lacking), has_lost_leaf);
            let closure = if is_doubtful { Closure::Doubtful } else { Closure::Open };
            let element = cut.map(|cut| cut.0).or(beside.map(|cover| cover.element));
            self.parts.push(Part { closure, element, area });
        }
    }
}

impl Building {
    /// Whether a face with no wall is a gap in the walls: it is narrow, or another room starts at it.
    fn is_gap(&self, id: ElementId, room: &Room, face: &Face) -> bool {
        let next = self.room_at(face.view.world(face.area.middle(), TOUCH));
        face.towards.is_none()
            && (room.walled && width(face, &face.area) <= WIDEST_GAP
                || next.is_some_and(|next| next != id))
    }

    /// `seated` lists what earlier faces hold.
    fn account(&self, id: ElementId, room: &Room, face: Face, seated: &[ElementId]) -> Side {
        let (backing, open) = (self.backing(&face), face.area.clone());
        let mut account = Account {
            building: self,
            face: &face,
            backing,
            open,
            cuts: Vec::new(),
            parts: Vec::new(),
        };
        let kind = if face.towards.is_none() { Kind::Wall } else { Kind::Slab };
        account.cut_unhosted();
        account.add_fabric();
        account.add_seated(seated);
        let is_left_out = self.of_kind(kind).is_empty() && account.is_bare();
        if !account.open.is_empty() && !is_left_out {
            account.add_others();
        }
        let mut holes = std::mem::take(&mut account.open);
        if account.is_bare() && !holes.is_empty() && (is_left_out || !self.is_gap(id, room, &face))
        {
            let cuts = Polygons::union(account.cuts.iter().map(|cut| &cut.1));
            let (closure, area) = match is_left_out {
                true => (Closure::Assumed, holes.minus(&cuts)),
                false => (Closure::Unmodelled, holes.minus(&cuts).wider_than(SEAM)),
            };
            account.parts.extend((!area.is_empty()).then_some(Part {
                closure,
                element: None,
                area,
            }));
            holes = holes.and(&cuts);
        }
        account.add_holes(&holes, kind);
        let Account { backing, mut parts, .. } = account;
        if backing.has_lost_opening {
            parts.push(Part { closure: Closure::Doubtful, element: None, area: face.area.clone() });
        }
        let volume_behind = backing.covers.iter().map(|cover| cover.lean).fold(0.0, f64::max);
        let layers = backing.covers.into_iter().filter(|cover| cover.is_layer);
        let layers = layers.map(|cover| (cover.element, cover.whole)).collect();
        Side { face, thickness: backing.thickness, layers, parts, volume_behind }
    }

    /// Whether a room has a hole, or a grille that may be one.
    pub fn has_hole(&self, id: ElementId) -> bool {
        let mut parts = self.boundary(id).into_iter().flatten().flat_map(|side| &side.parts);
        let is_grille = |id: ElementId| self.kinds[id] == Kind::AirTerminal;
        parts.any(|part| part.closure == Closure::Open || part.element.is_some_and(is_grille))
    }

    /// A room's volume, with that of its pockets.
    pub fn volume(&self, id: ElementId) -> Option<f64> {
        let behind: f64 = self.boundary(id)?.iter().map(|side| side.volume_behind).sum();
        Some(self.room(id)?.volume?.value + behind)
    }

    /// The account of each face of a room.
    pub fn boundary(&self, id: ElementId) -> Option<&[Side]> {
        let room = self.room(id)?;
        let all = || {
            let (mut sides, mut seated) = (Vec::new(), Vec::new());
            for face in room.extent.faces() {
                let mut side = self.account(id, room, face, &seated);
                sides.extend(self.follow_holes(id, &mut side));
                let held = side.parts.iter().filter(|part| part.closure != Closure::Fabric);
                seated.extend(held.filter_map(|part| part.element));
                sides.push(side);
            }
            sides
        };
        Some(self.rooms.get(&id)?.boundary.get_or_init(all))
    }
}
