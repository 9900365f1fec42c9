//! Ways to finish the task that is under way. This is without an environment.

use super::sets::Construction;
use super::target::{Request, as_lts, finished_states, requests};
use crate::model::Model;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, VecDeque};

/// A state of the target, and a configuration.
type Position = (u32, u32);
/// For each position that a search has met, the step by which it first got there.
type Arrivals = HashMap<Position, Option<(Position, Request)>>;

pub(super) struct Completions {
    /// For each state of the target, the first request of a shortest way to finish, and its length.
    /// There is none where no task is under way.
    onward: Vec<Option<(Request, usize)>>,
    known: HashMap<Position, Option<Vec<Request>>>,
}

impl Completions {
    pub fn new(model: &Model) -> Completions {
        let (finished, entering) =
            (finished_states(&model.problem.target), as_lts(model).entering());
        let mut onward = vec![None; finished.len()];
        let goals = (0..finished.len() as u32).filter(|&state| finished[state as usize]);
        let mut work = VecDeque::from_iter(goals.map(|state| (state, 0)));
        while let Some((state, length)) = work.pop_front() {
            for &(label, source) in &entering[state as usize] {
                if !finished[source as usize] && onward[source as usize].is_none() {
                    onward[source as usize] = Some(((label, state), length + 1));
                    work.push_back((source, length + 1));
                }
            }
        }
        Completions { onward, known: HashMap::new() }
    }

    pub fn is_under_way(&self, target: u32) -> bool {
        self.onward[target as usize].is_some()
    }

    /// The shortest way, for behaviors that can follow the target anywhere.
    pub fn shortest(&self, target: u32) -> Vec<Request> {
        let next = |state: u32| self.onward[state as usize].map(|(request, _)| request);
        std::iter::successors(next(target), |&(_, to)| next(to)).collect()
    }

    /// Requests that finish from `start` if every outcome is as one would wish. So `None` proves
    /// that there are none, unless the search has used up the `work` that is left.
    pub fn hopeful(
        &mut self,
        sets: &mut Construction,
        start: Position,
        work: &mut usize,
    ) -> Option<Vec<Request>> {
        if !self.is_under_way(start.0) {
            return Some(Vec::new());
        }
        if !self.known.contains_key(&start) {
            let found = self.search(sets, start, work);
            self.known.insert(start, found);
        }
        self.known[&start].clone()
    }

    /// It goes on from where the target is nearest to its end.
    fn search(
        &mut self,
        sets: &mut Construction,
        start: Position,
        work: &mut usize,
    ) -> Option<Vec<Request>> {
        let mut arrivals = Arrivals::from([(start, None)]);
        let mut open = BinaryHeap::from([Reverse((None, start))]);
        while let Some(Reverse((_, position))) = open.pop() {
            for request in Vec::from_iter(requests(&sets.model, position.0)) {
                *work = work.checked_sub(1)?;
                for outcomes in sets.options(position.1, request) {
                    // An empty set stands for behaviors that can follow the target anywhere.
                    if outcomes.is_empty() || !self.is_under_way(request.1) {
                        let mut way = way_to(&arrivals, (position, request));
                        way.extend(self.shortest(request.1));
                        *work = work.saturating_sub(way.len());
                        return Some(way);
                    }
                    let distance = self.onward[request.1 as usize].map(|(_, length)| length);
                    for next in outcomes.into_iter().map(|outcome| (request.1, outcome)) {
                        let is_hopeless = self.known.get(&next).is_some_and(Option::is_none);
                        if !is_hopeless && !arrivals.contains_key(&next) {
                            arrivals.insert(next, Some((position, request)));
                            open.push(Reverse((distance, next)));
                        }
                    }
                }
            }
        }
        self.known.extend(arrivals.into_keys().map(|position| (position, None)));
        None
    }
}

/// The requests from the start of a search up to its `last` step.
fn way_to(arrivals: &Arrivals, last: (Position, Request)) -> Vec<Request> {
    let back = std::iter::successors(Some(last), |(position, _)| arrivals[position]);
    let mut way = Vec::from_iter(back.map(|(_, request)| request));
    way.reverse();
    way
}
