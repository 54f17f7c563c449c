//! What a name says of a thing besides what it is. The words are in `rules/vocabulary`.

macro_rules! qualifiers {
    ($($(#[$doc:meta])* $id:ident $name:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Qualifier {
            $($(#[$doc])* $id),+
        }

        impl Qualifier {
            pub const ALL: &[Qualifier] = &[$(Qualifier::$id),+];

            /// Its key in a vocabulary's `[qualifiers]`.
            pub fn name(self) -> &'static str {
                [$($name),+][self as usize]
            }
        }
    };
}

qualifiers! {
    /// A valve that is normally shut.
    Shut "shut";
    /// A valve that is normally open.
    Open "open";
    Bypass "bypass";
    /// A standby pump or a reserve container.
    Reserve "reserve";
    /// A pump that only holds the pressure.
    Jockey "jockey";
    /// A container that is a factory-made unit.
    Cabinet "cabinet";
    /// It carries pilot gas or water.
    Pilot "pilot";
    Throttle "throttle";
    /// A drain that closes by itself under pressure.
    Drip "drip";
    /// A blind that can be turned to let flow through.
    Reversible "reversible";
    /// A room for transformers or switchgear.
    SwitchRoom "switch_room";
    /// A pipe that is a flexible connection.
    Hose "hose";
    /// It is drawn to keep a space clear, and is not physically there.
    Symbol "symbol";
    /// A bath or trough, whose liquid lies open.
    OpenVessel "open_vessel";
    /// A machine or vessel that holds its fuel inside.
    ClosedPlant "closed_plant";
    Tank "tank";
    /// A tank that holds water for fire fighting.
    FireTank "fire_tank";
    /// A tank of water for some other use, unless it is also named as a `FireTank`.
    OtherWater "other_water";
    /// A room for pumps or valves.
    PlantRoom "plant_room";
    /// A tank of water, unless it is also named for a `Fuel`.
    Water "water";
    Fuel "fuel";
    /// A tank of something that does not burn, whatever else its name says.
    Inert "inert";
    /// It stands among tanks, and need not be one.
    TankYard "tank_yard";
    /// A vessel that is said in so many words to have no lid.
    Lidless "lidless";
    Buried "buried";
    /// A round thing that is no tank.
    RoundThing "round_thing";
    Foundation "foundation";
    Cable "cable";
    Belt "belt";
    Transformer "transformer";
    /// A space that is a floor area, a compartment or out of doors.
    NoRoom "no_room";
    /// A space over a suspended ceiling or under a raised floor.
    Void "void";
    /// A floor finish or a raised floor.
    Flooring "flooring";
    /// A ceiling of open cells, through which air passes freely.
    OpenGrid "open_grid";
    /// A wall, door, ceiling or floor that may let air through.
    Porous "porous";
    /// A wall or slab with a tight layer, whatever else is on it.
    Tight "tight";
    /// A door that slides or rolls.
    Sliding "sliding";
    /// A louvre whose blades do not move.
    Fixed "fixed";
    Fan "fan";
    /// A valve that only a hand works.
    ByHand "by_hand";
    EscapeRoute "escape_route";
    /// A storey below ground.
    Basement "basement";
    /// A window that opens.
    Openable "openable";
    /// A nozzle that heat opens.
    Closed "closed";
    /// A nozzle of a water spray.
    Spray "spray";
    /// A segment or fitting that carries air or cables.
    NotPiping "not_piping";
    Reducer "reducer";
    /// A system that brings the gas which drives an agent.
    DrivingGas "driving_gas";
    /// A system or tank of fire protection.
    Fire "fire";
    OtherService "other_service";
    /// It is allowed for, and is not to be installed yet.
    Future "future";
    /// A spray that is not there for fire.
    OtherSpray "other_spray";
    /// It adds nothing to a make-up line's name.
    Plain "plain";
    Galvanised "galvanised";
    NotGalvanised "not_galvanised";
    Seamless "seamless";
    Seamed "seamed";
    CarbonSteel "carbon_steel";
}

/// A set of them.
#[derive(Clone, Copy, Default)]
pub struct Qualifiers(u128);

const _: () = assert!(Qualifier::ALL.len() <= u128::BITS as usize);

impl Qualifiers {
    pub fn add(&mut self, qualifier: Qualifier) {
        self.0 |= 1 << qualifier as u32;
    }

    pub fn has(self, qualifier: Qualifier) -> bool {
        self.0 >> qualifier as u32 & 1 == 1
    }
}
