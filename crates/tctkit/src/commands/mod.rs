//! From each command to its job.

mod batch;
mod dialogues;
mod dispatch;
mod procedures;
mod request;
mod shell;
mod supcon;

pub use batch::cmdline;
pub use dispatch::run;
pub use request::context;
pub use shell::shell;
