//! Seeded inputs and naive twins, which the tests of several crates share. It is not published.

pub mod naive;
pub mod problems;
pub mod random;

use std::path::{Path, PathBuf};
use tctkit_automata::Automaton;
use tctkit_synthesis::Budget;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

pub fn fixture(name: &str) -> PathBuf {
    root().join("fixtures").join(name)
}

pub fn problem_text(name: &str) -> String {
    std::fs::read_to_string(fixture(&format!("problems/{name}.toml"))).unwrap()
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
