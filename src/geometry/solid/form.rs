//! The regular shape that a solid is, or that encloses it.

use super::{Solid, area_vector};
use crate::geometry::{line, plane};
use crate::model::{Mesh, Vec2, Vec3};
use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Sphere {
        centre: Vec3,
        radius: f64,
    },
    /// A cylinder on a vertical axis; `base` is the middle of its foot.
    Upright {
        base: Vec3,
        radius: f64,
        height: f64,
    },
    /// A cylinder on a level axis.
    Lying {
        radius: f64,
        length: f64,
    },
    /// The smallest upright box around anything else.
    Block {
        plan: plane::Rectangle,
        height: f64,
    },
}

impl Form {
    /// A solid is round where over half of its surface (two fifths, for a cylinder) lies on the round shape and faces
    /// away from its centre, so legs, ladders and dished ends do not spoil it.
    pub fn of(solid: &Solid) -> Option<Form> {
        solid.form.get_or_init(|| Form::measure(solid).map(Box::new)).as_deref().copied()
    }

    fn measure(solid: &Solid) -> Option<Form> {
        let outline = solid.plan();
        let plan = plane::rectangle_around(&outline)?;
        let (foot, top, height) = (solid.bounds.min.z, solid.bounds.max.z, solid.bounds.size().z);
        let faces: Vec<(Vec3, Vec3, f64)> = (solid.mesh.corners())
            .map(|corners| (corners[0], area_vector(corners)))
            .map(|(corner, area)| (corner, area.normalize_or_zero(), area.length()))
            .collect();
        let total: f64 = faces.iter().map(|face| face.2).sum();
        // The radius of the shell, and the share of the surface on it, given each point's offset from the centre.
        let shell = |radius: f64, offset: &dyn Fn(Vec3) -> Vec3| {
            let on = faces
                .iter()
                .map(|&(corner, normal, area)| (offset(corner), normal, area))
                .filter(|(out, normal, _)| {
                    (out.length() / radius - 1.0).abs() < 0.08
                        && out.normalize_or_zero().dot(*normal).abs() > 0.9
                });
            let (area, moment) = on.fold((0.0, 0.0), |(sum, moment), (out, _, area)| {
                (sum + area, moment + area * out.length())
            });
            (moment / area, area / total)
        };
        let middle = line::mean(outline.iter().map(|point| point.extend(0.0)))?.truncate();
        let width = outline
            .iter()
            .map(|point| point.distance(middle))
            .fold(f64::MAX, f64::min)
            .max(plan.size.y / 2.0);
        let centre = plan.centre.extend(top - width);
        if let (radius, 0.55..) = shell(width, &|point| point - centre) {
            return Some(Form::Sphere { centre, radius });
        }
        let base = plan.centre.extend(foot);
        let (radius, share) = shell(width, &|point| (point - base).with_z(0.0));
        if share >= 0.4_f64.min(0.8 * height / (height + radius)) {
            return Some(Form::Upright { base, radius, height });
        }
        let (axis, centre) = (plan.axis.extend(0.0), plan.centre.extend(top - plan.size.y / 2.0));
        if let (radius, 0.4..) =
            shell(plan.size.y / 2.0, &|point| (point - centre).reject_from_normalized(axis))
        {
            return Some(Form::Lying { radius, length: plan.size.x });
        }
        Some(Form::Block { plan, height })
    }

    pub fn name(&self) -> &'static str {
        match self {
            Form::Sphere { .. } => "sphere",
            Form::Upright { .. } => "upright-cylinder",
            Form::Lying { .. } => "lying-cylinder",
            Form::Block { .. } => "block",
        }
    }

    pub fn diameter(&self) -> f64 {
        match *self {
            Form::Sphere { radius, .. }
            | Form::Upright { radius, .. }
            | Form::Lying { radius, .. } => 2.0 * radius,
            Form::Block { plan, .. } => plan.size.x,
        }
    }

    pub fn volume(&self) -> f64 {
        match *self {
            Form::Sphere { radius, .. } => 4.0 / 3.0 * PI * radius.powi(3),
            Form::Upright { radius, height: length, .. } | Form::Lying { radius, length } => {
                PI * radius * radius * length
            }
            Form::Block { plan, height } => plan.size.element_product() * height,
        }
    }

    /// The areas of its flat top (which its base equals) and of the rest.
    pub fn areas(&self) -> (f64, f64) {
        match *self {
            Form::Sphere { radius, .. } => (0.0, 4.0 * PI * radius * radius),
            Form::Upright { radius, height, .. } => (PI * radius * radius, TAU * radius * height),
            Form::Lying { radius, length } => (0.0, TAU * radius * (length + radius)),
            Form::Block { plan, height } => {
                (plan.size.element_product(), 2.0 * plan.size.element_sum() * height)
            }
        }
    }

    /// The upright box around a solid, as a solid.
    pub fn envelope(solid: &Solid) -> Option<Solid> {
        let plan = plane::rectangle_around(&solid.plan())?;
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]
            .map(|corner| plan.centre + plan.axis.rotate(Vec2::from(corner) * plan.size));
        let ring = |z: f64| corners.iter().map(|corner| corner.extend(z)).collect();
        Solid::new(Mesh::loft(&[ring(solid.bounds.min.z), ring(solid.bounds.max.z)]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::solid::tests::block;
    use crate::model::{Body, Tube};

    fn drum(end: Vec3, radius: f64) -> Solid {
        let tube = Tube { path: [Vec3::ZERO, end].into(), radius, inner_radius: None };
        Solid::of(&Body { tubes: vec![tube], meshes: vec![] }).unwrap()
    }

    #[test]
    fn tanks_and_boxes_are_told_apart() {
        let solids = [
            drum(Vec3::Z * 6.0, 3.0),
            drum(Vec3::Z * 10.0, 30.0),
            drum(Vec3::new(6.0, 6.0, 0.0), 1.0),
            block(Vec3::ZERO, Vec3::ONE),
        ];
        let forms = solids.map(|solid| Form::of(&solid).unwrap());
        assert_eq!(
            forms.map(|form| form.name()),
            ["upright-cylinder", "upright-cylinder", "lying-cylinder", "block"]
        );
        assert!((forms[0].diameter() - 6.0).abs() < 1e-6);
    }
}
