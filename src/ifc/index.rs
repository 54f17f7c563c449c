//! One parallel scan of the data section into an index of records, which are then decoded on
//! demand.

use super::classes::{self, Role};
use super::envelope::StepText;
use super::ranks::Ranks;
use super::record::{self, Attr, Items, Record};
use super::syntax;
use crate::base::{Error, Result};
use crate::model::Location;
use ifc_lite_core::{ColumnarEntityIndex, SchemaVersion};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

const CHUNK: usize = 4 << 20;

/// A file's records, by id.
pub struct Step {
    pub text: StepText,
    pub index: Arc<ColumnarEntityIndex>,
    pub version: SchemaVersion,
    pub file: u32,
    /// Each id's row in the index.
    ranks: Ranks,
}

/// A file's records and the size of its length unit.
#[derive(Clone, Copy)]
pub struct Scaled<'a> {
    pub step: &'a Step,
    pub length: f64,
    pub angle: f64,
}

/// The ids of the records that the model is built from, in ascending order.
pub struct Found {
    ids: Vec<Vec<u32>>,
    /// Those that the records have.
    pub keywords: FxHashSet<Box<[u8]>>,
}

impl Found {
    pub fn of(&self, role: Role) -> Vec<u32> {
        self.ids[role as usize].clone()
    }
}

#[derive(Default)]
struct Chunk {
    /// Id, start and length.
    records: Vec<[u32; 3]>,
    /// The ids of each role.
    roles: [Vec<u32>; Role::COUNT],
    keywords: Vec<Box<[u8]>>,
}

/// The length of an `ENDSEC;` and the `DATA;` or `DATA(…);` that starts a further section.
fn between_sections(bytes: &[u8]) -> Option<usize> {
    fn after<'a>(bytes: &'a [u8], word: &[u8]) -> Option<&'a [u8]> {
        let (start, rest) = bytes.trim_ascii_start().split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word).then_some(rest)
    }
    let rest = after(after(after(bytes, b"ENDSEC")?, b";")?, b"DATA")?;
    let rest = match after(rest, b"(") {
        Some(named) => &named[memchr::memchr(b';', named)?..],
        None => rest,
    };
    Some(bytes.len() - after(rest, b";")?.len())
}

/// Scans records that must fill `from..to` exactly. An error is the offset of what is not a record.
fn scan_chunk(
    bytes: &[u8],
    from: usize,
    to: usize,
    version: SchemaVersion,
) -> std::result::Result<Chunk, usize> {
    let mut chunk = Chunk { records: Vec::with_capacity((to - from) / 48), ..Chunk::default() };
    let mut roles: FxHashMap<&[u8], Option<Role>> = FxHashMap::default();
    let mut at = from;
    loop {
        at = to - bytes[at..to].trim_ascii_start().len();
        if at == to {
            chunk.keywords.extend(
                roles
                    .into_iter()
                    .filter(|(_, role)| role.is_some())
                    .map(|(keyword, _)| keyword.into()),
            );
            return Ok(chunk);
        }
        let Some((id, keyword, end)) = syntax::record(&bytes[..to], at) else {
            at += between_sections(&bytes[at..to]).ok_or(at)?;
            continue;
        };
        chunk.records.push([id, at as u32, (end - at) as u32]);
        let role = match roles.get(keyword) {
            Some(role) => *role,
            None if !keyword
                .iter()
                .all(|byte| byte.is_ascii_alphanumeric() || b"_-!".contains(byte)) =>
            {
                return Err(at);
            }
            None => *roles
                .entry(keyword)
                .or_insert(classes::role(version, &String::from_utf8_lossy(keyword))),
        };
        role.into_iter().for_each(|role| chunk.roles[role as usize].push(id));
        at = end;
    }
}

fn scan_all(text: &StepText, version: SchemaVersion) -> std::result::Result<Vec<Chunk>, usize> {
    let (bytes, data) = (&text.bytes[..text.data.end], &text.data);
    let boundary = |near: usize| {
        let mut ends = memchr::memchr_iter(b';', &bytes[near..]).map(|offset| near + offset + 1);
        ends.find(|&end| bytes[end..].trim_ascii_start().starts_with(b"#")).unwrap_or(data.end)
    };
    let mut cuts = vec![data.start];
    while cuts[cuts.len() - 1] < data.end {
        cuts.push(boundary((cuts[cuts.len() - 1] + CHUNK).min(data.end)));
    }
    let chunks: std::result::Result<_, _> =
        cuts.par_windows(2).map(|cut| scan_chunk(bytes, cut[0], cut[1], version)).collect();
    // A cut may have fallen inside a string. One scan from the start settles it, and finds the
    // first fault.
    chunks.or_else(|_| scan_chunk(bytes, data.start, data.end, version).map(|chunk| vec![chunk]))
}

fn duplicate(text: &StepText, chunks: &[Chunk], id: u32) -> Error {
    let mut starts = chunks
        .iter()
        .flat_map(|chunk| &chunk.records)
        .filter(|record| record[0] == id)
        .map(|record| record[1] as usize);
    let line = text.line(starts.next().unwrap_or(0));
    Error::new(text!(
        "duplicate id: #{id} is also the record on line {line}",
        "编号重复：#{id} 已用于第 {line} 行的记录"
    ))
    .showing(text.excerpt(starts.next().unwrap_or(0)))
}

/// Ids, starts and lengths, in the order of the ids.
fn columns(chunks: Vec<Chunk>, ranks: &Ranks) -> [Vec<u32>; 3] {
    let count = chunks.iter().map(|chunk| chunk.records.len()).sum();
    let columns = [(); 3].map(|()| {
        (0..count)
            .into_par_iter()
            .with_min_len(1 << 18)
            .map(|_| AtomicU32::new(0))
            .collect::<Vec<_>>()
    });
    chunks.into_par_iter().for_each(|chunk| {
        for (row, record) in
            chunk.records.into_iter().filter_map(|record| Some((ranks.get(record[0])?, record)))
        {
            columns
                .iter()
                .zip(record)
                .for_each(|(column, value)| column[row].store(value, Relaxed));
        }
    });
    columns.map(|column| column.into_iter().map(AtomicU32::into_inner).collect())
}

impl Step {
    pub fn scan(text: StepText, file: u32) -> Result<(Step, Found)> {
        let version = classes::version(&text.schema);
        let chunks = scan_all(&text, version).map_err(|at| {
            Error::new(text!("this is not a complete STEP record", "此处不是完整的 STEP 记录"))
                .showing(text.excerpt(at))
        })?;
        let of_role = |role: usize| {
            let mut ids: Vec<u32> =
                chunks.iter().flat_map(|chunk| &chunk.roles[role]).copied().collect();
            ids.sort_unstable();
            ids
        };
        let ids = chunks.iter().flat_map(|chunk| chunk.records.iter().map(|record| record[0]));
        let (ranks, ids) =
            rayon::join(|| Ranks::of(ids), || (0..Role::COUNT).map(of_role).collect());
        let found = Found {
            ids,
            keywords: chunks.iter().flat_map(|chunk| &chunk.keywords).cloned().collect(),
        };
        let ranks = ranks.map_err(|id| duplicate(&text, &chunks, id))?;
        let [ids, starts, lengths] = columns(chunks, &ranks);
        let index =
            ColumnarEntityIndex::from_owned_columns(ids, starts, lengths).map_err(|_| {
                Error::new(text!("the records could not be indexed", "无法为记录建立索引"))
            })?;
        Ok((Step { text, index: Arc::new(index), version, file, ranks }, found))
    }

    #[inline]
    fn bytes(&self, id: u32) -> Option<(usize, &[u8])> {
        let row = self.ranks.get(id)?;
        let start = self.index.starts()[row] as usize;
        Some((start, &self.text.bytes[start..start + self.index.lengths()[row] as usize]))
    }

    pub fn has(&self, id: u32) -> bool {
        self.ranks.get(id).is_some()
    }

    /// Loads the bytes round some records into the processor's cache, all at once. Exporters write
    /// what a record refers to beside it, and waiting for those records one by one takes longer
    /// than reading them.
    pub fn warm(&self, ids: &[u32], reach: usize) {
        let starts =
            ids.iter().filter_map(|&id| Some(self.index.starts()[self.ranks.get(id)?] as usize));
        let near = |start: usize| {
            self.text.bytes[start.saturating_sub(reach)..].iter().take(2 * reach).step_by(64)
        };
        std::hint::black_box(
            starts.fold(0, |all, start| near(start).fold(all, |all, byte| all ^ byte)),
        );
    }

    /// The ids, each warmed shortly before it is given.
    pub fn warmed(&self, ids: &[u32], reach: usize) -> impl Iterator<Item = u32> {
        ids.chunks(16).inspect(move |ids| self.warm(ids, reach)).flatten().copied()
    }

    #[inline]
    pub fn record(&self, id: u32) -> Option<Record<'_>> {
        self.bytes(id).and_then(|(start, bytes)| Record::parse(id, start, bytes))
    }

    /// A record's keyword and its attributes one by one, for when the first is all that is wanted.
    pub fn head(&self, id: u32) -> Option<(&[u8], Items<'_>)> {
        record::head(self.bytes(id)?.1)
    }

    #[inline]
    pub fn follow(&self, attr: Attr) -> Option<Record<'_>> {
        self.record(attr.id()?)
    }

    /// A point's or a direction's coordinates.
    pub fn vector(&self, attr: Attr) -> Option<crate::model::Vec3> {
        self.head(attr.id()?)?.1.whole().vector()
    }

    /// A string attribute, unless it is unset or blank.
    pub fn string(&self, attr: Attr) -> Option<Arc<str>> {
        Some(self.decoded(attr).trim()).filter(|text| !text.is_empty()).map(Arc::from)
    }

    /// Empty where it is no string.
    pub fn decoded<'a>(&self, attr: Attr<'a>) -> Cow<'a, str> {
        attr.raw_string()
            .map(|raw| super::strings::decode(raw, self.text.encoding, self.text.chosen))
            .unwrap_or_default()
    }

    pub fn place(&self, record: &Record) -> Location {
        let (line, start) = (self.text.line(record.start), self.text.offset(record.start));
        let length = self.bytes(record.id).map_or(1, |(_, bytes)| bytes.len());
        Location {
            file: self.file,
            line,
            span: start..self.text.offset(record.start + length - 1) + 1,
            step_id: record.id,
        }
    }

    /// The start of a record with its strings decoded.
    pub fn readable(&self, id: u32) -> String {
        let bytes = self.bytes(id).map_or(&[][..], |(_, bytes)| &bytes[..bytes.len().min(600)]);
        super::strings::decode(bytes, self.text.encoding, self.text.chosen).into_owned()
    }
}
