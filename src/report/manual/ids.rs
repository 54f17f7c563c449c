//! What a model should hold for firelint, as buildingSMART IDS 1.0.

use crate::base::Lang;

pub fn document(_lang: Lang) -> String {
    todo!()
}
