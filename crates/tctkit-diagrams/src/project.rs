//! Forgetting the values at some levels.

use crate::algebra::UNION;
use crate::cache::Tag;
use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::store::{EMPTY, Node};

impl Forest {
    /// For each of `sets`, the tuples that agree with one of its own at all the `kept` levels.
    /// Exponential at worst.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn project<const N: usize>(
        &mut self,
        sets: [&Set; N],
        kept: &[usize],
    ) -> Result<[Set; N], Error> {
        let mut kept = kept.to_vec();
        kept.sort_unstable();
        let tag = self.fresh_tags(1);
        let mut results = sets.map(Set::clone);
        for set in &mut results {
            let height = self.store.height(set.root());
            let below = &kept[..kept.partition_point(|&level| level < height)];
            *set = self.run(|forest| forest.forget(tag, below, height, set.root()))?;
        }
        Ok(results)
    }

    /// `kept` are the kept levels below `height`. The result has its root at the last of them.
    fn forget(&mut self, tag: Tag, kept: &[usize], height: usize, node: Node) -> Outcome {
        let own_height = kept.last().map_or(0, |level| level + 1);
        if node == EMPTY {
            return Ok(EMPTY);
        }
        if kept.is_empty() || node == self.full[height] {
            return Ok(self.full[own_height]);
        }
        if kept.len() == height {
            return Ok(node);
        }
        if let Some(known) = self.cache.get(tag, node, EMPTY) {
            return Ok(known);
        }

        let is_kept = own_height == height;
        let lower = &kept[..kept.len() - usize::from(is_kept)];
        let start = self.stack.len();
        let mut result = EMPTY;
        for at in self.store.span(node) {
            let edge = self.store.edge(at);
            let child = deeper(height, || self.forget(tag, lower, height - 1, edge.child))?;
            if is_kept {
                let child = self.lift(child, height - 1)?;
                self.push(edge.value, child);
            } else {
                result = self.apply::<UNION>(own_height, result, child)?;
                self.spend(1)?;
            }
        }
        if is_kept {
            result = self.finish_node(start)?;
        }
        self.cache.put(tag, node, EMPTY, result);
        Ok(result)
    }
}
