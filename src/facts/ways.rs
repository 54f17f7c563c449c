//! Where an element stands on the way from the source: behind what, after what, and on what ring.

use super::Facts;
use super::Ty::*;
use super::value::{Class, Item, List, Subject};
use crate::base::known::every;
use crate::base::{Known, Unknown};
use crate::model::{ElementId, Kind};
use crate::network::{
    DefectKind, JointId, Path, Piping, RunId, Service, System, Tree, is_stop_valve, untraced,
};
use crate::units::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// A stub that rises by less than this runs level.
const LEVEL: f64 = 0.005;

/// The piping through which any pump or source could feed a nozzle or outlet.
#[derive(Default)]
struct Lines(OnceCell<Tree>);

/// By kind, what no such element parts from the release valves and nozzles.
#[derive(Default)]
struct Unparted(RefCell<FxHashMap<Kind, FxHashSet<ElementId>>>);

/// The release valves that take their water from a ring.
#[derive(Default)]
struct RingFed(OnceCell<FxHashSet<JointId>>);

/// A loop whose narrowest pipe is under this share of a valve's size cannot feed it.
const RING_SIZE: f64 = 0.6;

/// The joints that lie on a loop, each with the narrowest size of the widest loop that it is on.
fn on_loops(tree: &Tree, piping: &Piping, size: impl Fn(RunId) -> u32) -> FxHashMap<JointId, u32> {
    let mut found: FxHashMap<JointId, u32> = FxHashMap::default();
    for &chord in &tree.chords {
        let [mut one, mut other] = piping.ends(chord);
        let (mut joints, mut narrowest) = (vec![one, other], size(chord));
        while one != other {
            if tree.path_to(one) < tree.path_to(other) {
                std::mem::swap(&mut one, &mut other);
            }
            let Some(path) = tree.path_to(one).map(|path| &tree.paths[path]) else { break };
            (one, narrowest) = (path.from, narrowest.min(size(path.run)));
            joints.push(one);
        }
        for joint in joints {
            let widest = found.entry(joint).or_default();
            *widest = narrowest.max(*widest);
        }
    }
    found
}

impl<'a> Facts<'a> {
    pub fn lines(&self, system: &System) -> &Tree {
        self.kept::<Lines>().0.get_or_init(|| {
            let all = Tree::grow(self.piping, system.feeds(), |_| true);
            let nozzles = system.nozzles.iter().filter_map(|&nozzle| self.piping.joint_of(nozzle));
            all.towards(self.piping, nozzles.chain(system.outlet), true)
        })
    }

    /// A declared source may have pipework before it, which is a branch that leads to no nozzle.
    fn before_source(&self, system: &System, kind: Kind) -> Known<Vec<JointId>> {
        let (tree, lines) = (&system.tree, self.lines(system));
        let is_ahead = |path: &&Path| path.parent.is_none() && !lines.reaches(path.to);
        let mut found: Vec<JointId> = Vec::new();
        for first in tree.paths.iter().filter(is_ahead) {
            found.push(first.to);
            found.extend(tree.downstream(first.to).into_iter().map(|path| tree.paths[path].to));
        }
        found.retain(|&joint| self.piping.graph[joint].kind.serves_as(kind));
        let is_broken = system.defects.iter().any(|defect| defect.kind == DefectKind::OpenEnd);
        if found.is_empty() && is_broken { Err(untraced()) } else { Ok(found) }
    }

    /// Whether every way to an element from the source passes a `kind`.
    fn is_behind(&self, item: &Item, kind: Kind) -> Known<bool> {
        let (system, graph) = (self.system()?, &self.piping.graph);
        let joint = self.traced_joint(system, item.id)?;
        if system.roots.contains(&joint) {
            return Ok(!self.before_source(system, kind)?.is_empty());
        }
        let passes = |joint: JointId| !graph[joint].kind.serves_as(kind);
        let grow = || Rc::new(Tree::grow(self.piping, system.feeds(), passes));
        let short = self.short_of.borrow_mut().entry(kind).or_insert_with(grow).clone();
        // What lies beyond a shut valve stands where that valve does.
        let way = system.tree.upstream(joint).map(|path| system.tree.paths[path].from);
        let valve = way.filter(|&before| self.piping.is_shut(before)).last();
        match short.reaches(valve.unwrap_or(joint)) {
            true => system.traced.clone().map(|()| false),
            false => Ok(true),
        }
    }

    /// Whether every way from a pipe to a release valve, or with none to a nozzle, passes a `kind`.
    fn is_parted_by(&self, item: &Item, kind: Kind) -> Known<bool> {
        let (system, piping) = (self.system()?, self.piping);
        self.traced_joint(system, item.id)?;
        let work = || {
            let mut ends: Vec<JointId> = system.releases.iter().copied().collect();
            ends.extend(system.nozzles.iter().filter_map(|&nozzle| piping.joint_of(nozzle)));
            let near = Tree::spread(piping, &ends, Service::Agent, |joint| {
                !piping.graph[joint].kind.serves_as(kind)
                    && (!piping.is_shut(joint) || !is_stop_valve(piping.graph[joint].kind))
            });
            let pipes = near.runs().filter_map(|run| piping.graph[run].pipe);
            pipes
                .chain(
                    near.joints()
                        .map(|joint| &piping.graph[joint])
                        .filter(|at| !at.bare)
                        .map(|at| at.element),
                )
                .collect()
        };
        let mut known = self.kept::<Unparted>().0.borrow_mut();
        Ok(!known.entry(kind).or_insert_with(work).contains(&item.id))
    }

    /// The last of a kind on each way from a source to an element.
    fn ahead(&self, item: &Item, kind: Kind) -> Known<List> {
        let (system, piping) = (self.system()?, self.piping);
        let own = self.traced_joint(system, item.id)?;
        let found = if system.roots.contains(&own) {
            self.before_source(system, kind)?
        } else {
            let is_wanted =
                |joint: JointId| joint != own && piping.graph[joint].kind.serves_as(kind);
            let supply = Tree::grow(piping, system.feeds(), |joint| joint != own);
            let back =
                Tree::grow(piping, &[own], |joint| supply.reaches(joint) && !is_wanted(joint));
            let forth = Tree::grow(piping, system.feeds(), |joint| {
                !back.reaches(joint) || is_wanted(joint) && system.roots.contains(&joint)
            });
            back.joints().filter(|&joint| is_wanted(joint) && forth.reaches(joint)).collect()
        };
        let found: List =
            found.into_iter().map(|joint| Item::new(piping.graph[joint].element)).collect();
        Ok(found.complete_if(system.traced.clone()))
    }

    /// A valve is on a ring if the place where its own branch leaves the shared main is.
    fn ring_fed(&self, system: &System) -> &FxHashSet<JointId> {
        self.kept::<RingFed>().0.get_or_init(|| {
            let wet = system.wet(self.piping);
            let size = |run| self.piping.nominal(self.building, run).unwrap_or(0);
            let looped = on_loops(&wet, self.piping, size);
            let valves = wet.totals(|joint| f64::from(system.releases.contains(&joint)));
            let is_fed = |&valve: &JointId| {
                let own = wet.upstream(valve).take_while(|&path| valves[path] <= 1.0).last();
                let needed = wet.path_to(valve).map_or(0, |inlet| size(wet.paths[inlet].run));
                let ring = own.and_then(|first| looped.get(&wet.paths[first].from));
                ring.is_some_and(|&ring| f64::from(ring) >= RING_SIZE * f64::from(needed))
            };
            system.releases.iter().copied().filter(is_fed).collect()
        })
    }

    /// A plain stop valve on a stub that falls from the line, or runs level, and leads nowhere.
    pub fn is_plain_drain(&self, system: &System, valve: JointId) -> bool {
        let (tree, graph, lines) = (&system.tree, &self.piping.graph, self.lines(system));
        if !is_stop_valve(graph[valve].kind) || lines.reaches(valve) {
            return false;
        }
        let stub = tree
            .upstream(valve)
            .map(|path| &tree.paths[path])
            .find(|path| lines.reaches(path.from));
        let beyond = tree.downstream(valve).into_iter().map(|path| graph[tree.paths[path].to].kind);
        stub.is_some_and(|stub| {
            graph[valve].point.z <= graph[stub.from].point.z + LEVEL
                && !system.roots.contains(&stub.from)
        }) && beyond.into_iter().all(Kind::is_pipework)
    }

    pub fn plain_drains(&self, system: &System, joints: impl Iterator<Item = JointId>) -> List {
        let graph = &self.piping.graph;
        let drains = joints.filter(|&joint| self.is_plain_drain(system, joint));
        drains.map(|joint| Item::new(graph[joint].element)).collect()
    }

    /// The narrowest pipe between an element and the line that its branch leaves.
    fn branch_size(&self, item: &Item) -> Known<u32> {
        let system = self.system()?;
        let way = system.tree.upstream(self.traced_joint(system, item.id)?);
        let branch = way
            .map(|path| &system.tree.paths[path])
            .take_while(|path| !self.lines(system).reaches(path.to));
        let pipes = branch.filter(|path| self.piping.graph[path.run].pipe.is_some());
        let sizes = every(pipes.map(|path| self.piping.nominal(self.building, path.run)))?;
        sizes.into_iter().min().ok_or_else(Unknown::geometry)
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => _ = ();
    "behind" @kind Flag,
        "Every open way to it from a source passes one of a kind"
        "自起点到它的每条开通的通路都经过某一种类构件"
        => facts.is_behind(item, kind)?;
    "before" @kind Flag,
        "Every open way from it to a deluge, selector or control valve or a nozzle passes one of a kind"
        "自它到雨淋阀、选择阀、控制阀或喷头的每条开通的通路都经过某一种类构件"
        => facts.is_parted_by(item, kind)?;
    "ahead" @kind %kept Many(Class::Element),
        "The last element of a kind on each way to it from a source"
        "自起点到它的各条通路上，位于它之前最近的某一种类构件"
        => facts.ahead(item, kind)?;
    "in_line" Flag,
        "A fitting or device lies between a source, standby pumps included, and a nozzle or outlet"
        "管件或装置位于起点（含备用泵）至喷头或出水口的通路上"
        => {
            let system = facts.system()?;
            facts.piping.joints_of(item.id).any(|joint| facts.lines(system).reaches(joint))
                || facts.whole(system).map(|()| false)?
        };
    "on_ring" Flag,
        "A deluge or control valve's own branch leaves a ring main"
        "雨淋阀或控制阀的专用支管自环状管道接出"
        => {
            let system = facts.system()?;
            facts.ring_fed(system).contains(&facts.traced_joint(system, item.id)?)
                || facts.whole(system).map(|()| false)?
        };
    "plain_drains" Many(Class::Element),
        "Stop valves behind it that stand as drains do" "其下游处于放水阀位置的普通阀门"
        => {
            let system = facts.system()?;
            let below = system.tree.downstream(facts.traced_joint(system, item.id)?);
            facts.plain_drains(system, below.into_iter().map(|path| system.tree.paths[path].to))
        };
    "branch_size" Number(ONE),
        "The least nominal diameter on the side branch that leads to it" "通向它的支管的最小公称直径"
        => facts.branch_size(item)?;
}
