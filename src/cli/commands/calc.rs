//! `firelint calc`

use crate::base::{Error, Lang, Result};
use crate::cli::args::{Calc, CalcFormat as Format};
use crate::cli::print::Output;
use crate::cli::{UNREADABLE, print};
use crate::judge::Unread;
use crate::judge::calculation::Calculations;
use crate::output::grid::BYTE_ORDER_MARK;
use crate::output::{outline, tables, xlsx};
use crate::project::Loader;
use crate::project::paths::shown;
use crate::units::{M3_H, parse_quantity, tidy};

fn table(args: &Calc, loader: &Loader, output: &mut Output, lang: Lang) -> Result<()> {
    let overload = |typed: &String| {
        let flow =
            parse_quantity(typed).ok().filter(|flow| flow.dim == M3_H.dim && flow.value > 0.0);
        flow.map(|flow| tidy(flow.value / M3_H.factor)).ok_or_else(|| {
            Error::new(text!(
                "--meter takes a flow, such as \"120 m3/h\"",
                "--meter 应为流量，如 \"120 m3/h\""
            ))
        })
    };
    let (overload, pack) =
        (args.meter.as_ref().map(overload).transpose()?, loader.book.standards.get("tank-refill"));
    let grid = pack
        .and_then(|pack| tables::refill(pack, &args.material, overload, lang))
        .ok_or_else(|| {
            let known = lang.list(
                pack.and_then(|pack| pack.tables.get("hazen_williams_c"))
                    .into_iter()
                    .flat_map(|table| table.rows.keys()),
            );
            Error::new(text!("--material takes one of {known}", "--material 应为 {known} 之一"))
        })?;
    match args.format {
        Format::Text => output.bytes(format!("{}\n{}", grid.title, grid.text())),
        Format::Markdown => output.bytes(format!("# {}\n\n{}", grid.title, grid.markdown())),
        Format::Json | Format::Jsonl => output.json_line(&serde_json::json!({ "table": grid })),
        Format::Csv => {
            output.bytes(format!("{BYTE_ORDER_MARK}{}{}", grid.csv_heading(), grid.csv_rows()))
        }
        Format::Xlsx => output.bytes(xlsx::single(&grid)?),
    }
}

pub fn run(args: &Calc, lang: Lang) -> Result<u8> {
    let named = args.projects.named(false)?;
    let (loader, mut output) = (
        Loader::new(&args.projects.reading, Default::default(), None, lang)?,
        args.target.open(&args.projects, &named)?,
    );
    if args.format == Format::Xlsx {
        output.expect_binary()?;
    }
    if args.table {
        return table(args, &loader, &mut output, lang).and_then(|()| output.finish()).map(|()| 0);
    }
    if args.format == Format::Csv {
        output.bytes(BYTE_ORDER_MARK)?;
    }
    let (mut status, mut kept) = (0, Vec::new());
    loader.each(
        &loader.discover(&named),
        |_, project| Ok(Calculations::of(project)),
        |source, result| {
            let sheets = result.unwrap_or_else(|error| {
                print::complain(&error, lang);
                status = UNREADABLE;
                Calculations::empty(&shown(source.path()), Some(Unread::new(error, lang)))
            });
            match args.format {
                Format::Json => output.json_project(&sheets),
                Format::Jsonl => output.json_line(&sheets),
                Format::Xlsx => {
                    kept.push(sheets);
                    Ok(())
                }
                _ if sheets.error.is_some() => Ok(()),
                Format::Text => output.styled(&outline::sheet_text(&sheets, lang)),
                Format::Markdown => output.bytes(outline::sheet_markdown(&sheets, lang)),
                Format::Csv => output.bytes(outline::sheet_csv(&sheets, lang)),
            }
        },
    )?;
    match args.format {
        Format::Json => output.end_projects()?,
        Format::Xlsx => output.bytes(xlsx::workbook(&[], &kept, lang)?)?,
        _ => {}
    }
    output.finish().map(|()| status)
}
