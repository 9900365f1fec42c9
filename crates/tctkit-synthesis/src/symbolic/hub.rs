//! An order for models in which one variable keeps the turn for all the others.
//!
//! Nearly every event changes such a *hub*, so the least span puts it in the middle. But what the other
//! variables may be depends on its value. Each level above it has to carry along all that any of its
//! values could ask, whereas from the top each value simply leads to a diagram of its own.

use super::{Rules, Scope};
use tctkit_diagrams::{Effort, orders};

/// A hub is changed by all but one in so many events.
const UNCONCERNED: usize = 10;
/// Among fewer variables, one often is so by chance.
const MIN_VARIABLES: usize = 6;

/// The level of the hub of `scope`, if it has one.
fn find(rules: &Rules, scope: &Scope) -> Option<usize> {
    if scope.variables.len() < MIN_VARIABLES || scope.events.is_empty() {
        return None;
    }
    let (levels, mut changes) = (scope.levels(), vec![0; scope.variables.len()]);
    for event in &scope.events {
        let written = rules.written(&rules.events[event]);
        written.filter_map(|variable| levels.get(&variable)).for_each(|&level| changes[level] += 1);
    }
    let enough = scope.events.len() - scope.events.len() / UNCONCERNED;
    changes.iter().position(|&count| count >= enough)
}

/// The levels of `scope` with its hub at the top, if it has one. The others are ordered among themselves.
pub(super) fn order(rules: &Rules, scope: &Scope, effort: Effort) -> Option<Vec<usize>> {
    let hub = find(rules, scope)?;
    // Where nothing else decides, what is declared first comes highest. That tends to be what drives the rest.
    let others = Vec::from_iter((0..scope.variables.len()).rev().filter(|&level| level != hub));
    let supports = scope.reordered(&others).supports(rules);
    let among = orders(others.len(), &supports, effort).swap_remove(0);
    Some(among.into_iter().map(|at| others[at]).chain([hub]).collect())
}
