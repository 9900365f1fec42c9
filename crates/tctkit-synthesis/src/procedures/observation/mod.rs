//! Control under partial observation (Wonham and Cai, 2019, chapter 6).
//!
//! P erases the *null* events, and two strings are *lookalikes* when P makes them equal.

mod natobs;
mod normal;
mod observ;
mod refusals;
mod relative;
mod sublanguage;
mod supqc;
mod track;
mod twins;

pub use natobs::{NaturalObserver, natobs};
pub use normal::{supnorm, supscop};
pub use observ::{Confusion, Observability, observ, observ_failures};
pub use relative::{supconrobs, suprobs};
pub use sublanguage::{Requirement, Sublanguage};
pub(crate) use supqc::cells;
pub use supqc::{Quotient, Strength, supqc};
