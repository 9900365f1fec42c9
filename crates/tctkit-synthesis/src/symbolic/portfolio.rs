//! The orders and strategies that a symbolic job is tried with.

use super::game::game_encoding;
use super::{Encoding, Rules, Scope, Strategy, hub};
use crate::race::{Entrant, rounds_of_attempts};
use crate::{Budget, Error};
use tctkit_diagrams::{Effort, orders};

/// The first order is found quickly, since most models need no better.
const QUICK: Effort = Effort { starts: 4, kept: 1, seed: 0 };
/// About the nanoseconds that ordering takes for each variable of each event, and each start.
const ORDERING_COST: usize = 1000;

/// The work after which the other strategy is tried beside the first, and that after which other
/// orders are. Until then the cores are better spent on what usually succeeds.
const SECOND_STRATEGY: u64 = 150_000_000;
const OTHER_ORDERS: u64 = 600_000_000;

/// `scope` in the order that is tried first.
pub(super) fn first_order(rules: &Rules, scope: &Scope, budget: &Budget) -> Result<Scope, Error> {
    if scope.variables.len() < 2 {
        return Ok(scope.clone());
    }
    let supports = scope.supports(rules);
    budget.spend(supports.iter().map(Vec::len).sum::<usize>() * QUICK.starts * ORDERING_COST)?;
    let by_span = || orders(scope.variables.len(), &supports, QUICK).swap_remove(0);
    Ok(scope.reordered(&hub::order(rules, scope, QUICK).unwrap_or_else(by_span)))
}

/// All of `rules` in that order.
pub(crate) fn first_encoding(rules: &Rules, budget: &Budget) -> Result<Encoding, Error> {
    Encoding::new(rules, first_order(rules, &Scope::whole(rules), budget)?, budget)
}

/// A way to the answer that only some models have.
pub(crate) type Shortcut<'a, T> = &'a (dyn Fn(&Rules, &Budget) -> Result<Option<T>, Error> + Sync);

/// The entrants that do `job`. One for each of the `strategies` keeps to the first order for as long
/// as that takes, one more goes through other orders, and one takes it for a game. The first tries the `shortcut` beforehand.
pub(crate) fn entrants<'a, T>(
    rules: &'a (impl Fn() -> &'a Rules + Sync),
    strategies: &'a [Strategy],
    shortcut: Shortcut<'a, T>,
    job: &'a (impl Fn(Encoding, Strategy) -> Result<T, Error> + Sync),
) -> Vec<Entrant<'a, T>> {
    let steady = |(start, &strategy): (u64, &Strategy)| {
        Entrant::new(start, move |budget| {
            let short = if start == 0 { shortcut(rules(), budget)? } else { None };
            short.map_or_else(|| job(first_encoding(rules(), budget)?, strategy), Ok)
        })
    };
    let restless = Entrant::new(OTHER_ORDERS, move |budget| {
        let (rules, whole) = (rules(), Scope::whole(rules()));
        let first = first_order(rules, &whole, budget)?;
        let ways = |round| {
            let mut ways = ways_of_round(rules, &whole, strategies, round);
            ways.retain(|(scope, _)| scope.variables != first.variables);
            ways
        };
        rounds_of_attempts(budget, ways, |(scope, strategy), budget| {
            job(Encoding::new(rules, scope, budget)?, strategy)
        })
    });
    let as_game = Entrant::new(SECOND_STRATEGY, move |budget| {
        job(game_encoding(rules(), budget)?.ok_or(Error::NO_WAY)?, Strategy::DeadEndsFirst)
    });
    // Only a synthesis has a choice of strategies, and states that it may leave out.
    let as_game = Some(as_game).filter(|_| strategies.len() > 1);
    [0, SECOND_STRATEGY]
        .into_iter()
        .zip(strategies)
        .map(steady)
        .chain([restless.at_price(2)])
        .chain(as_game)
        .collect()
}

/// Does `job` on one thread: in the first order, and if that is slow, in others in turn with that.
pub(super) fn in_some_order<T>(
    rules: &Rules,
    scope: &Scope,
    strategies: &[Strategy],
    budget: &Budget,
    job: impl Fn(Scope, Strategy, &Budget) -> Result<T, Error>,
) -> Result<T, Error> {
    let first = first_order(rules, scope, budget)?;
    if let Some(done) = budget
        .attempt(SECOND_STRATEGY as usize, |budget| job(first.clone(), strategies[0], budget))?
    {
        return Ok(done);
    }
    let ways = |round| {
        let mut ways = ways_of_round(rules, scope, strategies, round);
        ways.extend(strategies.iter().rev().map(|&strategy| (first.clone(), strategy)));
        ways
    };
    rounds_of_attempts(budget, ways, |(scope, strategy), budget| job(scope, strategy, budget))
}

/// One more order of `scope`, both ways up, with each strategy.
fn ways_of_round(
    rules: &Rules,
    scope: &Scope,
    strategies: &[Strategy],
    round: u64,
) -> Vec<(Scope, Strategy)> {
    let upright = orders(scope.variables.len(), &scope.supports(rules), Effort::of_round(round))
        .swap_remove(0);
    let upturned: Vec<usize> = upright.iter().rev().copied().collect();
    let with_each = |order: Vec<usize>| {
        strategies.iter().map(move |&strategy| (scope.reordered(&order), strategy))
    };
    [upright, upturned].into_iter().flat_map(with_each).collect()
}
