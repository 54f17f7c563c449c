//! Items that are already flat faces, which is what most exporters make of fittings and equipment.

use super::polygon;
use crate::base::limits::{COORDINATE, TRIANGLES};
use crate::ifc::index::Scaled;
use crate::ifc::record::{Attr, Items, Record};
use crate::model::{Mesh, Vec2, Vec3};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const SHELLS: [&str; 3] = ["IFCCLOSEDSHELL", "IFCOPENSHELL", "IFCCONNECTEDFACESET"];

/// Places in the mesh's points.
type Ring = SmallVec<[u32; 4]>;

struct Faces<'a> {
    file: Scaled<'a>,
    mesh: Mesh,
    /// A face set's points, of which it may use only some.
    listed: Vec<Vec3>,
    /// By a point's id, or its number in that list.
    places: FxHashMap<u32, u32>,
    corners: usize,
}

impl<'a> Faces<'a> {
    /// The attributes of the record referred to, if its keyword is one of `kinds`.
    fn follow(&self, reference: Attr, kinds: &[&str]) -> Option<Items<'a>> {
        let (keyword, attributes) = self.file.step.head(reference.id()?)?;
        kinds.iter().any(|kind| keyword.eq_ignore_ascii_case(kind.as_bytes())).then_some(attributes)
    }

    /// Its corners are references to points, or numbers in the list.
    fn ring(&mut self, corners: Attr) -> Option<Ring> {
        let mut ring = Ring::new();
        for corner in corners.items() {
            let key = if self.listed.is_empty() { corner.id()? } else { corner.number()? as u32 };
            let next = self.mesh.points.len() as u32;
            let place = *self.places.entry(key).or_insert(next);
            if place == next {
                let point = if self.listed.is_empty() {
                    self.file.point(corner)?
                } else {
                    *self.listed.get(key.checked_sub(1)? as usize)?
                };
                self.mesh.points.push(point);
            }
            ring.push(place);
            self.corners += 1;
        }
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        (self.corners <= 3 * TRIANGLES).then_some(ring)
    }

    /// Twice a ring's area, along its normal.
    fn normal(&self, ring: &Ring) -> Vec3 {
        let point = |corner: &u32| self.mesh.points[*corner as usize];
        let offset = |corner: &u32| point(corner) - point(&ring[0]);
        ring.array_windows().map(|[a, b]| offset(a).cross(offset(b))).sum()
    }

    /// The outline, then its holes. A face of no area adds nothing.
    fn add(&mut self, rings: &[Ring]) -> Option<()> {
        let outline = rings.first().filter(|outline| !outline.is_empty())?;
        if let ([_], &[a, b, c]) = (rings, &outline[..]) {
            self.mesh.triangles.push([a, b, c]);
            return Some(());
        }
        let Some(normal) = self.normal(outline).try_normalize() else { return Some(()) };
        let (Mesh { points, triangles }, (u, v)) = (&mut self.mesh, normal.any_orthonormal_pair());
        let flat = |ring: &Ring| {
            let offset = |corner: &u32| points[*corner as usize] - points[outline[0] as usize];
            ring.iter().map(offset).map(|at| Vec2::new(at.dot(u), at.dot(v))).collect::<Vec<_>>()
        };
        if rings.len() == 1 && polygon::is_convex(&flat(outline)) {
            triangles.extend(outline[1..].array_windows().map(|&[b, c]| [outline[0], b, c]));
            return Some(());
        }
        let corners: Vec<u32> = rings.iter().flatten().copied().collect();
        let cut = polygon::triangles(&rings.iter().map(flat).collect::<Vec<_>>())?;
        triangles.extend(cut.iter().map(|triangle| triangle.map(|corner| corners[corner])));
        Some(())
    }

    /// `order` is a PnIndex, which renumbers the points.
    fn list(&mut self, points: Attr, order: Attr) -> Option<()> {
        let length = self.file.length;
        let point = |point: Attr| {
            Some(point.vector()? * length).filter(|point| point.abs().max_element() < COORDINATE)
        };
        for listed in self.follow(points, &["IFCCARTESIANPOINTLIST3D"])?.next()?.items() {
            self.listed.push(point(listed)?);
        }
        // The first edition of IFC4 has lists of normals there.
        if order.items().next().is_some_and(|first| first.number().is_some()) {
            let point = |index: Attr| self.listed.get((index.number()? as usize).checked_sub(1)?);
            self.listed =
                order.items().map(|index| point(index).copied()).collect::<Option<_>>()?;
        }
        (!self.listed.is_empty()).then_some(())
    }

    /// An IfcIndexedPolygonalFace, with voids or without.
    fn indexed(&mut self, face: Attr) -> Option<()> {
        let mut attributes =
            self.follow(face, &["IFCINDEXEDPOLYGONALFACE", "IFCINDEXEDPOLYGONALFACEWITHVOIDS"])?;
        let rings =
            attributes.next().into_iter().chain(attributes.next().unwrap_or_default().items());
        let rings: SmallVec<[Ring; 1]> =
            rings.map(|ring| self.ring(ring)).collect::<Option<_>>()?;
        self.add(&rings)
    }

    /// An IfcFace.
    fn bounded(&mut self, face: Attr) -> Option<()> {
        let step = self.file.step;
        let mut rings = SmallVec::<[Ring; 1]>::new();
        for bound in self.follow(face, &["IFCFACE"])?.next()?.items() {
            let (_, mut attributes) = step.head(bound.id()?)?;
            let corners = self.follow(attributes.next()?, &["IFCPOLYLOOP"])?;
            let mut ring = self.ring(corners.whole())?;
            if attributes.next()?.0 == b".F." {
                ring.reverse();
            }
            rings.push(ring);
        }
        // Exporters mark the outer bound wrongly or not at all, but it is always the largest.
        if rings.len() > 1 {
            let area = |at: &usize| self.normal(&rings[*at]).length();
            let outline = (0..rings.len()).max_by(|a, b| area(a).total_cmp(&area(b)))?;
            rings.swap(0, outline);
        }
        self.add(&rings)
    }

    fn read(&mut self, item: &Record) -> Option<()> {
        if item.is("IFCTRIANGULATEDFACESET") {
            self.list(item.get(0), item.get(4))?;
            item.get(3)
                .items()
                .try_for_each(|corners| self.ring(corners).and_then(|ring| self.add(&[ring])))
        } else if item.is("IFCPOLYGONALFACESET") {
            self.list(item.get(0), item.get(3))?;
            item.get(2).items().try_for_each(|face| self.indexed(face))
        } else if ["IFCFACETEDBREP", "IFCFACEBASEDSURFACEMODEL", "IFCSHELLBASEDSURFACEMODEL"]
            .iter()
            .any(|name| item.is(name))
        {
            item.get(0).items().try_for_each(|shell| {
                self.follow(shell, &SHELLS)?.next()?.items().try_for_each(|face| self.bounded(face))
            })
        } else {
            None
        }
    }
}

/// The item in its own coordinates, in metres; `None` for another kind of item, or where any face
/// is out of the ordinary. With it, the number of points and corners read, which many items that
/// share one long list must not multiply for ever.
pub fn mesh(file: Scaled, item: &Record) -> (Option<Mesh>, usize) {
    let mut faces = Faces {
        file,
        mesh: Mesh::default(),
        listed: Vec::new(),
        places: FxHashMap::default(),
        corners: 0,
    };
    let is_whole = faces.read(item).is_some();
    (
        Some(faces.mesh).filter(|mesh| is_whole && (1..=TRIANGLES).contains(&mesh.triangles.len())),
        faces.listed.len() + faces.corners,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Solid;
    use crate::ifc::{envelope, index::Step};

    /// The mesh of record #1, in a file in millimetres.
    fn read(records: &str) -> Option<Solid> {
        let text = format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
        );
        let (step, _) =
            Step::scan(envelope::open(text.into_bytes().into(), None).unwrap(), 0).unwrap();
        Solid::new(mesh(Scaled { step: &step, length: 1e-3, angle: 1.0 }, &step.record(1)?).0?)
    }

    #[test]
    fn a_notched_plate_with_a_hole_has_its_area_and_side() {
        let corners =
            [(0, 0), (4, 0), (4, 4), (2, 3), (0, 4), (1, 1), (2, 1), (2, 2), (1, 2), (90, 90)];
        let points = corners.map(|(x, y)| format!("({x}000.,5.,{y}000.)"));
        let indexed = format!(
            "#1=IFCPOLYGONALFACESET(#2,$,(#3),$);#2=IFCCARTESIANPOINTLIST3D(({}));#3=IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3,4,5),((6,7,8,9)));",
            points.join(",")
        );
        let bounded = (11..)
            .zip(&points)
            .map(|(id, point)| format!("#{id}=IFCCARTESIANPOINT({point});"))
            .collect::<String>()
            + "#1=IFCSHELLBASEDSURFACEMODEL((#2));#2=IFCOPENSHELL((#3));#3=IFCFACE((#4,#5));#4=IFCFACEBOUND(#6,.T.);\
               #5=IFCFACEOUTERBOUND(#7,.F.);#6=IFCPOLYLOOP((#16,#17,#18,#19));#7=IFCPOLYLOOP((#15,#14,#13,#12,#11));";
        for plate in [indexed, bounded].map(|records| read(&records).unwrap()) {
            // 4 × 4, less a notch of 4 × 1 / 2 and a hole of 1 × 1, facing x × z.
            let area: Vec3 = plate.mesh.corners().map(|[a, b, c]| (b - a).cross(c - a) / 2.0).sum();
            assert!(area.distance(Vec3::Y * -13.0) < 1e-9 && (plate.area() - 13.0).abs() < 1e-9);
            assert_eq!(plate.bounds.size(), Vec3::new(4.0, 0.0, 4.0));
        }
    }

    #[test]
    fn a_corner_that_is_not_there_spoils_the_item() {
        let set = |last: &str| {
            let points =
                "#2=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.E3,0.,0.),(0.,1.E3,0.),(0.,0.,6.E3)));";
            read(&format!(
                "#1=IFCTRIANGULATEDFACESET(#2,$,.T.,((1,3,2),(1,2,4),(2,3,4),(3,1,{last})),$);{points}"
            ))
        };
        assert!((set("4").unwrap().volume().unwrap() - 1.0).abs() < 1e-9);
        assert!(["5", "0", "-1", "#2"].map(set).iter().all(Option::is_none));
    }
}
