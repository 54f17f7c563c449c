//! A sample project, changed a little and run through the binary.

#[path = "../examples/design.rs"]
mod design;
#[path = "../scene/mod.rs"]
mod scene;

use serde_json::Value;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

#[derive(Clone)]
pub struct Variant {
    pub scene: String,
    pub design: String,
}

pub fn firelint(arguments: &[&str]) -> Value {
    let output = Command::new(env!("CARGO_BIN_EXE_firelint"))
        .args(arguments)
        .args(["--format", "json", "--lang", "en"])
        .output()
        .unwrap();
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

/// Runs one command over all the variants at once, and returns a project for each.
pub fn run(command: &str, variants: &[Variant]) -> Vec<Value> {
    let root = tempfile::tempdir().unwrap();
    for (number, variant) in variants.iter().enumerate() {
        let dir = root.path().join(format!("{number:05}"));
        fs::create_dir(&dir).unwrap();
        fs::write(dir.join("model.ifc"), scene::ifc(&variant.scene)).unwrap();
        fs::write(dir.join("firelint.toml"), &variant.design).unwrap();
    }
    let projects = firelint(&[command, &root.path().to_string_lossy()])["projects"]
        .as_array()
        .unwrap()
        .clone();
    assert_eq!(projects.len(), variants.len());
    projects
}

impl Variant {
    /// `dir` is from the repository's root.
    pub fn of(dir: &str) -> Variant {
        let read = |file: &str| {
            fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(dir).join(file)).unwrap()
        };
        Variant { scene: read("model.scene"), design: read("firelint.toml") }
    }

    /// Adds lines to the scene.
    pub fn with(&self, lines: &str) -> Variant {
        Variant { scene: format!("{}\n{lines}\n", self.scene), ..self.clone() }
    }

    /// `[table] key = value`
    pub fn set(&self, line: &str) -> Variant {
        Variant { design: design::set(&self.design, line).unwrap(), ..self.clone() }
    }

    /// `[table] key…`
    pub fn unset(&self, line: &str) -> Variant {
        Variant { design: design::unset(&self.design, line).unwrap(), ..self.clone() }
    }
}
