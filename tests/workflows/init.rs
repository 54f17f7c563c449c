use crate::desk::*;
use crate::scene::ifc;
use serde_json::Value;

const FILE: &str = "firelint.toml";

/// Runs `init`, and again to see that nothing changes.
#[track_caller]
fn init(desk: &Desk, more: &str) -> Vec<u8> {
    desk.run(&format!("init {more}")).exits(0);
    let first = std::fs::read(desk.path(FILE)).unwrap();
    desk.run(&format!("init {more}")).exits(0).says(if more.contains("zh") {
        "已包含"
    } else {
        "already has all"
    });
    assert_eq!(std::fs::read(desk.path(FILE)).unwrap(), first);
    first
}

fn outcome(desk: &Desk) -> (Value, Vec<String>) {
    let mut report = desk.run("check --format json").project();
    (report["rules"].take(), column(&report["findings"], "message"))
}

/// Removes the `#` of each line that sets `key`, and fills it in.
fn fill(desk: &Desk, key: &str, value: &str) {
    let sets = |line: &str| {
        line.split_once(" = ")
            .is_some_and(|(left, _)| left.starts_with("# ") && left.ends_with(key))
    };
    let text = desk.read(FILE);
    assert!(text.lines().any(sets), "no `{key}` in:\n{text}");
    let filled = |line: &str| if sets(line) { line[2..].replacen('…', value, 1) } else { line.to_owned() } + "\n";
    desk.write(FILE, text.lines().map(filled).collect::<String>());
}

#[test]
fn it_invents_no_value_and_changes_no_verdict() {
    let spray = "system 水喷雾\nbox 油箱 20,0,0 22,2,1\npath 18,1,0 valve:雨淋阀 dn50 z+3 x+3 z-0.5 nozzle:W1\n";
    let odd_names = "set N1 type=\"PT*1=[甲]\"\nset C type=\"a\\b.c#d\"\n";
    for more in ["", spray, UNNAMED_PIPING, odd_names] {
        let desk = Desk::with(&[("m.ifc", &model(&format!("{LOW_VENT}{more}")))]);
        let before = outcome(&desk);
        init(&desk, "");
        assert!(
            desk.read(FILE).lines().all(|line| line.is_empty() || line.starts_with(['#', '[']))
        );
        assert_eq!(outcome(&desk), before, "{more}");
    }
}

#[test]
fn it_names_what_it_found_and_explains_each_input() {
    for lang in ["en", "zh"] {
        let desk = Desk::with(&[("m.ifc", &good())]);
        init(&desk, &format!("--lang {lang}"));
        let starts = [
            "[project",
            "[system",
            "[zone",
            "[product.\"PT",
            "# standard",
            "# altitude",
            "# discharge_time",
            "# discharge_curve",
        ];
        let text = desk.read(FILE);
        let kept = text
            .lines()
            .take(1)
            .chain(text.lines().filter(|line| starts.iter().any(|start| line.starts_with(start))));
        insta::assert_snapshot!(format!("init_{lang}"), kept.collect::<Vec<_>>().join("\n"));
    }
}

#[test]
fn a_filled_line_takes_effect_in_any_layout() {
    let layouts = [
        "",
        "[zone]\n\"机房\".occupied = true\n",
        "# top\nzone.\"机房\".occupied = true\nproject.name = 'x'\n",
        "[zone.'机房'] # ours\nspaces = [\n  '机房',\n]",
        "［zone．机房］\noccupied ＝ true\n",
        "[zone.\"机*\"]\noccupied = true\n",
        "[system.\"外储压七氟丙烷\".equivalent_length.elbow]\nDN15 = '0.4 m'\n",
        "[system.\"外储压七氟丙烷\".equivalent_length.elbow]\nDN15 = '0.4 m'\n[system.\"外储压七氟丙烷\"]\nearthed = true\n",
    ];
    for layout in layouts {
        let desk = Desk::with(&[("m.ifc", &good()), (FILE, layout)]);
        init(&desk, "");
        let text = desk.read(FILE);
        let mut rest = text.lines();
        assert!(layout.lines().all(|line| rest.any(|kept| kept == line)), "{text}");
        for (key, value) in [
            ("discharge_time", "9"),
            ("altitude", "0"),
            ("roughness", "0.1"),
            ("DN32", "1"),
            ("DN50", "1"),
        ] {
            fill(&desk, key, value);
        }
        let report =
            desk.run("check --rules OFFICE --format json").says("机房 takes 9 s").project();
        let missing = column(&report["missing_inputs"], "key");
        assert!(
            !missing
                .iter()
                .any(|key| ["altitude", "roughness", "equivalent_length"].contains(&key.as_str())),
            "{text}"
        );
        desk.run("init").exits(0);
        assert_eq!(desk.read(FILE).matches("discharge_time").count(), 1);
    }
}

#[test]
fn an_inline_table_is_told_where_its_keys_go() {
    let desk =
        Desk::with(&[("m.ifc", &good()), (FILE, "[zone]\n\"机房\" = { occupied = true }\n")]);
    init(&desk, "");
    assert!(
        desk.read(FILE)
            .lines()
            .any(|line| line.starts_with("# zone.\"机房\".discharge_time")
                && line.ends_with("braces"))
    );
}

#[test]
fn a_second_run_adds_what_the_model_gained() {
    let desk = Desk::with(&[("m.ifc", &good())]);
    init(&desk, "");
    fill(&desk, "discharge_time", "8");
    desk.write("m.ifc", model(UNNAMED_PIPING));
    init(&desk, "");
    let text = desk.read(FILE);
    assert!(
        text.contains("\ndischarge_time = \"8 s\"")
            && text.contains("[system.\"FP9\"]\n# standard = "),
        "{text}"
    );
}

#[test]
fn line_endings_and_encodings_are_kept() {
    let typed = "# 甲方要求\r\n[zone.\"机房\"]\r\noccupied = true\r\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{typed}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (marked, gbk) =
        (format!("\u{feff}{typed}").into_bytes(), encoding_rs::GBK.encode(typed).0.into_owned());
    for (bytes, encoding) in
        [(marked, encoding_rs::UTF_8), (gbk, encoding_rs::GBK), (utf16, encoding_rs::UTF_16LE)]
    {
        let desk = Desk::with(&[("m.ifc", &good())]);
        desk.write(FILE, &bytes);
        let after = init(&desk, "--lang zh");
        let (text, _, malformed) = encoding.decode(&after);
        assert!(!malformed && after.starts_with(&bytes[..12]), "{}", encoding.name());
        assert!(
            text.contains("# discharge_time")
                && text.matches('\n').count() == text.matches("\r\n").count()
        );
    }
}

#[test]
fn one_named_model_among_several_is_the_only_one_meant() {
    let desk = Desk::with(&[("新.ifc", &good()), ("旧.ifc", &bad())]);
    init(&desk, "新.ifc");
    assert_eq!(column(&desk.report("")["inputs"], "file"), ["新.ifc", FILE]);
}

#[test]
fn a_broken_design_file_is_left_alone() {
    let desk = Desk::with(&[("m.ifc", &good()), (FILE, "[zone")]);
    desk.run("init").exits(2);
    assert_eq!(desk.read(FILE), "[zone");
}

#[test]
fn a_model_with_no_fire_system_is_remarked_on() {
    Desk::with(&[("m.ifc", &ifc(ROOM))]).run("init").exits(0).says("No fire system");
}
