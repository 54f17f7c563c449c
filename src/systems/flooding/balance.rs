//! Levels of matching sections, by which a network is judged balanced.

use crate::base::known::{every, finite, sum};
use crate::base::{Known, Unknown};
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Group, List, Subject};
use crate::hydraulics::{RunRow, not_calculated};
use crate::network::Section;
use crate::units::*;

impl<'a> DischargeFacts<'a> {
    fn levels(self) -> List {
        let (piping, tree) = (self.case.piping, &self.case.discharge.tree);
        let level = |sections: &[Section]| Group {
            elements: sections
                .iter()
                .map(|section| piping.element_of(tree.paths[section.paths[0]].run))
                .collect(),
            discharge: Some(self.number),
            sections: sections.iter().map(|section| section.paths.clone()).collect(),
        };
        let sections = if self.traced().is_ok() { tree.sections() } else { Vec::new() };
        sections
            .chunk_by(|a, b| a.level == b.level)
            .map(level)
            .collect::<List>()
            .complete_if(self.traced())
    }

    fn section_lengths(
        self,
        level: &Group,
        length: impl Fn(&RunRow) -> Known<f64>,
    ) -> Known<(f64, f64)> {
        let lengths = every(
            level
                .sections
                .iter()
                .map(|paths| sum(paths.iter().map(|&path| length(&self.sheet().runs[path])))),
        )?;
        Ok((
            lengths.iter().copied().fold(f64::INFINITY, f64::min),
            lengths.into_iter().fold(0.0, f64::max),
        ))
    }

    /// Whether the sections of a level give the same list.
    fn alike<T: Ord>(
        self,
        level: &Group,
        of: impl Fn(usize) -> Known<Option<T>>,
        once_each: bool,
    ) -> Known<bool> {
        let list = |paths: &Vec<usize>| {
            let mut list: Vec<T> =
                every(paths.iter().map(|&path| of(path)))?.into_iter().flatten().collect();
            list.sort();
            if once_each {
                list.dedup();
            }
            Ok(list)
        };
        Ok(every(level.sections.iter().map(list))?.array_windows().all(|[a, b]| a == b))
    }
}

fn spread((least, most): (f64, f64)) -> Known<f64> {
    finite((most - least) / least)
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "levels" Many(Class::Level),
        "Sets of matching sections: those with as many splits above them"
        "对称管段组：上游分流点数相同的各管段"
        => discharge.levels();
}

facts! { OF_LEVEL of Level, facts, Subject::Group(level) =>
    discharge = facts.discharge(level.discharge.ok_or_else(not_calculated)?)?;
    "section_count" Number(ONE), "Its sections" "对称管段的数量"
        => level.sections.len();
    "shortest" Number(M), "The least calculated length" "计算长度的最小值"
        => discharge.section_lengths(level, |row| row.calculated_length())?.0;
    "longest" Number(M), "The greatest calculated length" "计算长度的最大值"
        => discharge.section_lengths(level, |row| row.calculated_length())?.1;
    "spread" Number(PERCENT), "Their difference over the least" "两者之差与最小值之比"
        => spread(discharge.section_lengths(level, |row| row.calculated_length())?)?;
    "pipe_spread" Number(PERCENT), "The same without equivalent lengths" "不计当量长度时的上述比值"
        => spread(discharge.section_lengths(level, |row| Ok(row.length))?)?;
    "same_sizes" Flag, "The sections are of the same sizes" "各管段的管径相同"
        => {
            let run = |path: usize| discharge.tree.paths[path].run;
            discharge.alike(
                level,
                |path| {
                    facts.piping.graph[run(path)]
                        .pipe
                        .map(|_| facts.piping.nominal(facts.building, run(path)))
                        .transpose()
                },
                true,
            )?
        };
    "same_fittings" Flag,
        "The sections have the same fittings, of the same types and sizes"
        "各管段的管件种类、型号和规格相同"
        => {
            let fitting = |path: usize| {
                let (path, graph) = (&discharge.tree.paths[path], &facts.piping.graph);
                let (joint, bends) = (
                    &graph[path.from],
                    graph[path.run]
                        .pipe
                        .and_then(|pipe| facts.piping.pipes[pipe].as_ref()?.tube.as_ref())
                        .map_or(2, |tube| tube.path.len()),
                );
                Ok(Some((
                    joint.kind,
                    facts.building.model.elements[joint.element].type_name(),
                    facts.piping.nominal(facts.building, path.run)?,
                    bends,
                )))
            };
            discharge.alike(level, fitting, false)?
        };
    "flow_spread" Number(PERCENT),
        "The difference of their flows over the least" "各管段流量之差与最小值之比"
        => {
            let shares = discharge.sheet().shares.as_ref().map_err(Unknown::clone)?;
            let flows = level.sections.iter().map(|paths| shares[paths[0]]);
            spread((flows.clone().fold(f64::INFINITY, f64::min), flows.fold(0.0, f64::max)))?
        };
}
