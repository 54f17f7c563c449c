//! Adjacent nozzles, and the pattern that they make.

use super::inputs;
use crate::base::Known;
use crate::base::known::sum;
use crate::building::object::Part;
use crate::facts::Ty::*;
use crate::facts::{Between, Class, DischargeFacts, Gap, List, Subject};
use crate::geometry::{Bounds, Form, Index};
use crate::hydraulics::not_calculated;
use crate::model::{ElementId, Vec3};
use crate::systems::objects::aim::{Aim, NozzleSpray};
use crate::units::*;
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

/// Nozzles within this of one height are on one ring.
pub const RING: f64 = 0.15;

/// A unit normal with more than this upward (about 45°) is on a roof rather than a wall.
const ROOF: f64 = 0.7;
/// Only so many of a nozzle's nearest can be its neighbours: three rings of any real grid.
const CANDIDATES: usize = 48;
/// A third nozzle parts a pair only if it is clearly nearer to both, so that the equal sides of
/// a diamond grid do not part one another.
const CLEARLY_NEARER: f64 = 0.99;
/// A third within this share of a pair's distance from both makes a near-equilateral triangle.
/// A square's diagonal is at 1.41.
const EQUILATERAL: f64 = 1.16;
/// Axes whose cosine is under this (60° apart) face each other across a surface.
const OPPOSED: f64 = 0.5;

/// Steps whose cosine is under the first (within 10°) are square, and over the second, in line,
/// which a ring's are.
const SQUARE: f64 = 0.17;
const IN_LINE: f64 = 0.85;

struct Neighbours {
    gap: Gap,
    in_triangle: bool,
    /// From one to the other.
    step: Vec3,
}

#[derive(Default)]
struct Pattern(OnceCell<Known<Option<&'static str>>>);

/// A number for the side of its target that a nozzle faces.
fn side(form: &Form, aim: &Aim) -> usize {
    let axes = match form {
        Form::Block(block) => block.axes,
        Form::Upright(_) => return usize::from(aim.normal.z.abs() > ROOF),
        _ => return 0,
    };
    let outward = aim.normal * -aim.normal.dot(aim.axis).signum();
    let along = Vec3::from(axes.map(|axis| outward.dot(axis)));
    let axis = along.abs().max_position();
    2 * axis + usize::from(along[axis] > 0.0)
}

/// Nozzles that face each other across a flat surface are as far apart as their sprays land.
fn spacing(form: &Form, one: &Aim, other: &Aim) -> f64 {
    let is_flat = !form.is_round() || !one.on_body;
    let between_tips = one.tip.distance(other.tip);
    if is_flat && one.axis.dot(other.axis) < OPPOSED {
        return between_tips.min(one.landing().distance(other.landing()));
    }
    between_tips
}

/// Pairs to both of which no third point is clearly nearer, and whether a third makes a
/// near-equilateral triangle with each pair.
fn relative_neighbours(points: &[Vec3]) -> Vec<([usize; 2], bool)> {
    let index = Index::new(points.iter().copied().map(Bounds::at).enumerate());
    let mut pairs = Vec::new();
    for (one, &here) in points.iter().enumerate() {
        let near: Vec<usize> =
            index.nearest(here).filter(|&other| other != one).take(CANDIDATES).collect();
        for &other in &near {
            let thirds = near.iter().filter(|&&third| third != other).map(|&third| points[third]);
            let reaches =
                thirds.map(|third| here.distance(third).max(points[other].distance(third)));
            let (nearest_third, apart) =
                (reaches.fold(f64::INFINITY, f64::min), here.distance(points[other]));
            if nearest_third >= CLEARLY_NEARER * apart {
                pairs.push(([one, other], nearest_third < EQUILATERAL * apart));
            }
        }
    }
    pairs
}

impl DischargeFacts<'_> {
    pub(super) fn pair(
        self,
        (a, b): (&NozzleSpray, &NozzleSpray),
        distance: f64,
        radii: [Known<f64>; 2],
    ) -> Gap {
        let spray_radius = sum(radii).map(|sum| sum / 2.0);
        Gap {
            between: Between::Nozzles { spray_radius },
            ..Gap::new(self.item(a.nozzle), self.item(b.nozzle), distance)
        }
    }

    /// Relative neighbours among the nozzles that face one surface.
    fn neighbours(self) -> Known<Vec<Neighbours>> {
        let pieces = &self.case.anatomy()?.pieces;
        let mut surfaces: BTreeMap<(usize, usize), Vec<(&NozzleSpray, Aim)>> = BTreeMap::new();
        for (spray, aim) in self.aimed()? {
            // A fitting or a leg has no surface to lay nozzles out on.
            let is_laid_out = |&target: &usize| !aim.at_fitting && pieces[target].part != Part::Leg;
            if let Some(target) = aim.target.filter(is_laid_out) {
                surfaces
                    .entry((target, side(&pieces[target].form, &aim)))
                    .or_default()
                    .push((spray, aim));
            }
        }
        let mut pairs = BTreeMap::new();
        for (&(target, _), sprays) in &surfaces {
            let tips: Vec<Vec3> = sprays.iter().map(|(_, aim)| aim.tip).collect();
            for ([one, other], in_triangle) in relative_neighbours(&tips) {
                let (a, b) = (sprays[one.min(other)].0, sprays[one.max(other)].0);
                let distance = spacing(&pieces[target].form, &sprays[one].1, &sprays[other].1);
                let gap = self.pair((a, b), distance, [a.radius(), b.radius()]);
                pairs.entry((a.nozzle, b.nozzle)).or_insert(Neighbours {
                    gap,
                    in_triangle,
                    step: tips[one.max(other)] - tips[one.min(other)],
                });
            }
        }
        Ok(pairs.into_values().collect())
    }

    /// Whether the nozzles enclose cells, as a single row does not.
    pub(super) fn has_grid(self) -> bool {
        let pairs = self.neighbours().unwrap_or_default();
        let ends: BTreeSet<ElementId> =
            pairs.iter().flat_map(|pair| [pair.gap.one.id, pair.gap.other.id]).collect();
        pairs.len() >= ends.len().max(1)
    }

    /// Diamond where more than two thirds of the pairs lie in triangles, and rectangular where as
    /// many meet their neighbours square or in line.
    pub(super) fn recognised_layout(self) -> Known<Option<&'static str>> {
        let recognise = || {
            let pairs = self.neighbours()?;
            let mut steps: BTreeMap<ElementId, Vec<Vec3>> = BTreeMap::new();
            for Neighbours { gap, step, .. } in &pairs {
                steps.entry(gap.one.id).or_default().push(step.normalize_or_zero());
                steps.entry(gap.other.id).or_default().push(-step.normalize_or_zero());
            }
            let is_square = |pair: &&Neighbours| {
                let own = pair.step.normalize_or_zero();
                let mut others =
                    [pair.gap.one.id, pair.gap.other.id].into_iter().flat_map(|id| &steps[&id]);
                others.all(|step| !(SQUARE..IN_LINE).contains(&step.dot(own).abs()))
            };
            let is_most = |count: usize| 3 * count > 2 * pairs.len();
            Ok(if is_most(pairs.iter().filter(|pair| pair.in_triangle).count()) {
                Some("diamond")
            } else {
                is_most(pairs.iter().filter(is_square).count()).then_some("rectangular")
            })
        };
        self.kept::<Pattern>().0.get_or_init(recognise).clone()
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "pairs" Many(Class::Pair), "Adjacent nozzles that face one surface" "朝向同一表面的相邻喷头"
        => discharge
            .neighbours()?
            .into_iter()
            .map(|pair| pair.gap)
            .collect::<List>()
            .complete_if(discharge.traced());
    "pattern" Text,
        "The nozzles' layout: as recognised, else as declared, else rectangular"
        "喷头布置方式：按模型识别；不能识别时取给定值，否则为矩形"
        => match discharge.recognised_layout()?.filter(|_| discharge.inputs.imposed(&inputs::LAYOUT).is_none()) {
            Some(layout) => layout.into(),
            None => discharge.inputs.text(&inputs::LAYOUT).unwrap_or("rectangular".into()),
        };
}

facts! { OF_PAIR of Pair, facts, Subject::Gap(pair) => _ = ();
    "one" One(Class::Element), "One nozzle" "一个喷头"
        => pair.one;
    "other" One(Class::Element), "The other" "另一个喷头"
        => pair.other;
    "distance" Number(M),
        "Between them; on a sphere, the arc between their sprays"
        "喷头间距；球罐上为水雾落点间的弧长"
        => pair.distance;
    "same_ring" Flag, "They are at one height" "两者位于同一高度"
        => (facts.position(&pair.one)?.z - facts.position(&pair.other)?.z).abs() <= RING;
    "radius" Number(M),
        "R: the mean radius of their sprays on the object" "两者水雾锥底圆半径 R 的平均值"
        => match &pair.between {
            Between::Nozzles { spray_radius } => spray_radius.clone()?,
            _ => return Err(not_calculated()),
        };
}
