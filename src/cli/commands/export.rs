//! `firelint ids`, `firelint schema` and `firelint completions`: files for other tools.

use crate::base::{Lang, Result};
use crate::cli::args::{Arguments, Target};
use crate::cli::print::Output;
use crate::engine::Rulebook;
use crate::output::manual;
use clap::CommandFactory;

pub fn ids(target: &Target, lang: Lang) -> Result<u8> {
    target.plain()?.whole(manual::ids::document(lang)).map(|()| 0)
}

pub fn schema(target: &Target, lang: Lang) -> Result<u8> {
    let mut output = target.plain()?;
    output.json(&manual::schema::schema(&Rulebook::new(Vec::new())?.standards, lang))?;
    output.finish().map(|()| 0)
}

pub fn completions(shell: clap_complete::Shell) -> Result<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "firelint", &mut script);
    Output::open(None, &[])?.whole(script).map(|()| 0)
}
