use crate::desk::*;
use serde_json::Value;

const SECOND: &str = "vent V2 机房 6,0,1\n";

/// New, fixed and unchanged.
fn counts(report: &Value) -> [usize; 3] {
    let length = |key: &str| report["baseline"][key].as_array().unwrap().len();
    [report["baseline"]["new"].as_u64().unwrap() as usize, length("fixed"), length("unchanged")]
}

fn recorded(content: &str) -> Desk {
    let desk = Desk::with(&[("v1/model.ifc", content)]);
    desk.check("v1 --write-baseline base.json").exits(0);
    desk
}

#[test]
fn it_survives_an_export_that_renumbers_every_line() {
    let desk = recorded(&bad());
    let line = desk.report("v1")["findings"][0]["line"].clone();
    desk.write("v1/model.ifc", model(&format!("{LOW_VENT}file order=reversed unit=mm")));
    assert_ne!(desk.report("v1")["findings"][0]["line"], line);
    desk.check("v1 --baseline base.json").exits(0).says("0 new, 0 fixed, 1 unchanged");
}

#[test]
fn a_resubmission_in_another_folder_has_new_fixed_and_unchanged_findings() {
    let desk = recorded(&model(&format!("{LOW_VENT}{SECOND}")));
    desk.write("v2/改.ifc", model(&format!("{HIGH_VENT}{SECOND}vent V3 机房 2,0,1")));
    assert_eq!(counts(&desk.report("v2 --review --baseline base.json")), [1, 1, 1]);
    desk.check("v2 --baseline base.json")
        .exits(1)
        .says("V3 starts")
        .says("Fixed since the baseline:\n  [office/sill] V1")
        .omits("V2");
}

#[test]
fn a_finding_whose_rule_did_not_run_is_neither_fixed_nor_forgotten() {
    let desk = recorded(&bad());
    assert_eq!(counts(&desk.report("v1 --baseline base.json --ignore sill")), [0, 0, 0]);
    desk.check("v1 --ignore sill --write-baseline base.json").exits(0).says("1 no longer decided");
    assert_eq!(counts(&desk.report("v1 --baseline base.json")), [0, 0, 1]);
}

#[test]
fn a_fault_that_was_fixed_is_new_when_it_returns_whatever_the_working_folder() {
    let desk = recorded(&bad());
    desk.write("v1/model.ifc", good());
    let base = desk.path("base.json").canonicalize().unwrap();
    Run::of(
        desk.firelint("check --rules OFFICE --select office --write-baseline")
            .arg(base)
            .current_dir(desk.path("v1")),
    )
    .exits(0);
    desk.write("v1/model.ifc", bad());
    desk.check("v1 --baseline base.json").exits(1);
}

#[test]
fn a_project_s_own_baseline_is_written_where_it_is_read() {
    let desk = Desk::with(&[
        ("p/model.ifc", &bad()),
        ("p/firelint.toml", "[lint]\nbaseline = 'known.json'"),
    ]);
    desk.check("p").exits(2).says("p/known.json");
    desk.check("p --write-baseline").exits(0).says("p/known.json");
    desk.check("p").exits(0).says("1 unchanged");
    desk.check("p --review").exits(1);
}

#[test]
fn only_a_baseline_is_written_over() {
    let desk = Desk::with(&[("model.ifc", &bad()), ("notes.json", "{}")]);
    for path in ["model.ifc", "notes.json", "new.ifc", "."] {
        desk.check(&format!("--write-baseline {path}")).exits(2);
    }
    assert_eq!((desk.read("model.ifc"), desk.read("notes.json")), (bad(), "{}".into()));
}

#[test]
fn an_unreadable_project_keeps_its_section() {
    let desk = recorded(&bad());
    let before = desk.read("base.json");
    desk.write("v1/model.ifc", "half");
    desk.check("v1 --write-baseline base.json").exits(2);
    assert_eq!(desk.read("base.json"), before);
}
