//! An input that could not be read, and where.

use super::text::{Lang, Text, clip, printable};
use std::ops::Range;

pub type Result<T> = std::result::Result<T, Error>;

/// Why an input could not be read.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(pub(crate) Box<Detail>);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Detail {
    pub message: Text,
    pub help: Option<Text>,
    pub file: Option<String>,
    pub excerpt: Option<Excerpt>,
}

/// One line of a file, short enough to show, with the part at fault.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Excerpt {
    pub line: u32,
    pub text: String,
    /// Bytes of `text`, on character boundaries.
    pub mark: Range<usize>,
}

impl Excerpt {
    const CHARACTERS: usize = 100;

    /// The line of `source` on which `span` starts.
    pub fn of(source: &str, span: Range<usize>) -> Self {
        let start = source.floor_char_boundary(span.start);
        let line_start = source[..start].rfind('\n').map_or(0, |i| i + 1);
        let line_end = source[start..].find(['\n', '\r']).map_or(source.len(), |i| start + i);
        let end = source.floor_char_boundary(span.end).clamp(start, line_end);
        let before = &source[line_start..start];
        let before =
            &before[before.char_indices().rev().nth(Self::CHARACTERS).map_or(0, |(i, _)| i)..];
        let [before, marked, after] = [before, &source[start..end], &source[end..line_end]]
            .map(|part| printable(&clip(part, Self::CHARACTERS + 1)).into_owned());
        Excerpt {
            line: source[..start].matches('\n').count() as u32 + 1,
            mark: before.len()..before.len() + marked.len(),
            text: before + &marked + &after,
        }
    }
}

impl Error {
    pub(crate) fn new(message: impl Into<Text>) -> Self {
        Error(Box::new(Detail { message: message.into(), ..Detail::default() }))
    }

    pub(crate) fn io(file: impl std::fmt::Display, error: &dyn std::fmt::Display) -> Self {
        Error::new(text!("cannot read it: {error}", "无法读取：{error}")).in_file(file)
    }

    pub(crate) fn help(mut self, help: impl Into<Option<Text>>) -> Self {
        self.0.help = help.into();
        self
    }

    pub(crate) fn in_file(mut self, file: impl std::fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    pub(crate) fn showing(mut self, excerpt: Excerpt) -> Self {
        self.0.excerpt = Some(excerpt);
        self
    }

    pub(crate) fn at(self, source: &str, span: impl Into<Option<Range<usize>>>) -> Self {
        match span.into() {
            Some(span) => self.showing(Excerpt::of(source, span)),
            None => self,
        }
    }

    /// The error on one line: `file:line: message`.
    pub(crate) fn line(&self, lang: Lang) -> String {
        let mut out = self.0.file.clone().unwrap_or_default();
        if let Some(excerpt) = &self.0.excerpt {
            out += &format!(":{}", excerpt.line);
        }
        if !out.is_empty() {
            out += ": ";
        }
        printable(&(out + self.0.message.get(lang))).into_owned()
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.line(Lang::En))
    }
}

/// Runs `work`, turning a panic in it (a dependency's, on hostile data) into its message.
pub fn contained<T>(work: impl FnOnce() -> T) -> std::result::Result<T, String> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<&str>().map(|text| (*text).to_owned());
        text.or_else(|| payload.downcast_ref::<String>().cloned()).unwrap_or_default()
    })
}

/// Turns a panic into an error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    contained(work).unwrap_or_else(|cause| {
        Err(Error::new(text!(
            "firelint failed on this input: {cause}",
            "firelint 处理该输入时出错：{cause}"
        )))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_keeps_to_one_line_and_to_character_boundaries() {
        let excerpt = Excerpt::of("a = 1\r\n名 = 值\r\nb", 8..99);
        assert_eq!((excerpt.line, excerpt.text.as_str(), excerpt.mark), (2, "名 = 值", 0..9));
    }

    #[test]
    fn a_panic_is_contained() {
        assert_eq!(contained(|| -> u8 { panic!("bad mesh") }), Err("bad mesh".to_owned()));
    }
}
