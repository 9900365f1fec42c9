//! The states of a program on decision diagrams, and shortest strings to them.

use super::check::{Undecided, bounded};
use super::program::Program;
use crate::engines::symbolic::integers::digits::Digit;
use crate::engines::symbolic::portfolio::in_some_order;
use crate::engines::symbolic::{Encoding, FixpointOrder, Rules, Scope, first_encoding};
use crate::{Budget, Error};
use tctkit_automata::Event;
use tctkit_diagrams::{Direction, Relation, Set};

/// The work, in about nanoseconds, for the reachable states, and for an encoding without them.
const REACHING: usize = 700_000_000;
const ENCODING: usize = 500_000_000;
/// About the nanoseconds of a step from one state: so many for the event, and one for each slot.
const STEP_COST: usize = 150;

pub(super) struct Explorer<'a> {
    pub program: &'a Program<'a>,
    pub rules: &'a Rules,
    pub encoding: Encoding,
    /// The reachable states if they were found in time, and else all states.
    pub within: Set,
    pub knows_reachable: bool,
    /// The states that are at most 0, 1, 2 and so on steps from the start, as far as they were needed.
    rings: Vec<Set>,
}

/// An encoding of `rules` with its reachable states.
pub(super) fn reach(rules: &Rules, budget: &Budget) -> Result<(Encoding, Set), Undecided> {
    let reach = |scope, _, budget: &Budget| {
        let mut encoding = Encoding::new(rules, scope, budget)?;
        encoding.reachable(&encoding.forest.all()).map(|reached| (encoding, reached))
    };
    bounded(budget, REACHING, |budget| {
        in_some_order(rules, &Scope::whole(rules), &[FixpointOrder::ReachableFirst], budget, reach)
    })
}

impl<'a> Explorer<'a> {
    pub fn new(
        program: &'a Program,
        rules: &'a Rules,
        budget: &Budget,
    ) -> Result<Explorer<'a>, Undecided> {
        // Much can be shown without the reachable states: a failure near the start, or none in any state.
        let (encoding, reached) = match reach(rules, budget) {
            Ok((encoding, reached)) => (encoding, Some(reached)),
            Err(_) => (bounded(budget, ENCODING, |budget| first_encoding(rules, budget))?, None),
        };
        Ok(Explorer {
            program,
            rules,
            knows_reachable: reached.is_some(),
            within: reached.unwrap_or(encoding.forest.all()),
            rings: vec![encoding.initial.clone()],
            encoding,
        })
    }

    /// Runs `job` for at most so much `work`.
    pub fn bounded<T>(
        &mut self,
        budget: &Budget,
        work: usize,
        job: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Undecided> {
        bounded(budget, work, |budget| {
            self.encoding.watch(budget);
            job(self)
        })
    }

    /// Where `event` leads from `state`.
    pub fn after(&self, state: &[u32], event: Event) -> Result<Option<Vec<u32>>, Error> {
        self.encoding.budget.spend(STEP_COST + state.len())?;
        Ok(self.program.after(state, event))
    }

    fn position(&self, event: Event) -> usize {
        self.encoding
            .scope
            .events
            .binary_search(&event)
            .expect("a closed loop offers all its events")
    }

    /// The steps by these `events`.
    pub fn relation(&mut self, events: &[Event], direction: Direction) -> Relation {
        let positions = Vec::from_iter(events.iter().map(|&event| self.position(event)));
        let Encoding { forest, transitions, .. } = &mut self.encoding;
        forest.relation_of(positions.iter().map(|&at| &transitions[at]), direction)
    }

    /// The states from which `event` leads into `targets`.
    pub fn before(&mut self, event: Event, targets: &Set) -> Result<Set, Error> {
        let position = self.position(event);
        Ok(self.encoding.forest.image_by(targets, &self.encoding.backward, position)?)
    }

    /// The states in which `event` is enabled.
    pub fn enabling(&mut self, event: Event) -> Result<Set, Error> {
        self.before(event, &self.encoding.forest.all())
    }

    /// One of `states`, with an index for each slot.
    pub fn pick(&self, states: &Set) -> Option<Vec<u32>> {
        let mut state = vec![0; self.program.model.parts().slot_count()];
        for (slot, index) in self.encoding.first(states)? {
            state[slot] = index;
        }
        Some(state)
    }

    pub fn contains(&self, states: &Set, state: &[u32]) -> bool {
        self.encoding
            .forest
            .contains(states, |level| self.encoding.value(level, |slot| state[slot]))
    }

    /// The states that agree with `state` in the variables that `is_kept` accepts.
    pub fn like(&mut self, state: &[u32], is_kept: impl Fn(usize) -> bool) -> Result<Set, Error> {
        let Encoding { forest, digits, scope, .. } = &mut self.encoding;
        let levels =
            Vec::from_iter((0..digits.len()).filter(|&level| is_kept(scope.variables[level])));
        let value = |digit: Digit| digit.of(state[digit.slot]);
        Ok(forest.table(&levels, 1, |_, column| value(digits[levels[column]]))?)
    }

    /// The states that are at most `distance` steps from the start, or `None` if none is that far.
    pub fn ring(&mut self, distance: usize) -> Result<Option<Set>, Error> {
        while self.rings.len() <= distance {
            let Encoding { forest, forward, .. } = &mut self.encoding;
            let inner = &self.rings[self.rings.len() - 1];
            let next = forest.image(inner, forward)?;
            let wider = forest.union(inner, &next)?;
            if wider == *inner {
                return Ok(None);
            }
            self.rings.push(wider);
        }
        Ok(Some(self.rings[distance].clone()))
    }

    /// A string to `state`, which is `distance` steps from the start and no fewer.
    pub fn string_to(&mut self, mut state: Vec<u32>, distance: usize) -> Result<Vec<Event>, Error> {
        let mut string = Vec::new();
        for inner in (0..distance).rev() {
            let here = self.like(&state, |_| true)?;
            let Encoding { forest, backward, .. } = &mut self.encoding;
            let sources = forest.image(&here, backward)?;
            let sources = forest.intersection(&sources, &self.rings[inner])?;
            let source = self.pick(&sources).expect("the inner ring is a step away");
            let mut events = self.encoding.scope.events.iter().copied();
            let event =
                events.find(|&event| self.program.model.targets(event, &source).contains(&state));
            string.push(event.expect("some event makes that step"));
            state = source;
        }
        string.reverse();
        Ok(string)
    }
}

/// What a check makes of one candidate state.
pub(super) enum Outcome {
    /// The check fails there, as these events show.
    Fails(Failure),
    /// It does not fail there, nor in any other candidate among these states.
    Passes(Set),
}

#[derive(Default)]
pub(super) struct Failure {
    pub events: Vec<Event>,
    /// Whether the first of two events disables the second.
    pub disables: bool,
}
