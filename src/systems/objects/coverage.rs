//! Cones against surfaces: what the spray reaches, what shades it, and where it leaves gaps.

use super::aim::NozzleSpray;
use super::exposure::{Exposure, HIDDEN, Screen};
use super::patches::patches;
use super::surface::{Surface, seen_from_above};
use crate::base::known::every;
use crate::base::{Known, Unknown};
use crate::building::THROW;
use crate::design::inputs;
use crate::facts::{DischargeFacts, List, Patch, Subject, Value};
use crate::geometry::{
    Bounds, Cone, Form, Sample, affordable_pitch, plane, samples, samples_facing,
};
use crate::model::{ElementId, Kind, Vec2, Vec3};
use rayon::prelude::*;
use std::cell::{Cell, OnceCell};
use std::f64::consts::{PI, TAU};
use std::rc::Rc;

/// Water that lands this far below a point still counts for it, where it runs down a tank.
const SPLASH: f64 = 0.5;

/// Samples that are joined into patches only if a rule asks for those.
struct Bare {
    samples: Cell<Vec<Sample>>,
    patches: OnceCell<Vec<Rc<Patch>>>,
}

pub struct Coverage {
    uncovered: Bare,
    dry: Bare,
    pitch: f64,
    /// Why there may be more: a nozzle's range is not known.
    rest: Known<()>,
}

impl Coverage {
    fn joined<'a>(&self, bare: &'a Bare) -> &'a [Rc<Patch>] {
        bare.patches.get_or_init(|| patches(&bare.samples.take(), self.pitch))
    }

    pub fn uncovered(&self) -> &[Rc<Patch>] {
        self.joined(&self.uncovered)
    }

    pub fn dry(&self) -> &[Rc<Patch>] {
        self.joined(&self.dry)
    }
}

/// The bare samples with no spray above them. Water leaves a sphere's underside, so there it must
/// land below them too.
fn beyond_run_down<'a>(
    form: Form,
    middle: Vec3,
    pitch: f64,
    wet: impl Iterator<Item = &'a Sample>,
    bare: &[Sample],
) -> Vec<Sample> {
    let (centre, sphere) = if let Form::Sphere { centre, radius } = form {
        (centre, Some(radius))
    } else {
        (middle, None)
    };
    let sectors = (PI * form.diameter() / (2.0 * pitch)).clamp(8.0, 720.0);
    let sector = |face: &Sample| {
        (((face.point - centre).truncate().to_angle() + PI) / TAU * sectors) as usize
    };
    // Along the surface, up from its middle.
    let level = |face: &Sample| {
        let offset = face.point - centre;
        sphere.map_or(offset.z, |radius| radius * offset.z.atan2(offset.truncate().length()))
    };
    let mut spans = vec![(f64::MAX, f64::MIN); sectors as usize + 2];
    for face in wet.take_while(|_| !bare.is_empty()) {
        let ((lowest, highest), level) = (&mut spans[sector(face)], level(face));
        (*lowest, *highest) = (lowest.min(level), highest.max(level));
    }
    // Near a pole the sectors are narrower than the samples, so spray there counts for them all.
    let cap = sphere.map_or(f64::INFINITY, |radius| PI / 2.0 * radius - SPLASH);
    let (bottom, top) =
        (spans.iter().any(|span| span.0 <= -cap), spans.iter().any(|span| span.1 >= cap));
    let is_dry = |face: &&Sample| {
        let ((lowest, highest), level) = (spans[sector(face)], level(face));
        let (lowest, highest) =
            (if bottom { f64::MIN } else { lowest }, if top { f64::MAX } else { highest });
        highest < level - SPLASH || sphere.is_some() && level < 0.0 && lowest > level + SPLASH
    };
    bare.iter().filter(is_dry).copied().collect()
}

impl<'a> DischargeFacts<'a> {
    /// What stands within `bounds`: the object, its parts and the building, but no room, hole or
    /// own pipework.
    fn screen(self, bounds: Bounds, with_pipes: bool, skip: &[ElementId]) -> Screen<'a> {
        let (building, system) = (self.case.building, self.case.system);
        let stops = |kind: &&Kind| {
            !matches!(kind, Kind::Room | Kind::Opening | Kind::Other | Kind::Support)
                && (with_pipes || !kind.is_piping() || kind.is_vessel())
        };
        let near = Kind::ALL
            .iter()
            .filter(stops)
            .filter(|kind| !building.of_kind(**kind).is_empty())
            .flat_map(|kind| building.index(*kind).within(bounds));
        let parts = self
            .case
            .discharge
            .object()
            .into_iter()
            .flat_map(|object| object.parts.iter().copied());
        let mut ids: Vec<ElementId> = near
            .chain(parts)
            .filter(|id| system.elements.binary_search(id).is_err() && !skip.contains(id))
            .collect();
        ids.sort_unstable();
        ids.dedup();
        Screen::new(ids.into_iter().filter_map(|id| Some((id, building.solid(id)?))).collect())
    }

    /// A cone as far as its range. A nozzle that is out of range is `effective-range`'s to report,
    /// so it is not cut short.
    fn ranged(self, spray: &NozzleSpray) -> Known<(Cone, Known<()>)> {
        let (cone, aim) = (spray.cone.clone(), spray.aim.clone());
        let (cone, aim) = all!(cone, aim)?;
        Ok(match self.case.building.inputs[spray.nozzle].number(&inputs::EFFECTIVE_RANGE) {
            Ok(range) => (
                Cone {
                    reach: if aim.distance > range { THROW.max(2.0 * aim.distance) } else { range },
                    ..cone
                },
                Ok(()),
            ),
            Err(why) => (Cone { reach: THROW, ..cone }, Err(why)),
        })
    }

    fn work_out_coverage(self) -> Known<Coverage> {
        let (solid, surface, cones) = (
            self.case.solid(),
            self.case.surface(),
            every(self.sprays().iter().map(|spray| self.ranged(spray))),
        );
        let (solid, mut surface, cones) = all!(solid, surface, cones)?;
        let form = self.form()?;
        let declared = self.case.discharge.inputs.stated(&inputs::SURFACE).is_some();
        let wider = self.case.discharge.hazard().ok().filter(|_| !declared).and_then(|hazard| {
            self.case.system.standard.surfaces.get(&format!("{hazard}.coverage"))
        });
        let with_ends = wider.is_some_and(|wider| wider == "top-and-ends");
        // A sphere or a lying tank has no base, and no roof apart from its wall.
        let all_shell = matches!(form, Form::Sphere { .. } | Form::Lying { .. })
            && surface == Surface::Sides
            && !declared;
        if wider.is_some() || all_shell {
            surface = Surface::All;
        }
        // The codes judge an irregular body by the box around it, unless nozzles stand inside that
        // box.
        let boxed = Form::envelope(solid).filter(|_| {
            matches!(form, Form::Block { .. })
                && !matches!(surface, Surface::Top | Surface::Floor)
                && !with_ends
        });
        let boxed =
            boxed.filter(|envelope| cones.iter().all(|(cone, _)| !envelope.contains(cone.apex)));
        let body = boxed.as_ref().unwrap_or(solid);
        let pitch = affordable_pitch(body, (body.area() / 4e4).sqrt().max(0.04));
        let is_end = |normal: Vec3| matches!(form, Form::Block { plan, .. } if normal.truncate().dot(plan.axis).abs() > 0.7);
        let mut faces: Vec<Sample> = match surface {
            Surface::Top => {
                seen_from_above(body, pitch).filter(|face| surface.includes(face.normal)).collect()
            }
            _ => samples_facing(body, pitch, |normal| {
                surface.includes(normal) && (!with_ends || normal.z > 0.7 || is_end(normal))
            }),
        };
        if surface == Surface::Floor {
            faces.iter_mut().for_each(|face| face.normal = -face.normal);
        }
        let members = self.case.discharge.object().map_or(&[][..], |object| &object.members);
        let around = Bounds::of(cones.iter().map(|(cone, _)| cone.apex))
            .map_or(body.bounds, |tips| tips.join(body.bounds))
            .grown(HIDDEN);
        let screen = self.screen(
            if surface == Surface::Floor { Bounds::at(Vec3::MAX) } else { around },
            false,
            members,
        );
        let rest = every(cones.iter().map(|(_, range)| range.clone())).map(|_| ());
        let cones = cones.iter().map(|(cone, _)| cone.region()).collect();
        let exposure = Exposure { body, screen, cones, from_inside: surface == Surface::Floor };
        let rows: Vec<&[Sample]> =
            faces.chunk_by(|a, b| a.normal == b.normal).flat_map(|face| face.chunks(512)).collect();
        let wet: Vec<Option<bool>> = rows
            .into_par_iter()
            .with_max_len(16)
            .flat_map_iter(|row| exposure.wetness(row))
            .collect();
        let those = |wanted: bool| {
            faces
                .iter()
                .zip(&wet)
                .filter(move |(_, wet)| **wet == Some(wanted))
                .map(|(face, _)| face)
        };
        let bare: Vec<Sample> = those(false).copied().collect();
        let dry = beyond_run_down(form, body.bounds.centre(), pitch, those(true), &bare);
        let [uncovered, dry] = [bare, dry]
            .map(|samples| Bare { samples: Cell::new(samples), patches: OnceCell::new() });
        Ok(Coverage { uncovered, dry, pitch, rest })
    }

    fn listed(self, patches: &[Rc<Patch>]) -> List {
        // With nozzles cut off from the source, nothing can be said of what is covered.
        patches
            .iter()
            .map(|patch| Subject::Patch(self.number, patch.clone()))
            .collect::<List>()
            .complete_if(self.traced())
    }

    pub fn patches(self, which: fn(&Coverage) -> &[Rc<Patch>]) -> Known<List> {
        let coverage = self
            .kept::<OnceCell<Known<Coverage>>>()
            .get_or_init(|| self.work_out_coverage())
            .as_ref()
            .map_err(Unknown::clone)?;
        Ok(self.listed(which(coverage)).complete_if(coverage.rest.clone()))
    }

    /// Each nozzle's registered area is a square, along the object's sides, round the point that it
    /// aims at.
    pub fn unserved(self) -> Known<List> {
        let (solid, building) = (self.case.solid()?, self.case.building);
        let (outline, top) = (solid.plan(), solid.bounds.max.z);
        let plan = plane::rectangle_around(&outline).ok_or_else(Unknown::geometry)?;
        let margin = self.case.system.standard.value("margins", "plan").unwrap_or(0.0);
        let square = |&nozzle: &ElementId| {
            let (aim, area) = (
                self.case.piping.aim(building, nozzle),
                building.inputs[nozzle].number(&inputs::COVERAGE_AREA),
            );
            let ((tip, axis), area) = all!(aim, area)?;
            // A nozzle on the rim sprays level, and its area lies in front of it.
            let along =
                if axis.z < -0.3 { ((top - tip.z) / axis.z).max(0.0) } else { area.sqrt() / 2.0 };
            Ok((
                (tip + axis * along).truncate(),
                if axis.z > 0.3 { 0.0 } else { area.sqrt() / 2.0 },
            ))
        };
        let squares = every(self.case.discharge.nozzles.iter().map(square))?;
        let size = plan.size + 2.0 * margin;
        let pitch = (size.element_product() / 4e4).sqrt().max(0.04);
        let counts = (size / pitch).ceil().clamp(Vec2::ONE, Vec2::splat(2000.0));
        let cells = (0..counts.x as u32).flat_map(|x| {
            (0..counts.y as u32).map(move |y| (Vec2::new(x.into(), y.into()) + 0.5) / counts - 0.5)
        });
        let points = cells
            .map(|cell| plan.centre + plan.axis.rotate(cell * size))
            .filter(|&point| plane::distance_outside(&outline, point) <= margin);
        let served = |point: &Vec2| {
            squares.iter().any(|(centre, half)| {
                Vec2::new(
                    (*point - *centre).dot(plan.axis),
                    (*point - *centre).dot(plan.axis.perp()),
                )
                .abs()
                .max_element()
                    <= *half + 1e-6
            })
        };
        let area = (size / counts).element_product();
        Ok(self.listed(&patches(
            &points
                .filter(|point| !served(point))
                .map(|point| Sample { point: point.extend(top), normal: Vec3::Z, area })
                .collect::<Vec<_>>(),
            pitch,
        )))
    }

    /// An object's bare patches by each measure that rules use: `uncovered`, `dry` and `unserved`.
    /// None where one is unknown.
    pub fn bare_patches(self) -> [Vec<Rc<Patch>>; 3] {
        let patch = |item: &Value| match item {
            Value::Subject(Subject::Patch(_, patch)) => Some(patch.clone()),
            _ => None,
        };
        [self.patches(Coverage::uncovered), self.patches(Coverage::dry), self.unserved()].map(
            |list| {
                list.map(|list| list.items.iter().filter_map(patch).collect()).unwrap_or_default()
            },
        )
    }

    /// The first thing that each ray of a cone strikes, and how far along the axis.
    fn strikes(self, cone: &Cone, with_pipes: bool) -> Vec<(ElementId, f64, Vec3)> {
        let longest = cone.reach.min(THROW) / cone.half_angle.cos().max(0.25);
        let screen = self.screen(Bounds::at(cone.apex).grown(longest), with_pipes, &[]);
        let strike = |ray: Vec3| {
            screen
                .first(cone.apex, ray, longest)
                .map(|(id, distance)| (id, distance * ray.dot(cone.axis), ray))
        };
        cone.rays().filter_map(strike).filter(|strike| strike.1 <= cone.reach).collect()
    }

    fn distinct(self, mut ids: Vec<ElementId>) -> List {
        ids.sort_unstable();
        ids.dedup();
        self.items(ids)
    }

    pub fn targets(self, nozzle: ElementId, kind: Kind) -> Known<List> {
        let building = self.case.building;
        if self.case.discharge.object().is_some_and(|object| object.in_doubt) {
            return Err(Unknown::geometry());
        }
        let (apex, axis) = self.case.piping.aim(building, nozzle)?;
        let reach = building.inputs[nozzle].number(&inputs::EFFECTIVE_RANGE).unwrap_or(THROW);
        let cone = match self.facts.cone(nozzle) {
            Err(_) if self.case.discharge.floods() => Cone { apex, axis, half_angle: 0.0, reach },
            cone => Cone { reach, ..cone? },
        };
        let region = cone.region();
        let any_near = building
            .within(kind, Bounds::at(apex).grown(2.0 * THROW))
            .into_iter()
            .filter_map(|id| building.bounds(id))
            .any(|bounds| region.may_meet(bounds));
        let struck = if any_near { self.strikes(&cone, false) } else { Vec::new() };
        let found = self.distinct(
            struck
                .into_iter()
                .map(|strike| strike.0)
                .filter(|&id| building.kinds[id].serves_as(kind))
                .collect(),
        );
        Ok(found.complete_if(building.models(kind, &self.case.discharge.inputs)))
    }

    /// A wall or floor is in the way only if the object lies behind it.
    pub fn obstructions(self, spray: &NozzleSpray) -> Known<List> {
        let (cone, aim, solid) = (spray.cone.clone(), spray.aim.clone(), self.case.solid());
        let (cone, aim, solid) = all!(cone, aim, solid)?;
        let own = |id: &ElementId| {
            self.case
                .discharge
                .object()
                .is_some_and(|object| object.members.contains(id) || object.parts.contains(id))
        };
        let blocks = |(id, along, ray): &(ElementId, f64, Vec3)| {
            let is_building = matches!(
                self.case.building.kinds[*id],
                Kind::Wall | Kind::Slab | Kind::Ceiling | Kind::Door | Kind::Window
            );
            !own(id)
                && (solid.ray(cone.apex, *ray, f64::MAX).is_some()
                    || !is_building && *along < aim.distance - 0.01)
        };
        Ok(self.distinct(
            self.strikes(&Cone { reach: THROW, ..cone }, true)
                .into_iter()
                .filter(blocks)
                .map(|strike| strike.0)
                .collect(),
        ))
    }

    pub fn is_sprayed(self, part: ElementId) -> Known<bool> {
        let body =
            self.case.solid().and(self.case.building.solid(part).ok_or_else(Unknown::geometry))?;
        let mut cones = every(self.sprays().iter().map(|spray| self.ranged(spray)))?;
        let screen = self.screen(body.bounds.grown(THROW), false, &[part]);
        // A pit lies under all else, and is sprayed only by a nozzle of its own.
        let aimed = |cone: &Cone| {
            self.case.building.kinds[part] != Kind::Pit
                || body
                    .aim(cone.apex, cone.axis, THROW)
                    .is_some_and(|hit| !screen.blocks(cone.apex, cone.axis, hit.distance - 0.01))
        };
        let faces = samples(body, (body.area() / 400.0).sqrt());
        let reaches = |cone: &Cone| {
            let region = cone.region();
            let in_sight = |face: &Sample| {
                let (towards, length) = (face.point - cone.apex).normalize_and_length();
                region.contains(face.point) && !screen.blocks(cone.apex, towards, length - 0.01)
            };
            region.may_meet(body.bounds) && aimed(cone) && faces.iter().any(in_sight)
        };
        // The nearest is the likeliest, and one whose range is known settles it.
        let rank = |(cone, range): &(Cone, Known<()>)| {
            (range.is_err(), body.bounds.distance(cone.apex).to_bits())
        };
        cones.sort_by_key(rank);
        match cones.iter().find(|(cone, _)| reaches(cone)) {
            Some((_, range)) => range.clone().and(self.traced()).map(|()| true),
            None => Ok(false),
        }
    }
}
