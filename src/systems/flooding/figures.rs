//! The figures of gas and powder systems alike, beside those that are shared.

pub use crate::hydraulics::figures::*;

use crate::units::*;

figures! {
    GROSS_VOLUME "gross_volume" "V_v" M3 "Volume of the zone" "防护区容积";
    NET_VOLUME "net_volume" "V" M3 "Net volume of the zone" "防护区净容积";
    DESIGN_MASS "design_mass" "M" KG "Design quantity of agent" "灭火剂设计用量";
    MAIN_FLOW "main_flow" "Q_0" KG_S "Flow in the main" "干管流量";
    PIPE_VOLUME "pipe_volume" "V_D" M3 "Volume of the pipes that flow" "管道容积";
    PIPE_RESIDUE "pipe_residue" "M_d" KG "Agent left in the pipes" "管道内灭火剂剩余量";
    REQUIRED_STORAGE "required_storage" "M_C" KG "Agent that must be stored" "所需灭火剂储存量";
    AVAILABLE_AGENT "available_agent" "M_s" KG "Agent stored for it" "可供使用的灭火剂储存量";
    RELEASED_AGENT "released_agent" "M_r" KG "Agent in the containers that open"
        "开启的容器内的灭火剂量";
    REQUIRED_VENT_AREA "required_vent_area" "A_X" M2 "Vent area needed" "所需泄压口面积";
    FRICTION_FACTOR "friction_factor" "λ" ONE "Friction factor of the first run"
        "首段管道的摩擦阻力系数";
    LOADING_FACTOR "loading_factor" "η" ONE "Share of the container that the agent takes"
        "装量系数";
}
