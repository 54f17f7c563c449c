//! Property sets, quantities and materials.

use super::index::Step;
use super::record::{Attr, Record};
use super::status::{self, Status, StatusProperty};
use super::units::Units;
use crate::base::text::fold;
use crate::model::{Properties, Property, PropertyValue};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::Arc;

/// The input that a property gives, by its name and whether its set is `FireLint`. The rest are
/// never decoded.
pub type Wanted<'a> = &'a (dyn Fn(&str, bool) -> Option<&'static str> + Sync);

/// What a property's name makes it.
#[derive(Clone, Copy)]
enum Meaning {
    Input(&'static str),
    /// The same, but only where nothing states the net quantity.
    Gross(&'static str),
    Status(StatusProperty),
}

/// What is wanted of one property set.
pub struct Set {
    properties: Arc<[Property]>,
    gross: Vec<Property>,
    pub status: Option<Status>,
    /// A property that it lists and the file lacks.
    pub lost: Option<u32>,
}

/// The properties of some sets, in their order.
pub fn gather<'a>(sets: impl Iterator<Item = &'a Set>) -> Properties {
    let (mut all, mut gross) = (Properties::default(), Vec::new());
    for set in sets {
        all.0.extend(Some(&set.properties).filter(|set| !set.is_empty()).cloned());
        gross.extend(&set.gross);
    }
    gross.retain(|gross| all.iter().all(|net| net.key != gross.key));
    if !gross.is_empty() {
        all.0.push(gross.into_iter().cloned().collect());
    }
    all
}

pub struct SetReader<'a> {
    step: &'a Step,
    units: &'a Units,
    wanted: Wanted<'a>,
    meanings: FxHashMap<(&'a [u8], bool), Option<Meaning>>,
}

fn upper_case(keyword: &[u8]) -> Cow<'_, str> {
    let plain =
        std::str::from_utf8(keyword).ok().filter(|_| !keyword.iter().any(u8::is_ascii_lowercase));
    plain
        .map_or_else(|| String::from_utf8_lossy(keyword).to_ascii_uppercase().into(), Cow::Borrowed)
}

/// Where a complex property or quantity lists those inside it.
fn members_at(keyword: &[u8]) -> Option<usize> {
    let complex: [(&[u8], usize); 2] =
        [(b"IFCCOMPLEXPROPERTY", 3), (b"IFCPHYSICALCOMPLEXQUANTITY", 2)];
    complex.into_iter().find(|(kind, _)| keyword.eq_ignore_ascii_case(kind)).map(|(_, at)| at)
}

/// The sizes and the material of a covering are not those of what it covers.
fn is_of_covering(name: &str) -> bool {
    let name = fold(name);
    ["insulation", "lagging", "lining", "保温", "绝热", "隔热", "内衬"]
        .iter()
        .any(|word| name.contains(word))
}

/// A bare number takes the unit that its property's name ends with: `有效射程(mm)`.
fn in_named_unit(value: PropertyValue, name: impl Fn() -> String) -> PropertyValue {
    let bare = match &value {
        PropertyValue::Number(number) => Some(*number),
        PropertyValue::Text(typed) => typed.trim().parse().ok(),
        _ => None,
    };
    let named = bare.and_then(|bare| {
        let name = name();
        let (_, unit) = name.trim_end().strip_suffix([')', '）'])?.rsplit_once(['(', '（'])?;
        Some(format!("{bare} {unit}")).filter(|typed| crate::units::parse_quantity(typed).is_ok())
    });
    named.map_or(value, |typed| PropertyValue::Text(typed.into()))
}

impl<'a> SetReader<'a> {
    pub fn new(step: &'a Step, units: &'a Units, wanted: Wanted<'a>) -> Self {
        SetReader { step, units, wanted, meanings: FxHashMap::default() }
    }

    fn meaning(&mut self, name: Attr<'a>, explicit: bool) -> Option<Meaning> {
        *self.meanings.entry((name.0, explicit)).or_insert_with(|| {
            let name = self.step.string(name)?;
            let is_gross = fold(&name).starts_with("gross");
            let input = (self.wanted)(&name, explicit).map(if is_gross {
                Meaning::Gross
            } else {
                Meaning::Input
            });
            StatusProperty::named(&name).map(Meaning::Status).or(input)
        })
    }

    /// The wanted properties among `members`, then those inside complex ones, level by level.
    fn wanted_among(&mut self, members: Attr<'a>, explicit: bool) -> Vec<(u32, Meaning)> {
        let (mut found, mut inner, mut opened) = (Vec::new(), Vec::new(), FxHashSet::default());
        let (mut next, mut done) = (Some(members), 0);
        while let Some(members) = next {
            for id in members.ids() {
                let Some((keyword, mut attributes)) = self.step.head(id) else { continue };
                match members_at(keyword) {
                    Some(at) => {
                        let name = attributes.next().and_then(|name| self.step.string(name));
                        let is_own = !name.is_some_and(|name| is_of_covering(&name));
                        inner
                            .extend(attributes.nth(at - 1).filter(|_| is_own && opened.insert(id)));
                    }
                    None => found.extend(
                        attributes
                            .next()
                            .and_then(|name| Some((id, self.meaning(name, explicit)?))),
                    ),
                }
            }
            (next, done) = (inner.get(done).copied(), done + 1);
        }
        found
    }

    /// What is wanted of a set, if anything is.
    pub fn set(&mut self, id: u32) -> Option<Set> {
        let step = self.step;
        let set = step.record(id)?;
        let members = [("IFCPROPERTYSET", 4), ("IFCELEMENTQUANTITY", 5)]
            .into_iter()
            .find(|(keyword, _)| set.is(keyword))?
            .1;
        let explicit =
            set.get(2).raw_string().is_some_and(|name| name.eq_ignore_ascii_case(b"FireLint"));
        let (mut properties, mut gross, mut status) = (Vec::new(), Vec::new(), None);
        for (id, meaning) in self.wanted_among(set.get(members), explicit) {
            let Some(record) = step.record(id) else { continue };
            if matches!(meaning, Meaning::Input(key) if key.ends_with("_diameter") || key == "wall_thickness")
                && is_of_covering(&step.decoded(set.get(2)))
            {
                continue;
            }
            let property = |key| {
                let (value, line) = (self.value(&record, key)?, step.text.line(record.start));
                let value = in_named_unit(value, || step.decoded(record.get(0)).into());
                let slot = FxBuildHasher.hash_one((set.get(2).0, record.get(0).0));
                Some(Property { slot, key, value, explicit, file: step.file, line })
            };
            match meaning {
                Meaning::Input(key) => properties.extend(property(key)),
                Meaning::Gross(key) => gross.extend(property(key)),
                Meaning::Status(StatusProperty::Common)
                    if !status::is_common_set(&step.decoded(set.get(2))) => {}
                Meaning::Status(kind) => status = status.max(self.status(&record, kind)),
            }
        }
        let lost = set.get(members).ids().find(|&id| !step.has(id));
        let is_empty =
            properties.is_empty() && gross.is_empty() && status.is_none() && lost.is_none();
        (!is_empty).then(|| Set { properties: properties.into(), gross, status, lost })
    }

    fn status(&self, property: &Record, kind: StatusProperty) -> Option<Status> {
        let words = property.get(2).items().filter_map(|value| self.step.string(value.typed()?.1));
        words.filter_map(|word| kind.read(&word)).max()
    }

    fn value(&self, property: &Record, key: &str) -> Option<PropertyValue> {
        let keyword = upper_case(property.keyword);
        if let Some(measure) = keyword.strip_prefix("IFCQUANTITY") {
            return self.units.convert(
                self.step,
                measure,
                property.get(3).number()?,
                self.step.follow(property.get(2)),
            );
        }
        let listed = |at: usize, unit| self.one_of(property.get(at).items(), unit, key);
        match &*keyword {
            "IFCPROPERTYSINGLEVALUE" => listed(2, property.get(3)),
            "IFCPROPERTYLISTVALUE" => listed(2, property.get(3)).or_else(|| {
                let one = |end: Option<Attr>| self.one_of(end.into_iter(), property.get(3), "");
                let items = || property.get(2).items();
                Some(PropertyValue::Range([one(items().next())?, one(items().last())?].into()))
            }),
            "IFCPROPERTYENUMERATEDVALUE" => {
                listed(2, self.step.follow(property.get(3)).map(|of| of.get(2)).unwrap_or_default())
            }
            "IFCPROPERTYTABLEVALUE" => self.one_of(property.get(3).items(), property.get(6), ""),
            "IFCPROPERTYBOUNDEDVALUE" if !property.get(5).is_unset() => listed(5, property.get(4)),
            "IFCPROPERTYBOUNDEDVALUE" => {
                let bounds = |at: &[usize]| {
                    self.one_of(at.iter().map(|&at| property.get(at)), property.get(4), "")
                };
                bounds(&[2, 3])
                    .or_else(|| Some(PropertyValue::Range([bounds(&[3])?, bounds(&[2])?].into())))
            }
            _ => None,
        }
    }

    /// Words are joined. Numbers that differ state no one value, except that a list of diameters
    /// starts with the inlet's.
    fn one_of<'b>(
        &self,
        values: impl Iterator<Item = Attr<'b>>,
        unit: Attr,
        key: &str,
    ) -> Option<PropertyValue> {
        let mut values = values.filter_map(Attr::typed);
        let (kind, first) = values.next()?;
        let mut rest = values.map(|(_, value)| value);
        if first.raw_string().is_some() {
            let words: Vec<Arc<str>> =
                [first].into_iter().chain(rest).filter_map(|word| self.step.string(word)).collect();
            return (!words.is_empty()).then(|| PropertyValue::Text(words.join(",").into()));
        }
        let is_same =
            |other: Attr| other.number() == first.number() && other.word() == first.word();
        if !key.ends_with("_diameter") && !rest.all(is_same) {
            return None;
        }
        match first.word() {
            Some("T") => Some(PropertyValue::Flag(true)),
            Some("F") => Some(PropertyValue::Flag(false)),
            _ => {
                let kind = upper_case(kind);
                let measure = kind.trim_start_matches("IFC").trim_end_matches("MEASURE");
                self.units.convert(self.step, measure, first.number()?, self.step.follow(unit))
            }
        }
    }
}

/// The name of a material, or of the first in a list, layer set, profile set or constituent set.
pub fn material(step: &Step, id: u32) -> Option<Arc<str>> {
    const INNER: [(&str, usize); 9] = [
        ("IFCMATERIALLIST", 0),
        ("IFCMATERIALLAYERSETUSAGE", 0),
        ("IFCMATERIALLAYERSET", 0),
        ("IFCMATERIALLAYER", 0),
        ("IFCMATERIALPROFILESETUSAGE", 0),
        ("IFCMATERIALPROFILESET", 2),
        ("IFCMATERIALPROFILE", 2),
        ("IFCMATERIALCONSTITUENTSET", 2),
        ("IFCMATERIALCONSTITUENT", 2),
    ];
    let inner = |record: &Record| {
        step.record(
            record.get(INNER.iter().find(|(keyword, _)| record.is(keyword))?.1).ids().next()?,
        )
    };
    let material = std::iter::successors(step.record(id), inner)
        .take(5)
        .find(|record| record.is("IFCMATERIAL"))?;
    step.string(material.get(0))
}
