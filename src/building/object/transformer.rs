//! A transformer that is drawn in one with its coolers and conservator, told apart by shape.

use super::part::Part;
use crate::geometry::form::{Block, shells};
use crate::geometry::{Bounds, Form, Solid};
use crate::model::Vec3;

/// Fins as near as this to one another are one radiator.
const FIN_GAP: f64 = 0.25;
/// A transformer's conservator or radiator is at least this thick and long. Less is a pipe, a
/// ladder, a relay or a terminal box.
const LEAST_CONSERVATOR: [f64; 2] = [0.3, 0.7];
const LEAST_COOLER_FACE: f64 = 0.7;
/// A box with a smaller face than this, in m², is a cabinet unless it stands off on pipes.
const LARGEST_CABINET: f64 = 2.0;
/// A box is a conservator only if it is this thick; a bus duct is thinner.
const BOX_CONSERVATOR: f64 = 0.65;
/// An upright one is wider than any bushing.
const UPRIGHT_CONSERVATOR: f64 = 0.58;
/// What is taller than so many times the tank is a fire wall.
const TALLEST_COOLER: f64 = 1.7;
/// Anything thinner beneath the tank is a pad.
const SHALLOWEST_PIT: f64 = 0.35;
/// The tank has at least this share of the largest piece's volume, and a clearance round it this margin.
const LARGE: f64 = 0.1;
const CLEARANCE: f64 = 0.35;
/// What starts this far above the lid does not stand on it.
const RAISED: f64 = 0.1;

/// Whether one box is a clearance drawn round another, or a plinth or pit beneath it.
fn is_round_or_under(outer: &Block, inner: &Block) -> bool {
    let at = outer.local(inner.centre);
    let spare = (outer.size - inner.size) / 2.0 - at.abs();
    let is_round = spare.truncate().min_element() > CLEARANCE && spare.z > -RAISED;
    let is_under =
        at.z - inner.size.z / 2.0 > outer.size.z / 2.0 - RAISED && outer.size.z < inner.size.z;
    is_round || is_under && spare.truncate().min_element() > 0.0
}

/// A transformer's tank: its largest piece, with any that are stacked on it or wrap it.
pub fn tank_of(solid: &Solid) -> Option<Form> {
    let (whole, pieces) =
        (Block::around(solid)?, shells(&solid.mesh.points, &solid.mesh.triangles));
    let boxed = |piece: &Solid| Block::along(whole.axes, &piece.mesh.points);
    let volume = |piece: &&Solid| boxed(piece).size.element_product();
    // A wall is no tank, however large.
    let volume = |piece: &&Solid| {
        if boxed(piece).size.y < 0.15 * boxed(piece).size.z { 0.0 } else { volume(piece) }
    };
    let most = pieces.iter().map(|piece| volume(&piece)).fold(0.0, f64::max);
    let large: Vec<&Solid> =
        pieces.iter().filter(|piece| volume(piece) >= LARGE * most).take(64).collect();
    let is_other =
        |piece: &Solid| large.iter().any(|inner| is_round_or_under(&boxed(piece), &boxed(inner)));
    let largest = large
        .iter()
        .copied()
        .filter(|piece| !is_other(piece))
        .max_by(|a, b| volume(a).total_cmp(&volume(b)))?;
    // A tank of separate plates has no large piece.
    if volume(&largest) < 0.02 * whole.size.element_product() {
        return Some(Form::Block(whole.core(solid)));
    }
    let main = boxed(largest);
    let is_of_tank = |piece: &&Solid| {
        let Some(local) = Bounds::of(piece.mesh.points.iter().map(|&point| main.local(point)))
        else {
            return false;
        };
        let off = (local.min + main.size / 2.0).abs().max((local.max - main.size / 2.0).abs());
        off.truncate().max_element() < 0.1 && piece.bounds.grown(0.05).meets(largest.bounds)
    };
    let tank = Solid::union(pieces.iter().filter(is_of_tank))?;
    Some(match Form::of(&tank)? {
        Form::Block(block) => Form::Block(block.core(&tank)),
        round => round,
    })
}

/// Solids whose boxes on these axes come within `gap` of one another, as one.
fn clusters(solids: Vec<Solid>, frame: &Block, gap: f64) -> Vec<Solid> {
    let mut groups: Vec<(Bounds, Vec<Solid>)> = Vec::new();
    for solid in solids {
        let Some(mut bounds) =
            Bounds::of(solid.mesh.points.iter().map(|&point| frame.local(point)))
        else {
            continue;
        };
        let mut own = vec![solid];
        while let Some(at) = groups.iter().position(|(other, _)| other.grown(gap).meets(bounds)) {
            let (other, solids) = groups.remove(at);
            bounds = bounds.join(other);
            own.extend(solids);
        }
        groups.push((bounds, own));
    }
    groups.into_iter().filter_map(|(_, solids)| Solid::union(&solids)).collect()
}

/// Of a piece above a tank, whose `foot` is that far over the `lid`. A turret stands on the lid, and
/// a bushing is slim.
fn is_conservator(solid: &Solid, own: &Block, foot: f64, lid: f64) -> bool {
    let [thickness, length] = LEAST_CONSERVATOR;
    own.size.min_element() >= thickness
        && match Form::of(solid) {
            Some(Form::Lying(drum)) => {
                drum.axis.z < 0.2 && drum.length >= length && 2.0 * drum.radius >= thickness
            }
            Some(Form::Upright(drum)) => {
                drum.base.z > lid + RAISED && 2.0 * drum.radius >= UPRIGHT_CONSERVATOR
            }
            _ => {
                foot > RAISED
                    && own.size.x >= length
                    && own.size.y.min(own.size.z + 0.1) >= BOX_CONSERVATOR
                    && own.flushness(solid) > 0.7
            }
        }
}

/// Tells the conservator and the coolers among what stands out from a transformer's tank.
pub fn parts(tank: &Form, appendages: Vec<Solid>) -> Vec<(Part, Solid)> {
    let corners = tank.mesh().points;
    let axes = if let Form::Block(block) = tank { block.axes } else { Vec3::AXES };
    let frame = Block::along(axes, &corners);
    let (mut found, mut beside) = (Vec::new(), [const { Vec::new() }; 4]);
    for solid in appendages {
        let own = Block::along(axes, &solid.mesh.points);
        let at = frame.local(own.centre) / frame.size * 2.0;
        let foot = frame.local(own.centre).z - own.size.z / 2.0 - frame.size.z / 2.0;
        let is_beside = at.truncate().abs().max_element() > 1.0;
        if own.local(frame.centre).abs().cmplt(own.size / 2.0).all()
            && is_round_or_under(&own, &frame)
        {
            // A clearance, which is not there.
        } else if is_round_or_under(&own, &frame)
            && own.size.z >= SHALLOWEST_PIT
            && foot + own.size.z < -frame.size.z - RAISED
        {
            // A plinth would carry the tank; a pit lies clear beneath it.
            found.push((Part::Pit, solid));
        } else if at.z > 1.0
            && is_conservator(&solid, &own, foot, frame.centre.z + frame.size.z / 2.0)
        {
            found.push((Part::Conservator, solid));
        } else if is_beside
            && at.z > -1.0
            && (foot < RAISED || own.size.x * own.size.z >= LARGEST_CABINET)
            && (0.3..TALLEST_COOLER).contains(&(own.size.z / frame.size.z))
        {
            let axis = at.truncate().abs().max_position();
            beside[2 * axis + usize::from(at[axis] > 0.0)].push(solid);
        } else {
            found.push((Part::Appendage, solid));
        }
    }
    for solid in beside.into_iter().flat_map(|side| clusters(side, &frame, FIN_GAP)) {
        let own = Block::along(axes, &solid.mesh.points);
        let (face, gap) = (own.size.x * own.size.z, Form::Block(own).gap(tank));
        let joins = |(_, pipe): &(Part, Solid)| {
            let pipe = Form::Block(Block::along(axes, &pipe.mesh.points));
            pipe.gap(tank) < 0.05 && pipe.gap(&Form::Block(own)) < 0.05
        };
        let is_piped = gap > 0.02 && (gap <= FIN_GAP || found.iter().any(joins))
            || !own.is(&solid) && gap <= FIN_GAP;
        let is_cooler = own.size.y >= 0.15
            && face >= if is_piped { LEAST_COOLER_FACE } else { LARGEST_CABINET };
        found.push((if is_cooler { Part::Cooler } else { Part::Appendage }, solid));
    }
    found
}
