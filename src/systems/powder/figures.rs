//! The figures of dry powder, beside those that are shared.

pub use crate::systems::flooding::figures::*;

use crate::units::*;

figures! {
    INNER_SURFACE "inner_surface" "A_v" M2 "Inner surface of the zone" "防护区总内表面积";
    OPENING_PART "opening_part" "K_oi·A_oi" KG "Allowance for one opening" "单个开口的补偿量";
    OPENING_ALLOWANCE "opening_allowance" "ΣK_oi·A_oi" KG "Allowance for the openings" "开口补偿量";
    ENCLOSURE_VOLUME "enclosure_volume" "V_1" M3 "Volume of the assumed enclosure"
        "保护对象的计算体积";
    VOLUME_RATE "volume_rate" "q_v" KG_S_M3 "Rate for a unit of volume" "单位体积的喷射速率";
    VENT_GAS_DENSITY "vent_gas_density" "ρ_q" KG_M3
        "Density of the gas at the enclosure's pressure" "允许压力下驱动气体密度";
    TWO_PHASE_VOLUME "two_phase_volume" "ν_H" M3_KG "Specific volume of the powder and gas"
        "气固二相流比容";
    MIXTURE_VOLUME "mixture_volume" "ν_X" M3_KG "Specific volume of the vented mixture"
        "泄放混合物比容";
    REQUIRED_START_PRESSURE "required_start_pressure" "p_0,min" MPA
        "Start pressure that gives every nozzle its minimum" "各喷头达到最低压力所需的管网起点压力";
    PIPE_GAS "pipe_gas" "m_gr" KG "Gas left in the pipes" "管网内驱动气体残余量";
    REQUIRED_CONTAINER_VOLUME "required_container_volume" "V_c,min" M3
        "Container volume needed at the highest loading" "最大装量系数下所需的储存容器容积";
    DESIGN_GAS "design_gas" "m_g" KG "Design quantity of gas" "驱动气体设计用量";
    CONTAINER_GAS "container_gas" "m_gs" KG "Gas left in the container" "储存容器内驱动气体剩余量";
    REQUIRED_CYLINDERS "required_cylinders" "N_p" ONE "Gas cylinders needed" "所需驱动气体储瓶数量";
    REQUIRED_GAS "required_gas" "m_gc" KG "Gas that must be stored" "所需驱动气体储存量";
    REQUIRED_PURGE_GAS "required_purge_gas" "m_p" KG "Purge gas needed" "所需清扫气体量";
}
