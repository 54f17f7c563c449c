//! One parallel scan of the data section into an index of records, which are then decoded on demand.

use super::classes::{self, Role};
use super::envelope::StepText;
use super::record::{self, Attr, Items, Record};
use crate::base::{Error, Result};
use crate::model::Place;
use ifc_lite_core::{ColumnarEntityIndex, EntityScanner, SchemaVersion};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const CHUNK: usize = 2 << 20;

/// A file's records, by id.
pub struct Step {
    pub text: StepText,
    pub index: Arc<ColumnarEntityIndex>,
    pub version: SchemaVersion,
    file: u32,
    /// For each `id >> shift`, where its ids begin in the index; sparse ids cost nothing.
    buckets: Vec<u32>,
    shift: u32,
}

/// The ids of the records that the model is built from, in ascending order.
#[derive(Default)]
pub struct Found(FxHashMap<Role, Vec<u32>>);

impl Found {
    pub fn of(&self, role: Role) -> Vec<u32> {
        self.0.get(&role).cloned().unwrap_or_default()
    }
}

#[derive(Default)]
struct Chunk {
    /// Id, start and length.
    records: Vec<[u32; 3]>,
    roles: Vec<(Role, u32)>,
}

/// Scans records that must fill `from..to` exactly. An error is the offset of what is not a record.
fn scan_chunk(bytes: &[u8], from: usize, to: usize, version: SchemaVersion) -> std::result::Result<Chunk, usize> {
    let mut scanner = EntityScanner::new_at(&bytes[..to], from);
    let mut chunk = Chunk { records: Vec::with_capacity((to - from) / 48), roles: Vec::new() };
    let mut roles: FxHashMap<&str, Option<Role>> = FxHashMap::default();
    let mut at = from;
    loop {
        at = to - bytes[at..to].trim_ascii_start().len();
        if at == to {
            return Ok(chunk);
        }
        // The library passes over damaged records in silence, so each must start where the last one ended.
        let (id, keyword, _, end) = scanner.next_entity().filter(|record| record.2 == at).ok_or(at)?;
        chunk.records.push([id, at as u32, (end - at) as u32]);
        if let Some(role) = *roles.entry(keyword).or_insert_with(|| classes::role(version, keyword)) {
            chunk.roles.push((role, id));
        }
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
    let chunks: std::result::Result<_, _> = cuts.par_windows(2).map(|cut| scan_chunk(bytes, cut[0], cut[1], version)).collect();
    // A cut may have fallen inside a string. One scan from the start settles it, and finds the first fault.
    chunks.or_else(|_| scan_chunk(bytes, data.start, data.end, version).map(|chunk| vec![chunk]))
}

impl Step {
    pub fn scan(text: StepText, file: u32) -> Result<(Step, Found)> {
        let version = classes::version(&text.schema);
        let mut chunks = scan_all(&text, version)
            .map_err(|at| Error::new(text!("this is not a complete STEP record", "此处不是完整的 STEP 记录")).showing(text.excerpt(at)))?;
        let mut found = Found::default();
        chunks
            .iter_mut()
            .flat_map(|chunk| std::mem::take(&mut chunk.roles))
            .for_each(|(role, id)| found.0.entry(role).or_default().push(id));
        found.0.values_mut().for_each(|ids| ids.sort_unstable());
        let rises = |chunk: &Chunk| chunk.records.is_sorted_by(|a, b| a[0] < b[0]);
        let ends = chunks.iter().filter_map(|chunk| Some((chunk.records.first()?[0], chunk.records.last()?[0])));
        if !chunks.par_iter().all(rises) || !ends.is_sorted_by(|a, b| a.1 < b.0) {
            let mut records: Vec<[u32; 3]> = chunks.drain(..).flat_map(|chunk| chunk.records).collect();
            records.sort_unstable();
            if let Some([[id, first, _], [_, second, _]]) = records.array_windows().find(|[a, b]| a[0] == b[0]) {
                let line = text.origin(*first as usize).0;
                let message = text!("duplicate id: #{id} is also the record on line {line}", "编号重复：#{id} 已用于第 {line} 行的记录");
                return Err(Error::new(message).showing(text.excerpt(*second as usize)));
            }
            chunks.push(Chunk { records, roles: Vec::new() });
        }
        let count: usize = chunks.iter().map(|chunk| chunk.records.len()).sum();
        let [mut ids, mut starts, mut lengths] = [(); 3].map(|()| vec![0u32; count]);
        let mut rest = [&mut ids[..], &mut starts[..], &mut lengths[..]];
        let share = |chunk: Chunk| (rest.each_mut().map(|column| column.split_off_mut(..chunk.records.len()).unwrap_or_default()), chunk);
        chunks.into_iter().map(share).collect::<Vec<_>>().into_par_iter().for_each(|([ids, starts, lengths], chunk)| {
            for (at, record) in chunk.records.into_iter().enumerate() {
                [ids[at], starts[at], lengths[at]] = record;
            }
        });
        let highest = ids.last().copied().unwrap_or(0);
        let shift = (0..31).find(|shift| (highest >> shift) as usize <= count / 4).unwrap_or(31);
        let mut buckets = Vec::with_capacity((highest >> shift) as usize + 2);
        for (position, id) in ids.iter().enumerate() {
            while buckets.len() <= (id >> shift) as usize {
                buckets.push(position as u32);
            }
        }
        buckets.push(count as u32);
        let index = ColumnarEntityIndex::from_owned_columns(ids, starts, lengths)
            .map_err(|_| Error::new(text!("the records could not be indexed", "无法为记录建立索引")))?;
        Ok((Step { text, index: Arc::new(index), version, file, buckets, shift }, found))
    }

    fn bytes(&self, id: u32) -> Option<(usize, &[u8])> {
        let bucket = (id >> self.shift) as usize;
        let (from, to) = (*self.buckets.get(bucket)? as usize, *self.buckets.get(bucket + 1)? as usize);
        // Ids mostly run on without gaps, and then the bucket gives the place.
        let guess = from + (id & ((1 << self.shift) - 1)) as usize;
        let ids = self.index.ids();
        let position = if ids.get(guess) == Some(&id) { guess } else { from + ids[from..to].binary_search(&id).ok()? };
        let start = self.index.starts()[position] as usize;
        Some((start, &self.text.bytes[start..start + self.index.lengths()[position] as usize]))
    }

    pub fn has(&self, id: u32) -> bool {
        self.bytes(id).is_some()
    }

    pub fn record(&self, id: u32) -> Option<Record<'_>> {
        self.bytes(id).and_then(|(start, bytes)| Record::parse(id, start, bytes))
    }

    /// A record's keyword and its attributes one by one, for when the first is all that is wanted.
    pub fn head(&self, id: u32) -> Option<(&[u8], Items<'_>)> {
        record::head(self.bytes(id)?.1)
    }

    pub fn follow(&self, attr: Attr) -> Option<Record<'_>> {
        self.record(attr.id()?)
    }

    /// A point's or a direction's coordinates.
    pub fn vector(&self, attr: Attr) -> Option<crate::model::Vec3> {
        self.head(attr.id()?)?.1.whole().vector()
    }

    /// A string attribute, unless it is unset or blank.
    pub fn string(&self, attr: Attr) -> Option<Arc<str>> {
        let text = super::strings::decode(attr.raw_string()?, self.text.encoding, self.text.chosen);
        Some(text.trim()).filter(|text| !text.is_empty()).map(Arc::from)
    }

    pub fn place(&self, record: &Record) -> Place {
        let (line, start) = self.text.origin(record.start);
        let length = self.bytes(record.id).map_or(1, |(_, bytes)| bytes.len());
        Place { file: self.file, line, span: start..self.text.origin(record.start + length - 1).1 + 1, step_id: record.id }
    }

    /// The start of a record with its strings decoded.
    pub fn readable(&self, id: u32) -> String {
        let bytes = self.bytes(id).map_or(&[][..], |(_, bytes)| &bytes[..bytes.len().min(600)]);
        super::strings::decode(bytes, self.text.encoding, self.text.chosen)
    }
}
