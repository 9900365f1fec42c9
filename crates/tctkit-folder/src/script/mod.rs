//! Running lines in TCT's notation in a folder.

mod log;
mod make;
mod parse;
mod record;
mod workspace;

pub use log::LOG;
pub use make::Made;
pub use parse::Script;
pub use record::Logged;
pub(crate) use workspace::Workspace;
