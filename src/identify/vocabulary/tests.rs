//! Names as designers write them, and what each is.

use super::*;

/// `kind: name | name…`, a line for each kind. `-` is a name that says nothing.
const NAMES: &str = "
nozzle: 高速水雾喷头(带过滤器):K45 | 带过滤器水雾喷头 | 带滤网的喷嘴 | 水雾喷头带防尘罩 | 喷头-油枕 | ZSTWB-40-120
nozzle: 喷头 - 闭式 - 下垂型 | Spray Nozzle with Strainer | M_Sprinkler - Pendent | 水雾喷头:过滤器
deluge: 雨淋阀组(含压力开关、水力警铃) | 雨淋阀带压力表、过滤器 | 阀门_雨淋阀 | 报警阀:ZSFM-100 | 隔膜式雨淋报警阀
deluge: Deluge Valve c/w Pressure Switch | 雨淋报警阀组-信号蝶阀+水力警铃 | 雨淋阀门 | 雨淋阀-1#主变压器 | 雨淋閥
strainer: 雨淋阀前过滤器 | 过滤器(雨淋阀前) | Y型过滤器 - 带排污阀 | Y-Strainer | GL41H-16 | 除污器
control: 电动蝶阀 | 蝶阀(电动) | 蝶阀:电动 | 气动球阀 | 闸阀 Z945X-16 | 蝶阀(带电动执行器) | D971X-16
control: Motorized Butterfly Valve | 电磁阀 | 电动式对夹蝶阀 | 电动信号蝶阀
gate: 电动消防泵出水闸阀 | 闸阀(带泄水口) | 雨淋阀前闸阀 | 闸阀:雨淋阀检修用 | 给排水_阀门_闸阀 | 试验大厅闸阀 | 闸阀:DN100 试验压力2.4MPa | Gate Valve - Test Building | GateValve | Z41H-16 | 减压区闸阀
butterfly: 信号蝶阀 | 碟阀 | 蝶阀(不带电动执行器) | 蝶阀 - 法兰 | Valve - Butterfly | 非电动蝶阀
valve: 罐底阀 | 给排水阀门 | Deluge Isolation Valve | 截止阀 | 消防泵出口阀 | 球阀 | 遥控信号阀
check: 蝶形止回阀H77X-10 | 止回蝶阀 | Valve, Check | 喷淋泵 - 出口止回阀 | 试水管止回阀
drain: 泄水用球阀 | 泄水球阀 | 闸阀:泄水阀1 | 电动泄水闸阀 | 阀门(泄水)
air_vent: 自动排气阀 | Automatic Air Vent | 排气球阀
flexible: 可曲挠橡胶接头 | 金属软管 | 阀门_橡胶软接头 | 连接管
siamese: 地上式消防泵接合器 | 水泵结合器 | Fire Department Connection
pump: 喷淋泵 | 消防泵(带控制柜) | 消防泵组 - 配控制柜 | XBD8/30 | 柴油消防泵 | Fire Pump
gauge: 压力表-消防泵 | 电接点压力表 | Pressure Gauge for Pump
container: 悬挂式七氟丙烷灭火器 | FM200 Cabinet | 七氟丙烷单柜
container: 灭火剂贮存容器 | 七氟丙烷瓶组(氮气增压) | 柜式七氟丙烷 | 干粉储罐 | 七氟丙烷瓶组(含容器阀、压力表)
cylinder: 氮气瓶组 | 驱动气体储瓶 | Nitrogen Bottle
pilot_cylinder: 七氟丙烷启动瓶 | 启动氮气瓶 | 启动气体瓶组
selector: 选择阀1区
alarm: 空调机房声光报警器 | 火灾声光警报器 | 报警器(声光) | Horn Strobe
sounder: 警铃 | 火灾声警报器
abort: 急停按钮 | 气体灭火紧急停止按钮
start_stop: 紧急启停按钮:DC24V电源 | 紧急启停按钮(带电源指示) | 紧急启停按钮 | 紧急启动/停止按钮
manual_release: 手动启动按钮 | 紧急启动按钮 | 东门手动启动按钮
sign: 气体灭火标志牌 | UPS室标志牌 | 七氟丙烷灭火装置标志牌
exit_sign: 安全出口标志牌 | 应急疏散指示灯 - 壁挂式
emergency_light: 应急照明灯 | 应急筒灯 | 双头应急灯
other: 消防水泵控制柜 | 消防泵-控制柜 | 泄压口标识 | 雨淋阀标志牌 | 消火栓按钮 | 消防泵紧急启动按钮 | 发电机急停按钮
other: 喷头防护罩 | 柜式干粉灭火器箱 | 感烟报警器 | 手动火灾报警按钮 | Fire Pump Controller | 砖砌圆形阀门井 | 筒灯
other: 灭火器标识牌 | 可燃气体声光报警器 | SF6泄漏声光报警器 | 压力表弯 | 手动启动按钮(排烟) | 双电源自动转换开关 | 手提式干粉灭火器
other: 应急照明控制器 | 声光报警器模块 | 禁止吸烟标志牌 | 选择阀驱动装置
unrecognised: 泡沫液泵 | Pressure Gauge Connection | 雨淋阀-信号蝶阀 | 止回阀芯 | 喷头清洗器 | 雨淋阀保温箱
unrecognised_device: CO声光报警器 | 输煤启停按钮 | 转换开关 | 报警器 | 按钮
equipment: 变压器(含油枕、散热器) | 汽油泵 | 柜式空调
-: 消防泵房 | 储瓶间 | design capacity | 雨淋阀前
";

#[test]
fn the_head_noun_says_what_a_thing_is() {
    let (vocabulary, mut wrong) = (Vocabulary::shipped(), Vec::new());
    for (wanted, names) in NAMES.lines().filter_map(|line| line.split_once(": ")) {
        for name in names.split(" | ") {
            let found = vocabulary.heads(name).first().map_or("-", |head| head.kind.name());
            if found != wanted {
                wrong.push(format!("{name}: {found}, not {wanted}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_qualifier_speaks_of_the_thing_and_not_of_its_accessories() {
    use Qualifier::*;
    let cases = [
        ("旁通闸阀(常闭)", Shut, true),
        ("雨淋阀(带旁通)", Bypass, false),
        ("消防泵(备用)", Reserve, true),
        ("消防泵(一用一备用)", Reserve, false),
        ("消防泵(带备用电源)", Reserve, false),
        ("消防泵B-稳压泵房", Jockey, false),
        ("储瓶:100L-备用发电机房", Reserve, false),
        ("信号蝶阀:常闭触点", Shut, false),
        ("常闭进水闸阀", Shut, true),
        ("闸阀(关闭)", Shut, true),
        ("Gate Valve LC", Shut, true),
        ("Closed Loop Gate Valve", Shut, false),
        ("Galvanised Steel - Black Painted", NotGalvanised, false),
        ("消防泵B(已停用)", Future, true),
        ("消防稳压泵", Jockey, true),
        ("先导式减压阀", Pilot, false),
        ("内外壁热镀锌钢管", Galvanised, true),
        ("内外壁镀锌钢管", NotGalvanised, false),
        ("冷镀锌钢管", NotGalvanised, true),
        ("无缝钢管", Seamless, true),
    ];
    for (name, qualifier, wanted) in cases {
        assert_eq!(Vocabulary::shipped().says(name, qualifier), wanted, "{name}");
    }
}

#[test]
fn a_pipe_is_not_made_of_its_accessories() {
    let vocabulary = Vocabulary::shipped();
    for name in [
        "焊接钢管(配不锈钢法兰)",
        "焊接钢管-镀锌管件",
        "碳钢管(镀锌管卡)",
        "焊接钢管-304车间",
        "焊接钢管-镀锌铁皮保护层",
        "铜陵焊接钢管",
    ] {
        let said = vocabulary.of_material(name);
        assert_eq!(said.material, Some("steel"), "{name}");
        assert!(!said.qualifiers.has(Qualifier::Galvanised), "{name}");
    }
    for name in [
        "内外镀锌无缝钢管",
        "HW-内外热镀锌钢管-卡箍",
        "镀锌弯头",
        "钢管-内外热镀锌",
        "Steel - Zinc Coated",
    ] {
        assert!(vocabulary.of_material(name).qualifiers.has(Qualifier::Galvanised), "{name}");
    }
}

#[test]
fn other_agents_are_told_from_hfc_227ea() {
    let cases = [
        ("HFC-227ea", None),
        ("HFC-23 灭火系统", Some("other-halocarbon")),
        ("HFC-236fa", Some("other-halocarbon")),
        ("IG-541", Some("ig541")),
        ("泡沫-水喷雾", Some("foam")),
    ];
    let vocabulary = Vocabulary::shipped();
    for (name, wanted) in cases {
        assert_eq!(vocabulary.agent(name).map(|agent| agent.id.as_str()), wanted, "{name}");
    }
}

#[test]
fn a_later_vocabulary_replaces_a_noun() {
    let text = "firelint_vocabulary = 1\n[nouns]\nselector = ['球阀']\n[codes]\ndeluge = ['yl-##']";
    let file = TextFile { name: "office.toml".into(), text: text.into() };
    let vocabulary = Vocabulary::with_files(&[file]).unwrap();
    assert_eq!(vocabulary.heads("球阀 DN50")[0].kind, Kind::SelectorValve);
    assert_eq!(vocabulary.heads("YL-100")[0].kind, Kind::DelugeValve);
}
