//! Facts of the project as a whole, and of the defects that the `model/*` rules judge.

use super::Ty::*;
use super::value::{Class, List, Subject};
use crate::network::{Defect, DefectKind};
use crate::units::*;
use std::rc::Rc;

pub fn defects(all: &[Defect], kind: DefectKind) -> List {
    all.iter()
        .filter(|defect| defect.kind == kind)
        .map(|defect| Subject::Defect(Rc::new(defect.clone())))
        .collect()
}

facts! { OF_PROJECT of Project, facts, Subject::Project => all = &facts.network.defects;
    "under_review" Flag, "The project is checked with --review" "以 --review 方式审查"
        => facts.review;
    "has_systems" Flag, "A standard applies to at least one system" "至少有一个系统适用某项标准"
        => !facts.network.systems.is_empty();
    "repeated_guids" Many(Class::Defect),
        "GlobalIds repeated among fire piping, rooms or vents"
        "消防管网、房间或泄压口中重复的 GlobalId"
        => defects(all, DefectKind::RepeatedGuid);
    "other_repeated_guids" Many(Class::Defect),
        "GlobalIds repeated among other elements" "其他构件中重复的 GlobalId"
        => defects(all, DefectKind::RepeatedGuidElsewhere);
    "unreadable_records" Many(Class::Defect),
        "Records with a dangling reference or an unusable placement" "引用悬空或定位不可用的记录"
        => defects(all, DefectKind::Unreadable);
    "bad_properties" Many(Class::Defect),
        "Properties of the FireLint set whose values cannot be used"
        "FireLint 属性集中取值不可用的属性"
        => defects(all, DefectKind::BadProperty);
    "unmatched_tables" Many(Class::Defect),
        "Tables of the design file that match nothing" "设计文件中没有匹配对象的表"
        => defects(all, DefectKind::UnmatchedTable);
    "conflicts" Many(Class::Defect),
        "Inputs on which the design file, the properties and the geometry disagree"
        "设计文件、属性与几何体不一致的输入"
        => defects(&facts.conflicts, DefectKind::Conflict);
    "unchecked_piping" Many(Class::Defect),
        "Fire piping that no standard was applied to" "未适用任何标准的消防管道"
        => defects(all, DefectKind::Unchecked);
}

facts! { OF_DEFECT of Defect, facts, Subject::Defect(defect) => _ = ();
    "count" Number(ONE), "How many nozzles or copies it concerns" "涉及的喷头或副本数量"
        => defect.amount;
    "width" Number(MM), "The width of a gap" "间隙宽度"
        => defect.amount;
    "detail" Text, "What is wrong, in words" "问题说明"
        => defect.detail.clone();
}
