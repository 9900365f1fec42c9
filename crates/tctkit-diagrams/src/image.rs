//! Where one step leads.

use crate::algebra::UNION;
use crate::arc::{IDENTITY, Tail};
use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::relation::Relation;
use crate::store::{EMPTY, Edge, Node};

impl Forest {
    /// The tuples that some step of `relation` leads to from `set`. It is one pass for all steps.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn image(&mut self, set: &Set, relation: &Relation) -> Result<Set, Error> {
        self.run(|forest| {
            let height = forest.sizes.len();
            let source = forest.whole(set)?;
            let moved = forest.step(relation, height, source)?;
            forest.apply::<UNION>(height, moved, if relation.idles { source } else { EMPTY })
        })
    }

    /// The tuples that the step at this `position` of `relation` leads to from `set`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn image_by(
        &mut self,
        set: &Set,
        relation: &Relation,
        position: usize,
    ) -> Result<Set, Error> {
        let Some(tail) = relation.steps[position] else { return Ok(self.none()) };
        let height = self.store.height(set.root()).max(relation.tables[tail as usize].height);
        self.run(|forest| {
            let source = forest.lift(set.root(), height)?;
            forest.follow(relation, tail, height, source)
        })
    }

    /// The image under the steps that start at this `height` or below.
    fn step(&mut self, relation: &Relation, height: usize, source: Node) -> Outcome {
        if height == 0 || source == EMPTY {
            return Ok(EMPTY);
        }
        let tag = relation.stepping_tag();
        if let Some(known) = self.cache.get(tag, source, EMPTY) {
            return Ok(known);
        }
        self.open_frame(height);
        for at in self.store.span(source) {
            let Edge { value, child } = self.store.edge(at);
            let lower = deeper(height, || self.step(relation, height - 1, child))?;
            self.add_child(height, value, lower)?;
            let arcs = relation.starting[height].leaving(value);
            for arc in arcs.chain(relation.testing[height].leaving(value)) {
                let image = self.follow(relation, arc.tail, height - 1, child)?;
                self.add_child(height, arc.to, image)?;
            }
        }
        let result = self.close_frame(height)?;
        self.cache.put(tag, source, EMPTY, result);
        Ok(result)
    }

    /// The image under the rest of one step, from its table `tail` down.
    pub(crate) fn follow(
        &mut self,
        relation: &Relation,
        tail: Tail,
        height: usize,
        source: Node,
    ) -> Outcome {
        if tail == IDENTITY || source == EMPTY {
            return Ok(source);
        }
        let tag = relation.following_tag(tail);
        if let Some(known) = self.cache.get(tag, source, EMPTY) {
            return Ok(known);
        }
        self.open_frame(height);
        let table = &relation.tables[tail as usize];
        for at in self.store.span(source) {
            let Edge { value, child } = self.store.edge(at);
            let mut add = |to: u32, tail: Tail| {
                let image = deeper(height, || self.follow(relation, tail, height - 1, child))?;
                self.add_child(height, to, image).map(drop)
            };
            if table.height == height {
                table.leaving(value).try_for_each(|arc| add(arc.to, arc.tail))?;
            } else {
                add(value, tail)?;
            }
        }
        let result = self.close_frame(height)?;
        self.cache.put(tag, source, EMPTY, result);
        Ok(result)
    }
}
