//! The figures of rooms, against hand calculations.

#[allow(dead_code)]
mod variant;

use serde_json::Value;
use variant::{Variant, run};

/// One room of 8 × 6 × 3 m, with its walls and slabs.
fn room() -> Variant {
    Variant::of("tests/examples/bases/hfc-room").with("walls R\nslabs R")
}

/// The volume, floor area, height and inner surface of the room that has the nozzles.
fn figures(graph: &Value) -> [f64; 4] {
    let rooms = graph["rooms"].as_array().unwrap();
    let room = rooms.iter().max_by_key(|room| room["elements"].as_array().unwrap().len()).unwrap();
    ["volume_m3", "floor_area_m2", "clear_height_m", "inner_surface_m2"]
        .map(|key| room["measured"][key].as_f64().unwrap())
}

#[test]
fn a_room_measures_the_same_whatever_its_space_and_wherever_it_stands() {
    let spaces =
        ["", "room A 0,0,0 8,6,2.438", "room A -0.1,-0.1,-0.1 8.1,6.1,7", "room A 1,1,1 5,5,2"];
    let places = ["", "file rotate=27.4 offset=512345,3456789,-4.2 unit=mm"];
    let mut all = Vec::new();
    for (space, place) in spaces.iter().flat_map(|space| places.map(|place| (space, place))) {
        all.push(room().with(&format!("remove R\n{space}\n{place}")));
    }
    for (graph, variant) in run("graph", &all).iter().zip(&all) {
        for (found, expected) in figures(graph).into_iter().zip([144.0, 48.0, 3.0, 180.0]) {
            assert!((found - expected).abs() < 1e-3, "{found} for {expected} in {}", variant.scene);
        }
    }
}

#[test]
fn a_stepped_top_counts_with_its_riser() {
    let stepped = room().with(
        "remove R-roof\nbox 低 0,0,3 5,6,3.2 class=IfcSlab\nbox 高 5,0,4 8,6,4.2 class=IfcSlab",
    );
    // 30 m² at 3 m and 18 m² at 4 m. The sides gain 3 + 6 + 3 m², and the riser is 6 m².
    let found = figures(&run("graph", &[stepped])[0]);
    for (found, expected) in found.into_iter().zip([162.0, 48.0, 4.0, 198.0]) {
        assert!((found - expected).abs() < 1e-3, "{found} for {expected}");
    }
}

#[test]
fn a_route_goes_through_the_door_and_round_the_corner() {
    let pack = tempfile::tempdir().unwrap();
    let rules = pack.path().join("house");
    std::fs::create_dir(&rules).unwrap();
    // From the door's middle at (4, -0.1) by (5, -4) to (8, -5): √16.21 + √10 = 7.188 m.
    let rule = "[[rule]]\nname = 'route'\nforce = 'shall'\nmessage.en = 'no'\nmessage.zh = '否'\n\
        for = \"zone, door in zone.doors, way in door.outside['manual_release']\"\n\
        require = 'abs(way.walk - 7.188 m) < 1 mm and not way.in_sight'\n";
    std::fs::write(rules.join("route.toml"), rule).unwrap();
    let project = room()
        .with("door M R 4,0,0\nroom 走道 plan=3,-0.2;3,-6;9,-6;9,-4;5,-4;5,-0.2 z=0,3")
        .with("box 手动启动按钮 8,-5,1.5")
        .set(&format!("[lint] rules = ['{}']", rules.display()));
    let report = &run("check", &[project])[0];
    let route =
        report["rules"].as_array().unwrap().iter().find(|rule| rule["rule"] == "house/route");
    assert_eq!(route.unwrap()["verdict"], "pass", "{route:?}");
}
