//! No write loses a file of the user's, or leaves an outdated result behind. The Python tests do the same
//! with all writing commands in random order.

use crate::support::{Folder, fixture};

const MINE: &str = "// my own work\n";

fn files() -> Folder {
    Folder::with("faults/files")
}

#[test]
fn a_file_that_a_write_did_not_name_is_kept() {
    for (command, file) in [
        ("export p.toml --components -o .", "model.cif"),
        ("export p.toml --components -o .", "B1.DES"),
        ("export m.cif -o .", "PLANT.DES"),
        ("deploy m.cif --target c -o .", "supervisor.c"),
        ("supcon conflict.cif --modular -o .", "COORDINATOR.DES"),
        ("convert spec.fm -o ./ --format des", "spec.DES"),
        ("make script.txt -o .", "G.DES"),
    ] {
        let folder = files();
        folder.write("script.txt", "G = Create(G,[mark 0],[tran [0,1,0]])");
        let [first, second] = ["bak", "bak2"].map(|extension| format!("{file}.{extension}"));
        folder.write(file, MINE).ok(command).warns(&first);
        assert!(folder.text(&first) == MINE && folder.bytes(file) != MINE.as_bytes(), "{command}");
        // Now it is ours, until it is changed.
        assert!(!folder.ok(command).err.contains("bak"), "{command}");
        folder.write(file, "changed").ok(command).warns(&second);
        assert_eq!([folder.text(&first), folder.text(&second)], [MINE, "changed"], "{command}");
    }
}

#[test]
fn our_own_files_are_replaced_without_a_copy() {
    let folder = files();
    folder.ok("export m.cif -o w");
    folder.ok("export conflict.cif -o w");
    folder.ok("trim w/PLANT.DES -o w/PLANT.DES");
    folder.ok("project w/SPEC.DES --null a -o w/SPEC.DES");
    assert!(folder.list("w").iter().all(|name| !name.contains("bak")), "{:?}", folder.list("w"));
}

#[test]
fn a_text_that_the_command_has_read_is_kept() {
    for (command, file) in [
        ("supcon m.cif --guards m.cif", "m.cif"),
        ("supcon m.cif -o m.cif", "m.cif"),
        ("supcon top.cif -o m.cif", "m.cif"),
        ("convert top.cif -o m.cif", "m.cif"),
        ("approximate p.toml -o p.toml", "p.toml"),
        ("convert p.toml -o p.toml", "p.toml"),
        ("selfloop spec.fm --events 7 -o spec.fm", "spec.fm"),
    ] {
        let folder = files();
        let typed = folder.text(file);
        folder.ok(command).warns("read as an input");
        assert_eq!(folder.text(&format!("{file}.bak")), typed, "{command}");
    }
}

#[test]
fn a_second_result_takes_the_place_of_the_first() {
    let folder = files();
    folder.ok("supcon conflict.cif --modular -o out");
    assert!(folder.path("out/COORDINATOR.DES").exists());
    folder.ok("supcon mended.cif --modular -o out").warns("were removed: COORDINATOR.DES");
    let one_less = Vec::from_iter(folder.text("mended.cif").lines().take(3).map(String::from));
    folder.write("less.cif", one_less.join("\n")).ok("supcon less.cif --modular -o out");
    assert_eq!(folder.list("out"), [".tctkit.files", "SUP_R1.DES", "tct-event-map.txt"]);

    // The same result may lie there in another format, and a changed file is the user's.
    assert_eq!(folder.ok("supcon less.cif --modular -o out --format json").err, "");
    folder
        .write("out/SUP_R1.json", MINE)
        .ok("supcon mended.cif --modular -o out")
        .warns("stays because it was changed");
    assert_eq!(folder.text("out/SUP_R1.json"), MINE);
}

#[test]
fn a_second_export_removes_the_first_and_warns_of_its_supervisor() {
    let folder = files();
    folder.write("mining.toml", folder.ok("example mining").out).ok("export mining.toml -o w");
    folder.ok("supcon w/PLANT.DES w/SPEC.DES -o w/SUP.DES");
    assert_eq!(folder.ok("export mining.toml -o w").err, "");
    let run = folder
        .ok("export p.toml --components -o w")
        .warns("SUP.DES: its labels are those of the earlier export");
    assert!(!run.err.contains("PLANT.DES:") && !folder.path("w/PLANT.DES").exists(), "{run:?}");
}

#[test]
fn the_code_for_other_targets_stays_until_the_system_changes() {
    let folder = files();
    folder.ok("deploy m.cif --target arduino -o out");
    folder
        .write("m.cif", MINE.to_owned() + &folder.text("m.cif"))
        .ok("deploy m.cif --target st -o out");
    folder.ok("deploy mended.cif --target st --name other -o out");
    assert!(folder.path("out/supervisor/supervisor.c").exists());
    folder.ok("deploy mended.cif --target c -o out");
    assert_eq!(folder.list("out/supervisor"), ["user.cpp"]);
    assert_eq!(
        folder.list("out"),
        [".tctkit.files", "io.toml", "other.st", "supervisor", "supervisor.c", "supervisor.h"]
    );
}

#[test]
fn relabelling_keeps_a_comment_and_leaves_other_folders_alone() {
    let folder = files();
    folder.write("w/.keep", "").write("other/.keep", "");
    folder.ok("convert spec.fm -o w/SPEC.ADS");
    folder.ok("convert spec.fm -o other/LINKED.DES");
    let (commented, linked) =
        (folder.text("w/SPEC.ADS") + "# my remark\n", folder.bytes("other/LINKED.DES"));
    folder.write("w/SPEC.ADS", &commented);
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path("other/LINKED.DES"), folder.path("w/LINK.DES")).unwrap();
    folder.ok("convert m.cif -o w/M.DES").warns("SPEC.ADS.bak");
    assert_eq!(
        (folder.text("w/SPEC.ADS.bak"), folder.bytes("other/LINKED.DES")),
        (commented, linked)
    );
    #[cfg(unix)]
    folder.ok("diff w/LINK.DES w/M.DES");
}

#[test]
fn readers_warn_of_a_write_that_did_not_finish() {
    let folder = files();
    folder.ok("export p.toml -o w");
    folder.ok("supcon w/PLANT.DES w/SPEC.DES -o w/SUP.DES");
    // This is what a run leaves that is killed between moving PLANT.DES and SPEC.DES.
    folder
        .write("w/.tctkit-0-1", folder.bytes("w/SPEC.DES"))
        .write("w/.tctkit-0", "0 PLANT.DES\x001 SPEC.DES\x00\x00");
    for command in [
        "show w/PLANT.DES",
        "sync w/PLANT w/SPEC",
        "import w w/SUP.DES",
        "diff w w",
        "compose w/composition.json",
    ] {
        assert_eq!(folder.run(command).err.matches("did not finish").count(), 1, "{command}");
    }
    folder.run("check w").exits(1).says("did not finish");
    folder.ok("trim w/PLANT.DES -o w/T.DES");
    assert!(!folder.ok("show w/PLANT.DES").err.contains("did not finish"));
}

#[test]
fn version_1_of_the_record_still_opens() {
    let folder = files();
    folder.copy_in(&fixture("stored/record-v1"), "out");
    assert!(!folder.ok("supcon m.cif --modular -o out").err.contains("bak"));
    assert_eq!(folder.list("out"), [".tctkit.files", "tct-event-map.txt"]);
}

#[test]
fn a_record_cannot_remove_what_lies_outside_its_folder() {
    let folder = files();
    folder.ok("supcon conflict.cif --modular -o out");
    folder.write("COORDINATOR.DES", folder.bytes("out/COORDINATOR.DES"));
    folder.write(
        "out/.tctkit.files",
        folder.text("out/.tctkit.files").replace("\"COORD", "\"../COORD"),
    );
    folder.ok("supcon mended.cif --modular -o out").warns("COORDINATOR.DES: it is called like");
    assert!(folder.path("COORDINATOR.DES").exists());
}
