//! The blocks of a model: the groups of variables that must be synthesized together.
//!
//! A variable *waits for* the variables that its events read. Variables that one event changes, or that one
//! initial, marker or state condition is about, wait for each other. A *block* is a strongly connected
//! component of that graph, so the blocks wait for each other without a cycle.
//!
//! For example, `Pump.start needs Level.high` makes the pump wait for the level. Nothing that moves the
//! level reads the pump, so each is a block of its own, and the level's comes first.
//!
//! [`decomposition`](super::decomposition) solves the blocks in that order.

use crate::engines::symbolic::rules::{Demand, Rules};
use crate::engines::symbolic::scope::Scope;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::BTreeSet;
use tctkit_automata::Event;

pub(crate) struct Dependencies {
    graph: DiGraph<(), ()>,
    /// The events that matter to the supervisor, each with a variable of the block that it belongs to.
    events: Vec<(Event, usize)>,
    /// The positions of the demands that matter, likewise.
    demands: Vec<(usize, usize)>,
}

pub(crate) struct Blocks {
    /// Each comes after those that it waits for.
    pub scopes: Vec<Scope>,
    /// For each block, those that it waits for directly.
    pub parents: Vec<BTreeSet<usize>>,
    /// For each variable, its block.
    pub of: Vec<usize>,
}

impl Dependencies {
    /// `rules` must have a variable. What is about none goes with the first. Demands that do not `matter`
    /// are in no block.
    pub(super) fn new(rules: &Rules, matter: fn(Demand) -> bool) -> Dependencies {
        let mut dependencies =
            Dependencies { graph: DiGraph::new(), events: Vec::new(), demands: Vec::new() };
        rules.sizes.iter().for_each(|_| _ = dependencies.graph.add_node(()));
        for (&event, rule) in rules.events.iter().filter(|(_, rule)| rule.in_plant) {
            let (written, support) = (Vec::from_iter(rules.written(rule)), rules.support(rule));
            if !written.is_empty() {
                let home = dependencies.tie(&written);
                support.iter().for_each(|&read| dependencies.add(home, read));
                dependencies.events.push((event, home));
            } else if !event.is_controllable() && !rule.allowed.is_empty() {
                // It changes nothing, and makes some states bad.
                let home = dependencies.tie(&support);
                dependencies.events.push((event, home));
            }
        }
        for (at, &(demand, condition)) in rules.demands.iter().enumerate() {
            if matter(demand) {
                let home = dependencies.tie(&rules.conditions[condition].variables);
                dependencies.demands.push((at, home));
            }
        }
        dependencies
    }

    pub fn add(&mut self, waiting: usize, awaited: usize) {
        self.graph.add_edge(NodeIndex::new(waiting), NodeIndex::new(awaited), ());
    }

    /// Puts `variables` in one block, and returns one of it.
    fn tie(&mut self, variables: &[usize]) -> usize {
        let ring = variables.iter().zip(variables.iter().cycle().skip(1));
        ring.for_each(|(&one, &next)| self.add(one, next));
        variables.first().copied().unwrap_or(0)
    }

    pub fn blocks(&self) -> Blocks {
        let mut of = vec![0; self.graph.node_count()];
        let mut scopes = Vec::new();
        for members in kosaraju_scc(&self.graph) {
            let mut variables: Vec<usize> = members.into_iter().map(NodeIndex::index).collect();
            variables.sort_unstable();
            variables.iter().for_each(|&variable| of[variable] = scopes.len());
            scopes.push(Scope { variables, ..Scope::default() });
        }
        self.events.iter().for_each(|&(event, home)| scopes[of[home]].events.push(event));
        self.demands.iter().for_each(|&(at, home)| scopes[of[home]].demands.push(at));
        let mut parents = vec![BTreeSet::new(); scopes.len()];
        for edge in self.graph.raw_edges() {
            let (child, parent) = (of[edge.source().index()], of[edge.target().index()]);
            parents[child].extend((child != parent).then_some(parent));
        }
        Blocks { scopes, parents, of }
    }
}

impl Blocks {
    /// Whether one block has so much of the model that nothing is gained by the others.
    pub fn are_useless(&self) -> bool {
        self.scopes.iter().any(|scope| 4 * scope.variables.len() > 3 * self.of.len())
    }

    /// For each block, whether another waits for it.
    pub fn awaited(&self) -> Vec<bool> {
        let mut is_awaited = vec![false; self.scopes.len()];
        self.parents.iter().flatten().for_each(|&parent| is_awaited[parent] = true);
        is_awaited
    }

    /// `block` with all that it waits for, however indirectly. Nothing else has a say in it.
    pub fn cone(&self, block: usize) -> Scope {
        let mut members = BTreeSet::from([block]);
        for at in (0..=block).rev() {
            if members.contains(&at) {
                members.extend(&self.parents[at]);
            }
        }
        Scope::stacked(members.iter().map(|&at| &self.scopes[at]))
    }
}
