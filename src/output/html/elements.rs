//! What the viewer tells of an element: its facts, each with its origin.

use super::flows;
use super::flows::Flow;
use crate::base::Lang;
use crate::base::text::printable;
use crate::design::{Given, Inputs, Origin};
use crate::judge::{Project, graph};
use crate::model::{ElementId, Kind};
use crate::network::Network;
use crate::systems::REGISTRY;
use crate::units;
use crate::units::{Unit, tidy};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

/// Each string once, since labels, values and origins repeat over thousands of elements.
#[derive(Default, Serialize)]
#[serde(transparent)]
pub struct Strings {
    all: Vec<String>,
    #[serde(skip)]
    numbers: FxHashMap<String, usize>,
}

impl Strings {
    fn number(&mut self, text: &str) -> usize {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            self.numbers.insert(text.into(), self.all.len());
            self.all.push(printable(text).into_owned());
            self.all.len() - 1
        })
    }
}

/// One column for each property. Text is a number in [`Strings`].
#[derive(Default, Serialize)]
pub struct Elements {
    id: Vec<ElementId>,
    guid: Vec<String>,
    name: Vec<usize>,
    noun: Vec<usize>,
    role: Vec<usize>,
    storey: Vec<usize>,
    system: Vec<usize>,
    file: Vec<usize>,
    line: Vec<u32>,
    /// Label, value and origin, in turn.
    facts: Vec<Vec<usize>>,
    /// In MPa.
    pressure: Vec<Option<f32>>,
    velocity: Vec<Option<f32>>,
}

struct Facts<'a> {
    network: &'a Network,
    lang: Lang,
    rows: Vec<[String; 3]>,
}

impl Facts<'_> {
    fn add(&mut self, label: &str, value: String, origin: Origin) {
        self.rows.push([label.into(), value, origin.describe(&self.network.building, self.lang)]);
    }

    fn measure(&mut self, en: &str, zh: &str, unit: Unit, given: Option<Given<f64>>) {
        if let Some(given) = given {
            self.add(self.lang.pick(en, zh), unit.show(given.value, 4), given.origin);
        }
    }

    fn identity(&mut self, id: ElementId) {
        let (element, lang) = (&self.network.building.model.elements[id], self.lang);
        let stated = [
            (lang.pick("IFC class", "IFC 类"), element.lineage().next()),
            (lang.pick("Type", "类型"), element.type_name().map(AsRef::as_ref)),
            (lang.pick("Material", "材质"), element.material.as_deref()),
        ];
        self.rows.extend(stated.into_iter().filter_map(|(label, value)| {
            Some([label.into(), value?.into(), lang.pick("model", "模型").into()])
        }));
    }

    fn shape(&mut self, id: ElementId) {
        let (Network { building, piping, .. }, lang) = (self.network, self.lang);
        let measured = |value| Some(Given { value, origin: Origin::Geometry });
        if let Some(pipe) = &piping.pipes[id] {
            if let Some(size) = pipe.nominal {
                self.add(
                    lang.pick("Nominal size", "公称直径"),
                    format!("DN{}", size.value),
                    size.origin,
                );
            }
            self.measure("Length", "长度", units::M, pipe.length);
            self.measure("Outer diameter", "外径", units::MM, pipe.outer);
            self.measure("Bore", "内径", units::MM, pipe.bore);
        } else if let Some(room) = building.room(id) {
            self.measure("Volume", "容积", units::M3, room.volume);
            self.measure("Floor area", "地面面积", units::M2, measured(room.floor_area));
            self.measure("Clear height", "净高", units::M, measured(room.clear_height));
            self.measure("Inner surface", "内表面积", units::M2, measured(room.inner_surface()));
            let drawn = room.drawn.filter(|_| !room.agrees() || room.layered);
            let drawn = drawn.and_then(|drawn| measured(drawn.volume));
            self.measure("Volume of its IfcSpace", "IfcSpace 的体积", units::M3, drawn);
        } else if let Some(joint) = piping.joint_of(id).filter(|_| building.kinds[id].is_fitting())
        {
            self.add(
                lang.pick("Legs", "接口数"),
                piping.graph[joint].legs.to_string(),
                Origin::Geometry,
            );
        }
    }

    fn flow(&mut self, flow: &Flow, kind: Kind) {
        let lang = self.lang;
        let rate = match kind {
            _ if flow.by_mass => units::KG_S,
            Kind::Nozzle => units::L_MIN,
            _ => units::L_S,
        };
        let pressure = flow.pressure.map(|ends| ends.map(|end| units::MPA.show(end, 4)));
        let figures = [
            (
                lang.pick("Pressure", "压力"),
                pressure
                    .map(|[high, low]| if high == low { high } else { format!("{high} → {low}") }),
            ),
            (lang.pick("Flow", "流量"), flow.rate.map(|value| rate.show(value, 4))),
            (
                lang.pick("Velocity", "流速"),
                flow.velocity.filter(|_| kind == Kind::Pipe).map(|value| units::M_S.show(value, 3)),
            ),
        ];
        let origin = say!(lang, "calculated for {}", "计算书（{}）", flow.subject);
        self.rows.extend(
            figures
                .into_iter()
                .filter_map(|(label, value)| Some([label.into(), value?, origin.clone()])),
        );
    }

    fn stated(&mut self, given: &Inputs) {
        if given.tables.is_empty() && given.properties.0.is_empty() {
            return;
        }
        for input in REGISTRY.inputs.iter().filter(|input| input.scopes.contains(&given.scope)) {
            if let Some(stated) = given.stated(input) {
                self.add(
                    input.meaning.get(self.lang),
                    stated.value.describe(input, self.lang),
                    stated.origin,
                );
            }
        }
    }
}

/// `shown` are the elements with their roles.
pub fn describe(project: &Project, shown: &[(ElementId, &'static str)]) -> (Elements, Strings) {
    let (network, building, lang) = (&project.network, &project.network.building, project.lang);
    let (flows, systems) = (flows::of(network), graph::system_names(network));
    let mut protected = FxHashMap::<ElementId, &Inputs>::default();
    for discharge in network.systems.iter().flat_map(|system| &system.discharges) {
        let members = discharge.object().into_iter().flat_map(|object| &object.members);
        protected
            .extend(discharge.rooms().iter().chain(members).map(|&id| (id, &*discharge.inputs)));
    }
    let facts = |&(id, _): &(ElementId, &str)| {
        let mut facts = Facts { network, lang, rows: Vec::new() };
        facts.shape(id);
        flows.get(&id).into_iter().for_each(|flow| facts.flow(flow, building.kinds[id]));
        protected
            .get(&id)
            .copied()
            .into_iter()
            .chain([&building.inputs[id]])
            .for_each(|given| facts.stated(given));
        facts.identity(id);
        facts.rows
    };
    let (mut all, mut strings) = (Elements::default(), Strings::default());
    for (&(id, role), facts) in shown.iter().zip(shown.par_iter().map(facts).collect::<Vec<_>>()) {
        let (element, flow) = (&building.model.elements[id], flows.get(&id));
        let storey = element
            .storey
            .as_ref()
            .or_else(|| building.model.elements[element.parent?].storey.as_ref());
        all.id.push(id);
        all.guid.push(printable(&element.guid).into_owned());
        all.name.push(strings.number(&element.label()));
        all.noun.push(strings.number(building.kinds[id].phrase().get(lang)));
        all.role.push(strings.number(role));
        all.storey.push(strings.number(storey.map_or("", |storey| &storey.name)));
        all.system.push(strings.number(systems.get(&id).map_or("", |name| name)));
        all.file.push(strings.number(&building.model.files[element.place.file as usize].name));
        all.line.push(element.place.line);
        all.facts.push(facts.iter().flatten().map(|text| strings.number(text)).collect());
        all.pressure.push(
            flow.and_then(|flow| flow.pressure)
                .map(|[high, low]| tidy((high + low) / 2.0 / units::MPA.factor) as f32),
        );
        all.velocity.push(flow.and_then(|flow| flow.velocity).map(|velocity| velocity as f32));
    }
    (all, strings)
}
