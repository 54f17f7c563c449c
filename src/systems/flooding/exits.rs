//! Which of a zone's doors are ways out.

use crate::facts::Subject;
use crate::facts::Ty::*;

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => _ = ();
    "is_exit" %kept Flag,
        "A door is no hatch, and does not merely lead into closed rooms"
        "门不是检修口，且并非仅通向没有出路的房间"
        => facts.is_exit(&facts.seat(item)?);
}
