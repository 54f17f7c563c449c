use crate::desk::*;

const HOOK: &str = ".git/hooks/pre-commit";

fn repository() -> Desk {
    let desk = Desk::with(&[
        ("图纸/机房.ifc", &bad()),
        ("图纸/firelint.toml", "[lint]\nselect = ['vent-height']"),
    ]);
    desk.git("init -q --template=");
    desk.git("add 图纸");
    desk
}

fn write_hook(desk: &Desk, script: &str) {
    desk.write(HOOK, script);
    #[cfg(unix)]
    std::fs::set_permissions(desk.path(HOOK), std::os::unix::fs::PermissionsExt::from_mode(0o755))
        .unwrap();
}

#[track_caller]
fn assert_guards(desk: &Desk) {
    desk.try_git("commit -m first").exits(1).says("vent-height").says("图纸/机房.ifc");
    desk.write("图纸/机房.ifc", good());
    desk.git("commit -am first");
}

#[test]
fn it_stops_a_bad_commit_until_it_is_uninstalled() {
    let desk = repository();
    desk.run("hook install").exits(0);
    assert_guards(&desk);
    desk.run("hook uninstall").exits(0);
    assert!(!desk.path(HOOK).exists());
    desk.run("hook uninstall").exits(0).says("is not in");
}

#[test]
fn an_existing_hook_still_runs_and_is_given_back() {
    // A shell script gains a block; the other two are moved aside.
    for script in [
        "#!/bin/sh\necho ran > ran\nexit 0\n",
        "echo ran > ran\n",
        "#!/usr/bin/env perl\nopen(F, '>ran');\n",
    ] {
        let desk = repository();
        write_hook(&desk, script);
        desk.run("hook install").exits(0);
        let installed = desk.read(HOOK);
        desk.run("hook install").exits(0);
        assert_eq!(desk.read(HOOK), installed);
        assert_guards(&desk);
        assert!(desk.path("ran").exists(), "{script}");
        desk.run("hook uninstall").exits(0);
        assert_eq!(desk.read(HOOK), script);
        assert_eq!(desk.path(".git/hooks").read_dir().unwrap().count(), 1);
    }
}

#[test]
fn an_existing_hook_can_still_refuse() {
    let desk = repository();
    write_hook(&desk, "#!/usr/bin/env perl\nprint 'not today'; exit 1;\n");
    desk.run("hook install").exits(0);
    desk.write("图纸/机房.ifc", good());
    desk.try_git("commit -am first").exits(1).says("not today");
}

#[test]
fn it_goes_where_core_hooks_path_says_from_any_folder() {
    let desk = repository();
    desk.git("config core.hooksPath tools/钩子");
    desk.run_in("图纸", "hook install").exits(0);
    assert!(desk.path("tools/钩子/pre-commit").exists() && !desk.path(HOOK).exists());
    assert_guards(&desk);
}

#[test]
fn it_guards_a_linked_work_tree() {
    let desk = repository();
    desk.git("commit -qm first");
    desk.git("worktree add -q side");
    desk.run_in("side", "hook install").exits(0);
    desk.write("side/图纸/机房.ifc", model("vent V1 机房 4,0,1"));
    desk.try_git("-C side commit -am second").exits(1).says("vent-height");
}

#[test]
fn outside_a_repository_is_an_error() {
    for command in ["hook install", "check --staged"] {
        Desk::with(&[]).run(command).exits(2).says("git");
    }
}
