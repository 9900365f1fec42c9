//! Files that TCT users published. `TCTKIT_CORPUS` names their folder, which is read in place.

use crate::support::{Folder, assert_round_trips, content, encode};
use std::path::PathBuf;
use tctkit_formats::{Content, Format};

fn corpus() -> PathBuf {
    std::env::var_os("TCTKIT_CORPUS").expect("TCTKIT_CORPUS names the corpus folder").into()
}

fn quoted(name: &str) -> String {
    format!("'{}'", corpus().join(name).display())
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_reads_and_round_trips() {
    let (mut files, mut messagepack) = (0, 0);
    for entry in walkdir::WalkDir::new(corpus())
        .into_iter()
        .map(Result::unwrap)
        .filter(|e| e.path().is_file())
    {
        if ["MAKEIT.TXT", "README.md", ".gitattributes", "Buffer2_join.DES"]
            .iter()
            .any(|&name| entry.file_name() == name)
        {
            continue;
        }
        assert_round_trips(entry.path());
        files += 1;
        let bytes = std::fs::read(entry.path()).unwrap();
        if let (Format::Pitct, Content::Automaton(automaton)) =
            (tctkit_formats::read(&bytes).unwrap().format, content(entry.path()))
        {
            assert!(encode(&automaton, Format::Pitct) == bytes, "{entry:?}");
            messagepack += 1;
        }
    }
    assert!(files > 140 && messagepack > 10, "{files} {messagepack}");
    Folder::new()
        .run(&format!("show {}", quoted("odd/Buffer2_join.DES")))
        .fails("bad transition [3, 25, 4]");
}

#[test]
#[ignore = "needs the corpus"]
fn logs_are_confirmed() {
    let good = ["agv", "small-factory", "transfer-line", "transfer-line-32bit", "localize"]
        .map(quoted)
        .join(" ");
    let report = Folder::new().ok(&format!("verify --json {good}")).json();
    let [confirmed, unverifiable] =
        ["confirmed", "unverifiable"].map(|key| report[key].as_f64().unwrap());
    assert!(
        report["mismatched"] == 0 && confirmed / (confirmed + unverifiable) >= 0.95,
        "{report}"
    );
    // Its `[mark 3,3]` for the markers 0 and 3 is how MATLAB's script logs them.
    let report = Folder::new().ok(&format!("verify --json {}", quoted("stale-log"))).json();
    assert_eq!(report["remarks"].as_array().unwrap().len(), 2);
}

#[test]
#[ignore = "needs the corpus"]
fn reductions_are_no_larger_than_tcts() {
    for (plant, supervisor, tcts) in [
        ("agv/AGV.DES", "agv/ZWSISSUP.DES", 494),
        ("transfer-line/PLANT.DES", "transfer-line/SUP.DES", 28),
    ] {
        assert!(
            Folder::new()
                .ok(&format!("supreduce {} {} --json", quoted(plant), quoted(supervisor)))
                .size()
                .0
                <= tcts
        );
    }
    let agents = ["M1", "M2", "TU"].map(|agent| quoted(&format!("localize/{agent}.DES"))).join(" ");
    let report = Folder::new()
        .ok(&format!(
            "localize {} {} --json --agent {agents}",
            quoted("localize/PLANT.DES"),
            quoted("localize/SUP.DES")
        ))
        .json();
    for (at, tcts) in [2, 3, 3].into_iter().enumerate() {
        assert!(report["controllers"][at]["states"].as_u64().unwrap() <= tcts);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn make_rebuilds_the_folders_that_have_a_log() {
    for name in
        ["agv", "small-factory", "transfer-line", "transfer-line-32bit", "localize", "stale-log"]
    {
        let folder = Folder::new();
        folder.ok(&format!("make {} -o new", quoted(&format!("{name}/MAKEIT.TXT"))));
        folder.ok("verify new").says(" 0 mismatched, 0 unverifiable");
        let report = folder.run(&format!("diff {} new --json", quoted(name))).json();
        // Only reductions and their control data differ. One printout has the name of no DES.
        let files = report["files"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|file| file["verdict"] != "identical");
        let others: Vec<&str> = files.map(|file| file["name"].as_str().unwrap()).collect();
        let is_expected =
            |file: &&str| file.contains("SIMSUP") || (name, *file) == ("localize", "SUPDAT");
        assert!(others.iter().all(is_expected), "{name}: {others:?}");
    }
}
