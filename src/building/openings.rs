//! What stands open in a zone's boundary while agent is discharged.

use super::Building;
use super::airway::Airway;
use super::boundary::Closure;
use super::enclosure::Enclosure;
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};

pub struct Opening {
    pub element: ElementId,
    pub room: ElementId,
    pub area: f64,
    /// Its number among the enclosure's seats, if it has one.
    pub seat: Option<usize>,
}

/// Those that are known to stand open, and why there may be more.
pub struct Openings {
    pub known: Vec<Opening>,
    pub doubt: Option<Unknown>,
}

impl Building {
    fn closes(&self, id: ElementId) -> Known<bool> {
        let given = &self.inputs[id];
        let fixed = || {
            (self.kinds[id] != Kind::Damper && self.is_named(id, Qualifier::Fixed)).then_some(false)
        };
        let stated = given.flag(&inputs::SELF_CLOSING).or_else(fixed);
        stated.ok_or_else(|| given.need(&inputs::SELF_CLOSING, None))
    }

    pub fn is_openable(&self, window: ElementId) -> Known<bool> {
        let given = &self.inputs[window];
        let named = [(Qualifier::Openable, true), (Qualifier::Fixed, false)];
        let named = || Some(named.into_iter().find(|word| self.is_named(window, word.0))?.1);
        let known = given.flag(&inputs::DECLARED_OPENABLE).or_else(named);
        known.ok_or_else(|| given.need(&inputs::DECLARED_OPENABLE, None))
    }

    /// One of which nothing at all is said is taken as shut.
    fn is_window_open(&self, id: ElementId) -> Known<bool> {
        match (self.is_openable(id), self.inputs[id].flag(&inputs::SELF_CLOSING)) {
            (_, Some(true)) | (Ok(false), _) | (Err(_), None) => Ok(false),
            (Ok(true), None) => Err(self.inputs[id].need(&inputs::SELF_CLOSING, None)),
            (is_openable, Some(false)) => is_openable,
        }
    }

    /// A duct is shut only by a damper, or by grilles that are said to close.
    fn is_airway_open(&self, way: &Airway) -> Known<bool> {
        let is_ducted = way.parts.iter().any(|&id| self.kinds[id] == Kind::Duct);
        let inlets: Vec<Known<bool>> = way.inlets.iter().map(|&id| self.closes(id)).collect();
        if inlets.iter().all(|closes| *closes == Ok(true)) {
            Ok(false)
        } else if !way.leads_out {
            way.dampers.iter().try_for_each(|&id| self.closes(id).map(drop)).map(|()| false)
        } else if is_ducted || inlets.contains(&Ok(false)) {
            Ok(true)
        } else {
            inlets.into_iter().try_for_each(|closes| closes.map(drop)).map(|()| false)
        }
    }

    /// Holes, louvres, ducts with no damper, and what is said not to close by itself.
    pub fn openings(&self, rooms: &[ElementId], enclosure: &Enclosure) -> Openings {
        let mut all = Openings { known: Vec::new(), doubt: enclosure.is_accounted_for().err() };
        let ways = self.airways(rooms, enclosure);
        let mut add = |is_open: Known<bool>, opening: Opening| match is_open {
            Ok(is_open) => all.known.extend(is_open.then_some(opening)),
            Err(why) => Unknown::gather(&mut all.doubt, &why),
        };
        for (number, seat) in enclosure.seats.iter().enumerate() {
            let id = seat.element;
            let stated = |input| self.inputs[id].flag(input);
            let is_open = match (seat.closure, self.kinds[id]) {
                (Closure::Open, Kind::Opening) => Ok(stated(&inputs::SELF_CLOSING) != Some(true)),
                (Closure::Open, _) => Ok(true),
                (Closure::Fitted, Kind::Damper) if self.joined_to(id).is_empty() => {
                    self.closes(id).map(|closes| !closes)
                }
                (Closure::Fitted | Closure::Mounted, Kind::Window) => self.is_window_open(id),
                (Closure::Fitted | Closure::Mounted, Kind::Door) => {
                    Ok(stated(&inputs::SELF_CLOSING) == Some(false))
                }
                _ => continue,
            };
            add(
                is_open,
                Opening { element: id, room: seat.room, area: seat.area, seat: Some(number) },
            );
        }
        for way in &ways {
            let seat_of =
                |id: &ElementId| enclosure.seats.iter().position(|seat| seat.element == *id);
            let seats = way.inlets.iter().filter_map(seat_of);
            let seat = seats.max_by_key(|&number| enclosure.seats[number].in_floor);
            let (element, room) = match seat.map(|number| &enclosure.seats[number]) {
                Some(seat) => (seat.element, seat.room),
                None => (way.inlets[0], rooms[0]),
            };
            add(self.is_airway_open(way), Opening { element, room, area: way.area, seat });
        }
        all
    }
}
