//! The expected cost and the expected number of served requests of each state, by value iteration.

use super::process::{END, Process};
use crate::Numbered;
use tctkit_synthesis::{Budget, Error};

/// Choices count as serving equally much if they differ by no more than this.
pub(super) const SERVED_TIE: f64 = 1e-9;
/// The largest error of a computed value. That of `served` is well below the tie that it has to decide.
const SERVED_ERROR: f64 = 1e-11;
const COST_ERROR: f64 = 1e-9;

/// The position of a state that the controller never comes to.
const UNUSED: u32 = u32::MAX;

/// The values of the states that the controller may come to.
pub(super) struct Values {
    /// For each state of the whole process, its position in the other lists.
    positions: Vec<u32>,
    pub is_safe: Vec<bool>,
    pub served: Vec<f64>,
    pub cost: Vec<f64>,
}

impl Values {
    /// `place` numbers the pairs of a state of the target and one of the environment.
    pub fn new(
        whole: Process,
        place: impl Fn(u32) -> u64,
        discount: f64,
        budget: &Budget,
    ) -> Result<Values, Error> {
        let safe_choices = whole.safe_choices();
        let has_safe = |request| whole.choices.of(request).any(|choice| safe_choices[choice]);
        // Safety comes first: a request that has safe choices has no others.
        let allowed = |request| {
            let (only_safe, safe_choices) = (has_safe(request), &safe_choices);
            whole.choices.of(request).filter(move |&choice| !only_safe || safe_choices[choice])
        };
        let (order, places) = sweeping_order(&whole, allowed, place);
        let mut positions = vec![UNUSED; whole.states()];
        (0..).zip(&order).for_each(|(position, &state)| positions[state as usize] = position);
        let is_safe = |&state: &u32| whole.requests.of(state as usize).all(has_safe);
        let is_safe = Vec::from_iter(order.iter().map(is_safe));
        let process = rearranged(&whole, &order, &positions, allowed);
        drop(whole);

        let served = most_served(&process, &is_safe, &places, discount, budget)?;
        let cost = least_cost(&process, &is_safe, &served, discount, budget)?;
        Ok(Values { positions, is_safe, served, cost })
    }

    /// Where the values of a `state` of the whole process are, if the controller may come to it.
    pub fn position(&self, state: u32) -> Option<usize> {
        Some(self.positions[state as usize]).filter(|&at| at != UNUSED).map(|at| at as usize)
    }
}

/// The states that `allowed` choices lead to, and the number of the place of each.
///
/// A sweep uses each new value at once. The places that were found last come first, so that one sweep
/// carries the values back through a whole cycle of the target, and not just through one step.
fn sweeping_order<C: Iterator<Item = usize>>(
    process: &Process,
    allowed: impl Fn(usize) -> C,
    place: impl Fn(u32) -> u64,
) -> (Vec<u32>, Vec<u32>) {
    let (mut is_found, mut places) = (vec![false; process.states()], Numbered::default());
    let mut number = |state| places.insert_full(place(state)).0 as u32;
    let (mut found, mut done) = (vec![(number(0), 0)], 0);
    is_found[0] = true;
    while let Some(&(_, state)) = found.get(done) {
        for choice in process.requests.of(state as usize).flat_map(&allowed) {
            for next in process.next_states(choice).filter(|&next| next != END) {
                if !std::mem::replace(&mut is_found[next as usize], true) {
                    found.push((number(next), next));
                }
            }
        }
        done += 1;
    }
    found.sort_unstable();
    found.into_iter().rev().map(|(place, state)| (state, place)).unzip()
}

/// The `allowed` part of the process with its states in this `order`, so that a sweep reads memory in sequence.
fn rearranged<C: Iterator<Item = usize>>(
    whole: &Process,
    order: &[u32],
    positions: &[u32],
    allowed: impl Fn(usize) -> C,
) -> Process {
    let mut part = Process::new();
    for &state in order {
        for request in whole.requests.of(state as usize) {
            for choice in allowed(request) {
                for &(share, next) in &whole.outcomes.items[whole.outcomes.of(choice)] {
                    // What ends the run adds nothing to either value.
                    part.outcomes
                        .items
                        .extend((next != END).then(|| (share, positions[next as usize])));
                }
                part.outcomes.close();
                part.choices.items.push(whole.choices.items[choice]);
            }
            part.choices.close();
            part.requests.items.push(whole.requests.items[request]);
        }
        part.requests.close();
    }
    part
}

/// The mean of `value` over the outcomes of a `choice`.
#[inline]
fn mean(process: &Process, choice: usize, value: impl Fn(usize) -> f64) -> f64 {
    let outcomes = &process.outcomes.items[process.outcomes.of(choice)];
    outcomes.iter().map(|&(share, next)| share * value(next as usize)).sum()
}

/// Sweeps over the `states` until no value is further than `error` from the fixed point. `of_request` gives
/// the value of a request under its best choice.
///
/// A sweep shrinks the distance to the fixed point at least by the discount. So if it changed no value by
/// more than `change`, what is left is at most `change * discount / (1 - discount)`. The values only
/// grow, also under rounding, so this ends even where they are too large for such precision.
fn iterate(
    process: &Process,
    states: impl Iterator<Item = usize> + Clone,
    (discount, error): (f64, f64),
    budget: &Budget,
    of_request: impl Fn(usize, &[f64]) -> f64,
) -> Result<Vec<f64>, Error> {
    let (mut values, mut updates) = (vec![0.0; process.states()], 0);
    loop {
        let mut change = 0.0_f64;
        for state in states.clone() {
            let share = |request| process.requests.items[request] * of_request(request, &values);
            let value = process.requests.of(state).map(share).fold(0.0, |sum, one| sum + one);
            change = change.max(value - values[state]);
            values[state] = value;
            updates += 1;
            budget.check("the iteration of expected values", updates, values.len())?;
        }
        if change * discount <= error * (1.0 - discount) {
            return Ok(values);
        }
    }
}

/// From a safe state every request is served, so its value depends only on the target and the environment.
/// One safe state therefore stands for all that have its place.
fn most_served(
    process: &Process,
    is_safe: &[bool],
    places: &[u32],
    discount: f64,
    budget: &Budget,
) -> Result<Vec<f64>, Error> {
    let mut firsts = vec![None; places[0] as usize + 1];
    let stand_in = |state: usize| match is_safe[state] {
        true => *firsts[places[state] as usize].get_or_insert(state),
        false => state,
    };
    let stand_ins = Vec::from_iter((0..process.states()).map(stand_in));
    let swept = Vec::from_iter((0..process.states()).filter(|&state| stand_ins[state] == state));
    let best = |request, values: &[f64]| {
        let served =
            |choice| mean(process, choice, |next| 1.0 + discount * values[stand_ins[next]]);
        process.choices.of(request).map(served).fold(0.0, f64::max)
    };
    let values = iterate(process, swept.iter().copied(), (discount, SERVED_ERROR), budget, best)?;
    Ok(stand_ins.iter().map(|&state| values[state]).collect())
}

/// Only the choices that serve the most compete on cost. In a safe state that is all of them.
fn least_cost(
    process: &Process,
    is_safe: &[bool],
    served: &[f64],
    discount: f64,
    budget: &Budget,
) -> Result<Vec<f64>, Error> {
    let mut costs = process.choices.items.clone();
    // Costs in a small unit are computed as precisely as those near 1.
    let error = COST_ERROR * costs.iter().copied().fold(0.0, f64::max).min(1.0);
    let serves = |choice| mean(process, choice, |next| 1.0 + discount * served[next]);
    let unsafe_states = (0..process.states()).filter(|&state| !is_safe[state]);
    for request in unsafe_states.flat_map(|state| process.requests.of(state)) {
        let most = process.choices.of(request).map(serves).fold(0.0, f64::max);
        let worse = process.choices.of(request).filter(|&one| serves(one) < most - SERVED_TIE);
        worse.for_each(|choice| costs[choice] = f64::INFINITY);
    }
    let best = |request, values: &[f64]| {
        let cost = |choice| costs[choice] + discount * mean(process, choice, |next| values[next]);
        process.choices.of(request).map(cost).reduce(f64::min).unwrap_or(0.0)
    };
    iterate(process, 0..process.states(), (discount, error), budget, best)
}
