//! Text in CIF, the language of Eclipse ESCET, to a [`Model`](tctkit_models::Model) and back.
//!
//! Reading goes in stages: tokens, syntax, the instances with their names, and typed expressions.
//! Every piece keeps its span, so an error can show its line.
//!
//! ```
//! let text = "controllable tick;
//!             plant clock:
//!               disc int[0..3] hour;
//!               location: initial; marked; edge tick do hour := (hour + 1) mod 4;
//!             end";
//! let model = tctkit_cif::parse(text)?;
//! assert_eq!(model.variables()[0].name(), "clock.hour");
//! assert_eq!(tctkit_cif::parse(&tctkit_cif::write(&model)?)?.variables(), model.variables());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod habits;
mod lower;
mod read;
mod scopes;
mod source;
mod syntax;
mod tokens;
mod write;

pub use error::Error;
#[doc(hidden)]
pub use read::predicate;
pub use read::{Loader, parse, read, recognises};
pub use source::Source;
pub use write::{WriteError, write, write_in_namespace};
