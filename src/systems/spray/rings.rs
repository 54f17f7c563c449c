//! Nozzles round a vessel: their rings, and the sides that they stand on.

use super::spacing::RING;
use crate::base::known::{finite, sum};
use crate::base::{Known, Unknown};
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Gap, List, Subject};
use crate::geometry::{Form, line, plane};
use crate::model::Vec3;
use crate::systems::objects::aim::{Aim, NozzleSpray};
use crate::units::*;
use std::f64::consts::TAU;

impl<'a> DischargeFacts<'a> {
    /// The nozzles that spray its body, ring by ring from the top.
    fn rings(self) -> Known<Vec<Vec<(&'a NozzleSpray, Aim)>>> {
        let mut sprays = self.aimed()?;
        sprays.retain(|(_, aim)| aim.target == Some(0));
        sprays.sort_by(|a, b| b.1.tip.z.total_cmp(&a.1.tip.z));
        Ok(sprays.chunk_by(|a, b| a.1.tip.z - b.1.tip.z <= RING).map(<[_]>::to_vec).collect())
    }

    fn sphere(self) -> Known<(Vec3, f64)> {
        let Form::Sphere { centre, radius } = self.form()? else { return Err(Unknown::geometry()) };
        Ok((centre, radius))
    }

    /// Pairs on a sphere, with the arc between their sprays' centres and the mean arc radius of
    /// those sprays.
    fn sphere_pairs(self, along_parallels: bool) -> Known<List> {
        let (centre, radius) = self.sphere()?;
        let footprint = |(spray, aim): &(&NozzleSpray, Aim)| {
            let (half, ratio) = (spray.cone.clone()?.half_angle, aim.tip.distance(centre) / radius);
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
        let gap = |[upper, lower]: &[Vec<(&NozzleSpray, Aim)>; 2]| {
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
            .filter_map(|(spray, _)| self.sheet().nozzle(spray.nozzle))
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
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "parallel_pairs" Many(Class::Pair),
        "On a sphere, neighbours round each ring" "球罐上沿纬线相邻的喷头"
        => discharge.sphere_pairs(true)?;
    "meridian_pairs" Many(Class::Pair), "On a sphere, neighbouring rings" "球罐上沿经线相邻的各环"
        => discharge.sphere_pairs(false)?;
    "upper_ring_gaps" Many(Class::Gap),
        "On a sphere, neighbouring rings at or above the equator" "球罐赤道以上相邻的环管"
        => discharge.upper_ring_gaps()?;
    "ring_count" Number(ONE), "Rings of nozzles round it" "喷头环数"
        => discharge.rings()?.len();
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
        "From a wind girder down to the next ring of nozzles, or to the ground"
        "抗风圈至其下方最近喷头环（或地面）的距离"
        => {
            let (discharge, level) = (facts.discharge_of(item)?, facts.solid(item)?.bounds.min.z);
            level
                - discharge
                    .rings()?
                    .iter()
                    .map(|ring| ring[0].1.tip.z)
                    .find(|ring| *ring < level)
                    .unwrap_or(discharge.case.solid()?.bounds.min.z)
        };
}
