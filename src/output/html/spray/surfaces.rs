//! An object's protected surfaces, as they were fitted, each with its area and its water.

use crate::base::Lang;
use crate::base::text::printable;
use crate::facts::DischargeFacts;
use crate::model::{ElementId, Frame, Mesh, Vec3};
use crate::output::html::shapes::whole;
use crate::units::{L_MIN_M2, M2};
use serde::Serialize;

#[derive(Serialize)]
pub struct Surface {
    element: ElementId,
    /// `body` or `part`.
    layer: &'static str,
    /// Label, value and origin, for the inspector.
    fact: [String; 3],
    points: Vec<i64>,
    triangles: Vec<u32>,
}

pub fn of(own: DischargeFacts, origin: Vec3, lang: Lang) -> Vec<Surface> {
    let (Ok(surfaces), Ok(skins)) = (own.surfaces(), own.case.skins()) else { return Vec::new() };
    let has_bands = surfaces.iter().any(|surface| surface.band.is_some());
    let mut drawn = Vec::new();
    for (number, surface) in surfaces.iter().enumerate() {
        let mut mesh = Mesh::default();
        // A wall that girders part is drawn band by band.
        for &piece in surface.pieces.iter().filter(|_| number > 0 || !has_bands) {
            mesh.append(&skins[piece].mesh(surface.band), &Frame::IDENTITY);
        }
        let mut value = M2.show(surface.area, 4);
        if let Ok(flow) = own.flow_to(surface) {
            value += &format!(", {}", L_MIN_M2.show(flow / surface.area, 3));
        }
        let label = say!(lang, "Surface: {}", "保护表面：{}", own.surface_name(surface).get(lang));
        drawn.push(Surface {
            element: surface.element,
            layer: if matches!(surface.kind, "body" | "wall") { "body" } else { "part" },
            fact: [
                printable(&label).into_owned(),
                value,
                lang.pick("fitted and calculated", "拟合并计算").into(),
            ],
            points: mesh.points.iter().flat_map(|&point| whole(point - origin)).collect(),
            triangles: mesh.triangles.concat(),
        });
    }
    drawn
}
