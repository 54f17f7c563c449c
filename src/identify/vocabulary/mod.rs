//! The trade's words, as data: those in `rules/vocabulary`, then an office's, then a project's.

mod code;
mod file;
mod head;
mod learn;
mod mention;
mod phrase;
#[cfg(test)]
mod tests;
mod tokens;

pub use file::is_vocabulary;
pub use head::{Head, Strength};

use super::qualifier::{Qualifier, Qualifiers};
use crate::base::{Result, Text};
use crate::design::Design;
use crate::design::choices::MATERIALS;
use crate::model::Kind;
use crate::standard::TextFile;
use aho_corasick::AhoCorasick;
use file::Written;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::{Arc, LazyLock, RwLock};

macro_rules! shipped {
    ($($name:literal)+) => {
        &[$((
            concat!("rules/vocabulary/", $name, ".toml"),
            include_str!(concat!("../../../rules/vocabulary/", $name, ".toml")),
        )),+]
    };
}

const SHIPPED_FILES: &[(&str, &str)] =
    shipped!("grammar" "valves" "piping" "devices" "building" "qualifiers" "systems" "materials");

static SHIPPED: LazyLock<Arc<Vocabulary>> = LazyLock::new(|| {
    let file =
        |&(name, text): &(&str, &'static str)| TextFile { name: name.into(), text: text.into() };
    let files: Vec<TextFile> = SHIPPED_FILES.iter().map(file).collect();
    Vocabulary::default().with_layer(&files, Written::of_file).expect("it is tested")
});

/// What a word does in a name.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Sense {
    Noun(Kind, Strength),
    /// It makes a `makes` of a plain `of`: 泄水 makes a drain of a valve.
    Modifier {
        of: Kind,
        makes: Kind,
    },
    Qualifier(Qualifier),
    Grammar(Grammar),
    Material(&'static str),
    /// An index into the agents.
    Agent(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Grammar {
    /// Accessories follow.
    With,
    /// What it lacks follows.
    Without,
    /// It denies the next word.
    Not,
    /// The word before it says where the thing is.
    Place,
    /// The words before it name a room or a building.
    Room,
    /// The word before it says which system the thing is in.
    System,
    /// The word before it says which sort the thing is, or what it is for.
    Sort,
    /// It ends a list of accessories that stands before the noun.
    Of,
    /// It gives a state only where no word follows it, as "closed" does.
    Last,
    /// It means nothing, and hides the shorter words within it.
    Filler,
}

#[derive(Clone)]
struct Word {
    text: Arc<str>,
    senses: SmallVec<[Sense; 2]>,
    /// The layer that last made it a noun. A later layer replaces that meaning.
    layer: usize,
}

/// An extinguishing agent, or a kind of fire system, that no pack covers.
#[derive(Clone, Debug)]
pub struct Agent {
    pub id: String,
    pub title: Text,
    pub vague: bool,
}

/// Names that are remembered at one time. Where every name is different, more would be waste.
pub const REMEMBERED: usize = 4096;

#[derive(Clone, Copy)]
pub struct Said {
    pub material: Option<&'static str>,
    pub qualifiers: Qualifiers,
}

/// What has been read so far. A copy starts empty, since it is made in order to learn more words.
#[derive(Default)]
struct Memory(RwLock<FxHashMap<Box<str>, Said>>);

impl Clone for Memory {
    fn clone(&self) -> Self {
        Memory::default()
    }
}

#[derive(Clone, Default)]
pub struct Vocabulary {
    materials: Memory,
    words: Vec<Word>,
    numbers: FxHashMap<Arc<str>, usize>,
    /// Patterns of model codes, the latest layer's last.
    codes: Vec<(Arc<str>, Sense)>,
    categories: FxHashMap<String, Kind>,
    agents: Vec<Arc<Agent>>,
    spellings: Vec<(String, String)>,
    layers: usize,
    finder: Option<AhoCorasick>,
    speller: Option<AhoCorasick>,
    /// What the last layer added, as written, if that is a project's.
    pub of_project: Vec<String>,
}

impl Vocabulary {
    pub fn shipped() -> Arc<Vocabulary> {
        SHIPPED.clone()
    }

    /// The shipped words and those of an office's files.
    pub fn with_files(files: &[TextFile]) -> Result<Arc<Vocabulary>> {
        match files.is_empty() {
            true => Ok(Vocabulary::shipped()),
            false => Vocabulary::clone(&SHIPPED).with_layer(files, Written::of_file),
        }
    }

    /// These words and those of a design file's `[vocabulary]`.
    pub fn with_design(self: &Arc<Self>, design: &Design) -> Result<Arc<Vocabulary>> {
        if !design.has_vocabulary {
            return Ok(self.clone());
        }
        let file = TextFile { name: design.file.to_string(), text: design.text.clone().into() };
        let mut own = Vocabulary::clone(self);
        own.of_project = Written::of_design(&file)?.summary();
        own.with_layer(&[file], Written::of_design)
    }

    /// The nouns that name a kind.
    pub fn nouns(&self, kind: Kind) -> impl Iterator<Item = &str> {
        let names = move |word: &&Word| word.senses.contains(&Sense::Noun(kind, Strength::Firm));
        self.words.iter().filter(names).map(|word| &*word.text)
    }

    /// What an authoring tool's category makes an element.
    pub fn category(&self, name: &str) -> Option<Kind> {
        self.categories.get(&self.spell(name)).copied()
    }

    /// Whether a name says so of the thing itself, rather than of an accessory.
    pub fn says(&self, name: &str, qualifier: Qualifier) -> bool {
        self.qualifiers(name).has(qualifier)
    }

    /// What the name of a material says. A model has few such names, and each is asked about often.
    pub fn of_material(&self, name: &str) -> Said {
        if let Some(said) = self.materials.0.read().ok().and_then(|all| all.get(name).copied()) {
            return said;
        }
        let own = self.of_the_pipe(name);
        let senses = self.senses(&own);
        let mut known = MATERIALS.iter().map(|choice| choice.0);
        let material = known.find(|own| *own == name || senses.contains(&Sense::Material(own)));
        let said = Said { material, qualifiers: self.qualifiers(&own) };
        if let Some(mut all) = self.materials.0.write().ok().filter(|all| all.len() < REMEMBERED) {
            all.insert(name.into(), said);
        }
        said
    }

    /// The agent that a name mentions, of those that no pack covers; a definite one if it can be.
    pub fn agent(&self, name: &str) -> Option<&Arc<Agent>> {
        let agent =
            |sense| if let Sense::Agent(at) = sense { Some(&self.agents[at]) } else { None };
        self.senses(name).into_iter().filter_map(agent).min_by_key(|agent| agent.vague)
    }
}
