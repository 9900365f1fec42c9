//! The forest: its sets, its limits and its garbage.

use crate::cache::{Cache, Tag};
use crate::store::{EMPTY, Edge, Node, Store, UNIT};
use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::Arc;

/// Why an operation gave no result. The forest and its sets stay usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The live nodes are too many.
    #[error("the decision diagrams outgrew the limit of {limit} nodes")]
    Nodes {
        /// The limit.
        limit: usize,
    },
    /// The tables are too large.
    #[error("the decision diagrams outgrew {limit} bytes at {nodes} nodes")]
    Memory {
        /// How far it got.
        nodes: usize,
        /// The limit.
        limit: usize,
    },
    /// The watcher asked to stop.
    #[error("stopped")]
    Stopped,
}

pub(crate) type Outcome<T = Node> = Result<T, Error>;

/// How far a forest may grow. Nothing is allocated ahead.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most live nodes.
    pub nodes: usize,
    /// The most memory.
    pub bytes: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { nodes: i32::MAX as usize, bytes: usize::MAX }
    }
}

/// What a forest tells its watcher.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// The edges visited since the last call. It is the same on every run.
    pub work: usize,
    /// The nodes in use, garbage included.
    pub nodes: usize,
}

/// A set of tuples in one forest. Its nodes live as long as it does, and equal sets are `==`.
///
/// Its root is at the highest level that it depends on, so a condition on a few neighbouring levels
/// costs nothing for those above.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Set(Arc<Node>);

impl Set {
    /// Whether it has no tuple.
    pub fn is_empty(&self) -> bool {
        *self.0 == EMPTY
    }

    /// Whether it has every tuple.
    pub fn is_all(&self) -> bool {
        *self.0 == UNIT
    }

    pub(crate) fn root(&self) -> Node {
        *self.0
    }
}

/// The node that is being built at one height. There is never more than one, since an operation
/// calls itself only for lower heights.
#[derive(Default)]
pub(crate) struct Frame {
    /// The child for each value. It is allocated at its first use.
    pub children: Vec<Node>,
    /// The values whose child is not empty.
    pub used: Vec<u32>,
    /// The values whose child has grown since its steps were last taken.
    pub waiting: VecDeque<u32>,
    pub is_waiting: Vec<bool>,
    /// For each value, the child of the node `spread`: the room that a saturation may fill.
    pub rooms: Vec<Node>,
    pub spread: Node,
    /// The operands, which must survive a collection.
    pub operands: [Node; 2],
}

type Watcher = dyn FnMut(Usage) -> ControlFlow<()> + Send + Sync;

/// The diagrams over one list of levels.
pub struct Forest {
    /// The number of values at each level.
    pub(crate) sizes: Vec<u32>,
    pub(crate) store: Store,
    pub(crate) cache: Cache,
    /// At each height, the node with every tuple.
    pub(crate) full: Vec<Node>,
    pub(crate) frames: Vec<Frame>,
    /// The edges of the nodes under construction, the lowest last.
    pub(crate) stack: Vec<Edge>,
    sets: Vec<Arc<Node>>,
    next_tag: Tag,
    limits: Limits,
    /// Garbage is collected when this many nodes are in use.
    threshold: usize,
    /// The work since the last report, and that before it.
    work: usize,
    reported: u64,
    /// The work at which an attempt is given up.
    deadline: u64,
    watcher: Option<Box<Watcher>>,
}

/// The tags below this belong to the operations that every forest has.
const FIRST_FREE_TAG: Tag = 8;
/// Garbage is not worth collecting among fewer nodes.
const FIRST_THRESHOLD: usize = 1 << 20;
/// Finding a node and remembering a result miss the processor's cache, and cost as much as this many edges.
pub(crate) const NODE_WORK: usize = 12;
const WORK_BETWEEN_REPORTS: usize = 1 << 14;
const MAX_CACHE_BYTES: usize = 1 << 30;

/// Runs one level of a recursion, on a new stretch of stack if the present one is nearly used up.
#[inline(always)]
pub(crate) fn deeper<T>(height: usize, level: impl FnOnce() -> T) -> T {
    const LEVELS_BETWEEN_CHECKS: usize = 32;
    const NEEDED: usize = 256 << 10;
    const STRETCH: usize = 16 << 20;
    if height.is_multiple_of(LEVELS_BETWEEN_CHECKS) {
        stacker::maybe_grow(NEEDED, STRETCH, level)
    } else {
        level()
    }
}

impl Forest {
    /// A forest whose level `k` has the values `0..sizes[k]`.
    ///
    /// # Panics
    ///
    /// If a size is 0.
    pub fn new(sizes: &[u32], limits: Limits) -> Forest {
        assert!(!sizes.contains(&0), "every level has a value");
        let mut store = Store::new();
        let mut full = vec![UNIT];
        for (level, &size) in sizes.iter().enumerate() {
            let edges: Vec<Edge> =
                (0..size).map(|value| Edge { value, child: full[level] }).collect();
            full.push(store.intern(&edges));
        }
        let mut forest = Forest {
            sizes: sizes.to_vec(),
            store,
            cache: Cache::new(MAX_CACHE_BYTES.min(limits.bytes / 4)),
            frames: full.iter().map(|_| Frame::default()).collect(),
            full,
            stack: Vec::new(),
            sets: Vec::new(),
            next_tag: FIRST_FREE_TAG,
            limits,
            threshold: 0,
            work: 0,
            reported: 0,
            deadline: u64::MAX,
            watcher: None,
        };
        forest.set_threshold(FIRST_THRESHOLD);
        forest
    }

    /// A second forest with all the sets and relations of this one, for another thread. What either makes
    /// from now on means nothing in the other. It has no watcher.
    pub fn fork(&self) -> Forest {
        let fresh = Forest::new(&self.sizes, self.limits);
        Forest {
            store: self.store.clone(),
            full: self.full.clone(),
            sets: self.sets.clone(),
            next_tag: self.next_tag,
            threshold: self.threshold,
            ..fresh
        }
    }

    /// Calls `watcher` often during long work. `Break` ends the work with [`Error::Stopped`].
    pub fn watch(&mut self, watcher: impl FnMut(Usage) -> ControlFlow<()> + Send + Sync + 'static) {
        self.watcher = Some(Box::new(watcher));
    }

    /// The number of values at each level.
    pub fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// The set with no tuple.
    pub fn none(&self) -> Set {
        Set(Arc::new(EMPTY))
    }

    /// The set with every tuple.
    pub fn all(&self) -> Set {
        Set(Arc::new(UNIT))
    }

    /// Whether `set` has the tuple whose value at each level `value` gives. O(levels).
    #[inline]
    pub fn contains(&self, set: &Set, value: impl Fn(usize) -> u32) -> bool {
        let mut node = set.root();
        let mut height = self.store.height(node);
        while node > UNIT && node != self.full[height] {
            height -= 1;
            node = self.store.child(node, value(height));
        }
        node != EMPTY
    }

    /// The number of nodes in the diagrams of `sets`.
    pub fn node_count<'a>(&self, sets: impl IntoIterator<Item = &'a Set>) -> usize {
        const TERMINALS: usize = 2;
        self.store.below(sets.into_iter().map(Set::root)).count_ones(..) - TERMINALS
    }

    /// `count` tags that no other operation has.
    pub(crate) fn fresh_tags(&mut self, count: usize) -> Tag {
        let first = self.next_tag;
        let count = Tag::try_from(count).ok();
        self.next_tag = count
            .and_then(|count| first.checked_add(count))
            .expect("fewer than 2³² operations are set up");
        first
    }

    /// Runs an operation from outside. Only its operands' sets are live when it starts, so if it runs
    /// out of room, it gets a second try without the garbage.
    pub(crate) fn run(
        &mut self,
        mut operation: impl FnMut(&mut Forest) -> Outcome,
    ) -> Outcome<Set> {
        self.collect_if_due()?;
        let mut result = operation(self);
        if matches!(result, Err(Error::Nodes { .. })) {
            self.unwind();
            self.collect();
            result = operation(self);
        }
        if result.is_err() {
            self.unwind();
        }
        Ok(self.keep(result?))
    }

    fn unwind(&mut self) {
        self.stack.clear();
        self.frames.fill_with(Frame::default);
    }

    /// The set of `node`, without the levels on top that it does not depend on.
    pub(crate) fn keep(&mut self, mut node: Node) -> Set {
        while let Some(child) = self.only_child(node) {
            node = child;
        }
        if self.sets.len() == self.sets.capacity() {
            self.sets.retain(|set| Arc::strong_count(set) > 1);
            self.sets.reserve(self.sets.len());
        }
        let set = Arc::new(node);
        self.sets.push(Arc::clone(&set));
        Set(set)
    }

    /// The child that every value of `node` has, if there is one.
    pub(crate) fn only_child(&self, node: Node) -> Option<Node> {
        let edges = self.store.edges(node);
        let child = edges.first()?.child;
        let is_complete = edges.len() == self.sizes[self.store.height(node) - 1] as usize;
        (is_complete && edges.iter().all(|edge| edge.child == child)).then_some(child)
    }

    /// `node` with free levels above it, up to `height`.
    pub(crate) fn lift(&mut self, mut node: Node, height: usize) -> Outcome {
        let own = self.store.height(node);
        if node == EMPTY || node == self.full[own] {
            return Ok(if node == EMPTY { EMPTY } else { self.full[height] });
        }
        for level in own..height {
            let start = self.stack.len();
            self.stack.extend((0..self.sizes[level]).map(|value| Edge { value, child: node }));
            node = self.finish_node(start)?;
        }
        Ok(node)
    }

    /// The root of `set` over all levels.
    pub(crate) fn whole(&mut self, set: &Set) -> Outcome {
        self.lift(set.root(), self.sizes.len())
    }

    #[inline]
    pub(crate) fn push(&mut self, value: u32, child: Node) {
        if child != EMPTY {
            self.stack.push(Edge { value, child });
        }
    }

    /// The node of the edges that were pushed from `start` on.
    #[inline]
    pub(crate) fn finish_node(&mut self, start: usize) -> Outcome {
        let length = self.stack.len() - start;
        if self.store.len() > self.limits.nodes
            || self.store.edge_count() + length > Store::MAX_EDGES
        {
            return Err(Error::Nodes { limit: self.limits.nodes });
        }
        let node = self.store.intern(&self.stack[start..]);
        self.stack.truncate(start);
        self.spend(length + NODE_WORK)?;
        Ok(node)
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Outcome<()> {
        self.work += work;
        if self.work >= WORK_BETWEEN_REPORTS { self.report() } else { Ok(()) }
    }

    #[cold]
    fn report(&mut self) -> Outcome<()> {
        let usage = Usage { work: std::mem::take(&mut self.work), nodes: self.store.len() };
        self.reported += usage.work as u64;
        if self.store.bytes() + self.cache.bytes() > self.limits.bytes {
            return Err(Error::Memory { nodes: usage.nodes, limit: self.limits.bytes });
        }
        let stops = self.watcher.as_mut().is_some_and(|watcher| watcher(usage).is_break());
        if stops {
            self.deadline = u64::MAX;
        }
        if stops || self.reported > self.deadline { Err(Error::Stopped) } else { Ok(()) }
    }

    /// Runs `attempt`, and gives it up with `None` after about so much `work`.
    pub(crate) fn attempt<T>(
        &mut self,
        work: u64,
        attempt: impl FnOnce(&mut Forest) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        self.deadline = self.reported + work;
        let result = attempt(self);
        let is_spent = self.reported > std::mem::replace(&mut self.deadline, u64::MAX);
        match result {
            Err(Error::Stopped) if is_spent => Ok(None),
            result => result.map(Some),
        }
    }

    /// Every node still needed must be in a set or a frame.
    #[inline]
    pub(crate) fn collect_if_due(&mut self) -> Outcome<()> {
        if self.store.len() < self.threshold {
            return Ok(());
        }
        self.collect();
        // Collecting again and again for a few nodes would take for ever.
        if self.store.len() >= self.limits.nodes - self.limits.nodes / 4 {
            return Err(Error::Nodes { limit: self.limits.nodes });
        }
        // Results that were forgotten with the garbage may be needed again, so each wait is longer.
        self.set_threshold((2 * self.store.len()).max(self.threshold + self.threshold / 2));
        Ok(())
    }

    fn set_threshold(&mut self, nodes: usize) {
        self.threshold = nodes.min(self.limits.nodes - self.limits.nodes / 8);
    }

    #[cold]
    fn collect(&mut self) {
        self.sets.retain(|set| Arc::strong_count(set) > 1);
        let in_frames = self.frames.iter().flat_map(|frame| {
            frame
                .used
                .iter()
                .map(|&value| frame.children[value as usize])
                .chain(frame.operands)
                .chain([frame.spread])
        });
        let roots = self.sets.iter().map(|set| **set).chain(self.full.last().copied());
        let live = self.store.below(roots.chain(in_frames));
        self.store.sweep(&live);
        self.cache.sweep(&live);
    }
}
