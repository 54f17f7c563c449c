//! The classes of element that are made of parts in the same way.

use crate::model::Element;

/// Classes that are never more than a piece of something.
pub const PIECES: [&str; 6] = [
    "IfcBuildingElementPart",
    "IfcMember",
    "IfcPlate",
    "IfcFastener",
    "IfcReinforcingElement",
    "IfcDiscreteAccessory",
];
/// Classes that say nothing of what a thing is.
pub const UNTYPED: [&str; 3] = ["IfcBuildingElementProxy", "IfcProxy", "IfcElementAssembly"];
pub const SHEETS: [&str; 5] = ["IfcWall", "IfcCurtainWall", "IfcSlab", "IfcRoof", "IfcCovering"];
pub const CLOSERS: [&str; 2] = ["IfcDoor", "IfcWindow"];
pub const DEVICES: [&str; 6] = [
    "IfcFlowController",
    "IfcFlowFitting",
    "IfcFlowTerminal",
    "IfcFlowTreatmentDevice",
    "IfcFlowMovingDevice",
    "IfcDistributionControlElement",
];
pub const VESSELS: [&str; 2] = ["IfcFlowStorageDevice", "IfcEnergyConversionDevice"];

pub fn is_any(element: &Element, classes: &[&str]) -> bool {
    element.lineage().any(|class| classes.contains(&class))
}

pub fn are_alike(whole: &Element, part: &Element) -> bool {
    let families: [&[&str]; 2] = [&["IfcWall", "IfcCurtainWall"], &["IfcSlab", "IfcRoof"]];
    let within =
        |one: &Element, other: &Element| one.lineage().next().is_some_and(|own| other.is(own));
    within(whole, part)
        || within(part, whole)
        || families.iter().any(|family| is_any(whole, family) && is_any(part, family))
}
