//! Which of a zone's doors are ways out.

use crate::facts::Subject;
use crate::facts::Ty::*;

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => building = facts.building;
    "is_exit" %kept Flag,
        "A door does not merely lead into a closed room or cupboard with no other door"
        "门并非仅通向没有其他门的封闭房间或管井"
        => building.beyond(&facts.seat(item)?).is_none_or(|room| facts.may_lead_on(room));
}
