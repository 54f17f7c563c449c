//! The loader lets either language stand in for the other; the shipped rules must not rely on that.

use crate::{assert_none, entries, root};
use toml_edit::{DocumentMut, Item, Table};

fn tables(item: Option<&Item>) -> impl Iterator<Item = &Table> {
    item.and_then(Item::as_array_of_tables).into_iter().flatten()
}

fn is_chinese(letter: char) -> bool {
    ('\u{4e00}'..='\u{9fff}').contains(&letter)
}

fn fault(table: &Table, key: &str, needed: bool) -> Option<String> {
    let Some(words) = table.get(key) else { return needed.then(|| format!("has no {key}")) };
    let [en, zh] =
        ["en", "zh"].map(|lang| words.get(lang).and_then(Item::as_str).unwrap_or_default());
    // What is left outside the `{values}`; a label may be nothing else.
    let [prose_en, prose_zh] =
        [en, zh].map(|text| text.split(['{', '}']).step_by(2).collect::<String>());
    let has_english = prose_en.split(|c: char| !c.is_ascii_lowercase()).any(|word| word.len() > 2);
    let wordless = key == "label" && !has_english;
    let whole = !en.is_empty()
        && !zh.is_empty()
        && (wordless || has_english && prose_zh.chars().any(is_chinese));
    (!whole).then(|| format!("lacks its {key} in one language"))
}

#[test]
fn every_rule_speaks_both_languages() {
    let (mut problems, mut count) = (Vec::new(), 0);
    let mut packs = entries(&root().join("rules"));
    packs.retain(|folder| !folder.ends_with("vocabulary"));
    for path in packs.iter().flat_map(|pack| entries(pack)) {
        let file: DocumentMut = std::fs::read_to_string(&path).unwrap().parse().unwrap();
        let extends = std::fs::read_to_string(path.with_file_name("pack.toml"))
            .unwrap()
            .contains("\nextends = ");
        for rule in tables(file.get("rule")) {
            count += 1;
            // A borrowed rule has the summary of the one that it borrows from.
            let summary = fault(rule, "summary", !rule.contains_key("like") && !extends);
            let checks = tables(rule.get("check"))
                .chain([rule])
                .filter(|check| check.contains_key("require"));
            let words = checks.flat_map(|check| {
                [
                    fault(check, "message", true),
                    fault(check, "label", false),
                    fault(check, "help", true),
                ]
            });
            let faults = words.chain([summary]).flatten();
            problems.extend(
                faults.map(|fault| format!("{}: {} {fault}", path.display(), rule["name"])),
            );
        }
    }
    assert!(count >= 177, "only {count} rules were read");
    assert_none(&problems, "texts are missing");
}
