//! How a zone of several spaces shares its agent among them.

use super::volume::room_volume;
use crate::base::Known;
use crate::base::known::{finite, sum};
use crate::facts::Ty::*;
use crate::facts::{Facts, Item, Subject};
use crate::hydraulics::DesignCase;
use crate::units::*;

impl Facts<'_> {
    fn flow_share(&self, room: &Item) -> Known<f64> {
        let zone = self.discharge_of(room)?;
        let (mut own, mut all) = (0.0, 0.0);
        let partners = zone.partners.iter().map(|&(system, number)| {
            let system = &self.network.systems[system];
            DesignCase { system, discharge: &system.discharges[number], ..zone.case }
        });
        let theirs =
            partners.filter(|case| !case.system.nozzles.is_empty()).map(|case| case.calculate());
        let theirs: Vec<_> = theirs.collect();
        for row in theirs.iter().chain([zone.sheet()]).flat_map(|sheet| &sheet.nozzles) {
            let flow = row.flow.clone()?;
            all += flow;
            own += if self.room_id(&Item::new(row.element))? == room.id { flow } else { 0.0 };
        }
        finite(own / all)
    }

    fn volume_share(&self, room: &Item) -> Known<f64> {
        let rooms = self.discharge_of(room)?.case.discharge.rooms();
        let whole = sum(rooms.iter().map(|&room| room_volume(self.building, room)))?;
        finite(room_volume(self.building, room.id)? / whole)
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => _ = ();
    "flow_share" Number(PERCENT),
        "A space's share of the flow into its zone" "该空间的喷头流量占所在防护区总流量的比例"
        => facts.flow_share(item)?;
    "volume_share" Number(PERCENT),
        "Its share of that zone's volume" "该空间的容积占所在防护区总容积的比例"
        => facts.volume_share(item)?;
}
