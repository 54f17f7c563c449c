//! Facts of a discharge's pipework: its nozzles, runs, splits and valves, and what lies along them.

use super::Ty::*;
use super::{Class, Facts, Gap, Group, List, Place, Subject};
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::{Bounds, Solid, line};
use crate::model::{ElementId, Kind, Vec3};
use crate::network::{JointId, System, THROW, Target};
use crate::standard::Method;
use crate::units::*;

/// A support or a signal device is on a pipe if it comes this near to the pipe's wall.
const ON_PIPE: f64 = 0.1;

impl Facts<'_> {
    fn feeds(&self, system: &System) -> &[Option<usize>] {
        self.feeds.get_or_init(|| {
            let mut feeds: Vec<(Option<usize>, bool)> =
                vec![(None, false); system.tree.paths.len()];
            for (number, discharge) in system.discharges.iter().enumerate() {
                for path in
                    discharge.tree.paths.iter().filter_map(|path| system.tree.path_to(path.to))
                {
                    feeds[path] = (Some(number).filter(|_| !feeds[path].1), true);
                }
            }
            feeds.into_iter().map(|(only, _)| only).collect()
        })
    }
}

impl Place<'_> {
    pub(super) fn traced(self) -> Known<()> {
        self.case.discharge.traced.clone()
    }

    /// A selector valve, or a valve of no stated kind, through which this discharge alone is fed.
    fn is_selector(self, joint: JointId) -> bool {
        let system = self.case.system;
        matches!(
            self.case.piping.graph[joint].kind,
            Kind::SelectorValve | Kind::ControlValve | Kind::Valve
        ) && system
            .tree
            .path_to(joint)
            .is_some_and(|path| self.facts.feeds(system)[path] == Some(self.number))
    }

    fn selectors(self) -> Vec<JointId> {
        let (tree, graph) = (&self.case.discharge.tree, &self.case.piping.graph);
        let shared = self.case.system.discharges.len() > 1;
        let mut found: Vec<JointId> = tree
            .paths
            .iter()
            .map(|path| path.to)
            .filter(|&joint| self.is_selector(joint))
            .collect();
        let any_named = found.iter().any(|&joint| graph[joint].kind == Kind::SelectorValve);
        found.retain(|&joint| graph[joint].kind == Kind::SelectorValve || shared && !any_named);
        found
    }

    fn unselected(self) -> List {
        let (tree, selectors) = (&self.case.discharge.tree, self.selectors());
        let behind = tree.last(|joint| selectors.contains(&joint));
        let open = self
            .case
            .discharge
            .flowing
            .iter()
            .filter(|&&nozzle| tree.path_to(nozzle).is_none_or(|path| behind[path].is_none()));
        self.items(open.map(|&nozzle| self.case.piping.graph[nozzle].element))
            .complete_if(self.case.system.traced.clone())
    }

    fn axis(self, path: usize) -> [Vec3; 2] {
        let path = &self.case.discharge.tree.paths[path];
        [path.from, path.to].map(|joint| self.case.piping.graph[joint].point)
    }

    /// Elements of a kind that touch a path's pipe, with how far along it they stand.
    fn on_path(self, path: usize, kind: Kind) -> Vec<(ElementId, f64)> {
        let (site, [from, to]) = (self.case.site, self.axis(path));
        let reach = ON_PIPE
            + self.case.piping.outer(site, self.case.discharge.tree.paths[path].run).unwrap_or(0.1)
                / 2.0;
        let touching = |id: ElementId| {
            let (centre, solid) = (site.position(id)?, site.solid(id));
            let foot = line::nearest_on_segment(from, to, centre);
            (solid.map_or(foot.distance(centre), |solid| solid.distance_to_segment(from, to))
                <= reach)
                .then(|| (id, foot.distance(from)))
        };
        Bounds::of([from, to])
            .into_iter()
            .flat_map(|bounds| site.within(kind, bounds.grown(reach)))
            .filter_map(touching)
            .collect()
    }

    /// Devices on the pipe that feeds this discharge alone, up to its first split: in line, on a stub, or touching it.
    fn signals(self) -> List {
        let (system, tree, graph) =
            (self.case.system, &self.case.discharge.tree, &self.case.piping.graph);
        let selectors = self.selectors();
        let behind = tree.last(|joint| selectors.contains(&joint));
        let own = |path: usize| match selectors.is_empty() {
            true => system
                .tree
                .path_to(tree.paths[path].to)
                .is_some_and(|whole| self.facts.feeds(system)[whole] == Some(self.number)),
            false => behind[path].is_some_and(|selector| selector != tree.paths[path].to),
        };
        let end = tree.splits().next().or(tree.paths.len().checked_sub(1));
        let main: Vec<usize> = end
            .into_iter()
            .flat_map(|end| tree.upstream(tree.paths[end].to))
            .filter(|&path| own(path))
            .collect();
        let mut found: Vec<ElementId> = main
            .iter()
            .flat_map(|&path| self.on_path(path, Kind::Signal))
            .map(|(id, _)| id)
            .collect();
        let joins_main = |joint: JointId| {
            let mut way = [joint]
                .into_iter()
                .chain(system.tree.upstream(joint).map(|path| system.tree.paths[path].from));
            way.find(|&joint| tree.reaches(joint)).is_some_and(|at| {
                selectors.contains(&at) || tree.path_to(at).is_some_and(|path| main.contains(&path))
            })
        };
        found.extend(
            self.facts
                .members(system, Kind::Signal)
                .filter_map(|id| self.case.piping.joint_of(id))
                .filter(|&joint| joins_main(joint))
                .map(|joint| graph[joint].element),
        );
        found.sort_unstable();
        found.dedup();
        self.items(found)
            .complete_if(self.case.site.models(Kind::Signal, &system.inputs))
            .complete_if(self.traced())
    }

    /// The lengths of pipe from each support to the next, from the source, and to each nozzle.
    fn spans(self) -> List {
        let (piping, tree) = (self.case.piping, &self.case.discharge.tree);
        let modelled = self.case.site.models(Kind::Support, &self.case.system.inputs);
        // At the end of each path: the last support, the length since it, how much of that is upright, and the narrowest run.
        let mut open: Vec<(ElementId, f64, f64, crate::network::RunId)> = Vec::new();
        let mut spans = Vec::new();
        let is_drawn = tree.paths.iter().all(|path| !piping.graph[path.run].unsound);
        for (number, path) in tree.paths.iter().enumerate().filter(|_| modelled.is_ok() && is_drawn)
        {
            let [from, to] = self.axis(number);
            let (mut last, mut length, mut upright, mut run) = path
                .parent
                .map_or((piping.graph[path.from].element, 0.0, 0.0, path.run), |parent| {
                    open[parent as usize]
                });
            let size = |run| piping.nominal(self.case.site, run).unwrap_or(0);
            run = if length == 0.0 || size(path.run) < size(run) { path.run } else { run };
            let mut stops = self.on_path(number, Kind::Support);
            stops.sort_by(|a, b| a.1.total_cmp(&b.1));
            let (whole, steep) =
                (piping.graph[path.run].length, (to - from).normalize_or_zero().z.abs());
            let ends = path.children.is_empty().then_some((piping.graph[path.to].element, whole));
            let mut behind = 0.0;
            for (support, along) in stops.into_iter().chain(ends) {
                (length, upright) = (length + along - behind, upright + (along - behind) * steep);
                if support != last && length > 1e-6 {
                    spans.push(Gap {
                        run: Some(run),
                        flag: upright > 0.9 * length,
                        ..Gap::new(self.item(last), self.item(support), length)
                    });
                }
                (last, length, upright, run, behind) = (support, 0.0, 0.0, path.run, along);
            }
            open.push((last, length + whole - behind, upright + (whole - behind) * steep, run));
        }
        spans
            .into_iter()
            .collect::<List>()
            .complete_if(modelled)
            .complete_if(if is_drawn { Ok(()) } else { Err(Unknown::geometry()) })
            .complete_if(self.traced())
    }

    /// For each bare live part within reach, the nearest pipe or nozzle.
    fn live_gaps(self) -> List {
        let (site, piping, tree) = (self.case.site, self.case.piping, &self.case.discharge.tree);
        let runs: Vec<crate::network::RunId> =
            tree.paths.iter().map(|path| path.run).chain(tree.chords.iter().copied()).collect();
        let ends = |run| piping.ends(run).map(|joint| piping.graph[joint].point);
        let around = Bounds::of(runs.iter().flat_map(|&run| ends(run)))
            .map(|bounds| site.within(Kind::LivePart, bounds.grown(THROW)))
            .unwrap_or_default();
        let nearest = |live: ElementId| {
            let solid: &Solid = site.solid(live)?;
            let near = |[from, to]: &[Vec3; 2]| {
                Bounds::of([*from, *to])
                    .is_some_and(|bounds| bounds.grown(THROW).meets(solid.bounds))
            };
            let to_pipes = runs.iter().filter(|&&run| near(&ends(run))).map(|&run| {
                let [from, to] = ends(run);
                (
                    piping.element_of(run),
                    solid.distance_to_segment(from, to)
                        - piping.outer(site, run).unwrap_or(0.0) / 2.0,
                )
            });
            let to_nozzles = self.case.discharge.nozzles.iter().filter_map(|&nozzle| {
                Some((
                    nozzle,
                    site.solid(nozzle)
                        .filter(|body| body.bounds.grown(THROW).meets(solid.bounds))?
                        .gap(solid),
                ))
            });
            let (own, distance) = to_pipes.chain(to_nozzles).min_by(|a, b| a.1.total_cmp(&b.1))?;
            Some(Gap::new(self.item(own), self.item(live), distance.max(0.0)))
        };
        around
            .into_iter()
            .filter_map(nearest)
            .collect::<List>()
            .complete_if(site.models(Kind::LivePart, &self.case.discharge.inputs))
            .complete_if(self.traced())
    }

    fn levels(self) -> List {
        let (piping, tree) = (self.case.piping, &self.case.discharge.tree);
        let level = |sections: &[crate::network::Section]| Group {
            elements: sections
                .iter()
                .map(|section| piping.element_of(tree.paths[section.paths[0]].run))
                .collect(),
            discharge: Some(self.number),
            sections: sections.iter().map(|section| section.paths.clone()).collect(),
        };
        let sections = if self.traced().is_ok() { tree.sections() } else { Vec::new() };
        sections
            .chunk_by(|a, b| a.level == b.level)
            .map(level)
            .collect::<List>()
            .complete_if(self.traced())
    }

    fn has_supply_pressure(self) -> Known<bool> {
        let given = &self.case.system.inputs;
        let options: &[&'static crate::design::Input] = match self.case.system.method {
            Method::Spray => &[&inputs::INLET_PRESSURE, &inputs::PUMP_CURVE],
            Method::HfcExternal => &[&inputs::CONTAINER_PRESSURE, &inputs::REGULATOR_PRESSURE],
            Method::Powder => &[&inputs::START_PRESSURE],
            Method::HfcStored | Method::Refill => return Ok(true),
        };
        if options.iter().any(|input| given.stated(input).is_some()) {
            Ok(true)
        } else {
            Err(given.need(options[0], None))
        }
    }

    /// Whether the belt section that `next_section` names opens whenever this one does.
    fn opens_next_section(self) -> Known<bool> {
        let given = &self.case.discharge.inputs;
        let name = given
            .text(&inputs::NEXT_SECTION)
            .ok_or_else(|| given.need(&inputs::NEXT_SECTION, None))?;
        let named = self.case.site.named(&name);
        match named.first() {
            _ if matches!(&*name, "none" | "无") => Ok(true),
            Some(&next) => Ok(self.opens_with(next)),
            None => Err(Unknown::repair(
                "next_section",
                "`next_section` names no element",
                "`next_section` 未对应任何构件",
            )),
        }
    }

    /// Whether another object is sprayed whenever this one is, by sharing its valves or by a declared group.
    pub(super) fn opens_with(self, other: ElementId) -> bool {
        let (all, own) = (&self.case.system.discharges, &self.case.discharge.valves);
        let within =
            |valves: &[JointId], open: &[JointId]| valves.iter().all(|valve| open.contains(valve));
        let Some(theirs) = all.iter().find(|discharge| {
            discharge.object().is_some_and(|object| object.element == other)
                && !discharge.nozzles.is_empty()
        }) else {
            return false;
        };
        let groups = all
            .iter()
            .filter(|group| matches!(group.target, Target::Group) && within(own, &group.valves));
        groups.map(|group| &group.valves).chain([own]).any(|open| within(&theirs.valves, open))
    }
}

facts! { FACTS, facts, Subject::Discharge(number) => place = facts.place(*number)?;
    "name" Text, "The zone's or object's name" "防护区或保护对象的名称" => place.case.discharge.name.clone();
    "flooding" Flag, "It floods a zone" "为全淹没防护区" => place.case.discharge.floods();
    "is_group" Flag, "It is a group of deluge valves that open together" "为同时开启的一组雨淋阀" => matches!(place.case.discharge.target, Target::Group);
    "traced" Flag, "True if its network is sound; never false, but unknown" "管网完整可追踪时为真，否则为未知" => place.traced().map(|()| true)?;
    "supplied" Flag, "True if the design gives the supply's pressure; never false, but unknown" "设计给出了供给压力时为真，否则为未知"
        => place.has_supply_pressure()?;
    "hazard" Text, "What would burn" "火灾类别或保护对象类别" => match place.case.discharge.floods() {
        true => place.case.discharge.inputs.text(&inputs::HAZARD).ok_or_else(|| place.case.discharge.inputs.need(&inputs::HAZARD, None))?,
        false => place.case.hazard()?,
    };
    "unit_count" Number(ONE), "Systems or units that protect it, this one included" "保护它的系统或装置套数（含本系统）" => place.case.discharge.partners.len() + 1;
    "nozzles" Many(Class::Element), "The nozzles that serve it" "为其服务的喷头" => place.items(place.case.discharge.nozzles.iter().copied()).complete_if(place.traced());
    "nozzle_flow_spread" Number(PERCENT), "The difference of its nozzles' flows over the least" "各喷头流量之差与最小值之比" => {
        let flows = crate::base::known::every(place.sheet().nozzles.iter().map(|row| row.flow.clone()))?;
        let [most, least] = [f64::max, f64::min].map(|pick| flows.iter().copied().reduce(pick).unwrap_or(1.0));
        crate::base::known::finite(most / least - 1.0)?
    };
    "runs" Many(Class::Run), "The pipes that carry its flow" "有流量通过的管段" => {
        let piped = place.sheet().runs.iter().enumerate().filter(|(_, row)| facts.piping.graph[row.run].pipe.is_some());
        piped.map(|(row, _)| Subject::Run(*number, row)).collect::<List>().complete_if(place.traced())
    };
    "splits" Many(Class::Split), "Fittings with two or more outlets that flow" "有两个及以上出口同时过流的管件"
        => place.case.discharge.tree.splits().map(|path| Subject::Split(*number, path)).collect::<List>().complete_if(place.traced());
    "levels" Many(Class::Level), "Sets of matching sections: those with as many splits above them" "对称管段组：上游分流点数相同的各管段" => place.levels();
    "on_path" @kind Many(Class::Element), "Elements of a kind that its flow passes through" "流经的某一种类构件" => {
        let joints = place.case.discharge.tree.paths.iter().map(|path| &facts.piping.graph[path.to]);
        place.items(joints.filter(|joint| !joint.bare && joint.kind.serves_as(kind)).map(|joint| joint.element)).complete_if(place.traced())
    };
    "valves" Many(Class::Element), "The deluge or control valves that open for it" "为其开启的雨淋阀或控制阀"
        => place.items(place.case.discharge.valves.iter().map(|&valve| facts.piping.graph[valve].element)).complete_if(place.traced());
    "selectors" Many(Class::Element), "Selector valves that feed it alone" "仅供给它的选择阀"
        => place.items(place.selectors().into_iter().map(|valve| facts.piping.graph[valve].element)).complete_if(place.case.system.traced.clone());
    "unselected_nozzles" Many(Class::Element), "Its nozzles that lie behind no such valve" "上游没有专用选择阀的喷头" => place.unselected();
    "signals" Many(Class::Element), "Signal devices on its own main" "其主管道上的信号反馈装置" => place.signals();
    "supports" Many(Class::Element), "Supports that touch its pipes" "与其管道接触的支吊架" => {
        let modelled = facts.site.models(Kind::Support, &place.case.system.inputs);
        let paths = 0..if modelled.is_ok() { place.case.discharge.tree.paths.len() } else { 0 };
        place.items(paths.flat_map(|path| place.on_path(path, Kind::Support)).map(|(id, _)| id)).complete_if(modelled).complete_if(place.traced())
    };
    "spans" Many(Class::Straight), "Lengths of pipe between supports" "相邻支吊架之间的管长" => place.spans();
    "live_gaps" Many(Class::Gap), "Each live part within 10 m, and the pipe or nozzle nearest to it" "10 m 内的各带电部分及离它最近的管道或喷头" => place.live_gaps();
    "opens_next_section" Flag, "The next belt section is sprayed with it, or there is none" "下游相邻区段与之同时喷雾，或没有下游区段" => place.opens_next_section()?;
}
