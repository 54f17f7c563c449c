//! What an element is made of, by its declared material or by its names.

use super::inventory::Inventory;
use crate::base::Known;
use crate::base::text::{fold, has_word};
use crate::design::{Input, choices, inputs, mentioned};
use crate::model::ElementId;
use std::sync::Arc;

impl Inventory {
    /// What the model calls an element's material: its IFC material, a property, or its type's
    /// name.
    pub fn material_names(&self, element: ElementId) -> impl Iterator<Item = Arc<str>> {
        let own = &self.model.elements[element];
        [
            own.material.clone(),
            self.inputs[element].text(&inputs::MATERIAL_NAME),
            own.type_name().cloned(),
        ]
        .into_iter()
        .flatten()
    }

    /// One of [`choices::MATERIALS`].
    pub fn material(&self, element: ElementId) -> Known<Arc<str>> {
        let named = || {
            self.material_names(element)
                .find_map(|name| mentioned(&name, choices::MATERIALS))
                .map(Arc::from)
        };
        let given = &self.inputs[element];
        given
            .text(&inputs::DECLARED_MATERIAL)
            .or_else(named)
            .ok_or_else(|| given.need(&inputs::DECLARED_MATERIAL, None))
    }

    /// As declared, or as its material's name says by one of the words `no` or `yes`.
    pub fn material_is(
        &self,
        element: ElementId,
        input: &'static Input,
        yes: &[&str],
        no: &[&str],
    ) -> Known<bool> {
        let says = |name: Arc<str>| {
            let name = fold(&name);
            [(no, false), (yes, true)]
                .into_iter()
                .find(|(words, _)| words.iter().any(|word| has_word(&name, word)))
                .map(|(_, answer)| answer)
        };
        let given = &self.inputs[element];
        given
            .flag(input)
            .or_else(|| self.material_names(element).find_map(says))
            .ok_or_else(|| given.need(input, None))
    }
}
