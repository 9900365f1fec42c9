//! The tests that a guard may make of whole integers: tables for slots, and comparisons of sums.
//!
//! [`super::separation`] chooses among them.

use super::digits::Digit;
use crate::engines::symbolic::Rules;
use hashbrown::HashMap;
use indexmap::IndexSet;
use std::sync::Arc;
use tctkit_automata::{Comparison, Summand};
use tctkit_diagrams::{Decision, Decisions, Set, Weights};

/// No more sums are tried for one guard.
pub(super) const MOST_SUMS: usize = 24;
/// Without wide integers, a comparison is worth it only for a sum of this many summands and for a
/// diagram of this many nodes. Smaller guards keep to tables, which version 1 of their file can hold.
const LONG_SUM: usize = 12;
pub(crate) const LARGE_DIAGRAM: usize = 1000;

/// The states that must be accepted, and those that must be refused.
pub(crate) type Sides = [Set; 2];

/// A test of a guard that is not that of one level.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    /// Which index this slot has.
    Index(usize),
    Holds(Comparison),
}

/// The tests of the guards of one forest. Those of its `decisions` that lie beyond the forest's levels
/// are its `questions`, in their order.
#[derive(Default)]
pub(crate) struct Tests {
    pub decisions: Decisions,
    pub questions: IndexSet<Question>,
}

/// What is the same for all the guards of one forest.
pub(crate) struct Integers<'a> {
    pub(super) rules: &'a Rules,
    pub(super) digits: &'a [Digit],
    /// The levels of each slot.
    pub(super) levels: HashMap<usize, Vec<usize>>,
    /// The model's sums that have only slots of this forest, each with its weights.
    pub(super) sums: Vec<(Arc<[Summand]>, Weights)>,
    /// The most values of an integer that is tested by a table. With no limit, there are no comparisons.
    pub(super) widest_table: usize,
}

impl<'a> Integers<'a> {
    pub fn new(
        rules: &'a Rules,
        digits: &'a [Digit],
        sums: &[Arc<[Summand]>],
        widest_table: usize,
    ) -> Integers<'a> {
        let mut levels = HashMap::<usize, Vec<usize>>::new();
        digits
            .iter()
            .enumerate()
            .for_each(|(level, one)| levels.entry(one.slot).or_default().push(level));
        let mut integers = Integers { rules, digits, levels, sums: Vec::new(), widest_table };
        let is_own = |sum: &&Arc<[Summand]>| {
            sum.iter().all(|one| integers.levels.contains_key(&one.component))
        };
        let sums = sums.iter().filter(|_| widest_table < usize::MAX).filter(is_own);
        integers.sums = sums.map(|sum| (Arc::clone(sum), integers.weights(sum))).collect();
        integers
    }

    /// Whether each integer lies either wholly within `window` or wholly outside.
    pub fn fit(&self, window: &std::ops::Range<usize>) -> bool {
        let mut bits = window.clone().filter(|&level| self.digits[level].bit.is_some());
        bits.all(|level| {
            self.levels[&self.digits[level].slot].iter().all(|own| window.contains(own))
        })
    }

    pub fn long_sums(&self) -> impl Iterator<Item = &(Arc<[Summand]>, Weights)> {
        self.sums.iter().filter(|(sum, _)| sum.len() >= LONG_SUM).take(MOST_SUMS)
    }

    /// The decision that gives this `answer` where `comparison` holds, and the other elsewhere.
    pub fn comparing(&self, comparison: Comparison, answer: bool, tests: &mut Tests) -> Decision {
        self.ask(Question::Holds(comparison), [!answer, answer].map(Decision::Final).into(), tests)
    }

    pub(super) fn ask(
        &self,
        question: Question,
        next: Vec<Decision>,
        tests: &mut Tests,
    ) -> Decision {
        if next.iter().all(|&other| other == next[0]) {
            return next[0];
        }
        let level = self.digits.len() + tests.questions.insert_full(question).0;
        tests.decisions.test(level, next)
    }

    fn weights(&self, sum: &[Summand]) -> Weights {
        let mut weights = Weights::new();
        for summand in sum {
            for &level in &self.levels[&summand.component] {
                let digit = self.digits[level];
                let own = weights.entry(level).or_insert_with(|| vec![0; digit.size() as usize]);
                (0..)
                    .zip(own)
                    .for_each(|(value, own)| *own += summand.value(digit.share(value) as u32));
            }
        }
        weights
    }

    pub(super) fn levels_of(&self, slots: &[usize]) -> Vec<usize> {
        slots.iter().flat_map(|slot| &self.levels[slot]).copied().collect()
    }

    /// The index of `slot` as a sum.
    pub(super) fn alone(&self, slot: usize) -> (Arc<[Summand]>, Weights) {
        let sum = [Summand::new(slot, None, 1)];
        (sum.into(), self.weights(&sum))
    }
}
