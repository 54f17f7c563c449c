//! A link's loss and its slope, as functions of flow.

/// Near zero flow the true slope vanishes, and the matrix with it.
const LEAST_SLOPE: f64 = 1e-6;
/// The slope that keeps a nozzle without pressure from drawing water in.
const SHUT: f64 = 1e10;

/// `loss = friction × flow^exponent + local × flow² + fixed`
#[derive(Clone, Copy, Debug, Default)]
pub struct Resistance {
    pub friction: f64,
    pub local: f64,
    pub fixed: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub exponent: f64,
    /// A fitting's loss goes to the runs that leave it, so the two directions differ.
    pub forward: Resistance,
    pub reverse: Resistance,
    /// The setting of a reducing valve at its start.
    pub reduces_to: Option<f64>,
}

impl Link {
    pub fn loss(&self, flow: f64) -> (f64, f64) {
        let (size, Resistance { friction, local, .. }) =
            (flow.abs(), if flow >= 0.0 { self.forward } else { self.reverse });
        let rough =
            friction * if self.exponent == 2.0 { size } else { size.powf(self.exponent - 1.0) };
        (
            (rough + local * size) * flow + self.forward.fixed,
            (self.exponent * rough + 2.0 * local * size).max(LEAST_SLOPE),
        )
    }
}

/// The pressure that drives `flow` through a nozzle, and its slope.
pub fn of_emitter(k: f64, flow: f64) -> (f64, f64) {
    if flow <= 0.0 {
        (SHUT * flow, SHUT)
    } else {
        ((flow / k).powi(2), (2.0 * flow / (k * k)).max(LEAST_SLOPE))
    }
}
