//! A guard in terms of whole integers, such as `level < 4000` or `a + b < 1000`, and never of digits.
//!
//! # What it computes
//!
//! Like [`Forest::separate`], it finds a decision that is true on one set and false on another. Its tests are
//! tables for whole slots, and comparisons of sums.
//!
//! # How, and why it is correct
//!
//! 1. Slots are forgotten one by one for as long as the two sets stay disjoint. If no wide integer is
//!    left, the usual separation does the rest.
//! 2. Then it tries to *peel*. Take a sum that the model itself has, or a single integer. Beyond the
//!    greatest value that the sum has on one set, there are only states of the other, so one comparison
//!    settles those. A few such cuts often leave nothing.
//! 3. Otherwise it splits both sets by one slot, and starts again on each part. A narrow slot is split by
//!    its values. A wide one is split into the longest ranges within which it does not matter.
//!
//! Each step keeps the sets disjoint and loses no state, and the third one uses up a slot, so it ends.
//!
//! # An example
//!
//! Under `a <= b`, the increment of `a` is enabled where `a - b` is at most -1, and disabled where it is 0.
//! The model has that sum, so one cut gives `a < b`. Splitting by `a` would give a test for each value.
//!
//! # Where it is weak
//!
//! A guard that needs a sum which the model does not have, or a remainder, gets a test for each range.

use super::conditions::{Integers, LARGE_DIAGRAM, MOST_SUMS, Question, Sides, Tests};
use crate::Error;
use hashbrown::HashMap;
use indexmap::{IndexMap, IndexSet};
use std::sync::Arc;
use tctkit_automata::{Comparison, Summand};
use tctkit_diagrams::{Decision, Forest, Set, Weights};

/// Peeling is given up after this many cuts.
const MOST_CUTS: usize = 6;
/// With more narrow slots than this, one of them is split before peeling is tried again.
const FEW_SLOTS: usize = 3;

impl Integers<'_> {
    /// A decision that is true on the first of `sides` and false on the second. They depend only on
    /// the `wanted` levels, of which the first are preferred.
    pub fn separate(
        &self,
        forest: &mut Forest,
        sides: Sides,
        wanted: &[usize],
        tests: &mut Tests,
    ) -> Result<Decision, Error> {
        let long = Vec::from_iter(self.long_sums().cloned());
        let is_large = !long.is_empty() && forest.node_count(&sides) > LARGE_DIAGRAM;
        let has_wide = wanted.iter().any(|&level| self.rules.is_wide(self.digits[level].slot));
        let mut search = Search { integers: self, forest, tests, known: HashMap::new() };
        if is_large && let Some(decision) = search.peel(sides.clone(), &long)? {
            return Ok(decision);
        }
        if !has_wide {
            return Ok(forest.separate(&sides[0], &sides[1], wanted, &mut tests.decisions)?);
        }
        let slots =
            IndexSet::<usize>::from_iter(wanted.iter().map(|&level| self.digits[level].slot));
        search.decide(sides, Vec::from_iter(slots), true)
    }
}

/// The search for one guard.
struct Search<'a> {
    integers: &'a Integers<'a>,
    forest: &'a mut Forest,
    tests: &'a mut Tests,
    known: HashMap<Sides, Decision>,
}

/// A range of the values of a sum in which there are states of only one side.
struct Cut {
    sum: usize,
    /// The range ends here if it `is_low`, and else starts after it.
    bound: i64,
    is_low: bool,
    side: usize,
    /// What is left of that side.
    rest: Set,
}

impl Search<'_> {
    /// `sides` depend only on `slots`. Only the `first` call tries to peel whatever slots there are.
    fn decide(&mut self, sides: Sides, slots: Vec<usize>, first: bool) -> Result<Decision, Error> {
        if sides.iter().any(Set::is_empty) {
            return Ok(Decision::Final(sides[1].is_empty()));
        }
        if let Some(&known) = self.known.get(&sides) {
            return Ok(known);
        }
        let decision = self.decide_anew(sides.clone(), slots, first)?;
        self.known.insert(sides, decision);
        Ok(decision)
    }

    fn decide_anew(
        &mut self,
        mut sides: Sides,
        mut slots: Vec<usize>,
        first: bool,
    ) -> Result<Decision, Error> {
        let (integers, rules) = (self.integers, self.integers.rules);
        self.forget(&mut sides, &mut slots, |slot| rules.is_wide(slot))?;
        if !slots.iter().any(|&slot| rules.is_wide(slot)) {
            let wanted = integers.levels_of(&slots);
            return Ok(self.forest.separate(
                &sides[0],
                &sides[1],
                &wanted,
                &mut self.tests.decisions,
            )?);
        }
        self.forget(&mut sides, &mut slots, |slot| !rules.is_wide(slot))?;
        let (wide, narrow): (Vec<usize>, Vec<usize>) =
            slots.iter().partition(|&&slot| rules.is_wide(slot));
        if slots.len() > 1 && (first || narrow.len() <= FEW_SLOTS) {
            let is_within = |sum: &[Summand]| sum.iter().all(|one| slots.contains(&one.component));
            let own = integers.sums.iter().filter(|(sum, _)| is_within(sum)).cloned();
            let sums = own.chain(wide.iter().map(|&slot| integers.alone(slot))).take(MOST_SUMS);
            if let Some(decision) = self.peel(sides.clone(), &Vec::from_iter(sums))? {
                return Ok(decision);
            }
        }
        // The widest integer is left for last, where its ranges are the fewest.
        let highest = narrow.iter().max_by_key(|&slot| integers.levels[slot][0]);
        let slot = *highest
            .or(wide.iter().min_by_key(|&&slot| rules.declared[slot]))
            .expect("one is wide");
        slots.retain(|&other| other != slot);
        self.split(&sides, slot, &slots)
    }

    /// Forgets as many as it can of the `slots` that `may_go` accepts, the last ones first. It tries runs
    /// that halve, so that few needed slots among many cost few projections.
    fn forget(
        &mut self,
        sides: &mut Sides,
        slots: &mut Vec<usize>,
        may_go: impl Fn(usize) -> bool,
    ) -> Result<(), Error> {
        let mut runs = vec![Vec::from_iter(slots.iter().copied().filter(|&slot| may_go(slot)))];
        while let Some(run) = runs.pop() {
            let going = IndexSet::<&usize>::from_iter(&run);
            let fewer = Vec::from_iter(slots.iter().copied().filter(|slot| !going.contains(slot)));
            if let Some(projected) = self.apart(sides, &fewer)? {
                (*sides, *slots) = (projected, fewer);
            } else if run.len() > 1 {
                runs.extend(run.chunks(run.len().div_ceil(2)).map(<[usize]>::to_vec));
            }
        }
        Ok(())
    }

    /// The projections of `sides` on `slots`, if they are still disjoint.
    fn apart(&mut self, sides: &Sides, slots: &[usize]) -> Result<Option<Sides>, Error> {
        let [yes, no] = self.forest.project(sides.each_ref(), &self.integers.levels_of(slots))?;
        Ok((!self.forest.meet(&yes, &no)?).then_some([yes, no]))
    }

    /// A chain of a few comparisons of `sums` that tells `sides` apart, if it finds one.
    fn peel(
        &mut self,
        mut sides: Sides,
        sums: &[(Arc<[Summand]>, Weights)],
    ) -> Result<Option<Decision>, Error> {
        let mut cuts = Vec::new();
        while sides.iter().all(|side| !side.is_empty()) {
            let Some(cut) = self.best_cut(&sides, sums)?.filter(|_| cuts.len() < MOST_CUTS) else {
                return Ok(None);
            };
            sides[cut.side] = cut.rest.clone();
            cuts.push(cut);
        }
        let mut decision = Decision::Final(sides[1].is_empty());
        for Cut { sum, bound, is_low, side, .. } in cuts.into_iter().rev() {
            let settled = Decision::Final(side == 0);
            let [low, high] = if is_low { [settled, decision] } else { [decision, settled] };
            decision = match sums[sum].0[..] {
                [only] => self.by_ranges(only.component, &[(0, low), (bound as u32 + 1, high)]),
                _ => self.ask(
                    Question::Holds(Comparison::new(sums[sum].0.clone(), bound)),
                    vec![high, low],
                ),
            };
        }
        Ok(Some(decision))
    }

    /// The cut that leaves the smallest share of its side.
    fn best_cut(
        &mut self,
        sides: &Sides,
        sums: &[(Arc<[Summand]>, Weights)],
    ) -> Result<Option<Cut>, Error> {
        let mut candidates = Vec::new();
        for (sum, (_, weights)) in sums.iter().enumerate() {
            let bounds = sides
                .each_ref()
                .map(|side| self.forest.sum_bounds(side, weights).expect("it has states"));
            // The refused side comes first, so that the guard ends where the accepted states do.
            for side in [1, 0] {
                let ([low, high], [least, greatest]) = (bounds[side], bounds[1 - side]);
                let cut =
                    |bound, is_low| Cut { sum, bound, is_low, side, rest: self.forest.none() };
                if high < least || low > greatest {
                    return Ok(Some(if high < least {
                        cut(least - 1, true)
                    } else {
                        cut(greatest, false)
                    }));
                }
                candidates.extend((low < least).then(|| cut(least - 1, true)));
                candidates.extend((high > greatest).then(|| cut(greatest, false)));
            }
        }
        let (mut best, counts) = (None, sides.each_ref().map(|side| self.forest.count(side)));
        for mut cut in candidates {
            let kept = if cut.is_low { [cut.bound + 1, i64::MAX] } else { [i64::MIN, cut.bound] };
            let kept = self.forest.sum_within(&sums[cut.sum].1, kept)?;
            cut.rest = self.forest.intersection(&sides[cut.side], &kept)?;
            // Both shares are put over one denominator.
            let share = self.forest.count(&cut.rest) * &counts[1 - cut.side];
            if best.as_ref().is_none_or(|(least, _)| share < *least) {
                best = Some((share, cut));
            }
        }
        Ok(best.map(|(_, cut)| cut))
    }

    /// A test of `slot`, and then a decision on the `others` for each of its values or ranges.
    fn split(&mut self, sides: &Sides, slot: usize, others: &[usize]) -> Result<Decision, Error> {
        let (weights, mut ranges) = (self.integers.alone(slot).1, Vec::new());
        let (size, is_wide) =
            (i64::from(self.integers.rules.declared[slot]), self.integers.rules.is_wide(slot));
        let mut remaining = self.forest.union(&sides[0], &sides[1])?;
        [remaining] = self.forest.project([&remaining], &self.integers.levels_of(&[slot]))?;
        while let Some([first, _]) =
            self.forest.sum_bounds(&remaining, &weights).filter(|ends| ends[0] < size)
        {
            // The range doubles until the slot matters within it, and then the step halves.
            let mut part = self
                .part(sides, &weights, [first, first], others)?
                .expect("the sides are disjoint");
            let (mut last, mut step, mut is_growing) = (first, i64::from(is_wide), true);
            while step > 0 && last + 1 < size {
                let further = (last + step).min(size - 1);
                match self.part(sides, &weights, [first, further], others)? {
                    Some(wider) => (part, last) = (wider, further),
                    None => is_growing = false,
                }
                step = if is_growing { 2 * step } else { step / 2 };
            }
            let decision =
                tctkit_models::internal::deeper(|| self.decide(part, others.to_vec(), false))?;
            ranges.push((first as u32, decision));
            let later = self.forest.sum_within(&weights, [last + 1, i64::MAX])?;
            remaining = self.forest.intersection(&remaining, &later)?;
        }
        if !is_wide {
            return Ok(self.by_values(slot, &ranges));
        }
        ranges.dedup_by_key(|&mut (_, decision)| decision);
        Ok(self.by_ranges(slot, &ranges))
    }

    /// What `sides` say of the `others` where a sum lies in `range`, if they are disjoint in that.
    fn part(
        &mut self,
        sides: &Sides,
        weights: &Weights,
        range: [i64; 2],
        others: &[usize],
    ) -> Result<Option<Sides>, Error> {
        let within = self.forest.sum_within(weights, range)?;
        let [yes, no] = sides.each_ref().map(|side| self.forest.intersection(side, &within));
        self.apart(&[yes?, no?], others)
    }

    /// The test of a narrow slot. The values that have no decision get the commonest one.
    fn by_values(&mut self, slot: usize, values: &[(u32, Decision)]) -> Decision {
        let mut uses = IndexMap::<Decision, usize>::new();
        values.iter().for_each(|&(_, decision)| *uses.entry(decision).or_default() += 1);
        let (commonest, _) =
            uses.into_iter().max_by_key(|&(_, count)| count).expect("it has states");
        let mut next = vec![commonest; self.integers.rules.declared[slot] as usize];
        values.iter().for_each(|&(value, decision)| next[value as usize] = decision);
        self.ask(Question::Index(slot), next)
    }

    /// The test of a wide slot, given the first index of each range. The first range starts at 0 anyway.
    fn by_ranges(&mut self, slot: usize, ranges: &[(u32, Decision)]) -> Decision {
        let size = self.integers.rules.declared[slot];
        if let [(_, only)] = *ranges {
            return only;
        }
        if size as usize <= self.integers.widest_table {
            let of = |index| ranges[ranges[1..].partition_point(|&(first, _)| first <= index)].1;
            return self.ask(Question::Index(slot), (0..size).map(of).collect());
        }
        let (low, high) = ranges.split_at(ranges.len() / 2);
        let comparison = Comparison::new([Summand::new(slot, None, 1)], i64::from(high[0].0) - 1);
        let next = [high, low].map(|half| self.by_ranges(slot, half));
        self.ask(Question::Holds(comparison), next.into())
    }

    fn ask(&mut self, question: Question, next: Vec<Decision>) -> Decision {
        self.integers.ask(question, next, self.tests)
    }
}
