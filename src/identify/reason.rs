//! Why an element was taken for what it is, in words.

use super::class::is_shapeless;
use super::classify::Ground;
use super::inventory::Inventory;
use crate::base::Text;
use crate::design::inputs;
use crate::model::{ElementId, Kind};

impl Inventory {
    /// Neither its name nor its class says what it is for.
    pub fn is_nameless(&self, element: ElementId) -> bool {
        let own = &self.model.elements[element];
        let is_vague_damper = self.kinds[element] == Kind::Damper
            && own.predefined.as_deref().is_none_or(|given| given.ends_with("DEFINED"));
        self.kinds[element].is_unrecognised()
            || self.identities[element].ground == Ground::Class
                && (is_shapeless(own) || is_vague_damper)
    }

    pub fn why(&self, element: ElementId) -> Text {
        let (identity, kind) = (&self.identities[element], self.kinds[element]);
        let class = self.model.elements[element].lineage().next().unwrap_or_default();
        let word = identity.word.as_deref().unwrap_or_default();
        match identity.ground {
            _ if kind.is_fitting() && kind != identity.kind => {
                text!(
                    "it is a fitting, and its legs make it so",
                    "它是管件，按其接口的数量和方向确定"
                )
            }
            Ground::Future => {
                text!(
                    "its name says that it is only allowed for, or out of use",
                    "名称表明它只是预留或已停用"
                )
            }
            Ground::Declared => text!("its `kind` is declared", "已声明其 `kind`"),
            Ground::Size if kind == Kind::Unrecognised => text!(
                "its name says nothing, and it is too large for a nozzle",
                "名称未说明种类，且尺寸大于喷头"
            ),
            Ground::Piped if kind == Kind::Unrecognised => text!(
                "it is joined to piping, and its name does not say what part it is",
                "它与管道相连，但名称未说明它是何种部件"
            ),
            _ if kind.is_unrecognised() => text!(
                "its name does not settle what it is, and its class, {class}, holds all sorts",
                "名称未说明种类，而类 {class} 可包含各种构件"
            ),
            Ground::Class => text!("its class is {class}", "它的类为 {class}"),
            Ground::Category => {
                let category = self.inputs[element].text(&inputs::CATEGORY).unwrap_or_default();
                text!("its category is {category}", "它的类别为 {category}")
            }
            Ground::Name | Ground::NamedOtherwise => {
                text!("its name is read from `{word}`", "按名称中的 `{word}` 识别")
            }
            Ground::Size => text!(
                "its name has `{word}`, it is on no pipe, and its size fits",
                "名称中有 `{word}`，未接管道，且尺寸相符"
            ),
            Ground::Piped if word.is_empty() => {
                text!("it is a {class} joined to piping", "它是与管道相连的 {class}")
            }
            Ground::Piped => {
                text!(
                    "its name has `{word}`, and it is joined to piping",
                    "名称中有 `{word}`，且与管道相连"
                )
            }
            Ground::System => text!(
                "it is a closed head on a pilot line, or among spray nozzles",
                "它是传动管上或水雾喷头之间的闭式喷头"
            ),
        }
    }
}
