//! The jobs of behavior composition, and the round trip through TCT.

mod approximate;
mod compose;
mod controller;
mod controller_answers;
mod document;
mod export;
mod export_folder;
mod import;
mod picture;
mod table;

pub use approximate::{Approximate, Approximated};
pub use compose::{Compose, Composed};
pub use controller::ControllerDialogue;
pub(crate) use document::DocumentFile;
pub use document::{size_of, systems};
pub use export::{Export, ExportSource, Exported};
pub use import::{Import, Imported, Origin};
pub use picture::{generator_picture, problem_picture};
pub(crate) use table::{table, title};
