//! The choice between the engines.

use super::subject::Subject;
use crate::budgets::race::{Strategy, race};
use crate::engines::symbolic::{
    self, Encoding, FixpointOrder, Rules, Shortcut, reachable_by_blocks,
};
use crate::{Budget, Error};
use tctkit_diagrams::Set;

/// How a network of automata is searched. The answers are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Both side by side. The one that needs less work answers, and it is the same one on every run.
    #[default]
    Auto,
    /// Lists the states. It is the quicker on small and tightly coupled models.
    Explicit,
    /// Works on sets of states, as decision diagrams with one level for each component and variable.
    Symbolic,
}

/// A network with at most this many tuples, reachable or not, is listed without more ado.
const TINY: usize = 1 << 10;

impl Engine {
    /// `auto`, `explicit` or `symbolic`.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Auto => "auto",
            Engine::Explicit => "explicit",
            Engine::Symbolic => "symbolic",
        }
    }

    /// The engine with this [name](Engine::name).
    pub fn from_name(name: &str) -> Option<Engine> {
        [Engine::Auto, Engine::Explicit, Engine::Symbolic]
            .into_iter()
            .find(|one| one.name() == name)
    }

    /// The answer of the `explicit` job, or of the `symbolic` one on some encoding of the network.
    pub(super) fn run<T: Send>(
        self,
        subject: &Subject,
        fixpoint_orders: &[FixpointOrder],
        budget: &Budget,
        shortcut: Shortcut<T>,
        explicit: impl Fn(&Budget) -> Result<T, Error> + Sync,
        symbolic: impl Fn(Encoding, FixpointOrder) -> Result<T, Error> + Sync,
    ) -> Result<T, Error> {
        let tuples = subject.tuple_count();
        let is_tiny = tuples <= TINY.min(budget.max_states());
        if self == Engine::Explicit || tuples == 0 || self == Engine::Auto && is_tiny {
            return explicit(budget);
        }

        let rules = || subject.rules();
        let mut strategies = symbolic::strategies(&rules, fixpoint_orders, shortcut, &symbolic);
        if self == Engine::Auto {
            strategies.push(Strategy::new(0, &explicit));
        }
        race(strategies, budget)
    }

    /// The answer of the `explicit` job, or of the `symbolic` one on the reachable states of a network of
    /// plants alone.
    pub(super) fn on_reachable<T: Send>(
        self,
        subject: &Subject,
        budget: &Budget,
        explicit: impl Fn(&Budget) -> Result<T, Error> + Sync,
        symbolic: impl Fn((Encoding, Set)) -> Result<T, Error> + Sync,
    ) -> Result<T, Error> {
        let by_blocks = |rules: &Rules, budget: &Budget| {
            reachable_by_blocks(rules, budget)?.map(&symbolic).transpose()
        };
        let whole = |mut encoding: Encoding, _| {
            let reachable = encoding.reachable(&encoding.forest.all())?;
            symbolic((encoding, reachable))
        };
        self.run(subject, &[FixpointOrder::ReachableFirst], budget, &by_blocks, explicit, whole)
    }
}
