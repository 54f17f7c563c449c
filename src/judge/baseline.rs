//! The findings of an earlier run, by rule and GlobalId, and how this run differs.

use super::Project;
use super::report::{Comparison, Finding, Recorded, Report};
use super::waive::UNUSED_WAIVER;
use crate::base::{Error, Result};
use crate::engine::Verdict;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// The newest baseline format that this version reads.
const FORMAT: u32 = 1;

#[derive(Clone, Deserialize, Serialize)]
struct Section {
    path: String,
    findings: Vec<Recorded>,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Baseline {
    firelint_baseline: u32,
    projects: Vec<Section>,
    /// Sections are named from the file's folder, so that it serves from any working folder.
    #[serde(skip)]
    file: PathBuf,
}

impl Baseline {
    pub fn new(file: &Path) -> Baseline {
        Baseline { firelint_baseline: FORMAT, projects: Vec::new(), file: file.into() }
    }

    fn section_name(&self, project: &str) -> String {
        let within = || {
            let (file, project) =
                (std::path::absolute(&self.file).ok()?, std::path::absolute(project).ok()?);
            Some(
                project
                    .strip_prefix(file.parent()?)
                    .ok()?
                    .to_string_lossy()
                    .replace(std::path::MAIN_SEPARATOR, "/"),
            )
        };
        within().map_or(project.into(), |name| if name.is_empty() { ".".into() } else { name })
    }

    pub fn parse(file: &str, text: &str) -> Result<Baseline> {
        let error = |message| Error::new(message).in_file(file);
        let malformed = |cause| {
            error(text!(
                "this is not a firelint baseline: {cause}",
                "这不是 firelint 的基线文件：{cause}"
            ))
        };
        #[derive(Deserialize)]
        struct Head {
            firelint_baseline: u32,
        }
        // A later format may have any shape, so its number is read first.
        match serde_json::from_str::<Head>(text).map_err(malformed)?.firelint_baseline {
            FORMAT => {
                Ok(Baseline { file: file.into(), ..serde_json::from_str(text).map_err(malformed)? })
            }
            _ => Err(error(text!(
                "this version reads baselines of format {FORMAT}",
                "本版本只能读取格式 {FORMAT} 的基线文件"
            ))),
        }
    }

    /// Replaces what it holds of this project. Other projects keep theirs.
    pub fn record(&mut self, report: &Report) {
        let recorded = |finding: &Finding| Recorded {
            rule: finding.rule.clone(),
            elements: finding.keys(),
            message: finding.message.clone(),
        };
        let mut findings: Vec<Recorded> = report
            .findings
            .iter()
            .chain(report.baseline.iter().flat_map(|old| &old.unchanged))
            .map(recorded)
            .collect();
        // What a narrowed run did not look for, or could not decide, is still accepted.
        findings.extend(report.baseline.iter().flat_map(|old| old.undecided.clone()));
        findings.sort_by(|a, b| (&a.rule, &a.elements).cmp(&(&b.rule, &b.elements)));
        let path = self.section_name(&report.path);
        self.projects.retain(|section| section.path != path);
        self.projects.push(Section { path, findings });
        self.projects.sort_by(|a, b| a.path.cmp(&b.path));
    }

    /// The section of the same path; for a resubmission in another folder, the one that names most
    /// of its elements.
    fn section(&self, project: &Project, alone: bool) -> &[Recorded] {
        let by_elements = || {
            let guids: FxHashSet<&str> = project
                .network
                .building
                .model
                .elements
                .iter()
                .map(|element| &*element.guid)
                .collect();
            let shared = |section: &Section| {
                section
                    .findings
                    .iter()
                    .flat_map(|old| &old.elements)
                    .filter(|guid| guids.contains(guid.as_str()))
                    .count()
            };
            let best = self
                .projects
                .iter()
                .map(|section| (shared(section), section))
                .max_by_key(|(shared, _)| *shared)?;
            (best.0 > 0 || alone && self.projects.len() == 1).then_some(best.1)
        };
        let path = self.section_name(&project.path);
        self.projects
            .iter()
            .find(|section| section.path == path)
            .or_else(by_elements)
            .map_or(&[], |section| &section.findings)
    }

    /// Leaves only the new findings in `report.findings`. One that has spread to further elements
    /// is new.
    pub(super) fn compare(&self, project: &Project, alone: bool, report: &mut Report) {
        let old = self.section(project, alone);
        let mut by_element: FxHashMap<(&str, &str), Vec<usize>> = FxHashMap::default();
        for (number, recorded) in old.iter().enumerate() {
            recorded.elements.iter().for_each(|guid| {
                by_element.entry((&recorded.rule, guid)).or_default().push(number)
            });
        }
        let (mut taken, mut touched) = (vec![false; old.len()], vec![false; old.len()]);
        let mut is_known = |finding: &Finding| {
            let keys = finding.keys();
            let mut shared: FxHashMap<usize, usize> = FxHashMap::default();
            for &number in keys
                .iter()
                .filter_map(|key| by_element.get(&(finding.rule.as_str(), key.as_str())))
                .flatten()
            {
                *shared.entry(number).or_default() += 1;
            }
            let whole = shared
                .iter()
                .filter(|&(&number, &count)| count == keys.len() && !taken[number])
                .map(|(&number, _)| number);
            let best = whole.min_by_key(|&number| (old[number].elements.len(), number));
            match best {
                Some(number) => taken[number] = true,
                None => shared.keys().for_each(|&number| touched[number] = true),
            }
            best.is_some()
        };
        let mut comparison = Comparison::default();
        (comparison.unchanged, report.findings) =
            std::mem::take(&mut report.findings).into_iter().partition(&mut is_known);
        report.waived.iter().for_each(|finding| _ = is_known(finding));
        for (_, gone) in
            old.iter().enumerate().filter(|&(number, _)| !taken[number] && !touched[number])
        {
            let ruling = report.rules.iter().find(|ruling| ruling.citation.rule == gone.rule);
            let decided = gone.rule == UNUSED_WAIVER
                || ruling.is_some_and(|ruling| {
                    ruling.missing.is_empty() && ruling.verdict != Verdict::Unknown
                });
            if decided { &mut comparison.fixed } else { &mut comparison.undecided }
                .push(gone.clone());
        }
        report.baseline = Some(Comparison { new: report.findings.len(), ..comparison });
    }
}
