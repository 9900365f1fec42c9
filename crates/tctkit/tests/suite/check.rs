//! `check`, and `convert` as its mend.

use crate::support::{Folder, problem_text};

pub const CLEAN: &str = "G\n\nState size:\n3\n\nMarker states:\n0\n2\n\nVocal states:\n1 10\n\nTransitions:\n0 1 1\n1 2 2\n2 4 0\n";

#[test]
fn every_way_that_tct_refuses_or_misreads_is_flagged_and_mended() {
    let (refuses, misreads) = ("TCT refuses it", "TCT silently misreads it");
    for (from, to, finding, mendable) in [
        ("size:\n3", "size: 3", refuses, true),
        ("states:\n0\n", "states: 0\n", refuses, true),
        ("Marker states", "Marker States", refuses, true),
        ("Vocal states:\n1 10\n", "", refuses, true),
        ("1 2 2", "1 10000 2", refuses, false),
        ("size:\n3", "size:\n2000001", refuses, false),
        ("1 10\n", "1 101\n", refuses, false),
        ("1 2 2", "0 1 2", refuses, false),
        ("2 4 0\n", "2 4 0", misreads, true),
        ("0\n2\n", "0 2\n", misreads, true),
        ("0 1 1\n", "0 1 1 ", misreads, true),
        ("0 1 1", "[0, 1, 1]", "not the form", true),
        ("\n", "\r", "not the form", true),
        ("G\n", "\u{feff}G\n", "not the form", true),
    ] {
        let folder = Folder::new();
        folder.write("G.ADS", CLEAN.replace(from, to));
        folder.run("check G.ADS").exits(1).says(finding).says("tctkit convert");
        let mended = if mendable { "OUT.ADS" } else { "OUT.DES" };
        folder.ok(&format!("convert G.ADS -o {mended}"));
        folder.ok(&format!("check {mended}"));
        assert_eq!(folder.load(mended), folder.load("G.ADS"));
    }
}

#[test]
fn what_tct_accepts_is_not_flagged() {
    for (from, to) in [
        ("\n", "\r\n"),
        ("0\n2\n", "*\n"),
        ("1 2 2", "1 9999 2 # é"),
        ("2 4 0\n", "2 4 0\n# the end"),
        ("size:", "size (State set will be (0,1....,size-1)):"),
    ] {
        Folder::new()
            .write("OTHER.ads", CLEAN.replace(from, to))
            .ok("check .")
            .says("1 file checked");
    }
}

#[test]
fn nothing_that_we_write_is_flagged() {
    let folder = Folder::new();
    folder.write("mining.toml", problem_text("mining")).ok("export mining.toml -o out");
    for command in [
        "compose mining.toml -o cg.json",
        "compose mining.toml -o cg.txt",
        "approximate mining.toml -o part.toml",
        "supcon out/PLANT.DES out/SPEC.DES -o out/SUP.DES",
        "condat out/PLANT.DES out/SUP.DES -o out/SUP.DAT",
    ] {
        folder.ok(command);
    }
    for format in ["ads", "des", "des32", "pitct", "pds", "json", "gen", "fsm", "xml", "dot"] {
        folder.ok(&format!("convert out -o {format} --format {format}"));
    }
    let report = folder.ok("check . --json").json();
    assert!(report["checked"].as_u64().unwrap() > 60 && report["passed_over"] == 1, "{report}");
}

#[test]
fn broken_files_and_useless_states() {
    let folder = Folder::new();
    folder.write("a/LOOSE.ADS", CLEAN.replace("1 2 2\n", "")).write("a/notes.txt", "hello");
    folder
        .ok("check a")
        .says("1 unreachable state: 2")
        .says("1 blocking state: 1")
        .says("1 of other kinds passed over");
    folder
        .write("a/b/JUNK.DES", [1, 0, 2])
        .write("a/tct-event-map.txt", "1=a\n1=b\n")
        .write("a/p.toml", "[target]\n");
    folder
        .run("check a")
        .exits(1)
        .says("3 broken")
        .says("JUNK.DES: unsupported")
        .says("line 2: 1=b clashes");
    folder.run("check nowhere").fails("no such file");
}
