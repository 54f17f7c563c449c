//! A temporary working folder, the models that go in it, and the commands run there.

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const BINARY: &str = env!("CARGO_BIN_EXE_firelint");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Three rules that never change: `sill` (a vent 3 m up), `quick` (8 s, a warning) and `signed` (manual).
pub const OFFICE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/1/office");

pub const ROOM: &str = "room 机房 0,0,0 8,6,4\nwalls 机房\n";
pub const PIPING: &str = "system 外储压七氟丙烷\ndefault nozzle type=PT\n\
    path -1,3,1.4 tank:C dn50 z+2.4 x+5 @T dn32 [ y+1.5 z-0.2 nozzle:N1 ] y-1.5 z-0.2 nozzle:N2\n";
pub const HIGH_VENT: &str = "vent V1 机房 4,0,3.2\n";
pub const LOW_VENT: &str = "vent V1 机房 4,0,2\n";
pub const UNNAMED_PIPING: &str = "system FP9\npath 20,0,3 dn25 x+2 z-0.3 nozzle:S1\n";
pub const QUICK: &str = "[zone.\"机房\"]\ndischarge_time = \"8 s\"\n";

/// The room and its system, with `more`.
pub fn model(more: &str) -> String {
    crate::scene::ifc(&format!("{ROOM}{PIPING}{more}"))
}

pub fn good() -> String {
    model(HIGH_VENT)
}

pub fn bad() -> String {
    model(LOW_VENT)
}

pub struct Desk(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| desk.write(name, content));
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// In English, and with none of the developer's own settings.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("LC_ALL", "C").env("GIT_CONFIG_NOSYSTEM", "1");
        command
            .env("GIT_CONFIG_GLOBAL", self.path("no-such-config"))
            .env("GIT_CEILING_DIRECTORIES", self.0.path().parent().unwrap());
        for name in ["NO_COLOR", "CLICOLOR_FORCE", "GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
            command.env_remove(name);
        }
        command
    }

    /// `line` is split at spaces, and its `OFFICE` is that pack's folder.
    pub fn firelint(&self, line: &str) -> Command {
        let mut command = self.command(BINARY);
        command
            .args(line.split_whitespace().map(|word| if word == "OFFICE" { OFFICE } else { word }));
        command
    }

    pub fn run(&self, line: &str) -> Run {
        Run::of(&mut self.firelint(line))
    }

    pub fn run_in(&self, folder: &str, line: &str) -> Run {
        Run::of(self.firelint(line).current_dir(self.path(folder)))
    }

    /// Checks against the office's pack alone, so that the shipped rules are free to change.
    pub fn check(&self, more: &str) -> Run {
        self.run(&format!("check --rules OFFICE --select office {more}"))
    }

    pub fn report(&self, more: &str) -> Value {
        self.check(&format!("{more} --format json")).project()
    }

    pub fn try_git(&self, line: &str) -> Run {
        Run::of(
            self.command("git")
                .args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"])
                .args(line.split_whitespace()),
        )
    }

    #[track_caller]
    pub fn git(&self, line: &str) {
        self.try_git(line).exits(0);
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let done = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: done.status.code().unwrap(),
            out: text(&done.stdout),
            err: text(&done.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(
            self.out.contains(text) || self.err.contains(text),
            "no `{text}` in:\n{}{}",
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn omits(self, text: &str) -> Run {
        assert!(
            !self.out.contains(text) && !self.err.contains(text),
            "`{text}` in:\n{}{}",
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}:\n{}{}", self.out, self.err))
    }

    /// The one project of a JSON document.
    #[track_caller]
    pub fn project(&self) -> Value {
        assert_eq!(self.paths().len(), 1, "{:?}", self.paths());
        self.json()["projects"][0].take()
    }

    pub fn paths(&self) -> Vec<String> {
        column(&self.json()["projects"], "path")
    }
}

/// The text under `key` in each item of a list.
#[track_caller]
pub fn column(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().to_owned()).collect()
}

pub fn in_repository(name: &str) -> PathBuf {
    Path::new(ROOT).join(name)
}
