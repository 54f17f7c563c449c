//! A fault that makes a model unsound to check. The `model/*` rules judge these.

use crate::base::{Text, Unknown};
use crate::model::{ElementId, Location, Vec3};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefectKind {
    Unconnected,
    OpenEnd,
    Gap,
    Duplicate,
    NoSource,
    MisnamedSource,
    TwoSources,
    NoNozzle,
    Loop,
    ShutValve,
    RepeatedGuid,
    RepeatedGuidElsewhere,
    Unreadable,
    BadProperty,
    UnmatchedTable,
    Unchecked,
    Conflict,
}

/// What a defect points at, where that is no element.
#[derive(Clone, Debug)]
pub enum Anchor {
    Record { place: Location, guid: Box<str> },
    Design(std::ops::Range<usize>),
}

#[derive(Clone, Debug)]
pub struct Defect {
    pub kind: DefectKind,
    pub elements: Vec<ElementId>,
    pub anchor: Option<Anchor>,
    pub point: Option<Vec3>,
    /// A gap's width, or a count.
    pub amount: f64,
    pub detail: Text,
}

impl Defect {
    pub fn new(kind: DefectKind, elements: Vec<ElementId>) -> Defect {
        Defect { kind, elements, anchor: None, point: None, amount: 0.0, detail: Text::default() }
    }
}

/// What stands in the way of any rule on a network that the `model/*` rules found fault with.
pub fn untraced() -> Unknown {
    Unknown::repair(
        "sound_network",
        "part of the network could not be traced; mend the model/* findings",
        "管网有部分无法追踪；请先处理 model/* 问题",
    )
}
