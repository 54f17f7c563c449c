//! A pipe has its true centreline or none, and its own size.

use super::step::*;
use super::*;
use glam::DVec3;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// 3 + 4 + 2 + 4 + 3 long, with its ends 8 apart on one line.
const DETOUR: [Point; 6] =
    [ORIGIN, [3., 0., 0.], [3., 4., 0.], [5., 4., 0.], [5., 0., 0.], [8., 0., 0.]];

fn read(items: &str) -> Value {
    graph(&pipe(10, "pipe", items))["elements"][0].clone()
}

/// Rings of 12 corners round a level path, mitred at its corners.
fn rings(path: &[Point], radius: f64) -> Vec<Vec<Point>> {
    let path: Vec<DVec3> = path.iter().copied().map(DVec3::from).collect();
    let leg = |at: usize| {
        (path[at.clamp(1, path.len() - 1)] - path[at.clamp(1, path.len() - 1) - 1]).normalize()
    };
    let ring = |at: usize| {
        let mitre = (leg(at) + leg(at + 1)).normalize();
        let side = DVec3::Z.cross(mitre) / mitre.dot(leg(at));
        let corner =
            |turn: f64| (path[at] + (side * turn.cos() + DVec3::Z * turn.sin()) * radius).into();
        (0..12).map(|step| corner(TAU * f64::from(step) / 12.0)).collect()
    };
    (0..path.len()).map(ring).collect()
}

fn faces(rings: &[Vec<Point>], capped: bool) -> Vec<String> {
    let mut loops: Vec<Vec<Point>> = Vec::new();
    for [a, b] in rings.array_windows() {
        loops.extend((0..12).map(|at| vec![a[at], a[(at + 1) % 12], b[(at + 1) % 12], b[at]]));
    }
    if capped {
        loops.extend([rings[0].iter().rev().copied().collect(), rings[rings.len() - 1].clone()]);
    }
    let face = |corners: Vec<Point>| {
        format!(
            "<IFCFACE((<IFCFACEOUTERBOUND(<IFCPOLYLOOP(({}))>,.T.)>))>",
            list(corners.into_iter().map(point))
        )
    };
    loops.into_iter().map(face).collect()
}

fn surface(faces: impl IntoIterator<Item = String>) -> String {
    format!("<IFCSHELLBASEDSURFACEMODEL((<IFCOPENSHELL(({}))>))>", list(faces))
}

fn brep(path: &[Point], radius: f64) -> String {
    format!("<IFCFACETEDBREP(<IFCCLOSEDSHELL(({}))>)>", list(faces(&rings(path, radius), true)))
}

fn swept(curve: &str, radius: f64, range: &str) -> String {
    format!("<IFCSWEPTDISKSOLID({curve},{radius:?},$,{range})>")
}

#[test]
fn a_bent_pipe_has_its_length_however_it_is_written() {
    let leg = |[from, to]: &[Point; 2], over: f64| {
        let (from, to) = (DVec3::from(*from), DVec3::from(*to));
        let over = if to == DVec3::from(DETOUR[5]) { 0.0 } else { over };
        extruded(&disc(0.04), from.into(), (to - from).into(), from.distance(to) + over)
    };
    let cases = [
        ("brep", brep(&DETOUR, 0.04)),
        ("open surface", surface(faces(&rings(&DETOUR, 0.04), false))),
        (
            "an item a face",
            list(faces(&rings(&DETOUR, 0.04), true).into_iter().map(|face| surface([face]))),
        ),
        ("a brep a leg", list(DETOUR.windows(2).map(|leg| brep(leg, 0.04)))),
        ("extrusions", list(DETOUR.array_windows().map(|ends| leg(ends, 0.0)))),
        (
            "extrusions that fill their corners",
            list(DETOUR.array_windows().map(|ends| leg(ends, 0.04))),
        ),
        (
            "a sweep and a brep",
            list([swept(&polyline(&DETOUR[..2]), 0.04, "$,$"), brep(&DETOUR[1..], 0.04)]),
        ),
        ("lagged", list([brep(&DETOUR, 0.09), brep(&DETOUR, 0.04)])),
    ];
    for (what, items) in cases {
        let pipe = read(&items);
        assert_near(&pipe["length_m"], 16.0, 1e-6, what);
        assert_near(&pipe["outer_diameter_mm"], 80.0, 1e-4, what);
    }
}

#[test]
fn a_pipe_that_cannot_be_followed_is_not_its_chord() {
    let ends = port(11, 10, DETOUR[0]) + &port(12, 10, DETOUR[5]);
    let broken = list([brep(&DETOUR[..3], 0.04), brep(&DETOUR[3..], 0.04)]);
    for items in [broken, "#99".into()] {
        let found = graph(&(pipe(10, "pipe", &items) + &ends));
        assert!(found["elements"][0]["length_m"].is_null(), "{}", found["elements"][0]);
    }
    let stated = set(10, "Dimensions", &value("Length", "IFCLENGTHMEASURE(16.)"));
    let bodiless = pipe(10, "pipe", "") + &ends;
    assert_near(&graph(&bodiless)["elements"][0]["length_m"], 8.0, 0.0, "by its ports");
    assert_near(&graph(&(bodiless + &stated))["elements"][0]["length_m"], 16.0, 0.0, "as stated");
}

#[test]
fn a_sweep_runs_between_its_parameters() {
    let circle = "<IFCCIRCLE(#3,2.)>";
    let quarter = format!(
        "<IFCTRIMMEDCURVE({circle},(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({FRAC_PI_2})),.T.,.PARAMETER.)>"
    );
    let segment = |curve: &str| format!("<IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{curve})>");
    let lead = polyline(&[[2., -6., 0.], [2., 0., 0.]]);
    let hook = format!("<IFCCOMPOSITECURVE(({},{}),.F.)>", segment(&lead), segment(&quarter));
    let listed = "<IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(4.,0.,0.),(4.,6.,0.)))>";
    let line = format!("<IFCLINE(#5,<IFCVECTOR({},2.)>)>", direction(X));
    let cases = [
        (polyline(&DETOUR), "0.5,2.5", 1.5 + 4.0 + 1.0),
        (polyline(&DETOUR), "3.,$", 7.0),
        (polyline(&DETOUR), "0.,16.", 16.0),
        (format!("<IFCINDEXEDPOLYCURVE({listed},$,.F.)>"), "0.25,1.5", 6.0),
        (hook.clone(), "$,$", 6.0 + PI),
        (hook, "0.5,2.", 3.0 + 2.0),
        (circle.into(), "1.,2.5", 3.0),
        (line, "1.,4.", 6.0),
    ];
    for (curve, range, length) in cases {
        assert_near(&read(&swept(&curve, 0.03, range))["length_m"], length, 1e-3, range);
    }
    let filleted = format!("<IFCSWEPTDISKSOLIDPOLYGONAL({},0.03,$,$,$,0.5)>", polyline(&DETOUR));
    assert_near(&read(&filleted)["length_m"], 16.0 - 4.0 + PI, 1e-3, "filleted");
}

#[test]
fn what_is_round_a_pipe_or_in_it_is_not_the_pipe() {
    let hollow = |radius: f64, wall: f64| {
        extruded(
            &format!("<IFCCIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,{radius:?},{wall:?})>"),
            ORIGIN,
            X,
            5.0,
        )
    };
    let hanger = extruded(&disc(0.005), [2.0, 0.0, 0.0], Z, 6.0);
    let others = [
        ("lagging", bar(0.0, 5.0, 0.078)),
        ("hollow lagging", hollow(0.078, 0.04)),
        ("longer lagging", bar(-0.1, 5.1, 0.078)),
        ("lagging in lengths", list([bar(0.0, 2.5, 0.078), bar(2.5, 5.0, 0.078)])),
        ("flanges", list([bar(0.0, 0.02, 0.09), bar(4.98, 5.0, 0.09)])),
        ("a hanger", hanger),
        ("its water", bar(0.0, 5.0, 0.033)),
    ];
    for (what, other) in others {
        let pipe = read(&list([hollow(0.038, 0.005), other]));
        assert_near(&pipe["length_m"], 5.0, 1e-9, what);
        assert_near(&pipe["outer_diameter_mm"], 76.0, 1e-9, what);
        assert_near(&pipe["bore_mm"], 66.0, 1e-9, what);
    }
}

#[test]
fn a_flanged_mesh_has_its_barrels_size() {
    for path in [&[ORIGIN, [16.0, 0.0, 0.0]][..], &DETOUR] {
        let (last, barrel) = (path[path.len() - 1], rings(path, 0.04));
        let flange = |from: f64| rings(&[[from, 0.0, 0.0], [from + 0.02, 0.0, 0.0]], 0.09);
        let neck = |at: f64| rings(&[[at, 0.0, 0.0], [at + 1.0, 0.0, 0.0]], 0.04)[..1].to_vec();
        let middle = barrel[1..path.len() - 1].to_vec();
        let all = [flange(0.0), neck(0.02), middle, neck(last[0] - 0.02), flange(last[0] - 0.02)];
        let pipe = read(&surface(faces(&all.concat(), true)));
        assert_near(&pipe["length_m"], 16.0, 1e-6, "length");
        assert_near(&pipe["outer_diameter_mm"], 80.0, 1e-4, "diameter");
    }
}
