//! Pictures of transition systems, in the conventions of the field.

mod blocks;
mod dot;
mod graph;
mod layers;
mod of_model;
mod svg;

pub use graph::Picture;
