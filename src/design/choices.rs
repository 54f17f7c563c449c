//! The values of the inputs that are choices. Where a model's text holds several words, the earlier
//! value wins.

use super::input::Choice;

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

pub const SURFACES: &[Choice] = &[
    ("top", &["顶面", "液面"]),
    ("sides", &["侧面", "罐壁"]),
    ("envelope", &["外表面"]),
    ("all", &["全部表面"]),
    ("floor", &["地面", "使用面积"]),
];

pub const ORIFICES: &[Choice] = &[
    ("bottom", &["底部"]),
    ("top", &["顶部"]),
    ("side", &["侧面"]),
    ("centre", &["中心", "圆形", "center"]),
];
