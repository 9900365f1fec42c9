//! The solved process, and the ranking of the behaviors that follows from it.

use super::process::{Odds, Process};
use super::teams::Teams;
use super::values::{SERVED_TIE, Values};
use crate::generator::{self, Risk};
use crate::model::{ENVIRONMENT, Model, Request, TARGET};
use crate::{Error, Generator, Problem};
use std::fmt;
use tctkit_automata::internal::StateTable;
use tctkit_synthesis::Budget;

/// What a run is expected to bring. Each step counts for the discount times as much as the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Expectation {
    /// The sum of the costs.
    pub cost: f64,
    /// The number of requests that are served. It is no probability of success.
    pub served: f64,
}

/// The best controller of a problem with costs and chances. [`Composition::best`](crate::Composition::best) makes it.
///
/// A request that has safe delegations gets the cheapest of them. Any other gets the delegation that
/// serves the most requests, and the cheapest among equals.
pub struct Best {
    model: Model,
    discount: f64,
    teams: Teams,
    table: StateTable,
    values: Values,
}

/// A behavior that may take a request.
pub(crate) struct Ranked {
    pub behavior: usize,
    pub expected: Expectation,
    is_safe: bool,
}

impl Best {
    /// The usual discount.
    pub const DISCOUNT: f64 = 0.9;

    /// Refuses a `discount` out of range, and a constraint or a preference that lists final states.
    pub(crate) fn check(problem: &Problem, discount: f64) -> Result<(), Error> {
        if !(0.0 < discount && discount < 1.0) {
            return Err(Error::Discount);
        }
        let mut all = problem.constraints.iter().chain(&problem.preferences).enumerate();
        match all.find(|(_, constraint)| constraint.system.finals.is_some()) {
            Some((at, constraint)) => {
                Err(Error::BestWithFinal { constraint: constraint.title(at) })
            }
            None => Ok(()),
        }
    }

    pub(crate) fn new(
        model: &Model,
        start: &[u64],
        discount: f64,
        budget: &Budget,
    ) -> Result<Best, Error> {
        Best::check(&model.problem, discount)?;
        let teams = Teams::new(model);
        let (process, table) = Process::explore(model, &teams, start, budget)?;
        let place = |state| {
            let [target, environment] = [TARGET, ENVIRONMENT]
                .map(|field| u64::from(model.packing.get(table.key(state), field)));
            target << u32::BITS | environment
        };
        let values = Values::new(process, place, discount, budget)?;
        Ok(Best { model: model.clone(), discount, teams, table, values })
    }

    /// What it is expected to cost and to serve from the start. Each is within 1e-9 of the true value, as
    /// far as the precision of floating point allows.
    pub fn expectation(&self) -> Expectation {
        let start = self.values.position(0).expect("the controller comes to the start");
        Expectation { cost: self.values.cost[start], served: self.values.served[start] }
    }

    fn position(&self, key: &[u64]) -> Option<usize> {
        let mut sorted = key.to_vec();
        self.teams.sort(&self.model, &mut sorted);
        self.values.position(self.table.find(&sorted)?)
    }

    /// Whether it can rank the behaviors at `key`.
    pub(crate) fn covers(&self, key: &[u64]) -> bool {
        self.position(key).is_some()
    }

    /// What follows if `behavior` takes `request`. It is `None` if it cannot, or if it has an outcome without
    /// values, which happens only to an unsafe delegation that has a safe rival.
    fn assess(&self, key: &[u64], request: Request, behavior: usize) -> Option<Ranked> {
        let (mut outcomes, mut odds) = (Vec::new(), Odds::default());
        self.model.delegate(key, request, behavior, &mut outcomes).ok()?;
        odds.compute(&self.model, key, request.action, behavior);
        let (mut expected, mut is_safe) = (Expectation { cost: odds.cost, served: 0.0 }, true);
        for (next, share) in outcomes.chunks_exact(key.len()).zip(odds.probabilities) {
            if self.model.unfinished_behavior(next).is_some() {
                is_safe = false;
                continue;
            }
            let at = self.position(next)?;
            expected.cost += share * self.discount * self.values.cost[at];
            expected.served += share * (1.0 + self.discount * self.values.served[at]);
            is_safe &= self.values.is_safe[at];
        }
        Some(Ranked { behavior, expected, is_safe })
    }

    /// The safe behaviors for `request`, or all able ones if none is safe. The best comes first, and
    /// equally good ones keep the order of the file.
    pub(crate) fn rank(&self, key: &[u64], request: Request) -> Vec<Ranked> {
        let servers = self.model.servers[request.action as usize].iter();
        let mut rest = Vec::from_iter(servers.filter_map(|&at| self.assess(key, request, at)));
        let has_safe = rest.iter().any(|one| one.is_safe);
        rest.retain(|one| one.is_safe == has_safe);
        let mut ranked = Vec::new();
        while let Some(most) = rest.iter().map(|one| one.expected.served).reduce(f64::max) {
            let first = ranked.len();
            let ties = |one: &mut Ranked| has_safe || one.expected.served >= most - SERVED_TIE;
            ranked.extend(rest.extract_if(.., ties));
            ranked[first..].sort_by(|a, b| a.expected.cost.total_cmp(&b.expected.cost));
        }
        ranked
    }

    /// Lists the controller: the best behavior for each request, with all its outcomes.
    ///
    /// # Errors
    ///
    /// A limit of the budget was reached.
    pub fn controller(&self, budget: &Budget) -> Result<Generator, Error> {
        let (model, start) = (&self.model, self.model.initial());
        let has_ended = |key: &[u64]| key != start && model.unfinished_behavior(key).is_some();
        let mut chosen = None;
        let listed = generator::list(model, budget, |key, request, behavior, outcomes| {
            // The behaviors are asked about in order, so they are ranked when the first one is.
            if behavior == model.servers[request.action as usize][0] {
                let ranked = if has_ended(key) { Vec::new() } else { self.rank(key, request) };
                chosen = ranked.first().map(|best| best.behavior);
            }
            chosen == Some(behavior) && model.delegate(key, request, behavior, outcomes).is_ok()
        })?;
        let risk = |key: &[u64]| {
            if model.unfinished_behavior(key).is_none()
                && self.position(key).is_some_and(|at| self.values.is_safe[at])
            {
                return None;
            }
            let is_unserved =
                |&request: &Request| has_ended(key) || self.rank(key, request).is_empty();
            let unserved = model.requests(key).filter(is_unserved).map(|request| {
                let (action, to) = model.request_names(request);
                (action.into(), to.into())
            });
            Some(Risk { unserved: unserved.collect() })
        };
        Ok(listed.incomplete().with_risks(risk))
    }
}

impl fmt::Debug for Best {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Best").field("expectation", &self.expectation()).finish_non_exhaustive()
    }
}
