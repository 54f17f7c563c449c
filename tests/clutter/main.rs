//! Changes to every sample. An innocent one must alter no verdict, and a guilty one must never
//! leave its rule passed. The choices are seeded; `CLUTTER=N` tries another seed.

#[path = "../variant/mod.rs"]
#[allow(dead_code)]
mod variant;

mod naming;
mod objects;
mod rooms;
mod stated;
mod valves;
mod writing;

use serde_json::Value;
use std::collections::BTreeMap;
use std::sync::LazyLock;
use variant::{Variant, run};

/// A sample as it stands, which has no finding and no unknown.
pub struct Sample {
    pub name: String,
    pub project: Variant,
    /// What `check` and `graph` give as JSON.
    pub check: Value,
    pub graph: Value,
}

pub struct Change {
    title: String,
    project: Variant,
    /// Names of rules, without their packs. None for an innocent change.
    breaks: &'static [&'static str],
}

pub struct Random(u64);

static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let fixtures = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures")).unwrap();
    let fixtures = fixtures.map(|entry| entry.unwrap().path());
    let mut names: Vec<String> = fixtures
        .filter(|path| path.join("model.scene").is_file())
        .map(|path| path.file_name().unwrap().to_string_lossy().into_owned())
        .filter(|name| !name.ends_with("-flawed"))
        .collect();
    names.sort();
    let projects: Vec<_> =
        names.iter().map(|name| Variant::of(&format!("fixtures/{name}"))).collect();
    let results = run("check", &projects).into_iter().zip(run("graph", &projects));
    let each = names.into_iter().zip(projects).zip(results);
    each.map(|((name, project), (check, graph))| Sample { name, project, check, graph }).collect()
});

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn verdicts(report: &Value) -> BTreeMap<&str, &str> {
    items(&report["rules"]).map(|rule| (text(&rule["rule"]), text(&rule["verdict"]))).collect()
}

impl Sample {
    /// Its zones, objects or sources, as rows of the report's `scope`.
    pub fn checked(&self, kind: &str) -> Vec<&Value> {
        items(&self.check["scope"]).filter(|row| row["kind"] == kind).collect()
    }

    /// Its piping of a kind, as elements of `graph`.
    pub fn elements(&self, kind: &str) -> Vec<&Value> {
        items(&self.graph["elements"]).filter(|element| element["kind"] == kind).collect()
    }
}

impl Change {
    pub fn innocent(title: impl Into<String>, project: Variant) -> Change {
        Change { title: title.into(), project, breaks: &[] }
    }

    /// Each of `rules` that the sample passes must then not pass, and there must be one.
    pub fn guilty(
        title: impl Into<String>,
        project: Variant,
        rules: &'static [&'static str],
    ) -> Change {
        Change { title: title.into(), project, breaks: rules }
    }

    fn faults(&self, before: &Value, after: &Value) -> Vec<String> {
        if let Some(error) = after.get("error") {
            return vec![text(&error["message"]).into()];
        }
        let (before, after) = (verdicts(before), verdicts(after));
        let now = |rule: &str| after.get(rule).copied().unwrap_or("absent");
        if self.breaks.is_empty() {
            let altered = before.iter().filter(|(rule, verdict)| now(rule) != **verdict);
            return altered
                .map(|(rule, was)| format!("{rule} was {was}, is {}", now(rule)))
                .collect();
        }
        let is_meant = |rule: &str| self.breaks.contains(&rule.rsplit('/').next().unwrap());
        let meant = before.iter().filter(|(rule, verdict)| **verdict == "pass" && is_meant(rule));
        let meant: Vec<&str> = meant.map(|(rule, _)| *rule).collect();
        if meant.is_empty() {
            return vec![format!("the sample passes none of {:?}", self.breaks)];
        }
        let escaped = meant.into_iter().filter(|rule| !matches!(now(rule), "fail" | "unknown"));
        escaped.map(|rule| format!("{rule} is {}", now(rule))).collect()
    }
}

impl Random {
    /// From 0 to 1.
    pub fn share(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.share()
    }

    pub fn pick<T: Copy>(&mut self, all: &[T]) -> Option<T> {
        all.get((self.share() * all.len() as f64) as usize).copied()
    }
}

/// Tries on every sample whatever changes `make` has for it.
pub fn holds(make: fn(&Sample, &mut Random) -> Vec<Change>) {
    let seed = std::env::var("CLUTTER").map_or(50219, |seed| seed.parse().unwrap());
    let (mut random, mut all) = (Random(seed), Vec::new());
    for sample in SAMPLES.iter() {
        all.extend(make(sample, &mut random).into_iter().map(|change| (sample, change)));
    }
    assert!(!all.is_empty(), "no change was made to any sample");
    let projects: Vec<Variant> = all.iter().map(|(_, change)| change.project.clone()).collect();
    let mut problems = Vec::new();
    for ((sample, change), after) in all.iter().zip(run("check", &projects)) {
        for fault in change.faults(&sample.check, &after) {
            problems.push(format!("{}, {}: {fault}", sample.name, change.title));
        }
    }
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
}
