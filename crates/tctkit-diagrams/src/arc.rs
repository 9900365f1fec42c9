//! The entries of the tables that steps are made of.

/// The number of a table in its relation.
pub(crate) type Tail = u32;

/// The tail that keeps all remaining values.
pub(crate) const IDENTITY: Tail = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Arc {
    pub from: u32,
    pub to: u32,
    pub tail: Tail,
}
