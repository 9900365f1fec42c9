//! A real TCT. No shell is involved, and no user's name reaches it
//! as an argument.

mod classic;
mod pitct;
mod process;
mod tct;

pub use tct::Tct;
