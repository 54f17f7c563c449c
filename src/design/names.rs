//! How a table's NAME finds its subjects, and a property's name its input.

use super::file::{Design, Table};
use super::input::Scope;
use super::registry::InputRegistry;
use crate::base::glob;
use crate::base::text::fold;
use crate::model::Element;
use crate::units::parse_quantity;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// Stands for a property of the `FireLint` set that names no input, so that it can be reported.
pub const UNKNOWN_KEY: &str = "FireLint";

/// Property names, and the input that each gives.
pub struct Aliases<'a> {
    registry: &'a InputRegistry,
    keys: FxHashMap<String, &'static str>,
}

impl<'a> Aliases<'a> {
    pub fn new(design: &Design, registry: &'a InputRegistry) -> Self {
        let shipped = registry
            .iter()
            .flat_map(|input| input.aliases.iter().map(|alias| (fold(alias), input.key)));
        Aliases {
            registry,
            keys: shipped
                .chain(design.aliases.iter().map(|(alias, key)| (fold(alias), *key)))
                .collect(),
        }
    }

    /// An alias followed by a unit, as a schedule's heading is: `充装量(kg)`.
    fn with_unit(&self, name: &str) -> Option<&'static str> {
        let (alias, unit) = name.strip_suffix([')', '）'])?.rsplit_once(['(', '（'])?;
        let key = *self.keys.get(alias.trim())?;
        let dim = parse_quantity(&format!("1 {unit}")).ok()?.dim;
        self.registry.by_key(key).any(|input| input.unit().dim == dim).then_some(key)
    }

    /// Inputs go by their own keys only in the `FireLint` set: elsewhere `kind` or `source` could
    /// mean anything.
    pub fn key(&self, name: &str, in_own_set: bool) -> Option<&'static str> {
        let name = fold(name);
        let own = self.registry.by_key(&name).next().filter(|_| in_own_set);
        let known = own.map(|input| input.key).or_else(|| self.keys.get(&name).copied());
        let known = known.or_else(|| self.with_unit(&name));
        known.or(in_own_set.then_some(UNKNOWN_KEY))
    }
}

/// All that a table's NAME may say of one subject.
#[derive(Default)]
pub struct Names<'a> {
    pub guids: SmallVec<[&'a str; 2]>,
    /// The most specific first.
    pub names: SmallVec<[&'a str; 6]>,
    pub classes: SmallVec<[&'a str; 8]>,
}

impl<'a> Names<'a> {
    pub fn of(element: &'a Element) -> Self {
        let mut names = Names { classes: element.lineage().collect(), ..Names::default() };
        names.guids.push(&element.guid);
        names.guids.extend(element.product.as_ref().map(|product| &*product.guid));
        let own = [
            Some(&element.name),
            element.long_name.as_ref(),
            element.type_name(),
            element.object_type.as_ref(),
        ];
        names.names.extend(
            own.into_iter().flatten().map(AsRef::as_ref).filter(|name: &&str| !name.is_empty()),
        );
        // Revit writes a type as `Family:Type`.
        names.names.extend(
            element
                .type_name()
                .and_then(|name| name.rsplit_once(':'))
                .into_iter()
                .flat_map(|(family, own)| [own, family]),
        );
        names
    }

    /// Whether a name or glob, as written in a value such as `source`, means this subject.
    pub fn answer_to(&self, wanted: &str) -> bool {
        let folded = fold(wanted);
        self.guids.contains(&wanted)
            || self.names.iter().any(|name| glob::matches(&folded, &fold(name)))
    }
}

impl Design {
    /// The tables of `scope` that match a subject, the most specific first.
    pub fn matching(&self, scope: Scope, subject: &Names) -> SmallVec<[Arc<Table>; 2]> {
        let mut found: SmallVec<[Arc<Table>; 2]> = SmallVec::new();
        if !self.has_scope[scope as usize] {
            return found;
        }
        let named = |name: &str| self.named.get(name).into_iter().flatten();
        let names: SmallVec<[String; 6]> = subject.names.iter().map(|name| fold(name)).collect();
        let by_guid = subject.guids.iter().flat_map(|guid| {
            named(&guid.to_ascii_lowercase()).filter(move |table| *table.name == **guid)
        });
        let by_class = self.has_class.then_some(&subject.classes).into_iter().flatten();
        let by_pattern = self.patterns.iter().filter(|(pattern, table)| {
            table.scope == scope
                && (pattern == "*" || names.iter().any(|name| glob::matches(pattern, name)))
        });
        let tables = by_guid
            .chain(names.iter().flat_map(|name| named(name)))
            .chain(by_class.flat_map(|class| named(&class.to_ascii_lowercase())))
            .chain(by_pattern.map(|(_, table)| table));
        for table in tables.filter(|table| table.scope == scope) {
            if !found.iter().any(|known| Arc::ptr_eq(known, table)) {
                found.push(table.clone());
            }
        }
        found
    }
}
