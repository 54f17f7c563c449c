//! The map in `docs/architecture.md` against the imports in `src/`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A file's path from the crate's root: `["network", "graph"]`.
type Module = Vec<String>;

const FRONT_ENDS: [&str; 2] = ["cli", "api"];

fn in_repository(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Each file's code, without its comments and its unit tests.
fn sources() -> BTreeMap<Module, String> {
    let root = in_repository("src");
    let mut found = BTreeMap::new();
    for entry in walkdir::WalkDir::new(&root).into_iter().flatten() {
        let path = entry.path().strip_prefix(&root).unwrap();
        let stem = path.with_extension("");
        let mut module: Module = stem.iter().map(|part| part.to_string_lossy().into()).collect();
        module.pop_if(|last| last == "mod");
        let is_outside = |name: &String| ["lib", "main", "fuzz", "tests"].contains(&name.as_str());
        if path.extension().is_none_or(|extension| extension != "rs")
            || module.iter().any(is_outside)
        {
            continue;
        }
        let text = fs::read_to_string(entry.path()).unwrap();
        let code = text.lines().take_while(|line| *line != "#[cfg(test)]");
        let code: Vec<&str> = code.filter(|line| !line.trim_start().starts_with("//")).collect();
        found.insert(module, code.join("\n"));
    }
    found
}

/// Unfolds `a::{b, c::d}` at the start of `text` into `paths`, and returns what follows it.
fn unfold<'a>(text: &'a str, mut prefix: Module, paths: &mut Vec<Module>) -> &'a str {
    if let Some(mut rest) = text.trim_start().strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = unfold(rest, prefix.clone(), paths);
            rest = rest.trim_start_matches(|c| c != ',' && c != '}').trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let text = text.trim_start();
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    prefix.push(text[..end].into());
    match text[end..].strip_prefix("::") {
        Some(rest) => unfold(rest, prefix, paths),
        None => {
            paths.push(prefix);
            &text[end..]
        }
    }
}

/// The paths that follow each `marker` in a module's code, from the crate's root.
fn paths_after(marker: &str, skip: usize, module: &Module, code: &str) -> Vec<Module> {
    let mut written = Vec::new();
    for (at, _) in code.match_indices(marker).filter(|(at, _)| !code[..*at].ends_with("::")) {
        unfold(&code[at + skip..], Vec::new(), &mut written);
    }
    let absolute = |path: Module| {
        let mut whole = module.clone();
        for part in path {
            match part.as_str() {
                "crate" => whole.clear(),
                "super" => _ = whole.pop(),
                _ => whole.push(part),
            }
        }
        whole
    };
    written.into_iter().map(absolute).collect()
}

/// The file that defines what `path` names, followed through any `pub use`.
fn home(path: &[String], sources: &BTreeMap<Module, String>) -> Module {
    let depth = (0..=path.len()).rfind(|&depth| sources.contains_key(&path[..depth])).unwrap_or(0);
    let module = path[..depth].to_vec();
    let exports = sources.get(&module).map(|code| paths_after("pub use ", 8, &module, code));
    let export = exports.into_iter().flatten().find(|export| export.last() == path.get(depth));
    export.filter(|export| export != path).map_or(module, |export| home(&export, sources))
}

fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let sources = sources();
    let of = |(module, code): (&Module, &String)| {
        let paths = ["crate::", "super::"].map(|root| paths_after(root, 0, module, code)).concat();
        let homes = paths.iter().map(|path| home(path, &sources));
        (module.clone(), homes.filter(|other| !other.is_empty() && other != module).collect())
    };
    sources.iter().map(of).collect()
}

/// The first column of the map, from the lowest layer up.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(in_repository("docs/architecture.md")).unwrap();
    let map = page.split("\n## ").next().unwrap();
    map.lines().filter_map(|row| Some(row.strip_prefix("| `")?.split('`').next()?.into())).collect()
}

#[test]
fn nothing_imports_upward_and_no_front_end_knows_another() {
    let layers = layers();
    let rank = |module: &Module| {
        let found = layers.iter().position(|layer| *layer == module[0]);
        found.unwrap_or_else(|| panic!("`{}` is not on the map", module[0]))
    };
    let mut faults = Vec::new();
    for (module, others) in imports() {
        for other in others.iter().filter(|other| other[0] != module[0]) {
            if rank(other) > rank(&module) || FRONT_ENDS.contains(&other[0].as_str()) {
                faults.push(format!("{} imports {}", module.join("/"), other.join("/")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_import_each_other_but_a_module_and_its_parts() {
    let imports = imports();
    assert!(imports.values().any(|others| !others.is_empty()));
    let mut graph = petgraph::Graph::<String, ()>::new();
    let nodes: BTreeMap<_, _> =
        imports.keys().map(|own| (own, graph.add_node(own.join("/")))).collect();
    for (module, others) in &imports {
        for other in others.iter().filter(|other| !module.starts_with(other)) {
            graph.add_edge(nodes[module], nodes[other], ());
        }
    }
    let circles: Vec<Vec<&String>> = petgraph::algo::tarjan_scc(&graph)
        .iter()
        .filter(|circle| circle.len() > 1)
        .map(|circle| circle.iter().map(|&node| &graph[node]).collect())
        .collect();
    assert!(circles.is_empty(), "{circles:#?}");
}
