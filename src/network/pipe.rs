//! A pipe's centreline and size.

use crate::base::Phrase;
use crate::design::{Given, Origin, inputs};
use crate::geometry::{centreline, line};
use crate::identify::Inventory;
use crate::model::{ElementId, Tube, Vec3};

/// Nominal sizes, and the outer diameters (mm) in which steel pipe of each is made.
const SIZES: &[(u32, &[f64])] = &[
    (10, &[14.0, 17.2]),
    (15, &[18.0, 21.3, 22.0]),
    (20, &[26.9, 28.0]),
    (25, &[33.7]),
    (32, &[38.0, 42.4]),
    (40, &[45.0, 48.3]),
    (50, &[57.0, 60.3]),
    (65, &[73.0, 76.1]),
    (80, &[88.9]),
    (100, &[108.0, 114.3]),
    (125, &[133.0, 139.7]),
    (150, &[159.0, 165.1, 168.3]),
    (200, &[219.1]),
    (250, &[273.0]),
    (300, &[323.9]),
];

pub struct Pipe {
    pub tube: Option<Tube>,
    /// Its own, end to end.
    pub length: Option<Given<f64>>,
    /// DN, in millimetres.
    pub nominal: Option<Given<u32>>,
    pub outer: Option<Given<f64>>,
    pub bore: Option<Given<f64>>,
}

pub fn nominal_for(outer: Option<f64>, bore: Option<f64>) -> Option<u32> {
    let by_outer = outer.map(|outer| outer * 1e3).and_then(|outer| {
        // Some exporters draw the nominal size itself.
        let drawn = SIZES.iter().find(|(size, _)| (f64::from(*size) - outer).abs() < 0.05);
        drawn.or_else(|| {
            SIZES.iter().find(|(_, made)| made.iter().any(|made| (made / outer - 1.0).abs() < 0.02))
        })
    });
    let by_bore = || {
        SIZES.iter().find(|(size, _)| {
            bore.is_some_and(|bore| (bore * 1e3 / f64::from(*size) - 1.0).abs() < 0.1)
        })
    };
    by_outer.or_else(by_bore).map(|(size, _)| *size)
}

impl Pipe {
    /// `ports` stand in for a missing body.
    pub fn measure(inventory: &Inventory, element: ElementId, ports: &[Vec3]) -> Pipe {
        let given = &inventory.inputs[element];
        let measured = |value: f64| Given { value, origin: Origin::Geometry };
        let drawn = centreline(&inventory.model.body(element))
            .filter(|tube| line::length(&tube.path) > 1e-6);
        let stated_bore = given.optional(&inputs::INNER_DIAMETER);
        let profile = drawn
            .as_ref()
            .map(|tube| 2.0 * tube.radius)
            .filter(|outer| stated_bore.is_none_or(|bore| bore.value < *outer));
        let outer = given.optional(&inputs::OUTER_DIAMETER).or(profile.map(measured));
        let by_wall =
            outer.zip(given.optional(&inputs::WALL_THICKNESS)).map(|(outer, wall)| Given {
                value: outer.value - 2.0 * wall.value,
                origin: Origin::Derived(Phrase("outer diameter less two walls", "外径减两倍壁厚")),
            });
        let hollow =
            drawn.as_ref().and_then(|tube| tube.inner_radius).map(|inner| measured(2.0 * inner));
        let bore = stated_bore.or(by_wall).or(hollow).filter(|bore| bore.value > 1e-3);
        let stated_size = given
            .optional(&inputs::NOMINAL_DIAMETER)
            .map(|size| Given { value: (size.value * 1e3).round() as u32, origin: size.origin });
        let nominal = stated_size.or_else(|| {
            let value = nominal_for(outer.map(|outer| outer.value), bore.map(|bore| bore.value))?;
            Some(Given {
                value,
                origin: Origin::Derived(Phrase(
                    "the standard size of that diameter",
                    "按该直径对应的标准规格",
                )),
            })
        });
        let tube = drawn.or_else(|| match *ports {
            [a, b] if a.distance(b) > 1e-6 => Some(Tube {
                path: [a, b].into(),
                radius: outer.map_or(0.01, |outer| outer.value / 2.0),
                inner_radius: None,
            }),
            _ => None,
        });
        let length = tube
            .as_ref()
            .map(|tube| measured(line::length(&tube.path)))
            .or_else(|| given.optional(&inputs::STATED_LENGTH));
        Pipe { tube, length, nominal, outer, bore }
    }
}
