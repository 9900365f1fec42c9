//! A short guard for one event.
//!
//! # What it computes
//!
//! Among the supervisor's states in which the plant can do the event, some must enable it and some must
//! disable it. A guard is any condition that tells those two sets apart. All other states are free, and
//! that freedom is what makes a guard short.
//!
//! # An example
//!
//! In a line of a hundred machines, the first may start only while the buffer behind it has room. The set
//! of states that enable the start has a level for every machine. But the buffer's level alone already
//! separates it from the states that disable the start, so the guard tests only that.
//!
//! # How, and why it is correct
//!
//! Both sets are projected on a *window* of levels around those of the event. A projection only adds
//! states, so if the two projections are disjoint, whatever separates them separates the sets. Otherwise
//! the window is widened, at last to the whole forest. [`Forest::separate`] then drops levels, the ones
//! farthest from the event first, and merges the branches that need not differ.
//!
//! # Source
//!
//! Miremadi, Åkesson and Lennartson reduce guards by the states that do not matter, in "Symbolic
//! Computation of Reduced Guards in Supervisory Control" (2011). The windows are our own.
//!
//! # Where it is weak
//!
//! The smallest guard is NP-hard to find, and each step here is greedy. Where safety depends on the whole
//! state, as in a puzzle, the guard is as large as the supervisor's own diagram.

use super::integers::conditions::{Integers, LARGE_DIAGRAM, Tests};
use super::integers::long_sums::LongSum;
use crate::Error;
use hashbrown::HashSet;
use std::ops::Range;
use tctkit_diagrams::{Decision, Forest, Relation, Set};

/// In a taller forest, a guard is first looked for near its event's levels.
const TALL: usize = 64;
/// A window ends at a multiple of this many levels.
const STRIDE: usize = 8;
/// A window that shows no guard has its margins made this many times as wide.
const WIDENING: usize = 4;

pub(super) struct GuardFinder<'a> {
    pub integers: Integers<'a>,
    backward: &'a Relation,
    overflows: &'a [Set],
    states: &'a Set,
    /// The long sums of the model, if the diagram of the states is large.
    long_sums: Vec<LongSum>,
    /// The levels that each event shares, and then each demand.
    supports: Vec<Vec<usize>>,
    /// For each level, the supports that have it, without those that equal an earlier one.
    member_of: Vec<Vec<usize>>,
    /// At every stride from 0 up, what is left of the states when the levels above have values.
    cuts: Vec<Vec<Set>>,
}

impl<'a> GuardFinder<'a> {
    pub fn new(
        integers: Integers<'a>,
        supports: Vec<Vec<usize>>,
        forest: &mut Forest,
        backward: &'a Relation,
        overflows: &'a [Set],
        states: &'a Set,
    ) -> GuardFinder<'a> {
        let height = forest.sizes().len();
        let mut member_of = vec![Vec::new(); height];
        let mut seen = HashSet::new();
        let distinct = supports.iter().enumerate().filter(move |&(_, own)| seen.insert(own));
        for (number, support) in distinct {
            support.iter().for_each(|&level| member_of[level].push(number));
        }
        let heights: Vec<usize> =
            (0..if height > TALL { height } else { 0 }).step_by(STRIDE).rev().collect();
        let mut cuts = forest.cuts(states, &heights);
        cuts.reverse();
        let mut sums = Vec::from_iter(integers.long_sums().cloned());
        if !sums.is_empty() && forest.node_count([states]) <= LARGE_DIAGRAM {
            sums.clear();
        }
        let long_sums = sums.into_iter().map(|sum| LongSum::new(forest, states, sum)).collect();
        GuardFinder { integers, long_sums, backward, overflows, states, supports, member_of, cuts }
    }

    /// The guard of the event at this position. A window costs only its own levels.
    pub fn guard(
        &self,
        forest: &mut Forest,
        step: usize,
        tests: &mut Tests,
    ) -> Result<Decision, Error> {
        let (backward, height) = (self.backward, forest.sizes().len());
        let possible = forest.image_by(&forest.all(), backward, step)?;
        let possible = forest.union(&possible, &self.overflows[step])?;
        let levels = self.supports[step].iter().copied();
        let (low, high) = (levels.clone().min().unwrap_or(0), levels.max().unwrap_or(0));

        let sides_of = |forest: &mut Forest, rest: &Set| {
            let staying = forest.image_by(rest, backward, step)?;
            let able = forest.intersection(rest, &possible)?;
            let disabled = forest.difference(&able, &staying)?;
            Ok([forest.difference(&able, &disabled)?, disabled])
        };

        let mut margin = STRIDE;
        for sum in self.long_sums.iter().filter(|sum| sum.reads(&self.supports[step])) {
            if let Some(guard) = sum.guard(forest, high, sides_of, &self.integers, tests)? {
                return Ok(guard);
            }
            // No window shows the guard of an event that changes a long sum.
            margin = height;
        }
        let whole = [self.states.clone()];
        let (window, sides) = loop {
            let cut = (high + margin).div_ceil(STRIDE);
            let (rests, top) =
                self.cuts.get(cut).map_or((&whole[..], height), |rests| (rests, cut * STRIDE));
            let window = if self.cuts.is_empty() { 0 } else { low.saturating_sub(margin) }..top;
            let mut sides = [Vec::new(), Vec::new()];
            for rest in rests {
                sides
                    .iter_mut()
                    .zip(sides_of(forest, rest)?)
                    .for_each(|(side, set)| side.push(set));
            }
            if sides[1].iter().all(Set::is_empty) {
                return Ok(Decision::Final(true));
            }
            let kept = Vec::from_iter(window.clone());
            let mut seen = [forest.none(), forest.none()];
            for (enabled, disabled) in sides[0].iter().zip(&sides[1]) {
                let [enabled, disabled] = forest.project([enabled, disabled], &kept)?;
                seen = [forest.union(&seen[0], &enabled)?, forest.union(&seen[1], &disabled)?];
            }
            if window.len() == height
                || self.integers.fit(&window) && !forest.meet(&seen[0], &seen[1])?
            {
                break (window, seen);
            }
            margin *= WIDENING;
        };
        let wanted = self.nearest_first(step, window);
        self.integers.separate(forest, sides, &wanted, tests)
    }

    /// The levels of `window`, by how many shared events lie between each and this one. A person
    /// would write a guard in terms of the nearest.
    fn nearest_first(&self, step: usize, window: Range<usize>) -> Vec<usize> {
        let mut order = indexmap::IndexSet::<usize>::from_iter(self.supports[step].iter().copied());
        let mut entered = HashSet::new();
        let mut next = 0;
        while let Some(&level) = order.get_index(next).filter(|_| order.len() < window.len()) {
            next += 1;
            for &support in self.member_of[level].iter().filter(|&&support| entered.insert(support))
            {
                order.extend(self.supports[support].iter().filter(|other| window.contains(other)));
            }
        }
        order.extend(window);
        Vec::from_iter(order)
    }
}
