//! A fitting's legs, its centre, and the kind that they make it.

use super::contact::{Contacts, End, SAME_PORT, WITHIN_MOUTH};
use crate::geometry::line;
use crate::model::{ElementId, Kind, Vec3};
use smallvec::SmallVec;

/// Legs that turn by less than this run straight.
pub const STRAIGHT: f64 = 5.0 * std::f64::consts::PI / 180.0;

/// A mouth narrower than this share of the widest is a bolt or a boss.
const NARROWEST_LEG: f64 = 0.15;
/// The axes of two legs meet if they pass within this share of the widest mouth's radius.
const AXES_MEET: f64 = 0.3;
/// Two mouths that face one way to within this cosine (18°) are one leg's flange and bore.
const SAME_LEG: f64 = 0.95;
/// Axes whose sine is under this are parallel, and those whose cosine is under this are across.
const PARALLEL: f64 = 0.1;
const ACROSS: f64 = 0.7;
/// Sizes that differ by more than this share are two: neighbours in the DN series differ by 20 %.
const OTHER_SIZE: f64 = 0.08;

pub struct Shape {
    /// `None` where nothing says where it is.
    pub centre: Option<Vec3>,
    pub kind: Kind,
    pub legs: u8,
    /// Legs with nothing on them.
    pub open: u8,
}

/// Gives each contact's ends the direction that the other has, and carries it through straight
/// elements.
fn propagate(contacts: &mut Contacts) {
    let mut pending: Vec<usize> = (0..contacts.all.len()).collect();
    while let Some(number) = pending.pop() {
        for own in 0..2 {
            let ends = &contacts.all[number].ends;
            let (element, outward, far) =
                (ends[own].element, ends[own].outward, ends[1 - own].outward);
            if contacts.pipes[element].is_some() {
                continue;
            }
            let Some(outward) = outward.or(far.map(|far| -far)) else { continue };
            let here = &mut contacts.all[number].ends[own];
            here.outward = Some(outward);
            let point = here.point;
            if let [x, y] = contacts.of[element][..] {
                let (next, side) = if x.0 as usize == number { y } else { x };
                let onward = &mut contacts.all[next as usize].ends[usize::from(side)];
                if onward.outward.is_none()
                    && line::off_axis(point, outward, onward.point)
                        <= 1e-3 + 0.02 * point.distance(onward.point)
                {
                    onward.outward = Some(-outward);
                    pending.push(next as usize);
                }
            }
        }
    }
}

/// Finds the direction of every fitting's legs, reading bodies only where neighbours do not tell.
pub fn orient_legs(contacts: &mut Contacts) {
    propagate(contacts);
    let undirected = |&element: &ElementId| {
        contacts.inventory.kinds[element].is_fitting()
            && contacts.sides(element).any(|(own, _)| own.outward.is_none())
    };
    let fittings: Vec<ElementId> = (0..contacts.of.len()).filter(undirected).collect();
    contacts.read_mouths(fittings.clone());
    for element in fittings {
        let found: Vec<_> = contacts
            .sides(element)
            .map(|side| side.0.outward.or_else(|| Some(contacts.mouth_of(side)?.outward)))
            .collect();
        for (&(contact, side), outward) in contacts.of[element].iter().zip(found) {
            contacts.all[contact as usize].ends[usize::from(side)].outward = outward;
        }
    }
    propagate(contacts);
    // A straight fitting that meets another has no pipe there to tell a coupling from a reducer.
    let unsized_straight = |&element: &ElementId| {
        let mut sides =
            contacts.sides(element).filter(|_| contacts.inventory.kinds[element].is_fitting());
        let (Some((a, beyond_a)), Some((b, beyond_b)), None) =
            (sides.next(), sides.next(), sides.next())
        else {
            return false;
        };
        let is_sized = |far: End| {
            contacts.pipes[far.element].as_ref().is_some_and(|pipe| pipe.nominal.is_some())
        };
        !(is_sized(beyond_a) && is_sized(beyond_b))
            && a.outward.zip(b.outward).is_none_or(|(a, b)| line::angle(-a, b) <= STRAIGHT)
    };
    contacts.read_mouths((0..contacts.of.len()).filter(unsized_straight).collect());
}

/// Mouths with nothing on them that are truly legs: not bolts or bosses, and backed by a port if it
/// has any.
fn open_legs(contacts: &Contacts, element: ElementId, joined: &[End]) -> SmallVec<[End; 2]> {
    let (ports, mut free) = (&contacts.ports[element], contacts.free_ends(element));
    let widest = contacts
        .mouths
        .get(&element)
        .and_then(|mouths| mouths.first())
        .map_or(0.0, |mouth| mouth.radius);
    free.retain(|end| {
        let (Some(outward), Some(radius)) = (end.outward, end.radius) else {
            // Only a port: believe it where there is no body to check it against.
            return !contacts.inventory.model.elements[element].has_body
                && joined.iter().all(|leg| leg.point.distance(end.point) > 5e-3);
        };
        let axes_meet = |leg: &End| {
            let Some(axis) = leg.outward else { return true };
            let across = axis.cross(outward);
            axis.dot(outward) < SAME_LEG
                && (across.length() < PARALLEL
                    || (end.point - leg.point).dot(across.normalize()).abs() < AXES_MEET * widest)
        };
        let spare_port = |port: &Vec3| {
            line::off_axis(end.point, outward, *port) < WITHIN_MOUTH * radius
                && joined.iter().all(|leg| leg.point.distance(*port) > SAME_PORT)
        };
        // A narrow branch is often drawn from the axis of the run, where it has a face that nothing
        // can reach.
        let on_axis = |leg: &End| {
            leg.outward.is_some_and(|axis| {
                axis.dot(outward).abs() < ACROSS
                    && line::off_axis(leg.point, axis, end.point) < AXES_MEET * widest
            })
        };
        let is_buried = joined.len() >= 2 && joined.iter().any(on_axis);
        !is_buried
            && radius > NARROWEST_LEG * widest
            && joined.iter().all(axes_meet)
            && (ports.is_empty() || ports.iter().any(spare_port))
    });
    free
}

fn differ_in_size(contacts: &Contacts, element: ElementId) -> bool {
    let outer = |(own, other): (End, End)| {
        let pipe = contacts.pipes[other.element].as_ref().and_then(|pipe| pipe.nominal);
        (
            pipe.map(|size| f64::from(size.value)),
            contacts.mouth_of((own, other)).map(|mouth| mouth.radius).or(own.radius),
        )
    };
    let (sizes, radii): (Vec<_>, Vec<_>) = contacts.sides(element).map(outer).unzip();
    let differ = |values: &[Option<f64>]| match *values {
        [Some(a), Some(b)] => Some((a / b - 1.0).abs() > OTHER_SIZE),
        _ => None,
    };
    let named =
        || contacts.inventory.model.elements[element].predefined.as_deref() == Some("TRANSITION");
    differ(&sizes).or_else(|| differ(&radii)).unwrap_or_else(named)
}

/// Measures any element of a network that is not a pipe.
pub fn measure(contacts: &Contacts, element: ElementId) -> Shape {
    let (inventory, stated) = (contacts.inventory, contacts.inventory.kinds[element]);
    let mut legs: SmallVec<[End; 4]> = contacts.sides(element).map(|(own, _)| own).collect();
    let joined = legs.len();
    if stated.is_fitting() && stated != Kind::Cap {
        legs.extend(open_legs(contacts, element, &legs));
    }
    let axes: SmallVec<[(Vec3, Vec3); 4]> =
        legs.iter().filter_map(|leg| Some((leg.point, leg.outward?))).collect();
    let middle = line::mean(legs.iter().map(|leg| leg.point));
    let span = legs.iter().map(|leg| leg.point.distance(legs[0].point)).fold(0.0, f64::max);
    let near = |point: &Vec3| middle.is_some_and(|middle| middle.distance(*point) <= 2.0 * span);
    // With directions missing, the placement is the best guess: most tools put a fitting's at its
    // centre.
    let placed = inventory.model.elements[element].placement.map(|frame| frame.translation).filter(
        |origin| {
            stated.is_fitting()
                && axes.len() < legs.len()
                && axes.iter().all(|&(point, axis)| line::off_axis(point, axis, *origin) < 2e-3)
        },
    );
    let on_the_run = match (&axes[..], &legs[..]) {
        ([(point, axis), _], [_, _, _]) => legs
            .iter()
            .find(|leg| leg.outward.is_none())
            .map(|leg| *point + (leg.point - *point).project_onto(*axis)),
        _ => None,
    };
    let centre =
        line::meeting_point(&axes).filter(near).or(placed.filter(near)).or(on_the_run).or(middle);
    let is_guessed =
        contacts.of[element].iter().any(|&(contact, _)| contacts.all[contact as usize].guessed);
    let centre = centre.filter(|_| !is_guessed).or_else(|| inventory.position(element));
    let outward = |leg: &End| leg.outward.unwrap_or(leg.point - centre.unwrap_or_default());
    let drawn_as_fitting = inventory.model.elements[element].is("IfcFlowFitting");
    let kind = match legs[..] {
        [_, _, _] if stated.is_fitting() || drawn_as_fitting && !stated.starts_spray() => Kind::Tee,
        [_, _, _, _] if stated.is_fitting() || drawn_as_fitting && !stated.starts_spray() => {
            Kind::Cross
        }
        _ if !stated.is_fitting() => stated,
        // A blind between two flanges.
        [_, _] if stated == Kind::Cap => stated,
        [a, b] if line::angle(-outward(&a), outward(&b)) > STRAIGHT => Kind::Elbow,
        [_, _] if differ_in_size(contacts, element) => Kind::Reducer,
        [_, _] => Kind::Coupling,
        [_] if stated == Kind::Cap
            || contacts.mouths.get(&element).is_some_and(|mouths| !mouths.is_empty()) =>
        {
            Kind::Cap
        }
        [] | [_] => stated,
        _ => Kind::Fitting,
    };
    let open =
        if joined == 1 && legs.len() == 1 && !kind.ends_a_pipe() { 1 } else { legs.len() - joined };
    Shape { centre, kind, legs: legs.len().min(255) as u8, open: open.min(255) as u8 }
}
