//! A small test that tells two disjoint sets apart, and may say anything of other tuples.
//!
//! The smallest is NP-hard to find. First as many levels as possible are forgotten, the least
//! wanted first. Then the rest are tested from the top, and values that need not be told apart share
//! a branch.

use crate::algebra::UNION;
use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::store::{EMPTY, Node, UNIT};
use hashbrown::HashMap;

/// An answer, or the test that leads to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// The answer.
    Final(bool),
    /// A position in [`Decisions::tests`].
    Test(usize),
}

/// The tests of any number of decisions, each stored once.
#[derive(Debug, Default)]
pub struct Decisions {
    tests: Vec<(usize, Vec<Decision>)>,
    positions: HashMap<(usize, Vec<Decision>), usize>,
    /// How many of the wanted levels the last decision needed at first. The next is likely to be alike.
    levels_needed: usize,
    /// For how many decisions in a row the effort was in vain, and how many more are made without it.
    failures: u32,
    resting: usize,
}

impl Decisions {
    /// Each test's level, and what follows for each value there. A test comes after those it uses.
    pub fn tests(&self) -> &[(usize, Vec<Decision>)] {
        &self.tests
    }

    /// The test of `level` with `next` for its values. The caller may number other things than levels.
    pub fn test(&mut self, level: usize, next: Vec<Decision>) -> Decision {
        if next.iter().all(|&other| other == next[0]) {
            return next[0];
        }
        Decision::Test(*self.positions.entry((level, next)).or_insert_with_key(|test| {
            self.tests.push(test.clone());
            self.tests.len() - 1
        }))
    }
}

/// The tuples that must be accepted, and those that must be refused.
type Sides<T = Node> = [T; 2];

/// A value is tried against at most this many branches, so that wide levels stay linear.
const BRANCHES_TRIED: usize = 32;

/// Nobody reads a decision with more tests of its own than this.
const UNREADABLE: usize = 256;
/// Forgetting levels and merging branches can both blow up, so each is given up after this much
/// work, which is about a tenth of a second.
const EFFORT: u64 = 4_000_000;
const RESTING_SHARE: u64 = 64;

impl Forest {
    /// A decision that is true on `yes` and false on `no`, which must be disjoint. It tests the
    /// levels early in `wanted`, a list of all levels, rather than late ones.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn separate(
        &mut self,
        yes: &Set,
        no: &Set,
        wanted: &[usize],
        decisions: &mut Decisions,
    ) -> Result<Decision, Error> {
        if yes.is_empty() || no.is_empty() {
            return Ok(Decision::Final(no.is_empty()));
        }
        let mut sides = [yes.clone(), no.clone()];
        if let Some(resting) = decisions.resting.checked_sub(1) {
            decisions.resting = resting;
            self.attempt(EFFORT / RESTING_SHARE, |forest| {
                forest.drop_levels(&mut sides, wanted, &mut 0)
            })?;
            return self.decide(&sides, 0, decisions);
        }
        let known = decisions.tests.len();
        self.attempt(EFFORT, |forest| {
            forest.drop_levels(&mut sides, wanted, &mut decisions.levels_needed)
        })?;
        let merged =
            self.attempt(EFFORT, |forest| forest.decide(&sides, BRANCHES_TRIED, decisions))?;
        let decision = merged.map_or_else(|| self.decide(&sides, 0, decisions), Ok)?;
        // Where the effort is in vain time after time, it is made ever more seldom: the next 15 get a
        // small share of it, then the next 255, and so on.
        decisions.failures =
            if decisions.tests.len() - known > UNREADABLE { decisions.failures + 1 } else { 0 };
        decisions.resting = 16usize.saturating_pow(decisions.failures) - 1;
        Ok(decision)
    }

    fn decide(
        &mut self,
        [yes, no]: &Sides<Set>,
        tried: usize,
        decisions: &mut Decisions,
    ) -> Outcome<Decision> {
        let known_tests = decisions.tests.len();
        let height = self.store.height(yes.root()).max(self.store.height(no.root()));
        let mut decision = Decision::Final(true);
        let outcome = self.run(|forest| {
            let sides = [forest.lift(yes.root(), height)?, forest.lift(no.root(), height)?];
            decision = Separator { forest, decisions, tried, known: HashMap::new() }
                .decide(height, sides)?;
            Ok(UNIT)
        });
        if outcome.is_err() {
            for test in decisions.tests.drain(known_tests..) {
                decisions.positions.remove(&test);
            }
        }
        outcome.map(|_| decision)
    }

    /// The projections on `kept`, if they are still disjoint.
    fn still_apart(&mut self, sides: Sides<&Set>, kept: &[usize]) -> Outcome<Option<Sides<Set>>> {
        let [yes, no] = self.project(sides, kept)?;
        Ok((!self.meet(&yes, &no)?).then_some([yes, no]))
    }

    /// Replaces `sides` by their projections on ever fewer levels.
    fn drop_levels(
        &mut self,
        sides: &mut Sides<Set>,
        wanted: &[usize],
        needed: &mut usize,
    ) -> Outcome<()> {
        // Most decisions need only the first few levels, so those are tried first.
        let mut count = (*needed).max(4).min(wanted.len());
        *sides = loop {
            match self.still_apart(sides.each_ref(), &wanted[..count])? {
                Some(projected) => break projected,
                None => assert!(count < wanted.len(), "the two sets are disjoint"),
            }
            count = wanted.len().min(2 * count);
        };

        // Levels are dropped from the end, in runs that double while that works.
        let mut kept = wanted[..count].to_vec();
        let (mut end, mut run) = (count, 1);
        while end > 0 {
            let start = end.saturating_sub(run);
            let fewer = [&kept[..start], &kept[end..]].concat();
            match self.still_apart(sides.each_ref(), &fewer)? {
                Some(projected) => {
                    *sides = projected;
                    kept = fewer;
                    end = start;
                    run *= 2;
                }
                None if end - start == 1 => end -= 1,
                None => run = 1,
            }
        }
        let last = wanted.iter().rposition(|level| kept.last() == Some(level));
        *needed = last.map_or(0, |last| (last + 1).next_power_of_two()).max(count / 2);
        Ok(())
    }
}

struct Separator<'a> {
    forest: &'a mut Forest,
    decisions: &'a mut Decisions,
    /// How many branches a value is tried against.
    tried: usize,
    known: HashMap<Sides, Decision>,
}

/// Values that go on to one decision.
struct Branch {
    sides: Sides,
    values: Vec<u32>,
}

impl Separator<'_> {
    fn decide(&mut self, height: usize, sides: Sides) -> Outcome<Decision> {
        if sides.contains(&EMPTY) {
            return Ok(Decision::Final(sides[1] == EMPTY));
        }
        if let Some(&known) = self.known.get(&sides) {
            return Ok(known);
        }
        let branches = self.branches(height, sides)?;
        let mut next = vec![None; self.forest.sizes[height - 1] as usize];
        // The values on neither side join the widest branch.
        let mut widest = (0, Decision::Final(false));
        for Branch { sides, values } in branches {
            let decision = deeper(height, || self.decide(height - 1, sides))?;
            if values.len() > widest.0 {
                widest = (values.len(), decision);
            }
            for value in values {
                next[value as usize] = Some(decision);
            }
        }
        let next = next.into_iter().map(|decision| decision.unwrap_or(widest.1)).collect();
        let decision = self.decisions.test(height - 1, next);
        self.known.insert(sides, decision);
        Ok(decision)
    }

    fn branches(&mut self, height: usize, sides: Sides) -> Outcome<Vec<Branch>> {
        let mut alike: Vec<Branch> = Vec::new();
        let mut places = HashMap::new();
        let is_narrow = self.forest.sizes[height - 1] as usize <= BRANCHES_TRIED;
        for value in 0..self.forest.sizes[height - 1] {
            let children = sides.map(|side| self.forest.store.child(side, value));
            if children != [EMPTY; 2] {
                let place = match is_narrow {
                    true => alike
                        .iter()
                        .position(|branch| branch.sides == children)
                        .unwrap_or(alike.len()),
                    false => *places.entry(children).or_insert(alike.len()),
                };
                if place == alike.len() {
                    alike.push(Branch { sides: children, values: Vec::new() });
                }
                alike[place].values.push(value);
            }
        }
        self.forest.spend(alike.len())?;

        if self.tried == 0 {
            return Ok(alike);
        }
        let mut branches: Vec<Branch> = Vec::new();
        'values: for Branch { sides: [yes, no], values } in alike {
            for branch in branches.iter_mut().take(self.tried) {
                let forest = &mut *self.forest;
                let [its_yes, its_no] = branch.sides;
                if !forest.nodes_meet(height - 1, yes, its_no)?
                    && !forest.nodes_meet(height - 1, its_yes, no)?
                {
                    branch.sides[0] = forest.apply::<UNION>(height - 1, yes, its_yes)?;
                    branch.sides[1] = forest.apply::<UNION>(height - 1, no, its_no)?;
                    branch.values.extend(values);
                    continue 'values;
                }
            }
            branches.push(Branch { sides: [yes, no], values });
        }
        Ok(branches)
    }
}
