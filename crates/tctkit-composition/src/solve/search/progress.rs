//! Which configurations of a search can bring the constraints to their final states.

use super::graph::Graph;
use crate::model::Model;
use fixedbitset::FixedBitSet;
use std::collections::HashMap;

pub(super) struct Progress {
    /// The needed nodes from which no run gets there.
    pub stuck: Vec<u32>,
    /// For a request on a shortest such run, the delegation that the run takes.
    pub onward: HashMap<u32, u32>,
}

impl Progress {
    pub fn of(graph: &Graph, model: &Model) -> Progress {
        let (needed, is_needed) = graph.needed();
        let is_finished =
            |&node: &u32| model.unfinished_constraints(graph.table.key(node)).next().is_none();
        let mut queue: Vec<u32> = needed.iter().copied().filter(is_finished).collect();
        let mut finishes = FixedBitSet::with_capacity(graph.nodes.len());
        finishes.extend(queue.iter().map(|&node| node as usize));

        let mut onward = HashMap::new();
        let mut next = 0;
        while let Some(&node) = queue.get(next) {
            next += 1;
            for (delegation, source) in graph.entering(node) {
                if is_needed.contains(source as usize) && !finishes.put(source as usize) {
                    onward.insert(graph.delegations[delegation as usize].slot, delegation);
                    queue.push(source);
                }
            }
        }
        Progress {
            stuck: needed.into_iter().filter(|&node| !finishes.contains(node as usize)).collect(),
            onward,
        }
    }
}
