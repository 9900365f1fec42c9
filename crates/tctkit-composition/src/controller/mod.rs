//! The controller at run time.

mod error;
mod listed;
mod solved;
mod source;

pub use error::RunError;

use crate::{Configuration, Engine, Error, Expectation, Generator, Preferences, Problem};
use error::{choose, position};
use solved::Solved;
use source::{Candidate, Change, Key, Source};
use std::fmt;
use std::sync::Arc;
use tctkit_synthesis::Budget;

/// Answers requests with the behaviors that may safely take them, and follows what then happens.
///
/// It handles the failures of Sardina, Patrizi and De Giacomo (2008): a behavior may freeze, jump
/// to another state, die and return. A call that fails changes nothing. A clone is cheap, so one
/// can be kept to go back to.
#[derive(Clone)]
pub struct Controller {
    source: Arc<dyn Source>,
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
    /// If both of those lists are empty, the behaviors that can take it although that is not safe.
    pub able: Vec<String>,
}

impl Controller {
    /// Solves `problem` and starts in its initial configuration; see [`Controller::is_safe`]. The
    /// preferences that are kept at the start hold as constraints until a behavior dies or returns.
    ///
    /// # Errors
    ///
    /// Solving the problem reached a limit.
    pub fn new(problem: &Problem, engine: Engine, budget: &Budget) -> Result<Controller, Error> {
        let (solved, key) = Solved::new(problem, engine, None, budget)?;
        Ok(Controller::of(Arc::new(solved), key))
    }

    /// The same, but an offer has the best behavior first, as [`Best`](crate::Best) defines it. A request
    /// that no behavior can take safely is offered to all that are able.
    ///
    /// # Errors
    ///
    /// The discount is not between 0 and 1, a constraint or a preference lists final states, or a limit was reached.
    pub fn best(
        problem: &Problem,
        engine: Engine,
        discount: f64,
        budget: &Budget,
    ) -> Result<Controller, Error> {
        let (solved, key) = Solved::new(problem, engine, Some(discount), budget)?;
        Ok(Controller::of(Arc::new(solved), key))
    }

    /// Follows a controller file, unless that has no states. No behavior can die, and one can jump
    /// only to a configuration that the file has.
    pub fn from_generator(generator: Generator) -> Option<Controller> {
        (generator.state_count() > 0).then(|| Controller::of(Arc::new(generator), vec![0]))
    }

    fn of(source: Arc<dyn Source>, key: Key) -> Controller {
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

    /// Whether an offer has the best behavior first, which is so if [`Controller::best`] made it.
    pub fn is_ranking(&self) -> bool {
        self.source.is_ranking()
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

    fn asked(&self) -> Option<(&str, &str)> {
        self.pending.as_ref().map(|(action, to)| (action.as_str(), to.as_str()))
    }

    /// Who may be reported to have taken the pending request, and whether those are offered or only able.
    fn candidates(&self) -> Option<(Vec<Candidate>, bool)> {
        let asked = self.asked()?;
        let offered = self.source.offered(&self.key, asked);
        Some(if offered.is_empty() {
            (self.source.able(&self.key, asked), false)
        } else {
            (offered, true)
        })
    }

    /// The answer to the pending request, as things stand now.
    pub fn offer(&self) -> Option<Offer> {
        let (names, mut offer) = (self.behaviors(), Offer::default());
        let (candidates, are_offered) = self.candidates()?;
        for Candidate { behavior, .. } in candidates {
            let list = match (are_offered, self.frozen[behavior]) {
                (true, false) => &mut offer.behaviors,
                (true, true) => &mut offer.frozen,
                (false, false) => &mut offer.able,
                (false, true) => continue,
            };
            list.push(names[behavior].into());
        }
        Some(offer)
    }

    /// What is expected if each of the offer's `behaviors` takes the pending request, and the best one takes
    /// every later request. It is empty unless the controller [is ranking](Controller::is_ranking).
    pub fn expectations(&self) -> Vec<Expectation> {
        let candidates = self.candidates().into_iter().flat_map(|(candidates, _)| candidates);
        candidates.filter(|one| !self.frozen[one.behavior]).filter_map(|one| one.expected).collect()
    }

    /// One way in which a run from here can fail, unless it is safe.
    pub fn danger(&self) -> Option<String> {
        (!self.is_safe()).then(|| self.source.danger(&self.key))
    }

    /// Why `behavior` cannot take the pending request, or what can go wrong if it does. It is `None` if
    /// the behavior can take it safely.
    ///
    /// # Errors
    ///
    /// There is no such behavior, or no request is pending.
    pub fn objection(&self, behavior: &str) -> Result<Option<String>, RunError> {
        let (at, asked) = (self.behavior(behavior)?, self.asked().ok_or(RunError::NoRequest)?);
        if !self.source.is_alive(at) {
            return Ok(Some(format!("{behavior} is dead.")));
        }
        let frozen = || self.frozen[at].then(|| format!("{behavior} is frozen."));
        Ok(self.source.objection(&self.key, asked, at).or_else(frozen))
    }

    /// Reports that `behavior`, one of those in the offer, took the pending request. Its new `state` and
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
        let (candidates, _) = self.candidates().ok_or(RunError::NoRequest)?;
        let at = self.living(behavior)?;
        require(behavior, !self.frozen[at], "frozen")?;
        let names = self.behaviors();
        let offered = candidates.into_iter().filter(|other| !self.frozen[other.behavior]);
        let outcomes = choose(
            "behavior for this request",
            Some(behavior),
            offered.map(|other| (names[other.behavior], other.outcomes)),
        )?;

        let state_in = |key: &Key| self.source.describe(key).behaviors[at];
        let states: crate::Numbered<&str> = outcomes.iter().map(state_in).collect();
        let state = choose("outcome", state, states.into_iter().map(|name| (name, name)))?;
        let mut outcomes = outcomes.into_iter().filter(|key| state_in(key) == state);
        let key = if environment.is_none() && self.configuration().environment.is_none() {
            outcomes.next().expect("the state is that of an outcome")
        } else {
            let named =
                outcomes.filter_map(|key| Some((self.source.describe(&key).environment?, key)));
            choose("environment outcome", environment, named)?
        };
        (self.source, self.key) = Arc::clone(&self.source).after(key, Change::Reached)?;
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

    /// `behavior` is found in `state`, whether or not any run leads there. The name `environment` stands for
    /// the environment, unless a behavior has it. A pending request that can then not be made is dropped.
    ///
    /// # Errors
    ///
    /// There is no such behavior or state, or the controller cannot follow it there.
    pub fn jump(&mut self, behavior: &str, state: &str) -> Result<(), RunError> {
        let has_environment = self.configuration().environment.is_some();
        if !(has_environment && behavior == "environment" && self.behavior(behavior).is_err()) {
            return self.change(self.living(behavior)?, true, Some(state));
        }
        self.follow(Change::Environment(state))?;
        if !self.requests().any(|request| Some(request) == self.asked()) {
            self.pending = None;
        }
        Ok(())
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
        self.follow(Change::Behavior { at, alive, state })?;
        self.frozen[at] &= alive;
        Ok(())
    }

    fn follow(&mut self, change: Change) -> Result<(), RunError> {
        (self.source, self.key) = Arc::clone(&self.source).after(self.key.clone(), change)?;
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
