//! The figures of tank refill, beside those that are shared.

pub use crate::hydraulics::figures::*;

use crate::units::*;

figures! {
    AVAILABLE_HEAD "available_head" "H_0" KPA "Head available" "综合可利用最低水头";
    CALCULATED_LENGTH "calculated_length" "L" M "Pipe and equivalent lengths" "管道计算长度";
    EXIT_TERM "exit_term" "a" ONE "Velocity-head term" "流速水头项";
    FRICTION_PART "friction_part" "b_i" ONE "Friction term of one size of pipe"
        "单一管径的沿程损失项";
    FRICTION_TERM "friction_term" "b" ONE "Friction term" "沿程损失项";
    METER_TERM "meter_term" "c" ONE "Meter term" "水表损失项";
    EXACT_REFILL_FLOW "exact_refill_flow" "Q_6" M3_H
        "Root of the unsimplified formula, with no safety factor"
        "未简化公式的精确解（未乘安全系数）";
    REFILL_FLOW "refill_flow" "Q_g" M3_H "Refill that can be counted on" "可计入的补水量";
    REQUIRED_TANK_VOLUME "required_tank_volume" "V" M3 "Tank volume needed" "所需消防水池容积";
}
