//! A model is read as it is drawn. The expected values are worked by hand.

mod assemblies;
mod files;
mod pipes;
mod properties;
#[path = "../scene/mod.rs"]
mod scene;
mod solids;
mod step;

use serde_json::Value;
use std::process::Command;

/// Runs a command on a project of some files, and gives its JSON.
fn run<T: AsRef<[u8]>>(command: &str, files: &[T], design: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    for (number, file) in files.iter().enumerate() {
        std::fs::write(folder.path().join(format!("{number}.ifc")), file).unwrap();
    }
    std::fs::write(folder.path().join("firelint.toml"), design).unwrap();
    let mut firelint = Command::new(env!("CARGO_BIN_EXE_firelint"));
    firelint.current_dir(&folder).args([command, "--format", "json", "--lang", "en"]);
    let output = firelint.output().unwrap();
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    json["projects"][0].clone()
}

fn graph(records: &str) -> Value {
    let graph = run("graph", &[step::file(records)], "");
    assert!(graph["error"].is_null(), "{}", graph["error"]);
    graph
}

fn names(graph: &Value, list: &str) -> Vec<String> {
    let all = graph[list].as_array().unwrap().iter();
    let mut names: Vec<String> = all.map(|one| one["name"].as_str().unwrap().into()).collect();
    names.sort();
    names
}

fn named<'a>(graph: &'a Value, name: &str) -> &'a Value {
    let mut all = ["elements", "rooms"].iter().flat_map(|list| graph[list].as_array().unwrap());
    all.find(|one| one["name"] == name).unwrap_or_else(|| panic!("no {name} in {graph}"))
}

fn verdict<'a>(report: &'a Value, rule: &str) -> &'a str {
    let ruling = report["rules"].as_array().unwrap().iter().find(|ruling| ruling["rule"] == rule);
    ruling.unwrap_or_else(|| panic!("no {rule} in {report}"))["verdict"].as_str().unwrap()
}

#[track_caller]
fn assert_near(found: &Value, wanted: f64, share: f64, what: &str) {
    let is_near =
        found.as_f64().is_some_and(|found| (found - wanted).abs() <= share * wanted.abs());
    assert!(is_near, "{what}: {found}, not {wanted}");
}

#[track_caller]
fn assert_at(thing: &Value, wanted: [f64; 3]) {
    let miss = |axis: usize| (thing["position_m"][axis].as_f64().unwrap() - wanted[axis]).abs();
    assert!((0..3).all(|axis| miss(axis) < 2e-3), "{} is not at {wanted:?}", thing["position_m"]);
}
