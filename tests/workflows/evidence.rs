//! What a report says that it checked, and what its passes rest on.

use crate::desk::*;
use serde_json::Value;

fn sample(name: &str) -> Value {
    let path = in_repository(&format!("fixtures/{name}"));
    let mut command = Desk::with(&[]).firelint("check --format json --lang en");
    let output = command.current_dir(path).output().unwrap();
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["projects"][0].take()
}

fn ruling<'a>(report: &'a Value, id: &str) -> &'a Value {
    report["rules"].as_array().unwrap().iter().find(|rule| rule["rule"] == id).unwrap()
}

fn value<'a>(evidence: &'a Value, name: &str) -> &'a Value {
    let mut values = evidence["values"].as_array().unwrap().iter();
    values.find(|value| value["name"] == name).unwrap_or_else(|| panic!("no {name} in {evidence}"))
}

#[test]
fn every_pass_has_evidence_and_every_rule_that_does_not_apply_a_reason() {
    for name in ["data-centre", "archive-room", "paint-store", "fire-tank", "tank-farm"] {
        for rule in sample(name)["rules"].as_array().unwrap() {
            let evidence = &rule["evidence"];
            assert_eq!(evidence.is_object(), rule["verdict"] == "pass", "{name}: {rule}");
            assert_eq!(rule["because"].is_string(), rule["verdict"] == "not-applicable", "{rule}");
            assert_eq!(evidence["subjects"] == 0, evidence["searched"].is_string(), "{rule}");
        }
    }
}

#[test]
fn the_subject_closest_to_failing_is_the_one_shown() {
    // Two thirds of 4 m is 2.667 m.
    let vents = "vent V1 机房 2,6,3.4\nvent V2 机房 4,6,2.8\nvent V3 机房 6,6,3.2\n";
    let report = Desk::with(&[("m.ifc", &model(vents))]).run("check --format json").project();
    let evidence = &ruling(&report, "cecs386-2014/vent-height")["evidence"];
    assert_eq!(evidence["subjects"], 3);
    assert_eq!(evidence["elements"][0]["name"], "V2");
    assert_eq!(value(evidence, "vent.sill_height")["value"], "2.8 m");
    assert_eq!(value(evidence, "zone.clear_height")["value"], "4 m");
    assert_eq!(value(evidence, "zone.clear_height")["origin"], "measured in the model");
    assert_eq!(value(evidence, "limit")["value"], "≥ 2.667 m");
    assert_eq!(evidence["rests_on"], serde_json::json!([]));
}

#[test]
fn a_calculated_pass_shows_the_room_and_the_declarations_under_it() {
    let report = sample("archive-room");
    let evidence = &ruling(&report, "gb50370-2005/agent-quantity")["evidence"];
    // The room is 10 × 7 × 3.6 m.
    assert_eq!(value(evidence, "gross_volume")["value"], "252 m³");
    assert_eq!(value(evidence, "clear_height")["value"], "3.6 m");
    let origin = value(evidence, "design_concentration")["origin"].as_str().unwrap();
    assert!(origin.starts_with("firelint.toml:"), "{origin}");
    assert_eq!(evidence["rests_on"][0], "declared");
}

#[test]
fn a_default_marks_a_pass_as_assumed() {
    let report = sample("fire-tank");
    let evidence = &ruling(&report, "tank-refill/claimed-refill")["evidence"];
    assert_eq!(value(evidence, "diameter_allowance")["origin"], "assumed");
    assert_eq!(evidence["rests_on"], serde_json::json!(["declared", "assumed"]));
}

#[test]
fn a_report_opens_with_what_was_checked() {
    let report = sample("data-centre");
    let zones = report["scope"].as_array().unwrap().iter().filter(|row| row["kind"] == "zone");
    let sizes: Vec<_> =
        zones.map(|zone| (zone["volume_m3"].as_f64(), zone["height_m"].as_f64())).collect();
    assert_eq!(sizes, [(Some(384.0), Some(4.0)), (Some(192.0), Some(4.0))]);
    let run = Desk::with(&[("m.ifc", &good())]).run("check");
    assert!(run.out.starts_with("What was checked"), "{}", run.out);
    run.says("192 m³, 4 m high").omits("closest to failing");
    Desk::with(&[("m.ifc", &good())]).run("check --verbose").says("closest to failing: V1");
}

#[test]
fn a_settled_value_is_listed_with_its_reason_and_review_does_not_accept_it() {
    let design = "[zone.'机房']\nvolume = { value = '300 m3', reason = 'with the annex' }";
    let desk = Desk::with(&[("m.ifc", &good()), ("firelint.toml", design)]);
    desk.run("check").says("with the annex").omits("model/conflict");
    desk.run("check --review").says("with the annex").says("model/conflict");
    desk.write("firelint.toml", "[zone.'机房']\nvolume = { value = '300 m3' }");
    desk.run("check").exits(2).says("needs both `value` and `reason`");
}

#[test]
fn a_key_that_nothing_uses_is_named() {
    let design = format!("{QUICK}[product.V1]\nk_factor = 40\n");
    let run = Desk::with(&[("m.ifc", &good()), ("firelint.toml", &design)]).run("check");
    run.says("no rule or formula used these keys of firelint.toml: `k_factor` (line 4)");
}
