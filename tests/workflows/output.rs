use crate::desk::*;
use std::process::Stdio;

#[test]
fn an_input_is_never_written_over() {
    let desk = Desk::with(&[
        ("m.ifc", &bad()),
        ("firelint.toml", QUICK),
        ("office.cfg", "[lint]"),
        ("list", "m.ifc"),
        ("copy.txt", &bad()),
    ]);
    desk.check("--write-baseline base.json").exits(0);
    for name in ["m.ifc", "firelint.toml", "office.cfg", "list", "copy.txt", "base.json"] {
        let before = desk.read(name);
        desk.check(&format!("--config office.cfg --files-from list --output {name}"))
            .exits(2)
            .says("this is an input");
        assert_eq!(desk.read(name), before);
    }
}

#[test]
fn a_file_is_written_whole_or_not_at_all() {
    let desk = Desk::with(&[("m.ifc", &bad()), ("out/report.json", "earlier")]);
    desk.check("--format json --output out/report.json --baseline none.json").exits(2);
    assert_eq!(desk.read("out/report.json"), "earlier");
    assert_eq!(desk.check("--format json --output out/report.json").exits(1).out, "");
    assert_eq!(desk.read("out/report.json"), desk.check("--format json").out);
    assert_eq!(desk.path("out").read_dir().unwrap().count(), 1);
    desk.check("--output out").exits(2).says("cannot write");
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_status() {
    let desk = Desk::with(&[("m.ifc", &bad())]);
    for (line, status) in [
        ("check", 1),
        ("check -f json", 1),
        ("rules", 0),
        ("calc", 0),
        ("graph", 0),
        ("completions bash", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            Run::of(desk.firelint(line).stdout(Stdio::from(writer))).exits(status).err,
            "",
            "{line}"
        );
    }
}

#[test]
fn colour_goes_only_where_it_is_wanted() {
    let desk = Desk::with(&[("m.ifc", &bad())]);
    desk.run("check").omits("\x1b");
    Run::of(desk.firelint("check").env("CLICOLOR_FORCE", "1")).says("\x1b[");
    Run::of(desk.firelint("check m.ifc typo").env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1"))
        .omits("\x1b");
    Run::of(desk.firelint("check -o report.txt").env("CLICOLOR_FORCE", "1"));
    assert!(!desk.read("report.txt").contains('\x1b'));
}

#[test]
fn each_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Desk::with(&[]).run(&format!("completions {shell}")).exits(0).says("write-baseline");
    }
}

#[test]
fn the_locale_chooses_the_language_and_the_flag_outweighs_it() {
    let desk = Desk::with(&[("m.ifc", &bad())]);
    let in_china = |line: &str| Run::of(desk.firelint(line).env("LC_ALL", "zh_CN.UTF-8"));
    in_china("check").exits(1).says("错误[");
    in_china("check --lang en").exits(1).says("error[");
    in_china("check --formt json")
        .exits(2)
        .says("无法识别的参数 `--formt`")
        .says("是否应为 `--format`");
    in_china("check --format pdf").exits(2).says("不能取 `pdf`").says("`sarif`");
    in_china("check --help").exits(0).says("不执行这些规则").omits("Print help");
    in_china("--version").exits(0).says(env!("CARGO_PKG_VERSION"));
    desk.run("--lang=zh hook install -h").exits(0).says("保留已有钩子");
}
