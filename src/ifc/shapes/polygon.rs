//! Cutting a flat area into triangles, with proof that they cover it.

use crate::geometry::plane;
use crate::ifc::mesher;
use crate::model::Vec2;

/// More corners than this would take too long to cut.
const MOST_CORNERS: usize = 20_000;
/// The share of an area by which its triangles may miss it through rounding.
const ROUNDING: f64 = 1e-6;

/// Whether it turns left at every corner and goes round only once, so that a fan of triangles
/// covers it.
pub fn is_convex(outline: &[Vec2]) -> bool {
    let (count, least) = (outline.len(), ROUNDING * ROUNDING * plane::signed_area(outline).abs());
    (0..count).all(|at| {
        let [a, b, c] = [0, 1, 2].map(|step| outline[(at + step) % count]);
        (b - a).perp_dot(c - b) > least && (a - outline[0]).perp_dot(b - outline[0]) >= 0.0
    })
}

/// Anticlockwise triangles that cover an anticlockwise outline less its holes, as places among all
/// of their corners.
pub fn triangles(rings: &[Vec<Vec2>]) -> Option<Vec<[usize; 3]>> {
    let (outline, holes) = rings.split_first()?;
    let origin = *outline.first()?;
    let near = |ring: &Vec<Vec2>| ring.iter().map(|corner| *corner - origin).collect();
    let rings: Vec<Vec<Vec2>> = rings.iter().map(near).collect();
    let corners = Some(rings.concat()).filter(|corners| corners.len() <= MOST_CORNERS)?;
    let gross = plane::signed_area(outline);
    let mut missing = gross - holes.iter().map(|hole| plane::signed_area(hole).abs()).sum::<f64>();
    let mut cut = mesher::triangulate(&rings)?;
    for triangle in &mut cut {
        let [a, b, c] = triangle.map(|corner| corners.get(corner).copied());
        let area = plane::signed_area(&[a?, b?, c?]);
        if area < 0.0 {
            triangle.swap(1, 2);
        }
        missing -= area.abs();
    }
    (missing.abs() < ROUNDING * gross).then_some(cut)
}
