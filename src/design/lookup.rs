//! Finding an input for a subject: the design file's most specific table, then the model, then the
//! subject's parent.

use super::file::{Design, Entry, Table};
use super::input::{Input, Scope};
use super::registry::InputRegistry;
use super::value::{self, Value};
use crate::base::text::fold;
use crate::base::{Known, Need, Phrase, Text, Unknown, glob};
use crate::model::{Element, Properties, Property};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// Where a value came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Design {
        line: u32,
    },
    Property {
        file: u32,
        line: u32,
    },
    Geometry,
    /// Worked out from other values, in the way said.
    Derived(Phrase),
    Assumed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Given<T> {
    pub value: T,
    pub origin: Origin,
}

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

    /// Inputs go by their own keys only in the `FireLint` set: elsewhere `kind` or `source` could
    /// mean anything.
    pub fn key(&self, name: &str, in_own_set: bool) -> Option<&'static str> {
        let name = fold(name);
        let own = self.registry.by_key(&name).next().filter(|_| in_own_set);
        own.map(|input| input.key).or_else(|| self.keys.get(&name).copied())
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

/// The inputs of one project, system, zone, object or element.
#[derive(Clone)]
pub struct Inputs {
    pub scope: Scope,
    /// The NAME under which a missing input is asked for.
    pub name: Arc<str>,
    pub tables: SmallVec<[Arc<Table>; 2]>,
    pub properties: Properties,
    pub parent: Option<Arc<Inputs>>,
}

impl Inputs {
    pub fn new(
        scope: Scope,
        name: Arc<str>,
        tables: SmallVec<[Arc<Table>; 2]>,
        properties: Properties,
    ) -> Self {
        let name = tables.first().map_or(name, |table| table.name.clone());
        Inputs { scope, name, tables, properties, parent: None }
    }

    pub fn under(mut self, parent: &Arc<Inputs>) -> Self {
        self.parent = Some(parent.clone());
        self
    }

    /// What the design file says, here or in a parent.
    pub fn entry(&self, input: &Input) -> Option<&Entry> {
        self.tables
            .iter()
            .find_map(|table| table.entry(input))
            .or_else(|| self.parent.as_ref()?.entry(input))
    }

    /// What this subject's own properties say.
    pub fn in_model(&self, input: &Input) -> Option<Given<Value>> {
        let candidates = self.properties.iter().filter(|property| property.key == input.key);
        let explicit_first = candidates
            .clone()
            .filter(|property| property.explicit)
            .chain(candidates.filter(|property| !property.explicit));
        explicit_first.into_iter().find_map(|property| {
            let value = value::from_property(input, property).ok()?;
            Some(Given {
                value,
                origin: Origin::Property { file: property.file, line: property.line },
            })
        })
    }

    /// What is stated, with no default.
    pub fn stated(&self, input: &Input) -> Option<Given<Value>> {
        let own = || {
            let entry = self.tables.iter().find_map(|table| table.entry(input));
            let written = entry.map(|entry| Given {
                value: entry.value.clone(),
                origin: Origin::Design { line: entry.line },
            });
            written.or_else(|| self.in_model(input))
        };
        let belongs = input.scopes.is_empty() || input.scopes.contains(&self.scope);
        belongs.then(own).flatten().or_else(|| self.parent.as_ref()?.stated(input))
    }

    /// Asks for `input` in the table where it is most at home.
    pub fn need(&self, input: &'static Input, entry: Option<Arc<str>>) -> Unknown {
        let line = std::iter::successors(Some(self), |inputs| inputs.parent.as_deref());
        let homes = line.filter_map(|inputs| {
            Some((input.scopes.iter().position(|scope| *scope == inputs.scope)?, inputs))
        });
        let home = homes.min_by_key(|(rank, _)| *rank).map_or(self, |(_, inputs)| inputs);
        Need::Input {
            key: input.key,
            input: input.name,
            table: home.scope.name(),
            name: home.name.clone(),
            entry,
        }
        .into()
    }

    pub fn get(&self, input: &'static Input) -> Known<Given<Value>> {
        let assumed = || {
            Some(Given {
                value: value::from_text(input, input.default?, false).ok()?,
                origin: Origin::Assumed,
            })
        };
        self.stated(input).or_else(assumed).ok_or_else(|| self.need(input, None))
    }

    /// In SI units.
    pub fn given(&self, input: &'static Input) -> Known<Given<f64>> {
        match self.get(input)? {
            Given { value: Value::Number(value), origin } => Ok(Given { value, origin }),
            _ => Err(self.need(input, None)),
        }
    }

    pub fn number(&self, input: &'static Input) -> Known<f64> {
        self.given(input).map(|given| given.value)
    }

    /// As [`Inputs::given`], for an input that may well be left out.
    pub fn optional(&self, input: &Input) -> Option<Given<f64>> {
        let Given { value: Value::Number(value), origin } = self.stated(input)? else {
            return None;
        };
        Some(Given { value, origin })
    }

    pub fn flag(&self, input: &Input) -> Option<bool> {
        Some(self.stated(input)?.value == Value::Flag(true))
    }

    pub fn text(&self, input: &Input) -> Option<Arc<str>> {
        let Value::Text(text) = self.stated(input)?.value else { return None };
        Some(text)
    }

    pub fn texts(&self, input: &Input) -> Arc<[Arc<str>]> {
        match self.stated(input).map(|given| given.value) {
            Some(Value::Texts(texts)) => texts,
            _ => Arc::new([]),
        }
    }

    /// Properties in the `FireLint` set that no input of their name can take, and why.
    pub fn unreadable(&self, registry: &InputRegistry) -> impl Iterator<Item = (&Property, Text)> {
        self.properties.iter().filter(|property| property.explicit).filter_map(|property| {
            let mut problems = registry
                .by_key(property.key)
                .map(|input| value::from_property(input, property).err());
            let first = problems.next()??;
            problems.all(|problem| problem.is_some()).then_some((property, first.message))
        })
    }
}
