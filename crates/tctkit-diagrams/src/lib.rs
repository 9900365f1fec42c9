//! Sets of tuples as multi-valued decision diagrams.
//!
//! A [`Forest`] has levels `0..n`, with level 0 at the bottom, and a tuple has one value for each
//! level. The diagrams are quasi-reduced: every path visits every level below its root. Reachable
//! sets are found by constrained saturation (Ciardo, Lüttgen and Siminiceanu, 2001; Zhao and Ciardo,
//! 2009). A diagram can be exponentially large in the levels, and which [order](orders) they have
//! decides whether it is, so every operation obeys [`Limits`].
//!
//! This crate serves the other tctkit crates, and is outside their compatibility promise.
//!
//! ```
//! use tctkit_diagrams::{Direction, Forest, Limits, Move, Step};
//!
//! // A hundred lamps, each of which can be switched on.
//! let mut forest = Forest::new(&[2; 100], Limits::default());
//! let switch = |level| Step {
//!     guard: forest.all(),
//!     moves: vec![Move { level, pairs: vec![(0, 1)] }],
//! };
//! let steps: Vec<Step> = (0..100).map(switch).collect();
//! let relation = forest.relation(&steps, Direction::Forward);
//!
//! let dark = forest.single(&[0; 100])?;
//! let reached = forest.closure(&dark, &relation, &forest.all())?;
//! assert_eq!(forest.count(&reached).bits(), 101);
//! # Ok::<(), tctkit_diagrams::Error>(())
//! ```

mod algebra;
mod arc;
mod build;
mod cache;
mod chain;
mod choice;
mod copy;
mod count;
mod forest;
mod image;
mod inherited;
mod order;
mod project;
mod relation;
mod saturate;
mod separate;
mod store;
mod sums;
mod table;

pub use chain::{Chain, Column};
pub use choice::Choices;
pub use forest::{Error, Forest, Limits, Set, Usage};
pub use order::{Effort, orders, positions};
pub use relation::{Direction, Move, Relation, Step, Transition};
pub use separate::{Decision, Decisions};
pub use sums::Weights;
