//! The inputs of a refill line that the model can contradict.

use super::inputs;
use crate::facts::{Facts, Measures, Observation, tank_capacity};

pub static MEASURES: Measures = Measures { of_system, ..Measures::NONE };

fn of_system(facts: &Facts) -> Vec<Observation> {
    let system = facts.system_number().filter(|_| facts.is_of(|method| method.draws_on_main()));
    let tank = system.and_then(|system| tank_capacity(facts.network, system, &inputs::TANK_VOLUME));
    tank.into_iter().collect()
}
