//! Names from a model stay text in every output format. The browser tests cover HTML.

mod scene;

use std::fs;
use std::io::{Cursor, Read};
use std::path::PathBuf;
use std::process::Command;

/// Stands in every name of the scene. Whatever follows a line break would be a command, a section or a heading.
const HOSTILE: &str = "=cmd|' /C calc'!A0\"</script><evil a='&x;]]>\x1b[2J\x1b]0;t\x07\u{9b}1m\x01\u{202e}\u{ffff}\r\n::evil::\n[EVIL]\n# evil\\";

const SCENE: &str = "
storey NAME-storey 0
room NAME-room 0,0,0 8,6,4
room NAME-hall 20,0,0 28,6,4
box NAME-object 22,2,0 24,4,1
system NAME-七氟丙烷
path -1,3,1.4 tank:NAME-tank dn50 z+2.4 x+5 @NAME-cross dn32 [ y+1.5 z-0.2 nozzle:NAME-1 ] [ x+2 z-0.2 nozzle:NAME-2 ] y-1.5 z-0.2 nozzle:NAME-3
system NAME-水喷雾
path 15,3,0 valve:inlet dn50 x+2:NAME-pipe z+3 x+6 z-0.3 nozzle:NAME-4
";

const DESIGN: &str = r#"
[system."*七氟丙烷"]
standard = "cecs386-2014"

[system."*水喷雾"]
standard = "gb50219-2014"
source = "inlet"
inlet_pressure = "0.2 MPa"

[object."*-object"]
system = "*水喷雾"
hazard = "liquid-flash-60-120"

[product."*-4"]
k_factor = 43
"#;

struct Project {
    folder: tempfile::TempDir,
    name: PathBuf,
}

impl Project {
    fn new() -> Project {
        let folder = tempfile::tempdir().unwrap();
        // Windows allows few of them in a file's name.
        let name = if cfg!(windows) { "=cmd&'x;%0A".into() } else { HOSTILE.replace('/', "") };
        let path = folder.path().join(&name);
        let escaped: String = HOSTILE.encode_utf16().map(|unit| format!("{unit:04X}")).collect();
        fs::create_dir(&path).unwrap();
        fs::write(
            path.join(format!("{name}.ifc")),
            scene::ifc(SCENE).replace("NAME-", &format!("\\X2\\{escaped}\\X0\\-")),
        )
        .unwrap();
        fs::write(path.join("firelint.toml"), DESIGN).unwrap();
        Project { folder, name: name.into() }
    }

    fn run(&self, arguments: &str) -> std::process::Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_firelint"));
        // Colour is on, since without it escapes are stripped on the way out.
        command.current_dir(self.folder.path()).env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR");
        let output = command.args(arguments.split(' ')).arg(&self.name).output().unwrap();
        assert_inert(&without_colour(&String::from_utf8_lossy(&output.stderr)), arguments);
        output
    }

    fn bytes(&self, arguments: &str) -> Vec<u8> {
        let output = self.run(arguments);
        assert!(
            matches!(output.status.code(), Some(0 | 1)),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        output.stdout
    }

    fn text(&self, arguments: &str) -> String {
        let text = String::from_utf8(self.bytes(arguments)).unwrap();
        assert!(text.contains("=cmd"), "{arguments} shows no name");
        text
    }
}

/// Without the colour codes, of which [`HOSTILE`] has none.
fn without_colour(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |all, part| {
        match part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(rest) => all + rest,
            None => all + "\x1b[" + part,
        }
    })
}

fn assert_inert(text: &str, what: &str) {
    for line in text.lines() {
        assert!(
            !line.contains(|c: char| c.is_control() || "\u{202e}\u{ffff}".contains(c)),
            "{what}: {line:?}"
        );
        assert!(
            !["::evil", "[EVIL]", "# evil"]
                .iter()
                .any(|start| line.trim_start().starts_with(start)),
            "{what}: {line:?}"
        );
    }
}

fn assert_xml(text: &str, what: &str) {
    assert_inert(text, what);
    assert!(
        !["<evil", "</script", "&x;", "]]>", "<f>"].iter().any(|markup| text.contains(markup)),
        "{what}"
    );
    let mut reader = quick_xml::Reader::from_str(text);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
}

#[test]
fn in_a_terminal_and_in_line_formats() {
    let project = Project::new();
    for arguments in [
        "check",
        "check --verbose --review",
        "check -f concise",
        "check -f github",
        "calc",
        "graph",
        "graph -f epanet",
    ] {
        for lang in ["en", "zh"] {
            assert_inert(
                &without_colour(&project.text(&format!("{arguments} --lang {lang}"))),
                arguments,
            );
        }
    }
}

#[test]
fn in_errors() {
    let project = Project::new();
    assert_eq!(project.run("graph -f epanet --subject none").status.code(), Some(2));
    fs::write(
        project.folder.path().join(&project.name).join("firelint.toml"),
        "[zone.\"\\u001b[2J\"]\n\"\\u001b[2J\" = 1 # \x1b[2J",
    )
    .unwrap();
    for format in ["text", "concise", "github", "junit", "csv"] {
        let output = project.run(&format!("check -f {format}"));
        assert_eq!(output.status.code(), Some(2));
        assert_inert(&without_colour(&String::from_utf8_lossy(&output.stdout)), format);
    }
}

#[test]
fn in_markdown() {
    let text = Project::new().text("calc -f markdown");
    assert_inert(&text, "markdown");
    assert!(!text.replace("\\<", "").contains("<evil") && !text.contains("=cmd|"));
}

#[test]
fn in_dot() {
    let text = Project::new().text("graph -f dot");
    assert_inert(&text, "dot");
    let bare = text.replace("\\\\", "").replace("\\\"", "");
    assert!(bare.split('"').step_by(2).all(|outside| !outside.contains("evil")));
}

#[test]
fn in_json() {
    let project = Project::new();
    for arguments in
        ["check -f json", "check -f jsonl", "check -f sarif", "calc -f json", "graph -f json"]
    {
        let text = project.text(arguments);
        assert!(!text.contains(['\x1b', '\x07', '\x01']), "{arguments}");
        serde_json::from_str::<serde_json::Value>(&text).unwrap();
    }
    let graph: serde_json::Value = serde_json::from_str(&project.text("graph -f json")).unwrap();
    let rooms = graph["projects"][0]["rooms"].as_array().unwrap();
    assert!(rooms.iter().any(|room| room["name"] == format!("{HOSTILE}-room")), "{rooms:?}");
}

#[test]
fn in_csv() {
    let project = Project::new();
    for arguments in ["check -f csv", "calc -f csv"] {
        let text = project.text(arguments);
        assert_inert(&text, arguments);
        for record in csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes())
            .records()
        {
            for field in &record.unwrap() {
                assert!(
                    !field.trim_start().starts_with(['=', '+', '-', '@'])
                        || field.parse::<f64>().is_ok(),
                    "{arguments}: {field}"
                );
            }
        }
    }
}

#[test]
fn in_junit() {
    assert_xml(&Project::new().text("check -f junit"), "junit");
}

#[test]
fn in_workbooks_and_bcf() {
    let project = Project::new();
    for arguments in
        ["check -f xlsx", "calc -f xlsx", "check -f bcf", "check -f bcf --bcf-version 3.0"]
    {
        let (mut archive, mut named) =
            (zip::ZipArchive::new(Cursor::new(project.bytes(arguments))).unwrap(), false);
        for index in 0..archive.len() {
            let mut bytes = Vec::new();
            archive.by_index(index).unwrap().read_to_end(&mut bytes).unwrap();
            if !bytes.starts_with(b"\x89PNG") {
                let text = String::from_utf8(bytes).unwrap();
                assert_xml(&text, arguments);
                named |= text.contains("&lt;/script&gt;");
            }
        }
        assert!(named, "{arguments} shows no name");
    }
}

#[test]
fn in_a_new_design_file() {
    let project = Project::new();
    let path = project.folder.path().join(&project.name).join("firelint.toml");
    fs::remove_file(&path).unwrap();
    project.bytes("init");
    let text = fs::read_to_string(path).unwrap();
    assert!(text.contains("=cmd"));
    assert!(!text.parse::<toml_edit::DocumentMut>().unwrap().contains_key("EVIL"));
    project.bytes("check");
}
