//! The stored files, and small values.

use std::path::{Path, PathBuf};
use tctkit_automata::Automaton;
use tctkit_synthesis::Budget;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

pub fn fixture(name: &str) -> PathBuf {
    root().join("fixtures").join(name)
}

/// The example problems, which are built into the program.
pub fn problems_folder() -> PathBuf {
    root().join("crates/tctkit/problems")
}

pub fn problem_text(name: &str) -> String {
    std::fs::read_to_string(problems_folder().join(format!("{name}.toml"))).unwrap()
}

pub fn budget() -> Budget {
    Budget::default()
}

pub fn automaton(size: u64, marked: &[u64], transitions: &[(u64, u64, u64)]) -> Automaton {
    Automaton::from_triples(size, marked.iter().copied(), transitions.iter().copied()).unwrap()
}

pub fn size(automaton: &Automaton) -> (usize, usize) {
    (automaton.state_count(), automaton.transition_count())
}

/// An automaton as the files of TCT's answers hold it.
pub fn from_json(stored: &serde_json::Value) -> Automaton {
    let numbers =
        |key: &str| -> Vec<Vec<u64>> { serde_json::from_value(stored[key].clone()).unwrap() };
    let mut builder = tctkit_automata::Builder::new(stored["size"].as_u64().unwrap()).unwrap();
    for state in stored["marked"].as_array().unwrap() {
        builder.mark(state.as_u64().unwrap()).unwrap();
    }
    for pair in numbers("vocal") {
        builder.vocalize(pair[0], pair[1]).unwrap();
    }
    for triple in numbers("transitions") {
        builder.transition(triple[0], triple[1], triple[2]).unwrap();
    }
    builder.finish()
}

/// The lines of a fixture that has one JSON object on each.
pub fn json_lines(name: &str) -> Vec<serde_json::Value> {
    let text = std::fs::read_to_string(fixture(name)).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
