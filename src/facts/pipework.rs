//! Facts of a pipe, fitting or valve: its size, its shape, and what lies before and behind it.

use super::Facts;
use super::Ty::*;
use super::value::{Class, Item, List, Subject};
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::line;
use crate::model::{ElementId, Kind, Vec2};
use crate::network::{JointId, Path, Pipe, RunId, Service, System, Tree, untraced};
use crate::units::*;

impl<'a> Facts<'a> {
    fn pipe(&self, item: &Item) -> Known<&'a Pipe> {
        self.piping.pipes[item.id].as_deref().ok_or_else(Unknown::geometry)
    }

    /// The joint of a fitting or valve, or the one at a pipe's downstream end.
    pub fn traced_joint(&self, system: &System, element: ElementId) -> Known<JointId> {
        let (piping, tree) = (self.piping, &system.tree);
        let runs = || {
            tree.runs()
                .chain(tree.blocked.iter().copied())
                .filter_map(|run| Some((piping.graph[run].pipe?, run)))
                .collect()
        };
        let of_pipe = || {
            piping.ends(*self.runs.get_or_init(runs).get(&element)?).into_iter().max_by_key(
                |&joint| {
                    // A pipe that a shut valve ends belongs to the side that is open to it.
                    let arrives = tree.path_to(joint).is_some_and(|path| {
                        piping.graph[tree.paths[path].run].pipe == Some(element)
                    });
                    (arrives || !piping.is_shut(joint), tree.path_to(joint))
                },
            )
        };
        piping
            .joints_of(element)
            .find(|&joint| tree.reaches(joint))
            .or_else(of_pipe)
            .ok_or_else(untraced)
    }

    fn arrival(&self, item: &Item) -> Known<&'a Path> {
        let system = self.system()?;
        Ok(&system.tree.paths[system
            .tree
            .path_to(self.traced_joint(system, item.id)?)
            .ok_or_else(Unknown::geometry)?])
    }

    /// The size of the last pipe before a joint.
    pub fn size_before(&self, system: &System, joint: JointId) -> Known<u32> {
        let run = system
            .tree
            .upstream(joint)
            .map(|path| system.tree.paths[path].run)
            .find(|&run| self.piping.graph[run].pipe.is_some());
        self.piping.nominal(self.building, run.ok_or_else(Unknown::geometry)?)
    }

    /// The paths onward from a joint, taking at each the one that leads to the most.
    fn onward(&self, system: &'a System, joint: JointId) -> impl Iterator<Item = &'a Path> {
        let tree = &system.tree;
        let carries = |path: &&Path| {
            system.discharges.iter().any(|discharge| discharge.tree.reaches(path.to))
        };
        let next = move |from: &Path| {
            from.children
                .iter()
                .map(|&child| &tree.paths[child as usize])
                .min_by_key(|path| !carries(path))
        };
        let first = tree.path_to(joint).map_or_else(
            || tree.paths.iter().find(|path| path.from == joint),
            |path| next(&tree.paths[path]),
        );
        std::iter::successors(first, move |path| next(path))
    }

    fn size_after(&self, item: &Item) -> Known<u32> {
        let system = self.system()?;
        let path = self
            .onward(system, self.traced_joint(system, item.id)?)
            .find(|path| self.piping.graph[path.run].pipe.is_some());
        self.piping.nominal(self.building, path.ok_or_else(Unknown::geometry)?.run)
    }

    fn size(&self, item: &Item) -> Known<u32> {
        let given = &self.building.inputs[item.id];
        match (self.pipe(item), given.number(&inputs::NOMINAL_DIAMETER)) {
            (Ok(pipe), _) => pipe
                .nominal
                .map(|size| size.value)
                .ok_or_else(|| given.need(&inputs::NOMINAL_DIAMETER, None)),
            (_, Ok(declared)) => Ok(crate::network::stated_nominal(declared, None)),
            (_, Err(why)) => self
                .size_after(item)
                .or_else(|_| self.piping.nominal(self.building, self.arrival(item)?.run))
                .map_err(|_| why),
        }
    }

    fn downstream(&self, item: &Item, wanted: impl Fn(JointId) -> bool) -> Known<List> {
        let system = self.system()?;
        let joints = system
            .tree
            .downstream(self.traced_joint(system, item.id)?)
            .into_iter()
            .map(|path| system.tree.paths[path].to);
        let found: List = joints
            .filter(|&joint| !self.piping.graph[joint].bare && wanted(joint))
            .map(|joint| Item::new(self.piping.graph[joint].element))
            .collect();
        Ok(found.complete_if(self.whole(system)))
    }

    /// Those of `targets` that flow from the source can reach by way of `through`, with `shut`
    /// shut.
    fn fed_through(
        &self,
        system: &System,
        through: JointId,
        shut: Option<JointId>,
        targets: &[JointId],
    ) -> Vec<JointId> {
        let without = |cut: Option<JointId>| {
            // A standby is put to work by opening its stop valves.
            Tree::spread(self.piping, &[through], Service::Agent, |joint| {
                Some(joint) != shut && Some(joint) != cut
            })
        };
        let whole = without(None);
        let Some(&root) = system.roots.iter().find(|&&root| whole.reaches(root)) else {
            return Vec::new();
        };
        let mut fed: Vec<JointId> = targets
            .iter()
            .copied()
            .filter(|&target| target != through && whole.reaches(target))
            .collect();
        // The way in and the way out must be two: no one joint may cut it off from both the source
        // and the target.
        for cut in whole.upstream(root).map(|path| whole.paths[path].to) {
            let rest = without(Some(cut));
            if !system.roots.iter().any(|&root| root != cut && rest.reaches(root)) {
                fed.retain(|&target| target != cut && rest.reaches(target));
            }
        }
        fed
    }

    /// The elements of a kind that a valve can feed. `alone`: only those that no other of its kind
    /// could feed in its place.
    fn fed_by(&self, item: &Item, kind: Kind, alone: bool) -> Known<List> {
        let (system, graph) = (self.system()?, &self.piping.graph);
        let own = self.traced_joint(system, item.id)?;
        let joints = |kind: Kind| {
            system
                .tree
                .paths
                .iter()
                .map(|path| path.to)
                .filter(move |&joint| graph[joint].kind.serves_as(kind))
        };
        let mut fed = self.fed_through(system, own, None, &joints(kind).collect::<Vec<_>>());
        for other in joints(graph[own].kind).filter(|&other| alone && other != own) {
            if fed.is_empty() {
                break;
            }
            let backed = self.fed_through(system, other, Some(own), &fed);
            fed.retain(|joint| !backed.contains(joint));
        }
        // Where the network is broken, the standby may be what is cut off.
        if alone && !fed.is_empty() {
            self.whole(system)?;
        }
        Ok(fed
            .into_iter()
            .map(|joint| Item::new(graph[joint].element))
            .collect::<List>()
            .complete_if(self.whole(system)))
    }

    /// The length of `paths` up to the first joint that is no plain coupling.
    fn straight(&self, paths: impl Iterator<Item = (RunId, JointId)>) -> f64 {
        let mut length = 0.0;
        for (run, far) in paths {
            length += self.piping.graph[run].length;
            if self.piping.graph[far].kind != Kind::Coupling {
                let take_out =
                    self.piping.graph[run].take_out[usize::from(self.piping.ends(run)[1] == far)];
                return length - f64::from(take_out);
            }
        }
        length
    }

    /// Where a plate's opening lies, found by looking through it; as declared, if its body has
    /// none.
    fn orifice_position(&self, item: &Item) -> Known<std::sync::Arc<str>> {
        let given = &self.building.inputs[item.id];
        let seen = || {
            let (path, solid) = (self.arrival(item).ok()?, self.building.solid(item.id)?);
            let (axis, radius) = (
                self.piping.leaving(path.run, path.to),
                self.piping.bore(self.building, path.run).ok()? / 2.0,
            );
            let up = crate::model::Vec3::Z.reject_from_normalized(axis).try_normalize()?;
            let grid = (-10..=10)
                .flat_map(|x| (-10..=10).map(move |y| Vec2::new(x.into(), y.into()) / 10.5))
                .filter(|at| at.length() < 0.97);
            let from = |at: &Vec2| {
                self.piping.graph[path.to].point
                    + (up * at.y + up.cross(axis) * at.x) * radius
                    + axis
            };
            let (open, shut): (Vec<Vec2>, Vec<Vec2>) =
                grid.partition(|at| solid.aim(from(at), -axis, 2.0).is_none());
            let middle = (!open.is_empty() && !shut.is_empty())
                .then(|| open.iter().sum::<Vec2>() / open.len() as f64)?;
            Some(match middle {
                _ if middle.length() < 0.05 => "centre",
                _ if middle.y.abs() < 2.0 * middle.x.abs() => "side",
                _ if middle.y < 0.0 => "bottom",
                _ => "top",
            })
        };
        let declared = || given.text(&inputs::DECLARED_ORIFICE_POSITION);
        seen()
            .map(Into::into)
            .or_else(declared)
            .ok_or_else(|| given.need(&inputs::DECLARED_ORIFICE_POSITION, None))
    }

    /// The radius of the arc that an elbow's legs would be tangent to.
    fn bend_radius(&self, item: &Item) -> Known<f64> {
        let joint = self.piping.joint_of(item.id).ok_or_else(Unknown::geometry)?;
        let [a, b] = self.piping.runs_at(joint).map(|(run, _)| run).collect::<Vec<_>>()[..] else {
            return Err(untraced());
        };
        let take_out = |run: RunId| {
            f64::from(
                self.piping.graph[run].take_out[usize::from(self.piping.ends(run)[1] == joint)],
            )
        };
        let turn = line::angle(-self.piping.leaving(a, joint), self.piping.leaving(b, joint));
        crate::base::known::finite(take_out(a).min(take_out(b)) / (turn / 2.0).tan())
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) =>
    (building, piping) = (facts.building, facts.piping);
    "length" Number(M), "A pipe's own length" "管段自身长度"
        => facts.pipe(item)?.length.ok_or_else(Unknown::geometry)?.value;
    "has_centreline" Flag,
        "A pipe's body or ports give it a centreline" "可由几何体或端口得到管段中心线"
        => facts.pipe(item)?.tube.is_some();
    "has_size" Flag, "A pipe has some diameter, stated or drawn" "管段有给定或可量得的直径"
        => facts
            .pipe(item)
            .map(|pipe| pipe.nominal.is_some() || pipe.outer.is_some() || pipe.bore.is_some())?;
    "size" Number(ONE),
        "Nominal diameter in millimetres; a valve's is that of the pipe after it, unless stated"
        "公称直径（mm 数值）；阀门未给出时取其下游管段的"
        => facts.size(item)?;
    "outer" Number(MM), "A pipe's outer diameter" "管段外径"
        => facts
            .pipe(item)?
            .outer
            .ok_or_else(|| building.inputs[item.id].need(&inputs::OUTER_DIAMETER, None))?
            .value;
    "drawn_diameter" Number(MM), "The diameter of a pipe's body" "管段几何体的直径"
        => 2.0 * facts.pipe(item)?.tube.as_ref().ok_or_else(Unknown::geometry)?.radius;
    "bore" Number(MM),
        "The inner diameter of a pipe, or of the pipe that leads to anything else"
        "管段内径；其他构件取其上游管段的内径"
        => match facts.pipe(item) {
            Ok(pipe) => {
                pipe.bore
                    .ok_or_else(|| building.inputs[item.id].need(&inputs::WALL_THICKNESS, None))?
                    .value
            }
            Err(_) => piping.bore(building, facts.arrival(item)?.run)?,
        };
    "upstream_size" Number(ONE), "The nominal diameter of the pipe before it" "上游管段的公称直径"
        => facts.size_before(
            facts.system()?,
            if facts.pipe(item).is_ok() {
                facts.arrival(item)?.from
            } else {
                facts.arrival(item)?.to
            },
        )?;
    "downstream_size" Number(ONE), "The nominal diameter of the pipe after it" "下游管段的公称直径"
        => facts.size_after(item)?;
    "joined" Flag, "It can be traced to the source" "可追踪到起点"
        => {
            let system = facts.system()?;
            facts
                .traced_joint(system, item.id)
                .map(|_| true)
                .or_else(|_| facts.whole(system).map(|()| false))?
        };
    "carries_flow" Flag,
        "A fitting, valve or meter lies on the way to a nozzle or outlet"
        "管件、阀门或水表位于通向喷头或出水口的流路上"
        => {
            let system = facts.system()?;
            let flows = |joint| {
                system.roots.contains(&joint)
                    || system.discharges.iter().any(|discharge| discharge.tree.reaches(joint))
            };
            piping.joints_of(item.id).any(flows) || facts.whole(system).map(|()| false)?
        };
    "throttle" Flag, "It is a throttle pipe" "为节流管"
        => building.is_throttle(item.id);
    "slope" Number(DEG),
        "The angle at which flow arrives, above the level" "来流方向与水平面的夹角（向上为正）"
        => facts
            .arrival(item)
            .map(|path| (-piping.leaving(path.run, path.to).z).clamp(-1.0, 1.0).asin())?;
    "straight_before" Number(M), "The straight pipe before it" "上游直管段长度"
        => {
            let tree = &facts.system()?.tree;
            facts.straight(
                tree.upstream(facts.arrival(item)?.to)
                    .map(|path| (tree.paths[path].run, tree.paths[path].from)),
            )
        };
    "straight_after" Number(M), "The straight pipe after it" "下游直管段长度"
        => facts.straight(
            facts.onward(facts.system()?, facts.arrival(item)?.to).map(|path| (path.run, path.to)),
        );
    "branch_length" Number(M),
        "The pipe from it back to the nearest deluge valve or run that sprays"
        "自该构件至最近的雨淋阀或喷雾管段的管长"
        => {
            let system = facts.system()?;
            let dead = |path: &&Path| {
                !system.discharges.iter().any(|discharge| discharge.tree.reaches(path.to))
            };
            let way = system
                .tree
                .upstream(facts.traced_joint(system, item.id)?)
                .map(|path| &system.tree.paths[path]);
            way.take_while(dead).map(|path| piping.graph[path.run].length).sum::<f64>()
        };
    "downstream" @kind Many(Class::Element),
        "Elements of a kind that it feeds" "其下游某一种类的构件"
        => facts.downstream(item, |joint| piping.graph[joint].kind.serves_as(kind))?;
    "can_feed" @kind %kept Many(Class::Element),
        "Elements of a kind that flow through it can reach, round any loop"
        "经过它的水流（含经环路）能到达的某一种类构件"
        => facts.fed_by(item, kind, false)?;
    "without_standby" @kind %kept Many(Class::Element),
        "Those of them that no other of its kind could feed if it were shut"
        "其中在它关闭后无法经另一同类构件供给的部分"
        => facts.fed_by(item, kind, true)?;
    "unstrained_nozzles" Many(Class::Element),
        "Nozzles that it feeds with no strainer between" "与它之间没有过滤器的下游喷头"
        => {
            let tree = &facts.system()?.tree;
            let own = facts.traced_joint(facts.system()?, item.id)?;
            let last =
                tree.last(|joint| joint == own || piping.graph[joint].kind == Kind::Strainer);
            let strangers = facts.system()?.tree.downstream(own).into_iter();
            let strangers = strangers.map(|path| piping.graph[tree.paths[path].to].element);
            facts.none_might_be(strangers, Kind::Strainer)?;
            facts.downstream(item, |joint| {
                piping.graph[joint].kind == Kind::Nozzle
                    && tree.path_to(joint).is_some_and(|path| last[path] == Some(own))
            })?
        };
    "orifice_position" Text,
        "Where a plate's opening is: bottom, top, side or centre"
        "孔板开孔位置：bottom、top、side 或 centre"
        => facts.orifice_position(item)?;
    "bend_radius" Number(MM), "An elbow's radius" "弯头的弯曲半径"
        => facts.bend_radius(item)?;
}
