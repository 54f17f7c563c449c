use crate::desk::*;
use crate::scene::ifc;
use sha2::{Digest, Sha256};

/// With everything staged for the first commit.
fn repository(files: &[(&str, &str)]) -> Desk {
    let desk = Desk::with(files);
    desk.git("init -q --template=");
    desk.git("add .");
    desk
}

fn committed(files: &[(&str, &str)]) -> Desk {
    let desk = repository(files);
    desk.git("commit -qm first");
    desk
}

fn arch(vent: &str) -> String {
    ifc(&format!("{ROOM}{vent}"))
}

#[test]
fn the_index_is_judged_and_not_the_work_tree() {
    let desk = repository(&[("一层/机房 A.ifc", &bad()), ("一层/firelint.toml", QUICK)]);
    desk.write("一层/机房 A.ifc", good());
    desk.write("一层/firelint.toml", "[lint]\nignore = ['sill']");
    desk.check("--staged").exits(1).says("一层/机房 A.ifc").omits("To check by hand");
    desk.git("add .");
    desk.write("一层/机房 A.ifc", "broken");
    desk.write("一层/untracked.ifc", "broken");
    desk.check("--staged").exits(0).says("1 unknown");
}

#[test]
fn the_rest_of_a_touched_project_is_taken_in_and_no_other() {
    let desk = committed(&[
        ("p/arch.ifc", &arch(LOW_VENT)),
        ("p/mep.ifc", &ifc(PIPING)),
        ("p/firelint.toml", ""),
        ("q/m.ifc", "broken"),
    ]);
    desk.write("p/firelint.toml", QUICK);
    desk.git("add .");
    assert_eq!(column(&desk.report("--staged")["findings"], "file"), ["p/arch.ifc"]);
    desk.run_in("q", "check --staged --rules OFFICE --select office").exits(1);
    desk.check("--staged q").exits(0);
    desk.check("--staged typo").exits(2);
}

#[test]
fn a_project_that_borrows_a_staged_model_is_touched() {
    let design = "[project]\nmodels = ['mep.ifc', '../shared/*.ifc']";
    let desk = committed(&[
        ("shared/arch.ifc", &arch(HIGH_VENT)),
        ("p/mep.ifc", &ifc(PIPING)),
        ("p/firelint.toml", design),
    ]);
    desk.write("shared/arch.ifc", arch(LOW_VENT));
    desk.git("add .");
    assert_eq!(desk.check("--staged -f json").exits(1).paths(), ["p"]);
}

#[test]
fn a_deletion_rechecks_what_is_left() {
    let files = [
        ("p/arch.ifc", &*arch(HIGH_VENT)),
        ("p/mep.ifc", &ifc(PIPING)),
        ("p/firelint.toml", QUICK),
        ("lone.ifc", &bad()),
    ];
    let cases: [(&str, &[&str]); 4] = [
        ("p/arch.ifc", &["p"]),
        ("p/firelint.toml", &["p/arch.ifc", "p/mep.ifc"]),
        ("-r p", &[]),
        ("lone.ifc", &[]),
    ];
    for (removed, checked) in cases {
        let desk = committed(&files);
        desk.git(&format!("rm -q --cached {removed}"));
        assert_eq!(desk.check("--staged -f json").exits(0).paths(), checked, "{removed}");
    }
}

#[test]
fn settings_with_no_model_do_not_block_a_commit() {
    repository(&[("firelint.toml", "[lint]")]).check("--staged").exits(0);
}

#[test]
fn with_no_model_staged_nothing_is_read() {
    let desk = committed(&[("m.ifc", "broken")]);
    desk.write("notes.txt", "x");
    desk.git("add .");
    let run = desk.run("check --staged --deny unknown --rules no-such-folder").exits(0);
    assert_eq!(run.out + &run.err, "");
}

#[test]
fn a_git_lfs_pointer_is_resolved_from_the_local_store() {
    let id: String = Sha256::digest(bad()).iter().map(|byte| format!("{byte:02x}")).collect();
    let pointer = format!(
        "version https://git-lfs.github.com/spec/v1\noid sha256:{id}\nsize {}\n",
        bad().len()
    );
    let desk = repository(&[("m.ifc", &pointer)]);
    desk.check("--staged").exits(2).says("LFS");
    desk.write(&format!(".git/lfs/objects/{}/{}/{id}", &id[..2], &id[2..4]), bad());
    desk.check("--staged").exits(1).says("V1 starts");
}
