//! BCF: one topic for each finding.

mod canvas;
mod markup;
mod view;

use super::ci::full_text;
use super::tables;
use crate::base::text::clip;
use crate::base::{Error, Lang, Result};
use crate::design::{Severity, inputs};
use crate::judge::{Finding, Project, Report};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

/// A project's later snapshots are thumbnails, so that thousands of findings make a file that can
/// still be sent.
const LARGE_SNAPSHOTS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Version {
    #[default]
    #[value(name = "2.1")]
    V2_1,
    #[value(name = "3.0")]
    V3_0,
}

pub struct Topic {
    /// What its GUID is made from.
    seed: String,
    /// Tells it from the same finding in a namesake project of the batch.
    path: String,
    title: String,
    description: String,
    severity: Severity,
    labels: Vec<String>,
    files: Vec<String>,
    view: Option<view::View>,
}

/// A version 8 UUID.
fn guid(seed: &str) -> String {
    let mut bytes = Sha256::digest(seed);
    (bytes[6], bytes[8]) = (bytes[6] & 0x0f | 0x80, bytes[8] & 0x3f | 0x80);
    [0..4, 4..6, 6..8, 8..10, 10..16]
        .map(|part| bytes[part].iter().map(|byte| format!("{byte:02x}")).collect::<String>())
        .join("-")
}

/// The project's declared name, or else its folder's or file's own, from wherever it is checked.
fn identity(project: &Project) -> String {
    project
        .network
        .building
        .project
        .text(&inputs::PROJECT_NAME)
        .map_or_else(|| project.own_name.clone(), |name| name.to_string())
}

/// `project` is `None` where it could not be read.
pub fn topics(project: Option<&Project>, report: &Report, lang: Lang) -> Vec<Topic> {
    let identity = project.map_or_else(|| report.path.clone(), identity);
    let models = project.iter().flat_map(|project| &project.network.building.model.files);
    let files: Vec<String> =
        models.map(|file| file.name.rsplit('/').next().unwrap_or_default().to_owned()).collect();
    let findings: Vec<&Finding> = report.causes().collect();
    let stage =
        project.filter(|_| !findings.is_empty()).map(|project| view::Stage::new(&project.network));
    let topic = |(number, finding): (usize, &&Finding)| Topic {
        seed: format!("{identity}\n{}", finding.fingerprint),
        path: report.path.clone(),
        title: clip(&finding.message, 200).into_owned(),
        description: format!(
            "{}\n{}\n{}:{}",
            full_text(finding, lang),
            finding.rule,
            finding.file,
            finding.line
        ),
        severity: finding.severity,
        labels: [finding.severity.word(lang), &finding.rule]
            .into_iter()
            .chain(finding.system.as_deref())
            .map(str::to_owned)
            .collect(),
        files: files.clone(),
        view: stage.as_ref().and_then(|stage| {
            stage.view(finding, if number < LARGE_SNAPSHOTS { 800 } else { 240 })
        }),
    };
    let caveat = tables::caveat(report, lang).map(|word| {
        let notices = report.notices.iter().map(|notice| notice.message.clone());
        let missing = report
            .missing_inputs
            .iter()
            .map(|missing| format!("{}: {}", missing.key, missing.meaning));
        Topic {
            seed: format!("{identity}\ncaveat"),
            path: report.path.clone(),
            title: say!(lang, "{}: {word}", "{}：{word}", clip(&report.name, 150)),
            description: [report.conclusion(lang)]
                .into_iter()
                .chain(notices)
                .chain(missing)
                .collect::<Vec<_>>()
                .join("\n"),
            severity: if report.error.is_some() { Severity::Error } else { Severity::Warning },
            labels: vec![word.into()],
            files: files.clone(),
            view: None,
        }
    });
    caveat
        .into_iter()
        .chain(findings.par_iter().enumerate().map(topic).collect::<Vec<_>>())
        .collect()
}

fn pack(
    topics: &[Topic],
    version: Version,
    now: jiff::Timestamp,
) -> zip::result::ZipResult<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let deflated = SimpleFileOptions::default();
    let stored = deflated.compression_method(zip::CompressionMethod::Stored);
    zip.start_file("bcf.version", deflated)?;
    zip.write_all(markup::version(version).as_bytes())?;
    if version == Version::V3_0 {
        zip.start_file("extensions.xml", deflated)?;
        zip.write_all(markup::extensions(topics).as_bytes())?;
    }
    let (date, mut taken) = (now.strftime("%Y-%m-%dT%H:%M:%SZ").to_string(), FxHashSet::default());
    for (index, topic) in topics.iter().enumerate() {
        let mut id = guid(&topic.seed);
        while !taken.insert(id.clone()) {
            id = guid(&format!("{id}\n{}", topic.path));
        }
        let view_id = guid(&id);
        zip.add_directory(format!("{id}/"), stored)?;
        zip.start_file(format!("{id}/markup.bcf"), deflated)?;
        zip.write_all(markup::topic(topic, [&id, &view_id], index + 1, &date, version).as_bytes())?;
        // BIMcollab needs these two names, and Solibri a snapshot with every viewpoint.
        if let Some(view) = &topic.view {
            zip.start_file(format!("{id}/viewpoint.bcfv"), deflated)?;
            zip.write_all(markup::viewpoint(view, &view_id, version).as_bytes())?;
            zip.start_file(format!("{id}/snapshot.png"), stored)?;
            zip.write_all(&view.png)?;
        }
    }
    Ok(zip.finish()?.into_inner())
}

pub fn archive(
    topics: &[Topic],
    version: Version,
    now: jiff::Timestamp,
    _lang: Lang,
) -> Result<Vec<u8>> {
    pack(topics, version, now).map_err(|error| {
        Error::new(text!("cannot make the BCF file: {error}", "无法生成 BCF 文件：{error}"))
    })
}
