//! The `.gen` files of libFAUDES.

mod events;
mod read;
mod states;
mod symbols;
mod tokens;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
