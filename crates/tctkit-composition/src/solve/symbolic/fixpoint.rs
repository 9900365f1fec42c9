//! Shrinks the set of each place until every request can be served from it:
//!
//! W(p) ← W(p) ∧ ⋀ over requests of ⋁ over behaviors j of "j can take it, and all outcomes lie in W".
//!
//! Where constraints have final states, the tuples from which no safe run reaches those are then
//! removed too, and the shrinking goes on.

use super::board::Board;
use crate::model::Model;
use crate::solve::standing::{Extent, Standing, UNFINISHED};
use std::sync::{Arc, PoisonError, RwLock};
use tctkit_diagrams::Set;
use tctkit_synthesis::Error;

/// The tuples that a fixpoint starts from. Either can be far quicker than the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Domain {
    Everywhere,
    /// Behaviors that go round in rings reach only a sliver of all tuples.
    Reachable,
}

pub(crate) struct Symbolic {
    /// Counting the generator needs to add to the forest.
    pub(super) board: RwLock<Board>,
    /// For each place, the tuples that were considered, and the safe ones.
    known: Vec<Set>,
    pub(super) safe: Vec<Set>,
    /// For each place, each round that shrank its set, with the set after it.
    history: Vec<Vec<(u32, Set)>>,
}

struct Fixpoint<'a> {
    model: &'a Model,
    board: Board,
    safe: Vec<Set>,
    history: Vec<Vec<(u32, Set)>>,
    entering: Vec<Vec<(usize, usize)>>,
    round: u32,
}

impl Symbolic {
    pub(super) fn solve(
        model: &Model,
        mut board: Board,
        domain: Domain,
        extent: Extent,
    ) -> Result<Symbolic, Error> {
        let mut safe = board.resting(model)?;
        let mut known = vec![board.forest.all(); safe.len()];
        if domain == Domain::Reachable {
            known = board.spread([&known, &known], |_, _| Ok(()))?;
            for (safe, known) in safe.iter_mut().zip(&known) {
                *safe = board.forest.intersection(safe, known)?;
            }
        }
        let mut fixpoint = Fixpoint {
            model,
            history: safe.iter().map(|set| vec![(UNFINISHED, set.clone())]).collect(),
            entering: board.layout.places.entering(),
            round: UNFINISHED,
            safe,
            board,
        };

        let requests = &fixpoint.board.layout.places.requests;
        let mut stale: Vec<(usize, usize)> = (0..requests.len())
            .flat_map(|place| (0..requests[place].len()).map(move |request| (place, request)))
            .collect();
        while extent != Extent::Verdict || fixpoint.board.forest.contains(&fixpoint.safe[0], |_| 0)
        {
            let is_stable = stale.is_empty();
            let updates =
                if is_stable { fixpoint.finishing()? } else { fixpoint.serving(&stale)? };
            stale = fixpoint.update(updates);
            if is_stable && stale.is_empty() {
                break;
            }
        }
        let Fixpoint { board, safe, history, .. } = fixpoint;
        Ok(Symbolic { board: RwLock::new(board), known, safe, history })
    }

    pub fn standing(&self, model: &Model, key: &[u64]) -> Standing {
        let board = self.board.read().unwrap_or_else(PoisonError::into_inner);
        let Some((place, tuple)) =
            board.layout.places.find(model, key).zip(board.tuple(model, key))
        else {
            return Standing::Unknown;
        };
        let has_tuple = |set: &Set| board.forest.contains(set, |level| tuple[level]);
        if has_tuple(&self.safe[place]) {
            return Standing::Safe;
        }
        if !has_tuple(&self.known[place]) {
            return Standing::Unknown;
        }
        let history = &self.history[place];
        Standing::Lost(history[history.partition_point(|(_, set)| has_tuple(set))].0)
    }
}

impl Fixpoint<'_> {
    /// Takes on the smaller sets, and returns the (place, request) pairs that must be looked at again.
    fn update(&mut self, updates: Vec<(usize, Set)>) -> Vec<(usize, usize)> {
        self.round += 1;
        let mut stale = Vec::new();
        for (place, set) in updates {
            if set != self.safe[place] {
                self.history[place].push((self.round, set.clone()));
                self.safe[place] = set;
                stale.extend(&self.entering[place]);
            }
        }
        stale.sort_unstable();
        stale.dedup();
        stale
    }

    /// The safe tuples from which the `stale` requests can be served. All places move together, so
    /// that a round's number is the length of a defeat.
    fn serving(&mut self, stale: &[(usize, usize)]) -> Result<Vec<(usize, Set)>, Error> {
        let layout = Arc::clone(&self.board.layout);
        let mut updates = Vec::new();
        for requests in stale.chunk_by(|a, b| a.0 == b.0) {
            let place = requests[0].0;
            let mut set = self.safe[place].clone();
            for &(_, request) in requests {
                let servable = self.board.before(
                    &layout.places.requests[place][request].1,
                    &self.safe,
                    None,
                )?;
                set = self.board.forest.intersection(&set, &servable)?;
            }
            updates.push((place, set));
        }
        Ok(updates)
    }

    /// The safe tuples from which some safe run leaves all constraints in final states.
    fn finishing(&mut self) -> Result<Vec<(usize, Set)>, Error> {
        if !self.model.problem.demands_progress() {
            return Ok(Vec::new());
        }
        let layout = Arc::clone(&self.board.layout);
        let finished = self.board.product(|agent| agent.finished(self.model))?;
        let mut sets = Vec::new();
        for (place, safe) in self.safe.iter().enumerate() {
            let is_finished = layout.places.is_finished(self.model, place);
            sets.push(if is_finished {
                self.board.forest.intersection(safe, &finished)?
            } else {
                self.board.forest.none()
            });
        }

        let mut grown: indexmap::IndexSet<usize> =
            (0..sets.len()).filter(|&place| !sets[place].is_empty()).collect();
        while !grown.is_empty() {
            let mut sources: Vec<_> =
                grown.drain(..).flat_map(|place| &self.entering[place]).copied().collect();
            sources.sort_unstable();
            sources.dedup();
            for (place, request) in sources {
                if sets[place] == self.safe[place] {
                    continue;
                }
                let onward = self.board.before(
                    &layout.places.requests[place][request].1,
                    &self.safe,
                    Some(&sets),
                )?;
                let onward = self.board.forest.intersection(&onward, &self.safe[place])?;
                let wider = self.board.forest.union(&sets[place], &onward)?;
                if std::mem::replace(&mut sets[place], wider) != sets[place] {
                    grown.insert(place);
                }
            }
        }
        Ok(sets.into_iter().enumerate().collect())
    }
}
