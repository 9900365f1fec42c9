//! Which requirements make a supervisor empty.

use super::story::{Attempt, Story};
use super::{Engine, Plan};
use crate::{Budget, Counterexample, Error};
use tctkit_models::Model;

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
    /// Trouble that no supervisor can avoid. Its string can be replayed in the whole model.
    pub trouble: Counterexample,
    /// The stretches of that string that a supervisor would have to allow. The rest is uncontrollable.
    pub attempts: Vec<Attempt>,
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
    let model = &model.changed(|parts| parts.undefined_states.clear());
    let plan = Plan { counts: false, ..Plan::new(Engine::Auto) };
    let Some(Story { trouble, attempts, by }) =
        Story::of(model, plan.synthesize(model, budget)?, budget)?
    else {
        return Ok(None);
    };
    let all = model.requirements();
    let is_empty_with = |kept: &[usize], budget: &Budget| {
        let mut dropped = Vec::from_iter(all.iter().map(Some));
        kept.iter().for_each(|&at| dropped[at] = None);
        let smaller = model.without(&Vec::from_iter(dropped.into_iter().flatten()));
        Ok(plan.synthesize(&smaller, budget)?.trouble().is_some())
    };
    // Those that the story names are left out last. So if several sets would do, the two tend to agree.
    let mut kept = Vec::from_iter(0..all.len());
    kept.sort_by_key(|&at| by.contains(&all[at].name));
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
            match budget.attempt(TRIAL, |budget| is_empty_with(&fewer, budget)) {
                Ok(Some(true)) => kept = fewer,
                Ok(Some(false)) => start += run,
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
    kept.sort_unstable();
    let names = kept.iter().map(|&at| all[at].name.clone()).collect();
    Ok(Some(Blame { names, is_least, trouble, attempts, by }))
}
