//! The size of nozzle that a flow calls for, and the sizes that are made.

use crate::base::Known;
use crate::facts::Ty::*;
use crate::facts::{Facts, Item, Subject};
use crate::units::*;

impl<'a> Facts<'a> {
    /// The sizes of nozzle that are made just below and above the one calculated.
    fn size_codes(&self, item: &Item) -> Known<(f64, f64)> {
        let exact = self.nozzle_row(item)?.size_code.clone()?;
        let made: Vec<f64> = self
            .system()?
            .standard
            .tables
            .get("size_codes")
            .map(|table| table.by_number())
            .unwrap_or_default()
            .into_iter()
            .map(|row| row.0)
            .collect();
        let (below, above) = (
            made.iter().copied().rfind(|code| *code <= exact),
            made.iter().copied().find(|code| *code >= exact),
        );
        Ok(below.zip(above).unwrap_or((exact.floor(), exact.ceil())))
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) =>
    (building, id) = (facts.building, item.id);
    "needed_size_code" Number(ONE),
        "The size code that they call for, unrounded" "所需的喷头规格代号（未取整）"
        => facts.nozzle_row(item)?.size_code.clone()?;
    "size_code_below" Number(ONE), "The next size made below that" "其下一档规格代号"
        => facts.size_codes(item)?.0;
    "size_code_above" Number(ONE), "The next size made above that" "其上一档规格代号"
        => facts.size_codes(item)?.1;
}
