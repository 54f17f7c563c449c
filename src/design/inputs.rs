//! The registry of inputs. It feeds the design file's validation and schema, the names that rules
//! may use, `init`, `ids` and the reference manual.

use super::choices;
use super::input::{Input, Range::*, Scope::*, Shape::*};
use crate::base::Phrase;
use crate::units::*;

macro_rules! first {
    ($first:expr $(, $rest:expr)?) => {
        $first
    };
}

macro_rules! inputs {
    ($($id:ident $name:literal $(as $key:literal)? [$($scope:ident)*] $shape:expr, $(or $default:literal,)?
        $en:literal $zh:literal $([$($alias:literal)+])?;)+) => {
        $(pub static $id: Input = Input {
            name: $name,
            key: first!($($key,)? $name),
            scopes: &[$($scope),*],
            shape: $shape,
            meaning: Phrase($en, $zh),
            aliases: &[$($($alias),+)?],
            default: first!($(Some($default),)? None),
        };)+
        pub static ALL: &[&Input] = &[$(&$id),+];
    };
}

/// The inputs that the design file calls `key`.
pub fn by_key(key: &str) -> impl Iterator<Item = &'static Input> + '_ {
    ALL.iter().copied().filter(move |input| input.key == key)
}

inputs! {
    // The project
    MODELS "models" [Project] Texts,
        "IFC files of the project, as paths or globs from its folder" "项目的 IFC 文件（相对于项目文件夹的路径或通配符）";
    PROJECT_NAME "project_name" as "name" [Project] Text, "The project's name, for reports" "项目名称，用于报告";
    DESIGN_DATE "design_date" [Project] Date, "The day whose editions of the codes apply" "设计日期，据此选用当时有效的规范版本";
    ALTITUDE "altitude" [Project System] Quantity(M, Within(-1000.0, 4500.0)),
        "Height above sea level" "海拔高度" ["海拔" "海拔高度"];
    FIRE_CLASS "fire_class" [Project System] Quantity(ONE, Within(1.0, 4.0)),
        "The building's fire-resistance class, 1 (best) to 4" "建筑耐火等级，1 至 4 级" ["耐火等级"];
    COLD_REGION "cold_region" [Project System] Flag,
        "The site is in a cold or severe-cold climate zone" "位于严寒或寒冷地区";
    ABSENT "absent" [System Project] Kinds,
        "Kinds of element that the design really has none of, rather than leaving unmodelled" "设计中确实没有（而非未建模）的构件种类";
    // Any system
    STANDARD "standard" [System] Text, "The rule pack to check against" "审查所依据的规则包";
    SOURCE "source" [System] Text, "GlobalId or name of the element where flow starts" "供给起点构件的 GlobalId 或名称";
    EQUIVALENT_LENGTHS "equivalent_lengths" as "equivalent_length" [System] LengthsBySize,
        "Equivalent lengths of fittings and valves, by kind and size" "管件和阀门的当量长度，按种类和规格给出";
    CONTROL_MODES "control_modes" [System] Choices(choices::CONTROL_MODES),
        "The ways in which the system can be started" "系统具备的启动方式" ["启动方式"];
    EARTHED "earthed" [System] Flag, "The pipework is earthed against static" "管网设有防静电接地" ["防静电接地"];
    MAX_WORKING_PRESSURE "max_working_pressure" [System] Quantity(MPA, Positive),
        "Gauge pressure in the pipes at the highest temperature, or at no flow" "最高环境温度下（或零流量时）管道的工作压力（表压）" ["最大工作压力"];
    SAFETY_FACTOR "safety_factor" [System] Quantity(ONE, Positive),
        "k: design flow over calculated flow" "安全系数 k" ["安全系数"];
    // Gas and powder stores
    STORED_AGENT "stored_agent" [System] Quantity(KG, NotNegative),
        "Agent in the duty containers" "灭火剂储存量（主用）" ["灭火剂储存量"];
    RESERVE_AGENT "reserve_agent" [System] Quantity(KG, NotNegative),
        "Agent held in reserve" "灭火剂备用量" ["灭火剂备用量"];
    REFILL_TIME "refill_time" [System] Quantity(HOUR, NotNegative),
        "Time to refill the store after a discharge" "喷放后恢复工作所需时间";
    UNINTERRUPTED "uninterrupted" [System] Flag, "Protection may not lapse, even while refilling" "不允许间断保护";
    CONTAINER_RESIDUE "container_residue" [System] Quantity(KG, NotNegative),
        "Agent left in all the containers after a discharge" "储存容器内灭火剂剩余量（合计）" ["容器剩余量"];
    CONTAINER_COUNT "container_count" [System] Quantity(ONE, Within(1.0, 1000.0)),
        "Duty containers; those in the model, unless stated" "主用储存容器数量；未给出时取模型中的数量";
    CONTAINER_VOLUME "container_volume" [Product System] Quantity(LITRE, Positive),
        "Capacity of one container" "单个储存容器的容积" ["容器容积" "储瓶容积" "NominalCapacity" "TotalNominalCapacity"];
    CONTAINER_RATING "container_rating" [Product System] Quantity(MPA, Positive),
        "A container's rated (design) pressure" "储存容器的公称工作压力（设计压力）";
    CONTAINER_CONSTRUCTION "container_construction" [Product System] Choice(choices::CONSTRUCTIONS),
        "How a container is made" "储存容器的结构形式";
    CONTAINER_PRESSURE "container_pressure" [System] Quantity(MPA, Positive),
        "Absolute pressure in the container at mid-discharge" "中期工况时灭火剂储存容器内压力（绝压）" ["中期容器压力"];
    STORAGE_PRESSURE "storage_pressure" [Product System] Quantity(MPA, Positive),
        "Gauge pressure to which a stored-pressure container is charged" "储存容器的增压压力（表压）" ["增压压力" "充压压力"];
    REGULATOR_PRESSURE "regulator_pressure" [System] Quantity(MPA, Positive),
        "Rated output of the nitrogen regulator, absolute, where there is one" "定值减压装置的额定输出压力（绝压），设有时给出";
    SIPHON_LENGTH "siphon_length" [System] Quantity(M, NotNegative),
        "Length of the container's siphon tube" "虹吸管长度" ["虹吸管长度"];
    NITROGEN_PRESSURE "nitrogen_pressure" [System] Quantity(MPA, Positive),
        "Absolute storage pressure of the driving nitrogen" "驱动氮气储存压力（绝压）" ["氮气储存压力"];
    NITROGEN_MAX_PRESSURE "nitrogen_max_pressure" [System] Quantity(MPA, Positive),
        "Nitrogen pressure at the highest temperature" "最高环境温度时驱动氮气的压力";
    NITROGEN_RATING "nitrogen_rating" [System] Quantity(MPA, Positive),
        "Rated pressure of the nitrogen cylinders and their valves" "驱动氮气瓶及瓶头阀的公称工作压力";
    NITROGEN_LINE_LENGTH "nitrogen_line_length" [System] Quantity(M, NotNegative),
        "Calculated length of the nitrogen line, where it is not modelled" "驱动氮气管道的计算长度（未建模时）";
    NITROGEN_LINE_BORE "nitrogen_line_bore" [System] Quantity(MM, Positive),
        "Bore of the nitrogen line, where it is not modelled" "驱动氮气管道的内径（未建模时）";
    CYLINDER_VOLUME "cylinder_volume" [System] Quantity(LITRE, Positive),
        "Capacity of one driving-gas cylinder" "单个驱动气体储瓶的容积";
    CYLINDER_COUNT "cylinder_count" [System] Quantity(ONE, Count),
        "Driving-gas cylinders; those in the model, unless stated" "驱动气体储瓶数量；未给出时取模型中的数量";
    CYLINDER_PRESSURE "cylinder_pressure" [System] Quantity(MPA, Positive),
        "Gauge filling pressure of a compressed expellant" "非液化驱动气体的充装压力（表压）";
    CYLINDER_FILLING_RATIO "cylinder_filling_ratio" [System] Quantity(KG_M3, Positive),
        "Filling ratio of a liquefied expellant" "液化驱动气体的充装系数";
    EXPELLANT "expellant" [System] Choice(choices::EXPELLANTS), "The driving gas" "驱动气体种类" ["驱动气体"];
    EXPELLANT_MOISTURE "expellant_moisture" [System] Quantity(PERCENT, Within(0.0, 100.0)),
        "Water in the driving gas, by mass" "驱动气体含水率（质量比）";
    EXPELLANT_PRESSURE "expellant_pressure" [System] Quantity(MPA, Positive),
        "Gauge pressure at which the gas drives the powder" "驱动压力（表压）";
    PURGE_GAS "purge_gas" [System] Quantity(KG, NotNegative), "Gas at hand to purge the pipes" "清扫气体量";
    POWDER_TYPE "powder_type" [System] Choice(choices::POWDERS), "The powder" "干粉灭火剂种类" ["干粉类型"];
    GAS_RATIO "gas_ratio" [System] Quantity(ONE, Inside(0.0, 1.0)),
        "μ: mass of gas to mass of powder" "驱动气体系数 μ（气固比）" ["驱动气体系数" "气固比"];
    GAS_DENSITY "gas_density" [System] Quantity(KG_M3, Positive),
        "Density of the driving gas at normal conditions" "常态下驱动气体密度";
    BULK_DENSITY "bulk_density" [System] Quantity(KG_M3, Positive),
        "Bulk density of the powder" "干粉松密度" ["松密度"];
    START_PRESSURE "start_pressure" [System] Quantity(MPA, Positive),
        "Gauge pressure at the container's outlet" "管网起点压力（表压）" ["管网起点压力"];
    LOSS_CURVE "loss_curve" [System] CurvesBySize(KG_S, MPA_M),
        "The maker's pressure loss per metre against flow, by size" "厂家给出的各规格管道单位长度压力损失与流量的关系";
    PRESSURISING_TIME "pressurising_time" [System] Quantity(S, Positive),
        "Time to bring the powder container up to pressure" "增压时间" ["增压时间"];
    PREFABRICATED "prefabricated" [System] Flag,
        "The system is a factory-made unit; assumed where it has no pipes" "为预制灭火装置；无管道时按预制考虑";
    START_SPREAD "start_spread" [Zone Object System] Quantity(S, NotNegative),
        "Greatest delay between systems or units that protect one place" "保护同一场所的多套装置的动作响应时差";
    RELEASE_SIGNALS "release_signals" [System] Quantity(ONE, Count),
        "Independent fire signals needed for an automatic release" "自动启动所需的独立火灾信号数";
    RELEASE_DELAY "release_delay" [Zone Object System] Quantity(S, NotNegative),
        "Time from the alarm to the first agent at a nozzle" "从报警到喷头出流的延迟时间" ["延迟时间"];
    SELECTOR_LEAD "selector_lead" [System] Quantity(S, Within(-600.0, 600.0)),
        "How long before the container valve the selector valve opens; negative if after" "选择阀先于容器阀打开的时间；滞后时为负";
    STORAGE_MIN_TEMPERATURE "storage_min_temperature" [System] Quantity(DEG_C, Within(-90.0, 100.0)),
        "Lowest temperature at the store" "储存装置处最低环境温度";
    STORAGE_MAX_TEMPERATURE "storage_max_temperature" [System] Quantity(DEG_C, Within(-90.0, 100.0)),
        "Highest temperature at the store" "储存装置处最高环境温度";
    HYDROSTATIC_TEST_PRESSURE "hydrostatic_test_pressure" [System] Quantity(MPA, Positive),
        "Specified water test pressure of the agent pipes" "灭火剂输送管道水压强度试验压力";
    PNEUMATIC_TEST_PRESSURE "pneumatic_test_pressure" [System] Quantity(MPA, Positive),
        "Specified gas test pressure of the agent pipes" "灭火剂输送管道气压强度试验压力";
    LEAK_TEST_PRESSURE "leak_test_pressure" [System] Quantity(MPA, Positive),
        "Specified tightness test pressure" "严密性试验压力";
    NITROGEN_TEST_PRESSURE "nitrogen_test_pressure" [System] Quantity(MPA, Positive),
        "Specified gas test pressure of the nitrogen line" "驱动氮气管道气压强度试验压力";
    // Water spray and refill
    INLET_PRESSURE "inlet_pressure" [System] Quantity(MPA, NotNegative),
        "Gauge pressure at the system's inlet while it flows" "系统入口的供给压力（表压）" ["入口压力" "供水压力"];
    PUMP_CURVE "pump_curve" [System] Curve(L_S, MPA),
        "The supply's pressure at the source against flow" "供水压力（起点处）与流量的关系曲线";
    LOCAL_LOSS "local_loss" [System] Quantity(PERCENT, Within(0.0, 1000.0)),
        "Local losses as a share of friction; equivalent lengths are used without it" "局部损失占沿程损失的比例；未给出时用当量长度法";
    DIAMETER_ALLOWANCE "diameter_allowance" [System] Quantity(MM, NotNegative), or "1 mm",
        "Taken off the inner diameter to give the calculation bore" "计算内径比内径减小的数值";
    VALVE_DELAY "valve_delay" [System] Quantity(S, NotNegative),
        "Time from the fire signal until the deluge valve is open" "从火警信号到雨淋阀开启的时间";
    WATER_SUPPLY "water_supply" [System] Quantity(M3, NotNegative),
        "Water that the source holds for this system" "水源可供本系统使用的水量" ["消防用水量"];
    SIMULTANEOUS "simultaneous" [System] Groups, "Objects or deluge valves that open together" "同时开启的保护对象或雨淋阀";
    DETECTION "detection" [System] Choice(choices::DETECTION), "How a fire opens the valve" "火灾探测与传动方式";
    VALVE_ROOM_TEMPERATURE "valve_room_temperature" [System] Quantity(DEG_C, Within(-90.0, 100.0)),
        "Lowest temperature at the deluge valves" "雨淋阀处最低环境温度";
    PUMP_POWER "pump_power" [System] Choice(choices::PUMP_POWER), "What drives the pumps" "供水泵的动力源";
    OUTLET "outlet" [System] Text,
        "GlobalId or name of the element where refill enters the tank" "补水管出水口构件的 GlobalId 或名称";
    SUPPLY_PRESSURE "supply_pressure" [System] Quantity(KPA, NotNegative),
        "Lowest gauge pressure of the street main at the connection" "市政给水管接管点处的最低压力（表压）" ["市政压力"];
    CLAIMED_REFILL "claimed_refill" [System] Quantity(M3_H, NotNegative),
        "The refill that the design counts on" "设计计入的补水量" ["补水量"];
    CONTINUOUS_SUPPLY "continuous_supply" [System] Flag, "The main keeps flowing during a fire" "火灾时能保证连续送水";
    FIRE_DEMAND "fire_demand" [System] Quantity(L_S, NotNegative),
        "Flow drawn from the tank in a fire" "消防用水流量";
    FIRE_DURATION "fire_duration" [System] Quantity(HOUR, Positive),
        "Duration of the design fire" "火灾延续时间" ["火灾延续时间"];
    TANK_VOLUME "tank_volume" [System] Quantity(M3, NotNegative),
        "Usable volume of the fire tank" "消防水池有效容积" ["有效容积"];
    MAIN_DIAMETER "main_diameter" [System] Quantity(MM, Positive),
        "Nominal diameter of the street main" "市政给水干管的公称直径";
    // Zones and objects
    SERVED_BY "served_by" as "system" [Object Zone] Text, "The system that protects it" "保护它的系统";
    SPACES "spaces" [Zone] Texts, "The rooms and voids that make up the zone" "组成防护区的房间、吊顶层和地板下空间";
    INCLUDES "includes" [Object] Texts, "Further elements that are part of the object" "同属该保护对象的其他构件";
    FLOODING "flooding" [Zone System] Flag,
        "False where nozzles in this room serve an object rather than flood it" "房间内喷头用于局部应用而非全淹没时填 false";
    HAZARD "hazard" [Zone Object System] Choice(choices::HAZARDS), "What would burn" "火灾类别或保护对象类别" ["火灾类别" "保护对象类别"];
    FUELS "fuels" [Zone System] Choices(choices::FUELS),
        "Fuels present, whose tabled concentrations apply" "存在的可燃物，按表取其灭火浓度或惰化浓度";
    EXTINGUISHING_CONCENTRATION "extinguishing_concentration" [Zone System] Quantity(PERCENT, Inside(0.0, 100.0)),
        "Extinguishing concentration of the worst fuel" "最不利可燃物的灭火浓度" ["灭火浓度"];
    INERTING_CONCENTRATION "inerting_concentration" [Zone System] Quantity(PERCENT, Inside(0.0, 100.0)),
        "Inerting concentration of the worst fuel" "最不利可燃物的惰化浓度" ["惰化浓度"];
    DESIGN_CONCENTRATION "design_concentration" [Zone System] Quantity(PERCENT, Inside(0.0, 100.0)),
        "Design concentration of a gas, by volume" "气体灭火剂的设计浓度" ["设计浓度" "灭火设计浓度"];
    POWDER_CONCENTRATION "powder_concentration" as "design_concentration" [Zone System] Quantity(KG_M3, Positive),
        "Design concentration of powder" "干粉的设计浓度";
    MIN_TEMPERATURE "min_temperature" [Zone System] Quantity(DEG_C, Within(-90.0, 100.0)),
        "Lowest temperature in the zone" "防护区最低环境温度" ["最低环境温度"];
    MAX_TEMPERATURE "max_temperature" [Zone System] Quantity(DEG_C, Within(-90.0, 100.0)),
        "Highest temperature in the zone, where the concentration reached is to be judged at it" "防护区最高环境温度，用于校核实际浓度";
    DISCHARGE_TIME "discharge_time" [Zone Object System] Quantity(S, Positive),
        "Design discharge time" "设计喷放时间" ["喷放时间" "喷射时间"];
    RELEASED_CONTAINERS "released_containers" [Zone Object] Quantity(ONE, Within(1.0, 1000.0)),
        "Containers that a shared store opens for it" "组合分配系统为其开启的储存容器数量";
    SOAK_TIME "soak_time" [Zone System] Quantity(MIN, NotNegative),
        "Time for which the concentration is held" "浸渍时间" ["浸渍时间"];
    ENCLOSURE_PRESSURE "enclosure_pressure" [Zone System] Quantity(PA, Positive),
        "Pressure that the enclosure can bear" "围护结构的允许压强" ["围护结构允许压强"];
    SOLID_VOLUME "solid_volume" [Zone System] Quantity(M3, NotNegative),
        "Volume of non-combustible solids in the zone" "防护区内不燃烧体和难燃烧体的总体积";
    DECLARED_VOLUME "declared_volume" as "volume" [Zone System] Quantity(M3, Positive),
        "The zone's gross volume, where the model has no room for it" "防护区容积（模型中没有房间时）";
    VENTILATION_FLOW "ventilation_flow" [Zone System] Quantity(M3_H, NotNegative), or "0 m3/h",
        "Ventilation that cannot be shut off" "不能切断的通风流量";
    DECLARED_OPENINGS "declared_openings" as "openings" [Zone] Quantities(M2),
        "Areas of openings that stay open and are not modelled" "未建模且不能自动关闭的各开口面积";
    BALANCED "balanced" [Zone Object System] Flag,
        "False where the network is not meant to be balanced" "管网按非均衡系统设计时填 false";
    EXPLOSIVE "explosive" [Zone Object System] Flag, or "false", "An explosive atmosphere can form" "有爆炸危险";
    CORROSIVE "corrosive" [Zone Object System] Flag, "The place is corrosive" "腐蚀性环境";
    DUSTY "dusty" [Zone Object System] Flag, "There is dust or oil mist" "有粉尘或油雾";
    OCCUPIED "occupied" [Zone Object System] Flag, "People are usually present" "经常有人";
    OUTDOORS "outdoors" [Object System] Flag,
        "The object stands in the open; found from the model's rooms unless stated" "保护对象位于室外；未给出时按模型中的房间判断";
    BELOW_GROUND "below_ground" [Zone] Flag,
        "The room is below ground; found from its storey unless stated" "房间位于地下；未给出时按楼层判断";
    ESCAPE_ROUTE "escape_route" [Zone] Flag,
        "The room is an escape corridor; found from its name unless stated" "房间为疏散走道；未给出时按名称判断";
    FUEL_SHUTOFF "fuel_shutoff" [Zone Object System] Choice(choices::FUEL_SHUTOFF),
        "When the supply of fuel is cut off" "可燃气体或液体供应源的切断时机";
    EVACUATION_TIME "evacuation_time" [Zone System] Quantity(S, NotNegative),
        "Time for everyone to leave the zone" "人员疏散完毕所需时间" ["疏散时间"];
    LIVE_PART_CLEARANCE "live_part_clearance" [Zone Object System] Quantity(M, NotNegative),
        "Clearance that the electrical code asks from bare live parts" "与带电裸露部分的安全净距要求" ["安全净距"];
    SURFACE "surface" [Object] Choice(choices::SURFACES),
        "The faces to be protected; they follow from the hazard unless stated" "需保护的表面；未给出时按保护对象类别确定";
    LAYOUT "layout" [Object System] Choice(choices::LAYOUTS),
        "The nozzles' pattern; recognised from the model unless stated" "喷头布置方式；未给出时由模型识别";
    DECLARED_AREA "declared_area" as "protected_area" [Object] Quantity(M2, Positive),
        "The protected area that the design uses" "设计采用的保护面积" ["保护面积"];
    SPRAY_DURATION "spray_duration" [Object System] Quantity(HOUR, Positive),
        "How long the spray lasts" "持续喷雾时间" ["持续喷雾时间" "持续供给时间"];
    METHOD "method" [Object System] Choice(choices::METHODS), "How a local powder application is sized" "干粉局部应用的设计方法";
    AIR_SPEED "air_speed" [Object System] Quantity(M_S, NotNegative),
        "Air speed around the object" "保护对象周围的空气流速";
    FREEBOARD "freeboard" [Object] Quantity(MM, NotNegative),
        "Depth of a liquid's surface below the rim" "液面至容器缘口的距离";
    MAY_REIGNITE "may_reignite" [Object System] Flag, "The fire may start again" "有复燃危险";
    NEXT_SECTION "next_section" [Object] Text,
        "The belt section downstream of this one, or \"none\"" "下游相邻的皮带区段；没有时填 \"none\"";
    POWER_CUT "power_cut" [Object System] Flag, "The belt's power is cut when the spray starts" "喷雾时同时切断输送机电源";
    // Products
    DECLARED_KIND "declared_kind" as "kind" [Product] Kind, "What an unrecognised element is" "未能识别的构件的种类";
    NOMINAL_DIAMETER "nominal_diameter" [Product] Quantity(MM, Positive),
        "Nominal diameter (DN)" "公称直径" ["NominalDiameter" "Nominal Diameter" "DN" "公称直径" "直径(公称尺寸)" "直径" "Diameter" "管径" "Size" "尺寸"];
    OUTER_DIAMETER "outer_diameter" [Product] Quantity(MM, Positive),
        "Outer diameter" "外径" ["OuterDiameter" "Outside Diameter" "Outer Diameter" "外径" "Aussen-Durchmesser"];
    INNER_DIAMETER "inner_diameter" [Product] Quantity(MM, Positive),
        "Inner diameter" "内径" ["InnerDiameter" "Inside Diameter" "Inner Diameter" "内径"];
    WALL_THICKNESS "wall_thickness" [Product] Quantity(MM, Positive),
        "Wall thickness" "壁厚" ["WallThickness" "Wall Thickness" "壁厚"];
    DECLARED_MATERIAL "declared_material" as "material" [Product System] Choice(choices::MATERIALS),
        "Material; read from the IFC material or type name unless stated" "材质；未给出时取 IFC 材质或类型名称";
    MATERIAL_NAME "material_name" [] Text,
        "A material as the exporter names it" "导出程序给出的材质名称" ["Material" "材质" "材料" "管材" "Pipe Segment" "管段"];
    DECLARED_GALVANISED "declared_galvanised" as "galvanised" [Product System] Flag,
        "Galvanised inside and out" "内外镀锌";
    DECLARED_SEAMLESS "declared_seamless" as "seamless" [Product System] Flag, "Seamless" "无缝管";
    CORROSION_PROTECTED "corrosion_protected" [Product System] Flag,
        "Protected against corrosion inside and out" "内外表面已做防腐处理";
    JOINT "joint" [Product System] Choice(choices::JOINTS),
        "How pipes are joined" "连接方式" ["ConnectionType" "Connection Type" "连接类型" "连接方式"];
    PRESSURE_RATING "pressure_rating" [Product System] Quantity(MPA, Positive),
        "Rated working pressure" "公称压力" ["PressureRating" "Pressure Rating" "公称压力"];
    ROUGHNESS "roughness" [System Product] Quantity(MM, Positive),
        "Absolute roughness of the pipe wall" "管道内壁绝对粗糙度";
    HAZEN_WILLIAMS_C "hazen_williams_c" [System Product] Quantity(ONE, Within(40.0, 160.0)),
        "Hazen-Williams factor; taken from the material unless stated" "海澄-威廉系数；未给出时按材质取值";
    EQUIVALENT_LENGTH "equivalent_length" [Product] Quantity(M, NotNegative),
        "This fitting's or valve's own equivalent length" "该管件或阀门的当量长度" ["当量长度" "Equivalent Length"];
    DECLARED_THROTTLE "declared_throttle" as "throttle" [Product] Flag,
        "The pipe is a throttle pipe; found from its name unless stated" "该管段为节流管；未给出时按名称判断";
    DECLARED_PILOT "declared_pilot" as "pilot" [Product] Flag,
        "The pipe carries pilot gas or water; found from its name unless stated" "该管段为启动管或传动管；未给出时按名称判断";
    K_FACTOR "k_factor" [Product] Quantity(ONE, Positive),
        "K in q = K √(10P), with q in L/min and P in MPa" "流量系数 K（q = K √(10P)，q 以 L/min、P 以 MPa 计）" ["K-Factor" "K Factor" "KFactor" "K系数" "K 系数" "流量系数" "流量系数K"];
    SPRAY_ANGLE "spray_angle" [Product] Quantity(DEG, Inside(0.0, 180.0)),
        "Full angle of the nozzle's cone" "雾化角（喷射角）" ["Spray Angle" "SprayAngle" "雾化角" "喷射角"];
    EFFECTIVE_RANGE "effective_range" [Product] Quantity(M, Positive),
        "The nozzle's effective range" "有效射程" ["Effective Range" "有效射程"];
    AIM "aim" [Product] Direction, "Where the nozzle points; along its feed unless stated" "喷头朝向；未给出时沿供给方向";
    ATOMISER "atomiser" [Product] Choice(choices::ATOMISERS), "How the nozzle breaks up the water" "雾化方式" ["雾化方式"];
    CORROSION_PROOF "corrosion_proof" [Product] Flag,
        "The nozzle, or the strainer's screen, is of corrosion-proof metal" "喷头或过滤器滤网为耐腐蚀金属材料";
    DUST_CAP "dust_cap" [Product] Flag,
        "The nozzle has a cap or guard that blows off" "喷头带可自动吹脱的防尘罩或防护装置" ["防尘罩" "防尘帽"];
    SCREEN "screen" [Product] Flag, "The nozzle has its own screen" "喷头自带滤网";
    NOZZLE_FLOW "nozzle_flow" as "flow" [Product] Quantity(KG_S, Positive),
        "A gas or powder nozzle's design flow" "气体或干粉喷头的设计流量" ["喷头设计流量"];
    PROTECTION_RADIUS "protection_radius" [Product] Quantity(M, Positive),
        "How far a flooding nozzle protects" "全淹没喷头的保护半径" ["保护半径"];
    COVERAGE_AREA "coverage_area" [Product] Quantity(M2, Positive),
        "A local nozzle's registered area" "局部应用喷头的注册保护面积" ["CoverageArea" "喷头保护面积"];
    EXTINGUISHING_TIME "extinguishing_time" [Product] Quantity(S, Positive),
        "A local nozzle's registered extinguishing time" "局部应用喷头的注册灭火时间";
    MAX_AIR_SPEED "max_air_speed" [Product] Quantity(M_S, NotNegative),
        "Air speed up to which a local nozzle is registered" "局部应用喷头注册的最大空气流速";
    SIZE_CODE "size_code" [Product] Quantity(ONE, Positive),
        "The nozzle's size code" "喷头规格代号" ["规格代号" "喷头规格代号"];
    DISCHARGE_COEFFICIENT "discharge_coefficient" [Product] Quantity(ONE, Within(0.01, 1.0)),
        "The nozzle's discharge coefficient" "喷头流量系数 μ";
    DISCHARGE_CURVE "discharge_curve" [Product] Curve(MPA, KG_S_MM2),
        "The maker's flow per orifice area against nozzle pressure" "厂家给出的单位孔口面积喷放率与喷头压力的关系";
    ORIFICE_AREA "orifice_area" [Product] Quantity(MM2, Positive),
        "Total area of the nozzle's holes" "喷头孔口面积" ["孔口面积"];
    HOLE_DIAMETER "hole_diameter" [Product] Quantity(MM, Positive),
        "Diameter of the nozzle's smallest hole" "喷头单孔直径" ["单孔直径"];
    RESISTANCE "resistance" [Product] Quantity(ONE, NotNegative),
        "B_R in h = B_R Q², with h in MPa and Q in L/s" "雨淋阀比阻值 B_R（h = B_R Q²，h 以 MPa、Q 以 L/s 计）" ["比阻" "比阻值"];
    OUTLET_PRESSURE "outlet_pressure" [Product] Quantity(MPA, Positive),
        "A reducing valve's set outlet pressure" "减压阀的出口设定压力";
    SET_PRESSURE "set_pressure" [Product] Quantity(MPA, Positive),
        "Gauge pressure at which a relief device opens" "泄压装置的动作压力（表压）" ["ReliefPressure" "动作压力"];
    QUICK_OPENING "quick_opening" [Product] Flag, "The valve is of a quick-opening type" "快开型阀门";
    OPENING_TIME "opening_time" [Product] Quantity(S, NotNegative),
        "Time that a control valve takes to open" "控制阀的开启时间";
    ORIFICE_DIAMETER "orifice_diameter" [Product] Quantity(MM, Positive),
        "Diameter of a plate's opening, or of a circle of its area" "孔板的孔径（或等面积圆直径）" ["孔径"];
    DECLARED_ORIFICE_POSITION "declared_orifice_position" as "orifice_position" [Product] Choice(choices::ORIFICES),
        "Where a plate's opening is, if its body does not show it" "孔板开孔位置（几何体未表达时）";
    LOSS_COEFFICIENT "loss_coefficient" [Product] Quantity(ONE, NotNegative),
        "ζ of an orifice plate, or of a throttle pipe's two tapers" "孔板的局部阻力系数，或节流管渐缩与渐扩的阻力系数之和";
    MESH_DENSITY "mesh_density" [Product] Quantity(PER_CM2, Positive),
        "Meshes of a strainer's screen in a unit of area" "过滤器滤网单位面积目数";
    MESH_SIZE "mesh_size" [Product] Quantity(MM, Positive), "Opening of a strainer's mesh" "过滤器网孔基本尺寸" ["网孔尺寸"];
    FLUSHABLE "flushable" [Product] Flag, "The strainer can be flushed" "过滤器可冲洗";
    OVERLOAD_FLOW "overload_flow" [Product] Quantity(M3_H, Positive),
        "The meter's overload flow" "水表过载流量" ["过载流量"];
    RATED_FLOW "rated_flow" [Product] Quantity(L_S, Positive), "A pump's rated flow" "水泵额定流量" ["额定流量"];
    CONTRACTION_COEFFICIENT "contraction_coefficient" [Product] Quantity(ONE, Within(0.01, 1.0)),
        "κ: the vent's contraction coefficient" "泄压口缩流系数 κ" ["缩流系数"];
    RELIEF_AREA "relief_area" [Product] Quantity(M2, Positive),
        "The vent's free area; its face, unless stated" "泄压口有效面积；未给出时取其正面面积" ["泄压面积" "有效泄压面积"];
    AGENT_MASS "agent_mass" [Product] Quantity(KG, NotNegative), "Agent in one container" "单个容器的灭火剂充装量" ["充装量"];
    DECLARED_RESERVE "declared_reserve" as "reserve" [Product] Flag,
        "The container or pump is a reserve; found from its name unless stated" "该容器或水泵为备用；未给出时按名称判断";
    SAFETY_RELIEF "safety_relief" [Product] Flag,
        "The container or its valve has a relief device" "容器或容器阀带安全泄压装置";
    PRESSURE_GAUGE "pressure_gauge" [Product] Flag, "The container or its valve has a gauge" "容器或容器阀带压力表";
    FIRE_RATING "fire_rating" [Product] Quantity(HOUR, NotNegative),
        "Fire resistance" "耐火极限" ["FireRating" "Fire Rating" "耐火极限" "防火等级"];
    SELF_CLOSING "self_closing" [Product] Flag,
        "Closes by itself before a discharge" "喷放前能自行关闭" ["SelfClosing" "Self Closing" "自动关闭" "自闭"];
    OPENS_FROM_INSIDE "opens_from_inside" [Product] Flag,
        "The door can always be opened from inside" "门在任何情况下都能从内部打开";
    DECLARED_OUTWARD "declared_outward" as "opens_outward" [Product] Flag,
        "The door opens out of its zone, where the model gives no operation" "门向防护区外开启（模型未给出开启方式时）";
    DECLARED_OPENABLE "declared_openable" as "openable" [Product] Flag,
        "The window can be opened" "窗可开启" ["可开启" "Openable"];
    DECLARED_EXTERNAL "declared_external" as "external" [Product] Flag,
        "The wall or door is an outer one" "外墙或外门" ["IsExternal" "是否外墙"];
    AIR_FLOW "air_flow" [Product] Quantity(M3_H, Positive),
        "An exhaust's air flow" "排风量" ["NominalAirFlowRate" "AirFlowrate" "排风量" "风量"];
    FIREPROOFED "fireproofed" [Product] Flag, "A tank's leg has a fireproof coat" "支柱有防护层";
    DEFLECTOR "deflector" [Product] Flag, "A wind girder lets cooling water past" "抗风圈或加强圈有导流设施";
    SYSTEM_NAME "system_name" [] Text,
        "The system that an exporter puts an element in" "导出程序给出的所属系统名称" ["System Name" "系统名称"];
    SYSTEM_TYPE "system_type" [] Text, "That system's type" "该系统的类型" ["System Type" "系统类型"];
    STATED_LENGTH "stated_length" [] Quantity(M, NotNegative),
        "A pipe's length as the exporter states it" "导出程序给出的管段长度" ["Length" "长度"];
    STATED_VOLUME "stated_volume" [] Quantity(M3, NotNegative),
        "A room's volume as the exporter states it" "导出程序给出的房间体积" ["NetVolume" "GrossVolume" "Volume" "体积"];
}
