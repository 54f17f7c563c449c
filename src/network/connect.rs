//! Finds contacts: by port links where they are sound, then by geometry among the ends left free.

use super::contact::{Contact, Contacts, End};
use crate::geometry::{Bounds, Index, Solid, line};
use crate::model::{ElementId, Kind, Vec3};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

/// Linked ports this far apart are still taken at their word.
pub const LINK_GAP: f64 = 0.03;
/// Ends this near are one point. The nearest pair is joined first, so shorter pipes survive.
const SNAP: f64 = 0.005;

/// The most partners that are tried for one end.
const CROWD: usize = 64;
/// A port on a pipe's wall may lie this many radii from its axis, for faceting and rounding.
const ON_WALL: f64 = 1.05;
/// Assumed for an end whose size is not known, when searching and when joining: generous, then
/// strict.
const SEARCH_RADIUS: f64 = 0.05;
const JOIN_RADIUS: f64 = 0.01;

/// The most that the cosine between two ends' outward directions may be. Two pipes may meet at any
/// mitre short of doubling back; a fitting must roughly face its partner; a socket must face it
/// squarely.
const MITRED: f64 = 0.8;
const FACING: f64 = -0.5;
const SQUARELY_FACING: f64 = -0.9;
/// Added to a score, in metres, so that the better-aligned of two equal candidates wins.
const TIE_BREAK: f64 = 1e-4;

/// The least and most by which a pipe is sunk into a socket, and the usual depth in radii.
const SOCKET_DEPTHS: (f64, f64) = (0.03, 0.2);
const SOCKET_DEPTH_IN_RADII: f64 = 2.5;
/// A bush takes a pipe of no less than this share of its own size.
const NARROWEST_IN_SOCKET: f64 = 0.25;
/// In radii of the narrower: how far a pipe may lie off a socket's axis, or stop short of a mouth.
const OFF_AXIS: f64 = 0.35;
const SHORT_OF_MOUTH: f64 = 0.25;
/// Exporters round coordinates by up to this.
const ROUNDING: f64 = 3e-3;
/// A tank's free mouth may be this far from its known connections.
const VESSEL_SIZE: f64 = 30.0;
/// An end within this many of its radii of a body's wall lies in that body's bore.
const IN_BORE: f64 = 1.3;
/// A branch leaves a pipe's side at a cosine under this (25° or more).
const BRANCHING: f64 = 0.9;

fn piping(contacts: &Contacts) -> Vec<ElementId> {
    (0..contacts.of.len())
        .filter(|&element| contacts.inventory.kinds[element].is_piping())
        .collect()
}

fn all_free_ends(contacts: &Contacts) -> Vec<End> {
    piping(contacts).into_par_iter().flat_map_iter(|element| contacts.free_ends(element)).collect()
}

/// Accepts the sound links and returns the rest.
fn by_links(contacts: &mut Contacts) -> Vec<[usize; 2]> {
    let (model, mut doubtful) = (&contacts.inventory.model, Vec::new());
    contacts.all.reserve(model.links.len() + model.links.len() / 8);
    for &link in &model.links {
        let [a, b] = link.map(|port| &model.ports[port]);
        if a.element == b.element
            || ![a, b].iter().all(|port| contacts.inventory.kinds[port.element].is_piping())
        {
            continue;
        }
        let ends = [a, b].map(|port| match contacts.tube(port.element) {
            None => Some(End::at(port.element, port.point?)),
            Some(tube) => {
                let end = contacts.on_pipe(port.element, port.point?)?;
                let reach = if end.outward.is_some() { LINK_GAP } else { LINK_GAP + tube.radius };
                (end.point.distance(port.point?) <= reach.max(tube.radius * ON_WALL)).then_some(end)
            }
        });
        match (ends, a.point.zip(b.point).map(|(a, b)| a.distance(b))) {
            ([Some(one), Some(other)], Some(gap)) if gap <= LINK_GAP => {
                let twice = contacts.sides(one.element).any(|(own, far)| {
                    far.element == other.element && own.point.distance(one.point) < SNAP
                });
                if !twice {
                    contacts.add(Contact { ends: [one, other], linked: true, gap, guessed: false });
                }
            }
            _ => doubtful.push(link),
        }
    }
    doubtful
}

/// Adds the best-scoring candidates first, using each end once.
fn accept(
    contacts: &mut Contacts,
    mut candidates: Vec<(f64, End, End)>,
    second_must_be_free: bool,
) {
    let rank = |candidate: &(f64, End, End)| {
        ((candidate.0 * 1e6).round() as i64, candidate.1.element, candidate.2.element)
    };
    candidates.sort_by_key(rank);
    for (_, a, b) in candidates {
        // Geometry never adds a second path across a contact or a port link.
        let beside = |(_, far): (End, End)| {
            let linked_to_b = |&(contact, side): &(u32, u8)| {
                let contact = &contacts.all[contact as usize];
                contact.linked && contact.ends[usize::from(1 - side)].element == b.element
            };
            far.element == b.element || contacts.of[far.element].iter().any(linked_to_b)
        };
        let b_is_free = contacts.is_free(&b)
            || !second_must_be_free && contacts.inventory.kinds[b.element] != Kind::Nozzle;
        if contacts.is_free(&a) && b_is_free && !contacts.sides(a.element).any(beside) {
            contacts.add(Contact { ends: [a, b], linked: false, gap: 0.0, guessed: false });
        }
    }
}

fn socket_depth(wanted: f64) -> f64 {
    wanted.clamp(SOCKET_DEPTHS.0, SOCKET_DEPTHS.1)
}

/// How well two ends meet: at one point, or on one axis with one sunk into the other as in a
/// socket.
fn fit(contacts: &Contacts, a: &End, b: &End, sockets: bool) -> Option<f64> {
    let kinds = [a, b].map(|end| contacts.inventory.kinds[end.element]);
    let terminal = |kind: &Kind| matches!(kind, Kind::Nozzle | Kind::Outlet | Kind::PilotHead);
    let facing = a.outward.zip(b.outward).map_or(-1.0, |(a, b)| a.dot(b));
    if a.element == b.element
        || kinds.iter().all(terminal)
        || kinds.iter().all(|kind| kind.is_vessel())
    {
        return None;
    }
    let distance = a.point.distance(b.point);
    if distance <= SNAP && facing < if kinds == [Kind::Pipe; 2] { MITRED } else { FACING } {
        return Some(distance + TIE_BREAK * (1.0 + facing));
    }
    let axis = a
        .outward
        .or(b.outward.map(|outward| -outward))
        .filter(|_| sockets && facing < SQUARELY_FACING)?;
    let (one, other) = (a.radius.or(b.radius)?, b.radius.or(a.radius)?);
    let (narrow, wide) = (one.min(other), one.max(other));
    let (along, aside) = ((b.point - a.point).dot(axis), line::off_axis(a.point, axis, b.point));
    let depth =
        if kinds == [Kind::Pipe; 2] { narrow } else { socket_depth(SOCKET_DEPTH_IN_RADII * wide) };
    let is_in_line = aside <= (OFF_AXIS * narrow).max(ROUNDING);
    let is_seated = (-depth..=(SHORT_OF_MOUTH * narrow).max(SNAP)).contains(&along);
    (narrow > NARROWEST_IN_SOCKET * wide && is_in_line && is_seated)
        .then_some(along.abs() + 2.0 * aside + TIE_BREAK)
}

fn end_to_end(contacts: &mut Contacts, sockets: bool) {
    let ends = all_free_ends(contacts);
    let index = Index::new(ends.iter().map(|end| Bounds::at(end.point)).enumerate());
    let pairs = |(i, a): (usize, &End)| {
        let widest_socket = a.radius.unwrap_or(SEARCH_RADIUS) / NARROWEST_IN_SOCKET;
        let reach =
            if sockets { socket_depth(SOCKET_DEPTH_IN_RADII * widest_socket) } else { SNAP };
        let later = index.some(Bounds::at(a.point).grown(reach), CROWD, |j| j > i).into_iter();
        later
            .filter_map(|j| Some((fit(contacts, a, &ends[j], sockets)?, *a, ends[j])))
            .collect::<Vec<_>>()
    };
    let candidates = ends.par_iter().enumerate().flat_map_iter(pairs).collect();
    accept(contacts, candidates, true);
}

/// Reads the bodies of the elements whose ports do not account for them, then of those near an end
/// still free.
fn read_bodies(contacts: &mut Contacts) {
    let mut others: Vec<ElementId> =
        piping(contacts).into_iter().filter(|&element| contacts.pipes[element].is_none()).collect();
    let unaccounted = |&element: &ElementId| {
        let (kind, count) = (contacts.inventory.kinds[element], contacts.of[element].len());
        count < if kind.ends_a_pipe() && !kind.is_valve() { 1 } else { 2 }
            || kind.is_fitting() && contacts.ports[element].len() > count
    };
    contacts.read_mouths(others.iter().copied().filter(unaccounted).collect());
    let loose = all_free_ends(contacts).into_iter().filter(|end| {
        let kind = contacts.inventory.kinds[end.element];
        (kind.is_pipework() || kind == Kind::Nozzle) && end.outward.is_some()
    });
    let index = Index::new(loose.map(|end| {
        (end.element, Bounds::at(end.point).grown(0.1 + 4.0 * end.radius.unwrap_or(SEARCH_RADIUS)))
    }));
    others.retain(|&element| {
        let reach = if contacts.inventory.kinds[element].is_vessel() { VESSEL_SIZE } else { 0.0 };
        !contacts.mouths.contains_key(&element)
            && contacts.inventory.kinds[element] != Kind::Nozzle
            && contacts
                .sides(element)
                .any(|(own, _)| index.any(Bounds::at(own.point).grown(reach), |_| true))
    });
    contacts.read_mouths(others);
}

/// Ends that run into a body with no mouth there: a tank's wall, an ornate valve, a nozzle.
fn end_to_body(contacts: &mut Contacts) {
    let inventory = contacts.inventory;
    let mut ends = all_free_ends(contacts);
    ends.retain(|end| {
        contacts.pipes[end.element].is_some()
            || inventory.kinds[end.element].is_fitting() && !contacts.of[end.element].is_empty()
    });
    if ends.is_empty() {
        return;
    }
    let bodies: Vec<ElementId> = contacts.mouths.keys().copied().collect();
    let index = Index::new(
        bodies
            .into_par_iter()
            .filter_map(|element| Some((element, inventory.bounds(element)?)))
            .collect::<Vec<_>>(),
    );
    let reach = |end: &End| (SHORT_OF_MOUTH * end.radius.unwrap_or(JOIN_RADIUS)).max(2.0 * SNAP);
    let near = |end: &End| {
        // A fitting's mouth against another's flank is a clash, not a joint.
        let may_join = |&element: &ElementId| {
            element != end.element
                && (!inventory.kinds[element].is_fitting() || contacts.pipes[end.element].is_some())
                && inventory
                    .bounds(element)
                    .is_some_and(|bounds| bounds.distance(end.point) <= reach(end))
        };
        index.some(Bounds::at(end.point).grown(0.05), CROWD, |element| may_join(&element))
    };
    let mut pairs: Vec<(ElementId, &End)> = ends
        .par_iter()
        .flat_map_iter(|end| near(end).into_iter().map(move |body| (body, end)))
        .collect();
    pairs.sort_by_key(|(element, _)| *element);
    let touches = |solid: &Solid, &(element, end): &(ElementId, &End)| {
        let is_ahead = end.outward.is_none_or(|outward| solid.extent(end.point, outward).1 > 1e-3);
        let distance = is_ahead.then(|| solid.distance(end.point))?;
        let hollow = !inventory.kinds[element].is_vessel()
            && solid.bounds.distance(end.point) <= SNAP
            && distance <= IN_BORE * end.radius.unwrap_or(JOIN_RADIUS);
        let joined = End { outward: end.outward.map(|outward| -outward), element, ..*end };
        (hollow || distance <= reach(end)).then_some((distance, *end, joined))
    };
    let candidates = pairs.par_chunk_by(|a, b| a.0 == b.0).flat_map_iter(|pairs| {
        let solid = Solid::of(&inventory.model.body(pairs[0].0))
            .map(|solid| if pairs.len() <= 4 { solid.briefly() } else { solid });
        pairs.iter().filter_map(move |pair| touches(solid.as_ref()?, pair))
    });
    let candidates = candidates.collect();
    accept(contacts, candidates, false);
}

/// Ends that aim into the side of a pipe, with no tee drawn.
fn end_to_side(contacts: &mut Contacts) {
    let mut ends = all_free_ends(contacts);
    ends.retain(|end| match contacts.inventory.kinds[end.element] {
        // One that leads nowhere is a stray left inside the pipe.
        kind if kind.is_fitting() => !contacts.of[end.element].is_empty(),
        kind => !kind.is_vessel() && kind != Kind::Outlet,
    });
    let index = Index::new(ends.iter().map(|end| Bounds::at(end.point)).enumerate());
    let taps = |pipe: ElementId| {
        let tube = contacts.tube(pipe)?;
        let tap = |end: &End| {
            let station = line::project(&tube.path, end.point);
            let distance = station.point.distance(end.point);
            let aimed = end.outward.is_none_or(|outward| {
                outward.dot(station.tangent).abs() < BRANCHING
                    && (station.point - end.point).dot(outward) > -tube.radius * 0.5
                    && (station.point - end.point)
                        .dot(outward.cross(station.tangent).normalize())
                        .abs()
                        <= 0.5 * tube.radius
            });
            let fits = end.element != pipe && aimed && distance <= tube.radius + SNAP;
            Some((distance, *end, fits.then(|| contacts.on_pipe(pipe, end.point))??))
        };
        let near = index.some(
            Bounds::of(tube.path.iter().copied())?.grown(tube.radius + SNAP),
            usize::MAX,
            |i| tap(&ends[i]).is_some(),
        );
        Some(near.into_iter().filter_map(|i| tap(&ends[i])).collect::<Vec<_>>())
    };
    let candidates =
        (0..contacts.of.len()).into_par_iter().filter_map(taps).flatten_iter().collect();
    accept(contacts, candidates, false);
}

fn components(contacts: &Contacts) -> UnionFind<usize> {
    let mut joined = UnionFind::new(contacts.of.len());
    contacts
        .all
        .iter()
        .for_each(|contact| _ = joined.union(contact.ends[0].element, contact.ends[1].element));
    joined
}

/// Doubtful links count only where geometry found no way between their elements, and then with
/// their gap.
fn by_doubtful_links(contacts: &mut Contacts, links: Vec<[usize; 2]>) {
    let (inventory, mut joined) = (contacts.inventory, components(contacts));
    for link in links {
        let [a, b] = link.map(|port| &inventory.model.ports[port]);
        if !joined.union(a.element, b.element) {
            continue;
        }
        let options = |element: ElementId, port: Option<Vec3>| {
            let free = contacts.free_ends(element);
            let placed = port
                .filter(|_| contacts.tube(element).is_none())
                .map(|point| vec![End::at(element, point)]);
            placed
                .or((!free.is_empty()).then(|| free.to_vec()))
                .or_else(|| Some(contacts.pipe_ends(element)?.to_vec()))
        };
        let (ones, others) = (options(a.element, a.point), options(b.element, b.point));
        let measurable = ones.is_some() && others.is_some();
        let in_middle =
            |element: ElementId| Some(vec![End::at(element, inventory.position(element)?)]);
        let (ones, others) =
            (ones.or_else(|| in_middle(a.element)), others.or_else(|| in_middle(b.element)));
        // An element that is nowhere is where its neighbour's port is, or its neighbour's one free
        // end.
        let beside = |ends: &[End], port: Option<Vec3>, element: ElementId| {
            let end = match (ends, port) {
                ([only], _) => Some(*only),
                (_, Some(port)) => {
                    ends.iter().copied().find(|end| end.point.distance(port) <= LINK_GAP)
                }
                _ => None,
            };
            end.map(|end| [end, End::at(element, end.point)])
        };
        let (Some(ones), Some(others)) = (&ones, &others) else {
            let inferred = match (&ones, &others) {
                (Some(ones), _) => beside(ones, a.point, b.element),
                (_, Some(others)) => beside(others, b.point, a.element),
                _ => None,
            };
            let any = |ends: Option<Vec<End>>, element| {
                ends.map_or(End::at(element, Vec3::ZERO), |ends| ends[0])
            };
            let ends = inferred.unwrap_or_else(|| [any(ones, a.element), any(others, b.element)]);
            contacts.add(Contact { ends, linked: true, gap: 0.0, guessed: inferred.is_none() });
            continue;
        };
        let pairs = ones.iter().flat_map(|one| {
            others.iter().map(move |other| (one.point.distance(other.point), [*one, *other]))
        });
        if let Some((gap, ends)) = pairs.min_by(|x, y| x.0.total_cmp(&y.0)) {
            contacts.add(Contact {
                ends,
                linked: true,
                gap: if measurable { gap } else { 0.0 },
                guessed: false,
            });
        }
    }
}

/// Accessories that touch only one another, such as a tank's spare adaptors, are no network.
fn drop_pipeless(contacts: &mut Contacts) {
    let joined = components(contacts);
    let mut real = vec![false; contacts.of.len()];
    for (element, kind) in contacts.inventory.kinds.iter().enumerate() {
        real[joined.find(element)] |= matches!(kind, Kind::Pipe | Kind::Nozzle);
    }
    let all = std::mem::take(&mut contacts.all);
    contacts.of.iter_mut().for_each(|sides| sides.clear());
    all.into_iter()
        .filter(|contact| contact.linked || real[joined.find(contact.ends[0].element)])
        .for_each(|contact| contacts.add(contact));
}

pub fn connect(contacts: &mut Contacts) {
    let doubtful = by_links(contacts);
    end_to_end(contacts, false);
    read_bodies(contacts);
    end_to_end(contacts, true);
    end_to_body(contacts);
    end_to_side(contacts);
    by_doubtful_links(contacts, doubtful);
    drop_pipeless(contacts);
}
