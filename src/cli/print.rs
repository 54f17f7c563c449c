//! Standard output, or a file that appears whole or not at all.

use crate::base::{Error, Lang, Result, Text};
use crate::judge::JSON_VERSION;
use crate::output::diagnostic;
use crate::project::paths::shown;
use crate::project::{paths, store};
use serde::Serialize;
use std::io::{BufWriter, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

enum Sink {
    Standard,
    /// The reader has gone, as `head` does. The work goes on, for the exit status.
    Closed,
    /// Such as the null device.
    Device(std::fs::File, PathBuf),
    File(BufWriter<NamedTempFile>, PathBuf),
}

/// Escapes the controls beyond ASCII, which JSON allows but a terminal obeys. It is handed whole
/// characters.
struct Escaping<W>(W);

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        use crate::base::text::is_unsafe;
        let is_raw = |c: char| c > '~' && is_unsafe(c);
        let escape =
            |c: char| if is_raw(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
        let doubtful = bytes
            .iter()
            .fold(false, |doubtful, byte| doubtful | matches!(byte, 0x7f | 0xc2 | 0xe2 | 0xef));
        match doubtful.then(|| String::from_utf8_lossy(bytes)).filter(|text| text.contains(is_raw))
        {
            Some(text) => self.0.write_all(text.chars().map(escape).collect::<String>().as_bytes()),
            None => self.0.write_all(bytes),
        }
        .map(|()| bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}

pub struct Output {
    sink: Sink,
    /// The projects written into a JSON document so far.
    listed: usize,
}

pub fn complain(error: &Error, lang: Lang) {
    _ = anstream::stderr().write_all(diagnostic::error(error, lang).as_bytes());
}

/// A line for the person at the terminal, apart from the output.
pub fn remark(text: &str) {
    _ = writeln!(anstream::stderr(), "{}", crate::base::text::printable(text));
}

fn unwritable(path: &Path, error: &std::io::Error) -> Error {
    let Text { en, zh } = store::cause(error);
    Error::new(text!("cannot write it: {en}", "无法写入：{zh}")).in_file(shown(path))
}

/// Whether a file is, by its name or its content, one that firelint reads.
fn is_input(path: &Path) -> bool {
    let mut start = Vec::new();
    _ = std::fs::File::open(path).map(|file| file.take(200).read_to_end(&mut start));
    let has = |mark: &[u8]| memchr::memmem::find(&start, mark).is_some();
    paths::is_model(path)
        || paths::has_extension(path, &["toml"])
        || has(b"ISO-10303-21")
        || has(b"\"firelint_baseline\"")
}

impl Output {
    /// Refuses to stand in for a model, a design file, a rule file, a baseline, or any of `inputs`.
    pub fn open(path: Option<&Path>, inputs: &[&Path]) -> Result<Output> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Output { sink: Sink::Standard, listed: 0 });
        };
        let real = path.canonicalize().ok().filter(|real| real.is_file());
        let is_named = |real: &PathBuf| {
            inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == *real))
        };
        if paths::is_model(path)
            || paths::is_design(path)
            || real.is_some_and(|real| is_input(&real) || is_named(&real))
        {
            return Err(Error::new(text!(
                "this is an input, so no output is written over it",
                "这是输入文件，不能被输出覆盖"
            ))
            .in_file(shown(path)));
        }
        Output::replacing(path)
    }

    /// For a file that the caller has read, and means to replace.
    pub fn replacing(path: &Path) -> Result<Output> {
        let (failed, before) =
            (|error: std::io::Error| unwritable(path, &error), path.metadata().ok());
        if before.as_ref().is_some_and(|about| !about.is_file()) {
            return Ok(Output {
                sink: Sink::Device(
                    std::fs::File::options().write(true).open(path).map_err(failed)?,
                    path.into(),
                ),
                listed: 0,
            });
        }
        let real = path.canonicalize().unwrap_or_else(|_| paths::absolute(path));
        std::fs::create_dir_all(paths::folder(&real)).map_err(failed)?;
        let create = |path: &Path| std::fs::File::create_new(path);
        let file = tempfile::Builder::new()
            .prefix(".firelint-")
            .make_in(paths::folder(&real), create)
            .map_err(failed)?;
        before
            .map(|about| file.as_file().set_permissions(about.permissions()))
            .transpose()
            .map_err(failed)?;
        Ok(Output { sink: Sink::File(BufWriter::new(file), real), listed: 0 })
    }

    pub fn is_standard(&self) -> bool {
        matches!(self.sink, Sink::Standard | Sink::Closed)
    }

    /// Refuses to print a binary format on a terminal.
    pub fn expect_binary(&self) -> Result<()> {
        match self.is_standard() && std::io::stdout().is_terminal() {
            true => Err(Error::new(text!(
                "this format needs --output FILE",
                "该格式需要 --output 文件名"
            ))),
            false => Ok(()),
        }
    }

    fn send(
        &mut self,
        standard: impl FnOnce() -> std::io::Result<()>,
        file: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
    ) -> Result<()> {
        match &mut self.sink {
            Sink::Closed => Ok(()),
            Sink::Device(device, path) => file(device).map_err(|error| unwritable(path, &error)),
            Sink::File(writer, path) => file(writer).map_err(|error| unwritable(path, &error)),
            Sink::Standard => {
                standard().and_then(|()| std::io::stdout().flush()).or_else(|error| {
                    self.sink = Sink::Closed;
                    if error.kind() == ErrorKind::BrokenPipe {
                        Ok(())
                    } else {
                        Err(unwritable(Path::new("stdout"), &error))
                    }
                })
            }
        }
    }

    pub fn bytes(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.send(
            || std::io::stdout().write_all(bytes.as_ref()),
            |file| file.write_all(bytes.as_ref()),
        )
    }

    /// Text with colours, which only a terminal that wants them gets.
    pub fn styled(&mut self, text: &str) -> Result<()> {
        let plain = || anstream::adapter::strip_str(text).to_string();
        let standard = || match anstream::AutoStream::choice(&std::io::stdout()) {
            anstream::ColorChoice::Never => std::io::stdout().write_all(plain().as_bytes()),
            _ => anstream::stdout().write_all(text.as_bytes()),
        };
        self.send(standard, |file| file.write_all(plain().as_bytes()))
    }

    fn serialized(&mut self, value: &impl Serialize, pretty: bool) -> Result<()> {
        let write = |to: &mut dyn Write| {
            let mut to = BufWriter::with_capacity(1 << 16, Escaping(to));
            if pretty {
                serde_json::to_writer_pretty(&mut to, value)
            } else {
                serde_json::to_writer(&mut to, value)
            }?;
            to.flush()
        };
        self.send(|| write(&mut std::io::stdout().lock()), write)
    }

    pub fn json(&mut self, value: &impl Serialize) -> Result<()> {
        self.serialized(value, true)?;
        self.bytes("\n")
    }

    /// One project on a line of its own, with the version that a whole document would have.
    pub fn json_line(&mut self, project: &impl Serialize) -> Result<()> {
        #[derive(Serialize)]
        struct Line<T> {
            version: u32,
            #[serde(flatten)]
            project: T,
        }
        self.serialized(&Line { version: JSON_VERSION, project }, false)?;
        self.bytes("\n")
    }

    fn start_projects(&mut self) -> Result<()> {
        self.bytes(format!("{{\"version\": {JSON_VERSION}, \"projects\": ["))
    }

    /// Adds to `{"version": 1, "projects": […]}`, which [`Output::end_projects`] closes.
    pub fn json_project(&mut self, project: &impl Serialize) -> Result<()> {
        if self.listed == 0 { self.start_projects() } else { self.bytes(", ") }?;
        self.listed += 1;
        self.serialized(project, true)
    }

    pub fn end_projects(&mut self) -> Result<()> {
        if self.listed == 0 {
            self.start_projects()?;
        }
        self.bytes("]}\n")
    }

    pub fn finish(self) -> Result<()> {
        let Sink::File(writer, path) = self.sink else { return Ok(()) };
        let file = writer.into_inner().map_err(|error| unwritable(&path, error.error()))?;
        file.persist(&path).map(|_| ()).map_err(|error| unwritable(&path, &error.error))
    }

    /// Writes all of a small output at once.
    pub fn whole(mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.bytes(bytes)?;
        self.finish()
    }
}
