//! Which of a whole's parts are merely what it is made of.

use super::classes::*;
use super::extent::{self, Extent};
use super::inherit;
use crate::model::{Element, ElementId, Model};

pub struct Whole<'a> {
    pub model: &'a Model,
    pub id: ElementId,
    pub parts: &'a [ElementId],
    pub has_ports: &'a dyn Fn(ElementId) -> bool,
}

impl Whole<'_> {
    pub fn pieces(&self) -> Vec<ElementId> {
        let whole = self.element();
        if whole.is("IfcSpace") {
            Vec::new()
        } else if is_any(whole, &SHEETS) {
            self.of_sheet()
        } else if whole.is("IfcFlowSegment") {
            self.of_pipe()
        } else if is_any(whole, &CLOSERS) {
            let is_one = extent::touch(self.model, self.parts) && !self.differs_from(&self.alike());
            [self.plain(), self.untyped(), if is_one { self.alike() } else { Vec::new() }].concat()
        } else if is_any(whole, &DEVICES) {
            [self.plain(), self.untyped(), self.castings()].concat()
        } else if whole.is("IfcFlowStorageDevice") && self.are_one_vessel() {
            self.alike()
        } else {
            let is_device = !whole.has_body
                && self.plain().len() == self.parts.len()
                && extent::fit_a_device(self.model, self.parts);
            if is_device { self.plain() } else { Vec::new() }
        }
    }

    fn element(&self) -> &Element {
        &self.model.elements[self.id]
    }

    fn those(&self, test: impl Fn(&Element) -> bool) -> Vec<ElementId> {
        self.parts.iter().copied().filter(|&part| test(&self.model.elements[part])).collect()
    }

    fn extent(&self, ids: &[ElementId]) -> Option<Extent> {
        Extent::of(self.model, ids)
    }

    fn differs_from(&self, parts: &[ElementId]) -> bool {
        inherit::differ(self.model, parts.iter().copied().chain([self.id]))
    }

    /// An accessory that hangs on a wall, or on anything with a body, is a thing of its own, such
    /// as a bracket.
    fn plain(&self) -> Vec<ElementId> {
        let is_host = self.element().has_body || is_any(self.element(), &SHEETS);
        self.those(|part| is_any(part, &PIECES) && !(is_host && part.is("IfcDiscreteAccessory")))
    }

    /// So is a proxy.
    fn untyped(&self) -> Vec<ElementId> {
        self.those(|part| !self.element().has_body && is_any(part, &UNTYPED))
    }

    fn alike(&self) -> Vec<ElementId> {
        self.those(|part| are_alike(self.element(), part))
    }

    /// Layers, panels and mullions; and lengths of wall or slab, unless they are rated differently.
    fn of_sheet(&self) -> Vec<ElementId> {
        let (plain, alike) = (self.plain(), self.alike());
        if plain.is_empty() && alike.is_empty() {
            self.untyped()
        } else if self.differs_from(&alike) {
            plain
        } else {
            [plain, alike].concat()
        }
    }

    /// Lengths of pipe stand by themselves, unless they only repeat some of their whole.
    fn of_pipe(&self) -> Vec<ElementId> {
        let alike = self.alike();
        let extents = self.extent(&[self.id]).zip(self.extent(&alike));
        let are_copies = extents.is_some_and(|(own, parts)| own.holds(parts) && !parts.holds(own));
        match alike.is_empty() || are_copies {
            true => [self.plain(), self.untyped(), alike].concat(),
            false => Vec::new(),
        }
    }

    /// A valve's body, bonnet and flanges, written as valves and fittings. A set of valves piped
    /// together is not one.
    fn castings(&self) -> Vec<ElementId> {
        let connected = self.alike().into_iter().filter(|&part| (self.has_ports)(part)).count();
        let is_set = connected > 1 || !self.those(|part| part.is("IfcFlowSegment")).is_empty();
        if is_set || !extent::touch(self.model, self.parts) {
            return Vec::new();
        }
        let own = self.extent(&[self.id]);
        let mut castings =
            self.those(|part| are_alike(self.element(), part) || part.is("IfcFlowFitting"));
        castings.retain(|&part| {
            own.zip(self.extent(&[part])).is_none_or(|(own, part)| own.holds(part))
        });
        castings
    }

    /// A shell with its courses and heads, as against a bank of cylinders, which are of a size and
    /// side by side.
    fn are_one_vessel(&self) -> bool {
        let alike = self.alike();
        let extents: Vec<Extent> = alike.iter().filter_map(|&part| self.extent(&[part])).collect();
        let Some(shell) = extents.iter().max_by(|a, b| a.volume().total_cmp(&b.volume())) else {
            return false;
        };
        let is_over = |part: &Extent| shell.distance(part.centre().with_z(shell.centre().z)) == 0.0;
        extents.iter().all(|part| is_over(part) || part.volume() < shell.volume() / 2.0)
            && extent::touch(self.model, &alike)
    }
}
