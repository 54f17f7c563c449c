//! The reference pages for inputs and facts, from the registry.

use crate::base::Lang;
use crate::design::{Input, Scope, Shape};
use crate::facts::{Class, Getter, Ty};
use crate::model::Kind;
use crate::systems::REGISTRY;

fn code(text: &str) -> String {
    format!("`{}`", text.replace('|', "\\|"))
}

fn input_row(input: &Input, lang: Lang) -> String {
    let value = match input.shape {
        Shape::Choice(choices) | Shape::Choices(choices) if choices.len() > 5 => {
            format!(
                "{}: {}",
                code(&input.template()),
                lang.list(choices.iter().map(|choice| choice.0))
            )
        }
        _ => code(&input.template()),
    };
    let default = input
        .default
        .map_or(String::new(), |default| say!(lang, " (default {default})", "（默认 {default}）"));
    let also = lang.list(input.scopes.iter().skip(1).map(|scope| scope.name()));
    format!(
        "| `{}` | {value} | {}{default} | {also} | {} |\n",
        input.key,
        input.meaning.get(lang),
        input.aliases.join(", ")
    )
}

pub fn inputs_page(lang: Lang) -> String {
    let mut out = say!(
        lang,
        "# Inputs\n\nEvery key of [the design file](design-file.md). This page is the output of `firelint explain inputs`.\n",
        "# 输入\n\n[设计文件](design-file.md)的全部键。本页由 `firelint explain inputs` 生成。\n"
    );
    for scope in Scope::ALL.map(Some).into_iter().chain([None]) {
        let title = scope.map_or(say!(lang, "From the model alone", "仅来自模型"), |scope| {
            format!("[{}]", scope.name())
        });
        let columns = lang.pick(
            "Key | Value | Meaning | Also in | Property names",
            "键 | 取值 | 含义 | 也可写在 | 属性名",
        );
        out += &format!("\n## {title}\n\n| {columns} |\n|---|---|---|---|---|\n");
        out.extend(
            REGISTRY
                .inputs
                .iter()
                .filter(|input| input.scopes.first().copied() == scope)
                .map(|input| input_row(input, lang)),
        );
    }
    out += &say!(
        lang,
        "\n## Kinds\n\n| `kind` | What it is | Words in a name that show it |\n|---|---|---|\n",
        "\n## 类别\n\n| `kind` | 含义 | 名称中的识别词 |\n|---|---|---|\n"
    );
    let vocabulary = crate::identify::Vocabulary::shipped();
    out.extend(Kind::ALL.iter().map(|kind| {
        format!(
            "| `{}` | {} | {} |\n",
            kind.name(),
            kind.phrase().get(lang),
            vocabulary.nouns(*kind).collect::<Vec<_>>().join(", ")
        )
    }));
    out
}

fn type_name(ty: Ty) -> String {
    match ty {
        Ty::Flag => "flag".into(),
        Ty::Number(unit) if unit.symbol.is_empty() => "number".into(),
        Ty::Number(unit) => unit.symbol.into(),
        Ty::Text => "text".into(),
        Ty::Texts => "list of text".into(),
        Ty::One(class) => class.name(),
        Ty::Many(class) => format!("list of {}", class.name()),
    }
}

pub fn facts_page(lang: Lang) -> String {
    let mut out = say!(
        lang,
        "# Facts\n\nWhat [a rule](writing-rules.md) can ask, besides the [inputs](inputs.md). This page is the output of `firelint explain facts`.\n",
        "# 事实\n\n除[输入](inputs.md)外，[规则](writing-rules.md)可用的全部名称。本页由 `firelint explain facts` 生成。\n"
    );
    let scopes = crate::engine::SCOPES
        .iter()
        .map(|(name, meaning)| format!("| `{name}` | {} |\n", code(meaning)));
    out += &say!(
        lang,
        "\n## Short forms of `for`\n\n| `for` | Stands for |\n|---|---|\n{}",
        "\n## `for` 的简写\n\n| `for` | 相当于 |\n|---|---|\n{}",
        scopes.collect::<String>()
    );
    for class in Class::ALL {
        out += &format!(
            "\n## {}\n\n| {} |\n|---|---|---|\n",
            class.name(),
            lang.pick("Name | Type | Meaning", "名称 | 类型 | 含义")
        );
        for getter in REGISTRY.getters(class).filter(|getter| !matches!(getter, Getter::Input(_))) {
            let key = if getter.is_keyed() { "['kind']" } else { "" };
            out += &format!(
                "| `{}{key}` | {} | {} |\n",
                getter.name(),
                type_name(getter.ty()),
                getter.meaning().get(lang)
            );
        }
    }
    out
}
