//! The values of facts, and the subjects that they are about.

use super::Facts;
use crate::base::{Known, Text, Unknown};
use crate::geometry::Sample;
use crate::model::{ElementId, Vec3};
use crate::network::{Defect, RunId};
use std::rc::Rc;
use std::sync::Arc;

/// A kind of subject, with its own set of facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Project,
    System,
    Discharge,
    Element,
    Run,
    Split,
    Level,
    Stretch,
    Gap,
    Pair,
    Straight,
    Patch,
    Surface,
    Defect,
}

/// An element, with the discharge and the room that it was reached through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub id: ElementId,
    pub discharge: Option<usize>,
    pub room: Option<ElementId>,
    /// Of a hole, which may be no element of its own: its number among its enclosure's seats.
    pub seat: Option<u32>,
}

/// Two elements and the way between them.
#[derive(Clone, Debug)]
pub struct Gap {
    pub one: Item,
    pub other: Item,
    pub distance: f64,
    pub between: Between,
}

/// What the ends of a [`Gap`] are, with what more is known of it.
#[derive(Clone, Debug)]
pub enum Between {
    Elements,
    Nozzles {
        /// The mean radius of their sprays on the object.
        spray_radius: Known<f64>,
    },
    Tanks {
        sprayed_together: bool,
    },
    /// Along a pipe, whose size is that of `run`.
    Fittings {
        run: RunId,
        has_venturi: bool,
    },
    Supports {
        run: RunId,
        upright: bool,
    },
}

/// A connected part of a surface.
#[derive(Debug)]
pub struct Patch {
    pub centre: Vec3,
    pub area: f64,
    pub samples: Vec<Sample>,
    /// The area of all the patches found with it.
    pub total: f64,
}

/// Several elements judged together.
#[derive(Debug)]
pub struct Group {
    pub elements: Vec<ElementId>,
    pub discharge: Option<usize>,
    /// Of a level: the paths of each section.
    pub sections: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub enum Subject {
    Project,
    System,
    Discharge(usize),
    Element(Item),
    /// A discharge and a row of its sheet.
    Run(usize, usize),
    /// A discharge and the path that ends in the split.
    Split(usize, usize),
    Group(Rc<Group>),
    Gap(Rc<Gap>),
    Patch(usize, Rc<Patch>),
    /// One of the protected surfaces of a discharge's object, and the element that it lies on.
    Surface {
        discharge: usize,
        number: usize,
        element: ElementId,
    },
    Defect(Rc<Defect>),
}

/// The items known, and why there may be more.
#[derive(Clone, Debug, Default)]
pub struct List {
    pub items: Vec<Value>,
    pub rest: Option<Unknown>,
}

#[derive(Clone, Debug)]
pub enum Value {
    Flag(bool),
    /// In SI units.
    Number(f64),
    Text(Arc<str>),
    /// Text that has a translation.
    Words(Rc<Text>),
    Subject(Subject),
    List(Rc<List>),
}

impl Item {
    pub fn new(id: ElementId) -> Item {
        Item { id, discharge: None, room: None, seat: None }
    }
}

impl Gap {
    pub fn new(one: Item, other: Item, distance: f64) -> Gap {
        Gap { one, other, distance, between: Between::Elements }
    }
}

impl List {
    /// The list, which is complete only if `whole` is known.
    pub fn complete_if(mut self, whole: Known<()>) -> List {
        if let Err(why) = whole {
            Unknown::gather(&mut self.rest, &why);
        }
        self
    }
}

impl<T: Into<Value>> FromIterator<T> for List {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        List { items: items.into_iter().map(Into::into).collect(), rest: None }
    }
}

macro_rules! conversions {
    ($($from:ty => |$value:ident| $to:expr;)+) => {
        $(impl From<$from> for Value {
            fn from($value: $from) -> Value {
                $to
            }
        })+
    };
}

conversions! {
    bool => |flag| Value::Flag(flag);
    f64 => |number| Value::Number(number);
    usize => |count| Value::Number(count as f64);
    u32 => |count| Value::Number(count.into());
    Arc<str> => |text| Value::Text(text);
    &str => |text| Value::Text(text.into());
    Text => |text| Value::Words(Rc::new(text));
    Subject => |subject| Value::Subject(subject);
    Item => |item| Value::Subject(Subject::Element(item));
    Gap => |gap| Value::Subject(Subject::Gap(Rc::new(gap)));
    Group => |group| Value::Subject(Subject::Group(Rc::new(group)));
    List => |list| Value::List(Rc::new(list));
}

impl Subject {
    /// The elements that a finding about it points at.
    pub fn elements(&self, facts: &Facts) -> Vec<ElementId> {
        let of_system =
            || facts.system().ok().and_then(|system| system.representative(facts.piping));
        let path = |discharge: usize, path: usize| {
            facts.discharge(discharge).ok().map(|discharge| discharge.tree.paths[path].to)
        };
        let one = match self {
            Subject::Project => None,
            Subject::System => of_system(),
            Subject::Discharge(number) | Subject::Patch(number, _) => facts
                .discharge(*number)
                .ok()
                .and_then(|discharge| discharge.representative())
                .or_else(of_system),
            Subject::Element(item) => Some(item.id),
            Subject::Surface { element, .. } => Some(*element),
            Subject::Run(number, row) => facts
                .discharge(*number)
                .ok()
                .map(|discharge| facts.piping.element_of(discharge.sheet().runs[*row].run)),
            Subject::Split(number, at) => {
                path(*number, *at).map(|joint| facts.piping.graph[joint].element)
            }
            Subject::Group(group) => return group.elements.clone(),
            Subject::Gap(gap) => return vec![gap.one.id, gap.other.id],
            Subject::Defect(defect) => return defect.elements.clone(),
        };
        one.into_iter().collect()
    }

    /// Where it is, if that is more exact than its first element's position.
    pub fn point(&self, facts: &Facts) -> Option<Vec3> {
        match self {
            Subject::Patch(_, patch) => Some(patch.centre),
            Subject::Defect(defect) => defect.point,
            Subject::Element(item) if item.seat.is_some() => Some(facts.seat(item).ok()?.point),
            Subject::Split(number, path) => Some(
                facts.piping.graph
                    [facts.discharge(*number).ok()?.case.discharge.tree.paths[*path].to]
                    .point,
            ),
            _ => None,
        }
    }

    /// The discharge that it belongs to.
    pub fn discharge(&self) -> Option<usize> {
        match self {
            Subject::Discharge(number)
            | Subject::Run(number, _)
            | Subject::Split(number, _)
            | Subject::Surface { discharge: number, .. }
            | Subject::Patch(number, _) => Some(*number),
            Subject::Element(item) => item.discharge,
            Subject::Group(group) => group.discharge,
            Subject::Gap(gap) => gap.one.discharge,
            Subject::Project | Subject::System | Subject::Defect(_) => None,
        }
    }

    pub fn name(&self, facts: &Facts) -> Arc<str> {
        match self {
            Subject::System => facts.system().map(|system| system.name.clone()).unwrap_or_default(),
            Subject::Discharge(number) => {
                facts.discharge(*number).map(|discharge| discharge.name.clone()).unwrap_or_default()
            }
            _ => self
                .elements(facts)
                .first()
                .map(|&id| facts.building.model.elements[id].label())
                .unwrap_or_default(),
        }
    }
}
