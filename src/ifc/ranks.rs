//! The place of each record id among all of a set, in ascending order.

use rayon::prelude::*;

pub enum Ranks {
    /// For each 64 ids: which of them are in the set, and how many lower ones are. This needs no sorting.
    Dense(Vec<(u64, u32)>),
    /// The ids, sorted, where they lie too far apart for that.
    Sparse(Vec<u32>),
}

impl Ranks {
    /// An error is an id that comes twice.
    pub fn of(ids: impl Iterator<Item = u32> + Clone) -> Result<Ranks, u32> {
        let (count, highest) =
            ids.clone().fold((0, 0), |(count, highest), id| (count + 1, id.max(highest)));
        if highest as usize / 64 > count {
            let mut sorted: Vec<u32> = ids.collect();
            sorted.par_sort_unstable();
            return sorted
                .array_windows()
                .find(|[a, b]| a == b)
                .map(|[id, _]| *id)
                .map_or(Ok(Ranks::Sparse(sorted)), Err);
        }
        let (mut words, mut repeated) = (vec![(0u64, 0); highest as usize / 64 + 1], None);
        ids.for_each(|id| {
            let (word, bit) = (&mut words[id as usize / 64].0, 1 << (id % 64));
            if *word & bit != 0 {
                repeated.get_or_insert(id);
            }
            *word |= bit;
        });
        let mut lower = 0;
        for (word, before) in &mut words {
            (*before, lower) = (lower, lower + word.count_ones());
        }
        repeated.map_or(Ok(Ranks::Dense(words)), Err)
    }

    /// Of ids that an index has already found to differ.
    pub fn distinct(ids: impl Iterator<Item = u32> + Clone) -> Ranks {
        Ranks::of(ids).unwrap_or(Ranks::Sparse(Vec::new()))
    }

    #[inline]
    pub fn get(&self, id: u32) -> Option<usize> {
        match self {
            Ranks::Dense(words) => {
                let (&(word, before), bit) = (words.get(id as usize / 64)?, 1 << (id % 64));
                (word & bit != 0).then(|| (before + (word & (bit - 1)).count_ones()) as usize)
            }
            Ranks::Sparse(ids) => ids.binary_search(&id).ok(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_rank_alike_however_far_apart() {
        for step in [1, 21, 64, 700_000_000] {
            let ids = [3, 0, 5, 1].map(|id| id * step);
            let ranks = Ranks::of(ids.into_iter()).unwrap();
            assert_eq!(
                [0, 1, 2, 3, 5, 6].map(|id| ranks.get(id * step)),
                [Some(0), Some(1), None, Some(2), Some(3), None]
            );
            assert_eq!(Ranks::of(ids.into_iter().chain([3 * step])).err(), Some(3 * step));
        }
    }
}
