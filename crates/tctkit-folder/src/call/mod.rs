//! The one table of calls behind every front.

mod caution;
mod edit;
mod finding;
mod procedure;
mod request;
mod run;
mod sight;
mod traits;

pub use caution::Caution;
pub(crate) use edit::Change;
pub use edit::Edit;
pub use finding::{Finding, Outcome, Value};
pub use procedure::Procedure;
pub use request::Call;
pub use sight::Sight;
