//! The inputs of tank refill, beside those that are shared.

pub use crate::design::inputs::*;

use crate::design::input::{Range::*, Shape::*};
use crate::units::*;

inputs! {
    SUPPLY_PRESSURE "supply_pressure" [System] Quantity(KPA, NotNegative),
        "Lowest gauge pressure of the street main at the connection"
        "市政给水管接管点处的最低压力（表压）" ["市政压力"];
    CLAIMED_REFILL "claimed_refill" [System] Quantity(M3_H, NotNegative),
        "The refill that the design counts on" "设计计入的补水量" ["补水量"];
    CONTINUOUS_SUPPLY "continuous_supply" [System] Flag,
        "The main keeps flowing during a fire" "火灾时能保证连续送水";
    FIRE_DEMAND "fire_demand" [System] Quantity(L_S, NotNegative),
        "Flow drawn from the tank in a fire" "消防用水流量";
    FIRE_DURATION "fire_duration" [System] Quantity(HOUR, Positive),
        "Duration of the design fire" "火灾延续时间" ["火灾延续时间"];
    TANK_VOLUME "tank_volume" [System] Quantity(M3, NotNegative),
        "Usable volume of the fire tank" "消防水池有效容积" ["有效容积" "EffectiveCapacity"];
    MAIN_DIAMETER "main_diameter" [System] Quantity(MM, Positive),
        "Nominal diameter of the street main" "市政给水干管的公称直径";
}
