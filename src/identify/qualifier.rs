//! What a name says of a thing besides what it is. The words are in `rules/vocabulary`.
#![allow(dead_code)]

use super::inventory::Inventory;
use crate::model::ElementId;
use std::collections::BTreeMap;
use std::sync::LazyLock;

macro_rules! qualifiers {
    ($($(#[$doc:meta])* $id:ident $name:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Qualifier {
            $($(#[$doc])* $id),+
        }

        impl Qualifier {
            pub const ALL: &[Qualifier] = &[$(Qualifier::$id),+];

            /// Its key in a vocabulary's `[qualifiers]`.
            pub fn name(self) -> &'static str {
                [$($name),+][self as usize]
            }
        }
    };
}

qualifiers! {
    /// A valve that is normally shut.
    Shut "shut";
    /// A valve that is normally open.
    Open "open";
    Bypass "bypass";
    /// A standby pump or a reserve container.
    Reserve "reserve";
    /// A pump that only holds the pressure.
    Jockey "jockey";
    /// A container that is a factory-made unit.
    Cabinet "cabinet";
    /// It carries pilot gas or water.
    Pilot "pilot";
    Throttle "throttle";
    /// A room for transformers or switchgear.
    SwitchRoom "switch_room";
    /// A pipe that is a flexible connection.
    Hose "hose";
    /// It is drawn to keep a space clear, and is not physically there.
    Symbol "symbol";
    /// A bath or trough, whose liquid lies open.
    OpenVessel "open_vessel";
    /// A machine or vessel that holds its fuel inside.
    ClosedPlant "closed_plant";
    Tank "tank";
    /// A tank of water, unless it is also named for a `Fuel`.
    Water "water";
    Fuel "fuel";
    Foundation "foundation";
    Cable "cable";
    Belt "belt";
    Transformer "transformer";
    /// A space that is a floor area, a compartment or out of doors.
    NoRoom "no_room";
    /// A space over a suspended ceiling or under a raised floor.
    Void "void";
    /// A floor finish or a raised floor.
    Flooring "flooring";
    /// A ceiling of open cells, through which air passes freely.
    OpenGrid "open_grid";
    /// A louvre whose blades do not move.
    Fixed "fixed";
    Fan "fan";
}

#[derive(Default, serde::Deserialize)]
struct Lists {
    qualifiers: BTreeMap<String, Vec<String>>,
}

static LISTS: LazyLock<Lists> = LazyLock::new(|| {
    toml_edit::de::from_str(include_str!("../../rules/vocabulary/qualifiers.toml"))
        .unwrap_or_default()
});

impl Inventory {
    /// Whether an element's names say so of it.
    pub fn is_named(&self, element: ElementId, qualifier: Qualifier) -> bool {
        let words = LISTS.qualifiers.get(qualifier.name()).into_iter().flatten();
        self.is_called(element, &words.map(String::as_str).collect::<Vec<_>>())
    }
}
