//! Fills the templates, and puts the styles, the viewer and its data into the page.

use super::scene::Scene;
use crate::base::text::printable;
use crate::base::{Error, Lang, Result};
use crate::judge::VERSION;
use minijinja::{Environment, Value};
use serde_json::Value as Json;

macro_rules! files {
    ($folder:literal: $($name:literal)+) => { &[$(($name, include_str!(concat!($folder, "/", $name)))),+] };
}

type Files = &'static [(&'static str, &'static str)];

const TEMPLATES: Files = files!("templates": "base.html" "parts.html" "page.html" "stage.html" "findings.html" "clauses.html"
    "calculations.html" "basis.html" "signature.html" "index.html");
const STYLES: Files = files!("style": "base.css" "report.css" "stage.css" "print.css");
/// Each after those that it imports.
const SCRIPTS: Files = files!("viewer": "dom.js" "space.js" "shapes.js" "scene.js" "camera.js" "batches.js" "renderer.js" "paint.js"
    "overlay.js" "controls.js" "inspector.js" "viewer.js" "toolbar.js" "figures.js" "findings.js" "panel.js" "main.js");

/// Modules cannot import one another inside one file, so they are joined into one scope. An import
/// takes one line.
fn script() -> String {
    let lines = SCRIPTS
        .iter()
        .flat_map(|(_, source)| source.lines())
        .filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// With no `<`, nothing in it can end its `script` element or open a comment.
fn inert(json: &str) -> String {
    json.replace('<', "\\u003c")
}

/// No string reaches a template with control characters in it.
fn value(json: Json) -> Value {
    match json {
        Json::Null => Value::from(()),
        Json::Bool(flag) => flag.into(),
        Json::Number(number) => {
            number.as_i64().map_or_else(|| number.as_f64().unwrap_or_default().into(), Value::from)
        }
        Json::String(text) => Value::from(printable(&text)),
        Json::Array(items) => items.into_iter().map(value).collect(),
        Json::Object(fields) => {
            Value::from_pairs(fields.into_iter().map(|(key, field)| (key, value(field))))
        }
    }
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::new(text!("the HTML report could not be made: {cause}", "无法生成 HTML 报告：{cause}"))
}

pub fn page(template: &str, document: Json, scene: Option<&Scene>, lang: Lang) -> Result<String> {
    let mut templates = Environment::new();
    for (name, source) in TEMPLATES {
        templates.add_template(name, source).map_err(failed)?;
    }
    templates.add_function("t", move |en: Value, zh: Value| lang.pick(en, zh));
    templates.add_global("version", VERSION);
    templates.add_global(
        "style",
        Value::from_safe_string(STYLES.iter().map(|(_, source)| *source).collect()),
    );
    templates.add_global("script", Value::from_safe_string(script()));
    if let Some(scene) = scene {
        templates.add_global(
            "scene",
            Value::from_safe_string(inert(&serde_json::to_string(scene).map_err(failed)?)),
        );
    }
    templates
        .get_template(template)
        .and_then(|template| template.render(value(document)))
        .map_err(failed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judge::Report;

    #[test]
    fn the_script_cannot_end_its_own_element() {
        let script = script().to_lowercase();
        assert!(!script.contains("</script") && !script.contains("<!--"));
    }

    #[test]
    fn data_reads_back_the_same_and_holds_no_tag() {
        let name = "</script><!--\"\\";
        let json = inert(&serde_json::to_string(name).unwrap());
        assert!(!json.contains('<'));
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), name);
    }

    #[test]
    fn an_unreadable_project_says_so_and_its_name_stays_text() {
        let report =
            Report::unread("<b>\u{1b}.ifc", Error::new(text!("cut short", "文件不完整")), Lang::Zh);
        let page = super::super::page(None, &report, Lang::Zh).unwrap();
        assert!(
            page.contains("无法读取") && page.contains("文件不完整") && page.contains("&lt;b&gt;")
        );
        assert!(!page.contains('\u{1b}'));
    }
}
