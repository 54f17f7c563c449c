//! Prints the IFC file of a scene: `cargo run --example scene -- FILE.scene > model.ifc`.

#[path = "../tests/scene/mod.rs"]
mod scene;

use std::io::{self, Write};

fn main() -> io::Result<()> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or_else(|| io::Error::other("usage: scene FILE.scene > model.ifc"))?;
    io::stdout().write_all(scene::ifc(&std::fs::read_to_string(path)?).as_bytes())
}
