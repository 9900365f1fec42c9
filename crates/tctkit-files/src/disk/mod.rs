//! From names to files, and from values to files that are replaced whole.

mod commit;
mod documents;
mod filling;
mod listing;
mod lock;
mod lock_file;
mod lookup;
pub mod paths;
pub mod pending;
mod record;
mod safeguards;
mod slot;
mod target;
mod transaction;

pub use documents::{is_model, neighbours, read_document};
pub use filling::Filling;
pub use listing::Listing;
pub(crate) use lock::FolderLock;
pub use lookup::{Wanted, find, find_folder};
pub use record::{Job, fingerprint};
pub use safeguards::Safeguards;
pub use slot::unfinished_write;
pub use target::Target;
pub use transaction::{Standing, Transaction};
