//! Steps whose next values depend on other levels.
//!
//! Such a step is first made as a set, in a small forest of its own that has two levels for each one
//! that it changes. A [`Chain`] is that set as tables for the forest in which the step is taken.

use crate::arc::{Arc, IDENTITY, Tail};
use crate::forest::{Error, Forest, Set, deeper};
use crate::store::{Node, UNIT};
use hashbrown::HashMap;

/// What a level of a step's own forest stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    /// The value that this level has and keeps.
    Tested(usize),
    /// The value that this level has before the step. The column below it is `After`.
    Before(usize),
    /// The value after the step.
    After,
    /// Nothing: the set does not depend on it.
    Unused,
}

/// A step as tables, each after those that it leads to. It belongs to no forest.
#[derive(Clone, Debug, Default)]
pub struct Chain {
    /// The level and the arcs of the tails 1, 2 and so on.
    pub(crate) tables: Vec<(usize, Vec<Arc>)>,
    /// `None` if the step is never possible.
    pub(crate) first: Option<Tail>,
    /// Whether it changes some digits a little at a time, so that saturation should pass it down.
    pub is_gradual: bool,
}

impl Chain {
    pub(crate) fn moves(&self) -> bool {
        self.tables.iter().flat_map(|(_, arcs)| arcs).any(|arc| arc.from != arc.to)
    }
}

impl Forest {
    /// The step that `set` describes, where `columns` has an entry for each level. They name levels
    /// in ascending order.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn chain(&mut self, set: &Set, columns: &[Column]) -> Result<Chain, Error> {
        let mut chain = Chain::default();
        if !set.is_empty() {
            let mut whole = UNIT;
            self.run(|forest| forest.whole(set).inspect(|&node| whole = node))?;
            chain.first = Some(self.link(whole, columns, &mut chain, &mut HashMap::new()));
        }
        Ok(chain)
    }

    fn link(
        &self,
        node: Node,
        columns: &[Column],
        chain: &mut Chain,
        known: &mut HashMap<Node, Tail>,
    ) -> Tail {
        let height = self.store.height(node);
        if height == 0 {
            return IDENTITY;
        }
        if let Some(&tail) = known.get(&node) {
            return tail;
        }
        let mut arcs = Vec::new();
        let mut add = |from, to, rest| {
            let tail = deeper(0, || self.link(rest, columns, chain, known));
            arcs.push(Arc { from, to, tail });
        };
        for edge in self.store.edges(node) {
            if let Column::Before(_) = columns[height - 1] {
                let afters = self.store.edges(edge.child).iter();
                afters.for_each(|after| add(edge.value, after.value, after.child));
            } else {
                add(edge.value, edge.value, edge.child);
            }
        }
        let is_idle = arcs.len() == self.sizes[height - 1] as usize
            && arcs.iter().all(|arc| arc.from == arc.to && arc.tail == arcs[0].tail);
        let tail = match columns[height - 1] {
            _ if is_idle => arcs[0].tail,
            Column::Tested(level) | Column::Before(level) => {
                chain.tables.push((level, arcs));
                chain.tables.len() as Tail
            }
            Column::After | Column::Unused => panic!("the set depends on a column of no level"),
        };
        known.insert(node, tail);
        tail
    }
}
