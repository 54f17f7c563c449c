//! Lines of sight from nozzles to one piece of an object.

use super::aim::FITTING;
use super::faces::Faces;
use super::screen::{Nature, Obstacle, Screen};
use super::skin::{Basis, FACING, Skin};
use crate::building::object::Part;
use crate::geometry::{Bounds, Form, Region, Sample};
use crate::model::Vec3;

/// A face with anything this near in front of it is not exposed to a fire, or to spray.
const HIDDEN: f64 = 0.05;
/// Between two parts of one object, the water on either wets both across a gap of this width.
const NARROW_GAP: f64 = 0.3;
/// What lies on a face and is no thicker than this is a covering, whose own face needs the spray.
pub const COVERING: f64 = 0.3;
/// Rays start this far off a face, so as not to meet it.
const LIFT: f64 = 2e-3;
/// A proxy that takes in this share of a body, inside and out, is only drawn round it.
const SWALLOWED: f64 = 0.03;

#[derive(Clone, Copy, PartialEq)]
pub enum Wetness {
    Wet,
    Dry,
    /// It is buried, and needs no spray.
    Hidden,
    /// It is dry, and buried in something that may not really be there.
    Doubtful,
}

/// A piece under spray.
pub struct Exposure<'a> {
    skin: Skin<'a>,
    /// All the pieces of its object.
    skins: &'a [Skin<'a>],
    screen: Screen<'a>,
    /// Small things that stand on it. They take the spray in its place, and it runs off them.
    fittings: Screen<'a>,
    cones: &'a [Region],
}

impl<'a> Exposure<'a> {
    pub fn new(
        skins: &'a [Skin<'a>],
        number: usize,
        around: &[Obstacle<'a>],
        cones: &'a [Region],
        samples: &[Sample],
    ) -> Self {
        let skin = skins[number];
        let is_convex = match skin.piece.form {
            _ if matches!(skin.basis, Basis::Fitted | Basis::Boxed) => true,
            Form::Block(block) => block.is(&skin.piece.solid),
            _ => false,
        };
        let own = skins.iter().enumerate().filter(|(other, own)| {
            if *other == number { !is_convex } else { own.covered != Faces::Floor }
        });
        let own = own.map(|(other, Skin { piece, .. })| Obstacle {
            element: piece.element,
            solid: &piece.solid,
            nature: Nature::Own(other),
        });
        let some: Vec<&Sample> = samples.iter().step_by(samples.len() / 200 + 1).collect();
        let is_symbol = |obstacle: &Obstacle| {
            let takes_in = |sample: &&&Sample| {
                let is_in =
                    |depth: f64| obstacle.solid.contains(sample.point + sample.normal * depth);
                sample.normal.z > -0.3 && is_in(-HIDDEN) && is_in(COVERING + LIFT)
            };
            obstacle.nature == Nature::Proxy
                && skin.covered != Faces::Floor
                && skin.piece.part != Part::Pit
                && some.iter().filter(takes_in).count() as f64 > SWALLOWED * some.len() as f64
        };
        let is_fitting = |obstacle: &Obstacle| {
            let bounds = obstacle.solid.bounds;
            let is_part =
                matches!(obstacle.nature, Nature::Own(other) if skins[other].is_protected());
            let stands_on = || {
                let near = skin.nearest(bounds.centre());
                near.distance <= 0.0 || obstacle.solid.distance(near.point) <= HIDDEN
            };
            bounds.size().max_element() <= FITTING && !is_part && stands_on()
        };
        let all = own.chain(around.iter().copied().filter(|obstacle| !is_symbol(obstacle)));
        let (fittings, large) = all.partition(is_fitting);
        Exposure { skin, skins, screen: Screen::new(large), fittings: Screen::new(fittings), cones }
    }

    fn sees(cone: &Region, point: Vec3, normal: Vec3, obstacles: &[&Obstacle]) -> bool {
        let from = point + normal * LIFT;
        (cone.apex - from).dot(normal) > 0.0 && cone.contains(point) && {
            let (towards, length) = (cone.apex - from).normalize_and_length();
            !obstacles.iter().any(|obstacle| obstacle.solid.blocks(from, towards, length - 0.01))
        }
    }

    /// Whether any cone sees a point, with one obstacle taken away.
    fn is_seen(&self, point: Vec3, normal: Vec3, ignored: Option<&Obstacle>) -> bool {
        let mut near = self.cones.iter().filter(|cone| Self::sees(cone, point, normal, &[]));
        near.any(|cone| {
            let mut obstacles = self.screen.within(Bounds::at(point).join(Bounds::at(cone.apex)));
            obstacles
                .retain(|obstacle| ignored.is_none_or(|ignored| !std::ptr::eq(*obstacle, ignored)));
            Self::sees(cone, point, normal, &obstacles)
        })
    }

    /// Whether an obstacle lies on a face, or so near to it that nothing gets between.
    fn covers(&self, obstacle: &Obstacle, Sample { point, normal, .. }: &Sample) -> bool {
        let from = *point + *normal * LIFT;
        let (gap, is_inside) = match obstacle.nature {
            Nature::Own(other) if self.skins[other].basis == Basis::Fitted => {
                (NARROW_GAP, self.skins[other].piece.form.nearest(from).distance < 0.0)
            }
            Nature::Own(other) if std::ptr::eq(self.skins[other].piece, self.skin.piece) => {
                (HIDDEN, false)
            }
            // Nothing runs from a hood on to what lies under it.
            Nature::Own(_) if normal.z > FACING => (HIDDEN, obstacle.solid.contains(from)),
            Nature::Own(_) => (NARROW_GAP, obstacle.solid.contains(from)),
            _ => (HIDDEN, obstacle.solid.contains(from)),
        };
        is_inside || obstacle.solid.blocks(from, *normal, gap)
    }

    /// Where a covering's own face is, if the obstacle is thin enough to be one.
    fn outer_face(
        &self,
        obstacle: &Obstacle,
        Sample { point, normal, .. }: &Sample,
    ) -> Option<Vec3> {
        let is_covering = match obstacle.nature {
            Nature::Own(other) => {
                self.skins[other].piece.part == Part::Appendage
                    && obstacle.solid.blocks(*point + *normal * LIFT, *normal, COVERING)
                    && (obstacle.solid.contains(*point + *normal * LIFT)
                        || obstacle.solid.blocks(*point, *normal, HIDDEN))
            }
            // A screed, a grating or a lid; but a wall buries.
            Nature::Fabric => normal.z > FACING,
            Nature::Plant | Nature::Proxy => true,
        };
        let beyond = *point + *normal * (COVERING + HIDDEN);
        (is_covering && !obstacle.solid.contains(beyond))
            .then(|| obstacle.solid.ray(beyond, -*normal, COVERING + HIDDEN))?
            .map(|hit| hit.point)
    }

    /// A machine does not fill its box. What matters is the face that lies behind the box's, if any.
    fn is_wet_behind_box(&self, sample: &Sample) -> bool {
        let solid = &self.skin.piece.solid;
        let Some(hit) = solid.ray(sample.point + sample.normal * LIFT, -sample.normal, f64::MAX)
        else {
            return true;
        };
        let normal = hit.normal * hit.normal.dot(sample.normal).signum();
        let own = Obstacle { element: self.skin.piece.element, solid, nature: Nature::Plant };
        let sees = |cone: &Region| {
            Self::sees(cone, hit.point, normal, &[&own])
                && Self::sees(
                    cone,
                    hit.point,
                    normal,
                    &self.screen.within(Bounds::at(hit.point).join(Bounds::at(cone.apex))),
                )
        };
        hit.distance > 2.0 * LIFT && self.cones.iter().any(sees)
    }

    /// Of a sample that no cone sees. `near` is what stands close to it.
    fn unseen(&self, sample: &Sample, near: &[&Obstacle], depth: u32) -> Wetness {
        let is_under_object = |obstacle: &&Obstacle| {
            matches!(obstacle.nature, Nature::Own(other) if self.skins[other].piece.part != Part::Pit)
                && obstacle.solid.blocks(sample.point, Vec3::Z, f64::MAX)
        };
        let is_ground = self.skin.piece.part == Part::Pit || self.skin.covered == Faces::Floor;
        if is_ground
            && self
                .screen
                .obstacles
                .iter()
                .filter(|obstacle| obstacle.element != self.skin.piece.element)
                .any(|obstacle| is_under_object(&obstacle))
        {
            return Wetness::Hidden;
        }
        let Some(&cover) = near.iter().find(|obstacle| self.covers(obstacle, sample)) else {
            let is_wet =
                self.skin.basis == Basis::Boxed && depth == 0 && self.is_wet_behind_box(sample);
            return if is_wet { Wetness::Wet } else { Wetness::Dry };
        };
        // What a body rests on.
        if sample.normal.z < -0.3 && cover.nature != Nature::Plant
            || cover.solid.bounds.size().max_element() <= FITTING
        {
            return Wetness::Hidden;
        }
        match self.outer_face(cover, sample).filter(|_| depth < 3) {
            Some(point) if self.is_seen(point, sample.normal, None) => Wetness::Wet,
            Some(point) => {
                let near = self.screen.within(Bounds::at(point).grown(NARROW_GAP));
                self.unseen(&Sample { point, ..*sample }, &near, depth + 1)
            }
            None if cover.nature == Nature::Proxy
                && !self.is_seen(sample.point, sample.normal, Some(cover)) =>
            {
                Wetness::Doubtful
            }
            None => Wetness::Hidden,
        }
    }

    /// Whether spray reaches each of some samples that lie near one another.
    pub fn wetness(&self, samples: &[Sample]) -> Vec<Wetness> {
        let Some(bounds) = Bounds::of(samples.iter().map(|sample| sample.point)) else {
            return Vec::new();
        };
        let cones = self.cones.iter().filter(|cone| cone.may_meet(bounds));
        let mut cones: Vec<(&Region, Option<Vec<&Obstacle>>)> =
            cones.map(|cone| (cone, None)).collect();
        let mut near: Option<Vec<&Obstacle>> = None;
        let judge = |sample: &Sample| {
            let seen_by = cones.iter_mut().position(|(cone, obstacles)| {
                Self::sees(cone, sample.point, sample.normal, &[]) && {
                    let between =
                        || self.screen.within(bounds.join(Bounds::at(cone.apex)).grown(LIFT));
                    let obstacles = obstacles.get_or_insert_with(between);
                    obstacles.is_empty() || Self::sees(cone, sample.point, sample.normal, obstacles)
                }
            });
            if let Some(at) = seen_by {
                // The cone that reaches one sample most likely reaches the next.
                cones.swap(0, at);
                return Wetness::Wet;
            }
            let around = bounds.grown(NARROW_GAP);
            let near = near.get_or_insert_with(|| {
                [self.fittings.within(around), self.screen.within(around)].concat()
            });
            self.unseen(sample, near, 0)
        };
        samples.iter().map(judge).collect()
    }
}
