//! Untidy files read alike, and bad ones are refused or left unknown.

mod bad;
mod lost;
#[path = "../scene/mod.rs"]
mod scene;
mod untidy;

use serde_json::Value;
use std::process::{Command, Output};

const SCENE: &str = "room 机房 0,0,0 8,6,4
vent XYK 机房 4,0,3
system 外储压七氟丙烷
path -1,3,1.4 tank:C dn50 z+2.4 x+5:main @T dn32 [ y+1.5 z-0.1 nozzle:N1 ] y-1.5 z-0.1 nozzle:N2";

const DESIGN: &str = "[project]
altitude = \"0 m\"
[zone.\"机房\"]
design_concentration = \"8 %\"
min_temperature = \"20 degC\"
discharge_time = \"8 s\"
solid_volume = \"2 m3\"
";

/// With at most 2 GiB of memory, where the system can say so.
fn firelint() -> Command {
    let program = env!("CARGO_BIN_EXE_firelint");
    let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { program });
    if cfg!(target_os = "linux") {
        command.args(["-c", "ulimit -v 2097152 && exec \"$0\" \"$@\"", program]);
    }
    command.env("RAYON_NUM_THREADS", "2").args(["--lang", "en"]);
    command
}

fn folder(model: impl AsRef<[u8]>, design: impl AsRef<[u8]>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("model.ifc"), model).unwrap();
    std::fs::write(folder.path().join("firelint.toml"), design).unwrap();
    folder
}

/// The exit status and the one project.
fn project(output: Output) -> (i32, Value) {
    let complaint = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(
        !complaint.contains("failed on this input") && !complaint.contains("reader failed"),
        "{complaint}"
    );
    let json: Value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}: {complaint}", output.status));
    (output.status.code().unwrap(), json["projects"][0].clone())
}

fn run(command: &str, model: impl AsRef<[u8]>, design: impl AsRef<[u8]>) -> (i32, Value) {
    let folder = folder(model, design);
    project(firelint().current_dir(&folder).args([command, "--format", "json"]).output().unwrap())
}

fn verdict<'a>(report: &'a Value, rule: &str) -> &'a str {
    let ruling = report["rules"].as_array().unwrap().iter().find(|ruling| ruling["rule"] == rule);
    ruling.unwrap_or_else(|| panic!("no {rule} in {report}"))["verdict"].as_str().unwrap()
}

fn zipped(name: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut archive, content).unwrap();
    archive.finish().unwrap().into_inner()
}
