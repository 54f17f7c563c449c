use super::*;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Every way in which Windows saves text.
fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        ("UTF-8", text.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("GBK", encoding_rs::GBK.encode(text).0.into_owned()),
    ]
}

fn unescaped(model: &str) -> String {
    let mut parts = model.split("\\X2\\");
    let start = parts.next().unwrap().to_owned();
    parts.map(|part| part.split_once("\\X0\\").unwrap()).fold(start, |out, (hex, rest)| {
        let units: Vec<u16> = (0..hex.len())
            .step_by(4)
            .map(|at| u16::from_str_radix(&hex[at..at + 4], 16).unwrap())
            .collect();
        out + &String::from_utf16(&units).unwrap() + rest
    })
}

/// (8 × 6 × 4 − 2) m³ at 8 % and 20 °C: 190 / 0.13716 × 8 / 92 = 120.5 kg.
fn assert_reads(form: &str, model: &[u8], design: &[u8]) {
    let (status, sheets) = run("calc", model, design);
    let sheet = &sheets["calculations"][0];
    assert_eq!(
        (status, sheet["subject"].as_str(), sheet["nozzles"].as_array().map(Vec::len)),
        (0, Some("机房"), Some(2)),
        "{form}: {sheets}"
    );
    assert!(
        (sheet["values"]["design_mass_kg"].as_f64().unwrap() / 120.5 - 1.0).abs() < 0.005,
        "{form}: {}",
        sheet["values"]
    );
}

#[test]
fn any_encoding_reads_alike() {
    let model = scene::ifc(SCENE);
    encodings(&unescaped(&model))
        .iter()
        .for_each(|(form, model)| assert_reads(form, model, DESIGN.as_bytes()));
    encodings(DESIGN)
        .iter()
        .for_each(|(form, design)| assert_reads(form, model.as_bytes(), design));
}

#[test]
fn any_layout_of_records_reads_alike() {
    let model = scene::ifc(SCENE);
    let wrapped = |width: usize| {
        model.replace('\n', "").as_bytes().chunks(width).collect::<Vec<_>>().join(&b"\r\n"[..])
    };
    let forms = [
        ("wrapped at 72", wrapped(72)),
        ("wrapped at 7", wrapped(7)),
        ("one line", wrapped(usize::MAX)),
        ("reversed", scene::ifc(&format!("file order=reversed\n{SCENE}")).into()),
        ("sparse ids", model.replace("#1", "#400001").replace("#7", "#9007").into()),
        ("spaces", model.replace("=IFC", " = IFC").replace(",#", ", #").into()),
        ("comments", model.replace(");\n", "); /* it's #9=IFCWALL(); */\n").into()),
        ("zipped", zipped("模型.IFC", model.as_bytes())),
    ];
    forms.iter().for_each(|(form, model)| assert_reads(form, model, DESIGN.as_bytes()));
}

#[test]
fn a_design_file_typed_on_a_chinese_keyboard_reads_alike() {
    let model = scene::ifc(SCENE);
    let forms = [
        DESIGN
            .replace("8 %", "８％")
            .replace("20 degC", "20℃")
            .replace("2 m3", "2m³")
            .replace("8 s", "８　秒"),
        DESIGN.replace("2 m3", "2000 L").replace("20 degC", "20 °C").replace("0 m\"", "0米\""),
        DESIGN.replace("= \"8 s\"", "＝ “8 s”"),
    ];
    forms.iter().for_each(|design| assert_reads(design, model.as_bytes(), design.as_bytes()));
}

#[test]
fn a_finding_in_a_wrapped_file_has_the_line_on_which_its_record_starts() {
    let model = scene::ifc(&format!("{SCENE}\nremove N2")).replace(",#", ",\n#");
    let element = run("check", &model, DESIGN).1["findings"][0]["elements"][0].clone();
    let line = model.lines().nth(element["line"].as_u64().unwrap() as usize - 1).unwrap();
    assert!(line.contains(element["guid"].as_str().unwrap()), "{line}");
}

#[test]
fn output_is_the_same_at_any_thread_count() {
    for command in ["check", "calc", "graph"] {
        let with = |threads| {
            let args = [command, "fixtures", "--format", "json"];
            firelint()
                .env("RAYON_NUM_THREADS", threads)
                .current_dir(env!("CARGO_MANIFEST_DIR"))
                .args(args)
                .output()
                .unwrap()
                .stdout
        };
        let one = with("1");
        assert!(one.len() > 10_000 && one == with("5"), "{command}");
    }
}
