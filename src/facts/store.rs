//! Facts of a system's containers and pumps, and of the closed pipe between its valves.

use super::Ty::*;
use super::{Class, Facts, Group, Item, List, Subject};
use crate::base::known::sum;
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::{Form, Solid};
use crate::model::{ElementId, Kind, Vec2, Vec3};
use crate::network::{JointId, Site, System, THROW, Tree};
use crate::units::*;

/// Containers with no more than this between them stand in one bank, with no aisle.
const BANK_GAP: f64 = 0.5;

impl Facts<'_> {
    fn vessels(&self, system: &System, kind: Kind, wanted: impl Fn(ElementId) -> bool) -> List {
        let all: Vec<ElementId> = system
            .vessels
            .iter()
            .copied()
            .filter(|&vessel| self.site.kinds[vessel] == kind)
            .collect();
        let modelled = if all.is_empty() && kind == Kind::Container {
            Err(Site::lacks(kind))
        } else {
            system.traced.clone()
        };
        all.into_iter()
            .filter(|&vessel| wanted(vessel))
            .map(Item::new)
            .collect::<List>()
            .complete_if(modelled)
    }

    fn elements_in(&self, tree: &Tree) -> Vec<ElementId> {
        let graph = &self.piping.graph;
        tree.paths
            .iter()
            .flat_map(|path| {
                graph[path.run]
                    .pipe
                    .into_iter()
                    .chain((!graph[path.to].bare).then_some(graph[path.to].element))
            })
            .collect()
    }

    fn of_kind(&self, elements: &[ElementId], kind: Kind) -> List {
        let is_hose = |id: ElementId| {
            self.site.model.elements[id].predefined.as_deref() == Some("FLEXIBLESEGMENT")
                || self.site.is_called(id, Kind::Flexible.words())
        };
        let serves = |&id: &ElementId| {
            self.site.kinds[id].serves_as(kind)
                || kind == Kind::Flexible && self.site.kinds[id] == Kind::Pipe && is_hose(id)
        };
        elements.iter().copied().filter(serves).map(Item::new).collect()
    }

    /// Pipe that can be shut in: between the store and its selector valves, or between two stop valves.
    fn closed_stretches(&self, system: &System) -> List {
        let (tree, graph) = (&system.tree, &self.piping.graph);
        let stops = |joint: JointId| {
            matches!(
                graph[joint].kind,
                Kind::SelectorValve
                    | Kind::Valve
                    | Kind::GateValve
                    | Kind::ButterflyValve
                    | Kind::ControlValve
            )
        };
        let flows = |joint: JointId| {
            system.discharges.iter().any(|discharge| discharge.tree.reaches(joint))
        };
        let behind = tree.last(|joint| stops(joint) && flows(joint));
        let mut stretches: std::collections::BTreeMap<Option<JointId>, (Vec<ElementId>, bool)> =
            Default::default();
        for path in &tree.paths {
            let (elements, is_open) = stretches
                .entry(path.parent.and_then(|parent| behind[parent as usize]))
                .or_default();
            elements.extend(
                graph[path.run]
                    .pipe
                    .into_iter()
                    .chain((!graph[path.to].bare).then_some(graph[path.to].element)),
            );
            *is_open |= graph[path.to].kind == Kind::Nozzle;
        }
        // A stop valve straight after a lone container is that container's own.
        let is_stub = |start: &Option<JointId>, elements: &[ElementId]| {
            start.is_none()
                && system.discharges.len() == 1
                && elements
                    .iter()
                    .all(|&id| !matches!(self.site.kinds[id], Kind::SelectorValve | Kind::Tee))
        };
        let closed = stretches
            .into_iter()
            .filter(|(start, (elements, is_open))| !is_open && !is_stub(start, elements));
        closed
            .map(|(_, (elements, _))| Group { elements, discharge: None, sections: Vec::new() })
            .collect::<List>()
            .complete_if(self.whole(system))
    }

    /// What lies on a vessel's own outlet, up to where it meets another's, a selector valve or a deluge valve.
    fn outlet_branch(&self, item: &Item) -> Known<Vec<ElementId>> {
        let (system, graph) = (self.system()?, &self.piping.graph);
        let own = self.traced_joint(system, item.id)?;
        let whole = Tree::grow(self.piping, &[own], |_| true);
        let others = whole.totals(|joint| f64::from(graph[joint].kind == graph[own].kind));
        let nozzles = whole.totals(|joint| f64::from(graph[joint].kind == Kind::Nozzle));
        let open = |joint: JointId| {
            let leads = |&&child: &&u32| others[child as usize] + nozzles[child as usize] > 0.0;
            let forks = whole
                .path_to(joint)
                .is_some_and(|path| whole.paths[path].children.iter().filter(leads).count() > 1);
            !forks && graph[joint].kind != Kind::SelectorValve && !graph[joint].kind.starts_spray()
        };
        Ok(self.elements_in(&Tree::grow(self.piping, &[own], open)))
    }

    fn suction(&self, system: &System, pump: Option<ElementId>) -> Vec<JointId> {
        let is_pump = |joint: &JointId| {
            self.piping.graph[*joint].kind == Kind::Pump
                && pump.is_none_or(|pump| self.piping.graph[*joint].element == pump)
        };
        system
            .auxiliary
            .iter()
            .filter(|piece| piece.len() > 1)
            .flatten()
            .copied()
            .filter(is_pump)
            .collect()
    }

    fn suction_tree(&self, pump: Option<ElementId>) -> Known<Tree> {
        let starts = self.suction(self.system()?, pump);
        let none =
            || Unknown::repair("suction", "model the pumps' suction pipes", "请为水泵吸水管建模");
        if starts.is_empty() { Err(none()) } else { Ok(Tree::grow(self.piping, &starts, |_| true)) }
    }

    /// The clear distance from a solid's side to a wall or its room's boundary.
    pub(super) fn clearance(&self, solid: &Solid, direction: Vec2) -> f64 {
        let (centre, direction) = (solid.bounds.centre(), direction.extend(0.0));
        let room = self.site.room_at(centre).and_then(|room| self.site.solid(room));
        let walls = self
            .site
            .within(Kind::Wall, solid.bounds.grown(THROW))
            .into_iter()
            .filter_map(|wall| self.site.solid(wall));
        let hits =
            room.into_iter().chain(walls).filter_map(|other| other.aim(centre, direction, THROW));
        (hits.map(|hit| hit.distance).fold(THROW, f64::min) - solid.extent(centre, direction).1)
            .max(0.0)
    }

    /// The direction away from the nearest wall.
    pub(super) fn front(&self, solid: &Solid) -> Vec2 {
        let turn = |step: i32| Vec2::from_angle(f64::from(step) * std::f64::consts::TAU / 8.0);
        let centre = solid.bounds.centre();
        let room = self.site.room_at(centre).and_then(|room| self.site.solid(room));
        let hits = (0..8).filter_map(|step| room?.aim(centre, turn(step).extend(0.0), THROW));
        let square_on = |hit: &crate::geometry::Hit| (hit.point - centre).dot(hit.normal).abs();
        let nearest = hits.min_by(|a, b| square_on(a).total_cmp(&square_on(b)));
        nearest
            .and_then(|hit| {
                (hit.normal * (centre - hit.point).dot(hit.normal).signum())
                    .truncate()
                    .try_normalize()
            })
            .unwrap_or(Vec2::X)
    }

    /// The clear space on a container's freest working side. A row is worked from its long sides, and a
    /// container in a back row from beyond the one in front of it.
    fn working_space(&self, item: &Item) -> Known<f64> {
        let own = self.solid(item)?;
        let centre = own.bounds.centre();
        if self.site.of_kind(Kind::Room).is_empty() && self.site.of_kind(Kind::Wall).is_empty() {
            return Err(Site::lacks(Kind::Room));
        }
        let near = [Kind::Container, Kind::Cylinder]
            .into_iter()
            .flat_map(|kind| self.site.within(kind, own.bounds.grown(THROW)));
        let room = self.site.room_at(centre);
        let others: Vec<&Solid> = near
            .filter(|&id| id != item.id)
            .filter_map(|id| self.site.solid(id))
            .filter(|other| {
                other.bounds.min.z < own.bounds.max.z && other.bounds.max.z > own.bounds.min.z
            })
            .filter(|other| self.site.room_at(other.bounds.centre()) == room)
            .collect();
        let towards =
            |other: &Solid| (other.bounds.centre() - centre).with_z(0.0).normalize_or(Vec3::X);
        let gap = |other: &Solid| {
            other.extent(centre, towards(other)).0 - own.extent(centre, towards(other)).1
        };
        let beside = others
            .iter()
            .filter(|other| gap(other) <= BANK_GAP)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let axis = beside
            .filter(|_| room.is_none())
            .map_or_else(|| self.front(own), |next| towards(next).truncate());
        // In one direction: the containers of its bank that stand in line, and the space beyond the last.
        let side = |direction: Vec2| {
            let (along, across) = (direction.extend(0.0), direction.perp().extend(0.0));
            let ((left, right), edge) = (own.extent(centre, across), own.extent(centre, along).1);
            let in_line = |other: &&&Solid| {
                let (from, to) = other.extent(centre, across);
                from < right && to > left && (other.bounds.centre() - centre).dot(along) > edge
            };
            let mut ahead: Vec<(f64, f64)> =
                others.iter().filter(in_line).map(|other| other.extent(centre, along)).collect();
            ahead.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut face, mut depth) = (edge, 0);
            while let Some(next) = ahead.get(depth).filter(|next| next.0 - face <= BANK_GAP) {
                (face, depth) = (face.max(next.1), depth + 1);
            }
            let wall = edge + self.clearance(own, direction);
            (depth, (ahead.get(depth).map_or(wall, |next| next.0.min(wall)) - face).max(0.0))
        };
        let [one, other] = [axis, axis.perp()].map(|axis| {
            let (forth, back) = (side(axis), side(-axis));
            (forth.0 + back.0, forth.1.max(back.1))
        });
        Ok([one, other]
            .into_iter()
            .filter(|way| way.0 == one.0.min(other.0))
            .map(|way| way.1)
            .fold(0.0, f64::max))
    }
}

facts! { OF_SYSTEM, facts, Subject::System => (site, system) = (facts.site, facts.system()?);
    "containers" Many(Class::Element), "Its agent containers, reserves included" "灭火剂储存容器（含备用）" => facts.vessels(system, Kind::Container, |_| true);
    "reserve_containers" Many(Class::Element), "The reserves that are joined to the network" "与管网相连的备用容器"
        => facts.vessels(system, Kind::Container, |container| site.is_reserve(container));
    "pumps" Many(Class::Element), "The pumps that feed it" "供水泵" => facts.vessels(system, Kind::Pump, |_| true);
    "stored" Number(KG), "Agent in the duty containers: as declared, or summed over them" "主用灭火剂储存量：给定值，或各容器充装量之和" => {
        let duty = system.vessels.iter().filter(|&&vessel| !site.is_reserve(vessel)).map(|&vessel| site.inputs[vessel].number(&inputs::AGENT_MASS));
        system.inputs.number(&inputs::STORED_AGENT).or_else(|why| sum(duty).ok().filter(|total| *total > 0.0).ok_or(why))?
    };
    "in_reserve" Number(KG), "Agent in reserve: as declared, or summed over the reserves" "备用量：给定值，或各备用容器充装量之和" => {
        let reserves = system.vessels.iter().filter(|&&vessel| site.is_reserve(vessel)).map(|&vessel| site.inputs[vessel].number(&inputs::AGENT_MASS));
        system.inputs.number(&inputs::RESERVE_AGENT).or_else(|why| sum(reserves).ok().filter(|total| *total > 0.0).ok_or(why))?
    };
    "cylinders" Number(ONE), "Driving-gas cylinders: as declared, or as modelled" "驱动气体储瓶数量：给定值或模型中的数量" => {
        let modelled = facts.members(system, Kind::Cylinder).filter(|&cylinder| !site.is_reserve(cylinder)).count();
        system.inputs.number(&inputs::CYLINDER_COUNT).or_else(|why| if modelled > 0 { Ok(modelled as f64) } else { Err(why) })?
    };
    "rating" Number(MPA), "The least rated pressure among its containers" "各储存容器公称工作压力的最小值" => {
        let each = crate::base::known::every(system.vessels.iter().map(|&vessel| site.inputs[vessel].number(&inputs::CONTAINER_RATING)));
        each.ok().and_then(|all| all.into_iter().reduce(f64::min)).map_or_else(|| system.inputs.number(&inputs::CONTAINER_RATING), Ok)?
    };
    "charge" Number(MPA), "The gauge pressure to which its containers are charged" "储存容器的增压压力（表压）" => {
        let first = system.vessels.first().and_then(|&vessel| site.inputs[vessel].number(&inputs::STORAGE_PRESSURE).ok());
        first.map_or_else(|| system.inputs.number(&inputs::STORAGE_PRESSURE), Ok)?
    };
    "store_rooms" Many(Class::Element), "The rooms in which its containers stand" "储存容器所在的房间" => {
        let rooms: Vec<Option<ElementId>> = system.vessels.iter().map(|&vessel| site.room_at(site.position(vessel)?)).collect();
        let known: std::collections::BTreeSet<ElementId> = rooms.iter().flatten().copied().collect();
        let whole = match (rooms.is_empty(), site.of_kind(Kind::Room).is_empty()) {
            (true, _) => Err(Site::lacks(Kind::Container)),
            (_, true) => Err(Site::lacks(Kind::Room)),
            _ if system.vessels.iter().any(|&vessel| site.position(vessel).is_none()) => Err(Unknown::geometry()),
            _ => site.all_placed(Kind::Room),
        };
        known.into_iter().map(Item::new).collect::<List>().complete_if(whole)
    };
    "closed_stretches" Many(Class::Stretch), "Pipe that can be shut in between valves" "阀门之间的封闭管段" => facts.closed_stretches(system);
    "suction_lines" Number(ONE), "The intakes from which its pumps draw" "水泵吸水管的条数" => {
        let tree = facts.suction_tree(None)?;
        tree.paths.iter().map(|path| &facts.piping.graph[path.to]).filter(|joint| joint.kind == Kind::Container || joint.open > 0).count()
    };
}

facts! { OF_ELEMENT, facts, Subject::Element(item) => _ = ();
    "diameter" Number(M), "A container's outer diameter" "容器外径" => Form::of(facts.solid(item)?).ok_or_else(Unknown::geometry)?.diameter();
    "working_space" %kept Number(M), "The clear space at a container's working face" "容器操作面前的净距" => facts.working_space(item)?;
    "on_outlet" @kind Many(Class::Element), "Elements of a kind on a container's or pump's own outlet" "容器或水泵自身出口管上某一种类的构件"
        => facts.of_kind(&facts.outlet_branch(item)?, kind);
    "on_suction" @kind Many(Class::Element), "Elements of a kind on a pump's suction" "水泵吸水管上某一种类的构件"
        => facts.of_kind(&facts.elements_in(&facts.suction_tree(Some(item.id))?), kind);
}

facts! { OF_STRETCH, facts, Subject::Group(stretch) => _ = ();
    "parts" @kind Many(Class::Element), "Its elements of a kind" "其中某一种类的构件" => facts.of_kind(&stretch.elements, kind);
}
