//! What a person reads.

use crate::desk::*;

#[test]
fn a_check_in_both_languages() {
    let design = "[system.'*']\nstandard = 'cecs386-2014'\n[project]\ndesign_date = '2021-01-01'";
    let desk = Desk::with(&[("m.ifc", &bad()), ("firelint.toml", design)]);
    for lang in ["en", "zh"] {
        insta::assert_snapshot!(
            format!("check_{lang}"),
            desk.check(&format!("--lang {lang}")).exits(1).out
        );
    }
}

#[test]
fn a_mistake_in_a_design_file_is_shown_where_it_stands() {
    let mistakes = [
        "[zone.\"机房\"]\ndischage_time = \"8 s\"",
        "[zone.\"机房\"]\ndischarge_time = \"8 m\"",
        "[zone.\"机房\"]\ndischarge_time = \"… s\"",
        "[lint]\ndeny = [\"everything\"]",
        "[[lint.waiver]]\nrule = \"sill\"\nelements = [\"V1\"]",
        "[[lint.waiver]]\nrule = [\"sill\", \"quick\"]\nelements = [\"V1\"]\nreason = \"x\"",
    ];
    for lang in ["en", "zh"] {
        let error = |design| {
            Desk::with(&[("m.ifc", &good()), ("firelint.toml", design)])
                .check(&format!("--lang {lang}"))
                .exits(2)
                .err
        };
        insta::assert_snapshot!(format!("design_mistakes_{lang}"), mistakes.map(error).join("\n"));
    }
}

#[test]
fn a_bare_model_is_asked_for_little_and_for_nothing_twice() {
    let desk = Desk::with(&[("m.ifc", &good())]);
    let asked = |line: &str| -> Vec<String> {
        let out = desk.run(line).out;
        let list = out.split_once("Missing inputs").unwrap().1.split_once("\n\n").unwrap().0;
        list.lines().filter_map(|line| Some(line.split_once(" = ")?.0.trim().to_owned())).collect()
    };
    let mut short = asked("check");
    short.sort();
    short.dedup();
    assert_eq!((short.len(), asked("check").len()), (8, 8));
    assert_eq!(asked("check --verbose").iter().filter(|key| *key == "container_rating").count(), 1);
}

#[test]
fn chinese_output_has_no_english_prose() {
    let desk = Desk::with(&[("m.ifc", &model(&format!("{LOW_VENT}{UNNAMED_PIPING}")))]);
    for command in [
        "check --review --verbose",
        "check -f concise typo m.ifc",
        "calc",
        "graph",
        "rules",
        "init -o -",
        "check --help",
    ] {
        let run = desk.run(&format!("{command} --lang zh"));
        let text = run.out + &run.err;
        let english = [" the ", " of ", " is ", " no ", " to ", " a "];
        assert_eq!(
            text.lines().find(|line| english.iter().any(|word| line.contains(word))),
            None,
            "{command}"
        );
    }
}

#[test]
fn the_graph() {
    let desk = Desk::with(&[("m.ifc", &good())]);
    insta::assert_snapshot!(desk.run("graph").exits(0).out + &desk.run("graph --lang zh").out);
}

/// By hand: S = 0.1269 + 0.000513 × 20 = 0.13716; 0.08 / 0.92 / S = 0.63398; × (8 × 6 × 4 - 2) = 120.46 kg.
#[test]
fn the_calculation_sheet_shows_its_working_and_fits_a_screen() {
    let lengths: String = [15, 20, 25, 32, 40, 50, 65, 80, 100]
        .map(|size| format!("elbow.DN{size} = '1 m'\ntee.DN{size} = '2 m'\n"))
        .concat();
    let zone = "design_concentration = '8 %'\nmin_temperature = '20 degC'\nsolid_volume = '2 m3'";
    let design = format!(
        "{QUICK}{zone}\n[project]\nname = 'Data centre'\naltitude = '0 m'\n[system.'*'.equivalent_length]\n{lengths}"
    );
    let out = Desk::with(&[("m.ifc", &good()), ("firelint.toml", &design)])
        .run("calc")
        .exits(0)
        .says("= 120.46 kg")
        .out;
    let lines: Vec<&str> = out.lines().collect();
    let is_shown = |pair: &&[&str]| {
        ["    V = ", "    S = ", "    K_V = ", "    M = "]
            .iter()
            .any(|start| pair[1].starts_with(start))
    };
    insta::assert_snapshot!(
        lines[..3].join("\n")
            + "\n"
            + &lines.windows(2).filter(is_shown).collect::<Vec<_>>().concat().join("\n")
    );
    assert!(
        lines
            .iter()
            .filter(|line| line.contains("firelint.toml:"))
            .all(|line| line.chars().count() < 200),
        "{out}"
    );
}
