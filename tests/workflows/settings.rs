//! `[lint]`, its flags, and waivers.

use crate::desk::*;
use crate::scene::ifc;

fn project(content: &str, lint: &str) -> Desk {
    Desk::with(&[
        ("m.ifc", content),
        ("firelint.toml", &format!("{QUICK}[lint]\nrules = ['{OFFICE}']\n{lint}")),
    ])
}

fn waiver(rule: &str, element: &str) -> String {
    format!(
        "select = ['office']\n[[lint.waiver]]\nrule = '{rule}'\nelements = ['{element}']\nreason = '吊顶所限'"
    )
}

#[test]
fn each_setting_has_a_flag_that_does_the_same() {
    let pairs = [
        ("select = ['office/q*']", "--select office/q*", 0),
        (
            "select = ['office', 'no-cross']\nignore = ['sill']",
            "--select office,no-cross --ignore sill",
            0,
        ),
        (
            "select = 'office'\nseverity.'office/s*' = 'warning'",
            "--select office --severity office/s*=warning",
            0,
        ),
        (
            "select = 'office'\nseverity.sill = 'warning'\ndeny = ['warning']",
            "--select office --severity sill=warning --deny warning",
            1,
        ),
    ];
    for (setting, flags, status) in pairs {
        let by_file = project(&bad(), setting).run("check").exits(status);
        assert_eq!(
            project(&bad(), "").run(&format!("check {flags}")).exits(status).out,
            by_file.out
        );
    }
}

#[test]
fn a_flag_outweighs_the_file() {
    project(&bad(), "select = ['quick']\nseverity.sill = 'warning'")
        .run("check --select sill --severity sill=error")
        .exits(1);
}

#[test]
fn excluded_files_are_not_read_but_are_named() {
    for (setting, flags) in
        [("exclude = ['旧版']", ""), ("", "--exclude 旧版/*"), ("", "--exclude *.bak.ifc")]
    {
        let desk = project(&good(), setting);
        desk.write("旧版/m.bak.ifc", "broken");
        desk.run(&format!("check --select office {flags}"))
            .exits(0)
            .says("not read with this project: 旧版/m.bak.ifc");
    }
}

#[test]
fn a_misspelt_rule_is_an_error() {
    for flag in ["--select office/sil", "--ignore office/sil", "--severity office/sil=error"] {
        project(&bad(), "")
            .run(&format!("check {flag}"))
            .exits(2)
            .says("did you mean `office/sill`?");
    }
    project(&bad(), "ignore = ['office/sil']").run("check").exits(2).says("firelint.toml");
}

#[test]
fn deny_unknown_fails_on_a_missing_input() {
    let desk = Desk::with(&[("m.ifc", &good())]);
    desk.check("--deny warning").exits(0);
    desk.check("--deny unknown").exits(1).says("discharge_time");
    desk.write("firelint.toml", QUICK);
    desk.check("--deny warning,unknown").exits(0);
}

#[test]
fn deny_unknown_fails_on_fire_piping_with_no_standard() {
    let desk = project(
        &model(&format!("{HIGH_VENT}{UNNAMED_PIPING}")),
        "select = ['office', 'unchecked-piping']",
    );
    desk.run("check -f concise").exits(0).says("FP9: no standard applies");
    desk.run("check --deny unknown").exits(1).says("[system.\"FP9\"]");
    desk.run("check --deny unknown --ignore unchecked-piping").exits(0);
}

#[test]
fn checking_nothing_is_said_and_fails_under_deny() {
    let cases = [
        (ifc(ROOM), ""),
        (bad(), "--ignore *"),
        (bad(), "--select gb50347-2004"),
        (bad(), "--exclude *.ifc"),
    ];
    for (content, flags) in cases {
        let desk = Desk::with(&[("m.ifc", &content)]);
        desk.run(&format!("check {flags}")).exits(0).says("Nothing was checked");
        desk.run(&format!("check {flags} --deny warning")).exits(1);
    }
}

#[test]
fn a_waived_finding_is_still_listed() {
    let guid =
        project(&bad(), "").run("check --select sill -f json").project()["findings"][0]["elements"]
            [0]["guid"]
            .take();
    let inline =
        "select = ['office']\nwaiver = [{ rule = 'sill', elements = 'V*', reason = '吊顶所限' }]";
    for lint in [waiver("office/sill", "V1"), waiver("sill", guid.as_str().unwrap()), inline.into()]
    {
        project(&bad(), &lint)
            .run("check --deny warning")
            .exits(0)
            .says("V1 starts 2 m up, below 3 m — 吊顶所限")
            .says("1 waived");
    }
}

#[test]
fn a_waiver_covers_only_its_own_rule_and_elements() {
    project(&model(&format!("{LOW_VENT}vent V2 机房 6,0,1")), &waiver("sill", "V1"))
        .run("check")
        .exits(1)
        .says("1 error, 0 warnings, 1 waived");
    project(&bad(), &waiver("quick", "V1")).run("check").exits(1);
}

#[test]
fn an_unused_waiver_is_a_warning_unless_its_rule_is_off() {
    let desk = project(&good(), &waiver("sill", "V1"));
    desk.run("check").exits(0).says("warning[lint/unused-waiver]").says("firelint.toml:6");
    desk.run("check --deny warning").exits(1);
    for off in ["office/sill", "unused-waiver"] {
        desk.run(&format!("check --deny warning --ignore {off}")).exits(0);
    }
    project(&bad(), &waiver("office/sil", "V1"))
        .run("check")
        .exits(1)
        .says("did you mean `office/sill`?");
}
