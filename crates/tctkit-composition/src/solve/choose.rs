//! The choice between the engines.

use super::explicit::Explicit;
use super::solution::Solution;
use super::standing::Extent;
use super::{counting, search, symbolic};
use crate::Error;
use crate::model::Model;
use crate::symmetry::Symmetry;
use std::sync::Arc;
use tctkit_synthesis::race::{Strategy, race};
use tctkit_synthesis::{Budget, Error as Limit};

/// How the safe configurations are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Explicit for small problems. Else the engines run side by side, and the one that needs the
    /// least work answers. It is the same one on every run.
    #[default]
    Auto,
    /// Lists the reachable configurations.
    Explicit,
    /// Works on decision diagrams over the behaviors' states.
    Symbolic,
    /// Looks for one controller, and visits only the configurations that it needs.
    Search,
}

impl Engine {
    /// Every engine, by its name.
    #[doc(hidden)]
    pub const NAMED: [(&str, Engine); 4] = [
        ("auto", Engine::Auto),
        ("explicit", Engine::Explicit),
        ("symbolic", Engine::Symbolic),
        ("search", Engine::Search),
    ];

    /// What [`Engine::from_name`] calls it.
    pub fn name(self) -> &'static str {
        Engine::NAMED.iter().find(|(_, own)| *own == self).map_or("", |(name, _)| name)
    }

    /// The engine called `auto`, `explicit`, `symbolic` or `search`.
    pub fn from_name(name: &str) -> Option<Engine> {
        Engine::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, engine)| engine)
    }
}

/// A problem with at most this many configurations, reachable or not, is small.
const SMALL: f64 = 1e6;

/// So is a problem with at most this many reachable ones.
const SMALL_REACHABLE: usize = 50_000;

/// The search knows only some safe delegations, so it starts when the symbolic engine has had this
/// much work: a little when a verdict is wanted, and more when a controller is to run.
const SEARCH_FOR_VERDICT: u64 = 40_000_000;
const SEARCH_FOR_RUNNING: u64 = 1_000_000_000;

/// A defeat is more telling as a tree, so the search has this long to find one before counting starts.
const COUNTING: u64 = 100_000_000;

impl Solution {
    pub fn engine(&self) -> Engine {
        match self {
            Solution::Explicit(_) => Engine::Explicit,
            Solution::Symbolic(_) => Engine::Symbolic,
            Solution::Search(_) | Solution::Counted(_) => Engine::Search,
        }
    }
}

/// Solves the game from the configuration `start`.
pub(crate) fn solve(
    model: &Model,
    start: &[u64],
    engine: Engine,
    extent: Extent,
    budget: &Budget,
) -> Result<Solution, Error> {
    let explicit = |budget: &Budget| Explicit::solve(model, start, budget).map(Solution::Explicit);
    if engine == Engine::Explicit || engine == Engine::Auto && model.size() <= SMALL {
        return Ok(explicit(budget)?);
    }
    if engine == Engine::Auto {
        match explicit(&budget.with_at_most_states(SMALL_REACHABLE)) {
            Err(Limit::StateLimit { .. }) => {}
            solved => return Ok(solved?),
        }
    }

    let symmetry = Arc::new(Symmetry::new(model));
    let game = symbolic::Game { model, symmetry: &symmetry, start, extent };
    let mut strategies = Vec::new();
    if engine != Engine::Search {
        strategies.extend(game.strategies(|solved| Solution::Symbolic(Box::new(solved))));
    }
    let search_start = match (engine, extent) {
        (Engine::Search, _) => Some(0),
        (Engine::Auto, Extent::Verdict) => Some(SEARCH_FOR_VERDICT),
        (Engine::Auto, Extent::Running) => Some(SEARCH_FOR_RUNNING),
        _ => None,
    };
    if let Some(work) = search_start {
        strategies.extend(search::strategies(work, model, &symmetry, start, Solution::Search));
    } else if engine == Engine::Auto {
        strategies.push(Strategy::new(0, explicit));
    }
    if let Some(work) = search_start.filter(|_| extent == Extent::Verdict) {
        strategies.push(Strategy::new(work + COUNTING, |budget| {
            let argument = counting::argue(model, &symmetry, start, budget)?;
            // Without one, it just drops out.
            argument.map(Solution::Counted).ok_or(Limit::NO_WAY)
        }));
    }
    race(strategies, budget).map_err(|error| match error {
        Limit::NodeLimit { limit } => Error::NodeLimit { limit, round: 0 },
        other => other.into(),
    })
}
