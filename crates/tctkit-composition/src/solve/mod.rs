//! The greatest ND-simulation, by either engine.

mod encoding;
mod explicit;
mod reach;
mod symbolic;

use crate::Error;
use crate::model::{Model, Request, field_sizes};
use explicit::Explicit;
use symbolic::Symbolic;
use tctkit_synthesis::Budget;

/// How the safe configurations are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Explicit for small problems and those with constraints; else symbolic, and explicit after
    /// all if the BDDs outgrow their limit.
    #[default]
    Auto,
    /// Lists the reachable configurations.
    Explicit,
    /// Works on binary decision diagrams over the behaviors' states.
    Symbolic,
}

/// A problem with at most this many configurations, reachable or not, is small.
const SMALL: f64 = 1e6;

/// So is a problem with at most this many reachable ones.
const SMALL_REACHABLE: usize = 50_000;

/// What is known of a configuration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Safe,
    /// The user can force a failure. Each request on the way leads to a lower number.
    Lost(u32),
    /// The explicit engine never came there.
    Unknown,
}

/// Whether a solution must be right everywhere, or may stop once the start is lost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Verdict,
    Whole,
}

pub(crate) enum Solution {
    Explicit(Explicit),
    Symbolic(Symbolic),
}

impl Solution {
    /// Solves the game from the configuration `start`.
    pub fn new(
        model: &Model,
        start: &[u64],
        engine: Engine,
        extent: Extent,
        budget: &Budget,
    ) -> Result<Solution, Error> {
        let explicit = |budget| Explicit::solve(model, start, budget).map(Solution::Explicit);
        let symbolic = || Symbolic::solve(model, start, extent, budget).map(Solution::Symbolic);
        let constrained = !model.problem.constraints.is_empty();
        let size: f64 = field_sizes(&model.problem).map(|size| size as f64).product();
        match engine {
            Engine::Explicit => explicit(budget),
            Engine::Symbolic if constrained => Err(Error::NeedsExplicit),
            Engine::Symbolic => symbolic(),
            Engine::Auto if constrained || size <= SMALL => explicit(budget),
            Engine::Auto => {
                let probe =
                    budget.clone().with_max_states(SMALL_REACHABLE.min(budget.max_states()));
                match explicit(&probe) {
                    Err(Error::Synthesis(tctkit_synthesis::Error::StateLimit { .. })) => {
                        match symbolic() {
                            Err(Error::NodeLimit { .. }) => explicit(budget),
                            solved => solved,
                        }
                    }
                    solved => solved,
                }
            }
        }
    }

    pub fn engine(&self) -> Engine {
        match self {
            Solution::Explicit(_) => Engine::Explicit,
            Solution::Symbolic(_) => Engine::Symbolic,
        }
    }

    pub fn standing(&self, model: &Model, key: &[u64]) -> Standing {
        match self {
            Solution::Explicit(explicit) => explicit.standing(key),
            Solution::Symbolic(symbolic) => symbolic.standing(model, key),
        }
    }

    pub fn is_safe(&self, model: &Model, key: &[u64]) -> bool {
        self.standing(model, key) == Standing::Safe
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

    /// Whether the standing of `key` and of all its successors is known.
    pub fn covers(&self, key: &[u64]) -> bool {
        match self {
            Solution::Explicit(explicit) => explicit.standing(key) == Standing::Safe,
            Solution::Symbolic(_) => true,
        }
    }

    /// Fails at once when the controller generator is too large to list, if that can be told.
    pub fn check_listable(&self, model: &Model, budget: &Budget) -> Result<(), Error> {
        match self {
            Solution::Explicit(_) => Ok(()),
            Solution::Symbolic(symbolic) => reach::check_size(symbolic, model, budget),
        }
    }
}
