//! The orders and strategies that a symbolic job is tried with.

use super::{Encoding, Rules, Strategy};
use crate::race::Entrant;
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
/// The work that each of the first other orders may take.
const FIRST_ALLOWANCE: usize = 100_000_000;
/// The other orders end after so many have outgrown the limits.
const MAX_FAILURES: usize = 3;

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
    [0, SECOND_STRATEGY].into_iter().zip(strategies).map(steady).chain([restless]).collect()
}

/// Tries one order after another, both ways up, and gives each round twice the work of the last.
fn other_orders<T>(
    rules: &Rules,
    strategies: &[Strategy],
    job: impl Fn(Encoding, Strategy) -> Result<T, Error>,
    budget: &Budget,
) -> Result<T, Error> {
    let first = best_order(rules, QUICK, budget)?;
    let mut failures = 0;
    let mut allowance = FIRST_ALLOWANCE;
    for seed in 1.. {
        // A thorough search tends to find the same order again, and the least span is not always best.
        let effort = if seed % 2 == 1 {
            Effort { starts: 32, kept: 4, seed }
        } else {
            Effort { starts: 1, kept: 1, seed }
        };
        let upright = best_order(rules, effort, budget)?;
        let upturned: Vec<usize> = upright.iter().rev().copied().collect();
        for order in [&upright, &upturned].into_iter().filter(|&order| *order != first) {
            for &strategy in strategies {
                match budget.attempt(allowance, |budget| {
                    job(Encoding::new(rules, order, budget)?, strategy)
                }) {
                    Ok(Some(value)) => return Ok(value),
                    Ok(None) => {}
                    Err(error) if error == Error::Interrupted || failures == MAX_FAILURES => {
                        return Err(error);
                    }
                    Err(_) => failures += 1,
                }
            }
        }
        if upright == upturned {
            break;
        }
        allowance = allowance.saturating_mul(2);
    }
    // With one level there is no other order, so this entrant just drops out.
    Err(Error::Interrupted)
}
