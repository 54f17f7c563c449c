//! The inputs of HFC-227ea systems, beside those that are shared.

pub use crate::systems::flooding::inputs::*;

use crate::design::input::{Choice, Range::*, Shape::*};
use crate::units::*;

const CONSTRUCTIONS: &[Choice] = &[("welded", &["焊接"]), ("seamless", &["无缝"])];

const TABLED_FUELS: &[Choice] = &[
    ("solid-surface", &["固体表面"]),
    ("nitromethane", &["硝基甲烷"]),
    ("dichloromethane", &["二氯甲烷"]),
    ("chlorodifluoroethane", &["1-氯-1,1-二氟乙烷"]),
    ("difluoroethane", &["1,1-二氟乙烷"]),
    ("methane", &["甲烷"]),
    ("ethane", &["乙烷"]),
    ("propane", &["丙烷"]),
    ("butane", &["丁烷"]),
    ("pentane", &["戊烷"]),
    ("n-heptane", &["正庚烷"]),
    ("heptane", &["庚烷"]),
    ("xylene", &["二甲苯"]),
    ("toluene", &["甲苯"]),
    ("acetonitrile", &["乙腈"]),
    ("ethyl-acetate", &["乙基醋酸酯", "乙酸乙酯"]),
    ("butyl-acetate", &["丁基醋酸酯", "乙酸丁酯"]),
    ("methanol", &["甲醇"]),
    ("ethanol", &["乙醇"]),
    ("ethylene-glycol", &["乙二醇"]),
    ("isopropanol", &["异丙醇"]),
    ("butanol", &["丁醇"]),
    ("methyl-ethyl-ketone", &["甲乙酮"]),
    ("methyl-isobutyl-ketone", &["甲基异丁酮"]),
    ("acetone", &["丙酮"]),
    ("cyclopentanone", &["环戊酮"]),
    ("tetrahydrofuran", &["四氢呋喃"]),
    ("morpholine", &["吗啉"]),
    ("aviation-gasoline", &["航空燃料汽油"]),
    ("gasoline", &["汽油"]),
    ("diesel", &["柴油"]),
    ("jet-fuel", &["喷气式发动机燃料"]),
    ("transformer-oil", &["变压器油"]),
    ("ethylene-oxide", &["环氧乙烷", "乙烯氧化物"]),
];

const SHUTOFF_TIMES: &[Choice] = &[
    ("no-supply", &["无气源", "无供应源"]),
    ("before-release", &["启动前"]),
    ("at-release", &["同时"]),
    ("after-release", &["启动后"]),
    ("never", &["不切断"]),
];

inputs! {
    UNINTERRUPTED "uninterrupted" [System] Flag,
        "Protection may not lapse, even while refilling" "不允许间断保护";
    CONTAINER_CONSTRUCTION "container_construction" [Product System] Choice(CONSTRUCTIONS),
        "How a container is made" "储存容器的结构形式";
    CONTAINER_PRESSURE "container_pressure" [System] Quantity(MPA, Positive),
        "Absolute pressure in the container at mid-discharge"
        "中期工况时灭火剂储存容器内压力（绝压）" ["中期容器压力"];
    REGULATOR_PRESSURE "regulator_pressure" [System] Quantity(MPA, Positive),
        "Rated output of the nitrogen regulator, absolute, where there is one"
        "定值减压装置的额定输出压力（绝压），设有时给出";
    SIPHON_LENGTH "siphon_length" [System] Quantity(M, NotNegative),
        "Length of the container's siphon tube" "虹吸管长度" ["虹吸管长度"];
    NITROGEN_PRESSURE "nitrogen_pressure" [System] Quantity(MPA, Positive),
        "Absolute storage pressure of the driving nitrogen" "驱动氮气储存压力（绝压）"
        ["氮气储存压力"];
    NITROGEN_MAX_PRESSURE "nitrogen_max_pressure" [System] Quantity(MPA, Positive),
        "Nitrogen pressure at the highest temperature" "最高环境温度时驱动氮气的压力";
    NITROGEN_RATING "nitrogen_rating" [System] Quantity(MPA, Positive),
        "Rated pressure of the nitrogen cylinders and their valves"
        "驱动氮气瓶及瓶头阀的公称工作压力";
    NITROGEN_LINE_LENGTH "nitrogen_line_length" [System] Quantity(M, NotNegative),
        "Calculated length of the nitrogen line, where it is not modelled"
        "驱动氮气管道的计算长度（未建模时）";
    NITROGEN_LINE_BORE "nitrogen_line_bore" [System] Quantity(MM, Positive),
        "Bore of the nitrogen line, where it is not modelled" "驱动氮气管道的内径（未建模时）";
    HYDROSTATIC_TEST_PRESSURE "hydrostatic_test_pressure" [System] Quantity(MPA, Positive),
        "Specified water test pressure of the agent pipes" "灭火剂输送管道水压强度试验压力";
    PNEUMATIC_TEST_PRESSURE "pneumatic_test_pressure" [System] Quantity(MPA, Positive),
        "Specified gas test pressure of the agent pipes" "灭火剂输送管道气压强度试验压力";
    LEAK_TEST_PRESSURE "leak_test_pressure" [System] Quantity(MPA, Positive),
        "Specified tightness test pressure" "严密性试验压力";
    NITROGEN_TEST_PRESSURE "nitrogen_test_pressure" [System] Quantity(MPA, Positive),
        "Specified gas test pressure of the nitrogen line" "驱动氮气管道气压强度试验压力";
    FUELS "fuels" [Zone System] Choices(TABLED_FUELS),
        "Fuels present, whose tabled concentrations apply"
        "存在的可燃物，按表取其灭火浓度或惰化浓度";
    EXTINGUISHING_CONCENTRATION "extinguishing_concentration" [Zone System] Quantity(PERCENT,
        Inside(0.0, 100.0)),
        "Extinguishing concentration of the worst fuel" "最不利可燃物的灭火浓度" ["灭火浓度"];
    INERTING_CONCENTRATION "inerting_concentration" [Zone System] Quantity(PERCENT, Inside(0.0,
        100.0)),
        "Inerting concentration of the worst fuel" "最不利可燃物的惰化浓度" ["惰化浓度"];
    DESIGN_CONCENTRATION "design_concentration" [Zone System] Quantity(PERCENT, Inside(0.0, 100.0)),
        "Design concentration of a gas, by volume" "气体灭火剂的设计浓度" ["设计浓度"
        "灭火设计浓度"];
    MIN_TEMPERATURE "min_temperature" [Zone System] Quantity(DEG_C, Within(-90.0, 100.0)),
        "Lowest temperature in the zone" "防护区最低环境温度" ["最低环境温度"];
    MAX_TEMPERATURE "max_temperature" [Zone System] Quantity(DEG_C, Within(-90.0, 100.0)),
        "Highest temperature in the zone, where the concentration reached is to be judged at it"
        "防护区最高环境温度，用于校核实际浓度";
    SOAK_TIME "soak_time" [Zone System] Quantity(MIN, NotNegative),
        "Time for which the concentration is held" "浸渍时间" ["浸渍时间"];
    FUEL_SHUTOFF "fuel_shutoff" [Zone Object System] Choice(SHUTOFF_TIMES),
        "When the supply of fuel is cut off" "可燃气体或液体供应源的切断时机";
    EVACUATION_TIME "evacuation_time" [Zone System] Quantity(S, NotNegative),
        "Time for everyone to leave the zone" "人员疏散完毕所需时间" ["疏散时间"];
    PROTECTION_RADIUS "protection_radius" [Product] Quantity(M, Positive),
        "How far a flooding nozzle protects" "全淹没喷头的保护半径" ["保护半径"];
    EXTINGUISHING_TIME "extinguishing_time" [Product] Quantity(S, Positive),
        "A local nozzle's registered extinguishing time" "局部应用喷头的注册灭火时间";
    MAX_AIR_SPEED "max_air_speed" [Product] Quantity(M_S, NotNegative),
        "Air speed up to which a local nozzle is registered" "局部应用喷头注册的最大空气流速";
    SIZE_CODE "size_code" [Product] Quantity(ONE, Positive),
        "The nozzle's size code" "喷头规格代号" ["规格代号" "喷头规格代号"];
    DISCHARGE_COEFFICIENT "discharge_coefficient" [Product] Quantity(ONE, Within(0.01, 1.0)),
        "The nozzle's discharge coefficient" "喷头流量系数 μ";
    CONTRACTION_COEFFICIENT "contraction_coefficient" [Product] Quantity(ONE, Within(0.01, 1.0)),
        "κ: the vent's contraction coefficient" "泄压口缩流系数 κ" ["缩流系数"];
    SAFETY_RELIEF "safety_relief" [Product] Flag,
        "The container or its valve has a relief device" "容器或容器阀带安全泄压装置";
    PRESSURE_GAUGE "pressure_gauge" [Product] Flag,
        "The container or its valve has a gauge" "容器或容器阀带压力表";
    OPENS_FROM_INSIDE "opens_from_inside" [Product] Flag,
        "The door can always be opened from inside" "门在任何情况下都能从内部打开";
}
