//! Text in English and Chinese, and the cleaning of text that comes from outside.

use std::borrow::Cow;

/// The language of messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Lang {
    /// English.
    #[default]
    En,
    /// Simplified Chinese.
    Zh,
}

impl Lang {
    pub(crate) fn pick<T>(self, en: T, zh: T) -> T {
        match self {
            Lang::En => en,
            Lang::Zh => zh,
        }
    }

    /// Joins the items of a list as the language does.
    pub(crate) fn list<S: AsRef<str>>(self, items: impl IntoIterator<Item = S>) -> String {
        let items: Vec<S> = items.into_iter().collect();
        items.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(self.pick(", ", "、"))
    }
}

/// Fixed words: English, then Chinese.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Phrase(pub &'static str, pub &'static str);

impl Phrase {
    pub fn get(self, lang: Lang) -> &'static str {
        lang.pick(self.0, self.1)
    }
}

/// Words composed at run time, in both languages.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Text {
    pub en: String,
    pub zh: String,
}

impl Text {
    pub fn get(&self, lang: Lang) -> &str {
        lang.pick(&self.en, &self.zh)
    }
}

impl From<Phrase> for Text {
    fn from(phrase: Phrase) -> Self {
        Text { en: phrase.0.into(), zh: phrase.1.into() }
    }
}

/// Formats a [`Text`] from an English and a Chinese format string.
macro_rules! text {
    ($en:literal, $zh:literal $(, $arg:expr)* $(,)?) => {
        $crate::base::Text { en: format!($en $(, $arg)*), zh: format!($zh $(, $arg)*) }
    };
}

/// Formats a `String` in one language.
macro_rules! say {
    ($lang:expr, $en:literal, $zh:literal $(, $arg:expr)* $(,)?) => {
        match $lang {
            $crate::base::Lang::En => format!($en $(, $arg)*),
            $crate::base::Lang::Zh => format!($zh $(, $arg)*),
        }
    };
}

/// The ASCII form of a full-width character.
pub fn narrow(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        '\u{3000}' | '\u{a0}' => ' ',
        _ => c,
    }
}

/// The form in which names are compared: trimmed, half-width and lower-case.
pub fn fold(name: &str) -> String {
    // The first bytes of the characters that `narrow` changes.
    let is_wide = name.bytes().any(|byte| matches!(byte, 0xc2 | 0xe3 | 0xef));
    let mut folded: String =
        if is_wide { name.trim().chars().map(narrow).collect() } else { name.trim().into() };
    folded.make_ascii_lowercase();
    folded
}

/// Whether `text[start..end]` is a word of its own. Chinese has no word breaks, so only Latin
/// letters need them.
pub fn stands_alone(text: &str, start: usize, end: usize) -> bool {
    let letter = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_alphabetic);
    let plural = text.as_bytes().get(end) == Some(&b's') && !letter(end + 1);
    let joined = [
        start > 0 && letter(start - 1) && letter(start),
        letter(end - 1) && letter(end) && !plural,
    ];
    joined == [false; 2]
}

/// Whether folded `text` has `word` in it.
pub fn has_word(text: &str, word: &str) -> bool {
    // Names are short, so setting up a searcher would cost more than it saves.
    let is_at = |(start, window): (usize, &[u8])| {
        window.last() == word.as_bytes().last()
            && window == word.as_bytes()
            && stands_alone(text, start, start + word.len())
    };
    !word.is_empty() && text.as_bytes().windows(word.len()).enumerate().any(is_at)
}

/// It could steer a terminal, break a line or spoil XML.
pub fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Replaces what could steer a terminal, break a line or spoil XML with a visible mark.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mark = |c: char| if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER };
    text.chars().map(|c| if is_unsafe(c) { mark(c) } else { c }).collect()
}

/// At most `most` characters, with an ellipsis where some were cut.
pub fn clip(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// "Did you mean…" for a misspelt word, if one of `options` is close.
pub fn suggest<'a>(word: &str, options: impl IntoIterator<Item = &'a str>) -> Option<Text> {
    let word = fold(&clip(word, 64));
    let scored = options
        .into_iter()
        .map(|option| (strsim::normalized_damerau_levenshtein(&word, option), option));
    let (score, best) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score >= 0.55).then(|| text!("did you mean `{best}`?", "是否应为 `{best}`？"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_line_breaks_become_visible() {
        assert_eq!(printable("a\x1b[31m\nb\u{202e}"), "a\u{fffd}[31m b\u{fffd}");
    }

    #[test]
    fn names_compare_without_width_or_case() {
        assert_eq!(fold(" 机房Ａ（１） "), "机房a(1)");
    }
}
