//! A condition on the states of a model that is no part of the model.

use crate::expr::{Expr, Exprs, Reads};

/// A condition on the states of one model, such as `Valve.On and not door_open`.
#[derive(Clone, Debug)]
pub struct Predicate {
    /// Its own expressions, which read the slots of the model.
    pub exprs: Exprs,
    /// The condition among those.
    pub root: Expr,
}

impl Predicate {
    /// Whether it holds in `state`.
    pub fn holds(&self, state: &[u32]) -> bool {
        self.exprs.holds(self.root, state)
    }

    /// The slots that it reads, ascending.
    pub fn slots(&self) -> Vec<usize> {
        self.exprs.slots([self.root])
    }

    /// Whether some part of it tells these two `indices` of `slot` apart.
    pub fn distinguishes(&self, slot: usize, indices: [u32; 2]) -> bool {
        let exprs = &self.exprs;
        let whole = exprs.below([self.root]);
        let mixed = whole.iter().filter(|&&part| exprs.facts(part).reads == Reads::Several);
        // These are the largest parts that read nothing else.
        let parts = mixed.flat_map(|&part| exprs.node(part).operands()).chain([&self.root]);
        parts.filter(|&&part| exprs.facts(part).reads == Reads::One(slot as u32)).any(|&part| {
            let [first, second] = indices.map(|index| exprs.value(part, &|_| index.into()));
            first != second
        })
    }
}
