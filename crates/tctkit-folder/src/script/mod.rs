//! Running lines in TCT's notation in a folder.

mod log;
mod make;
mod parse;
mod workspace;

pub use log::LOG;
pub use make::{Logged, Made};
pub use parse::Script;
pub(crate) use workspace::Workspace;
