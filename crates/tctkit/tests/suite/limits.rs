//! Hostile and damaged input.

use crate::support::{Folder, problem_text};
use tctkit_testing::samples::{FSM, GEN, XML};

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
