//! What damaged records cost. A damaged placement is one fault, however many elements hang on it.

use super::index::{Scaled, Step};
use super::record::Record;
use super::relations::Relations;
use crate::base::limits::PLACEMENT_DEPTH;
use crate::model::{Element, Fault};
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Damage {
    Missing(u32),
    /// By the least id in the circle.
    Circular(u32),
    TooDeep,
    Unreadable(u32),
}

/// What is wrong with the axes of one local placement, if anything is.
fn in_axes(file: Scaled, placement: &Record) -> Option<Damage> {
    if file.axes(placement.get(1)).is_some() {
        return None;
    }
    let at = |id| if file.step.has(id) { Damage::Unreadable(id) } else { Damage::Missing(id) };
    let Some(axes) = file.step.follow(placement.get(1)) else {
        return Some(placement.get(1).id().map_or(Damage::Unreadable(placement.id), at));
    };
    let broken = (0..3)
        .map(|index| axes.get(index))
        .find(|attr| !attr.is_unset() && file.point(*attr).is_none());
    Some(at(broken.and_then(|attr| attr.id()).unwrap_or(axes.id)))
}

fn cause(file: Scaled, product: &Record) -> Damage {
    let (mut chain, mut next) = (Vec::<u32>::new(), product.get(5).id());
    while let Some(id) = next {
        if let Some(start) = chain.iter().position(|seen| *seen == id) {
            return Damage::Circular(chain[start..].iter().copied().fold(id, u32::min));
        }
        chain.push(id);
        let Some(placement) = file.step.record(id) else { return Damage::Missing(id) };
        if chain.len() > PLACEMENT_DEPTH {
            return Damage::TooDeep;
        } else if !placement.is("IFCLOCALPLACEMENT") {
            return Damage::Unreadable(id);
        } else if let Some(damage) = in_axes(file, &placement) {
            return damage;
        }
        next = placement.get(0).id();
    }
    Damage::Unreadable(chain.first().copied().unwrap_or(product.id))
}

/// Each fault stands at the first element that it leaves with no place.
pub fn placements(file: Scaled, elements: &[Element]) -> Vec<Fault> {
    let mut found: BTreeMap<Damage, (&Element, usize)> = BTreeMap::new();
    for element in elements.iter().filter(|element| element.placement.is_none()) {
        if let Some(record) =
            file.step.record(element.place.step_id).filter(|own| !own.get(5).is_unset())
        {
            found.entry(cause(file, &record)).or_insert((element, 0)).1 += 1;
        }
    }
    let describe = |(damage, (first, count)): (Damage, (&Element, usize))| {
        let mut problem = match damage {
            Damage::Missing(id) => text!(
                "its placement rests on #{id}, which is not in the file",
                "它的定位依赖文件中不存在的 #{id}"
            ),
            Damage::Circular(id) => text!(
                "its placement rests on #{id}, which is placed relative to itself",
                "它的定位依赖循环引用的 #{id}"
            ),
            Damage::Unreadable(id) => text!(
                "its placement rests on #{id}, which gives no valid position",
                "它的定位依赖的 #{id} 不是有效的位置"
            ),
            Damage::TooDeep => text!("its placement is nested too deeply", "它的定位层级过深"),
        };
        if count > 1 {
            problem.en += &format!("; {count} elements have no place for this reason");
            problem.zh += &format!("；共有 {count} 个构件因此无法定位");
        }
        Fault { place: first.place.clone(), guid: first.guid.clone(), problem }
    };
    found.into_iter().map(describe).collect()
}

/// The shape of an element is not known if an opening that is cut from it has been lost.
pub fn forget_voided(step: &Step, relations: &Relations, elements: &mut [Element]) {
    let lost = relations.hosts.0.iter().filter(|(opening, _)| !step.has(*opening));
    let hosts: rustc_hash::FxHashSet<u32> = lost.map(|&(_, host)| host).collect();
    for element in elements.iter_mut().filter(|own| hosts.contains(&own.place.step_id)) {
        element.placement = None;
    }
}

/// One fault for each lost property, from pairs of it and a set that lists it.
pub fn lost_properties(step: &Step, mut pairs: Vec<(u32, u32)>) -> Vec<Fault> {
    pairs.sort_unstable();
    pairs.dedup_by_key(|(lost, _)| *lost);
    let fault = |(lost, set): (u32, u32)| {
        let record = step.record(set)?;
        Some(Fault {
            place: step.place(&record),
            guid: step.decoded(record.get(0)).trim().into(),
            problem: text!(
                "it lists the property #{lost}, which is not in the file",
                "它列出的属性 #{lost} 在文件中不存在"
            ),
        })
    };
    pairs.into_iter().filter_map(fault).collect()
}
