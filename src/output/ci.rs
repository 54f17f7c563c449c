//! Formats for build servers: SARIF 2.1.0, GitHub's workflow commands and JUnit XML.

use crate::base::Lang;
use crate::base::text::printable;
use crate::design::{Deny, Severity};
use crate::engine::Verdict;
use crate::judge::{Finding, Notice, Report, Ruling, UNUSED_WAIVER, VERSION};
use serde_json::{Value, json};

fn level(severity: Severity) -> &'static str {
    severity.word(Lang::En)
}

/// The level of a project's conclusion: `quiet` only where every rule was decided.
fn standing(report: &Report, quiet: &'static str) -> &'static str {
    match report.error {
        Some(_) => "error",
        None if report.checked && report.summary.unknown == 0 => quiet,
        None => "warning",
    }
}

/// Everything that a finding says, on separate lines.
pub fn full_text(finding: &Finding, lang: Lang) -> String {
    let parts = [&finding.message, &finding.place]
        .into_iter()
        .chain(&finding.notes)
        .cloned()
        .chain([finding.help.clone(), finding.cites(lang)]);
    parts
        .filter(|part| !part.is_empty())
        .map(|part| printable(&part).into_owned())
        .collect::<Vec<_>>()
        .join("\n")
}

fn uri(path: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
    let encode =
        |text: &str| {
            text.bytes()
                .map(|byte| {
                    if plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") }
                })
                .collect::<String>()
        };
    match path.as_bytes() {
        [b'/', b'/', ..] => format!("file:{}", encode(path)),
        [b'/', ..] => format!("file://{}", encode(path)),
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => {
            format!("file:///{}:{}", char::from(*drive), encode(&path[2..]))
        }
        _ => encode(path),
    }
}

fn location(file: &str, line: u32) -> Value {
    json!({ "physicalLocation": { "artifactLocation": { "uri": uri(file) }, "region": { "startLine": line.max(1) } } })
}

/// SARIF reads brackets as links and braces as placeholders.
fn message(text: &str) -> Value {
    let text = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn sarif_result(finding: &Finding, state: Option<&str>, lang: Lang) -> Value {
    let mut place = location(&finding.file, finding.line);
    let guids: std::collections::BTreeSet<&String> =
        finding.elements.iter().map(|element| &element.guid).collect();
    place["logicalLocations"] = guids
        .into_iter()
        .map(|guid| json!({ "name": printable(guid), "kind": "element" }))
        .collect();
    let mut result = json!({
        "ruleId": finding.rule,
        "level": level(finding.severity),
        "message": message(&full_text(finding, lang)),
        "locations": [place],
        "partialFingerprints": { "firelint/v1": finding.fingerprint },
    });
    state.into_iter().for_each(|state| result["baselineState"] = state.into());
    finding.reason.iter().for_each(|reason| {
        result["suppressions"] = json!([{ "kind": "external", "justification": printable(reason) }])
    });
    result
}

pub fn sarif(reports: &[Report], lang: Lang) -> Value {
    let (mut rules, mut artifacts) =
        (std::collections::BTreeMap::new(), std::collections::BTreeMap::new());
    let (mut results, mut notifications) = (Vec::new(), Vec::new());
    for report in reports {
        for Ruling { citation, summary, .. } in &report.rules {
            let properties = json!({ "clause": citation.clause(lang), "force": citation.force });
            rules.insert(&citation.rule, json!({ "id": citation.rule, "shortDescription": { "text": summary }, "properties": properties }));
        }
        artifacts.extend(
            report
                .inputs
                .iter()
                .map(|input| (&input.file, json!({ "location": { "uri": uri(&input.file) }, "hashes": { "sha-256": input.sha256 } }))),
        );
        let new = report.causes().map(|finding| (finding, report.baseline.as_ref().map(|_| "new")));
        let unchanged = report
            .baseline
            .iter()
            .flat_map(|baseline| &baseline.unchanged)
            .map(|finding| (finding, Some("unchanged")));
        let all = new.chain(unchanged).chain(report.waived.iter().map(|finding| (finding, None)));
        results.extend(all.map(|(finding, state)| sarif_result(finding, state, lang)));
        let level = standing(report, "note");
        let said = report
            .notices
            .iter()
            .map(|notice| ("note", notice.message.clone()))
            .chain([(level, report.conclusion(lang))]);
        notifications.extend(
            said.map(|(level, text)| json!({ "level": level, "message": message(&printable(&format!("{}: {text}", report.path))) })),
        );
    }
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "firelint", "version": VERSION, "rules": rules.into_values().collect::<Value>() } },
            "invocations": [{ "executionSuccessful": reports.iter().all(|report| report.error.is_none()), "toolExecutionNotifications": notifications }],
            "artifacts": artifacts.into_values().collect::<Value>(),
            "results": results,
        }],
    })
}

pub fn github(report: &Report, lang: Lang) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(&printable(text)).replace(':', "%3A").replace(',', "%2C");
    let command = |finding: &Finding| {
        let (file, title) = (property(&finding.file), property(&finding.rule));
        format!(
            "::{} file={file},line={},title={title}::{}\n",
            level(finding.severity),
            finding.line,
            data(&full_text(finding, lang))
        )
    };
    let level = standing(report, "notice");
    let closing = format!(
        "::{level} title=firelint::{}\n",
        data(&printable(&format!("{}: {}", report.path, report.conclusion(lang))))
    );
    let notice = |notice: &Notice| {
        format!("::notice title=firelint::{}\n", data(&printable(&notice.message)))
    };
    report.causes().map(command).chain(report.notices.iter().map(notice)).chain([closing]).collect()
}

/// Text that is safe in an XML element or attribute. Line breaks are kept.
pub fn xml(text: &str) -> String {
    text.split('\n')
        .map(|line| quick_xml::escape::escape(printable(line)).into_owned())
        .collect::<Vec<_>>()
        .join("&#10;")
}

/// A test case for each rule. Only a rule that passed is a passing case.
fn junit_suite(report: &Report, lang: Lang) -> String {
    let outcome = |rule: &str, ruling: Option<&Ruling>| {
        let findings: Vec<&Finding> =
            report.findings.iter().filter(|finding| finding.rule == rule).collect();
        let text = findings
            .iter()
            .map(|finding| {
                format!("{}:{}: {}", finding.file, finding.line, full_text(finding, lang))
            })
            .collect::<Vec<_>>()
            .join("\n\n");
        match (findings.first(), ruling) {
            (Some(first), _) => {
                format!(
                    "<failure type=\"{}\" message=\"{}\">{}</failure>",
                    level(first.severity),
                    xml(&first.message),
                    xml(&text)
                )
            }
            (None, Some(ruling)) if ruling.verdict != Verdict::Pass => {
                let is_denied =
                    ruling.verdict == Verdict::Unknown && report.deny.contains(&Deny::Unknown);
                let tag = if is_denied { "failure" } else { "skipped" };
                format!(
                    "<{tag} message=\"{}\"/>",
                    xml(format!("{} {}", ruling.verdict.word(lang), ruling.missing.join(", "))
                        .trim())
                )
            }
            _ => String::new(),
        }
    };
    let mut cases: Vec<(&str, String)> = report
        .rules
        .iter()
        .map(|ruling| (&*ruling.citation.rule, outcome(&ruling.citation.rule, Some(ruling))))
        .collect();
    let unused = UNUSED_WAIVER;
    cases.extend(Some((unused, outcome(unused, None))).filter(|(_, outcome)| !outcome.is_empty()));
    if !report.checked {
        cases.push((
            "firelint",
            format!(
                "<{} message=\"{}\"/>",
                if report.status() == 0 { "skipped" } else { "error" },
                xml(&report.conclusion(lang))
            ),
        ));
    }
    let [failures, errors, skipped] = ["<failure", "<error", "<skipped"]
        .map(|tag| cases.iter().filter(|(_, outcome)| outcome.starts_with(tag)).count());
    let (name, tests) = (xml(&report.path), cases.len());
    let cases: String = cases
        .iter()
        .map(|(rule, outcome)| {
            format!(
                "    <testcase classname=\"{name}\" name=\"{}\">{outcome}</testcase>\n",
                xml(rule)
            )
        })
        .collect();
    format!(
        "  <testsuite name=\"{name}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\">\n{cases}  </testsuite>\n"
    )
}

pub fn junit(reports: &[Report], lang: Lang) -> String {
    let suites: String = reports.iter().map(|report| junit_suite(report, lang)).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"firelint\">\n{suites}</testsuites>\n"
    )
}
