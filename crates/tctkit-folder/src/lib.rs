//! A TCT working folder: calls of procedures, TCT's notation for them, scripts, the log and the batch
//! protocol.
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
pub mod evidence;
mod notation;
mod script;
mod verify;

/// The earlier name of [`Projection`].
pub use call::Projection as Sight;
pub use call::{Call, Caution, Edit, Finding, Outcome, Projection};
pub use compare::{FolderComparison, Pairing, compare_folders, compare_folders_under};
pub use script::{LOG, Logged, Made, Script};
pub use tctkit_files::{
    Error, Mistake, Obstacle, Register, Transaction, Value, Wanted, Warning, find,
};
pub use verify::{Status, verify};

/// For tctkit's own program and bindings. It may change in any release.
///
/// `Procedure` is exhaustive, so that the compiler names each front that lacks a new one. That keeps
/// it from being promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::batch::{answer_batch, batch_folder};
    pub use crate::call::Procedure;
    pub use crate::notation::events;
}
