//! The exchanges of classic TCT in `fixtures/golden/batch.jsonl`.

use std::collections::BTreeSet;
use std::path::Path;
use tctkit_automata::{ControlData, EventNames};
use tctkit_files::Graphviz;
use tctkit_folder::internal::answer_batch;
use tctkit_formats::{Content, Format, read, write_automaton, write_control_data};
use tctkit_testing::{budget, from_json, json_lines};

fn content(name: &str, stored: &serde_json::Value) -> Content {
    let automaton = from_json(stored);
    if !name.ends_with(".DAT") {
        return Content::Automaton(automaton);
    }
    let disabled = automaton.transitions().map(|(state, event, _)| (state, event)).collect();
    Content::ControlData(ControlData::new(Some(automaton.state_count()), disabled).unwrap())
}

fn files(folder: &Path) -> BTreeSet<String> {
    folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect()
}

/// Whether the request succeeded, and `ctct.rst`.
fn exchange(folder: &Path) -> (bool, Option<String>) {
    let answer = answer_batch(folder, &Graphviz::find(&[]), &budget()).unwrap();
    (answer.is_ok(), std::fs::read_to_string(folder.join("ctct.rst")).ok())
}

#[test]
fn the_exchanges_are_tcts_but_for_the_stated_departures() {
    let mut departures = 0;
    for case in json_lines("golden/batch.jsonl") {
        let name = case["name"].as_str().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        for (file, stored) in case["files"].as_object().unwrap() {
            let out = &mut std::fs::File::create(folder.join(file)).unwrap();
            match content(file, stored) {
                Content::Automaton(a) => {
                    write_automaton(&a, Format::Des, "", &EventNames::new(), out).unwrap()
                }
                Content::ControlData(d) => {
                    write_control_data(&d, Format::Des, "", &EventNames::new(), out).unwrap()
                }
                _ => unreachable!(),
            };
        }
        let mut expected_files = files(folder);
        if let Some(request) = case["prm"].as_str() {
            std::fs::write(folder.join("ctct.prm"), request).unwrap();
        }
        std::fs::write(folder.join("ctct.rst"), "0\r\nstale\r\n").unwrap();

        let (is_done, report) = exchange(folder);
        if name.starts_with("exlocalize") || ["unknown code", "missing operand"].contains(&name) {
            assert_eq!((is_done, report.as_deref()), (false, Some("9\r\n")), "{name}");
            assert!(!folder.join("R.DES").exists(), "{name}");
            departures += 1;
            continue;
        }
        // TCT had no Graphviz there, and left no report.
        if folder.join("R.GIF").exists() {
            assert_eq!(report.as_deref(), Some("0\r\n"), "{name}");
            continue;
        }
        assert_eq!(report.as_deref(), case["rst"].as_str(), "{name}");
        expected_files.extend(report.map(|_| "ctct.rst".into()));
        for (file, stored) in case["written"].as_object().unwrap() {
            let bytes = std::fs::read(folder.join(file)).unwrap();
            match stored.as_str() {
                Some(text) => assert_eq!(String::from_utf8(bytes).unwrap(), text, "{name}"),
                None => assert_eq!(read(&bytes).unwrap().content, content(file, stored), "{name}"),
            }
            expected_files.insert(file.clone());
        }
        assert_eq!(files(folder), expected_files, "{name}");
    }
    assert_eq!(departures, 5);
}

#[test]
fn requests_as_other_scripts_write_them() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let ask = |request: &str| {
        std::fs::write(folder.join("ctct.prm"), request.replace('/', "\r\n")).unwrap();
        exchange(folder).1.unwrap()
    };
    assert_eq!(ask("0/1/0/My G/2/0/-1/0 1 1/1 2 0/"), "0\r\n");
    // Names ignore case, and an absent transition is added.
    assert_eq!(ask("0/1/15/my g/V/1 3 1 10"), "0\r\n");
    assert!(ask("0/1/31/v/0").starts_with("0\r\n3\r\n5\r\n"));
    assert_eq!(ask("0/1/33/1/V/OUT"), "0\r\n");
    assert!(
        std::fs::read_to_string(folder.join("OUT.TXT")).unwrap().starts_with("V    # states: 3")
    );

    let before = files(folder);
    std::fs::write(folder.join("BAD.DES"), "junk").unwrap();
    for refused in
        ["0/1/2/BAD/R", "0/1/0/R/2/5 -1/", "0/1/0/R/2/-1/0 1 2", "0/1/2/V/..\\R", "0/1/1/V/R/x"]
    {
        assert_eq!(ask(refused), "9\r\n", "{refused}");
    }
    assert_eq!(files(folder).len(), before.len() + 1);
}

#[test]
fn a_damaged_request_gets_a_status() {
    let folder = tempfile::tempdir().unwrap();
    let machine = tctkit_testing::fixture("golden/machine/G.DES");
    for name in ["G", "K", "M1", "M2", "PL", "SP", "SUP", "V"] {
        std::fs::copy(&machine, folder.path().join(format!("{name}.DES"))).unwrap();
    }
    let cases = json_lines("golden/batch.jsonl");
    let requests =
        cases.iter().filter(|case| case["rst"].is_string()).filter_map(|case| case["prm"].as_str());
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut statuses = BTreeSet::new();
    for request in requests.cycle().take(1500) {
        let padded = request.to_owned() + &"\n".repeat(30);
        std::fs::write(
            folder.path().join("ctct.prm"),
            tctkit_testing::mutation::mutated(padded.as_bytes(), rng),
        )
        .unwrap();
        statuses.extend(exchange(folder.path()).1.and_then(|report| report.chars().next()));
    }
    assert_eq!(statuses, ['0', '2', '9'].into());
}
