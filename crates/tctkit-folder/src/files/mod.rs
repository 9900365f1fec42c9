//! From names to files, and from values to files that are replaced whole.

mod commit;
mod documents;
mod held;
mod listing;
mod lock;
pub mod lookup;
pub mod paths;
pub mod pending;
mod slot;
mod target;
mod transaction;

pub use documents::{is_model, neighbours, read_document};
pub use listing::Listing;
pub(crate) use lock::FolderLock;
pub use lookup::{Wanted, find};
pub use target::Target;
pub use transaction::Transaction;
