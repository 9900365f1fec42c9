//! ADS, TCT's text input.

mod limits;
mod line;
mod lint;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{beyond_tct, write};
