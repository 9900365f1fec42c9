//! Strings to trouble. They are the ones that a search of the listed product finds: the shortest, and
//! of those the first in the order of events.

use super::Encoding;
use crate::procedures::product::{Expansion, Successors, Tuples};
use crate::{Counterexample, Error};
use tctkit_automata::Event;
use tctkit_diagrams::Set;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum By {
    AnyEvents,
    UncontrollableEvents,
}

/// A string, and the packed tuple that it leads to.
pub(super) type Path = (Vec<Event>, Vec<u64>);

/// A string, with the packed tuple at its start and after each event.
pub(crate) struct Trail {
    pub events: Vec<Event>,
    pub keys: Vec<Vec<u64>>,
}

impl Trail {
    pub(super) fn into_path(mut self) -> Path {
        (self.events, self.keys.pop().expect("it has a start"))
    }
}

impl Encoding {
    /// Why the supervisor of `tuple`, a pruned product without goals, is empty, and the packed tuple where
    /// that shows.
    pub fn trouble(&mut self, tuple: &dyn Tuples) -> Result<(Counterexample, Vec<u64>), Error> {
        if self.initial.is_empty() {
            return Ok((Counterexample::NoInitialState, Vec::new()));
        }
        if self.forest.meet(&self.initial, &self.bad)? {
            let start = (Vec::new(), self.start(tuple, &self.bad.clone())?);
            return Ok(self.explain(tuple, start, &self.forest.none()));
        }

        let good = self.forest.complement(&self.bad)?;
        let inside = self.reachable(&good)?;
        let rim = self.forest.image(&inside, &self.forward)?;
        let reached = self.forest.union(&inside, &rim)?;
        // What lies beyond a bad state is unknown, so a state that reaches one is not called blocking.
        let ends = self.forest.union(&self.marked, &self.bad)?;
        let alive = self.forest.closure(&ends, &self.backward, &reached)?;
        let blocking = self.forest.difference(&reached, &alive)?;

        let trouble = self.forest.union(&self.bad, &blocking)?;
        let inevitable = self.forest.closure(&trouble, &self.uncontrollable_backward, &reached)?;
        let path = if self.has_initial(&inevitable)? {
            self.path(tuple, &trouble, &inevitable, By::UncontrollableEvents)?
        } else {
            let uncontrollable_preimage =
                self.forest.image(&blocking, &self.uncontrollable_backward)?;
            let uncontrollable_preimage =
                self.forest.intersection(&uncontrollable_preimage, &alive)?;
            let trouble = self.forest.union(&self.bad, &uncontrollable_preimage)?;
            self.path(tuple, &trouble, &reached, By::AnyEvents)?
        };
        Ok(self.explain(tuple, path, &blocking))
    }

    /// An initial state in `set`.
    pub fn start(&mut self, tuple: &dyn Tuples, set: &Set) -> Result<Vec<u64>, Error> {
        let starts = self.forest.intersection(&self.initial, set)?;
        let values = self.first(&starts).expect("it has an initial state");
        let mut key = tuple.blank_key();
        for (slot, value) in self.others.iter().copied().chain(values) {
            tuple.packing().set(&mut key, slot, value);
        }
        Ok(key)
    }

    fn explain(
        &self,
        tuple: &dyn Tuples,
        (mut after, key): Path,
        blocking: &Set,
    ) -> (Counterexample, Vec<u64>) {
        let mut next = Successors::default();
        match tuple.expand(&key, &mut next) {
            Expansion::Bad(event) => return (Counterexample::Forbidden { after, event }, key),
            Expansion::Forbidden => return (Counterexample::ForbiddenState { after }, key),
            Expansion::Marked | Expansion::Unmarked => {}
        }
        let is_there = self.has_key(blocking, tuple.packing(), &key);
        let uncontrollable_step =
            self.step_into(tuple, &next, blocking, By::UncontrollableEvents).filter(|_| !is_there);
        after.extend(uncontrollable_step.map(|(event, _)| event));
        (
            Counterexample::Blocking { after },
            uncontrollable_step.map_or(key, |(_, target)| target.to_vec()),
        )
    }

    /// The string to one of the `goals`, which paths `within` must reach.
    pub(super) fn path(
        &mut self,
        tuple: &dyn Tuples,
        goals: &Set,
        within: &Set,
        by: By,
    ) -> Result<Path, Error> {
        let rings = self.rings_around(goals, &self.initial.clone(), within, by)?;
        let rings = rings.expect("the goals can be reached");
        let start = self.start(tuple, &rings[0])?;
        Ok(self.follow(tuple, start, &rings[1..], by, &self.forest.all()).into_path())
    }

    /// The states `within` from which the `goals` are at most n, n - 1, ..., 0 steps away, where n is the
    /// distance of the nearest of `sources`. It is `None` if none of those leads there.
    pub(super) fn rings_around(
        &mut self,
        goals: &Set,
        sources: &Set,
        within: &Set,
        by: By,
    ) -> Result<Option<Vec<Set>>, Error> {
        let mut last = self.forest.intersection(goals, within)?;
        let mut rings = vec![last.clone()];
        while !self.forest.meet(sources, &last)? {
            let relation =
                if by == By::AnyEvents { &self.backward } else { &self.uncontrollable_backward };
            let before = self.forest.image(&last, relation)?;
            let before = self.forest.intersection(&before, within)?;
            let wider = self.forest.union(&last, &before)?;
            if wider == last {
                return Ok(None);
            }
            last = wider.clone();
            rings.push(wider);
        }
        rings.reverse();
        Ok(Some(rings))
    }

    /// Steps from `start` into each of `layers` in turn, and stops early once it has left `room`.
    pub(super) fn follow(
        &self,
        tuple: &dyn Tuples,
        start: Vec<u64>,
        layers: &[Set],
        by: By,
        room: &Set,
    ) -> Trail {
        let mut trail = Trail { events: Vec::new(), keys: vec![start] };
        for layer in layers {
            let (key, mut next) = (&trail.keys[trail.events.len()], Successors::default());
            // A state that is bad for what lies outside the scope ends the string early too.
            let is_bad =
                matches!(tuple.expand(key, &mut next), Expansion::Bad(_) | Expansion::Forbidden);
            if is_bad || !self.has_key(room, tuple.packing(), key) {
                break;
            }
            let (event, target) =
                self.step_into(tuple, &next, layer, by).expect("the next layer is a step away");
            trail.events.push(event);
            trail.keys.push(target.to_vec());
        }
        trail
    }

    /// The first of the transitions `next` that leads into `set`.
    fn step_into<'a>(
        &self,
        tuple: &dyn Tuples,
        next: &'a Successors,
        set: &Set,
        by: By,
    ) -> Option<(Event, &'a [u64])> {
        let packing = tuple.packing();
        let steps = next.events.iter().copied().zip(next.keys.chunks_exact(packing.words()));
        let mut usable = steps.filter(|(event, _)| by == By::AnyEvents || !event.is_controllable());
        usable.find(|(_, key)| self.has_key(set, packing, key))
    }
}
