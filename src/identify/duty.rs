//! What a container, pump or pipe is there for: to stand by, to carry a signal, or to throttle.

use super::inventory::Inventory;
use crate::design::inputs;
use crate::model::ElementId;

pub const RESERVE_WORDS: &[&str] = &["备用", "reserve", "standby"];

pub const PILOT_WORDS: &[&str] = &["传动管", "启动管", "启动气", "pilot"];

pub const THROTTLE_WORDS: &[&str] = &["节流管", "throttle"];

impl Inventory {
    /// A container or pump that stands by.
    pub fn is_reserve(&self, element: ElementId) -> bool {
        self.inputs[element]
            .flag(&inputs::DECLARED_RESERVE)
            .unwrap_or_else(|| self.is_called(element, RESERVE_WORDS))
    }

    /// A pipe that carries pilot gas or water rather than agent.
    pub fn is_pilot(&self, element: ElementId) -> bool {
        self.inputs[element]
            .flag(&inputs::DECLARED_PILOT)
            .unwrap_or_else(|| self.is_called(element, PILOT_WORDS))
    }

    pub fn is_throttle(&self, element: ElementId) -> bool {
        self.inputs[element]
            .flag(&inputs::DECLARED_THROTTLE)
            .unwrap_or_else(|| self.is_called(element, THROTTLE_WORDS))
    }
}
