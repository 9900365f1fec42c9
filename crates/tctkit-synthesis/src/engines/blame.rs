//! Which requirements make a supervisor empty.

use super::why::breach;
use super::{Engine, Plan};
use crate::{Budget, Counterexample, Error};
use tctkit_models::Model;
use tctkit_models::internal::Requirement;

/// The work, in about nanoseconds, for one synthesis of the search.
const TRIAL: usize = 1_000_000_000;
/// The search ends after so many syntheses, or so many that were not finished.
const MAX_TRIALS: usize = 300;
const MAX_UNFINISHED: usize = 4;

/// The result of [`blame`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blame {
    /// The specifications and requirements that alone leave the supervisor empty. There are none if the
    /// plants alone do.
    pub names: Vec<String>,
    /// Whether it is known that none of them can be spared. Otherwise the search was cut short.
    pub is_least: bool,
    /// The trouble with those alone.
    pub trouble: Counterexample,
    /// Who refuses there, or who is stuck.
    pub by: Vec<String>,
}

/// A least set of requirements that empties the supervisor of `model`, or `None` if that is not empty.
///
/// Fewer requirements never allow less, so they are left out in runs that halve: O(k log n)
/// syntheses for k of n.
///
/// # Errors
///
/// A controllable event has two targets in some state, or a limit of `budget` was reached.
pub fn blame(model: &Model, budget: &Budget) -> Result<Option<Blame>, Error> {
    let (all, model) =
        (model.requirements(), &model.changed(|parts| parts.undefined_states.clear()));
    let trouble_with = |kept: &[usize], budget: &Budget| {
        let dropped: Vec<&Requirement> = (0..all.len())
            .filter(|at| kept.binary_search(at).is_err())
            .map(|at| &all[at])
            .collect();
        let smaller = model.without(&dropped);
        let found =
            Plan { counts: false, ..Plan::new(Engine::Auto) }.synthesize(&smaller, budget)?;
        Ok(found
            .trouble()
            .map(|trouble| (trouble.clone(), culprits(&smaller, trouble, found.troubled_state()))))
    };
    let (mut kept, mut found) = (Vec::from_iter(0..all.len()), None);
    let (mut trials, mut unfinished, mut is_least) = (0, 0, true);
    let mut run = all.len();
    'search: while run > 0 {
        let mut start = 0;
        while start < kept.len() {
            if trials == MAX_TRIALS || unfinished == MAX_UNFINISHED {
                is_least = false;
                break 'search;
            }
            trials += 1;
            let fewer = [&kept[..start], &kept[kept.len().min(start + run)..]].concat();
            match budget.attempt(TRIAL, |budget| trouble_with(&fewer, budget)) {
                Ok(Some(Some(trouble))) => (kept, found) = (fewer, Some(trouble)),
                Ok(Some(None)) => start += run,
                Err(error) if error.is_stop() => return Err(error),
                // Without some requirement, the model may be too large or nondeterministic.
                Ok(None) | Err(_) => {
                    unfinished += 1;
                    is_least &= run > 1;
                    start += run;
                }
            }
        }
        run = if run == 1 { 0 } else { run.min(kept.len()).div_ceil(2) };
    }
    let found = found.map_or_else(|| trouble_with(&kept, budget), |found| Ok(Some(found)))?;
    let names = kept.iter().map(|&at| all[at].name.clone()).collect();
    Ok(found.map(|(trouble, by)| Blame { names, is_least, trouble, by }))
}

fn culprits(model: &Model, trouble: &Counterexample, state: Option<Vec<u32>>) -> Vec<String> {
    let after = match trouble {
        Counterexample::Forbidden { after, .. }
        | Counterexample::Blocking { after }
        | Counterexample::ForbiddenState { after } => after,
        _ => return Vec::new(),
    };
    let state = state.unwrap_or_else(|| {
        let end = |automaton: &tctkit_automata::Automaton| {
            after.iter().fold(tctkit_automata::StateId::INITIAL, |own, &event| {
                automaton.step(own, event).unwrap_or(own)
            })
        };
        model.automata().into_iter().map(|automaton| end(automaton).index() as u32).collect()
    });
    match trouble {
        Counterexample::Blocking { .. } => model.culprit_names(model.stuck(&state)),
        _ => model.culprit_names(breach(model, &state).into_iter().flat_map(|(_, by)| by)),
    }
}
