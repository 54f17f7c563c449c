//! The inputs of gas and powder systems alike, beside those that are shared.

pub use crate::design::inputs::*;

use crate::design::input::{Range::*, Shape::*};
use crate::units::*;

inputs! {
    STORED_AGENT "stored_agent" [System] Quantity(KG, NotNegative),
        "Agent in the duty containers" "灭火剂储存量（主用）" ["灭火剂储存量"];
    RESERVE_AGENT "reserve_agent" [System] Quantity(KG, NotNegative),
        "Agent held in reserve" "灭火剂备用量" ["灭火剂备用量"];
    REFILL_TIME "refill_time" [System] Quantity(HOUR, NotNegative),
        "Time to refill the store after a discharge" "喷放后恢复工作所需时间";
    CONTAINER_RESIDUE "container_residue" [System] Quantity(KG, NotNegative),
        "Agent left in all the containers after a discharge" "储存容器内灭火剂剩余量（合计）"
        ["容器剩余量"];
    CONTAINER_COUNT "container_count" [System] Quantity(ONE, Within(1.0, 1000.0)),
        "Duty containers; those in the model, unless stated"
        "主用储存容器数量；未给出时取模型中的数量";
    CONTAINER_VOLUME "container_volume" [Product System] Quantity(LITRE, Positive),
        "Capacity of one container" "单个储存容器的容积" ["容器容积" "储瓶容积" "NominalCapacity"
        "TotalNominalCapacity"];
    CONTAINER_RATING "container_rating" [Product System] Quantity(MPA, Positive),
        "A container's rated (design) pressure" "储存容器的公称工作压力（设计压力）";
    STORAGE_PRESSURE "storage_pressure" [Product System] Quantity(MPA, Positive),
        "Gauge pressure to which a stored-pressure container is charged"
        "储存容器的增压压力（表压）" ["增压压力" "充压压力"];
    CYLINDER_VOLUME "cylinder_volume" [System] Quantity(LITRE, Positive),
        "Capacity of one driving-gas cylinder" "单个驱动气体储瓶的容积";
    CYLINDER_COUNT "cylinder_count" [System] Quantity(ONE, Count),
        "Driving-gas cylinders; those in the model, unless stated"
        "驱动气体储瓶数量；未给出时取模型中的数量";
    EXPELLANT_MOISTURE "expellant_moisture" [System] Quantity(PERCENT, Within(0.0, 100.0)),
        "Water in the driving gas, by mass" "驱动气体含水率（质量比）";
    START_SPREAD "start_spread" [Zone Object System] Quantity(S, NotNegative),
        "Greatest delay between systems or units that protect one place"
        "保护同一场所的多套装置的动作响应时差";
    RELEASE_SIGNALS "release_signals" [System] Quantity(ONE, Count),
        "Independent fire signals needed for an automatic release" "自动启动所需的独立火灾信号数";
    RELEASE_DELAY "release_delay" [Zone Object System] Quantity(S, NotNegative),
        "Time from the alarm to the first agent at a nozzle" "从报警到喷头出流的延迟时间"
        ["延迟时间"];
    SELECTOR_LEAD "selector_lead" [System] Quantity(S, Within(-600.0, 600.0)),
        "How long before the container valve the selector valve opens; negative if after"
        "选择阀先于容器阀打开的时间；滞后时为负";
    STORAGE_MIN_TEMPERATURE "storage_min_temperature" [System] Quantity(DEG_C, Within(-90.0,
        100.0)),
        "Lowest temperature at the store" "储存装置处最低环境温度";
    STORAGE_MAX_TEMPERATURE "storage_max_temperature" [System] Quantity(DEG_C, Within(-90.0,
        100.0)),
        "Highest temperature at the store" "储存装置处最高环境温度";
    DISCHARGE_TIME "discharge_time" [Zone Object System] Quantity(S, Positive),
        "Design discharge time" "设计喷放时间" ["喷放时间" "喷射时间"];
    RELEASED_CONTAINERS "released_containers" [Zone Object] Quantity(ONE, Within(1.0, 1000.0)),
        "Containers that a shared store opens for it" "组合分配系统为其开启的储存容器数量";
    ENCLOSURE_PRESSURE "enclosure_pressure" [Zone System] Quantity(PA, Positive),
        "Pressure that the enclosure can bear" "围护结构的允许压强" ["围护结构允许压强"];
    SOLID_VOLUME "solid_volume" [Zone System] Quantity(M3, NotNegative),
        "Volume of non-combustible solids in the zone" "防护区内不燃烧体和难燃烧体的总体积";
    DECLARED_VOLUME "declared_volume" as "volume" [Zone System] Quantity(M3, Positive),
        "The zone's gross volume, where the model has no room for it"
        "防护区容积（模型中没有房间时）";
    DECLARED_OPENINGS "declared_openings" as "openings" [Zone] Quantities(M2),
        "Areas of openings that stay open and are not modelled" "未建模且不能自动关闭的各开口面积";
    BALANCED "balanced" [Zone Object System] Flag,
        "False where the network is not meant to be balanced" "管网按非均衡系统设计时填 false";
    OCCUPIED "occupied" [Zone Object System] Flag, "People are usually present" "经常有人";
    AIR_SPEED "air_speed" [Object System] Quantity(M_S, NotNegative),
        "Air speed around the object" "保护对象周围的空气流速";
    FREEBOARD "freeboard" [Object] Quantity(MM, NotNegative),
        "Depth of a liquid's surface below the rim" "液面至容器缘口的距离";
    MAY_REIGNITE "may_reignite" [Object System] Flag, "The fire may start again" "有复燃危险";
    ROUGHNESS "roughness" [System Product] Quantity(MM, Positive),
        "Absolute roughness of the pipe wall" "管道内壁绝对粗糙度";
    NOZZLE_FLOW "nozzle_flow" as "flow" [Product] Quantity(KG_S, Positive),
        "A gas or powder nozzle's design flow" "气体或干粉喷头的设计流量" ["喷头设计流量"];
    DISCHARGE_CURVE "discharge_curve" [Product] Curve(MPA, KG_S_MM2),
        "The maker's flow per orifice area against nozzle pressure"
        "厂家给出的单位孔口面积喷放率与喷头压力的关系";
    SET_PRESSURE "set_pressure" [Product] Quantity(MPA, Positive),
        "Gauge pressure at which a relief device opens" "泄压装置的动作压力（表压）"
        ["ReliefPressure" "动作压力"];
    AIR_FLOW "air_flow" [Product] Quantity(M3_H, Positive),
        "An exhaust's air flow" "排风量" ["NominalAirFlowRate" "AirFlowrate" "排风量" "风量"];
    RELIEVES "relieves" [Product] Text,
        "The room or zone that a vent between two zones relieves" "两个防护区之间的泄压口为其泄压的房间或防护区";
    AGENT_MASS "agent_mass" [Product] Quantity(KG, NotNegative),
        "Agent in one container" "单个容器的灭火剂充装量" ["充装量"];
}
