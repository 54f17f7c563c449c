//! The chart of pressure along a calculation's governing path, laid out in SVG units.

use crate::judge::calculation::{Calculation, Section};
use crate::units::figures;
use serde_json::{Value as Json, json};

const LEFT: f64 = 56.0;
const RIGHT: f64 = 700.0;
const TOP: f64 = 28.0;
const BOTTOM: f64 = 200.0;
/// The room that a section's number needs.
const LABEL: f64 = 20.0;

/// Round values, evenly spaced, from at or below `low` to at or above `high`.
fn ticks(low: f64, high: f64) -> Vec<f64> {
    let rough = (high - low).max(1e-3) / 5.0;
    let power = 10f64.powf(rough.log10().floor());
    let step = power
        * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power >= rough).unwrap_or(10.0);
    let first = (low / step + 1e-9).floor();
    let count = ((high / step - 1e-9).ceil() - first).clamp(1.0, 12.0) as u32;
    (0..=count).map(|i| (first + f64::from(i)) * step + 0.0).collect()
}

fn scale(ticks: &[f64], from: f64, to: f64) -> impl Fn(f64) -> f64 + use<> {
    let (low, high) = (ticks[0], ticks[ticks.len() - 1]);
    move |value| ((from + (value - low) / (high - low) * (to - from)) * 10.0).round() / 10.0
}

/// `None` unless every pressure along the path is known.
pub fn of(calculation: &Calculation) -> Option<Json> {
    let section = |number: &usize| calculation.sections.get(number.checked_sub(1)?);
    let path: Vec<&Section> =
        calculation.governing_path.iter().map(section).collect::<Option<_>>()?;
    let ends: Vec<[f64; 2]> = path
        .iter()
        .map(|each| Some([each.start_pressure_mpa?, each.end_pressure_mpa?]))
        .collect::<Option<_>>()?;
    let pressures = || ends.iter().flatten().copied();
    let up = ticks(pressures().reduce(f64::min)?, pressures().reduce(f64::max)?);
    let along = ticks(
        0.0,
        Some(path.iter().map(|each| each.length_m).sum::<f64>())
            .filter(|length| length.is_finite())?,
    );
    let (x, y) = (scale(&along, LEFT, RIGHT), scale(&up, BOTTOM, TOP));
    let (mut run, mut labelled, mut line, mut legs) = (0.0, f64::MIN, Vec::new(), Vec::new());
    for (section, &[start, end]) in path.iter().zip(&ends) {
        let (from, to) = ([x(run), y(start)], [x(run + section.length_m), y(end)]);
        run += section.length_m;
        line.extend([from, to].map(|[x, y]| format!("{x},{y}")));
        let middle = [0, 1].map(|i| ((from[i] + to[i]) / 2.0).round());
        let has_room = middle[0] - labelled >= LABEL;
        labelled = if has_room { middle[0] } else { labelled };
        legs.push(json!({
            "number": section.number,
            "element": section.element,
            "start": from,
            "end": to,
            "label": has_room.then_some(middle),
            "title": format!("{} → {}: {} → {} MPa", section.from, section.to, figures(start, 4), figures(end, 4)),
        }));
    }
    Some(json!({
        "left": LEFT, "right": RIGHT, "bottom": BOTTOM,
        "along": along.iter().map(|&tick| json!([x(tick), figures(tick, 5)])).collect::<Vec<_>>(),
        "up": up.iter().map(|&tick| json!([y(tick), figures(tick, 5)])).collect::<Vec<_>>(),
        "line": line.join(" "),
        "legs": legs,
        "first": format!("{} {} MPa", path[0].from, figures(ends[0][0], 4)),
        "last": format!("{} {} MPa", path[path.len() - 1].to, figures(ends[ends.len() - 1][1], 4)),
    }))
}

#[cfg(test)]
mod tests {
    use super::ticks;

    #[test]
    fn ticks_are_round_and_span_the_values() {
        assert_eq!(ticks(0.0, 23.0), [0.0, 5.0, 10.0, 15.0, 20.0, 25.0]);
        assert_eq!(ticks(-3.0, 4.0), [-4.0, -2.0, 0.0, 2.0, 4.0]);
        let level = ticks(0.35, 0.35);
        assert!(level.len() > 1 && level[0] < level[1]);
    }
}
