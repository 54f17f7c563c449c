//! The rule language: parsed and checked when a pack loads, then evaluated over facts in
//! three-valued logic.

mod book;
mod check;
mod definition;
mod eval;
mod evidence;
mod expr;
mod margin;
mod rule;
mod run;
mod scopes;
mod syntax;
mod template;

pub use book::Rulebook;
pub use definition::{Basis, Force};
pub use evidence::{Passed, Reading, Wanted};
pub use margin::Margin;
pub use rule::{Check, Rule};
pub use run::{Failure, Verdict};
pub use scopes::SCOPES;

/// Checks an expression as a rule over zones would have it.
#[cfg(fuzzing)]
pub fn check_expression(standard: &crate::standard::Standard, text: &str) -> bool {
    let mut checker = check::Checker::new(vec![standard], Vec::new());
    scopes::bind(&mut checker, "zone").is_ok()
        && checker.expression(text).is_ok()
            | template::Template::compile(&mut checker, text).is_ok()
}
