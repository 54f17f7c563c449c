//! Messages with `{expressions}` in them. `{x:mm}` chooses the unit.

use super::check::{Checker, Type};
use super::eval::Evaluator;
use super::expr::Expr;
use super::syntax::Fault;
use crate::base::Lang;
use crate::base::text::clip;
use crate::facts::{Facts, Ty, Value};
use crate::systems::REGISTRY;
use crate::units;
use crate::units::{Unit, parse_unit};

enum Part {
    Words(String),
    Value(Expr, Option<Unit>),
}

#[derive(Default)]
pub struct Template(Vec<Part>);

/// A value as a message shows it.
pub fn show(facts: &Facts, value: &Value, unit: Option<Unit>, lang: Lang) -> String {
    match value {
        Value::Flag(flag) => flag.to_string(),
        Value::Number(number) => unit.unwrap_or(units::ONE).show(*number, 4),
        Value::Text(text) => clip(text, 80).into_owned(),
        Value::Words(words) => words.get(lang).to_owned(),
        Value::Subject(subject) => clip(&subject.name(facts), 80).into_owned(),
        Value::List(list) if list.items.is_empty() => lang.pick("none", "无").to_owned(),
        Value::List(list) => lang.list(
            list.items
                .iter()
                .take(5)
                .map(|item| show(facts, item, unit, lang))
                .chain((list.items.len() > 5).then(|| "…".into())),
        ),
    }
}

fn value(checker: &mut Checker, text: &str) -> Result<Part, Fault> {
    let (source, wanted) = text
        .rsplit_once(':')
        .filter(|(_, unit)| !unit.contains('\''))
        .map_or((text, None), |(source, unit)| (source, Some(unit)));
    let (expr, ty) = checker.expression(source)?;
    let (dim, natural) = if let Type::Number(dim, unit) = ty {
        (Some(dim), unit.or(dim.usual_unit()))
    } else {
        (None, None)
    };
    let chosen = wanted.map(|wanted| {
        parse_unit(wanted)
            .filter(|unit| Some(unit.0) == dim)
            .and_then(|(dim, factor)| Unit::named(dim, factor))
            .ok_or_else(|| Fault {
                message: text!("{ty} cannot be shown in `{wanted}`", "{ty} 不能以 `{wanted}` 显示"),
                help: None,
                span: source.len() + 1..text.len(),
            })
    });
    Ok(Part::Value(expr, chosen.transpose()?.or(natural)))
}

impl Template {
    pub fn compile(checker: &mut Checker, text: &str) -> Result<Template, Fault> {
        let (mut parts, mut at) = (Vec::new(), 0);
        while let Some(open) = text[at..].find('{').map(|offset| at + offset + 1) {
            let unclosed = || Fault {
                message: text!("this brace is not closed", "花括号未闭合"),
                help: None,
                span: open - 1..open,
            };
            let close = open + text[open..].find('}').ok_or_else(unclosed)?;
            parts.push(Part::Words(text[at..open - 1].to_owned()));
            parts.push(value(checker, &text[open..close]).map_err(|fault| Fault {
                span: fault.span.start + open..fault.span.end + open,
                ..fault
            })?);
            at = close + 1;
        }
        parts.push(Part::Words(text[at..].to_owned()));
        Ok(Template(parts))
    }

    pub fn render(&self, evaluator: &mut Evaluator, lang: Lang) -> String {
        let part = |part: &Part| match part {
            Part::Words(words) => words.clone(),
            Part::Value(expr @ Expr::Get(_, getter, ..), _)
                if lang == Lang::Zh
                    && !getter.name().ends_with("name")
                    && matches!(getter.ty(), Ty::Text | Ty::Texts) =>
            {
                let shown = evaluator
                    .value(expr)
                    .map_or_else(|_| "?".into(), |value| show(evaluator.facts, &value, None, lang));
                lang.list(shown.split('、').map(|key| REGISTRY.inputs.choice_word(key, lang)))
            }
            Part::Value(expr, unit) => evaluator
                .value(expr)
                .map_or_else(|_| "?".into(), |value| show(evaluator.facts, &value, *unit, lang)),
        };
        self.0.iter().map(part).collect()
    }
}
