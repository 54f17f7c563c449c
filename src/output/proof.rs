//! What was checked and what each pass rests on, in words and tables that the formats share.

use super::grid::{Grid, row};
use crate::base::Lang;
use crate::judge::{Checked, CheckedKind, Evidence, Ground, Report, Ruling, Settled};
use crate::units::{M, M2, M3, Unit};

fn shape(name: &str, lang: Lang) -> &str {
    let chinese = match name {
        "sphere" => "球形",
        "upright-cylinder" => "立式圆筒",
        "lying-cylinder" => "卧式圆筒",
        "block" => "箱形",
        other => other,
    };
    lang.pick(name, chinese)
}

impl Checked {
    fn measures(&self, lang: Lang) -> String {
        let shown =
            |value: Option<f64>, unit: Unit| value.map_or("?".into(), |si| unit.show(si, 4));
        let nozzles = match self.nozzles {
            0 => None,
            1 => Some(say!(lang, "1 nozzle", "喷头 1 个")),
            count => Some(say!(lang, "{count} nozzles", "喷头 {count} 个")),
        };
        let own = match self.kind {
            CheckedKind::Zone => {
                let (volume, height) = (shown(self.volume_m3, M3), shown(self.height_m, M));
                vec![
                    say!(lang, "{volume}", "容积 {volume}"),
                    say!(lang, "{height} high", "净高 {height}"),
                ]
            }
            CheckedKind::Object => {
                let form = self
                    .shape
                    .as_deref()
                    .map_or(lang.pick("shape unknown", "形状未知"), |own| shape(own, lang));
                let area = self
                    .area_m2
                    .map(|area| say!(lang, "{} protected", "保护面积 {}", M2.show(area, 4)));
                [form.to_owned()].into_iter().chain(area).collect()
            }
            CheckedKind::Tank if self.element.is_none() => {
                return lang.pick("its volume is as declared", "容积按声明值").into();
            }
            CheckedKind::Tank => {
                let (volume, count) = (shown(self.volume_m3, M3), self.vessels.unwrap_or(1));
                let cells = (count > 1).then(|| say!(lang, "{count} cells", "共 {count} 格"));
                return lang.list(
                    [say!(lang, "{volume} gross", "总容积 {volume}")].into_iter().chain(cells),
                );
            }
            CheckedKind::Source => match self.vessels.filter(|count| *count > 1) {
                Some(count) => {
                    vec![say!(lang, "one of {count} vessels or pumps", "容器或水泵共 {count} 台")]
                }
                None => Vec::new(),
            },
        };
        own.into_iter().chain(nozzles).collect::<Vec<_>>().join(lang.pick(", ", "，"))
    }
}

pub fn scope(report: &Report, lang: Lang) -> Grid {
    let line = |each: &Checked| {
        let kind = match each.kind {
            CheckedKind::Source => lang.pick("source", "供给源"),
            CheckedKind::Tank => lang.pick("tank", "消防水池"),
            CheckedKind::Zone => lang.pick("zone", "防护区"),
            CheckedKind::Object => lang.pick("object", "保护对象"),
        };
        let name = each.name.as_deref().unwrap_or(lang.pick("not found", "未找到"));
        let storey =
            each.element.as_ref().and_then(|own| own.storey.as_deref()).unwrap_or_default();
        row![&*each.system, kind, name, storey, each.measures(lang)]
    };
    let columns =
        lang.pick("System|Kind|Name|Storey|As understood", "系统|类别|名称|楼层|识别结果");
    Grid::new(lang.pick("What was checked", "审查范围"), columns, report.scope.iter().map(line))
}

pub fn settled(report: &Report, lang: Lang) -> Grid {
    let line = |each: &Settled| {
        let taken = match each.accepted {
            true => lang.pick("yes", "已采信"),
            false => lang.pick("no: under review", "未采信（审查模式）"),
        };
        let place = format!("{}:{}", each.file, each.line);
        row![place, each.table.as_str(), each.key, each.value.as_str(), each.reason.as_str(), taken]
    };
    let columns =
        lang.pick("Where|Table|Key|Value|Reason|Accepted", "位置|表|键|取值|理由|是否采信");
    let title = lang
        .pick("Values that the designer holds to against the model", "设计人确认、以其为准的取值");
    Grid::new(title, columns, report.settled.iter().map(line))
}

impl Evidence {
    /// `4 judged; closest to failing: V1 in 机房, at 3.1 m against ≥ 2.667 m`
    pub fn headline(&self, lang: Lang) -> String {
        let within = self.within.as_ref().filter(|within| **within != self.closest);
        let name = match (within, self.closest.is_empty()) {
            (Some(within), true) => within.to_string(),
            (Some(within), false) => say!(lang, "{} in {within}", "{}（{within}）", self.closest),
            (None, true) => lang.pick("the project", "本项目").into(),
            (None, false) => self.closest.to_string(),
        };
        let count = self.subjects;
        match (&self.searched, &self.limit) {
            (Some(list), _) => say!(
                lang,
                "searched {name} and found none of: {list}",
                "已查找 {name}，未发现：{list}"
            ),
            (None, Some(own)) => say!(
                lang,
                "{count} judged; closest to failing: {name}, {} {}",
                "共判定 {count} 项；最接近限值的是 {name}：{} {}",
                own.value,
                own.limit
            ),
            (None, None) if count == 1 => say!(lang, "1 judged: {name}", "共判定 1 项：{name}"),
            (None, None) => {
                say!(lang, "{count} judged, such as {name}", "共判定 {count} 项，如 {name}")
            }
        }
    }

    pub fn marks(&self, lang: Lang) -> Vec<&'static str> {
        let word = |ground: &Ground| match ground {
            Ground::Declared => lang.pick("declared", "含声明值"),
            Ground::Assumed => lang.pick("assumed", "含假定"),
        };
        self.rests_on.iter().map(word).collect()
    }

    /// The many inputs of a calculation are only counted, since its sheet lists them.
    pub fn calculation_inputs(&self, lang: Lang) -> Option<String> {
        let count = self.values.iter().filter(|each| each.in_calculation).count();
        (count > 0).then(|| {
            say!(
                lang,
                "Inputs of the calculation, listed on its sheet: {count}",
                "另有 {count} 项计算输入，见计算书"
            )
        })
    }

    /// Each value with its origin, then the assumptions.
    pub fn details(&self, lang: Lang) -> Vec<String> {
        let values = self.values.iter().filter(|each| !each.in_calculation).map(|each| {
            say!(lang, "{}: {} ({})", "{}：{}（{}）", each.meaning, each.value, each.origin)
        });
        values
            .chain(self.calculation_inputs(lang))
            .chain(self.assumptions.iter().cloned())
            .collect()
    }
}

impl Ruling {
    /// Why it passed or did not apply, on one line.
    pub fn grounds(&self, lang: Lang) -> String {
        let evidence = self.evidence.as_ref().map(|evidence| evidence.headline(lang));
        evidence.or_else(|| self.because.clone()).unwrap_or_default()
    }
}
