//! Every name that a rule can use: measured facts, declared inputs and calculated figures.

use super::Facts;
use super::observation::{Holder, Observation};
use super::value::{Class, Item, List, Subject, Value};
use crate::base::{Known, Phrase};
use crate::design;
use crate::design::witness::{self, Witness};
use crate::design::{Input, InputRegistry, Inputs, Origin, Scope, Shape};
use crate::hydraulics::figures::Figure;
use crate::hydraulics::not_calculated;
use crate::model::{ElementId, Kind};
use crate::network::Network;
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
    ($table:ident of $class:ident, $facts:ident, $subject:pat_param => $view:pat_param = $how:expr;
        $($name:literal $(@$key:ident)? $(%$kept:ident)? $ty:expr, $en:literal $zh:literal => $value:expr;)+) => {
        pub static $table: $crate::facts::FactTable = $crate::facts::FactTable { class: $crate::facts::Class::$class, facts: &[$($crate::facts::Fact {
            name: $name,
            ty: $ty,
            keyed: !concat!($(stringify!($key))?).is_empty(),
            kept: !concat!($(stringify!($kept))?).is_empty(),
            meaning: $crate::base::Phrase($en, $zh),
            #[allow(unused_variables, irrefutable_let_patterns)]
            get: |$facts, subject, _kind| {
                $(let $key = _kind;)?
                let $subject = subject else { return Err($crate::hydraulics::not_calculated()) };
                let $view = $how;
                Ok($crate::facts::Value::from($value))
            },
        }),+] };
    };
}

/// Values by fact, kind and subject.
pub(super) type Kept = rustc_hash::FxHashMap<(*const Fact, Kind, Item), (Known<Value>, Witness)>;

#[derive(Clone, Copy)]
pub enum Getter {
    Fact(&'static Fact),
    /// A fact for which an input can stand in.
    Stated(&'static Fact, &'static Input),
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

fn as_fact(value: design::Value) -> Known<Value> {
    Ok(match value {
        design::Value::Number(number) => number.into(),
        design::Value::Flag(flag) => flag.into(),
        design::Value::Text(text) => text.into(),
        design::Value::Texts(texts) => texts.iter().cloned().collect::<List>().into(),
        _ => return Err(not_calculated()),
    })
}

pub(super) fn as_input(value: &Known<Value>) -> Option<design::Value> {
    match value.as_ref().ok()? {
        Value::Number(number) => Some(design::Value::Number(*number)),
        Value::Flag(flag) => Some(design::Value::Flag(*flag)),
        Value::Text(text) => Some(design::Value::Text(text.clone())),
        _ => None,
    }
}

impl Class {
    pub const ALL: [Class; 14] = {
        use Class::*;
        [
            Project, System, Discharge, Element, Run, Split, Level, Stretch, Gap, Pair, Straight,
            Patch, Surface, Defect,
        ]
    };

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// Some facts of one class.
pub struct FactTable {
    pub class: Class,
    pub facts: &'static [Fact],
}

/// A fact that the model can decide, and the input that states the same.
pub struct Counterpart {
    class: Class,
    fact: &'static str,
    input: &'static Input,
}

impl Counterpart {
    pub const fn new(class: Class, fact: &'static str, input: &'static Input) -> Counterpart {
        Counterpart { class, fact, input }
    }
}

/// What the model gives for inputs that can also be stated.
#[derive(Clone, Copy)]
pub struct Measures {
    /// Compared whenever a rule asks for the fact.
    pub counterparts: &'static [Counterpart],
    /// Called for each system, of any kind, once its rules have run.
    pub of_system: fn(&Facts) -> Vec<Observation>,
    /// Called for each element that rules may have used, once all have run.
    pub of_element: fn(&Network, ElementId) -> Vec<Observation>,
}

impl Measures {
    pub const NONE: Measures =
        Measures { counterparts: &[], of_system: |_| Vec::new(), of_element: |_, _| Vec::new() };
}

/// What all systems share, and then each one's own.
pub struct Registry {
    pub inputs: InputRegistry,
    pub figures: Vec<&'static Figure>,
    pub facts: Vec<&'static FactTable>,
    pub measures: Vec<&'static Measures>,
}

impl Registry {
    pub fn getter(&self, class: Class, name: &str) -> Option<Getter> {
        self.getters(class).find(|getter| getter.name() == name)
    }

    /// A class's facts, then the figures and inputs that it has. An earlier name hides a later one.
    pub fn getters(&self, class: Class) -> impl Iterator<Item = Getter> {
        let scopes: &[Scope] = match class {
            Class::Project => &[Scope::Project],
            Class::System => &[Scope::System, Scope::Project],
            Class::Discharge => &[Scope::Zone, Scope::Object, Scope::System, Scope::Project],
            Class::Element => &[Scope::Product],
            _ => &[],
        };
        let has = move |input: &&Input| {
            input.scopes.iter().any(|scope| scopes.contains(scope))
                || input.scopes.is_empty() && class == Class::Element
        };
        let facts = self
            .facts
            .iter()
            .filter(move |table| table.class == class)
            .flat_map(|table| table.facts)
            .map(move |fact| {
                let mut all = self.measures.iter().flat_map(|measures| measures.counterparts);
                let own = all.find(|own| own.class == class && own.fact == fact.name);
                own.map_or(Getter::Fact(fact), |own| Getter::Stated(fact, own.input))
            });
        let figures = self
            .figures
            .iter()
            .filter(move |figure| class == Class::Discharge && !figure.is_part())
            .map(|figure| Getter::Figure(figure));
        facts.chain(figures).chain(
            self.inputs
                .iter()
                .filter(has)
                .filter(|input| input_type(input).is_some())
                .map(Getter::Input),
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
            _ => return witness::scoped(|| (fact.get)(self, subject, kind)),
        };
        let key = (std::ptr::from_ref(fact), kind, about);
        if let Some((value, witness)) = self.values.borrow().get(&key) {
            witness.replay();
            return value.clone();
        }
        let (witness, value) =
            witness::scoped(|| (Witness::start(), (fact.get)(self, subject, kind)));
        self.values.borrow_mut().insert(key, (value.clone(), witness));
        value
    }

    /// Where the input is stated, also notes what the model alone would say.
    fn stated_fact(
        &self,
        fact: &'static Fact,
        input: &'static Input,
        subject: &Subject,
        kind: Kind,
    ) -> Known<Value> {
        let given = self.inputs(subject)?;
        if given.stated(input).is_none() {
            return self.fact(fact, subject, kind);
        }
        let imposed = given.imposed(input).map(|given| as_fact(given.value));
        let value = imposed.unwrap_or_else(|| self.fact(fact, subject, kind));
        let holder = match subject {
            Subject::Element(item) => Holder::Element(item.id),
            Subject::Discharge(number) => self.discharge(*number)?.holder(),
            _ => return value,
        };
        let modelled = witness::without(input, || (fact.get)(self, subject, kind));
        if let Some(modelled) = as_input(&modelled) {
            let in_force = as_input(&value).as_ref() == Some(&modelled);
            let seen = Observation::new(holder, input, modelled, Phrase("the model", "模型"));
            self.observations.borrow_mut().push(Observation { in_force, ..seen });
        }
        value
    }

    fn inputs(&self, subject: &Subject) -> Known<&'a Inputs> {
        Ok(match subject {
            Subject::System => &self.system()?.inputs,
            Subject::Discharge(number) => &self.system()?.discharges[*number].inputs,
            Subject::Element(item) => &self.building.inputs[item.id],
            _ => &self.building.project,
        })
    }
}

impl Getter {
    pub fn name(self) -> &'static str {
        match self {
            Getter::Fact(fact) | Getter::Stated(fact, _) => fact.name,
            Getter::Input(input) => input.name,
            Getter::Figure(figure) => figure.name,
        }
    }

    pub fn ty(self) -> Ty {
        match self {
            Getter::Fact(fact) | Getter::Stated(fact, _) => fact.ty,
            Getter::Input(input) => input_type(input).unwrap_or(Ty::Text),
            Getter::Figure(figure) => Ty::Number(figure.unit),
        }
    }

    pub fn meaning(self) -> Phrase {
        match self {
            Getter::Fact(fact) | Getter::Stated(fact, _) => fact.meaning,
            Getter::Input(input) => input.meaning,
            Getter::Figure(figure) => figure.meaning,
        }
    }

    pub fn is_keyed(self) -> bool {
        matches!(self, Getter::Fact(fact) | Getter::Stated(fact, _) if fact.keyed)
    }

    pub fn get(self, facts: &Facts, subject: &Subject, kind: Kind) -> Known<Value> {
        match self {
            Getter::Fact(fact) => facts.fact(fact, subject, kind),
            Getter::Stated(fact, input) => facts.stated_fact(fact, input, subject, kind),
            Getter::Figure(figure) => {
                let discharge = subject.discharge().ok_or_else(not_calculated)?;
                facts.discharge(discharge)?.sheet().figure(figure).map(Value::Number)
            }
            Getter::Input(input) => as_fact(facts.inputs(subject)?.get(input)?.value),
        }
    }

    pub fn origin(self, facts: &Facts, subject: &Subject) -> Origin {
        match self {
            Getter::Fact(_) | Getter::Stated(..) => Origin::Geometry,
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
            let names: Vec<&str> = crate::systems::REGISTRY
                .getters(class)
                .filter(|getter| matches!(getter, Getter::Fact(_) | Getter::Stated(..)))
                .map(Getter::name)
                .collect();
            assert!(
                names.iter().enumerate().all(|(i, name)| !names[..i].contains(name)),
                "{class:?}"
            );
        }
    }
}
