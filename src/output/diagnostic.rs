//! A finding or an error, drawn as a compiler would draw it. Colours are stripped later where they
//! are not wanted.

use crate::base::error::Excerpt;
use crate::base::text::printable;
use crate::base::{Error, Lang};
use crate::design::Severity;
use crate::judge::{Finding, some};
use anstyle::{AnsiColor, Style};
use ariadne::{Config, IndexType, Label, ReportKind, Source};
use unicode_width::UnicodeWidthStr;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const CYAN: Style = AnsiColor::Cyan.on_default();

pub fn style_of(severity: Severity) -> Style {
    if severity == Severity::Error { AnsiColor::Red } else { AnsiColor::Yellow }.on_default().bold()
}

/// The marks that ariadne puts under the excerpt. It is shown this one line, since indexing a whole
/// model is slow, and so the gutter with the true line number is drawn here.
fn underline(excerpt: &Excerpt, label: &str) -> Vec<String> {
    let config = Config::new().with_index_type(IndexType::Byte).with_color(false);
    let mark = Label::new(excerpt.mark.clone()).with_message(label);
    let report = ariadne::Report::build(ReportKind::Error, excerpt.mark.clone())
        .with_config(config)
        .with_label(mark)
        .finish();
    let mut drawn = Vec::new();
    _ = crate::base::error::contained(|| {
        report.write(Source::from(excerpt.text.as_str()), &mut drawn)
    });
    let drawn = String::from_utf8_lossy(&drawn);
    let below = drawn.lines().skip_while(|line| !line.starts_with(" 1 │")).skip(1);
    below
        .filter_map(|line| line.strip_prefix("   │ "))
        .map(|line| line.trim_end().to_owned())
        .take(if label.is_empty() { 1 } else { 2 })
        .collect()
}

struct Frame<'a> {
    style: Style,
    title: String,
    message: &'a str,
    file: Option<&'a str>,
    line: Option<u32>,
    excerpt: Option<&'a Excerpt>,
    label: &'a str,
    rows: Vec<(&'static str, String)>,
    footer: String,
}

impl Frame<'_> {
    fn draw(self, lang: Lang) -> String {
        let (Frame { style, title, .. }, colon) = (&self, lang.pick(": ", "："));
        let mut out =
            format!("{style}{title}{style:#}{BOLD}{colon}{}{BOLD:#}\n", printable(self.message));
        let width = self.line.map_or(0, |line| line.to_string().len()).max(3);
        let margin = format!("{DIM}{:width$}│{DIM:#}", "");
        if let Some(file) = self.file {
            let column = self
                .excerpt
                .map_or(1, |excerpt| excerpt.text[..excerpt.mark.start].chars().count() + 1);
            let line = self.line.map_or(String::new(), |line| format!(":{line}:{column}"));
            out +=
                &format!("{DIM}{:width$}╭─[{DIM:#} {}{line} {DIM}]{DIM:#}\n", "", printable(file));
        }
        if let Some(excerpt) = self.excerpt {
            out += &format!("{DIM}{:>width$}│{DIM:#} {}\n", excerpt.line, excerpt.text);
            for line in underline(excerpt, &printable(self.label)) {
                out += &format!(
                    "{margin} {style}{}{style:#}\n",
                    if self.label.is_empty() { line.replace('┬', "─") } else { line }
                );
            }
        }
        let rows = self.rows.iter().filter(|(_, text)| !text.is_empty());
        let widest = rows.clone().map(|(name, _)| name.width()).max().unwrap_or(0);
        for (name, text) in rows.clone() {
            out += &format!(
                "{margin} {CYAN}{name}{colon}{CYAN:#}{}{}\n",
                " ".repeat(widest - name.width()),
                printable(text)
            );
        }
        if self.file.is_some() || rows.count() > 0 {
            out += format!("{DIM}{}╯{DIM:#} {}", "─".repeat(width), printable(&self.footer))
                .trim_end();
            out.push('\n');
        }
        out
    }
}

/// `verbose` adds the values that it rests on, with their origins.
pub fn finding(finding: &Finding, lang: Lang, verbose: bool) -> String {
    let named = |element: &crate::judge::report::Located| {
        format!("{} {}", element.name, element.guid).trim().to_owned()
    };
    let mut rows = vec![
        (lang.pick("at", "位置"), finding.place.clone()),
        (lang.pick("also", "涉及"), some(finding.elements.iter().skip(1).map(named), lang)),
    ];
    let values = finding.values.iter().filter(|_| verbose);
    rows.extend(values.map(|value| {
        (
            lang.pick("from", "依据"),
            say!(lang, "{} = {} ({})", "{} = {}（{}）", value.name, value.value, value.origin),
        )
    }));
    rows.extend(finding.notes.iter().map(|note| (lang.pick("note", "说明"), note.clone())));
    rows.push((lang.pick("help", "建议"), finding.help.clone()));
    let frame = Frame {
        style: style_of(finding.severity),
        title: format!("{}[{}]", finding.severity.word(lang), finding.rule),
        message: &finding.message,
        file: Some(&finding.file),
        line: Some(finding.line),
        excerpt: finding.excerpt.as_ref(),
        label: if finding.label.is_empty() {
            finding.elements.first().map_or("", |first| &first.name)
        } else {
            &finding.label
        },
        footer: finding.cites(lang),
        rows,
    };
    frame.draw(lang)
}

pub fn error(error: &Error, lang: Lang) -> String {
    let detail = &error.0;
    let frame = Frame {
        style: style_of(Severity::Error),
        title: Severity::Error.word(lang).into(),
        message: detail.message.get(lang),
        file: detail.file.as_deref(),
        line: detail.excerpt.as_ref().map(|excerpt| excerpt.line),
        excerpt: detail.excerpt.as_ref(),
        label: "",
        rows: detail
            .help
            .iter()
            .map(|help| (lang.pick("help", "建议"), help.get(lang).to_owned()))
            .collect(),
        footer: String::new(),
    };
    frame.draw(lang)
}
