//! The immutable automaton.

use crate::declarations::Declarations;
use crate::internal::Rows;
use crate::{Event, StateId};
use fixedbitset::FixedBitSet;

/// A finite automaton, held in a few flat arrays. Two are equal when they agree state for state,
/// whatever else they declare.
///
/// It may be nondeterministic, because TCT's files may be; see [`Automaton::nondeterminism`].
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub(crate) size: usize,
    pub(crate) rows: Rows,
    pub(crate) marked: FixedBitSet,
    pub(crate) vocal: Vec<(StateId, u16)>,
    pub(crate) alphabet: Vec<Event>,
    pub(crate) nondeterminism: Option<(StateId, Event)>,
    pub(crate) declarations: Box<Declarations>,
}

impl PartialEq for Automaton {
    fn eq(&self, other: &Automaton) -> bool {
        self.size == other.size
            && self.rows == other.rows
            && self.marked == other.marked
            && self.vocal == other.vocal
    }
}

impl Eq for Automaton {}

impl Automaton {
    /// The automaton with no states.
    pub fn empty() -> Automaton {
        Automaton::default()
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.size
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> usize {
        self.rows.events.len()
    }

    /// Whether there are no states.
    pub fn is_empty(&self) -> bool {
        self.size == 0
    }

    /// All states, ascending.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.size as u32).map(StateId)
    }

    /// Whether `state` is a marker state.
    #[inline]
    pub fn is_marked(&self, state: StateId) -> bool {
        self.marked.contains(state.index())
    }

    /// The marker states, ascending.
    pub fn marked_states(&self) -> impl Iterator<Item = StateId> + '_ {
        self.marked.ones().map(|state| StateId(state as u32))
    }

    /// The vocal states with their outputs, ascending.
    pub fn vocal_states(&self) -> &[(StateId, u16)] {
        &self.vocal
    }

    /// The output of `state`, if it is vocal.
    pub fn output(&self, state: StateId) -> Option<u16> {
        self.vocal.binary_search_by_key(&state, |&(s, _)| s).ok().map(|at| self.vocal[at].1)
    }

    /// The transitions that leave `state`, by event and then target.
    #[inline]
    pub fn outgoing(&self, state: StateId) -> impl ExactSizeIterator<Item = (Event, StateId)> + '_ {
        self.rows.edges(state.0).map(|(event, target)| (event, StateId(target)))
    }

    /// All transitions, by source, event and target.
    pub fn transitions(&self) -> impl Iterator<Item = (StateId, Event, StateId)> + '_ {
        self.states().flat_map(|s| self.outgoing(s).map(move |(e, t)| (s, e, t)))
    }

    /// Where `event` leads from `state`. Of several targets, the lowest.
    #[inline]
    pub fn step(&self, state: StateId, event: Event) -> Option<StateId> {
        self.rows.step(state.0, event).map(StateId)
    }

    /// The events on its transitions, reachable or not, ascending: its alphabet in TCT's sense.
    /// See also [`Automaton::declared_alphabet`].
    pub fn alphabet(&self) -> &[Event] {
        &self.alphabet
    }

    /// The first state and event that have two targets, if any.
    pub fn nondeterminism(&self) -> Option<(StateId, Event)> {
        self.nondeterminism
    }
}
