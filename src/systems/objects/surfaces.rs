//! An object's protected surfaces. Each needs water of its own, at its own intensity.

use super::faces::Faces;
use super::inputs::DEFLECTOR;
use super::skin::Skin;
use crate::base::Known;
use crate::building::object::{Girder, Part};
use crate::geometry::Form;
use crate::hydraulics::DesignCase;
use crate::model::{ElementId, Kind, Vec3};

/// Coolers as near as this to one another are one bank, which shares its nozzles.
const BANK_GAP: f64 = 0.5;
/// Lengths of tray, or a tank and its boot, as near as this are one surface.
const RUN_GAP: f64 = 0.1;
/// A girder this near to either end of a wall parts nothing worth the name from it.
const LEAST_BAND: f64 = 0.5;

pub struct Surface {
    /// `body`, `wall`, `cooler`, `conservator`, `pit` or `leg`.
    pub kind: &'static str,
    pub element: ElementId,
    /// No element is named for it.
    pub by_shape: bool,
    /// Of the anatomy.
    pub pieces: Vec<usize>,
    /// The heights that it lies between, where it is a band of a wall.
    pub band: Option<(f64, f64)>,
    /// The girder that it lies under.
    pub girder: Option<Girder>,
    pub area: f64,
    /// It adds to the object's protected area, as a leg and a band of its wall do not.
    pub adds: bool,
    /// Why it may not be a surface of its own after all.
    pub is_apart: Known<()>,
}

impl Surface {
    fn of(kind: &'static str, number: usize, skin: &Skin, area: f64) -> Surface {
        Surface {
            kind,
            element: skin.piece.element,
            by_shape: skin.piece.by_shape,
            pieces: vec![number],
            band: None,
            girder: None,
            area,
            adds: kind != "leg",
            is_apart: Ok(()),
        }
    }

    pub fn holds(&self, piece: usize, point: Vec3) -> bool {
        self.pieces.contains(&piece)
            && self.band.is_none_or(|(low, high)| low <= point.z && point.z < high)
    }
}

/// Of a box's faces, the area that lies in other boxes.
fn buried(skin: &Skin, others: &[Skin]) -> f64 {
    let form = &skin.piece.form;
    let is_other =
        |other: &&Skin| other.piece.part == Part::Body && !std::ptr::eq(other.piece, skin.piece);
    let touching: Vec<&Skin> = others
        .iter()
        .filter(is_other)
        .filter(|other| other.piece.form.gap(form) <= RUN_GAP)
        .collect();
    if touching.is_empty() {
        return 0.0;
    }
    let samples = form.samples(skin.counted.of(form), (skin.area() / 4e3).sqrt());
    let is_in =
        |point: Vec3| touching.iter().any(|other| other.piece.form.nearest(point).distance < 0.0);
    samples
        .iter()
        .filter(|sample| is_in(sample.point + sample.normal * 0.02))
        .map(|sample| sample.area)
        .sum()
}

/// What of a leg shows below its vessel.
fn bare_leg(leg: &Skin, vessel: &Form) -> f64 {
    let samples = leg.samples((leg.area() / 400.0).sqrt());
    let is_bare = |point: Vec3| point.z < vessel.centre().z && vessel.nearest(point).distance > 0.0;
    samples.iter().filter(|sample| is_bare(sample.point)).map(|sample| sample.area).sum()
}

/// Makes one surface of those of a kind that come within `gap` of one another.
fn pool(surfaces: &mut Vec<Surface>, skins: &[Skin], kind: &str, gap: f64) {
    let touch = |one: &Surface, other: &Surface| {
        let near = |a: &usize| {
            other.pieces.iter().any(|b| skins[*a].piece.form.gap(&skins[*b].piece.form) <= gap)
        };
        one.kind == kind && other.kind == kind && one.pieces.iter().any(near)
    };
    let mut first = 0;
    while first < surfaces.len() {
        match (first + 1..surfaces.len()).find(|&next| touch(&surfaces[first], &surfaces[next])) {
            Some(next) => {
                let other = surfaces.remove(next);
                surfaces[first].area += other.area;
                surfaces[first].pieces.extend(other.pieces);
            }
            None => first += 1,
        }
    }
}

impl DesignCase<'_> {
    /// From the top down. One at the very top of the wall counts only if a nozzle stands above it.
    pub fn girders(self) -> Known<Vec<Girder>> {
        let anatomy = self.anatomy()?;
        let Form::Upright(drum) = anatomy.body().form else { return Ok(Vec::new()) };
        let tips = self
            .discharge
            .nozzles
            .iter()
            .filter_map(|&nozzle| self.piping.aim(self.building, nozzle).ok());
        let highest =
            tips.map(|(tip, _)| tip.z).fold(drum.base.z + drum.length - LEAST_BAND, f64::max);
        Ok(anatomy.girders.iter().copied().filter(|girder| girder.level < highest).collect())
    }

    /// Those that shed the water, or may.
    pub fn shedding_girders(self) -> Known<Vec<(Girder, Known<()>)>> {
        let mut found = Vec::new();
        for girder in self.girders()? {
            let given = &self.building.inputs[girder.element];
            match given.flag(&DEFLECTOR) {
                Some(true) => {}
                Some(false) => found.push((girder, Ok(()))),
                None => found.push((girder, Err(given.need(&DEFLECTOR, None)))),
            }
        }
        Ok(found)
    }

    /// The bands into which girders part a wall that is cooled by running water.
    fn bands(self, wall: &Skin) -> Known<Vec<Surface>> {
        let Form::Upright(drum) = wall.piece.form else { return Ok(Vec::new()) };
        let (foot, top) = (drum.base.z, drum.base.z + drum.length);
        let mut girders = self.shedding_girders()?;
        girders.retain(|(girder, _)| (foot + LEAST_BAND..top).contains(&girder.level));
        if girders.is_empty() || wall.counted != Faces::Sides {
            return Ok(Vec::new());
        }
        let band = |number: usize| {
            let (above, below) =
                (number.checked_sub(1).map(|at| &girders[at]), girders.get(number));
            let [high, low] = [above, below].map(|end| end.map(|(girder, _)| girder.level));
            let share = (high.unwrap_or(top) - low.unwrap_or(foot)) / drum.length;
            let sheds =
                |end: Option<&(Girder, Known<()>)>| end.map_or(Ok(()), |(_, sheds)| sheds.clone());
            Surface {
                band: Some((low.unwrap_or(f64::MIN), high.unwrap_or(f64::MAX))),
                girder: above.map(|(girder, _)| *girder),
                by_shape: above.is_some_and(|(girder, _)| girder.by_shape),
                adds: false,
                is_apart: sheds(above).and(sheds(below)),
                ..Surface::of("wall", 0, wall, share * drum.wall_area())
            }
        };
        Ok((0..=girders.len()).map(band).collect())
    }

    /// The main body first.
    pub fn surfaces(self) -> Known<Vec<Surface>> {
        let (skins, faces) = (self.skins(), self.faces());
        let (skins, _) = all!(skins, faces)?;
        let by_plan = self.system.standard.value("factors", "conservator_by_plan").is_some();
        let mut surfaces = Vec::new();
        for (number, skin) in skins.iter().enumerate() {
            let (kind, area) = match skin.piece.part {
                Part::Body if self.object()?.is_room => ("body", skin.area()),
                Part::Body => ("body", skin.area() - buried(skin, &skins)),
                Part::Cooler => ("cooler", skin.area()),
                Part::Conservator if by_plan => ("conservator", skin.plan_area()),
                Part::Conservator => ("conservator", skin.area()),
                Part::Pit => (Kind::Pit.name(), skin.area()),
                Part::Leg => ("leg", bare_leg(skin, &skins[0].piece.form)),
                Part::Fitting | Part::Appendage => continue,
            };
            surfaces.push(Surface::of(kind, number, skin, area));
        }
        pool(&mut surfaces, &skins, "cooler", BANK_GAP);
        pool(&mut surfaces, &skins, "pit", RUN_GAP);
        if !self.object()?.is_room {
            pool(&mut surfaces, &skins, "body", RUN_GAP);
        }
        surfaces.extend(self.bands(&skins[0])?);
        Ok(surfaces)
    }
}
