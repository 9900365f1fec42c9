//! What TCT's FD command accepts.

/// The most states that TCT's FD command accepts.
pub(super) const FD_STATES: u64 = 2_000_000;
/// The largest label that it accepts.
pub(super) const FD_LABEL: u64 = 9999;
/// The vocal outputs that it accepts.
pub(super) const FD_OUTPUTS: std::ops::RangeInclusive<u64> = 10..=99;
/// Lines must be shorter than this.
pub(super) const FD_LINE: usize = 250;
