//! Facts of runs, splits, levels of matching sections, and straight lengths between fittings.

use super::Ty::*;
use super::{Class, Gap, Group, List, Place, Subject};
use crate::base::known::{every, finite, sum};
use crate::base::{Known, Unknown};
use crate::geometry::line;
use crate::model::Kind;
use crate::network::{DefectKind, JointId, RunId, untraced};
use crate::standard::Method;
use crate::units::*;

impl Place<'_> {
    /// Follows a leg of a split through the fittings that `passes`, to the next that does not. `None` if a length on the way is a guess.
    fn follow(
        self,
        split: JointId,
        first: RunId,
        passes: impl Fn(JointId, RunId) -> Option<RunId>,
    ) -> Option<(JointId, Gap)> {
        let piping = self.case.piping;
        let (mut joint, mut run, mut length, mut sized, mut venturi) =
            (split, first, 0.0, None, false);
        for _ in 0..piping.graph.edge_count() {
            joint = piping.ends(run)[usize::from(piping.ends(run)[0] == joint)];
            length += Some(&piping.graph[run]).filter(|run| !run.unsound)?.length;
            sized = sized.or(piping.graph[run].pipe.map(|_| run));
            venturi |= piping.graph[joint].kind == Kind::Venturi;
            match passes(joint, run) {
                Some(next) => run = next,
                None => break,
            }
        }
        let ends = [split, joint].map(|joint| self.item(piping.graph[joint].element));
        Some((
            joint,
            Gap { run: sized.or(Some(first)), flag: venturi, ..Gap::new(ends[0], ends[1], length) },
        ))
    }

    /// A pipe that is drawn twice would count as one more.
    fn legs(self, split: JointId) -> Known<u32> {
        let piping = self.case.piping;
        let copies = self
            .case
            .system
            .defects
            .iter()
            .filter(|defect| defect.kind == DefectKind::Duplicate)
            .flat_map(|defect| &defect.elements);
        let doubled = piping
            .runs_at(split)
            .any(|(run, _)| copies.clone().any(|&copy| copy == piping.element_of(run)));
        if doubled { Err(untraced()) } else { Ok(piping.graph[split].legs.into()) }
    }

    fn next_fittings(self, split: JointId) -> List {
        let piping = self.case.piping;
        let passes = |joint: JointId, from: RunId| {
            let straight =
                matches!(piping.graph[joint].kind, Kind::Reducer | Kind::Coupling | Kind::Venturi);
            piping.runs_at(joint).map(|(run, _)| run).find(|&run| straight && run != from)
        };
        let mut legs: Vec<RunId> = piping.runs_at(split).map(|(run, _)| run).collect();
        legs.sort_unstable();
        let ends: Vec<_> = legs.into_iter().map(|run| self.follow(split, run, passes)).collect();
        let sound = if ends.iter().all(Option::is_some) { Ok(()) } else { Err(untraced()) };
        let fittings = ends.into_iter().flatten().filter(|(end, _)| {
            matches!(piping.graph[*end].kind, Kind::Elbow | Kind::Tee | Kind::Cross)
        });
        fittings.map(|(_, gap)| gap).collect::<List>().complete_if(sound)
    }

    /// The last turn before a split: an elbow, or a tee that does not split but turns the flow.
    fn turn_before(self, path: usize) -> List {
        let (piping, tree) = (self.case.piping, &self.case.discharge.tree);
        let turns = |joint: JointId, onward: RunId| {
            let before = &tree.paths[tree.path_to(joint)?];
            let bent =
                line::angle(-piping.leaving(before.run, joint), piping.leaving(onward, joint))
                    > 5f64.to_radians();
            (before.children.len() == 1)
                .then_some((bent && piping.graph[joint].kind.is_fitting(), before.run))
        };
        let turned = std::cell::Cell::new(false);
        let passes = |joint, onward| {
            turns(joint, onward)
                .and_then(|(bent, before)| (turned.set(bent), Some(before).filter(|_| !bent)).1)
        };
        let Some((_, gap)) = self.follow(tree.paths[path].to, tree.paths[path].run, passes) else {
            return List::default().complete_if(Err(untraced()));
        };
        turned.get().then_some(gap).into_iter().collect()
    }

    /// The flow of each outlet of a split, as a share of what enters it; the largest first.
    fn outlet_shares(self, path: usize) -> Known<Vec<f64>> {
        let shares = self.sheet().shares.as_ref().map_err(Unknown::clone)?;
        let mut outlets = every(
            self.case.discharge.tree.paths[path]
                .children
                .iter()
                .map(|&child| finite(shares[child as usize] / shares[path])),
        )?;
        outlets.sort_by(|a, b| b.total_cmp(a));
        Ok(outlets)
    }

    fn section_lengths(
        self,
        level: &Group,
        length: impl Fn(&crate::calc::RunRow) -> Known<f64>,
    ) -> Known<(f64, f64)> {
        let lengths = every(
            level
                .sections
                .iter()
                .map(|paths| sum(paths.iter().map(|&path| length(&self.sheet().runs[path])))),
        )?;
        Ok((
            lengths.iter().copied().fold(f64::INFINITY, f64::min),
            lengths.into_iter().fold(0.0, f64::max),
        ))
    }

    /// Whether the sections of a level give the same list.
    fn alike<T: Ord>(
        self,
        level: &Group,
        of: impl Fn(usize) -> Known<Option<T>>,
        once_each: bool,
    ) -> Known<bool> {
        let list = |paths: &Vec<usize>| {
            let mut list: Vec<T> =
                every(paths.iter().map(|&path| of(path)))?.into_iter().flatten().collect();
            list.sort();
            if once_each {
                list.dedup();
            }
            Ok(list)
        };
        Ok(every(level.sections.iter().map(list))?.array_windows().all(|[a, b]| a == b))
    }
}

fn spread((least, most): (f64, f64)) -> Known<f64> {
    finite((most - least) / least)
}

facts! { OF_RUN, facts, Subject::Run(number, row) => (place, row) = { let place = facts.place(*number)?; (place, &place.sheet().runs[*row]) };
    "pipe" One(Class::Element), "Its pipe" "所属管段构件" => place.item(facts.piping.element_of(row.run));
    "size" Number(ONE), "Its nominal diameter, in millimetres" "公称直径（mm 数值）" => facts.piping.nominal(facts.site, row.run)?;
    "upstream_size" Number(ONE), "That of the pipe before it" "上游管段的公称直径" => facts.size_before(place.case.system, row.from)?;
    "bore" Number(MM), "Its bore, as the calculation takes it" "计算内径" => row.bore.clone()?;
    "mass_flow" Number(KG_S), "Its flow of gas or powder" "气体或干粉流量"
        => if place.case.system.method.floods() { row.flow.clone()? } else { return Err(crate::calc::not_calculated()) };
    "flow" Number(L_S), "Its flow of water" "水的流量"
        => if matches!(place.case.system.method, Method::Spray | Method::Refill) { row.flow.clone()? } else { return Err(crate::calc::not_calculated()) };
    "velocity" Number(M_S), "The velocity in it" "流速" => row.velocity.clone()?;
    "pressure" Number(MPA), "The higher of the pressures at its ends" "两端压力的较大值" => row.start_pressure.clone()?.max(row.end_pressure.clone()?);
}

facts! { OF_SPLIT, facts, Subject::Split(number, at) => (place, path) = { let place = facts.place(*number)?; (place, &place.case.discharge.tree.paths[*at]) };
    "legs" Number(ONE), "The fitting's legs, flowing or not" "管件的接口数（不论是否过流）" => place.legs(path.to)?;
    "outlets" Number(ONE), "Its outlets that flow" "过流的出口数" => path.children.len();
    "ratio" Number(PERCENT), "The largest outlet's share of the flow" "最大出口所占的流量比例" => place.outlet_shares(*at)?[0];
    "least_share" Number(PERCENT), "The smallest outlet's share" "最小出口所占的流量比例" => place.outlet_shares(*at)?[path.children.len() - 1];
    "flow" Number(KG_S), "The flow that enters it" "进入的流量" => place.sheet().runs[*at].flow.clone()?;
    "nozzle_count" Number(ONE), "The nozzles that it feeds" "下游喷头数量" => {
        let tree = &place.case.discharge.tree;
        let is_end = |joint| f64::from(tree.path_to(joint).is_some_and(|path| tree.paths[path].children.is_empty()));
        place.cache().ends.get_or_init(|| tree.totals(is_end))[*at]
    };
    "outlet_slope" Number(DEG), "The steepest outlet's angle to the level" "出口与水平面夹角的最大值" => {
        let leaves = path.children.iter().map(|&child| facts.piping.leaving(place.case.discharge.tree.paths[child as usize].run, path.to));
        every(leaves.map(|leaves| Ok(leaves.try_normalize().ok_or_else(Unknown::geometry)?.z.abs().min(1.0).asin())))?.into_iter().fold(0.0, f64::max)
    };
    "next_fittings" Many(Class::Straight), "On each leg, the way to the next elbow, tee or cross" "各接口到下一个弯头、三通或四通的管段" => place.next_fittings(path.to);
    "turn_before" Many(Class::Straight), "The way back to the last turn, unless a split or the source comes first" "到上游最近一个转弯的管段（先遇到分流点或起点时没有）"
        => place.turn_before(*at);
}

facts! { OF_LEVEL, facts, Subject::Group(level) => place = facts.place(level.discharge.ok_or_else(crate::calc::not_calculated)?)?;
    "section_count" Number(ONE), "Its sections" "对称管段的数量" => level.sections.len();
    "shortest" Number(M), "The least calculated length" "计算长度的最小值" => place.section_lengths(level, |row| row.calculated_length())?.0;
    "longest" Number(M), "The greatest calculated length" "计算长度的最大值" => place.section_lengths(level, |row| row.calculated_length())?.1;
    "spread" Number(PERCENT), "Their difference over the least" "两者之差与最小值之比" => spread(place.section_lengths(level, |row| row.calculated_length())?)?;
    "pipe_spread" Number(PERCENT), "The same without equivalent lengths" "不计当量长度时的上述比值" => spread(place.section_lengths(level, |row| Ok(row.length))?)?;
    "same_sizes" Flag, "The sections are of the same sizes" "各管段的管径相同" => {
        let run = |path: usize| place.case.discharge.tree.paths[path].run;
        place.alike(level, |path| facts.piping.graph[run(path)].pipe.map(|_| facts.piping.nominal(facts.site, run(path))).transpose(), true)?
    };
    "same_fittings" Flag, "The sections have the same fittings, of the same types and sizes" "各管段的管件种类、型号和规格相同" => {
        let fitting = |path: usize| {
            let (path, graph) = (&place.case.discharge.tree.paths[path], &facts.piping.graph);
            let (joint, bends) = (&graph[path.from], graph[path.run].pipe.and_then(|pipe| facts.piping.pipes[pipe].as_ref()?.tube.as_ref()).map_or(2, |tube| tube.path.len()));
            Ok(Some((joint.kind, facts.site.model.elements[joint.element].type_name(), facts.piping.nominal(facts.site, path.run)?, bends)))
        };
        place.alike(level, fitting, false)?
    };
    "flow_spread" Number(PERCENT), "The difference of their flows over the least" "各管段流量之差与最小值之比" => {
        let shares = place.sheet().shares.as_ref().map_err(Unknown::clone)?;
        let flows = level.sections.iter().map(|paths| shares[paths[0]]);
        spread((flows.clone().fold(f64::INFINITY, f64::min), flows.fold(0.0, f64::max)))?
    };
}

facts! { OF_STRAIGHT, facts, Subject::Gap(gap) => run = gap.run.ok_or_else(Unknown::geometry)?;
    "start" One(Class::Element), "The element at its start" "起点构件" => gap.one;
    "end" One(Class::Element), "The element at its end" "终点构件" => gap.other;
    "length" Number(M), "Along the pipe, centre to centre" "沿管道的中心距" => gap.distance;
    "size" Number(ONE), "The pipe's nominal diameter, in millimetres" "公称直径（mm 数值）" => facts.piping.nominal(facts.site, run)?;
    "bore" Number(MM), "Its inner diameter" "管道内径" => facts.piping.bore(facts.site, run)?;
    "outer_diameter" Number(MM), "Its outer diameter" "管道外径" => facts.piping.outer(facts.site, run)?;
    "has_venturi" Flag, "Between fittings: a venturi lies on it" "管件之间：设有文丘里管" => gap.flag;
    "upright" Flag, "Between supports: it is a riser" "支吊架之间：为立管" => gap.flag;
}
