//! ADS, TCT's text input.

mod line;
mod lint;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{beyond_tct, write};

/// The most states that TCT's FD command accepts.
const FD_STATES: u64 = 2_000_000;
/// The largest label that it accepts.
const FD_LABEL: u64 = 9999;
/// The vocal outputs that it accepts.
const FD_OUTPUTS: std::ops::RangeInclusive<u64> = 10..=99;
/// Lines must be shorter than this.
const FD_LINE: usize = 250;
