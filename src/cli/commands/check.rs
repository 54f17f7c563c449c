//! `firelint check`

use super::publish::{Publisher, Views};
use super::watch;
use crate::base::{Error, Lang, Result};
use crate::cli::args::Check;
use crate::cli::print;
use crate::cli::print::Output;
use crate::design::{Lint, Severity};
use crate::judge::{Baseline, Project, Report};
use crate::project::paths::shown;
use crate::project::store::Store;
use crate::project::{Index, Loader, Source};
use std::path::{Path, PathBuf};

const USUAL_BASELINE: &str = "firelint-baseline.json";

fn flags(args: &Check) -> Result<Lint> {
    let severity = |typed: &String| {
        let parsed = typed
            .split_once('=')
            .and_then(|(rule, level)| Some((rule.to_owned(), Severity::named(level)?)));
        parsed.ok_or_else(|| {
            Error::new(text!(
                "write --severity as RULE=error or RULE=warning",
                "--severity 应写成 规则=error 或 规则=warning"
            ))
        })
    };
    let severity = args.severity.iter().map(severity).collect::<Result<_>>()?;
    Ok(Lint {
        select: args.select.clone(),
        ignore: args.ignore.clone(),
        deny: args.deny.clone(),
        severity,
        ..Lint::default()
    })
}

/// Sets the baseline that findings are compared with, and returns the one that they are to be
/// recorded in.
fn open_baselines(
    args: &Check,
    loader: &mut Loader,
    sources: &[Source],
) -> Result<Option<(PathBuf, Baseline)>> {
    let compared = args.baseline.clone().or(loader.lint.baseline.as_ref().map(PathBuf::from));
    let of_project = || match sources {
        [Source::Folder(home)] => Some(home.join(loader.design(home).ok()?.0.lint.baseline?)),
        _ => None,
    };
    let usual = || compared.clone().or_else(of_project).unwrap_or(USUAL_BASELINE.into());
    let written = args.write_baseline.as_ref().map(|named| named.clone().unwrap_or_else(usual));
    // Whatever is there must be a baseline, or it would be lost.
    let existing = |path: &Path| match path.metadata() {
        Ok(about) if about.len() > 0 || about.is_dir() => loader.read_baseline(path),
        _ => Output::open(Some(path), &[]).map(|_| Baseline::new(path)),
    };
    let recorded =
        written.clone().map(|path| existing(&path).map(|baseline| (path, baseline))).transpose()?;
    loader.baseline = match compared {
        Some(path) if Some(&path) != written.as_ref() => Some(loader.read_baseline(&path)?),
        _ => recorded.as_ref().map(|(_, baseline)| baseline.clone()),
    };
    Ok(recorded)
}

fn once(args: &Check, named: &[PathBuf], lang: Lang) -> Result<u8> {
    let mut publisher = Publisher::new(args, args.target.open(&args.projects, named)?, lang)?;
    let staged = match args.staged.then(Index::open).transpose()? {
        Some(None) => return publisher.finish().map(|()| 0),
        index => index.flatten().map(Store::Staged),
    };
    let mut loader = Loader::new(&args.projects.reading, flags(args)?, staged, lang)?;
    let sources = loader.discover(named);
    let mut recorded = open_baselines(args, &mut loader, &sources)?;
    publisher.expect(sources.len())?;
    let mut status = 0;
    if sources.is_empty() && !args.staged {
        print::remark(match named.is_empty() {
            true => lang.pick(
                "Nothing was checked: the list names no file.",
                "未做任何检查：列表中没有文件。",
            ),
            false => lang.pick(
                "Nothing was checked: every model is excluded.",
                "未做任何检查：所有模型均被排除。",
            ),
        });
        status = u8::from(!loader.lint.deny.is_empty());
    }
    let work = |source: &Source, project: &Project| {
        let report = loader.judge(source, project, sources.len() == 1)?;
        Ok((Views::of(args.format, Some(project), &report, lang)?, report))
    };
    loader.each(&sources, work, |source, result| {
        let (views, report) = result.or_else(|error| {
            print::complain(&error, lang);
            let report = Report::unread(&shown(source.path()), error, lang);
            Ok::<_, Error>((Views::of(args.format, None, &report, lang)?, report))
        })?;
        match &mut recorded {
            // What is recorded is accepted.
            Some((_, baseline)) if report.error.is_none() => baseline.record(&report),
            _ => status = status.max(report.status()),
        }
        publisher.add(report, views)
    })?;
    publisher.finish()?;
    if let Some((path, baseline)) = recorded {
        let mut file = Output::replacing(&path)?;
        file.json(&baseline)?;
        file.finish()?;
        print::remark(&say!(lang, "Wrote the baseline {}", "已写入基线 {}", shown(&path)));
    }
    Ok(status)
}

pub fn run(args: &Check, lang: Lang) -> Result<u8> {
    let named = args.projects.named(args.staged)?;
    let check = || once(args, &named, lang);
    if args.watch { watch::run(args, &named, lang, check) } else { check() }
}
