//! The one table of calls behind every front.

mod caution;
mod edit;
mod finding;
mod procedure;
mod projection;
mod request;
mod run;
mod traits;

pub use caution::Caution;
pub(crate) use edit::Change;
pub use edit::Edit;
pub use finding::{Finding, Outcome};
pub use procedure::Procedure;
pub use projection::Projection;
pub use request::Call;
