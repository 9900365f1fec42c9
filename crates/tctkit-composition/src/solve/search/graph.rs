//! The configurations that a search has met, and the delegations that it has chosen.

use crate::model::Request;
use fixedbitset::FixedBitSet;
use std::ops::Range;
use tctkit_automata::internal::StateTable;

const NONE: u32 = u32::MAX;

pub(super) struct Node {
    /// The number with which it was lost.
    pub lost: Option<u32>,
    /// Its requests, once it has been looked at.
    pub slots: Option<Range<u32>>,
    /// Whether some request of it has no delegation.
    pub is_open: bool,
    /// Whether all its delegations have been added, and not just one for each request.
    pub is_widened: bool,
    /// The newest edge that enters it.
    entering: u32,
}

/// A request at a configuration.
pub(super) struct Slot {
    pub node: u32,
    pub request: Request,
    /// Its delegations that have no lost outcome.
    pub live: u32,
    newest: u32,
}

pub(super) struct Delegation {
    pub slot: u32,
    pub behavior: u32,
    edges: Range<u32>,
    is_spoiled: bool,
    /// The one before it for the same request.
    older: u32,
}

struct Edge {
    delegation: u32,
    outcome: u32,
    /// The one before it with the same outcome.
    older: u32,
}

pub(super) struct Graph {
    pub table: StateTable,
    pub nodes: Vec<Node>,
    pub slots: Vec<Slot>,
    pub delegations: Vec<Delegation>,
    edges: Vec<Edge>,
}

/// The members of a list that is linked by `older`, from its `newest`.
fn chain(newest: u32, older: impl Fn(usize) -> u32) -> impl Iterator<Item = u32> {
    let some = |at: u32| (at != NONE).then_some(at);
    std::iter::successors(some(newest), move |&at| some(older(at as usize)))
}

impl Graph {
    pub fn new(table: StateTable) -> Graph {
        Graph {
            table,
            nodes: Vec::new(),
            slots: Vec::new(),
            delegations: Vec::new(),
            edges: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(self.table.keys())
            + size_of_val(&self.nodes[..])
            + size_of_val(&self.slots[..])
            + size_of_val(&self.delegations[..])
            + size_of_val(&self.edges[..])
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn intern(&mut self, key: &[u64]) -> u32 {
        let id = self.table.intern(key);
        if id as usize == self.nodes.len() {
            self.nodes.push(Node {
                lost: None,
                slots: None,
                is_open: true,
                is_widened: false,
                entering: NONE,
            });
        }
        id
    }

    pub fn add_slots(&mut self, node: u32, requests: impl Iterator<Item = Request>) {
        let first = self.slots.len() as u32;
        self.slots.extend(requests.map(|request| Slot { node, request, live: 0, newest: NONE }));
        self.nodes[node as usize].slots = Some(first..self.slots.len() as u32);
    }

    pub fn slots_of(&self, node: u32) -> Range<u32> {
        self.nodes[node as usize].slots.clone().unwrap_or_default()
    }

    /// `outcomes` are keys, end to end, none of which is lost. Returns the new delegation.
    pub fn delegate(&mut self, slot: u32, behavior: usize, outcomes: &[u64]) -> u32 {
        let delegation = self.delegations.len() as u32;
        let first = self.edges.len() as u32;
        for key in outcomes.chunks_exact(self.table.words()) {
            let outcome = self.intern(key);
            let older = std::mem::replace(
                &mut self.nodes[outcome as usize].entering,
                self.edges.len() as u32,
            );
            self.edges.push(Edge { delegation, outcome, older });
        }
        let own = &mut self.slots[slot as usize];
        own.live += 1;
        let older = std::mem::replace(&mut own.newest, delegation);
        let edges = first..self.edges.len() as u32;
        self.delegations.push(Delegation {
            slot,
            behavior: behavior as u32,
            edges,
            is_spoiled: false,
            older,
        });
        delegation
    }

    /// The delegations of `slot` that have no lost outcome, newest first.
    pub fn live(&self, slot: u32) -> impl Iterator<Item = u32> {
        let own = &self.slots[slot as usize];
        let all = chain(own.newest, |at| self.delegations[at].older);
        all.filter(|&at| !self.delegations[at as usize].is_spoiled).take(own.live as usize)
    }

    pub fn outcomes(&self, delegation: u32) -> impl Iterator<Item = u32> {
        self.delegations[delegation as usize]
            .edges
            .clone()
            .map(|at| self.edges[at as usize].outcome)
    }

    /// The live delegations that may lead to `node`, each with the configuration that it starts at.
    pub fn entering(&self, node: u32) -> impl Iterator<Item = (u32, u32)> {
        let edges = chain(self.nodes[node as usize].entering, |at| self.edges[at].older);
        edges.filter_map(|at| {
            let number = self.edges[at as usize].delegation;
            let delegation = &self.delegations[number as usize];
            (!delegation.is_spoiled).then(|| (number, self.slots[delegation.slot as usize].node))
        })
    }

    /// Marks `node` as lost, and adds to `reopened` the nodes that now lack a delegation.
    pub fn lose(&mut self, node: u32, number: u32, reopened: &mut Vec<u32>) {
        self.nodes[node as usize].lost = Some(number);
        let mut at = self.nodes[node as usize].entering;
        while let Some(edge) = self.edges.get(at as usize) {
            at = edge.older;
            let delegation = &mut self.delegations[edge.delegation as usize];
            if !std::mem::replace(&mut delegation.is_spoiled, true) {
                let slot = &mut self.slots[delegation.slot as usize];
                slot.live -= 1;
                if slot.live == 0 {
                    self.nodes[slot.node as usize].is_open = true;
                    reopened.push(slot.node);
                }
            }
        }
    }

    /// The nodes that live delegations lead to from the start, breadth-first, and the same as a set.
    pub fn needed(&self) -> (Vec<u32>, FixedBitSet) {
        let mut seen = FixedBitSet::with_capacity(self.nodes.len());
        let mut order = vec![0];
        seen.insert(0);
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            next += 1;
            let delegations = self.slots_of(node).flat_map(|slot| self.live(slot));
            let outcomes = delegations.flat_map(|delegation| self.outcomes(delegation));
            order.extend(outcomes.filter(|&outcome| !seen.put(outcome as usize)));
        }
        (order, seen)
    }
}
