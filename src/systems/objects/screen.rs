//! What is physically there to stop spray.

use crate::facts::DischargeFacts;
use crate::geometry::{Bounds, Index, Solid};
use crate::model::{ElementId, Kind, Vec3};

/// The system's own pipes are routed round its cones, and those thinner than this are wetted past.
const OWN_MAIN: f64 = 0.1;
/// A support no larger than this any way is a hanger or clamp.
const HANGER: f64 = 1.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Nature {
    /// A piece of the protected object, by its number.
    Own(usize),
    /// The building, which may bury a face for good.
    Fabric,
    /// Its class says that it is real.
    Plant,
    /// It may be real, or only mark a space.
    Proxy,
}

#[derive(Clone, Copy)]
pub struct Obstacle<'a> {
    pub element: ElementId,
    pub solid: &'a Solid,
    pub nature: Nature,
}

/// Obstacles, found by place.
pub struct Screen<'a> {
    pub obstacles: Vec<Obstacle<'a>>,
    index: Index,
}

impl<'a> Screen<'a> {
    pub fn new(obstacles: Vec<Obstacle<'a>>) -> Self {
        let index = Index::new(obstacles.iter().map(|obstacle| obstacle.solid.bounds).enumerate());
        Screen { obstacles, index }
    }

    pub fn without(mut self, unwanted: impl Fn(ElementId) -> bool) -> Self {
        self.obstacles.retain(|obstacle| !unwanted(obstacle.element));
        Screen::new(self.obstacles)
    }

    pub fn within(&self, bounds: Bounds) -> Vec<&Obstacle<'a>> {
        self.index.within(bounds).into_iter().map(|at| &self.obstacles[at]).collect()
    }

    pub fn first(&self, from: Vec3, direction: Vec3, reach: f64) -> Option<(ElementId, f64)> {
        let near = self.within(Bounds::at(from).join(Bounds::at(from + direction * reach)));
        let hits = near.into_iter().filter_map(|obstacle| {
            Some((obstacle.element, obstacle.solid.ray(from, direction, reach)?.distance))
        });
        hits.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn blocks(&self, from: Vec3, direction: Vec3, reach: f64) -> bool {
        let along = Bounds::at(from).join(Bounds::at(from + direction * reach));
        self.index.any(along, |at| self.obstacles[at].solid.blocks(from, direction, reach))
    }
}

impl<'a> DischargeFacts<'a> {
    /// The thick pipes that carry this discharge.
    fn own_mains(self) -> Vec<ElementId> {
        let (building, piping) = (self.case.building, self.case.piping);
        let runs = self.case.discharge.tree.paths.iter().map(|path| path.run);
        let thick =
            runs.filter(|&run| piping.outer(building, run).is_ok_and(|outer| outer >= OWN_MAIN));
        thick.filter_map(|run| piping.graph[run].pipe).collect()
    }

    /// All that stands within `bounds`, the object's own elements included.
    pub fn obstacles(self, bounds: Bounds) -> Vec<Obstacle<'a>> {
        let (building, system, mains) = (self.case.building, self.case.system, self.own_mains());
        let tips: Vec<Vec3> =
            self.sprays().iter().filter_map(|spray| Some(spray.aim.as_ref().ok()?.tip)).collect();
        let obstacle = |element: ElementId| {
            let is_own_pipework =
                system.elements.binary_search(&element).is_ok() && !mains.contains(&element);
            if is_own_pipework || !building.is_physical(element) {
                return None;
            }
            let solid = building.solid(element)?;
            let nature = match building.kinds[element] {
                Kind::Support if solid.bounds.size().truncate().max_element() <= HANGER => {
                    return None;
                }
                Kind::Wall | Kind::Slab | Kind::Door | Kind::Window | Kind::Structure => {
                    Nature::Fabric
                }
                Kind::Equipment if building.is_proxy(element) => Nature::Proxy,
                _ => Nature::Plant,
            };
            // Nothing bulky and real has a nozzle inside it; a frame may clash with one.
            let is_symbol = nature == Nature::Proxy
                && tips.iter().any(|&tip| solid.contains(tip))
                && building.may_be_space(element);
            (!is_symbol).then_some(Obstacle { element, solid, nature })
        };
        let near = building.any_within(|kind| !matches!(kind, Kind::Room | Kind::Opening), bounds);
        near.into_iter().filter_map(obstacle).collect()
    }

    pub fn screen(self, bounds: Bounds) -> Screen<'a> {
        Screen::new(self.obstacles(bounds))
    }
}
