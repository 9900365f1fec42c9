//! Constrained saturation: all that a relation reaches without leaving a set.
//!
//! A node is *saturated* when it is closed under the steps that start at its height or below. Nodes
//! are saturated from the bottom up, each as soon as it is made, so only nodes that resemble the
//! final ones are ever stored. A breadth-first search would store a diagram for every distance.

use crate::algebra::INTERSECTION;
use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::relation::{IDENTITY, Relation, Tail, Use};
use crate::store::{EMPTY, Edge, Node};

impl Forest {
    /// The tuples of `within` that `relation` reaches from those of `start`, by paths in `within`.
    pub fn closure(
        &mut self,
        start: &Set,
        relation: &Relation,
        within: &Set,
    ) -> Result<Set, Error> {
        self.run(|forest| {
            let start = forest.whole(start)?;
            let within = forest.whole(within)?;
            forest.fire(relation, IDENTITY, forest.sizes.len(), start, within)
        })
    }

    /// The saturated image of `source` under `tail`, inside `within`.
    #[inline]
    fn fire(
        &mut self,
        relation: &Relation,
        tail: Tail,
        height: usize,
        source: Node,
        within: Node,
    ) -> Outcome {
        if source == EMPTY || within == EMPTY {
            return Ok(EMPTY);
        }
        if tail == IDENTITY {
            if source == within || source == self.full[height] {
                return Ok(within);
            }
            if height < relation.lowest {
                return self.apply::<INTERSECTION>(height, source, within);
            }
        }
        let tag = relation.tag(tail, Use::Saturating);
        if let Some(known) = self.cache.get(tag, source, within) {
            return Ok(known);
        }

        let result = deeper(height, || self.fire_anew(relation, tail, height, source, within))?;
        self.cache.put(tag, source, within, result);
        if result != EMPTY && result != within && (tail, result) != (IDENTITY, source) {
            self.cache.put(relation.tag(IDENTITY, Use::Saturating), result, within, result);
        }
        Ok(result)
    }

    fn fire_anew(
        &mut self,
        relation: &Relation,
        tail: Tail,
        height: usize,
        source: Node,
        within: Node,
    ) -> Outcome {
        self.frames[height].operands = [source, within];
        self.collect_if_due()?;
        self.open_frame(height);

        let table = &relation.tables[tail as usize];
        // The edges are found anew each time, because a collection below may move them.
        for position in 0..self.store.edges(source).len() {
            let Edge { value, child } = self.store.edges(source)[position];
            if table.height == height {
                for arc in table.leaving(value) {
                    self.grow(relation, arc.tail, height, (child, arc.to), within)?;
                }
            } else {
                self.grow(relation, tail, height, (child, value), within)?;
            }
        }

        let starting = &relation.starting[height];
        while let Some(value) = self.frames[height].waiting.pop_front() {
            self.frames[height].is_waiting[value as usize] = false;
            for arc in starting.leaving(value) {
                let child = self.frames[height].children[value as usize];
                self.grow(relation, arc.tail, height, (child, arc.to), within)?;
            }
        }
        self.frames[height].operands = [EMPTY; 2];
        self.close_frame(height)
    }

    /// Adds the image of `child` under `tail` to the child of the value `to`.
    #[inline]
    fn grow(
        &mut self,
        relation: &Relation,
        tail: Tail,
        height: usize,
        (child, to): (Node, u32),
        within: Node,
    ) -> Outcome<()> {
        let room = self.store.child(within, to);
        if self.frames[height].children[to as usize] == room {
            return Ok(());
        }
        let image = self.fire(relation, tail, height - 1, child, room)?;
        if self.add_child(height, to, image)? {
            let frame = &mut self.frames[height];
            if !std::mem::replace(&mut frame.is_waiting[to as usize], true) {
                frame.waiting.push_back(to);
            }
        }
        self.spend(1)
    }
}
