//! Wide integers.
//!
//! One level with an edge for each value makes a comparison or a copy quadratic in the range. So an
//! integer with many values is first [narrowed](narrowing) to those that it can reach, and if they are still
//! many, it is spread over several levels as binary [digits]. The digits of integers that are added or
//! compared are [interleaved](layout), and the guards are put back into terms of whole integers by
//! [`separation`].

pub mod conditions;
pub mod digits;
pub mod layout;
pub mod long_sums;
pub mod narrowing;
mod separation;
pub mod sums;
#[cfg(test)]
mod tests;
