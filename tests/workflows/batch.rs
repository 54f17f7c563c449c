use crate::desk::*;
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::fs::File;

fn three() -> Desk {
    Desk::with(&[
        ("甲/m.ifc", &good()),
        ("甲/firelint.toml", QUICK),
        ("b/m.ifc", &bad()),
        ("c/m.ifc", &bad()[..2000]),
    ])
}

#[test]
fn hundreds_stream_in_order_past_a_broken_one() {
    let (desk, content) = (Desk::with(&[]), bad());
    (0..200).for_each(|number| {
        desk.write(
            &format!("{number:03}/m.ifc"),
            if number == 7 { &content[..2000] } else { &content },
        )
    });
    let run = desk.check("--review --format jsonl").exits(2).says("007/m.ifc");
    let lines: Vec<Value> =
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.len(), 200);
    for (number, line) in lines.iter().enumerate() {
        assert_eq!(line["path"], format!("{number:03}/m.ifc"));
        assert_eq!(
            (line["error"].is_object(), line["summary"]["errors"] == 1),
            (number == 7, number != 7)
        );
    }
    assert!(!run.err.contains("/200"), "a progress bar belongs on a terminal");
}

#[test]
fn each_project_has_a_summary_row() {
    for lang in ["en", "zh"] {
        let run = three().check(&format!("--format concise --lang {lang}")).exits(2);
        insta::assert_snapshot!(format!("summary_{lang}"), run.out);
    }
}

#[test]
fn a_report_in_a_file_says_which_project_could_not_be_read() {
    let desk = three();
    desk.check("--output report.txt").exits(2);
    assert!(desk.read("report.txt").contains("c/m.ifc: Could not be read"));
}

#[test]
fn paths_come_from_a_list_or_standard_input() {
    let desk = three();
    desk.write("list", "甲\r\n\r\nb/m.ifc\r\n");
    desk.write("gbk", encoding_rs::GBK.encode("甲\nb\n").0);
    desk.write("nul", "甲\0b\0");
    for list in ["list", "gbk", "nul"] {
        assert_eq!(
            desk.check(&format!("--files-from {list} -f json")).exits(1).paths(),
            ["b/m.ifc", "甲"]
        );
    }
    let piped = Run::of(
        desk.firelint("graph --files-from - -f json").stdin(File::open(desk.path("list")).unwrap()),
    );
    assert_eq!(piped.paths(), ["b/m.ifc", "甲"]);
}

#[test]
fn an_empty_list_checks_nothing_and_says_so() {
    let desk = Desk::with(&[("m.ifc", &bad()), ("list", "")]);
    desk.check("--files-from list").exits(0).says("the list names no file");
    desk.check("--files-from list --deny unknown").exits(1);
}

#[test]
fn a_report_records_the_version_the_editions_and_each_digest() {
    let desk = three();
    let digest = |text: &str| {
        Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect::<String>()
    };
    let report = desk.report("甲");
    assert_eq!(report["firelint_version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(column(&report["inputs"], "sha256"), [digest(&good()), digest(QUICK)]);
    assert!(column(&report["standards"], "code").contains(&"CECS 386:2014".into()));
    desk.check("甲 --review").says(&digest(QUICK)).says(concat!(
        "firelint ",
        env!("CARGO_PKG_VERSION"),
        "  CECS 386:2014"
    ));
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_a_progress_bar() {
    let line = format!("'{BINARY}' check --select vent-height --format jsonl --output all.jsonl");
    Run::of(three().command("script").args(["-qec", &line, "/dev/null"]).env("TERM", "xterm"))
        .exits(2)
        .says("/3 ");
}
