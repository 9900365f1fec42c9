//! Behavior composition: realize a target behavior by delegating its actions to available ones.
//!
//! A [`Problem`] can be solved here ([`compose`]), turned into a plant for TCT ([`Export`]),
//! relaxed until it is solvable ([`approximate`]), or run step by step ([`Controller`]).
//!
//! ```
//! use tctkit_composition::{Engine, Problem, compose};
//! use tctkit_synthesis::Budget;
//!
//! let problem = Problem::parse(r#"
//!     [target]
//!     initial = "dark"
//!     transitions = [["dark", "on", "lit"], ["lit", "off", "dark"]]
//!
//!     [[behavior]]
//!     name = "lamp"
//!     initial = "0"
//!     transitions = [["0", "on", "1"], ["1", "off", "0"]]
//! "#)?;
//! let budget = Budget::default();
//! let composition = compose(&problem, Engine::Auto, &budget)?;
//! assert!(composition.is_realizable());
//! assert_eq!(composition.generator(&budget)?.state_count(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best;
mod compose;
mod controller;
mod error;
mod explain;
mod fragment;
mod generator;
mod lts;
mod model;
mod numbered;
mod problem;
mod solve;
mod symmetry;
mod tct;

pub use best::{Best, Expectation};
pub use compose::{Composition, Preferences, compose};
pub use controller::{Controller, Offer, RunError};
pub use error::{Error, Flaw};
pub use explain::Explanation;
#[doc(hidden)]
pub use fragment::approximate_in_part;
pub use fragment::{Fragment, Loss, approximate};
pub use generator::{Delegation, Generator, GeneratorComparison};
pub use model::Configuration;
pub use problem::{Diagnostic, Mistake, Problem, System};
pub use solve::Engine;
pub use tct::{Export, Import, Imported, Network, PlantKind};

use numbered::Numbered;
