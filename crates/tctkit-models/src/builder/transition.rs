//! An edge of an automaton, by names.

use super::expression::Expression;

/// An edge of an automaton, which may have a guard and updates.
#[derive(Clone, Debug)]
pub struct Transition {
    pub(super) source: String,
    pub(super) event: String,
    pub(super) target: String,
    pub(super) guards: Vec<Expression>,
    pub(super) updates: Vec<(String, Expression)>,
}

impl Transition {
    /// An edge from the location `source` to the location `target`.
    pub fn new(source: &str, event: &str, target: &str) -> Transition {
        let [source, event, target] = [source, event, target].map(String::from);
        Transition { source, event, target, guards: Vec::new(), updates: Vec::new() }
    }

    /// The same, enabled only where `guard` holds too.
    pub fn when(mut self, guard: impl Into<Expression>) -> Transition {
        self.guards.push(guard.into());
        self
    }

    /// The same, giving `variable` a new `value`. All values are computed in the state before the event.
    pub fn assign(mut self, variable: &str, value: impl Into<Expression>) -> Transition {
        self.updates.push((variable.into(), value.into()));
        self
    }
}
