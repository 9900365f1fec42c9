//! A variable of a model.

#![allow(missing_docs)]

use std::sync::Arc;

/// The values of a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    Bool,
    /// The least and the greatest.
    Int([i64; 2]),
    Enum(Arc<[String]>),
}

impl Domain {
    /// The most values that are still taken one by one.
    pub const NARROW: usize = 64;

    /// Whether it has so many values that they are better taken as digits and as ranges.
    pub fn is_wide(&self) -> bool {
        self.size() > Domain::NARROW
    }

    /// The least value and the greatest, as numbers.
    pub fn bounds(&self) -> [i64; 2] {
        match self {
            Domain::Bool => [0, 1],
            Domain::Int(bounds) => *bounds,
            Domain::Enum(literals) => [0, literals.len() as i64 - 1],
        }
    }

    pub fn size(&self) -> usize {
        let [least, greatest] = self.bounds();
        (greatest.saturating_sub(least) as usize).saturating_add(1)
    }

    /// The value with this `index`, as it is written.
    pub fn name(&self, index: u32) -> String {
        match self {
            Domain::Bool => (index != 0).to_string(),
            Domain::Int([least, _]) => (least + i64::from(index)).to_string(),
            Domain::Enum(literals) => literals[index as usize].clone(),
        }
    }
}

/// A variable with a finite range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub(crate) name: String,
    pub(crate) domain: Domain,
    pub(crate) is_input: bool,
}

impl Variable {
    #[doc(hidden)]
    pub fn new(name: String, domain: Domain, is_input: bool) -> Variable {
        Variable { name, domain, is_input }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its values as they are written, in order.
    pub fn values(&self) -> impl Iterator<Item = String> + '_ {
        (0..self.domain.size() as u32).map(|index| self.domain.name(index))
    }

    /// Whether it can change to any value at any time, by an uncontrollable event such as `x=3`.
    pub fn is_input(&self) -> bool {
        self.is_input
    }

    #[doc(hidden)]
    pub fn domain(&self) -> &Domain {
        &self.domain
    }
}
