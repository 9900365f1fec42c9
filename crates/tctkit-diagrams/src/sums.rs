//! Sums over levels: the tuples whose sum lies in a range, and the range of the sums of a set.
//!
//! Each value of a level has a weight, and the sum of a tuple adds up the weights of its values. That
//! covers comparisons, copies and additions of integers that are spread over several levels as digits, and
//! conditions such as "at most 150 of these machines are on".
//!
//! A diagram for `low <= sum <= high` has one node for each partial sum that does not yet decide it. With
//! the digits of one significance next to each other and the most significant on top, those partial sums
//! are just the possible carries, so the size is linear in the digits (Bartzis and Bultan, 2003).

use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::store::{EMPTY, Node, UNIT};
use hashbrown::HashMap;
use std::collections::BTreeMap;
use std::ops::Range;

/// For some levels, what each value there adds to a sum.
pub type Weights = BTreeMap<usize, Vec<i64>>;

/// The least and the greatest of some sums.
type Bounds = [i64; 2];

fn bounds_of(weights: &[i64]) -> Bounds {
    weights.iter().fold([i64::MAX, i64::MIN], |[low, high], &one| [low.min(one), high.max(one)])
}

fn added(a: Bounds, b: Bounds) -> Bounds {
    [a[0].saturating_add(b[0]), a[1].saturating_add(b[1])]
}

struct Summands<'a> {
    /// The levels and their weights, from the lowest level up.
    levels: Vec<(usize, &'a [i64])>,
    /// The bounds of the sum of the first so many of them.
    below: Vec<Bounds>,
    known: HashMap<(usize, Bounds), Node>,
}

impl Forest {
    /// The tuples whose sum by `weights` lies within `wanted`.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn sum_within(&mut self, weights: &Weights, wanted: Bounds) -> Result<Set, Error> {
        let levels = Vec::from_iter(weights.iter().map(|(&level, own)| (level, &own[..])));
        let mut below = vec![[0, 0]];
        for (at, (_, own)) in levels.iter().enumerate() {
            below.push(added(below[at], bounds_of(own)));
        }
        let mut summands = Summands { levels, below, known: HashMap::new() };
        self.run(|forest| {
            // A second try follows a collection, which may have taken the nodes of the first.
            summands.known.clear();
            forest.summing(&mut summands, weights.len(), wanted)
        })
    }

    /// The node for the first `count` summands.
    fn summing(&mut self, summands: &mut Summands, count: usize, wanted: Bounds) -> Outcome {
        let possible = summands.below[count];
        let wanted = [wanted[0].max(possible[0]), wanted[1].min(possible[1])];
        if wanted[0] > wanted[1] {
            return Ok(EMPTY);
        }
        if wanted == possible {
            return Ok(UNIT);
        }
        if let Some(&known) = summands.known.get(&(count, wanted)) {
            return Ok(known);
        }
        let ((level, weights), start) = (summands.levels[count - 1], self.stack.len());
        self.spend(weights.len())?;
        for (value, &weight) in (0..).zip(weights) {
            let rest = wanted.map(|end| end.saturating_sub(weight));
            let child = deeper(count, || self.summing(summands, count - 1, rest))?;
            let child = self.lift(child, level)?;
            self.push(value, child);
        }
        let node = self.finish_node(start)?;
        summands.known.insert((count, wanted), node);
        Ok(node)
    }

    /// The least and the greatest sum by `weights` of the tuples of `set`, unless it is empty. O(edges).
    pub fn sum_bounds(&self, set: &Set, weights: &Weights) -> Option<Bounds> {
        self.sum_bounds_of(&[(set.clone(), [0, 0])], self.sizes.len(), weights)
    }

    /// The same for the union of `parts`. Each is a set of the levels below `top`, with the bounds of what
    /// the other levels add to it.
    pub fn sum_bounds_of(
        &self,
        parts: &[(Set, Bounds)],
        top: usize,
        weights: &Weights,
    ) -> Option<Bounds> {
        self.descend(parts, 0..top, weights).get(&UNIT).copied()
    }

    /// What is left of such `parts` when the `levels` at their top have values, each with the bounds of
    /// what has been added up on the way to it.
    pub fn sums_above(
        &mut self,
        parts: &[(Set, Bounds)],
        levels: Range<usize>,
        weights: &Weights,
    ) -> Vec<(Set, Bounds)> {
        let mut rests = Vec::from_iter(self.descend(parts, levels, weights));
        rests.sort_unstable();
        rests.into_iter().map(|(node, bounds)| (self.keep(node), bounds)).collect()
    }

    fn descend(
        &self,
        parts: &[(Set, Bounds)],
        levels: Range<usize>,
        weights: &Weights,
    ) -> HashMap<Node, Bounds> {
        fn widen(layer: &mut HashMap<Node, Bounds>, node: Node, [low, high]: Bounds) {
            let known = layer.entry(node).or_insert([low, high]);
            *known = [known[0].min(low), known[1].max(high)];
        }
        // A part joins at the height of its root, since it has every value of the levels above that.
        let mut layers = vec![HashMap::new(); levels.len() + 1];
        for (set, above) in parts.iter().filter(|(set, _)| !set.is_empty()) {
            let height = self.store.height(set.root()).max(levels.start);
            let free = weights.range(height..levels.end).map(|(_, own)| bounds_of(own));
            widen(&mut layers[height - levels.start], set.root(), free.fold(*above, added));
        }
        for level in levels.clone().rev() {
            let layer = layers.pop().expect("each level has a layer above it");
            let (own, lower) = (weights.get(&level), &mut layers[level - levels.start]);
            lower.reserve(layer.len());
            for (node, above) in layer {
                for edge in self.store.edges(node) {
                    let weight = own.map_or(0, |own| own[edge.value as usize]);
                    widen(lower, edge.child, added(above, [weight; 2]));
                }
            }
        }
        layers.swap_remove(0)
    }
}
