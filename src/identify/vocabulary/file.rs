//! A vocabulary as it is written: a TOML file, or the `[vocabulary]` table of a design file.

use crate::base::{Error, Result, Text};
use crate::standard::{TextFile, from_toml};
use serde::Deserialize;
use serde_spanned::Spanned;
use std::collections::BTreeMap;

/// The newest vocabulary format that this version reads.
const FORMAT: u32 = 1;
/// The key that tells a vocabulary from a rule file.
const MARK: &str = "firelint_vocabulary";

/// Words, by what they mean.
pub type Lists = BTreeMap<Spanned<String>, Vec<String>>;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Written {
    firelint_vocabulary: Option<Spanned<u32>>,
    pub nouns: Lists,
    pub vague: Lists,
    pub hints: Lists,
    pub codes: Lists,
    pub modifiers: BTreeMap<Spanned<String>, Lists>,
    pub qualifiers: Lists,
    pub grammar: Lists,
    pub categories: Lists,
    pub materials: Lists,
    pub agents: BTreeMap<String, WrittenAgent>,
    pub spellings: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WrittenAgent {
    pub title: Option<Text>,
    /// It yields to a covered agent in the same name, as 喷淋 does in 水喷雾喷淋系统.
    #[serde(default)]
    pub vague: bool,
    pub words: Vec<String>,
}

#[derive(Deserialize)]
struct DesignFile {
    #[serde(default)]
    vocabulary: Written,
}

pub fn is_vocabulary(file: &TextFile) -> bool {
    file.text.lines().any(|line| line.trim_start().starts_with(MARK))
}

impl Written {
    pub fn of_file(file: &TextFile) -> Result<Written> {
        let written: Written = from_toml(file)?;
        written.check_format(file)
    }

    pub fn of_design(file: &TextFile) -> Result<Written> {
        let design: DesignFile = from_toml(file)?;
        design.vocabulary.check_format(file)
    }

    fn check_format(self, file: &TextFile) -> Result<Written> {
        match &self.firelint_vocabulary {
            Some(format) if *format.get_ref() != FORMAT => Err(Error::new(text!(
                "this version reads vocabularies of format {FORMAT}",
                "本版本只能读取格式 {FORMAT} 的词汇表"
            ))
            .in_file(&file.name)
            .at(&file.text, format.span())),
            _ => Ok(self),
        }
    }
}
