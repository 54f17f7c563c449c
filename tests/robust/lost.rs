//! One record goes missing. What rested on it may become unknown, but nothing may take another value.

use super::*;

/// The model without each record of its shapes and placements in turn, and that record.
fn without_each(model: &str) -> Vec<(String, &str)> {
    let is_geometry = |line: &&str| {
        line.starts_with('#')
            && ["PLACEMENT", "POINT", "DIRECTION", "SHAPE", "SOLID"]
                .iter()
                .any(|word| line.contains(word))
    };
    model.lines().filter(is_geometry).map(|line| (model.replace(line, ""), line)).collect()
}

/// Runs a command on all of the models as one batch.
fn run_each(command: &str, models: &[&str], design: &str) -> Vec<Value> {
    let batch = tempfile::tempdir().unwrap();
    for (number, model) in models.iter().enumerate() {
        std::fs::rename(folder(model, design).keep(), batch.path().join(format!("{number:04}")))
            .unwrap();
    }
    let output =
        firelint().current_dir(&batch).args([command, "--format", "json"]).output().unwrap();
    let projects = serde_json::from_slice::<Value>(&output.stdout).unwrap()["projects"]
        .as_array()
        .unwrap()
        .clone();
    assert_eq!(projects.len(), models.len());
    projects
}

/// `key` is a figure that the whole model gives.
fn assert_no_figure_changes(scene: &str, design: &str, key: &str) {
    let model = scene::ifc(scene);
    let (damaged, lost): (Vec<String>, Vec<&str>) = without_each(&model).into_iter().unzip();
    let whole = run("calc", &model, design).1["calculations"][0].clone();
    assert!(whole["values"][key].is_number() && lost.len() > 50);
    for (report, lost) in
        run_each("calc", &damaged.iter().map(String::as_str).collect::<Vec<_>>(), design)
            .iter()
            .zip(lost)
    {
        let sheets = report["calculations"]
            .as_array()
            .into_iter()
            .flatten()
            .filter(|sheet| sheet["subject"] == whole["subject"]);
        for value in sheets.filter_map(|sheet| sheet["values"][key].as_f64()) {
            assert!(
                (value / whole["values"][key].as_f64().unwrap() - 1.0).abs() < 0.005,
                "{key} is {value} without {lost}"
            );
        }
    }
}

#[test]
fn a_fitting_that_is_nowhere_adds_no_pipe() {
    assert_no_figure_changes(&format!("file offset=100,200,0\n{SCENE}"), DESIGN, "pipe_volume_m3");
}

const SPRAY: &str = "box 主变 0,0,0 4,2,2.5 class=IfcTransformer
box 箱盖 0,0,2.5 4,2,3 part_of=主变
box 集油坑 -1.5,-1.5,-0.3 6,3.5,0
system 水喷雾
path -3,-2,1 dn50 x+1 valve:雨淋阀 x+4 y+1 nozzle:N";
const TRANSFORMER: &str =
    "[system.\"水喷雾\"]\nstandard = \"gb50219-1995\"\n[object.\"主变\"]\nhazard = \"transformer\"";

#[test]
fn an_object_is_not_measured_without_one_of_its_pieces() {
    assert_no_figure_changes(SPRAY, TRANSFORMER, "measured_area_m2");
}

#[test]
fn a_reducer_on_a_tee_is_known_by_its_mouths() {
    let scene = "system 水喷雾
path 0,0,3 dn50 x+1 @T [ y+1 nozzle:A ] x+0.1:stub @R predefined= dn25 x+1 nozzle:B
remove stub
link T R";
    let (_, graph) = run("graph", scene::ifc(scene).replace(".TRANSITION.", "$"), "");
    let reducer = graph["elements"]
        .as_array()
        .unwrap()
        .iter()
        .find(|element| element["name"] == "R")
        .unwrap();
    assert_eq!(reducer["kind"], "reducer");
}
