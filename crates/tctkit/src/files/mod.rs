//! From paths to values and back.

mod any;
mod export;
mod input;
mod output;
mod picture;

pub use any::{Any, controller_file};
pub use export::{MANIFEST, import_remarks, stage_export};
pub use input::{Input, Origin, automata, load, model, prepare, problem, text};
pub use output::{Destination, extension};
pub use picture::{Drawing, generator_picture, problem_picture, render};
pub use tctkit_folder::internal::paths::{
    bytes, extension_of, folder_of, is_called, is_same, is_stream, safe_name, stem, walk,
};
pub use tctkit_folder::internal::{Target, is_model, split};
pub use tctkit_folder::{Transaction, Value, Wanted, find};
