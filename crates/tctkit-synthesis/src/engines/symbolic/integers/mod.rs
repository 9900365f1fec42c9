//! Wide integers.
//!
//! One level with an edge for each value makes a comparison or a copy quadratic in the range. So an
//! integer with many values is first [narrowed](narrowing) to those that it can reach, and if they are still
//! many, it is spread over several levels as binary [digits]. The digits of integers that are added or
//! compared are [interleaved](layout), and the guards are put back into terms of whole integers by
//! [`conditions`].

pub mod conditions;
pub mod digits;
pub mod layout;
pub mod narrowing;
pub mod sums;
#[cfg(test)]
mod tests;
