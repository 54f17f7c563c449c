//! Dry powder and tank refill, against figures worked from the printed formulas.
//! The commentary's two examples are with the formulas that they test, in `src/systems/powder/two_phase_flow.rs`.

mod variant;

use serde_json::Value;
use variant::{Variant, firelint, run};

const SYSTEM: &str = r#"[system."干粉灭火系统"]"#;
const ZONE: &str = r#"[zone."油漆库"]"#;
const INLET: &str = r#"[system."消防水池补水"]"#;

fn paint_store() -> Variant {
    Variant::of("fixtures/paint-store")
}

fn bath() -> Variant {
    Variant::of("tests/examples/bases/dip-tank")
}

fn fire_tank() -> Variant {
    Variant::of("fixtures/fire-tank")
}

fn sheet(variant: Variant) -> Value {
    run("calc", &[variant])[0]["calculations"][0].clone()
}

#[track_caller]
fn close(what: &str, found: &Value, worked: f64) {
    assert!(
        found.as_f64().is_some_and(|found| (found - worked).abs() <= 5e-4 * worked.abs() + 1e-9),
        "{what}: {found}, not {worked}"
    );
}

#[track_caller]
fn expect(variant: Variant, worked: &[(&str, f64)]) -> Value {
    let sheet = sheet(variant);
    for (key, value) in worked {
        close(key, &sheet["values"][key], *value);
    }
    sheet
}

#[track_caller]
fn along_governing_path(sheet: &Value, key: &str, worked: &[f64]) {
    let path = sheet["governing_path"].as_array().unwrap();
    assert_eq!(path.len(), worked.len());
    for (number, value) in path.iter().zip(worked) {
        close(key, &sheet["sections"][number.as_u64().unwrap() as usize - 1][key], *value);
    }
}

#[test]
fn a_closed_zone() {
    // 0.7 × (8 × 6 × 4 - 6), in 25 s.
    expect(
        paint_store(),
        &[
            ("net_volume_m3", 186.0),
            ("inner_surface_m2", 208.0),
            ("design_mass_kg", 130.2),
            ("main_flow_kg_s", 5.208),
        ],
    );
}

#[test]
fn openings_and_ventilation() {
    // 1 % of 208 m² is 2.08 and 5 % is 10.4, so 2 m² adds nothing, 2.08 and 3 add 2.5 kg/m², and 10.4 adds 5.
    // 1440 m³/h for 25 s is 10 m³.
    let zone = paint_store()
        .with("opening 洞口 油漆库 8,4,1 size=2,1.5")
        .set(&format!(r#"{ZONE} openings = ["2 m2", "2.08 m2", "10.4 m2"]"#))
        .set(&format!(r#"{ZONE} ventilation_flow = "1440 m3/h""#));
    expect(
        zone,
        &[
            ("net_volume_m3", 196.0),
            ("opening_allowance_kg", 64.7),
            ("design_mass_kg", 137.2 + 64.7),
        ],
    );
}

#[test]
fn the_vent() {
    // ρ_q = 1.012 × 1.165; ν_H = 94.679 / 2615.57; ν_X = (1/1.012 + 0.7/2125 + 0.0308/1.17898) / 1.9358, as the commentary has it.
    // A = 5.208 × 0.036198 / (0.6 × √(2400 × 0.52412)).
    expect(
        paint_store(),
        &[
            ("two_phase_volume_m3_kg", 0.036198),
            ("mixture_volume_m3_kg", 0.52412),
            ("required_vent_area_m2", 0.008859),
        ],
    );
}

#[test]
fn the_area_method() {
    // 2 × 1.2 kg/s × 30 s.
    expect(bath(), &[("design_mass_kg", 72.0), ("main_flow_kg_s", 2.4)]);
}

#[test]
fn the_volume_method() {
    let by_volume = bath().set(r#"[object."浸油槽"] method = "volume""#);
    // In the open: (2 + 3) × (1 + 3) × (1 + 1.5) m, at 0.04 kg/s/m³ for 30 s.
    let open = [("enclosure_volume_m3", 50.0), ("design_mass_kg", 60.0)];
    expect(by_volume.clone(), &open);
    // A wall 0.5 m behind it: 5 × 3 × 2.5 m, with 5 m of its 16 m round walled. q = 0.04 - 0.006 × 5/16.
    let walled = by_volume.with("box 隔墙 2,6,0 10,6.2,6 class=IfcWall");
    expect(walled, &[("enclosure_volume_m3", 37.5), ("design_mass_kg", 37.5 * 0.038125 * 30.0)]);
    // A low wall encloses nothing.
    expect(by_volume.with("box 矮墙 2,6,0 10,6.2,1.2 class=IfcWall"), &open);
}

// The governing path, as (bore mm, flow kg/s, length + table A-2 m, lift m), each iterated by 4.0.7 to 4.0.10:
// (41, 5.208, 0.6, 0.6), (41, 5.208, 1.7 + 8.3, 1.7), (41, 5.208, 1 + 2.8, 0), (41, 5.208, 5, 0),
// (35, 2.604, 1.5 + 9.7, 0), (21, 1.302, 2 + 16, 0), (21, 1.302, 0.2 + 5.3, -0.2).
#[test]
fn pressures_backward() {
    let sheet = expect(
        paint_store().unset(&format!("{SYSTEM} start_pressure")),
        &[("required_start_pressure_mpa", 0.39554)],
    );
    along_governing_path(&sheet, "equivalent_length_m", &[0.0, 8.3, 2.8, 0.0, 9.7, 16.0, 5.3]);
    along_governing_path(
        &sheet,
        "start_pressure_mpa",
        &[0.39554, 0.39308, 0.36190, 0.35045, 0.33502, 0.31297, 0.16474],
    );
}

#[test]
fn pressures_forward_and_the_orifice() {
    let sheet = expect(paint_store(), &[("least_nozzle_pressure_mpa", 0.41457)]);
    along_governing_path(
        &sheet,
        "end_pressure_mpa",
        &[0.59763, 0.57242, 0.56380, 0.55232, 0.53570, 0.44476, 0.41457],
    );
    // 1.302 / (0.005 + 0.02 × (0.41457 - 0.1))
    close("orifice", &sheet["nozzles"][0]["orifice_area_mm2"], 115.31);
}

#[test]
fn the_makers_curve_replaces_the_formula() {
    let curve = |size: u32, gradient: f64| {
        format!(r#"DN{size} = [["1 kg/s", "{gradient} MPa/m"], ["6 kg/s", "{gradient} MPa/m"]]"#)
    };
    let curves = [curve(40, 0.003), curve(32, 0.002), curve(20, 0.005)].join(", ");
    // 19.4 × 0.003 + 11.2 × 0.002 + 23.5 × 0.005 = 0.1981 MPa of friction, and 0.00368 MPa of lift.
    expect(
        paint_store().set(&format!("{SYSTEM} loss_curve = {{ {curves} }}")),
        &[("least_nozzle_pressure_mpa", 0.39822)],
    );
}

#[test]
fn the_store() {
    // 8.3 m of 41 mm, 3 m of 35 mm and 8.8 m of 21 mm, each run holding gas at its mean pressure; m_r = m_gr / 0.044.
    let pipes = [
        ("pipe_volume_m3", 0.016892),
        ("pipe_gas_kg", 0.12766),
        ("pipe_residue_kg", 2.9014),
        ("required_purge_gas_kg", 1.2766),
    ];
    // 130.2 + 5 + 2.901; over 0.85 × 850; and 150 / (0.3 × 850).
    let store = [
        ("required_storage_kg", 138.101),
        ("required_container_volume_m3", 0.19114),
        ("loading_factor", 0.58824),
    ];
    expect(paint_store(), &[&pipes[..], &store].concat());
}

#[test]
fn compressed_expellant() {
    // 0.044 × 130.2, and 0.3 × 7 × 1.165. With the pipes' that is 8.303 kg; a cylinder gives 10 × 0.04 × 14.4 × 1.165 = 6.710.
    // Two hold 2 × 0.04 × 151 × 1.165.
    expect(
        paint_store(),
        &[
            ("design_gas_kg", 5.7288),
            ("container_gas_kg", 2.4465),
            ("required_cylinders", 2.0),
            ("required_gas_kg", 14.073),
        ],
    );
}

#[test]
fn liquefied_expellant() {
    // At 1.84 kg/m³: 5.729 + 3.864 + about 0.2 = 9.8 kg. A 4 L cylinder gives 0.004 × (600 - 12.88) = 2.348, so 4.2 are needed.
    let lines = [
        r#"expellant = "carbon-dioxide""#,
        r#"gas_density = "1.84 kg/m3""#,
        r#"cylinder_filling_ratio = "600 kg/m3""#,
        r#"cylinder_volume = "4 L""#,
    ];
    let store =
        lines.iter().fold(paint_store(), |store, line| store.set(&format!("{SYSTEM} {line}")));
    expect(
        store,
        &[("container_gas_kg", 3.864), ("required_cylinders", 5.0), ("required_gas_kg", 12.0)],
    );
}

#[test]
fn refill() {
    // H_0 = 100 - 6. L = 23.6 m of pipe, a gate valve 0.6, a check valve 6.7, three elbows 9 and the level valve 34.
    // With d = 0.1053 m and C = 100: a = 6.39e-8 / d⁴, b = 2.77e-5 × 73.9 / (100^1.85 × d^4.87), c = 30 / 80².
    let terms = [
        ("available_head_kpa", 94.0),
        ("calculated_length_m", 73.9),
        ("exit_term", 5.1974e-4),
        ("friction_term", 0.023545),
    ];
    // Q = 0.8 × √(94 / 0.028752); formula 6 by bisection; V = (216 - Q) × 2.
    let results = [
        ("refill_flow_m3_h", 45.742),
        ("exact_refill_flow_m3_h", 73.134),
        ("velocity_m_s", 1.459),
        ("required_tank_volume_m3", 340.52),
    ];
    expect(fire_tank(), &[&terms[..], &results].concat());
}

#[test]
fn refill_through_copper() {
    // C = 130, and appendix C's 16.3 m count 1.33 times: L = 79.279 m and b = 0.015546.
    let copper = Variant {
        scene: fire_tank().scene.replace("镀锌钢管", "铜管 type=铜管"),
        ..fire_tank()
    };
    expect(
        copper,
        &[
            ("calculated_length_m", 79.279),
            ("refill_flow_m3_h", 53.841),
            ("exact_refill_flow_m3_h", 84.389),
        ],
    );
}

#[test]
fn refill_that_cannot_be_counted_on() {
    expect(
        fire_tank().set(&format!("{INLET} continuous_supply = false")),
        &[("required_tank_volume_m3", 432.0)],
    );
    let weak = fire_tank().set(&format!(r#"{INLET} supply_pressure = "5 kPa""#));
    expect(
        weak,
        &[
            ("refill_flow_m3_h", 0.0),
            ("exact_refill_flow_m3_h", 0.0),
            ("required_tank_volume_m3", 432.0),
        ],
    );
}

#[test]
fn the_refill_table() {
    let cell = |options: &[&str]| {
        let table = &firelint(&[&["calc", "--table"], options].concat())["table"];
        let column = table["columns"]
            .as_array()
            .unwrap()
            .iter()
            .position(|heading| heading == "L=100 m")
            .unwrap();
        table["rows"]
            .as_array()
            .unwrap()
            .iter()
            .find(|row| row[0] == 100.0 && row[2] == 100.0)
            .unwrap()[column]
            .clone()
    };
    // DN100 (105 mm), 100 kPa and 100 m: a = 5.257e-4 and b = 0.032306, so Q = √(100 / 0.032832).
    close("steel", &cell(&[]), 55.2);
    // C = 140 gives b = 0.017336, and the meter adds 0.0046875.
    close("plastic, with a meter", &cell(&["--material", "plastic", "--meter", "80 m3/h"]), 66.6);
}
