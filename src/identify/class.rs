//! What an element's IFC class says of it, and how much that proves.

use crate::model::Kind::*;
use crate::model::{Element, Kind, Role};

type Test = fn(Kind) -> bool;

#[derive(Clone, Copy, PartialEq)]
pub enum Proof {
    /// No name changes it.
    Conclusive,
    /// It holds unless the name plainly says otherwise.
    Good,
    /// Exporters put all sorts in this class, so the name decides.
    CatchAll,
}

#[derive(Clone, Copy)]
pub struct Prior {
    /// What it is if its name says nothing.
    pub kind: Kind,
    pub proof: Proof,
    /// The kinds that a name may turn it into.
    pub allows: Test,
    /// Those that it picks where a name has several nouns.
    pub favours: Test,
}

/// Classes that say only that a thing is there, or that something flows in it.
const SHAPELESS: &[&str] = &[
    "IfcBuildingElementProxy",
    "IfcProxy",
    "IfcElementAssembly",
    "IfcDiscreteAccessory",
    "IfcDistributionElement",
    "IfcDistributionFlowElement",
    "IfcFlowController",
    "IfcFlowTerminal",
    "IfcFlowMovingDevice",
    "IfcFlowStorageDevice",
    "IfcFlowTreatmentDevice",
    "IfcEquipmentElement",
];

fn is_device(kind: Kind) -> bool {
    kind.role() == Role::SafetyDevice
        || matches!(kind, Gauge | Signal | Gong | LevelGauge | Instrument | Other)
}

fn conclusive(kind: Kind) -> Prior {
    Prior { kind, proof: Proof::Conclusive, allows: |_| false, favours: |_| false }
}

fn good(kind: Kind, allows: Test) -> Prior {
    Prior { kind, proof: Proof::Good, allows, favours: |_| false }
}

fn catch_all(kind: Kind, favours: Test) -> Prior {
    Prior { kind, proof: Proof::CatchAll, allows: |_| true, favours }
}

fn valve(predefined: &str) -> Prior {
    let kind = match predefined {
        "CHECK" => CheckValve,
        "DOUBLECHECK" => BackflowPreventer,
        "PRESSURERELIEF" => ReliefValve,
        "PRESSUREREDUCING" => ReducingValve,
        "DRAWOFFCOCK" => DrainValve,
        "AIRRELEASE" | "ANTIVACUUM" => AirVent,
        "FAUCET" => Outlet,
        "" | "NOTDEFINED" | "USERDEFINED" => return catch_all(Unrecognised, Kind::is_inline),
        _ => Valve,
    };
    good(kind, |kind| kind.is_inline() && kind != Valve || matches!(kind, Vent | Damper | Other))
}

fn of_piping(class: &str, predefined: &str) -> Option<Prior> {
    Some(match (class, predefined) {
        ("IfcPipeSegment", _) => conclusive(Pipe),
        ("IfcPipeFitting", _) => Prior {
            favours: Kind::is_fitting,
            ..good(Fitting, |kind| kind.is_inline() || kind.is_fitting() || kind == Nozzle)
        },
        ("IfcValve", _) => valve(predefined),
        ("IfcFlowMeter", _) => {
            good(Meter, |kind| matches!(kind, Gauge | Signal | Instrument | LevelGauge))
        }
        ("IfcFilter", "AIRPARTICLEFILTER" | "ODORFILTER") => conclusive(Equipment),
        ("IfcFilter", _) => good(Strainer, |kind| matches!(kind, Inline | BackflowPreventer)),
        ("IfcPump", _) => good(Pump, |kind| matches!(kind, Pump | Siamese | Accumulator | Other)),
        ("IfcTank", _) => good(Container, |kind| {
            matches!(kind, Container | Cylinder | PilotCylinder | Accumulator | Other)
                || matches!(kind, Conservator | Liquid | Pit)
        }),
        ("IfcFireSuppressionTerminal", "FIREHYDRANT" | "HOSEREEL") => {
            good(Outlet, |kind| kind == Siamese)
        }
        ("IfcFireSuppressionTerminal", "BREECHINGINLET") => conclusive(Siamese),
        ("IfcFireSuppressionTerminal", "SPRINKLER" | "SPRINKLERDEFLECTOR") => Prior {
            favours: |kind| kind == Nozzle,
            ..good(Nozzle, |kind| {
                kind.is_piping() && !kind.is_fitting() || matches!(kind, Vent | Other)
            })
        },
        ("IfcFireSuppressionTerminal", _) => catch_all(Nozzle, |kind| kind == Nozzle),
        ("IfcSanitaryTerminal", _) => good(Outlet, |kind| matches!(kind, Siamese | FloorDrain)),
        ("IfcWasteTerminal", _) => conclusive(FloorDrain),
        _ => return None,
    })
}

fn of_services(class: &str, predefined: &str) -> Option<Prior> {
    let moves_air: Test = |kind| matches!(kind, Vent | Exhaust | Damper | AirTerminal | Other);
    Some(match (class, predefined) {
        ("IfcDuctSegment" | "IfcDuctFitting", _) => conclusive(Duct),
        ("IfcCableSegment", "BUSBARSEGMENT") => conclusive(LivePart),
        ("IfcFlowSegment", _) => good(Equipment, |kind| kind == LivePart),
        ("IfcFlowFitting", _) => conclusive(Other),
        ("IfcDamper", "RELIEFDAMPER") => conclusive(Vent),
        ("IfcDamper", _) => good(Damper, moves_air),
        ("IfcAirTerminal", _) => {
            good(AirTerminal, |kind| matches!(kind, Vent | Exhaust | Damper | AirTerminal))
        }
        ("IfcFan", _) => good(Equipment, |kind| kind == Exhaust),
        ("IfcAlarm", "BELL" | "SIREN" | "WHISTLE") => good(Sounder, is_device),
        ("IfcAlarm", "LIGHT") => good(Beacon, is_device),
        ("IfcAlarm", _) => good(UnrecognisedDevice, is_device),
        ("IfcLightFixture", "SECURITYLIGHTING") => good(EmergencyLight, is_device),
        ("IfcSign", _) => good(Sign, is_device),
        ("IfcFlowInstrument", "PRESSUREGAUGE") => good(Gauge, is_device),
        ("IfcSensor", "PRESSURESENSOR" | "FLOWSENSOR") => good(Signal, is_device),
        ("IfcLightFixture" | "IfcSwitchingDevice" | "IfcDistributionControlElement", _) => {
            good(Other, is_device)
        }
        ("IfcTransformer", _) => good(Equipment, |kind| kind.role() == Role::TransformerPart),
        _ => return None,
    })
}

fn of_fabric(class: &str, predefined: &str) -> Option<Prior> {
    Some(match (class, predefined) {
        ("IfcSpace", _) => conclusive(Room),
        ("IfcWall" | "IfcCurtainWall", _) => conclusive(Wall),
        ("IfcSlab" | "IfcRoof", _) => good(Slab, |kind| kind == Pit),
        ("IfcCovering", "CEILING") => conclusive(Ceiling),
        ("IfcCovering", _) => good(Other, |kind| kind == Ceiling),
        ("IfcDoor", _) => conclusive(Door),
        ("IfcWindow", _) => good(Window, |kind| matches!(kind, Vent | AirTerminal | Exhaust)),
        ("IfcOpeningElement", "RECESS") | ("IfcVirtualElement" | "IfcVoidingFeature", _) => {
            conclusive(Other)
        }
        ("IfcOpeningElement", _) => good(Opening, |kind| kind == Vent),
        ("IfcDiscreteAccessory", "BRACKET") => conclusive(Support),
        (
            "IfcBeam" | "IfcColumn" | "IfcMember" | "IfcPlate" | "IfcFooting" | "IfcStair"
            | "IfcStairFlight" | "IfcRailing",
            _,
        ) => good(Structure, |kind| matches!(kind, Leg | Support | WindGirder)),
        _ => return None,
    })
}

/// Whether its class says nothing of what it is.
pub fn is_shapeless(element: &Element) -> bool {
    element.lineage().next().is_some_and(|class| SHAPELESS.contains(&class))
}

/// `is_piping`: no name rules out that an IFC2X3 fitting with no type is a pipe's.
pub fn prior(element: &Element, is_piping: impl Fn() -> bool) -> Prior {
    let predefined = element.predefined.as_deref().unwrap_or_default();
    let of = |class: &str| {
        of_piping(class, predefined)
            .or_else(|| of_services(class, predefined))
            .or_else(|| of_fabric(class, predefined))
    };
    let found = match element.lineage().next() {
        Some("IfcFlowFitting") if is_piping() => of("IfcPipeFitting"),
        _ => element.lineage().find_map(of),
    };
    found.unwrap_or(catch_all(Equipment, |_| false))
}

/// What an authoring tool's category makes of an element whose class is a catch-all.
pub fn of_category(kind: Kind) -> Prior {
    match kind {
        Nozzle => catch_all(Nozzle, |kind| kind == Nozzle),
        Unrecognised => catch_all(Unrecognised, Kind::is_inline),
        UnrecognisedDevice => good(kind, is_device),
        Fitting => of_piping("IfcPipeFitting", "").unwrap_or(conclusive(kind)),
        Damper | AirTerminal => good(kind, |kind| kind.role() == Role::Ventilation),
        Other => {
            good(Equipment, |kind| kind.role() == Role::SafetyDevice && kind != UnrecognisedDevice)
        }
        _ => catch_all(kind, |_| false),
    }
}
