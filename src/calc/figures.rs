//! The figures that a calculation sheet can hold. Each is also a fact for rules and a key of `calc --format json`.

use crate::base::Phrase;
use crate::units::*;

#[derive(Debug)]
pub struct Figure {
    pub name: &'static str,
    pub symbol: &'static str,
    pub unit: Unit,
    pub meaning: Phrase,
}

impl Figure {
    /// Its name with its unit: `design_mass_kg`.
    pub fn key(&self) -> String {
        format!("{}{}", self.name, self.unit.suffix)
    }

    /// One of several terms of a sum, and so no fact by itself.
    pub fn is_part(&self) -> bool {
        self.name.ends_with("_part")
    }
}

macro_rules! figures {
    ($($id:ident $name:literal $symbol:literal $unit:ident $en:literal $zh:literal;)+) => {
        $(pub static $id: Figure = Figure { name: $name, symbol: $symbol, unit: $unit, meaning: Phrase($en, $zh) };)+
        pub static ALL: &[&Figure] = &[$(&$id),+];
    };
}

figures! {
    GROSS_VOLUME "gross_volume" "V_v" M3 "Volume of the zone" "防护区容积";
    NET_VOLUME "net_volume" "V" M3 "Net volume of the zone" "防护区净容积";
    ALTITUDE_FACTOR "altitude_factor" "K_H" ONE "Altitude correction" "海拔修正系数";
    VAPOUR_VOLUME "vapour_volume" "S" M3_KG "Specific volume of the agent's vapour" "灭火剂气体比容";
    FLOODING_FACTOR "flooding_factor" "K_V" KG_M3 "Flooding factor" "淹没系数";
    DESIGN_MASS "design_mass" "M" KG "Design quantity of agent" "灭火剂设计用量";
    MAIN_FLOW "main_flow" "Q_0" KG_S "Flow in the main" "干管流量";
    PIPE_VOLUME "pipe_volume" "V_D" M3 "Volume of the pipes that flow" "管道容积";
    STRANDED_VOLUME "stranded_volume" "V_d" M3 "Volume of pipe in which liquid is left" "剩余液体段管道容积";
    PIPE_RESIDUE "pipe_residue" "M_d" KG "Agent left in the pipes" "管道内灭火剂剩余量";
    REQUIRED_STORAGE "required_storage" "M_C" KG "Agent that must be stored" "所需灭火剂储存量";
    AVAILABLE_AGENT "available_agent" "M_s" KG "Agent stored for it" "可供使用的灭火剂储存量";
    RELEASED_AGENT "released_agent" "M_r" KG "Agent in the containers that open" "开启的容器内的灭火剂量";
    ACTUAL_CONCENTRATION "actual_concentration" "C_a" PERCENT
        "Concentration that the released agent gives" "实际应用浓度";
    MIXTURE_DENSITY "mixture_density" "ρ_X" KG_M3 "Density of the vented mixture" "泄放混合物密度";
    REQUIRED_VENT_AREA "required_vent_area" "A_X" M2 "Vent area needed" "所需泄压口面积";
    ARRIVAL_TIME "arrival_time" "t_M" S "Time for agent to reach the first nozzle" "灭火剂到达首个喷头的时间";
    INTERFACE_MARGIN "interface_margin" "ΔV" M3
        "Liquid still ahead of the first split when the first nozzle starts" "首个喷头开始喷放时第一分支点上游尚存的液体体积";
    NITROGEN_IN_PIPES "nitrogen_in_pipes" "V_n" M3
        "Pipe volume that nitrogen fills at mid-discharge" "中期工况时管道内氮气所占容积";
    FRICTION_FACTOR "friction_factor" "λ" ONE "Friction factor of the first run" "首段管道的摩擦阻力系数";
    FIRST_GRADIENT "first_gradient" "i" MPA_M "Friction loss a metre in the first run" "首段管道单位长度压力损失";
    MID_PRESSURE "mid_pressure" "P_0" MPA
        "Absolute pressure in the container at mid-discharge" "中期工况时储存容器内压力（绝压）";
    REQUIRED_CONTAINER_PRESSURE "required_container_pressure" "P_0,min" MPA
        "Container pressure that gives the worst nozzle its minimum" "最不利喷头达到最低压力所需的容器压力";
    LEAST_NOZZLE_PRESSURE "least_nozzle_pressure" "P_T" MPA "Pressure at the worst nozzle" "最不利点喷头压力";
    NITROGEN_DENSITY "nitrogen_density" "ρ_N" KG_M3 "Density of the stored nitrogen" "氮气充装密度";
    CONTAINER_NITROGEN_DENSITY "container_nitrogen_density" "ρ_0" KG_M3
        "Density of nitrogen in the container at mid-discharge" "中期工况时储存容器内氮气密度";
    NITROGEN_LINE_LOSS "nitrogen_line_loss" "ΔP_N" MPA
        "Loss from the nitrogen cylinders to the container" "驱动氮气瓶至储存容器的压力损失";
    CYLINDER_MID_PRESSURE "cylinder_mid_pressure" "P_m" MPA
        "Pressure in the nitrogen cylinders at mid-discharge" "中期工况时驱动氮气瓶内压力";
    CYLINDER_MID_DENSITY "cylinder_mid_density" "ρ_m" KG_M3
        "Density in the nitrogen cylinders at mid-discharge" "中期工况时驱动氮气瓶内氮气密度";
    PIPE_NITROGEN "pipe_nitrogen" "Σρ̄V_D" KG "Nitrogen that fills the pipes" "管道内的氮气质量";
    CONTAINER_CAPACITY "container_capacity" "V_0" M3 "Capacity of the containers" "储存容器总容积";
    REQUIRED_NITROGEN_VOLUME "required_nitrogen_volume" "V_N" M3
        "Capacity of nitrogen cylinders needed" "所需驱动氮气瓶容积";
    NITROGEN_FILL_PRESSURE "nitrogen_fill_pressure" "P_Nc" MPA
        "Absolute filling pressure of the nitrogen" "驱动氮气瓶充装压力（绝压）";
    REQUIRED_NITROGEN "required_nitrogen" "W" KG "Nitrogen that must be stored" "所需驱动氮气储存量";
    NITROGEN_VOLUME "nitrogen_volume" "V_N,s" M3 "Capacity of the nitrogen cylinders" "驱动氮气瓶总容积";
    FILL_MASS "fill_mass" "M_MC" KG "Agent filled" "灭火剂充装量";
    LOADING_FACTOR "loading_factor" "η" ONE "Share of the container that the agent takes" "装量系数";
    REQUIRED_CONTAINER_RATING "required_container_rating" "P_g" MPA
        "Rated pressure that the container needs" "储存容器所需的公称工作压力";
    REQUIRED_HYDROSTATIC_TEST "required_hydrostatic_test" "P_w" MPA
        "Water test pressure of the agent pipes" "水压强度试验压力";
    REQUIRED_PNEUMATIC_TEST "required_pneumatic_test" "P_a" MPA
        "Gas test pressure of the agent pipes" "气压强度试验压力";
    REQUIRED_LEAK_TEST "required_leak_test" "P_l" MPA "Tightness test pressure" "严密性试验压力";
    REQUIRED_NITROGEN_TEST "required_nitrogen_test" "P_n" MPA
        "Gas test pressure of the nitrogen line" "驱动氮气管道气压强度试验压力";
    FILLING_DENSITY "filling_density" "η" KG_M3 "Agent in a unit of container volume" "充装量（单位容积）";
    GAS_SPACE "gas_space" "V_0" M3 "Gas space in the containers before discharge" "喷放前储存容器内的气相总容积";
    PIPE_VOLUME_RATIO "pipe_volume_ratio" "V_p/V_l" PERCENT
        "Pipe volume over the volume of the agent that flows through it" "管道内容积与流经管网的灭火剂体积之比";
    OUTLET_HEAD "outlet_head" "P_h" MPA
        "Pressure lost in rising from the liquid's surface to the container's outlet" "过程中点时液面至容器出口的高程压头";
    LOSS_SPREAD "loss_spread" "δ" PERCENT
        "Spread of the losses from the first split to the nozzles" "第一分流点至各喷头阻力损失的最大差值";
    INNER_SURFACE "inner_surface" "A_v" M2 "Inner surface of the zone" "防护区总内表面积";
    OPENING_PART "opening_part" "K_oi·A_oi" KG "Allowance for one opening" "单个开口的补偿量";
    OPENING_ALLOWANCE "opening_allowance" "ΣK_oi·A_oi" KG "Allowance for the openings" "开口补偿量";
    ENCLOSURE_VOLUME "enclosure_volume" "V_1" M3 "Volume of the assumed enclosure" "保护对象的计算体积";
    VOLUME_RATE "volume_rate" "q_v" KG_S_M3 "Rate for a unit of volume" "单位体积的喷射速率";
    VENT_GAS_DENSITY "vent_gas_density" "ρ_q" KG_M3
        "Density of the gas at the enclosure's pressure" "允许压力下驱动气体密度";
    TWO_PHASE_VOLUME "two_phase_volume" "ν_H" M3_KG "Specific volume of the powder and gas" "气固二相流比容";
    MIXTURE_VOLUME "mixture_volume" "ν_X" M3_KG "Specific volume of the vented mixture" "泄放混合物比容";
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
    MEASURED_AREA "measured_area" "S_m" M2 "Protected area, as measured" "实测保护面积";
    PROTECTED_AREA "protected_area" "S" M2 "Protected area" "保护面积";
    REQUIRED_INTENSITY "required_intensity" "W" L_MIN_M2 "Spray intensity needed" "设计喷雾强度";
    REQUIRED_FLOW "required_flow" "S·W" L_MIN "Flow that the object needs" "保护对象所需流量";
    LEAST_NOZZLE_FLOW "least_nozzle_flow" "q" L_MIN
        "A nozzle's flow at the least pressure allowed" "最低工作压力下的喷头流量";
    REQUIRED_NOZZLES "required_nozzles" "N" ONE "Nozzles needed" "所需喷头数量";
    REQUIRED_INLET_PRESSURE "required_inlet_pressure" "H_min" MPA
        "Inlet pressure that gives the worst nozzle its minimum" "最不利喷头达到最低压力所需的入口压力";
    INLET_PRESSURE "inlet_pressure" "H" MPA "Pressure at the inlet" "系统入口压力";
    CALCULATED_FLOW "calculated_flow" "Q_j" L_S "Calculated flow" "系统的计算流量";
    DESIGN_FLOW "design_flow" "Q_s" L_S "Design flow" "系统的设计流量";
    OBJECT_FLOW "object_flow" "Σq" L_MIN "Flow of the nozzles that serve the object" "保护对象各喷头流量之和";
    DELIVERED_INTENSITY "delivered_intensity" "W_a" L_MIN_M2 "Spray intensity delivered" "实际喷雾强度";
    VALVE_LOSS "valve_loss" "h_r" MPA "Loss in the deluge valve on the governing path" "最不利路径上雨淋阀的局部水头损失";
    PATH_LOSS "path_loss" "Σh" MPA "All losses on the governing path" "最不利路径的水头损失之和";
    PATH_LIFT "path_lift" "Z" M "Height of the worst nozzle above the inlet" "最不利点喷头与入口的高程差";
    PATH_PRESSURE "path_pressure" "H" MPA "The governing path's pressures, added up" "最不利路径各项压力之和";
    WATER_VOLUME "water_volume" "V_w" M3 "Water used" "用水量";
    DRY_VOLUME "dry_volume" "V_p" LITRE "Volume of the pipes that stand empty" "雨淋阀后空管容积";
    FILL_TIME "fill_time" "t_f" S "Time to fill them" "充水时间";
    RESPONSE_TIME "response_time" "t_r" S "Response time" "响应时间";
    AVAILABLE_HEAD "available_head" "H_0" KPA "Head available" "综合可利用最低水头";
    CALCULATED_LENGTH "calculated_length" "L" M "Pipe and equivalent lengths" "管道计算长度";
    EXIT_TERM "exit_term" "a" ONE "Velocity-head term" "流速水头项";
    FRICTION_PART "friction_part" "b_i" ONE "Friction term of one size of pipe" "单一管径的沿程损失项";
    FRICTION_TERM "friction_term" "b" ONE "Friction term" "沿程损失项";
    METER_TERM "meter_term" "c" ONE "Meter term" "水表损失项";
    EXACT_REFILL_FLOW "exact_refill_flow" "Q_6" M3_H
        "Root of the unsimplified formula, with no safety factor" "未简化公式的精确解（未乘安全系数）";
    REFILL_FLOW "refill_flow" "Q_g" M3_H "Refill that can be counted on" "可计入的补水量";
    VELOCITY "velocity" "v" M_S "Highest velocity in the inlet pipe" "进水管最大流速";
    REQUIRED_TANK_VOLUME "required_tank_volume" "V" M3 "Tank volume needed" "所需消防水池容积";
}
