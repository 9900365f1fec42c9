//! Supervisory control and behavior composition, with the files and the answers of Wonham's TCT.
//!
//! This crate is the `tctkit` program, and the one dependency that gives all of its libraries.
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
pub use tctkit_composition as composition;
pub use tctkit_diagrams as diagrams;
pub use tctkit_folder as folder;
pub use tctkit_formats as formats;
pub use tctkit_models as models;
pub use tctkit_synthesis as synthesis;

mod answer;
mod args;
mod cleanup;
mod commands;
mod console;
mod context;
mod describe;
mod examples;
mod failure;
mod files;
mod peer;
mod program;
mod progress;
mod prompt;
mod watchdog;

/// For tctkit's own program and bindings. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::commands::{size_of, systems};
    pub use crate::examples::EXAMPLES;
    pub use crate::failure::Failure;
    pub use crate::files::{generator_picture, import_remarks, problem_picture, stage_export};
    pub use crate::program::{main, out_of_memory};
}
