//! A [`Model`]: components with their roles, variables, guards, updates and invariants, and what one
//! step of them is. [`ModelBuilder`] makes one with variables. Plain automata are the case with none:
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

mod animation;
mod builder;
mod closed_loop;
mod component;
mod conditions;
mod cone;
mod draft;
mod enabling;
mod explain;
mod expr;
mod initial;
mod merge;
mod model;
mod objections;
mod pairing;
mod predicate;
mod print;
mod rule;
mod schedule;
mod simulator;
mod slicing;
mod step;
mod supervised;
mod variable;

pub use builder::{BuildError, Expression, ModelBuilder, Transition};
pub use closed_loop::ClosedLoop;
/// The earlier name of [`ClosedLoop`].
pub use closed_loop::ClosedLoop as System;
pub use component::Component;
pub use model::Model;
pub use simulator::Simulator;
pub use variable::Variable;

/// For tctkit's own crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::animation::{Animation, Effect, Formula, Mapping, Piece, Sort, Specifier};
    pub use crate::component::{Edge, Part, Place};
    pub use crate::conditions::TooManyWays;
    pub use crate::draft::{Definition, Draft, Goal, Invariant, limits};
    pub use crate::explain::Culprit;
    pub use crate::expr::{Expr, Exprs, Facts, Node, Op, Reads, deeper};
    pub use crate::merge::{Conflict, Share, merge};
    pub use crate::pairing::{Pairing, pairing};
    pub use crate::predicate::Predicate;
    pub use crate::print::{Naming, Printer};
    pub use crate::rule::{Action, Party, Rule, Rules};
    pub use crate::schedule::{Schedule, Scheduled, Trigger};
    pub use crate::slicing::Requirement;
    pub use crate::step::Outcome;
    pub use crate::variable::Domain;
}
