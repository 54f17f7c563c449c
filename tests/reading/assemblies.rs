//! Each thing counts once, whether it is a whole or a part, and only if it is there.

use super::step::*;
use super::*;

fn two_pipes() -> String {
    pipe(11, "a", &bar(0.0, 2.0, 0.03)) + &pipe(12, "b", &bar(2.0, 5.0, 0.03))
}

fn status(owner: u32, set_name: &str, name: &str, word: &str) -> String {
    set(owner, set_name, &value(name, &format!("IFCLABEL('{word}')")))
}

#[test]
fn a_run_of_pipes_is_its_pipes_and_hands_down_what_it_states() {
    let size = |owner, size: &str| {
        set(owner, "Sizes", &value("NominalDiameter", &format!("IFCLENGTHMEASURE({size})")))
    };
    let records = [
        two_pipes(),
        pipe(10, "run", ""),
        product(20, "IFCELEMENTASSEMBLY", "deluge valve set", ""),
        whole(10, &[11, 12]),
        whole(20, &[10]).replace("AGGREGATES", "NESTS"),
        size(20, "0.05"),
        size(12, "0.04"),
        "#30=IFCSYSTEM('',$,'S',$,$);@IFCRELASSIGNSTOGROUP('',$,$,$,(#20),$,#30);".into(),
    ];
    let found = graph(&records.concat());
    assert_eq!(names(&found, "elements"), ["a", "b"]);
    assert_eq!(["a", "b"].map(|name| named(&found, name)["dn_mm"].clone()), [50, 40]);
    assert_eq!(["a", "b"].map(|name| named(&found, name)["system"].clone()), ["S", "S"]);
}

#[test]
fn a_whole_that_is_drawn_as_well_as_its_parts_counts_once() {
    let found =
        graph(&(two_pipes() + &pipe(10, "run", &bar(0.0, 5.0, 0.03)) + &whole(10, &[11, 12])));
    assert_eq!(names(&found, "elements"), ["a", "b"]);
}

#[test]
fn the_links_of_a_whole_pass_to_the_part_that_lies_there() {
    let end = [5.0, 0.0, 0.0];
    let valve = product(13, "IFCVALVE", "v", "") + &port(21, 13, end);
    let found = graph(
        &(two_pipes()
            + &pipe(10, "run", "")
            + &whole(10, &[11, 12])
            + &valve
            + &port(20, 10, end)
            + &link(20, 21)),
    );
    let wanted = [&named(&found, "b")["guid"], &named(&found, "v")["guid"]];
    let is_pair = |pair: &Value| wanted.iter().all(|guid| pair.as_array().unwrap().contains(guid));
    assert!(found["connections"].as_array().unwrap().iter().any(is_pair), "{found}");
    assert_eq!(found["connections_by_ports"], 1);
}

#[test]
fn a_valve_is_one_valve_whatever_its_parts_are_called() {
    let records = [
        product(10, "IFCVALVE", "v", ""),
        product(11, "IFCVALVE", "casting", &bar(0.0, 0.2, 0.05)),
        product(12, "IFCBUILDINGELEMENTPROXY", "阀", ""),
        product(13, "IFCBUILDINGELEMENTPART", "阀", &block([0.0, -0.05, 0.05], [0.2, 0.1, 0.15])),
        product(14, "IFCPIPEFITTING", "flange", &bar(0.2, 0.22, 0.05)),
        whole(10, &[11, 12, 14]),
        whole(12, &[13]),
    ];
    let found = graph(&records.concat());
    assert_eq!(names(&found, "elements"), ["v"]);
}

#[test]
fn nozzles_that_lie_apart_are_not_one_nozzle() {
    let nozzle = |id, name, items: &str| product(id, "IFCFIRESUPPRESSIONTERMINAL", name, items);
    let records = [
        nozzle(10, "row", ""),
        nozzle(11, "a", &bar(0.0, 0.1, 0.02)),
        nozzle(12, "b", &bar(3.0, 3.1, 0.02)),
    ];
    assert_eq!(names(&graph(&(records.concat() + &whole(10, &[11, 12]))), "elements"), ["a", "b"]);
}

#[test]
fn wholes_in_a_circle_lose_nothing() {
    let found = graph(&(two_pipes() + &whole(11, &[12]) + &whole(12, &[11]) + &whole(11, &[11])));
    assert_eq!(names(&found, "elements"), ["a", "b"]);
}

const ZONE: &str = "room 机房 0,0,0 8,6,4
system 外储压七氟丙烷
path -1,3,1.4 tank:C dn50 z+2.4 x+5 z-0.1 nozzle:N";

/// A scene with some records more, which may be placed by #4 as in [`file`].
fn with_records(scene: &str, records: &str) -> String {
    let placed = format!("#400004=IFCLOCALPLACEMENT($,{});", axes(ORIGIN, Z));
    let more = numbered(&(placed + &records.replace(",#4,", ",#400004,")));
    scene::ifc(scene).replacen("DATA;\n", &format!("DATA;\n{more}"), 1)
}

fn judged(records: &str, rule: &str) -> String {
    let model = with_records(ZONE, records);
    verdict(&run("check", &[model], ""), &format!("cecs386-2014/{rule}")).into()
}

#[test]
fn a_vent_or_a_door_has_the_body_of_its_parts() {
    for (class, part) in
        [("IFCELEMENTASSEMBLY", "IFCPLATE"), ("IFCBUILDINGELEMENTPROXY", "IFCBUILDINGELEMENTPROXY")]
    {
        let vent = |sill: f64| {
            let blade = |id, z| product(id, part, "blade", &block([3.0, -0.1, z], [0.4, 0.1, 0.2]));
            product(9000, class, "泄压口", "")
                + &blade(9001, sill)
                + &blade(9002, sill + 0.2)
                + &whole(9000, &[9001, 9002])
        };
        assert_eq!(
            [3.0, 2.5].map(|sill| judged(&vent(sill), "vent-height")),
            ["pass", "fail"],
            "{class}"
        );
    }
    let door = [
        product(9000, "IFCDOOR", "door", ""),
        product(9001, "IFCMEMBER", "frame", &block([3.0, -0.1, 0.0], [0.1, 0.1, 2.1])),
        product(9002, "IFCPLATE", "leaf", &block([3.1, -0.1, 0.0], [0.9, 0.1, 2.1])),
        whole(9000, &[9001, 9002]),
        set(9000, "Pset_DoorCommon", &value("SelfClosing", "IFCBOOLEAN(.F.)")),
    ];
    assert_eq!(judged(&door.concat(), "doors"), "fail");
}

#[test]
fn what_is_demolished_or_temporary_is_not_there() {
    let cases = [
        ("Pset_PipeSegmentTypeCommon", "Status", "DEMOLISH", false),
        ("Pset_PipeSegmentTypeCommon", "Status", "Temporary", false),
        ("Pset_PipeSegmentTypeCommon", "Status", "拆除", false),
        ("Pset_PipeSegmentTypeCommon", "Status", "EXISTING", true),
        ("Approval", "Status", "Temporary", true),
        ("Phasing", "Phase Demolished", "New Construction", false),
        ("Phasing", "Phase Demolished", "None", true),
        ("阶段化", "拆除的阶段", "阶段 1", false),
        ("阶段化", "拆除的阶段", "无", true),
        ("AC_Pset_RenovationAndPhasing", "Renovation Status", "To Be Demolished", false),
    ];
    for (set_name, name, word, stays) in cases {
        let found = graph(&(two_pipes() + &status(11, set_name, name, word)));
        assert_eq!(names(&found, "elements"), &["a", "b"][usize::from(!stays)..], "{name}: {word}");
    }
}

#[test]
fn parts_and_fillings_go_with_what_holds_them() {
    let gone = |owner| status(owner, "Pset_WallCommon", "Status", "DEMOLISH");
    let run = two_pipes() + &pipe(10, "run", "") + &whole(10, &[11, 12]);
    assert!(names(&graph(&(run.clone() + &gone(10))), "elements").is_empty());
    assert!(names(&graph(&(run + &gone(11) + &gone(12))), "elements").is_empty());
    let vent = block([3.0, -0.1, 3.0], [0.4, 0.1, 0.4]);
    let wall = [
        product(9000, "IFCWALL", "wall", &block([0.0, -0.1, 0.0], [8.0, 0.1, 4.0])),
        product(9001, "IFCOPENINGELEMENT", "hole", &vent),
        product(9002, "IFCDAMPER", "泄压口", &vent),
        "@IFCRELVOIDSELEMENT('',$,$,$,#9000,#9001);@IFCRELFILLSELEMENT('',$,$,$,#9001,#9002);"
            .into(),
    ];
    assert_eq!(judged(&wall.concat(), "vent-present"), "pass");
    assert_ne!(judged(&(wall.concat() + &gone(9000)), "vent-present"), "pass");
}

#[test]
fn a_whole_that_is_drawn_only_by_its_axis_has_the_body_of_its_parts() {
    let run = pipe(10, "run", &polyline(&[ORIGIN, [5.0, 0.0, 0.0]])).replace("'Body'", "'Axis'");
    let length = |id, items: &str| product(id, "IFCBUILDINGELEMENTPART", "length", items);
    let parts = length(11, &bar(0.0, 2.0, 0.03)) + &length(12, &bar(2.0, 5.0, 0.03));
    assert_eq!(named(&graph(&(run + &parts + &whole(10, &[11, 12]))), "run")["length_m"], 5.0);
}

#[test]
fn a_vessels_courses_are_one_vessel_and_a_bank_is_its_cylinders() {
    let tanks = |second: Point| {
        let tank = |id, name, at| product(id, "IFCTANK", name, &extruded(&disc(0.2), at, Z, 1.0));
        let parts = tank(11, "a", ORIGIN) + &tank(12, "b", second);
        names(
            &graph(&(product(10, "IFCTANK", "whole", "") + &parts + &whole(10, &[11, 12]))),
            "elements",
        )
    };
    assert_eq!(tanks(Z), ["whole"]);
    assert_eq!(tanks([0.4, 0.0, 0.0]), ["a", "b"]);
}

#[test]
fn a_valve_keeps_its_name_and_takes_the_ports_of_its_one_casting() {
    let end = [5.0, 0.0, 0.0];
    let valve = product(10, "IFCVALVE", "雨淋阀", "")
        + &product(13, "IFCVALVE", "casting", &bar(5.0, 5.2, 0.05));
    let ports = port(20, 12, end) + &port(21, 13, end) + &link(20, 21);
    let found = graph(&(two_pipes() + &valve + &whole(10, &[13]) + &ports));
    assert_eq!(names(&found, "elements"), ["a", "b", "雨淋阀"]);
    assert_eq!(
        (&named(&found, "雨淋阀")["function"], &found["connections_by_ports"]),
        (&"deluge".into(), &1.into())
    );
}

#[test]
fn an_assembly_of_typed_parts_can_still_be_the_protected_object() {
    let spray = "system 水喷雾\npath -3,-2,1 dn50 x+1 valve:雨淋阀 x+4 y+1 nozzle:N";
    let design = "[system.\"水喷雾\"]\nstandard = \"gb50219-1995\"\n[object.\"主变\"]\nhazard = \"transformer\"";
    let area = |records: String| {
        run("calc", &[with_records(spray, &records)], design)["calculations"][0]["values"]["measured_area_m2"].clone()
    };
    let body = |name| product(9001, "IFCTRANSFORMER", name, &block(ORIGIN, [4.0, 2.0, 3.0]));
    let assembly =
        product(9000, "IFCELEMENTASSEMBLY", "主变", "") + &body("本体") + &whole(9000, &[9001]);
    // The top and four sides.
    assert_eq!([area(body("主变")), area(assembly)], [44.0, 44.0]);
}
