//! The manual against the product. `UPDATE=1` rewrites the generated pages.

use crate::desk::*;
use std::collections::BTreeSet;
use std::fs;

/// The fenced TOML of a page, in order.
fn examples(page: &str) -> Vec<String> {
    let text = fs::read_to_string(in_repository(page)).unwrap().replace("\r\n", "\n");
    text.split("```toml\n")
        .skip(1)
        .map(|rest| rest.split_once("```").unwrap().0.to_owned())
        .collect()
}

#[test]
fn the_generated_pages_are_current() {
    let desk = Desk::with(&[]);
    let rules = column(&desk.run("rules --format json").json()["rules"], "rule");
    let packs: BTreeSet<&str> = rules.iter().map(|rule| rule.split_once('/').unwrap().0).collect();
    let pages = packs
        .iter()
        .map(|pack| (format!("docs/rules/{pack}.md"), format!("rules {pack}/* --format markdown")));
    let mut stale = Vec::new();
    for (page, command) in pages.chain(
        ["inputs", "facts"].map(|name| (format!("docs/{name}.md"), format!("explain {name}"))),
    ) {
        let (path, text) = (in_repository(&page), desk.run(&command).exits(0).out);
        if std::env::var_os("UPDATE").is_some() {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, &text).unwrap();
        }
        stale.extend((fs::read_to_string(&path).ok() != Some(text)).then_some(page));
    }
    assert!(
        stale.is_empty(),
        "{stale:?} are stale; run `UPDATE=1 cargo test --test workflows docs`"
    );
    assert_eq!(
        fs::read_dir(in_repository("docs/rules")).unwrap().count(),
        packs.len(),
        "a page has no pack"
    );
}

#[test]
fn the_example_pack_runs() {
    let [manifest, rules, ..] = &examples("docs/writing-rules.md")[..] else {
        panic!("the page has no example")
    };
    let desk = Desk::with(&[
        ("packs/house/pack.toml", manifest),
        ("packs/house/vents.toml", rules),
        ("good.ifc", &good()),
        ("bad.ifc", &bad()),
    ]);
    desk.run("check good.ifc --rules packs --select house").exits(0).says("1 passed");
    desk.run("check bad.ifc --rules packs --select house")
        .exits(1)
        .says("V1 starts 2000 mm below the ceiling of 机房, more than 1 m");
}

#[test]
fn the_example_design_files_open() {
    let examples = [examples("docs/design-file.md"), examples("docs/workflows.md")].concat();
    assert!(examples.len() >= 3);
    for example in examples {
        let run = Desk::with(&[("model.ifc", &good()), ("firelint.toml", &example)]).run("check");
        assert!(run.status < 2, "{example}\n{}", run.err);
    }
}

#[test]
fn the_schema_has_every_key_of_the_reference() {
    let desk = Desk::with(&[]);
    let (schema, page) = (desk.run("schema").json(), desk.run("explain inputs").out);
    for table in ["project", "system", "zone", "object", "product"] {
        let own = &schema["properties"][table];
        let own = if table == "project" { own } else { &own["additionalProperties"] };
        let section =
            page.split_once(&format!("## [{table}]")).unwrap().1.split("\n## ").next().unwrap();
        let keys: Vec<&str> =
            section.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next()).collect();
        assert!(!keys.is_empty() && own["additionalProperties"] == false);
        keys.iter().for_each(|key| {
            assert!(own["properties"][key]["description"].is_string(), "{table}.{key}")
        });
    }
}
