//! Seeded inputs and naive twins, which the tests of several crates share. It is not published.

mod files;
mod fixtures;
pub mod mutation;
pub mod naive;
pub mod problems;
pub mod random;
pub mod samples;
pub mod sketch;
pub mod tools;

pub use files::{assert_round_trips, content, encode, load};
pub use fixtures::{
    automaton, budget, fixture, from_json, json_lines, problem_text, problems_folder, root, size,
};
