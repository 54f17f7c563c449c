//! `firelint hook`. A shell hook gains a marked block; any other is moved aside and called from a new one.

use crate::base::{Error, Lang, Result};
use crate::cli::args::Hook;
use crate::cli::print;
use crate::cli::print::Output;
use crate::project::git;
use crate::project::paths::shown;
use std::path::Path;

const START: &str = "# >>> firelint >>>\n";
const END: &str = "# <<< firelint <<<\n";
const FIRST_LINE: &str = "#!/bin/sh\n";
const KEPT: &str = "pre-commit.before-firelint";

/// A git client often has a shorter PATH than a terminal, so the block also knows where this
/// program is.
fn block() -> String {
    let own = std::env::current_exe()
        .map(|path| path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
        .unwrap_or("firelint".into());
    let own = own.replace('\'', "'\\''");
    format!(
        "{START}firelint_program='{own}'\n[ -x \"$firelint_program\" ] || firelint_program=firelint\n\"$firelint_program\" check --staged || exit $?\n{END}"
    )
}

fn call_kept() -> String {
    format!(
        "kept=\"$(dirname \"$0\")/{KEPT}\"\nif [ -x \"$kept\" ]; then exec \"$kept\" \"$@\"; fi\n"
    )
}

fn without_block(script: &str) -> Option<String> {
    let (before, rest) = script.split_once(START)?;
    Some(format!("{before}{}", rest.split_once(END)?.1))
}

fn is_shell(first_line: &str) -> bool {
    first_line.starts_with("#!")
        && first_line
            .split(['/', ' '])
            .any(|word| ["sh", "bash", "dash", "zsh", "ksh"].contains(&word))
}

#[cfg(unix)]
fn runs(path: &Path) -> bool {
    path.metadata().is_ok_and(|about| {
        std::os::unix::fs::PermissionsExt::mode(&about.permissions()) & 0o100 != 0
    })
}

#[cfg(not(unix))]
fn runs(path: &Path) -> bool {
    path.exists()
}

fn write(path: &Path, script: &str) -> Result<()> {
    Output::replacing(path)?.whole(script)?;
    #[cfg(unix)]
    if !runs(path) {
        std::fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))
            .map_err(|error| Error::io(shown(path), &error))?;
    }
    Ok(())
}

fn install(path: &Path, script: Option<String>) -> Result<()> {
    // A link's target is shared with others, and a hook that is switched off must stay so.
    let editable = script
        .filter(|_| runs(path) && !path.is_symlink())
        .map(|script| without_block(&script).unwrap_or(script));
    if let Some((first, rest)) = editable
        .as_ref()
        .and_then(|script| script.split_once('\n'))
        .filter(|(first, _)| is_shell(first))
    {
        return write(path, &format!("{first}\n{}{rest}", block()));
    }
    if path.symlink_metadata().is_err() {
        return write(path, &format!("{FIRST_LINE}{}", block()));
    }
    let kept = path.with_file_name(KEPT);
    if kept.symlink_metadata().is_ok() {
        return Err(Error::new(text!(
            "an earlier hook is already kept here; move it first",
            "此处已保存有先前的钩子；请先将其移走"
        ))
        .in_file(shown(&kept)));
    }
    std::fs::rename(path, &kept).map_err(|error| Error::io(shown(path), &error))?;
    write(path, &format!("{FIRST_LINE}{}{}", block(), call_kept()))
}

pub fn run(action: Hook, lang: Lang) -> Result<u8> {
    let path = git::locate(&["rev-parse", "--git-path", "hooks"])?.join("pre-commit");
    let (script, name) = (std::fs::read_to_string(&path).ok(), shown(&path));
    let failed = |error: std::io::Error| Error::io(&name, &error);
    print::remark(&match (action, script.as_deref().and_then(without_block)) {
        (Hook::Install, _) => {
            install(&path, script)?;
            say!(
                lang,
                "{name} now runs `firelint check --staged`",
                "{name} 现在会运行 `firelint check --staged`"
            )
        }
        (Hook::Uninstall, None) => {
            say!(lang, "firelint is not in {name}", "{name} 中没有 firelint")
        }
        (Hook::Uninstall, Some(rest)) => {
            match rest.strip_prefix(FIRST_LINE) {
                Some("") => std::fs::remove_file(&path).map_err(failed)?,
                Some(rest) if rest == call_kept() => {
                    std::fs::rename(path.with_file_name(KEPT), &path).map_err(failed)?
                }
                _ => write(&path, &rest)?,
            }
            say!(lang, "Took firelint out of {name}", "已从 {name} 中移除 firelint")
        }
    });
    Ok(0)
}
