//! The controllable events that a supervisor never allows.

use super::Solution;
use super::found::Form;
use super::why::{Why, why_not};
use crate::procedures::graph::shortest_path;
use crate::{Budget, Error};
use tctkit_automata::{Event, internal};
use tctkit_models::Model;
use tctkit_models::internal::Outcome;

/// The work, in about nanoseconds, for finding the events, and for each reason.
const FINDING: usize = 30_000_000;
const REASONING: usize = 3_000_000;
const REASONS: usize = 3;
/// Of a listed supervisor, so many pairs of a state and an event are looked at.
const LOOKS: usize = 200_000;
/// Components with more transitions would take long to prepare for single steps.
const MAX_TRANSITIONS: usize = 200_000;

/// An event that the plant could do in some state of the supervisor, which never allows it.
pub struct Never {
    /// The event.
    pub event: Event,
    /// A string to such a state, and why not there.
    pub reason: Option<(Vec<Event>, Why)>,
}

/// The controllable events that occur nowhere under a supervisor.
#[derive(Default)]
pub struct NeverAllowed {
    /// Those that the plant could do.
    pub held_back: Vec<Never>,
    /// Those for which the search was given up before it knew whether the plant could.
    pub undecided: Vec<Event>,
}

impl Solution<'_> {
    /// Those events of its `model`, as far as they can be found with little work. It is `None` if the
    /// supervisor was not counted, since the count is what finds them.
    ///
    /// # Errors
    ///
    /// A limit of the budget was reached.
    pub fn never_allowed(
        &mut self,
        model: &Model,
        budget: &Budget,
    ) -> Result<Option<NeverAllowed>, Error> {
        let Solution { subject, positions, found } = self;
        if found.counts.is_none() {
            return Ok(None);
        }
        let transitions: usize = model.automata().iter().map(|one| one.transition_count()).sum();
        let is_too_large = transitions > MAX_TRANSITIONS;
        let mut undecided = Vec::new();
        // Each event, and for the first few a string to a state that offers it, with that state's key.
        let mut events = Vec::new();
        match &mut found.form {
            Form::Empty => {}
            Form::Listed { automaton, keys, starts } => {
                let mut idle = automaton.blocked_events();
                idle.extend(
                    model
                        .events()
                        .into_iter()
                        .filter(|_| !automaton.declares_alphabet())
                        .filter(|event| automaton.alphabet().binary_search(event).is_err()),
                );
                idle.retain(|event| event.is_controllable());
                let state_of = subject.unpacker(positions);
                let keys = keys.chunks(subject.packing().words());
                let looks =
                    if is_too_large { 0 } else { LOOKS.checked_div(idle.len()).unwrap_or(0) };
                let is_cut_short = keys.len() > looks;
                for (number, key) in (0..).zip(keys).take(looks) {
                    let state = state_of(key);
                    let is_offered = |event: &mut Event| {
                        model.rules().of(*event).is_some_and(|rule| {
                            model.step(rule, &state, &mut Vec::new()) != Outcome::Impossible
                        })
                    };
                    for event in idle.extract_if(.., is_offered) {
                        let path = || {
                            shortest_path(
                                automaton.state_count(),
                                internal::rows(automaton),
                                |_| true,
                                |own| own == number,
                            )
                        };
                        let path = (events.len() < REASONS && *starts == 1).then(path).flatten();
                        events.push((event, path.map(|(after, _)| (after, key.to_vec()))));
                    }
                }
                undecided.extend(idle.into_iter().filter(|_| is_cut_short));
            }
            Form::Symbolic { pieces, product } => {
                let (encoding, states) = product.as_deref_mut().unwrap_or(&mut pieces[0]);
                let idle = Vec::from_iter(
                    encoding.idle.iter().copied().filter(|event| event.is_controllable()),
                );
                let offering =
                    |budget: &Budget| encoding.offering(subject.rules(), &idle, states, budget);
                let sets = if is_too_large { None } else { budget.attempt(FINDING, offering)? };
                undecided.extend(idle.iter().filter(|_| sets.is_none()));
                for (&event, offered) in
                    idle.iter().zip(sets.unwrap_or_default()).filter(|(_, set)| !set.is_empty())
                {
                    let is_worth_it = events.len() < REASONS
                        && events.iter().all(|(_, path): &(_, Option<_>)| path.is_some());
                    let path = is_worth_it.then(|| {
                        budget.attempt(REASONING, |budget| {
                            encoding.way_to(&*subject.tuples(true), &offered, states, budget)
                        })
                    });
                    events.push((event, path.transpose()?.flatten()));
                }
            }
        }

        let mut all = Vec::new();
        for (event, path) in events {
            let reason = |(after, key): (_, Vec<u64>)| {
                budget.attempt(REASONING, |budget| {
                    let state = subject.unpacker(positions)(&key);
                    Ok((after, why_not(model, &state, event, budget)?))
                })
            };
            let reason = path.map(reason).transpose()?.flatten();
            all.extend(
                reason
                    .as_ref()
                    .is_none_or(|(_, why)| why.cause != super::Cause::Plant)
                    .then_some(Never { event, reason }),
            );
        }
        Ok(Some(NeverAllowed { held_back: all, undecided }))
    }
}
