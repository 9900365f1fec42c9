//! TCT's printouts: PDS for an automaton and PDT for control data.

mod read;
mod write;

pub(crate) use read::{is_pds_title, read_pds, read_pdt};
pub(crate) use write::{write_pds, write_pdt};

/// How the sentence under a PDT's name begins.
pub(crate) const PDT_PREAMBLE: &str = "control data are displayed";
