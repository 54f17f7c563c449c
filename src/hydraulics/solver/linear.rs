//! The sparse symmetric system of one Newton step. Its pattern is analysed once.

use super::Link;
use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
use faer::sparse::{Argsort, Pair, SparseColMat, SymbolicSparseColMat};
use faer::{MatMut, Side};

pub struct Matrix {
    pattern: SymbolicSparseColMat<usize>,
    order: Argsort<usize>,
    analysis: SymbolicLlt<usize>,
    /// Whether each link joins two nodes of unknown head.
    inner: Vec<bool>,
}

impl Matrix {
    /// Node 0, whose head is known, has no row.
    pub fn new(nodes: usize, links: &[Link]) -> Option<Matrix> {
        let size = nodes.checked_sub(1).filter(|size| *size > 0)?;
        let inner: Vec<bool> = links.iter().map(|link| link.from != 0 && link.to != 0).collect();
        let below = links
            .iter()
            .zip(&inner)
            .filter(|(_, inner)| **inner)
            .map(|(link, _)| Pair::new(link.from.max(link.to) - 1, link.from.min(link.to) - 1));
        let entries: Vec<Pair<usize, usize>> =
            (0..size).map(|i| Pair::new(i, i)).chain(below).collect();
        let (pattern, order) =
            SymbolicSparseColMat::try_new_from_indices(size, size, &entries).ok()?;
        let analysis = SymbolicLlt::try_new(pattern.as_ref(), Side::Lower).ok()?;
        Some(Matrix { pattern, order, analysis, inner })
    }

    pub fn solve(
        &self,
        diagonal: &[f64],
        conductances: impl Iterator<Item = f64>,
        inflow: &[f64],
        heads: &mut [f64],
    ) -> Option<()> {
        let below = conductances
            .zip(&self.inner)
            .filter(|(_, inner)| **inner)
            .map(|(conductance, _)| -conductance);
        let values: Vec<f64> = diagonal[1..].iter().copied().chain(below).collect();
        let matrix =
            SparseColMat::new_from_argsort(self.pattern.clone(), &self.order, &values).ok()?;
        let factors =
            Llt::try_new_with_symbolic(self.analysis.clone(), matrix.as_ref(), Side::Lower).ok()?;
        let size = heads.len() - 1;
        heads[1..].copy_from_slice(&inflow[1..]);
        factors.solve_in_place(MatMut::from_column_major_slice_mut(&mut heads[1..], size, 1));
        Some(())
    }
}
