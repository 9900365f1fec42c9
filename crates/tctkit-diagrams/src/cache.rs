//! Remembered results of operations on nodes.
//!
//! It grows while it is in use, so it seldom forgets. At its largest size a new result pushes out an
//! old one, which costs time and never correctness.

use crate::store::Node;
use fixedbitset::FixedBitSet;

/// Tells one operation from another. No operation has the tag 0, which marks a free entry.
pub(crate) type Tag = u32;

const WAYS: usize = 4;
const FIRST_BUCKETS: usize = 1 << 8;

#[derive(Clone, Copy, Default)]
struct Entry {
    key: [u32; 3],
    result: Node,
}

/// One cache line, with the newest entry first.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Bucket([Entry; WAYS]);

pub(crate) struct Cache {
    buckets: Vec<Bucket>,
    entries: usize,
    max_bytes: usize,
}

impl Cache {
    pub fn new(max_bytes: usize) -> Cache {
        Cache { buckets: vec![Bucket::default(); FIRST_BUCKETS], entries: 0, max_bytes }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.buckets[..])
    }

    #[inline]
    fn home(&self, [tag, a, b]: [u32; 3]) -> usize {
        let nodes = (u64::from(a) << 32 | u64::from(b)) ^ 0x243F_6A88_85A3_08D3;
        let product = u128::from(nodes) * u128::from(0x9E37_79B9_7F4A_7C15 ^ u64::from(tag) << 8);
        (product as u64 ^ (product >> 64) as u64) as usize & (self.buckets.len() - 1)
    }

    #[inline]
    pub fn get(&self, tag: Tag, a: Node, b: Node) -> Option<Node> {
        let key = [tag, a, b];
        let found = self.buckets[self.home(key)].0.iter().find(|entry| entry.key == key);
        found.map(|entry| entry.result)
    }

    #[inline]
    pub fn put(&mut self, tag: Tag, a: Node, b: Node, result: Node) {
        if self.entries > self.buckets.len() * WAYS / 2 && 2 * self.bytes() <= self.max_bytes {
            self.grow();
        }
        self.insert(Entry { key: [tag, a, b], result });
    }

    #[inline]
    fn insert(&mut self, entry: Entry) {
        let home = self.home(entry.key);
        let bucket = &mut self.buckets[home].0;
        self.entries += usize::from(bucket[WAYS - 1].key[0] == 0);
        *bucket = [entry, bucket[0], bucket[1], bucket[2]];
    }

    #[cold]
    fn grow(&mut self) {
        let doubled = vec![Bucket::default(); 2 * self.buckets.len()];
        self.entries = 0;
        for Bucket(entries) in std::mem::replace(&mut self.buckets, doubled) {
            for entry in entries.into_iter().rev().filter(|entry| entry.key[0] != 0) {
                self.insert(entry);
            }
        }
    }

    /// Forgets every result that mentions a node which is not `live`.
    pub fn sweep(&mut self, live: &FixedBitSet) {
        let is_live = |entry: &Entry| {
            let [tag, a, b] = entry.key;
            tag != 0 && [a, b, entry.result].iter().all(|&node| live.contains(node as usize))
        };
        self.entries = 0;
        for Bucket(entries) in &mut self.buckets {
            let kept = std::mem::take(entries).into_iter().filter(is_live);
            for (slot, entry) in entries.iter_mut().zip(kept) {
                *slot = entry;
                self.entries += 1;
            }
        }
    }
}
