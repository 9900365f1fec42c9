//! The controller of least expected cost, or the one that serves the most where none is safe.
//!
//! The problem is listed as a Markov decision process, in which equal behaviors are not told apart.
//! Its safe part is found first, and the values are then computed by value iteration.

mod optimum;
mod process;
mod teams;
mod values;

pub use optimum::{Best, Expectation};
