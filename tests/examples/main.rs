//! Runs the rule examples in `cases/` through the binary. `tests/README.md` describes their format.

mod case;
mod design;
mod run;
#[path = "../scene/mod.rs"]
mod scene;
mod wording;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, thread};

fn root() -> PathBuf {
    let here = env::current_dir().unwrap();
    here.ancestors()
        .find(|dir| dir.join("tests/scene").is_dir())
        .expect("run this inside the repository")
        .to_owned()
}

/// In order of name.
fn entries(dir: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(dir).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn assert_none(problems: &[String], what: &str) {
    assert!(problems.is_empty(), "\n{}\n\n{} {what}", problems.join("\n"), problems.len());
}

#[test]
fn examples_get_their_verdicts() {
    let filter = env::var("EXAMPLES").unwrap_or_default();
    let mut cases = case::all(&root());
    cases.retain(|case| case.file.contains(&filter) || case.title.contains(&filter));
    assert!(filter.is_empty() || !cases.is_empty(), "no example matches `{filter}`");
    let next = AtomicUsize::new(0);
    let work = || {
        let taken = std::iter::from_fn(|| cases.get(next.fetch_add(1, Ordering::Relaxed)));
        taken.filter_map(|case| Some((case, run::check(case).err()?))).collect::<Vec<_>>()
    };
    let mut failed: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..thread::available_parallelism().map_or(1, usize::from))
            .map(|_| scope.spawn(work))
            .collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    failed.sort_by_key(|(case, _)| (&case.file, case.line));
    let describe = |(case, why): &(&case::Case, String)| {
        format!("{}:{}: {}\n  {}", case.file, case.line, case.title, why.replace('\n', "\n  "))
    };
    assert_none(
        &failed.iter().map(describe).collect::<Vec<_>>(),
        &format!("of {} examples are wrong", cases.len()),
    );
}

#[test]
fn every_rule_has_examples() {
    let cases = case::all(&root());
    let listing = run::firelint(&["rules", "--format", "json"]).unwrap();
    let mut lacking = Vec::new();
    for rule in listing["rules"].as_array().unwrap().iter().filter(|rule| rule["manual"] != true) {
        let id = rule["rule"].as_str().unwrap();
        let shown = |verdict: &str| {
            cases
                .iter()
                .flat_map(|case| &case.expected)
                .any(|one| one.rule == id && one.verdict == verdict)
        };
        // The model's own rules compare whatever is stated, and ask for nothing.
        let asks = rule["takes_inputs"] == true && !id.starts_with("model/");
        let wanted = ["pass", "fail"].into_iter().chain(asks.then_some("unknown"));
        let missing: Vec<&str> = wanted.filter(|verdict| !shown(verdict)).collect();
        if !missing.is_empty() {
            lacking.push(format!("{id}: {}", missing.join(", ")));
        }
    }
    assert_none(&lacking, "rules lack examples");
}

#[test]
fn fixtures_match_their_scenes() {
    let mut stale = Vec::new();
    for dir in entries(&root().join("fixtures"))
        .into_iter()
        .filter(|dir| dir.join("model.scene").is_file())
    {
        let (path, fresh) = (
            dir.join("model.ifc"),
            scene::ifc(&fs::read_to_string(dir.join("model.scene")).unwrap()),
        );
        if fs::read_to_string(&path).is_ok_and(|stored| stored.lines().eq(fresh.lines())) {
            continue;
        }
        if env::var("UPDATE").is_ok_and(|value| value == "1") {
            fs::write(path, fresh).unwrap();
        } else {
            stale.push(path.display().to_string());
        }
    }
    assert_none(&stale, "models differ from their scenes; UPDATE=1 rewrites them");
}

#[test]
fn samples_have_no_finding_and_no_unknown() {
    let samples: Vec<PathBuf> = entries(&root().join("fixtures"))
        .into_iter()
        .filter(|dir| dir.is_dir() && !dir.ends_with("data-centre-flawed"))
        .collect();
    assert!(!samples.is_empty());
    let mut problems = Vec::new();
    for dir in &samples {
        let report =
            run::firelint(&["check", &dir.to_string_lossy(), "--format", "json", "--lang", "en"])
                .unwrap();
        let project = &report["projects"][0];
        let rules = project["rules"].as_array().unwrap();
        let open =
            rules.iter().filter(|rule| rule["verdict"] == "fail" || rule["verdict"] == "unknown");
        problems.extend(open.map(|rule| {
            format!(
                "{}: {} is {} {}",
                dir.display(),
                rule["rule"],
                rule["verdict"],
                rule["missing"]
            )
        }));
        problems.extend(
            project["findings"]
                .as_array()
                .unwrap()
                .iter()
                .map(|finding| format!("{}: {}", dir.display(), finding["message"])),
        );
        let passes = |rule: &serde_json::Value| {
            rule["verdict"] == "pass" && !rule["rule"].as_str().unwrap().starts_with("model/")
        };
        assert!(rules.iter().any(passes), "nothing was checked in {}", dir.display());
    }
    assert_none(&problems, "problems in the samples");
}
