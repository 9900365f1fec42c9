//! An order of the levels for models in which one variable keeps the turn for all the others.
//!
//! Nearly every event changes such a *turn variable*, so the order of least span puts it in the middle.
//! But what the other variables may be depends on its value. Each level above it has to carry along all
//! that any of its values could ask, whereas from the top each value simply leads to a diagram of its own.
//!
//! The components that a composition problem is exported as have one: it says whether a request or a
//! delegation comes next. No order changes a result, so a wrong guess costs only time.

use crate::engines::symbolic::{Rules, Scope};
use tctkit_diagrams::{Effort, orders};

/// A turn variable is changed by all but one in so many events.
const UNCONCERNED: usize = 10;
/// Among fewer variables, one often is so by chance.
const MIN_VARIABLES: usize = 6;

/// The level of the turn variable of `scope`, if it has one.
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

/// The levels of `scope` with its turn variable at the top, if it has one. The others are ordered among themselves.
pub(crate) fn order(rules: &Rules, scope: &Scope, effort: Effort) -> Option<Vec<usize>> {
    let turn_variable = find(rules, scope)?;
    // Where nothing else decides, what is declared first comes highest. That tends to be what drives the rest.
    let others =
        Vec::from_iter((0..scope.variables.len()).rev().filter(|&level| level != turn_variable));
    let supports = scope.reordered(&others).supports(rules);
    let among = orders(others.len(), &supports, effort).swap_remove(0);
    Some(among.into_iter().map(|at| others[at]).chain([turn_variable]).collect())
}
