//! Expressions over the state of a model. Each is stored once, after its operands.
//!
//! A state has one *slot* for each component and then one for each variable. A slot holds an index,
//! and its value is that index plus the least value of its domain. Every expression is a whole
//! number, and a truth value is 0 or 1.

#![allow(missing_docs)]

mod build;
mod facts;
mod node;
mod store;

pub use facts::{Facts, Reads};
pub use node::{Expr, Node, Op};
pub use store::{Exprs, deeper};
