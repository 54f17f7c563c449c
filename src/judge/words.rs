//! How verdicts, citations, origins and values are put in words, the same in every format.

use super::report::{Citation, Finding, Report, Summary};
use crate::base::Lang;
use crate::building::Building;
use crate::design::{Input, Origin, Severity, Shape, Value};
use crate::engine::{Force, Verdict};
use crate::systems::REGISTRY;
use crate::units;
use crate::units::figures;

impl Verdict {
    pub(crate) fn word(self, lang: Lang) -> &'static str {
        match self {
            Verdict::Pass => lang.pick("pass", "符合"),
            Verdict::Fail => lang.pick("fail", "不符合"),
            Verdict::Unknown => lang.pick("unknown", "无法判定"),
            Verdict::Manual => lang.pick("manual", "人工核查"),
            Verdict::NotApplicable => lang.pick("not applicable", "不适用"),
        }
    }
}

impl Severity {
    pub(crate) fn word(self, lang: Lang) -> &'static str {
        if self == Severity::Error {
            lang.pick("error", "错误")
        } else {
            lang.pick("warning", "警告")
        }
    }
}

impl Force {
    pub fn word(self, lang: Lang) -> &'static str {
        match self {
            Force::Must => lang.pick("must", "必须"),
            Force::Shall => lang.pick("shall", "应"),
            Force::Should => lang.pick("should", "宜"),
        }
    }
}

impl Citation {
    /// `CECS 386:2014 3.1.11-4`
    pub fn clause(&self, lang: Lang) -> String {
        match self.clauses.is_empty() {
            true if self.code == crate::standard::MODEL => {
                lang.pick("soundness of the model", "模型完整性").into()
            }
            true => self.code.clone(),
            false => format!("{} {}", self.code, lang.list(&self.clauses)),
        }
    }

    pub fn weight(&self, lang: Lang) -> String {
        format!(
            "{}{}",
            self.force.word(lang),
            if self.mandatory { lang.pick(", mandatory", "，强制性条文") } else { "" }
        )
    }
}

impl Finding {
    /// Every clause that it breaks, each with its force.
    pub fn cites(&self, lang: Lang) -> String {
        let cite = |citation: &Citation| match citation.clauses.is_empty() {
            true => citation.clause(lang),
            false => {
                say!(lang, "{} ({})", "{}（{}）", citation.clause(lang), citation.weight(lang))
            }
        };
        self.citations.iter().map(cite).collect::<Vec<_>>().join(lang.pick("; ", "；"))
    }
}

/// `1 error`, `2 errors`.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Summary {
    pub fn rules(&self, lang: Lang) -> String {
        let Summary { passed, failed, unknown, manual, .. } = self;
        say!(
            lang,
            "{passed} passed, {failed} failed, {unknown} unknown, {manual} manual",
            "符合 {passed} 条，不符合 {failed} 条，无法判定 {unknown} 条，人工核查 {manual} 条"
        )
    }

    pub fn findings(&self, lang: Lang) -> String {
        let Summary { errors, warnings, waived, .. } = *self;
        let counts = lang.pick(
            format!("{}, {}", plural(errors, "error"), plural(warnings, "warning")),
            format!("错误 {errors} 项，警告 {warnings} 项"),
        );
        if waived == 0 {
            counts
        } else {
            say!(lang, "{counts}, {waived} waived", "{counts}，已豁免 {waived} 项")
        }
    }
}

impl Report {
    /// The whole result in one sentence.
    pub fn conclusion(&self, lang: Lang) -> String {
        match &self.error {
            Some(error) => say!(lang, "Could not be read: {}", "无法读取：{}", error.message),
            None if self.checked => say!(
                lang,
                "{}. Rules: {}.",
                "{}。规则：{}。",
                self.summary.findings(lang),
                self.summary.rules(lang)
            ),
            None if self.systems.is_empty() => {
                say!(
                    lang,
                    "Nothing was checked: no fire system that firelint covers was found.",
                    "未做任何检查：未发现 firelint 所覆盖的灭火系统。"
                )
            }
            None => say!(
                lang,
                "Nothing was checked: the settings leave no rule of a standard to run.",
                "未做任何检查：按当前设置没有可执行的规范条文。"
            ),
        }
    }
}

impl Origin {
    pub fn describe(self, building: &Building, lang: Lang) -> String {
        match self {
            Origin::Design { line } => format!("{}:{line}", building.design.file),
            Origin::Property { file, line } => {
                format!("{}:{line}", building.model.files[file as usize].name)
            }
            Origin::Geometry => lang.pick("measured in the model", "由模型量取").into(),
            Origin::Derived(how) => how.get(lang).into(),
            Origin::Assumed => lang.pick("assumed", "假定值").into(),
        }
    }
}

impl Value {
    pub fn describe(&self, input: &Input, lang: Lang) -> String {
        match (self, input.shape) {
            (Value::Number(number), _) => input.unit().show(*number, 6),
            (Value::Numbers(numbers), _) => {
                lang.list(numbers.iter().map(|number| input.unit().show(*number, 6)))
            }
            (Value::Flag(flag), _) => {
                if *flag { lang.pick("yes", "是") } else { lang.pick("no", "否") }.into()
            }
            (Value::Text(key), Shape::Choice(_)) => REGISTRY.inputs.choice_word(key, lang).into(),
            (Value::Texts(keys), Shape::Choices(_)) => {
                lang.list(keys.iter().map(|key| REGISTRY.inputs.choice_word(key, lang)))
            }
            (Value::Text(text), _) => text.to_string(),
            (Value::Texts(texts), _) => lang.list(texts.iter()),
            (Value::Groups(groups), _) => lang.list(groups.iter().map(|group| group.join(" + "))),
            (Value::Direction(axis), _) => {
                format!("({})", axis.to_array().map(|part| figures(part, 3)).join(", "))
            }
            (Value::Curve(curve), Shape::Curve(x, y)) => lang.list(
                curve
                    .0
                    .iter()
                    .map(|point| format!("{} → {}", x.show(point.0, 4), y.show(point.1, 4))),
            ),
            (Value::Curve(curve), _) => say!(lang, "{} points", "{} 个点", curve.0.len()),
            (Value::Curves(curves), _) => {
                lang.list(curves.iter().map(|(size, _)| format!("DN{size}")))
            }
            (Value::Lengths(lengths), _) => {
                let each = |(kind, size, length): &(crate::model::Kind, u32, f64)| {
                    format!("{} DN{size} {}", kind.phrase().get(lang), units::M.show(*length, 4))
                };
                lang.list(lengths.iter().map(each))
            }
        }
    }
}
