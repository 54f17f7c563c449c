use crate::desk::*;
use std::io::{BufRead, BufReader};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

struct Watcher(Child, Receiver<String>);

impl Watcher {
    fn start(desk: &Desk) -> Watcher {
        let ((reader, writer), (sender, lines)) = (std::io::pipe().unwrap(), channel());
        let mut command =
            desk.firelint("check --watch --rules OFFICE --select office --format concise");
        let child = command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        std::thread::spawn(move || {
            BufReader::new(reader)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Watcher(child, lines)
    }

    /// All that it prints up to a line with `text`.
    fn until(&self, text: &str) -> String {
        let mut seen = String::new();
        while !seen.contains(text) {
            seen += &self
                .1
                .recv_timeout(Duration::from_secs(50))
                .unwrap_or_else(|_| panic!("no `{text}` after: {seen}"));
        }
        seen
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[test]
fn it_waits_out_a_half_written_export_and_outlives_a_mistake() {
    let desk = Desk::with(&[("m.ifc", &good()), ("firelint.toml", "")]);
    let watcher = Watcher::start(&desk);
    assert!(watcher.until("Watching").contains("0 errors"));

    desk.write("m.ifc", &bad()[..2000]);
    assert!(!watcher.until("Waiting for m.ifc").contains("error"));
    desk.write("m.ifc", bad());
    assert!(watcher.until("Watching").contains("1 error,"));

    desk.write("firelint.toml", "[zone");
    watcher.until("not valid TOML");
    desk.write("firelint.toml", QUICK);
    watcher.until("0 unknown");
}
