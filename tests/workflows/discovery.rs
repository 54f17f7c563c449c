//! Which files make a project.

use crate::desk::*;
use crate::scene::ifc;

fn federated() -> Desk {
    Desk::with(&[
        ("p/建筑.ifc", &ifc(&format!("{ROOM}{LOW_VENT}"))),
        ("p/mep/气体.IFC", &ifc(PIPING)),
        ("p/firelint.toml", QUICK),
    ])
}

#[test]
fn naming_any_file_checks_the_whole_federated_project() {
    let desk = federated();
    for path in ["", "p", "p/mep", "p/建筑.ifc", "p/firelint.toml", "p/mep/气体.IFC p"] {
        let report = desk.report(path);
        assert_eq!(
            column(&report["inputs"], "file"),
            ["p/mep/气体.IFC", "p/建筑.ifc", "p/firelint.toml"],
            "{path}"
        );
        assert_eq!(column(&report["findings"], "file"), ["p/建筑.ifc"]);
    }
}

#[test]
fn a_star_keeps_to_its_folder_and_what_is_left_out_is_named() {
    let desk = Desk::with(&[
        ("m.ifc", &good()),
        ("old/m.ifc", &bad()),
        ("x.ifcXML", ""),
        ("firelint.toml", "[project]\nmodels = ['*.ifc']"),
    ]);
    desk.check("--format concise").exits(0).says("not read with this project: old/m.ifc, x.ifcXML");
    for named in ["old", "old/m.ifc"] {
        desk.check(named).exits(1);
    }
    desk.write("firelint.toml", "[project]\nmodels = ['**/m.ifc']");
    assert_eq!(column(&desk.report("")["inputs"], "file"), ["m.ifc", "old/m.ifc", "firelint.toml"]);
}

#[test]
fn a_listed_model_that_is_not_there_is_an_error() {
    let desk = Desk::with(&[
        ("m.ifc", &good()),
        ("firelint.toml", "[project]\nmodels = ['m.ifc', 'arch.ifc']"),
    ]);
    desk.check("").exits(2).says("no IFC file matches `arch.ifc`").says("firelint.toml:2");
}

#[test]
fn a_model_borrowed_from_another_folder_is_no_project_of_its_own() {
    let design = "[project]\nmodels = ['m.ifc', '../shared/arch.ifc']";
    let desk = Desk::with(&[
        ("shared/arch.ifc", &ifc(&format!("{ROOM}{LOW_VENT}"))),
        ("p/m.ifc", &ifc(PIPING)),
        ("p/firelint.toml", design),
    ]);
    assert_eq!(desk.check("-f json").exits(1).paths(), ["p"]);
}

#[test]
fn a_nested_project_keeps_its_own_models() {
    let desk = Desk::with(&[
        ("firelint.toml", "[lint]"),
        ("a/m.ifc", &good()),
        ("a/firelint.toml", QUICK),
    ]);
    for path in ["", "firelint.toml"] {
        assert_eq!(desk.check(&format!("{path} -f json")).exits(0).paths(), ["a"]);
    }
}

#[test]
fn a_pattern_that_the_shell_left_is_expanded() {
    let desk = Desk::with(&[("a.ifc", &good()), ("b.ifc", &bad()), ("sub/c.ifc", &bad())]);
    assert_eq!(desk.check("*.ifc -f json").paths(), ["a.ifc", "b.ifc"]);
    desk.check("*.ifczip").exits(2);
}

#[test]
fn finding_nothing_to_read_is_no_pass() {
    let desk = Desk::with(&[("empty/plan.rvt", "x"), ("design-only/firelint.toml", QUICK)]);
    for path in ["empty", "empty/plan.rvt", "design-only", "typo"] {
        desk.check(path).exits(2);
    }
    desk.check("typo --lang zh").says("文件或文件夹不存在");
}

#[test]
fn the_library_reports_what_the_command_does() {
    let desk = federated();
    desk.write("q.ifc", "");
    let reports = firelint::check(desk.path(""), &firelint::Options::default());
    let [project, broken] = &reports[..] else { panic!("{} reports", reports.len()) };
    assert_eq!(project.verdict("cecs386-2014/vent-height"), Some(firelint::Verdict::Fail));
    assert!(
        project
            .findings()
            .any(|finding| finding.rule == "cecs386-2014/vent-height" && finding.guids.len() == 1)
    );
    assert!(
        project.is_checked() && project.missing_inputs().any(|key| key == "design_concentration")
    );
    assert!(broken.error().is_some() && !broken.is_checked());
    assert_eq!([project.status(), broken.status()], [1, 2]);
}
