//! What every part of the file is written from.

use super::names::{Names, Scope};
use super::preparation::Written;
use tctkit_automata::Kind;
use tctkit_models::internal::{Draft, Printer};

pub struct Writer<'a> {
    pub parts: &'a Draft,
    /// The first have the slots of the model's components.
    pub automata: Vec<Written>,
    pub names: Names,
}

impl Writer<'_> {
    pub fn printer<'p>(&'p self, scope: &'p Scope) -> Printer<'p> {
        Printer { parts: self.parts, naming: scope, received: None }
    }

    /// The requirements of a closed loop are written as supervisors.
    pub fn keyword(&self, role: Kind) -> &'static str {
        match role {
            Kind::Plant => "plant",
            Kind::Specification if !self.parts.is_closed => "requirement",
            _ => "supervisor",
        }
    }
}
