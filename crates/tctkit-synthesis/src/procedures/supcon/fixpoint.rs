//! Removes states until the rest is controllable and coreachable.
//!
//! Each living state remembers the successor by which it reaches a marker state. Removing a state
//! strands only the states whose remembered path went through it, and only those are searched
//! again, so no round sweeps the whole product.

use crate::procedures::graph::{NONE, Predecessors};
use crate::procedures::product::Product;
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;

struct Fixpoint<'a> {
    product: &'a Product,
    predecessors: Predecessors,
    removed: FixedBitSet,
    removed_count: usize,
    /// Living states with no known path to a marker state.
    stranded: FixedBitSet,
    /// For a living state that is neither marked nor stranded, the next state on its path.
    via: Vec<u32>,
}

pub(super) fn removed_states(product: &Product, budget: &Budget) -> Result<FixedBitSet, Error> {
    const STAGE: &str = "removing unsafe states";
    let size = product.size();
    budget.report(STAGE, 0, size)?;
    let mut fixpoint = Fixpoint {
        product,
        predecessors: Predecessors::new(size, &product.rows),
        removed: FixedBitSet::with_capacity(size),
        removed_count: 0,
        stranded: product.marked.clone(),
        via: vec![NONE; size],
    };
    fixpoint.stranded.toggle_range(..);
    fixpoint.remove(product.bad.iter().map(|&(state, _)| state).collect());
    let goals = product.marked.difference(&fixpoint.removed).map(|state| state as u32).collect();
    fixpoint.attach_predecessors(goals);
    let mut blocking: Vec<u32> = fixpoint.stranded.ones().map(|state| state as u32).collect();
    let mut reported = 0;
    while !blocking.is_empty() && !fixpoint.removed.contains(0) {
        let stranded = fixpoint.remove(blocking);
        blocking = fixpoint.reattach(stranded);
        if fixpoint.removed_count - reported >= 1024 {
            reported = fixpoint.removed_count;
            budget.report(STAGE, reported, size)?;
        }
    }
    Ok(fixpoint.removed)
}

impl Fixpoint<'_> {
    /// Removes `work` and all that reaches it uncontrollably. Returns the newly stranded states.
    fn remove(&mut self, mut work: Vec<u32>) -> Vec<u32> {
        let mut stranded = Vec::new();
        work.iter().for_each(|&state| self.removed.insert(state as usize));
        while let Some(state) = work.pop() {
            self.removed_count += 1;
            self.stranded.remove(state as usize);
            for (source, controllable) in self.predecessors.of(state) {
                let at = source as usize;
                if !controllable {
                    if !self.removed.put(at) {
                        work.push(source);
                    }
                } else if !self.stranded.contains(at) && self.via[at] == state {
                    stranded.push(source);
                }
            }
        }
        stranded.retain(|&s| !self.removed.contains(s as usize) && !self.stranded.put(s as usize));
        let mut next = 0;
        while let Some(&state) = stranded.get(next) {
            next += 1;
            for (source, _) in self.predecessors.of(state) {
                let at = source as usize;
                if self.via[at] == state && !self.removed.contains(at) && !self.stranded.put(at) {
                    stranded.push(source);
                }
            }
        }
        stranded
    }

    /// Finds new paths for `stranded` states. Returns those that have none.
    fn reattach(&mut self, mut stranded: Vec<u32>) -> Vec<u32> {
        let mut attached = Vec::new();
        for &state in &stranded {
            let has_path = |&&t: &&u32| {
                !self.removed.contains(t as usize) && !self.stranded.contains(t as usize)
            };
            if let Some(&target) = self.product.rows.row(state).1.iter().find(has_path) {
                self.via[state as usize] = target;
                attached.push(state);
            }
        }
        attached.iter().for_each(|&state| self.stranded.remove(state as usize));
        self.attach_predecessors(attached);
        stranded.retain(|&state| self.stranded.contains(state as usize));
        stranded
    }

    /// Gives a path to every stranded state that reaches `queue`. Breadth-first keeps paths short.
    fn attach_predecessors(&mut self, mut queue: Vec<u32>) {
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            next += 1;
            for (source, _) in self.predecessors.of(state) {
                if self.stranded.contains(source as usize) {
                    self.stranded.remove(source as usize);
                    self.via[source as usize] = state;
                    queue.push(source);
                }
            }
        }
    }
}
