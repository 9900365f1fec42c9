//! Seeded inputs and naive twins, which the tests of several crates share. It is not published.

mod files;
mod fixtures;
pub mod mutation;
pub mod naive;
pub mod problems;
pub mod random;
pub mod random_model;
pub mod samples;
pub mod tools;

pub use files::{assert_round_trips, content, encode, load};
pub use fixtures::{
    automaton, budget, fixture, from_json, json_lines, problem_text, problems_folder, root, size,
};

/// The value, or `None` if a seeded model was refused for a choice of targets. Any other error fails the test.
#[track_caller]
pub fn unless_nondeterministic<T>(outcome: Result<T, impl std::fmt::Display>) -> Option<T> {
    outcome.map_err(|error| assert!(error.to_string().contains("nondeterministic"), "{error}")).ok()
}
