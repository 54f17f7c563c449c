//! What an element is to a fire engineer, with the words that give it away in a name.

use crate::base::{Need, Phrase, Unknown};

/// What a kind does. Each kind states its own, so nothing depends on their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Pipe,
    /// Told apart by its legs.
    Fitting,
    /// Water or agent leaves the network through it.
    Terminal,
    Valve,
    /// Anything else that sits in or on a line.
    Accessory,
    /// Flow starts or ends in it, and is not traced through it.
    Vessel,
    /// A room, or what encloses one.
    Fabric,
    Ventilation,
    /// An alarm, a sign or a switch.
    SafetyDevice,
    TransformerPart,
    Other,
}

macro_rules! kinds {
    ($($id:ident: $role:ident $name:literal $en:literal $zh:literal [$($word:literal)*];)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind {
            $($id),+
        }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$id),+];

            /// As the design file and the rules name it.
            pub fn name(self) -> &'static str {
                [$($name),+][self as usize]
            }

            pub fn role(self) -> Role {
                [$(Role::$role),+][self as usize]
            }

            pub fn phrase(self) -> Phrase {
                [$(Phrase($en, $zh)),+][self as usize]
            }

            pub fn words(self) -> &'static [&'static str] {
                const WORDS: &[&[&str]] = &[$(&[$($word),*]),+];
                WORDS[self as usize]
            }
        }
    };
}

kinds! {
    Pipe: Pipe "pipe" "pipe" "管道" [];
    Elbow: Fitting "elbow" "elbow" "弯头" [];
    Tee: Fitting "tee" "tee" "三通" [];
    Cross: Fitting "cross" "cross" "四通" [];
    Reducer: Fitting "reducer" "reducer" "异径管" [];
    Coupling: Fitting "coupling" "coupling" "直接头" [];
    Cap: Fitting "cap" "cap" "管堵" ["堵头" "管帽" "管堵" "丝堵" "盲板" "封头" "cap" "plug"
        "blind flange"];
    Fitting: Fitting "fitting" "fitting" "管件" [];
    Nozzle: Terminal "nozzle" "nozzle" "喷头" ["喷头" "喷嘴" "nozzle" "zstw"];
    PilotHead: Terminal "pilot_head" "pilot head" "闭式探测喷头" ["闭式喷头" "探测喷头" "pilot head"
        "pilot sprinkler"];
    Outlet: Terminal "outlet" "other water user" "其他用水设施" ["消火栓" "水龙头" "hydrant"
        "hose reel"];
    Valve: Valve "valve" "valve" "阀门" ["阀" "valve"];
    SelectorValve: Valve "selector" "selector valve" "选择阀"
        ["选择阀" "分区阀" "selector" "selector valve" "directional valve"];
    DelugeValve: Valve "deluge" "deluge valve" "雨淋阀"
        ["雨淋阀" "雨淋报警阀" "deluge" "deluge valve" "zsfm" "zsfy" "zsfg"];
    ControlValve: Valve "control" "powered control valve" "电动或气动控制阀"
        ["电动控制阀" "气动控制阀" "电动阀" "气动阀" "motorised valve" "motorized valve"];
    ContainerValve: Valve "container_valve" "container valve" "容器阀"
        ["容器阀" "瓶头阀" "container valve" "cylinder valve"];
    CheckValve: Valve "check" "check valve" "止回阀" ["止回阀" "单向阀" "逆止阀" "check valve"
        "non-return valve"];
    GateValve: Valve "gate" "gate valve" "闸阀" ["闸阀" "gate valve"];
    ButterflyValve: Valve "butterfly" "butterfly valve" "蝶阀" ["蝶阀" "butterfly valve"];
    DrainValve: Valve "drain" "drain valve" "泄水阀" ["泄水阀" "放水阀" "放空阀" "排水阀"
        "drain valve"];
    BlowOff: Valve "blow_off" "blow-off" "排污口" ["排污口" "排污阀" "锈渣清扫口" "blow-off"
        "blowdown"];
    Purge: Valve "purge" "purge connection" "吹扫口" ["吹扫口" "吹扫阀" "吹扫接口" "purge"
        "purge valve"];
    ReliefValve: Valve "relief" "relief device" "安全泄压装置"
        ["安全阀" "泄压阀" "安全泄压装置" "安全泄放装置" "爆破片" "safety valve" "relief valve"
        "burst disc"];
    ReducingValve: Valve "reducing" "pressure-reducing valve" "减压阀"
        ["减压阀" "reducing valve" "regulator" "prv"];
    LevelValve: Valve "level" "level valve" "液位控制阀"
        ["液位控制阀" "浮球阀" "水位控制阀" "float valve" "level valve" "level control valve"];
    TestValve: Valve "test" "test connection" "排放试验装置"
        ["试水阀" "试验阀" "试验装置" "试验检测装置" "test valve" "test connection"];
    AlarmValve: Valve "alarm_valve" "sprinkler alarm valve" "报警阀" ["湿式报警阀" "干式报警阀"];
    Strainer: Accessory "strainer" "strainer" "过滤器" ["过滤器" "strainer"];
    Meter: Accessory "meter" "water meter" "水表" ["水表" "water meter"];
    OrificePlate: Accessory "orifice_plate" "orifice plate" "减压孔板" ["孔板" "orifice plate"];
    Venturi: Accessory "venturi" "venturi" "文丘里管" ["文丘里" "venturi"];
    Flexible: Accessory "flexible" "flexible connection" "挠性连接"
        ["软管" "软接头" "挠性接头" "柔性接头" "挠性连接" "flexible hose" "flexible connector"
        "flexible joint"];
    Gauge: Accessory "gauge" "pressure gauge" "压力表" ["压力表" "pressure gauge"];
    Signal: Accessory "signal" "discharge signal device" "信号反馈装置"
        ["信号反馈装置" "压力信号器" "压力讯号器" "流量信号器" "流量讯号器" "压力开关"
        "pressure switch" "flow switch"];
    Siamese: Accessory "siamese" "fire-service inlet" "水泵接合器"
        ["水泵接合器" "水泵结合器" "fire department connection" "siamese"];
    Gong: Accessory "gong" "water gong" "水力警铃" ["水力警铃" "water motor gong" "water gong"];
    AirVent: Accessory "air_vent" "air vent" "排气阀" ["排气阀" "放气阀" "air vent"];
    BackflowPreventer: Accessory "backflow_preventer" "backflow preventer" "倒流防止器"
        ["倒流防止器" "backflow preventer"];
    Instrument: Accessory "instrument" "other instrument" "其他仪表" ["温度计" "变送器" "真空表"];
    Accumulator: Accessory "accumulator" "pressure vessel or surge arrester" "气压罐或水锤消除器"
        ["气压罐" "稳压罐" "水锤消除器"];
    Inline: Accessory "inline_device" "other in-line device" "其他管路附件" ["视镜"];
    Unrecognised: Accessory "unrecognised" "unrecognised part" "未识别的部件" [];
    Container: Vessel "container" "container or tank" "储存容器"
        ["储存容器" "储瓶" "钢瓶" "瓶组" "干粉罐" "干粉储罐" "柜式" "灭火装置" "消防水池" "消防水箱"
        "agent container" "agent cylinder" "fire tank"];
    Cylinder: Vessel "cylinder" "driving-gas cylinder" "驱动气体储瓶"
        ["氮气瓶" "氮气瓶组" "氮气钢瓶" "氮气储瓶" "驱动气瓶" "驱动气体储瓶" "驱动气体瓶组" "驱动瓶"
        "动力瓶" "nitrogen cylinder" "expellant cylinder"];
    PilotCylinder: Vessel "pilot_cylinder" "pilot cylinder" "启动气瓶"
        ["启动瓶" "启动气瓶" "启动钢瓶" "启动瓶组" "启动气体储瓶" "pilot cylinder"];
    Pump: Vessel "pump" "pump" "水泵" ["水泵" "消防泵" "pump"];
    Room: Fabric "room" "room" "房间" [];
    Wall: Fabric "wall" "wall" "墙" [];
    Slab: Fabric "slab" "floor or roof" "楼板或屋面" [];
    Ceiling: Fabric "ceiling" "suspended ceiling" "吊顶" ["吊顶" "天花板" "ceiling"];
    Door: Fabric "door" "door" "门" [];
    Window: Fabric "window" "window" "窗" [];
    Opening: Fabric "opening" "opening" "洞口" [];
    Vent: Ventilation "vent" "relief vent" "泄压口"
        ["泄压口" "泄压装置" "泄压窗" "relief vent" "relief damper" "pressure vent" "xyk"];
    Damper: Ventilation "damper" "damper" "风阀" ["防火阀" "风阀" "fire damper"];
    AirTerminal: Ventilation "air_terminal" "air terminal or louvre" "风口或百叶"
        ["送风口" "回风口" "百叶" "louvre" "louver"];
    Exhaust: Ventilation "exhaust" "mechanical exhaust" "机械排风装置"
        ["排风口" "排风机" "排风扇" "排气扇" "排风装置" "exhaust" "extract fan"];
    Duct: Ventilation "duct" "duct" "风管" [];
    FloorDrain: Other "floor_drain" "floor drain" "排水设施" ["地漏" "排水沟" "集水坑" "floor drain"
        "sump"];
    Alarm: SafetyDevice "alarm" "sounder with beacon" "声光报警器" ["声光报警器" "声光警报器"
        "报警器" "警报器" "alarm" "horn strobe"];
    Sounder: SafetyDevice "sounder" "sounder" "声报警器" ["声报警器" "声警报器" "警铃" "sounder"
        "horn" "alarm bell"];
    Beacon: SafetyDevice "beacon" "beacon" "光报警器" ["光报警器" "光警报器" "闪光报警器" "beacon"
        "strobe"];
    DischargeLight: SafetyDevice "discharge_light" "discharge light" "喷放指示灯"
        ["喷放指示灯" "放气指示灯" "释放指示灯" "喷放指示门灯" "放气勿入" "discharge light"
        "discharge indicator"];
    Sign: SafetyDevice "sign" "permanent sign" "永久性标志牌" ["标志牌" "标识牌" "警示牌" "sign"];
    EmergencyLight: SafetyDevice "emergency_light" "emergency light" "应急照明" ["应急照明" "应急灯"
        "emergency light"];
    ExitSign: SafetyDevice "exit_sign" "exit sign" "疏散指示标志" ["疏散指示" "疏散指示标志"
        "疏散指示标志牌" "安全出口标志" "exit sign"];
    ManualRelease: SafetyDevice "manual_release" "manual release" "手动启动装置"
        ["手动启动" "手动控制装置" "紧急启动" "手动释放" "manual release" "pull station"];
    Abort: SafetyDevice "abort" "abort switch" "紧急停止装置" ["紧急停止" "abort"];
    StartStop: SafetyDevice "start_stop" "release and abort station" "紧急启停按钮" ["紧急启停"
        "启停按钮" "release and abort"];
    Changeover: SafetyDevice "changeover" "manual/automatic changeover" "手自动转换装置"
        ["手自动转换" "转换开关" "转换装置" "changeover"];
    UnrecognisedDevice: SafetyDevice "unrecognised_device" "unrecognised device" "未识别的装置" [];
    Support: Other "support" "pipe support" "管道支吊架" ["支架" "吊架" "管卡" "pipe support"
        "hanger" "pipe clamp"];
    LivePart: TransformerPart "live_part" "bare live part" "带电裸露部分" ["带电" "母线" "母排"
        "裸导线" "live part" "busbar"];
    Bushing: TransformerPart "bushing" "high-voltage bushing" "高压套管"
        ["高压套管" "绝缘子" "hv bushing" "high-voltage bushing"];
    Turret: TransformerPart "turret" "bushing turret" "绝缘子升高座" ["升高座" "turret"];
    Conservator: TransformerPart "conservator" "conservator" "油枕" ["油枕" "储油柜" "conservator"];
    Cooler: TransformerPart "cooler" "cooler" "冷却器" ["冷却器" "散热器" "cooler" "radiator"];
    Pit: TransformerPart "pit" "oil pit" "集油坑" ["集油坑" "储油坑" "油坑" "oil pit"];
    Leg: Other "leg" "tank leg" "罐体支柱" ["支柱" "支腿" "leg"];
    LevelGauge: Other "level_gauge" "level gauge" "液位计" ["液位计" "level gauge"];
    WindGirder: Other "wind_girder" "wind girder" "抗风圈" ["抗风圈" "加强圈" "wind girder"];
    Liquid: Other "liquid" "liquid surface" "可燃液体液面" ["液面" "油槽" "油池" "liquid surface"];
    Structure: Other "structure" "beam or column" "梁柱" [];
    Equipment: Other "equipment" "equipment" "设备" [];
    Other: Other "other" "other element" "其他构件" [];
}

impl Kind {
    /// By its name, by that name with `_valve`, or by its Chinese name.
    pub fn named(name: &str) -> Option<Kind> {
        let name = name.replace(['-', ' '], "_");
        let short = name.strip_suffix("_valve").unwrap_or(&name);
        let exact = Kind::ALL.iter().find(|kind| kind.name() == name || kind.phrase().1 == name);
        exact
            .or_else(|| Kind::ALL.iter().find(|kind| kind.is_valve() && kind.name() == short))
            .copied()
    }

    /// Part of a pipe network.
    pub fn is_piping(self) -> bool {
        self.is_pipework() || self.is_inline() || self.is_vessel() || self.role() == Role::Terminal
    }

    /// A pipe or a fitting.
    pub fn is_pipework(self) -> bool {
        matches!(self.role(), Role::Pipe | Role::Fitting)
    }

    /// A valve or an accessory.
    pub fn is_inline(self) -> bool {
        matches!(self.role(), Role::Valve | Role::Accessory)
    }

    /// Why a rule cannot be decided in a model that has none of this kind.
    pub fn lacking(self) -> Unknown {
        Need::Elements { key: self.name(), kind: self.phrase() }.into()
    }

    pub fn is_fitting(self) -> bool {
        self.role() == Role::Fitting
    }

    pub fn is_valve(self) -> bool {
        self.role() == Role::Valve
    }

    pub fn is_vessel(self) -> bool {
        self.role() == Role::Vessel
    }

    /// A pipe may end in it without leaking.
    pub fn ends_a_pipe(self) -> bool {
        use Kind::*;
        self.is_vessel()
            || self.is_valve()
            || matches!(self, Cap | Nozzle | PilotHead | Outlet | Gauge | Signal | Siamese | Gong)
            || matches!(self, AirVent | Instrument | Accumulator | Unrecognised)
    }

    /// Opens to start a water spray.
    pub fn starts_spray(self) -> bool {
        matches!(self, Kind::DelugeValve | Kind::ControlValve)
    }

    /// Whether an element of this kind answers a rule that asks for a `wanted`.
    pub fn serves_as(self, wanted: Kind) -> bool {
        use Kind::*;
        self == wanted
            || match wanted {
                Valve => self.is_valve(),
                Fitting => self.is_fitting(),
                Sounder | Beacon => self == Alarm,
                ManualRelease | Abort => self == StartStop,
                LivePart => self == Bushing,
                _ => false,
            }
    }
}
