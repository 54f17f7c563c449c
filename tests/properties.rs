//! What must hold of every project. Seeded; `PROPERTIES=all` tries every sample project and every removal.

#[path = "properties/arithmetic.rs"]
mod arithmetic;
mod variant;

use serde_json::Value;
use std::collections::BTreeMap;
use variant::{Variant, run};

/// Their sprays take seconds to trace in a debug build.
const SLOW: &[&str] = &["fixtures/tank-farm", "fixtures/transformer-and-sphere"];

fn is_thorough() -> bool {
    std::env::var("PROPERTIES").is_ok_and(|value| value == "all")
}

struct Random(u64);

impl Random {
    /// From 0 to 1.
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    fn sample<T>(&mut self, mut all: Vec<T>, count: usize) -> Vec<T> {
        while all.len() > count && !is_thorough() {
            all.swap_remove((self.next() * all.len() as f64) as usize);
        }
        all
    }
}

/// The samples, with a local application, a shared powder store and a small water spray.
fn projects() -> Vec<(String, Variant)> {
    let fixtures = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures"))
        .unwrap()
        .map(Result::unwrap);
    let fixtures = fixtures.filter(|entry| entry.path().join("model.scene").is_file());
    let mut dirs: Vec<String> =
        fixtures.map(|entry| format!("fixtures/{}", entry.file_name().to_string_lossy())).collect();
    dirs.retain(|dir| is_thorough() || !SLOW.contains(&dir.as_str()));
    dirs.sort();
    dirs.extend(
        ["dip-tank", "powder-pair", "spray"].map(|base| format!("tests/examples/bases/{base}")),
    );
    dirs.into_iter().map(|dir| (dir.clone(), Variant::of(&dir))).collect()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn verdicts(report: &Value) -> BTreeMap<&str, &str> {
    items(&report["rules"]).map(|rule| (text(&rule["rule"]), text(&rule["verdict"]))).collect()
}

fn figures(report: &Value) -> BTreeMap<String, Option<f64>> {
    let mut all = BTreeMap::new();
    for sheet in items(&report["calculations"]) {
        let subject = text(&sheet["subject"]);
        all.extend(
            sheet["values"]
                .as_object()
                .unwrap()
                .iter()
                .map(|(key, value)| (format!("{subject} {key}"), value.as_f64())),
        );
        let nozzles = items(&sheet["nozzles"]);
        all.extend(nozzles.map(|nozzle| {
            (format!("{subject} {} pressure", nozzle["name"]), nozzle["pressure_mpa"].as_f64())
        }));
    }
    all
}

fn close(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.abs().max(b.abs()) + 1e-7
}

fn assert_none(problems: &[String]) {
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
}

#[test]
fn the_form_of_a_model_changes_nothing() {
    let (mut random, mut problems) = (Random(50347), Vec::new());
    for (name, project) in projects() {
        let turn = format!("rotate={:.2}", 360.0 * random.next());
        let survey = format!(
            "offset={:.3},{:.3},{:.3}",
            4e5 + 2e5 * random.next(),
            3e6 + 1e6 * random.next(),
            500.0 * random.next()
        );
        let forms = [
            "",
            &turn,
            &survey,
            "order=reversed",
            "ports=no",
            "unit=mm",
            &format!("{turn} {survey} order=reversed ports=no unit=mm"),
        ];
        let variants = forms.map(|form| project.with(&format!("file {form}")));
        let (checks, sheets) = (run("check", &variants), run("calc", &variants));
        let (rules, values) = (verdicts(&checks[0]), figures(&sheets[0]));
        assert!(
            !rules.is_empty() && values.values().any(Option::is_some),
            "{name} was not checked"
        );
        for ((form, check), sheet) in forms.iter().zip(&checks).zip(&sheets).skip(1) {
            let (new_rules, new_values) = (verdicts(check), figures(sheet));
            for (rule, verdict) in
                rules.iter().filter(|(rule, verdict)| new_rules.get(*rule) != Some(verdict))
            {
                problems.push(format!(
                    "{name}, {form}: {rule} was {verdict}, is {:?}",
                    new_rules.get(rule)
                ));
            }
            for (key, &old) in &values {
                let new = new_values.get(key).copied().flatten();
                if !old.zip(new).map_or(old == new, |(old, new)| close(old, new, 1e-3)) {
                    problems.push(format!("{name}, {form}: {key} was {old:?}, is {new:?}"));
                }
            }
        }
    }
    assert_none(&problems);
}

/// Inputs that no default stands in for, and the factor that makes each inadequate.
const WORSE: &[(&str, f64)] = &[
    ("stored_agent", 0.93),
    ("agent_mass", 0.8),
    ("start_pressure", 0.6),
    ("purge_gas", 0.1),
    ("container_pressure", 0.6),
    ("inlet_pressure", 0.5),
    ("water_supply", 0.3),
    ("claimed_refill", 1.1),
    ("tank_volume", 0.95),
    ("enclosure_pressure", 0.5),
    ("evacuation_time", 2.0),
    ("pressure_rating", 0.3),
    ("protection_radius", 0.5),
    ("effective_range", 0.3),
    ("air_speed", 2.0),
];

/// Each input of a design file: its table, its key and its value as written.
fn inputs(design: &str) -> Vec<(&str, &str, &str)> {
    let (mut table, mut all) = ("", Vec::new());
    for line in design.lines().filter(|line| !line.starts_with(['#', ' '])) {
        match line.split_once(" = ") {
            Some((key, value)) => all.push((table, key, value)),
            None if line.starts_with('[') => table = line.split('#').next().unwrap().trim(),
            None => {}
        }
    }
    all
}

fn spoilt(project: &Variant) -> Variant {
    let worse = |(table, key, value): (&str, &str, &str)| {
        let factor = WORSE.iter().find(|worse| worse.0 == key)?.1;
        let (number, unit) = value.split('"').nth(1)?.split_once(' ')?;
        Some(format!("{table} {key} = \"{} {unit}\"", number.parse::<f64>().ok()? * factor))
    };
    inputs(&project.design)
        .into_iter()
        .filter_map(worse)
        .fold(project.clone(), |project, line| project.set(&line))
}

/// The piping and rooms that the binary finds, and whatever else the scene names.
fn elements(project: &Variant) -> Vec<String> {
    let graph = &run("graph", std::slice::from_ref(project))[0];
    let found = items(&graph["elements"])
        .chain(items(&graph["rooms"]))
        .map(|element| text(&element["name"]));
    let declared = project.scene.lines().filter_map(|line| {
        let mut words = line.split(' ');
        ["box", "cylinder", "sphere", "door", "window", "vent", "opening"]
            .contains(&words.next()?)
            .then(|| words.next())?
    });
    let mut names: Vec<String> = found
        .chain(declared)
        .filter(|name| !name.is_empty() && !name.contains('"'))
        .map(str::to_owned)
        .collect();
    names.sort();
    names.dedup();
    names
}

/// Removals that change the design rather than hide part of it: without its level valve, an inlet pours freely.
const REDESIGNS: &[&str] = &["液位控制阀"];

#[test]
fn taking_something_away_never_makes_a_pass() {
    let (mut random, mut problems) = (Random(2004), Vec::new());
    for (name, project) in projects() {
        let project = spoilt(&project);
        let mut removals = vec![(String::new(), project.clone())];
        for (table, key, _) in random.sample(inputs(&project.design), 12) {
            removals.push((format!("{table} {key}"), project.unset(&format!("{table} {key}"))));
        }
        for element in random
            .sample(elements(&project), 8)
            .into_iter()
            .filter(|element| !REDESIGNS.contains(&element.as_str()))
        {
            let without = project.with(&format!("remove \"{element}\""));
            removals.push((element, without));
        }
        let (removed, variants): (Vec<String>, Vec<Variant>) = removals.into_iter().unzip();
        let reports = run("check", &variants);
        let failing: Vec<&str> = verdicts(&reports[0])
            .into_iter()
            .filter(|(_, verdict)| *verdict == "fail")
            .map(|(rule, _)| rule)
            .collect();
        assert!(!failing.is_empty(), "nothing fails in {name}");
        for (removed, report) in removed.iter().zip(&reports) {
            let after = verdicts(report);
            for &rule in failing.iter().filter(|rule| after.get(*rule) == Some(&"pass")) {
                let cites = |finding: &&Value| {
                    finding["rule"] == rule
                        || items(&finding["citations"]).any(|cited| cited["rule"] == rule)
                };
                let mut at_fault = items(&reports[0]["findings"])
                    .filter(cites)
                    .flat_map(|finding| items(&finding["elements"]));
                // With no supply pressure a spray is worked at the one that it needs, and only the supply stays in question.
                let supply_in_question =
                    |rule: &Value| items(&rule["missing"]).any(|key| key == "inlet_pressure");
                let weak_supply = removed.ends_with(" inlet_pressure")
                    && items(&report["rules"]).any(supply_in_question);
                if !weak_supply && !at_fault.any(|element| element["name"] == *removed) {
                    problems.push(format!("{name}: {rule} passes without {removed}"));
                }
            }
        }
    }
    assert_none(&problems);
}

#[test]
fn every_worked_formula_gives_its_value() {
    let (names, variants): (Vec<String>, Vec<Variant>) = projects().into_iter().unzip();
    let mut problems = Vec::new();
    for (name, report) in names.iter().zip(run("calc", &variants)) {
        let steps = items(&report["calculations"]).flat_map(|sheet| items(&sheet["steps"]));
        let worked: Vec<&Value> =
            steps.filter(|step| step["worked"].is_string() && step["value"].is_number()).collect();
        assert!(!worked.is_empty(), "{name} has no working");
        for step in worked {
            let scale = if step["unit"] == "%" { 100.0 } else { 1.0 };
            let result = arithmetic::evaluate(text(&step["worked"])).map(|value| value * scale);
            if !result
                .as_ref()
                .is_ok_and(|&result| close(result, step["value"].as_f64().unwrap(), 2e-4))
            {
                problems.push(format!(
                    "{name}: {} gives {result:?}, not {}",
                    step["worked"], step["value"]
                ));
            }
        }
    }
    assert_none(&problems);
}
