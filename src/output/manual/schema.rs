//! A JSON Schema of the design file, for editors. It follows the registry, as the parser does.

use crate::base::Lang;
use crate::design::{Input, Scope, Shape, inputs};
use crate::model::Kind;
use crate::standard::Standards;
use crate::systems::REGISTRY;
use serde_json::{Map, Value, json};

fn list_of(item: Value) -> Value {
    json!({ "anyOf": [{ "type": "array", "items": item }, item] })
}

/// Completes to `words`, but allows other spellings, as the parser does.
fn word<'a>(words: impl Iterator<Item = &'a str>) -> Value {
    json!({ "anyOf": [{ "enum": words.collect::<Vec<_>>() }, { "type": "string" }] })
}

fn map_of(value: Value) -> Value {
    json!({ "type": "object", "additionalProperties": value })
}

fn shape(input: &Input, standards: &Standards) -> Value {
    let (text, quantity) = (json!({ "type": "string" }), json!({ "type": ["string", "number"] }));
    let kind = || word(Kind::ALL.iter().map(|kind| kind.name()));
    let curve = json!({ "type": "array", "minItems": 2, "items": { "type": "array", "items": quantity, "minItems": 2, "maxItems": 2 } });
    let plain = match input.shape {
        _ if *input == inputs::STANDARD => {
            word(standards.for_systems().map(|standard| standard.id.as_str()))
        }
        Shape::Quantity(unit, _) if unit.symbol.is_empty() => quantity,
        Shape::Quantity(..) | Shape::Text | Shape::Date => text,
        Shape::Quantities(_) | Shape::Texts => list_of(text),
        Shape::Flag => json!({ "type": "boolean" }),
        Shape::Choice(choices) => word(choices.iter().map(|choice| choice.0)),
        Shape::Choices(choices) => list_of(word(choices.iter().map(|choice| choice.0))),
        Shape::Kind => kind(),
        Shape::Kinds => list_of(kind()),
        Shape::Groups => json!({ "type": "array", "items": { "type": "array", "items": text } }),
        Shape::Direction => {
            json!({ "type": "array", "items": { "type": "number" }, "minItems": 3, "maxItems": 3 })
        }
        Shape::Curve(..) => curve,
        Shape::CurvesBySize(..) => map_of(curve),
        Shape::LengthsBySize => map_of(map_of(text)),
    };
    let mut settled = closed(json!({ "value": plain, "reason": { "type": "string" } }));
    settled["required"] = json!(["value", "reason"]);
    json!({ "anyOf": [plain, settled] })
}

fn closed(properties: impl Into<Value>) -> Value {
    json!({ "type": "object", "properties": properties.into(), "additionalProperties": false })
}

fn table(scope: Scope, standards: &Standards, lang: Lang) -> Value {
    let mut properties = Map::new();
    for input in REGISTRY.inputs.iter().filter(|input| input.scopes.contains(&scope)) {
        let description = format!("{}: {}", input.meaning.get(lang), input.template());
        match properties.get_mut(input.key) {
            Some(twin) => {
                twin["description"] =
                    format!("{}; {description}", twin["description"].as_str().unwrap_or_default())
                        .into()
            }
            None => {
                properties.entry(input.key).or_insert(shape(input, standards))["description"] =
                    description.into()
            }
        }
    }
    closed(properties)
}

pub fn schema(standards: &Standards, lang: Lang) -> Value {
    let (text, texts) = (json!({ "type": "string" }), list_of(json!({ "type": "string" })));
    let mut waiver = closed(json!({ "rule": text, "elements": texts, "reason": text }));
    waiver["required"] = json!(["rule", "elements", "reason"]);
    let lint = json!({
        "select": texts, "ignore": texts, "exclude": texts, "rules": texts, "baseline": text,
        "deny": list_of(json!({ "enum": ["warning", "unknown"] })),
        "severity": map_of(json!({ "enum": ["error", "warning"] })),
        "waiver": { "type": "array", "items": waiver },
    });
    let mut properties = json!({ "format": { "const": 1 }, "lint": closed(lint), "aliases": map_of(texts), "vocabulary": { "type": "object" } });
    for scope in Scope::ALL {
        let table = table(scope, standards, lang);
        properties[scope.name()] = if scope == Scope::Project { table } else { map_of(table) };
    }
    let mut root = closed(properties);
    root["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    root["title"] = crate::design::FILE_NAME.into();
    root
}
