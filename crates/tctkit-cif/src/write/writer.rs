//! What every part of the file is written from.

use super::names::{Names, Scope};
use super::sharing::Written;
use tctkit_automata::Kind;
use tctkit_models::internal::{Domain, Draft, Printer};

pub struct Writer<'a> {
    pub parts: &'a Draft,
    /// The first have the slots of the model's components.
    pub automata: Vec<Written>,
    /// Whether the model is a closed loop, whose requirements are written as supervisors.
    pub is_closed: bool,
    pub names: Names,
}

impl Writer<'_> {
    pub fn printer<'p>(&'p self, scope: &'p Scope) -> Printer<'p> {
        // A channel carries numbers here, whatever it carried in its model.
        Printer { parts: self.parts, naming: scope, received: Some(Domain::Int([0, 0])) }
    }

    pub fn keyword(&self, role: Kind) -> &'static str {
        match role {
            Kind::Plant => "plant",
            Kind::Specification if !self.is_closed => "requirement",
            _ => "supervisor",
        }
    }
}
