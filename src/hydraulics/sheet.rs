//! The record of a calculation: what went in, each formula with its numbers, and a row for each run
//! and nozzle.

use super::figures::Figure;
use super::{DesignCase, figures};
use crate::base::known::{every, finite};
use crate::base::{Known, Phrase, Unknown};
use crate::design::{Given, Input, Inputs, Origin, Scope, Value};
use crate::model::ElementId;
use crate::network::{JointId, RunId};
use crate::units::Dim;
use smallvec::SmallVec;
use std::sync::Arc;

pub const SUMMED_OVER_RUNS: Phrase = Phrase("summed over the table of runs", "按管段表求和");

/// An input that a formula used.
pub struct Used {
    pub input: &'static Input,
    /// The product that it belongs to.
    pub of: Option<Arc<str>>,
    pub given: Given<Value>,
}

pub struct Step {
    pub figure: &'static Figure,
    pub clause: &'static str,
    /// Arithmetic over `{symbols}`; or, with no terms, nothing.
    pub formula: &'static str,
    /// The value of each symbol, in order of first appearance.
    pub terms: SmallVec<[f64; 4]>,
    /// How a figure with no formula was found.
    pub method: Option<Phrase>,
    /// In the figure's unit; a percentage as a fraction.
    pub value: Known<f64>,
    /// How many of the sheet's inputs, and of its assumptions, came before it.
    pub after: (usize, usize),
}

pub struct RunRow {
    pub run: RunId,
    pub from: JointId,
    pub to: JointId,
    /// As the formula takes it.
    pub bore: Known<f64>,
    pub length: f64,
    pub lift: f64,
    pub equivalent_length: Known<f64>,
    /// By mass for gas and powder, by volume for water.
    pub flow: Known<f64>,
    pub velocity: Known<f64>,
    /// By friction and in fittings, but not by rising.
    pub loss: Known<f64>,
    pub start_pressure: Known<f64>,
    pub end_pressure: Known<f64>,
}

pub struct NozzleRow {
    pub element: ElementId,
    pub pressure: Known<f64>,
    pub flow: Known<f64>,
    pub orifice_area: Known<f64>,
    /// Before rounding to a size that is made.
    pub size_code: Known<f64>,
}

pub struct Sheet {
    pub inputs: Vec<Used>,
    pub assumptions: Vec<Phrase>,
    pub steps: Vec<Step>,
    /// The paths of the discharge's tree, then its chords.
    pub runs: Vec<RunRow>,
    /// By element.
    pub nozzles: Vec<NozzleRow>,
    /// Rows of `runs`, from the source to the worst nozzle.
    pub governing: Vec<usize>,
    /// Each path's part of a gas or powder discharge.
    pub shares: Known<Vec<f64>>,
}

/// What a figure that this standard does not calculate is said to lack.
pub fn not_calculated() -> Unknown {
    Unknown::repair(
        "calculation",
        "a rule asks for a figure that this kind of system does not have",
        "规则用到了此类系统没有的计算结果",
    )
}

/// The unit of a formula's symbol: the input's own, but a fraction for a percentage.
fn in_own_unit(input: &Input, si: f64) -> f64 {
    if input.unit().dim == Dim::NONE { si } else { si / input.unit().factor }
}

impl Sheet {
    pub fn new(case: DesignCase) -> Sheet {
        let (graph, tree) = (&case.piping.graph, &case.discharge.tree);
        let blank: Known<f64> =
            Err(case.discharge.traced.clone().err().unwrap_or_else(not_calculated));
        let row = |(run, [from, to]): (RunId, [JointId; 2])| RunRow {
            run,
            from,
            to,
            bore: case.piping.bore(case.building, run),
            length: graph[run].length,
            lift: graph[to].point.z - graph[from].point.z,
            equivalent_length: Ok(0.0),
            flow: blank.clone(),
            velocity: blank.clone(),
            loss: blank.clone(),
            start_pressure: blank.clone(),
            end_pressure: blank.clone(),
        };
        // A device is charged to the run that leaves it, which may be the one that closes a loop.
        let leaving_device = |chord: RunId| match case.piping.ends(chord) {
            [from, to] if graph[to].kind.is_inline() && !graph[from].kind.is_inline() => [to, from],
            ends => ends,
        };
        let paths = tree.paths.iter().map(|path| (path.run, [path.from, path.to]));
        let runs = paths
            .chain(tree.chords.iter().map(|&chord| (chord, leaving_device(chord))))
            .map(row)
            .collect();
        let flowing = case
            .discharge
            .flowing
            .iter()
            .filter(|_| case.system.outlet.is_none())
            .map(|&joint| graph[joint].element);
        let mut elements: Vec<ElementId> =
            flowing.chain(case.discharge.nozzles.iter().copied()).collect();
        elements.sort_unstable();
        elements.dedup();
        let nozzle = |element| NozzleRow {
            element,
            pressure: blank.clone(),
            flow: blank.clone(),
            orifice_area: blank.clone(),
            size_code: blank.clone(),
        };
        let nozzles = elements.into_iter().map(nozzle).collect();
        Sheet {
            inputs: Vec::new(),
            assumptions: Vec::new(),
            steps: Vec::new(),
            runs,
            nozzles,
            governing: Vec::new(),
            shares: Err(not_calculated()),
        }
    }

    /// A figure in SI units.
    pub fn figure(&self, figure: &Figure) -> Known<f64> {
        let step = self
            .steps
            .iter()
            .rfind(|step| std::ptr::eq(step.figure, figure))
            .ok_or_else(not_calculated)?;
        step.value.clone().map(|value| {
            if figure.unit.dim == Dim::NONE { value } else { value * figure.unit.factor }
        })
    }

    pub fn nozzle(&self, element: ElementId) -> Option<&NozzleRow> {
        self.nozzles
            .binary_search_by_key(&element, |row| row.element)
            .ok()
            .map(|row| &self.nozzles[row])
    }

    pub fn assume(&mut self, en: &'static str, zh: &'static str) {
        if !self.assumptions.contains(&Phrase(en, zh)) {
            self.assumptions.push(Phrase(en, zh));
        }
    }

    /// An input, which the sheet then lists.
    pub fn value(&mut self, from: &Inputs, input: &'static Input) -> Known<Value> {
        let given = from.get(input)?;
        let of = (from.scope == Scope::Product && input.scopes.first() == Some(&Scope::Product))
            .then(|| from.name.clone());
        if !self
            .inputs
            .iter()
            .any(|used| used.input == input && used.given.value == given.value && used.of == of)
        {
            self.inputs.push(Used { input, of, given: given.clone() });
        }
        Ok(given.value)
    }

    /// A quantity, in the unit that the registry gives it.
    pub fn given(&mut self, from: &Inputs, input: &'static Input) -> Known<f64> {
        match self.value(from, input)? {
            Value::Number(si) => Ok(in_own_unit(input, si)),
            _ => Err(from.need(input, None)),
        }
    }

    pub fn optional(&mut self, from: &Inputs, input: &'static Input) -> Option<f64> {
        from.stated(input).and_then(|_| self.given(from, input).ok())
    }

    /// A count that the design states, or else that of the elements modelled.
    pub fn count(&mut self, from: &Inputs, input: &'static Input, modelled: usize) -> Known<f64> {
        if from.stated(input).is_some() || modelled == 0 {
            return self.given(from, input);
        }
        self.inputs.push(Used {
            input,
            of: None,
            given: Given { value: Value::Number(modelled as f64), origin: Origin::Geometry },
        });
        Ok(modelled as f64)
    }

    /// Applies a formula. `formula` shows what `work` does; a test holds the two together.
    pub fn step<const N: usize>(
        &mut self,
        figure: &'static Figure,
        clause: &'static str,
        formula: &'static str,
        terms: [&Known<f64>; N],
        work: impl FnOnce([f64; N]) -> f64,
    ) -> Known<f64> {
        let terms = every(terms.into_iter().cloned());
        let value = terms.clone().and_then(|terms| finite(work(std::array::from_fn(|i| terms[i]))));
        let terms = terms.unwrap_or_default().into();
        self.steps.push(Step {
            figure,
            clause,
            formula,
            terms,
            method: None,
            after: (self.inputs.len(), self.assumptions.len()),
            value: value.clone(),
        });
        value
    }

    /// Records a figure that is measured, looked up, summed over rows or solved for.
    pub fn found(
        &mut self,
        figure: &'static Figure,
        clause: &'static str,
        method: Phrase,
        value: Known<f64>,
    ) -> Known<f64> {
        let value = value.and_then(finite);
        self.steps.push(Step {
            figure,
            clause,
            formula: "",
            terms: SmallVec::new(),
            method: Some(method),
            after: (self.inputs.len(), self.assumptions.len()),
            value: value.clone(),
        });
        value
    }

    /// Marks the path to the nozzle with the least `margin`, and returns that nozzle's row.
    pub fn govern(
        &mut self,
        case: DesignCase,
        margin: impl Fn(usize, &NozzleRow) -> Option<f64>,
    ) -> Option<usize> {
        let margins = self
            .nozzles
            .iter()
            .enumerate()
            .filter_map(|(number, row)| Some((number, margin(number, row)?)));
        // Rounded, so that noise does not choose among equal nozzles.
        let (worst, _) = margins.min_by_key(|(_, margin)| (margin * 1e3).round() as i64)?;
        self.governing = case
            .discharge
            .tree
            .upstream(case.piping.joint_of(self.nozzles[worst].element)?)
            .collect();
        self.governing.reverse();
        Some(worst)
    }

    /// Gives each nozzle the pressure at the end of its path, and records the least.
    pub fn read_nozzle_pressures(&mut self, case: DesignCase, clause: &'static str) {
        for row in &mut self.nozzles {
            if let Some(path) = case
                .piping
                .joint_of(row.element)
                .and_then(|joint| case.discharge.tree.path_to(joint))
            {
                row.pressure = self.runs[path].end_pressure.clone();
            }
        }
        self.govern(case, |_, row| row.pressure.clone().ok());
        let pressures = every(self.nozzles.iter().map(|row| row.pressure.clone()));
        let least = pressures.map(|all| all.into_iter().fold(f64::INFINITY, f64::min) / 1e6);
        if !self.nozzles.is_empty() {
            _ = self.found(
                &figures::LEAST_NOZZLE_PRESSURE,
                clause,
                Phrase("the least in the table of nozzles", "喷头表中的最小值"),
                least,
            );
        }
    }
}

impl RunRow {
    pub fn area(&self) -> Known<f64> {
        self.bore.clone().map(|bore| std::f64::consts::FRAC_PI_4 * bore * bore)
    }

    pub fn volume(&self) -> Known<f64> {
        self.area().map(|area| area * self.length)
    }

    pub fn calculated_length(&self) -> Known<f64> {
        self.equivalent_length.clone().map(|equivalent| equivalent + self.length)
    }
}

impl Step {
    /// The formula with each `{symbol}` replaced by what `term` makes of its name and number.
    pub fn fill(&self, term: impl Fn(&str, Option<f64>) -> String) -> String {
        let mut symbols: Vec<&str> = Vec::new();
        let mut parts = self.formula.split('{');
        let mut out = parts.next().unwrap_or_default().to_owned();
        for (symbol, rest) in parts.filter_map(|part| part.split_once('}')) {
            if !symbols.contains(&symbol) {
                symbols.push(symbol);
            }
            out += &term(
                symbol,
                symbols
                    .iter()
                    .position(|known| *known == symbol)
                    .and_then(|i| self.terms.get(i).copied()),
            );
            out += rest;
        }
        out
    }
}
