//! The strategy for games: models of a few components, some of which take part in most events.
//!
//! There the sets on the way to the supervisor are far more complicated than its own, since they tell
//! apart all the ways in which several players can threaten each other. Most of those states are already
//! lost for [some two players](super::pairwise). This strategy leaves them out from the start. The result
//! is the same, because the fixpoint may begin with any set that has all the supervisor's states.

use super::pairwise::viable_pairs;
use crate::engines::symbolic::{Encoding, Rules, Scope};
use crate::{Budget, Error};

/// A larger model has too many pairs, and a larger pair too many states.
const MAX_VARIABLES: usize = 40;
const MAX_PAIR_STATES: u64 = 20_000;
/// A game has a variable that takes part in at least one in so many events.
const HEARD: usize = 3;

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
    let mut encoding = Encoding::new(rules, whole.reordered(&order), budget)?;

    let mut viable = Vec::new();
    for levels in (0..count).flat_map(|high| (0..high).map(move |low| [low, high])) {
        let pair = levels.map(|level| order[level]);
        let states = pair.iter().map(|&variable| u64::from(rules.sizes[variable])).product::<u64>();
        if states <= MAX_PAIR_STATES && pair.iter().all(|&variable| is_simple[variable]) {
            let rows = viable_pairs(rules, pair, budget)?;
            viable
                .push(encoding.forest.table(&levels, rows.len(), |row, column| rows[row][column])?);
        }
    }
    encoding.viable = encoding.forest.intersection_of(viable)?;
    Ok(Some(encoding))
}
