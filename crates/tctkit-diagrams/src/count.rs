//! Exact numbers of tuples, and of the steps between them.

use crate::arc::{IDENTITY, Tail};
use crate::forest::{Error, Forest, NODE_WORK, Outcome, Set, deeper};
use crate::relation::Relation;
use crate::store::{EMPTY, Node, UNIT};
use hashbrown::HashMap;
use num_bigint::BigUint;

/// For each height, the nodes of a diagram there, each with the number of paths to it from the root.
type Layers = Vec<Vec<(Node, BigUint)>>;

const FIRST_LIMIT: usize = 1 << 18;

impl Forest {
    /// The number of tuples in `set`. O(edges) additions.
    pub fn count(&self, set: &Set) -> BigUint {
        if set.is_empty() {
            return BigUint::ZERO;
        }
        let free_levels = &self.sizes[self.store.height(set.root())..];
        let paths = self.layers(set.root()).swap_remove(0).swap_remove(0).1;
        free_levels.iter().fold(paths, |count, &size| count * size)
    }

    fn layers(&self, root: Node) -> Layers {
        let top = self.store.height(root);
        let mut layers: Layers = vec![Vec::new(); top + 1];
        layers[top].push((root, BigUint::from(1u8)));
        let mut places = HashMap::new();
        for height in (1..=top).rev() {
            let mut lower: Vec<(Node, BigUint)> = Vec::new();
            places.clear();
            for (node, paths) in &layers[height] {
                for edge in self.store.edges(*node) {
                    let place = *places.entry(edge.child).or_insert(lower.len());
                    match lower.get_mut(place) {
                        Some((_, sum)) => *sum += paths,
                        None => lower.push((edge.child, paths.clone())),
                    }
                }
            }
            layers[height - 1] = lower;
        }
        layers
    }

    /// The number of triples of a tuple, a step of `relation` and the next tuple, with both in `set`.
    ///
    /// A step leaves the levels above it alone, so it is counted only from its first table down.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn count_steps(&mut self, set: &Set, relation: &Relation) -> Result<BigUint, Error> {
        Ok(self.count_each_step(set, relation)?.into_iter().sum())
    }

    /// [`Forest::count_steps`] for each step by itself.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn count_each_step(
        &mut self,
        set: &Set,
        relation: &Relation,
    ) -> Result<Vec<BigUint>, Error> {
        let mut totals = vec![BigUint::ZERO; relation.steps.len()];
        if set.is_empty() {
            return Ok(totals);
        }
        self.run(|forest| {
            let root = forest.whole(set)?;
            let layers = forest.layers(root);
            let narrows =
                Vec::from_iter((0..layers.len()).filter(|&height| layers[height].len() == 1));
            let mut counter = Counter {
                forest,
                relation,
                layers: &layers,
                narrows,
                known: HashMap::new(),
                limit: FIRST_LIMIT,
            };
            for (total, tail) in totals.iter_mut().zip(&relation.steps) {
                *total = BigUint::ZERO;
                let &Some(tail) = tail else { continue };
                let height = relation.tables[tail as usize].height;
                if counter.known.len() > counter.limit {
                    counter.known.retain(|&(tail, ..), _| tail == IDENTITY);
                    counter.limit = counter.limit.max(2 * counter.known.len());
                }
                for (node, paths) in &layers[height] {
                    let mut below = BigUint::ZERO;
                    counter.add(&mut below, tail, height, [*node; 2])?;
                    *total += below * paths;
                }
            }
            Ok(UNIT)
        })?;
        Ok(totals)
    }
}

struct Counter<'a> {
    forest: &'a mut Forest,
    relation: &'a Relation,
    layers: &'a Layers,
    /// The heights that have a single node, ascending.
    narrows: Vec<usize>,
    known: HashMap<(Tail, Node, Node), BigUint>,
    /// Beyond so many results, those of earlier steps are forgotten: few are ever needed again.
    limit: usize,
}

impl Counter<'_> {
    /// Adds to `sum` the pairs of a tuple of `from` and one of `to` that `tail` relates.
    fn add(
        &mut self,
        sum: &mut BigUint,
        tail: Tail,
        height: usize,
        [from, to]: [Node; 2],
    ) -> Outcome<()> {
        if from == EMPTY || to == EMPTY {
            return Ok(());
        }
        if height == 0 {
            *sum += 1u8;
            return Ok(());
        }
        let key =
            if tail == IDENTITY { (tail, from.min(to), from.max(to)) } else { (tail, from, to) };
        if let Some(known) = self.known.get(&key) {
            *sum += known;
            return Ok(());
        }

        let mut own = BigUint::ZERO;
        let table = &self.relation.tables[tail as usize];
        // Between two heights with a single node, the levels that the step leaves alone are just a factor.
        let narrow = self.narrows[self.narrows.partition_point(|&narrow| narrow < table.height)];
        if let ([(_, paths)], true) = (&self.layers[height][..], narrow < height) {
            let (lower, more_paths) = &self.layers[narrow][0];
            deeper(0, || self.add(&mut own, tail, narrow, [*lower; 2]))?;
            *sum += own * (more_paths / paths);
            return Ok(());
        }
        for at in self.forest.store.span(from) {
            let edge = self.forest.store.edge(at);
            let mut follow = |value: u32, tail: Tail| {
                let children = [edge.child, self.forest.store.child(to, value)];
                self.forest.spend(NODE_WORK / 2)?;
                deeper(height, || self.add(&mut own, tail, height - 1, children))
            };
            if table.height == height {
                table.leaving(edge.value).try_for_each(|arc| follow(arc.to, arc.tail))?;
            } else {
                follow(edge.value, tail)?;
            }
        }
        *sum += &own;
        self.known.insert(key, own);
        Ok(())
    }
}
