//! `Create` and `Edit`, which spell out markers, transitions and vocal outputs.

use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::{Automaton, Builder, StateId};
use tctkit_files::Error;

/// No entry is believed about more states than this.
const MAX_STATES: u64 = 1 << 24;

/// The changes that a `Create` or an `Edit` in TCT's notation spells out.
#[derive(Clone, Debug, Default)]
pub struct Edit {
    /// Each change, and whether it adds or removes.
    pub(crate) changes: Vec<(Change, bool)>,
    /// `rch`: keep only the reachable states.
    pub(crate) reachable_only: bool,
    /// The logged number of states, which nothing else gives.
    pub(crate) size: Option<u64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    AllMarkers,
    Marker(u64),
    Transition([u64; 3]),
    Vocal([u64; 2]),
    /// Removing a state cuts its transitions, and keeps its number, marking and output.
    State(u64),
    /// Every such output becomes the other.
    Unify([u64; 2]),
}

impl Change {
    /// How many states an automaton needs for it.
    fn size(self) -> u64 {
        match self {
            Change::AllMarkers | Change::Unify(_) => 0,
            Change::Marker(state) | Change::State(state) | Change::Vocal([state, _]) => {
                state.saturating_add(1)
            }
            Change::Transition([source, _, target]) => source.max(target).saturating_add(1),
        }
    }
}

fn id(state: StateId) -> u64 {
    state.index() as u64
}

/// An automaton in a form that is easy to change.
struct Draft {
    size: u64,
    marked: BTreeSet<u64>,
    vocal: BTreeMap<u64, u64>,
    transitions: BTreeSet<[u64; 3]>,
}

impl Draft {
    fn change(&mut self, change: Change, adding: bool) {
        match (change, adding) {
            (Change::AllMarkers, true) => self.marked.extend(0..self.size),
            (Change::AllMarkers, false) => self.marked.clear(),
            (Change::Marker(state), true) => _ = self.marked.insert(state),
            (Change::Marker(state), false) => _ = self.marked.remove(&state),
            (Change::Transition(triple), true) => _ = self.transitions.insert(triple),
            (Change::Transition(triple), false) => _ = self.transitions.remove(&triple),
            (Change::Vocal([state, output]), true) => _ = self.vocal.insert(state, output),
            (Change::Vocal([state, _]), false) => _ = self.vocal.remove(&state),
            (Change::State(_), true) => {}
            (Change::State(state), false) => {
                self.transitions.retain(|&[source, _, target]| source != state && target != state)
            }
            (Change::Unify([old, new]), _) => {
                for output in self.vocal.values_mut().filter(|output| **output == old) {
                    *output = new;
                }
            }
        }
    }

    /// The automaton without the `dropped` states, which are ascending.
    fn build(&self, dropped: &[StateId]) -> Result<Automaton, tctkit_automata::Error> {
        let kept = |state: u64| {
            let below = dropped.binary_search_by_key(&state, |&other| id(other)).err()?;
            Some(state - below as u64)
        };
        let mut builder = Builder::new(self.size - dropped.len() as u64)?;
        for state in self.marked.iter().filter_map(|&state| kept(state)) {
            builder.mark(state)?;
        }
        for (state, output) in
            self.vocal.iter().filter_map(|(&state, &output)| Some((kept(state)?, output)))
        {
            builder.vocalize(state, output)?;
        }
        for &[source, event, target] in &self.transitions {
            if let Some((source, target)) = kept(source).zip(kept(target)) {
                builder.transition(source, event, target)?;
            }
        }
        Ok(builder.finish())
    }
}

impl Edit {
    /// The state and the count, if the markers are one state several times over. MATLAB's script
    /// logs the last marker once for each marker.
    pub(crate) fn repeated_marker(&self) -> Option<(u64, usize)> {
        let markers = self.changes.iter().filter_map(|(change, _)| match change {
            Change::Marker(state) => Some(*state),
            _ => None,
        });
        let markers: Vec<u64> = markers.collect();
        let repeats = markers.len() > 1 && markers.iter().all(|&state| state == markers[0]);
        repeats.then(|| (markers[0], markers.len()))
    }

    /// Takes the markers of `stored`, if they fit the [repeated one](Edit::repeated_marker).
    pub(crate) fn restore_markers(&mut self, stored: &Automaton) -> bool {
        let fits = self.repeated_marker().is_some_and(|(last, count)| {
            stored.marked_states().count() == count
                && stored.marked_states().any(|state| id(state) == last)
        });
        if fits {
            self.changes
                .extend(stored.marked_states().map(|state| (Change::Marker(id(state)), true)));
        }
        fits
    }

    /// The edited copy of `base`.
    pub(crate) fn apply(&self, base: &Automaton) -> Result<Automaton, Error> {
        let old_size = base.state_count() as u64;
        let mentioned =
            self.changes.iter().filter(|(_, adding)| *adding).map(|(change, _)| change.size());
        let size = mentioned.chain(self.size).fold(old_size, u64::max);
        let limit = MAX_STATES.max(old_size);
        if size > limit {
            return Err(tctkit_automata::Error::TooLarge {
                what: "the number of states",
                value: size,
                limit,
            }
            .into());
        }
        if !self.reachable_only && self.size.is_some_and(|logged| logged < old_size) {
            return Err(Error::DropsStates);
        }

        let mut draft = Draft {
            size,
            marked: base.marked_states().map(id).collect(),
            vocal: base
                .vocal_states()
                .iter()
                .map(|&(state, output)| (id(state), output.into()))
                .collect(),
            transitions: base
                .transitions()
                .map(|(s, e, t)| [id(s), e.label().into(), id(t)])
                .collect(),
        };
        for &(change, adding) in &self.changes {
            draft.change(change, adding);
        }
        let whole = draft.build(&[])?;
        if self.reachable_only {
            return Ok(draft.build(&tctkit_synthesis::survey(&whole).unreachable)?);
        }
        Ok(whole)
    }
}
