//! Where the digits of integers go in the order of levels.
//!
//! The digits of one integer stay together, with the most significant on top, so that a range of values
//! is a small diagram. Integers that are added, compared or copied are *interleaved*: their digits of one
//! significance lie side by side, and then a comparison has to remember only a carry.
//!
//! That has a price. Halfway through the digits of many integers, a diagram must remember something of each
//! of them. So a large group is never interleaved, and some later tries interleave nothing.

use crate::engines::symbolic::{Rules, Scope};
use indexmap::IndexMap;

/// The most integers whose digits are interleaved.
const MOST_INTERLEAVED: usize = 6;

/// The levels of a scope in the runs that are ordered as wholes.
pub(crate) struct Runs {
    /// The levels of each run, from its lowest up.
    levels: Vec<Vec<usize>>,
    /// The runs that belong close together: those of each event, and then of each demand.
    pub supports: Vec<Vec<usize>>,
}

impl Runs {
    pub fn new(rules: &Rules, scope: &Scope, interleaves: bool) -> Runs {
        let mut supports = scope.supports(rules);
        let digit = |level: usize| rules.digits[scope.variables[level]];
        let all = 0..scope.variables.len();
        if all.clone().all(|level| digit(level).bit.is_none()) {
            return Runs { levels: all.map(|level| vec![level]).collect(), supports };
        }
        let mut members = vec![0; rules.kin.len()];
        for lowest in all.clone().map(digit).filter(|one| one.bit == Some(0)) {
            members[rules.kin[lowest.slot]] += 1;
        }
        let (mut runs, mut run_of) = (IndexMap::<usize, Vec<usize>>::new(), Vec::new());
        for level in all {
            let (slot, kin) = (digit(level).slot, rules.kin[digit(level).slot]);
            let run = runs.entry(if interleaves && members[kin] <= MOST_INTERLEAVED {
                kin
            } else {
                slot
            });
            run_of.push(run.index());
            run.or_default().push(level);
        }
        for support in &mut supports {
            support.iter_mut().for_each(|level| *level = run_of[*level]);
            support.sort_unstable();
            support.dedup();
        }
        let mut levels = Vec::from_iter(runs.into_values());
        levels.iter_mut().for_each(|run| run.sort_by_key(|&level| digit(level).bit));
        Runs { levels, supports }
    }

    pub fn count(&self) -> usize {
        self.levels.len()
    }

    /// The levels of the runs in this `order`.
    pub fn levels<'a>(&self, order: impl IntoIterator<Item = &'a usize>) -> Vec<usize> {
        order.into_iter().flat_map(|&run| &self.levels[run]).copied().collect()
    }
}
