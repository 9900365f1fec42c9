//! Classic TCT's binary DES and DAT, in the 32-bit and the 64-bit dialect.

mod layout;
mod read;
mod write;

pub(crate) use read::{read, recognises};
pub(crate) use write::write;
