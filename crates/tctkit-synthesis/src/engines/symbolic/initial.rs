//! One initial state among many, by its number.

use super::portfolio::in_some_order;
use super::rules::Demand;
use super::{Encoding, FixpointOrder, Rules, Scope};
use crate::{Budget, Error};
use tctkit_diagrams::{Forest, Set};

/// The initial state with this `number`, from 0, as a value for each of `slots` slots. The states are in
/// ascending order with the first slot counting most, whatever the order of the levels is.
pub(crate) fn nth_initial_state(
    rules: &Rules,
    slots: usize,
    mut number: usize,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Error> {
    let mut scope = Scope { events: Vec::new(), ..Scope::whole(rules) };
    scope.demands.retain(|&at| rules.demands[at].0 == Demand::Initial);
    let encode = |scope, _, budget: &Budget| Encoding::new(rules, scope, budget);
    let Encoding { mut forest, initial: mut candidates, scope, .. } =
        in_some_order(rules, &scope, &[FixpointOrder::ReachableFirst], budget, encode)?;
    if count(&forest, &candidates) <= number {
        return Ok(None);
    }

    let (mut state, levels) = (vec![0; slots], scope.levels());
    for (variable, digit) in rules.digits.iter().enumerate() {
        // The state is among the `candidates`, which have a value in this range. Halving the range
        // takes a few counts, where trying each value would take thousands.
        let mut values = 0..rules.sizes[variable];
        while values.len() > 1 {
            let middle = values.start.midpoint(values.end);
            let rows = (middle - values.start) as usize;
            let low =
                forest.table(&[levels[&variable]], rows, |row, _| values.start + row as u32)?;
            let lower = forest.intersection(&candidates, &low)?;
            let lower_count = count(&forest, &lower);
            if number < lower_count {
                (candidates, values.end) = (lower, middle);
            } else {
                number -= lower_count;
                (candidates, values.start) = (forest.difference(&candidates, &low)?, middle);
            }
        }
        state[digit.slot] += digit.share(values.start.into()) as u32;
    }
    Ok(Some(state))
}

/// The size of `set`, or the largest number that fits.
fn count(forest: &Forest, set: &Set) -> usize {
    usize::try_from(forest.count(set)).unwrap_or(usize::MAX)
}
