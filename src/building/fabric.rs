//! The solids that a building is made of, and the openings that are cut from them.

use super::Building;
use crate::geometry::{Bounds, Index, Solid};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::OnceLock;

/// A covering that is no thicker than this, and lies flat, is a floor finish or a raised floor.
const FLOORING_DEPTH: f64 = 1.2;

/// Look-ups that only rooms need, each made when first asked for.
#[derive(Default)]
pub struct Fabric {
    /// By the element that they are cut from.
    openings: OnceLock<FxHashMap<Option<ElementId>, Vec<ElementId>>>,
    unhosted: OnceLock<Index>,
    floorings: OnceLock<Index>,
    claddings: OnceLock<Index>,
    fittings: OnceLock<Index>,
}

impl Building {
    /// An element's own body, or else those of its parts. A part that is a wall, a door or the like
    /// in its own right is met as that.
    pub(super) fn bodies(&self, element: ElementId) -> SmallVec<[(ElementId, &Solid); 1]> {
        if let Some(solid) = self.solid(element) {
            return smallvec::smallvec![(element, solid)];
        }
        let parts = self.parts.get(&element).into_iter().flatten().copied();
        let is_piece = |&part: &ElementId| self.kinds[part].role() != crate::model::Role::Fabric;
        parts.filter(is_piece).filter_map(|part| Some((part, self.solid(part)?))).collect()
    }

    /// The openings that are cut from an element; with none, those that name no element.
    pub(super) fn openings_in(&self, host: Option<ElementId>) -> &[ElementId] {
        let by_host = self.fabric.openings.get_or_init(|| {
            let mut by_host: FxHashMap<_, Vec<ElementId>> = FxHashMap::default();
            for (id, element) in self.model.elements.iter().enumerate() {
                let may_be = matches!(self.kinds[id], Kind::Opening | Kind::Vent | Kind::Other);
                if may_be && element.is("IfcOpeningElement") {
                    by_host.entry(element.parent).or_default().push(id);
                }
            }
            by_host
        });
        by_host.get(&host).map_or(&[], Vec::as_slice)
    }

    fn index_of(&self, elements: impl Iterator<Item = ElementId>) -> Index {
        Index::new(elements.filter_map(|id| Some((id, self.bounds(id)?))))
    }

    pub(super) fn unhosted_openings(&self, bounds: Bounds) -> Vec<ElementId> {
        let all =
            self.openings_in(None).iter().copied().filter(|&id| self.kinds[id] != Kind::Other);
        self.fabric.unhosted.get_or_init(|| self.index_of(all)).within(bounds)
    }

    /// Elements of no particular kind.
    fn sundries(&self) -> impl Iterator<Item = ElementId> + '_ {
        [Kind::Other, Kind::Equipment].into_iter().flat_map(|kind| self.of_kind(kind)).copied()
    }

    /// A covering that lies flat, whatever it calls itself, or a proxy that is named as a floor.
    fn is_flooring(&self, id: ElementId) -> bool {
        let element = &self.model.elements[id];
        let is_flat = |bounds: Bounds| {
            bounds.size().z < FLOORING_DEPTH.min(bounds.size().truncate().min_element() / 2.0)
        };
        let may_be = match element.predefined.as_deref() {
            Some("INSULATION" | "WRAPPING" | "SLEEVING") => false,
            _ if element.is("IfcCovering") => self.kinds[id] != Kind::Ceiling,
            _ => element.is("IfcBuildingElementProxy") && self.is_named(id, Qualifier::Flooring),
        };
        may_be && self.bounds(id).is_some_and(is_flat) && !self.is_named(id, Qualifier::OpenGrid)
    }

    /// A floor finish or a raised floor, of whatever class.
    pub(super) fn is_raised(&self, id: ElementId) -> bool {
        self.is_flooring(id) || self.is_named(id, Qualifier::Flooring)
    }

    /// A stair, a railing or a grid of open cells, which closes nothing.
    pub fn is_see_through(&self, id: ElementId) -> bool {
        let element = &self.model.elements[id];
        let whole = element.parent.map(|whole| &self.model.elements[whole]);
        ["IfcRailing", "IfcStair", "IfcStairFlight"].iter().any(|class| element.is(class))
            || self.kinds[id] == Kind::Structure && whole.is_some_and(|whole| whole.is("IfcStair"))
            || self.is_named(id, Qualifier::OpenGrid)
    }

    /// Its name says that air may pass, though its body is solid. A light's louvre has a box
    /// behind it.
    pub(super) fn is_porous(&self, id: ElementId) -> bool {
        let element = &self.model.elements[id];
        // A tight layer counts only in the name that has the porous one.
        let has_tight_layer = || {
            let own = self.vocabulary.qualifiers(&element.name);
            let is_own = own.has(Qualifier::Porous) || own.has(Qualifier::OpenGrid);
            matches!(self.kinds[id], Kind::Wall | Kind::Slab)
                && if is_own {
                    own.has(Qualifier::Tight)
                } else {
                    self.is_named(id, Qualifier::Tight)
                }
        };
        (self.is_named(id, Qualifier::Porous) || self.is_named(id, Qualifier::OpenGrid))
            && !element.is("IfcLightFixture")
            && !has_tight_layer()
    }

    /// Floor finishes and raised floors that are not modelled as slabs.
    pub(super) fn floorings(&self, bounds: Bounds) -> Vec<ElementId> {
        let all = || self.index_of(self.sundries().filter(|&id| self.is_flooring(id)));
        self.fabric.floorings.get_or_init(all).within(bounds)
    }

    /// The coverings of walls and roofs.
    pub(super) fn claddings(&self, bounds: Bounds) -> Vec<ElementId> {
        let is_cladding = |&id: &ElementId| {
            let element = &self.model.elements[id];
            element.is("IfcCovering")
                && !matches!(element.predefined.as_deref(), Some("WRAPPING" | "SLEEVING"))
        };
        let all = || self.index_of(self.of_kind(Kind::Other).iter().copied().filter(is_cladding));
        self.fabric.claddings.get_or_init(all).within(bounds)
    }

    /// Whatever else may stand in a hole: claddings, lights, trays, fans and unknown things.
    pub(super) fn fittings(&self, bounds: Bounds) -> Vec<ElementId> {
        let is_solid = |&id: &ElementId| {
            let element = &self.model.elements[id];
            match self.kinds[id] {
                Kind::Other => element.is("IfcCovering") || element.is("IfcLightFixture"),
                _ => {
                    element.predefined.as_deref() != Some("PROVISIONFORVOID")
                        && !element.is("IfcFurnishingElement")
                }
            }
        };
        let all = || self.index_of(self.sundries().filter(is_solid));
        self.fabric.fittings.get_or_init(all).within(bounds)
    }

    /// Whether some element of a kind has a body that could not be read, and so may be anywhere.
    pub(super) fn has_lost(&self, kind: Kind) -> bool {
        let is_lost =
            |&id: &ElementId| self.model.elements[id].has_body && self.bounds(id).is_none();
        self.all_placed(kind).is_err() && self.of_kind(kind).iter().any(is_lost)
    }
}
