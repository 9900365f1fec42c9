//! A closed loop as C, an Arduino sketch, Structured Text or a web page. The product of its components
//! is never built.
//!
//! ```
//! use tctkit_automata::{Automaton, EventNames, Kind};
//! use tctkit_deploy::{Target, generate};
//! use tctkit_models::{Component, Model, ClosedLoop};
//!
//! let lamp = Automaton::from_triples(2, [0], [(0, 1, 1), (1, 2, 0)])?;
//! let system = ClosedLoop::as_is(Model::new(vec![Component::new("lamp", Kind::Plant, lamp)], EventNames::new()));
//! let files = generate(&system, Target::C, "sup", None)?;
//! assert!(files.iter().any(|file| file.path == "sup.h" && file.content.contains("int sup_step(")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binding;
mod declarations;
mod error;
mod expressions;
mod files;
mod machine;
mod naming;
mod page;
mod scan;
mod spelling;
mod target;

pub use binding::Binding;
pub use error::Error;
pub use files::warnings;
pub use files::{File, generate};
pub use page::{Drawings, page, page_with_drawings};
pub use target::Target;
