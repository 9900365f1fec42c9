//! The procedures of Wonham's TCT, with TCT's results and state numbering, and the comparison of
//! results.
//!
//! A nondeterministic operand is taken by [`trim`], [`bfs`], [`selfloop`], [`allevents`], [`relabel`],
//! [`project`], [`supqc`], [`sync`], [`meet`] and [`nonconflict`], and within limits by [`isomorph`]. A result declares
//! an alphabet, unobservable events and forbidden states when its operands do. Procedures that can
//! outgrow their input take a [`Budget`].
//!
//! In the stated costs, *n* and *m* are the states and transitions of the operand or,
//! with several operands, of their reachable product.
//!
//! ```
//! use tctkit_automata::Automaton;
//! use tctkit_synthesis::{Budget, Numbering, condat, supcon};
//!
//! // A machine starts (1), and then finishes (0) or breaks (2). Breaking is not allowed.
//! let plant = Automaton::from_triples(2, [0], [(0, 1, 1), (1, 0, 0), (1, 2, 0)])?;
//! let spec = Automaton::from_triples(1, [0], [(0, 0, 0), (0, 1, 0)])?;
//!
//! let budget = Budget::default();
//! let supervisor = supcon(&plant, &spec, Numbering::Tct, &budget)?.automaton;
//! assert_eq!((supervisor.state_count(), supervisor.transition_count()), (1, 0));
//! assert!(condat(&plant, &supervisor, &budget)?.data.is_controllable());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod allowance;
mod budget;
mod compare;
mod condat;
mod count;
mod error;
mod force;
mod give_up;
mod graph;
mod hierarchy;
mod inherit;
mod lane;
mod minstate;
mod network;
mod observation;
#[doc(hidden)]
pub mod origins;
#[doc(hidden)]
pub mod parallel;
mod partition;
mod product;
mod project;
#[doc(hidden)]
pub mod race;
mod reduce;
mod subsets;
mod supcon;
mod symbolic;
mod unary;

pub use budget::{Budget, Progress};
pub use compare::{
    Comparison, Coupling, Difference, Isomorphism, Side, Verdict, compare, control_difference,
    difference, isomorph,
};
pub use condat::{Condat, condat};
pub use count::Count;
pub use error::Error;
pub use force::force;
pub use hierarchy::{NewOutputs, Vocalization, hiconsis, higen, outconsis, vocalize};
pub use minstate::minstate;
pub use network::{Blame, Cause, Modular, Why, blame, modular, simulator, supervise, why};
pub use network::{
    Engine, Nonblocking, Synthesis, nonblocking, nonblocking_model, synthesize, synthesize_model,
};
#[doc(hidden)]
pub use network::{
    Never, NeverAllowed, Plan, Solution, check_model, initial_state, list_model, with_start,
};
pub use observation::{
    Confusion, NaturalObserver, Observability, Quotient, Requirement, Strength, Sublanguage,
    natobs, observ, observ_failures, supconrobs, supnorm, supqc, suprobs, supscop,
};
pub use product::{meet, mutex, nonconflict, sync};
pub use project::{project, relabel, uncertmod};
pub use reduce::{Reduced, localize, localize_some, supreduce};
pub use supcon::{Numbering, Supervisor, Trouble, supcon, supcon_components};
pub use symbolic::{Check, Hazard, check_hazards};
#[doc(hidden)]
pub use symbolic::{Undecided, check_determinism, check_program};
pub use unary::{Survey, allevents, bfs, complement, embody_alphabet, selfloop, survey, trim};
