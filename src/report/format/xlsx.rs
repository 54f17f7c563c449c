//! Workbooks: the comment list, the ledger and the calculation tables.

use crate::base::{Lang, Result};
use crate::report::Report;
use crate::report::calculation::Calculations;

/// `calc` passes no reports.
pub fn workbook(_reports: &[Report], _sheets: &[Calculations], _lang: Lang) -> Result<Vec<u8>> {
    todo!()
}

pub fn single(_grid: &super::grid::Grid) -> Result<Vec<u8>> {
    todo!()
}
