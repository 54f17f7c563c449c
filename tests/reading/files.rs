//! Whole files: their coordinates, encodings, sections and damage.

use super::step::*;
use super::*;

fn conversion(east: f64, north: f64, x_axis: &str) -> String {
    let map = "<IFCPROJECTEDCRS('EPSG:4547',$,$,$,$,$,<IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)>)>";
    format!("@IFCMAPCONVERSION(#2,{map},{east:?},{north:?},0.,{x_axis},$);")
}

fn building(more: &str) -> String {
    file(&(product(10, "IFCSPACE", "room", &block(ORIGIN, [8.0, 6.0, 4.0])) + more))
}

/// A 2 m pipe along X, by its middle.
fn piping([x, y, z]: Point, more: &str) -> String {
    file(&(pipe(20, "pipe", &extruded(&disc(0.03), [x - 1.0, y, z], X, 2.0)) + more))
}

#[track_caller]
fn assert_pipe_at(files: &[String], wanted: Point) {
    assert_at(named(&run("graph", files, ""), "pipe"), wanted);
}

#[test]
fn files_are_aligned_by_their_map_conversions() {
    let site = building(&conversion(500_000.0, 3_400_000.0, "1.,0."));
    let shifted = conversion(500_040.0, 3_400_025.0, "1.,0.");
    assert_pipe_at(&[site.clone(), piping([-36.0, -22.0, 3.0], &shifted)], [4.0, 3.0, 3.0]);
    // Another building, although their own coordinates overlap.
    assert_pipe_at(&[site.clone(), piping([4.0, 3.0, 3.0], &shifted)], [44.0, 28.0, 3.0]);
    let turned = conversion(500_010.0, 3_400_000.0, "0.,1.");
    assert_pipe_at(&[site.clone(), piping([3.0, 6.0, 3.0], &turned)], [4.0, 3.0, 3.0]);
    assert_pipe_at(&[site.clone(), piping([500_004.0, 3_400_003.0, 3.0], "")], [4.0, 3.0, 3.0]);
    // The grid's 50 m are 50.02 m on the ground.
    let stretched = |east| conversion(east, 3_400_000.0, "1.,0.").replace("0.,$);", "0.,0.9996);");
    let apart =
        [building(&stretched(500_000.0)), piping([-46.02, 3.0, 3.0], &stretched(500_050.0))];
    assert_pipe_at(&apart, [4.0, 3.0, 3.0]);
    let offsets = list(
        [("Eastings", 500_040), ("Northings", 3_400_025)]
            .map(|(name, at)| value(name, &format!("IFCLENGTHMEASURE({at}.)"))),
    );
    assert_pipe_at(
        &[site, piping([-36.0, -22.0, 3.0], &set(1, "ePSet_MapConversion", &offsets))],
        [4.0, 3.0, 3.0],
    );
}

#[test]
fn files_that_share_coordinates_stay_together() {
    let (real, empty) =
        (conversion(500_000.0, 3_400_000.0, "1.,0."), conversion(0.0, 0.0, "1.,0."));
    let other_zone = conversion(38_500_000.0, 3_400_000.0, "1.,0.");
    for (first, second) in
        [(&*real, ""), ("", &real), (&real, &empty), (&real, &real), (&real, &other_zone)]
    {
        assert_pipe_at(&[building(first), piping([4.0, 3.0, 3.0], second)], [4.0, 3.0, 3.0]);
    }
}

#[test]
fn a_world_coordinate_system_moves_its_file() {
    let moved = piping([-96.0, 3.0, 3.0], "#6=IFCCARTESIANPOINT((100.,0.,0.));")
        .replace("3D(#5,", "3D(#6,");
    assert_pipe_at(&[building(""), moved], [4.0, 3.0, 3.0]);
}

#[test]
fn names_are_decoded_by_their_own_bytes() {
    const GBK: &[u8] = b"\xbb\xfa\xb7\xbf";
    let (utf8, room) =
        ("机房".as_bytes(), |id, name| product(id, "IFCSPACE", name, &block(ORIGIN, [1.0; 3])));
    let text = file(&(room(10, "~A") + &room(11, "~B") + "/* ~ */")).replace("'model'", "'~'");
    // The header, two names and a comment.
    for fills in [[GBK, utf8, utf8, GBK], [utf8, GBK, GBK, utf8], [GBK, GBK, utf8, GBK]] {
        let parts = text.split('~').zip(fills.into_iter().chain([&b""[..]]));
        let bytes: Vec<u8> =
            parts.flat_map(|(part, fill)| [part.as_bytes(), fill].concat()).collect();
        assert_eq!(names(&run("graph", &[bytes], ""), "rooms"), ["机房A", "机房B"]);
    }
}

#[test]
fn every_data_section_is_read() {
    let second = pipe(20, "pipe", &bar(0.0, 2.0, 0.03));
    for start in ["DATA;", "DATA('more',('IFC4'));"] {
        let found = run("graph", &[building(&format!("ENDSEC;\n{start}\n{second}"))], "");
        assert_eq!([names(&found, "rooms"), names(&found, "elements")], [["room"], ["pipe"]]);
    }
}

#[test]
fn a_second_project_in_other_units_is_refused() {
    let second = |prefix: &str| {
        let units = format!("<IFCUNITASSIGNMENT((<IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.)>))>");
        run("graph", &[building(&format!("#30=IFCPROJECT('',$,'Q',$,$,$,$,(#2),{units});"))], "")
    };
    assert!(second(".MILLI.")["error"]["message"].as_str().unwrap().contains("second IfcProject"));
    assert_eq!(second("$")["rooms"][0]["volume_m3"], 192.0);
}

#[test]
fn one_damaged_placement_is_one_finding() {
    let model = scene::ifc(
        "room 机房 0,0,0 8,6,4\nsystem 外储压七氟丙烷\npath -1,3,1.4 tank:C dn50 z+2.4 x+5 z-0.1 nozzle:N",
    );
    let root = model.lines().find(|line| line.contains("=IFCLOCALPLACEMENT($,")).unwrap();
    let own = root.split('=').next().unwrap();
    for damaged in
        [root.replace("($,", &format!("({own},")), root.replace("($,", "(#999999,"), String::new()]
    {
        let report = run("check", &[model.replace(root, &damaged)], "");
        let findings = report["findings"].as_array().unwrap();
        let damage = findings.iter().filter(|finding| finding["rule"] == "model/unreadable-record");
        let messages: Vec<&str> = damage.map(|one| one["message"].as_str().unwrap()).collect();
        assert!(matches!(messages[..], [one] if one.contains("8 elements")), "{messages:?}");
    }
}
