//! A model as one file of CIF, in the plainest syntax.

mod layout;
mod sharing;
mod text;

pub use text::{WriteError, write};
