//! A user's own rule packs.

use crate::desk::*;

fn rule(more: &str) -> String {
    format!("[[rule]]\nname = 'mine'\nforce = 'shall'\nmessage.zh = '不行'\nfor = 'vent'\n{more}\n")
}

#[test]
fn a_mistake_in_a_rule_is_shown_where_it_stands() {
    let mistakes = [
        "require = 'vent.sil_height > 3 m'",
        "require = 'vent.sill_height > 3 s'",
        "require = 'vent.sill_height >'",
        "require = 'false'\napplies_to = ['cecs368-2014']",
        "",
    ];
    let error = |mistake| {
        Desk::with(&[("m.ifc", &bad()), ("house/a.toml", &rule(mistake))])
            .run("check --rules house")
            .exits(2)
            .err
    };
    insta::assert_snapshot!(mistakes.map(error).join("\n"));
}

#[test]
fn a_folder_with_no_manifest_applies_to_every_system_or_to_its_namesake() {
    for pack in ["house", "cecs386-2014"] {
        let desk = Desk::with(&[
            ("m.ifc", &good()),
            (&format!("packs/{pack}/a.toml"), &rule("require = 'false'")),
        ]);
        desk.run("check --rules packs --select mine")
            .exits(1)
            .says(&format!("error[{pack}/mine]: 不行"));
    }
}

#[test]
fn a_pack_that_could_never_run_is_refused() {
    for (manifest, complaint) in [
        ("code = 'H'", "applies to no system"),
        ("applies_to = ['gb9*']", "`gb9*` names no standard"),
    ] {
        let desk = Desk::with(&[
            ("m.ifc", &good()),
            ("house/pack.toml", manifest),
            ("house/a.toml", &rule("require = 'false'")),
        ]);
        desk.run("check --rules house").exits(2).says(complaint).says("house/pack.toml");
    }
    Desk::with(&[("m.ifc", &good()), ("house/a.txt", "")])
        .run("check --rules house")
        .exits(2)
        .says("no rule file");
}

#[test]
fn a_variant_of_a_standard_runs_where_it_is_named_and_says_where_it_is_not() {
    let manifest = "extends = 'cecs386-2014'\ndrops = ['vent-height']";
    let desk = Desk::with(&[
        ("m.ifc", &bad()),
        ("local/pack.toml", manifest),
        ("local/a.toml", &rule("require = 'false'")),
    ]);
    desk.run("check --rules local -f concise").says("local was not applied").omits("local/mine");
    desk.write("firelint.toml", "[system.'*']\nstandard = 'local'");
    desk.run("check --rules local -f concise")
        .exits(1)
        .says("local/mine")
        .omits("not applied")
        .omits("/vent-height");
}

#[test]
fn a_rule_is_found_by_its_name_or_its_clause() {
    let desk = Desk::with(&[]);
    insta::assert_snapshot!(
        desk.run("rules office --rules OFFICE").out
            + "\n"
            + &desk.run("explain office/sill --rules OFFICE").out
    );
    desk.run("rules 3.1.11").exits(0).says("cecs386-2014/no-cross");
    desk.run("explain no-cros").exits(2).says("did you mean `no-cross`?");
}
