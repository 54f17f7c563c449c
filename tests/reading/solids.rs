//! Rooms of each kind of solid.

use super::step::*;
use super::*;
use std::f64::consts::PI;

const SURVEY: Point = [39_500_000.125, 3_400_000.375, 0.0];
/// 12 × 10 less 5 × 5.
const ELL: [[f64; 2]; 6] = [[0., 0.], [12., 0.], [12., 5.], [7., 5.], [7., 10.], [0., 10.]];

fn room(items: &str) -> Value {
    graph(&product(10, "IFCSPACE", "room", items))["rooms"][0].clone()
}

fn mapped(item: &str, operator: &str) -> String {
    format!("<IFCMAPPEDITEM(<IFCREPRESENTATIONMAP(#3,{})>,<{operator}>)>", shape(item))
}

#[test]
fn flat_faced_rooms_are_exact_at_survey_coordinates() {
    let [x, y, _] = SURVEY;
    let prism = extruded(&area(&ELL), SURVEY, Z, 3.7);
    let roof = format!("<IFCHALFSPACESOLID(<IFCPLANE({})>,.F.)>", axes([x, y, 3.0], Z));
    let notch = block([x, y, 0.0], [2.0, 1.0, 3.7]);
    let cases = [
        ("in its position", prism.clone(), 95.0 * 3.7),
        (
            "in its corners",
            extruded(&area(&ELL.map(|[a, b]| [a + x, b + y])), ORIGIN, Z, 4.0),
            380.0,
        ),
        ("clipped", format!("<IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{prism},{roof})>"), 285.0),
        ("notched", format!("<IFCBOOLEANRESULT(.DIFFERENCE.,{prism},{notch})>"), 93.0 * 3.7),
        ("pyramid", format!("<IFCRECTANGULARPYRAMID({},4.,3.,2.)>", axes(SURVEY, Z)), 8.0),
    ];
    for (what, item, volume) in cases {
        assert_near(&room(&item)["volume_m3"], volume, 1e-6, what);
    }
}

#[test]
fn what_the_library_meshes_is_moved_to_its_origin_first() {
    // A tetrahedron with legs of 3.3 m, whose one void is too small to matter.
    let tetrahedron = |size: f64| {
        let corner = |at: usize| {
            point([0, 1, 2].map(|axis| SURVEY[axis] + if at == axis { size } else { 0.0 }))
        };
        let face = |corners: [usize; 3]| {
            format!(
                "<IFCFACE((<IFCFACEOUTERBOUND(<IFCPOLYLOOP(({}))>,.T.)>))>",
                list(corners.map(corner))
            )
        };
        format!(
            "<IFCCLOSEDSHELL(({}))>",
            list([[3, 1, 0], [3, 0, 2], [3, 2, 1], [0, 1, 2]].map(face))
        )
    };
    let found =
        room(&format!("<IFCFACETEDBREPWITHVOIDS({},({}))>", tetrahedron(3.3), tetrahedron(0.01)));
    assert_near(&found["volume_m3"], 3.3f64.powi(3) / 6.0, 1e-4, "volume");
    assert_at(&found, SURVEY.map(|at| at + 1.65));
}

#[test]
fn corners_on_one_circle_make_no_circle() {
    let corners = "(1.,0.),(11.,0.),(11.707106781,0.292893219),(12.,1.),(12.,7.),(11.707106781,7.707106781),\
        (11.,8.),(1.,8.),(0.292893219,7.707106781),(0.,7.),(0.,1.),(0.292893219,0.292893219)";
    let sides = list((0..4).map(|side| 3 * side + 1).map(|at| {
        format!(
            "IFCLINEINDEX(({at},{})),IFCARCINDEX(({},{},{}))",
            at + 1,
            at + 1,
            at + 2,
            (at + 2) % 12 + 1
        )
    }));
    let curve =
        format!("<IFCINDEXEDPOLYCURVE(<IFCCARTESIANPOINTLIST2D(({corners}))>,({sides}),.F.)>");
    let coved =
        extruded(&format!("<IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})>"), ORIGIN, Z, 4.0);
    assert_near(&room(&coved)["volume_m3"], 4.0 * (92.0 + PI), 1e-4, "coved");
    // A vent of 0.6 × 0.4 with its corners cut off, lying flat: a circle would be 0.69 across each
    // way.
    let half = [[0.3, 0.18], [0.28, 0.2], [-0.28, 0.2], [-0.3, 0.18]];
    let chamfered = area(&[half, half.map(|[x, y]| [-x, -y])].concat());
    let bar = graph(&pipe(10, "bar", &extruded(&chamfered, ORIGIN, Z, 3.0)));
    assert_near(&bar["elements"][0]["outer_diameter_mm"], 400.0, 1e-6, "chamfered");
}

#[test]
fn round_solids_have_their_volumes() {
    let ring = "<IFCCIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,5.,2.)>";
    let axis = format!("<IFCAXIS1PLACEMENT(#5,{})>", direction(Y));
    let square = area(&[[2., 0.], [4., 0.], [4., 3.], [2., 3.]]);
    let up = direction(Z);
    let cases = [
        ("ring", extruded(ring, ORIGIN, Z, 3.0), 48.0 * PI),
        ("sphere", "<IFCCSGSOLID(<IFCSPHERE(#3,3.)>)>".into(), 36.0 * PI),
        ("cone", "<IFCRIGHTCIRCULARCONE(#3,6.,2.)>".into(), 8.0 * PI),
        ("cylinder", "<IFCCSGSOLID(<IFCRIGHTCIRCULARCYLINDER(#3,6.,2.)>)>".into(), 24.0 * PI),
        ("revolved", format!("<IFCREVOLVEDAREASOLID({square},#3,{axis},2.)>"), 6.0 * 3.0 * 2.0),
        (
            "oblique",
            format!("<IFCEXTRUDEDAREASOLID({},#3,{},5.)>", disc(1.0), direction([0.6, 0.0, 0.8])),
            4.0 * PI,
        ),
        (
            "tapered",
            format!("<IFCEXTRUDEDAREASOLIDTAPERED({},#3,{up},3.,{})>", disc(2.0), disc(1.0)),
            7.0 * PI,
        ),
    ];
    for (what, item, volume) in cases {
        assert_near(&room(&item)["volume_m3"], volume, 3e-3, what);
    }
}

#[test]
fn an_operators_unset_axes_are_those_of_ifc_base_axis() {
    let (back, item) = (direction([-1.0, 0.0, 0.0]), block(ORIGIN, [4.0, 2.0, 6.0]));
    let down = direction([0.0, 0.0, -1.0]);
    let cases = [
        (format!("{back},$,#5,$,$"), [-2.0, 1.0, 3.0]),
        (format!("$,$,#5,$,{down}"), [2.0, 1.0, -3.0]),
        (format!("{back},{},#5,$,$", direction([0.0, -1.0, 0.0])), [-2.0, -1.0, 3.0]),
        (format!("{},$,#5,$,$", direction(Y)), [-1.0, 2.0, 3.0]),
    ];
    for (attributes, centre) in cases {
        let found =
            room(&mapped(&item, &format!("IFCCARTESIANTRANSFORMATIONOPERATOR3D({attributes})")));
        assert_at(&found, centre);
        assert_near(&found["volume_m3"], 48.0, 1e-9, &attributes);
    }
}

#[test]
fn a_stretched_cylinder_is_no_tube() {
    let operator = "IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM($,$,#5,2.,$,3.,1.)";
    let found = room(&mapped("<IFCRIGHTCIRCULARCYLINDER(#3,4.,1.)>", operator));
    assert_near(&found["volume_m3"], 24.0 * PI, 1e-3, "volume");
}

#[test]
fn a_solid_that_has_lost_a_record_has_no_body() {
    let cut = format!("<IFCBOOLEANRESULT(.DIFFERENCE.,{},#99)>", block(ORIGIN, [4.0, 2.0, 6.0]));
    let holed = format!(
        "<IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{},(#99))>",
        polyline(&[ORIGIN, X, Y, ORIGIN])
    );
    for item in [cut, extruded(&holed, ORIGIN, Z, 3.0)] {
        assert!(room(&item)["volume_m3"].is_null(), "{item}");
    }
}

#[test]
fn a_sloped_flange_has_its_thickness_half_way_out() {
    // A flange of 3 × 0.6 on a web of 0.5 × 3.4. Each side loses tan 0.1 × (0.75² − 0.5²) / 2.
    let tee = "<IFCTSHAPEPROFILEDEF(.AREA.,$,$,4.,3.,0.5,0.6,$,$,$,$,0.1)>";
    assert_near(
        &room(&extruded(tee, ORIGIN, Z, 1.0))["volume_m3"],
        3.5 - 0.3125 * 0.1f64.tan(),
        1e-6,
        "volume",
    );
}
