//! The doors, windows, vents, dampers and grilles that sit in a face.

use super::super::cover::{Cover, TOUCH, width};
use super::{Account, Closure, FRAME_GAP, ON_WALL, Part, SEAM};
use crate::geometry::{Depths, Polygons};
use crate::model::{ElementId, Kind};

/// What may be seated in a face, in the order in which they claim a hole.
const SEATED: [Kind; 6] =
    [Kind::Vent, Kind::Door, Kind::Window, Kind::Damper, Kind::AirTerminal, Kind::Exhaust];

impl Account<'_> {
    /// The frame and the claddings that stand in the way through a wall, or close before or behind it.
    fn obstacles(&self, outline: &Polygons) -> Vec<Cover> {
        let (building, reach) = (self.building, self.thickness() + ON_WALL);
        let bounds = self.face.view.bounds(outline, (-TOUCH, reach));
        let mut near = building.within(Kind::Structure, bounds);
        near.extend(building.claddings(bounds));
        near.retain(|&id| !building.is_see_through(id));
        let mut obstacles = building.covers(self.face, &near, reach);
        // A duct that runs along the wall, or a cabinet that stands against it.
        let mut ducts = building.covers(
            self.face,
            &[Kind::Duct, Kind::Equipment].map(|kind| building.within(kind, bounds)).concat(),
            0.0,
        );
        ducts.retain(|duct| duct.depths.1 < TOUCH && duct.whole.area() > 2.0 * outline.area());
        obstacles.extend(ducts);
        obstacles
    }

    /// The way that a vent or grille gives through a wall. A wall in which no hole was cut gives way
    /// to a body that crosses its middle; one that it only enters leaves it in doubt, as does a beam
    /// or a column.
    fn passage(&self, outline: &Polygons, (near, far): Depths) -> Option<(Closure, Polygons)> {
        let (mut clear, mut possible) = (outline.clone(), outline.clone());
        for cover in self.backing.covers.iter().chain(&self.obstacles(outline)) {
            if self.building.is_porous(cover.element) {
                continue;
            }
            let is_frame = self.building.kinds[cover.element] == Kind::Structure;
            let is_cut = cover.openings.iter().any(|(_, hole, _)| !hole.and(outline).is_empty())
                || outline.share_in(&cover.whole) < 0.9;
            let (middle, depth) =
                (cover.depths.0.midpoint(cover.depths.1), cover.depths.1 - cover.depths.0);
            let entered = far.min(cover.depths.1) - near.max(cover.depths.0);
            if is_cut || is_frame || !(near..=far).contains(&middle) || entered < depth / 4.0 {
                clear = clear.minus(&cover.closed);
            }
            if is_cut
                || entered < TOUCH
                    && !matches!(
                        self.building.kinds[cover.element],
                        Kind::Other | Kind::Duct | Kind::Equipment
                    )
            {
                possible = possible.minus(&cover.closed);
            }
        }
        let counts = |area: &Polygons| {
            area.area() > 0.5 * outline.area() || !area.wider_than(SEAM).is_empty()
        };
        if counts(&clear) {
            Some((Closure::Fitted, clear))
        } else {
            counts(&possible).then_some((Closure::Doubtful, possible))
        }
    }

    /// How an element sits in the face, and what it takes of it.
    fn seat(&self, id: ElementId, kind: Kind) -> Option<(Closure, Polygons, Polygons)> {
        let (view, window) = (&self.face.view, (-ON_WALL, self.thickness() + ON_WALL));
        let own = self.building.solid(id);
        let joined = own.is_none().then(|| self.building.transient_solid(id)).flatten();
        let solid = own.or(joined.as_ref())?;
        let (near, far) = solid.extent(view.origin, view.out);
        let whole = view.outline(solid, window);
        let outline = whole.and(&self.face.area);
        let is_leaf = matches!(kind, Kind::Door | Kind::Window);
        let is_edge_on = is_leaf && width(self.face, &whole) < 0.5 * (far - near);
        if is_edge_on || outline.area() < 0.05 * whole.area().min(self.face.area.area()) + 1e-4 {
            return None;
        }
        let is_on_face = outline.area() > 0.5 * whole.area();
        let (closure, taken) = if self.is_bare() {
            (is_on_face || is_leaf && far > 0.0).then(|| (Closure::Mounted, outline.clone()))?
        } else if is_leaf {
            let is_sunk = far.min(self.thickness()) - near.max(0.0) > SEAM;
            let fills = !outline.and(&self.open).is_empty();
            (is_sunk || fills).then(|| (Closure::Fitted, outline.clone()))?
        } else {
            let is_inside = kind != Kind::Vent && is_on_face && near <= TOUCH;
            let mounted = || is_inside.then(|| (Closure::Mounted, outline.clone()));
            self.passage(&outline, (near, far)).or_else(mounted)?
        };
        Some((closure, taken, outline))
    }

    pub(super) fn add_seated(&mut self, elsewhere: &[ElementId]) {
        let building = self.building;
        let bounds = self.face.view.bounds(&self.face.area, (-ON_WALL, self.thickness() + ON_WALL));
        let (mut vented, mut outlines) = (Polygons::default(), Vec::new());
        for kind in SEATED {
            let mut near = building.within(kind, bounds);
            // A vent and the hole that is named after it are one, as are two vents in one hole.
            near.sort_by_key(|&id| building.model.elements[id].is("IfcOpeningElement"));
            for id in near {
                let Some((closure, mut area, outline)) = self.seat(id, kind) else { continue };
                if closure != Closure::Fitted && elsewhere.contains(&id) {
                    continue;
                }
                if kind == Kind::Vent {
                    if area.share_in(&vented) > 0.5 || outline.share_in(&vented) > 0.5 {
                        continue;
                    }
                    area = area.minus(&vented);
                    vented = Polygons::union([&vented, &area]);
                }
                outlines.push(outline);
                // A weather louvre over a vent is part of that vent.
                if kind == Kind::AirTerminal
                    && closure == Closure::Fitted
                    && area.minus(&vented).wider_than(SEAM).is_empty()
                {
                    continue;
                }
                if kind == Kind::Door && building.is_porous(id) {
                    self.parts.push(Part {
                        closure: Closure::Doubtful,
                        element: None,
                        area: area.clone(),
                    });
                }
                self.parts.push(Part { closure, element: Some(id), area });
            }
        }
        for outline in &outlines {
            self.open = self.open.minus(outline);
            self.cuts.retain(|(_, cut)| cut.share_in(outline) < 0.99);
        }
        if !self.open.is_empty() && !self.is_bare() {
            outlines
                .iter()
                .for_each(|outline| self.open = self.open.minus(&outline.grown(FRAME_GAP)));
        }
    }
}
