//! The controller at run time.

mod error;
mod source;

pub use error::RunError;

use crate::{Configuration, Engine, Error, Generator, Preferences, Problem};
use error::{choose, position};
use source::{Key, Solved, Source};
use std::fmt;
use tctkit_synthesis::Budget;

/// Answers requests with the behaviors that may safely take them, and follows what then happens.
///
/// It handles the failures of Sardina, Patrizi and De Giacomo (2008): a behavior may freeze, jump
/// to another state, die and return. A call that fails changes nothing.
pub struct Controller {
    source: Box<dyn Source>,
    key: Key,
    frozen: Vec<bool>,
    /// The action, and the target's next state.
    pending: Option<(String, String)>,
}

/// The answer to a request.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offer {
    /// The behaviors that may take it now.
    pub behaviors: Vec<String>,
    /// The frozen behaviors that could. If only these are left, wait for one.
    pub frozen: Vec<String>,
}

impl Controller {
    /// Solves `problem` and starts in its initial configuration; see [`Controller::is_safe`]. The
    /// preferences that are kept at the start hold as constraints until a behavior dies or returns.
    ///
    /// # Errors
    ///
    /// Solving the problem reached a limit.
    pub fn new(problem: &Problem, engine: Engine, budget: &Budget) -> Result<Controller, Error> {
        let (solved, key) = Solved::new(problem, engine, budget)?;
        Ok(Controller::of(Box::new(solved), key))
    }

    /// Follows a controller file, unless that has no states. No behavior can die, and one can jump
    /// only to a configuration that the file has.
    pub fn from_generator(generator: Generator) -> Option<Controller> {
        (generator.state_count() > 0).then(|| Controller::of(Box::new(generator), vec![0]))
    }

    fn of(source: Box<dyn Source>, key: Key) -> Controller {
        let frozen = vec![false; source.behaviors().len()];
        Controller { source, key, frozen, pending: None }
    }

    /// The names of the behaviors, in file order.
    pub fn behaviors(&self) -> Vec<&str> {
        self.source.behaviors()
    }

    /// Which preferences are kept now. They are chosen anew when a behavior dies or returns.
    pub fn preferences(&self) -> &Preferences {
        self.source.preferences()
    }

    /// The present configuration.
    pub fn configuration(&self) -> Configuration<'_> {
        self.source.describe(&self.key)
    }

    /// Whether the living behaviors can serve the target for ever from here. If not, a request is
    /// still offered to any behavior that would lead back to safety.
    pub fn is_safe(&self) -> bool {
        self.source.is_safe(&self.key)
    }

    /// Whether an offer has all safe behaviors. If not, it has only those that a search has proven
    /// safe, or those of one controller.
    pub fn is_complete(&self) -> bool {
        self.source.is_complete()
    }

    /// What the user may request now: each action, and the target state that it leads to.
    pub fn requests(&self) -> impl Iterator<Item = (&str, &str)> {
        self.source.requests(&self.key).into_iter()
    }

    /// Asks for `action`, in place of any pending request. `to` is the target's next state, and is
    /// needed only where the target is nondeterministic.
    ///
    /// # Errors
    ///
    /// A name refers to nothing, or `to` is missing or impossible.
    pub fn request(&mut self, action: &str, to: Option<&str>) -> Result<Offer, RunError> {
        choose("request", Some(action), self.requests().map(|(name, _)| (name, ())))?;
        let matching = self.requests().filter(|&(name, _)| name == action);
        let to = choose("next target state", to, matching.map(|(_, to)| (to, to)))?;
        self.pending = Some((action.into(), to.into()));
        Ok(self.offer().unwrap_or_default())
    }

    fn delegations(&self) -> Option<Vec<(usize, Vec<Key>)>> {
        let (action, to) = self.pending.as_ref()?;
        Some(self.source.delegations(&self.key, (action, to)))
    }

    /// The answer to the pending request, as things stand now.
    pub fn offer(&self) -> Option<Offer> {
        let names = self.behaviors();
        let mut offer = Offer::default();
        for (at, _) in self.delegations()? {
            let list = if self.frozen[at] { &mut offer.frozen } else { &mut offer.behaviors };
            list.push(names[at].into());
        }
        Some(offer)
    }

    /// Reports that `behavior`, one of those offered, took the pending request. Its new `state` and
    /// that of the `environment` are needed only where there is more than one outcome.
    ///
    /// # Errors
    ///
    /// No request is pending, the behavior was not offered, or an outcome is missing or impossible.
    pub fn done(
        &mut self,
        behavior: &str,
        state: Option<&str>,
        environment: Option<&str>,
    ) -> Result<(), RunError> {
        let delegations = self.delegations().ok_or(RunError::NoRequest)?;
        let at = self.living(behavior)?;
        require(behavior, !self.frozen[at], "frozen")?;
        let names = self.behaviors();
        let offered = delegations.into_iter().filter(|(other, _)| !self.frozen[*other]);
        let outcomes = choose(
            "behavior for this request",
            Some(behavior),
            offered.map(|(other, keys)| (names[other], keys)),
        )?;

        let state_in = |key: &Key| self.source.describe(key).behaviors[at];
        let states: crate::Numbered<&str> = outcomes.iter().map(state_in).collect();
        let state = choose("outcome", state, states.into_iter().map(|name| (name, name)))?;
        let mut outcomes = outcomes.into_iter().filter(|key| state_in(key) == state);
        self.key = if environment.is_none() && self.configuration().environment.is_none() {
            outcomes.next().expect("the state is that of an outcome")
        } else {
            let named =
                outcomes.filter_map(|key| Some((self.source.describe(&key).environment?, key)));
            choose("environment outcome", environment, named)?
        };
        self.pending = None;
        Ok(())
    }

    /// `behavior` takes no requests for a while.
    ///
    /// # Errors
    ///
    /// There is no such behavior, or its condition does not allow this.
    pub fn freeze(&mut self, behavior: &str) -> Result<(), RunError> {
        let at = self.living(behavior)?;
        require(behavior, !self.frozen[at], "already frozen")?;
        self.frozen[at] = true;
        Ok(())
    }

    /// `behavior` takes requests again.
    ///
    /// # Errors
    ///
    /// There is no such behavior, or its condition does not allow this.
    pub fn unfreeze(&mut self, behavior: &str) -> Result<(), RunError> {
        let at = self.living(behavior)?;
        require(behavior, self.frozen[at], "not frozen")?;
        self.frozen[at] = false;
        Ok(())
    }

    /// `behavior` is found in `state`, whether or not any run leads there.
    ///
    /// # Errors
    ///
    /// There is no such behavior or state, or the controller cannot follow it there.
    pub fn jump(&mut self, behavior: &str, state: &str) -> Result<(), RunError> {
        self.change(self.living(behavior)?, true, Some(state))
    }

    /// `behavior` is gone, and the problem is solved again without it.
    ///
    /// # Errors
    ///
    /// A name refers to nothing, the behavior's condition does not allow this, or the problem could not be
    /// solved again.
    pub fn die(&mut self, behavior: &str) -> Result<(), RunError> {
        self.change(self.living(behavior)?, false, None)
    }

    /// A dead `behavior` returns, in `state` or else where it died.
    ///
    /// # Errors
    ///
    /// A name refers to nothing, the behavior's condition does not allow this, or the problem could not be
    /// solved again.
    pub fn revive(&mut self, behavior: &str, state: Option<&str>) -> Result<(), RunError> {
        let at = self.behavior(behavior)?;
        require(behavior, !self.source.is_alive(at), "not dead")?;
        self.change(at, true, state)
    }

    fn change(&mut self, at: usize, alive: bool, state: Option<&str>) -> Result<(), RunError> {
        self.key = self.source.change(&self.key, at, alive, state)?;
        self.frozen[at] &= alive;
        Ok(())
    }

    fn behavior(&self, name: &str) -> Result<usize, RunError> {
        position("behavior", name, self.behaviors().into_iter())
    }

    fn living(&self, name: &str) -> Result<usize, RunError> {
        let at = self.behavior(name)?;
        require(name, self.source.is_alive(at), "dead").map(|()| at)
    }
}

fn require(behavior: &str, holds: bool, condition: &'static str) -> Result<(), RunError> {
    if holds { Ok(()) } else { Err(RunError::Condition { behavior: behavior.into(), condition }) }
}

impl fmt::Debug for Controller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Controller")
            .field("configuration", &self.configuration())
            .finish_non_exhaustive()
    }
}
