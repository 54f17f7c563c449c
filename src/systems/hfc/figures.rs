//! The figures of HFC-227ea systems, beside those that are shared.

pub use crate::systems::flooding::figures::*;

use crate::units::*;

figures! {
    ALTITUDE_FACTOR "altitude_factor" "K_H" ONE "Altitude correction" "海拔修正系数";
    VAPOUR_VOLUME "vapour_volume" "S" M3_KG "Specific volume of the agent's vapour"
        "灭火剂气体比容";
    FLOODING_FACTOR "flooding_factor" "K_V" KG_M3 "Flooding factor" "淹没系数";
    STRANDED_VOLUME "stranded_volume" "V_d" M3 "Volume of pipe in which liquid is left"
        "剩余液体段管道容积";
    ACTUAL_CONCENTRATION "actual_concentration" "C_a" PERCENT
        "Concentration that the released agent gives" "实际应用浓度";
    MIXTURE_DENSITY "mixture_density" "ρ_X" KG_M3 "Density of the vented mixture" "泄放混合物密度";
    ARRIVAL_TIME "arrival_time" "t_M" S "Time for agent to reach the first nozzle"
        "灭火剂到达首个喷头的时间";
    INTERFACE_MARGIN "interface_margin" "ΔV" M3
        "Liquid still ahead of the first split when the first nozzle starts"
        "首个喷头开始喷放时第一分支点上游尚存的液体体积";
    NITROGEN_IN_PIPES "nitrogen_in_pipes" "V_n" M3
        "Pipe volume that nitrogen fills at mid-discharge" "中期工况时管道内氮气所占容积";
    MID_PRESSURE "mid_pressure" "P_0" MPA
        "Absolute pressure in the container at mid-discharge" "中期工况时储存容器内压力（绝压）";
    REQUIRED_CONTAINER_PRESSURE "required_container_pressure" "P_0,min" MPA
        "Container pressure that gives the worst nozzle its minimum"
        "最不利喷头达到最低压力所需的容器压力";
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
    REQUIRED_NITROGEN "required_nitrogen" "W" KG "Nitrogen that must be stored"
        "所需驱动氮气储存量";
    NITROGEN_VOLUME "nitrogen_volume" "V_N,s" M3 "Capacity of the nitrogen cylinders"
        "驱动氮气瓶总容积";
    FILL_MASS "fill_mass" "M_MC" KG "Agent filled" "灭火剂充装量";
    REQUIRED_CONTAINER_RATING "required_container_rating" "P_g" MPA
        "Rated pressure that the container needs" "储存容器所需的公称工作压力";
    REQUIRED_HYDROSTATIC_TEST "required_hydrostatic_test" "P_w" MPA
        "Water test pressure of the agent pipes" "水压强度试验压力";
    REQUIRED_PNEUMATIC_TEST "required_pneumatic_test" "P_a" MPA
        "Gas test pressure of the agent pipes" "气压强度试验压力";
    REQUIRED_LEAK_TEST "required_leak_test" "P_l" MPA "Tightness test pressure" "严密性试验压力";
    REQUIRED_NITROGEN_TEST "required_nitrogen_test" "P_n" MPA
        "Gas test pressure of the nitrogen line" "驱动氮气管道气压强度试验压力";
    FILLING_DENSITY "filling_density" "η" KG_M3 "Agent in a unit of container volume"
        "充装量（单位容积）";
    GAS_SPACE "gas_space" "V_0" M3 "Gas space in the containers before discharge"
        "喷放前储存容器内的气相总容积";
    PIPE_VOLUME_RATIO "pipe_volume_ratio" "V_p/V_l" PERCENT
        "Pipe volume over the volume of the agent that flows through it"
        "管道内容积与流经管网的灭火剂体积之比";
    OUTLET_HEAD "outlet_head" "P_h" MPA
        "Pressure lost in rising from the liquid's surface to the container's outlet"
        "过程中点时液面至容器出口的高程压头";
    LOSS_SPREAD "loss_spread" "δ" PERCENT
        "Spread of the losses from the first split to the nozzles"
        "第一分流点至各喷头阻力损失的最大差值";
}
