//! The story of an empty supervisor, in the terms of the user's model.

use super::Solution;
use super::of_model::name_overflow;
use super::subject::Subject;
use super::why::breach;
use crate::engines::symbolic;
use crate::{Budget, Counterexample, Error};
use std::ops::Range;
use tctkit_automata::{Automaton, StateId};
use tctkit_models::Model;

/// The work, in about nanoseconds, after which the nearest trouble has to do in place of a story.
const TELLING: usize = 4_000_000_000;

/// A stretch of a string that is taken to reach a marker state or a goal. No safe way leads there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// The positions of its events in the string.
    pub events: Range<usize>,
    /// The name of the reachability requirement that it serves, or `None` for the marker states.
    pub requirement: Option<String>,
}

pub(super) struct Story {
    pub trouble: Counterexample,
    pub attempts: Vec<Attempt>,
    /// Who refuses in the end, or who is stuck.
    pub by: Vec<String>,
}

impl Story {
    /// That of the supervisor that was `found` for `model`, or `None` if it is not empty.
    pub fn of(model: &Model, found: Solution, budget: &Budget) -> Result<Option<Story>, Error> {
        let Some(nearest) = found.trouble() else { return Ok(None) };
        let Some(witness) = nearest.witness() else {
            return Ok(Some(Story {
                trouble: nearest.clone(),
                attempts: Vec::new(),
                by: Vec::new(),
            }));
        };
        let (subject, positions) = Subject::of(model);
        let tell =
            |budget: &Budget| symbolic::story(subject.rules(), &*subject.tuples(true), budget);
        let told = match budget.attempt(TELLING, tell) {
            Err(error) if error.is_limit() && !error.is_stop() => None,
            told => told?,
        };
        let Some(mut told) = told else {
            let after = match nearest {
                Counterexample::Forbidden { after, .. }
                | Counterexample::Overflow { after, .. } => after,
                _ => &witness,
            };
            let end = |automaton: &Automaton| {
                let step = |own, &event| automaton.step(own, event).unwrap_or(own);
                after.iter().fold(StateId::INITIAL, step).index() as u32
            };
            let state = found.troubled_state();
            let state = state.unwrap_or_else(|| model.automata().into_iter().map(end).collect());
            return Ok(Some(Story::ending_in(model, nearest.clone(), Vec::new(), &state)));
        };
        let name = |goal: usize| model.parts().goals[goal].name.clone();
        let attempt =
            |(events, goal): (_, Option<usize>)| Attempt { events, requirement: goal.map(name) };
        let attempts = told.attempts.drain(..).map(attempt).collect();
        let (trouble, key) = subject.trouble_of(told);
        Ok(Some(Story::ending_in(model, trouble, attempts, &subject.unpacker(&positions)(&key))))
    }

    fn ending_in(
        model: &Model,
        mut trouble: Counterexample,
        attempts: Vec<Attempt>,
        state: &[u32],
    ) -> Story {
        name_overflow(model, &mut trouble, state);
        let by = match &trouble {
            Counterexample::Blocking { .. } => model.culprit_names(model.stuck(state)),
            Counterexample::Unreachable { requirement, .. } => vec![requirement.clone()],
            _ => model.culprit_names(breach(model, state).into_iter().flat_map(|(_, by)| by)),
        };
        Story { trouble, attempts, by }
    }
}
