//! Pictures of transition systems, in the conventions of the field.

mod dot;
mod graph;
mod layers;
mod svg;

pub use graph::Picture;
