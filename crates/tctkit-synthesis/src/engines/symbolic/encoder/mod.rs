//! Conditions and expressions as sets of one forest.
//!
//! [`truths`] says what becomes of a truth value, and [`numbers`] what becomes of a number.

mod numbers;
mod sum;
mod truths;

pub(crate) use truths::{Encoder, Seat, When};
