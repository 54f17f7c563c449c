//! What a reader should know of how a project was checked.

use super::Project;
use super::needs::heading;
use super::overrides::{Override, overrides};
use super::report::{Edition, Missing, Notice, Overridden, Report, Slot, SystemRow};
use crate::base::{Lang, glob};
use crate::design::inputs;
use crate::model::{Absence, Absent, Model};
use crate::model::{ElementId, Kind};
use crate::network::System;
use crate::standard::{Basis, Standard};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The first few of `names`, and how many more there are.
pub fn some<S: AsRef<str>>(names: impl IntoIterator<Item = S>, lang: Lang) -> String {
    let mut seen = BTreeSet::new();
    let names: Vec<S> =
        names.into_iter().filter(|name| seen.insert(name.as_ref().to_owned())).collect();
    let first = lang.list(names.iter().take(3));
    if names.len() > 3 {
        say!(lang, "{first} and {} more", "{first} 及另外 {} 个", names.len() - 3)
    } else {
        first
    }
}

/// Ignoring this rule accepts fire piping that has no standard.
const UNCHECKED_PIPING: &str = "model/unchecked-piping";

impl Notice {
    /// It says that something was not checked.
    pub fn is_omission(&self) -> bool {
        ["not-covered", "no-standard", "not-applied", "rules-left-out", "files-left-out"]
            .contains(&self.kind)
    }

    pub fn left_out(files: &[String], lang: Lang) -> Option<Notice> {
        let message =
            say!(lang, "not read with this project: {}", "未随本项目读取：{}", some(files, lang));
        (!files.is_empty()).then_some(Notice { kind: "files-left-out", message })
    }
}

/// The packs that a reader might expect to have been applied, and why they were not.
fn not_applied(project: &Project, applied: &[Arc<Standard>]) -> Vec<String> {
    let Project { network, book, lang, .. } = project;
    let (date, lang) = (network.building.project.text(&inputs::DESIGN_DATE), *lang);
    let in_use = |id: &str| {
        network
            .systems
            .iter()
            .any(|system| system.standard.lineage().any(|base| glob::matches(id, &base.id)))
    };
    let why = |pack: &Arc<Standard>| match (&pack.in_force, &date) {
        (Some(from), Some(date))
            if **date < **from && pack.applies_to.iter().any(|id| in_use(id)) =>
        {
            Some(say!(
                lang,
                "{} was not applied: it came into force on {from}, after the design date {date}",
                "未套用 {}：其自 {from} 起施行，晚于设计日期 {date}",
                pack.code
            ))
        }
        _ if pack.method.is_some() && pack.lineage().skip(1).any(|base| in_use(&base.id)) => {
            Some(say!(
                lang,
                "{0} was not applied: no system has standard = \"{0}\"",
                "未套用 {0}：没有系统设置 standard = \"{0}\"",
                pack.id
            ))
        }
        _ => None,
    };
    book.standards
        .0
        .iter()
        .filter(|pack| applied.iter().all(|used| used.id != pack.id))
        .filter_map(why)
        .collect()
}

/// Fire piping with no standard is a missing input like any other, so that `--deny unknown` sees
/// it.
fn wanted_standards(project: &Project) -> Option<Missing> {
    let unchecked = project.network.unchecked.iter().filter(|unchecked| unchecked.agent.is_none());
    let slots: Vec<Slot> = unchecked
        .map(|system| Slot {
            table: heading("system", &system.inputs.name),
            line: "standard = \"…\"".into(),
        })
        .collect();
    let ids = project.lang.list(project.book.standards.for_systems().map(|standard| &standard.id));
    let meaning = say!(
        project.lang,
        "The standard of this fire piping: {ids}",
        "该消防管道依据的规范：{ids}"
    );
    let rules = vec![UNCHECKED_PIPING.to_owned()];
    (!slots.is_empty() && project.lint.runs(UNCHECKED_PIPING)).then_some(Missing {
        key: inputs::STANDARD.key,
        meaning,
        slots,
        rules,
    })
}

fn of_standard(
    project: &Project,
    standard: &Standard,
    all: &[Arc<Standard>],
    mut notice: impl FnMut(&'static str, String),
) {
    let (lang, code, building) = (project.lang, &standard.code, &project.network.building);
    let systems =
        || project.network.systems.iter().filter(|system| system.standard.id == standard.id);
    let named = some(
        systems().filter(|system| system.basis == Basis::Name).map(|system| &system.name),
        lang,
    );
    if !named.is_empty() {
        let message = say!(
            lang,
            "{named}: {code} was chosen by the system's name; set `standard` to confirm it",
            "{named}：按系统名称选用了 {code}；可用 `standard` 予以确认"
        );
        notice("chosen-by-name", message);
    }
    if let Some(day) = &standard.withdrawn {
        let by = standard
            .withdrawn_by
            .as_ref()
            .map(|by| project.book.standards.get(by).map_or(by, |pack| &pack.code));
        let by =
            by.map_or(String::new(), |by| say!(lang, " and replaced by {by}", "，由 {by} 代替"));
        notice(
            "withdrawn",
            say!(
                lang,
                "{code} was withdrawn on {day}{by}; do not cite it against a later design",
                "{code} 已于 {day} 废止{by}；不应据此审查其后的设计"
            ),
        );
    }
    if let Some((date, from)) = building
        .project
        .text(&inputs::DESIGN_DATE)
        .zip(standard.in_force.as_deref())
        .filter(|(date, from)| **date < **from)
    {
        notice(
            "not-yet-in-force",
            say!(
                lang,
                "{code} came into force on {from}, after the design date {date}",
                "{code} 自 {from} 起施行，晚于设计日期 {date}"
            ),
        );
    }
    let repealed = all.iter().filter(|other| {
        standard
            .repeals_mandatory
            .iter()
            .any(|id| other.lineage().any(|own| glob::matches(id, &own.id)))
    });
    let repealed = some(repealed.map(|other| &other.code), lang);
    if !repealed.is_empty() {
        let message = say!(
            lang,
            "{code} repeals the mandatory status of provisions in {repealed}; they are checked as ordinary requirements",
            "{code} 的发布公告废止了 {repealed} 中的强制性条文地位；这些条文按一般条文检查"
        );
        notice("mandatory-repealed", message);
    }
    let states = |system: &System, key: &str| {
        let products = system.elements.iter().map(|&element| &building.inputs[element]);
        let mut all = system
            .discharges
            .iter()
            .map(|discharge| &*discharge.inputs)
            .chain(products)
            .chain([&*system.inputs]);
        all.any(|given| {
            given.tables.iter().flat_map(|table| &table.entries).any(|entry| entry.input.key == key)
        })
    };
    let unused = lang.list(
        standard
            .unused_inputs
            .iter()
            .filter(|key| systems().any(|system| states(system, key)))
            .map(|key| format!("`{key}`")),
    );
    if !unused.is_empty() {
        notice(
            "unused-input",
            say!(lang, "{code} does not use {unused}", "{code} 不使用 {unused}"),
        );
    }
}

/// What was decided in reading the models: how they were aligned, and what is not there.
fn of_reading(model: &Model, lang: Lang) -> impl Iterator<Item = (&'static str, String)> {
    let absent = [
        (Absence::Demolished, lang.pick("to be demolished", "待拆除")),
        (Absence::Temporary, lang.pick("temporary", "临时")),
    ];
    let left_out = absent.into_iter().filter_map(move |(why, word)| {
        let named = |own: &Absent| {
            let (name, file) =
                (if own.name.is_empty() { &*own.guid } else { &own.name }, own.place.file);
            format!("{name} ({}:{})", model.files[file as usize].name, own.place.line)
        };
        let names = some(model.absent.iter().filter(|own| own.why == why).map(named), lang);
        let message = say!(
            lang,
            "left out as {word}: {names}",
            "以下构件为{word}构件，按不存在处理：{names}"
        );
        (!names.is_empty()).then_some(("elements-left-out", message))
    });
    model.notes.iter().map(move |note| ("reading", note.get(lang).into())).chain(left_out)
}

/// One for each product that a rule might count, and that was not recognised.
fn unrecognised(project: &Project) -> Vec<String> {
    let (network, lang) = (&project.network, project.lang);
    let building = &network.building;
    let piped = network.systems.iter().flat_map(|system| &system.elements);
    let floods = network.systems.iter().any(|system| system.method.floods());
    let devices = building.of_kind(Kind::UnrecognisedDevice).iter().filter(|_| floods);
    let mut products: BTreeMap<&str, BTreeSet<ElementId>> = BTreeMap::new();
    for &id in piped.chain(devices).filter(|&&id| building.kinds[id].is_unrecognised()) {
        products.entry(&building.inputs[id].name).or_default().insert(id);
    }
    let describe = |(name, elements): (&str, BTreeSet<ElementId>)| {
        let (count, table) = (elements.len(), heading("product", name));
        say!(
            lang,
            "{name} ({count}) was not recognised; say what it is: {table} kind = \"…\"",
            "未能识别 {name}（{count} 个）；请指明其种类：{table} kind = \"…\""
        )
    };
    products.into_iter().map(describe).collect()
}

pub fn add(project: &Project, standards: &[Arc<Standard>], report: &mut Report) {
    let Project { network, lang, .. } = project;
    let (building, lang) = (&network.building, *lang);
    let edition = |standard: &Arc<Standard>| Edition {
        id: standard.id.clone(),
        code: standard.code.clone(),
        title: standard.title.get(lang).into(),
        in_force: standard.in_force.clone(),
        withdrawn: standard.withdrawn.clone(),
    };
    report.standards = standards.iter().map(edition).collect();
    report.systems = network.systems.iter().map(SystemRow::of).collect();
    report.missing_inputs.splice(0..0, wanted_standards(project));

    let mut notice = |kind, message| report.notices.push(Notice { kind, message });
    standards.iter().for_each(|standard| of_standard(project, standard, standards, &mut notice));
    not_applied(project, standards).into_iter().for_each(|message| notice("not-applied", message));
    let agents = network.unchecked.iter().map(|unchecked| unchecked.carries(lang));
    for agent in agents.collect::<BTreeSet<_>>() {
        let names = some(
            network
                .unchecked
                .iter()
                .filter(|unchecked| unchecked.carries(lang) == agent)
                .map(|unchecked| &unchecked.name),
            lang,
        );
        match agent {
            Some(agent) => notice(
                "not-covered",
                say!(
                    lang,
                    "{names}: {agent} systems are not covered, so this was not checked",
                    "{names}：{agent}系统不在覆盖范围内，未做检查"
                ),
            ),
            None => notice(
                "no-standard",
                say!(
                    lang,
                    "{names}: no standard applies to this fire piping; set `standard` to check it",
                    "{names}：该消防管道未套用任何规范；设置 `standard` 后方可检查"
                ),
            ),
        }
    }
    of_reading(&building.model, lang).for_each(|(kind, message)| notice(kind, message));
    unrecognised(project).into_iter().for_each(|message| notice("unrecognised", message));
    if building.design.lint.ignored {
        notice(
            "lint-ignored",
            say!(lang, "the submission's [lint] table was ignored", "已忽略报审文件中的 [lint] 表"),
        );
    }
    if project.review {
        let words = lang.list(&building.vocabulary.of_project);
        if !words.is_empty() {
            let message = say!(
                lang,
                "names were read with the submission's own words: {words}",
                "按报审文件自定的词汇识别名称：{words}"
            );
            notice("vocabulary", message);
        }
        let aliases = lang.list(
            building.design.aliases.iter().map(|(property, key)| format!("{property} → {key}")),
        );
        if !aliases.is_empty() {
            notice(
                "aliases",
                say!(
                    lang,
                    "properties were read under other names: {aliases}",
                    "以下属性按别名读取：{aliases}"
                ),
            );
        }
    }
    let left_out = project
        .lint
        .select
        .iter()
        .flatten()
        .map(|rule| say!(lang, "only {rule}", "仅执行 {rule}"))
        .chain(project.lint.ignore.iter().map(|rule| say!(lang, "not {rule}", "不执行 {rule}")));
    let left_out = lang.list(left_out);
    if !left_out.is_empty() {
        notice(
            "rules-left-out",
            say!(lang, "not every rule was run: {left_out}", "并非所有规则都已执行：{left_out}"),
        );
    }

    let overridden = |found: Override| Overridden {
        key: found.entry.input.key,
        file: building.design.file.clone(),
        line: found.entry.line,
        declared: found.entry.value.describe(found.entry.input, lang),
        modelled: found.modelled.map_or(lang.pick("not compared", "未作比较").into(), |value| {
            value.describe(found.entry.input, lang)
        }),
        elements: found
            .elements
            .iter()
            .map(|&element| building.model.elements[element].guid.to_string())
            .collect(),
    };
    if project.review {
        report.overrides =
            overrides(network, &project.book.standards).into_iter().map(overridden).collect();
    }
}

impl SystemRow {
    pub fn of(system: &System) -> SystemRow {
        SystemRow {
            name: system.name.clone(),
            standard: system.standard.id.clone(),
            chosen_by: if system.basis == Basis::Name { "name" } else { "declared" },
            nozzles: system.nozzles.len(),
            subjects: system.discharges.iter().map(|discharge| discharge.name.clone()).collect(),
        }
    }
}
