//! A TCT working folder: names and their files, the event register, whole-or-nothing writes, calls of
//! procedures, scripts, the log and the batch protocol.
//!
//! However a procedure is asked for, the request becomes one [`Call`], and [`Call::run`] runs it.
//! Nothing here prints or exits. What a person should know comes back as a [`Warning`].
//!
//! ```
//! use tctkit_folder::{Script, Status, verify};
//! use tctkit_synthesis::Budget;
//!
//! let folder = tempfile::tempdir()?;
//! let file = folder.path().join("script.txt");
//! std::fs::write(&file, "M = Create(M,[mark 0],[tran [0,1,1],[1,2,0]])\nP = Project(M,Null[1])")?;
//!
//! let budget = Budget::default();
//! let made = Script::read(&file)?.make(folder.path(), None, &budget)?;
//! assert_eq!(made.entries[1].text, "P = Project(M,Null[1])  (1,1)");
//!
//! let checked = verify(&folder.path().join("MAKEIT.TXT"), &budget)?;
//! assert!(checked.iter().all(|(_, status)| matches!(status, Status::Confirmed(_))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod call;
mod compare;
#[allow(missing_docs)]
mod deployment;
mod error;
#[allow(missing_docs)]
mod export;
mod files;
#[allow(missing_docs)]
mod machine;
mod mistake;
mod notation;
mod reasons;
#[allow(missing_docs)]
mod review;
mod script;
#[allow(missing_docs)]
mod store;
mod verify;
mod warning;
mod words;

/// The earlier name of [`Projection`].
pub use call::Projection as Sight;
pub use call::{Call, Caution, Edit, Finding, Outcome, Projection, Value};
pub use compare::{FolderComparison, Pairing, compare_folders};
pub use error::{Error, Obstacle};
pub use files::{Transaction, Wanted, find};
pub use mistake::Mistake;
pub use script::{Logged, Made, Script};
pub use store::Register;
pub use verify::{Status, verify};
pub use warning::Warning;

/// For tctkit's own program and bindings. It may change in any release.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod internal {
    pub use crate::batch::{answer_batch, batch_folder};
    pub use crate::call::Procedure;
    pub use crate::compare::compare_folders_under;
    pub use crate::deployment::Deployment;
    pub use crate::export::{EXPORT, MANIFEST, Pair};
    pub use crate::files::{
        Filling, Job, Listing, Standing, Target, fingerprint, is_model, lookup::find_folder,
        neighbours, paths, pending, read_document, unfinished_write,
    };
    pub use crate::machine::{Graphviz, Overrun, Scratch, Watch, memory};
    pub use crate::notation::events;
    pub use crate::review::Review;
    pub use crate::script::LOG;
    pub use crate::store::{Destination, Drawing, FileStore, Input, Item, MAX_DRAWN, Sources};

    /// Phrases that several fronts share.
    pub mod words {
        pub use crate::reasons::*;
        pub use crate::words::*;
    }
}
