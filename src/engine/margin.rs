//! A condition's truth, with the comparison that came closest to changing it.

use super::eval::Evaluator;
use super::expr::{Expr, Function, Op, Over};
use crate::base::{Known, Unknown};
use crate::facts::Value;

/// Margins are compared in whole millionths, so that noise does not choose among equals.
const STEPS: f64 = 1e6;

/// How far from its limit a value lies: as a share of the larger of the two, and then, since that
/// is always 1 against a limit of zero, in its own units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Margin(u32, u32);

pub struct Deciding<'e> {
    pub margin: Margin,
    pub comparison: &'e Expr,
    pub sides: [f64; 2],
    /// The items of the `any` and `all` round it, the innermost first.
    pub items: Vec<Value>,
}

pub type Proof<'e> = (bool, Option<Deciding<'e>>);

impl Margin {
    /// Of a condition that compares no numbers.
    pub const WIDE: Margin = Margin(u32::MAX, 0);

    fn between(a: f64, b: f64) -> Margin {
        let share = (a - b).abs() / a.abs().max(b.abs()).max(1.0 / STEPS / STEPS);
        let apart = if a == 0.0 || b == 0.0 { ((a - b).abs() * STEPS).round() } else { 0.0 };
        Margin((share * STEPS).round() as u32, apart as u32)
    }

    pub fn of(deciding: &Option<Deciding>) -> Margin {
        deciding.as_ref().map_or(Margin::WIDE, |deciding| deciding.margin)
    }
}

/// A part that is `decisive` settles the whole by itself. Otherwise every part is needed, and the
/// tightest is the one that counts.
fn settle<'e>(
    decisive: bool,
    mut unknown: Option<Unknown>,
    parts: impl Iterator<Item = Known<Proof<'e>>>,
) -> Known<Proof<'e>> {
    let mut tightest = None;
    for part in parts {
        match part {
            Ok((holds, deciding)) if holds == decisive => return Ok((holds, deciding)),
            Ok((_, deciding)) if Margin::of(&deciding) < Margin::of(&tightest) => {
                tightest = deciding
            }
            Ok(_) => {}
            Err(why) => Unknown::gather(&mut unknown, &why),
        }
    }
    unknown.map_or(Ok((!decisive, tightest)), Err)
}

impl Evaluator<'_> {
    /// Agrees with [`Evaluator::flag`].
    pub fn prove<'e>(&mut self, expr: &'e Expr) -> Known<Proof<'e>> {
        match expr {
            Expr::Binary(op @ (Op::And | Op::Or), left, right, _) => {
                settle(*op == Op::Or, None, [left, right].into_iter().map(|side| self.prove(side)))
            }
            Expr::Binary(op @ (Op::Less | Op::AtMost | Op::More | Op::AtLeast), left, right, _) => {
                let (holds, sides) = self.comparison(*op, left, right)?;
                let margin = Margin::between(sides[0], sides[1]);
                Ok((holds, Some(Deciding { margin, comparison: expr, sides, items: Vec::new() })))
            }
            Expr::Not(inner) => self.prove(inner).map(|(holds, deciding)| (!holds, deciding)),
            Expr::Call(Function::If, parts) if let [condition, then, otherwise] = &parts[..] => {
                let holds = self.flag(condition)?;
                self.prove(if holds { then } else { otherwise })
            }
            Expr::Over(over @ (Over::Any | Over::All), list, body) => {
                let list = self.list(list)?;
                let each = list.items.iter().map(|item| {
                    let (holds, mut deciding) = self.with(item, |inner| inner.prove(body))?;
                    deciding.iter_mut().for_each(|deciding| deciding.items.push(item.clone()));
                    Ok((holds, deciding))
                });
                settle(*over == Over::Any, list.rest.clone(), each)
            }
            _ => Ok((self.flag(expr)?, None)),
        }
    }
}
