//! What a container, pump or pipe is there for: to stand by, to carry a signal, or to throttle.

use super::inventory::Inventory;
use super::qualifier::Qualifier;
use crate::design::inputs;
use crate::model::ElementId;

impl Inventory {
    /// A container or pump that stands by.
    pub fn is_reserve(&self, element: ElementId) -> bool {
        self.inputs[element]
            .flag(&inputs::DECLARED_RESERVE)
            .unwrap_or_else(|| self.is_named(element, Qualifier::Reserve))
    }

    /// A pipe that carries pilot gas or water rather than agent.
    pub fn is_pilot(&self, element: ElementId) -> bool {
        self.inputs[element]
            .flag(&inputs::DECLARED_PILOT)
            .unwrap_or_else(|| self.is_named(element, Qualifier::Pilot))
    }

    pub fn is_throttle(&self, element: ElementId) -> bool {
        self.inputs[element]
            .flag(&inputs::DECLARED_THROTTLE)
            .unwrap_or_else(|| self.is_named(element, Qualifier::Throttle))
    }
}
