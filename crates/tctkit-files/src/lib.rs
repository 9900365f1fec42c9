//! How tctkit uses the machine: finding and reading files, writing them whole or not at all, the event
//! maps of folders, other programs, and the watch on time and memory.
//!
//! A [`FileStore`] reads the inputs of one job and gives their events one label for each name. The
//! job's results go into a [`Transaction`], which the store commits so that no file of the user's is
//! lost. Nothing here prints or exits. What a person should know comes back as a [`Warning`].
//!
//! ```
//! use tctkit_files::{Transaction, Wanted, find};
//!
//! let folder = tempfile::tempdir()?;
//! let mut transaction = Transaction::default();
//! transaction.stage_bytes(&folder.path().join("Plant.des"), "...")?;
//! assert!(find(&folder.path().join("PLANT"), Wanted::Automaton).is_err());
//!
//! transaction.commit()?;
//! assert!(find(&folder.path().join("PLANT"), Wanted::Automaton).is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod disk;
mod error;
mod machine;
mod mistake;
mod store;
mod value;
mod warning;
pub mod words;

pub use disk::{
    Filling, Job, Listing, Safeguards, Standing, Target, Transaction, Wanted, find, find_folder,
    fingerprint, is_model, neighbours, paths, pending, read_document, unfinished_write,
};
pub use error::{Error, Obstacle};
pub use machine::{Graphviz, Overrun, Scratch, Watch, memory};
pub use mistake::{Mistake, nearest};
pub use store::{
    Destination, Drawing, FileStore, Input, Item, MAX_DRAWN, Register, Sources, under_ready,
};
pub use value::Value;
pub use warning::Warning;
