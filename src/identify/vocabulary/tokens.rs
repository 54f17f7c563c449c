//! Cuts a name into words, and finds which of them speak of the thing itself.

use super::{Grammar, Sense, Vocabulary, code};
use crate::base::text::{narrow, stands_alone};
use std::ops::Range;
use std::sync::Arc;

/// A name is read up to this many characters.
const LONGEST_NAME: usize = 400;

/// What a word speaks of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Topic {
    Thing,
    Accessory,
    /// Where the thing stands.
    Place,
    /// The system that it is in.
    System,
    /// Which sort it is. A modifier counts as one, and a noun does not.
    Sort,
    /// What it is not, or lacks.
    Denied,
}

pub(super) struct Token<'a> {
    pub span: Range<usize>,
    pub word: &'a Arc<str>,
    pub senses: &'a [Sense],
    pub topic: Topic,
    /// Counts the colons before it, which part a family from its type.
    pub field: usize,
    /// Counts all the breaks before it.
    pub segment: usize,
    pub in_brackets: bool,
    /// It is part of the name of a room, as 备用 is in 备用发电机房.
    pub in_room: bool,
    /// Letters that are in no known word, between it and the word or break on either side.
    pub unknown: [usize; 2],
}

impl Token<'_> {
    pub fn is(&self, grammar: Grammar) -> bool {
        self.senses.contains(&Sense::Grammar(grammar))
    }

    pub fn is_noun(&self) -> bool {
        let is_noun =
            |sense: &Sense| matches!(sense, Sense::Noun(_, strength) if !strength.is_hint());
        self.senses.iter().any(is_noun)
    }

    pub fn is_marker(&self) -> bool {
        self.is(Grammar::Room)
            || self.is(Grammar::Place)
            || self.is(Grammar::System)
            || self.is(Grammar::Sort)
    }

    fn opens_a_list(&self) -> bool {
        self.is(Grammar::With) || self.is(Grammar::Without)
    }
}

/// Lower case and half width, with `CheckValve`, `check_valve` and `check-valve` all as two words.
fn plain(name: &str) -> String {
    let chars: Vec<char> = name.trim().chars().take(LONGEST_NAME).map(narrow).collect();
    let at = |index: usize, test: fn(&char) -> bool| chars.get(index).is_some_and(test);
    let mut text = String::with_capacity(name.len().min(4 * LONGEST_NAME));
    for (index, &c) in chars.iter().enumerate() {
        let before = index.wrapping_sub(1);
        let starts_word = c.is_ascii_uppercase()
            && at(before, char::is_ascii_lowercase)
            && at(index + 1, char::is_ascii_lowercase);
        let joins_words = matches!(c, '-' | '_')
            && at(before, char::is_ascii_alphabetic)
            && at(index + 1, char::is_ascii_alphabetic);
        if starts_word {
            text.push(' ');
        }
        if c != ' ' || !text.ends_with(' ') {
            text.push(if joins_words { ' ' } else { c.to_ascii_lowercase() });
        }
    }
    text
}

/// Whether the character at `at` parts one statement from the next. Spaces part only Chinese.
fn is_break(text: &str, at: usize, c: char) -> bool {
    let is_latin = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii);
    match c {
        ' ' => {
            !(is_latin(text.as_bytes().get(at.wrapping_sub(1)))
                && is_latin(text.as_bytes().get(at + 1)))
        }
        _ => "-_,;|/+&、。·—–".contains(c),
    }
}

/// Numbers each token's field and segment.
fn place(text: &str, tokens: &mut [Token]) {
    let (mut field, mut segment, mut depth, mut from) = (0, 0, 0usize, 0);
    for token in tokens {
        for (offset, c) in text[from..token.span.start].char_indices() {
            match c {
                ':' => (field, depth) = (field + 1, 0),
                '(' | '[' | '【' | '〔' | '{' => depth += 1,
                ')' | ']' | '】' | '〕' | '}' => depth = depth.saturating_sub(1),
                _ if is_break(text, from + offset, c) => {}
                _ => continue,
            }
            segment += 1;
        }
        (token.field, token.segment, token.in_brackets) = (field, segment, depth > 0);
        from = token.span.end;
    }
}

/// 雨淋阀前, 储瓶间 and "pump room" say where a thing is; 非镀锌 what it is not.
fn mark_places(text: &str, tokens: &mut [Token]) {
    for next in 1..tokens.len() {
        let between = &text[tokens[next - 1].span.end..tokens[next].span.start];
        let is_label = |c: char| c.is_ascii_digit() || " #号组".contains(c);
        let markers = [
            (Grammar::Place, Topic::Place),
            (Grammar::System, Topic::System),
            (Grammar::Sort, Topic::Sort),
        ];
        for (marker, topic) in markers {
            if tokens[next].is(marker) && between.chars().all(is_label) {
                tokens[next - 1].topic = topic;
            }
        }
        if tokens[next].is(Grammar::Room) {
            // A number before it is the room's own: 选择阀1区 is still a valve.
            if between.trim().is_empty() && tokens[next - 1].segment == tokens[next].segment {
                tokens[next - 1].topic = Topic::Place;
            }
            let segment = tokens[next].segment;
            for token in tokens[..next].iter_mut().filter(|token| token.segment == segment) {
                token.in_room = true;
            }
        }
        if tokens[next - 1].is(Grammar::Not) && between.trim().is_empty() {
            tokens[next].topic = Topic::Denied;
        }
    }
}

/// The end of the accessories that the word at `start` brings in. After a noun they run to the end
/// of the field or bracket. Before one, they stop short of it: 带过滤器水雾喷头.
fn end_of_list(text: &str, tokens: &[Token], start: usize) -> usize {
    let first = &tokens[start];
    let goes_on = |at: &usize| {
        let between = &text[tokens[at - 1].span.end..tokens[*at].span.start];
        tokens[*at].field == first.field
            && tokens[*at].in_brackets == first.in_brackets
            && !between.contains(['-', '_', ')', '('])
    };
    let end = (start + 1..tokens.len()).find(|at| !goes_on(at)).unwrap_or(tokens.len());
    if let Some(of) = (start..end).find(|&at| tokens[at].is(Grammar::Of)) {
        return of;
    }
    let is_head = |token: &Token| token.is_noun() && token.topic == Topic::Thing;
    if first.in_brackets || tokens[..start].iter().chain(&tokens[end..]).any(is_head) {
        return end;
    }
    let Some(head) = (start..end).rfind(|&at| is_head(&tokens[at])) else { return end };
    (start..head).rfind(|&at| tokens[at].is_noun()).map_or(head, |accessory| accessory + 1)
}

fn mark_accessories(text: &str, tokens: &mut [Token]) {
    for start in 0..tokens.len() {
        if tokens[start].opens_a_list() {
            let lacks = tokens[start].is(Grammar::Without);
            let end = end_of_list(text, tokens, start);
            for token in &mut tokens[start..end] {
                token.topic = if lacks { Topic::Denied } else { Topic::Accessory };
            }
        }
    }
}

/// Latin letters count only before a word, since a tag such as `DV` or `DN50` usually follows one.
fn count_unknown(text: &str, is_known: &[bool], tokens: &mut [Token]) {
    let goes_on = |&(at, c): &(usize, char)| !is_break(text, at, c) && !":()[]【】".contains(c);
    for number in 0..tokens.len() {
        let Range { start, end } = tokens[number].span;
        let from = number.checked_sub(1).map_or(0, |before| tokens[before].span.end);
        let to = tokens.get(number + 1).map_or(text.len(), |next| next.span.start);
        let letters = |range: Range<usize>| {
            text[range.clone()].char_indices().map(move |(at, c)| (range.start + at, c))
        };
        let is_unknown = |&(at, c): &(usize, char)| c.is_alphabetic() && !is_known[at];
        let before = letters(from..start).rev().take_while(goes_on).filter(is_unknown);
        let after = letters(end..to).take_while(goes_on).filter(is_unknown);
        tokens[number].unknown = [before.count(), after.filter(|(_, c)| !c.is_ascii()).count()];
    }
}

impl Vocabulary {
    /// The form in which names and words are compared.
    pub fn spell(&self, name: &str) -> String {
        let text = plain(name);
        let Some(speller) = self.speller.as_ref().filter(|speller| speller.is_match(&text)) else {
            return text;
        };
        let mut spelt = String::new();
        speller.replace_all_with(&text, &mut spelt, |found, _, spelt| {
            spelt.push_str(&self.spellings[found.pattern().as_usize()].1);
            true
        });
        spelt
    }

    fn token<'a>(span: Range<usize>, word: &'a Arc<str>, senses: &'a [Sense]) -> Token<'a> {
        Token {
            span,
            word,
            senses,
            topic: Topic::Thing,
            field: 0,
            segment: 0,
            in_brackets: false,
            in_room: false,
            unknown: [0; 2],
        }
    }

    /// Every known word in a text, overlapping or not.
    pub(super) fn matches(&self, text: &str) -> Vec<Token<'_>> {
        let mut all = Vec::new();
        for found in self.finder.iter().flat_map(|finder| finder.find_overlapping_iter(text)) {
            let digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
            let (start, end) = (found.start(), found.end());
            let in_number =
                digit(start) && digit(start.wrapping_sub(1)) || digit(end - 1) && digit(end);
            if stands_alone(text, start, end) && !in_number {
                let word = &self.words[found.pattern().as_usize()];
                all.push(Vocabulary::token(found.range(), &word.text, &word.senses));
            }
        }
        all
    }

    fn add_codes<'a>(&'a self, text: &str, all: &mut Vec<Token<'a>>) {
        for start in code::places(text) {
            let fitting =
                self.codes.iter().filter(|(pattern, _)| code::starts(&text[start..], pattern));
            if let Some((pattern, sense)) = fitting.max_by_key(|(pattern, _)| pattern.len()) {
                let end = start + pattern.trim_end_matches('*').len().max(1);
                all.push(Vocabulary::token(start..end, pattern, std::slice::from_ref(sense)));
            }
        }
    }

    /// The words that make up a text: the longest, taken from its end, where the noun stands.
    pub(super) fn cut<'a>(text: &str, mut all: Vec<Token<'a>>) -> Vec<Token<'a>> {
        all.sort_by_key(|token| (std::cmp::Reverse(token.span.end), token.span.start));
        let mut left = text.len();
        all.retain(|token| {
            let fits = token.span.end <= left;
            left = if fits { token.span.start } else { left };
            fits
        });
        all.reverse();
        place(text, &mut all);
        mark_places(text, &mut all);
        mark_accessories(text, &mut all);
        all
    }

    /// The words of a spelt name that bear on what it is.
    pub(super) fn tokens(&self, text: &str) -> Vec<Token<'_>> {
        let bears = |sense: &Sense| {
            matches!(sense, Sense::Noun(..) | Sense::Modifier { .. } | Sense::Grammar(_))
        };
        self.tokens_with(text, bears)
    }

    /// The words of a spelt name that have a sense which `bears` on the question.
    pub(super) fn tokens_with(&self, text: &str, bears: fn(&Sense) -> bool) -> Vec<Token<'_>> {
        let mut all = self.matches(text);
        let mut is_known = vec![false; text.len()];
        all.iter().for_each(|token| is_known[token.span.clone()].fill(true));
        all.retain(|token| token.senses.iter().any(bears));
        self.add_codes(text, &mut all);
        let mut tokens = Vocabulary::cut(text, all);
        count_unknown(text, &is_known, &mut tokens);
        tokens
    }
}
