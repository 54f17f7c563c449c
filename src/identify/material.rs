//! What an element is made of, by its declared material or by its names.

use super::inventory::Inventory;
use super::qualifier::Qualifier;
use super::vocabulary::Vocabulary;
use crate::base::{Known, Phrase};
use crate::design::{Input, Value, inputs};
use crate::model::ElementId;
use smallvec::SmallVec;
use std::sync::Arc;

/// Something that a material is or is not, and the words that say so. A denial outweighs.
pub struct Quality {
    input: &'static Input,
    yes: Qualifier,
    no: Qualifier,
}

pub static GALVANISED: Quality = Quality {
    input: &inputs::DECLARED_GALVANISED,
    yes: Qualifier::Galvanised,
    no: Qualifier::NotGalvanised,
};

pub static SEAMLESS: Quality =
    Quality { input: &inputs::DECLARED_SEAMLESS, yes: Qualifier::Seamless, no: Qualifier::Seamed };

/// A material, and one that is only a vaguer name for it.
const REFINES: [(&str, &str); 2] = [("lined-steel", "steel"), ("lined-iron", "cast-iron")];

/// A steel that is said to be any of these is an ordinary one.
const STEELS: [Qualifier; 5] = [
    Qualifier::Galvanised,
    Qualifier::NotGalvanised,
    Qualifier::Seamless,
    Qualifier::Seamed,
    Qualifier::CarbonSteel,
];

/// A name of a material, and where it stands.
type Named = (Arc<str>, Phrase);

impl Quality {
    fn said_by(&self, name: &str, vocabulary: &Vocabulary) -> Option<bool> {
        let said = vocabulary.of_material(name).qualifiers;
        if said.has(self.no) { Some(false) } else { said.has(self.yes).then_some(true) }
    }
}

impl Inventory {
    /// What the model calls an element's material: each property, its type's name, and its IFC
    /// material. That comes last, since Revit writes its system's display material there.
    fn material_names(&self, element: ElementId) -> impl Iterator<Item = Named> {
        let own = &self.model.elements[element];
        let properties = self.inputs[element].all_in_model(&inputs::MATERIAL_NAME);
        let properties = properties.filter_map(|given| match given.value {
            Value::Text(name) => Some((name, Phrase("a property of its material", "其材质属性"))),
            _ => None,
        });
        let of_type =
            own.type_name().map(|name| (name.clone(), Phrase("its type's name", "其类型名称")));
        let ifc =
            own.material.clone().map(|name| (name, Phrase("its IFC material", "其 IFC 材质")));
        properties.chain(of_type).chain(ifc)
    }

    /// Each of the materials that its names give, but none that another only refines.
    pub fn named_materials(&self, element: ElementId) -> SmallVec<[(&'static str, Phrase); 2]> {
        let mut all: SmallVec<[(&'static str, Phrase, bool); 2]> = SmallVec::new();
        for (name, how) in self.material_names(element) {
            let said = self.vocabulary.of_material(&name);
            let is_exact = STEELS.iter().any(|&qualifier| said.qualifiers.has(qualifier));
            all.extend(said.material.map(|material| (material, how, is_exact)));
        }
        // 钢管 alone may be stainless too.
        let refines = |other: &str, own: &str, is_exact: bool| {
            REFINES.contains(&(other, own)) || (other, own) == ("stainless", "steel") && !is_exact
        };
        let kept = all
            .iter()
            .filter(|(own, _, is_exact)| !all.iter().any(|other| refines(other.0, own, *is_exact)));
        kept.map(|&(material, how, _)| (material, how)).collect()
    }

    /// What its names say of each such input that has been asked for.
    pub fn said_of_material(&self, element: ElementId) -> Vec<(&'static Input, Value, Phrase)> {
        let (given, mut said) = (&self.inputs[element], Vec::new());
        if given.was_asked(&inputs::DECLARED_MATERIAL) {
            for (material, how) in self.named_materials(element) {
                said.push((&inputs::DECLARED_MATERIAL, Value::Text(material.into()), how));
            }
        }
        for quality in [&GALVANISED, &SEAMLESS].into_iter().filter(|own| given.was_asked(own.input))
        {
            for (name, how) in self.material_names(element) {
                said.extend(
                    quality
                        .said_by(&name, &self.vocabulary)
                        .map(|is| (quality.input, Value::Flag(is), how)),
                );
            }
        }
        said
    }

    /// One of the values of the design file's `material`.
    pub fn material(&self, element: ElementId) -> Known<Arc<str>> {
        let named = || self.named_materials(element).first().map(|(name, _)| Arc::from(*name));
        let given = &self.inputs[element];
        given
            .text(&inputs::DECLARED_MATERIAL)
            .or_else(named)
            .ok_or_else(|| given.need(&inputs::DECLARED_MATERIAL, None))
    }

    /// As declared, or as a name of its material says.
    pub fn material_is(&self, element: ElementId, quality: &Quality) -> Known<bool> {
        let named = || {
            self.material_names(element)
                .find_map(|(name, _)| quality.said_by(&name, &self.vocabulary))
        };
        let given = &self.inputs[element];
        given.flag(quality.input).or_else(named).ok_or_else(|| given.need(quality.input, None))
    }
}
