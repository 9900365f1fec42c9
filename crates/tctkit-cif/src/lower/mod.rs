//! From instances to a model: expressions get their types and are folded, and automata their edges.

mod animation;
mod automata;
mod builtins;
mod calls;
mod channels;
mod context;
mod coverage;
mod formulas;
mod operators;
mod patterns;
mod predicate;
mod references;
mod spelled;
mod terms;
mod types;
mod value;
mod whole;

pub(crate) use predicate::predicate;
pub(crate) use spelled::comment_for;
pub(crate) use whole::model;
