//! Constrained saturation: all that a relation reaches without leaving a set.
//!
//! A node is *saturated* when it is closed under the steps that start at its height or below. Nodes
//! are saturated from the bottom up, each as soon as it is made, so only nodes that resemble the
//! final ones are ever stored. A breadth-first search would store a diagram for every distance.
//!
//! The image of a step is first joined to the child that it leads to, and that union is saturated. The
//! textbook's form (Ciardo, Lüttgen and Siminiceanu, 2001) saturates the image by itself. But most of an
//! image is usually known already, and the closure of such a fragment can be far larger as a diagram than
//! the closure of the whole child.

use crate::algebra::{INTERSECTION, UNION};
use crate::arc::{Arc, IDENTITY};
use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::inherited::{Heir, NOTHING};
use crate::relation::Relation;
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
            forest.saturate(relation, NOTHING, forest.sizes.len(), [start, within])
        })
    }

    /// `source` saturated inside `within`, under the steps that it has inherited too.
    #[inline]
    fn saturate(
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
        if heir == NOTHING && height < relation.lowest {
            return self.apply::<INTERSECTION>(height, source, within);
        }
        let tag = relation.saturation_tag(heir);
        if let Some(known) = self.cache.get(tag, source, within) {
            return Ok(known);
        }

        let result =
            deeper(height, || self.saturate_anew(relation, heir, height, [source, within]))?;
        self.cache.put(tag, source, within, result);
        if ![EMPTY, source, within].contains(&result) {
            self.cache.put(tag, result, within, result);
        }
        Ok(result)
    }

    fn saturate_anew(
        &mut self,
        relation: &Relation,
        heir: Heir,
        height: usize,
        [source, within]: [Node; 2],
    ) -> Outcome {
        self.frames[height].operands = [source, within];
        self.collect_if_due()?;
        self.open_frame(height);
        self.spread_rooms(height, within);

        // The edges are found anew each time, because a collection below may move them.
        for position in 0..self.store.edges(source).len() {
            let edge = self.store.edges(source)[position];
            self.grow(relation, heir, height, edge)?;
        }

        let starting = &relation.starting[height];
        let inherited = relation.inheritances.get(heir).map(|own| &own.arcs);
        while let Some(value) = self.frames[height].waiting.pop_front() {
            self.frames[height].is_waiting[value as usize] = false;
            for table in [starting].into_iter().chain(inherited) {
                for arc in table.leaving(value) {
                    self.fire(relation, heir, height, arc)?;
                }
            }
        }
        self.frames[height].operands = [EMPTY; 2];
        self.close_frame(height)
    }

    /// Takes the step that starts with `arc` in the node that is being saturated.
    #[inline]
    fn fire(&mut self, relation: &Relation, heir: Heir, height: usize, arc: &Arc) -> Outcome<()> {
        self.spend(1)?;
        let frame = &self.frames[height];
        let (known, room) = (frame.children[arc.to as usize], frame.rooms[arc.to as usize]);
        let mut child = frame.children[arc.from as usize];
        if known == room {
            return Ok(());
        }
        // A child that the step leaves as it is has been saturated already, and so is no fragment.
        if arc.tail != IDENTITY || heir != NOTHING {
            let image = self.follow(relation, arc.tail, height - 1, child)?;
            let image = self.apply::<INTERSECTION>(height - 1, image, room)?;
            child = self.apply::<UNION>(height - 1, image, known)?;
        }
        if child == known {
            return Ok(());
        }
        self.grow(relation, heir, height, Edge { value: arc.to, child })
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

    /// Saturates the child of `edge`, and adds it to the node that is being saturated.
    #[inline]
    fn grow(
        &mut self,
        relation: &Relation,
        heir: Heir,
        height: usize,
        Edge { value, child }: Edge,
    ) -> Outcome<()> {
        self.spend(1)?;
        let room = self.frames[height].rooms[value as usize];
        let heir = relation.inheritances.of_child(heir, height, value);
        let child = self.saturate(relation, heir, height - 1, [child, room])?;
        if self.add_child(height, value, child)? {
            let frame = &mut self.frames[height];
            if !std::mem::replace(&mut frame.is_waiting[value as usize], true) {
                frame.waiting.push_back(value);
            }
        }
        Ok(())
    }
}
