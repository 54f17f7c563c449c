//! Finding an input for a subject: the design file's most specific table, then the model, then the
//! subject's parent.

use super::file::{Entry, Table};
use super::input::{Input, Scope};
use super::marks::Marks;
use super::names::UNKNOWN_KEY;
use super::origin::{Given, Origin};
use super::readings::{self, Readings};
use super::registry::InputRegistry;
use super::value::{self, Value};
use super::witness::{self, Lookup};
use crate::base::{Known, Need, Text, Unknown};
use crate::model::{Properties, Property};
use smallvec::SmallVec;
use std::sync::Arc;

type Imposed = (&'static Input, Given<Value>);

/// The inputs of one project, system, zone, object or element.
#[derive(Clone)]
pub struct Inputs {
    pub scope: Scope,
    /// The NAME under which a missing input is asked for.
    pub name: Arc<str>,
    pub tables: SmallVec<[Arc<Table>; 2]>,
    pub properties: Properties,
    pub parent: Option<Arc<Inputs>>,
    /// Values that outweigh all others, while the rules are tried on one side of a conflict.
    imposed: Option<Arc<[Imposed]>>,
    asked: Marks,
}

impl Inputs {
    pub fn new(
        scope: Scope,
        name: Arc<str>,
        tables: SmallVec<[Arc<Table>; 2]>,
        properties: Properties,
    ) -> Self {
        let name = tables.first().map_or(name, |table| table.name.clone());
        Inputs {
            scope,
            name,
            tables,
            properties,
            parent: None,
            imposed: None,
            asked: Marks::default(),
        }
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

    fn line(&self) -> impl Iterator<Item = &Inputs> + Clone {
        std::iter::successors(Some(self), |inputs| inputs.parent.as_deref())
    }

    /// Itself and those of its parents in which `input` may stand.
    fn homes(&self, input: &Input) -> impl Iterator<Item = &Inputs> + Clone {
        self.line().filter(|own| input.scopes.is_empty() || input.scopes.contains(&own.scope))
    }

    fn own_entry(&self, input: &Input) -> Option<&Entry> {
        self.tables.iter().find_map(|table| table.entry(input))
    }

    /// Every value that this subject's own properties give, the weightiest first.
    pub fn all_in_model(&self, input: &Input) -> impl Iterator<Item = Given<Value>> {
        let candidates = self.properties.iter().filter(|property| property.key == input.key);
        let explicit = candidates.clone().filter(|property| property.explicit);
        explicit.chain(candidates.filter(|property| !property.explicit)).filter_map(|property| {
            let origin = Origin::Property { file: property.file, line: property.line };
            Some(Given { value: readings::one_value(input, property)?, origin })
        })
    }

    pub fn in_model(&self, input: &Input) -> Option<Given<Value>> {
        self.all_in_model(input).next()
    }

    /// This subject's own properties that give `input` no one value.
    fn vaguely(&self, input: &Input) -> impl Iterator<Item = (Readings, Origin)> {
        let named = self.properties.iter().filter(|property| property.key == input.key);
        named.filter(|property| readings::one_value(input, property).is_none()).filter_map(
            |property| {
                let origin = Origin::Property { file: property.file, line: property.line };
                Some((Readings::of(input, property)?, origin))
            },
        )
    }

    /// Both ends of a range, for want of any one value.
    fn range(&self, input: &Input) -> Vec<Given<Value>> {
        let mut all = self.homes(input).flat_map(|own| own.vaguely(input));
        let Some((readings, origin)) = all.find(|(own, _)| matches!(own, Readings::Between(..)))
        else {
            return Vec::new();
        };
        let ends = Some(readings.ends()).filter(|ends| ends.len() == 2).unwrap_or_default();
        ends.into_iter().map(|end| Given { value: Value::Number(end), origin }).collect()
    }

    /// This subject's own properties of any of `keys`, read as `input` would be.
    pub fn numbers_under(&self, keys: &[&str], input: &Input) -> Vec<f64> {
        let named = self.properties.iter().filter(|property| keys.contains(&property.key));
        let number = |property| match value::from_property(input, property) {
            Ok(Value::Number(number)) => Some(number),
            _ => Readings::of(input, property)?.ends().first().copied(),
        };
        named.filter_map(number).collect()
    }

    pub fn impose(&mut self, input: &'static Input, given: Given<Value>) {
        let before = self.imposed.iter().flat_map(|all| all.iter().cloned());
        self.imposed = Some(before.chain([(input, given)]).collect());
    }

    /// The value that outweighs even a measurement: one side of a conflict that is being tried, or
    /// one that the designer has settled with a reason.
    pub fn imposed(&self, input: &Input) -> Option<Given<Value>> {
        let tried = self.line().flat_map(|own| own.imposed.iter().flat_map(|all| all.iter()));
        let tried =
            tried.into_iter().find(|(own, _)| *own == input).map(|(_, given)| given.clone());
        let settled = || self.entry(input).filter(|entry| entry.is_settled).map(Entry::given);
        tried.or_else(settled).filter(|_| !witness::is_withheld(input))
    }

    fn find(&self, input: &Input) -> Option<(Given<Value>, Option<&Entry>)> {
        if self.line().any(|own| own.imposed.is_some())
            && let Some(imposed) = self.imposed(input)
        {
            return Some((imposed, None));
        }
        let (given, entry) = self
            .homes(input)
            .find_map(|own| match own.own_entry(input) {
                Some(entry) => Some((entry.given(), Some(entry))),
                None => Some((own.in_model(input)?, None)),
            })
            .or_else(|| Some((self.range(input).into_iter().next()?, None)))?;
        // A settled line in a system's table outweighs its elements' properties too.
        let above = entry.is_none().then(|| self.entry(input)).flatten();
        match above.filter(|entry| entry.is_settled) {
            Some(settled) => Some((settled.given(), Some(settled))),
            None => Some((given, entry)),
        }
    }

    /// What is stated, with no default.
    pub fn stated(&self, input: &Input) -> Option<Given<Value>> {
        self.line().for_each(|own| own.asked.set(input));
        let (given, entry) = self.find(input).filter(|_| !witness::is_withheld(input))?;
        entry.into_iter().for_each(Entry::mark_read);
        witness::note(|| Lookup::Input(input.name, given.clone()));
        Some(given)
    }

    /// As [`Inputs::stated`], for comparing values rather than using one.
    pub fn unwatched(&self, input: &Input) -> Option<Given<Value>> {
        self.find(input).map(|(given, _)| given)
    }

    pub fn unwatched_number(&self, input: &Input) -> Option<f64> {
        let Value::Number(number) = self.unwatched(input)?.value else { return None };
        Some(number)
    }

    /// Whether this subject's own tables or properties state it, whatever its parents do.
    pub fn states(&self, input: &Input) -> bool {
        self.own_entry(input).is_some()
            || self.in_model(input).is_some()
            || self.vaguely(input).next().is_some()
    }

    pub fn was_asked(&self, input: &Input) -> bool {
        self.asked.has(input)
    }

    /// All that is said of `input`, the value in force first: the design file's most specific line,
    /// and each property of the nearest subject that has any.
    pub fn claims(&self, input: &Input) -> SmallVec<[Given<Value>; 2]> {
        let mut claims: SmallVec<[Given<Value>; 2]> = self.unwatched(input).into_iter().collect();
        let written = self.homes(input).find_map(|own| own.own_entry(input)).map(Entry::given);
        let peers = self.peers().filter_map(|table| table.entry(input)).map(Entry::given);
        let modelled = self.homes(input).find(|own| own.in_model(input).is_some());
        for claim in written
            .into_iter()
            .chain(peers)
            .chain(modelled.into_iter().flat_map(|own| own.all_in_model(input)))
        {
            if !claims.contains(&claim) {
                claims.push(claim);
            }
        }
        let range = self.range(input);
        let is_in_force = !range.is_empty() && range.first() == claims.first();
        claims.extend(if is_in_force { range } else { self.vague_claims(input, false) });
        claims
    }

    /// What properties that give no one value set against the value in force: `guessed` are those
    /// that hang on a guess at the unit.
    pub fn vague_claims(&self, input: &Input, guessed: bool) -> Vec<Given<Value>> {
        let Some(stated) = self.unwatched_number(input) else { return Vec::new() };
        let mut claims = Vec::new();
        for (readings, origin) in self.homes(input).flat_map(|own| own.vaguely(input)) {
            if matches!(&readings, Readings::OneOf(all) if all.len() > 1) == guessed {
                let each = readings.against(input, stated).into_iter();
                claims.extend(each.map(|number| Given { value: Value::Number(number), origin }));
            }
        }
        claims
    }

    /// A room has a number and a name, and neither is the more specific.
    fn peers(&self) -> impl Iterator<Item = &Arc<Table>> + Clone {
        let is_exact = |table: &&Arc<Table>| !table.name.contains(['*', '?', '[']);
        self.tables.iter().filter(|_| self.scope == Scope::Zone).filter(is_exact)
    }

    /// The keys that two or more lines or properties state, here or in a parent.
    pub fn repeated_keys(&self) -> SmallVec<[&'static str; 4]> {
        let mut repeated = SmallVec::new();
        let properties = self.line().flat_map(|own| own.properties.iter());
        for (number, property) in properties.clone().enumerate() {
            let mut entries =
                self.line().flat_map(|own| &own.tables).flat_map(|table| &table.entries);
            let again = properties.clone().take(number).any(|other| other.key == property.key)
                || entries.any(|entry| entry.input.key == property.key);
            if again && !repeated.contains(&property.key) {
                repeated.push(property.key);
            }
        }
        let peers = self.peers().flat_map(|table| &table.entries).map(|entry| entry.input.key);
        for (number, key) in peers.clone().enumerate() {
            if peers.clone().take(number).any(|other| other == key) && !repeated.contains(&key) {
                repeated.push(key);
            }
        }
        repeated
    }

    /// Asks for `input` in the table where it is most at home.
    pub fn need(&self, input: &'static Input, entry: Option<Arc<str>>) -> Unknown {
        let homes = self.line().filter_map(|inputs| {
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
            let value = value::from_text(input, input.default?, false).ok()?;
            let given = Given { value, origin: Origin::Assumed };
            witness::note(|| Lookup::Input(input.name, given.clone()));
            Some(given)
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
            if property.key == UNKNOWN_KEY {
                return Some((
                    property,
                    text!("its name is no key of firelint", "其名称不是 firelint 的键"),
                ));
            }
            let mut problems = registry
                .by_key(property.key)
                .map(|input| value::from_property(input, property).err());
            let first = problems.next()??;
            problems.all(|problem| problem.is_some()).then_some((property, first.message))
        })
    }
}
