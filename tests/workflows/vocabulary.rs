//! Words that an office or a project adds, and what is said of parts that no word names.

use crate::desk::*;
use serde_json::Value;
use std::fs;

const SCENE: &str = "
system 水喷雾
path 0,0,3 valve:进水闸阀 dn50 x+1 valve:篮式 x+1 valve:YL-100 x+1 valve:分区释放器 x+1 valve:淋雨阀(随附过滤器) x+1 [ z-1 valve:倒空凡尔 ] x+1 z-0.3 nozzle:N
box 感烟探测器 0,5,3 size=0.1,0.1,0.1 class=IfcAlarm
box SG-9 1,5,3 size=0.1,0.1,0.1 class=IfcAlarm
box P-1 2,5,3 size=0.1,0.1,0.1 Other.类别=就地仪表
";

fn desk() -> Desk {
    Desk::with(&[("model.ifc", &crate::scene::ifc(SCENE))])
}

/// A valve's function, or else the kind; `-` for what is not listed.
fn kinds(graph: &Value, names: &[&str]) -> Vec<String> {
    let parts = graph["parts"].as_array().unwrap();
    let kind = |name: &&str| match parts.iter().find(|part| part["name"] == *name) {
        Some(part) => part["function"].as_str().or(part["kind"].as_str()).unwrap().to_owned(),
        None => "-".into(),
    };
    names.iter().map(kind).collect()
}

#[test]
fn parts_say_why_and_include_the_unrecognised() {
    let graph = desk().run("graph --format json").exits(0).project();
    assert_eq!(
        kinds(&graph, &["进水闸阀", "YL-100", "感烟探测器", "SG-9"]),
        ["gate", "unrecognised", "-", "unrecognised"]
    );
    assert!(column(&graph["parts"], "why").iter().any(|why| why == "its name is read from `闸阀`"));
}

#[test]
fn the_report_gives_the_line_to_paste() {
    desk().run("check").says("[product.\"YL-100\"] kind = \"…\"");
}

#[test]
fn an_office_vocabulary_of_format_1_opens_whole() {
    let desk = desk();
    let stored = fs::read(in_repository("tests/formats/vocabulary-1/words.toml")).unwrap();
    desk.write("office/words.toml", stored);
    let graph = desk.run("graph model.ifc --rules office --format json").exits(0).project();
    assert_eq!(
        kinds(&graph, &["篮式", "YL-100", "分区释放器", "淋雨阀(随附过滤器)", "倒空凡尔", "P-1"]),
        ["strainer", "deluge", "selector", "deluge", "drain", "gauge"]
    );
    desk.write("office/words.toml", "firelint_vocabulary = 2");
    desk.run("check model.ifc --rules office").exits(2).says("of format 1").says("words.toml");
}

#[test]
fn a_project_adds_words_and_a_review_lists_them() {
    let desk = desk();
    desk.write("firelint.toml", "[vocabulary.nouns]\nstrainer = [\"分区释放器\"]");
    let graph = desk.run("graph --format json").exits(0).project();
    assert_eq!(kinds(&graph, &["分区释放器"]), ["strainer"]);
    desk.run("check --review").says("分区释放器 → strainer");
    desk.write("firelint.toml", "[vocabulary.nouns]\nstrainr = [\"分区释放器\"]");
    desk.run("check").exits(2).says("did you mean `strainer`?");
}
