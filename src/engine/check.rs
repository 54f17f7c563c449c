//! Resolves an expression's names and checks its types and dimensions.

use super::expr::{Expr, Function, Op, Over, Spelling};
use super::syntax;
use super::syntax::{Ast, Fault, Node};
use crate::base::Text;
use crate::base::limits::EXPRESSION_DEPTH;
use crate::base::text::suggest;
use crate::design::Shape;
use crate::design::input::Choice;
use crate::facts::{Class, Ty};
use crate::model::Kind;
use crate::standard::{Standard, Table};
use crate::systems::REGISTRY;
use crate::units::{Dim, Unit, parse_quantity, parse_unit};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Nodes in one rule once its definitions are written out.
const NODES: usize = 20_000;

#[derive(Clone, Debug)]
pub enum Type {
    Flag,
    /// With the unit to show it in, where there is a natural one.
    Number(Dim, Option<Unit>),
    /// With the values that it can take, where those are fixed.
    Text(Option<&'static [Choice]>),
    Subject(Class),
    List(Box<Type>),
}

type Checked = Result<(Expr, Type), Fault>;

pub struct Checker<'a> {
    /// Whose tables it may use, the nearest first.
    packs: Vec<&'a Standard>,
    /// `let` definitions, the nearest first.
    definitions: Vec<&'a BTreeMap<String, String>>,
    pub variables: Vec<(String, Type)>,
    /// The definitions that were called on, each with its text.
    pub used: BTreeMap<String, String>,
    nodes: usize,
    depth: usize,
}

pub fn fault(at: &Ast, message: Text) -> Fault {
    Fault { message, help: None, span: at.span.clone() }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Type::Flag => f.write_str("true|false"),
            Type::Number(dim, _) => write!(f, "number[{dim}]"),
            Type::Text(_) => f.write_str("text"),
            Type::Subject(class) => f.write_str(&class.name()),
            Type::List(item) => write!(f, "list of {item}"),
        }
    }
}

impl Type {
    const PLAIN: Type = Type::Number(Dim::NONE, None);

    fn of(ty: Ty, name: &str) -> Type {
        let choices = || {
            REGISTRY.inputs.by_key(name).find_map(|input| {
                if let Shape::Choice(choices) | Shape::Choices(choices) = input.shape {
                    Some(choices)
                } else {
                    None
                }
            })
        };
        match ty {
            Ty::Flag => Type::Flag,
            Ty::Number(unit) => Type::Number(unit.dim, Some(unit)),
            Ty::Text => Type::Text(choices()),
            Ty::Texts => Type::List(Box::new(Type::Text(choices()))),
            Ty::One(class) => Type::Subject(class),
            Ty::Many(class) => Type::List(Box::new(Type::Subject(class))),
        }
    }

    /// The type that both are, if they are of one.
    fn unite(&self, other: &Type, at: &Ast) -> Result<Type, Fault> {
        match (self, other) {
            (Type::Flag, Type::Flag) => Ok(Type::Flag),
            (Type::Number(a, one), Type::Number(b, other)) if a == b => {
                Ok(Type::Number(*a, one.or(*other)))
            }
            (Type::Text(a), Type::Text(b)) => Ok(Type::Text(a.or(*b))),
            (Type::Subject(a), Type::Subject(b)) if a == b => Ok(self.clone()),
            (Type::List(a), Type::List(b)) => Ok(Type::List(Box::new(a.unite(b, at)?))),
            _ => Err(fault(
                at,
                text!(
                    "this is {other}, where {self} is needed",
                    "此处是 {other}，而需要的是 {self}"
                ),
            )),
        }
    }

    fn number(&self, at: &Ast) -> Result<(Dim, Option<Unit>), Fault> {
        if let Type::Number(dim, unit) = self {
            Ok((*dim, *unit))
        } else {
            Type::PLAIN.unite(self, at).map(|_| (Dim::NONE, None))
        }
    }

    pub fn item(&self, at: &Ast) -> Result<Type, Fault> {
        if let Type::List(item) = self {
            Ok((**item).clone())
        } else {
            Err(fault(at, text!("this is {self}, not a list", "此处是 {self}，不是列表")))
        }
    }
}

/// A word that the choice it is compared with can never be is a mistake, not a false condition.
fn check_choices(ty: &Type, ast: &Ast) -> Result<(), Fault> {
    match (ty, &ast.node) {
        (_, Node::List(items)) => items.iter().try_for_each(|item| check_choices(ty, item)),
        (Type::Text(Some(choices)), Node::Text(word))
            if choices.iter().all(|choice| choice.0 != word) =>
        {
            Err(Fault {
                help: suggest(word, choices.iter().map(|choice| choice.0)),
                ..fault(ast, text!("`{word}` is not one of its values", "`{word}` 不是它的可选值"))
            })
        }
        _ => Ok(()),
    }
}

impl<'a> Checker<'a> {
    pub fn new(
        packs: Vec<&'a Standard>,
        mut definitions: Vec<&'a BTreeMap<String, String>>,
    ) -> Self {
        let variables = vec![("project".into(), Type::Subject(Class::Project))];
        definitions.extend(packs.iter().map(|pack| &pack.definitions));
        Checker { packs, definitions, variables, used: BTreeMap::new(), nodes: 0, depth: 0 }
    }

    pub fn expression(&mut self, text: &str) -> Checked {
        match &syntax::parse(text)?[..] {
            [ast] => self.check(text, ast),
            several => Err(fault(
                &several[several.len() - 1],
                text!("only one expression may stand here", "此处只能有一个表达式"),
            )),
        }
    }

    pub fn condition(&mut self, text: &str) -> Result<Expr, Fault> {
        match self.expression(text)? {
            (expr, Type::Flag) => Ok(expr),
            (_, other) => Err(Fault {
                message: text!("this is {other}, not a condition", "此处是 {other}，不是条件"),
                help: None,
                span: 0..text.len(),
            }),
        }
    }

    fn expect(&mut self, text: &str, ast: &Ast, wanted: &Type) -> Checked {
        let (expr, ty) = self.check(text, ast)?;
        Ok((expr, wanted.unite(&ty, ast)?))
    }

    fn name(&mut self, ast: &Ast, name: &str) -> Checked {
        if let Some(slot) = self.variables.iter().rposition(|(known, _)| known == name) {
            return Ok((Expr::Variable(slot), self.variables[slot].1.clone()));
        }
        if let Some(definition) =
            self.definitions.iter().find_map(|definitions| definitions.get(name))
        {
            let within = |Fault { message: Text { en, zh }, help, .. }| {
                let message = if en.starts_with("in `") {
                    Text { en, zh }
                } else {
                    text!("in `{name}`: {en}", "在 `{name}` 中：{zh}")
                };
                Fault { help, ..fault(ast, message) }
            };
            self.used.entry(name.to_owned()).or_insert_with(|| definition.clone());
            return self.expression(definition).map_err(within);
        }
        let known = self
            .variables
            .iter()
            .map(|(name, _)| name)
            .chain(self.definitions.iter().flat_map(|definitions| definitions.keys()));
        name.parse().map(|flag| (Expr::Flag(flag), Type::Flag)).map_err(|_| Fault {
            help: suggest(name, known.map(String::as_str)),
            ..fault(ast, text!("unknown name `{name}`", "未知的名称 `{name}`"))
        })
    }

    /// The table that `table.NAME` names, if the expression is of that form.
    fn table(&self, ast: &Ast) -> Result<Option<Arc<Table>>, Fault> {
        let Node::Field(owner, name) = &ast.node else { return Ok(None) };
        let missing = || Fault {
            help: suggest(
                name,
                self.packs.iter().flat_map(|pack| pack.tables.keys()).map(String::as_str),
            ),
            ..fault(ast, text!("the pack has no table `{name}`", "规则包中没有表 `{name}`"))
        };
        matches!(&owner.node, Node::Name(owner) if owner == "table")
            .then(|| {
                self.packs
                    .iter()
                    .find_map(|pack| pack.tables.get(name))
                    .cloned()
                    .ok_or_else(missing)
            })
            .transpose()
    }

    fn table_key(&mut self, text: &str, ast: &Ast) -> Result<Box<Expr>, Fault> {
        match self.check(text, ast)? {
            (expr, Type::Text(_) | Type::Number(Dim::NONE, _)) => Ok(Box::new(expr)),
            _ => Err(fault(
                ast,
                text!("a table's key is a word or a bare number", "表的键应为文字或无量纲数"),
            )),
        }
    }

    fn field(
        &mut self,
        text: &str,
        ast: &Ast,
        owner: &Ast,
        name: &str,
        key: Option<&Ast>,
    ) -> Checked {
        let (subject, Type::Subject(class)) = self.check(text, owner)? else {
            return Err(fault(owner, text!("this has no facts", "它没有可查询的事实")));
        };
        let getter =
            REGISTRY.getters(class).find(|getter| getter.name() == name).ok_or_else(|| Fault {
                help: suggest(name, REGISTRY.getters(class).map(|getter| getter.name())),
                ..fault(
                    ast,
                    text!("no {} has a fact `{name}`", "{} 没有事实 `{name}`", class.name()),
                )
            })?;
        let kind = match (getter.is_keyed(), key.map(|key| &key.node)) {
            (false, None) => Kind::Other,
            (true, Some(Node::Text(word))) => Kind::named(word).ok_or_else(|| Fault {
                help: suggest(word, Kind::ALL.iter().map(|kind| kind.name())),
                ..fault(ast, text!("`{word}` is no kind of element", "`{word}` 不是构件种类"))
            })?,
            (true, _) => {
                return Err(fault(
                    ast,
                    text!(
                        "`{name}` takes a kind: {name}['door']",
                        "`{name}` 须带种类：{name}['door']"
                    ),
                ));
            }
            (false, _) => {
                return Err(fault(ast, text!("`{name}` takes no key", "`{name}` 不带键")));
            }
        };
        Ok((
            Expr::Get(Box::new(subject), getter, kind, text[ast.span.clone()].into()),
            Type::of(getter.ty(), name),
        ))
    }

    fn binary(&mut self, text: &str, ast: &Ast, op: Op, left: &Ast, right: &Ast) -> Checked {
        if let (Op::In, Some(table)) = (op, self.table(right).ok().flatten()) {
            return Ok((Expr::HasRow(table, self.table_key(text, left)?), Type::Flag));
        }
        let ((a, one), (b, other)) = (self.check(text, left)?, self.check(text, right)?);
        let unit = match (&one, &other) {
            (Type::Number(dim, a), Type::Number(_, b)) => a.or(*b).or(dim.usual_unit()),
            _ => None,
        };
        let ty = match op {
            Op::And | Op::Or => Type::Flag.unite(&one, left)?.unite(&other, right)?,
            Op::Equal | Op::Unequal | Op::In => {
                let both =
                    one.unite(&if op == Op::In { other.item(right)? } else { other }, right)?;
                if matches!(both, Type::Subject(_) | Type::List(_)) {
                    return Err(fault(
                        ast,
                        text!(
                            "only numbers, words and conditions can be compared",
                            "只能比较数值、文字和条件"
                        ),
                    ));
                }
                check_choices(&both, left).and(check_choices(&both, right)).map(|()| Type::Flag)?
            }
            Op::Less | Op::AtMost | Op::More | Op::AtLeast => {
                one.number(left).and(one.unite(&other, right)).map(|_| Type::Flag)?
            }
            Op::Add | Op::Subtract => one.number(left).and(one.unite(&other, right))?,
            Op::Multiply | Op::Divide => {
                let ((a, one), (b, other)) = (one.number(left)?, other.number(right)?);
                let dim = a.times(b, if op == Op::Divide { -1 } else { 1 }).ok_or_else(|| {
                    fault(ast, text!("its dimension is too high", "量纲的幂次过高"))
                })?;
                let plain = |unit: &Unit| unit.dim == dim && !unit.symbol.is_empty();
                Type::Number(dim, one.filter(plain).or(other.filter(plain)))
            }
        };
        let [whole, left, right] = [ast, left, right].map(|part| text[part.span.clone()].into());
        let spelling = Spelling { whole, sides: [left, right], unit };
        Ok((Expr::Binary(op, Box::new(a), Box::new(b), Box::new(spelling)), ty))
    }

    /// `any(list)`, or `any(x in list, body)`.
    fn over(&mut self, text: &str, ast: &Ast, over: Over, arguments: &[Ast]) -> Checked {
        let of_numbers = matches!(over, Over::Sum | Over::Min | Over::Max);
        let (list, item, body, ty) = match arguments {
            [Ast { node: Node::Binary(Op::In, name, list), .. }, body]
                if let Node::Name(name) = &name.node =>
            {
                let (expr, ty) = self.check(text, list)?;
                let item = ty.item(list)?;
                self.variables.push((name.clone(), item.clone()));
                let checked = if of_numbers {
                    self.check(text, body)
                } else {
                    self.expect(text, body, &Type::Flag)
                };
                self.variables.pop();
                checked.map(|(body, ty)| (expr, item, body, ty))?
            }
            [list] if matches!(over, Over::Any | Over::Count) => self
                .check(text, list)
                .and_then(|(expr, ty)| Ok((expr, ty.item(list)?, Expr::Flag(true), Type::Flag)))?,
            _ => {
                return Err(fault(
                    ast,
                    text!("write it as f(x in list, expression)", "应写成 f(x in 列表, 表达式)"),
                ));
            }
        };
        let ty = match over {
            Over::Any | Over::All => Type::Flag,
            Over::Count => Type::PLAIN,
            Over::Where => Type::List(Box::new(item)),
            Over::Sum | Over::Min | Over::Max => ty.number(ast).map(|_| ty)?,
        };
        Ok((Expr::Over(over, Box::new(list), Box::new(body)), ty))
    }

    fn call(&mut self, text: &str, ast: &Ast, name: &str, arguments: &[Ast]) -> Checked {
        const OVER: [(&str, Over); 7] = [
            ("any", Over::Any),
            ("all", Over::All),
            ("count", Over::Count),
            ("where", Over::Where),
            ("sum", Over::Sum),
            ("min", Over::Min),
            ("max", Over::Max),
        ];
        let binds = matches!(arguments.first(), Some(Ast { node: Node::Binary(Op::In, ..), .. }));
        if let Some((_, over)) = OVER.iter().find(|(known, over)| {
            *known == name && (binds || !matches!(over, Over::Min | Over::Max))
        }) {
            return self.over(text, ast, *over, arguments);
        }
        let (exprs, types): (Vec<Expr>, Vec<Type>) = arguments
            .iter()
            .map(|argument| self.check(text, argument))
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .unzip();
        let (function, ty) = match (name, &types[..], arguments) {
            ("min" | "max", [a, b], [one, other]) => (
                if name == "min" { Function::Min } else { Function::Max },
                a.number(one).and(a.unite(b, other))?,
            ),
            ("abs", [a], [one]) => (Function::Abs, a.number(one).map(|_| a.clone())?),
            ("ceil", [a], [one]) => {
                (Function::Ceil, Type::PLAIN.unite(a, one).map(|_| Type::PLAIN)?)
            }
            ("sqrt", [a], [one]) => {
                let root =
                    a.number(one)?.0.sqrt().ok_or_else(|| {
                        fault(one, text!("{a} has no square root", "{a} 不能开平方"))
                    })?;
                (Function::Sqrt, Type::Number(root, None))
            }
            ("if", [condition, a, b], [first, _, last]) => {
                (Function::If, Type::Flag.unite(condition, first).and(a.unite(b, last))?)
            }
            ("known", [_], _) => (Function::Known, Type::Flag),
            ("found", [a], [one]) => (Function::Found, a.item(one).map(|_| a.clone())?),
            ("either", [a, b], [_, other]) => (Function::Or, a.unite(b, other)?),
            _ => {
                let names = ["min", "max", "abs", "ceil", "sqrt", "if", "known", "found", "either"]
                    .into_iter()
                    .chain(OVER.map(|over| over.0));
                let message = text!(
                    "there is no function `{name}` of {} arguments",
                    "没有带 {} 个参数的函数 `{name}`",
                    arguments.len()
                );
                return Err(Fault {
                    help: suggest(name, names.filter(|known| *known != name)),
                    ..fault(ast, message)
                });
            }
        };
        Ok((Expr::Call(function, exprs), ty))
    }

    pub fn check(&mut self, text: &str, ast: &Ast) -> Checked {
        (self.nodes, self.depth) = (self.nodes + 1, self.depth + 1);
        let checked = match self.nodes > NODES || self.depth > EXPRESSION_DEPTH {
            true => Err(fault(
                ast,
                text!(
                    "definitions refer to one another too deeply, or in a circle",
                    "定义之间的引用过深或构成循环"
                ),
            )),
            false => self.node(text, ast),
        };
        self.depth -= 1;
        checked
    }

    fn node(&mut self, text: &str, ast: &Ast) -> Checked {
        match &ast.node {
            Node::Number(typed) => {
                let quantity = parse_quantity(typed).map_err(|problem| fault(ast, problem))?;
                let written =
                    parse_unit(typed.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.'))
                        .filter(|_| !quantity.bare);
                Ok((
                    Expr::Number(quantity.value),
                    Type::Number(
                        quantity.dim,
                        written.and_then(|(dim, factor)| Unit::named(dim, factor)),
                    ),
                ))
            }
            Node::Text(word) => Ok((Expr::Text(word.as_str().into()), Type::Text(None))),
            Node::Name(name) => self.name(ast, name),
            Node::List(items) => {
                let (first, mut ty) = self.check(
                    text,
                    items
                        .first()
                        .ok_or_else(|| fault(ast, text!("a list needs an item", "列表不能为空")))?,
                )?;
                let mut exprs = vec![first];
                for item in &items[1..] {
                    let checked = self.expect(text, item, &ty)?;
                    exprs.push(checked.0);
                    ty = checked.1;
                }
                Ok((Expr::List(exprs), Type::List(Box::new(ty))))
            }
            Node::Field(owner, name) => {
                self.table(ast).and_then(|_| self.field(text, ast, owner, name, None))
            }
            Node::Index(owner, key) => match (self.table(owner)?, &owner.node) {
                (Some(table), _) if matches!(&key.node, Node::Text(row) if !table.rows.contains_key(row)) => {
                    Err(fault(key, text!("the table has no such row", "表中没有这一行")))
                }
                (Some(table), _) => Ok((
                    Expr::Row(table.clone(), self.table_key(text, key)?),
                    Type::Number(table.unit.dim, Some(table.unit)),
                )),
                (_, Node::Field(subject, name)) => self.field(text, ast, subject, name, Some(key)),
                _ => Err(fault(
                    ast,
                    text!("only tables and keyed facts take [ ]", "只有表和带键的事实可以用 [ ]"),
                )),
            },
            Node::Call(name, arguments) => self.call(text, ast, name, arguments),
            Node::Not(inner) => {
                Ok((Expr::Not(Box::new(self.expect(text, inner, &Type::Flag)?.0)), Type::Flag))
            }
            Node::Negate(inner) => {
                let (expr, ty) = self.check(text, inner)?;
                ty.number(inner).map(|_| {
                    (
                        Expr::Binary(
                            Op::Subtract,
                            Box::new(Expr::Number(0.0)),
                            Box::new(expr),
                            Box::default(),
                        ),
                        ty,
                    )
                })
            }
            Node::Binary(op, left, right) => self.binary(text, ast, *op, left, right),
        }
    }
}
