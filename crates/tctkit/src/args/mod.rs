//! The command line. Help, completions and parsing all come from these definitions.

mod arguments;
mod command;
mod lists;
mod options;
mod procedure;
pub mod system;
mod values;

pub use arguments::{Arguments, respelled};
pub use command::Command;
pub use lists::Reader;
pub use options::{Options, Output};
pub use procedure::{Partial, Procedure, Projected, Supcon, Unary, command_of};
pub use values::{Numbering, example_names};
