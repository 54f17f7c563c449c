//! What the unknown verdicts wait for, and where it goes in the design file.

use super::report::{Missing, Report, Slot};
use crate::base::{Lang, Need, Phrase};
use crate::design::input::Choice;
use crate::design::{Scope, Shape};
use crate::model::Kind;
use crate::systems::REGISTRY;
use rustc_hash::{FxHashMap, FxHashSet};

pub type Wants = FxHashSet<Need>;

pub fn keys(wants: &Wants) -> Vec<&'static str> {
    let mut keys: Vec<&'static str> =
        wants.iter().map(Need::key).collect::<FxHashSet<_>>().into_iter().collect();
    keys.sort_unstable();
    keys
}

/// `[zone."机房A"]`
pub fn heading(table: &str, name: &str) -> String {
    let quoted = serde_json::Value::from(name).to_string().replace('\u{7f}', "\\u007f");
    if table == "project" { "[project]".into() } else { format!("[{table}.{quoted}]") }
}

fn lacking(key: &str, kind: Phrase, lang: Lang) -> String {
    say!(
        lang,
        "the model has no {}: model it, name its type in [product] with kind = \"{key}\", or list it in `absent`",
        "模型中没有{}：请建模，或在 [product] 中用 kind = \"{key}\" 指明其类型，或将其列入 `absent`",
        kind.get(lang)
    )
}

fn lacked_kind(missing: &Missing, lang: Lang) -> Option<Kind> {
    Kind::named(missing.key)
        .filter(|kind| missing.meaning == lacking(missing.key, kind.phrase(), lang))
}

/// The kinds of element that rules wait for, as `absent` names them, and the number of those rules.
pub fn unmodelled(report: &Report, lang: Lang) -> Option<(String, usize)> {
    let lacked: Vec<(Kind, &Missing)> = report
        .missing_inputs
        .iter()
        .filter_map(|missing| Some((lacked_kind(missing, lang)?, missing)))
        .collect();
    let rules: FxHashSet<&String> = lacked.iter().flat_map(|(_, missing)| &missing.rules).collect();
    let word = |(kind, _): &(Kind, &Missing)| {
        lang.pick(kind.name().to_owned(), format!("{} {}", kind.phrase().get(lang), kind.name()))
    };
    (!lacked.is_empty()).then(|| (lang.list(lacked.iter().map(word)), rules.len()))
}

/// What must be mended in the model itself.
pub fn repairs(report: &Report, lang: Lang) -> impl Iterator<Item = &Missing> {
    report
        .missing_inputs
        .iter()
        .filter(move |missing| missing.slots.is_empty() && lacked_kind(missing, lang).is_none())
}

/// The words that an input takes, where they are too many for its line to show.
pub fn choices(missing: &Missing, slot: &Slot, lang: Lang) -> String {
    match REGISTRY.inputs.by_key(missing.key).next().map(|input| input.shape) {
        Some(Shape::Choice(choices) | Shape::Choices(choices)) if slot.line.contains('…') => {
            let word = |(own, others): &Choice| {
                lang.pick(None, others.iter().find(|word| !word.is_ascii()))
                    .unwrap_or(own)
                    .to_owned()
            };
            say!(lang, ": {}", "：{}", lang.list(choices.iter().map(word)))
        }
        _ => String::new(),
    }
}

/// What it is, or what to do about it.
fn meaning(need: &Need, lang: Lang) -> String {
    match need {
        Need::Input { input, .. } => {
            REGISTRY.inputs.named(input).map_or("", |input| input.meaning.get(lang)).into()
        }
        Need::Elements { key, kind } => lacking(key, *kind, lang),
        Need::Repair { advice, .. } => advice.get(lang).into(),
    }
}

fn slot(need: &Need) -> Option<Slot> {
    let Need::Input { key, input, table, name, entry } = need else { return None };
    let dotted = entry.as_ref().map_or(String::new(), |entry| format!(".{entry}"));
    Some(Slot {
        table: heading(table, name),
        line: format!("{key}{dotted} = {}", REGISTRY.inputs.named(input)?.template()),
    })
}

/// One entry for each key, those that most rules wait for first.
pub fn group<'a>(rules: impl Iterator<Item = (&'a String, &'a Wants)>, lang: Lang) -> Vec<Missing> {
    let mut found: Vec<Missing> = Vec::new();
    let mut placed: FxHashMap<&Need, usize> = FxHashMap::default();
    for (rule, want) in rules.flat_map(|(rule, wants)| wants.iter().map(move |want| (rule, want))) {
        let number = *placed.entry(want).or_insert_with(|| {
            let (key, meaning) = (want.key(), meaning(want, lang));
            let number = found
                .iter()
                .position(|known| known.key == key && known.meaning == meaning)
                .unwrap_or(found.len());
            if number == found.len() {
                found.push(Missing { key, meaning, slots: Vec::new(), rules: Vec::new() });
            }
            found[number].slots.extend(slot(want));
            number
        });
        if found[number].rules.last() != Some(rule) {
            found[number].rules.push(rule.clone());
        }
    }
    for missing in &mut found {
        // A product's key that its system may also state is asked for once.
        let is_product = |slot: &Slot| slot.table.starts_with("[product");
        if REGISTRY
            .inputs
            .by_key(missing.key)
            .all(|input| input.scopes.first() == Some(&Scope::Product))
            && missing.slots.iter().any(is_product)
        {
            missing.slots.retain(is_product);
        }
        missing.slots.sort_unstable();
        missing.slots.dedup();
    }
    found.sort_by(|a, b| {
        b.rules.len().cmp(&a.rules.len()).then((a.key, &a.meaning).cmp(&(b.key, &b.meaning)))
    });
    found
}
