//! From tokens to a tree. All of CIF is parsed, since a definition that is never used may hold anything.

mod advice;
mod annotations;
mod declarations;
mod drawings;
mod endings;
mod expressions;
mod functions;
mod input;
mod locations;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use declarations::file;
pub(crate) use expressions::term;
pub(crate) use input::parse_all;
pub(crate) use tree::{
    Anchor, Automaton, Body, Claims, Communication, Declaration, Drawn, Edge, File, Form,
    Identifier, Name, Start, Statement, Svg, Term, Type, Update,
};
