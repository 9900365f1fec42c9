//! The nodes, each stored once.

use fixedbitset::FixedBitSet;
use hashbrown::HashTable;

/// A node's number. It stays the same until the node is collected.
pub(crate) type Node = u32;

/// The empty set, at every height.
pub(crate) const EMPTY: Node = 0;
/// The set of the tuple with no values.
pub(crate) const UNIT: Node = 1;

/// A node lists only the values whose child is not empty, ascending. Components with hundreds of
/// states seldom have many in one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub value: u32,
    pub child: Node,
}

#[derive(Clone, Copy, Default)]
struct Header {
    start: u32,
    length: u32,
    /// The node's level plus one.
    height: u32,
    hash: u32,
}

#[derive(Clone)]
pub(crate) struct Store {
    headers: Vec<Header>,
    edges: Vec<Edge>,
    unique: HashTable<Node>,
    free: Vec<Node>,
}

const ODD_MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

#[inline]
fn hash(edges: &[Edge]) -> u32 {
    let mix = |hash: u64, edge: &Edge| {
        let word = u64::from(edge.value) << 32 | u64::from(edge.child);
        (hash.rotate_left(26) ^ word).wrapping_mul(ODD_MIXER)
    };
    let mixed = edges.iter().fold(0, mix);
    ((mixed ^ mixed >> 32).wrapping_mul(ODD_MIXER) >> 32) as u32
}

/// The table uses both the lowest and the highest bits.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Store {
    /// The most edges that a header can address.
    pub const MAX_EDGES: usize = u32::MAX as usize;

    pub fn new() -> Store {
        Store {
            headers: vec![Header::default(); UNIT as usize + 1],
            edges: Vec::new(),
            unique: HashTable::new(),
            free: Vec::new(),
        }
    }

    /// The nodes in use, garbage included.
    #[inline]
    pub fn len(&self) -> usize {
        self.unique.len()
    }

    /// Every node's number is below this.
    pub fn bound(&self) -> usize {
        self.headers.len()
    }

    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.headers[..])
            + size_of_val(&self.edges[..])
            + self.unique.allocation_size()
    }

    #[inline]
    pub fn height(&self, node: Node) -> usize {
        self.headers[node as usize].height as usize
    }

    /// Where the edges of `node` lie. A collection moves them.
    #[inline]
    pub fn span(&self, node: Node) -> std::ops::Range<usize> {
        let header = &self.headers[node as usize];
        header.start as usize..(header.start + header.length) as usize
    }

    #[inline]
    pub fn edge(&self, at: usize) -> Edge {
        self.edges[at]
    }

    #[inline]
    pub fn edges(&self, node: Node) -> &[Edge] {
        &self.edges[self.span(node)]
    }

    #[inline]
    pub fn child(&self, node: Node, value: u32) -> Node {
        let edges = self.edges(node);
        match edges.get(value as usize) {
            // A node that lacks no earlier value needs no search.
            Some(edge) if edge.value == value => edge.child,
            _ => {
                edges.binary_search_by_key(&value, |e| e.value).map_or(EMPTY, |at| edges[at].child)
            }
        }
    }

    /// The node with these edges. Its children fix its height.
    #[inline]
    pub fn intern(&mut self, edges: &[Edge]) -> Node {
        let Some(first) = edges.first() else { return EMPTY };
        let hash = hash(edges);
        let is_same =
            |&node: &Node| self.headers[node as usize].hash == hash && self.edges(node) == edges;
        if let Some(&node) = self.unique.find(widened(hash), is_same) {
            return node;
        }

        let header = Header {
            start: self.edges.len() as u32,
            length: edges.len() as u32,
            height: self.headers[first.child as usize].height + 1,
            hash,
        };
        self.edges.extend_from_slice(edges);
        let node = self.free.pop().unwrap_or_else(|| {
            self.headers.push(header);
            self.headers.len() as Node - 1
        });
        self.headers[node as usize] = header;
        let headers = &self.headers;
        self.unique.insert_unique(widened(hash), node, |&n| widened(headers[n as usize].hash));
        node
    }

    /// The nodes at or below `roots`, the two terminals included.
    pub fn below(&self, roots: impl IntoIterator<Item = Node>) -> FixedBitSet {
        let mut seen = FixedBitSet::with_capacity(self.bound());
        let roots = roots.into_iter().chain([EMPTY, UNIT]);
        let mut work: Vec<Node> = roots.filter(|&root| !seen.put(root as usize)).collect();
        while let Some(node) = work.pop() {
            let children = self.edges(node).iter().map(|edge| edge.child);
            work.extend(children.filter(|&child| !seen.put(child as usize)));
        }
        seen
    }

    /// Frees every node that is not `live`, and closes the gaps between the edges.
    pub fn sweep(&mut self, live: &FixedBitSet) {
        self.unique.retain(|node| live.contains(*node as usize));
        let mut kept = Vec::new();
        for node in live.ones() {
            let start = kept.len() as u32;
            kept.extend_from_slice(self.edges(node as Node));
            self.headers[node].start = start;
        }
        self.edges = kept;
        self.free = live.zeroes().map(|node| node as Node).collect();
        // The lowest numbers are handed out first, which keeps the headers in use together.
        self.free.reverse();
    }
}
