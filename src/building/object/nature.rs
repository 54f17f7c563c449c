//! What sort of thing an element is, where that decides how it is sprayed.

use crate::building::Building;
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};

/// Classes that mark a place or a void.
const INTANGIBLE: [&str; 7] = [
    "IfcVirtualElement",
    "IfcFeatureElementSubtraction",
    "IfcOpeningElement",
    "IfcVoidingFeature",
    "IfcAnnotation",
    "IfcSpatialZone",
    "IfcGrid",
];
const MACHINES: [&str; 7] = [
    "IfcElectricGenerator",
    "IfcEngine",
    "IfcBoiler",
    "IfcPump",
    "IfcCompressor",
    "IfcTransformer",
    "IfcElectricMotor",
];
/// A space is at least this thick on the whole: twice its volume over its surface.
const LEAST_SPACE: f64 = 0.25;
const CABLES: [&str; 3] = ["IfcCableCarrierSegment", "IfcCableCarrierFitting", "IfcCableSegment"];

impl Building {
    fn is_any(&self, element: ElementId, classes: &[&str]) -> bool {
        self.model.elements[element].lineage().any(|class| classes.contains(&class))
    }

    /// Its class says nothing of what it is.
    pub fn is_proxy(&self, element: ElementId) -> bool {
        self.is_any(element, &["IfcBuildingElementProxy", "IfcProxy"])
    }

    /// A plate or a frame may be named for the aisle that it serves. A space is bulky.
    pub fn may_be_space(&self, element: ElementId) -> bool {
        let Some(solid) = self.solid(element) else { return true };
        let thickness = solid
            .volume()
            .map_or(solid.bounds.size().min_element(), |volume| 2.0 * volume / solid.area());
        thickness >= LEAST_SPACE
    }

    /// It is really there, unlike a room, a hole or a box that marks a clearance.
    pub fn is_physical(&self, element: ElementId) -> bool {
        let kind = self.kinds[element];
        let marks_a_place = || {
            self.model.elements[element]
                .predefined
                .as_deref()
                .is_some_and(|said| said.starts_with("PROVISIONFOR"))
                || (self.is_proxy(element) || kind == Kind::Equipment)
                    && self.is_named(element, Qualifier::Symbol)
                    && self.may_be_space(element)
        };
        !(matches!(kind, Kind::Room | Kind::Opening)
            || self.is_any(element, &INTANGIBLE)
            || !kind.is_pipework() && marks_a_place())
    }

    /// By its class.
    pub fn is_machine(&self, element: ElementId) -> bool {
        self.is_any(element, &MACHINES)
    }

    pub fn is_closed_plant(&self, element: ElementId) -> bool {
        self.is_machine(element) || self.is_named(element, Qualifier::ClosedPlant)
    }

    /// It is named so, and is no wall, pipe, support or part that is only named after such a thing.
    fn is_plant_named(&self, element: ElementId, qualifier: Qualifier) -> bool {
        matches!(self.kinds[element], Kind::Equipment | Kind::Other | Kind::Unrecognised)
            && self.is_named(element, qualifier)
            && !self.is_named(element, Qualifier::Foundation)
    }

    pub fn is_cable(&self, element: ElementId) -> bool {
        self.is_any(element, &CABLES) || self.is_plant_named(element, Qualifier::Cable)
    }

    pub fn is_belt(&self, element: ElementId) -> bool {
        self.is_any(element, &["IfcConveyorSegment"])
            || self.is_plant_named(element, Qualifier::Belt)
    }

    pub fn is_transformer(&self, element: ElementId) -> bool {
        self.kinds[element] == Kind::Equipment && self.is_any(element, &["IfcTransformer"])
            || self.is_plant_named(element, Qualifier::Transformer)
    }

    /// The elements of every kind that is `wanted` whose boxes meet `bounds`, in order.
    pub fn any_within(
        &self,
        wanted: impl Fn(Kind) -> bool,
        bounds: crate::geometry::Bounds,
    ) -> Vec<ElementId> {
        let kinds =
            Kind::ALL.iter().filter(|kind| !self.of_kind(**kind).is_empty() && wanted(**kind));
        let mut found: Vec<ElementId> =
            kinds.flat_map(|kind| self.index(*kind).within(bounds)).collect();
        found.sort_unstable();
        found
    }
}
