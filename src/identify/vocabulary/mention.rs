//! What a name mentions besides its noun: qualifiers, materials and agents.

use super::tokens::{Token, Topic};
use super::{Grammar, Sense, Vocabulary};
use crate::identify::qualifier::{Qualifier, Qualifiers};
use crate::model::Kind;

fn is_material(sense: &Sense) -> bool {
    matches!(sense, Sense::Material(_))
}

fn is_part(sense: &Sense) -> bool {
    matches!(sense, Sense::Noun(kind, _) if *kind != Kind::Unrecognised)
}

/// It says what a part is there for, which the name of its room does not.
fn is_duty(qualifier: Qualifier) -> bool {
    use Qualifier::*;
    matches!(qualifier, Bypass | Reserve | Jockey | Throttle | Future)
}

impl Vocabulary {
    /// A material's name without what it says of accessories, places and coverings. The first part
    /// that names the pipe's material counts, and others only if they hold nothing else.
    pub(super) fn of_the_pipe(&self, name: &str) -> String {
        let text = self.spell(name);
        let (found, tokens) = (self.matches(&text), self.tokens_with(&text, |_| true));
        let has = |segment: &[Token], is_meant: fn(&Sense) -> bool| {
            let span = segment[0].span.start..segment[segment.len() - 1].span.end;
            let mut words = found.iter().filter(|word| span.contains(&word.span.start));
            words.any(|word| word.senses.iter().any(is_meant))
        };
        let segments = || tokens.chunk_by(|a, b| a.segment == b.segment);
        let names_pipe = |segment: &[Token]| {
            let is_own = segment.iter().any(|token| !token.in_room && !token.is_marker());
            is_own && has(segment, is_material) && !has(segment, is_part)
        };
        let first = segments().position(names_pipe);
        let mut own = text.clone();
        for (number, segment) in segments().enumerate() {
            let unknown = segment.iter().map(|token| token.unknown[1]).sum::<usize>();
            let is_aside = first.is_some_and(|first| first != number)
                && (has(segment, is_part) || unknown > 1);
            for (at, token) in segment.iter().enumerate() {
                // 铜 is no material in 铜陵焊接钢管.
                let is_syllable = token.word.chars().count() == 1
                    && token.unknown[1] > 0
                    && segment
                        .get(at + 1..)
                        .is_some_and(|rest| !rest.is_empty() && has(rest, is_material));
                let denies = token.senses.contains(&Sense::Qualifier(Qualifier::NotGalvanised));
                let is_elsewhere = token.in_room && number > 0 || token.topic == Topic::Accessory;
                if is_aside && !denies || is_syllable || is_elsewhere {
                    own.replace_range(token.span.clone(), &",".repeat(token.span.len()));
                }
            }
        }
        own
    }

    /// The qualifiers in a name, even within longer words, but for those of its accessories and
    /// those denied.
    pub fn qualifiers(&self, name: &str) -> Qualifiers {
        let text = self.spell(name);
        let mut found = self.matches(&text);
        found.retain(|token| token.senses.iter().any(|sense| matches!(sense, Sense::Qualifier(_))));
        let mut said = Qualifiers::default();
        if found.is_empty() {
            return said;
        }
        let tokens = Vocabulary::cut(&text, self.matches(&text));
        let hides = |token: &Token, word: &Token| {
            // A door with a louvre lets air through as a whole.
            let is_of_whole = word.senses.contains(&Sense::Qualifier(Qualifier::Porous));
            token.span.contains(&word.span.start)
                && (token.topic == Topic::Denied
                    || token.topic == Topic::Accessory && !is_of_whole
                    || token.is(Grammar::Filler) && token.span.len() > word.span.len())
        };
        found.retain(|word| !tokens.iter().any(|token| hides(token, word)));
        // Cut again, since a longer word such as 泵房 may hide the one that marks a room.
        let duties = self.tokens_with(&text, |sense| match sense {
            Sense::Qualifier(qualifier) => is_duty(*qualifier),
            sense => matches!(sense, Sense::Grammar(_)),
        });
        for word in &found {
            let in_room =
                duties.iter().any(|own| own.in_room && own.span.contains(&word.span.start));
            let runs_on = text[word.span.end..].trim_start().starts_with(char::is_alphabetic);
            let is_no_state = runs_on && word.is(Grammar::Last);
            for sense in word.senses {
                match *sense {
                    Sense::Qualifier(Qualifier::Shut | Qualifier::NotGalvanised) if is_no_state => {
                    }
                    Sense::Qualifier(own) if !(in_room && is_duty(own)) => said.add(own),
                    _ => {}
                }
            }
        }
        said
    }

    /// Whether a name is made of such words alone, apart from numbers and one-letter marks.
    pub fn says_only(&self, name: &str, qualifier: Qualifier) -> bool {
        let text = self.spell(name);
        let mut found = self.matches(&text);
        found.retain(|token| token.senses.contains(&Sense::Qualifier(qualifier)));
        let is_known = |at: usize| found.iter().any(|token| token.span.contains(&at));
        let rest: String =
            text.char_indices().map(|(at, c)| if is_known(at) { ' ' } else { c }).collect();
        rest.split(|c: char| !c.is_alphabetic()).all(|word| word.len() <= 1)
    }

    /// What a name's words mean, each taken whole, but for those denied or naming a place.
    pub(super) fn senses(&self, name: &str) -> Vec<Sense> {
        let text = self.spell(name);
        let bears = |sense: &Sense| {
            matches!(sense, Sense::Material(_) | Sense::Agent(_) | Sense::Grammar(_))
        };
        let mut all = self.matches(&text);
        all.retain(|token| token.senses.iter().any(bears));
        let tokens = Vocabulary::cut(&text, all);
        let meant =
            tokens.iter().filter(|token| !matches!(token.topic, Topic::Denied | Topic::Place));
        meant.flat_map(|token| token.senses).copied().collect()
    }
}
