//! Sets and removes keys of a design file, line by line, so that a case may also write a file that is wrong.

use std::ops::Range;

fn bare(text: &str) -> String {
    text.replace(['"', '\'', ' '], "")
}

/// The file's lines, with a value that spans several as one.
fn statements(text: &str) -> Vec<String> {
    let (mut all, mut depth) = (Vec::<String>::new(), 0);
    for line in text.lines() {
        match all.last_mut() {
            Some(last) if depth > 0 => *last += &format!("\n{line}"),
            _ => all.push(line.to_owned()),
        }
        let unquoted: String = line.split('"').step_by(2).collect();
        let code = unquoted.split('#').next().unwrap_or_default();
        depth +=
            code.matches(['[', '{']).count() as isize - code.matches([']', '}']).count() as isize;
    }
    all
}

/// A leading `[table]`, if there is one, and what follows it.
fn split_header(line: &str) -> (&str, &str) {
    let line = line.trim();
    let end =
        if line.starts_with('[') { line.find("] ").map_or(line.len(), |at| at + 1) } else { 0 };
    (&line[..end], line[end..].trim())
}

/// The statements under a header; under none, those at the top of the file.
fn table(lines: &[String], header: &str) -> Option<Range<usize>> {
    let start = if header.is_empty() {
        0
    } else {
        lines.iter().position(|line| bare(split_header(line).0) == bare(header))? + 1
    };
    Some(
        start
            ..(start..lines.len())
                .find(|&at| !split_header(&lines[at]).0.is_empty())
                .unwrap_or(lines.len()),
    )
}

fn find(lines: &[String], mut table: Range<usize>, key: &str) -> Option<usize> {
    table.find(|&at| lines[at].split_once('=').is_some_and(|(own, _)| bare(own) == bare(key)))
}

/// `[table] key = value`. Adds the table if there is none.
pub fn set(text: &str, line: &str) -> Result<String, String> {
    let (mut lines, (header, pair)) = (statements(text), split_header(line));
    let (key, _) = pair.split_once('=').ok_or("write `set [table] key = value`")?;
    match table(&lines, header).map(|table| (table.start, find(&lines, table, key))) {
        Some((_, Some(at))) => lines[at] = pair.to_owned(),
        Some((start, None)) => lines.insert(start, pair.to_owned()),
        None => lines.extend([header.to_owned(), pair.to_owned()]),
    }
    Ok(lines.join("\n") + "\n")
}

/// `[table] key…`, or `[table]` for the whole of it.
pub fn unset(text: &str, line: &str) -> Result<String, String> {
    let (mut lines, (header, keys)) = (statements(text), split_header(line));
    let whole = table(&lines, header).ok_or_else(|| format!("the design file has no {header}"))?;
    if keys.is_empty() {
        lines.drain(whole.start.saturating_sub(1)..whole.end);
    }
    for key in keys.split_whitespace() {
        let at =
            find(&lines, whole.clone(), key).ok_or_else(|| format!("{header} has no `{key}`"))?;
        lines[at].clear();
    }
    Ok(lines.join("\n") + "\n")
}
