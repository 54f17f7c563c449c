//! What a name mentions besides its noun: qualifiers, materials and agents.

use super::tokens::{Token, Topic};
use super::{Grammar, Sense, Vocabulary};
use crate::identify::qualifier::{Qualifier, Qualifiers};
use crate::model::Kind;

impl Vocabulary {
    /// A material's name without what it says of flanges, clamps and other accessories.
    pub(super) fn of_the_pipe(&self, name: &str) -> String {
        let text = self.spell(name);
        let (found, tokens) = (self.matches(&text), Vocabulary::cut(&text, self.matches(&text)));
        let has = |segment: &[Token], is_meant: fn(&Sense) -> bool| {
            let span = segment[0].span.start..segment[segment.len() - 1].span.end;
            found
                .iter()
                .any(|word| span.contains(&word.span.start) && word.senses.iter().any(is_meant))
        };
        let is_of_part = |segment: &[Token]| {
            has(
                segment,
                |sense| matches!(sense, Sense::Noun(kind, _) if *kind != Kind::Unrecognised),
            )
        };
        let segments = || tokens.chunk_by(|a, b| a.segment == b.segment);
        let names_the_pipe = segments().any(|segment| {
            !is_of_part(segment) && has(segment, |sense| matches!(sense, Sense::Material(_)))
        });
        let mut own = text.clone();
        for segment in segments() {
            let is_aside = names_the_pipe && is_of_part(segment);
            for token in segment.iter().filter(|token| is_aside || token.topic == Topic::Accessory)
            {
                own.replace_range(token.span.clone(), &",".repeat(token.span.len()));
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
        for sense in found.iter().flat_map(|word| word.senses) {
            if let Sense::Qualifier(qualifier) = sense {
                said.add(*qualifier);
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
