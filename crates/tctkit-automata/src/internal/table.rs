//! Numbers packed states in the order they are met.

use super::word_map::WordMap;
use foldhash::fast::FixedState;
use hashbrown::HashTable;
use std::hash::BuildHasher;

/// A key space gets one slot for each key when it has at most this many keys for each expected
/// one, or is tiny anyway.
const DIRECT_SLOTS: usize = 4;
const TINY_BITS: usize = 12;

/// A set of keys of equal width, each with the number of its arrival.
#[derive(Debug)]
pub struct StateTable {
    words: usize,
    keys: Vec<u64>,
    count: u32,
    index: Index,
}

#[derive(Debug)]
enum Index {
    /// The number plus one, at the key.
    Direct(Vec<u32>),
    Word(WordMap),
    Words(HashTable<u32>),
}

fn hash(key: &[u64]) -> u64 {
    FixedState::default().hash_one(key)
}

impl StateTable {
    /// A table for keys of `bits` bits, of which about `expected` may come.
    pub fn new(bits: usize, expected: usize) -> StateTable {
        let dense = bits < 32 && 1 << bits <= expected.saturating_mul(DIRECT_SLOTS);
        let index = match bits {
            _ if dense || bits <= TINY_BITS => Index::Direct(vec![0; 1 << bits]),
            ..=64 => Index::Word(WordMap::with_room(expected)),
            _ => Index::Words(HashTable::new()),
        };
        StateTable { words: bits.div_ceil(64).max(1), keys: Vec::new(), count: 0, index }
    }

    /// The words in a key.
    pub fn words(&self) -> usize {
        self.words
    }

    /// The number of keys.
    #[inline]
    pub fn len(&self) -> usize {
        self.count as usize
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The key with this number.
    #[inline]
    pub fn key(&self, id: u32) -> &[u64] {
        &self.keys[id as usize * self.words..][..self.words]
    }

    /// All keys, end to end.
    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    /// All keys, end to end, without the index.
    pub fn into_keys(self) -> Vec<u64> {
        self.keys
    }

    /// Appends to `numbers` what [`StateTable::intern`] gives for each of `batch`, which lie end to
    /// end. For one-word keys this is much faster than one call for each.
    pub fn intern_all(&mut self, batch: &[u64], numbers: &mut Vec<u32>) {
        if let Index::Word(map) = &mut self.index {
            map.intern_all(batch, &mut self.keys, numbers);
            self.count = self.keys.len() as u32;
        } else {
            numbers.extend(batch.chunks_exact(self.words).map(|key| self.intern(key)));
        }
    }

    /// The number of `key`, if it was met.
    #[inline]
    pub fn find(&self, key: &[u64]) -> Option<u32> {
        match &self.index {
            Index::Direct(slots) => slots[key[0] as usize].checked_sub(1),
            Index::Word(map) => map.get(key[0]),
            Index::Words(table) => table.find(hash(key), |&id| self.key(id) == key).copied(),
        }
    }

    /// The number of `key`, which is the next free one when the key is new.
    #[inline]
    pub fn intern(&mut self, key: &[u64]) -> u32 {
        let StateTable { words, keys, count, index } = self;
        let id = match index {
            Index::Direct(slots) => {
                let slot = &mut slots[key[0] as usize];
                if *slot == 0 {
                    *slot = *count + 1;
                }
                *slot - 1
            }
            Index::Word(map) => map.intern(key[0], *count),
            Index::Words(table) => {
                let stored = |id: &u32| &keys[*id as usize * *words..][..*words];
                let entry = table.entry(hash(key), |id| stored(id) == key, |id| hash(stored(id)));
                *entry.or_insert(*count).get()
            }
        };
        if id == *count {
            keys.extend(key.iter().copied());
            *count += 1;
        }
        id
    }
}
