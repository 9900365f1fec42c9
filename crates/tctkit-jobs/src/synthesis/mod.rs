//! The jobs on a model: its supervisor, its modular supervisors, and whether it blocks.

mod modular;
mod nonblocking;
mod pair;
mod review;
mod supervisor;
mod synthesize;

pub use modular::{Modular, Modularized};
pub use nonblocking::{BlockingChecked, Nonblocking};
pub(crate) use pair::{EXPORT, MANIFEST, Pair};
pub use review::Synthesized;
pub(crate) use review::tell_guards;
pub use supervisor::Supervisor;
pub use synthesize::Synthesize;
