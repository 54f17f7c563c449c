//! Reads a name as a phrase. In both languages its last noun says what the thing is, and the words
//! before that say which sort.

use super::tokens::{Token, Topic};
use super::{Sense, Vocabulary};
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
enum Standing {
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
    standing: Standing,
    field: usize,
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

fn is_stop_valve(kind: Kind) -> bool {
    matches!(kind, Valve | GateValve | ButterflyValve | ControlValve)
}

/// What a valve is for says more than what moves it, and that more than how it is built.
fn sharpness(kind: Kind) -> u8 {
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

    fn of(token: &Token) -> Option<Head> {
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
        })
    }

    fn rank(&mut self, in_brackets: bool) {
        self.standing = match (self.kind, self.strength) {
            (Unrecognised, _) => Standing::Ending,
            (_, Strength::Hint) => Standing::Hint,
            _ if in_brackets => Standing::InBrackets,
            (Equipment, _) => Standing::Plant,
            (_, Strength::Vague) => Standing::Vague,
            (Other | Support | Sign, _) => Standing::Adjunct,
            (kind, _) if is_landmark(kind) => Standing::Landmark,
            _ => Standing::Part,
        };
    }

    /// The kind under which the modifiers that it takes are listed.
    fn family(&self) -> Option<Kind> {
        match self.kind {
            kind if is_stop_valve(kind) => Some(Valve),
            Sign | Pump | Nozzle | Strainer | AirTerminal | Damper => Some(self.kind),
            kind => Some(kind).filter(|_| self.strength == Strength::Vague),
        }
    }

    fn become_a(&mut self, kind: Kind) {
        self.built_as = self.built_as.or(Some(kind).filter(|kind| sharpness(*kind) == 1));
        if !is_stop_valve(self.kind) || !kind.is_valve() || sharpness(kind) > sharpness(self.kind) {
            (self.kind, self.or) = (kind, None);
        }
        self.strength = Strength::Firm;
    }

    /// Takes the sharpest of the modifiers, and of equals the first.
    fn modify<'a>(&mut self, tokens: impl Iterator<Item = &'a Token<'a>>) {
        let family = self.family();
        let mut made = Vec::new();
        for token in tokens {
            for sense in token.senses {
                // An actuator is the one accessory that changes what a valve is.
                if let Sense::Modifier { of, makes } = *sense
                    && Some(of) == family
                    && (token.topic == Topic::Thing
                        || token.topic == Topic::Accessory && makes == ControlValve)
                {
                    made.push(makes);
                }
            }
        }
        self.built_as = self.built_as.or(made.iter().copied().find(|kind| sharpness(*kind) == 1));
        if let Some(kind) = made.into_iter().min_by_key(|kind| Reverse(sharpness(*kind))) {
            self.become_a(kind);
        }
    }

    /// Whether another noun of the name says more exactly what this one is.
    fn is_sharpened_by(&self, other: &Head) -> bool {
        if self.strength == Strength::Vague && other.strength != Strength::Vague {
            return match self.kind {
                Valve => other.kind.is_inline() && other.kind != Unrecognised,
                kind => kind.role() == other.kind.role() && kind != Equipment,
            };
        }
        let is_named_after = is_landmark(other.kind)
            && other.field == self.field
            && other.strength != Strength::Hint;
        is_stop_valve(self.kind)
            && other.kind.is_valve()
            && sharpness(other.kind) > sharpness(self.kind)
            && other.standing != Standing::InBrackets
            && !is_named_after
    }
}

/// A sign or a button that is named after something else belongs to that thing.
fn belongs_to_another(head: &Head, before: &[Token]) -> bool {
    let is_owner = |token: &Token| {
        let owner = Head::of(token).filter(|_| token.is_noun() && token.topic == Topic::Thing);
        owner.is_some_and(|owner| {
            !matches!(owner.kind, Container | Unrecognised | Other)
                && owner.kind.role() != Role::SafetyDevice
        })
    };
    let is_owned = matches!(
        head.kind,
        Sign | ManualRelease | Abort | StartStop | Changeover | UnrecognisedDevice
    );
    is_owned && before.iter().any(is_owner)
}

/// The last noun of a segment, with what the words since the noun before it make of it.
fn head_of_segment(segment: &[Token]) -> Option<Head> {
    let at = segment.iter().rposition(|token| token.is_noun() && token.topic == Topic::Thing)?;
    let mut head = Head::of(&segment[at])?;
    let is_another = |token: &Token| {
        let is_ending = Head::of(token).is_some_and(|noun| noun.kind == Unrecognised);
        token.is_noun() && token.topic != Topic::Accessory && !is_ending
    };
    // That noun may itself be a modifier, as 急停 is in 急停按钮.
    let from = segment[..at].iter().rposition(is_another).unwrap_or(0);
    head.modify(segment[from..at].iter().rev().chain(&segment[at + 1..]));
    if belongs_to_another(&head, &segment[..at]) {
        (head.kind, head.strength) = (Other, Strength::Firm);
    }
    head.rank(segment[at].in_brackets);
    Some(head)
}

/// Codes and other hints, but for those of a thing that the segment's noun is only named after.
fn hints(segment: &[Token], head: Option<&Head>) -> Vec<Head> {
    let is_named_after = head.is_some_and(|head| matches!(head.kind, Unrecognised | Other));
    let tokens = segment.iter().filter(|token| !token.is_noun() && token.topic == Topic::Thing);
    tokens.filter(|_| !is_named_after).filter_map(Head::of).collect()
}

impl Vocabulary {
    /// The nouns that a name may be about, the likeliest first. Colons part its fields, of which
    /// the first that has a plain noun prevails.
    pub fn heads(&self, name: &str) -> Vec<Head> {
        let text = self.spell(name);
        let tokens = self.tokens(&text);
        let (mut heads, mut loose) = (Vec::<Head>::new(), Vec::<&Token>::new());
        for segment in tokens.chunk_by(|a, b| a.segment == b.segment) {
            let head = head_of_segment(segment);
            heads.extend(hints(segment, head.as_ref()));
            match head {
                Some(head) => heads.push(head),
                None => loose.extend(segment),
            }
        }
        heads.sort_by_key(|head| {
            let plainness = head.standing.min(Standing::Landmark);
            (Reverse(plainness), head.field, Reverse(head.standing))
        });
        let all = heads.clone();
        for head in &mut heads {
            for (at, other) in all.iter().enumerate() {
                let leads_its_field = all[..at].iter().all(|first| first.field != other.field);
                let counts =
                    leads_its_field || other.field == head.field || other.strength.is_hint();
                if counts && head.is_sharpened_by(other) {
                    head.built_as = head.built_as.or(other.built_as);
                    head.become_a(other.kind);
                }
            }
            head.modify(loose.iter().copied());
        }
        heads
    }
}
