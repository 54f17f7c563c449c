//! Facts of runs, and of straight lengths between fittings or supports.

use super::Ty::*;
use super::value::{Between, Class, Subject};
use crate::base::Unknown;
use crate::hydraulics::not_calculated;
use crate::units::*;

facts! { OF_RUN of Run, facts, Subject::Run(number, row) =>
    (discharge, row) = { let discharge = facts.discharge(*number)?; (discharge, &discharge.sheet().runs[*row]) };
    "pipe" One(Class::Element), "Its pipe" "所属管段构件"
        => discharge.item(facts.piping.element_of(row.run));
    "size" Number(ONE), "Its nominal diameter, in millimetres" "公称直径（mm 数值）"
        => facts.piping.nominal(facts.building, row.run)?;
    "upstream_size" Number(ONE), "That of the pipe before it" "上游管段的公称直径"
        => facts.size_before(discharge.case.system, row.from)?;
    "bore" Number(MM), "Its bore, as the calculation takes it" "计算内径"
        => row.bore.clone()?;
    "mass_flow" Number(KG_S), "Its flow of gas or powder" "气体或干粉流量"
        => if discharge.case.system.method.floods() {
            row.flow.clone()?
        } else {
            return Err(not_calculated());
        };
    "flow" Number(L_S), "Its flow of water" "水的流量"
        => if !discharge.case.system.method.floods() {
            row.flow.clone()?
        } else {
            return Err(not_calculated());
        };
    "velocity" Number(M_S), "The velocity in it" "流速"
        => row.velocity.clone()?;
    "pressure" Number(MPA), "The higher of the pressures at its ends" "两端压力的较大值"
        => row.start_pressure.clone()?.max(row.end_pressure.clone()?);
}

facts! { OF_STRAIGHT of Straight, facts, Subject::Gap(gap) => run = match gap.between {
    Between::Fittings { run, .. } | Between::Supports { run, .. } => run,
    _ => return Err(Unknown::geometry()),
};
    "start" One(Class::Element), "The element at its start" "起点构件"
        => gap.one;
    "end" One(Class::Element), "The element at its end" "终点构件"
        => gap.other;
    "length" Number(M), "Along the pipe, centre to centre" "沿管道的中心距"
        => gap.distance;
    "size" Number(ONE), "The pipe's nominal diameter, in millimetres" "公称直径（mm 数值）"
        => facts.piping.nominal(facts.building, run)?;
    "bore" Number(MM), "Its inner diameter" "管道内径"
        => facts.piping.bore(facts.building, run)?;
    "outer_diameter" Number(MM), "Its outer diameter" "管道外径"
        => facts.piping.outer(facts.building, run)?;
    "has_venturi" Flag, "Between fittings: a venturi lies on it" "管件之间：设有文丘里管"
        => matches!(gap.between, Between::Fittings { has_venturi: true, .. });
    "upright" Flag, "Between supports: it is a riser" "支吊架之间：为立管"
        => matches!(gap.between, Between::Supports { upright: true, .. });
}
