//! Items that are already flat faces, which is what most exporters make of fittings and equipment.

use super::index::Scaled;
use super::mesher;
use super::record::{Attr, Items, Record};
use crate::base::limits::{COORDINATE, TRIANGLES};
use crate::geometry::plane;
use crate::model::{Mesh, Vec2, Vec3};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A face with more corners than this is left to the library, which guards against their cost.
const ROUND_A_FACE: usize = 1000;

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
        (ring.len() >= 3 && self.corners <= 3 * TRIANGLES).then_some(ring)
    }

    /// The outline, then its holes.
    fn add(&mut self, rings: &[Ring]) -> Option<()> {
        let Mesh { points, triangles } = &mut self.mesh;
        let outline = rings.first()?;
        if let ([_], &[a, b, c]) = (rings, &outline[..]) {
            triangles.push([a, b, c]);
            return Some(());
        }
        let offset = |corner: &u32| points[*corner as usize] - points[outline[0] as usize];
        let normal: Vec3 = outline.array_windows().map(|[a, b]| offset(a).cross(offset(b))).sum();
        let (u, v) = normal.try_normalize()?.any_orthonormal_pair();
        let flat = |ring: &Ring| {
            ring.iter()
                .map(|corner| Vec2::new(offset(corner).dot(u), offset(corner).dot(v)))
                .collect::<Vec<_>>()
        };
        let (first, least) = (flat(outline), 1e-9 * normal.length());
        let turns =
            (0..first.len()).map(|at| [0, 1, 2].map(|step| first[(at + step) % first.len()]));
        if rings.len() == 1 && turns.into_iter().all(|[a, b, c]| (b - a).perp_dot(c - b) > least) {
            triangles.extend(outline[1..].array_windows().map(|&[b, c]| [outline[0], b, c]));
            return Some(());
        }
        let corners = Some(rings.iter().flatten().copied().collect::<Vec<u32>>())
            .filter(|corners| corners.len() <= ROUND_A_FACE)?;
        let flats: Vec<Vec<Vec2>> = rings.iter().map(flat).collect();
        let (cut, all) = (mesher::triangulate(&flats)?, flats.concat());
        let mut missing = flats[1..]
            .iter()
            .fold(plane::signed_area(&first), |area, hole| area - plane::signed_area(hole).abs());
        for [a, b, c] in cut {
            let area = plane::signed_area(&[*all.get(a)?, *all.get(b)?, *all.get(c)?]);
            triangles
                .push(if area < 0.0 { [a, c, b] } else { [a, b, c] }.map(|corner| corners[corner]));
            missing -= area.abs();
        }
        (missing.abs() < 1e-6 * normal.length()).then_some(())
    }

    fn list(&mut self, points: Attr) -> Option<()> {
        let length = self.file.length;
        let point = |point: Attr| {
            Some(point.vector()? * length).filter(|point| point.abs().max_element() < COORDINATE)
        };
        for listed in self.follow(points, &["IFCCARTESIANPOINTLIST3D"])?.next()?.items() {
            self.listed.push(point(listed)?);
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
        let (mut rings, mut outlines) = (SmallVec::<[Ring; 1]>::new(), 0);
        for bound in self.follow(face, &["IFCFACE"])?.next()?.items() {
            let (keyword, mut attributes) = step.head(bound.id()?)?;
            let corners = self.follow(attributes.next()?, &["IFCPOLYLOOP"])?;
            let mut ring = self.ring(corners.whole())?;
            if attributes.next()?.0 == b".F." {
                ring.reverse();
            }
            let is_outline = keyword.eq_ignore_ascii_case(b"IFCFACEOUTERBOUND");
            outlines += usize::from(is_outline);
            rings.insert(if is_outline { 0 } else { rings.len() }, ring);
        }
        (outlines == 1 || rings.len() == 1).then(|| self.add(&rings))?
    }

    fn read(&mut self, item: &Record) -> Option<()> {
        if item.is("IFCTRIANGULATEDFACESET") && item.get(4).is_unset() {
            self.list(item.get(0))?;
            item.get(3)
                .items()
                .try_for_each(|corners| self.ring(corners).and_then(|ring| self.add(&[ring])))
        } else if item.is("IFCPOLYGONALFACESET") && item.get(3).is_unset() {
            self.list(item.get(0))?;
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

/// The item in its own coordinates, in metres; `None` for another kind of item, or where any face is out of the ordinary.
/// With it, the number of points and corners read, which many items that share one long list must not multiply for ever.
pub fn mesh(file: Scaled, id: u32) -> (Option<Mesh>, usize) {
    let mut faces = Faces {
        file,
        mesh: Mesh::default(),
        listed: Vec::new(),
        places: FxHashMap::default(),
        corners: 0,
    };
    let is_whole = file.step.record(id).and_then(|item| faces.read(&item)).is_some();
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
        Solid::new(mesh(Scaled { step: &step, length: 1e-3, angle: 1.0 }, 1).0?)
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
