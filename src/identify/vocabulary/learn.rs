//! Adds what a vocabulary file says to the words that are known.

use super::file::{Lists, Written};
use super::{Agent, Grammar, Sense, Strength, Vocabulary, Word};
use crate::base::text::{fold, suggest};
use crate::base::{Error, Result, Text};
use crate::design::choices::MATERIALS;
use crate::identify::qualifier::Qualifier;
use crate::model::Kind;
use crate::standard::TextFile;
use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use serde_spanned::Spanned;
use std::sync::Arc;

const GRAMMAR: [(&str, Grammar); 10] = [
    ("with", Grammar::With),
    ("without", Grammar::Without),
    ("not", Grammar::Not),
    ("place", Grammar::Place),
    ("room", Grammar::Room),
    ("system", Grammar::System),
    ("sort", Grammar::Sort),
    ("last", Grammar::Last),
    ("of", Grammar::Of),
    ("filler", Grammar::Filler),
];

/// No name of a thing is longer, and the cost of a search grows with the longest word.
const LONGEST_WORD: usize = 120;

/// The meaning of a list's key, among `known`.
fn meaning<T: Copy>(
    file: &TextFile,
    key: &Spanned<String>,
    known: impl Iterator<Item = (&'static str, T)> + Clone,
) -> Result<T> {
    let found = known.clone().find(|(name, _)| name == key.get_ref());
    found.map(|(_, meaning)| meaning).ok_or_else(|| {
        Error::new(text!("unknown key `{key}`", "无法识别键 `{key}`"))
            .help(suggest(key.get_ref(), known.map(|(name, _)| name)))
            .in_file(&file.name)
            .at(&file.text, key.span())
    })
}

fn kind(file: &TextFile, key: &Spanned<String>) -> Result<Kind> {
    match Kind::named(&fold(key.get_ref())) {
        Some(kind) => Ok(kind),
        None => meaning(file, key, Kind::ALL.iter().map(|kind| (kind.name(), *kind))),
    }
}

fn qualifier(file: &TextFile, key: &Spanned<String>) -> Result<Qualifier> {
    meaning(file, key, Qualifier::ALL.iter().map(|each| (each.name(), *each)))
}

fn finder<'a>(words: impl Iterator<Item = &'a str>, matching: MatchKind) -> Option<AhoCorasick> {
    // The quickest to build, and names are too short for a quicker search to pay.
    let automaton = Some(AhoCorasickKind::NoncontiguousNFA);
    AhoCorasick::builder().kind(automaton).match_kind(matching).prefilter(false).build(words).ok()
}

impl Written {
    /// Each list as `words → key`, for a reviewer.
    pub fn summary(&self) -> Vec<String> {
        let own = [&self.nouns, &self.vague, &self.hints, &self.codes, &self.qualifiers];
        let more = [&self.grammar, &self.categories, &self.materials];
        let lists = own.into_iter().chain(more).chain(self.modifiers.values()).flatten();
        let mut lines: Vec<String> =
            lists.map(|(key, words)| format!("{} → {key}", words.join(" / "))).collect();
        lines.extend(
            self.agents.iter().map(|(id, own)| format!("{} → {id}", own.words.join(" / "))),
        );
        lines.extend(self.spellings.iter().map(|(from, to)| format!("{from} → {to}")));
        lines
    }
}

impl Vocabulary {
    /// With the words of `files`, whose nouns replace those known so far.
    pub(super) fn with_layer(
        mut self,
        files: &[TextFile],
        read: fn(&TextFile) -> Result<Written>,
    ) -> Result<Arc<Vocabulary>> {
        self.layers += 1;
        let all = files.iter().map(read).collect::<Result<Vec<Written>>>()?;
        for (from, to) in all.iter().flat_map(|written| &written.spellings) {
            if !fold(from).is_empty() && to.len() <= LONGEST_WORD {
                self.spellings.insert(0, (fold(from), fold(to)));
            }
        }
        let misspelt = self.spellings.iter().map(|(from, _)| from.as_str());
        self.speller = finder(misspelt, MatchKind::LeftmostLongest);
        for (file, written) in files.iter().zip(&all) {
            self.learn_kinds(file, written)?;
            self.learn_others(file, written)?;
        }
        self.finder = finder(self.words.iter().map(|word| &*word.text), MatchKind::Standard);
        Ok(Arc::new(self))
    }

    fn learn_kinds(&mut self, file: &TextFile, written: &Written) -> Result<()> {
        let nouns = [
            (&written.nouns, Strength::Firm),
            (&written.vague, Strength::Vague),
            (&written.hints, Strength::Hint),
        ];
        for (lists, strength) in nouns {
            self.learn(lists, |key| Ok(Sense::Noun(kind(file, key)?, strength)))?;
        }
        for (of, lists) in &written.modifiers {
            let of = kind(file, of)?;
            self.learn(lists, |key| Ok(Sense::Modifier { of, makes: kind(file, key)? }))?;
        }
        for (key, patterns) in &written.codes {
            let sense = Sense::Noun(kind(file, key)?, Strength::Hint);
            let usable = |pattern: &String| (1..=LONGEST_WORD).contains(&pattern.len());
            let patterns = patterns.iter().map(|pattern| fold(pattern)).filter(usable);
            self.codes.extend(patterns.map(|pattern| (pattern.into(), sense)));
        }
        for (key, names) in &written.categories {
            let kind = kind(file, key)?;
            for name in names {
                self.categories.insert(self.spell(name), kind);
            }
        }
        Ok(())
    }

    fn learn_others(&mut self, file: &TextFile, written: &Written) -> Result<()> {
        let materials = || MATERIALS.iter().map(|choice| (choice.0, choice.0));
        self.learn(&written.qualifiers, |key| qualifier(file, key).map(Sense::Qualifier))?;
        self.learn(&written.grammar, |key| {
            meaning(file, key, GRAMMAR.into_iter()).map(Sense::Grammar)
        })?;
        self.learn(&written.materials, |key| meaning(file, key, materials()).map(Sense::Material))?;
        for (id, agent) in &written.agents {
            let number =
                self.agents.iter().position(|known| known.id == *id).unwrap_or_else(|| {
                    let title =
                        agent.title.clone().unwrap_or(Text { en: id.clone(), zh: id.clone() });
                    self.agents.push(Arc::new(Agent { id: id.clone(), title, vague: agent.vague }));
                    self.agents.len() - 1
                });
            agent.words.iter().for_each(|word| self.add(word, Sense::Agent(number)));
        }
        Ok(())
    }

    fn learn(
        &mut self,
        lists: &Lists,
        sense: impl Fn(&Spanned<String>) -> Result<Sense>,
    ) -> Result<()> {
        for (key, words) in lists {
            let sense = sense(key)?;
            words.iter().for_each(|word| self.add(word, sense));
        }
        Ok(())
    }

    fn add(&mut self, word: &str, sense: Sense) {
        let text: Arc<str> = self.spell(word).into();
        if text.is_empty() || text.len() > LONGEST_WORD {
            return;
        }
        let number = *self.numbers.entry(text.clone()).or_insert_with(|| {
            self.words.push(Word { text, senses: Default::default(), layer: 0 });
            self.words.len() - 1
        });
        let word = &mut self.words[number];
        if matches!(sense, Sense::Noun(..)) && word.layer != self.layers {
            word.senses.retain(|known| !matches!(known, Sense::Noun(..) | Sense::Grammar(_)));
            word.layer = self.layers;
        }
        if !word.senses.contains(&sense) {
            word.senses.push(sense);
        }
    }
}
