//! Evaluation. An unknown value spreads, except where the result is the same whatever it would be.

use super::expr::{Expr, Function, Op, Over};
use crate::base::known::{every, finite};
use crate::base::{Known, Unknown};
use crate::facts::{Basis, Facts, Getter, List, Subject, Value};
use crate::hydraulics::not_calculated;
use crate::model::Kind;
use std::rc::Rc;
use std::sync::Arc;

/// Numbers within this share of one another are equal: models hold 32-bit coordinates, and a design
/// may sit on its limit.
const TOLERANCE: f64 = 1e-6;

/// A fact that was read.
pub struct Read {
    /// As the rule spells it.
    pub name: Arc<str>,
    pub getter: Getter,
    pub value: Value,
    pub basis: Basis,
}

pub struct Evaluator<'a> {
    pub facts: &'a Facts<'a>,
    pub variables: Vec<Value>,
    /// When set, the facts that are read, for a finding or the evidence to show.
    pub reads: Option<Vec<Read>>,
}

/// Checking rules these out; a user's pack must still never cause a panic.
fn mistyped() -> Unknown {
    not_calculated()
}

fn compare(op: Op, a: f64, b: f64) -> bool {
    let equal = a == b || (a - b).abs() <= TOLERANCE * a.abs().min(b.abs()) + 1e-12;
    match op {
        Op::Equal => equal,
        Op::Unequal => !equal,
        Op::Less => a < b && !equal,
        Op::AtMost => a < b || equal,
        Op::More => a > b && !equal,
        _ => a > b || equal,
    }
}

fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => compare(Op::Equal, *a, *b),
        (Value::Text(a), Value::Text(b)) => a == b,
        (Value::Flag(a), Value::Flag(b)) => a == b,
        _ => false,
    }
}

/// Compares with a rule's own text in place: threads that each took a share in it would wait for
/// one another.
fn is_spelt(value: &Value, word: &Expr) -> bool {
    matches!((value, word), (Value::Text(own), Expr::Text(word)) if own == word)
}

/// `decisive` settles it at once: true for `or` and `any`, false for `and` and `all`.
fn settle(
    decisive: bool,
    mut unknown: Option<Unknown>,
    flags: impl Iterator<Item = Known<bool>>,
) -> Known<bool> {
    for flag in flags {
        match flag {
            Ok(flag) if flag == decisive => return Ok(decisive),
            Ok(_) => {}
            Err(why) => Unknown::gather(&mut unknown, &why),
        }
    }
    unknown.map_or(Ok(!decisive), Err)
}

impl<'a> Evaluator<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let mut variables = Vec::with_capacity(6);
        variables.push(Value::Subject(Subject::Project));
        Evaluator { facts, variables, reads: None }
    }

    pub fn flag(&mut self, expr: &Expr) -> Known<bool> {
        if let Value::Flag(flag) = self.value(expr)? { Ok(flag) } else { Err(mistyped()) }
    }

    pub fn number(&mut self, expr: &Expr) -> Known<f64> {
        if let Expr::Number(number) = expr {
            return Ok(*number);
        }
        if let Value::Number(number) = self.value(expr)? { Ok(number) } else { Err(mistyped()) }
    }

    pub fn list(&mut self, expr: &Expr) -> Known<Rc<List>> {
        if let Value::List(list) = self.value(expr)? { Ok(list) } else { Err(mistyped()) }
    }

    pub(super) fn with<T>(&mut self, item: &Value, work: impl FnOnce(&mut Self) -> T) -> T {
        self.variables.push(item.clone());
        let result = work(self);
        self.variables.pop();
        result
    }

    /// The items for which `body` holds; the list is incomplete where that is unknown.
    fn filter(&mut self, list: &Expr, body: &Expr) -> Known<List> {
        let list = self.list(list)?;
        let mut kept = List { items: Vec::new(), rest: list.rest.clone() };
        for item in &list.items {
            match self.with(item, |inner| inner.flag(body)) {
                Ok(holds) => kept.items.extend(holds.then(|| item.clone())),
                Err(why) => Unknown::gather(&mut kept.rest, &why),
            }
        }
        Ok(kept)
    }

    /// The least that a number can be, and why it may be more: a count of an incomplete list has a
    /// floor.
    fn at_least(&mut self, expr: &Expr) -> Known<(f64, Option<Unknown>)> {
        match expr {
            Expr::Over(Over::Count, list, body) => {
                self.filter(list, body).map(|kept| (kept.items.len() as f64, kept.rest))
            }
            other => Ok((self.number(other)?, None)),
        }
    }

    /// Whether it holds, and its two sides.
    pub(super) fn comparison(
        &mut self,
        op: Op,
        left: &Expr,
        right: &Expr,
    ) -> Known<(bool, [f64; 2])> {
        let (a, b) = (self.at_least(left), self.at_least(right));
        let decided = |floor: f64, other: f64, op: Op| {
            compare(op, floor, other) == compare(op, f64::INFINITY, other)
                && (floor > other || !matches!(op, Op::Equal | Op::Unequal))
        };
        match all!(a, b)? {
            ((a, None), (b, None)) => Ok((compare(op, a, b), [a, b])),
            ((floor, Some(_)), (other, None)) if decided(floor, other, op) => {
                Ok((compare(op, floor, other), [floor, other]))
            }
            ((_, Some(why)), _) | (_, (_, Some(why))) => Err(why),
        }
    }

    fn binary(&mut self, op: Op, left: &Expr, right: &Expr) -> Known<Value> {
        let is_count = |expr: &Expr| matches!(expr, Expr::Over(Over::Count, ..));
        match op {
            Op::And | Op::Or => {
                settle(op == Op::Or, None, [left, right].into_iter().map(|side| self.flag(side)))
                    .map(Value::Flag)
            }
            Op::Equal | Op::Unequal if let Expr::Text(_) = right => {
                Ok(Value::Flag(is_spelt(&self.value(left)?, right) == (op == Op::Equal)))
            }
            Op::Equal | Op::Unequal if !is_count(left) => {
                let (a, b) = (self.value(left), self.value(right));
                all!(a, b).map(|(a, b)| Value::Flag(same(&a, &b) == (op == Op::Equal)))
            }
            Op::In
                if let Expr::List(words) = right
                    && words.iter().all(|word| matches!(word, Expr::Text(_))) =>
            {
                self.value(left)
                    .map(|item| Value::Flag(words.iter().any(|word| is_spelt(&item, word))))
            }
            Op::In => {
                let (item, list) = (self.value(left), self.list(right));
                let (item, list) = all!(item, list)?;
                settle(
                    true,
                    list.rest.clone(),
                    list.items.iter().map(|other| Ok(same(&item, other))),
                )
                .map(Value::Flag)
            }
            Op::Add | Op::Subtract | Op::Multiply | Op::Divide => {
                let (a, b) = (self.number(left), self.number(right));
                let (a, b) = all!(a, b)?;
                let results = [(Op::Add, a + b), (Op::Subtract, a - b), (Op::Multiply, a * b)];
                finite(
                    results.iter().find(|result| result.0 == op).map_or(a / b, |result| result.1),
                )
                .map(Value::Number)
            }
            _ => self.comparison(op, left, right).map(|(holds, _)| Value::Flag(holds)),
        }
    }

    fn over(&mut self, over: Over, list: &Expr, body: &Expr) -> Known<Value> {
        match over {
            Over::Where => self.filter(list, body).map(Value::from),
            Over::Count => self
                .filter(list, body)
                .and_then(|kept| kept.rest.map_or(Ok(kept.items.len().into()), Err)),
            Over::Any | Over::All => {
                let list = self.list(list)?;
                settle(
                    over == Over::Any,
                    list.rest.clone(),
                    list.items.iter().map(|item| self.with(item, |inner| inner.flag(body))),
                )
                .map(Value::Flag)
            }
            Over::Sum | Over::Min | Over::Max => {
                let list = self.list(list)?;
                let numbers =
                    list.items.iter().map(|item| self.with(item, |inner| inner.number(body)));
                let numbers = every(numbers.chain(list.rest.clone().map(Err)))?.into_iter();
                let result = match over {
                    Over::Min => numbers.reduce(f64::min),
                    Over::Max => numbers.reduce(f64::max),
                    _ => Some(numbers.fold(0.0, |sum, number| sum + number)),
                };
                result.map(Value::Number).ok_or_else(Unknown::impossible)
            }
        }
    }

    fn call(&mut self, function: Function, arguments: &[Expr]) -> Known<Value> {
        match (function, arguments) {
            (Function::If, [condition, then, otherwise]) => self
                .flag(condition)
                .and_then(|holds| self.value(if holds { then } else { otherwise })),
            (Function::Known, [value]) => Ok(self.value(value).is_ok().into()),
            (Function::Or, [first, second]) => {
                self.value(first).or_else(|why| self.value(second).map_err(|_| why))
            }
            (Function::Found, [list]) => Ok(List {
                items: self.list(list).map(|list| list.items.clone()).unwrap_or_default(),
                rest: None,
            }
            .into()),
            _ => {
                let result = match (
                    function,
                    &every(arguments.iter().map(|argument| self.number(argument)))?[..],
                ) {
                    (Function::Min, [a, b]) => a.min(*b),
                    (Function::Max, [a, b]) => a.max(*b),
                    (Function::Abs, [a]) => a.abs(),
                    (Function::Sqrt, [a]) => a.sqrt(),
                    (Function::Ceil, [a]) => (a - TOLERANCE).ceil(),
                    _ => f64::NAN,
                };
                finite(result).map(Value::Number)
            }
        }
    }

    fn key(&mut self, key: &Expr) -> Known<Arc<str>> {
        match self.value(key)? {
            Value::Text(word) => Ok(word),
            Value::Number(number) => Ok(crate::units::figures(number, 6).into()),
            _ => Err(mistyped()),
        }
    }

    fn get(&mut self, subject: &Expr, getter: Getter, kind: Kind, text: &Arc<str>) -> Known<Value> {
        let worked_out =
            if let Expr::Variable(_) = subject { None } else { Some(self.value(subject)?) };
        let bound =
            if let Expr::Variable(slot) = subject { self.variables.get(*slot) } else { None };
        let Some(Value::Subject(subject)) = bound.or(worked_out.as_ref()) else {
            return Err(mistyped());
        };
        let is_new = |reads: &&mut Vec<Read>| reads.iter().all(|read| read.name != *text);
        let value = match self.reads.as_mut().filter(is_new) {
            Some(reads) => {
                let (value, basis) = getter.traced(self.facts, subject, kind)?;
                reads.push(Read { name: text.clone(), getter, value: value.clone(), basis });
                value
            }
            None => getter.get_or_doubt(self.facts, subject, kind)?,
        };
        match value {
            Value::Number(number) => finite(number).map(Value::Number),
            other => Ok(other),
        }
    }

    pub fn value(&mut self, expr: &Expr) -> Known<Value> {
        match expr {
            Expr::Flag(flag) => Ok(Value::Flag(*flag)),
            Expr::Number(number) => Ok(Value::Number(*number)),
            Expr::Text(text) => Ok(Value::Text(text.clone())),
            Expr::List(items) => Ok(every(items.iter().map(|item| self.value(item)))?.into_iter().collect::<List>().into()),
            Expr::Variable(slot) => self.variables.get(*slot).cloned().ok_or_else(mistyped),
            Expr::Get(subject, getter, kind, text) => self.get(subject, *getter, *kind, text),
            Expr::Row(table, key) => table.rows.get(&*self.key(key)?).map(|value| Value::Number(*value)).ok_or_else(|| {
                Unknown::repair(
                    "tabled_value",
                    "the standard's table has no row for this size, fuel or hazard; judge it by hand",
                    "标准的表格中没有该规格、可燃物或类别；请人工判断",
                )
            }),
            Expr::HasRow(table, key) => Ok(table.rows.contains_key(&*self.key(key)?).into()),
            Expr::Not(inner) => self.flag(inner).map(|flag| Value::Flag(!flag)),
            Expr::Binary(op, left, right, _) => self.binary(*op, left, right),
            Expr::Over(over, list, body) => self.over(*over, list, body),
            Expr::Call(function, arguments) => self.call(*function, arguments),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::check::Checker;
    use crate::standard::{Standards, shipped};

    /// The truth of a condition in a project that states nothing, or the error in it.
    fn truth(text: &str) -> Result<Option<bool>, String> {
        let standards = Standards::read(shipped(), &crate::systems::methods()).unwrap();
        let network = crate::systems::understand(
            Default::default(),
            Default::default(),
            &standards,
            &crate::identify::Vocabulary::shipped(),
        )
        .unwrap();
        let facts = crate::systems::facts(&network, None, false);
        let expr = Checker::new(vec![standards.get("gb50219-1995").unwrap()], Vec::new())
            .condition(text)
            .map_err(|fault| format!("{}: {}", &text[fault.span], fault.message.en))?;
        Ok(Evaluator::new(&facts).flag(&expr).ok())
    }

    #[test]
    fn units_convert_and_operators_bind_as_usual() {
        for text in [
            "1200 Pa == 1.2 kPa",
            "2/3 * 3 m >= 2000 mm",
            "1 + 2 * 3 == 7 and not 1 > 2",
            "-2 m < 1 m",
            "5 % == 0.05",
            "sqrt(4 m2) == 2 m",
        ] {
            assert_eq!(truth(text), Ok(Some(true)), "{text}");
        }
        assert_eq!(
            truth(
                "table.intensity['cable'] == 13 L/min/m2 and max(x in [1 m, 3 m], x) == 3 m and 'b' in ['a', 'b']"
            ),
            Ok(Some(true))
        );
    }

    #[test]
    fn an_unknown_spreads_unless_it_cannot_matter() {
        let cases = [
            ("U or true", Some(true)),
            ("U and false", Some(false)),
            ("U and true", None),
            ("not U", None),
            ("known(U)", Some(false)),
        ];
        let counts = [
            ("count(x in [1, 2], x > 1 or U) > 0", Some(true)),
            ("count(x in [1, 2], x > 1 or U) == 1", None),
            ("all(x in [1, 2], x > 1 and U)", Some(false)),
        ];
        for (text, wanted) in cases.into_iter().chain(counts).chain([("1 / 0 > 1", None)]) {
            assert_eq!(truth(&text.replace('U', "project.cold_region")), Ok(wanted), "{text}");
        }
    }

    #[test]
    fn mistakes_are_found_before_anything_runs() {
        assert_eq!(
            truth("1 m > 2 kg").unwrap_err(),
            "2 kg: this is number[kg], where number[m] is needed"
        );
        assert_eq!(
            truth("project.altitud > 2 m").unwrap_err(),
            "project.altitud: no project has a fact `altitud`"
        );
        assert_eq!(
            truth("table.intensty['cable'] > 0").unwrap_err(),
            "table.intensty: the pack has no table `intensty`"
        );
        for text in [
            "(".repeat(9999),
            "1 + ".repeat(9999) + "1 > 0",
            "not ".repeat(9999) + "true",
            "-".repeat(9999),
            "1 >".into(),
        ] {
            assert!(truth(&text).unwrap_err().contains("malformed"));
        }
    }
}
