//! The orders and strategies that a symbolic job is tried with.

use super::{Encoding, Rules, Strategy};
use crate::race::{Entrant, rounds_of_attempts};
use crate::{Budget, Error};
use tctkit_diagrams::{Effort, orders};

/// The first order is found quickly, since most models need no better.
const QUICK: Effort = Effort { starts: 4, kept: 1, seed: 0 };
/// About the nanoseconds that ordering takes for each variable of each event, and each start.
const ORDERING_COST: usize = 300;

/// The work after which the other strategy is tried beside the first, and that after which other
/// orders are. Until then the cores are better spent on what usually succeeds.
const SECOND_STRATEGY: u64 = 150_000_000;
const OTHER_ORDERS: u64 = 600_000_000;

fn best_order(rules: &Rules, effort: Effort, budget: &Budget) -> Result<Vec<usize>, Error> {
    let supports = rules.supports();
    budget.spend(supports.iter().map(Vec::len).sum::<usize>() * effort.starts * ORDERING_COST)?;
    Ok(orders(rules.sizes.len(), &supports, effort).swap_remove(0))
}

/// `rules` in the order that is tried first.
pub(crate) fn first_encoding(rules: &Rules, budget: &Budget) -> Result<Encoding, Error> {
    Encoding::new(rules, &best_order(rules, QUICK, budget)?, budget)
}

/// The entrants that do `job`. One for each of the `strategies` keeps to the first order for as long
/// as that takes, and one more goes through other orders.
pub(crate) fn entrants<'a, T>(
    rules: &'a (impl Fn() -> &'a Rules + Sync),
    strategies: &'a [Strategy],
    job: &'a (impl Fn(Encoding, Strategy) -> Result<T, Error> + Sync),
) -> Vec<Entrant<'a, T>> {
    let steady = |(start, &strategy): (u64, &Strategy)| {
        Entrant::new(start, move |budget| job(first_encoding(rules(), budget)?, strategy))
    };
    let restless =
        Entrant::new(OTHER_ORDERS, move |budget| other_orders(rules(), strategies, job, budget));
    [0, SECOND_STRATEGY]
        .into_iter()
        .zip(strategies)
        .map(steady)
        .chain([restless.at_price(2)])
        .collect()
}

/// Tries one order after another, both ways up.
fn other_orders<T>(
    rules: &Rules,
    strategies: &[Strategy],
    job: impl Fn(Encoding, Strategy) -> Result<T, Error>,
    budget: &Budget,
) -> Result<T, Error> {
    let first = best_order(rules, QUICK, budget)?;
    let ways = |round| {
        let upright =
            orders(rules.sizes.len(), &rules.supports(), Effort::of_round(round)).swap_remove(0);
        let upturned: Vec<usize> = upright.iter().rev().copied().collect();
        let new = [upright, upturned].into_iter().filter(|order| *order != first);
        new.flat_map(|order| strategies.iter().map(move |&strategy| (order.clone(), strategy)))
            .collect()
    };
    rounds_of_attempts(budget, ways, |(order, strategy), budget| {
        job(Encoding::new(rules, &order, budget)?, strategy)
    })
}
