//! What an element is to a fire engineer.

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
    ($($id:ident: $role:ident $name:literal $en:literal $zh:literal;)+) => {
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
        }
    };
}

kinds! {
    Pipe: Pipe "pipe" "pipe" "管道";
    Elbow: Fitting "elbow" "elbow" "弯头";
    Tee: Fitting "tee" "tee" "三通";
    Cross: Fitting "cross" "cross" "四通";
    Reducer: Fitting "reducer" "reducer" "异径管";
    Coupling: Fitting "coupling" "coupling" "直接头";
    Cap: Fitting "cap" "cap" "管堵";
    Fitting: Fitting "fitting" "fitting" "管件";
    Nozzle: Terminal "nozzle" "nozzle" "喷头";
    PilotHead: Terminal "pilot_head" "pilot head" "闭式探测喷头";
    Outlet: Terminal "outlet" "other water user" "其他用水设施";
    Valve: Valve "valve" "valve" "阀门";
    SelectorValve: Valve "selector" "selector valve" "选择阀";
    DelugeValve: Valve "deluge" "deluge valve" "雨淋阀";
    ControlValve: Valve "control" "powered control valve" "电动或气动控制阀";
    ContainerValve: Valve "container_valve" "container valve" "容器阀";
    CheckValve: Valve "check" "check valve" "止回阀";
    GateValve: Valve "gate" "gate valve" "闸阀";
    ButterflyValve: Valve "butterfly" "butterfly valve" "蝶阀";
    DrainValve: Valve "drain" "drain valve" "泄水阀";
    BlowOff: Valve "blow_off" "blow-off" "排污口";
    Purge: Valve "purge" "purge connection" "吹扫口";
    ReliefValve: Valve "relief" "relief device" "安全泄压装置";
    ReducingValve: Valve "reducing" "pressure-reducing valve" "减压阀";
    LevelValve: Valve "level" "level valve" "液位控制阀";
    TestValve: Valve "test" "test connection" "排放试验装置";
    AlarmValve: Valve "alarm_valve" "sprinkler alarm valve" "报警阀";
    Strainer: Accessory "strainer" "strainer" "过滤器";
    Meter: Accessory "meter" "water meter" "水表";
    OrificePlate: Accessory "orifice_plate" "orifice plate" "减压孔板";
    Venturi: Accessory "venturi" "venturi" "文丘里管";
    Flexible: Accessory "flexible" "flexible connection" "挠性连接";
    Gauge: Accessory "gauge" "pressure gauge" "压力表";
    Signal: Accessory "signal" "discharge signal device" "信号反馈装置";
    Siamese: Accessory "siamese" "fire-service inlet" "水泵接合器";
    Gong: Accessory "gong" "water gong" "水力警铃";
    AirVent: Accessory "air_vent" "air vent" "排气阀";
    BackflowPreventer: Accessory "backflow_preventer" "backflow preventer" "倒流防止器";
    Instrument: Accessory "instrument" "other instrument" "其他仪表";
    Accumulator: Accessory "accumulator" "pressure vessel or surge arrester" "气压罐或水锤消除器";
    Inline: Accessory "inline_device" "other in-line device" "其他管路附件";
    Unrecognised: Accessory "unrecognised" "unrecognised part" "未识别的部件";
    Container: Vessel "container" "container or tank" "储存容器";
    Cylinder: Vessel "cylinder" "driving-gas cylinder" "驱动气体储瓶";
    PilotCylinder: Vessel "pilot_cylinder" "pilot cylinder" "启动气瓶";
    Pump: Vessel "pump" "pump" "水泵";
    Room: Fabric "room" "room" "房间";
    Wall: Fabric "wall" "wall" "墙";
    Slab: Fabric "slab" "floor or roof" "楼板或屋面";
    Ceiling: Fabric "ceiling" "suspended ceiling" "吊顶";
    Door: Fabric "door" "door" "门";
    Window: Fabric "window" "window" "窗";
    Opening: Fabric "opening" "opening" "洞口";
    Vent: Ventilation "vent" "relief vent" "泄压口";
    Damper: Ventilation "damper" "damper" "风阀";
    AirTerminal: Ventilation "air_terminal" "air terminal or louvre" "风口或百叶";
    Exhaust: Ventilation "exhaust" "mechanical exhaust" "机械排风装置";
    Duct: Ventilation "duct" "duct" "风管";
    FloorDrain: Other "floor_drain" "floor drain" "排水设施";
    Alarm: SafetyDevice "alarm" "sounder with beacon" "声光报警器";
    Sounder: SafetyDevice "sounder" "sounder" "声报警器";
    Beacon: SafetyDevice "beacon" "beacon" "光报警器";
    DischargeLight: SafetyDevice "discharge_light" "discharge light" "喷放指示灯";
    Sign: SafetyDevice "sign" "permanent sign" "永久性标志牌";
    EmergencyLight: SafetyDevice "emergency_light" "emergency light" "应急照明";
    ExitSign: SafetyDevice "exit_sign" "exit sign" "疏散指示标志";
    ManualRelease: SafetyDevice "manual_release" "manual release" "手动启动装置";
    Abort: SafetyDevice "abort" "abort switch" "紧急停止装置";
    StartStop: SafetyDevice "start_stop" "release and abort station" "紧急启停按钮";
    Changeover: SafetyDevice "changeover" "manual/automatic changeover" "手自动转换装置";
    UnrecognisedDevice: SafetyDevice "unrecognised_device" "unrecognised device" "未识别的装置";
    Support: Other "support" "pipe support" "管道支吊架";
    LivePart: TransformerPart "live_part" "bare live part" "带电裸露部分";
    Bushing: TransformerPart "bushing" "high-voltage bushing" "高压套管";
    Turret: TransformerPart "turret" "bushing turret" "绝缘子升高座";
    Conservator: TransformerPart "conservator" "conservator" "油枕";
    Cooler: TransformerPart "cooler" "cooler" "冷却器";
    Pit: TransformerPart "pit" "oil pit" "集油坑";
    Leg: Other "leg" "tank leg" "罐体支柱";
    LevelGauge: Other "level_gauge" "level gauge" "液位计";
    WindGirder: Other "wind_girder" "wind girder" "抗风圈";
    Liquid: Other "liquid" "liquid surface" "可燃液体液面";
    Structure: Other "structure" "beam or column" "梁柱";
    Equipment: Other "equipment" "equipment" "设备";
    Other: Other "other" "other element" "其他构件";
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

    pub fn is_unrecognised(self) -> bool {
        matches!(self, Kind::Unrecognised | Kind::UnrecognisedDevice)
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
