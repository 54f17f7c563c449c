//! `firelint rules` and `firelint explain`

use crate::base::text::suggest;
use crate::base::{Error, Lang, Result};
use crate::cli::args::{Explain, Manual, ManualFormat as Format, Rules};
use crate::design::Lint;
use crate::engine::{Rule, Rulebook};
use crate::judge::JSON_VERSION;
use crate::output::manual::{catalogue, reference};
use crate::project::packs;
use crate::project::store::Store;
use std::sync::Arc;

/// By its id, or by a clause: `3.1.11` takes in `3.1.11-4`.
fn names(pattern: &str, rule: &Rule) -> bool {
    let cites = |clause: &String| {
        clause
            .strip_prefix(pattern)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '-']))
    };
    Lint::names(pattern, &rule.id) || rule.clauses.iter().any(cites)
}

fn chosen(manual: &Manual, patterns: &[String]) -> Result<Vec<Arc<Rule>>> {
    let mut rules = Rulebook::new(packs::read(&Store::Disk, &manual.rules)?)?.all_rules()?;
    if let Some(pattern) =
        patterns.iter().find(|pattern| !rules.iter().any(|rule| names(pattern, rule)))
    {
        let known = rules
            .iter()
            .map(|rule| if pattern.contains('/') { rule.id.as_str() } else { rule.name() });
        return Err(Error::new(text!("`{pattern}` names no rule", "`{pattern}` 未对应任何规则"))
            .help(suggest(pattern, known)));
    }
    rules.retain(|rule| patterns.is_empty() || patterns.iter().any(|pattern| names(pattern, rule)));
    Ok(rules)
}

fn print(
    manual: &Manual,
    rules: &[Arc<Rule>],
    text: impl FnOnce() -> String,
    lang: Lang,
) -> Result<u8> {
    let mut output = manual.target.plain()?;
    match manual.format {
        Format::Text => output.styled(&text())?,
        Format::Json => output.json(&serde_json::json!({ "version": JSON_VERSION, "rules": rules.iter().map(|rule| catalogue::entry(rule, lang)).collect::<Vec<_>>() }))?,
        Format::Markdown => {
            let packs = rules.chunk_by(|a, b| a.standard.id == b.standard.id);
            output.bytes(packs.map(|rules| catalogue::pack_markdown(&rules[0].standard, rules, lang)).collect::<Vec<_>>().join("\n"))?
        }
    }
    output.finish().map(|()| 0)
}

pub fn list(args: &Rules, lang: Lang) -> Result<u8> {
    let rules = chosen(&args.manual, &args.patterns)?;
    print(&args.manual, &rules, || catalogue::list(&rules, lang).text(), lang)
}

pub fn explain(args: &Explain, lang: Lang) -> Result<u8> {
    let page = match args.rule.as_str() {
        "inputs" => reference::inputs_page(lang),
        "facts" => reference::facts_page(lang),
        _ => {
            let rules = chosen(&args.manual, std::slice::from_ref(&args.rule))?;
            return print(
                &args.manual,
                &rules,
                || {
                    rules
                        .iter()
                        .map(|rule| catalogue::explain(rule, lang))
                        .collect::<Vec<_>>()
                        .join("\n")
                },
                lang,
            );
        }
    };
    args.manual.target.plain()?.whole(page).map(|()| 0)
}
