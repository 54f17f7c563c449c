//! An object taken apart: its main body, and what each of the other pieces is.

use super::part::Part;
use super::{Object, belt, transformer};
use crate::building::Building;
use crate::geometry::form::{Block, Drum, stacks};
use crate::geometry::{Form, Solid};
use crate::model::{ElementId, Kind, Vec2, Vec3};
use std::f64::consts::TAU;

/// A vessel built on to another is a body of its own from this share of the other's diameter.
const SECOND_BODY: f64 = 0.35;
/// Anything narrower than this is a fitting, whatever the size of its vessel.
const FITTING: f64 = 0.9;
/// A boot is at least this wide, and stands out this far.
const LEAST_BOOT: [f64; 2] = [0.5, 0.8];
/// On top, a manhole's neck stands out that far too.
const LEAST_DOME: f64 = 1.3;
/// A leg is at least this many times as tall as it is wide, and no thinner than a brace.
const LEG_SLENDERNESS: f64 = 3.0;
const THINNEST_LEG: f64 = 0.1;
/// A ring that stands out this far from a wall sheds its water.
const LEDGE: f64 = 0.03;
/// Girders within this of one level are one, and one as near to its foot parts no wall.
const GIRDER_LEVEL: f64 = 0.5;
/// More pieces than this on one body are not told apart.
const MOST_PIECES: usize = 2000;

/// How an object's body is found, which its hazard decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Build {
    /// All of it is body: a bath, a pump, a room.
    AsDrawn,
    /// A vessel or machine, less its appendages.
    Plant,
    /// A tank, with coolers and a conservator that may be drawn in one with it.
    Transformer,
    Cables,
    /// A belt, less its hood, frame and walkway.
    Belt,
}

pub struct Piece {
    pub part: Part,
    pub element: ElementId,
    /// It was told by its shape: no element is named for it.
    pub by_shape: bool,
    pub form: Form,
    /// As drawn.
    pub solid: Solid,
}

/// A ledge round an upright wall.
#[derive(Clone, Copy)]
pub struct Girder {
    pub element: ElementId,
    pub by_shape: bool,
    /// Of its underside.
    pub level: f64,
}

pub struct Anatomy {
    /// The main body first.
    pub pieces: Vec<Piece>,
    /// From the top down.
    pub girders: Vec<Girder>,
}

fn copy(solid: &Solid) -> Option<Solid> {
    Solid::new(solid.mesh.clone())
}

/// Whether a solid is a slender post that reaches from a vessel down below it.
pub(super) fn is_leg(vessel: &Form, solid: &Solid) -> bool {
    let Some(Block { size, centre, axes }) = Block::around(solid) else { return false };
    let head = centre + axes[2] * size.z / 2.0;
    axes[2].z > 0.95 && size.y >= THINNEST_LEG && size.z >= LEG_SLENDERNESS * size.x && size.x <= 2.0 * size.y
        && vessel.nearest(head).distance <= size.x
        && solid.bounds.min.z < vessel.centre().z - vessel.diameter() / 2.0
        // An outlet hangs from the middle.
        && (centre - vessel.centre()).truncate().length() > vessel.diameter() / 4.0
}

/// The level of the liquid in a vessel that is open to the top: as drawn, or in an empty one, its rim.
pub(super) fn brim(solid: &Solid) -> Option<f64> {
    const UNDER_RIM: f64 = 0.03;
    let block = Block::around(solid).filter(|block| !block.is(solid))?.without_slender(solid);
    let rim = block.centre.z + block.size.z / 2.0;
    let level_under = |place: u32| {
        let across = Vec2::new(f64::from(place % 3), f64::from(place / 3)) * 0.301 - 0.3;
        let offset =
            block.axes[0] * across.x * block.size.x + block.axes[1] * across.y * block.size.y;
        let from = (block.centre + offset).with_z(rim - UNDER_RIM);
        let is_walled = (0..12).all(|turn| {
            solid.blocks(
                from,
                Vec2::from_angle(TAU * (f64::from(turn) + 0.3) / 12.0).extend(0.0),
                f64::MAX,
            )
        });
        let is_open = is_walled && !solid.blocks(from, Vec3::Z, 2.0 * UNDER_RIM);
        let depth = solid
            .ray(from, -Vec3::Z, f64::MAX)
            .map_or(block.size.z, |hit| hit.distance + UNDER_RIM);
        is_open.then_some(if depth < block.size.z / 2.0 { rim - depth } else { rim })
    };
    let levels: Vec<f64> = (0..9).filter_map(level_under).collect();
    // A hatch is no opening.
    (levels.len() >= 4).then(|| levels.into_iter().fold(f64::MIN, f64::max))
}

/// What an appendage of a vessel or machine is.
fn plant_part(body: &Form, solid: &Solid) -> Part {
    let is_vessel = || {
        let least = FITTING.max(SECOND_BODY * body.diameter());
        // An upright drum beneath it is its base.
        let is_beneath =
            body.ray(solid.bounds.centre().with_z(solid.bounds.min.z - 1.0), Vec3::Z).is_some();
        solid.bounds.size().min_element() >= least
            && (solid.bounds.max.z > body.centre().z
                || !is_beneath
                || matches!(Form::of(solid), Some(Form::Lying(_))))
            && Form::of(solid).is_some_and(|form| {
                form.is_round()
                    && form.diameter() >= least
                    && form.nearest(body.centre()).distance > 0.0
            })
    };
    match body {
        Form::Sphere { .. } if is_leg(body, solid) => Part::Leg,
        _ if body.is_round() && is_vessel() => Part::Body,
        _ => Part::Appendage,
    }
}

/// A lying tank's boot or dome: round, stout and long, as a manhole is not.
pub(super) fn is_boot(body: &Form, solid: &Solid) -> bool {
    let stands_out =
        solid.mesh.points.iter().map(|&point| body.nearest(point).distance).fold(0.0, f64::max);
    matches!(body, Form::Lying(_))
        && stands_out
            >= if solid.bounds.centre().z < body.centre().z { LEAST_BOOT[1] } else { LEAST_DOME }
        && matches!(Form::of(solid), Some(form @ Form::Upright(_)) if form.diameter() >= LEAST_BOOT[0])
}

fn plant_parts(body: &Form, appendages: Vec<Solid>) -> Vec<(Part, Solid)> {
    let boots = appendages.iter().filter(|solid| is_boot(body, solid));
    let feet: Vec<f64> =
        boots.map(|solid| solid.bounds.min.z).filter(|foot| *foot < body.centre().z).collect();
    // Two that end at one level under a tank are what it stands on.
    let is_pier = |solid: &Solid| {
        feet.iter().filter(|foot| (*foot - solid.bounds.min.z).abs() < 0.05).count() > 1
    };
    let part = |solid: &Solid| match is_boot(body, solid) && !is_pier(solid) {
        true => Part::Body,
        false => plant_part(body, solid),
    };
    appendages.into_iter().map(|solid| (part(&solid), solid)).collect()
}

/// The levels at which most of the way round a wall something stands out from it.
fn ledges(drum: &Drum, solid: &Solid) -> Vec<f64> {
    const PLACES: usize = 24;
    let mut met: Vec<(f64, usize)> = Vec::new();
    for place in 0..PLACES {
        let out = Vec2::from_angle(TAU * (place as f64 + 0.37) / PLACES as f64).extend(0.0);
        let (mut from, top) = (drum.base + out * (drum.radius + LEDGE), drum.base.z + drum.length);
        while let Some(hit) = solid.ray(from, Vec3::Z, top - from.z).filter(|_| from.z < top) {
            met.push((hit.point.z, place));
            from = hit.point + Vec3::Z * 0.02;
        }
    }
    let goes_round = |level: &f64| {
        let near = met.iter().filter(|(other, _)| (other - level).abs() < 0.01);
        3 * near.count() >= 2 * PLACES
    };
    let mut levels: Vec<f64> = met.iter().map(|(level, _)| *level).filter(goes_round).collect();
    levels.retain(|level| (GIRDER_LEVEL..drum.length - LEDGE).contains(&(level - drum.base.z)));
    levels.sort_by(f64::total_cmp);
    levels
}

impl Anatomy {
    pub(super) fn of(building: &Building, object: &Object, build: Build) -> Option<Anatomy> {
        let (mut anatomy, solid) =
            (Anatomy { pieces: Vec::new(), girders: Vec::new() }, object.solid.as_ref()?);
        let (strands, others) =
            (build == Build::Belt).then(|| belt::strands(solid)).flatten().unzip();
        let solid = strands.as_ref().unwrap_or(solid);
        let bodies = match (build, Form::of(solid).filter(|_| build != Build::Cables)) {
            (Build::Cables, _) => stacks(solid).into_iter().map(Form::Block).collect(),
            (Build::Transformer, _) => vec![transformer::tank_of(solid)?],
            (Build::Plant, Some(Form::Block(block))) => {
                vec![Form::Block(block.without_slender(solid))]
            }
            (_, form) => vec![form?],
        };
        let main = *bodies.first()?;
        let mut appendages = match build {
            Build::Plant | Build::Transformer => main.appendages(solid),
            Build::AsDrawn | Build::Cables | Build::Belt => others.unwrap_or_default(),
        };
        for form in bodies {
            let is_fitted = build == Build::Cables
                || !appendages.is_empty() && (form.is_round() || build == Build::Transformer);
            let solid = if is_fitted { Solid::new(form.mesh()) } else { copy(solid) }?;
            anatomy.pieces.push(Piece {
                part: Part::Body,
                element: object.element,
                by_shape: false,
                form,
                solid,
            });
        }
        if appendages.len() > MOST_PIECES {
            appendages = Solid::union(&appendages).into_iter().collect();
        }
        let told = match build {
            Build::Transformer => transformer::parts(&main, appendages),
            _ => plant_parts(&main, appendages),
        };
        for (part, solid) in told {
            let element = drawn_in(building, object, &solid);
            anatomy.add(part, element, true, solid);
        }
        anatomy.add_named_parts(building, object, build);
        if let Form::Upright(drum) = main {
            anatomy.find_girders(building, object, &drum);
        }
        Some(anatomy)
    }

    fn add(&mut self, part: Part, element: ElementId, by_shape: bool, solid: Solid) {
        let form = match part {
            Part::Body | Part::Conservator | Part::Leg => Form::of(&solid),
            Part::Cooler | Part::Pit => Block::around(&solid).map(Form::Block),
            Part::Fitting | Part::Appendage => {
                Some(Form::Block(Block::along(Vec3::AXES, &solid.mesh.points)))
            }
        };
        let form = form.map(|form| match form {
            Form::Block(block) if matches!(part, Part::Body | Part::Conservator | Part::Cooler) => {
                Form::Block(block.without_slender(&solid))
            }
            form => form,
        });
        self.pieces.extend(form.map(|form| Piece { part, element, by_shape, form, solid }));
    }

    fn add_named_parts(&mut self, building: &Building, object: &Object, build: Build) {
        for &element in &object.parts {
            let part = match building.kinds[element] {
                Kind::Cooler => Part::Cooler,
                Kind::Conservator => Part::Conservator,
                Kind::Pit => Part::Pit,
                Kind::Leg
                    if matches!(self.pieces[0].form, Form::Sphere { .. })
                        && build == Build::Plant =>
                {
                    Part::Leg
                }
                Kind::WindGirder | Kind::Leg => Part::Appendage,
                kind if super::PARTS.iter().any(|part| kind.serves_as(*part)) => Part::Fitting,
                _ => Part::Body,
            };
            if let Some(solid) = building.solid(element).and_then(copy) {
                self.add(part, element, false, solid);
            }
        }
    }

    fn find_girders(&mut self, building: &Building, object: &Object, drum: &Drum) {
        let named = object.parts.iter().filter(|&&id| building.kinds[id] == Kind::WindGirder);
        let mut found: Vec<Girder> = named
            .filter_map(|&element| {
                Some(Girder {
                    element,
                    by_shape: false,
                    level: building.solid(element)?.bounds.min.z,
                })
            })
            .collect();
        let unnamed =
            || self.pieces.iter().filter(|piece| piece.part == Part::Appendage && piece.by_shape);
        if let Some(all) = &object.solid {
            for level in ledges(drum, all) {
                let is_there = |piece: &&Piece| (piece.solid.bounds.min.z - level).abs() < 0.02;
                let element =
                    unnamed().find(is_there).map_or(object.element, |piece| piece.element);
                found.push(Girder { element, by_shape: true, level });
            }
        }
        for girder in found {
            if self.girders.iter().all(|known| (known.level - girder.level).abs() > GIRDER_LEVEL) {
                self.girders.push(girder);
            }
        }
        self.girders.sort_by(|a, b| b.level.total_cmp(&a.level));
    }

    pub fn body(&self) -> &Piece {
        &self.pieces[0]
    }
}

/// The smallest of an object's members that a piece of it lies within.
fn drawn_in(building: &Building, object: &Object, piece: &Solid) -> ElementId {
    let holds = |&id: &ElementId| {
        let bounds = building.solid(id)?.bounds.grown(1e-3);
        let is_within =
            bounds.distance(piece.bounds.min) + bounds.distance(piece.bounds.max) == 0.0;
        is_within.then(|| (id, bounds.size().element_product()))
    };
    let smallest = object.members.iter().filter_map(holds).min_by(|a, b| a.1.total_cmp(&b.1));
    smallest.map_or(object.element, |(id, _)| id)
}
