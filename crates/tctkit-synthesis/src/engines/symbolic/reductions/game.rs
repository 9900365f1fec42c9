//! The strategy for games: models of a few components, some of which take part in most events.
//!
//! There the sets on the way to the supervisor are far more complicated than its own, since they tell
//! apart all the ways in which several players can threaten each other. Most of those states are already
//! lost for [some two players](super::pairwise). This strategy leaves them out from the start. The result
//! is the same, because the fixpoint may begin with any set that has all the supervisor's states.
//!
//! Often the players do not say what they must achieve, and a small automaton of its own does. Two players
//! alone would then lose nothing but their lives. So such a *goal* joins every pair.

use super::pairwise::viable_values;
use crate::engines::symbolic::rules::Demand;
use crate::engines::symbolic::{Encoding, Rules, Scope};
use crate::{Budget, Error};

/// A larger model has too many pairs, and a larger pair too many states.
const MAX_VARIABLES: usize = 40;
const MAX_PAIR_STATES: u64 = 20_000;
/// The most states of the goals, which multiply those of every pair.
const MAX_GOAL_STATES: u64 = 4;
/// A game has a variable that takes part in at least one in so many events.
const HEARD: usize = 3;
/// In a clear case, the other strategies get only this fraction of the time.
const FAVOUR: usize = 4;

/// `rules` with those who hear most at the lowest levels, and only the states that no two players lose.
/// `None` if it does not look like a game.
pub(crate) fn game_encoding(rules: &Rules, budget: &Budget) -> Result<Option<Encoding>, Error> {
    let (whole, count) = (Scope::whole(rules), rules.sizes.len());
    // The pairs are found by listing the values of whole slots.
    if count > MAX_VARIABLES || rules.digits.iter().any(|digit| rules.is_wide(digit.slot)) {
        return Ok(None);
    }
    let (mut heard, mut is_simple) = (vec![0; count], vec![true; count]);
    for rule in whole.events.iter().map(|event| &rules.events[event]) {
        rules.support(rule).into_iter().for_each(|variable| heard[variable] += 1);
        rules.written(rule).skip(rule.moves.len()).for_each(|variable| is_simple[variable] = false);
    }
    if heard.iter().all(|&events| HEARD * events < whole.events.len()) {
        return Ok(None);
    }
    let mut order = Vec::from_iter(0..count);
    order.sort_by_key(|&variable| std::cmp::Reverse(heard[variable]));
    // Where most players hear each other, no other strategy is likely to finish.
    let listeners = heard.iter().filter(|&&events| HEARD * events >= whole.events.len()).count();
    let budget = &budget.favoured(if 2 * listeners >= count { FAVOUR } else { 1 });
    let mut encoding = Encoding::new(rules, whole.reordered(&order), budget)?;

    let states = |levels: &[usize]| {
        let sizes = levels.iter().map(|&level| u64::from(rules.sizes[order[level]]));
        sizes.fold(1, u64::saturating_mul)
    };
    let simple = (0..count).filter(|&level| is_simple[order[level]]);
    let (mut goals, mut players) = (Vec::new(), Vec::new());
    for level in simple {
        let is_small = states(&goals) * states(&[level]) <= MAX_GOAL_STATES;
        if is_small && is_goal(rules, order[level]) { &mut goals } else { &mut players }
            .push(level);
    }
    // A small player may have been taken for a goal, and then the only one left makes a pair with it.
    let pairs = match players[..] {
        [only] => vec![vec![only]],
        _ => (0..players.len())
            .flat_map(|high| (0..high).map(move |low| [low, high]))
            .map(|pair| pair.map(|at| players[at]).to_vec())
            .collect(),
    };
    let mut viable = Vec::new();
    for mut levels in pairs {
        levels.extend(&goals);
        levels.sort_unstable();
        if states(&levels) <= MAX_PAIR_STATES {
            let variables = Vec::from_iter(levels.iter().map(|&level| order[level]));
            let rows = viable_values(rules, &variables, budget)?;
            let value = |row: usize, column: usize| rows[row][column];
            viable.push(encoding.forest.table(&levels, rows.len(), value)?);
        }
    }
    encoding.viable = encoding.forest.intersection_of(viable)?;
    Ok(Some(encoding))
}

/// Whether `variable` alone can keep a state from being marked, as an automaton that states the goal does.
fn is_goal(rules: &Rules, variable: usize) -> bool {
    let mut marking = rules.demands.iter().filter(|(demand, _)| *demand == Demand::Marked);
    marking.any(|&(_, condition)| rules.conditions[condition].variables == [variable])
}
