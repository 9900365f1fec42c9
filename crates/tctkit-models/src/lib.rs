//! A [`Model`]: components with their roles, and what one step of them is.
//!
//! ```
//! use tctkit_automata::{Automaton, EventNames, Kind};
//! use tctkit_models::{Component, Model};
//!
//! let machine = Automaton::from_triples(2, [0], [(0, 1, 1), (1, 2, 0)])?;
//! let once = Automaton::from_triples(2, [1], [(0, 1, 1)])?;
//! let components = vec![
//!     Component::new("machine", Kind::Plant, machine),
//!     Component::new("once", Kind::Specification, once),
//! ];
//! let model = Model::new(components, EventNames::new());
//! assert_eq!(model.events().len(), 2);
//! # Ok::<(), tctkit_automata::Error>(())
//! ```

mod component;
mod model;
mod step;

pub use component::Component;
pub use model::Model;
#[doc(hidden)]
pub use step::Outcome;
