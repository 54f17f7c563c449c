//! Every name that a rule can use: measured facts, declared inputs and calculated figures.

use super::{Class, Facts, Item, List, Subject, Value};
use crate::base::{Known, Phrase};
use crate::calc::{Figure, figures};
use crate::design::{self, Input, Inputs, Origin, Scope, Shape, inputs};
use crate::model::Kind;
use crate::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ty {
    Flag,
    Number(Unit),
    Text,
    Texts,
    One(Class),
    Many(Class),
}

pub struct Fact {
    pub name: &'static str,
    pub ty: Ty,
    /// It takes a kind of element: `zone.inside['alarm']`.
    pub keyed: bool,
    /// It is costly, so its value is kept. So are the lists of a system or a discharge.
    pub kept: bool,
    pub meaning: Phrase,
    pub get: fn(&Facts, &Subject, Kind) -> Known<Value>,
}

/// Defines facts. Each expression sees the subject as its pattern binds it, and may use `?`.
macro_rules! facts {
    ($table:ident, $facts:ident, $subject:pat_param => $view:pat_param = $how:expr;
        $($name:literal $(@$key:ident)? $(%$kept:ident)? $ty:expr, $en:literal $zh:literal => $value:expr;)+) => {
        pub(super) static $table: &[super::registry::Fact] = &[$(super::registry::Fact {
            name: $name,
            ty: $ty,
            keyed: !concat!($(stringify!($key))?).is_empty(),
            kept: !concat!($(stringify!($kept))?).is_empty(),
            meaning: crate::base::Phrase($en, $zh),
            #[allow(unused_variables, irrefutable_let_patterns)]
            get: |$facts, subject, _kind| {
                $(let $key = _kind;)?
                let $subject = subject else { return Err(crate::calc::not_calculated()) };
                let $view = $how;
                Ok(super::Value::from($value))
            },
        }),+];
    };
}

/// Values by fact, kind and subject.
pub(super) type Kept = rustc_hash::FxHashMap<(*const Fact, Kind, Item), Known<Value>>;

#[derive(Clone, Copy)]
pub enum Getter {
    Fact(&'static Fact),
    Input(&'static Input),
    Figure(&'static Figure),
}

fn input_type(input: &Input) -> Option<Ty> {
    match input.shape {
        Shape::Quantity(unit, _) => Some(Ty::Number(unit)),
        Shape::Flag => Some(Ty::Flag),
        Shape::Choice(_) | Shape::Kind | Shape::Text | Shape::Date => Some(Ty::Text),
        Shape::Choices(_) | Shape::Kinds | Shape::Texts => Some(Ty::Texts),
        _ => None,
    }
}

impl Class {
    pub const ALL: [Class; 13] = {
        use Class::*;
        [
            Project, System, Discharge, Element, Run, Split, Level, Stretch, Gap, Pair, Straight,
            Patch, Defect,
        ]
    };

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn tables(self) -> &'static [&'static &'static [Fact]] {
        use super::*;
        static SYSTEM: &[&&[Fact]] = &[&system::FACTS, &store::OF_SYSTEM];
        static DISCHARGE: &[&&[Fact]] =
            &[&discharge::FACTS, &building::OF_ZONE, &layout::OF_OBJECT];
        static ELEMENT: &[&&[Fact]] = &[
            &element::FACTS,
            &pipework::FACTS,
            &building::OF_ELEMENT,
            &layout::OF_ELEMENT,
            &store::OF_ELEMENT,
        ];
        static OTHERS: [&&[Fact]; 10] = [
            &project::FACTS,
            &runs::OF_RUN,
            &runs::OF_SPLIT,
            &runs::OF_LEVEL,
            &store::OF_STRETCH,
            &element::OF_GAP,
            &layout::OF_PAIR,
            &runs::OF_STRAIGHT,
            &patch::OF_PATCH,
            &project::OF_DEFECT,
        ];
        match self {
            Class::System => SYSTEM,
            Class::Discharge => DISCHARGE,
            Class::Element => ELEMENT,
            Class::Project => &OTHERS[..1],
            later => &OTHERS[later as usize - 3..][..1],
        }
    }

    /// Its facts, then the figures and inputs that it has. An earlier name hides a later one.
    pub fn getters(self) -> impl Iterator<Item = Getter> {
        let scopes: &[Scope] = match self {
            Class::Project => &[Scope::Project],
            Class::System => &[Scope::System, Scope::Project],
            Class::Discharge => &[Scope::Zone, Scope::Object, Scope::System, Scope::Project],
            Class::Element => &[Scope::Product],
            _ => &[],
        };
        let has = move |input: &&&Input| {
            input.scopes.iter().any(|scope| scopes.contains(scope))
                || input.scopes.is_empty() && self == Class::Element
        };
        let facts = self.tables().iter().flat_map(|table| table.iter()).map(Getter::Fact);
        let figures = figures::ALL
            .iter()
            .filter(move |figure| self == Class::Discharge && !figure.is_part())
            .map(|figure| Getter::Figure(figure));
        facts.chain(figures).chain(
            inputs::ALL
                .iter()
                .filter(has)
                .filter(|input| input_type(input).is_some())
                .map(|input| Getter::Input(input)),
        )
    }
}

impl<'a> Facts<'a> {
    fn fact(&self, fact: &'static Fact, subject: &Subject, kind: Kind) -> Known<Value> {
        let about = match (subject, fact.kept, fact.ty) {
            (Subject::System, true, _) | (Subject::System, _, Ty::Many(_)) => Item::new(0),
            (Subject::Discharge(number), true, _)
            | (Subject::Discharge(number), _, Ty::Many(_)) => Item::new(*number),
            (Subject::Element(item), true, _) => *item,
            _ => return (fact.get)(self, subject, kind),
        };
        let key = (std::ptr::from_ref(fact), kind, about);
        let known = self.kept.borrow().get(&key).cloned();
        known.unwrap_or_else(|| {
            let value = (fact.get)(self, subject, kind);
            self.kept.borrow_mut().insert(key, value.clone());
            value
        })
    }

    fn inputs(&self, subject: &Subject) -> Known<&'a Inputs> {
        Ok(match subject {
            Subject::System => &self.system()?.inputs,
            Subject::Discharge(number) => &self.system()?.discharges[*number].inputs,
            Subject::Element(item) => &self.site.inputs[item.id],
            _ => &self.site.project,
        })
    }
}

impl Getter {
    pub fn name(self) -> &'static str {
        match self {
            Getter::Fact(fact) => fact.name,
            Getter::Input(input) => input.name,
            Getter::Figure(figure) => figure.name,
        }
    }

    pub fn ty(self) -> Ty {
        match self {
            Getter::Fact(fact) => fact.ty,
            Getter::Input(input) => input_type(input).unwrap_or(Ty::Text),
            Getter::Figure(figure) => Ty::Number(figure.unit),
        }
    }

    pub fn meaning(self) -> Phrase {
        match self {
            Getter::Fact(fact) => fact.meaning,
            Getter::Input(input) => input.meaning,
            Getter::Figure(figure) => figure.meaning,
        }
    }

    pub fn is_keyed(self) -> bool {
        matches!(self, Getter::Fact(fact) if fact.keyed)
    }

    pub fn get(self, facts: &Facts, subject: &Subject, kind: Kind) -> Known<Value> {
        match self {
            Getter::Fact(fact) => facts.fact(fact, subject, kind),
            Getter::Figure(figure) => {
                let discharge = subject.discharge().ok_or_else(crate::calc::not_calculated)?;
                facts.place(discharge)?.sheet().figure(figure).map(Value::Number)
            }
            Getter::Input(input) => Ok(match facts.inputs(subject)?.get(input)?.value {
                design::Value::Number(number) => number.into(),
                design::Value::Flag(flag) => flag.into(),
                design::Value::Text(text) => text.into(),
                design::Value::Texts(texts) => texts.iter().cloned().collect::<List>().into(),
                _ => return Err(crate::calc::not_calculated()),
            }),
        }
    }

    pub fn origin(self, facts: &Facts, subject: &Subject) -> Origin {
        match self {
            Getter::Fact(_) => Origin::Geometry,
            Getter::Figure(_) => Origin::Derived(Phrase("the calculation sheet", "计算书")),
            Getter::Input(input) => facts
                .inputs(subject)
                .and_then(|given| given.get(input))
                .map_or(Origin::Assumed, |given| given.origin),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_facts_of_a_class_share_a_name() {
        for class in Class::ALL {
            let names: Vec<&str> = class
                .getters()
                .filter(|getter| matches!(getter, Getter::Fact(_)))
                .map(Getter::name)
                .collect();
            assert!(
                names.iter().enumerate().all(|(i, name)| !names[..i].contains(name)),
                "{class:?}"
            );
        }
    }
}
