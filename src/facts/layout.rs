//! Facts of an object and the nozzles round it: aim, distance, neighbours and rings.

use super::Ty::*;
use super::coverage::Coverage;
use super::{Class, Facts, Gap, Item, List, Place, Subject};
use crate::base::known::{every, finite, sum};
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::{Bounds, Cone, Form, Index, Solid, line, plane};
use crate::model::{ElementId, Kind, Vec3};
use crate::network::{Discharge, Site, THROW};
use crate::units::*;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// Nozzles within this of one height are on one ring.
const RING: f64 = 0.15;
/// Round things that are named after a tank without being one.
const BESIDE_A_TANK: &[&str] =
    &["基础", "梯", "平台", "堤", "foundation", "stair", "platform", "bund"];

/// Where a nozzle's spray lands.
#[derive(Clone, Copy)]
pub struct Aim {
    pub tip: Vec3,
    pub axis: Vec3,
    /// B: along the axis; where that misses but the cone does not, to the level of the nearest point.
    pub distance: f64,
    pub normal: Vec3,
    /// 0 for the object's body, else which of its parts; `None` if the spray meets nothing of it.
    pub target: Option<usize>,
}

impl Aim {
    fn landing(&self) -> Vec3 {
        self.tip + self.axis * self.distance
    }
}

pub struct Shot {
    pub nozzle: ElementId,
    pub aim: Known<Aim>,
    /// Of unlimited reach.
    pub cone: Known<Cone>,
}

impl Shot {
    fn radius(&self) -> Known<f64> {
        let (aim, cone) = (self.aim.clone(), self.cone.clone());
        all!(aim, cone).map(|(aim, cone)| aim.distance * cone.half_angle.tan())
    }
}

impl Facts<'_> {
    pub(super) fn cone(&self, nozzle: ElementId) -> Known<Cone> {
        let (aim, angle) = (
            self.piping.aim(self.site, nozzle),
            self.site.inputs[nozzle].number(&inputs::SPRAY_ANGLE),
        );
        all!(aim, angle).map(|((apex, axis), angle)| Cone {
            apex,
            axis,
            half_angle: angle / 2.0,
            reach: f64::INFINITY,
        })
    }

    fn shot(&self, item: &Item) -> Known<&Shot> {
        let shots = self.place_of(item)?.shots();
        shots
            .binary_search_by_key(&item.id, |shot| shot.nozzle)
            .map(|at| &shots[at])
            .map_err(|_| crate::calc::not_calculated())
    }
}

impl<'a> Place<'a> {
    pub(super) fn form(self) -> Known<Form> {
        Form::of(self.case.solid()?).ok_or_else(Unknown::geometry)
    }

    fn aim(self, nozzle: ElementId, cone: &Known<Cone>) -> Known<Aim> {
        self.case.solid()?;
        let (tip, axis) = self.case.piping.aim(self.case.site, nozzle)?;
        let solids: Vec<&Solid> = self
            .case
            .discharge
            .object()
            .into_iter()
            .flat_map(|object| object.solids(self.case.site))
            .collect();
        let is_room = self
            .case
            .discharge
            .object()
            .is_some_and(|object| self.case.site.kinds[object.element] == Kind::Room);
        let from = if is_room { tip + axis * 0.01 } else { tip };
        let hits = solids
            .iter()
            .enumerate()
            .filter_map(|(number, solid)| Some((number, solid.aim(from, axis, f64::MAX)?)));
        if let Some((target, hit)) = hits.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)) {
            return Ok(Aim {
                tip,
                axis,
                distance: hit.point.distance(tip),
                normal: hit.normal,
                target: Some(target),
            });
        }
        let cone = cone.clone()?;
        let met = solids
            .iter()
            .enumerate()
            .filter(|(_, solid)| cone.meets(solid))
            .map(|(number, solid)| (number, solid.nearest(tip)));
        Ok(match met.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)) {
            Some((target, near)) => {
                let level = (near.point - tip).dot(axis);
                Aim {
                    tip,
                    axis,
                    distance: if level > 0.1 * near.distance { level } else { near.distance },
                    normal: -axis,
                    target: Some(target),
                }
            }
            None => Aim {
                tip,
                axis,
                distance: solids[0].nearest(tip).distance,
                normal: -axis,
                target: None,
            },
        })
    }

    /// By nozzle.
    pub(super) fn shots(self) -> &'a [Shot] {
        self.cache().shots.get_or_init(|| {
            let shot = |&nozzle: &ElementId| {
                let cone = self.facts.cone(nozzle);
                Shot { nozzle, aim: self.aim(nozzle, &cone), cone }
            };
            let mut shots: Vec<Shot> = self.case.discharge.nozzles.iter().map(shot).collect();
            shots.sort_by_key(|shot| shot.nozzle);
            shots
        })
    }

    fn aimed(self) -> Known<Vec<(&'a Shot, Aim)>> {
        self.case.solid()?;
        every(self.shots().iter().map(|shot| Ok((shot, shot.aim.clone()?))))
    }

    fn pair(self, (a, b): (&Shot, &Shot), distance: f64, radii: [Known<f64>; 2]) -> Gap {
        Gap {
            scale: sum(radii).map(|sum| sum / 2.0),
            ..Gap::new(self.item(a.nozzle), self.item(b.nozzle), distance)
        }
    }

    /// Relative neighbours among the nozzles that face one surface: no third is clearly nearer to both.
    /// A pair is flagged where a third makes a near-equilateral triangle with it.
    fn neighbours(self) -> Known<Vec<Gap>> {
        let form = self.form()?;
        let face = |aim: &Aim| {
            let level = match form {
                Form::Block { plan, .. } => plan.axis.extend(0.0),
                Form::Upright { .. } if aim.target == Some(0) => {
                    return usize::from(aim.normal.z.abs() > 0.7);
                }
                _ if aim.target == Some(0) => return 0,
                _ => Vec3::X,
            };
            let along = Vec3::new(
                aim.normal.dot(level),
                aim.normal.dot(Vec3::Z.cross(level)),
                aim.normal.z,
            ) * -aim.normal.dot(aim.axis).signum();
            2 * along.abs().max_position() + usize::from(along[along.abs().max_position()] > 0.0)
        };
        let mut faces: BTreeMap<(usize, usize), Vec<(&Shot, Aim)>> = BTreeMap::new();
        for (shot, aim) in self.aimed()? {
            aim.target.into_iter().for_each(|target| {
                faces.entry((target, face(&aim))).or_default().push((shot, aim))
            });
        }
        let mut pairs = BTreeMap::new();
        for shots in faces.values() {
            let index = Index::new(shots.iter().map(|(_, aim)| Bounds::at(aim.tip)).enumerate());
            let apart = |a: usize, b: usize| shots[a].1.tip.distance(shots[b].1.tip);
            for one in 0..shots.len() {
                let near: Vec<usize> = index
                    .nearest(shots[one].1.tip)
                    .filter(|&other| other != one)
                    .take(48)
                    .collect();
                for &other in &near {
                    let has_third = |within: f64| {
                        near.iter().any(|&third| {
                            third != other
                                && apart(one, third).max(apart(other, third))
                                    < within * apart(one, other)
                        })
                    };
                    let (a, b) = (shots[one.min(other)].0, shots[one.max(other)].0);
                    // Nozzles that face each other across a flat surface are as far apart as their sprays land.
                    let (first, second) = (shots[one].1, shots[other].1);
                    let is_flat = matches!(form, Form::Block { .. }) || first.target != Some(0);
                    let opposed = is_flat && first.axis.dot(second.axis) < 0.5;
                    let distance = apart(one, other).min(if opposed {
                        first.landing().distance(second.landing())
                    } else {
                        f64::MAX
                    });
                    if !has_third(0.99) {
                        pairs.entry((a.nozzle, b.nozzle)).or_insert_with(|| Gap {
                            flag: has_third(1.16),
                            ..self.pair((a, b), distance, [a.radius(), b.radius()])
                        });
                    }
                }
            }
        }
        Ok(pairs.into_values().collect())
    }

    /// The nozzles that spray its body, ring by ring from the top.
    fn rings(self) -> Known<Vec<Vec<(&'a Shot, Aim)>>> {
        let mut shots = self.aimed()?;
        shots.retain(|(_, aim)| aim.target == Some(0));
        shots.sort_by(|a, b| b.1.tip.z.total_cmp(&a.1.tip.z));
        Ok(shots.chunk_by(|a, b| a.1.tip.z - b.1.tip.z <= RING).map(<[_]>::to_vec).collect())
    }

    fn sphere(self) -> Known<(Vec3, f64)> {
        let Form::Sphere { centre, radius } = self.form()? else { return Err(Unknown::geometry()) };
        Ok((centre, radius))
    }

    /// Pairs on a sphere, with the arc between their sprays' centres and the mean arc radius of those sprays.
    fn sphere_pairs(self, along_parallels: bool) -> Known<List> {
        let (centre, radius) = self.sphere()?;
        let footprint = |(shot, aim): &(&Shot, Aim)| {
            let (half, ratio) = (shot.cone.clone()?.half_angle, aim.tip.distance(centre) / radius);
            finite(
                radius
                    * if ratio * half.sin() < 1.0 {
                        (ratio * half.sin()).asin() - half
                    } else {
                        (1.0 / ratio).acos()
                    },
            )
        };
        let landing = |aim: &Aim| aim.landing() - centre;
        let (mut rings, mut pairs) = (self.rings()?, Vec::new());
        if along_parallels {
            for ring in rings.iter_mut().filter(|ring| ring.len() > 1) {
                ring.sort_by(|a, b| {
                    landing(&a.1)
                        .truncate()
                        .to_angle()
                        .total_cmp(&landing(&b.1).truncate().to_angle())
                });
                for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                    pairs.push(self.pair(
                        (a.0, b.0),
                        radius * line::angle(landing(&a.1), landing(&b.1)),
                        [footprint(a), footprint(b)],
                    ));
                }
            }
        } else {
            for [a, b] in rings.array_windows().map(|[upper, lower]| [&upper[0], &lower[0]]) {
                let arc = radius
                    * (line::angle(landing(&b.1), Vec3::Z) - line::angle(landing(&a.1), Vec3::Z))
                        .abs();
                pairs.push(self.pair((a.0, b.0), arc, [footprint(a), footprint(b)]));
            }
        }
        Ok(pairs.into_iter().collect::<List>().complete_if(self.traced()))
    }

    fn upper_ring_gaps(self) -> Known<List> {
        let (centre, _) = self.sphere()?;
        let section =
            |aim: &Aim| crate::model::Vec2::new((aim.tip - centre).truncate().length(), aim.tip.z);
        let gap = |[upper, lower]: &[Vec<(&Shot, Aim)>; 2]| {
            let ((a, high), (b, low)) = (upper[0], lower[0]);
            // Of a gap that crosses the equator, only the part above it counts.
            let equator = crate::model::Vec2::new(high.tip.distance(centre), centre.z);
            let end = if low.tip.z >= centre.z - RING { section(&low) } else { equator };
            (high.tip.z > centre.z + RING).then(|| {
                Gap::new(self.item(a.nozzle), self.item(b.nozzle), section(&high).distance(end))
            })
        };
        Ok(self.rings()?.array_windows().filter_map(gap).collect())
    }

    /// The top ring's flow over the wall from the top down to the next ring.
    fn top_ring_intensity(self) -> Known<f64> {
        let (Form::Upright { base, radius, height }, rings) = (self.form()?, self.rings()?) else {
            return Err(Unknown::geometry());
        };
        let flows = rings
            .first()
            .into_iter()
            .flatten()
            .filter_map(|(shot, _)| self.sheet().nozzle(shot.nozzle))
            .map(|row| row.flow.clone());
        finite(
            sum(flows)?
                / (TAU
                    * radius
                    * (base.z + height - rings.get(1).map_or(base.z, |ring| ring[0].1.tip.z))),
        )
    }

    /// The sides of its plan that no nozzle stands beyond.
    fn bare_sides(self) -> Known<usize> {
        let plan =
            plane::rectangle_around(&self.case.solid()?.plan()).ok_or_else(Unknown::geometry)?;
        let tips: Vec<_> = self
            .aimed()?
            .into_iter()
            .filter(|(_, aim)| aim.target.is_some())
            .map(|(_, aim)| aim.tip.truncate() - plan.centre)
            .collect();
        let sides = [(plan.axis, plan.size.x), (plan.axis.perp(), plan.size.y)]
            .into_iter()
            .flat_map(|(axis, size)| [(axis, size), (-axis, size)]);
        Ok(sides.filter(|(out, size)| tips.iter().all(|tip| tip.dot(*out) <= size / 2.0)).count())
    }

    fn parts(self, kind: Kind) -> Known<List> {
        let object = self.case.discharge.object().ok_or_else(crate::calc::area::no_object)?;
        let parts = self.items(
            object.parts.iter().copied().filter(|&part| self.case.site.kinds[part].serves_as(kind)),
        );
        let absent = self
            .case
            .discharge
            .inputs
            .texts(&inputs::ABSENT)
            .iter()
            .any(|name| **name == *kind.name());
        let whole = if parts.items.is_empty() && !absent { Err(Site::lacks(kind)) } else { Ok(()) };
        Ok(parts.complete_if(whole))
    }

    /// Other tanks within three of its diameters, shell to shell: protected ones, and any that look like one.
    fn nearby_tanks(self) -> Known<List> {
        let (site, solid, own) = (
            self.case.site,
            self.case.solid()?,
            self.case.discharge.representative().ok_or_else(Unknown::geometry)?,
        );
        let around = solid.bounds.grown(3.0 * self.form()?.diameter());
        let supplies = |id: &ElementId| {
            self.facts
                .network
                .systems
                .iter()
                .any(|system| system.elements.binary_search(id).is_ok())
        };
        let is_tank = |&id: &ElementId| {
            let is_round = || {
                site.solid(id)
                    .and_then(Form::of)
                    .is_some_and(|form| !matches!(form, Form::Block { .. }))
            };
            let called = site.model.elements[id].is("IfcTank")
                || site.is_called(id, &["罐", "tank", "sphere"])
                    && !site.is_called(id, BESIDE_A_TANK)
                    && is_round();
            let own_part =
                self.case.discharge.object().is_some_and(|object| {
                    object.members.contains(&id) || object.parts.contains(&id)
                });
            let protected = self.case.system.discharges.iter().any(|other| {
                other.object().is_some_and(|object| object.element == id)
                    && other
                        .inputs
                        .text(&inputs::HAZARD)
                        .is_some_and(|hazard| hazard.ends_with("tank"))
            });
            !own_part
                && (protected || called && !site.is_called(id, &["水", "water"]) && !supplies(&id))
        };
        let near = [Kind::Equipment, Kind::Container]
            .into_iter()
            .flat_map(|kind| site.within(kind, around))
            .filter(is_tank);
        let mut tanks: Vec<(ElementId, f64)> =
            near.filter_map(|id| Some((id, site.solid(id)?.gap(solid)))).collect();
        tanks.sort_by(|a, b| a.1.total_cmp(&b.1));
        // One discharge must hold a tank and all the nearer ones, or their flow together is never calculated.
        let (all, mine) = (&self.case.system.discharges, self.case.discharge);
        let opens = |open: &Discharge, other: &Discharge| {
            other.valves.iter().all(|valve| open.valves.contains(valve))
        };
        let mut sets: Vec<&Discharge> = all.iter().filter(|open| opens(open, mine)).collect();
        let gap = |(id, distance): (ElementId, f64)| {
            let theirs = all.iter().find(|other| {
                other.object().is_some_and(|object| object.element == id)
                    && !other.nozzles.is_empty()
            });
            let holds = |open: &&Discharge| theirs.is_some_and(|theirs| opens(open, theirs));
            let together = sets.iter().any(holds);
            if together {
                sets.retain(holds);
            }
            Gap { flag: together, ..Gap::new(self.item(own), self.item(id), distance) }
        };
        Ok(tanks.into_iter().map(gap).collect())
    }

    fn is_outdoors(self) -> Known<bool> {
        let (site, given) = (self.case.site, &self.case.discharge.inputs);
        let by_rooms = || {
            self.case
                .solid()
                .ok()
                .filter(|_| !site.of_kind(Kind::Room).is_empty())
                .map(|solid| site.room_at(solid.bounds.centre()).is_none())
        };
        given
            .flag(&inputs::OUTDOORS)
            .or_else(by_rooms)
            .ok_or_else(|| given.need(&inputs::OUTDOORS, None))
    }
}

facts! { OF_OBJECT, facts, Subject::Discharge(number) => place = facts.place(*number)?;
    "shape" Text, "An object's shape: sphere, upright-cylinder, lying-cylinder or block" "保护对象的形状：sphere、upright-cylinder、lying-cylinder 或 block" => place.form()?.name();
    "diameter" Number(M), "Its diameter, or a block's length" "直径（长方体取长度）" => place.form()?.diameter();
    "shape_volume" Number(M3), "The volume of that shape" "该形状的体积" => place.form()?.volume();
    "outdoors" Flag, "It stands in the open" "位于室外" => place.is_outdoors()?;
    "parts" @kind Many(Class::Element), "Its parts of a kind" "其某一种类的附属部件" => place.parts(kind)?;
    "near" @kind Many(Class::Gap), "Devices of a kind within 10 m of it" "10 m 内某一种类的装置" => {
        let (solid, own) = (place.case.solid()?, place.item(place.case.discharge.representative().ok_or_else(Unknown::geometry)?));
        let gap = |id: ElementId| Some(Gap::new(own, place.item(id), solid.distance(facts.site.position(id)?)));
        let found: List = facts.site.within(kind, solid.bounds.grown(THROW)).into_iter().filter_map(gap).filter(|gap| gap.distance <= THROW).collect();
        found.complete_if(facts.site.models(kind, &place.case.discharge.inputs))
    };
    "pairs" Many(Class::Pair), "Adjacent nozzles that face one surface" "朝向同一表面的相邻喷头" => place.neighbours()?.into_iter().collect::<List>().complete_if(place.traced());
    "pattern" Text, "The nozzles' layout: as declared, else diamond if most neighbours form triangles, else rectangular" "喷头布置方式：给定值；否则多数相邻喷头构成三角形时为菱形，其余为矩形"
        => match place.case.discharge.inputs.text(&inputs::LAYOUT) {
            Some(declared) => declared,
            None => place.pattern()?.into(),
        };
    "parallel_pairs" Many(Class::Pair), "On a sphere, neighbours round each ring" "球罐上沿纬线相邻的喷头" => place.sphere_pairs(true)?;
    "meridian_pairs" Many(Class::Pair), "On a sphere, neighbouring rings" "球罐上沿经线相邻的各环" => place.sphere_pairs(false)?;
    "upper_ring_gaps" Many(Class::Gap), "On a sphere, neighbouring rings at or above the equator" "球罐赤道以上相邻的环管" => place.upper_ring_gaps()?;
    "ring_count" Number(ONE), "Rings of nozzles round it" "喷头环数" => place.rings()?.len();
    "top_ring_intensity" Number(L_MIN_M2), "The top ring's flow over the wall down to the next ring" "顶层环管在其保护范围内的供给强度" => place.top_ring_intensity()?;
    "bare_sides" Number(ONE), "Of its four sides, those with no nozzle beyond them" "四个侧面中外侧没有喷头的面数" => place.bare_sides()?;
    "nearby_tanks" Many(Class::Gap), "Other tanks within three diameters" "三倍罐径范围内的其他储罐" => place.nearby_tanks()?;
    "uncovered" Many(Class::Patch), "Patches of its protected surface that no cone reaches" "水雾锥或喷射锥未覆盖到的表面" => place.patches(Coverage::uncovered)?;
    "dry" Many(Class::Patch), "Those of them that no water runs down over" "其中也没有水流经的部分" => place.patches(Coverage::dry)?;
    "unserved" Many(Class::Patch), "Patches of its plan, with the pack's margin, outside every nozzle's registered area" "计算面积中不在任何喷头注册保护面积内的部分"
        => place.unserved()?;
}

impl Place<'_> {
    fn pattern(self) -> Known<&'static str> {
        let work = || {
            let pairs = self.neighbours()?;
            Ok(if 3 * pairs.iter().filter(|pair| pair.flag).count() > 2 * pairs.len() {
                "diamond"
            } else {
                "rectangular"
            })
        };
        self.cache().pattern.get_or_init(work).clone()
    }
}

facts! { OF_ELEMENT, facts, Subject::Element(item) => _ = ();
    "distance" Number(M), "B: from a nozzle to its object" "喷口至保护对象的距离 B" => facts.shot(item)?.aim.clone()?.distance;
    "on_target" Flag, "A nozzle's spray meets its object or a part of it" "喷头的水雾能喷到保护对象或其部件" => facts.shot(item)?.aim.clone()?.target.is_some();
    "sprays_part" Flag, "A nozzle faces a part of its object rather than the body" "喷头朝向附属部件而非本体" => facts.shot(item)?.aim.clone()?.target.is_some_and(|target| target > 0);
    "shell_distance" Number(M), "From a nozzle's tip, or anything's centre, to its object's body" "喷口（其他构件取中心）至保护对象本体的最短距离"
        => facts.place_of(item)?.case.solid()?.nearest(facts.piping.aim(facts.site, item.id).map(|aim| aim.0).or_else(|_| facts.position(item))?).distance;
    "off_centre" Number(DEG), "The angle by which a nozzle misses its sphere's centre" "喷头轴线偏离球心的角度" => {
        let (tip, axis) = facts.piping.aim(facts.site, item.id)?;
        line::angle(facts.place_of(item)?.sphere()?.0 - tip, axis)
    };
    "over_object" Flag, "A nozzle stands over its object's top" "喷头位于保护对象顶部上方" => {
        let (solid, (tip, _)) = (facts.place_of(item)?.case.solid()?, facts.piping.aim(facts.site, item.id)?);
        solid.aim(tip, -Vec3::Z, f64::MAX).is_some()
    };
    "targets" @kind Many(Class::Element), "Elements of a kind that a nozzle's cone, or with no angle its axis, strikes" "喷头的喷射锥（未给出角度时为轴线）直接喷到的某一种类构件"
        => facts.place_of(item)?.targets(item.id, kind)?;
    "obstructions" Many(Class::Element), "What stands in a nozzle's cone before its object" "喷头与保护对象之间喷射角范围内的遮挡物"
        => facts.place_of(item)?.obstructions(facts.shot(item)?)?;
    "sprayed" Flag, "Some nozzle's cone strikes this part of an object" "该部件能被某个喷头直接喷到" => facts.place_of(item)?.is_sprayed(item.id)?;
    "drop_to_ring" Number(M), "From a wind girder down to the next ring of nozzles, or to the ground" "抗风圈至其下方最近喷头环（或地面）的距离" => {
        let (place, level) = (facts.place_of(item)?, facts.solid(item)?.bounds.min.z);
        level - place.rings()?.iter().map(|ring| ring[0].1.tip.z).find(|ring| *ring < level).unwrap_or(place.case.solid()?.bounds.min.z)
    };
}

facts! { OF_PAIR, facts, Subject::Gap(pair) => _ = ();
    "one" One(Class::Element), "One nozzle" "一个喷头" => pair.one;
    "other" One(Class::Element), "The other" "另一个喷头" => pair.other;
    "distance" Number(M), "Between them; on a sphere, the arc between their sprays" "喷头间距；球罐上为水雾落点间的弧长" => pair.distance;
    "same_ring" Flag, "They are at one height" "两者位于同一高度" => (facts.position(&pair.one)?.z - facts.position(&pair.other)?.z).abs() <= RING;
    "radius" Number(M), "R: the mean radius of their sprays on the object" "两者水雾锥底圆半径 R 的平均值" => pair.scale.clone()?;
}
