//! Valves that stand shut: beside a line, and in it.

use crate::{Change, Random, Sample, holds, text};

fn point(value: &serde_json::Value) -> [f64; 3] {
    [0, 1, 2].map(|axis| value[axis].as_f64().unwrap())
}

/// A valve that some discharge cannot do without.
fn hand_valve<'a>(sample: &'a Sample, random: &mut Random) -> Option<&'a str> {
    let mut valves = sample.elements("valve");
    valves.retain(|valve| matches!(text(&valve["function"]), "gate" | "selector" | "deluge"));
    valves.retain(|valve| !text(&valve["name"]).contains('泵'));
    random.pick(&valves).map(|valve| text(&valve["name"]))
}

#[test]
fn a_shut_bypass_changes_nothing() {
    holds(|sample, random| {
        let mut meters = sample.elements("meter");
        meters.extend(sample.elements("strainer"));
        meters.retain(|device| ["水表", "过滤器"].contains(&text(&device["name"])));
        let Some(device) = random.pick(&meters) else { return Vec::new() };
        // Both samples lay these along x, with a metre of pipe on each side.
        let ([x, y, z], aside) = (point(&device["position_m"]), random.between(0.6, 1.0));
        let line =
            format!("path {},{y},{z} dn50 y+{aside} x+0.6 valve:旁通闸阀 x+0.6 y-{aside}", x - 0.6);
        let project = sample.project.with(&line);
        vec![Change::innocent("a shut bypass", project)]
    });
}

#[test]
fn a_shut_valve_in_the_line_is_never_passed() {
    holds(|sample, random| {
        let shut = |name: &str| {
            let table = format!("[product.\"{name}\"]");
            let project = sample.project.set(&format!("{table} kind = \"gate\""));
            Change::guilty(
                format!("{name} as a shut gate valve"),
                project.set(&format!("{table} normally_open = false")),
                &["shut-valve", "nozzle-pressure", "claimed-refill"],
            )
        };
        hand_valve(sample, random).map(shut).into_iter().collect()
    });
}
