//! The inputs that systems share. Each kind of system has more in its own folder.

use super::choices;
use super::input::{Range::*, Shape::*};
use crate::units::*;

const VALVE_STATES: &[super::input::Choice] = &[
    ("shut", &["常闭", "关闭", "常关", "closed", "normally closed", "nc"]),
    ("open", &["常开", "开启", "打开", "normally open"]),
];

inputs! {
    // The project
    MODELS "models" [Project] Texts,
        "IFC files of the project, as paths or globs from its folder"
        "项目的 IFC 文件（相对于项目文件夹的路径或通配符）";
    PROJECT_NAME "project_name" as "name" [Project] Text,
        "The project's name, for reports" "项目名称，用于报告";
    DESIGN_DATE "design_date" [Project] Date,
        "The day whose editions of the codes apply" "设计日期，据此选用当时有效的规范版本";
    ALTITUDE "altitude" [Project System] Quantity(M, Within(-1000.0, 4500.0)),
        "Height above sea level" "海拔高度" ["海拔" "海拔高度"];
    FIRE_CLASS "fire_class" [Project System] Quantity(ONE, Within(1.0, 4.0)),
        "The building's fire-resistance class, 1 (best) to 4" "建筑耐火等级，1 至 4 级"
        ["耐火等级"];
    COLD_REGION "cold_region" [Project System] Flag,
        "The site is in a cold or severe-cold climate zone" "位于严寒或寒冷地区";
    ABSENT "absent" [System Project] Kinds,
        "Kinds of element that the design really has none of, rather than leaving unmodelled"
        "设计中确实没有（而非未建模）的构件种类";
    // Any system
    STANDARD "standard" [System] Text, "The rule pack to check against" "审查所依据的规则包";
    SOURCE "source" [System] Text,
        "GlobalId or name of the element where flow starts" "供给起点构件的 GlobalId 或名称";
    EQUIVALENT_LENGTHS "equivalent_lengths" as "equivalent_length" [System] LengthsBySize,
        "Equivalent lengths of fittings and valves, by kind and size"
        "管件和阀门的当量长度，按种类和规格给出";
    CONTROL_MODES "control_modes" [System] Choices(choices::CONTROL_MODES),
        "The ways in which the system can be started" "系统具备的启动方式" ["启动方式"];
    EARTHED "earthed" [System] Flag,
        "The pipework is earthed against static" "管网设有防静电接地" ["防静电接地"];
    MAX_WORKING_PRESSURE "max_working_pressure" [System] Quantity(MPA, Positive),
        "Gauge pressure in the pipes at the highest temperature, or at no flow"
        "最高环境温度下（或零流量时）管道的工作压力（表压）" ["最大工作压力"];
    SAFETY_FACTOR "safety_factor" [System] Quantity(ONE, Positive),
        "k: design flow over calculated flow" "安全系数 k" ["安全系数"];
    // Gas and powder stores
    PREFABRICATED "prefabricated" [System] Flag,
        "The system is a factory-made unit; assumed where it has no pipes"
        "为预制灭火装置；无管道时按预制考虑";
    // Water spray and refill
    LOCAL_LOSS "local_loss" [System] Quantity(PERCENT, Within(0.0, 1000.0)),
        "Local losses as a share of friction; equivalent lengths are used without it"
        "局部损失占沿程损失的比例；未给出时用当量长度法";
    DIAMETER_ALLOWANCE "diameter_allowance" [System] Quantity(MM, NotNegative), or "1 mm",
        "Taken off the inner diameter to give the calculation bore" "计算内径比内径减小的数值";
    OUTLET "outlet" [System] Text,
        "GlobalId or name of the element where refill enters the tank"
        "补水管出水口构件的 GlobalId 或名称";
    // Zones and objects
    SERVED_BY "served_by" as "system" [Object Zone] Text,
        "The system that protects it" "保护它的系统";
    SPACES "spaces" [Zone] Texts,
        "The rooms and voids that make up the zone" "组成防护区的房间、吊顶层和地板下空间";
    INCLUDES "includes" [Object] Texts,
        "Further elements that are part of the object" "同属该保护对象的其他构件";
    FLOODING "flooding" [Zone System] Flag,
        "False where nozzles in this room serve an object rather than flood it"
        "房间内喷头用于局部应用而非全淹没时填 false";
    HAZARD "hazard" [Zone Object System] Choice(choices::HAZARDS),
        "What would burn" "火灾类别或保护对象类别" ["火灾类别" "保护对象类别"];
    EXPLOSIVE "explosive" [Zone Object System] Flag, or "false",
        "An explosive atmosphere can form" "有爆炸危险";
    CORROSIVE "corrosive" [Zone Object System] Flag, "The place is corrosive" "腐蚀性环境";
    DUSTY "dusty" [Zone Object System] Flag, "There is dust or oil mist" "有粉尘或油雾";
    OUTDOORS "outdoors" [Object System] Flag,
        "The object stands in the open; found from the model's rooms unless stated"
        "保护对象位于室外；未给出时按模型中的房间判断";
    BELOW_GROUND "below_ground" [Zone] Flag,
        "The room is below ground; found from its storey unless stated"
        "房间位于地下；未给出时按楼层判断";
    ESCAPE_ROUTE "escape_route" [Zone] Flag,
        "The room is an escape corridor; found from its name unless stated"
        "房间为疏散走道；未给出时按名称判断";
    LIVE_PART_CLEARANCE "live_part_clearance" [Zone Object System] Quantity(M, NotNegative),
        "Clearance that the electrical code asks from bare live parts"
        "与带电裸露部分的安全净距要求" ["安全净距"];
    SURFACE "surface" [Object] Choice(choices::SURFACES),
        "The faces to be protected; they follow from the hazard unless stated"
        "需保护的表面；未给出时按保护对象类别确定";
    // Products
    DECLARED_KIND "declared_kind" as "kind" [Product] Kind,
        "What an unrecognised element is" "未能识别的构件的种类";
    NOMINAL_DIAMETER "nominal_diameter" [Product] Quantity(MM, Positive),
        "Nominal diameter (DN)" "公称直径" ["NominalDiameter" "Nominal Diameter" "DN" "公称直径"
        "直径(公称尺寸)" "直径" "Diameter" "管径" "Size" "尺寸"];
    OUTER_DIAMETER "outer_diameter" [Product] Quantity(MM, Positive),
        "Outer diameter" "外径" ["OuterDiameter" "Outside Diameter" "Outer Diameter" "外径"
        "Aussen-Durchmesser"];
    INNER_DIAMETER "inner_diameter" [Product] Quantity(MM, Positive),
        "Inner diameter" "内径" ["InnerDiameter" "Inside Diameter" "Inner Diameter" "内径"];
    WALL_THICKNESS "wall_thickness" [Product] Quantity(MM, Positive),
        "Wall thickness" "壁厚" ["WallThickness" "Wall Thickness" "壁厚"];
    DECLARED_MATERIAL "declared_material" as "material" [Product System] Choice(choices::MATERIALS),
        "Material; read from the IFC material or type name unless stated"
        "材质；未给出时取 IFC 材质或类型名称";
    MATERIAL_NAME "material_name" [] Text,
        "A material as the exporter names it" "导出程序给出的材质名称" ["Material" "材质" "材料"
        "管材" "Pipe Segment" "管段"];
    DECLARED_GALVANISED "declared_galvanised" as "galvanised" [Product System] Flag,
        "Galvanised inside and out" "内外镀锌";
    DECLARED_SEAMLESS "declared_seamless" as "seamless" [Product System] Flag, "Seamless" "无缝管";
    CORROSION_PROTECTED "corrosion_protected" [Product System] Flag,
        "Protected against corrosion inside and out" "内外表面已做防腐处理";
    JOINT "joint" [Product System] Choice(choices::JOINTS),
        "How pipes are joined" "连接方式" ["ConnectionType" "Connection Type" "连接类型"
        "连接方式"];
    PRESSURE_RATING "pressure_rating" [Product System] Quantity(MPA, Positive),
        "Rated working pressure" "公称压力" ["PressureRating" "Pressure Rating" "公称压力"];
    HAZEN_WILLIAMS_C "hazen_williams_c" [System Product] Quantity(ONE, Within(40.0, 160.0)),
        "Hazen-Williams factor; taken from the material unless stated"
        "海澄-威廉系数；未给出时按材质取值";
    EQUIVALENT_LENGTH "equivalent_length" [Product] Quantity(M, NotNegative),
        "This fitting's or valve's own equivalent length" "该管件或阀门的当量长度" ["当量长度"
        "Equivalent Length"];
    DECLARED_THROTTLE "declared_throttle" as "throttle" [Product] Flag,
        "The pipe is a throttle pipe; found from its name unless stated"
        "该管段为节流管；未给出时按名称判断";
    DECLARED_PILOT "declared_pilot" as "pilot" [Product] Flag,
        "The pipe carries pilot gas or water; found from its name unless stated"
        "该管段为启动管或传动管；未给出时按名称判断";
    K_FACTOR "k_factor" [Product] Quantity(ONE, Positive),
        "K in q = K √(10P), with q in L/min and P in MPa"
        "流量系数 K（q = K √(10P)，q 以 L/min、P 以 MPa 计）" ["K-Factor" "K Factor" "KFactor"
        "K系数" "K 系数" "流量系数" "流量系数K"];
    SPRAY_ANGLE "spray_angle" [Product] Quantity(DEG, Inside(0.0, 180.0)),
        "Full angle of the nozzle's cone" "雾化角（喷射角）" ["Spray Angle" "SprayAngle" "雾化角"
        "喷射角"];
    EFFECTIVE_RANGE "effective_range" [Product] Quantity(M, Positive),
        "The nozzle's effective range" "有效射程" ["Effective Range" "有效射程"];
    AIM "aim" [Product] Direction,
        "Where the nozzle points; along its feed unless stated" "喷头朝向；未给出时沿供给方向";
    DUST_CAP "dust_cap" [Product] Flag,
        "The nozzle has a cap or guard that blows off" "喷头带可自动吹脱的防尘罩或防护装置"
        ["防尘罩" "防尘帽"];
    COVERAGE_AREA "coverage_area" [Product] Quantity(M2, Positive),
        "A local nozzle's registered area" "局部应用喷头的注册保护面积" ["CoverageArea"
        "喷头保护面积"];
    RESISTANCE "resistance" [Product] Quantity(ONE, NotNegative),
        "B_R in h = B_R Q², with h in MPa and Q in L/s"
        "雨淋阀比阻值 B_R（h = B_R Q²，h 以 MPa、Q 以 L/s 计）" ["比阻" "比阻值"];
    OUTLET_PRESSURE "outlet_pressure" [Product] Quantity(MPA, Positive),
        "A reducing valve's set outlet pressure" "减压阀的出口设定压力";
    ORIFICE_DIAMETER "orifice_diameter" [Product] Quantity(MM, Positive),
        "Diameter of a plate's opening, or of a circle of its area" "孔板的孔径（或等面积圆直径）"
        ["孔径"];
    DECLARED_ORIFICE_POSITION "declared_orifice_position" as "orifice_position" [Product]
        Choice(choices::ORIFICES),
        "Where a plate's opening is, if its body does not show it" "孔板开孔位置（几何体未表达时）";
    LOSS_COEFFICIENT "loss_coefficient" [Product] Quantity(ONE, NotNegative),
        "ζ of an orifice plate, or of a throttle pipe's two tapers"
        "孔板的局部阻力系数，或节流管渐缩与渐扩的阻力系数之和";
    OVERLOAD_FLOW "overload_flow" [Product] Quantity(M3_H, Positive),
        "The meter's overload flow" "水表过载流量" ["过载流量"];
    RELIEF_AREA "relief_area" [Product] Quantity(M2, Positive),
        "The vent's free area; its face, unless stated" "泄压口有效面积；未给出时取其正面面积"
        ["泄压面积" "有效泄压面积"];
    DECLARED_RESERVE "declared_reserve" as "reserve" [Product] Flag,
        "The container or pump is a reserve; found from its name unless stated"
        "该容器或水泵为备用；未给出时按名称判断";
    RATED_FLOW "rated_flow" [Product] Quantity(L_S, Positive),
        "A pump's rated flow" "水泵额定流量" ["额定流量"];
    DECLARED_JOCKEY "declared_jockey" as "jockey" [Product] Flag,
        "The pump only holds the pressure; found from its name and size unless stated"
        "该泵为稳压泵；未给出时按名称和规格判断";
    NORMALLY_OPEN "normally_open" [Product] Flag,
        "The valve stands open; found from its name and place unless stated"
        "该阀门常开（常闭时填 false）；未给出时按名称和位置判断"
        ["IsNormallyOpen" "NormallyOpen" "Normally Open" "常开"];
    NORMALLY_SHUT "normally_shut" [] Flag,
        "The exporter says that a valve stands shut" "导出程序给出的阀门常闭标记"
        ["IsNormallyClosed" "NormallyClosed" "Normally Closed" "常闭"];
    VALVE_STATE "valve_state" [] Choice(VALVE_STATES),
        "A valve's position as the exporter states it" "导出程序给出的阀门状态"
        ["阀门状态" "启闭状态" "开闭状态" "开关状态" "平时状态" "常态" "状态" "NormalPosition"
        "Normal Position" "ValveState" "Valve State" "Valve Position" "State"];
    FIRE_RATING "fire_rating" [Product] Quantity(HOUR, NotNegative),
        "Fire resistance" "耐火极限" ["FireRating" "Fire Rating" "耐火极限" "防火等级"];
    SELF_CLOSING "self_closing" [Product] Flag,
        "Closes by itself before a discharge" "喷放前能自行关闭" ["SelfClosing" "Self Closing"
        "自动关闭" "自闭"];
    DECLARED_OUTWARD "declared_outward" as "opens_outward" [Product] Flag,
        "The door opens out of its zone, where the model gives no operation"
        "门向防护区外开启（模型未给出开启方式时）";
    DECLARED_OPENABLE "declared_openable" as "openable" [Product] Flag,
        "The window can be opened" "窗可开启" ["可开启" "Openable"];
    DECLARED_EXTERNAL "declared_external" as "external" [Product] Flag,
        "The wall or door is an outer one" "外墙或外门" ["IsExternal" "是否外墙"];
    SYSTEM_NAME "system_name" [] Text,
        "The system that an exporter puts an element in" "导出程序给出的所属系统名称" ["System Name"
        "系统名称"];
    SYSTEM_TYPE "system_type" [] Text,
        "That system's type" "该系统的类型" ["System Type" "系统类型"];
    SYSTEM_CLASSIFICATION "system_classification" [] Text,
        "That system's classification" "该系统的分类" ["System Classification" "系统分类"];
    CATEGORY "category" [] Text,
        "The element's category in its authoring tool" "构件在建模软件中的类别" ["Category" "类别"
        "族类别"];
    STATED_LENGTH "stated_length" [] Quantity(M, NotNegative),
        "A pipe's length as the exporter states it" "导出程序给出的管段长度" ["Length" "长度"];
    STATED_VOLUME "stated_volume" [] Quantity(M3, NotNegative),
        "A room's volume as the exporter states it" "导出程序给出的房间体积" ["NetVolume"
        "GrossVolume" "Volume" "体积"];
}
