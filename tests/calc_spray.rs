//! Water spray's calculation sheet, against figures worked by hand from the printed formulas.
//!
//! Throughout, DN50 has a bore of 52.7 mm and so a calculation bore of 51.7 mm. A nozzle of K 100 at 0.35 MPa
//! gives 100 √3.5 / 60 = 3.11805 L/s, which is 1.48529 m/s in DN50 and loses 0.0000107 v² / D^1.3 = 0.00111038 MPa/m.

#[path = "scene/mod.rs"]
mod scene;

use serde_json::Value;
use std::process::Command;

const BATH: &str = "box 油槽 9,-1,0 11,1,1\nsystem 水喷雾\n";
/// 12 m of pipe, one elbow of 1.5 m, and a fall of 2 m.
const LINE: &str = "path 0,0,5 valve:进水阀 dn50 x+4 valve:雨淋阀 x+6 z-2 nozzle:N1";

fn run(command: &str, scene: &str, year: u32, design: &str) -> Value {
    let dir = tempfile::tempdir().unwrap();
    let design = format!(
        "[object.\"*油槽\"]\nhazard = \"liquid-flash-60-120\"\nspray_duration = \"0.5 h\"\n\
         [product.IfcFireSuppressionTerminal]\nk_factor = 100\n[product.\"*雨淋阀\"]\nresistance = 0.002\n\
         [system.\"水喷雾\"]\nstandard = \"gb50219-{year}\"\nsource = \"进水阀\"\n{design}"
    );
    std::fs::write(dir.path().join("model.ifc"), scene::ifc(&format!("{BATH}{scene}"))).unwrap();
    std::fs::write(dir.path().join("firelint.toml"), design).unwrap();
    let mut firelint = Command::new(env!("CARGO_BIN_EXE_firelint"));
    let output = firelint
        .arg(command)
        .arg(dir.path())
        .args(["--format", "json", "--lang", "en"])
        .output()
        .unwrap();
    assert!(
        matches!(output.status.code(), Some(0 | 1)),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["projects"][0].take()
}

fn sheet(scene: &str, year: u32, design: &str) -> Value {
    run("calc", scene, year, design)["calculations"][0].take()
}

fn row<'a>(list: &'a Value, key: &str, name: &str) -> &'a Value {
    list.as_array()
        .unwrap()
        .iter()
        .find(|row| row[key] == name)
        .unwrap_or_else(|| panic!("no {key} is {name}"))
}

#[track_caller]
fn near(row: &Value, expected: &[(&str, f64)]) {
    for (key, expected) in expected {
        let found = row[key].as_f64().unwrap_or_else(|| panic!("{key} is unknown in {row}"));
        assert!(
            (found - expected).abs() <= 1e-4 * expected.abs() + 1e-9,
            "{key} is {found}, not {expected}"
        );
    }
}

#[test]
fn the_inlet_pressure_needed_is_losses_nozzle_and_lift() {
    // Friction 13.5 × 0.00111038 = 0.014990; the valve 0.002 × 3.11805² = 0.019444; H = Σh + 0.35 − 0.02.
    let expected = [
        ("calculated_flow_l_s", 3.11805),
        ("first_gradient_mpa_m", 0.00111038),
        ("valve_loss_mpa", 0.019444),
        ("path_loss_mpa", 0.034434),
        ("path_lift_m", -2.0),
        ("required_inlet_pressure_mpa", 0.364434),
    ];
    near(&sheet(LINE, 1995, "")["values"], &expected);
}

#[test]
fn the_later_edition_takes_a_flat_loss_at_the_valve() {
    // 0.014990 + 0.08 + 0.35 − 0.02
    near(
        &sheet(LINE, 2014, "")["values"],
        &[("valve_loss_mpa", 0.08), ("required_inlet_pressure_mpa", 0.424990)],
    );
}

#[test]
fn a_given_inlet_pressure_sets_the_flow() {
    // At 1 L/s the pipe takes 0.00154184, the valve 0.002 and the nozzle 0.036: Q = √(0.52 / 0.03954184).
    let old = sheet(LINE, 1995, "inlet_pressure = \"0.5 MPa\"");
    near(&old["nozzles"][0], &[("flow_l_min", 217.583), ("pressure_mpa", 0.473423)]);
    near(&old["values"], &[("required_inlet_pressure_mpa", 0.364434)]);
    // Q = √((0.52 − 0.08) / 0.03754184)
    near(
        &sheet(LINE, 2014, "inlet_pressure = \"0.5 MPa\"")["values"],
        &[("calculated_flow_l_s", 3.42349)],
    );
}

#[test]
fn a_pump_runs_where_its_curve_meets_the_networks() {
    // 0.6 − 0.05 Q = 0.03954184 Q² − 0.02
    let pumped = sheet(LINE, 1995, r#"pump_curve = [["0 L/s", "0.6 MPa"], ["6 L/s", "0.3 MPa"]]"#);
    near(&pumped["values"], &[("calculated_flow_l_s", 3.37766), ("inlet_pressure_mpa", 0.431117)]);
}

#[test]
fn a_pumps_curve_is_not_extended() {
    let pumped = sheet(LINE, 1995, r#"pump_curve = [["0 L/s", "0.6 MPa"], ["2 L/s", "0.5 MPa"]]"#);
    assert!(pumped["values"]["calculated_flow_l_s"].is_null());
    near(&pumped["values"], &[("required_inlet_pressure_mpa", 0.364434)]);
}

#[test]
fn a_percentage_replaces_the_equivalent_lengths_but_not_the_valve() {
    // 1.25 × 12 × 0.00111038 + 0.019444 + 0.33
    near(
        &sheet(LINE, 1995, "local_loss = \"25 %\"")["values"],
        &[("required_inlet_pressure_mpa", 0.366100)],
    );
}

#[test]
fn an_orifice_plate_costs_velocity_heads() {
    let scene = LINE.replace("x+6", "x+3 orifice:孔板 x+3");
    // v² / 2g = 0.00112441 MPa. With (30 / 51.7)² = 0.336714, ξ = (1.75 / 0.336714 × 0.763286 / 0.838286 − 1)² = 13.930.
    for (design, loss) in
        [("orifice_diameter = \"30 mm\"", 0.015663), ("loss_coefficient = 10", 0.011244)]
    {
        let values = &sheet(&scene, 2014, &format!("[product.\"孔板\"]\n{design}"))["values"];
        near(values, &[("required_inlet_pressure_mpa", 0.424990 + loss)]);
    }
}

#[test]
fn a_throttle_pipe_costs_its_friction_and_its_tapers() {
    // In 26.3 mm, v = 5.73960 m/s and i = 0.0399212; the tapers take 0.7 v² / 2g = 0.011753.
    // 10 × 0.00111038 + 2 × 0.0399212 + 0.011753 + 0.019444 + 0.33
    let scene = LINE.replace("x+6", "x+2 dn25 x+2:节流管 dn50 x+2");
    near(
        &sheet(&scene, 1995, "local_loss = \"0 %\"")["values"],
        &[("required_inlet_pressure_mpa", 0.452144)],
    );
}

#[test]
fn stainless_and_copper_follow_hazen_williams_in_the_later_edition() {
    for material in ["不锈钢管", "铜管"] {
        let scene = format!("default pipe material={material} type={material}\n{LINE}");
        // 105 × 130^−1.85 × 0.0517^−4.87 × 0.00311805^1.85 = 0.548755 kPa/m, over 12 + 1.33 × 1.5 m; + 0.08 + 0.33.
        near(
            &sheet(&scene, 2014, "")["values"],
            &[("first_gradient_mpa_m", 0.000548755), ("required_inlet_pressure_mpa", 0.417680)],
        );
        near(&sheet(&scene, 1995, "")["values"], &[("first_gradient_mpa_m", 0.00111038)]);
    }
}

#[test]
fn each_nozzle_discharges_by_its_own_pressure() {
    let scene = "path 0,0,2 valve:进水阀 dn50 x+9.9 [ y+0.1 nozzle:N1 ] dn25 x+3 nozzle:N2";
    let tree = sheet(
        scene,
        1995,
        "local_loss = \"0 %\"\n[product.N1]\nk_factor = 40\n[product.N2]\nk_factor = 40",
    );
    // N2 gives 1.24722 L/s, which loses 3 × 0.0063874 in DN25. The stub to N1 loses 0.000019, and 40 √3.69143 = 76.852.
    near(row(&tree["nozzles"], "name", "N2"), &[("pressure_mpa", 0.35), ("flow_l_min", 74.833)]);
    near(
        row(&tree["nozzles"], "name", "N1"),
        &[("pressure_mpa", 0.369143), ("flow_l_min", 76.852)],
    );
    // 2.52809 L/s loses 9.9 × 0.00072994 in the main.
    near(&tree["values"], &[("required_inlet_pressure_mpa", 0.376388)]);
}

#[test]
fn a_ring_shares_the_flow_by_the_root_of_its_lengths() {
    // Ways of 4 m and 12 m: the shorter takes 1 / (1 + √(4 / 12)) = 63.397 %.
    let scene =
        "path 0,0,2 valve:进水阀 dn50 x+4 @A x+4 @B x+2 nozzle:N1\npath @A dn50 y+4 @C x+4 >B";
    let ring = sheet(scene, 1995, "local_loss = \"0 %\"");
    near(row(&ring["sections"], "from", "C"), &[("flow_l_s", 1.14128)]);
    // (6 + 4 × 0.63397²) × 0.00111038 + 0.35
    near(&ring["values"], &[("required_inlet_pressure_mpa", 0.358447)]);
}

#[test]
fn demand_water_and_time_follow_from_the_flow() {
    let expected = [
        // 4 m² at 20 L/(min·m²), from a nozzle of 187.08 L/min.
        ("protected_area_m2", 4.0),
        ("required_flow_l_min", 80.0),
        ("required_nozzles", 1.0),
        ("delivered_intensity_l_min_m2", 46.771),
        // 1.05 × 3.11805, for 1800 s.
        ("design_flow_l_s", 3.27395),
        ("water_volume_m3", 5.89311),
        // The 8 m behind the valve, at the true bore of 52.7 mm.
        ("dry_volume_l", 17.4502),
        ("fill_time_s", 5.59652),
        ("response_time_s", 15.59652),
    ];
    near(&sheet(LINE, 1995, "safety_factor = 1.05\nvalve_delay = \"10 s\"")["values"], &expected);
}

#[test]
fn valves_are_calculated_alone_and_in_their_groups() {
    // A common 4 m, then 7 m and a fall of 2 m to each bath.
    let scene = "box 北油槽 3,4,0 5,6,1\nmove 油槽 x-6,y-5\npath 0,0,5 valve:进水阀 dn50 x+4 \
                 [ y+1 valve:北雨淋阀 y+4 z-2 nozzle:N1 ] y-1 valve:南雨淋阀 y-4 z-2 nozzle:N2";
    let all =
        &run("calc", scene, 1995, "local_loss = \"0 %\"\nsimultaneous = [[\"油槽\", \"北油槽\"]]")
            ["calculations"];
    for alone in ["油槽", "北油槽"].map(|name| row(all, "subject", name)) {
        // 11 × 0.00111038 + 0.019444 + 0.33
        near(
            &alone["values"],
            &[("calculated_flow_l_s", 3.11805), ("required_inlet_pressure_mpa", 0.361659)],
        );
        assert_eq!(alone["governs"], false);
    }
    // Twice the flow loses four times as much in the common pipe: (4 × 4 + 7) × 0.00111038 + 0.019444 + 0.33.
    let both = row(all, "subject", "油槽 + 北油槽");
    near(
        &both["values"],
        &[("calculated_flow_l_s", 6.23610), ("required_inlet_pressure_mpa", 0.374983)],
    );
    assert_eq!(both["governs"], true);
}

#[test]
fn a_nozzle_without_pressure_gives_no_flow_and_draws_none_in() {
    // 0.05 MPa cannot lift water 8 m. The other nozzle gets √(0.05 / (10 × 0.00011421 + 0.036)) = 1.16025 L/s.
    let scene = "path 0,0,2 valve:进水阀 dn50 x+5 [ z+8 nozzle:N2 ] x+5 nozzle:N1";
    let starved = sheet(scene, 1995, "local_loss = \"0 %\"\ninlet_pressure = \"0.05 MPa\"");
    near(row(&starved["nozzles"], "name", "N2"), &[("pressure_mpa", 0.0), ("flow_l_min", 0.0)]);
    near(&starved["values"], &[("calculated_flow_l_s", 1.16025)]);
}

#[test]
fn a_reducing_valve_holds_its_setting() {
    // From 0.4 MPa, 5 m and a fall of 2 m: Q = √(0.42 / (5 × 0.00011421 + 0.036)).
    let scene = LINE.replace("x+6", "x+3 valve:减压阀 x+3");
    let design = "local_loss = \"0 %\"\ninlet_pressure = \"1 MPa\"\n[product.\"减压阀\"]\noutlet_pressure = \"0.4 MPa\"";
    near(&sheet(&scene, 2014, design)["values"], &[("calculated_flow_l_s", 3.38888)]);
}

#[test]
fn one_fault_is_one_finding_that_cites_both_codes() {
    let report = run("check", LINE, 2014, "inlet_pressure = \"0.3 MPa\"");
    let findings = &report["findings"];
    assert!(
        row(findings, "rule", "gb50219-2014/nozzle-pressure")["citations"]
            .to_string()
            .contains("6.0.5-4")
    );
    assert!(
        findings
            .as_array()
            .unwrap()
            .iter()
            .all(|finding| finding["rule"] != "gb55036-2022/spray-nozzle-pressure")
    );
}

#[test]
fn cooling_between_the_two_limits_says_that_the_general_code_is_met() {
    // The nozzle keeps 0.036 / 0.03754 of 0.24 + 0.02 − 0.08, which is 0.173 MPa.
    let report = run(
        "check",
        LINE,
        2014,
        "inlet_pressure = \"0.24 MPa\"\n[object.\"油槽\"]\nhazard = \"liquefied-gas-facility\"",
    );
    let finding = row(&report["findings"], "rule", "gb50219-2014/nozzle-pressure");
    assert!(finding["notes"].to_string().contains("alone would be met"), "{finding}");
    assert!(!finding["citations"].to_string().contains("55036"));
}

#[test]
fn a_standby_reducing_valve_changes_little() {
    // Both hold 0.4 MPa, so the flow lies between that of one valve and √(0.42 / (4 × 0.00011421 + 0.036)) = 3.39419.
    let scene = LINE.replace("x+6", "x+2 @A x+1 valve:减压阀 x+1 @B x+2")
        + "\npath @A dn50 y+1 x+1 valve:备用减压阀 x+1 >B";
    let design = "local_loss = \"0 %\"\ninlet_pressure = \"1 MPa\"\n[product.\"*减压阀\"]\noutlet_pressure = \"0.4 MPa\"";
    let values = &sheet(&scene, 2014, design)["values"];
    assert!(
        values["calculated_flow_l_s"].as_f64().is_some_and(|flow| (3.3888..3.3942).contains(&flow)),
        "{values}"
    );
}

#[test]
fn a_shadow_is_reported_with_its_area_and_place() {
    // The tip is 1.95 m over the bath, and a plate 0.3 m square is halfway: its shadow is 0.6 m square, twice as far out.
    let scene = format!("{LINE}\nbox 挡板 10.1,0.1,1.974 10.4,0.4,1.975");
    let report = run(
        "check",
        &scene,
        1995,
        "[product.N1]\nspray_angle = \"90 deg\"\neffective_range = \"3 m\"",
    );
    let finding = row(&report["findings"], "rule", "gb50219-1995/coverage");
    let area: f64 =
        finding["message"].as_str().unwrap().split(' ').find_map(|word| word.parse().ok()).unwrap();
    assert!((area - 0.36).abs() < 0.03, "{finding}");
    let point: [f64; 3] = serde_json::from_value(finding["position_m"].clone()).unwrap();
    assert!(
        point.iter().zip([10.5, 0.5, 1.0]).all(|(found, expected)| (found - expected).abs() < 0.05),
        "{finding}"
    );
}
