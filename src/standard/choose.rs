//! The packs at hand, and which of them a system falls under.

use super::method::Method;
use super::pack::{PackFiles, Standard};
use crate::base::text::{fold, has_word};
use crate::base::{Error, Result, glob};
use std::sync::Arc;

pub struct Standards(pub Vec<Arc<Standard>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Declared,
    Name,
}

#[derive(Clone)]
pub struct Choice {
    pub standard: Arc<Standard>,
    pub basis: Basis,
}

impl Standards {
    /// Reads packs, each after the one that it extends. A folder with no manifest adds its rules to
    /// its namesake.
    pub fn read(packs: Vec<PackFiles>, methods: &[Method]) -> Result<Standards> {
        let mut waiting: Vec<PackFiles> = Vec::new();
        for pack in packs {
            match (waiting.iter_mut().find(|known| known.id == pack.id), &pack.manifest) {
                (Some(known), None) => known.rules.extend(pack.rules),
                (Some(_), Some(manifest)) => {
                    let message =
                        text!("there is already a pack `{}`", "已存在规则包 `{}`", pack.id);
                    return Err(Error::new(message).in_file(&manifest.name));
                }
                (None, _) => waiting.push(pack),
            }
        }
        let (mut known, mut stuck) = (Vec::new(), false);
        while !waiting.is_empty() {
            let before = waiting.len();
            for pack in std::mem::take(&mut waiting) {
                match Standard::read(&pack, &known, methods, stuck)? {
                    Some(standard) => known.push(Arc::new(standard)),
                    None => waiting.push(pack),
                }
            }
            stuck = waiting.len() == before;
        }
        Ok(Standards(known))
    }

    pub fn get(&self, id: &str) -> Option<&Arc<Standard>> {
        self.0.iter().find(|standard| standard.id == id)
    }

    /// The packs that a system can name as its `standard`.
    pub fn for_systems(&self) -> impl Iterator<Item = &Arc<Standard>> + Clone {
        self.0.iter().filter(|standard| standard.method.is_some())
    }

    /// By its id or its code, however spaced or punctuated.
    pub fn named(&self, typed: &str) -> Option<&Arc<Standard>> {
        let bare = |text: &str| fold(text).replace(|c: char| !c.is_alphanumeric(), "");
        self.for_systems().find(|standard| {
            bare(&standard.id) == bare(typed) || bare(&standard.code) == bare(typed)
        })
    }

    /// The standard that a system's name points to: the most words matched, then the last in the
    /// name, then the edition in force on `date`, or failing that the earliest.
    pub fn by_name(&self, name: &str, date: Option<&str>) -> Option<&Arc<Standard>> {
        let name = fold(name);
        let fit = |standard: &Standard| {
            let lists = standard
                .names
                .iter()
                .filter(|words| words.iter().all(|word| has_word(&name, word)));
            let best = lists
                .map(|words| {
                    (words.len(), words.iter().filter_map(|word| name.rfind(word.as_str())).max())
                })
                .max()?;
            let earlier = std::cmp::Reverse(standard.in_force.clone());
            (!standard.not_names.iter().any(|word| has_word(&name, word)))
                .then(|| (best, standard.in_force_on(date), earlier))
        };
        self.for_systems()
            .filter_map(|standard| Some((fit(standard)?, standard)))
            .max_by(|a, b| a.0.cmp(&b.0))
            .map(|(_, found)| found)
    }

    /// The packs that apply on top of `base` on `date`.
    pub fn over<'a>(
        &'a self,
        base: &'a Arc<Standard>,
        date: Option<&str>,
    ) -> impl Iterator<Item = &'a Arc<Standard>> {
        let is_base = move |pattern: &String| {
            base.lineage().any(|standard| glob::matches(pattern, &standard.id))
        };
        self.0.iter().filter(move |standard| {
            standard.applies_to.iter().any(is_base) && standard.in_force_on(date)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_and_a_date_choose_the_edition() {
        let standards =
            Standards::read(crate::standard::shipped(), &crate::systems::methods()).unwrap();
        let cases = [
            ("外储压七氟丙烷灭火系统", None, Some("cecs386-2014")),
            ("Externally pressurised HFC-227ea 2", None, Some("cecs386-2014")),
            ("七氟丙烷 1", None, Some("gb50370-2005")),
            ("FM-200", None, Some("gb50370-2005")),
            ("水喷雾", None, Some("gb50219-2014")),
            ("水喷雾", Some("2015-07-31"), Some("gb50219-1995")),
            ("Water Spray", Some("2015-08-01"), Some("gb50219-2014")),
            ("水喷雾", Some("1990-01-01"), Some("gb50219-1995")),
            ("水喷雾水池补水", None, Some("tank-refill")),
            ("细水雾", None, None),
        ];
        for (name, date, wanted) in cases {
            assert_eq!(
                standards.by_name(name, date).map(|standard| standard.id.as_str()),
                wanted,
                "{name}"
            );
        }
    }
}
