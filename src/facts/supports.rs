//! The supports along a discharge's pipes, and the spans between them.

use super::DischargeFacts;
use super::Ty::*;
use super::value::{Between, Class, Gap, List, Subject};
use crate::base::Unknown;
use crate::geometry::{Bounds, line};
use crate::model::{ElementId, Kind, Vec3};
use crate::network::{JointId, RunId};

/// A support or a signal device is on a pipe if it comes this near to the pipe's wall.
const ON_PIPE: f64 = 0.1;
/// A span that rises by more than this share of its length is a riser.
const RISER: f64 = 0.9;

impl<'a> DischargeFacts<'a> {
    fn axis(self, path: usize) -> [Vec3; 2] {
        let path = &self.case.discharge.tree.paths[path];
        [path.from, path.to].map(|joint| self.case.piping.graph[joint].point)
    }

    /// Elements of a kind that touch a path's pipe, with how far along it they stand.
    pub fn on_path(self, path: usize, kind: Kind) -> Vec<(ElementId, f64)> {
        let path = &self.case.discharge.tree.paths[path];
        self.on_run(path.run, [path.from, path.to], kind)
    }

    /// The same of a run, measured from the first of its `ends`.
    pub fn on_run(self, run: RunId, ends: [JointId; 2], kind: Kind) -> Vec<(ElementId, f64)> {
        let (building, piping) = (self.case.building, self.case.piping);
        let mut axis = piping.centreline(run);
        if piping.ends(run) != ends {
            axis.reverse();
        }
        let reach = ON_PIPE + piping.outer(building, run).unwrap_or(0.1) / 2.0;
        let touching = |id: ElementId| {
            let (centre, solid) = (building.position(id)?, building.solid(id));
            let foot = line::project(&axis, centre);
            let gap = |[from, to]: &[Vec3; 2]| {
                solid.map_or(foot.point.distance(centre), |solid| {
                    solid.distance_to_segment(*from, *to)
                })
            };
            axis.array_windows().any(|piece| gap(piece) <= reach).then_some((id, foot.along))
        };
        Bounds::of(axis.iter().copied())
            .into_iter()
            .flat_map(|bounds| building.within(kind, bounds.grown(reach)))
            .filter_map(touching)
            .collect()
    }

    /// The lengths of pipe from each support to the next, from the source, and to each nozzle.
    fn spans(self) -> List {
        let (piping, tree) = (self.case.piping, &self.case.discharge.tree);
        let modelled = self.case.building.models(Kind::Support, &self.case.system.inputs);
        // At the end of each path: the last support, the length since it, how much of that is
        // upright, and the narrowest run.
        let mut open: Vec<(ElementId, f64, f64, RunId)> = Vec::new();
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
            let size = |run| piping.nominal(self.case.building, run).unwrap_or(0);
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
                        between: Between::Supports { run, upright: upright > RISER * length },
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
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "supports" Many(Class::Element), "Supports that touch its pipes" "与其管道接触的支吊架"
        => {
            let modelled = facts.building.models(Kind::Support, &discharge.case.system.inputs);
            let paths = 0..if modelled.is_ok() { discharge.tree.paths.len() } else { 0 };
            discharge
                .items(
                    paths.flat_map(|path| discharge.on_path(path, Kind::Support)).map(|(id, _)| id),
                )
                .complete_if(modelled)
                .complete_if(discharge.traced())
        };
    "spans" Many(Class::Straight), "Lengths of pipe between supports" "相邻支吊架之间的管长"
        => discharge.spans();
}
