//! What is stated twice, or stated against the model, and nozzles that are taken away.

use crate::{Change, holds, items, text};

#[test]
fn stating_what_the_model_shows_changes_nothing() {
    holds(|sample, random| {
        let mut project = sample.project.clone();
        for zone in sample.checked("zone") {
            let (name, volume) = (text(&zone["name"]), zone["volume_m3"].as_f64().unwrap());
            project = project.set(&format!("[zone.\"{name}\"] volume = \"{volume} m3\""));
        }
        let pipe = random.pick(&sample.elements("pipe")).unwrap();
        let (guid, bore) = (text(&pipe["guid"]), &pipe["bore_mm"]);
        project = project.set(&format!("[product.\"{guid}\"] inner_diameter = \"{bore} mm\""));
        vec![Change::innocent("a volume and a bore that agree", project)]
    });
}

#[test]
fn no_value_passes_for_being_declared_against_the_model() {
    holds(|sample, random| {
        let mut changes = Vec::new();
        if let Some(zone) = random.pick(&sample.checked("zone")) {
            let (name, factor) = (text(&zone["name"]), random.between(0.5, 0.9));
            let volume = zone["volume_m3"].as_f64().unwrap() * factor;
            let project =
                sample.project.set(&format!("[zone.\"{name}\"] volume = \"{volume} m3\""));
            changes.push(Change::guilty("a smaller volume", project, &["conflict"]));
            let weak = sample.project.with(&format!("set {name}门 FireRating=\"0.2 h\""));
            let project = weak.set(&format!("[product.\"{name}门\"] fire_rating = \"1.5 h\""));
            changes.push(Change::guilty(
                "a weak door declared strong",
                project,
                &["conflict", "fire-rating"],
            ));
        }
        let mut rules = items(&sample.check["rules"]);
        if rules.any(|rule| text(&rule["rule"]).ends_with("/pipe-material")) {
            let pipe = random.pick(&sample.elements("pipe")).unwrap();
            let project =
                sample.project.with(&format!("set \"{}\" 材质=PVC-U", text(&pipe["name"])));
            changes.push(Change::guilty(
                "a plastic pipe shown as steel",
                project,
                &["conflict", "pipe-material"],
            ));
        }
        changes
    });
}

#[test]
fn a_nozzle_cannot_be_taken_away_unnoticed() {
    holds(|sample, random| {
        let nozzle = random.pick(&sample.elements("nozzle")).map(|nozzle| text(&nozzle["name"]));
        let gone = |name: &str| {
            let project = sample.project.with(&format!("remove \"{name}\""));
            Change::guilty(format!("without {name}"), project, &["open-end", "nozzle-pressure"])
        };
        nozzle.map(gone).into_iter().collect()
    });
}
