//! Properties of every form.

use super::step::*;
use super::*;

fn bore(records: &str) -> Value {
    graph(&(pipe(10, "pipe", &bar(0.0, 2.0, 0.038)) + records))["elements"][0]["bore_mm"].clone()
}

#[test]
fn a_value_is_found_in_every_form_of_property() {
    let (size, other) = ("IFCLENGTHMEASURE(0.066)", "IFCLENGTHMEASURE(0.07)");
    let nested = (0..100).fold(value("InnerDiameter", size), |inner, _| {
        format!("<IFCCOMPLEXPROPERTY('Sizes',$,'',({inner}))>")
    });
    let forms = [
        nested,
        format!("<IFCPROPERTYLISTVALUE('InnerDiameter',$,({size},{size}),$)>"),
        format!("<IFCPROPERTYENUMERATEDVALUE('InnerDiameter',$,({size}),$)>"),
        format!("<IFCPROPERTYBOUNDEDVALUE('InnerDiameter',$,{other},$,$,{size})>"),
        format!("<IFCPROPERTYBOUNDEDVALUE('InnerDiameter',$,{size},{size},$,$)>"),
        format!("<IFCPROPERTYTABLEVALUE('InnerDiameter',$,(IFCLABEL('inlet')),({size}),$,$,$,$)>"),
    ];
    for form in forms {
        assert_eq!(bore(&set(10, "Sizes", &form)), 66.0, "{form}");
    }
    let range = format!("<IFCPROPERTYBOUNDEDVALUE('InnerDiameter',$,{other},{size},$,$)>");
    assert_eq!(bore(&set(10, "Sizes", &range)), 66.0, "a range is shown by its lower end");
}

#[test]
fn a_complex_property_may_hold_itself() {
    let own = format!(
        "#20=IFCCOMPLEXPROPERTY('Sizes',$,'',(#20,{}));",
        value("InnerDiameter", "IFCLENGTHMEASURE(0.066)")
    );
    assert_eq!(bore(&(own + &set(10, "Sizes", "#20"))), 66.0);
}

#[test]
fn net_volume_outranks_gross_in_any_order() {
    // An open surface has no volume of its own, so the stated one is shown.
    let points = "<IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(20.,0.,0.),(0.,20.,4.)))>";
    let room = product(
        10,
        "IFCSPACE",
        "room",
        &format!("<IFCTRIANGULATEDFACESET({points},$,$,((1,2,3)),$)>"),
    );
    let (gross, net) = (
        value("GrossVolume", "IFCVOLUMEMEASURE(430.)"),
        value("NetVolume", "IFCVOLUMEMEASURE(384.)"),
    );
    let cases = [
        (set(10, "A", &format!("{gross},{net}")), 384.0),
        (set(10, "A", &gross) + &set(10, "B", &net), 384.0),
        (set(10, "A", &net) + &set(10, "B", &gross), 384.0),
        (set(10, "A", &gross), 430.0),
    ];
    for (sets, volume) in cases {
        assert_eq!(graph(&(room.clone() + &sets))["rooms"][0]["volume_m3"], volume, "{sets}");
    }
}
