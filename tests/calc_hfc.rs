//! The HFC-227ea calculations, against figures worked by hand from the printed formulas.

mod scene;

use serde_json::Value;
use std::{fs, process::Command};

/// 144 m³. DN50 (52.7 mm) runs 7.7 m through one elbow; DN32 (35.4 mm) runs 1.6 m to N1 and 2.1 m to N2,
/// each through a tee and an elbow. The nozzles are 2.8 m above the container's foot and 1.6 m above its outlet.
const ROOM: &str = "
room R 0,0,0 8,6,3
vent V R 4,6,2.4
system S
path -2,3,1.2 tank:C size=0.4,1.2 dn50 z+1.7 x+3 x+3 dn32 [ y+1.5 z-0.1 nozzle:N1 ] y-2 z-0.1 nozzle:N2
";

const SHARED: &str = r#"
[system.S]
altitude = "1200 m"
min_temperature = "10 degC"
solid_volume = "4 m3"
enclosure_pressure = "1500 Pa"
container_residue = "3 kg"
siphon_length = "1 m"
equivalent_length = { elbow = { DN32 = "1 m", DN50 = "1.5 m" }, tee = { DN32 = "1.9 m" } }
"#;

const STORED: &str = r#"
standard = "gb50370-2005"
design_concentration = "9 %"
discharge_time = "10 s"
stored_agent = "97 kg"
container_volume = "120 L"
storage_pressure = "4.2 MPa"
"#;

const EXTERNAL: &str = r#"
standard = "cecs386-2014"
design_concentration = "7.6 %"
discharge_time = "8 s"
stored_agent = "80 kg"
container_volume = "80 L"
roughness = "0.12 mm"
container_pressure = "2.5 MPa"
nitrogen_pressure = "13.5 MPa"
cylinder_count = 1
cylinder_volume = "40 L"
container_rating = "10 MPa"

[product.V]
contraction_coefficient = 0.6

[product."N*"]
discharge_coefficient = 0.9
discharge_curve = [["0.6 MPa", "0.012 kg/s/mm2"], ["2.5 MPa", "0.050 kg/s/mm2"]]
"#;

fn run(command: &str, scene: &str, design: &str) -> Value {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("model.ifc"), scene::ifc(scene)).unwrap();
    fs::write(dir.path().join("firelint.toml"), design).unwrap();
    let mut firelint = Command::new(env!("CARGO_BIN_EXE_firelint"));
    let output = firelint
        .args([command, "--format", "json", "--lang", "en"])
        .arg(dir.path())
        .output()
        .unwrap();
    let report: Value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    report["projects"][0].clone()
}

fn sheet(scene: &str, design: &str) -> Value {
    run("calc", scene, &format!("{SHARED}{design}"))["calculations"][0].clone()
}

fn named<'a>(list: &'a Value, key: &str, name: &str) -> &'a Value {
    list.as_array()
        .unwrap()
        .iter()
        .find(|item| item[key] == name)
        .unwrap_or_else(|| panic!("no {name} in {list}"))
}

fn nozzle<'a>(sheet: &'a Value, name: &str) -> &'a Value {
    named(&sheet["nozzles"], "name", name)
}

/// To one part in 5000.
#[track_caller]
fn assert_figures(found: &Value, expected: &[(&str, f64)]) {
    for &(key, wanted) in expected {
        let figure = found[key].as_f64().unwrap_or_else(|| panic!("no {key} in {found}"));
        assert!((figure - wanted).abs() <= 2e-4 * wanted.abs(), "{key} is {figure}, not {wanted}");
    }
}

#[test]
fn stored_pressure_quantities() {
    let expected = [
        ("altitude_factor", 0.863),               // 0.885 - 0.055 × 200/500
        ("vapour_volume_m3_kg", 0.13203),         // 0.1269 + 0.000513 × 10
        ("design_mass_kg", 90.504),               // 0.863 × 140 / 0.13203 × 9/91
        ("main_flow_kg_s", 9.0504),               // W / 10
        ("required_vent_area_m2", 0.035052),      // 0.15 × 9.0504 / √1500
        ("required_storage_kg", 93.504),          // one space strands nothing
        ("actual_concentration_percent", 9.3153), // x / (1 + x), x = 94 × 0.13203 / (0.863 × 140)
        ("filling_density_kg_m3", 808.33),        // 97 / 0.12
    ];
    assert_figures(&sheet(ROOM, STORED)["values"], &expected);
}

#[test]
fn stored_pressure_network() {
    let sheet = sheet(ROOM, STORED);
    let expected = [
        ("pipe_volume_m3", 0.020437), // 2.1813 L/m × 7.7 + 0.98423 L/m × 3.7
        ("pipe_volume_ratio_percent", 29.645), // over 97 / 1407
        ("gas_space_m3", 0.051059),   // 0.12 × (1 - 808.33 / 1407)
        ("mid_pressure_mpa", 2.1180), // 4.3 × 0.051059 / (0.051059 + 90.504 / 2814 + 0.020437)
        ("first_gradient_mpa_m", 0.0023476), // 5.75e5 × 9.0504² / ((1.74 + 2 lg(52.7 / 0.12))² × 52.7⁵)
        ("loss_spread_percent", 11.111),     // 5 m against 4.5 m of one pipe
    ];
    assert_figures(&sheet["values"], &expected);
    // The main loses 10.2 × 0.0023476, and a branch 0.004747 a metre. The container is still
    // (51.748 / 1407 - 0.020437) / 0.12 = 13.6 % full, so the lift is 2.6366 m, or 0.036392 MPa.
    // Table C-2 gives 4.25 + 1.5 × 0.0363 = 4.3045 kg/s/cm², and 4.5252 kg/s needs 1.0513 cm².
    assert_figures(
        nozzle(&sheet, "N1"),
        &[("pressure_mpa", 2.03635), ("orifice_area_mm2", 105.13), ("size_code", 14.576)],
    );
    assert_figures(nozzle(&sheet, "N2"), &[("pressure_mpa", 2.03398), ("flow_kg_s", 4.5252)]);
}

#[test]
fn a_zone_of_two_spaces_shares_its_flow_by_volume_and_strands_agent() {
    let scene = format!("{ROOM}room 吊顶层 0,0,3.05 8,6,3.8\npath 1,3,2.9 dn32 z+0.6 nozzle:N3");
    let sheet = sheet(&scene, STORED);
    // 176 m³ take 113.78 kg. N3 is nearest, so 2.4 m of DN50 and all the other DN32 stay full: 8.8767 L.
    assert_figures(&sheet["values"], &[("design_mass_kg", 113.776), ("pipe_residue_kg", 12.4896)]);
    assert_figures(nozzle(&sheet, "N3"), &[("flow_kg_s", 11.3776 * 36.0 / 180.0)]);
    assert_figures(nozzle(&sheet, "N1"), &[("flow_kg_s", 11.3776 * 72.0 / 180.0)]);
}

#[test]
fn external_quantities() {
    let expected = [
        ("altitude_factor", 0.863258), // 5.4402e-9 × 1200² - 1.2048e-4 × 1200 + 1
        ("flooding_factor_kg_m3", 0.62297), // 0.076 / 0.924 / 0.13203
        ("design_mass_kg", 75.290),    // × 140
        ("main_flow_kg_s", 8.9407),    // 0.95 M / 8
        ("pipe_residue_kg", 0.69241),  // 1407 × 0.98423 L/m × 0.5
        ("required_storage_kg", 78.982), // M + 3 + 0.692
        ("mixture_density_kg_m3", 1.66562), // 7.278 × 0.076 + 1.204 × 0.924
        ("required_vent_area_m2", 0.048243), // 8.9407 / (0.6 × 7.278 × √(3000 / 1.66562))
        ("loading_factor", 0.73916),   // 1.04 × 80 / (1407 × 0.08)
    ];
    assert_figures(&sheet(ROOM, EXTERNAL)["values"], &expected);
}

#[test]
fn external_pressures_with_the_interface_in_the_container() {
    let sheet = sheet(ROOM, EXTERNAL);
    // λ is 0.025234 and 0.028033, so the main loses 0.0028582 MPa a metre over 10.2 m, and the branches
    // 0.0058044 over 4.5 and 5 m. The lift from the siphon's foot is 2.6 m.
    let expected = [
        ("nitrogen_in_pipes_m3", 0.0),
        ("required_container_pressure_mpa", 0.69406),
        ("arrival_time_s", 3.4821), // 1407 × (2.1813e-3 × 8.7 / 8.9407 + 0.98423e-3 × 1.6 / 4.4703)
    ];
    assert_figures(&sheet["values"], &expected);
    assert_figures(nozzle(&sheet, "N2"), &[("pressure_mpa", 2.40594)]);
    // The curve gives 0.048177 kg/s/mm², and N₀ = √(4 × 0.9 × 92.79 / 0.98π) / 0.79375.
    assert_figures(
        nozzle(&sheet, "N1"),
        &[("pressure_mpa", 2.40884), ("orifice_area_mm2", 92.790), ("size_code", 13.123)],
    );
}

#[test]
fn external_pressures_with_the_interface_in_the_main() {
    let sheet =
        sheet(&ROOM.replace("-2,3,1.2", "-26,3,1.2").replace("x+3 x+3", "x+27 x+3"), EXTERNAL);
    // 74.970 L of pipe, less (75.29 / 2 + 0.692) / 1407, is the first 21.878 m.
    assert_figures(&sheet["values"], &[("nitrogen_in_pipes_m3", 0.047722)]);
    // Nitrogen loses 0.0018 MPa and 0.0010 by rising; liquid 11.257 × 0.0028582 + 4.5 × 0.0058044, and gains 0.0014.
    assert_figures(nozzle(&sheet, "N1"), &[("pressure_mpa", 2.4403)]);
}

#[test]
fn nitrogen_container_and_tests() {
    let expected = [
        ("nitrogen_density_kg_m3", 157.34),           // 11.655 × 13.5
        ("container_nitrogen_density_kg_m3", 38.594), // × (2.5 / 13.5)^(1/1.2)
        ("pipe_nitrogen_kg", 0.7742), // each run at the mean of 2.4833, 2.4550, 2.4336 and 2.408 MPa
        ("required_nitrogen_volume_m3", 0.031827), // (38.594 × (0.08 - 3 / 1407) + 0.7742) / (157.34 - 38.594)
        ("required_nitrogen_kg", 5.2080),          // 11.655 × 14.04 × V_N
        ("required_container_rating_mpa", 9.4201), // 1.15 × (14.04 × (0.04 / 0.060867)^1.4 + 0.391)
        ("required_hydrostatic_test_mpa", 15.0),
        ("required_pneumatic_test_mpa", 11.0),
        ("required_leak_test_mpa", 10.0),
        ("required_nitrogen_test_mpa", 15.444), // 1.1 × 14.04
    ];
    assert_figures(&sheet(ROOM, EXTERNAL)["values"], &expected);
}

#[test]
fn a_regulator_and_a_nitrogen_line() {
    let regulated = "regulator_pressure = \"2.5 MPa\"\nnitrogen_line_length = \"5 m\"\nnitrogen_line_bore = \"15 mm\"";
    let expected = [
        // 38.594 × 8.9407 / 1407 = 0.24524 kg/s; 8e9 × 0.0355 × 0.24524² × 5 / (π² × 40.392 × 15⁵)
        ("nitrogen_line_loss_mpa", 0.28211),
        ("cylinder_mid_density_kg_m3", 42.190),
        ("required_container_rating_mpa", 3.25), // 1.3 × 2.5
        ("required_nitrogen_test_mpa", 2.75),    // 1.1 × 2.5
    ];
    assert_figures(
        &sheet(ROOM, &EXTERNAL.replace("container_pressure = \"2.5 MPa\"", regulated))["values"],
        &expected,
    );
}

#[test]
fn local_application_sums_its_nozzles() {
    let design = include_str!("examples/bases/hfc-local/firelint.toml").to_owned()
        + "\n[product.N1]\nflow = \"3 kg/s\"\n";
    let sheet = &run("calc", include_str!("examples/bases/hfc-local/model.scene"), &design)["calculations"]
        [0];
    // 3 + 3 × 2 kg/s for 15 s, with no factor of 0.95, and 3 kg left in the container.
    assert_figures(
        &sheet["values"],
        &[("main_flow_kg_s", 9.0), ("design_mass_kg", 135.0), ("required_storage_kg", 138.0)],
    );
    assert_figures(nozzle(sheet, "N1"), &[("flow_kg_s", 3.0)]);
}

#[test]
fn a_lone_open_container_carries_the_whole_flow() {
    let (scene, design) = (
        include_str!("../fixtures/data-centre/model.scene"),
        include_str!("../fixtures/data-centre/firelint.toml"),
    );
    let project = run("calc", scene, design);
    // 0.95 × 0.99399 × 0.59967 kg/m³: 378 m³ in 8 s from two containers, and 189 m³ in 10 s from one.
    for (zone, flow) in [("主机房", 26.756 / 2.0), ("UPS室", 10.702)] {
        assert_figures(
            &named(&project["calculations"], "subject", zone)["sections"][0],
            &[("flow_kg_s", flow)],
        );
    }
}

#[test]
fn other_agents_are_reported_as_not_covered() {
    for (system, agent) in [("IG541气体灭火系统", "IG541"), ("热气溶胶灭火系统", "aerosol")]
    {
        let report = run("check", &ROOM.replace("system S", &format!("system {system}")), "");
        assert!(
            report.to_string().contains(&format!("{agent} systems are not covered")),
            "{report}"
        );
        assert!(
            report["rules"].as_array().unwrap().iter().all(|rule| rule["verdict"] != "pass"),
            "{report}"
        );
    }
}
