//! IFC's relationships, as pairs of record ids.

use super::classes::Role;
use super::index::{Found, Step};
use crate::model::Fault;
use rayon::prelude::*;

/// Pairs of (related, relating) ids, sorted.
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

impl Relations {
    pub fn read(step: &Step, found: &Found) -> Relations {
        let mut faults = Vec::new();
        let mut read = |role: Role, related: usize, relating: usize| {
            let chunk = |ids: &[u32]| {
                let (mut pairs, mut faults) = (Vec::new(), Vec::new());
                for record in ids.iter().filter_map(|&id| step.record(id)) {
                    let start = pairs.len();
                    for one in record.get(relating).ids().take(256) {
                        pairs.extend(record.get(related).ids().map(|other| (other, one)));
                    }
                    if let Some(lost) = pairs[start..].iter().flat_map(|&(a, b)| [a, b]).find(|&id| !step.has(id)) {
                        faults.push(Fault {
                            place: step.place(&record),
                            guid: step.string(record.get(0)).as_deref().unwrap_or_default().into(),
                            problem: text!("it refers to #{lost}, which is not in the file", "它引用了文件中不存在的 #{lost}"),
                        });
                    }
                }
                (pairs, faults)
            };
            let (pairs, lost): (Vec<_>, Vec<_>) = found.of(role).par_chunks(4096).map(chunk).unzip();
            faults.extend(lost.into_iter().flatten());
            let mut pairs = pairs.concat();
            pairs.sort();
            pairs.dedup();
            Pairs(pairs)
        };
        Relations {
            property_sets: read(Role::DefinesProperties, 4, 5),
            types: read(Role::DefinesType, 4, 5),
            containers: read(Role::Contains, 4, 5),
            wholes: read(Role::Decomposes, 5, 4),
            port_owners: read(Role::PortOnElement, 4, 5),
            port_links: read(Role::ConnectsPorts, 4, 5),
            groups: read(Role::AssignsToGroup, 4, 6),
            hosts: read(Role::Voids, 5, 4),
            fillings: read(Role::Fills, 4, 5),
            materials: read(Role::AssociatesMaterial, 4, 5),
            faults,
        }
    }
}
