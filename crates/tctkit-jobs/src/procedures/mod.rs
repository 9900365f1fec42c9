//! The jobs that run TCT's procedures on files, one by one or from a script or a log.

mod call;
mod control;
mod findings;
mod make;
mod verify;

pub use call::RunCall;
pub(crate) use call::{warn_of_cautions, with_declarations};
pub use control::{Localize, Localized, Supreduce};
pub use findings::Called;
pub(crate) use findings::tell_control_data;
pub use make::{Make, Ran};
pub use verify::{Verified, Verify};
