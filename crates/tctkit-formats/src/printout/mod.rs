//! TCT's printouts: PDS for an automaton and PDT for control data.

mod read;
mod write;

pub(crate) use read::{PDT_PREAMBLE, is_pds_title, read_pds, read_pdt};
pub(crate) use write::{write_pds, write_pdt};
