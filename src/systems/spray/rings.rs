//! Nozzles round a vessel: their rings, and the sides that they stand on.

use super::spacing::RING;
use crate::base::known::{finite, sum};
use crate::base::{Known, Unknown};
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Gap, List, Subject};
use crate::geometry::form::Block;
use crate::geometry::{Form, line};
use crate::model::{Vec2, Vec3};
use crate::systems::objects::aim::{Aim, NozzleSpray};
use crate::units::*;
use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

/// A step round a ring is a break in it if it is this many times the usual one, which lets one
/// nozzle be left out for a stair; or if it is wider than three nozzles would leave.
const BROKEN: f64 = 2.5;
const WIDEST_STEP: f64 = TAU / 3.0 + 0.1;
/// Nozzles at one level make a ring if breaks take no more than this share of the way round.
const MOST_BROKEN: f64 = 0.4;
/// So few nozzles, or those on so little of the way round, are there for some fitting.
const FEW: usize = 3;
const SHORT_ARC: f64 = 0.25;
/// A sphere is looked at along so many meridians, and along those of its nozzles that make no ring.
const MERIDIANS: u32 = 72;

#[derive(Clone, Copy)]
struct Member<'a> {
    spray: &'a NozzleSpray,
    aim: Aim,
    /// From the vessel's centre to where it lands.
    landing: Vec3,
}

impl Member<'_> {
    fn bearing(&self) -> f64 {
        self.landing.truncate().to_angle()
    }

    /// How far round it is from a bearing, either way.
    fn turn_from(&self, bearing: f64) -> f64 {
        ((self.bearing() - bearing + PI).rem_euclid(TAU) - PI).abs()
    }

    fn polar_angle(&self) -> f64 {
        line::angle(self.landing, Vec3::Z)
    }

    /// The angle at a sphere's centre between the middle of its spray and the edge.
    fn footprint(&self, (centre, radius): (Vec3, f64)) -> Known<f64> {
        let (half, ratio) =
            (self.spray.cone.clone()?.half_angle, self.aim.tip.distance(centre) / radius);
        finite(if ratio * half.sin() < 1.0 {
            (ratio * half.sin()).asin() - half
        } else {
            (1.0 / ratio).acos()
        })
    }
}

/// The nozzles at one level, in order round the vessel.
struct Row<'a> {
    members: Vec<Member<'a>>,
    /// The share of the way round that breaks take.
    broken: f64,
}

impl<'a> Row<'a> {
    fn new(mut members: Vec<Member<'a>>) -> Self {
        members.sort_by(|a, b| a.bearing().total_cmp(&b.bearing()));
        let mut steps: Vec<f64> =
            members.array_windows().map(|[a, b]| b.bearing() - a.bearing()).collect();
        steps.push(TAU - steps.iter().sum::<f64>());
        steps.sort_by(f64::total_cmp);
        // Nozzles may stand in pairs, so the usual step is above the middle; but never the widest.
        let usual = steps[(2 * steps.len() / 3).min(steps.len().saturating_sub(2))];
        let breaks = steps.iter().filter(|step| **step > WIDEST_STEP.min(BROKEN * usual));
        Row { broken: breaks.sum::<f64>() / TAU, members }
    }

    fn level(&self) -> f64 {
        self.members.iter().map(|member| member.aim.tip.z).fold(f64::MIN, f64::max)
    }

    fn is_ring(&self) -> bool {
        self.broken <= MOST_BROKEN
    }

    fn is_closed(&self) -> bool {
        self.broken == 0.0
    }

    /// On a sphere, its nozzle nearest to a meridian, if the row is there at all.
    fn at(&self, bearing: f64, sphere: (Vec3, f64)) -> Known<Option<Member<'a>>> {
        let nearest =
            self.members.iter().min_by_key(|member| (member.turn_from(bearing) * 1e6) as i64);
        let Some(&nearest) = nearest.filter(|_| !self.is_closed()) else {
            return Ok(nearest.copied());
        };
        let (polar, turn) = (nearest.polar_angle(), nearest.turn_from(bearing).min(PI / 2.0));
        let aside = (polar.sin() * turn.sin()).asin();
        Ok((aside <= nearest.footprint(sphere)?).then_some(nearest))
    }
}

impl<'a> DischargeFacts<'a> {
    /// The nozzles that spray its main body, but not a tank's roof, level by level from the top.
    fn rows(self) -> Known<Vec<Row<'a>>> {
        let form = self.shape()?;
        let mut members = Vec::new();
        for (spray, aim) in self.aimed()? {
            let is_on_roof = matches!(form, Form::Upright(drum) if drum.section(aim.landing()).y > drum.length && aim.tip.z > drum.base.z + drum.length && drum.section(aim.landing()).x < drum.radius);
            if aim.target == Some(0) && !is_on_roof {
                members.push(Member { spray, aim, landing: aim.landing() - form.centre() });
            }
        }
        members.sort_by(|a, b| b.aim.tip.z.total_cmp(&a.aim.tip.z));
        let levels = members.chunk_by(|a, b| a.aim.tip.z - b.aim.tip.z <= RING);
        Ok(levels.map(|members| Row::new(members.to_vec())).collect())
    }

    fn rings(self) -> Known<Vec<Row<'a>>> {
        Ok(self.rows()?.into_iter().filter(Row::is_ring).collect())
    }

    fn sphere(self) -> Known<(Vec3, f64)> {
        let Form::Sphere { centre, radius } = self.shape()? else {
            return Err(Unknown::geometry());
        };
        Ok((centre, radius))
    }

    /// A pair on a sphere, an `angle` apart, with the mean arc radius of their sprays.
    fn sphere_pair(self, [a, b]: [Member; 2], angle: f64, sphere: (Vec3, f64)) -> Gap {
        let radii = [a, b].map(|member| member.footprint(sphere).map(|angle| angle * sphere.1));
        self.pair((a.spray, b.spray), sphere.1 * angle, radii)
    }

    fn parallel_pairs(self) -> Known<List> {
        let (sphere, rows, mut pairs) = (self.sphere()?, self.rows()?, Vec::new());
        let has_rings = rows.iter().any(Row::is_ring);
        let is_extra = |row: &Row| {
            !row.is_ring()
                && has_rings
                && (row.members.len() <= FEW || row.broken >= 1.0 - SHORT_ARC)
        };
        for Row { members, .. } in rows.iter().filter(|row| row.members.len() > 1 && !is_extra(row))
        {
            for (&a, &b) in members.iter().zip(members.iter().cycle().skip(1)) {
                pairs.push(self.sphere_pair([a, b], line::angle(a.landing, b.landing), sphere));
            }
        }
        Ok(pairs.into_iter().collect::<List>().complete_if(self.traced()))
    }

    /// The rows that follow one another down some meridian, each by its nozzle nearest to that.
    fn down_meridians(self) -> Known<Vec<[Member<'a>; 2]>> {
        let (sphere, rows) = (self.sphere()?, self.rows()?);
        let own = rows
            .iter()
            .filter(|row| !row.is_closed())
            .flat_map(|row| &row.members)
            .map(Member::bearing);
        let start = rows.first().map_or(0.0, |row| row.members[0].bearing());
        let bearings = own
            .chain((0..MERIDIANS).map(|turn| start + TAU * f64::from(turn) / f64::from(MERIDIANS)));
        let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
        for bearing in bearings {
            let mut present = Vec::new();
            for (number, row) in rows.iter().enumerate() {
                present.extend(row.at(bearing, sphere)?.map(|member| (number, member)));
            }
            for [(upper, a), (lower, b)] in present.array_windows().copied() {
                // A ring's nozzles need not all be alike, or all be aimed alike.
                let kind = |member: Member| {
                    [member.polar_angle(), member.footprint(sphere).unwrap_or(0.0)]
                        .map(|angle| (angle * 200.0).round() as i64)
                };
                if seen.insert((upper, lower, kind(a), kind(b))) {
                    found.push([a, b]);
                }
            }
        }
        Ok(found)
    }

    fn meridian_pairs(self) -> Known<List> {
        let sphere = self.sphere()?;
        let pair = |[a, b]: [Member; 2]| {
            self.sphere_pair([a, b], (b.polar_angle() - a.polar_angle()).abs(), sphere)
        };
        Ok(self
            .down_meridians()?
            .into_iter()
            .map(pair)
            .collect::<List>()
            .complete_if(self.traced()))
    }

    fn upper_ring_gaps(self) -> Known<List> {
        let (centre, _) = self.sphere()?;
        let section = |aim: &Aim| Vec2::new((aim.tip - centre).truncate().length(), aim.tip.z);
        let gap = |[upper, lower]: [Member; 2]| {
            let (high, low) = (upper.aim, lower.aim);
            // Of a gap that crosses the equator, only the part above it counts.
            let equator = Vec2::new(high.tip.distance(centre), centre.z);
            let end = if low.tip.z >= centre.z - RING { section(&low) } else { equator };
            let [one, other] = [upper, lower].map(|member| self.item(member.spray.nozzle));
            (high.tip.z > centre.z + RING)
                .then(|| Gap::new(one, other, section(&high).distance(end)))
        };
        Ok(self.down_meridians()?.into_iter().filter_map(gap).collect())
    }

    /// The top ring's flow over the wall from the top down to the next ring.
    fn top_ring_intensity(self) -> Known<f64> {
        let (Form::Upright(drum), rings) = (self.shape()?, self.rings()?) else {
            return Err(Unknown::geometry());
        };
        let members = rings.first().into_iter().flat_map(|ring| &ring.members);
        let flows = members.filter_map(|member| self.sheet().nozzle(member.spray.nozzle));
        let height = drum.base.z + drum.length - rings.get(1).map_or(drum.base.z, Row::level);
        finite(sum(flows.map(|row| row.flow.clone()))? / (TAU * drum.radius * height))
    }

    /// From a level down to the next ring that goes all the way round, or to the ground.
    fn drop_to_ring(self, level: f64) -> Known<f64> {
        let rings = self.rows()?.into_iter().filter(Row::is_closed).map(|ring| ring.level());
        let below = rings.into_iter().find(|ring| *ring < level);
        Ok(level - below.unwrap_or(self.case.solid()?.bounds.min.z))
    }

    /// The sides of its plan that no nozzle stands beyond.
    fn bare_sides(self) -> Known<usize> {
        let plan = match self.form()? {
            Form::Block(block) => block,
            round => Block::along(Vec3::AXES, &round.mesh().points),
        };
        let mut aimed = self.aimed()?;
        aimed.retain(|(_, aim)| aim.target.is_some());
        let is_bare = |&(axis, side): &(usize, f64)| {
            aimed.iter().all(|(_, aim)| plan.local(aim.tip)[axis] * side <= plan.size[axis] / 2.0)
        };
        Ok([(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)].into_iter().filter(is_bare).count())
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "parallel_pairs" Many(Class::Pair),
        "On a sphere, neighbours round each ring" "球罐上沿纬线相邻的喷头"
        => discharge.parallel_pairs()?;
    "meridian_pairs" Many(Class::Pair),
        "On a sphere, rings that are neighbours on some meridian" "球罐上在某条经线上相邻的各环"
        => discharge.meridian_pairs()?;
    "upper_ring_gaps" Many(Class::Gap),
        "On a sphere, neighbouring rings at or above the equator" "球罐赤道以上相邻的环管"
        => discharge.upper_ring_gaps()?;
    "ring_count" Number(ONE), "Rings of nozzles that go round it" "环绕一周的喷头环数"
        => discharge.rings()?.len();
    "girder_count" Number(ONE), "Levels at which a girder goes round its wall" "罐壁上抗风圈或加强圈的道数"
        => discharge.case.girders()?.len();
    "top_ring_intensity" Number(L_MIN_M2),
        "The top ring's flow over the wall down to the next ring" "顶层环管在其保护范围内的供给强度"
        => discharge.top_ring_intensity()?;
    "bare_sides" Number(ONE),
        "Of its four sides, those with no nozzle beyond them" "四个侧面中外侧没有喷头的面数"
        => discharge.bare_sides()?;
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => _ = ();
    "off_centre" Number(DEG),
        "The angle by which a nozzle misses its sphere's centre" "喷头轴线偏离球心的角度"
        => {
            let (tip, axis) = facts.piping.aim(facts.building, item.id)?;
            line::angle(facts.discharge_of(item)?.sphere()?.0 - tip, axis)
        };
    "drop_to_ring" Number(M),
        "From a wind girder down to the next whole ring of nozzles, or to the ground"
        "抗风圈至其下方最近的完整喷头环（或地面）的距离"
        => facts.discharge_of(item)?.drop_to_ring(facts.solid(item)?.bounds.min.z)?;
}

facts! { OF_SURFACE of Surface, facts, Subject::Surface { discharge, number, .. } =>
    (object, surface) = facts.surface(*discharge, *number)?;
    "drop_to_ring" Number(M),
        "From the girder over a band of wall down to its first whole ring; 0 with no girder"
        "该段罐壁上方的抗风圈至其下第一道完整喷头环的距离；无抗风圈时为 0"
        => surface.girder.map_or(Ok(0.0), |girder| object.drop_to_ring(girder.level))?;
}
