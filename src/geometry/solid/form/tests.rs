//! Shapes of known size, with things built on to them.

use super::*;
use crate::geometry::solid::tests::block;
use crate::model::Frame;

/// An outline of (radius, height), turned about the z axis in so many facets.
fn turned(outline: &[(f64, f64)], sides: u32) -> Solid {
    let ring = |&(radius, z): &(f64, f64)| {
        let turns = (0..sides).map(|i| Vec2::from_angle(TAU * f64::from(i) / f64::from(sides)));
        turns.map(|turn| (turn * radius).extend(z)).collect()
    };
    Solid::new(Mesh::loft(&outline.iter().map(ring).collect::<Vec<_>>())).unwrap()
}

fn moved(solid: &Solid, frame: Frame) -> Solid {
    let mut mesh = Mesh::default();
    mesh.append(&solid.mesh, &frame);
    Solid::new(mesh).unwrap()
}

fn rod(x: f64, y: f64, radius: f64, from: f64, to: f64) -> Solid {
    let upright = turned(&[(radius, from), (radius, to)], 16);
    moved(&upright, Frame::from_translation(Vec3::new(x, y, 0.0)))
}

fn cuboid(min: [f64; 3], max: [f64; 3]) -> Solid {
    block(min.into(), max.into())
}

/// A wall of a `length` between two heads that each rise by `rise`.
fn vessel(radius: f64, length: f64, rise: f64, sides: u32) -> Solid {
    let quarter = (0..sides / 4).map(|i| Vec2::from_angle(TAU * f64::from(i) / f64::from(sides)));
    let lower = quarter.clone().rev().map(|at| (radius * at.x, -rise * at.y));
    let upper = quarter.map(|at| (radius * at.x, length + rise * at.y));
    turned(&lower.chain(upper).collect::<Vec<_>>(), sides)
}

/// The solids as one: as drawn, and turned at survey coordinates.
fn placings(parts: &[Solid]) -> [Solid; 2] {
    let whole = Solid::union(parts).unwrap();
    let far = Frame::from_translation(Vec3::new(5.1e5, 3.4e6, 40.0)) * Frame::from_rotation_z(0.7);
    [moved(&whole, far), whole]
}

fn is_near(found: f64, expected: f64, share: f64) -> bool {
    (found / expected - 1.0).abs() <= share
}

#[test]
fn a_sphere_is_found_under_its_neck_and_legs_at_any_faceting() {
    for sides in [12, 16, 32, 64] {
        let mut parts = vec![vessel(3.0, 0.0, 3.0, sides), rod(0.0, 0.0, 0.4, 2.5, 3.8)];
        parts.extend([(2.9, 0.0), (0.0, 2.9), (-2.9, 0.0)].map(|(x, y)| rod(x, y, 0.2, -6.0, 0.0)));
        for solid in placings(&parts) {
            let form = Form::of(&solid).unwrap();
            assert_eq!((form.name(), form.appendages(&solid).len()), ("sphere", 4), "{sides}");
            assert!(is_near(form.diameter(), 6.0, 1e-6), "{sides}");
        }
    }
}

#[test]
fn a_tanks_wall_ends_at_its_roof() {
    for sides in [8, 24, 96] {
        let tank = turned(&[(4.0, 0.0), (4.0, 8.0), (0.01, 9.0)], sides);
        let parts =
            [tank, cuboid([4.0, -0.4, 0.0], [5.0, 0.4, 9.0]), rod(0.0, 0.0, 0.3, 8.5, 10.0)];
        for solid in placings(&parts) {
            let [roof, wall, _] = Form::of(&solid).unwrap().areas();
            // 2π × 4 × 8, and π × 4 × √17.
            assert!(is_near(wall, 201.062, 1e-5) && is_near(roof, 51.81, 0.01), "{sides}: {roof}");
        }
    }
}

#[test]
fn a_lying_tank_is_measured_outside_with_its_heads() {
    let lay = Frame::from_rotation_y(PI / 2.0 - 0.01);
    let (outer, inner) = (vessel(1.2, 5.0, 0.6, 48), vessel(1.18, 5.0, 0.58, 48));
    let parts =
        [moved(&outer, lay), moved(&inner, lay), cuboid([1.0, -1.0, -2.0], [1.3, 1.0, -0.8])];
    for solid in placings(&parts) {
        let form = Form::of(&solid).unwrap();
        assert_eq!(form.name(), "lying-cylinder");
        // π × 2.4 × 5, and two 2:1 heads of 1.084 D².
        assert!(is_near(form.areas()[1], 50.187, 0.005), "{:?}", form.areas());
        let sampled: f64 = form.samples([true; 3], 0.1).iter().map(|sample| sample.area).sum();
        assert!(is_near(sampled, 50.187, 0.005));
    }
}

#[test]
fn round_heads_make_no_sphere() {
    assert_eq!(Form::of(&vessel(1.5, 1.0, 1.5, 32)).unwrap().name(), "upright-cylinder");
}

#[test]
fn lagging_is_the_face_and_distance_is_to_the_true_circle() {
    let parts = [turned(&[(6.0, 0.0), (6.0, 6.0)], 48), turned(&[(6.1, 0.0), (6.1, 6.1)], 20)];
    let form = Form::of(&Solid::union(&parts).unwrap()).unwrap();
    for turn in 0..20 {
        let out = Vec2::from_angle(f64::from(turn)).extend(0.0);
        let from = out * 6.799 + Vec3::Z;
        assert!(is_near(form.nearest(from).distance, 0.699, 1e-9));
        assert!(is_near(form.ray(from, -out).unwrap().distance, 0.699, 1e-9));
    }
}

#[test]
fn a_machine_loses_its_stack_but_not_its_radiator() {
    let parts = [
        cuboid([0.0, 0.0, 0.0], [3.3, 1.4, 1.5]),
        cuboid([3.3, 0.0, 0.0], [3.6, 1.4, 2.0]),
        rod(1.0, 0.7, 0.12, 1.5, 4.5),
    ];
    for solid in placings(&parts) {
        let Some(Form::Block(whole)) = Form::of(&solid) else { panic!("not a block") };
        let size = whole.without_slender(&solid).size;
        assert!(size.x > 3.599 && size.y > 1.399 && size.z > 1.999 && size.z < 2.001, "{size}");
    }
}

#[test]
fn a_transformers_tank_is_found_under_its_conservator_and_bushings() {
    let lay = Frame::from_translation(Vec3::new(0.4, 0.0, 3.5)) * Frame::from_rotation_x(-PI / 2.0);
    let mut parts =
        vec![cuboid([0.0; 3], [4.0, 2.0, 2.4]), moved(&rod(0.0, 0.0, 0.4, 0.0, 2.0), lay)];
    parts.extend([1.5, 2.4, 3.3].map(|x| rod(x, 1.0, 0.15, 2.4, 4.9)));
    for solid in placings(&parts) {
        let size = Block::around(&solid).unwrap().core(&solid).size;
        assert!(size.distance(Vec3::new(4.0, 2.0, 2.4)) < 1e-3, "{size}");
    }
}

#[test]
fn trays_are_boxed_stack_by_stack() {
    let layers = |min: [f64; 2], max: [f64; 2]| {
        [0.0, 0.35, 0.7].map(|z| cuboid([min[0], min[1], z], [max[0], max[1], z + 0.1]))
    };
    let sizes = |solid: &Solid| -> Vec<[i64; 3]> {
        stacks(solid).iter().map(|block| (block.size * 100.0).round().as_i64vec3().into()).collect()
    };
    let sloped =
        moved(&Solid::union(&layers([0.0; 2], [9.0, 0.6])).unwrap(), Frame::from_rotation_y(0.2));
    assert_eq!(sizes(&sloped), [[900, 60, 80]]);
    let aisle = [layers([0.0; 2], [9.0, 0.6]), layers([0.0, 1.4], [9.0, 2.0])];
    assert_eq!(sizes(&Solid::union(aisle.iter().flatten()).unwrap()), [[900, 60, 80]; 2]);
    // The two arms of each layer share corners, and so are one piece.
    let bend = [layers([0.0; 2], [9.0, 0.6]), layers([8.4, 0.6], [9.0, 6.0])];
    for solid in placings(&bend.into_iter().flatten().collect::<Vec<_>>()) {
        let lengths: i64 = sizes(&solid).iter().map(|size| size[0]).sum();
        assert_eq!((sizes(&solid).len(), lengths), (2, 1440), "{:?}", sizes(&solid));
    }
}
