//! A rule's `for`: the subjects that it runs over.

use super::check::{Checker, Type, fault};
use super::expr::{Expr, Op};
use super::syntax;
use super::syntax::{Ast, Fault, Node};
use crate::base::text::suggest;
use crate::facts::Class;

/// Short names, and what each stands for.
pub const SCOPES: &[(&str, &str)] = &[
    ("discharge", "system, discharge in system.discharges"),
    ("zone", "system, zone in system.zones"),
    ("object", "system, object in system.objects"),
    ("pipe", "system, pipe in system.pipes"),
    ("container", "system, container in system.containers"),
    ("valve", "system, valve in system.spray_valves"),
    ("nozzle", "discharge, nozzle in discharge.nozzles"),
    ("run", "discharge, run in discharge.runs"),
    ("split", "discharge, split in discharge.splits"),
    ("tee", "discharge, tee in discharge.splits"),
    ("level", "discharge, level in discharge.levels"),
    ("vent", "zone, vent in zone.vents"),
    ("door", "zone, door in zone.doors"),
];

/// Gives the next variable its values.
pub enum Binding {
    System,
    /// With the list as it is written.
    Each(Expr, Box<str>),
}

impl Binding {
    pub fn list(&self) -> Option<&Expr> {
        if let Binding::Each(list, _) = self { Some(list) } else { None }
    }

    pub fn written(&self) -> &str {
        if let Binding::Each(_, written) = self { written } else { "system" }
    }
}

fn bind_one(checker: &mut Checker, text: &str, ast: &Ast) -> Result<Vec<Binding>, Fault> {
    let binding = match &ast.node {
        Node::Name(name) if checker.variables.iter().any(|(bound, _)| bound == name) => {
            return Ok(Vec::new());
        }
        Node::Name(name) if name == "system" && checker.variables.len() == 1 => {
            checker.variables.push((name.clone(), Type::Subject(Class::System)));
            Binding::System
        }
        Node::Name(name)
            if let Some((_, expansion)) = SCOPES.iter().find(|scope| scope.0 == name) =>
        {
            return bind(checker, expansion)
                .map_err(|inner| Fault { span: ast.span.clone(), ..inner });
        }
        Node::Binary(Op::In, name, list) if let Node::Name(name) = &name.node => {
            let (expr, ty) = checker.check(text, list)?;
            checker.variables.push((name.clone(), ty.item(list)?));
            Binding::Each(expr, text[list.span.clone()].into())
        }
        _ => {
            let typed = &text[ast.span.clone()];
            let message = text!(
                "`{typed}` is no subject; write a name such as `zone`, or `x in list`",
                "`{typed}` 不是审查对象；应写 `zone` 之类的名称或 `x in 列表`"
            );
            return Err(Fault {
                help: suggest(
                    typed,
                    SCOPES.iter().map(|scope| scope.0).chain(["system", "project"]),
                ),
                ..fault(ast, message)
            });
        }
    };
    Ok(vec![binding])
}

/// Binding `n` gives variable `n + 1`; variable 0 is the project.
pub fn bind(checker: &mut Checker, text: &str) -> Result<Vec<Binding>, Fault> {
    let mut bindings = Vec::new();
    for ast in syntax::parse(text)? {
        bindings.extend(bind_one(checker, text, &ast)?);
    }
    Ok(bindings)
}
