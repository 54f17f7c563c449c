//! Facts that any element has, and those of a gap between two.

use super::Ty::*;
use super::{Class, Facts, Item, Place, Subject};
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::Solid;
use crate::model::Vec3;
use crate::units::*;

impl<'a> Facts<'a> {
    pub(super) fn solid(&self, item: &Item) -> Known<&'a Solid> {
        self.site.solid(item.id).ok_or_else(Unknown::geometry)
    }

    pub(super) fn position(&self, item: &Item) -> Known<Vec3> {
        self.piping
            .point(item.id)
            .or_else(|| self.site.position(item.id))
            .ok_or_else(Unknown::geometry)
    }

    /// The discharge that an element was reached through, or else the first that it serves.
    pub(super) fn place_of(&self, item: &Item) -> Known<Place<'_>> {
        let serves = |place: &Place| place.case.discharge.nozzles.contains(&item.id);
        item.discharge.map_or_else(
            || self.places().find(serves).ok_or_else(crate::calc::not_calculated),
            |number| self.place(number),
        )
    }

    fn nozzle_row(&self, item: &Item) -> Known<&crate::calc::NozzleRow> {
        self.place_of(item)?.sheet().nozzle(item.id).ok_or_else(crate::calc::not_calculated)
    }

    /// The sizes of nozzle that are made just below and above the one calculated.
    fn size_codes(&self, item: &Item) -> Known<(f64, f64)> {
        let exact = self.nozzle_row(item)?.size_code.clone()?;
        let made: Vec<f64> = self
            .system()?
            .standard
            .tables
            .get("size_codes")
            .map(|table| table.by_number())
            .unwrap_or_default()
            .into_iter()
            .map(|row| row.0)
            .collect();
        let (below, above) = (
            made.iter().copied().rfind(|code| *code <= exact),
            made.iter().copied().find(|code| *code >= exact),
        );
        Ok(below.zip(above).unwrap_or((exact.floor(), exact.ceil())))
    }
}

facts! { FACTS, facts, Subject::Element(item) => (site, id) = (facts.site, item.id);
    "name" Text, "Its name" "名称" => site.model.elements[id].label();
    "kind" Text, "Its kind, as the design file spells it" "种类（设计文件中的写法）" => site.kinds[id].name();
    "noun" Text, "Its kind, in words" "种类名称" => crate::base::Text::from(site.kinds[id].phrase());
    "reserve" Flag, "It is a reserve container or pump" "为备用容器或备用泵" => site.is_reserve(id);
    "material" Text, "Its material" "材质" => site.material(id)?;
    "galvanised" Flag, "It is galvanised" "为镀锌材质"
        => site.material_is(id, &inputs::DECLARED_GALVANISED, &["镀锌", "galvanised", "galvanized"], &["非镀锌", "不镀锌", "黑铁", "黑管", "black"])?;
    "seamless" Flag, "It is seamless" "为无缝管"
        => site.material_is(id, &inputs::DECLARED_SEAMLESS, &["无缝", "seamless"], &["焊接钢管", "焊管", "直缝", "螺旋缝", "welded steel", "erw"])?;
    "pressure" Number(MPA), "A nozzle's pressure" "喷头压力" => facts.nozzle_row(item)?.pressure.clone()?;
    "served" One(Class::Discharge), "The zone or object that a nozzle serves" "喷头所服务的防护区或保护对象" => {
        let own = facts.place_of(item)?;
        let is_group = matches!(own.case.discharge.target, crate::network::Target::Group);
        Subject::Discharge(if is_group { facts.place_of(&Item::new(id))?.number } else { own.number })
    };
    "needed_orifice_area" Number(MM2), "The orifice area that a nozzle's flow and pressure call for" "按流量和压力所需的喷头孔口面积"
        => facts.nozzle_row(item)?.orifice_area.clone()?;
    "needed_size_code" Number(ONE), "The size code that they call for, unrounded" "所需的喷头规格代号（未取整）" => facts.nozzle_row(item)?.size_code.clone()?;
    "size_code_below" Number(ONE), "The next size made below that" "其下一档规格代号" => facts.size_codes(item)?.0;
    "size_code_above" Number(ONE), "The next size made above that" "其上一档规格代号" => facts.size_codes(item)?.1;
}

facts! { OF_GAP, facts, Subject::Gap(gap) => _ = ();
    "one" One(Class::Element), "The element that it is measured from" "起算构件" => gap.one;
    "other" One(Class::Element), "The element that it is measured to" "另一构件" => gap.other;
    "distance" Number(M), "The distance between them" "两者的距离" => gap.distance;
    "height" Number(M), "The height of the other's centre above the first one's foot" "另一构件中心高出起算构件底部的高度"
        => facts.position(&gap.other)?.z - facts.solid(&gap.one)?.bounds.min.z;
    "together" Flag, "Between tanks: the other is sprayed whenever the first is" "储罐之间：相邻罐与之同时喷雾" => gap.flag;
}
