//! The inputs of water spray, beside those that are shared.

pub use crate::design::inputs::*;

use crate::design::input::{Choice, Range::*, Shape::*};
use crate::units::*;

const ATOMISERS: &[Choice] = &[("centrifugal", &["离心"]), ("impact", &["撞击"])];

const DETECTORS: &[Choice] = &[
    ("electric", &["电控", "探测器"]),
    ("wet-pilot", &["液动"]),
    ("dry-pilot", &["气动"]),
    ("none", &["无"]),
];

const LAYOUTS: &[Choice] = &[("rectangular", &["矩形"]), ("diamond", &["菱形"])];

const PUMP_DRIVES: &[Choice] = &[
    ("first-class", &["一级负荷"]),
    ("second-class-with-diesel", &["二级负荷加柴油机"]),
    ("diesel", &["全部柴油机"]),
    ("second-class", &["二级负荷"]),
    ("third-class", &["三级负荷"]),
];

inputs! {
    INLET_PRESSURE "inlet_pressure" [System] Quantity(MPA, NotNegative),
        "Gauge pressure at the system's inlet while it flows" "系统入口的供给压力（表压）"
        ["入口压力" "供水压力"];
    PUMP_CURVE "pump_curve" [System] Curve(L_S, MPA),
        "The supply's pressure at the source against flow" "供水压力（起点处）与流量的关系曲线";
    VALVE_DELAY "valve_delay" [System] Quantity(S, NotNegative),
        "Time from the fire signal until the deluge valve is open" "从火警信号到雨淋阀开启的时间";
    WATER_SUPPLY "water_supply" [System] Quantity(M3, NotNegative),
        "Water that the source holds for this system" "水源可供本系统使用的水量" ["消防用水量"];
    SIMULTANEOUS "simultaneous" [System] Groups,
        "Objects or deluge valves that open together" "同时开启的保护对象或雨淋阀";
    DETECTION "detection" [System] Choice(DETECTORS),
        "How a fire opens the valve" "火灾探测与传动方式";
    VALVE_ROOM_TEMPERATURE "valve_room_temperature" [System] Quantity(DEG_C, Within(-90.0, 100.0)),
        "Lowest temperature at the deluge valves" "雨淋阀处最低环境温度";
    PUMP_POWER "pump_power" [System] Choice(PUMP_DRIVES), "What drives the pumps" "供水泵的动力源";
    LAYOUT "layout" [Object System] Choice(LAYOUTS),
        "The nozzles' pattern; recognised from the model unless stated"
        "喷头布置方式；未给出时由模型识别";
    DECLARED_AREA "declared_area" as "protected_area" [Object] Quantity(M2, Positive),
        "The protected area that the design uses" "设计采用的保护面积" ["保护面积"];
    SPRAY_DURATION "spray_duration" [Object System] Quantity(HOUR, Positive),
        "How long the spray lasts" "持续喷雾时间" ["持续喷雾时间" "持续供给时间"];
    NEXT_SECTION "next_section" [Object] Text,
        "The belt section downstream of this one, or \"none\""
        "下游相邻的皮带区段；没有时填 \"none\"";
    POWER_CUT "power_cut" [Object System] Flag,
        "The belt's power is cut when the spray starts" "喷雾时同时切断输送机电源";
    ATOMISER "atomiser" [Product] Choice(ATOMISERS),
        "How the nozzle breaks up the water" "雾化方式" ["雾化方式"];
    CORROSION_PROOF "corrosion_proof" [Product] Flag,
        "The nozzle, or the strainer's screen, is of corrosion-proof metal"
        "喷头或过滤器滤网为耐腐蚀金属材料";
    SCREEN "screen" [Product] Flag, "The nozzle has its own screen" "喷头自带滤网";
    OPENING_TIME "opening_time" [Product] Quantity(S, NotNegative),
        "Time that a control valve takes to open" "控制阀的开启时间";
    MESH_DENSITY "mesh_density" [Product] Quantity(PER_CM2, Positive),
        "Meshes of a strainer's screen in a unit of area" "过滤器滤网单位面积目数";
    MESH_SIZE "mesh_size" [Product] Quantity(MM, Positive),
        "Opening of a strainer's mesh" "过滤器网孔基本尺寸" ["网孔尺寸"];
    FLUSHABLE "flushable" [Product] Flag, "The strainer can be flushed" "过滤器可冲洗";
}
