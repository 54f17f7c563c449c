//! A file's map conversion and world coordinate system.

use super::classes::Role;
use super::index::{Found, Scaled, Step};
use super::record::{Attr, Record};
use super::relations::Relations;
use super::units;
use crate::base::limits::COORDINATE;
use crate::model::{Frame, Survey, Vec2, Vec3, is_still};
use std::sync::Arc;

/// A projection stretches lengths by less than this. A scale beyond it converts units, or is a
/// mistake.
const GRID_STRETCH: f64 = 0.01;

struct Conversion {
    /// Eastings, Northings, OrthogonalHeight, XAxisAbscissa, XAxisOrdinate and Scale.
    numbers: [Option<f64>; 6],
    /// Metres in the map's unit, where it is stated.
    unit: Option<f64>,
    map: Option<Arc<str>>,
}

impl Conversion {
    fn frame(&self, length: f64) -> Option<Frame> {
        let [east, north, height, abscissa, ordinate, scale] = self.numbers;
        let (offset, scale) =
            (Vec3::new(east?, north?, height.unwrap_or(0.0)), scale.unwrap_or(1.0));
        // With no unit stated, eastings of six to eight digits and northings of seven are a
        // national grid's metres.
        let is_grid = (1e5..5e7).contains(&offset.x) && (1e6..1e7).contains(&offset.y);
        let by_scale = || if (length / scale - 1.0).abs() < GRID_STRETCH { 1.0 } else { length };
        let unit = self.unit.unwrap_or_else(|| if is_grid { 1.0 } else { by_scale() });
        let east_of_x = Vec2::new(abscissa.unwrap_or(1.0), ordinate.unwrap_or(0.0));
        let turn = Frame::from_rotation_z(east_of_x.normalize_or(Vec2::X).to_angle());
        let stretch = Some(scale * unit / length).filter(|own| (own - 1.0).abs() < GRID_STRETCH);
        let stretch = Frame::from_scale(Vec3::splat(stretch.unwrap_or(1.0)));
        Some(Frame::from_translation(offset * unit) * turn * stretch)
            .filter(|frame| frame.translation.abs().max_element() < COORDINATE && !is_still(frame))
    }
}

fn stated(step: &Step, conversion: &Record) -> Conversion {
    let map = step.follow(conversion.get(1));
    Conversion {
        numbers: [2, 3, 4, 5, 6, 7].map(|at| conversion.get(at).number()),
        unit: map.as_ref().and_then(|map| units::factor(step, &step.follow(map.get(6))?)),
        map: map.and_then(|map| step.string(map.get(0))),
    }
}

/// IFC2X3 keeps the same in two property sets of the project or its site.
fn in_properties(step: &Step, sets: &[Record]) -> Option<Conversion> {
    let is_called = |attr: Attr, name: &str| step.decoded(attr).eq_ignore_ascii_case(name);
    let value = |set: &str, name: &str| {
        let members = sets.iter().find(|record| is_called(record.get(2), set))?.get(4);
        let mut properties = members.ids().filter_map(|id| step.record(id));
        Some(properties.find(|property| is_called(property.get(0), name))?.get(2).typed()?.1)
    };
    let names =
        ["Eastings", "Northings", "OrthogonalHeight", "XAxisAbscissa", "XAxisOrdinate", "Scale"];
    let word = |name: &str| step.string(value("ePSet_ProjectedCRS", name)?);
    let unit = word("MapUnit").and_then(|unit| match &*unit.to_ascii_lowercase() {
        "m" | "metre" | "meter" => Some(1.0),
        "mm" | "millimetre" | "millimeter" => Some(1e-3),
        _ => None,
    });
    let numbers = names.map(|name| value("ePSet_MapConversion", name)?.number());
    numbers[0].map(|_| Conversion { numbers, unit, map: word("Name") })
}

pub fn read(file: Scaled, project: &Record, found: &Found, relations: &Relations) -> Survey {
    let step = file.step;
    let contexts = project.get(7).ids().filter_map(|id| step.record(id));
    let in_space = contexts.into_iter().find(|context| context.get(2).number() == Some(3.0));
    let conversions = found.of(Role::MapConversion).into_iter().filter_map(|id| step.record(id));
    let of_other =
        |conversion: &Record| conversion.get(0).id() != in_space.as_ref().map(|context| context.id);
    let conversion =
        conversions.min_by_key(of_other).map(|record| stated(step, &record)).or_else(|| {
            let owners = [project.id].into_iter().chain(found.of(Role::Facility));
            let sets = owners.flat_map(|owner| relations.property_sets.of(owner));
            in_properties(step, &sets.filter_map(|id| step.record(id)).collect::<Vec<_>>())
        });
    Survey {
        conversion: conversion.as_ref().and_then(|conversion| conversion.frame(file.length)),
        map: conversion.and_then(|conversion| conversion.map),
        world: in_space
            .and_then(|context| file.axes(context.get(4)))
            .filter(|world| !is_still(world)),
    }
}
