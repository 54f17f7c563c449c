//! Reads a name as a phrase. In both languages its last noun says what the thing is, and the words
//! before that say which sort.

use super::head::{Head, Standing, Strength, is_stop_valve, sharpness};
use super::tokens::{Token, Topic};
use super::{Grammar, Sense, Vocabulary};
use crate::model::Kind::{self, *};
use crate::model::Role;
use std::cmp::Reverse;

/// Every trade has such buttons, switches and signs, so it matters whose one is.
fn is_of_any_trade(kind: Kind) -> bool {
    matches!(kind, Sign | ManualRelease | Abort | StartStop | Changeover)
}

/// A noun for something that has buttons and signs of its own.
fn is_owner(token: &Token) -> bool {
    let owner = Head::of(token).filter(|_| token.is_noun() && token.topic == Topic::Thing);
    owner.is_some_and(|owner| {
        !matches!(owner.kind, Container | Unrecognised | Other)
            && owner.kind.role() != Role::SafetyDevice
    })
}

/// A word such as 排烟 or 防盗 stands before a device's noun, or by itself.
fn is_of_another_trade(head: &Head, tokens: &[Token]) -> bool {
    let is_trade = |token: &Token| {
        token.senses.contains(&Sense::Modifier { of: UnrecognisedDevice, makes: Equipment })
            && matches!(token.topic, Topic::Thing | Topic::Sort | Topic::System)
            && !token.in_room
    };
    let says_whose = |segment: &[Token]| {
        let is_alone = |token: &Token| {
            is_trade(token) && token.unknown == [0; 2] && !token.is_noun() || token.is_marker()
        };
        segment.iter().any(is_trade)
            && (segment[0].segment == head.segment || segment.iter().all(is_alone))
    };
    let is_shared = is_of_any_trade(head.kind)
        || matches!(head.kind, Alarm | Sounder | Beacon | UnrecognisedDevice);
    is_shared && tokens.chunk_by(|a, b| a.segment == b.segment).any(says_whose)
}

/// The letters in no known word from the last place named, or the segment's start, to its end.
fn unknown_since_place(words: &[Token]) -> usize {
    let since = words.iter().rposition(Token::is_marker).map_or(0, |marker| marker + 1);
    words[since..].iter().map(|token| token.unknown[0]).sum()
}

/// A valve's purpose stands next to its noun: 试水球阀 is a test valve, and 试验大厅球阀 is none.
fn modifies(head: &Head, between: &[Token], token: &Token) -> bool {
    let is_purpose =
        is_stop_valve(head.kind) && head.made_by(token).is_some_and(|kind| sharpness(kind) > 2);
    let is_place = |word: &Token| word.is_marker() && !word.is(Grammar::Sort);
    !is_purpose
        || !between.iter().any(is_place)
            && between.iter().map(|word| word.unknown[0]).sum::<usize>() <= 1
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
    let before =
        (from..at).rev().filter(|&own| modifies(&head, &segment[own + 1..=at], &segment[own]));
    let before: Vec<&Token> = before.map(|own| &segment[own]).collect();
    head.modify(before.into_iter().chain(&segment[at + 1..]));

    let is_owned = is_of_any_trade(head.kind) || head.kind == UnrecognisedDevice;
    let is_thing = |token: &Token| {
        token.topic == Topic::Thing && Head::of(token).is_some_and(|own| own.kind == Other)
    };
    if is_owned && segment[..at].iter().any(is_owner)
        || head.kind == Sign && segment[..at].iter().any(is_thing)
    {
        (head.kind, head.strength) = (Other, Strength::Firm);
    }
    // An unknown word after the noun may be the true noun, as 弯 is in 压力表弯.
    let has_tail = segment[at].unknown[1] > 0 && !segment.get(at + 1).is_some_and(Token::is_marker);
    let is_small_part = head.kind.is_inline() || head.kind.role() == Role::SafetyDevice;
    if has_tail && is_small_part
        || (is_of_any_trade(head.kind) || matches!(head.kind, Alarm | Sounder | Beacon))
            && unknown_since_place(&segment[..=at]) > 1
    {
        head.doubt();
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

/// A segment with no noun speaks of the thing if it is all modifiers, as in 蝶阀(电动). One with other
/// words, such as 试验压力, speaks of something else.
fn speaks_of(head: &Head, segment: &[Token]) -> bool {
    let belongs = |token: &Token| {
        let is_grammar = token.senses.iter().any(|sense| matches!(sense, Sense::Grammar(_)));
        let is_code = Head::of(token).is_some();
        head.made_by(token).is_some() && token.unknown == [0; 2] || is_grammar || is_code
    };
    // What drives a valve, or how it is built, is said of nothing else.
    let is_build = |token: &Token| head.made_by(token).is_none_or(|kind| sharpness(kind) <= 2);
    segment.iter().all(belongs) || is_stop_valve(head.kind) && segment.iter().all(is_build)
}

/// 雨淋阀-信号蝶阀 may be the deluge set or its stop valve. With a list after it, it is the set.
fn weigh_sets(heads: &mut [Head]) {
    for number in 0..heads.len() {
        let set = heads[number].clone();
        if set.standing != Standing::Landmark || !set.kind.is_valve() {
            continue;
        }
        let follows = |own: &&mut Head| {
            own.field == set.field && own.segment > set.segment && own.standing == Standing::Part
        };
        let mut parts: Vec<&mut Head> = heads.iter_mut().filter(follows).collect();
        match &mut parts[..] {
            [only] => only.doubt(),
            several => several.iter_mut().for_each(|part| part.standing = Standing::InBrackets),
        }
    }
}

/// Lets the name's other nouns and codes say more exactly what `head` is.
fn sharpen(head: &mut Head, all: &[Head]) {
    for (at, other) in all.iter().enumerate() {
        let leads_its_field = all[..at].iter().all(|first| first.field != other.field);
        let counts = leads_its_field || other.field == head.field || other.strength.is_hint();
        if counts && head.is_sharpened_by(other) {
            head.built_as = head.built_as.or(other.built_as);
            head.become_a(other.kind);
        }
    }
}

impl Vocabulary {
    /// The nouns that a name may be about, the likeliest first. Colons part its fields, of which
    /// the first that has a plain noun prevails.
    pub fn heads(&self, name: &str) -> Vec<Head> {
        let text = self.spell(name);
        let tokens = self.tokens(&text);
        let (mut heads, mut nounless) = (Vec::<Head>::new(), Vec::<&[Token]>::new());
        for segment in tokens.chunk_by(|a, b| a.segment == b.segment) {
            let head = head_of_segment(segment);
            heads.extend(hints(segment, head.as_ref()));
            match head {
                Some(head) => heads.push(head),
                None => nounless.push(segment),
            }
        }
        weigh_sets(&mut heads);
        heads.sort_by_key(|head| {
            let plainness = head.standing.min(Standing::Landmark);
            (Reverse(plainness), head.field, Reverse(head.standing))
        });
        let all = heads.clone();
        for head in &mut heads {
            sharpen(head, &all);
            let about: Vec<&[Token]> =
                nounless.iter().copied().filter(|own| speaks_of(head, own)).collect();
            head.modify(about.into_iter().flatten());
            if is_of_another_trade(head, &tokens) {
                (head.kind, head.strength) = (Other, Strength::Firm);
            }
        }
        heads
    }
}
