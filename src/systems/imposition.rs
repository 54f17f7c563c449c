//! Puts one side of a conflict in force, as each kind of subject comes into being.

use crate::facts::{Holder, Imposition};
use crate::identify::Inventory;
use crate::network::{Network, System};
use std::sync::Arc;

pub fn on_elements(inventory: &mut Inventory, imposed: &[Imposition]) {
    for Imposition { holder, input, given } in imposed {
        if let Holder::Element(element) = holder {
            inventory.inputs[*element].impose(input, given.clone());
        }
    }
}

pub fn on_systems(network: &mut Network, imposed: &[Imposition]) {
    for Imposition { holder, input, given } in imposed {
        let Holder::System(number) = holder else { continue };
        let Some(system) = network.systems.get_mut(*number) else { continue };
        Arc::make_mut(&mut system.inputs).impose(input, given.clone());
        for &element in &system.elements {
            network.building.inventory.inputs[element].parent = Some(system.inputs.clone());
        }
    }
}

pub fn on_discharges(systems: &mut [System], imposed: &[Imposition]) {
    for Imposition { holder, input, given } in imposed {
        let Holder::Discharge(system, own) = holder else { continue };
        if let Some(own) = systems.get_mut(*system).and_then(|it| it.discharges.get_mut(*own)) {
            Arc::make_mut(&mut own.inputs).impose(input, given.clone());
        }
    }
}
