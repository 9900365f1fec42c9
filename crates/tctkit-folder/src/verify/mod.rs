//! Replays a log in memory, and checks its folder against it.

mod judge;
mod localization;
mod replay;
mod stored;

pub(crate) use localization::agent_comes_first;
pub use replay::{Status, verify};
