//! IFC's relationships, as pairs of record ids.

use super::classes::Role;
use super::index::{Found, Step};
use crate::model::Fault;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// Pairs of (related, relating) ids, sorted.
#[derive(Default)]
pub struct Pairs(pub Vec<(u32, u32)>);

impl Pairs {
    pub fn of(&self, related: u32) -> impl Iterator<Item = u32> + '_ {
        let start = self.0.partition_point(|pair| pair.0 < related);
        self.0[start..].iter().take_while(move |pair| pair.0 == related).map(|pair| pair.1)
    }

    pub fn first(&self, related: u32) -> Option<u32> {
        self.of(related).next()
    }

    pub fn relating(&self) -> Vec<u32> {
        let mut ids: Vec<u32> = self.0.iter().map(|pair| pair.1).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }
}

#[derive(Default)]
pub struct Relations {
    pub property_sets: Pairs,
    pub types: Pairs,
    pub containers: Pairs,
    pub wholes: Pairs,
    pub port_owners: Pairs,
    pub port_links: Pairs,
    pub groups: Pairs,
    pub hosts: Pairs,
    /// (opening, what fills it)
    pub fillings: Pairs,
    pub materials: Pairs,
    pub faults: Vec<Fault>,
}

/// The pairs that the relationships of a role state in two of their attributes, and the missing
/// record of each that dangles.
fn read(step: &Step, ids: &[u32], related: usize, relating: usize) -> (Pairs, Vec<(u32, Fault)>) {
    let chunk = |ids: &[u32]| {
        let (mut pairs, mut faults) = (Vec::with_capacity(ids.len()), Vec::new());
        for record in step.warmed(ids, 96).filter_map(|id| step.record(id)) {
            let start = pairs.len();
            for one in record.get(relating).ids().take(256) {
                pairs.extend(record.get(related).ids().map(|other| (other, one)));
            }
            if let Some(lost) =
                pairs[start..].iter().flat_map(|&(a, b)| [a, b]).find(|&id| !step.has(id))
            {
                faults.push((
                    lost,
                    Fault {
                        place: step.place(&record),
                        guid: step.decoded(record.get(0)).trim().into(),
                        problem: text!(
                            "it refers to #{lost}, which is not in the file",
                            "它引用了文件中不存在的 #{lost}"
                        ),
                    },
                ));
            }
        }
        (pairs, faults)
    };
    let (pairs, faults): (Vec<_>, Vec<_>) = ids.par_chunks(4096).map(chunk).unzip();
    let mut pairs = pairs.concat();
    pairs.sort_by_key(|&(related, relating)| u64::from(related) << 32 | u64::from(relating));
    pairs.dedup();
    (Pairs(pairs), faults.into_iter().flatten().collect())
}

impl Relations {
    pub fn read(step: &Step, found: &Found) -> Relations {
        let mut all = Relations::default();
        let wanted = [
            (&mut all.property_sets, Role::DefinesProperties, 4, 5),
            (&mut all.types, Role::DefinesType, 4, 5),
            (&mut all.containers, Role::Contains, 4, 5),
            (&mut all.wholes, Role::Decomposes, 5, 4),
            (&mut all.port_owners, Role::PortOnElement, 4, 5),
            (&mut all.port_links, Role::ConnectsPorts, 4, 5),
            (&mut all.groups, Role::AssignsToGroup, 4, 6),
            (&mut all.hosts, Role::Voids, 5, 4),
            (&mut all.fillings, Role::Fills, 4, 5),
            (&mut all.materials, Role::AssociatesMaterial, 4, 5),
        ];
        let fill = |(pairs, role, related, relating): (&mut Pairs, Role, usize, usize)| {
            let faults;
            (*pairs, faults) = read(step, &found.of(role), related, relating);
            faults
        };
        let faults: Vec<(u32, Fault)> = wanted.into_par_iter().flat_map_iter(fill).collect();
        // A lost record is one fault, however many relationships name it.
        let mut seen = FxHashSet::default();
        all.faults.extend(
            faults.into_iter().filter_map(|(lost, fault)| seen.insert(lost).then_some(fault)),
        );
        all
    }
}
