//! The command line.

mod args;
mod batch;
mod commands;
mod help;
mod print;
mod usage;

use crate::base::error::guarded;
use crate::base::{Lang, Result};
use args::{Arguments, Command};
use clap::{CommandFactory, FromArgMatches, ValueEnum};
use std::process::ExitCode;

/// The exit status when some input could not be read.
pub const UNREADABLE: u8 = 2;

fn locale_language() -> Lang {
    let from_shell = ["LC_ALL", "LC_MESSAGES", "LANG"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()));
    if from_shell.or_else(sys_locale::get_locale).is_some_and(|locale| locale.starts_with("zh")) {
        Lang::Zh
    } else {
        Lang::En
    }
}

/// `--help` is printed while the arguments are parsed, so its language is needed before.
fn early_language() -> Option<Lang> {
    let words: Vec<String> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let words: Vec<&str> = words.iter().flat_map(|word| word.splitn(2, '=')).collect();
    Lang::from_str(words.windows(2).rfind(|pair| pair[0] == "--lang")?[1], false).ok()
}

fn arguments(lang: Lang) -> std::result::Result<Arguments, clap::Error> {
    let command =
        if lang == Lang::Zh { help::chinese(Arguments::command()) } else { Arguments::command() };
    Arguments::from_arg_matches(&command.try_get_matches()?)
}

fn dispatch(command: Command, lang: Lang) -> Result<u8> {
    match command {
        Command::Check(args) => commands::check::run(&args, lang),
        Command::Calc(args) => commands::calc::run(&args, lang),
        Command::Graph(args) => commands::graph::run(&args, lang),
        Command::Init(args) => commands::init::run(&args, lang),
        Command::Rules(args) => commands::rules::list(&args, lang),
        Command::Explain(args) => commands::rules::explain(&args, lang),
        Command::Hook { action } => commands::hook::run(action, lang),
        Command::Ids(target) => commands::export::ids(&target, lang),
        Command::Schema(target) => commands::export::schema(&target, lang),
        Command::Completions { shell } => commands::export::completions(shell),
    }
}

/// Runs the `firelint` command with the process's arguments.
pub fn main() -> ExitCode {
    let early = early_language().unwrap_or_else(locale_language);
    let Arguments { command, lang } = match arguments(early) {
        Ok(arguments) => arguments,
        Err(error) => {
            print::complain(
                &usage::chinese(&error)
                    .filter(|_| early == Lang::Zh)
                    .unwrap_or_else(|| error.exit()),
                early,
            );
            return ExitCode::from(UNREADABLE);
        }
    };
    let lang = lang.unwrap_or_else(locale_language);
    // A panic is caught and reported as an error of the element or project that caused it.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    ExitCode::from(guarded(|| dispatch(command, lang)).unwrap_or_else(|error| {
        print::complain(&error, lang);
        UNREADABLE
    }))
}
