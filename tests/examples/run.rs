//! Writes a case's project, checks it, and compares the report with what the case expects.

use crate::case::{Case, Expectation};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io, panic};

pub fn firelint(arguments: &[&str]) -> Result<Value, String> {
    let binary =
        env::var("FIRELINT_BIN").unwrap_or_else(|_| env!("CARGO_BIN_EXE_firelint").to_owned());
    let output = Command::new(&binary)
        .args(arguments)
        .output()
        .map_err(|error| format!("{binary}: {error}"))?;
    let complaint = || format!("{}\n{}", output.status, String::from_utf8_lossy(&output.stderr));
    let report: Value = serde_json::from_slice(&output.stdout)
        .map_err(|error| format!("no JSON ({error}); {}", complaint()))?;
    if matches!(output.status.code(), Some(0 | 1)) {
        Ok(report)
    } else {
        Err(format!("{}{:.2000}", complaint(), report.to_string()))
    }
}

fn write(case: &Case, model: &str, dir: &Path) -> io::Result<()> {
    fs::create_dir_all(dir)?;
    fs::write(dir.join("model.scene"), &case.project.scene)?;
    fs::write(dir.join("model.ifc"), model)?;
    let path = dir.join("firelint.toml");
    match &case.project.design {
        Some(design) => fs::write(path, design),
        None if path.exists() => fs::remove_file(path),
        None => Ok(()),
    }
}

pub fn check(case: &Case) -> Result<(), String> {
    if let Some(mistake) = &case.mistake {
        return Err(mistake.clone());
    }
    if case.expected.is_empty() {
        return Ok(());
    }
    let model = panic::catch_unwind(|| crate::scene::ifc(&case.project.scene));
    let model = model.map_err(|panic| {
        panic.downcast_ref::<String>().cloned().unwrap_or_else(|| "the scene is wrong".into())
    })?;
    let temporary = tempfile::tempdir().map_err(|error| error.to_string())?;
    let name = format!(
        "{}-{}-{}",
        case.file.trim_end_matches(".txt"),
        case.line,
        case.title.replace(|c: char| !c.is_alphanumeric(), "-")
    );
    let dir = env::var_os("EXAMPLES_KEEP")
        .map_or_else(|| temporary.path().to_owned(), PathBuf::from)
        .join(name);
    write(case, &model, &dir).map_err(|error| format!("{}: {error}", dir.display()))?;
    let dir = dir.to_string_lossy();
    let review = case.project.review.then_some("--review");
    let report = firelint(
        &["check", &dir, "--format", "json", "--lang", "en"]
            .into_iter()
            .chain(review)
            .collect::<Vec<_>>(),
    )?;
    let project = &report["projects"][0];
    let mut wrong: Vec<String> =
        case.expected.iter().filter_map(|expected| mismatch(project, expected)).collect();
    if let Some(only) = &case.only {
        let causes = items(&project["findings"]).filter(|finding| finding["caused_by"].is_null());
        let others = causes.filter(|finding| only.iter().all(|rule| finding["rule"] != *rule));
        wrong.extend(others.map(|finding| {
            format!("{} has a finding too: {}", finding["rule"], finding["message"])
        }));
    }
    if wrong.is_empty() { Ok(()) } else { Err(wrong.join("\n")) }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn mismatch(
    project: &Value,
    Expectation { rule, verdict, element }: &Expectation,
) -> Option<String> {
    let Some(entry) = items(&project["rules"]).find(|entry| entry["rule"] == *rule) else {
        return Some(format!("{rule}: expected {verdict}, but the report has no such rule"));
    };
    let findings: Vec<&Value> =
        items(&project["findings"]).filter(|finding| finding["rule"] == *rule).collect();
    let points_at = |name: &&String| {
        findings
            .iter()
            .flat_map(|finding| items(&finding["elements"]))
            .any(|one| one["name"] == **name)
    };
    let mut lines = vec![if entry["verdict"] == *verdict {
        format!(
            "{rule}: no finding points at `{}`",
            element.as_ref().filter(|name| !points_at(name))?
        )
    } else {
        format!("{rule}: expected {verdict}, got {}", entry["verdict"].as_str().unwrap_or_default())
    }];
    lines.extend(items(&entry["missing"]).map(|missing| format!("missing {missing}")));
    for finding in findings.iter().take(5) {
        let names: Vec<&str> =
            items(&finding["elements"]).filter_map(|one| one["name"].as_str()).take(5).collect();
        lines.push(format!(
            "{} @ {}",
            finding["message"].as_str().unwrap_or_default(),
            names.join(" | ")
        ));
    }
    Some(lines.join("\n  "))
}
