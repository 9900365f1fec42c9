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

mod budgets;
mod count;
mod engines;
mod error;
mod procedures;

pub use budgets::budget::{Budget, Progress};
#[doc(hidden)]
pub use budgets::{parallel, race};
pub use count::Count;
pub use engines::symbolic::{Check, Hazard, check_hazards};
pub use engines::symbolic::{Undecided, check_determinism};
#[doc(hidden)]
pub use engines::symbolic::{Widths, check_program};
pub use engines::{Attempt, Blame, Cause, Modular, Why, blame, modular, simulator, supervise, why};
pub use engines::{
    Engine, Nonblocking, Synthesis, nonblocking, nonblocking_model, synthesize, synthesize_model,
};
#[doc(hidden)]
pub use engines::{Never, NeverAllowed, Plan, Solution, questions};
pub use engines::{check_model, initial_state, list_model, with_start};
pub use error::Error;
pub use procedures::compare::{
    Comparison, Coupling, Difference, Isomorphism, Side, Verdict, compare, control_difference,
    difference, isomorph,
};
pub use procedures::condat::{Condat, condat};
pub use procedures::force::force;
pub use procedures::hierarchy::{NewOutputs, Vocalization, hiconsis, higen, outconsis, vocalize};
pub use procedures::minstate::minstate;
pub use procedures::observation::{
    Confusion, NaturalObserver, Observability, Quotient, Requirement, Strength, Sublanguage,
    natobs, observ, observ_failures, supconrobs, supnorm, supqc, suprobs, supscop,
};
pub use procedures::origins;
pub use procedures::product::{meet, mutex, nonconflict, sync};
pub use procedures::project::{project, relabel, uncertmod};
pub use procedures::reduce::{Reduced, localize, localize_some, supreduce};
/// The earlier name of [`Counterexample`].
pub use procedures::supcon::Counterexample as Trouble;
pub use procedures::supcon::{Counterexample, Numbering, Supervisor, supcon, supcon_components};
pub use procedures::unary::{
    Survey, allevents, bfs, complement, embody_alphabet, selfloop, survey, trim,
};
