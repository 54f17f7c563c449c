//! The figures of water spray, beside those that are shared.

pub use crate::hydraulics::figures::*;

use crate::units::*;

figures! {
    MEASURED_AREA "measured_area" "S_m" M2 "Protected area, as measured" "实测保护面积";
    PROTECTED_AREA "protected_area" "S" M2 "Protected area" "保护面积";
    REQUIRED_INTENSITY "required_intensity" "W" L_MIN_M2 "Spray intensity needed" "设计喷雾强度";
    REQUIRED_FLOW "required_flow" "S·W" L_MIN "Flow that the object needs" "保护对象所需流量";
    LEAST_NOZZLE_FLOW "least_nozzle_flow" "q" L_MIN
        "A nozzle's flow at the least pressure allowed" "最低工作压力下的喷头流量";
    REQUIRED_NOZZLES "required_nozzles" "N" ONE "Nozzles needed" "所需喷头数量";
    REQUIRED_INLET_PRESSURE "required_inlet_pressure" "H_min" MPA
        "Inlet pressure that gives the worst nozzle its minimum"
        "最不利喷头达到最低压力所需的入口压力";
    INLET_PRESSURE "inlet_pressure" "H" MPA "Pressure at the inlet" "系统入口压力";
    CALCULATED_FLOW "calculated_flow" "Q_j" L_S "Calculated flow" "系统的计算流量";
    DESIGN_FLOW "design_flow" "Q_s" L_S "Design flow" "系统的设计流量";
    OBJECT_FLOW "object_flow" "Σq" L_MIN "Flow of the nozzles that serve the object"
        "保护对象各喷头流量之和";
    DELIVERED_INTENSITY "delivered_intensity" "W_a" L_MIN_M2 "Spray intensity delivered"
        "实际喷雾强度";
    VALVE_LOSS "valve_loss" "h_r" MPA "Loss in the deluge valve on the governing path"
        "最不利路径上雨淋阀的局部水头损失";
    PATH_LOSS "path_loss" "Σh" MPA "All losses on the governing path" "最不利路径的水头损失之和";
    PATH_LIFT "path_lift" "Z" M "Height of the worst nozzle above the inlet"
        "最不利点喷头与入口的高程差";
    PATH_PRESSURE "path_pressure" "H" MPA "The governing path's pressures, added up"
        "最不利路径各项压力之和";
    WATER_VOLUME "water_volume" "V_w" M3 "Water used" "用水量";
    DRY_VOLUME "dry_volume" "V_p" LITRE "Volume of the pipes that stand empty" "雨淋阀后空管容积";
    FILL_TIME "fill_time" "t_f" S "Time to fill them" "充水时间";
    RESPONSE_TIME "response_time" "t_r" S "Response time" "响应时间";
}
