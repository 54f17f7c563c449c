//! The inputs that say which parts of an object need spray of their own.

use crate::design::input::Shape::*;

inputs! {
    FIREPROOFED "fireproofed" [Product] Flag, "A tank's leg has a fireproof coat" "支柱有防护层";
    DEFLECTOR "deflector" [Product] Flag,
        "A wind girder lets cooling water past" "抗风圈或加强圈有导流设施";
}
