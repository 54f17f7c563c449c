use crate::desk::*;

fn submission(content: &str, design: &str) -> Desk {
    Desk::with(&[
        ("in/a/m.ifc", content),
        ("in/a/firelint.toml", design),
        ("private/secret.ifc", &good()),
    ])
}

#[test]
fn nothing_in_a_submission_s_lint_table_counts() {
    let waiver = "[[lint.waiver]]\nrule = 'sill'\nelements = ['V1']\nreason = 'trust us'";
    let settings = [
        "ignore = ['sill']",
        "severity.sill = 'warning'",
        "exclude = ['*']",
        "rules = ['../../private']",
        "baseline = 'none'",
        waiver,
    ];
    for setting in settings {
        let desk = submission(&bad(), &format!("[lint]\n{setting}"));
        assert_ne!(desk.check("in").status, 1, "{setting}");
        desk.check("in --review").exits(1).says("[lint] table was ignored");
    }
}

#[test]
fn the_office_s_settings_come_from_its_config() {
    let desk = submission(&bad(), QUICK);
    let waiver = |element: &str| {
        format!("[[lint.waiver]]\nrule = 'sill'\nelements = ['{element}']\nreason = 'approved'\n")
    };
    desk.write(
        "office/config.toml",
        format!(
            "[lint]\nrules = ['{OFFICE}']\nselect = ['office']\n{}{}",
            waiver("V1"),
            waiver("elsewhere")
        ),
    );
    desk.run("check in --review --config office/config.toml --deny warning")
        .exits(0)
        .says("approved");
    desk.write("office/config.toml", QUICK);
    desk.run("check in --review --config office/config.toml")
        .exits(2)
        .says("only [lint] and [aliases]");
}

#[test]
fn a_model_cannot_be_hidden_by_not_listing_it() {
    let desk = submission(&good(), "[project]\nmodels = ['m.ifc']");
    desk.write("in/a/real.ifc", bad());
    assert_eq!(desk.check("in --review -f json").exits(1).paths(), ["in/a", "in/a/real.ifc"]);
}

#[test]
fn declared_values_that_override_the_model_are_listed() {
    let design = "[product.V1]\nkind = 'other'\n[product.IfcPipeSegment]\nnominal_diameter = '50 mm'\n[zone.\"机房\"]\nvolume = '100 m3'\n\
        discharge_time = '8 s'\n[system.'*']\nstandard = 'gb50370-2005'\ncontainer_count = 3\nabsent = ['door']\n";
    let desk = submission(&bad(), design);
    let overrides = &desk.report("in --review")["overrides"];
    assert_eq!(
        column(overrides, "key"),
        ["kind", "nominal_diameter", "volume", "standard", "container_count", "absent"]
    );
    assert_eq!(
        column(overrides, "modelled"),
        ["vent", "32 mm", "192 m³", "cecs386-2014", "1", "not compared"]
    );
    desk.check("in --review").says("override the model").says("in/a/firelint.toml:6");
}

#[test]
fn an_early_design_date_does_not_drop_a_code_in_silence() {
    let desk = submission(&good(), "[project]\ndesign_date = '2016-01-01'");
    desk.run("check in --review -f concise").says("GB 55036-2022 was not applied");
}

#[test]
fn fire_piping_with_no_standard_is_a_warning() {
    let desk = submission(&model(UNNAMED_PIPING), QUICK);
    desk.run("check in --review --select unchecked-piping")
        .exits(0)
        .says("warning[model/unchecked-piping]")
        .says("FP9");
}

#[test]
fn listed_models_cannot_leave_the_folder() {
    let desk = submission(&bad(), "");
    let absolute = desk.path("private/secret.ifc").display().to_string();
    for path in [
        "../../private/secret.ifc",
        "..\\..\\private\\*.ifc",
        "../../**/secret.ifc",
        "../../private/none.ifc",
        &absolute,
    ] {
        desk.write("in/a/firelint.toml", format!("[project]\nmodels = ['m.ifc', '{path}']"));
        desk.check("in --review").exits(2).says("outside the submission's folder").omits("SHA-256");
    }
}

#[test]
fn a_design_file_above_the_named_folder_is_not_read() {
    let desk = Desk::with(&[("firelint.toml", QUICK), ("a/m.ifc", &good())]);
    assert_eq!(column(&desk.report("a --review")["inputs"], "file"), ["a/m.ifc"]);
}

#[cfg(unix)]
#[test]
fn links_cannot_leave_the_folder() {
    let links = [
        ("in/a/link.ifc", "private/secret.ifc", ""),
        ("in/a/link", "private", ""),
        ("in/a/link", "private", "[project]\nmodels = ['m.ifc', 'link/secret.ifc']"),
        ("in/b/firelint.toml", "private/firelint.toml", ""),
        ("in/b/link.ifc", "private/secret.ifc", ""),
    ];
    for (link, target, design) in links {
        let desk = submission(&good(), design);
        desk.write("in/b/m.ifc", good());
        desk.write("private/firelint.toml", "confidential");
        std::os::unix::fs::symlink(desk.path(target), desk.path(link)).unwrap();
        desk.check("in --review")
            .exits(2)
            .says("outside the submission's folder")
            .omits("confidential");
    }
}
