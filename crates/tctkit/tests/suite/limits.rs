//! Hostile and damaged input.

use crate::other_tools::{FSM, GEN, XML};
use crate::support::{Folder, encode, fixture, load, problem_text};
use fastrand::Rng;
use tctkit_composition::Problem;
use tctkit_formats::{Content, Format, event_map, makeit, read};

const FORMATS: [Format; 9] = {
    use Format::*;
    [Ads, Des, Des32, Pitct, Pds, Json, Gen, Fsm, Xml]
};

#[cfg(target_os = "linux")]
fn in_one_gigabyte(folder: &Folder, arguments: &str) -> crate::support::Run {
    let mut shell = assert_cmd::Command::new("sh");
    shell
        .args(["-c", "ulimit -v 1000000 && exec \"$@\"", "sh", crate::support::PROGRAM])
        .args(arguments.split(' '));
    shell.current_dir(folder.path("")).output().unwrap().into()
}

#[cfg(target_os = "linux")]
#[test]
fn declared_sizes_and_deep_nesting_are_refused_within_a_gigabyte() {
    let classic = |tail: &[i64]| {
        [
            &b"x\x1aZ8^0L;2\x55\xaa\x00\xff"[..],
            &tail.iter().flat_map(|w| w.to_le_bytes()).collect::<Vec<_>>(),
        ]
        .concat()
    };
    let entities: String = (1..10)
        .map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let deep = |open: &str| open.repeat(200_000);
    let cases: Vec<(Vec<u8>, &str)> = vec![
        ("State size: 2000000000\nMarker states: *\nTransitions:\n".into(), "too large"),
        ("State size: 99999999999999999999999\n".into(), "whole number"),
        ("G # states: 2000000000 state set: 0 ... 1999999999".into(), "too large"),
        ("control data:\n2000000000: 1\n".into(), "too large"),
        (classic(&[0, 2_000_000_000, 0, -1, -1, -1]), "too large"),
        (classic(&[7 | i64::from(i32::MAX) << 32]), "truncated"),
        (classic(&[0, 1, 0, -1, 0, 0xFFFF]), "truncated"),
        (b"\x85\xa6states\xdf\x7f\xff\xff\xff".into(), "truncated"),
        (b"\x85\xa4name\xdb\x7f\xff\xff\xff".into(), "truncated"),
        (b"\x83\xa4size\xce\x7f\xff\xff\x00\xa4init\x00\xa6states\x80".into(), "0 states are listed"),
        ([&b"\x81\xa6states\x81\x00\x81\xa4next"[..], &[0x91; 200_000]].concat(), "expected a pair"),
        (r#"{"format": "tctkit-automaton", "version": 1, "states": 2000000000, "marked": [], "transitions": []}"#.into(), "too large"),
        (format!(r#"{{"format": "tctkit-automaton", "version": 1, "marked": {}{}}}"#, deep("["), deep("]")).into(), "JSON"),
        (format!(r#"{{"behavior": [], "target": {}{}}}"#, deep("["), deep("]")).into(), "expected a table"),
        (format!("[target]\ninitial = {}", deep("[")).into(), "TOML"),
        (format!("[target]\n{}a = 1", deep("a.")).into(), "TOML"),
        (GEN.replace("5 6 <", "5 4000000000 <").into(), "too large"),
        (FSM.replacen('2', "2000000000", 1).into(), "truncated"),
        (XML.replace("<Automata>", &format!("<!DOCTYPE a [<!ENTITY e0 \"ha\">{entities}]><Automata>")).into(), "entities"),
        (format!("<Automata>{}", deep("<a>")).into(), "nested"),
    ];
    for (bytes, message) in cases {
        in_one_gigabyte(Folder::new().write("bad", bytes), "show bad")
            .fails("error: bad: ")
            .warns(message);
    }
    let folder = Folder::new();
    folder.write(
        "MAKEIT.TXT",
        format!("A = Create(A,{})\nB = Create(B,[mark all])  (2000000000,0)\n", deep("[")),
    );
    in_one_gigabyte(&folder, "verify .").exits(0).says("2 unverifiable");
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error_and_diagrams_take_only_what_they_need() {
    let folder = Folder::new();
    folder
        .write("big.ADS", "State size: 16000000\nMarker states:\nTransitions:\n")
        .write("p.toml", problem_text("mining"));
    let events: Vec<String> = (0..40).map(|event| event.to_string()).collect();
    in_one_gigabyte(&folder, &format!("selfloop big.ADS --events {} -o out.DES", events.join(",")))
        .fails("out of memory");
    assert_eq!(folder.list(""), ["big.ADS", "p.toml"]);
    in_one_gigabyte(&folder, "compose p.toml --engine symbolic --max-nodes 2000000000").exits(0);
}

#[test]
fn no_truncated_file_is_read_as_another_automaton() {
    let whole = load(&fixture("golden/machine/G.DES"));
    // An ADS file has no end mark: cut after a line, it is a whole file.
    for format in FORMATS.into_iter().filter(|&format| format != Format::Ads) {
        let bytes = encode(&whole, format);
        let expected = read(&bytes).unwrap().content;
        for length in 0..bytes.len() {
            assert!(
                read(&bytes[..length]).ok().is_none_or(|document| document.content == expected),
                "{format} cut at {length}"
            );
        }
    }
}

fn mutated(sample: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len());
        let end = bytes.len().min(at + rng.usize(1..12));
        match rng.u8(..5) {
            0 => bytes[at] = rng.u8(..),
            1 => bytes[at] = *rng.choice(b"0129 \n\"[]<>,:#\xff\x1a").unwrap(),
            2 => _ = bytes.drain(at..end),
            3 => _ = bytes.splice(at..at, "é\u{a0}".bytes()),
            _ => {
                _ = bytes.splice(
                    at..at,
                    sample[at.min(sample.len())..end.min(sample.len())].iter().copied(),
                )
            }
        }
    }
    bytes
}

#[test]
fn mutated_files_are_refused_or_read_consistently() {
    let machine = load(&fixture("golden/machine/G.DES"));
    let mut samples: Vec<Vec<u8>> =
        FORMATS.iter().map(|&format| encode(&machine, format)).collect();
    samples.extend(
        ["VOCAL_PDS.TXT", "R_PDT.TXT", "R.DAT"]
            .map(|name| std::fs::read(fixture("golden/machine").join(name)).unwrap()),
    );
    samples.extend(
        [GEN, FSM, XML, "# names\n1=on\n2=\\u00e9\\\n  x\n", crate::verify::LOG].map(Vec::from),
    );
    samples.push(problem_text("painting-arms-final").into());
    let (rng, mut accepted) = (&mut Rng::with_seed(7), [0; 4]);
    for sample in samples.iter().cycle().take(40_000) {
        let bytes = mutated(sample, rng);
        if let Ok(Content::Automaton(automaton)) = read(&bytes).map(|document| document.content)
            && automaton.state_count() < 10_000
        {
            assert_eq!(
                read(&encode(&automaton, Format::Des)).unwrap().content,
                Content::Automaton(automaton)
            );
            accepted[0] += 1;
        }
        if let Ok(names) = event_map::read(&bytes) {
            assert_eq!(event_map::read(event_map::write(&names, &bytes).as_bytes()), Ok(names));
            accepted[1] += 1;
        }
        if let Ok(problem) = Problem::parse(&String::from_utf8_lossy(&bytes)) {
            assert_eq!(Problem::parse(&problem.to_toml()).unwrap().to_json(), problem.to_json());
            accepted[2] += 1;
        }
        accepted[3] += usize::from(makeit::read(&bytes).is_ok_and(|entries| !entries.is_empty()));
    }
    assert!(accepted.iter().all(|&count| count > 100), "{accepted:?}");
}
