//! Checks the projects at a path through the library: `cargo run --example check -- PATH`.

use std::process::ExitCode;

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| ".".into());
    let reports = firelint::check(path, &firelint::Options::default());
    for report in &reports {
        match report.error() {
            Some(error) => eprintln!("{error}"),
            None if !report.is_checked() => println!("{}: nothing was checked", report.path()),
            None => println!(
                "{}: {} inputs are missing",
                report.path(),
                report.missing_inputs().count()
            ),
        }
        for finding in report.findings() {
            println!(
                "  {:?} {}: {} {:?}",
                finding.severity, finding.rule, finding.message, finding.guids
            );
        }
    }
    ExitCode::from(reports.iter().map(firelint::Report::status).max().unwrap_or(0))
}
