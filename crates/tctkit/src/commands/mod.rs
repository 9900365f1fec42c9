//! One function for each command.

mod batch;
mod call;
mod check;
mod compare;
mod compose;
mod control;
mod convert;
mod convert_tree;
mod diff_folders;
mod dispatch;
mod document;
mod exchange;
mod export_model;
mod make;
mod modular;
mod procedures;
mod report;
mod run;
mod shell;
mod show;
mod show_model;
mod simulate;
mod supcon;
mod system;
mod verify;

pub use dispatch::run;
pub use document::{size_of, systems};
