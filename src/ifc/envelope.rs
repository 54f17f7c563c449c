//! A STEP file's outside: encoding, header, trailer, comments and line breaks.

use super::syntax::string_end;
use crate::base::error::Excerpt;
use crate::base::limits::MODEL_BYTES;
use crate::base::text::{clip, printable};
use crate::base::{Error, Result, encoding};
use encoding_rs::{Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// A whole STEP file whose data section has no comment, and no line break inside a record.
pub struct StepText {
    pub bytes: Arc<Vec<u8>>,
    pub data: Range<usize>,
    pub schema: String,
    /// Of bytes above 127 in strings.
    pub encoding: &'static Encoding,
    /// The user named the encoding, so it also settles `\X\` escapes.
    pub chosen: bool,
    lines: Lines,
}

const BLOCK: usize = 1024;

enum Lines {
    /// The bytes are the file's own: line breaks before each block of them.
    Kept(Vec<u32>),
    /// Line breaks were taken out: where each was, and the bytes gone up to there.
    Removed(Vec<(u32, u32)>),
}

fn line_breaks(bytes: &[u8]) -> u32 {
    memchr::memchr_iter(b'\n', bytes).count() as u32
}

impl StepText {
    /// The line of a byte, in the file as it was.
    pub fn line(&self, at: usize) -> u32 {
        match &self.lines {
            Lines::Kept(before) => {
                let block = (at / BLOCK).min(before.len() - 1);
                before[block] + line_breaks(&self.bytes[block * BLOCK..at]) + 1
            }
            Lines::Removed(breaks) => {
                breaks.partition_point(|&(place, _)| place as usize <= at) as u32 + 1
            }
        }
    }

    /// The offset of a byte, in the file as it was.
    pub fn offset(&self, at: usize) -> u32 {
        match &self.lines {
            Lines::Kept(_) => at as u32,
            Lines::Removed(breaks) => {
                at as u32 + breaks[..self.line(at) as usize - 1].last().map_or(0, |last| last.1)
            }
        }
    }

    /// Whether the header has a word, given in lower case, such as an exporter's name.
    pub fn mentions(&self, word: &[u8]) -> bool {
        let header = &self.bytes[..self.data.start.min(4 * BLOCK)];
        header.windows(word.len()).any(|bytes| bytes.eq_ignore_ascii_case(word))
    }

    pub fn excerpt(&self, at: usize) -> Excerpt {
        let rest = &self.bytes[at..self.bytes.len().min(at + 300)];
        let line = rest.split_inclusive(|byte| matches!(byte, b';' | b'\n')).next().unwrap_or(rest);
        let text = printable(&clip(self.encoding.decode(line).0.trim_end(), 100)).into_owned();
        Excerpt { line: self.line(at), mark: 0..text.find('=').unwrap_or(text.len()), text }
    }
}

/// Takes out line breaks, which STEP ignores even inside a word, and blanks comments.
fn straighten(bytes: &mut Vec<u8>) -> Vec<(u32, u32)> {
    let (mut breaks, mut kept) = (Vec::new(), 0);
    for read in 0..bytes.len() {
        match bytes[read] {
            b'\n' => breaks.push((kept as u32, (read + 1 - kept) as u32)),
            b'\r' => {}
            byte => {
                bytes[kept] = byte;
                kept += 1;
            }
        }
    }
    bytes.truncate(kept);
    let mut at = 0;
    while let Some(found) = memchr::memchr2(b'\'', b'/', &bytes[at..]).map(|offset| at + offset) {
        at = if bytes[found] == b'\'' {
            string_end(bytes, found)
        } else if bytes.get(found + 1) == Some(&b'*') {
            let end = memmem::find(&bytes[found + 2..], b"*/")
                .map_or(bytes.len(), |offset| found + offset + 4);
            bytes[found..end].fill(b' ');
            end
        } else {
            found + 1
        };
    }
    breaks
}

/// Whether `part` of `bytes`, which starts some way in, holds a comment or a line break inside a
/// record.
fn is_crooked(bytes: &[u8], part: Range<usize>) -> bool {
    // Without branches, so that the compiler looks at many bytes at once.
    let triples =
        bytes[part.clone()].iter().zip(&bytes[part.start - 1..]).zip(&bytes[part.start - 2..]);
    let doubtful = triples.fold(false, |doubtful, ((&last, &middle), &first)| {
        let ended = (middle == b';') | (middle == b'\r') & (first == b';');
        doubtful | (last == b'\n') & !ended | (middle == b'/') & (last == b'*')
    });
    let spoils = |at: usize| match bytes[at] {
        b'\n' => bytes[at.saturating_sub(64)..at]
            .trim_ascii_end()
            .last()
            .is_some_and(|&byte| byte != b';'),
        byte => byte == b'*' && bytes[at - 1] == b'/',
    };
    doubtful
        && memchr::memchr2_iter(b'\n', b'*', &bytes[part.clone()])
            .any(|offset| spoils(part.start + offset))
}

/// The line breaks before each block, unless the data from `start` on need straightening.
fn count_lines(bytes: &[u8], start: usize) -> Option<Vec<u32>> {
    let count = |(number, block): (usize, &[u8])| {
        let data = start.max(number * BLOCK)..number * BLOCK + block.len();
        (data.is_empty() || !is_crooked(bytes, data)).then(|| line_breaks(block))
    };
    let counts: Vec<Option<u32>> =
        bytes.par_chunks(BLOCK).with_min_len(1024).enumerate().map(count).collect();
    counts
        .into_iter()
        .scan(0, |before, count| {
            Some(count.map(|count| std::mem::replace(before, *before + count)))
        })
        .collect()
}

/// The end of the `DATA;` statement in straightened text.
fn data_start(bytes: &[u8]) -> Option<usize> {
    let (mut statement, mut at) = (0, 0);
    while let Some(found) = memchr::memchr2(b'\'', b';', &bytes[at..]).map(|offset| at + offset) {
        at = if bytes[found] == b'\'' { string_end(bytes, found) } else { found + 1 };
        if bytes[found] == b';' {
            let word = bytes[statement..found].split(|&byte| byte == b'(').next()?.trim_ascii();
            if word.eq_ignore_ascii_case(b"DATA") {
                return Some(at);
            }
            statement = at;
        }
    }
    None
}

/// `bytes` are in upper case.
fn not_step(bytes: &[u8]) -> Error {
    let start = bytes.trim_ascii_start();
    if start.is_empty() {
        Error::new(text!("the file is empty", "文件是空的"))
    } else if start.starts_with(b"VERSION HTTPS://GIT-LFS") {
        Error::new(text!(
            "this is a Git LFS pointer, not the model itself",
            "这是 Git LFS 指针，而不是模型本身"
        ))
        .help(text!("run `git lfs pull`", "请运行 `git lfs pull`"))
    } else if start.starts_with(b"<") {
        Error::new(text!(
            "this is XML or HTML, not IFC in STEP form",
            "这是 XML 或 HTML，而不是 STEP 格式的 IFC"
        ))
        .help(text!("export as .ifc rather than .ifcxml", "请导出为 .ifc 而非 .ifcxml"))
    } else {
        Error::new(text!(
            "this is not an IFC file: it does not start with ISO-10303-21",
            "这不是 IFC 文件：开头不是 ISO-10303-21"
        ))
    }
}

fn strip_ending<'a>(bytes: &'a [u8], word: &[u8]) -> Option<&'a [u8]> {
    let end =
        bytes.iter().rposition(|&byte| !byte.is_ascii_whitespace() && byte != 0 && byte != 0x1a)?;
    let rest = bytes[..=end].strip_suffix(b";")?.trim_ascii_end();
    let (before, last) = rest.split_at_checked(rest.len().checked_sub(word.len())?)?;
    last.eq_ignore_ascii_case(word).then_some(before)
}

pub fn open(mut bytes: Arc<Vec<u8>>, chosen: Option<&'static Encoding>) -> Result<StepText> {
    let (mut encoding, mut mark) = encoding::detect(&bytes, chosen);
    if encoding == UTF_16LE || encoding == UTF_16BE {
        bytes =
            encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes().into();
        (encoding, mark) = (UTF_8, 0);
    }
    if bytes.len() as u64 > MODEL_BYTES {
        return Err(Error::new(text!("the file is larger than 4 GiB", "文件大于 4 GiB")));
    }
    let mut start = memmem::find(&bytes, b"DATA;").map_or(mark, |at| at + 5).min(1 << 20);
    let mut header = bytes[mark..start].to_vec();
    straighten(&mut header);
    let lines = match (data_start(&header) == Some(header.len()))
        .then(|| count_lines(&bytes, start))
        .flatten()
    {
        Some(before) => Lines::Kept(before),
        None => {
            let breaks = straighten(Arc::make_mut(&mut bytes));
            start = data_start(&bytes).unwrap_or(bytes.len());
            header = bytes[mark..start.min(1 << 20)].to_vec();
            Lines::Removed(breaks)
        }
    };
    header.make_ascii_uppercase();
    if !header.trim_ascii_start().starts_with(b"ISO-10303-21") {
        return Err(not_step(&header));
    }
    let schema = memmem::rfind(&header, b"FILE_SCHEMA")
        .and_then(|at| header[at..].split(|&byte| byte == b'\'').nth(1));
    let schema = String::from_utf8_lossy(schema.unwrap_or_default()).trim().to_owned();
    let end = strip_ending(&bytes, b"END-ISO-10303-21")
        .and_then(|rest| strip_ending(rest, b"ENDSEC"))
        .map(<[u8]>::len);
    // The header and comments are often in the system's code page, whatever the data are in.
    if encoding == GB18030 && chosen.is_none() {
        encoding = encoding::prevailing(&bytes[start..]);
    }
    let text = StepText {
        data: start..end.unwrap_or(0),
        bytes,
        schema,
        encoding,
        chosen: chosen.is_some(),
        lines,
    };
    if text.data.end < start {
        let whole = text.bytes.trim_ascii_end();
        let last = memchr::memrchr(b';', &whole[..whole.len() - 1]).map_or(0, |at| at + 1);
        return Err(Error::new(text!(
            "the file is truncated: it does not end with ENDSEC; END-ISO-10303-21;",
            "文件不完整：结尾缺少 ENDSEC; END-ISO-10303-21;"
        ))
        .help(text!("export or copy it again", "请重新导出或复制"))
        .showing(text.excerpt(whole.len() - whole[last..].trim_ascii_start().len())));
    }
    if !text.schema.starts_with("IFC") {
        let schema = clip(&text.schema, 40);
        return Err(Error::new(text!(
            "this STEP file's schema is `{schema}`, not IFC",
            "该 STEP 文件的模式是 `{schema}`，不是 IFC"
        )));
    }
    Ok(text)
}
