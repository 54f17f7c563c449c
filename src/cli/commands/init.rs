//! `firelint init`

use crate::base::{Error, Lang, Result, encoding, limits};
use crate::cli::args::Init;
use crate::cli::print;
use crate::cli::print::Output;
use crate::design::{Design, FILE_NAME};
use crate::judge;
use crate::output::manual::design_file;
use crate::project::paths::shown;
use crate::project::{Loader, Reading, paths, store};
use crate::systems::REGISTRY;
use encoding_rs::{Encoding, GB18030, GBK, UTF_16BE, UTF_16LE};

/// `text` in the encoding of the file that it replaces; `None` where that cannot hold it.
fn encoded(text: &str, (encoding, mark): (&'static Encoding, usize)) -> Option<Vec<u8>> {
    let text = format!("{}{text}", if mark > 0 { "\u{feff}" } else { "" });
    if encoding == UTF_16LE || encoding == UTF_16BE {
        return Some(
            text.encode_utf16()
                .flat_map(if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes })
                .collect(),
        );
    }
    // The four-byte characters of GB18030 would be garbled by an editor that knows only GBK.
    let (bytes, _, lossy) = if encoding == GB18030 { GBK } else { encoding }.encode(&text);
    (!lossy).then(|| bytes.into_owned())
}

pub fn run(args: &Init, lang: Lang) -> Result<u8> {
    let loader = Loader::new(
        &Reading { encoding: args.encoding.clone(), ..Reading::default() },
        Default::default(),
        None,
        lang,
    )?;
    let named = paths::absolute(&args.path);
    named.metadata().map_err(|error| store::unreadable(&named, &error))?;
    let home = match named.is_dir() {
        true => named.clone(),
        false => loader
            .owner(paths::folder(&named), None)
            .unwrap_or_else(|| paths::folder(&named).into()),
    };
    let path = home.join(FILE_NAME);
    let before = path.exists().then(|| loader.store.read(&path, limits::TOML_BYTES)).transpose()?;
    let design = before.as_ref().map(|_| loader.design(&home)).transpose()?;
    let mut files =
        loader.models(&home, design.as_ref().map_or(&Design::default(), |(design, _)| design))?;
    // Beside other models, one that is named is the only one meant.
    let only = (before.is_none() && paths::is_model(&named) && files.len() > 1)
        .then(|| named.file_name().unwrap_or_default().to_string_lossy().into_owned());
    files.retain(|file| only.is_none() || *file == named);
    let mut project = loader.assemble(&home, &home, design, &files)?;
    project.lint = Default::default();

    // The file as typed, not as it was mended for parsing.
    let typed = before
        .as_ref()
        .map(|bytes| encoding::decode(bytes, loader.design_encoding(bytes)))
        .transpose()?
        .unwrap_or_default();
    let text = design_file::extended(
        &typed,
        only.as_deref(),
        &project,
        &judge::judge(&project, None, true)?,
    );
    Design::parse(&shown(&path), text.clone(), true, &REGISTRY.inputs).map_err(|_| {
        Error::new(text!(
            "init cannot add to this file's layout, and has left it alone",
            "init 无法在该文件的现有写法上追加内容，未作改动"
        ))
        .in_file(shown(&path))
    })?;
    match &args.target.output {
        Some(other) if paths::absolute(other) != path => {
            return if paths::is_design(other) && !other.exists() {
                Output::replacing(other)
            } else {
                args.target.plain()
            }?
            .whole(text)
            .map(|()| 0);
        }
        _ if text.trim_end() == typed.trim_end() => print::remark(&say!(
            lang,
            "{} already has all that the model asks for",
            "{} 已包含模型所需的全部条目",
            shown(&path)
        )),
        _ => {
            let before = before.unwrap_or_default();
            let bytes = encoded(&text, encoding::detect(&before, loader.design_encoding(&before)));
            Output::replacing(&path)?.whole(bytes.as_deref().unwrap_or(text.as_bytes()))?;
            if bytes.is_none() {
                print::remark(&say!(
                    lang,
                    "{} is now in UTF-8.",
                    "{} 已改存为 UTF-8。",
                    shown(&path)
                ));
            }
            print::remark(&say!(
                lang,
                "Wrote {}. Fill in its commented lines, then run `firelint check`.",
                "已写入 {}。请填写其中被注释的行，然后运行 `firelint check`。",
                shown(&path)
            ));
        }
    }
    if project.network.systems.is_empty() {
        print::remark(lang.pick(
            "No fire system that firelint covers was found. Give one of the systems that `firelint graph` lists a `standard`.",
            "未发现 firelint 所覆盖的灭火系统。请为 `firelint graph` 列出的相应系统指定 `standard`。",
        ));
    }
    Ok(0)
}
