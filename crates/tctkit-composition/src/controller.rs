//! The controller at run time.

use crate::model::{BEHAVIORS, ENVIRONMENT, Model, Request};
use crate::problem::{nearest, suggestion};
use crate::solve::{Extent, Solution};
use crate::{Configuration, Engine, Error, Problem, System};
use std::fmt;
use tctkit_synthesis::Budget;

/// Answers requests with the behaviors that may safely take them, and follows what then happens.
///
/// It handles the failures of Sardina, Patrizi and De Giacomo (2008): a behavior may freeze, jump
/// to another state, die and return. A call that fails changes nothing.
pub struct Controller {
    model: Model,
    solution: Solution,
    budget: Budget,
    engine: Engine,
    key: Vec<u64>,
    frozen: Vec<bool>,
    pending: Option<Request>,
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

/// Why the controller refused a call.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// A name refers to nothing.
    #[error("unknown {what} `{name}`{}", suggestion(nearest))]
    Unknown {
        /// What it should have named.
        what: &'static str,
        /// The name.
        name: String,
        /// The most similar valid name.
        nearest: Option<String>,
    },
    /// A choice was left open where there are several, or is not among the possible ones.
    #[error("{}; possible now: {}", given.as_ref().map_or(format!("name the {what}"), |given| format!("`{given}` is not a possible {what}")), if possible.is_empty() { "none".into() } else { possible.join(", ") })]
    Choice {
        /// What had to be chosen.
        what: &'static str,
        /// What the caller gave.
        given: Option<String>,
        /// What it could have been.
        possible: Vec<String>,
    },
    /// A step was reported that nobody asked for.
    #[error("no request is pending")]
    NoRequest,
    /// The behavior's condition does not allow this.
    #[error("`{behavior}` is {condition}")]
    Condition {
        /// The behavior.
        behavior: String,
        /// Such as "dead" or "not frozen".
        condition: &'static str,
    },
    /// Solving the problem again failed.
    #[error(transparent)]
    Solve(#[from] Error),
}

/// The value of the option named `given`, or of the only option.
fn choose<'a, T>(
    what: &'static str,
    given: Option<&str>,
    options: impl Iterator<Item = (&'a str, T)>,
) -> Result<T, RunError> {
    let (mut names, mut values): (Vec<&str>, Vec<T>) = options.unzip();
    let at = given.map_or((names.len() == 1).then_some(0), |given| {
        names.iter().position(|&name| name == given)
    });
    names.dedup();
    let possible = || names.iter().map(|&name| name.to_owned()).collect();
    at.map(|at| values.swap_remove(at)).ok_or_else(|| RunError::Choice {
        what,
        given: given.map(Into::into),
        possible: possible(),
    })
}

fn position<'a>(
    what: &'static str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, RunError> {
    let found = known.clone().position(|other| other == name);
    found.ok_or_else(|| RunError::Unknown {
        what,
        name: name.into(),
        nearest: nearest(name, known),
    })
}

impl Controller {
    /// Solves `problem` and starts in its initial configuration; see [`Controller::is_safe`].
    pub fn new(problem: &Problem, engine: Engine, budget: &Budget) -> Result<Controller, Error> {
        let model = Model::new(problem);
        let (key, frozen) = (model.initial(), vec![false; model.alive.len()]);
        let solution = Solution::new(&model, &key, engine, Extent::Whole, budget)?;
        Ok(Controller {
            model,
            solution,
            budget: budget.clone(),
            engine,
            key,
            frozen,
            pending: None,
        })
    }

    /// The present configuration.
    pub fn configuration(&self) -> Configuration<'_> {
        self.model.describe(&self.key)
    }

    /// Whether the living behaviors can serve the target for ever from here. If not, a request is
    /// still offered to any behavior that would lead back to safety.
    pub fn is_safe(&self) -> bool {
        self.solution.is_safe(&self.model, &self.key)
    }

    /// What the user may request now: each action, and the target state that it leads to.
    pub fn requests(&self) -> impl Iterator<Item = (&str, &str)> {
        let problem = &self.model.problem;
        self.model
            .requests(&self.key)
            .map(|r| (problem.actions[r.action as usize].as_str(), problem.target.state_name(r.to)))
    }

    /// Asks for `action`, in place of any pending request. `to` is the target's next state, and is
    /// needed only where the target is nondeterministic.
    pub fn request(&mut self, action: &str, to: Option<&str>) -> Result<Offer, RunError> {
        let all = || self.requests().zip(self.model.requests(&self.key));
        let action = choose(
            "request",
            Some(action),
            all().map(|((name, _), request)| (name, request.action)),
        )?;
        let matching = all().filter(|(_, request)| request.action == action);
        self.pending = Some(choose(
            "next target state",
            to,
            matching.map(|((_, to), request)| (to, request)),
        )?);
        Ok(self.offer().unwrap_or_default())
    }

    /// The answer to the pending request, as things stand now.
    pub fn offer(&self) -> Option<Offer> {
        let (request, mut offer, mut outcomes) = (self.pending?, Offer::default(), Vec::new());
        for (at, behavior) in self.model.problem.behaviors.iter().enumerate() {
            if self.solution.allows(&self.model, &self.key, request, at, &mut outcomes) {
                if self.frozen[at] { &mut offer.frozen } else { &mut offer.behaviors }
                    .push(behavior.name.clone());
            }
        }
        Some(offer)
    }

    /// Reports that `behavior`, one of those offered, took the pending request. Its new `state` and
    /// that of the `environment` are needed only where there is more than one outcome.
    pub fn done(
        &mut self,
        behavior: &str,
        state: Option<&str>,
        environment: Option<&str>,
    ) -> Result<(), RunError> {
        let (request, offer) = self.pending.zip(self.offer()).ok_or(RunError::NoRequest)?;
        let at = self.living(behavior)?;
        self.require(behavior, !self.frozen[at], "frozen")?;
        choose(
            "behavior for this request",
            Some(behavior),
            offer.behaviors.iter().map(|name| (name.as_str(), ())),
        )?;
        let (model, mut outcomes) = (&self.model, Vec::new());
        let system = &model.problem.behaviors[at];
        let successors = model.successors(&self.key, request.action, at);
        let state =
            choose("outcome", state, successors.map(|next| (system.state_name(next), next)))?;
        let successors =
            model.environment_successors(model.packing.get(&self.key, ENVIRONMENT), request.action);
        let environment = match (model.problem.environment(), environment) {
            (Some(system), given) => choose(
                "environment outcome",
                given,
                successors.map(|next| (system.state_name(next), next)),
            )?,
            (None, Some(_)) => choose("environment outcome", environment, std::iter::empty())?,
            (None, None) => 0,
        };
        model.delegate(&self.key, request, at, &mut outcomes).expect("the behavior was offered");
        self.key.copy_from_slice(&outcomes[..model.packing.words()]);
        model.packing.set(&mut self.key, BEHAVIORS + at, state);
        model.packing.set(&mut self.key, ENVIRONMENT, environment);
        self.pending = None;
        Ok(())
    }

    /// `behavior` takes no requests for a while.
    pub fn freeze(&mut self, behavior: &str) -> Result<(), RunError> {
        let at = self.living(behavior)?;
        self.require(behavior, !self.frozen[at], "already frozen")?;
        self.frozen[at] = true;
        Ok(())
    }

    /// `behavior` takes requests again.
    pub fn unfreeze(&mut self, behavior: &str) -> Result<(), RunError> {
        let at = self.living(behavior)?;
        self.require(behavior, self.frozen[at], "not frozen")?;
        self.frozen[at] = false;
        Ok(())
    }

    /// `behavior` is found in `state`, whether or not any run leads there.
    pub fn jump(&mut self, behavior: &str, state: &str) -> Result<(), RunError> {
        self.change(self.living(behavior)?, true, Some(state))
    }

    /// `behavior` is gone, and the problem is solved again without it.
    pub fn die(&mut self, behavior: &str) -> Result<(), RunError> {
        self.change(self.living(behavior)?, false, None)
    }

    /// A dead `behavior` returns, in `state` or else where it died.
    pub fn revive(&mut self, behavior: &str, state: Option<&str>) -> Result<(), RunError> {
        let at = self.behavior(behavior)?;
        self.require(behavior, !self.model.alive[at], "not dead")?;
        self.change(at, true, state)
    }

    fn change(&mut self, at: usize, alive: bool, state: Option<&str>) -> Result<(), RunError> {
        let (mut model, mut key) = (self.model.clone(), self.key.clone());
        if let Some(state) = state {
            let state = position(
                "state",
                state,
                model.problem.behaviors[at].states.iter().map(String::as_str),
            )?;
            model.packing.set(&mut key, BEHAVIORS + at, state as u32);
        }
        model.alive[at] = alive;
        if model.alive != self.model.alive || !self.solution.covers(&key) {
            self.solution = Solution::new(&model, &key, self.engine, Extent::Whole, &self.budget)?;
        }
        self.frozen[at] &= alive;
        (self.model, self.key) = (model, key);
        Ok(())
    }

    fn behavior(&self, name: &str) -> Result<usize, RunError> {
        position("behavior", name, self.model.problem.behaviors.iter().map(System::name))
    }

    fn living(&self, name: &str) -> Result<usize, RunError> {
        let at = self.behavior(name)?;
        self.require(name, self.model.alive[at], "dead").map(|()| at)
    }

    fn require(
        &self,
        behavior: &str,
        holds: bool,
        condition: &'static str,
    ) -> Result<(), RunError> {
        if holds {
            Ok(())
        } else {
            Err(RunError::Condition { behavior: behavior.into(), condition })
        }
    }
}

impl fmt::Debug for Controller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Controller")
            .field("configuration", &self.configuration())
            .finish_non_exhaustive()
    }
}
