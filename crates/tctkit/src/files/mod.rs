//! From paths to values and back.

mod any;
mod export;
mod input;
mod picture;

pub use any::{Any, controller_file, holds_model};
pub use export::{SCRIPT, import_remarks, stage_export, stage_network};
pub use input::{
    is_for_whole, is_whole, load, model, only, operands, parts, paths, problem, save_whole, text,
};
pub use picture::{generator_picture, problem_picture};
pub use tctkit_folder::internal::paths::{
    bytes, extension_of, folder_of, is_called, is_same, is_stream, safe_name, stem, walk,
};
pub use tctkit_folder::internal::{
    Destination, Drawing, Filling, Input, Item, Job, MANIFEST, Target, is_model,
};
pub use tctkit_folder::{Value, Wanted, find};
