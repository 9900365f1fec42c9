//! Constrained saturation: all that a relation reaches without leaving a set.
//!
//! A node is *saturated* when it is closed under the steps that start at its height or below. Nodes
//! are saturated from the bottom up, each as soon as it is made, so only nodes that resemble the
//! final ones are ever stored. A breadth-first search would store a diagram for every distance.

use crate::algebra::INTERSECTION;
use crate::arc::{IDENTITY, Tail};
use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::inherited::{Heir, NOTHING};
use crate::relation::{Relation, Use};
use crate::store::{EMPTY, Edge, Node};

impl Forest {
    /// The tuples of `within` that `relation` reaches from those of `start`, by paths in `within`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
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

        let result =
            deeper(height, || self.fire_anew(relation, (tail, NOTHING), height, source, within))?;
        self.cache.put(tag, source, within, result);
        if result != EMPTY && result != within && (tail, result) != (IDENTITY, source) {
            self.cache.put(relation.tag(IDENTITY, Use::Saturating), result, within, result);
        }
        Ok(result)
    }

    /// `source` saturated inside `within`, under the steps that it has inherited too.
    fn saturate_heir(
        &mut self,
        relation: &Relation,
        heir: Heir,
        height: usize,
        [source, within]: [Node; 2],
    ) -> Outcome {
        if source == EMPTY || within == EMPTY {
            return Ok(EMPTY);
        }
        if source == within || source == self.full[height] {
            return Ok(within);
        }
        let tag = relation.tag_of_heir(heir);
        if let Some(known) = self.cache.get(tag, source, within) {
            return Ok(known);
        }
        let result =
            deeper(height, || self.fire_anew(relation, (IDENTITY, heir), height, source, within))?;
        self.cache.put(tag, source, within, result);
        Ok(result)
    }

    fn fire_anew(
        &mut self,
        relation: &Relation,
        (tail, heir): (Tail, Heir),
        height: usize,
        source: Node,
        within: Node,
    ) -> Outcome {
        self.frames[height].operands = [source, within];
        self.collect_if_due()?;
        self.open_frame(height);
        self.spread_rooms(height, within);

        let table = &relation.tables[tail as usize];
        // The edges are found anew each time, because a collection below may move them.
        for position in 0..self.store.edges(source).len() {
            let Edge { value, child } = self.store.edges(source)[position];
            if table.height == height {
                for arc in table.leaving(value) {
                    self.grow(relation, (arc.tail, heir), height, (child, arc.to))?;
                }
            } else {
                self.grow(relation, (tail, heir), height, (child, value))?;
            }
        }

        let starting = &relation.starting[height];
        let inherited = relation.inheritances.get(heir).map(|own| &own.arcs);
        while let Some(value) = self.frames[height].waiting.pop_front() {
            self.frames[height].is_waiting[value as usize] = false;
            for table in [starting].into_iter().chain(inherited) {
                for arc in table.leaving(value) {
                    let child = self.frames[height].children[value as usize];
                    self.grow(relation, (arc.tail, heir), height, (child, arc.to))?;
                }
            }
        }
        self.frames[height].operands = [EMPTY; 2];
        self.close_frame(height)
    }

    /// Puts the children of `within` where they can be found by value. Successive nodes of a height
    /// often lie within the same one.
    fn spread_rooms(&mut self, height: usize, within: Node) {
        let frame = &mut self.frames[height];
        if frame.spread == within {
            return;
        }
        frame.rooms.resize(frame.children.len(), EMPTY);
        for edge in self.store.edges(frame.spread) {
            frame.rooms[edge.value as usize] = EMPTY;
        }
        for edge in self.store.edges(within) {
            frame.rooms[edge.value as usize] = edge.child;
        }
        frame.spread = within;
    }

    /// Adds the image of `child` under `tail` to the child of the value `to`.
    #[inline]
    fn grow(
        &mut self,
        relation: &Relation,
        (tail, heir): (Tail, Heir),
        height: usize,
        (child, to): (Node, u32),
    ) -> Outcome<()> {
        self.spend(1)?;
        let room = self.frames[height].rooms[to as usize];
        let known = self.frames[height].children[to as usize];
        if known == room || (tail == IDENTITY && known == child) {
            return Ok(());
        }
        let (heir, mut image) = (relation.inheritances.of_child(heir, height, to), child);
        if tail != IDENTITY || heir == NOTHING {
            image = self.fire(relation, tail, height - 1, image, room)?;
        }
        if heir != NOTHING {
            image = self.saturate_heir(relation, heir, height - 1, [image, room])?;
        }
        if self.add_child(height, to, image)? {
            let frame = &mut self.frames[height];
            if !std::mem::replace(&mut frame.is_waiting[to as usize], true) {
                frame.waiting.push_back(to);
            }
        }
        Ok(())
    }
}
