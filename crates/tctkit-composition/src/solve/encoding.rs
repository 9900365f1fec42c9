//! Sets of behavior-state tuples as BDDs.
//!
//! Each behavior's state is a binary number in adjacent variables, and behaviors follow one another
//! in file order. A code past the last state stands for the last state, so no set needs a
//! condition that its codes are valid.

use crate::Numbered;
use crate::model::Model;
use oxidd::bdd::{BDDFunction, BDDManagerRef};
use oxidd::util::AllocResult;
use oxidd::{BooleanFunction, Function, Manager, ManagerRef};
use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;
use tctkit_automata::internal::bits_for;

pub(super) type Set = BDDFunction;

/// What [`Encoding::sweep`] has computed, for each behavior. It stays valid for one function.
pub(super) type Memo<K, R> = Vec<HashMap<K, R, foldhash::fast::FixedState>>;

pub(super) struct Encoding {
    pub manager: BDDManagerRef,
    pub none: Set,
    pub all: Set,
    variables: Vec<Set>,
    /// For each behavior its number of states, and its variables, most significant first.
    fields: Vec<(usize, Range<u32>)>,
}

impl Encoding {
    pub fn new(model: &Model, max_nodes: usize) -> AllocResult<Encoding> {
        let mut count = 0;
        let field = |states: usize| {
            let first = count;
            count += bits_for(states);
            (states, first..count)
        };
        let fields: Vec<_> =
            model.problem.behaviors.iter().map(|b| b.states.len()).map(field).collect();
        let cache = (count as usize).saturating_pow(3).clamp(1 << 12, 1 << 23);
        let manager = oxidd::bdd::new_manager(max_nodes, cache, 1);
        let (none, all, variables) = manager.with_manager_exclusive(|manager| {
            let variables: AllocResult<Vec<Set>> =
                manager.add_vars(count).map(|v| Set::var(manager, v)).collect();
            (Set::f(manager), Set::t(manager), variables)
        });
        Ok(Encoding { manager, none, all, variables: variables?, fields })
    }

    pub fn contains(&self, set: &Set, model: &Model, key: &[u64]) -> bool {
        set.eval(self.fields.iter().enumerate().flat_map(|(behavior, (_, variables))| {
            let (state, end) = (model.behavior_state(key, behavior), variables.end);
            variables
                .clone()
                .map(move |variable| (variable, state >> (end - 1 - variable) & 1 == 1))
        }))
    }

    /// For each state of `behavior`, what `set` says of the later behaviors. `set` must not depend
    /// on earlier ones.
    pub fn split(&self, set: &Set, behavior: usize) -> Vec<Set> {
        let (states, variables) = &self.fields[behavior];
        let mut parts = vec![set.clone()];
        for variable in variables.clone() {
            let halves = |part: Set| {
                let on_top = part.with_manager_shared(|manager, edge| {
                    manager.get_node(edge).level() == variable
                });
                let (high, low) = if on_top { part.cofactors() } else { None }
                    .unwrap_or_else(|| (part.clone(), part));
                [low, high]
            };
            parts = parts.into_iter().flat_map(halves).collect();
        }
        parts.truncate(*states);
        parts
    }

    /// The inverse of [`Encoding::split`].
    pub fn join(&self, mut parts: Vec<Set>, behavior: usize) -> AllocResult<Set> {
        let (states, variables) = &self.fields[behavior];
        parts.resize(1 << variables.len(), parts[states - 1].clone());
        for variable in variables.clone().rev() {
            let variable = &self.variables[variable as usize];
            parts = parts
                .chunks(2)
                .map(|pair| variable.ite(&pair[1], &pair[0]))
                .collect::<AllocResult<_>>()?;
        }
        Ok(parts.swap_remove(0))
    }

    /// The tuples in which each behavior is in a state that `allowed(behavior, state)` admits.
    pub fn product(&self, allowed: impl Fn(usize, u32) -> bool) -> AllocResult<Set> {
        (0..self.fields.len()).rev().try_fold(self.all.clone(), |rest, behavior| {
            let part = |state| if allowed(behavior, state) { &rest } else { &self.none }.clone();
            self.join((0..self.fields[behavior].0 as u32).map(part).collect(), behavior)
        })
    }

    /// The intersection of `sets`, or nothing at all if there are none: a behavior with no outcome
    /// cannot act.
    pub fn meet_of_some<'a>(&self, mut sets: impl Iterator<Item = &'a Set>) -> AllocResult<Set> {
        let first = sets.next().unwrap_or(&self.none).clone();
        sets.try_fold(first, |meet, set| meet.and(set))
    }

    /// Computes a function of `root` one behavior at a time, visiting each distinct part once.
    ///
    /// `split` gives a node's part for each state of a behavior. `combine` gets those parts and the
    /// results for them. `leaf` gives the result once no behavior is left. One such pass replaces a
    /// pass over the whole BDD for each behavior.
    pub fn sweep<K: Clone + Eq + Hash, R: Clone>(
        &self,
        root: K,
        memo: &mut Memo<K, R>,
        split: impl Fn(&K, usize) -> Vec<K>,
        leaf: impl Fn(&K) -> R,
        combine: impl Fn(usize, &[K], &[&R]) -> AllocResult<R>,
    ) -> AllocResult<R> {
        let last = self.fields.len();
        memo.resize_with(last + 1, Default::default);
        // For each behavior, the nodes that are not in the memo yet, with their parts.
        let mut layers: Vec<Vec<(K, Vec<K>)>> = Vec::new();
        let mut unknown =
            Numbered::from_iter(Some(root.clone()).filter(|root| !memo[0].contains_key(root)));
        while layers.len() < last && !unknown.is_empty() {
            let behavior = layers.len();
            let layer: Vec<_> =
                unknown.drain(..).map(|node| (node.clone(), split(&node, behavior))).collect();
            let parts = layer.iter().flat_map(|(_, parts)| parts);
            unknown.extend(parts.filter(|&part| !memo[behavior + 1].contains_key(part)).cloned());
            layers.push(layer);
        }
        memo[last].extend(unknown.into_iter().map(|node| (node.clone(), leaf(&node))));
        for (behavior, layer) in layers.into_iter().enumerate().rev() {
            for (node, parts) in layer {
                let results: Vec<&R> = parts.iter().map(|part| &memo[behavior + 1][part]).collect();
                let result = combine(behavior, &parts, &results)?;
                memo[behavior].insert(node, result);
            }
        }
        Ok(memo[0][&root].clone())
    }
}
