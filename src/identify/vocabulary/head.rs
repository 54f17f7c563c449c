//! A noun of a name, and what other words make of it.

use super::Sense;
use super::tokens::{Token, Topic};
use crate::model::Kind::{self, *};
use crate::model::Role;
use std::cmp::Reverse;
use std::sync::Arc;

/// How much a word proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// A model code, or a word that is no noun. It counts where there is no noun.
    Hint,
    /// A noun for a whole family, such as 阀 or 按钮.
    Vague,
    Firm,
}

impl Strength {
    pub(super) fn is_hint(self) -> bool {
        self == Strength::Hint
    }
}

/// Which of several nouns a name is about; the later outranks the earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// It only shows that some other, unknown thing is meant: the 器 of 喷头清洗器.
    Ending,
    Hint,
    InBrackets,
    Plant,
    Vague,
    /// Things are named after it: 压力表-消防泵.
    Landmark,
    Part,
    /// It is named after other things: 消防泵-控制柜.
    Adjunct,
}

/// A noun that a name may be about.
#[derive(Clone, Debug)]
pub struct Head {
    pub kind: Kind,
    pub strength: Strength,
    pub word: Arc<str>,
    /// The word's other meaning: a 泄压阀 on a pipe is a relief valve, and in a wall a vent.
    pub or: Option<Kind>,
    /// A gate or butterfly valve, whatever it is for.
    pub built_as: Option<Kind>,
    /// What the noun means with no modifier.
    pub unmodified: Kind,
    pub(super) standing: Standing,
    pub(super) field: usize,
    pub(super) segment: usize,
}

fn is_landmark(kind: Kind) -> bool {
    kind.is_vessel()
        || matches!(
            kind,
            DelugeValve | SelectorValve | AlarmValve | ReducingValve | Outlet | Liquid
        )
        || kind.role() == Role::TransformerPart
        || matches!(kind, Ceiling | Duct)
}

pub(super) fn is_stop_valve(kind: Kind) -> bool {
    matches!(kind, Valve | GateValve | ButterflyValve | ControlValve)
}

/// What a valve is for says more than what moves it, and that more than how it is built.
pub(super) fn sharpness(kind: Kind) -> u8 {
    match kind {
        Valve | Other => 0,
        GateValve | ButterflyValve => 1,
        ControlValve => 2,
        _ => 3,
    }
}

impl Head {
    /// Whether it has as good a claim as `first` to be what the name is about.
    pub fn rivals(&self, first: &Head) -> bool {
        self.field == first.field && self.standing >= Standing::Vague
            || first.standing <= Standing::Plant && self.standing != Standing::InBrackets
    }

    pub(super) fn of(token: &Token) -> Option<Head> {
        let mut nouns = token.senses.iter().filter_map(|sense| match sense {
            Sense::Noun(kind, strength) => Some((*kind, *strength)),
            _ => None,
        });
        let (kind, strength) = nouns.next()?;
        Some(Head {
            kind,
            strength,
            word: token.word.clone(),
            or: nouns.next().map(|(kind, _)| kind),
            built_as: Some(kind).filter(|kind| matches!(kind, GateValve | ButterflyValve)),
            unmodified: kind,
            standing: Standing::Hint,
            field: token.field,
            segment: token.segment,
        })
    }

    pub(super) fn rank(&mut self, in_brackets: bool) {
        self.standing = match (self.kind, self.strength) {
            (Unrecognised, _) => Standing::Ending,
            (_, Strength::Hint) => Standing::Hint,
            _ if in_brackets => Standing::InBrackets,
            (Equipment, _) => Standing::Plant,
            (Other | Support | Sign, _) => Standing::Adjunct,
            (_, Strength::Vague) => Standing::Vague,
            (kind, _) if is_landmark(kind) => Standing::Landmark,
            _ => Standing::Part,
        };
    }

    /// The kind under which the modifiers that it takes are listed.
    pub(super) fn family(&self) -> Option<Kind> {
        match self.kind {
            kind if is_stop_valve(kind) => Some(Valve),
            Sign | Pump | Nozzle | Strainer | AirTerminal | Damper => Some(self.kind),
            kind => Some(kind).filter(|_| self.strength == Strength::Vague),
        }
    }

    /// What a word would make of it.
    pub(super) fn made_by(&self, token: &Token) -> Option<Kind> {
        token.senses.iter().find_map(|sense| match *sense {
            Sense::Modifier { of, makes } if Some(of) == self.family() => Some(makes),
            _ => None,
        })
    }

    /// The name may mean it, or may mean something else.
    pub(super) fn doubt(&mut self) {
        let is_device = self.kind.role() == Role::SafetyDevice;
        (self.kind, self.or) = (if is_device { UnrecognisedDevice } else { Unrecognised }, None);
        (self.strength, self.built_as) = (Strength::Firm, None);
    }

    pub(super) fn become_a(&mut self, kind: Kind) {
        self.built_as = self.built_as.or(Some(kind).filter(|kind| sharpness(*kind) == 1));
        if !is_stop_valve(self.kind) || !kind.is_valve() || sharpness(kind) > sharpness(self.kind) {
            (self.kind, self.or) = (kind, None);
        }
        self.strength = Strength::Firm;
    }

    /// Takes the sharpest of the modifiers, and of equals the first.
    pub(super) fn modify<'a>(&mut self, tokens: impl Iterator<Item = &'a Token<'a>>) {
        let family = self.family();
        let mut made = Vec::new();
        for token in tokens {
            for sense in token.senses {
                // An actuator is the one accessory that changes what a valve is.
                if let Sense::Modifier { of, makes } = *sense
                    && Some(of) == family
                    && (matches!(token.topic, Topic::Thing | Topic::Sort)
                        || token.topic == Topic::Accessory && makes == ControlValve)
                {
                    made.push(makes);
                }
            }
        }
        self.built_as = self.built_as.or(made.iter().copied().find(|kind| sharpness(*kind) == 1));
        made.retain(|kind| self.kind != UnrecognisedDevice || *kind != Equipment);
        if let Some(kind) = made.into_iter().min_by_key(|kind| Reverse(sharpness(*kind))) {
            self.become_a(kind);
        }
    }

    /// Whether another noun of the name says more exactly what this one is.
    pub(super) fn is_sharpened_by(&self, other: &Head) -> bool {
        if self.strength == Strength::Vague && other.strength != Strength::Vague {
            return match self.kind {
                Valve => other.kind.is_inline() && other.kind != Unrecognised,
                kind => kind.role() == other.kind.role() && !matches!(kind, Equipment | Other),
            };
        }
        is_stop_valve(self.kind)
            && other.kind.is_valve()
            && sharpness(other.kind) > sharpness(self.kind)
            && other.standing != Standing::InBrackets
            && !is_landmark(other.kind)
    }
}
