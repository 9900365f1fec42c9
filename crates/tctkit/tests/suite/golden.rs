//! What classic TCT itself wrote.

use crate::support::{Folder, assert_round_trips, content, fixture};
use serde_json::json;

/// The listings of Felli, Yadav and Sardina, with values on the header lines.
const G: &str =
    "G\nState size: 4\nMarker states: 0\nTransitions:\n0 1 1\n1 0 2\n1 3 1\n1 7 0\n2 5 1\n2 9 3\n";
const K: &str =
    "K\nState size: 1\nMarker states: 0\nTransitions:\n0 0 0\n0 1 0\n0 3 0\n0 5 0\n0 7 0\n";

#[test]
fn the_papers_machine() {
    let folder = Folder::with("golden/machine");
    folder.write("G.ADS", G).write("K.ADS", K);
    folder
        .ok("supcon G.ADS K.ADS -o S.DES")
        .warns("forbidden everywhere: 9")
        .warns("selfloop K.ADS --events 9");
    assert_eq!(folder.load("S.DES"), folder.load("R.DES"));
    assert_eq!(
        folder.ok("condat G.ADS S.DES -o S.DAT").out,
        "controllable: 1 disablement at 1 state\n2: 9\n"
    );
    assert_eq!(content(&folder.path("S.DAT")), content(&folder.path("R.DAT")));
    let report = folder.run("condat G.DES K1.DES -o U.DAT --json").exits(1).json();
    assert_eq!((&report["controllable"], &report["witness"]), (&json!(false), &json!([1, 0])));
    assert_eq!(content(&folder.path("U.DAT")), content(&folder.path("K1.DAT")));
    folder.ok("supcon G.DES K1.DES -o S1.DES");
    folder
        .ok("supcon G.DES NONE.DES -o S0.DES")
        .says("It is empty: after 1, the plant can do the uncontrollable event 0");
    assert_eq!(
        [folder.load("S1.DES"), folder.load("S0.DES")],
        [folder.load("R1.DES"), folder.load("EMPTY.DES")]
    );
}

#[test]
fn the_mine() {
    let folder = Folder::with("golden/mining");
    folder.write("mining.toml", crate::support::problem_text("mining"));
    assert_eq!(folder.ok("export mining.toml -o out --json").size(), (302, 325));
    folder.ok("supcon out/PLANT.ADS out/SPEC.DES -o out/SUP.DES");
    folder
        .ok("condat out/PLANT.DES out/SUP.DES -o out/SUP.DAT")
        .says("1: 1(delegate:truck) 3(delegate:loader)");
    folder.ok("minstate SUP.DES -o out/MINSUP.DES");
    for name in ["PLANT.DES", "SPEC.DES", "SUP.DES", "SUP.DAT", "MINSUP.DES"] {
        assert_eq!(
            content(&folder.path(name)),
            content(&folder.path(&format!("out/{name}"))),
            "{name}"
        );
    }
    assert_eq!(folder.ok("compose mining.toml -o native.json --json").size(), (19, 28));
    for supervisor in ["SUP.DES", "MINSUP.DES", "SIMSUP.DES", "SUP_PDS.TXT"] {
        assert_eq!(folder.ok(&format!("import out {supervisor} -o imported.json")).err, "");
        assert_eq!(folder.text("imported.json"), folder.text("native.json"), "{supervisor}");
    }
    let reduced = folder.ok("supreduce PLANT.DES SUP.DES SUP_PDT.TXT -o OURS.DES --json");
    assert!(reduced.size().0 <= 9 && reduced.json()["lower_bound"] == 7);
    folder.ok("diff OURS.DES SIMSUP.DES --plant PLANT.DES").says("control-equivalent");
}

#[test]
fn diff_gives_the_strongest_verdict() {
    let folder = Folder::with("golden/mining");
    folder.save(
        "MIXED.DES",
        &crate::support::random::renumbered(
            &folder.load("SUP.DES"),
            &mut fastrand::Rng::with_seed(1),
        ),
    );
    for (files, verdict) in [
        ("SUP.DES SUP_PDS.TXT", "identical"),
        ("SUP.DAT SUP_PDT.TXT", "identical"),
        ("SUP.DES MIXED.DES", "isomorphic"),
        ("SUP.DES MINSUP.DES --plant PLANT.DES", "equivalent"),
        ("SUP.DES SIMSUP.DES --plant PLANT.DES", "control-equivalent"),
    ] {
        assert_eq!(folder.ok(&format!("diff {files} --json")).json()["verdict"], verdict);
    }
    let report = folder.run("diff SUP.DES PLANT.DES --json").exits(1).json();
    assert_eq!(
        report,
        json!({"verdict": "different", "witness": [0, 1], "side": "second", "marking": false})
    );
    folder.run("diff SUP.DES SUP.DAT").fails("control data");
    Folder::with("golden/machine")
        .run("diff R.DAT K1_PDT.TXT")
        .exits(1)
        .says("at state 1, K1_PDT.TXT disables 0 and R.DAT does not");
}

#[test]
fn every_file_round_trips_and_printouts_are_tcts_bytes() {
    let (mut files, mut printouts) = (0, 0);
    for name in ["golden/machine", "golden/mining"] {
        let folder = Folder::with(name);
        for file in folder.list("") {
            assert_round_trips(&fixture(name).join(&file));
            files += 1;
            for (suffix, source, format) in [("_PDS.TXT", "DES", "pds"), ("_PDT.TXT", "DAT", "pdt")]
            {
                if let Some(stem) = file.strip_suffix(suffix) {
                    folder.ok(&format!("convert {stem}.{source} -o ours.{format}"));
                    assert_eq!(folder.text(&format!("ours.{format}")), folder.text(&file));
                    printouts += 1;
                }
            }
        }
    }
    assert_eq!((files, printouts), (23, 7));
}

#[test]
fn classic_files_are_tcts_bytes_but_for_its_garbage() {
    let folder = Folder::with("golden/machine");
    folder.ok("convert VOCAL.DES -o OURS.DES");
    let (ours, theirs) = (folder.bytes("OURS.DES"), folder.bytes("VOCAL.DES"));
    let (data, closing) = (45, ours.len() - 16);
    assert_eq!(
        (&ours[..data - 4], &ours[data..closing]),
        (&theirs[..data - 4], &theirs[data..closing])
    );
    assert_eq!(ours[data - 4..data], ((closing - data) as u32).to_le_bytes());
    assert_eq!(ours[closing..], [255, 255, 255, 255, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
}

/// What users stored with a release must open in every later one.
#[test]
fn stored_files_of_version_1_open() {
    let folder = Folder::with("stored/v1");
    for (export, stored) in [("export", "controller.json"), ("maximal", "fragment.toml")] {
        assert_eq!(folder.ok(&format!("import {export} {export}/SUP.DES -o new-{stored}")).err, "");
        assert_eq!(folder.text(&format!("new-{stored}")), folder.text(stored));
    }
    for stored in ["controller.json", "automaton.json", "control-data.json"] {
        folder.ok(&format!("convert {stored} -o again.json"));
        assert_eq!(folder.text("again.json"), folder.text(stored));
    }
    folder.ok("check .");
    folder.write(
        "export/composition.json",
        folder.text("export/composition.json").replace("\"version\": 1", "\"version\": 2"),
    );
    folder.run("import export export/SUP.DES").fails("version 2");
}
