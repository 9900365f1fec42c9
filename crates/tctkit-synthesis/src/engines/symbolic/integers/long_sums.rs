//! Guards such as "fewer than 150 machines are on", at a cost that hardly grows with the diagram.
//!
//! Under a bound on a sum of hundreds of summands, each guard depends on all of them, and looking at the
//! whole diagram for each event would take quadratic time. So the diagram is cut once at every few levels.
//! Each rest below a cut is noted with the bounds of the sum above it. An event changes nothing above the
//! next cut, so the bounds of the sum where it is enabled, and where it is disabled, follow from the rests.
//! If those two ranges do not overlap, one comparison is the guard.

use super::conditions::{Integers, Sides, Tests};
use crate::Error;
use std::sync::Arc;
use tctkit_automata::{Comparison, Summand};
use tctkit_diagrams::{Decision, Forest, Set, Weights};

/// The levels from one cut to the next.
const STRIDE: usize = 4;

/// A set of the levels below a cut, with the bounds of the sum above it.
type Rest = (Set, [i64; 2]);

pub(crate) struct LongSum {
    summands: Arc<[Summand]>,
    weights: Weights,
    /// The height of each cut, from the top down, and its rests.
    cuts: Vec<(usize, Vec<Rest>)>,
}

impl LongSum {
    pub fn new(
        forest: &mut Forest,
        states: &Set,
        (summands, weights): (Arc<[Summand]>, Weights),
    ) -> LongSum {
        let mut cuts = vec![(forest.sizes().len(), vec![(states.clone(), [0, 0])])];
        while let Some((top, rests)) = cuts.last().filter(|(top, _)| *top > STRIDE) {
            cuts.push((top - STRIDE, forest.sums_above(rests, top - STRIDE..*top, &weights)));
        }
        LongSum { summands, weights, cuts }
    }

    /// Whether one of `levels` adds to it.
    pub fn reads(&self, levels: &[usize]) -> bool {
        levels.iter().any(|level| self.weights.contains_key(level))
    }

    /// One comparison that is the guard of an event whose `highest` level is this, if there is one.
    /// `sides_of` divides a rest into where the event must be enabled and where it must be disabled.
    pub fn guard(
        &self,
        forest: &mut Forest,
        highest: usize,
        sides_of: impl Fn(&mut Forest, &Set) -> Result<Sides, Error>,
        integers: &Integers,
        tests: &mut Tests,
    ) -> Result<Option<Decision>, Error> {
        let (top, rests) =
            self.cuts.iter().rfind(|(top, _)| *top > highest).expect("the first cut is the top");
        let mut sides = [Vec::new(), Vec::new()];
        for (rest, above) in rests {
            sides
                .iter_mut()
                .zip(sides_of(forest, rest)?)
                .for_each(|(side, set)| side.push((set, *above)));
        }
        let (bound, is_low_enabled) =
            match sides.map(|side| forest.sum_bounds_of(&side, *top, &self.weights)) {
                [_, None] => return Ok(Some(Decision::Final(true))),
                [None, _] => return Ok(Some(Decision::Final(false))),
                [Some([_, greatest]), Some([low, _])] if greatest < low => (greatest, true),
                [Some([least, _]), Some([_, high])] if high < least => (least - 1, false),
                _ => return Ok(None),
            };
        let comparison = Comparison::new(Arc::clone(&self.summands), bound);
        Ok(Some(integers.comparing(comparison, is_low_enabled, tests)))
    }
}
