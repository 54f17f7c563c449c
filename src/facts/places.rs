//! The rooms that a system passes through, and what the design says of them.

use super::Ty::*;
use super::system::items;
use super::value::{Class, Subject};
use crate::design::inputs;
use crate::identify::Qualifier;
use crate::model::Kind;

facts! { OF_SYSTEM of System, facts, Subject::System => system = facts.system()?;
    "rooms_crossed" Many(Class::Element),
        "The rooms that its pipes pass through or its vessels stand in"
        "其管道经过或其容器所在的房间"
        => items(system.rooms_crossed(facts.building, facts.piping))
            .complete_if(facts.building.all_placed(Kind::Room));
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => building = facts.building;
    "room_hazard" Text, "What would burn in a room, as declared" "给定的房间火灾类别"
        => {
            let given = building.room_inputs(item.id);
            given.text(&inputs::HAZARD).ok_or_else(|| given.need(&inputs::HAZARD, None))?
        };
    "is_explosive" Flag, "A room is declared to have an explosive atmosphere" "房间被声明有爆炸危险"
        => building.room_inputs(item.id).flag(&inputs::EXPLOSIVE) == Some(true);
    "is_switch_room" Flag, "A room is named as a transformer or switch room" "房间名称表明为变配电场所"
        => building.is_named(item.id, Qualifier::SwitchRoom);
}
