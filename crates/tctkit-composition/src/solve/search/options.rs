//! Which behaviors a search may give a request to, and which it tries first.

use super::graph::Graph;
use crate::model::{Model, Request};
use crate::solve::standing::UNSERVED;
use crate::symmetry::Symmetry;

/// Tells the configurations that are known to be safe. A search under it visits no others.
pub(crate) type Guide<'a> = &'a (dyn Fn(&[u64]) -> bool + Sync);

/// The rules of one search.
#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub model: &'a Model,
    /// Of several behaviors in one of its classes, only the first is tried.
    pub symmetry: &'a Symmetry,
    /// The configurations that this takes for the same are one node.
    pub merging: &'a Symmetry,
    pub guide: Option<Guide<'a>>,
    pub start: &'a [u64],
    /// The most behaviors that may be away from their states at the start. Without such a leash a
    /// search tends to wander off and never close a loop.
    pub leash: usize,
}

/// A delegation with no outcome that is known to be lost. The least is the most promising.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    new_outcomes: usize,
    away: usize,
    pub behavior: usize,
    /// Where its keys lie in [`Options::keys`].
    start: usize,
    end: usize,
}

pub(super) struct Options<'a> {
    rules: Rules<'a>,
    /// The present configuration, and how many behaviors are away in it.
    key: Vec<u64>,
    away: usize,
    /// For each class of `merging`, how many more behaviors are in it than at the start.
    surplus: Vec<i32>,
    /// For each class of `symmetry`, the last request for which it was tried.
    tried: Vec<u64>,
    requests: u64,
    outcomes: Vec<u64>,
    keys: Vec<u64>,
    pub choices: Vec<Choice>,
    /// The number with which the configuration is lost if there are no choices.
    pub defeat: u32,
    /// Whether the leash has ever held a delegation back, so that a defeat proves nothing.
    pub was_held: bool,
    /// About the nanoseconds spent.
    pub work: usize,
}

impl<'a> Options<'a> {
    pub fn new(rules: Rules<'a>) -> Options<'a> {
        Options {
            key: rules.start.to_vec(),
            away: 0,
            surplus: vec![0; rules.merging.class_bound()],
            tried: vec![0; rules.symmetry.class_bound()],
            requests: 0,
            outcomes: Vec::new(),
            keys: Vec::new(),
            choices: Vec::new(),
            defeat: UNSERVED,
            was_held: false,
            work: 0,
            rules,
        }
    }

    pub fn key(&self) -> &[u64] {
        &self.key
    }

    pub fn keys_of(&self, choice: &Choice) -> &[u64] {
        &self.keys[choice.start..choice.end]
    }

    /// How many behaviors are away after one goes from the class `old` to `new`.
    fn away_after(&self, old: u32, new: u32) -> usize {
        if old == new {
            return self.away;
        }
        self.away + usize::from(self.surplus[new as usize] >= 0)
            - usize::from(self.surplus[old as usize] > 0)
    }

    /// Makes `key` the present configuration.
    pub fn enter(&mut self, key: &[u64]) {
        let Rules { model, merging, .. } = self.rules;
        for behavior in 0..model.alive.len() {
            let [old, new] = [&self.key[..], key].map(|key| model.behavior_state(key, behavior));
            if old != new {
                let [old, new] = [old, new].map(|state| merging.class(behavior, state));
                self.away = self.away_after(old, new);
                self.surplus[old as usize] -= 1;
                self.surplus[new as usize] += 1;
            }
        }
        self.key.copy_from_slice(key);
        self.work += 100 + 4 * model.alive.len();
    }

    /// Finds the choices for `request` at the present configuration.
    pub fn gather(&mut self, request: Request, graph: &Graph) {
        let Rules { model, symmetry, .. } = self.rules;
        self.choices.clear();
        self.keys.clear();
        self.defeat = UNSERVED;
        self.requests += 1;
        for &behavior in &model.servers[request.action as usize] {
            let class = symmetry.class(behavior, model.behavior_state(&self.key, behavior));
            self.work += 25;
            if std::mem::replace(&mut self.tried[class as usize], self.requests) != self.requests
                && let Some(away) = self.farthest(request, behavior)
            {
                self.consider(request, behavior, away, graph);
            }
        }
    }

    /// The most behaviors that may be away after `behavior` takes `request`, if it can.
    fn farthest(&self, request: Request, behavior: usize) -> Option<usize> {
        let Rules { model, merging, .. } = self.rules;
        let old = merging.class(behavior, model.behavior_state(&self.key, behavior));
        let outcomes = model.successors(&self.key, request.action, behavior);
        outcomes.map(|state| self.away_after(old, merging.class(behavior, state))).max()
    }

    fn consider(&mut self, request: Request, behavior: usize, away: usize, graph: &Graph) {
        let Rules { model, merging, guide, leash, .. } = self.rules;
        if away > leash {
            self.was_held = true;
            return;
        }
        if model.delegate(&self.key, request, behavior, &mut self.outcomes).is_err() {
            return;
        }
        let mut new_outcomes = 0;
        let mut quickest_loss = None;
        for outcome in self.outcomes.chunks_exact_mut(self.key.len()) {
            merging.normalize(model, outcome);
            self.work += 80 + merging.normalizing_cost();
            match graph.table.find(outcome) {
                Some(id) => {
                    quickest_loss =
                        quickest_loss.into_iter().chain(graph.nodes[id as usize].lost).min()
                }
                None if guide.is_some_and(|is_safe| !is_safe(outcome)) => return,
                None => new_outcomes += 1,
            }
        }
        if let Some(number) = quickest_loss {
            self.defeat = self.defeat.max(number + 1);
            return;
        }
        let start = self.keys.len();
        self.keys.extend_from_slice(&self.outcomes);
        self.choices.push(Choice { new_outcomes, away, behavior, start, end: self.keys.len() });
    }
}
