//! Writes a check's reports in the format asked for: at once where the format allows, otherwise at
//! the end.

use crate::base::{Error, Lang, Result};
use crate::cli::args::{Check, CheckFormat as Format};
use crate::cli::print;
use crate::cli::print::Output;
use crate::judge::calculation::Calculations;
use crate::judge::{Project, Report};
use crate::output::terminal::Detail;
use crate::output::{bcf, ci, grid, html, tables, terminal, xlsx};

/// What a format needs of a project beyond its report, made while the project is still in memory.
pub enum Views {
    None,
    Page(String),
    Topics(Vec<bcf::Topic>),
    Sheets(Box<Calculations>),
}

impl Views {
    pub fn of(
        format: Format,
        project: Option<&Project>,
        report: &Report,
        lang: Lang,
    ) -> Result<Views> {
        Ok(match (format, project) {
            (Format::Html, _) => Views::Page(html::page(project, report, lang)?),
            (Format::Bcf, _) => Views::Topics(bcf::topics(project, report, lang)),
            (Format::Xlsx, Some(project)) => Views::Sheets(Box::new(Calculations::of(project))),
            _ => Views::None,
        })
    }
}

pub struct Publisher<'a> {
    args: &'a Check,
    output: Output,
    lang: Lang,
    is_batch: bool,
    /// Whole for formats that are written at the end; otherwise only what a summary row needs.
    reports: Vec<Report>,
    links: Vec<String>,
    topics: Vec<bcf::Topic>,
    sheets: Vec<Calculations>,
}

impl<'a> Publisher<'a> {
    pub fn new(args: &'a Check, output: Output, lang: Lang) -> Result<Self> {
        if matches!(args.format, Format::Bcf | Format::Xlsx) {
            output.expect_binary()?;
        }
        Ok(Publisher {
            args,
            output,
            lang,
            is_batch: false,
            reports: Vec::new(),
            links: Vec::new(),
            topics: Vec::new(),
            sheets: Vec::new(),
        })
    }

    pub fn expect(&mut self, projects: usize) -> Result<()> {
        self.is_batch = projects > 1;
        match self.args.format {
            Format::Html if self.is_batch && self.output.is_standard() => Err(Error::new(text!(
                "HTML for several projects needs --output FILE, for the index page",
                "多个项目的 HTML 报告需要用 --output 指定索引页"
            ))),
            Format::Csv => self.output.bytes(
                grid::BYTE_ORDER_MARK.to_owned()
                    + &tables::comments(&Report::default(), self.lang).csv_heading(),
            ),
            _ => Ok(()),
        }
    }

    fn detail(&self) -> Detail {
        match self.args {
            args if args.verbose => Detail::Everything,
            args if args.projects.reading.review || !self.output.is_standard() => Detail::Record,
            args if args.staged => Detail::Brief,
            _ => Detail::Usual,
        }
    }

    /// A batch's pages go in a folder beside its index: `review.html` has `review-pages/`.
    fn add_page(&mut self, report: &Report, page: &str) -> Result<()> {
        let Some(index) = self.args.target.output.as_ref().filter(|_| self.is_batch) else {
            return self.output.bytes(page);
        };
        let own = report
            .path
            .rsplit('/')
            .next()
            .unwrap_or_default()
            .chars()
            .map(|c| if c.is_alphanumeric() { c } else { '-' })
            .take(40);
        let link = format!(
            "{}-pages/{:03}-{}.html",
            index.file_stem().unwrap_or_default().to_string_lossy(),
            self.links.len() + 1,
            own.collect::<String>()
        );
        Output::open(Some(&index.with_file_name(&link)), &[])?.whole(page)?;
        self.links.push(link);
        Ok(())
    }

    pub fn add(&mut self, mut report: Report, views: Views) -> Result<()> {
        let (format, lang) = (self.args.format, self.lang);
        match views {
            Views::None => {}
            Views::Page(page) => self.add_page(&report, &page)?,
            Views::Topics(topics) => self.topics.extend(topics),
            Views::Sheets(sheets) => self.sheets.push(*sheets),
        }
        match format {
            // Standard error has said so; a file must say so too.
            Format::Text | Format::Concise
                if report.error.is_some() && self.output.is_standard() => {}
            Format::Text => self.output.styled(
                &(terminal::full(&report, lang, self.detail())
                    + if self.is_batch { "\n" } else { "" }),
            )?,
            Format::Concise => self.output.styled(&terminal::concise(&report, lang))?,
            Format::Json => self.output.json_project(&report)?,
            Format::Jsonl => self.output.json_line(&report)?,
            Format::Github => self.output.bytes(ci::github(&report, lang))?,
            Format::Csv => self.output.bytes(tables::comments(&report, lang).csv_rows())?,
            Format::Sarif | Format::Junit | Format::Html | Format::Bcf | Format::Xlsx => {}
        }
        if !self.output.is_standard() && report.error.is_none() {
            print::remark(&format!("{}: {}", report.path, report.conclusion(lang)));
        }
        if !matches!(format, Format::Sarif | Format::Junit | Format::Xlsx) {
            report.keep_summary();
        }
        self.reports.push(report);
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        let lang = self.lang;
        match self.args.format {
            Format::Text | Format::Concise if self.is_batch => {
                self.output.styled(&format!("\n{}", tables::batch(&self.reports, lang).text()))?
            }
            Format::Json => self.output.end_projects()?,
            Format::Sarif => self.output.json(&ci::sarif(&self.reports, lang))?,
            Format::Junit => self.output.bytes(ci::junit(&self.reports, lang))?,
            Format::Html if self.reports.len() != 1 => {
                self.output.bytes(html::index(&self.reports, &self.links, lang)?)?
            }
            Format::Bcf => self.output.bytes(bcf::archive(
                &self.topics,
                self.args.bcf_version,
                now(),
                lang,
            )?)?,
            Format::Xlsx => {
                self.output.bytes(xlsx::workbook(&self.reports, &self.sheets, lang)?)?
            }
            _ => {}
        }
        self.output.finish()
    }
}

/// `SOURCE_DATE_EPOCH` fixes it, for output that is the same each time.
fn now() -> jiff::Timestamp {
    let fixed = std::env::var("SOURCE_DATE_EPOCH")
        .ok()
        .and_then(|seconds| jiff::Timestamp::from_second(seconds.parse().ok()?).ok());
    fixed.unwrap_or_else(jiff::Timestamp::now)
}
