//! Which events are the same.
//!
//! An event is its name where it has one, and else its number. Procedures know only labels, so
//! `align` gives their operands one label for each event, and `place` gives a result the labels of
//! the folder that it is written to. Every front goes through these two.
//!
//! Apart from [`EventNames`], this module is outside the compatibility promise.

mod align;
mod clash;
mod labeller;
mod names;
mod place;
mod relabelling;

pub use align::{Aligned, Operand, align};
pub use clash::Clash;
pub use labeller::Labeller;
pub use names::{Basis, EventNames};
pub use place::{Placed, place};
pub use relabelling::Relabelling;
