//! Confluence and the order of inputs: two events that are enabled at once, and do not commute.
//!
//! If every two commands commute, all runs of commands from one state have the same end. Otherwise it is
//! enough that the two runs can meet again, provided that no run is endless (Newman, 1942).

use super::explorer::{Explorer, Failure, Outcome};
use crate::Error;
use std::collections::{BTreeSet, HashMap, HashSet};
use tctkit_automata::Event;
use tctkit_diagrams::Set;
use tctkit_models::internal::Trigger;

/// Two events, in the order in which the program tries them.
pub(super) type Pair = [Event; 2];
/// Variables of the symbolic rules.
type Variables = BTreeSet<usize>;

impl Explorer<'_> {
    fn support(&self, event: Event) -> Vec<usize> {
        self.rules.support(&self.rules.events[&event])
    }

    fn written(&self, event: Event) -> Variables {
        self.rules.written(&self.rules.events[&event]).collect()
    }

    /// The variables that decide where `event` leads, once it is enabled.
    fn deciding(&self, event: Event) -> Variables {
        self.rules.deciding(&self.rules.events[&event]).collect()
    }

    /// The pairs of `events` of which one changes what the other reads. All others commute.
    fn dependent_pairs(&self, events: &[Event]) -> Vec<Pair> {
        let mut readers = vec![Vec::new(); self.rules.sizes.len()];
        for (at, &event) in events.iter().enumerate() {
            self.support(event).into_iter().for_each(|variable| readers[variable].push(at));
        }
        let mut pairs = BTreeSet::new();
        for (writer, &event) in events.iter().enumerate() {
            let others = self.written(event).into_iter().flat_map(|variable| &readers[variable]);
            let others = others.filter(|&&reader| reader != writer);
            pairs.extend(others.map(|&reader| [writer.min(reader), writer.max(reader)]));
        }
        pairs.into_iter().map(|pair| pair.map(|at| events[at])).collect()
    }

    /// The pairs of commands among which no priority chooses.
    pub fn command_pairs(&self) -> Vec<Pair> {
        let mut pairs = self.dependent_pairs(&self.program.commands);
        pairs.retain(|&[a, b]| self.program.priority(a) == self.program.priority(b));
        pairs
    }

    /// The pairs of raised events that one scan can see, and whose true order it cannot know.
    pub fn input_pairs(&self) -> Vec<Pair> {
        let program = self.program;
        let variables = program.model.parts().inputs.iter();
        let changes =
            variables.flat_map(|(slot, events)| events.iter().map(move |event| (event, slot)));
        let variable = HashMap::<_, _>::from_iter(changes);
        let mut raised = program.schedule.raised();
        // Such an event waits until it is enabled, so it cannot be lost.
        raised.retain(|&event| !(event.is_controllable() && program.trigger(event).is_delay()));
        let mut pairs = self.dependent_pairs(&raised);
        pairs.retain(|&[a, b]| {
            let (first, second) = (program.trigger(a), program.trigger(b));
            let exclude_each_other = match first.input().zip(second.input()) {
                Some(((one, on), (other, also_on))) => one == other && on != also_on,
                // One sample gives an input variable one value.
                None => {
                    *first == Trigger::Unbound
                        && variable.get(&a).is_some_and(|own| variable.get(&b) == Some(own))
                }
            };
            a.is_controllable() == b.is_controllable()
                && !exclude_each_other
                && !second.is_withdrawn_by(a)
        });
        pairs
    }

    /// The states in which the two events may not commute: where one disables the other, and where both
    /// orders are possible but may differ.
    pub fn conflicts(&mut self, [a, b]: Pair) -> Result<Vec<Set>, Error> {
        let (has_a, has_b) = (self.enabling(a)?, self.enabling(b)?);
        let both = self.encoding.forest.intersection(&has_a, &has_b)?;
        if both.is_empty() {
            return Ok(Vec::new());
        }
        let (a_then_b, b_then_a) = (self.before(a, &has_b)?, self.before(b, &has_a)?);
        let interfere = |one, other| !self.written(one).is_disjoint(&self.deciding(other));
        let may_differ = interfere(a, b) || interfere(b, a);
        let forest = &mut self.encoding.forest;
        let either_order = forest.intersection(&a_then_b, &b_then_a)?;
        // Where the user has put `a` first, it does no harm that `b` would disable it.
        let is_ordered = self.program.priority(a) != self.program.priority(b);
        let mut sets =
            vec![forest.difference(&both, if is_ordered { &a_then_b } else { &either_order })?];
        sets.extend(may_differ.then_some(either_order));
        Ok(sets)
    }

    /// The states after the pair in its order, and in the other.
    fn both_orders(&self, state: &[u32], [a, b]: Pair) -> Result<[Option<Vec<u32>>; 2], Error> {
        let after = |first, second| match self.after(state, first)? {
            Some(between) => self.after(&between, second),
            None => Ok(None),
        };
        Ok([after(a, b)?, after(b, a)?])
    }

    /// Lets all the states pass in which the pair commutes as it does in `state`.
    fn commuting(&mut self, state: &[u32], [a, b]: Pair) -> Result<Outcome, Error> {
        let deciding = &self.deciding(a) | &self.deciding(b);
        Ok(Outcome::Passes(self.like(state, |variable| deciding.contains(&variable))?))
    }

    pub fn examine_inputs(&mut self, state: &[u32], [a, b]: Pair) -> Result<Outcome, Error> {
        let (events, disables) = match self.both_orders(state, [a, b])? {
            [Some(one), Some(other)] if one == other => return self.commuting(state, [a, b]),
            [Some(_), Some(_)] => (vec![a, b], false),
            [None, _] => (vec![a, b], true),
            [_, None] => (vec![b, a], true),
        };
        Ok(Outcome::Fails(Failure { events, disables }))
    }

    /// Sets `needs_rest` if the state passes by an argument that holds only when no run is endless.
    pub fn examine_commands(
        &mut self,
        state: &[u32],
        pair: Pair,
        needs_rest: &mut bool,
    ) -> Result<Outcome, Error> {
        if matches!(self.both_orders(state, pair)?, [Some(one), Some(other)] if one == other) {
            return self.commuting(state, pair);
        }
        *needs_rest = true;
        // The inputs that request the two are on. More requests would only add ways to meet again.
        let (program, held) = (self.program, pair.map(|command| self.program.request(command)));
        let mut commands = program.commands.clone();
        commands
            .retain(|&one| program.request(one).is_none() || held.contains(&program.request(one)));
        let starts = pair.map(|command| program.after(state, command).expect("both are enabled"));

        // The two runs usually meet again by commands near the pair. Then they also meet in all states that
        // agree in what those commands read, however many others are enabled.
        let changed = &self.written(pair[0]) | &self.written(pair[1]);
        let mut near = commands.clone();
        near.retain(|&one| !self.written(one).is_disjoint(&changed));
        for (commands, is_all) in [(near, false), (commands, true)] {
            let mut fired = BTreeSet::from(pair);
            let [one, other] = starts.clone().map(|start| self.run(start, &commands, &mut fired));
            let ((one, first_rests), (other, second_rests)) = (one?, other?);
            if !one.is_disjoint(&other) {
                let read =
                    Variables::from_iter(fired.into_iter().flat_map(|one| self.support(one)));
                return Ok(Outcome::Passes(self.like(state, |variable| read.contains(&variable))?));
            }
            if is_all && first_rests && second_rests {
                return Ok(Outcome::Fails(Failure { events: pair.into(), disables: false }));
            }
        }
        Ok(Outcome::Passes(self.like(state, |_| true)?))
    }

    /// Fires the first enabled one of `commands` again and again, and adds each to `fired`. Returns the
    /// states on the way, and whether the run came to rest rather than round in a circle.
    fn run(
        &self,
        mut state: Vec<u32>,
        commands: &[Event],
        fired: &mut BTreeSet<Event>,
    ) -> Result<(HashSet<Vec<u32>>, bool), Error> {
        let mut met = HashSet::new();
        'steps: while met.insert(state.clone()) {
            for &command in commands {
                if let Some(next) = self.after(&state, command)? {
                    fired.insert(command);
                    state = next;
                    continue 'steps;
                }
            }
            return Ok((met, true));
        }
        Ok((met, false))
    }
}
