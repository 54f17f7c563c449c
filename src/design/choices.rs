//! The values of the inputs that are choices. Where a model's text holds several words, the earlier value wins.

use super::input::{Choice, Shape};
use crate::base::Lang;

pub const HAZARDS: &[Choice] = &[
    ("liquid-flash-60-120", &["闪点60~120℃的液体"]),
    ("liquid-flash-above-120", &["闪点高于120℃的液体"]),
    ("beverage-alcohol", &["饮料酒"]),
    ("oil-pit", &["集油坑"]),
    ("transformer", &["变压器"]),
    ("oil-switch", &["油开关", "油断路器"]),
    ("cable", &["电缆"]),
    ("conveyor", &["输送机皮带"]),
    ("floating-roof-tank", &["浮顶罐"]),
    ("flammable-liquid-tank", &["固定顶罐", "甲乙丙类液体储罐"]),
    ("flammable-liquid-facility", &["甲乙丙类液体设施"]),
    ("liquefied-gas-tank", &["液化烃储罐", "液化气储罐"]),
    ("liquefied-gas-facility", &["液化气设施"]),
    ("bottling-room", &["灌瓶间", "瓶库"]),
    ("flammable-gas-tank", &["可燃气体储罐"]),
    ("flammable-gas-facility", &["可燃气体设施"]),
    ("refrigerated-tank-wall", &["全冷冻式储罐罐壁"]),
    ("refrigerated-tank-roof", &["全冷冻式储罐罐顶"]),
    ("refrigerated-tank-platform", &["罐顶泵平台"]),
    ("refrigerated-tank-pipes", &["管带"]),
    ("ammonia-tank", &["液氨储罐"]),
    ("computer-room", &["通信机房", "通讯机房", "计算机房"]),
    ("archive", &["档案", "图书", "票据", "文物"]),
    ("generator-room", &["发电机房"]),
    ("electrical", &["电气火灾"]),
    ("deep-seated", &["深位火灾"]),
    ("wood-paper-textile", &["木材", "纸张", "织物"]),
    ("solid", &["固体火灾", "固体表面火灾"]),
    ("liquid", &["液体火灾"]),
    ("gas", &["气体火灾"]),
    ("water-reactive", &["遇水反应"]),
    ("water-damaged", &["忌水"]),
    ("oxidiser", &["氧化剂"]),
    ("reactive-metal", &["活泼金属"]),
    ("metal-hydride", &["金属氢化物"]),
    ("self-decomposing", &["自行分解"]),
];

pub const FUELS: &[Choice] = &[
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

pub const MATERIALS: &[Choice] = &[
    ("stainless", &["不锈钢", "stainless", "304", "316", "316l"]),
    ("lined-steel", &["衬塑", "涂塑", "钢塑", "涂覆", "lined", "coated"]),
    ("plastic", &["塑料", "pvc", "cpvc", "upvc", "ppr", "pp-r", "hdpe", "pe", "plastic"]),
    ("copper", &["铜", "copper"]),
    ("lined-iron", &["衬水泥", "衬树脂", "cement-lined"]),
    ("cast-iron", &["铸铁", "cast iron", "ductile iron"]),
    ("steel", &["钢", "镀锌", "steel", "galvanised", "galvanized"]),
];

pub const JOINTS: &[Choice] = &[
    ("grooved", &["沟槽", "卡箍", "grooved"]),
    ("flanged", &["法兰", "flanged", "flange"]),
    ("threaded", &["螺纹", "丝扣", "丝接", "threaded", "screwed"]),
    ("welded", &["焊接", "welded", "brazed"]),
    ("glued", &["粘接", "热熔", "glued", "solvent"]),
];

pub const CONTROL_MODES: &[Choice] = &[
    ("automatic", &["自动"]),
    ("manual", &["手动"]),
    ("mechanical", &["机械应急", "应急", "emergency"]),
];

pub const FUEL_SHUTOFF: &[Choice] = &[
    ("no-supply", &["无气源", "无供应源"]),
    ("before-release", &["启动前"]),
    ("at-release", &["同时"]),
    ("after-release", &["启动后"]),
    ("never", &["不切断"]),
];

pub const SURFACES: &[Choice] = &[
    ("top", &["顶面", "液面"]),
    ("sides", &["侧面", "罐壁"]),
    ("envelope", &["外表面"]),
    ("all", &["全部表面"]),
    ("floor", &["地面", "使用面积"]),
];

pub const LAYOUTS: &[Choice] = &[("rectangular", &["矩形"]), ("diamond", &["菱形"])];
pub const METHODS: &[Choice] = &[("area", &["面积法"]), ("volume", &["体积法"])];
pub const POWDERS: &[Choice] = &[
    ("ammonium-phosphate", &["磷酸铵盐", "abc"]),
    ("sodium-bicarbonate", &["碳酸氢钠", "bc"]),
    ("other", &["其他"]),
];
pub const EXPELLANTS: &[Choice] = &[
    ("nitrogen", &["氮气", "n2"]),
    ("carbon-dioxide", &["二氧化碳", "co2"]),
    ("argon", &["氩气"]),
    ("air", &["空气"]),
];
pub const CONSTRUCTIONS: &[Choice] = &[("welded", &["焊接"]), ("seamless", &["无缝"])];
pub const ATOMISERS: &[Choice] = &[("centrifugal", &["离心"]), ("impact", &["撞击"])];
pub const DETECTION: &[Choice] = &[
    ("electric", &["电控", "探测器"]),
    ("wet-pilot", &["液动"]),
    ("dry-pilot", &["气动"]),
    ("none", &["无"]),
];
pub const ORIFICES: &[Choice] = &[
    ("bottom", &["底部"]),
    ("top", &["顶部"]),
    ("side", &["侧面"]),
    ("centre", &["中心", "圆形", "center"]),
];
pub const PUMP_POWER: &[Choice] = &[
    ("first-class", &["一级负荷"]),
    ("second-class-with-diesel", &["二级负荷加柴油机"]),
    ("diesel", &["全部柴油机"]),
    ("second-class", &["二级负荷"]),
    ("third-class", &["三级负荷"]),
];

/// How a message says a choice's value. Anything else stays as it is.
pub fn choice_word(key: &str, lang: Lang) -> &str {
    let choices = super::inputs::ALL.iter().flat_map(|input| {
        if let Shape::Choice(all) | Shape::Choices(all) = input.shape { all } else { &[] }
    });
    let words =
        choices.filter(|choice| lang == Lang::Zh && choice.0 == key).flat_map(|choice| choice.1);
    words.copied().find(|word| !word.is_ascii()).unwrap_or(key)
}
