//! What the targets in `fuzz/` call. Each must return, whatever it is given.

use crate::base::Lang;
use crate::design::{Aliases, Design};
use crate::engine::Rulebook;
use crate::judge::Project;
use crate::systems::{self, REGISTRY};
use std::sync::{Arc, LazyLock};

static BOOK: LazyLock<Arc<Rulebook>> =
    LazyLock::new(|| Arc::new(Rulebook::new(Vec::new()).expect("the shipped packs load")));

pub fn expression(text: &str) {
    crate::engine::check_expression(
        BOOK.standards.get("cecs386-2014").expect("it is shipped"),
        text,
    );
}

pub fn quantity(text: &str) {
    assert!(
        crate::units::parse_quantity(text).ok().is_none_or(|quantity| quantity.value.is_finite())
    );
}

pub fn design_file(bytes: &[u8]) {
    if let Err(error) = crate::base::encoding::decode(bytes, None)
        .and_then(|text| Design::parse("firelint.toml", text, true, &REGISTRY.inputs))
    {
        crate::output::diagnostic::error(&error, Lang::Zh);
    }
}

pub fn string(bytes: &[u8]) {
    for (encoding, chosen) in
        [(encoding_rs::UTF_8, false), (encoding_rs::GB18030, false), (encoding_rs::BIG5, true)]
    {
        crate::ifc::decode_string(bytes, encoding, chosen);
    }
}

/// The IFC library's own panics cost an element its body, by design, and must not end the search.
static TOLERANCE: LazyLock<()> = LazyLock::new(|| {
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|location| location.file().contains("ifc-lite-")) {
            abort(panic);
        }
    }));
});

/// From the bytes of a model to its report.
pub fn model(bytes: &[u8]) {
    LazyLock::force(&TOLERANCE);
    let aliases = Aliases::new(&Design::default(), &REGISTRY.inputs);
    let reader = crate::ifc::Reader {
        encoding: None,
        wanted: &|name, in_own_set| aliases.key(name, in_own_set),
    };
    let read = reader.read("model.ifc", 0, bytes.to_vec().into()).and_then(|model| {
        systems::understand(model, Design::default(), &BOOK.standards, &BOOK.vocabulary)
    });
    let Ok(network) = read else { return };
    let project = Project {
        path: ".".into(),
        own_name: String::new(),
        inputs: Vec::new(),
        network,
        book: BOOK.clone(),
        lint: Default::default(),
        lang: Lang::En,
        review: true,
    };
    crate::judge::graph::Graph::of(&project);
    _ = crate::judge::judge(&project, None, true);
}
