//! Mistakes on the command line, in Chinese. clap's own words for them are English.

use crate::base::{Error, Text};
use clap::error::{ContextKind, ContextValue, ErrorKind};

fn quoted(error: &clap::Error, kind: ContextKind) -> Option<String> {
    let words = match error.get(kind)? {
        ContextValue::String(word) => std::slice::from_ref(word),
        ContextValue::Strings(words) if !words.is_empty() => words,
        _ => return None,
    };
    Some(words.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join("、"))
}

/// `None` for help that was asked for, and for a kind of mistake that has no words here.
pub fn chinese(error: &clap::Error) -> Option<Error> {
    use ContextKind::*;
    let of = |kind| quoted(error, kind);
    let message = match error.kind() {
        ErrorKind::UnknownArgument => format!("无法识别的参数 {}", of(InvalidArg)?),
        ErrorKind::InvalidSubcommand => format!("不存在命令 {}", of(InvalidSubcommand)?),
        ErrorKind::MissingSubcommand => "缺少命令".into(),
        ErrorKind::MissingRequiredArgument => format!("缺少参数 {}", of(InvalidArg)?),
        ErrorKind::InvalidValue if of(InvalidValue)? == "``" => {
            format!("{} 缺少取值", of(InvalidArg)?)
        }
        ErrorKind::InvalidValue | ErrorKind::ValueValidation | ErrorKind::TooManyValues => {
            format!("{} 不能取 {}", of(InvalidArg)?, of(InvalidValue)?)
        }
        ErrorKind::ArgumentConflict if of(InvalidArg) == of(PriorArg) => {
            format!("{} 只能出现一次", of(InvalidArg)?)
        }
        ErrorKind::ArgumentConflict => {
            format!("{} 不能与 {} 同时使用", of(InvalidArg)?, of(PriorArg)?)
        }
        _ => return None,
    };
    let help = match (
        [ValidValue, ValidSubcommand].into_iter().find_map(of),
        [SuggestedArg, SuggestedSubcommand].into_iter().find_map(of),
    ) {
        (Some(valid), _) => format!("可选：{valid}"),
        (_, Some(near)) => format!("是否应为 {near}？"),
        _ => "用 --help 查看用法".into(),
    };
    let text = |zh: String| Text { en: zh.clone(), zh };
    Some(Error::new(text(message)).help(text(help)))
}
