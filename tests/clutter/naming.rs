//! Other names for the same parts, things that are only named after them, and unknown devices.

use crate::{Change, holds, text};

#[test]
fn an_extinguisher_or_a_control_box_changes_nothing() {
    holds(|sample, random| {
        let pipe = random.pick(&sample.elements("pipe")).unwrap();
        let [x, y, z] = [0, 1, 2].map(|axis| pipe["position_m"][axis].as_f64().unwrap());
        let things = [
            "手提式干粉灭火器 class=IfcFireSuppressionTerminal",
            "柜式七氟丙烷灭火器箱 class=IfcBuildingElementProxy",
            "消防泵控制柜 class=IfcBuildingElementProxy",
            "雨淋阀标识 class=IfcValve",
        ];
        let mut project = sample.project.clone();
        for (number, thing) in things.iter().enumerate() {
            let ((name, class), x) = (thing.split_once(' ').unwrap(), x + 60.0 + number as f64);
            project = project.with(&format!("box {name} {x},{y},{z} size=0.2,0.2,0.5 {class}"));
        }
        vec![Change::innocent("things named after fire parts", project)]
    });
}

#[test]
fn an_accessory_in_a_name_changes_nothing() {
    holds(|sample, random| {
        let mut project = sample.project.clone();
        for kind in ["nozzle", "valve", "strainer", "pump", "container"] {
            let Some(part) = random.pick(&sample.elements(kind)) else { continue };
            let lists =
                ["(带压力表)", "（含过滤器、控制箱）", " - 配止回阀", " with pressure switch"];
            let (name, list) = (text(&part["name"]), random.pick(&lists).unwrap());
            project = project.with(&format!("set \"{name}\" object_type=\"{name}{list}\""));
        }
        vec![Change::innocent("accessories in names", project)]
    });
}

#[test]
fn an_unknown_device_in_the_line_leaves_no_pressure_passed() {
    holds(|sample, random| {
        let mut valves = sample.elements("valve");
        valves.retain(|valve| ["check", "deluge", "selector"].contains(&text(&valve["function"])));
        valves.retain(|valve| !text(&valve["name"]).contains("备用"));
        let is_powder = sample.check["systems"][0]["standard"] == "gb50347-2004";
        let Some(function) =
            random.pick(&valves).filter(|_| !is_powder).map(|own| &own["function"])
        else {
            return Vec::new();
        };
        let mut project = sample.project.clone();
        for valve in valves.iter().filter(|valve| valve["function"] == *function) {
            let guid = text(&valve["guid"]);
            project = project.set(&format!("[product.\"{guid}\"] kind = \"unrecognised\""));
        }
        vec![Change::guilty("an unknown device", project, &["nozzle-pressure", "claimed-refill"])]
    });
}
