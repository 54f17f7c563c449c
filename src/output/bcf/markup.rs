//! The XML files of a BCF archive. Version 3.0 wraps each list in an element and forbids blank
//! text.

use super::canvas::{ASPECT, FIELD_OF_VIEW};
use super::view::View;
use super::{Topic, Version};
use crate::design::Severity;
use crate::model::Vec3;
use crate::output::ci::xml;
use std::collections::BTreeSet;

const PROLOGUE: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// An element for each text that is not blank.
fn each<S: AsRef<str>>(name: &str, texts: impl IntoIterator<Item = S>) -> String {
    let texts = texts
        .into_iter()
        .map(|text| xml(text.as_ref().trim()))
        .filter(|text| !text.trim().is_empty());
    texts.map(|text| wrap(name, &text)).collect()
}

/// Nothing, where there is nothing to wrap.
fn wrap(name: &str, inner: &str) -> String {
    if inner.is_empty() { String::new() } else { format!("<{name}>{inner}</{name}>\n") }
}

pub fn version(version: Version) -> String {
    match version {
        Version::V2_1 => format!(
            "{PROLOGUE}<Version VersionId=\"2.1\"><DetailedVersion>2.1</DetailedVersion></Version>\n"
        ),
        Version::V3_0 => format!("{PROLOGUE}<Version VersionId=\"3.0\"/>\n"),
    }
}

pub fn extensions(topics: &[Topic]) -> String {
    let labels: BTreeSet<&String> = topics.iter().flat_map(|topic| &topic.labels).collect();
    let lists = [
        wrap("TopicTypes", &each("TopicType", ["Error", "Warning"])),
        wrap("TopicStatuses", &each("TopicStatus", ["Open", "Resolved", "Closed"])),
        wrap("Priorities", &each("Priority", ["High", "Normal"])),
        wrap("TopicLabels", &each("TopicLabel", labels)),
        wrap("Users", &each("User", ["firelint"])),
    ];
    PROLOGUE.to_owned() + &wrap("Extensions", &lists.concat())
}

pub fn topic(
    topic: &Topic,
    [id, view_id]: [&str; 2],
    index: usize,
    date: &str,
    version: Version,
) -> String {
    let (kind, priority) =
        if topic.severity == Severity::Error { ("Error", "High") } else { ("Warning", "Normal") };
    let files: String =
        topic.files.iter().map(|file| wrap("File", &each("Filename", [file]))).collect();
    let viewpoint = |name: &str| match topic.view {
        Some(_) => format!(
            "<{name} Guid=\"{view_id}\"><Viewpoint>viewpoint.bcfv</Viewpoint><Snapshot>snapshot.png</Snapshot></{name}>\n"
        ),
        None => String::new(),
    };
    let (files, labels, inside, after) = match version {
        Version::V2_1 => {
            (files, each("Labels", &topic.labels), String::new(), viewpoint("Viewpoints"))
        }
        Version::V3_0 => (
            wrap("Files", &files),
            wrap("Labels", &each("Label", &topic.labels)),
            wrap("Viewpoints", &viewpoint("ViewPoint")),
            String::new(),
        ),
    };
    let title = if topic.title.trim().is_empty() { id } else { &topic.title };
    let fields = [
        each("Title", [title]),
        each("Priority", [priority]),
        each("Index", [index.to_string()]),
        labels,
        each("CreationDate", [date]),
        each("CreationAuthor", ["firelint"]),
        each("Description", [&topic.description]),
        inside,
    ];
    let (header, fields) = (wrap("Header", &files), fields.concat());
    format!(
        "{PROLOGUE}<Markup>\n{header}<Topic Guid=\"{id}\" TopicType=\"{kind}\" TopicStatus=\"Open\">\n{fields}</Topic>\n{after}</Markup>\n"
    )
}

pub fn viewpoint(view: &View, id: &str, version: Version) -> String {
    let components = |guids: &[String]| {
        guids.iter().map(|guid| format!("<Component IfcGuid=\"{guid}\"/>")).collect::<String>()
    };
    let vector = |name: &str, at: Vec3| {
        wrap(name, &format!("<X>{:.6}</X><Y>{:.6}</Y><Z>{:.6}</Z>", at.x, at.y, at.z))
    };
    let hints = format!(
        "<ViewSetupHints SpacesVisible=\"{}\" OpeningsVisible=\"{}\"/>\n",
        view.shows_rooms, view.shows_openings
    );
    let (before, within, aspect) = match version {
        Version::V2_1 => (hints.as_str(), "", String::new()),
        Version::V3_0 => ("", hints.as_str(), wrap("AspectRatio", &format!("{ASPECT:.6}"))),
    };
    let (selection, hidden) = (
        wrap("Selection", &components(&view.selected)),
        wrap("Exceptions", &components(&view.hidden)),
    );
    let camera = [
        vector("CameraViewPoint", view.camera.eye),
        vector("CameraDirection", view.camera.forward),
        vector("CameraUpVector", view.camera.up),
        wrap("FieldOfView", &FIELD_OF_VIEW.to_string()),
        aspect,
    ];
    let components = wrap(
        "Components",
        &format!(
            "{before}{selection}<Visibility DefaultVisibility=\"true\">{within}{hidden}</Visibility>"
        ),
    );
    format!(
        "{PROLOGUE}<VisualizationInfo Guid=\"{id}\">\n{components}{}</VisualizationInfo>\n",
        wrap("PerspectiveCamera", &camera.concat())
    )
}
