//! Steps in which we choose the level that moves, and an opponent chooses where it goes.
//!
//! One pass down a diagram serves all levels, where a relation would take a pass for each.

use crate::algebra::{INTERSECTION, UNION};
use crate::cache::Tag;
use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::store::{EMPTY, Node};

/// For each level and each of its values, the values that it may go to if it is chosen. A value with
/// none cannot be chosen.
#[derive(Debug)]
pub struct Choices {
    /// A level that can never be chosen has no lists.
    outcomes: Vec<Vec<Vec<u32>>>,
    /// The least height at which something can be chosen.
    lowest: usize,
    before: Tag,
    after: Tag,
}

impl Choices {
    fn of(&self, height: usize, value: u32) -> &[u32] {
        self.outcomes[height - 1].get(value as usize).map_or(&[], Vec::as_slice)
    }
}

impl Forest {
    /// The choices with these `outcomes`, by level and value.
    pub fn choices(&mut self, outcomes: Vec<Vec<Vec<u32>>>) -> Choices {
        let lowest = outcomes.iter().position(|level| level.iter().any(|next| !next.is_empty()));
        let before = self.fresh_tags(2);
        Choices {
            outcomes,
            lowest: lowest.map_or(usize::MAX, |level| level + 1),
            before,
            after: before + 1,
        }
    }

    /// The tuples at which some choice has all its outcomes in `every`, and one in `some`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn before_choice(
        &mut self,
        choices: &Choices,
        every: &Set,
        some: &Set,
    ) -> Result<Set, Error> {
        self.run(|forest| {
            let (every, some) = (forest.whole(every)?, forest.whole(some)?);
            forest.before(choices, forest.sizes.len(), every, some)
        })
    }

    /// The outcomes of the choices at the tuples of `from` that have all their outcomes in `every`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn after_choice(
        &mut self,
        choices: &Choices,
        from: &Set,
        every: &Set,
    ) -> Result<Set, Error> {
        self.run(|forest| {
            let (from, every) = (forest.whole(from)?, forest.whole(every)?);
            forest.after(choices, forest.sizes.len(), from, every)
        })
    }

    /// What the children of `node` for all these `values` have in common, with `common` too.
    fn common(&mut self, height: usize, mut common: Node, node: Node, values: &[u32]) -> Outcome {
        for &value in values {
            common =
                self.apply::<INTERSECTION>(height - 1, common, self.store.child(node, value))?;
        }
        Ok(common)
    }

    fn before(&mut self, choices: &Choices, height: usize, every: Node, some: Node) -> Outcome {
        if every == EMPTY || some == EMPTY || height < choices.lowest {
            return Ok(EMPTY);
        }
        if let Some(known) = self.cache.get(choices.before, every, some) {
            return Ok(known);
        }
        let start = self.stack.len();
        let full = self.full[height - 1];
        for value in 0..self.sizes[height - 1] {
            let outcomes = choices.of(height, value);
            let mut wanted = if every == some && !outcomes.is_empty() { full } else { EMPTY };
            for &outcome in outcomes {
                wanted =
                    self.apply::<UNION>(height - 1, wanted, self.store.child(some, outcome))?;
            }
            let mut child = self.common(height, wanted, every, outcomes)?;
            if child != full {
                let [every, some] = [every, some].map(|node| self.store.child(node, value));
                let lower = deeper(height, || self.before(choices, height - 1, every, some))?;
                child = self.apply::<UNION>(height - 1, child, lower)?;
            }
            self.push(value, child);
        }
        let result = self.finish_node(start)?;
        self.cache.put(choices.before, every, some, result);
        Ok(result)
    }

    fn after(&mut self, choices: &Choices, height: usize, from: Node, every: Node) -> Outcome {
        if from == EMPTY || every == EMPTY || height < choices.lowest {
            return Ok(EMPTY);
        }
        if let Some(known) = self.cache.get(choices.after, from, every) {
            return Ok(known);
        }
        self.open_frame(height);
        for at in self.store.span(from) {
            let edge = self.store.edge(at);
            let room = self.store.child(every, edge.value);
            let lower = deeper(height, || self.after(choices, height - 1, edge.child, room))?;
            self.add_child(height, edge.value, lower)?;

            let outcomes = choices.of(height, edge.value);
            let moving = self.common(height, edge.child, every, outcomes)?;
            for &outcome in outcomes {
                self.add_child(height, outcome, moving)?;
            }
        }
        let result = self.close_frame(height)?;
        self.cache.put(choices.after, from, every, result);
        Ok(result)
    }
}
