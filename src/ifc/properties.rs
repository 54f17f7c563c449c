//! Property sets, quantities and materials.

use super::index::Step;
use super::record::{Attr, Record};
use super::units::Units;
use crate::model::{Property, PropertyValue};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

/// The input that a property gives, by its name and whether its set is `FireLint`. The rest are never decoded.
pub type Wanted<'a> = &'a (dyn Fn(&str, bool) -> Option<&'static str> + Sync);

pub struct SetReader<'a> {
    step: &'a Step,
    units: &'a Units,
    wanted: Wanted<'a>,
    keys: FxHashMap<(&'a [u8], bool), Option<&'static str>>,
}

fn upper_case(keyword: &[u8]) -> Cow<'_, str> {
    let plain =
        std::str::from_utf8(keyword).ok().filter(|_| !keyword.iter().any(u8::is_ascii_lowercase));
    plain
        .map_or_else(|| String::from_utf8_lossy(keyword).to_ascii_uppercase().into(), Cow::Borrowed)
}

impl<'a> SetReader<'a> {
    pub fn new(step: &'a Step, units: &'a Units, wanted: Wanted<'a>) -> Self {
        SetReader { step, units, wanted, keys: FxHashMap::default() }
    }

    /// The wanted properties of a set, if it has any.
    pub fn set(&mut self, id: u32) -> Option<Arc<[Property]>> {
        let step = self.step;
        let set = step.record(id)?;
        let members = [("IFCPROPERTYSET", 4), ("IFCELEMENTQUANTITY", 5)]
            .into_iter()
            .find(|(keyword, _)| set.is(keyword))?
            .1;
        let explicit =
            set.get(2).raw_string().is_some_and(|name| name.eq_ignore_ascii_case(b"FireLint"));
        let read = |id: u32| {
            let name = step.head(id)?.1.next()?;
            let key = (*self
                .keys
                .entry((name.0, explicit))
                .or_insert_with(|| (self.wanted)(&step.string(name)?, explicit)))?;
            let record = step.record(id)?;
            Some(Property {
                key,
                value: self.value(&record)?,
                explicit,
                file: step.file,
                line: step.text.line(record.start),
            })
        };
        let found: Vec<Property> = set.get(members).ids().filter_map(read).collect();
        (!found.is_empty()).then(|| found.into())
    }

    fn value(&self, property: &Record) -> Option<PropertyValue> {
        let keyword = upper_case(property.keyword);
        if let Some(measure) = keyword.strip_prefix("IFCQUANTITY") {
            return self.units.convert(
                self.step,
                measure,
                property.get(3).number()?,
                self.step.follow(property.get(2)),
            );
        }
        let unit = match &*keyword {
            "IFCPROPERTYSINGLEVALUE" | "IFCPROPERTYLISTVALUE" => property.get(3),
            "IFCPROPERTYENUMERATEDVALUE" => Attr::default(),
            _ => return None,
        };
        let values = || property.get(2).items().filter_map(Attr::typed);
        let (kind, first) = values().next()?;
        if first.raw_string().is_some() {
            let words: Vec<Arc<str>> =
                values().filter_map(|(_, value)| self.step.string(value)).collect();
            return (!words.is_empty()).then(|| PropertyValue::Text(words.join(",").into()));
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
