//! What is drawn on and round a sprayed object.

use crate::{Change, Sample, holds, text};

/// A round object of a sample: its name, the scene's words for its shape, and its diameter.
struct Vessel {
    name: String,
    words: Vec<String>,
    diameter: f64,
}

impl Vessel {
    fn point(&self, word: usize) -> Vec<f64> {
        self.words[word].split(',').map(|part| part.parse().unwrap()).collect()
    }

    fn is_sphere(&self) -> bool {
        self.words[0] == "sphere"
    }
}

fn vessels(sample: &Sample) -> Vec<Vessel> {
    let vessel = |line: &str| {
        let words: Vec<String> = line.split(' ').map(String::from).collect();
        let diameter = match words[0].as_str() {
            "sphere" => words[3].parse().ok()?,
            "cylinder" => words[4].parse().ok()?,
            _ => return None,
        };
        let is_object = sample.checked("object").iter().any(|row| text(&row["name"]) == words[1]);
        is_object.then(|| Vessel { name: words[1].clone(), words, diameter })
    };
    sample.project.scene.lines().filter_map(vessel).take(1).collect()
}

#[test]
fn lagging_and_a_manhole_change_nothing() {
    holds(|sample, random| {
        let mut changes = Vec::new();
        for vessel in vessels(sample) {
            let (name, at) = (&vessel.name, vessel.point(2));
            let lagged = vessel.diameter + 2.0 * random.between(0.01, 0.03);
            let lagging = match &vessel.words[2..4] {
                [centre, _] if vessel.is_sphere() => format!("sphere 保温层 {centre} {lagged}"),
                ends => format!("cylinder 保温层 {} {lagged}", ends.join(" ")),
            };
            changes.push(Change::innocent("lagging", sample.project.with(&lagging)));
            let (sin, cos) = random.between(0.0, std::f64::consts::TAU).sin_cos();
            let z = at[2] + if vessel.is_sphere() { 0.0 } else { random.between(1.0, 5.0) };
            let [from, to] = [-0.1, 0.2].map(|beyond| {
                let out = vessel.diameter / 2.0 + beyond;
                format!("{},{},{z}", at[0] + out * cos, at[1] + out * sin)
            });
            for joint in [format!("into={name}"), String::new()] {
                let manhole = format!("cylinder 侧人孔 {from} {to} 0.5 {joint}");
                changes.push(Change::innocent(manhole.clone(), sample.project.with(&manhole)));
            }
        }
        changes
    });
}

#[test]
fn a_clearance_box_changes_nothing() {
    holds(|sample, random| {
        let is_sprayed = sample.project.design.contains("水喷雾");
        let reach = random.between(1.0, 2.0);
        let clearance = format!("box 检修空间 -{reach},-{reach},0 5,5,2.2");
        Vec::from_iter(
            is_sprayed
                .then(|| Change::innocent("a clearance box", sample.project.with(&clearance))),
        )
    });
}

#[test]
fn nozzles_cannot_be_capped_or_screened_unnoticed() {
    holds(|sample, _| {
        let capped = |name: &str, count: usize| {
            let mut project = sample.project.clone();
            project.scene = project.scene.replacen(&format!("nozzle:{name}"), "cap", count);
            project
        };
        match sample.name.as_str() {
            "generator-room" => {
                let duct = "box 风管 0,-0.6,0.3 3.6,-0.4,2.4 class=IfcDuctSegment";
                vec![
                    Change::guilty(
                        "two nozzles capped",
                        capped("南喷头{}", 2),
                        &["spray-intensity", "nozzle-count"],
                    ),
                    Change::guilty(
                        "a duct along one side",
                        sample.project.with(duct),
                        &["coverage"],
                    ),
                ]
            }
            "tank-farm" => {
                vec![Change::guilty("a break in a ring", capped("一号罐喷头{}", 4), &["coverage"])]
            }
            "transformer-and-sphere" => {
                vec![Change::guilty(
                    "a radiator short of two",
                    capped("散热器喷头{}", 2),
                    &["spray-intensity"],
                )]
            }
            _ => Vec::new(),
        }
    });
}
