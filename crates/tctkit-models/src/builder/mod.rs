//! Models with variables, made in Rust without a file.

mod error;
mod expression;
mod model;
mod resolve;
mod transition;

pub use error::BuildError;
pub use expression::Expression;
pub use model::ModelBuilder;
pub use transition::Transition;
