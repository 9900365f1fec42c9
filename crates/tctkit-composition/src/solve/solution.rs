//! What an engine found.

use super::counting::Argument;
use super::explicit::Explicit;
use super::search::Proof;
use super::standing::{Standing, UNSERVED};
use super::symbolic::Symbolic;
use crate::Error;
use crate::model::{Model, Request};
use tctkit_synthesis::Budget;

pub(crate) enum Solution {
    Explicit(Explicit),
    Symbolic(Box<Symbolic>),
    /// It knows only the configurations that its proof needs.
    Search(Proof),
    /// It knows only that the start is lost.
    Counted(Argument),
}

impl Solution {
    pub fn standing(&self, model: &Model, key: &[u64]) -> Standing {
        match self {
            Solution::Explicit(explicit) => explicit.standing(key),
            Solution::Symbolic(symbolic) => symbolic.standing(model, key),
            Solution::Search(proof) => proof.standing(model, key),
            Solution::Counted(_) => Standing::Unknown,
        }
    }

    pub fn is_safe(&self, model: &Model, key: &[u64]) -> bool {
        self.standing(model, key) == Standing::Safe
    }

    /// Whether it knows every safe delegation, and not just some.
    pub fn is_complete(&self) -> bool {
        matches!(self, Solution::Explicit(_) | Solution::Symbolic(_))
    }

    /// Whether `behavior` can take `request` with only safe `outcomes`.
    pub fn allows(
        &self,
        model: &Model,
        key: &[u64],
        request: Request,
        behavior: usize,
        outcomes: &mut Vec<u64>,
    ) -> bool {
        model.delegate(key, request, behavior, outcomes).is_ok()
            && outcomes.chunks_exact(key.len()).all(|outcome| self.is_safe(model, outcome))
    }

    /// Whether it can take over at `key` as well as a new solution could.
    pub fn covers(&self, model: &Model, key: &[u64]) -> bool {
        match self {
            Solution::Symbolic(_) => self.standing(model, key) != Standing::Unknown,
            // What is lost on the spot was not followed further.
            Solution::Explicit(explicit) => match explicit.standing(key) {
                Standing::Lost(round) => round > UNSERVED,
                standing => standing == Standing::Safe,
            },
            _ => self.is_safe(model, key),
        }
    }

    /// Fails at once when the controller generator is too large to list, if that can be told.
    pub fn check_listable(&self, model: &Model, budget: &Budget) -> Result<(), Error> {
        match self {
            Solution::Symbolic(symbolic) => Ok(symbolic.check_generator_size(model, budget)?),
            _ => Ok(()),
        }
    }
}
