//! Where a value that a rule read came from, and the declared and assumed values under it.

use super::Facts;
use super::registry::{Getter, as_input};
use super::value::{Subject, Value};
use crate::base::{Known, Phrase};
use crate::design::witness::{self, Lookup, Witness};
use crate::design::{self, Given, Origin};
use crate::hydraulics::Sheet;
use crate::model::Kind;

const FROM_SHEET: Origin = Origin::Derived(Phrase("the calculation sheet", "计算书"));

/// An input, by the name that rules give it.
pub type Ground = (&'static str, Given<design::Value>);

#[derive(Clone)]
pub struct Basis {
    pub origin: Origin,
    pub inputs: Vec<Ground>,
    /// Those that its calculation had used.
    pub calculated_from: Vec<Ground>,
    pub assumptions: Vec<Phrase>,
    /// The discharge whose sheet it was read from.
    pub sheet: Option<usize>,
}

impl Basis {
    fn add_sheet(&mut self, sheet: &Sheet, (inputs, assumptions): (usize, usize)) {
        let used = sheet.inputs.iter().take(inputs);
        self.calculated_from.extend(used.map(|used| (used.input.name, used.given.clone())));
        self.assumptions.extend(sheet.assumptions.iter().take(assumptions));
    }
}

/// A pipe's sizes are looked up before any rule runs.
fn origin_of_size(facts: &Facts, subject: &Subject, name: &str) -> Option<Origin> {
    let element = *subject.elements(facts).first()?;
    let pipe = facts.piping.pipes[element].as_ref()?;
    match name {
        "size" => pipe.nominal.map(|size| size.origin),
        "bore" => pipe.bore.map(|bore| bore.origin),
        "outer" => pipe.outer.map(|outer| outer.origin),
        "length" => pipe.length.map(|length| length.origin),
        _ => None,
    }
}

impl Getter {
    /// Whether its own value is simply that of an input that it looked up. Two flags may be equal by
    /// chance, so theirs must be namesakes.
    fn is_given_by(self, input: &str, stated: &design::Value, own: Option<&design::Value>) -> bool {
        match self {
            Getter::Input(itself) => itself.name == input,
            Getter::Stated(_, counterpart) => counterpart.name == input && own == Some(stated),
            _ => {
                own == Some(stated)
                    && (!matches!(stated, design::Value::Flag(_)) || input.ends_with(self.name()))
            }
        }
    }

    /// As [`Getter::get`], with what the value rests on. A figure is taken to rest on all that its
    /// sheet had used by then.
    pub fn traced(self, facts: &Facts, subject: &Subject, kind: Kind) -> Known<(Value, Basis)> {
        let (witness, value) =
            witness::scoped(|| (Witness::start(), self.get(facts, subject, kind)));
        let (own, origin) = (as_input(&value), self.origin(facts, subject));
        let mut basis = Basis {
            origin,
            inputs: Vec::new(),
            calculated_from: Vec::new(),
            assumptions: Vec::new(),
            sheet: None,
        };
        for lookup in witness.lookups() {
            match lookup {
                Lookup::Input(name, given)
                    if self.is_given_by(name, &given.value, own.as_ref()) =>
                {
                    basis.origin = given.origin;
                }
                Lookup::Input(name, given) => basis.inputs.push((name, given)),
                Lookup::Sheet(number) => basis.sheet = Some(number),
            }
        }
        let is_measure = matches!(value, Ok(Value::Number(_) | Value::Flag(_)));
        basis.sheet = basis.sheet.filter(|_| is_measure);
        if basis.origin == Origin::Geometry && !matches!(value, Ok(Value::Number(_))) {
            basis.origin = Origin::Derived(Phrase("read from the model", "由模型判读"));
        }
        if let Some(origin) = origin_of_size(facts, subject, self.name()) {
            (basis.origin, basis.sheet) = (origin, None);
        }
        if let Some(sheet) = basis.sheet.and_then(|own| Some(facts.discharge(own).ok()?.sheet())) {
            let step = sheet.steps.iter().rfind(|step| step.figure.name == self.name());
            basis.origin = FROM_SHEET;
            basis.add_sheet(sheet, step.map_or((usize::MAX, usize::MAX), |step| step.after));
        }
        Ok((value?, basis))
    }
}
