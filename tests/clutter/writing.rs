//! Other ways of writing the same building, and elements that are no longer in it.

use crate::{Change, holds, text};

#[test]
fn another_way_of_writing_the_same_solids_changes_nothing() {
    holds(|sample, _| vec![Change::innocent("as faces", sample.project.with("file bodies=faces"))]);
}

#[test]
fn what_is_to_be_demolished_is_not_there() {
    holds(|sample, random| {
        let mut changes = Vec::new();
        if let Some(pipe) = random.pick(&sample.elements("pipe")) {
            let copy = format!(
                "copy \"{}\" 旧管道 Pset_PipeSegmentTypeCommon.Status=DEMOLISH",
                text(&pipe["name"])
            );
            changes.push(Change::innocent(
                "an old pipe in a new one's place",
                sample.project.with(&copy),
            ));
        }
        // For powder, the hole that it leaves may stand in for it.
        let is_powder = sample.check["systems"][0]["standard"] == "gb50347-2004";
        if let Some(vent) = random.pick(&sample.elements("vent")).filter(|_| !is_powder) {
            let gone =
                format!("set \"{}\" Pset_DamperTypeCommon.Status=DEMOLISH", text(&vent["name"]));
            changes.push(Change::guilty(
                "a vent taken out",
                sample.project.with(&gone),
                &["vent-present"],
            ));
        }
        changes
    });
}
