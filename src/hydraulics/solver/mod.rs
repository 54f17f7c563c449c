//! Steady flow of water through trees, rings and grids, by Newton's method on heads and flows
//! together (Todini and Pilati's gradient method). Flows are in L/s; heads and pressures in MPa.

mod linear;
mod loss;
mod root;

pub use loss::{Link, Resistance};
pub use root::rising_root;

use crate::base::Unknown;
use linear::Matrix;

/// The most by which any link's loss may disagree with the heads at its ends.
const TOLERANCE: f64 = 1e-9;
const ITERATIONS: usize = 200;

pub fn unconverged() -> Unknown {
    Unknown::repair(
        "convergence",
        "the hydraulic calculation did not converge; look for impossible sizes or flows",
        "水力计算未收敛；请检查是否有不合理的管径或流量",
    )
}

/// A nozzle: `flow = k √pressure`, and none without pressure.
#[derive(Clone, Copy, Debug)]
pub struct Emitter {
    pub node: usize,
    pub k: f64,
}

/// Node 0 is the source.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    /// Of each node above the source, as a pressure.
    pub heights: Vec<f64>,
    pub links: Vec<Link>,
    pub emitters: Vec<Emitter>,
}

/// A circuit and its last solution, from which the next starts.
pub struct Solver<'a> {
    circuit: &'a Circuit,
    matrix: Matrix,
    heads: Vec<f64>,
    pub flows: Vec<f64>,
    discharges: Vec<f64>,
    /// What each reducing valve takes off.
    throttled: Vec<f64>,
}

impl<'a> Solver<'a> {
    pub fn new(circuit: &'a Circuit) -> Option<Self> {
        Some(Solver {
            circuit,
            matrix: Matrix::new(circuit.heights.len(), &circuit.links)?,
            heads: vec![0.0; circuit.heights.len()],
            flows: vec![1.0; circuit.links.len()],
            discharges: circuit.emitters.iter().map(|emitter| emitter.k * 0.5).collect(),
            throttled: vec![0.0; circuit.links.len()],
        })
    }

    pub fn pressure(&self, node: usize) -> f64 {
        self.heads[node] - self.circuit.heights[node]
    }

    pub fn discharge(&self, emitter: usize) -> f64 {
        self.discharges[emitter].max(0.0)
    }

    pub fn total_flow(&self) -> f64 {
        (0..self.discharges.len()).map(|emitter| self.discharge(emitter)).sum()
    }

    /// One Newton step. It leaves flow conserved at every node, and returns the worst error in any
    /// loss.
    fn step(&mut self) -> Option<f64> {
        let Circuit { links, emitters, heights } = self.circuit;
        // Each flow as `offset + conductance × head difference`, linearised at its present value.
        let linear = |flow: f64, (loss, slope): (f64, f64)| (flow - loss / slope, 1.0 / slope);
        let link_loss = |solver: &Solver, i: usize| {
            let (loss, slope) = links[i].loss(solver.flows[i]);
            (loss + solver.throttled[i], slope)
        };
        let along: Vec<(f64, f64)> =
            (0..links.len()).map(|i| linear(self.flows[i], link_loss(self, i))).collect();
        let out: Vec<(f64, f64)> = emitters
            .iter()
            .zip(&self.discharges)
            .map(|(emitter, &flow)| linear(flow, loss::of_emitter(emitter.k, flow)))
            .collect();
        let (mut diagonal, mut inflow) = (vec![0.0; heights.len()], vec![0.0; heights.len()]);
        for (link, &(offset, conductance)) in links.iter().zip(&along) {
            for (node, other, sign) in [(link.from, link.to, -1.0), (link.to, link.from, 1.0)] {
                diagonal[node] += conductance;
                inflow[node] +=
                    sign * offset + if other == 0 { conductance * self.heads[0] } else { 0.0 };
            }
        }
        for (emitter, &(offset, conductance)) in emitters.iter().zip(&out) {
            diagonal[emitter.node] += conductance;
            inflow[emitter.node] += conductance * heights[emitter.node] - offset;
        }
        self.matrix.solve(&diagonal, along.iter().map(|link| link.1), &inflow, &mut self.heads)?;

        let mut worst: f64 = 0.0;
        for (i, (link, (offset, conductance))) in links.iter().zip(along).enumerate() {
            let drop = self.heads[link.from] - self.heads[link.to];
            self.flows[i] = offset + conductance * drop;
            worst = worst.max((link_loss(self, i).0 - drop).abs());
        }
        for (i, (emitter, (offset, conductance))) in emitters.iter().zip(out).enumerate() {
            let (pressure, was_shut) = (self.pressure(emitter.node), self.discharges[i] <= 0.0);
            self.discharges[i] = offset + conductance * pressure;
            worst = worst.max((loss::of_emitter(emitter.k, self.discharges[i]).0 - pressure).abs());
            if was_shut && pressure > TOLERANCE {
                self.discharges[i] = emitter.k * pressure.sqrt();
            }
        }
        self.heads.iter().all(|head| head.is_finite()).then_some(worst)
    }

    fn converge(&mut self) -> Option<()> {
        let tolerance = TOLERANCE * self.heads[0].max(1.0);
        for _ in 0..ITERATIONS {
            if self.step()? <= tolerance {
                return Some(());
            }
        }
        None
    }

    /// Solves for a pressure at the source. `None` if the iteration does not converge.
    pub fn solve(&mut self, inlet: f64) -> Option<()> {
        self.heads[0] = inlet;
        for _ in 0..ITERATIONS {
            self.converge()?;
            let mut settled = true;
            for (i, link) in self.circuit.links.iter().enumerate() {
                let Some(setting) = link.reduces_to else { continue };
                let wanted = (self.pressure(link.from) - setting).max(0.0);
                settled &= (wanted - self.throttled[i]).abs() < 1e-8;
                // Half steps: throttling raises the pressure ahead of the valve, which asks for
                // more throttling.
                self.throttled[i] = (self.throttled[i] + wanted) / 2.0;
            }
            if settled {
                return Some(());
            }
        }
        None
    }
}

#[cfg(test)]
mod tests;
