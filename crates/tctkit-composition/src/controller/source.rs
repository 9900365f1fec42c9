//! Where a running controller gets its answers from: a solved problem, or a controller file.

use super::error::RunError;
use crate::{Configuration, Expectation, Preferences};
use std::sync::Arc;

/// An action, and the target's next state.
pub(super) type Asked<'a> = (&'a str, &'a str);

/// A configuration, as its source knows it.
pub(super) type Key = Vec<u64>;

/// A behavior that can take a request.
pub(super) struct Candidate {
    pub behavior: usize,
    pub outcomes: Vec<Key>,
    /// It is known only to a controller that ranks the behaviors.
    pub expected: Option<Expectation>,
}

/// What has happened to a configuration.
#[derive(Clone, Copy)]
pub(super) enum Change<'a> {
    /// It is the outcome of a step.
    Reached,
    /// A behavior has died or is found alive, perhaps in another state.
    Behavior { at: usize, alive: bool, state: Option<&'a str> },
    /// The environment is found in this state.
    Environment(&'a str),
}

/// A source never changes, so that copies of a controller can share it.
pub(super) trait Source: Send + Sync {
    fn behaviors(&self) -> Vec<&str>;
    fn describe(&self, key: &Key) -> Configuration<'_>;
    fn is_safe(&self, key: &Key) -> bool;
    /// Whether it offers every safe behavior.
    fn is_complete(&self) -> bool;
    fn is_ranking(&self) -> bool;
    fn is_alive(&self, behavior: usize) -> bool;
    fn preferences(&self) -> &Preferences;
    fn requests(&self, key: &Key) -> Vec<Asked<'_>>;
    /// The behaviors that it offers for a request: the best first, or else in file order.
    fn offered(&self, key: &Key, asked: Asked) -> Vec<Candidate>;
    /// The behaviors that can take a request, safely or not.
    fn able(&self, key: &Key, asked: Asked) -> Vec<Candidate>;
    /// How a run from `key`, which is not safe, can fail.
    fn danger(&self, key: &Key) -> String;
    /// What speaks against giving a request to a living `behavior`, if anything does.
    fn objection(&self, key: &Key, asked: Asked, behavior: usize) -> Option<String>;
    /// The source that answers after a `change`, and the configuration as that one knows it.
    fn after(self: Arc<Self>, key: Key, change: Change)
    -> Result<(Arc<dyn Source>, Key), RunError>;
}
