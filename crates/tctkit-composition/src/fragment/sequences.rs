//! The request sequences that the supremal fragment may have, length by length.

use super::completion::Completions;
use super::sets::{Construction, union};
use super::target::{Request, requests, split};
use crate::lts::Lts;
use std::collections::HashSet;

/// The most sequences of one length. With their ends shared, the chains have some ten states each.
const MAX_SEQUENCES: usize = 20_000;
/// How often the search may ask what a configuration can do. That is about two seconds.
const MAX_WORK: usize = 1_000_000;
/// The longest sequence, and the longest way to finish after it. Serving recurses for each request.
pub(super) const MAX_LENGTH: usize = 1_000;

/// A request sequence that the behaviors can serve.
pub(super) struct Sequence {
    requests: Vec<Request>,
    /// Where it may lead in the core.
    in_core: Vec<u32>,
    /// If the core lacks it: the configurations after one way to serve it.
    served: Option<Vec<u32>>,
    /// The position of its chain.
    pub chained: Option<usize>,
}

impl Sequence {
    pub fn is_in_core(&self) -> bool {
        !self.in_core.is_empty()
    }

    fn target(&self) -> u32 {
        self.requests.last().map_or(0, |&(_, to)| to)
    }
}

pub(super) struct Search<'a> {
    sets: &'a mut Construction,
    core: &'a Lts,
    start: Vec<u32>,
    /// There are none under an environment, where finishing takes a tree of requests.
    completions: Option<Completions>,
    /// How much of [`MAX_WORK`] is left.
    work: usize,
}

impl<'a> Search<'a> {
    pub fn new(sets: &'a mut Construction, core: &'a Lts) -> Search<'a> {
        let model = &sets.model;
        let completions = model.problem.environment().is_none().then(|| Completions::new(model));
        Search { start: sets.initial_set(), sets, core, completions, work: MAX_WORK }
    }

    pub fn empty_sequence(&self) -> Sequence {
        let served = Some(self.start.clone());
        Sequence { requests: Vec::new(), in_core: vec![0], served, chained: None }
    }

    /// The requests of `sequence`, and then some that finish its task. It is `None` if none are found
    /// that can be served whatever the outcomes.
    pub fn chain(&mut self, sequence: &Sequence) -> Option<Vec<Request>> {
        let problem = &self.sets.model.problem;
        let has_tasks = problem.target.finals.is_some() || problem.demands_progress();
        let Some(completions) = &mut self.completions else {
            return (!has_tasks).then(|| sequence.requests.clone());
        };
        let (target, served) = (sequence.target(), sequence.served.as_deref()?);
        let mut candidates = Vec::from_iter(served.iter().filter_map(|&configuration| {
            completions.hopeful(self.sets, (target, configuration), &mut self.work)
        }));
        candidates.push(completions.shortest(target));
        candidates.retain(|end| end.len() <= MAX_LENGTH);
        let mut chains = candidates.iter().map(|end| [&sequence.requests[..], end].concat());
        chains.find(|chain| self.serve_longer(sequence, chain).is_some())
    }

    /// All sequences that are one longer, or `None` at a limit.
    pub fn extend(&mut self, level: &[Sequence]) -> Option<Vec<Sequence>> {
        let (model, core, mut longer) = (self.sets.model.clone(), self.core, Vec::new());
        for sequence in level {
            let environments: Vec<u32> =
                match sequence.requests.last().map(|last| split(&model, last.0)) {
                    Some((action, before)) => {
                        model.environment_successors(before, action).collect()
                    }
                    None => vec![0],
                };
            let is_possible =
                |request: &Request| environments.contains(&split(&model, request.0).1);
            for request in requests(&model, sequence.target()).filter(is_possible) {
                let edges = sequence.in_core.iter().flat_map(|&state| &core.edges[state as usize]);
                let in_core = edges.filter(|edge| edge.0 == request.0).map(|edge| edge.1);
                let in_core = union(&Vec::from_iter(in_core), &[]);
                let requests = [&sequence.requests[..], &[request]].concat();
                let served =
                    in_core.is_empty().then(|| self.serve_longer(sequence, &requests)).flatten();
                if !in_core.is_empty() || served.is_some() {
                    longer.push(Sequence { requests, in_core, served, chained: sequence.chained });
                }
                if longer.len() > MAX_SEQUENCES || self.work == 0 {
                    return None;
                }
            }
        }
        Some(longer)
    }

    /// Goes on from the way that served `shorter`, and starts over only if that fails.
    fn serve_longer(&mut self, shorter: &Sequence, requests: &[Request]) -> Option<Vec<u32>> {
        let last = &requests[shorter.requests.len()..];
        let continued =
            shorter.served.as_ref().and_then(|set| self.serve(set, last, &mut HashSet::new()));
        continued.or_else(|| self.serve(&self.start.clone(), requests, &mut HashSet::new()))
    }

    /// A fragment has a sequence only if this holds at its end.
    fn may_finish(&mut self, target: u32, set: &[u32]) -> bool {
        self.completions.as_mut().is_none_or(|completions| {
            set.iter()
                .all(|&one| completions.hopeful(self.sets, (target, one), &mut self.work).is_some())
        })
    }

    /// The configurations after some way to serve `requests` from all of `set`. The `hopeless`
    /// configurations are kept with the number of requests that they had left.
    fn serve(
        &mut self,
        set: &[u32],
        requests: &[Request],
        hopeless: &mut HashSet<(u32, usize)>,
    ) -> Option<Vec<u32>> {
        let Some((&request, rest)) = requests.split_first() else { return Some(set.to_vec()) };
        let mut ends = Vec::new();
        for &configuration in set {
            if hopeless.contains(&(configuration, rest.len())) {
                return None;
            }
            self.work = self.work.checked_sub(1)?;
            let options = self.sets.options(configuration, request);
            let mut go_on = |next: &Vec<u32>| match rest {
                [] => self.may_finish(request.1, next).then(|| next.clone()),
                _ => self.serve(next, rest, hopeless),
            };
            let Some(own) = options.iter().find_map(&mut go_on) else {
                hopeless.insert((configuration, rest.len()));
                return None;
            };
            ends = union(&ends, &own);
        }
        Some(ends)
    }
}
