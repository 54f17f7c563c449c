//! A pipe's centreline and radius, from all of the solids in its body.

use super::{line, tube_fit};
use crate::base::limits::PIPE_PIECES;
use crate::model::{Body, Mesh, Tube, Vec3};

/// Ends this near are butted, whichever way they face.
const BUTTED: f64 = 2e-3;
/// The share of a radius by which two axes may miss and still be one.
const COAXIAL: f64 = 0.25;
/// A solid of less than this share of the pipe's radius is a rod, a wire or a tapping.
const THIN: f64 = 0.5;
/// How far lagging, a flange or a clip may stand out from a pipe.
const CLADDING: f64 = 0.15;
/// Lagging is thicker than this, so a thinner wall round a solid core is the pipe round its
/// contents.
const THINNEST_LAGGING: f64 = 0.009;
/// Distances worked out between pieces, beyond which a body is too intricate to follow.
const WORK: usize = 20_000_000;

/// The path that a pipe really takes, or `None` where its body does not prove one.
pub fn centreline(body: &Body) -> Option<Tube> {
    if let ([tube], []) = (&body.tubes[..], &body.meshes[..]) {
        return Some(tube.clone());
    }
    let (mut apart, mut together) = (Vec::new(), Mesh::default());
    for (mesh, frame) in &body.meshes {
        let mut placed = Mesh::default();
        placed.append(mesh, frame);
        apart.push(placed);
    }
    assemble(&body.tubes, &apart).or_else(|| {
        // Each item may be only some of the faces of one surface.
        body.meshes.get(1)?;
        body.meshes.iter().for_each(|(mesh, frame)| together.append(mesh, frame));
        assemble(&body.tubes, &[together])
    })
}

fn assemble(tubes: &[Tube], meshes: &[Mesh]) -> Option<Tube> {
    let (mut pieces, mut shapeless) = (tubes.to_vec(), Vec::new());
    for shell in meshes.iter().flat_map(tube_fit::shells) {
        match tube_fit::fit(&shell) {
            Some(tube) => pieces.push(tube),
            None => shapeless.extend(shell.points),
        }
    }
    let stations: usize = pieces.iter().map(|piece| piece.path.len()).sum();
    if pieces.len() > PIPE_PIECES || stations * (pieces.len() + shapeless.len()) > WORK {
        return None;
    }
    let mut rest = without_sleeves(&pieces);
    let pipe = chain(&mut rest)?;
    // Anything else of a pipe's size that lies off the path may be more pipe.
    let others = rest.iter().filter(|other| other.radius >= THIN * pipe.radius);
    let is_near = |point: &Vec3| distance(&pipe, *point) <= 2.0 * pipe.radius + CLADDING;
    others.flat_map(|other| &other.path).chain(&shapeless).all(is_near).then_some(pipe)
}

fn distance(tube: &Tube, point: Vec3) -> f64 {
    line::project(&tube.path, point).point.distance(point)
}

/// Whether `cores` run along the axis of at least half of `tube`.
fn is_mostly_round(tube: &Tube, cores: &[&Tube]) -> bool {
    const SAMPLES: usize = 8;
    let length = line::length(&tube.path);
    let on_core = |sample: &usize| {
        let point = line::point_at(&tube.path, length * (*sample as f64 + 0.5) / SAMPLES as f64);
        cores.iter().any(|core| distance(core, point) < COAXIAL * tube.radius)
    };
    2 * (0..SAMPLES).filter(on_core).count() >= SAMPLES
}

/// The pieces that are pipe: not its contents, nor lagging, sockets or flanges round it.
fn without_sleeves(pieces: &[Tube]) -> Vec<Tube> {
    /// Radii within this share of each other are one size.
    const SAME_SIZE: f64 = 0.01;
    /// No pipe is so fine: it is an axis, drawn as a wire.
    const WIRE: f64 = 0.002;
    let is_contents = |core: &Tube| {
        let holds = |pipe: &Tube| {
            let fits = |bore: f64| (bore / core.radius - 1.0).abs() < SAME_SIZE;
            pipe.inner_radius
                .is_some_and(|bore| fits(bore) && pipe.radius - bore < THINNEST_LAGGING)
                && is_mostly_round(core, &[pipe])
        };
        let is_wire = core.radius < WIRE && pieces.iter().any(|pipe| pipe.radius >= WIRE);
        is_wire || core.inner_radius.is_none() && pieces.iter().any(holds)
    };
    let solids: Vec<&Tube> = pieces.iter().filter(|piece| !is_contents(piece)).collect();
    let is_sleeve = |tube: &Tube| {
        let thinner = |core: &&Tube| core.radius < (1.0 - SAME_SIZE) * tube.radius;
        is_mostly_round(tube, &solids.iter().copied().filter(thinner).collect::<Vec<_>>())
    };
    solids.iter().filter(|tube| !is_sleeve(tube)).map(|&tube| tube.clone()).collect()
}

/// Where the last point of `pipe` belongs if `next`, from its first point, carries it on.
fn junction(pipe: &Tube, next: &[Vec3]) -> Option<Vec3> {
    /// The cosine of a turn so sharp that the piece is a copy lying back along the pipe.
    const DOUBLES_BACK: f64 = -0.95;
    let [.., before, tip] = pipe.path[..] else { return None };
    let (onward, ahead) = ((tip - before).try_normalize()?, (next[1] - next[0]).try_normalize()?);
    let (slack, reach) = (COAXIAL * pipe.radius, 2.0 * pipe.radius);
    if onward.dot(ahead) < DOUBLES_BACK {
        return None;
    }
    if tip.distance(next[0]) < BUTTED {
        return Some(tip);
    }
    match line::meeting_point(&[(tip, onward), (next[0], ahead)]) {
        // Legs that run past their corner to fill it, or stop short of it.
        Some(corner) => (line::off_axis(tip, onward, corner) < slack
            && corner.distance(tip).max(corner.distance(next[0])) < reach)
            .then_some(corner),
        // One length pushed into the next.
        None => (line::off_axis(tip, onward, next[0]) < slack
            && (next[0] - tip).dot(onward) < reach
            && (next[1] - tip).dot(onward) > BUTTED)
            .then_some(tip),
    }
}

/// Takes the longest piece and those that follow on from it, as one tube.
fn chain(rest: &mut Vec<Tube>) -> Option<Tube> {
    let bulk = |tube: &Tube| line::length(&tube.path) * tube.radius;
    rest.sort_by(|a, b| bulk(a).total_cmp(&bulk(b)));
    let mut pipe = rest.pop()?;
    for _end in 0..2 {
        while let Some((at, corner)) = follower(&pipe, rest) {
            pipe.path.pop();
            pipe.path.push(corner);
            pipe.path.extend_from_slice(&rest.swap_remove(at).path[1..]);
        }
        pipe.path.reverse();
    }
    Some(pipe)
}

/// The piece that joins `pipe` most closely, turned to run on from it, and where they join.
fn follower(pipe: &Tube, rest: &mut [Tube]) -> Option<(usize, Vec3)> {
    let tip = *pipe.path.last()?;
    let mut best: Option<(f64, usize, Vec3)> = None;
    for (at, next) in
        rest.iter_mut().enumerate().filter(|(_, next)| next.radius >= THIN * pipe.radius)
    {
        for _way in 0..2 {
            if let Some(corner) = junction(pipe, &next.path) {
                let gap = tip.distance(next.path[0]);
                best = best.filter(|best| best.0 <= gap).or(Some((gap, at, corner)));
                break;
            }
            next.path.reverse();
        }
    }
    best.map(|(_, at, corner)| (at, corner))
}
