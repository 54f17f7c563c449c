//! Spaces that are no rooms, spaces that are drawn wrongly, and holes.

use crate::{Change, Sample, holds, text};

/// A zone that a sample's scene draws as a box: its name and two opposite corners.
struct Zone {
    name: String,
    low: [f64; 3],
    high: [f64; 3],
}

fn zones(sample: &Sample) -> Vec<Zone> {
    let path = format!("{}/fixtures/{}/model.scene", env!("CARGO_MANIFEST_DIR"), sample.name);
    let scene = std::fs::read_to_string(path).unwrap();
    let point = |word: &str| {
        let parts: Vec<f64> = word.split(',').map(|part| part.parse().unwrap()).collect();
        [parts[0], parts[1], parts[2]]
    };
    let mut zones = Vec::new();
    for name in sample.checked("zone").into_iter().map(|zone| text(&zone["name"])) {
        let line = scene.lines().find(|line| line.starts_with(&format!("room {name} "))).unwrap();
        let words: Vec<&str> = line.split(' ').collect();
        zones.push(Zone { name: name.into(), low: point(words[2]), high: point(words[3]) });
    }
    zones
}

#[test]
fn spaces_that_are_no_rooms_and_hollows_that_are_no_holes_change_nothing() {
    holds(|sample, random| {
        let mut changes = Vec::new();
        for Zone { name, low: [x, y, z], high: [east, north, top] } in zones(sample) {
            let mut add = |title: &str, line: String| {
                changes.push(Change::innocent(
                    format!("{title} in {name}"),
                    sample.project.with(&line),
                ));
            };
            let by = random.between(0.2, 1.5);
            let space = |by: f64, top: f64| {
                format!("{},{},{z} {},{},{top}", x - by, y - by, east + by, north + by)
            };
            add("a floor area", format!("room 面积 {} predefined=GFA", space(by, top)));
            add("a let area", format!("room 面积 {} predefined=GFA", space(-by, top)));
            add("a second space", format!("room 建筑房间 {}", space(0.0, z + 2.438)));
            let niche = format!(
                "{},{},{} {},{},{}",
                x + by,
                north - 0.01,
                z + 1.0,
                x + by + 0.5,
                north + 0.1,
                z + 1.5
            );
            add("a niche", format!("box 龛 {niche} class=IfcOpeningElement voids={name}-wall3"));
            let beam = format!("{},{y},{} {},{north},{top}", x + by, top - 0.1, x + by + 0.3);
            add("a beam", format!("box 梁 {beam} class=IfcBeam"));
        }
        changes
    });
}

#[test]
fn a_hole_or_a_lowered_space_never_goes_unnoticed() {
    holds(|sample, random| {
        let mut changes = Vec::new();
        for Zone { name, low: [x, y, z], high: [east, north, top] } in zones(sample) {
            let mut add = |title: &str, lines: &[String], rules| {
                let project =
                    lines.iter().fold(sample.project.clone(), |so_far, line| so_far.with(line));
                changes.push(Change::guilty(format!("{title} in {name}"), project, rules));
            };
            // A hole that any gas code forbids, and that is over 15 % of a powder zone's surface.
            let (head, holed) =
                (z + random.between(0.2, 0.3), &["openings-close", "agent-quantity"][..]);
            let is_gas = crate::items(&sample.check["rules"])
                .any(|rule| text(&rule["rule"]).ends_with("/openings-close"));
            let holed = if is_gas { &holed[..1] } else { &holed[1..] };
            let hole = format!(
                "opening 洞口 {name} {},{north},{z} size=3,2",
                x + random.between(1.6, 2.0)
            );
            add("a hole", &[hole], holed);
            let low_wall =
                format!("box 矮墙 {x},{north},{z} {east},{},{head} class=IfcWall", north + 0.2);
            add("a low wall", &[format!("remove {name}-wall3"), low_wall], holed);
            let lowered = format!(
                "room 房间 {x},{y},{z} {east},{north},{}",
                z + (top - z) * random.between(0.5, 0.9)
            );
            add("a lowered space", &[format!("remove {name}"), lowered], &["room-extent"]);
        }
        changes
    });
}
