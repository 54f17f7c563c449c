//! Whether an element is there when the work is done.

use crate::base::text::fold;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Stays,
    Temporary,
    Demolished,
}

/// A property that can say so.
#[derive(Clone, Copy, PartialEq)]
pub enum StatusProperty {
    /// Counts only in IFC's own `Pset_…Common` sets: elsewhere it could be the status of anything.
    Common,
    /// Archicad's renovation status, or Revit's phase status.
    Named,
    /// Names a phase, unless the element is never demolished.
    PhaseDemolished,
}

const DEMOLISHED: [&str; 10] = [
    "demolish",
    "demolished",
    "demolition",
    "tobedemolished",
    "拆除",
    "已拆除",
    "待拆除",
    "拟拆除",
    "要拆除",
    "将拆除",
];
const TEMPORARY: [&str; 4] = ["temporary", "temporaryworks", "临时", "临时的"];
/// What Revit shows for no phase, in the languages that its files come in.
const NO_PHASE: [&str; 16] = [
    "", "none", "no", "na", "null", "false", "0", "1", "unset", "无", "無", "否", "keine", "aucun",
    "aucune", "ninguno",
];

/// No phase's name starts so.
const DENIALS: [&str; 7] = ["not", "never", "nodemoli", "未", "不", "无需", "保留"];

/// Its letters and digits, in lower case.
fn bare(text: &str) -> String {
    fold(text).chars().filter(|c| c.is_alphanumeric()).collect()
}

pub fn is_common_set(name: &str) -> bool {
    let name = bare(name);
    name.starts_with("pset") && name.ends_with("common")
}

impl StatusProperty {
    pub fn named(name: &str) -> Option<StatusProperty> {
        Some(match bare(name).as_str() {
            "status" | "状态" | "狀態" => StatusProperty::Common,
            "renovationstatus" | "翻新状态" | "改造状态" => StatusProperty::Named,
            "phasestatus" | "阶段状态" => StatusProperty::Named,
            "phasedemolished" | "demolishedphase" | "拆除的阶段" | "拆除阶段" | "拆除的階段"
            | "拆除階段" => StatusProperty::PhaseDemolished,
            _ => return None,
        })
    }

    /// `None` where the value says nothing.
    pub fn read(self, value: &str) -> Option<Status> {
        let word = bare(value);
        if self == StatusProperty::PhaseDemolished {
            // Revit's id for no phase is -1, but a phase may well be called 1.
            let is_never = NO_PHASE.contains(&&*word) && value.trim() != "1"
                || DENIALS.iter().any(|denial| word.starts_with(denial));
            return (!is_never).then_some(Status::Demolished);
        }
        match &*word {
            word if DEMOLISHED.contains(&word) => Some(Status::Demolished),
            word if TEMPORARY.contains(&word) => Some(Status::Temporary),
            "" | "unset" | "notknown" => None,
            _ => Some(Status::Stays),
        }
    }
}
