//! `Create` and `Edit`, whose entries spell out markers, transitions and vocal outputs.

use super::step::{Reason, number, tuple, unreadable};
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::{Automaton, Builder, StateId};
use tctkit_formats::makeit::Term;

/// No log is believed about more states than this.
const MAX_STATES: u64 = 1 << 24;

pub(super) struct Edit {
    /// Each change, and whether it adds or removes.
    changes: Vec<(Change, bool)>,
    /// `rch`: keep only the reachable states.
    reachable_only: bool,
    /// The logged number of states, which nothing else gives.
    size: Option<u64>,
}

enum Change {
    AllMarkers,
    Marker(u64),
    Transition([u64; 3]),
    Vocal([u64; 2]),
    /// Removing a state cuts its transitions, and keeps its number, marking and output.
    State(u64),
    /// Every such output becomes the other.
    Unify([u64; 2]),
}

impl Edit {
    /// Reads parts such as `[mark 0,1]`, `[tran [0,1,1]]` or, unless `creating`, `[mark +[0],-[1]]`.
    pub fn parse(parts: &[Term], creating: bool, size: Option<(u64, u64)>) -> Result<Edit, Reason> {
        let mut edit = Edit {
            changes: Vec::new(),
            reachable_only: false,
            size: size.map(|(states, _)| states),
        };
        for part in parts {
            match part {
                Term::Word(word) if word.eq_ignore_ascii_case("rch") => edit.reachable_only = true,
                Term::List(terms) if terms.is_empty() => {}
                Term::List(terms) => edit.part(terms, creating)?,
                Term::Word(_) => return Err(unreadable()),
            }
        }
        Ok(edit)
    }

    fn part(&mut self, terms: &[Term], creating: bool) -> Result<(), Reason> {
        let Term::Word(head) = &terms[0] else { return Err(unreadable()) };
        // A wrapped line may have lost the space after the keyword.
        let head = head.to_ascii_lowercase();
        let cut = ["mark", "trans", "tran", "vocal", "voc", "states", "unif"]
            .into_iter()
            .find_map(|word| Some((word, head.strip_prefix(word)?.trim())));
        let (keyword, rest) = cut.ok_or_else(unreadable)?;
        let first = (!rest.is_empty()).then(|| Term::Word(rest.into()));
        // Outputs are set, with no sign.
        let mut adding = (creating || ["vocal", "voc", "unif"].contains(&keyword)).then_some(true);
        for term in first.iter().chain(&terms[1..]) {
            let changes = match (keyword, term) {
                (_, Term::Word(sign)) if sign == "+" || sign == "-" => {
                    adding = Some(sign == "+");
                    continue;
                }
                ("mark", Term::List(states)) => {
                    states.iter().map(marker).collect::<Result<_, _>>()?
                }
                ("mark", state) => vec![marker(state)?],
                ("trans" | "tran", _) => vec![Change::Transition(tuple(term)?)],
                ("states", Term::List(states)) => states
                    .iter()
                    .map(|state| number(state).map(Change::State))
                    .collect::<Result<_, _>>()?,
                ("states", state) => vec![Change::State(number(state)?)],
                ("unif", _) => vec![Change::Unify(tuple(term)?)],
                _ => vec![Change::Vocal(tuple(term)?)],
            };
            let adding = adding.ok_or_else(unreadable)?;
            self.changes.extend(changes.into_iter().map(|change| (change, adding)));
        }
        Ok(())
    }

    /// The state and the count, if the markers are one state several times over. MATLAB's script
    /// logs the last marker once for each marker.
    pub fn repeated_marker(&self) -> Option<(u64, usize)> {
        let markers = self.changes.iter().filter_map(|(change, _)| match change {
            Change::Marker(state) => Some(*state),
            _ => None,
        });
        let markers: Vec<u64> = markers.collect();
        let repeats = markers.len() > 1 && markers.iter().all(|&state| state == markers[0]);
        repeats.then(|| (markers[0], markers.len()))
    }

    /// Marks `states` as well.
    pub fn mark(&mut self, states: impl Iterator<Item = StateId>) {
        self.changes.extend(states.map(|state| (Change::Marker(state.index() as u64), true)));
    }

    /// The edited copy of `base`, or the created automaton.
    pub fn apply(&self, base: Option<&Automaton>) -> Result<Automaton, Reason> {
        let (empty, id) = (Automaton::empty(), |state: StateId| state.index() as u64);
        let base = base.unwrap_or(&empty);
        let mentioned =
            self.changes.iter().filter(|(_, adding)| *adding).map(|(change, _)| match *change {
                Change::AllMarkers | Change::Unify(_) => 0,
                Change::Marker(state) | Change::State(state) | Change::Vocal([state, _]) => {
                    state.saturating_add(1)
                }
                Change::Transition([source, _, target]) => source.max(target).saturating_add(1),
            });
        let size = mentioned.chain(self.size).fold(base.state_count() as u64, u64::max);
        if size > MAX_STATES.max(base.state_count() as u64) {
            return Err(format!("it claims {size} states, above the limit of {MAX_STATES}"));
        }
        if !self.reachable_only
            && self.size.is_some_and(|logged| logged < base.state_count() as u64)
        {
            return Err("it drops states, and the log does not say which".into());
        }
        let mut marked: BTreeSet<u64> = base.marked_states().map(id).collect();
        let mut vocal: BTreeMap<u64, u64> =
            base.vocal_states().iter().map(|&(state, output)| (id(state), output.into())).collect();
        let mut transitions: BTreeSet<[u64; 3]> =
            base.transitions().map(|(s, e, t)| [id(s), e.label().into(), id(t)]).collect();
        for (change, adding) in &self.changes {
            match (change, adding) {
                (Change::AllMarkers, true) => marked.extend(0..size),
                (Change::AllMarkers, false) => marked.clear(),
                (&Change::Marker(state), true) => _ = marked.insert(state),
                (Change::Marker(state), false) => _ = marked.remove(state),
                (&Change::Transition(triple), true) => _ = transitions.insert(triple),
                (Change::Transition(triple), false) => _ = transitions.remove(triple),
                (&Change::Vocal([state, output]), true) => _ = vocal.insert(state, output),
                (Change::Vocal([state, _]), false) => _ = vocal.remove(state),
                (Change::State(_), true) => {}
                (Change::State(state), false) => {
                    transitions.retain(|[s, _, t]| s != state && t != state)
                }
                (&Change::Unify([old, new]), _) => {
                    for output in vocal.values_mut().filter(|output| **output == old) {
                        *output = new;
                    }
                }
            }
        }
        let build = |dropped: &[StateId]| -> Result<Automaton, tctkit_automata::Error> {
            let kept = |state: u64| {
                dropped
                    .binary_search_by_key(&state, |&other| id(other))
                    .err()
                    .map(|below| state - below as u64)
            };
            let mut builder = Builder::new(size - dropped.len() as u64)?;
            marked
                .iter()
                .filter_map(|&state| kept(state))
                .try_for_each(|state| builder.mark(state))?;
            vocal
                .iter()
                .filter_map(|(&state, &output)| Some((kept(state)?, output)))
                .try_for_each(|(s, o)| builder.vocalize(s, o))?;
            let triples = transitions.iter().filter_map(|&[s, e, t]| Some((kept(s)?, e, kept(t)?)));
            triples.into_iter().try_for_each(|(s, e, t)| builder.transition(s, e, t))?;
            Ok(builder.finish())
        };
        let whole = build(&[]);
        let result = if self.reachable_only {
            whole.and_then(|whole| build(&tctkit_synthesis::survey(&whole).unreachable))
        } else {
            whole
        };
        result.map_err(|error| error.to_string())
    }
}

fn marker(term: &Term) -> Result<Change, Reason> {
    match term {
        Term::Word(word) if word == "*" || word.eq_ignore_ascii_case("all") => {
            Ok(Change::AllMarkers)
        }
        _ => number(term).map(Change::Marker),
    }
}
