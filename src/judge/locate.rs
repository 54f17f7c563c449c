//! From a rule's failure to a finding that says where.

use super::Project;
use super::report::{Citation, Finding, Located, Reading, hex};
use crate::base::error::Excerpt;
use crate::base::text::{clip, printable};
use crate::design::Severity;
use crate::engine::{Failure, Rule};
use crate::model::{ElementId, Location, Vec3};
use crate::network::{Anchor, Network};
use sha2::{Digest, Sha256};

/// To a tenth of a millimetre.
pub fn coordinates(point: Vec3) -> [f64; 3] {
    point.to_array().map(|part| (part * 1e4).round() / 1e4 + 0.0)
}

fn record(network: &Network, place: &Location, guid: &str) -> Located {
    Located {
        guid: guid.into(),
        name: "".into(),
        kind: "other",
        file: network.building.model.files[place.file as usize].name.clone(),
        line: place.line,
        step_id: place.step_id,
        span: [place.span.start, place.span.end],
        storey: None,
        position_m: None,
        id: None,
    }
}

pub fn element(network: &Network, id: ElementId) -> Located {
    let own = &network.building.model.elements[id];
    Located {
        name: own.label(),
        kind: network.building.kinds[id].name(),
        storey: own.storey.as_ref().map(|storey| storey.name.clone()),
        position_m: network
            .piping
            .point(id)
            .or_else(|| network.building.position(id))
            .map(coordinates),
        id: Some(id),
        ..record(network, &own.place, &own.guid)
    }
}

pub fn excerpt(network: &Network, place: &Location) -> Excerpt {
    let text = network.building.model.files[place.file as usize].source.excerpt(place.step_id);
    let text = printable(&clip(&text, 72)).into_owned();
    Excerpt { line: place.line, mark: 0..text.find('=').unwrap_or(text.len()), text }
}

fn place(project: &Project, storey: Option<&str>, point: Option<[f64; 3]>) -> String {
    let building = &project.network.building;
    let room = point
        .and_then(|point| building.room_at(point.into()))
        .map(|room| building.model.elements[room].label().to_string());
    let round = |part: f64| format!("{:.2}", (part * 100.0).round() / 100.0 + 0.0);
    let numbers = point.map(|point| format!("({}) m", point.map(round).join(", ")));
    [storey.map(str::to_owned), room, numbers]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(project.lang.pick(", ", "，"))
}

impl Finding {
    /// One that points nowhere yet.
    pub(super) fn new(rule: &str, severity: Severity, message: String, file: &str) -> Finding {
        Finding {
            rule: rule.into(),
            severity,
            message,
            label: String::new(),
            help: String::new(),
            notes: Vec::new(),
            citations: Vec::new(),
            system: None,
            subject: None,
            file: file.into(),
            line: 1,
            place: String::new(),
            position_m: None,
            elements: Vec::new(),
            values: Vec::new(),
            fingerprint: String::new(),
            caused_by: None,
            reason: None,
            excerpt: None,
            within: (None, None),
        }
    }

    /// What it is about, in terms that outlast a re-export: its GlobalIds, or with none its
    /// message.
    pub fn keys(&self) -> Vec<String> {
        let mut keys: Vec<String> =
            self.elements.iter().map(|element| element.guid.clone()).collect();
        keys.sort_unstable();
        keys.dedup();
        if keys.is_empty() {
            keys.push(
                self.excerpt
                    .as_ref()
                    .map_or(&self.message, |excerpt| &excerpt.text)
                    .trim()
                    .to_owned(),
            );
        }
        keys
    }

    /// `nth` tells apart findings of one rule on the same elements.
    pub(super) fn digest(&self, nth: usize) -> String {
        hex(&Sha256::digest(format!("{}\n{}\n{nth}", self.rule, self.keys().join("\n")))[..16])
    }
}

pub fn finding(
    project: &Project,
    rule: &Rule,
    citation: Citation,
    system_number: Option<usize>,
    failure: Failure,
) -> Finding {
    let Project { network, lang, .. } = project;
    let building = &network.building;
    let system = system_number.map(|number| &network.systems[number]);
    let discharge =
        system.zip(failure.discharge).map(|(system, number)| &system.discharges[number]);
    let mut ids = failure.elements;
    if ids.is_empty() && failure.anchor.is_none() {
        ids.extend(
            discharge
                .and_then(|discharge| discharge.representative())
                .or_else(|| system?.representative(&network.piping)),
        );
    }
    let mut elements: Vec<Located> = ids.iter().map(|&id| element(network, id)).collect();
    if let Some(Anchor::Record { place, guid }) = failure.anchor.as_ref().filter(|_| ids.is_empty())
    {
        elements.push(record(network, place, guid));
    }
    let in_model = |place: &Location| {
        (building.model.files[place.file as usize].name.clone(), excerpt(network, place))
    };
    let shown = match &failure.anchor {
        Some(Anchor::Design(span)) => {
            Some((building.design.file.clone(), Excerpt::of(&building.design.text, span.clone())))
        }
        Some(Anchor::Record { place, .. }) => Some(in_model(place)),
        None => ids.first().map(|&id| in_model(&building.model.elements[id].place)),
    };
    let position_m =
        failure.point.map(coordinates).or(elements.first().and_then(|first| first.position_m));
    let reading = |reading: crate::engine::Reading| Reading {
        name: reading.name,
        meaning: reading.meaning.get(*lang),
        in_calculation: false,
        value: reading.shown,
        origin: reading.origin.describe(building, *lang),
    };
    let file = shown.as_ref().map_or(&building.model.files[0].name, |(file, _)| file);
    Finding {
        label: failure.label,
        help: failure.help,
        citations: vec![citation],
        system: system.map(|system| system.name.clone()),
        subject: discharge.map(|discharge| discharge.name.clone()),
        line: shown.as_ref().map_or(1, |(_, excerpt)| excerpt.line),
        place: place(
            project,
            elements.first().and_then(|first| first.storey.as_deref()),
            position_m,
        ),
        values: failure.readings.into_iter().map(reading).collect(),
        excerpt: shown.as_ref().map(|(_, excerpt)| excerpt.clone()),
        within: (system_number, failure.discharge),
        position_m,
        elements,
        ..Finding::new(&rule.id, rule.severity(), failure.message, file)
    }
}
