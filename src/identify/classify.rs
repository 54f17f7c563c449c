//! An element's kind, from its class and then its names. A fitting's legs are measured later, and
//! overrule both.

use crate::base::text::{fold, has_word, stands_alone};
use crate::design::{Inputs, inputs};
use crate::model::Kind::*;
use crate::model::{Element, Kind, Role};
use aho_corasick::AhoCorasick;
use std::sync::LazyLock;

static WORDS: LazyLock<(Option<AhoCorasick>, Vec<Kind>)> = LazyLock::new(|| {
    let (words, kinds): (Vec<&str>, _) =
        Kind::ALL.iter().flat_map(|kind| kind.words().iter().map(|word| (*word, *kind))).unzip();
    (
        AhoCorasick::builder()
            .kind(Some(aho_corasick::AhoCorasickKind::NoncontiguousNFA))
            .build(words)
            .ok(),
        kinds,
    )
});

const NOT_PIPING: &[&str] = &["风管", "线管", "桥架", "电缆", "duct", "conduit", "cable", "tray"];
const SHAPES: &[&str] = &["弯头", "三通", "四通", "elbow", "tee", "cross"];

fn names(element: &Element) -> impl Iterator<Item = String> + '_ {
    let own = [
        element.product.as_ref().map(|product| &product.name),
        element.object_type.as_ref(),
        Some(&element.name),
        element.long_name.as_ref(),
    ];
    own.into_iter().flatten().map(|name| fold(name))
}

/// Whether any of an element's names has one of `words`.
pub fn is_called(element: &Element, words: &[&str]) -> bool {
    names(element).any(|name| words.iter().any(|word| has_word(&name, word)))
}

/// The last and longest word of a name, for in both languages the thing itself comes last.
/// A word that says where it stands (雨淋阀前, 储瓶间) does not count.
fn named_kind(name: &str, allowed: &dyn Fn(Kind) -> bool) -> Option<Kind> {
    let (finder, kinds) = &*WORDS;
    let found = finder.as_ref()?.find_overlapping_iter(name).filter(|found| {
        stands_alone(name, found.start(), found.end())
            && !name[found.end()..].starts_with(['前', '后', '间', '室', '房'])
    });
    let ranked = found.map(|found| ((found.end(), found.len()), kinds[found.pattern().as_usize()]));
    ranked.filter(|(_, kind)| allowed(*kind)).max_by_key(|(rank, _)| *rank).map(|(_, kind)| kind)
}

fn by_name(element: &Element, allowed: &dyn Fn(Kind) -> bool) -> Option<Kind> {
    // What a valve is for says more than how it is built.
    let vagueness = |kind: &Kind| match kind {
        Valve => 2,
        GateValve | ButterflyValve | Alarm => 1,
        _ => 0,
    };
    names(element).filter_map(|name| named_kind(&name, allowed)).min_by_key(vagueness)
}

fn is_device(kind: Kind) -> bool {
    kind.role() == Role::SafetyDevice || matches!(kind, Gauge | Signal | Gong | LevelGauge)
}

type Allowed = fn(Kind) -> bool;

/// What its class makes it, and the kinds that a name may turn it into.
fn by_class(element: &Element, class: &str) -> Option<(Kind, Allowed)> {
    let predefined = element.predefined.as_deref().unwrap_or_default();
    let exactly = element.lineage().next() == Some(class);
    let fixed: Allowed = |_| false;
    Some(match (class, predefined) {
        ("IfcPipeSegment", _) => (Pipe, fixed),
        ("IfcPipeFitting" | "IfcFlowFitting", _)
            if class == "IfcPipeFitting" || exactly && !is_called(element, NOT_PIPING) =>
        {
            (
                Fitting,
                if is_called(element, SHAPES) {
                    fixed
                } else {
                    |kind| kind.is_inline() || kind == Cap
                },
            )
        }
        ("IfcDuctSegment" | "IfcDuctFitting", _) => (Duct, fixed),
        ("IfcCableSegment", "BUSBARSEGMENT") => (LivePart, fixed),
        ("IfcFlowSegment", _) => (Equipment, |kind| kind == LivePart),
        ("IfcFlowFitting", _) => (Other, fixed),
        ("IfcValve", _) => {
            let kind = match predefined {
                "CHECK" | "DOUBLECHECK" => CheckValve,
                "PRESSURERELIEF" => ReliefValve,
                "PRESSUREREDUCING" => ReducingValve,
                "DRAWOFFCOCK" => DrainValve,
                _ if is_called(element, &["泄压装置"]) => ReliefValve,
                _ => Valve,
            };
            (kind, |kind| kind.is_inline() && kind != Valve)
        }
        ("IfcDamper", "RELIEFDAMPER") => (Vent, fixed),
        ("IfcDamper", _) => (Damper, |kind| matches!(kind, Vent | Exhaust)),
        ("IfcAirTerminal", _) => (AirTerminal, |kind| matches!(kind, Vent | Exhaust)),
        ("IfcFan", _) => (Equipment, |kind| kind == Exhaust),
        ("IfcFlowMeter", _) => (Meter, fixed),
        ("IfcFilter", "AIRPARTICLEFILTER" | "ODORFILTER") => (Equipment, fixed),
        ("IfcFilter", _) => (Strainer, fixed),
        ("IfcPump", _) => (Pump, fixed),
        ("IfcTank", _) => (Container, |kind| {
            matches!(kind, Cylinder | PilotCylinder | Conservator | Liquid | Pit)
        }),
        ("IfcFireSuppressionTerminal", "FIREHYDRANT" | "HOSEREEL") => (Outlet, fixed),
        ("IfcFireSuppressionTerminal", "BREECHINGINLET") => (Siamese, fixed),
        ("IfcFireSuppressionTerminal", _) => {
            (Nozzle, |kind| kind.is_piping() || matches!(kind, Vent))
        }
        ("IfcSanitaryTerminal", _) => (Outlet, fixed),
        ("IfcWasteTerminal", _) => (FloorDrain, fixed),
        ("IfcAlarm", _) if is_called(element, &["手动报警", "call point"]) => (Other, fixed),
        ("IfcAlarm", "BELL" | "SIREN" | "WHISTLE") => (Sounder, is_device),
        ("IfcAlarm", "LIGHT") => (Beacon, is_device),
        ("IfcAlarm", "MANUALPULLBOX" | "BREAKGLASSBUTTON") => (ManualRelease, is_device),
        ("IfcAlarm", _) => (Alarm, is_device),
        ("IfcLightFixture", "SECURITYLIGHTING") => (EmergencyLight, is_device),
        ("IfcSign", _) => (Sign, is_device),
        ("IfcFlowInstrument", "PRESSUREGAUGE") => (Gauge, is_device),
        ("IfcSensor", "PRESSURESENSOR" | "FLOWSENSOR") => (Signal, is_device),
        ("IfcLightFixture" | "IfcSwitchingDevice" | "IfcDistributionControlElement", _) => {
            (Other, is_device)
        }
        ("IfcSpace", _) => (Room, fixed),
        ("IfcWall" | "IfcCurtainWall", _) => (Wall, fixed),
        ("IfcSlab" | "IfcRoof", _) => (Slab, |kind| kind == Pit),
        ("IfcCovering", "CEILING") => (Ceiling, fixed),
        ("IfcCovering", _) => (Other, |kind| kind == Ceiling),
        ("IfcDoor", _) => (Door, fixed),
        ("IfcWindow", _) => (Window, |kind| matches!(kind, Vent | AirTerminal)),
        ("IfcOpeningElement", "RECESS") | ("IfcVirtualElement" | "IfcVoidingFeature", _) => {
            (Other, fixed)
        }
        ("IfcOpeningElement", _) => (Opening, |kind| kind == Vent),
        ("IfcDiscreteAccessory", "BRACKET") => (Support, fixed),
        (
            "IfcBeam" | "IfcColumn" | "IfcMember" | "IfcPlate" | "IfcFooting" | "IfcStair"
            | "IfcStairFlight" | "IfcRailing",
            _,
        ) => (Structure, |kind| matches!(kind, Leg | Support | WindGirder)),
        ("IfcTransformer", _) => (Equipment, |kind| kind.role() == Role::TransformerPart),
        _ => return None,
    })
}

pub fn kind(element: &Element, given: &Inputs) -> Kind {
    given
        .text(&inputs::DECLARED_KIND)
        .and_then(|name| Kind::named(&name))
        .unwrap_or_else(|| undeclared_kind(element))
}

pub fn undeclared_kind(element: &Element) -> Kind {
    let (kind, allowed) = element
        .lineage()
        .find_map(|class| by_class(element, class))
        .unwrap_or((Equipment, |_| true));
    if matches!(kind, Pipe | Wall | Room) {
        kind
    } else {
        by_name(element, &allowed).unwrap_or(kind)
    }
}

/// An IFC2X3 segment with no type to say what it carries, and no name that rules a pipe out.
pub fn may_be_pipe(element: &Element) -> bool {
    element.lineage().next() == Some("IfcFlowSegment")
        && element.product.is_none()
        && !is_called(element, NOT_PIPING)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_and_longest_word_names_the_thing() {
        let cases = [
            ("雨淋阀前过滤器", Some(Strainer)),
            ("过滤器(雨淋阀前)", Some(Strainer)),
            ("deluge valve dn100", Some(DelugeValve)),
            ("声光报警器", Some(Alarm)),
            ("安全泄压装置", Some(ReliefValve)),
            ("氮气瓶组", Some(Cylinder)),
            ("水泵接合器", Some(Siamese)),
            ("design capacity", None),
        ];
        for (name, kind) in cases {
            assert_eq!(named_kind(name, &|_| true), kind, "{name}");
        }
    }
}
