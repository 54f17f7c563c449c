//! `firelint init`

use crate::base::{Error, Lang, Result, encoding, limits};
use crate::cli::args::{Init, Reading};
use crate::cli::load::Loader;
use crate::cli::output::{self, Output};
use crate::cli::paths::{self, shown};
use crate::design::{Design, FILE_NAME};
use crate::report::{self, manual::design_file};

pub fn run(args: &Init, lang: Lang) -> Result<u8> {
    let loader = Loader::new(&Reading { encoding: args.encoding.clone(), ..Reading::default() }, Default::default(), None, lang)?;
    let named = paths::absolute(&args.path);
    named.metadata().map_err(|error| Error::io(shown(&named), &error))?;
    let home = match named.is_dir() {
        true => named.clone(),
        false => loader.owner(paths::folder(&named), None).unwrap_or_else(|| paths::folder(&named).into()),
    };
    let path = home.join(FILE_NAME);
    let before = path.exists().then(|| loader.store.read(&path, limits::TOML_BYTES)).transpose()?;
    let design = before.as_ref().map(|_| loader.design(&home)).transpose()?;
    let mut files = loader.models(&home, design.as_ref().map_or(&Design::default(), |(design, _)| design))?;
    // Beside other models, one that is named is the only one meant.
    let only = (before.is_none() && paths::is_model(&named) && files.len() > 1)
        .then(|| named.file_name().unwrap_or_default().to_string_lossy().into_owned());
    files.retain(|file| only.is_none() || *file == named);
    let mut project = loader.assemble(&home, &home, design, &files)?;
    project.lint = Default::default();

    // The file as typed, not as it was mended for parsing.
    let typed = before.as_ref().map(|bytes| encoding::decode(bytes, loader.design_encoding(bytes))).transpose()?.unwrap_or_default();
    let text = design_file::extended(&typed, only.as_deref(), &project, &report::judge(&project, None, true)?);
    Design::parse(&shown(&path), text.clone(), true).map_err(|_| {
        Error::new(text!("init cannot add to this file's layout, and has left it alone", "init 无法在该文件的现有写法上追加内容，未作改动"))
            .in_file(shown(&path))
    })?;
    match &args.target.output {
        Some(other) if paths::absolute(other) != path => {
            return if paths::is_design(other) && !other.exists() { Output::replacing(other) } else { args.target.plain() }?
                .whole(text)
                .map(|()| 0);
        }
        _ if text.trim_end() == typed.trim_end() => {
            output::remark(&say!(lang, "{} already has all that the model asks for", "{} 已包含模型所需的全部条目", shown(&path)))
        }
        _ => {
            let mark = if before.is_some_and(|bytes| bytes.starts_with("\u{feff}".as_bytes())) { "\u{feff}" } else { "" };
            Output::replacing(&path)?.whole(format!("{mark}{text}"))?;
            output::remark(&say!(
                lang,
                "Wrote {}. Fill in its commented lines, then run `firelint check`.",
                "已写入 {}。请填写其中被注释的行，然后运行 `firelint check`。",
                shown(&path)
            ));
        }
    }
    Ok(0)
}
