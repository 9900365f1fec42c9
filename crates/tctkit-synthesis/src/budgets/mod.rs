//! Limits on long work, and the race in which several strategies share them.
//!
//! Nothing here knows what is being computed.

pub mod allowance;
pub mod budget;
pub mod give_up;
pub mod parallel;
pub mod race;
pub mod work_clock;
