//! A checked expression: its names are resolved and its dimensions agree.

pub use super::syntax::Op;

use crate::facts::Getter;
use crate::model::Kind;
use crate::standard::Table;
use crate::units::Unit;
use std::sync::Arc;

/// What is made of a list, one item at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Over {
    Any,
    All,
    Count,
    Where,
    Sum,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Min,
    Max,
    Abs,
    Sqrt,
    Ceil,
    If,
    Known,
    Found,
    Or,
}

/// How an operation is written, for the evidence to quote.
#[derive(Default)]
pub struct Spelling {
    pub whole: Box<str>,
    pub sides: [Box<str>; 2],
    /// In which its numbers are shown.
    pub unit: Option<Unit>,
}

pub enum Expr {
    Flag(bool),
    Number(f64),
    Text(Arc<str>),
    List(Vec<Expr>),
    /// By its place among the variables in scope.
    Variable(usize),
    /// With its text, for showing where a value came from.
    Get(Box<Expr>, Getter, Kind, Arc<str>),
    Row(Arc<Table>, Box<Expr>),
    HasRow(Arc<Table>, Box<Expr>),
    Not(Box<Expr>),
    Binary(Op, Box<Expr>, Box<Expr>, Box<Spelling>),
    /// The body sees each item as the next variable.
    Over(Over, Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
}

impl Expr {
    pub fn visit<'a>(&'a self, see: &mut impl FnMut(&'a Expr)) {
        see(self);
        match self {
            Expr::List(items) | Expr::Call(_, items) => {
                items.iter().for_each(|item| item.visit(see))
            }
            Expr::Get(inner, ..)
            | Expr::Row(_, inner)
            | Expr::HasRow(_, inner)
            | Expr::Not(inner) => inner.visit(see),
            Expr::Binary(_, a, b, _) | Expr::Over(_, a, b) => {
                [a, b].into_iter().for_each(|side| side.visit(see))
            }
            Expr::Flag(_) | Expr::Number(_) | Expr::Text(_) | Expr::Variable(_) => {}
        }
    }

    /// The conditions that `and` joins, each as it is written.
    pub fn conjuncts(self, written: Box<str>) -> Vec<(Expr, Box<str>)> {
        match self {
            Expr::Binary(Op::And, a, b, spelling) => {
                let [left, right] = spelling.sides;
                a.conjuncts(left).into_iter().chain(b.conjuncts(right)).collect()
            }
            other => vec![(other, written)],
        }
    }
}
