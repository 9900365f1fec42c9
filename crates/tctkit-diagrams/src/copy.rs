//! Sets that move between forests, and the parts of a set.

use crate::forest::{Error, Forest, Outcome, Set, deeper};
use crate::store::{EMPTY, Node, UNIT};
use hashbrown::{HashMap, HashSet};

impl Forest {
    /// `set` of the forest `from`, with each level that it depends on put at `level` of that. The
    /// levels keep their sizes and their order.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn copy(
        &mut self,
        from: &Forest,
        set: &Set,
        level: impl Fn(usize) -> usize,
    ) -> Result<Set, Error> {
        self.run(|forest| forest.copy_node(from, set.root(), &level, &mut HashMap::new()))
    }

    fn copy_node(
        &mut self,
        from: &Forest,
        mut node: Node,
        level: &impl Fn(usize) -> usize,
        known: &mut HashMap<Node, Node>,
    ) -> Outcome {
        while let Some(child) = from.only_child(node) {
            node = child;
        }
        if node == EMPTY || node == UNIT {
            return Ok(node);
        }
        if let Some(&copy) = known.get(&node) {
            return Ok(copy);
        }
        let own = level(from.store.height(node) - 1);
        let start = self.stack.len();
        for edge in from.store.edges(node) {
            // Heights are skipped here, so the stack is checked at every call.
            let child = deeper(0, || self.copy_node(from, edge.child, level, known))?;
            let child = self.lift(child, own)?;
            self.push(edge.value, child);
        }
        let copy = self.finish_node(start)?;
        known.insert(node, copy);
        Ok(copy)
    }

    /// [`Forest::copy`] where the levels may change their order. Exponential at worst.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn copy_reordered(
        &mut self,
        from: &Forest,
        set: &Set,
        level: impl Fn(usize) -> usize,
    ) -> Result<Set, Error> {
        let mut layers = vec![vec![set.root()]];
        while let Some(upper) = layers.last().filter(|layer| layer[0] > UNIT) {
            layers.push(from.children_of(upper));
        }
        let mut copies =
            HashMap::<Node, Set>::from_iter([(EMPTY, self.none()), (UNIT, self.all())]);
        for &node in layers.iter().rev().flatten().filter(|&&node| node > UNIT) {
            let own = level(from.store.height(node) - 1);
            let mut ways = Vec::new();
            for edge in from.store.edges(node) {
                let here = self.table(&[own], 1, |_, _| edge.value)?;
                ways.push(self.intersection(&here, &copies[&edge.child])?);
            }
            copies.insert(node, self.union_of(ways)?);
        }
        Ok(copies[&set.root()].clone())
    }

    fn children_of(&self, layer: &[Node]) -> Vec<Node> {
        let mut seen = HashSet::new();
        let edges = layer.iter().flat_map(|&node| self.store.edges(node));
        edges.map(|edge| edge.child).filter(|&child| seen.insert(child)).collect()
    }

    /// The least tuple of `set`, where the top level counts most.
    pub fn first(&self, set: &Set) -> Option<Vec<u32>> {
        let mut tuple = vec![0; self.sizes.len()];
        let mut node = set.root();
        while let Some(edge) = self.store.edges(node).first() {
            tuple[self.store.height(node) - 1] = edge.value;
            node = edge.child;
        }
        (!set.is_empty()).then_some(tuple)
    }

    /// For each level and each of its values, whether some tuple of `set` has it. It is one pass.
    pub fn values(&self, set: &Set) -> Vec<Vec<bool>> {
        let top = if set.is_empty() { self.sizes.len() } else { self.store.height(set.root()) };
        // The levels above the root are free.
        let blank = |(level, &size): (usize, &u32)| vec![level >= top; size as usize];
        let mut values = Vec::from_iter(self.sizes.iter().enumerate().map(blank));
        for node in self.store.below([set.root()]).ones().map(|node| node as Node) {
            for edge in self.store.edges(node) {
                values[self.store.height(node) - 1][edge.value as usize] = true;
            }
        }
        values
    }

    /// The different sets that are left of `set` when the levels from `height` up are given values,
    /// for each of `heights`, which are descending. It is one pass down the diagram.
    pub fn cuts(&mut self, set: &Set, heights: &[usize]) -> Vec<Vec<Set>> {
        let mut layer = vec![set.root()];
        let mut reached = self.store.height(set.root());
        let mut cuts = Vec::new();
        for &height in heights {
            while reached > height {
                layer = self.children_of(&layer);
                reached -= 1;
            }
            cuts.push(layer.iter().map(|&node| self.keep(node)).collect());
        }
        cuts
    }
}
