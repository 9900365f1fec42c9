//! Shortest strings that tell two languages apart.

use crate::error::deterministic;
use crate::procedures::product::PairWalk;
use crate::{Budget, Error, meet, selfloop};
use tctkit_automata::{Automaton, Event};

/// One of two compared automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first argument.
    First,
    /// The second argument.
    Second,
}

/// A string that only one side accepts, or that both accept and only one marks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The string.
    pub witness: Vec<Event>,
    /// The side that has it.
    pub side: Side,
    /// Whether the difference is one of marking.
    pub marking: bool,
}

/// A shortest string on which the closed or the marked languages differ, if any. O(n + m).
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn difference(
    a: &Automaton,
    b: &Automaton,
    budget: &Budget,
) -> Result<Option<Difference>, Error> {
    deterministic(&[a, b])?;
    let side = |first| if first { Side::First } else { Side::Second };
    if a.is_empty() != b.is_empty() {
        return Ok(Some(Difference {
            witness: Vec::new(),
            side: side(b.is_empty()),
            marking: false,
        }));
    }
    let mut walk = PairWalk::new(a, b);
    let mut found: Option<Difference> = None;
    while let Some((x, y)) = walk.advance(budget)? {
        // A missing event makes a string one longer than this layer, so the rest of the layer may
        // still hold a shorter difference of marking.
        if found.as_ref().is_some_and(|found| found.witness.len() <= walk.depth()) {
            break;
        }
        if a.is_marked(x) != b.is_marked(y) {
            let side = side(a.is_marked(x));
            return Ok(Some(Difference { witness: walk.path(), side, marking: true }));
        }
        if found.is_none()
            && (!walk.refused.is_empty() || a.outgoing(x).len() != b.outgoing(y).len())
        {
            let only_a = walk.refused.first().map(|&event| (event, true));
            let only_b = b.outgoing(y).find(|&(event, _)| a.step(x, event).is_none());
            let least = only_a.into_iter().chain(only_b.map(|(event, _)| (event, false))).min();
            found = least.map(|(event, first)| Difference {
                witness: walk.path_with(event),
                side: side(first),
                marking: false,
            });
        }
    }
    Ok(found)
}

/// How a supervisor runs with its plant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coupling {
    /// Plant events that the supervisor never mentions are forbidden.
    Meet,
    /// Plant events that the supervisor never mentions are free. Some reduced supervisors and all
    /// local controllers are meant so.
    Sync,
}

impl Coupling {
    /// The behavior of `plant` under `supervisor`. Events outside the plant never occur.
    ///
    /// # Errors
    ///
    /// An operand is nondeterministic, or a limit of `budget` was reached.
    pub fn closed_loop(
        self,
        plant: &Automaton,
        supervisor: &Automaton,
        budget: &Budget,
    ) -> Result<Automaton, Error> {
        deterministic(&[plant, supervisor])?;
        match self {
            Coupling::Meet => meet(&[plant, supervisor], budget),
            Coupling::Sync => {
                let free: Vec<Event> = unmentioned(supervisor, plant).collect();
                meet(&[plant, &selfloop(supervisor, &free)?], budget)
            }
        }
    }
}

fn unmentioned<'a>(
    supervisor: &'a Automaton,
    plant: &'a Automaton,
) -> impl Iterator<Item = Event> + 'a {
    plant
        .alphabet()
        .iter()
        .copied()
        .filter(|e| supervisor.declared_alphabet().binary_search(e).is_err())
}

/// Whether the plant has an event that the supervisor never mentions.
pub(super) fn lacks_events(supervisor: &Automaton, plant: &Automaton) -> bool {
    unmentioned(supervisor, plant).next().is_some()
}

/// The [`difference`] between the closed loops of `plant` with two supervisors.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn control_difference(
    plant: &Automaton,
    supervisors: [&Automaton; 2],
    coupling: [Coupling; 2],
    budget: &Budget,
) -> Result<Option<Difference>, Error> {
    let closed_loop = |side: usize| coupling[side].closed_loop(plant, supervisors[side], budget);
    difference(&closed_loop(0)?, &closed_loop(1)?, budget)
}
