//! Supervisory control and behavior composition, with the files and the answers of Wonham's TCT.
//!
//! This crate is the `tctkit` program, and the one dependency that gives all of its libraries. With
//! `default-features = false` it is only those, without the feature `cli` and what that needs.
//!
//! ```
//! use tctkit::automata::Automaton;
//! use tctkit::synthesis::{Budget, sync};
//!
//! let first = Automaton::from_triples(2, [0], [(0, 1, 1), (1, 2, 0)])?;
//! let second = Automaton::from_triples(2, [0], [(0, 3, 1), (1, 4, 0)])?;
//! assert_eq!(sync(&[&first, &second], &Budget::default())?.state_count(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use tctkit_automata as automata;
pub use tctkit_cif as cif;
pub use tctkit_composition as composition;
pub use tctkit_deploy as deploy;
pub use tctkit_diagrams as diagrams;
pub use tctkit_files as files;
pub use tctkit_folder as folder;
pub use tctkit_formats as formats;
pub use tctkit_jobs as jobs;
pub use tctkit_models as models;
pub use tctkit_synthesis as synthesis;

mod examples;

pub use examples::{EXAMPLE_MODELS, EXAMPLE_PROBLEMS};

#[cfg(feature = "cli")]
mod advice;
#[cfg(feature = "cli")]
mod allocator;
#[cfg(feature = "cli")]
mod answer;
#[cfg(feature = "cli")]
mod args;
#[cfg(feature = "cli")]
mod cleanup;
#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod console;
#[cfg(feature = "cli")]
mod printer;
#[cfg(feature = "cli")]
mod program;
#[cfg(feature = "cli")]
mod progress;
#[cfg(feature = "cli")]
mod prompt;
#[cfg(feature = "cli")]
mod signals;
#[cfg(feature = "cli")]
mod watchdog;

/// The program itself, for its executable and for the command that the Python package installs. It may
/// change in any release.
#[doc(hidden)]
#[cfg(feature = "cli")]
pub mod program_entry {
    pub use crate::allocator::Reporting;
    pub use crate::program::{main, out_of_memory};
}
