//! What a user asks of a closed loop: which states it can reach, what never happens in it, and whether
//! another one behaves alike.
//!
//! Each function takes a model of plants alone, such as a closed loop's normalized one, unless it says otherwise.

mod census;
mod languages;
mod listed;
mod subsets;
mod ways;

pub use census::{Census, census};
pub use languages::{Distinction, distinction};
pub use ways::{Refusal, Search, Witness, start_for};
