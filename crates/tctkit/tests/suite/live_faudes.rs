//! `.gen` files against the real libFAUDES, both ways.

use crate::support::{Folder, automaton, budget, encode, oracle, random, size};
use fastrand::Rng;
use serde_json::json;
use tctkit_automata::{Event, EventNames};
use tctkit_formats::{Content, Format, write_automaton};
use tctkit_synthesis::{Verdict, bfs, compare};

#[test]
#[ignore = "needs libFAUDES"]
fn what_we_write_comes_back_from_libfaudes_unchanged() {
    let (folder, mut names) = (Folder::new(), EventNames::new());
    for (label, name) in [(0, "a b"), (1, "é\"#"), (2, "<x>&'"), (3, "+C+"), (4, "%41")] {
        names.insert(Event::from(label), name).unwrap();
    }
    let automata: Vec<_> = (0..200)
        .map(|seed| random::automaton(&mut Rng::with_seed(seed)))
        .filter(|a| a.vocal_states().is_empty())
        .collect();
    let mut jobs = Vec::new();
    for (at, automaton) in automata.iter().enumerate() {
        let mut bytes = Vec::new();
        write_automaton(automaton, Format::Gen, "a \"name\"", &names, &mut bytes).unwrap();
        folder.write(&format!("ours{at}.gen"), bytes);
        jobs.push(json!(["copy", format!("theirs{at}.gen"), format!("ours{at}.gen")]));
    }
    let in_xml_form = |at| json!(["xcopy", format!("xml{at}.gen"), format!("ours{at}.gen")]);
    jobs.extend((0..automata.len()).map(in_xml_form));
    for (at, (automaton, counts)) in
        automata.iter().zip(oracle::ask("faudes", &folder, &jobs)).enumerate()
    {
        assert_eq!(counts, json!(size(automaton)));
        for file in [format!("theirs{at}.gen"), format!("xml{at}.gen")] {
            let Content::Named(back) = crate::support::content(&folder.path(&file)) else {
                panic!("{file} has no names")
            };
            let back = back[0].label(&mut names.clone(), &names).unwrap();
            assert_eq!(encode(&back, Format::Ads), encode(automaton, Format::Ads), "{file}");
        }
    }
}

#[test]
#[ignore = "needs libFAUDES"]
fn libfaudes_closes_the_loop_with_our_supervisor_to_its_own() {
    const CASES: usize = 200;
    let folder = Folder::new();
    let mut jobs = Vec::new();
    let mut with_blocked_events = 0;
    for case in 0..CASES {
        let mut rng = Rng::with_seed(case as u64);
        let [plant, spec, ours, theirs] =
            ["plant", "spec", "ours", "theirs"].map(|name| format!("{name}{case}.gen"));
        for (file, made) in [(&plant, random::automaton(&mut rng)), (&spec, random::spec(&mut rng))]
        {
            let triples = made.transitions().map(|(s, e, t)| (s.index(), e.index(), t.index()));
            let triples: Vec<_> = triples.map(|(s, e, t)| (s as u64, e as u64, t as u64)).collect();
            let marked: Vec<_> = made.marked_states().map(|state| state.index() as u64).collect();
            let silent = automaton(made.state_count() as u64, &marked, &triples);
            folder.write(file, encode(&silent.declaring((0..8).map(Event::from)), Format::Gen));
        }
        folder.ok(&format!("supcon {plant} {spec} -o {ours}"));
        let closed_loop = folder.ok(&format!("sync {plant} {ours} --json")).json();
        let blocked = closed_loop["blocked"].as_array().unwrap().len();
        with_blocked_events += usize::from(closed_loop["states"] != 0 && blocked > 2);
        jobs.push(json!(["supcon", theirs, plant, spec]));
        jobs.push(json!(["same_closed_loop", plant, ours, theirs]));
    }
    assert!(with_blocked_events > CASES / 5, "{with_blocked_events}");
    for (case, answers) in oracle::ask("faudes", &folder, &jobs).chunks(2).enumerate() {
        assert_eq!(answers[1], true, "case {case}");
    }
}

#[test]
#[ignore = "needs libFAUDES"]
fn files_converted_in_separate_runs_give_libfaudes_supervisor() {
    let folder = Folder::new();
    let plant = [
        ["idle", "start", "busy"],
        ["busy", "finish", "idle"],
        ["busy", "break", "down"],
        ["down", "repair", "idle"],
        ["idle", "rush", "hot"],
        ["hot", "break", "down"],
    ];
    // It meets the events in another order, says nothing of control, and allows one breakdown.
    let spec = [
        ["x", "rush", "x"],
        ["x", "finish", "x"],
        ["x", "break", "a"],
        ["x", "start", "x"],
        ["a", "repair", "a"],
        ["a", "start", "a"],
        ["a", "finish", "a"],
    ];
    let events =
        [("start", true), ("finish", false), ("break", false), ("repair", true), ("rush", true)];
    let silent: Vec<_> = events.iter().rev().map(|&(name, _)| (name, false)).collect();
    let jobs = [
        json!(["make", "plant.gen", events, plant, ["idle"]]),
        json!(["make", "spec.gen", silent, spec, ["x", "a"]]),
        json!(["supcon", "sup.gen", "plant.gen", "spec.gen"]),
    ];
    assert_eq!(oracle::ask("faudes", &folder, &jobs)[2], json!([5, 6]));
    for (out, order) in [("one", ["plant", "spec", "sup"]), ("two", ["spec", "plant", "sup"])] {
        folder.write(&format!("{out}/.keep"), "");
        for name in order {
            folder.ok(&format!("convert {name}.gen -o {out}/{name}.DES"));
        }
        folder.ok(&format!("supcon {out}/plant.DES {out}/spec.DES -o {out}/ours.DES"));
        let [ours, theirs] =
            ["ours", "sup"].map(|name| bfs(&folder.load(&format!("{out}/{name}.DES"))).unwrap());
        assert_eq!(compare(&ours, &theirs, None, &budget()).unwrap().verdict, Verdict::Identical);
    }
}
