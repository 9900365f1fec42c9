//! TCT's procedures on listed automata, and the graph algorithms that they share.
//!
//! Nothing here uses decision diagrams.

pub mod compare;
pub mod condat;
pub mod force;
pub mod graph;
pub mod hierarchy;
pub mod inherit;
pub mod minstate;
pub mod observation;
pub mod origins;
pub mod partition;
pub mod product;
pub mod project;
pub mod reduce;
pub mod subsets;
pub mod supcon;
pub mod unary;
