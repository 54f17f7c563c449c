//! What a topic shows: its camera, what is selected and hidden, and the picture of that.

use super::canvas::{Camera, Canvas, Ink};
use crate::geometry::{Bounds, Index};
use crate::judge::Finding;
use crate::model::{ElementId, Kind, Mesh, Vec3};
use crate::network::Network;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::OnceLock;

/// BCF advises against longer lists of components.
const MOST_COMPONENTS: usize = 1000;

pub struct View {
    pub camera: Camera,
    pub selected: Vec<String>,
    /// The walls and slabs that may stand in the camera's way.
    pub hidden: Vec<String>,
    pub shows_rooms: bool,
    pub shows_openings: bool,
    pub png: Vec<u8>,
}

/// A project, ready to be drawn from many sides.
pub struct Stage<'a> {
    network: &'a Network,
    bounds: Vec<Option<Bounds>>,
    index: Index,
    /// Of all the piping.
    overview: Option<Bounds>,
    outlines: Vec<OnceLock<Vec<[Vec3; 2]>>>,
}

fn encloses(kind: Kind) -> bool {
    matches!(kind, Kind::Wall | Kind::Slab | Kind::Ceiling)
}

fn is_outlined(kind: Kind) -> bool {
    kind == Kind::Room || encloses(kind)
}

fn is_global_id(guid: &str) -> bool {
    guid.len() == 22
        && guid.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
}

/// The edges at which a surface folds or ends.
fn creases(mesh: &Mesh) -> Vec<[Vec3; 2]> {
    let mut first = FxHashMap::default();
    let welded: Vec<u32> = (0..)
        .zip(&mesh.points)
        .map(|(at, point)| *first.entry((*point * 1e4).round().as_i64vec3()).or_insert(at))
        .collect();
    let mut open: FxHashMap<[u32; 2], Vec3> = FxHashMap::default();
    let mut folds = BTreeSet::new();
    for (triangle, [p, q, r]) in mesh.triangles.iter().zip(mesh.corners()) {
        let Some(normal) = (q - p).cross(r - p).try_normalize() else { continue };
        let [a, b, c] = triangle.map(|corner| welded[corner as usize]);
        for edge in [[a, b], [b, c], [c, a]].map(|[from, to]| [from.min(to), from.max(to)]) {
            match open.remove(&edge) {
                Some(other) if other.dot(normal).abs() < 0.9 => _ = folds.insert(edge),
                Some(_) => {}
                None => _ = open.insert(edge, normal),
            }
        }
    }
    folds.extend(open.into_keys());
    folds.into_iter().map(|edge| edge.map(|end| mesh.points[end as usize])).collect()
}

impl<'a> Stage<'a> {
    pub fn new(network: &'a Network) -> Self {
        let building = &network.building;
        let of = |(id, kind): (ElementId, &Kind)| {
            let is_scenery = !matches!(kind, Kind::Other | Kind::Opening);
            is_scenery
                .then(|| building.bounds(id))
                .flatten()
                .filter(|bounds| bounds.size().is_finite())
        };
        let bounds: Vec<Option<Bounds>> = building.kinds.par_iter().enumerate().map(of).collect();
        let placed = || bounds.iter().enumerate().filter_map(|(id, bounds)| Some((id, (*bounds)?)));
        Stage {
            index: Index::new(placed()),
            overview: placed()
                .filter(|&(id, _)| building.kinds[id].is_piping())
                .map(|(_, bounds)| bounds)
                .reduce(Bounds::join),
            outlines: bounds.iter().map(|_| OnceLock::new()).collect(),
            network,
            bounds,
        }
    }

    /// Returns the number of triangles and lines drawn.
    fn draw(&self, canvas: &mut Canvas, id: ElementId, selected: bool) -> usize {
        let Network { building, piping, .. } = self.network;
        let (kind, thickness) = (building.kinds[id], if selected { 3.0 } else { 1.0 });
        let bodies = [id].into_iter().chain(
            building
                .parts
                .get(&id)
                .into_iter()
                .flatten()
                .copied()
                .filter(|_| selected && kind != Kind::Room),
        );
        let ink = |usual: Ink| if selected { Ink::Finding } else { usual };
        let mut drawn = 0;
        for (part, solid) in bodies.filter_map(|part| Some((part, building.solid(part)?))) {
            if is_outlined(kind) {
                let outline = self.outlines[part].get_or_init(|| creases(&solid.mesh));
                outline.iter().for_each(|&edge| canvas.line(edge, thickness, ink(Ink::Outline)));
                drawn += outline.len();
            } else {
                canvas.mesh(
                    &solid.mesh,
                    ink(if kind.is_piping() { Ink::Piping } else { Ink::Object }),
                );
                drawn += solid.mesh.triangles.len();
            }
        }
        // From afar a pipe is thinner than a pixel.
        for ends in piping.pipes[id]
            .iter()
            .flat_map(|pipe| &pipe.tube)
            .flat_map(|tube| tube.path.windows(2))
        {
            canvas.line([ends[0], ends[1]], thickness, ink(Ink::Piping));
        }
        drawn
    }

    /// A finding that points at nothing in the model gets all the piping. `width` is the picture's.
    pub fn view(&self, finding: &Finding, width: usize) -> Option<View> {
        let building = &self.network.building;
        let point = finding.position_m.map(Vec3::from).filter(|point| point.is_finite());
        let elements = &finding.elements[..finding.elements.len().min(MOST_COMPONENTS)];
        let ids: BTreeSet<ElementId> = elements.iter().filter_map(|element| element.id).collect();
        let boxes = ids
            .iter()
            .filter_map(|&id| self.bounds[id].or_else(|| building.bounds(id)))
            .chain(point.map(Bounds::at));
        let focus = boxes
            .reduce(Bounds::join)
            .or(self.overview)
            .filter(|focus| focus.size().length().is_finite());
        let focus = focus.unwrap_or(Bounds::at(Vec3::ZERO));
        // A vent or a door says little without some of its room.
        let camera = Camera::on(
            focus,
            if ids.iter().all(|&id| building.kinds[id].is_piping()) { 1.2 } else { 3.5 },
        );

        // The surroundings, nearest first, until the picture has cost enough.
        let (mut canvas, mut budget) = (Canvas::new(camera, width), width * width / 8);
        let in_sight = |id: &ElementId| {
            self.bounds[*id]
                .is_some_and(|bounds| bounds.distance(focus.centre()) < 2.0 * camera.distance)
        };
        for id in
            self.index.nearest(focus.centre()).take_while(in_sight).filter(|id| !ids.contains(id))
        {
            budget = budget.saturating_sub(self.draw(&mut canvas, id, false) + 20);
            if budget == 0 {
                break;
            }
        }
        // Small things show through whatever hides them. A protected object must not hide its own
        // nozzles.
        let is_large = |&id: &ElementId| {
            !building.kinds[id].is_piping()
                && self.bounds[id].is_some_and(|bounds| bounds.size().length() > 2.0)
        };
        let (large, small): (Vec<ElementId>, _) =
            ids.iter().copied().partition(|id| is_large(id) && !is_outlined(building.kinds[*id]));
        large.into_iter().for_each(|id| _ = self.draw(&mut canvas, id, true));
        canvas.new_layer();
        small.into_iter().for_each(|id| _ = self.draw(&mut canvas, id, true));
        canvas.new_layer();
        point.into_iter().for_each(|point| canvas.ring(point));

        let selected: BTreeSet<&str> = elements
            .iter()
            .map(|element| element.guid.as_str())
            .filter(|guid| is_global_id(guid))
            .collect();
        let between = self
            .index
            .within(focus.join(Bounds::at(camera.eye)))
            .into_iter()
            .filter(|&id| encloses(building.kinds[id]));
        let hidden: BTreeSet<&str> = between.map(|id| &*building.model.elements[id].guid).collect();
        let hidden = hidden
            .into_iter()
            .filter(|guid| is_global_id(guid) && !selected.contains(guid))
            .take(MOST_COMPONENTS);
        let shows = |kind: Kind| ids.iter().any(|&id| building.kinds[id] == kind);
        Some(View {
            camera,
            hidden: hidden.map(str::to_owned).collect(),
            selected: selected.iter().copied().map(str::to_owned).collect(),
            shows_rooms: shows(Kind::Room),
            shows_openings: shows(Kind::Opening),
            png: canvas.png().ok()?,
        })
    }
}
