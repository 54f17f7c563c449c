//! The grammar of rule expressions.

use crate::base::Text;
use crate::base::limits::EXPRESSION_DEPTH;
use std::ops::Range;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, cut_err, delimited, eof, fail, not, opt, preceded, repeat, separated, terminated,
};
use winnow::error::{ContextError, ErrMode};
use winnow::stream::{LocatingSlice, Location};
use winnow::token::{one_of, take_till, take_while};
use winnow::{ModalResult, Parser};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    More,
    AtLeast,
    In,
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Debug)]
pub enum Node {
    /// With its unit, as typed.
    Number(String),
    Text(String),
    Name(String),
    List(Vec<Ast>),
    Field(Box<Ast>, String),
    Index(Box<Ast>, Box<Ast>),
    Call(String, Vec<Ast>),
    Not(Box<Ast>),
    Negate(Box<Ast>),
    Binary(Op, Box<Ast>, Box<Ast>),
}

#[derive(Clone, Debug)]
pub struct Ast {
    pub node: Node,
    pub span: Range<usize>,
    height: usize,
}

/// A fault in an expression, at bytes of its text.
#[derive(Clone, Debug)]
pub struct Fault {
    pub message: Text,
    pub help: Option<Text>,
    pub span: Range<usize>,
}

type Input<'a> = LocatingSlice<&'a str>;

/// Loosest first. `not` binds between `and` and the comparisons.
const LEVELS: [&[(&str, Op)]; 5] = [
    &[("or", Op::Or)],
    &[("and", Op::And)],
    &[
        ("==", Op::Equal),
        ("!=", Op::Unequal),
        ("<=", Op::AtMost),
        (">=", Op::AtLeast),
        ("<", Op::Less),
        (">", Op::More),
        ("in", Op::In),
    ],
    &[("+", Op::Add), ("-", Op::Subtract)],
    &[("*", Op::Multiply), ("/", Op::Divide)],
];

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn token<'a>(text: &'static str) -> impl Parser<Input<'a>, (), ErrMode<ContextError>> {
    let ends_word = not(one_of(move |c: char| is_word(c) && text.ends_with(is_word)));
    (multispace0, text, ends_word).void()
}

fn name<'a>(input: &mut Input<'a>) -> ModalResult<&'a str> {
    let word = (one_of(|c: char| c.is_ascii_alphabetic()), take_while(0.., is_word)).take();
    word.verify(|word: &&str| !["and", "or", "not", "in"].contains(word)).parse_next(input)
}

/// A unit has no spaces in it: `0.5 m/s / 2` halves a speed.
fn number<'a>(input: &mut Input<'a>) -> ModalResult<&'a str> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    let term = || alt((name.void(), one_of(['%', '°', '℃']).void()));
    let unit = (
        take_while(0.., ' '),
        opt('/'),
        term(),
        repeat::<_, _, (), _, _>(0.., ('/', term())),
        not('.'),
    );
    (digit1, opt(('.', digit1)), opt(exponent), opt(unit)).take().parse_next(input)
}

fn made(input: &mut Input, start: usize, node: Node) -> ModalResult<Ast> {
    let below = match &node {
        Node::List(items) | Node::Call(_, items) => {
            items.iter().map(|item| item.height).max().unwrap_or(0)
        }
        Node::Field(inner, _) | Node::Not(inner) | Node::Negate(inner) => inner.height,
        Node::Index(a, b) | Node::Binary(_, a, b) => a.height.max(b.height),
        Node::Number(_) | Node::Text(_) | Node::Name(_) => 0,
    };
    if below >= EXPRESSION_DEPTH {
        cut_err(fail).parse_next(input)
    } else {
        Ok(Ast { node, span: start..input.previous_token_end(), height: below + 1 })
    }
}

fn items(input: &mut Input, close: &'static str, depth: usize) -> ModalResult<Vec<Ast>> {
    terminated(
        separated(0.., |input: &mut Input| binary(input, 0, depth + 1), token(",")),
        cut_err(token(close)),
    )
    .parse_next(input)
}

fn operand(input: &mut Input, depth: usize) -> ModalResult<Ast> {
    multispace0.parse_next(input)?;
    let start = input.current_token_start();
    if depth > EXPRESSION_DEPTH {
        return cut_err(fail).parse_next(input);
    }
    let node = if opt('-').parse_next(input)?.is_some() {
        Node::Negate(Box::new(operand(input, depth + 1).map_err(ErrMode::cut)?))
    } else if opt('(').parse_next(input)?.is_some() {
        cut_err(terminated(|input: &mut Input| binary(input, 0, depth + 1), token(")")))
            .parse_next(input)?
            .node
    } else if opt('[').parse_next(input)?.is_some() {
        Node::List(items(input, "]", depth)?)
    } else if let Some(text) =
        opt(delimited('\'', take_till(0.., '\''), cut_err('\''))).parse_next(input)?
    {
        Node::Text(text.to_owned())
    } else if let Some(typed) = opt(number).parse_next(input)? {
        Node::Number(typed.to_owned())
    } else {
        match (name.parse_next(input)?.to_owned(), opt('(').parse_next(input)?) {
            (function, Some(_)) => Node::Call(function, items(input, ")", depth)?),
            (name, None) => Node::Name(name),
        }
    };
    let mut ast = made(input, start, node)?;
    loop {
        let node = if let Some(field) = opt(preceded('.', cut_err(name))).parse_next(input)? {
            Node::Field(Box::new(ast), field.to_owned())
        } else if let Some(key) = opt(preceded(
            '[',
            cut_err(terminated(|input: &mut Input| binary(input, 0, depth + 1), token("]"))),
        ))
        .parse_next(input)?
        {
            Node::Index(Box::new(ast), Box::new(key))
        } else {
            return Ok(ast);
        };
        ast = made(input, start, node)?;
    }
}

fn binary(input: &mut Input, level: usize, depth: usize) -> ModalResult<Ast> {
    let Some(operators) = LEVELS.get(level) else { return operand(input, depth) };
    multispace0.parse_next(input)?;
    let start = input.current_token_start();
    if level == 2 && depth <= EXPRESSION_DEPTH && opt(token("not")).parse_next(input)?.is_some() {
        let inner = binary(input, level, depth + 1).map_err(ErrMode::cut)?;
        return made(input, start, Node::Not(Box::new(inner)));
    }
    let mut left = binary(input, level + 1, depth)?;
    while let Some(&(_, op)) = operators
        .iter()
        .find(|(text, _)| matches!(opt(token(text)).parse_next(input), Ok(Some(()))))
    {
        let right = binary(input, level + 1, depth).map_err(ErrMode::cut)?;
        left = made(input, start, Node::Binary(op, Box::new(left), Box::new(right)))?;
    }
    Ok(left)
}

/// One or more expressions, separated by commas.
pub fn parse(text: &str) -> Result<Vec<Ast>, Fault> {
    let mut whole = terminated(
        separated(1.., |input: &mut Input| binary(input, 0, 0), token(",")),
        (multispace0, eof),
    );
    whole.parse(LocatingSlice::new(text)).map_err(|error| Fault {
        message: text!(
            "the expression is malformed here, or nested more than {EXPRESSION_DEPTH} deep",
            "表达式在此处有语法错误，或嵌套超过 {EXPRESSION_DEPTH} 层"
        ),
        help: None,
        span: error.char_span(),
    })
}
