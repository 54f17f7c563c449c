//! The report's tables, which text, Markdown, CSV, xlsx and HTML share.

use super::grid::{Cell, Grid, row};
use crate::base::Lang;
use crate::judge::calculation::{Calculation, Nozzle, Section, Step};
use crate::judge::{Finding, Missing, Overridden, Report, Ruling};
use crate::standard::Standard;
use crate::systems::refill::formulas;

/// A project's outcome in a word or two.
pub fn result(report: &Report, lang: Lang) -> &'static str {
    match report.status() {
        2 => lang.pick("unreadable", "无法读取"),
        _ if !report.checked => lang.pick("not checked", "未检查"),
        1 => lang.pick("fails", "不通过"),
        _ if report.summary.unknown > 0 => lang.pick("incomplete", "输入不全"),
        _ => lang.pick("no error", "无错误"),
    }
}

/// What must be said beside a list of findings that would otherwise read as a clean bill.
pub fn caveat(report: &Report, lang: Lang) -> Option<&'static str> {
    match report.checked {
        false => Some(result(report, lang)),
        true => (report.findings.is_empty() && report.summary.unknown > 0)
            .then(|| lang.pick("incomplete", "输入不全")),
    }
}

/// As many GlobalIds as a printed row can hold.
fn guids(finding: &Finding, lang: Lang) -> String {
    const MOST: usize = 20;
    let shown = finding.elements.iter().take(MOST).map(|element| element.guid.clone());
    let more = (finding.elements.len() > MOST)
        .then(|| say!(lang, "… {} in all", "… 共 {} 个", finding.elements.len()));
    shown.chain(more).collect::<Vec<_>>().join(" ")
}

/// The comment list (审查意见单). Waived and baseline findings follow the open ones.
pub fn comments(report: &Report, lang: Lang) -> Grid {
    let unchanged = report
        .baseline
        .iter()
        .flat_map(|baseline| &baseline.unchanged)
        .map(|finding| (finding, say!(lang, "in the baseline", "基线中已有")));
    let waived = report.waived.iter().map(|finding| {
        (
            finding,
            say!(lang, "waived: {}", "已豁免：{}", finding.reason.as_deref().unwrap_or_default()),
        )
    });
    let open = report.causes().map(|finding| (finding, finding.severity.word(lang).to_owned()));
    let line = |(number, (finding, status)): (usize, (&Finding, String))| {
        let cited = |part: fn(&crate::judge::report::Citation, Lang) -> String| {
            finding
                .citations
                .iter()
                .map(|citation| part(citation, lang))
                .collect::<Vec<_>>()
                .join("; ")
        };
        row![
            number + 1,
            report.name.as_str(),
            status,
            cited(|citation, lang| citation.clause(lang)),
            cited(|citation, lang| citation.weight(lang)),
            finding.place.as_str(),
            guids(finding, lang),
            [&finding.message]
                .into_iter()
                .chain(&finding.notes)
                .cloned()
                .collect::<Vec<_>>()
                .join(lang.pick("; ", "；")),
            finding.help.as_str(),
            finding.rule.as_str(),
            "",
        ]
    };
    let columns = lang.pick(
        "No.|Project|Status|Clause|Force|Place|GlobalId|Problem|Remedy|Rule|Reply",
        "序号|项目|状态|条文|条文用词|位置|GlobalId|问题|修改意见|规则|设计单位回复",
    );
    let mut grid = Grid::new(
        lang.pick("Comments", "审查意见单"),
        columns,
        open.chain(unchanged).chain(waived).enumerate().map(line),
    );
    if let Some(word) = caveat(report, lang) {
        grid.rows.push(row![
            "",
            report.name.as_str(),
            word,
            "",
            "",
            "",
            "",
            report.conclusion(lang),
            "",
            "",
            ""
        ]);
    }
    grid
}

pub fn ledger(report: &Report, lang: Lang) -> Grid {
    let line = |ruling: &Ruling| {
        let citation = &ruling.citation;
        row![
            citation.clause(lang),
            citation.weight(lang),
            ruling.summary.as_str(),
            ruling.verdict.word(lang),
            ruling.missing.join(", "),
            ruling.evidence.as_ref().map(|own| lang.list(own.marks(lang))).unwrap_or_default(),
            [ruling.grounds(lang)]
                .into_iter()
                .chain(ruling.evidence.iter().flat_map(|own| own.details(lang)))
                .collect::<Vec<_>>()
                .join(lang.pick("; ", "；")),
            citation.rule.as_str()
        ]
    };
    let columns = lang.pick(
        "Clause|Force|Requirement|Verdict|Missing|Rests on|Evidence|Rule",
        "条文|条文用词|要求|结论|缺少的输入|依赖|判定依据|规则",
    );
    Grid::new(lang.pick("Ledger", "逐条结论"), columns, report.rules.iter().map(line))
}

pub fn missing(report: &Report, lang: Lang) -> Grid {
    let line = |missing: &Missing| {
        let slots =
            missing.slots.iter().take(5).map(|slot| format!("{} {}", slot.table, slot.line));
        let more = (missing.slots.len() > 5).then(|| "…".to_owned());
        row![
            missing.key,
            missing.meaning.as_str(),
            missing.rules.len(),
            slots.chain(more).collect::<Vec<_>>().join("; ")
        ]
    };
    let columns = lang
        .pick("Key|Meaning|Rules waiting|In firelint.toml", "键|含义|涉及条数|写入 firelint.toml");
    Grid::new(
        lang.pick("Missing inputs", "缺少的输入"),
        columns,
        report.missing_inputs.iter().map(line),
    )
}

pub fn overrides(report: &Report, lang: Lang) -> Grid {
    let line = |each: &Overridden| {
        row![
            format!("{}:{}", each.file, each.line),
            each.key,
            each.declared.as_str(),
            each.modelled.as_str(),
            each.elements.len()
        ]
    };
    let columns =
        lang.pick("Where|Key|Declared|In the model|Elements", "位置|键|声明值|模型值|构件数");
    Grid::new(
        lang.pick("Declared values that override the model", "覆盖模型的声明值"),
        columns,
        report.overrides.iter().map(line),
    )
}

/// One row for each project of a batch.
pub fn batch<'a>(reports: impl IntoIterator<Item = &'a Report>, lang: Lang) -> Grid {
    let line = |report: &Report| {
        let result = result(report, lang);
        let counts = report.summary;
        row![
            report.path.as_str(),
            result,
            counts.errors,
            counts.warnings,
            counts.passed,
            counts.failed,
            counts.unknown,
            counts.manual
        ]
    };
    let columns = lang.pick(
        "Project|Result|Errors|Warnings|Passed|Failed|Unknown|Manual",
        "项目|结果|错误|警告|符合|不符合|无法判定|人工核查",
    );
    Grid::new(lang.pick("Summary", "汇总"), columns, reports.into_iter().map(line))
}

impl Calculation {
    pub fn title(&self, lang: Lang) -> String {
        let governs =
            if self.governs { lang.pick(", governing", "，最不利工况") } else { "" };
        say!(
            lang,
            "{} ({}, {}{governs})",
            "{}（{}，{}{governs}）",
            self.subject,
            self.system,
            self.code
        )
    }

    pub fn input_table(&self, lang: Lang) -> Grid {
        let rows = self.inputs.iter().map(|given| {
            row![
                given.meaning,
                given.key,
                given.of.as_deref().unwrap_or_default(),
                given.value.as_str(),
                given.origin.as_str()
            ]
        });
        Grid::new(
            lang.pick("Inputs", "输入"),
            lang.pick("Input|Key|Product|Value|Origin", "输入|键|产品|数值|来源"),
            rows,
        )
        .trimmed()
    }

    pub fn working_title(lang: Lang) -> &'static str {
        lang.pick("Working", "计算过程")
    }

    pub fn step_table(&self, lang: Lang) -> Grid {
        let line = |step: &Step| {
            let worked = match &step.worked {
                _ if !step.missing.is_empty() => {
                    say!(lang, "needs {}", "缺少 {}", step.missing.join(", "))
                }
                worked => worked.clone().unwrap_or_default(),
            };
            row![
                step.clause.as_str(),
                step.meaning,
                step.symbol,
                step.formula.as_str(),
                worked,
                step.value,
                step.unit.as_str()
            ]
        };
        let columns = lang.pick(
            "Clause|Quantity|Symbol|Formula|With numbers|Value|Unit",
            "条文|项目|符号|公式|代入数值|结果|单位",
        );
        Grid::new(Calculation::working_title(lang), columns, self.steps.iter().map(line))
    }

    /// A star marks the governing path.
    pub fn section_table(&self, lang: Lang) -> Grid {
        let governing: rustc_hash::FxHashSet<&usize> = self.governing_path.iter().collect();
        let line = |each: &Section| {
            row![
                each.number,
                if governing.contains(&each.number) { "★" } else { "" },
                &*each.from,
                &*each.to,
                each.dn_mm.map(f64::from),
                each.bore_mm,
                each.length_m,
                each.equivalent_length_m,
                each.flow_kg_s.or(each.flow_l_s),
                each.velocity_m_s,
                each.loss_mpa,
                each.lift_m,
                each.start_pressure_mpa,
                each.end_pressure_mpa,
            ]
        };
        let flow = if self.by_mass { "kg/s" } else { "L/s" };
        let columns = say!(
            lang,
            "No.|★|From|To|DN|Bore mm|Length m|Equiv. m|Flow {flow}|v m/s|Loss MPa|Lift m|Start MPa|End MPa",
            "管段|★|起点|终点|DN|内径 mm|长度 m|当量长度 m|流量 {flow}|流速 m/s|损失 MPa|高差 m|首端 MPa|末端 MPa"
        );
        Grid::new(
            lang.pick("Sections (★ the governing path)", "管段（★ 为最不利路径）"),
            &columns,
            self.sections.iter().map(line),
        )
    }

    pub fn nozzle_table(&self, lang: Lang) -> Grid {
        let line = |each: &Nozzle| {
            row![
                &*each.name,
                each.guid.as_str(),
                each.pressure_mpa,
                each.flow_kg_s,
                each.flow_l_min,
                each.orifice_area_mm2,
                each.size_code
            ]
        };
        let columns = lang.pick(
            "Nozzle|GlobalId|Pressure MPa|Flow kg/s|Flow L/min|Orifice mm²|Size code",
            "喷头|GlobalId|压力 MPa|流量 kg/s|流量 L/min|孔口面积 mm²|规格代号",
        );
        Grid::new(lang.pick("Nozzles", "喷头"), columns, self.nozzles.iter().map(line)).trimmed()
    }

    /// All that is not empty, in reading order.
    pub fn tables(&self, lang: Lang) -> Vec<Grid> {
        let heading = lang.pick("Assumptions", "假定");
        let assumptions =
            Grid::new(heading, heading, self.assumptions.iter().map(|text| row![text.as_str()]));
        let all = [
            self.input_table(lang),
            assumptions,
            self.step_table(lang),
            self.section_table(lang),
            self.nozzle_table(lang),
        ];
        all.into_iter().filter(|grid| !grid.rows.is_empty()).collect()
    }
}

/// The refill paper's look-up table: formula 6b with k = 1, for one material. `overload` is the
/// meter's, in m³/h.
pub fn refill(
    standard: &Standard,
    material: &str,
    overload: Option<f64>,
    lang: Lang,
) -> Option<Grid> {
    const LENGTHS: [f64; 8] = [10.0, 20.0, 30.0, 50.0, 75.0, 100.0, 150.0, 200.0];
    const HEADS: [f64; 7] = [20.0, 50.0, 100.0, 150.0, 200.0, 250.0, 300.0];
    // Welded steel pipe of ordinary wall, less the 1 mm allowance.
    const BORES: [(f64, f64); 7] = [
        (50.0, 52.0),
        (65.0, 67.0),
        (80.0, 79.5),
        (100.0, 105.0),
        (125.0, 130.0),
        (150.0, 155.0),
        (200.0, 206.0),
    ];
    let factor = standard.value("hazen_williams_c", material)?;
    let line = |(size, bore): (f64, f64), head: f64| {
        let fixed = formulas::exit_term(bore / 1e3) + overload.map_or(0.0, formulas::meter_term);
        let flow = |length| {
            (formulas::flow(head, fixed + formulas::friction_term(factor, bore / 1e3, length))
                * 10.0)
                .round()
                / 10.0
        };
        [size, bore, head].into_iter().chain(LENGTHS.map(flow)).map(Cell::Number).collect()
    };
    let meter = overload.map_or(say!(lang, "no meter", "无水表"), |flow| {
        say!(lang, "meter overload flow {flow} m³/h", "水表过载流量 {flow} m³/h")
    });
    let title = say!(
        lang,
        "Refill flow in m³/h by formula 6b (k = 1, C = {factor}, {meter})",
        "按式 6b 的补水量，m³/h（k = 1，C = {factor}，{meter}）"
    );
    let columns = say!(
        lang,
        "DN|Bore mm|H₀ kPa|{}",
        "DN|计算内径 mm|H₀ kPa|{}",
        LENGTHS.map(|length| format!("L={length} m")).join("|")
    );
    Some(Grid::new(
        &title,
        &columns,
        BORES.into_iter().flat_map(|bore| HEADS.map(|head| line(bore, head))),
    ))
}
