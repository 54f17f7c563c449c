//! A pipe's centreline and size.

use crate::base::Phrase;
use crate::design::{Given, Origin, inputs};
use crate::geometry::{Solid, centreline, line};
use crate::identify::Inventory;
use crate::model::{Body, ElementId, Tube, Vec3};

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

/// The DN of each size in inches.
const INCHES: &[(f64, u32)] = &[
    (0.375, 10),
    (0.5, 15),
    (0.75, 20),
    (1.0, 25),
    (1.25, 32),
    (1.5, 40),
    (2.0, 50),
    (2.5, 65),
    (3.0, 80),
    (4.0, 100),
    (5.0, 125),
    (6.0, 150),
    (8.0, 200),
    (10.0, 250),
    (12.0, 300),
    (14.0, 350),
    (16.0, 400),
];

/// Other names of a DN: the old Chinese DN70, and plastic pipe's outer diameters where they are no
/// DN themselves.
const OTHER_NAMES: &[(f64, u32)] =
    &[(63.0, 50), (70.0, 65), (75.0, 65), (90.0, 80), (110.0, 100), (160.0, 150)];

/// Millimetres within which a size is written exactly. 3 inches are 76.2, and DN65's outer diameter
/// is 76.1.
const EXACT: f64 = 0.06;
/// The same for a size that is rounded to whole millimetres.
const ROUNDED: f64 = 0.51;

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

/// The DN that a stated nominal diameter means. Exporters also put inches there, or the outer
/// diameter or the bore.
pub fn stated_nominal(stated: f64, outer: Option<f64>) -> u32 {
    let size = stated * 1e3;
    let among = |names: &[(f64, u32)], unit: f64, slack: f64| {
        names.iter().find(|(name, _)| (name * unit - size).abs() < slack).map(|(_, dn)| *dn)
    };
    let in_series =
        SIZES.iter().map(|(dn, _)| *dn).find(|&dn| (f64::from(dn) - size).abs() < ROUNDED);
    // 38 mm is DN32's outer diameter, and also an inch and a half rounded. The pipe itself says
    // which.
    let by_pipe =
        || nominal_for(outer, None).filter(|dn| (f64::from(*dn) / size - 1.0).abs() < 0.1);
    in_series
        .or_else(|| among(INCHES, 25.4, EXACT))
        .or_else(by_pipe)
        .or_else(|| among(OTHER_NAMES, 1.0, EXACT))
        .or_else(|| nominal_for(Some(stated), None))
        .or_else(|| among(INCHES, 25.4, ROUNDED))
        .or_else(|| nominal_for(None, Some(stated)))
        .unwrap_or(size.round() as u32)
}

/// Whether all of a body lies close along the line between two points.
fn lies_along(body: &Body, [from, to]: [Vec3; 2], radius: f64) -> bool {
    /// Room for a flange or for lagging.
    const CLADDING: f64 = 0.1;
    let is_close = |point: &Vec3| {
        line::nearest_on_segment(from, to, *point).distance(*point) <= radius + CLADDING
    };
    Solid::of(body).is_some_and(|solid| solid.mesh.points.iter().all(is_close))
}

impl Pipe {
    /// `ports` stand in for a body that gives no centreline, unless the pipe may be bent between
    /// them.
    pub fn measure(inventory: &Inventory, element: ElementId, ports: &[Vec3]) -> Pipe {
        let given = &inventory.inputs[element];
        let measured = |value: f64| Given { value, origin: Origin::Geometry };
        let body = inventory.model.body(element);
        let drawn = centreline(&body).filter(|tube| line::length(&tube.path) > 1e-6);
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
        let stated_size = given.optional(&inputs::NOMINAL_DIAMETER).map(|size| Given {
            value: stated_nominal(size.value, outer.map(|outer| outer.value)),
            origin: size.origin,
        });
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
        let stated_length = || given.optional(&inputs::STATED_LENGTH);
        let tube = drawn.or_else(|| {
            /// A stated length this much over the distance between the ports shows a bend.
            const SLACK: f64 = 1.05;
            let ends @ [a, b] = <[Vec3; 2]>::try_from(ports).ok()?;
            let radius = outer.map_or(0.01, |outer| outer.value / 2.0);
            let is_straight = match inventory.model.elements[element].has_body {
                true => lies_along(&body, ends, radius),
                false => stated_length().is_none_or(|stated| stated.value <= SLACK * a.distance(b)),
            };
            (is_straight && a.distance(b) > 1e-6).then(|| Tube {
                path: ends.into(),
                radius,
                inner_radius: None,
            })
        });
        let length =
            tube.as_ref().map(|tube| measured(line::length(&tube.path))).or_else(stated_length);
        Pipe { tube, length, nominal, outer, bore }
    }
}

#[cfg(test)]
mod tests {
    use super::stated_nominal;

    #[test]
    fn a_size_off_the_series_means_its_dn() {
        let inches = [
            (12.7, 15),
            (19.05, 20),
            (31.75, 32),
            (38.1, 40),
            (63.5, 65),
            (76.2, 80),
            (152.4, 150),
        ];
        let rounded = [(13.0, 15), (19.0, 20), (51.0, 50), (64.0, 65), (102.0, 100), (203.0, 200)];
        let outer = [(33.7, 25), (60.3, 50), (76.1, 65), (89.0, 80), (114.0, 100), (165.0, 150)];
        let others = [(65.0, 65), (70.0, 65), (110.0, 100), (53.0, 50), (600.0, 600), (6.0, 6)];
        for (stated, dn) in [&inches[..], &rounded, &outer, &others].concat() {
            assert_eq!(stated_nominal(stated / 1e3, None), dn, "{stated}");
        }
        assert_eq!([0.038, 0.0483].map(|outer| stated_nominal(0.038, Some(outer))), [32, 40]);
        assert_eq!([0.076, 0.0889].map(|outer| stated_nominal(0.076, Some(outer))), [65, 80]);
    }
}
