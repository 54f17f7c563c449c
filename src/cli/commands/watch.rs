//! `firelint check --watch`. It polls, which also works on the network drives that models are exported to.

use crate::base::{Lang, Result};
use crate::cli::args::Check;
use crate::cli::print;
use crate::project::paths::shown;
use crate::project::{Loader, paths};
use std::collections::BTreeMap;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

const POLL: Duration = Duration::from_millis(300);
/// A file that stays cut short for this long is not being written, and is reported.
const PATIENCE: Duration = Duration::from_secs(60);

type State = BTreeMap<PathBuf, Option<(u64, Option<SystemTime>)>>;

fn state(loader: &Loader, args: &Check, named: &[PathBuf]) -> State {
    let wanted = |path: &Path| paths::is_model(path) || paths::has_extension(path, &["toml"]);
    let sources = loader.discover(named);
    let listed = |home: &Path| {
        loader.design(home).and_then(|(design, _)| loader.models(home, &design)).unwrap_or_default()
    };
    let places = sources
        .iter()
        .map(|source| source.path())
        .chain(loader.rule_folders.iter().map(PathBuf::as_path));
    let files = places.flat_map(|place| {
        loader.store.search(place, wanted).into_iter().flatten().chain(listed(place))
    });
    let files = files.chain(args.projects.reading.config.clone()).chain(args.baseline.clone());
    files
        .map(|path| {
            (path.clone(), path.metadata().ok().map(|about| (about.len(), about.modified().ok())))
        })
        .collect()
}

/// Whether a model has its last line, or an archive its directory. Windows will not open one that
/// is still being written.
fn is_whole(path: &Path) -> bool {
    let read_end = || {
        let (mut file, mut end) = (std::fs::File::open(path)?, Vec::new());
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(4096)))?;
        file.read_to_end(&mut end).map(|_| end)
    };
    read_end().is_ok_and(|mut end: Vec<u8>| {
        end.retain(|byte| !b"\0\r\n".contains(byte));
        [&b"END-ISO-10303-21"[..], b"PK\x05\x06"]
            .iter()
            .any(|mark| memchr::memmem::find(&end, mark).is_some())
    })
}

/// Calls `check` whenever the files have changed and settled.
pub fn run(
    args: &Check,
    named: &[PathBuf],
    lang: Lang,
    check: impl Fn() -> Result<u8>,
) -> Result<u8> {
    let loader = Loader::new(&args.projects.reading, Default::default(), None, lang)?;
    let (mut checked, mut last, mut since, mut told) =
        (None::<State>, state(&loader, args, named), Instant::now(), false);
    loop {
        let now = state(&loader, args, named);
        if now != last {
            (last, since) = (now, Instant::now());
        } else if checked.as_ref() != Some(&now) {
            let changed = now.iter().filter(|(path, about)| {
                checked.as_ref().is_none_or(|old| old.get(*path) != Some(about))
            });
            match changed
                .map(|(path, _)| path)
                .find(|path| paths::is_model(path) && !is_whole(path) && since.elapsed() < PATIENCE)
            {
                Some(path) if !std::mem::replace(&mut told, true) => print::remark(&say!(
                    lang,
                    "Waiting for {} to be written…",
                    "正在等待 {} 写入完毕…",
                    shown(path)
                )),
                Some(_) => {}
                None => {
                    check().err().into_iter().for_each(|error| print::complain(&error, lang));
                    print::remark(lang.pick(
                        "Watching for changes. Ctrl+C stops.",
                        "正在监视文件变化，按 Ctrl+C 退出。",
                    ));
                    (checked, told) = (Some(now), false);
                }
            }
        }
        std::thread::sleep(POLL);
    }
}
