//! Union, intersection and difference. Each is O(|a|·|b|) at worst, in the edges of its operands.

use crate::cache::Tag;
use crate::forest::{Error, Forest, NODE_WORK, Outcome, Set, deeper};
use crate::store::{EMPTY, Edge, Node, UNIT};
use std::cmp::Ordering;

pub(crate) const UNION: Tag = 1;
pub(crate) const INTERSECTION: Tag = 2;
pub(crate) const DIFFERENCE: Tag = 3;
const MEETS: Tag = 4;

impl Forest {
    /// The tuples in `a` or in `b`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn union(&mut self, a: &Set, b: &Set) -> Result<Set, Error> {
        self.combine::<UNION>(a, b)
    }

    /// The tuples in both `a` and `b`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn intersection(&mut self, a: &Set, b: &Set) -> Result<Set, Error> {
        self.combine::<INTERSECTION>(a, b)
    }

    /// The tuples in `a` and not in `b`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn difference(&mut self, a: &Set, b: &Set) -> Result<Set, Error> {
        self.combine::<DIFFERENCE>(a, b)
    }

    /// The tuples that are not in `set`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn complement(&mut self, set: &Set) -> Result<Set, Error> {
        self.difference(&self.all(), set)
    }

    /// The tuples in any of `sets`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn union_of(&mut self, sets: Vec<Set>) -> Result<Set, Error> {
        self.fold::<UNION>(self.none(), sets)
    }

    /// The tuples in all of `sets`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn intersection_of(&mut self, sets: Vec<Set>) -> Result<Set, Error> {
        self.fold::<INTERSECTION>(self.all(), sets)
    }

    /// From the bottom up, each set costs only the levels that it spans.
    fn fold<const OPERATION: Tag>(&mut self, neutral: Set, mut sets: Vec<Set>) -> Outcome<Set> {
        sets.sort_by_key(|set| self.store.height(set.root()));
        sets.iter().try_fold(neutral, |so_far, set| self.combine::<OPERATION>(&so_far, set))
    }

    fn combine<const OPERATION: Tag>(&mut self, a: &Set, b: &Set) -> Outcome<Set> {
        let height = self.store.height(a.root()).max(self.store.height(b.root()));
        self.run(|forest| {
            let a = forest.lift(a.root(), height)?;
            let b = forest.lift(b.root(), height)?;
            forest.apply::<OPERATION>(height, a, b)
        })
    }

    /// The operation on two nodes of this `height`.
    #[inline]
    pub(crate) fn apply<const OPERATION: Tag>(
        &mut self,
        height: usize,
        a: Node,
        b: Node,
    ) -> Outcome {
        let full = self.full[height];
        match OPERATION {
            UNION if a == b || b == EMPTY || a == full => return Ok(a),
            UNION if a == EMPTY || b == full => return Ok(b),
            INTERSECTION if a == b || a == EMPTY || b == full => return Ok(a),
            INTERSECTION if b == EMPTY || a == full => return Ok(b),
            DIFFERENCE if a == b || a == EMPTY || b == full => return Ok(EMPTY),
            DIFFERENCE if b == EMPTY => return Ok(a),
            _ => {}
        }
        let (a, b) = if OPERATION != DIFFERENCE && a > b { (b, a) } else { (a, b) };
        if let Some(known) = self.cache.get(OPERATION, a, b) {
            return Ok(known);
        }
        let result = deeper(height, || self.merge::<OPERATION>(height, a, b))?;
        self.cache.put(OPERATION, a, b, result);
        Ok(result)
    }

    fn merge<const OPERATION: Tag>(&mut self, height: usize, a: Node, b: Node) -> Outcome {
        let start = self.stack.len();
        let mut left = self.store.span(a);
        let mut right = self.store.span(b);
        while !left.is_empty() && !right.is_empty() {
            let (x, y) = (self.store.edge(left.start), self.store.edge(right.start));
            match x.value.cmp(&y.value) {
                Ordering::Less if OPERATION != INTERSECTION => self.stack.push(x),
                Ordering::Greater if OPERATION == UNION => self.stack.push(y),
                Ordering::Equal => {
                    let child = self.apply::<OPERATION>(height - 1, x.child, y.child)?;
                    self.push(x.value, child);
                }
                _ => {}
            }
            left.start += usize::from(x.value <= y.value);
            right.start += usize::from(y.value <= x.value);
        }
        if OPERATION != INTERSECTION {
            self.stack.extend(left.map(|at| self.store.edge(at)));
        }
        if OPERATION == UNION {
            self.stack.extend(right.map(|at| self.store.edge(at)));
        }
        // A result is often one of its operands, which saves looking for it among all nodes.
        if let Some(same) =
            [a, b].into_iter().find(|&n| self.store.edges(n) == &self.stack[start..])
        {
            self.spend(self.stack.len() - start + NODE_WORK / 2)?;
            self.stack.truncate(start);
            return Ok(same);
        }
        self.finish_node(start)
    }

    /// Whether `a` and `b` have a tuple in common. It builds no intersection.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn meet(&mut self, a: &Set, b: &Set) -> Result<bool, Error> {
        let height = self.store.height(a.root()).max(self.store.height(b.root()));
        let answer = self.run(|forest| {
            let a = forest.lift(a.root(), height)?;
            let b = forest.lift(b.root(), height)?;
            Ok(if forest.nodes_meet(height, a, b)? { UNIT } else { EMPTY })
        });
        Ok(answer?.is_all())
    }

    pub(crate) fn nodes_meet(&mut self, height: usize, a: Node, b: Node) -> Outcome<bool> {
        if a == EMPTY || b == EMPTY {
            return Ok(false);
        }
        if a == b || a == self.full[height] || b == self.full[height] {
            return Ok(true);
        }
        if let Some(known) = self.cache.get(MEETS, a, b) {
            return Ok(known == UNIT);
        }
        let mut meets = false;
        for at in self.store.span(a) {
            let edge = self.store.edge(at);
            let other = self.store.child(b, edge.value);
            self.spend(1)?;
            meets = deeper(height, || self.nodes_meet(height - 1, edge.child, other))?;
            if meets {
                break;
            }
        }
        self.cache.put(MEETS, a, b, if meets { UNIT } else { EMPTY });
        Ok(meets)
    }
}

/// Building a node whose children come in any order, and several for one value.
impl Forest {
    #[inline]
    pub(crate) fn open_frame(&mut self, height: usize) {
        let frame = &mut self.frames[height];
        if frame.children.is_empty() {
            frame.children = vec![EMPTY; self.sizes[height - 1] as usize];
            frame.is_waiting = vec![false; frame.children.len()];
        }
    }

    /// Unites `child` with that of `value`, and tells whether this adds anything.
    #[inline]
    pub(crate) fn add_child(&mut self, height: usize, value: u32, child: Node) -> Outcome<bool> {
        let old = self.frames[height].children[value as usize];
        let new = self.apply::<UNION>(height - 1, old, child)?;
        let frame = &mut self.frames[height];
        frame.children[value as usize] = new;
        if old == EMPTY && new != EMPTY {
            frame.used.push(value);
        }
        Ok(new != old)
    }

    #[inline]
    pub(crate) fn close_frame(&mut self, height: usize) -> Outcome {
        let start = self.stack.len();
        let frame = &mut self.frames[height];
        frame.used.sort_unstable();
        for value in frame.used.drain(..) {
            let child = std::mem::replace(&mut frame.children[value as usize], EMPTY);
            self.stack.push(Edge { value, child });
        }
        self.finish_node(start)
    }
}
