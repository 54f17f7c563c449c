//! The packs in `rules/`, built into the binary.

use super::pack::{PackFiles, TextFile};

macro_rules! file {
    ($pack:literal, $name:literal) => {
        TextFile {
            name: concat!("rules/", $pack, "/", $name, ".toml").into(),
            text: include_str!(concat!("../../rules/", $pack, "/", $name, ".toml")).into(),
        }
    };
}

macro_rules! packs {
    ($($pack:literal: $($name:literal)+;)+) => {
        vec![$(PackFiles { id: $pack.into(), manifest: Some(file!($pack, "pack")), rules: vec![$(file!($pack, $name)),+] }),+]
    };
}

pub fn shipped() -> Vec<PackFiles> {
    packs! {
        "model": "rules" "valves";
        "gb50219-1995": "layout" "components" "hydraulics";
        "gb50219-2014": "layout" "components" "supply" "hydraulics";
        "cecs386-2014": "zones" "network" "components" "safety";
        "gb50370-2005": "zones" "network" "components" "safety";
        "gb50347-2004": "zones" "network" "components" "safety";
        "gb55036-2022": "spray" "gas" "powder";
        "tank-refill": "rules";
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_file_in_rules_is_built_in() {
        let files = walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/rules"))
            .into_iter()
            .flatten()
            .filter(|entry| !entry.path().iter().any(|part| part == "vocabulary"));
        let built_in: usize = super::shipped().iter().map(|pack| pack.rules.len() + 1).sum();
        assert_eq!(files.filter(|entry| entry.file_type().is_file()).count(), built_in);
    }
}
