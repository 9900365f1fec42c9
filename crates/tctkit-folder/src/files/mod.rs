//! From names to files, and from values to files that are replaced whole.

mod documents;
mod listing;
mod lock;
pub mod lookup;
pub mod paths;
pub mod pending;
mod preferences;
mod register;
mod target;
mod transaction;

pub use documents::{is_model, read_document, split};
pub use listing::Listing;
pub use lookup::{Wanted, find};
pub use register::Register;
pub use target::Target;
pub use transaction::Transaction;
