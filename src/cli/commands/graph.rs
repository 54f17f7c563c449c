//! `firelint graph`

use crate::base::{Error, Lang, Result};
use crate::cli::args::{Graph as Arguments, GraphFormat as Format};
use crate::cli::{UNREADABLE, print};
use crate::judge::Unread;
use crate::judge::graph::Graph;
use crate::output::{epanet, outline};
use crate::project::Loader;
use crate::project::paths::shown;

pub fn run(args: &Arguments, lang: Lang) -> Result<u8> {
    let named = args.projects.named(false)?;
    let (mut loader, mut output) = (
        Loader::new(&args.projects.reading, Default::default(), None, lang)?,
        args.target.open(&args.projects, &named)?,
    );
    loader.digests = false;
    let (sources, mut status) = (loader.discover(&named), 0);
    if args.format == Format::Epanet {
        let [source] = &sources[..] else {
            return Err(Error::new(text!(
                "an EPANET file holds one project; name one",
                "一个 EPANET 文件只能容纳一个项目；请指定其一"
            )));
        };
        let project = loader.load(source)?;
        return output
            .whole(
                epanet::input_file(&project, args.subject.as_deref())
                    .map_err(|error| error.in_file(&project.path))?,
            )
            .map(|()| 0);
    }
    loader.each(
        &sources,
        |_, project| Ok(Graph::of(project)),
        |source, result| {
            let graph = result.unwrap_or_else(|error| {
                print::complain(&error, lang);
                status = UNREADABLE;
                Graph {
                    path: shown(source.path()),
                    error: Some(Unread::new(error, lang)),
                    ..Graph::default()
                }
            });
            match args.format {
                Format::Json => output.json_project(&graph),
                Format::Jsonl => output.json_line(&graph),
                _ if graph.error.is_some() => Ok(()),
                Format::Dot => output.bytes(outline::graph_dot(&graph)),
                _ => output.styled(&outline::graph_text(&graph, lang)),
            }
        },
    )?;
    if args.format == Format::Json {
        output.end_projects()?;
    }
    output.finish().map(|()| status)
}
