//! The belt within a conveyor that is drawn with its hood, frame and walkway.

use crate::geometry::form::{Block, shells};
use crate::geometry::{Bounds, Solid};

/// A strand runs at least this share of the conveyor's length, and is at least this wide.
const LONG: f64 = 0.7;
const NARROWEST: f64 = 0.4;
/// A hood clears the belt by at least this, which is more than idlers lift a belt off its frame.
const HEADROOM: f64 = 0.18;
/// A strand is a sheet no thicker than this, with its return no farther beneath it than that.
const SHEET: f64 = 0.12;
const LOOP_HEIGHT: f64 = 1.3;
/// Belts side by side lie within this of one level, and a pulley stands out from one by no more.
const SLACK: f64 = 0.2;

/// The strands and pulleys, and the other pieces. None where no piece can be told for the belt.
pub fn strands(solid: &Solid) -> Option<(Solid, Vec<Solid>)> {
    let (whole, pieces) =
        (Block::around(solid)?, shells(&solid.mesh.points, &solid.mesh.triangles));
    let local =
        |piece: &Solid| Bounds::of(piece.mesh.points.iter().map(|&point| whole.local(point)));
    let places: Vec<Bounds> = pieces.iter().map(local).collect::<Option<_>>()?;
    let is_long =
        |place: &&Bounds| place.size().x >= LONG * whole.size.x && place.size().y >= NARROWEST;
    let long: Vec<&Bounds> = places.iter().filter(is_long).take(64).collect();
    let is_over = |place: &Bounds, under: &Bounds| {
        under.max.z <= place.max.z - HEADROOM
            && under.min.y > place.min.y - 0.01
            && under.max.y < place.max.y + 0.01
    };
    let is_sheet = |place: &Bounds| place.size().z <= SHEET;
    let returns = |place: &Bounds, under: &Bounds| {
        is_over(place, under)
            && is_sheet(under)
            && under.size().y > 0.9 * place.size().y
            && place.max.z - under.max.z <= LOOP_HEIGHT
    };
    let has_return = |place: &Bounds| long.iter().any(|under| returns(place, under));
    let is_hood = |place: &Bounds| {
        long.iter().any(|under| {
            let is_its_return = returns(place, under) && is_sheet(place) && !has_return(under);
            is_over(place, under)
                && (is_sheet(place) || under.max.z > place.min.z)
                && !is_its_return
        })
    };
    let top =
        long.iter().filter(|place| !is_hood(place)).map(|place| place.max.z).reduce(f64::max)?;
    let belts: Vec<&Bounds> =
        long.iter().copied().filter(|place| !is_hood(place) && place.max.z > top - SLACK).collect();
    let is_of_belt = |place: &Bounds| {
        belts.iter().any(|belt| {
            let is_at_end = place.size().x < 2.0
                && (place.min.x < belt.min.x + SLACK || place.max.x > belt.max.x - SLACK);
            let slack = if is_at_end { SLACK } else { 0.01 };
            place.min.y >= belt.min.y - slack
                && place.max.y <= belt.max.y + slack
                && place.max.z <= belt.max.z + slack
        })
    };
    // A belt that is drawn in short lengths lies above whatever is long.
    let above = places
        .iter()
        .filter(|place| place.max.z > top + 0.01 && !is_long(place) && place.size().y >= NARROWEST);
    let beside = above.filter(|place| {
        belts.iter().all(|belt| !(place.min.y..place.max.y).contains(&belt.centre().y))
    });
    if beside.map(|place| place.size().x).sum::<f64>() > LONG * whole.size.x {
        return None;
    }
    let (own, others): (Vec<_>, Vec<_>) =
        pieces.into_iter().zip(&places).partition(|(_, place)| is_of_belt(place));
    Some((
        Solid::union(own.iter().map(|(piece, _)| piece))?,
        others.into_iter().map(|(piece, _)| piece).collect(),
    ))
}
