//! The strategies that a symbolic job is tried with: orders of the levels, and orders of the fixpoint.

use super::integers::layout::Runs;
use super::reductions::game_encoding;
use super::reductions::turn_variable;
use super::{Encoding, FixpointOrder, Rules, Scope};
use crate::budgets::race::{Strategy, rounds_of_attempts};
use crate::{Budget, Error};
use tctkit_diagrams::{Effort, orders};

/// The first order is found quickly, since most models need no better.
const QUICK: Effort = Effort { starts: 4, kept: 1, seed: 0 };
/// About the nanoseconds that ordering takes for each variable of each event, and each start.
const ORDERING_COST: usize = 1000;

/// The work after which the other fixpoint order is tried beside the first, and that after which other
/// orders are. Until then the cores are better spent on what usually succeeds.
const SECOND_FIXPOINT_ORDER: u64 = 150_000_000;
const OTHER_ORDERS: u64 = 600_000_000;

/// `scope` in the order that is tried first.
pub(super) fn first_order(rules: &Rules, scope: &Scope, budget: &Budget) -> Result<Scope, Error> {
    if scope.variables.len() < 2 {
        return Ok(scope.clone());
    }
    let runs = Runs::new(rules, scope, true);
    budget
        .spend(runs.supports.iter().map(Vec::len).sum::<usize>() * QUICK.starts * ORDERING_COST)?;
    let has_digits = runs.count() < scope.variables.len();
    let by_turn = if has_digits { None } else { turn_variable::order(rules, scope, QUICK) };
    let by_span = || runs.levels(&orders(runs.count(), &runs.supports, QUICK)[0]);
    Ok(scope.reordered(&by_turn.unwrap_or_else(by_span)))
}

/// All of `rules` in that order.
pub(crate) fn first_encoding(rules: &Rules, budget: &Budget) -> Result<Encoding, Error> {
    Encoding::new(rules, first_order(rules, &Scope::whole(rules), budget)?, budget)
}

/// A way to the answer that only some models have.
pub(crate) type Shortcut<'a, T> = &'a (dyn Fn(&Rules, &Budget) -> Result<Option<T>, Error> + Sync);

/// The strategies that do `job`. One for each of the `fixpoint_orders` keeps to the first order for as long
/// as that takes, one more goes through other orders, and one takes it for a game. The first tries the `shortcut` beforehand.
pub(crate) fn strategies<'a, T>(
    rules: &'a (impl Fn() -> &'a Rules + Sync),
    fixpoint_orders: &'a [FixpointOrder],
    shortcut: Shortcut<'a, T>,
    job: &'a (impl Fn(Encoding, FixpointOrder) -> Result<T, Error> + Sync),
) -> Vec<Strategy<'a, T>> {
    let steady = |(start, &fixpoint_order): (u64, &FixpointOrder)| {
        Strategy::new(start, move |budget| {
            let short = if start == 0 { shortcut(rules(), budget)? } else { None };
            short.map_or_else(|| job(first_encoding(rules(), budget)?, fixpoint_order), Ok)
        })
    };
    let reordering_restarts = Strategy::new(OTHER_ORDERS, move |budget| {
        let (rules, whole) = (rules(), Scope::whole(rules()));
        let first = first_order(rules, &whole, budget)?;
        let ways = |round| {
            let mut ways = ways_of_round(rules, &whole, fixpoint_orders, round);
            ways.retain(|(scope, _)| scope.variables != first.variables);
            ways
        };
        rounds_of_attempts(budget, ways, |(scope, fixpoint_order), budget| {
            job(Encoding::new(rules, scope, budget)?, fixpoint_order)
        })
    });
    let as_game = Strategy::new(SECOND_FIXPOINT_ORDER, move |budget| {
        job(game_encoding(rules(), budget)?.ok_or(Error::NO_WAY)?, FixpointOrder::DeadEndsFirst)
    });
    // Only a synthesis has a choice of fixpoint orders, and states that it may leave out.
    let as_game = Some(as_game).filter(|_| fixpoint_orders.len() > 1);
    [0, SECOND_FIXPOINT_ORDER]
        .into_iter()
        .zip(fixpoint_orders)
        .map(steady)
        .chain([reordering_restarts.at_price(2)])
        .chain(as_game)
        .collect()
}

/// Does `job` on one thread: in the first order, and if that is slow, in others in turn with that.
pub(super) fn in_some_order<T>(
    rules: &Rules,
    scope: &Scope,
    fixpoint_orders: &[FixpointOrder],
    budget: &Budget,
    job: impl Fn(Scope, FixpointOrder, &Budget) -> Result<T, Error>,
) -> Result<T, Error> {
    let first = first_order(rules, scope, budget)?;
    // The digits of one integer have only one order, so starting again would gain nothing.
    let mut digits = scope.variables.iter().map(|&variable| rules.digits[variable]);
    let slot = digits.clone().next().map(|digit| digit.slot);
    if scope.variables.len() > 1 && digits.all(|digit| Some(digit.slot) == slot) {
        return job(first, fixpoint_orders[0], budget);
    }
    if let Some(done) = budget.attempt(SECOND_FIXPOINT_ORDER as usize, |budget| {
        job(first.clone(), fixpoint_orders[0], budget)
    })? {
        return Ok(done);
    }
    let ways = |round| {
        let mut ways = ways_of_round(rules, scope, fixpoint_orders, round);
        ways.extend(
            fixpoint_orders.iter().rev().map(|&fixpoint_order| (first.clone(), fixpoint_order)),
        );
        ways
    };
    rounds_of_attempts(budget, ways, |(scope, fixpoint_order), budget| {
        job(scope, fixpoint_order, budget)
    })
}

/// One more order of `scope`, both ways up, with each fixpoint order. Every third one does not interleave digits.
fn ways_of_round(
    rules: &Rules,
    scope: &Scope,
    fixpoint_orders: &[FixpointOrder],
    round: u64,
) -> Vec<(Scope, FixpointOrder)> {
    let runs = Runs::new(rules, scope, round % 3 != 1);
    let order = orders(runs.count(), &runs.supports, Effort::of_round(round)).swap_remove(0);
    let (upright, upturned) = (runs.levels(&order), runs.levels(order.iter().rev()));
    let with_each = |order: Vec<usize>| {
        fixpoint_orders.iter().map(move |&fixpoint_order| (scope.reordered(&order), fixpoint_order))
    };
    [upright, upturned].into_iter().flat_map(with_each).collect()
}
