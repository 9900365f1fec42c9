//! Automata and control data in the model of Wonham's TCT.
//!
//! States are `0..size` and state 0 is initial. Odd events are controllable. The alphabet of an
//! automaton is the set of events on its transitions, unless it [declares](Automaton::declaring)
//! more, as those of other tools may.
//!
//! ```
//! use tctkit_automata::{Automaton, Event, StateId};
//!
//! // A machine that is started (1) and finishes (0).
//! let machine = Automaton::from_triples(2, [0], [(0, 1, 1), (1, 0, 0)])?;
//! let start = Event::new(1)?;
//! assert!(start.is_controllable());
//! assert_eq!(machine.step(StateId::INITIAL, start), Some(StateId::new(1)?));
//! # Ok::<(), tctkit_automata::Error>(())
//! ```

mod automaton;
mod builder;
mod comparison;
mod control;
mod declarations;
mod declare;
mod error;
#[doc(hidden)]
pub mod events;
mod guards;
mod ids;
#[doc(hidden)]
pub mod internal;
mod numbers;
mod state_names;

pub use automaton::Automaton;
pub use builder::Builder;
pub use comparison::{Comparison, Summand};
pub use control::ControlData;
pub use declarations::Kind;
pub use error::Error;
pub use events::EventNames;
pub use guards::{Guard, GuardNode, Guards};
pub use ids::{Event, StateId};
pub use state_names::StateNames;
