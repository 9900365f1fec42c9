//! Each thing that a user asks of tctkit, as a request and a report.
//!
//! A *job* reads its inputs, computes, and writes its results. Its request, such as [`Synthesize`], is
//! built by its builder and run in a [`Context`]. What comes back is a [`Report`], which can word itself
//! and give its JSON. The program and the Python package both only do that, so they cannot disagree.
//!
//! Nothing here prints, exits or knows the name of a flag. A [`Front`] receives the warnings, and words
//! the [`Advice`] that depends on how the user asked.
//!
//! ```
//! use tctkit_jobs::{Context, ModelSource, Report, Synthesize};
//!
//! let folder = tempfile::tempdir()?;
//! let file = folder.path().join("lamp.cif");
//! let lamp = "plant Lamp: controllable on; location Off: initial; marked; edge on goto On; \
//!     location On; end";
//! std::fs::write(&file, lamp)?;
//!
//! let request = Synthesize::builder().model(ModelSource::File(file)).build();
//! let report = request.run(&mut Context::default())?;
//! assert_eq!(report.text(), "supervisor: 1 state, 0 transitions");
//! assert!(report.json().starts_with(r#"{"states":1,"transitions":0,"empty":false"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod comparison;
mod composition;
mod context;
mod dialogue;
mod documents;
mod error;
mod front;
mod output;
mod procedures;
mod reading;
mod report;
mod synthesis;
mod systems;

pub use comparison::{
    AutomataCompared, Compared, Crosscheck, Crosschecked, Diff, LoopsCompared, Tct,
};
pub use composition::{
    Approximate, Approximated, Compose, Composed, ControllerDialogue, Export, ExportSource,
    Exported, Import, Imported, Origin, generator_picture, problem_picture, size_of, systems,
};
pub use context::Context;
pub use dialogue::Dialogue;
pub use documents::{Check, Checked, Convert, Converted, Show, Shown};
pub use error::{Error, ErrorKind, Result};
pub use front::{Advice, Front, Silent};
pub use output::Output;
pub use procedures::{
    Called, Localize, Localized, Make, Ran, RunCall, Supreduce, Verified, Verify,
};
pub use reading::{Given, ModelSource};
pub use report::{Report, Summary};
pub use synthesis::{
    BlockingChecked, Modular, Modularized, Nonblocking, Supervisor, Synthesize, Synthesized,
};
pub use systems::{
    Answered, Ask, Control, Deploy, Deployed, Explained, Page, Paged, Question, Simulation, System,
    Why, go_to, replay, replay_witness,
};
