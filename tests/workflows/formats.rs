//! Files that an earlier release wrote or read must still open, and mean what they meant.

use crate::desk::*;
use std::fs;

fn stored() -> Desk {
    let desk = Desk::with(&[("model.ifc", &bad()), ("old/model.ifc", "")]);
    for name in ["firelint.toml", "baseline.json", "office/pack.toml", "office/rules.toml"] {
        desk.write(name, fs::read(in_repository("tests/formats/1").join(name)).unwrap());
    }
    desk
}

#[test]
fn format_1_opens_whole() {
    let report = stored().run("check --format json").exits(0).project();
    assert_eq!(report["name"], "样例");
    assert_eq!(report["systems"][0]["chosen_by"], "declared");
    assert_eq!(column(&report["rules"], "rule"), ["office/sill", "office/quick"]);
    assert_eq!(
        column(&report["baseline"]["unchanged"], "message"),
        ["V1 starts 2 m up, below 3 m"]
    );
    assert_eq!(column(&report["waived"], "message"), ["机房 takes 9 s to flood"]);
    assert_eq!(column(&report["waived"], "severity"), ["error"]);
}

#[test]
fn a_later_format_is_refused() {
    for (name, text) in [
        ("firelint.toml", "format = 2"),
        ("office/pack.toml", "format = 2"),
        ("baseline.json", "{\"firelint_baseline\": 2}"),
    ] {
        let desk = stored();
        desk.write(name, text);
        desk.run("check").exits(2).says("of format 1").says(name);
    }
}
