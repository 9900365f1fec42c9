//! A map from one-word keys to state numbers, made for tables far larger than the cache.
//!
//! A general hash map takes two dependent cache misses for a lookup. Here a key lies beside its
//! number, and its place can be fetched ahead of time, so a batch of lookups overlaps its misses.

use foldhash::quality::FixedState;
use std::hash::BuildHasher;

/// The two halves of the key, and the number plus one. All zeros is a free slot.
type Slot = [u32; 3];

/// Lookups are prepared this many at a time. More would push each other out of the TLB.
const FETCHED: usize = 64;

#[inline]
fn slot(key: u64, number: u32) -> Slot {
    [key as u32, (key >> 32) as u32, number + 1]
}

#[derive(Debug)]
pub(super) struct WordMap {
    /// Probed linearly. The length is a power of two.
    slots: Vec<Slot>,
}

impl WordMap {
    pub fn with_room(keys: usize) -> WordMap {
        WordMap { slots: vec![[0; 3]; (keys + keys / 3 + 16).next_power_of_two()] }
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        FixedState::default().hash_one(key) as usize & (self.slots.len() - 1)
    }

    /// The slot that holds `key`, or else the free one where it belongs.
    #[inline]
    fn place(&self, key: u64) -> usize {
        self.place_from(self.home(key), key)
    }

    #[inline]
    fn place_from(&self, mut at: usize, key: u64) -> usize {
        while let [low, high, 1..=u32::MAX] = self.slots[at]
            && u64::from(high) << 32 | u64::from(low) != key
        {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    /// Interns each of `batch`, appending its number to `numbers` and, if it is new, itself to
    /// `known`, the keys so far.
    pub fn intern_all(&mut self, batch: &[u64], known: &mut Vec<u64>, numbers: &mut Vec<u32>) {
        for keys in batch.chunks(FETCHED) {
            self.make_room(known.len() + FETCHED);
            let mut homes = [0; FETCHED];
            homes.iter_mut().zip(keys).for_each(|(home, &key)| *home = self.home(key));
            // These loads bring the slots into the cache, and none waits for another.
            std::hint::black_box(homes.iter().fold(0, |sum, &home| sum ^ self.slots[home][2]));
            numbers.extend(keys.iter().zip(homes).map(|(&key, home)| {
                let at = self.place_from(home, key);
                if self.slots[at][2] == 0 {
                    known.push(key);
                    self.slots[at] = slot(key, known.len() as u32 - 1);
                }
                self.slots[at][2] - 1
            }));
        }
    }

    #[inline]
    pub fn get(&self, key: u64) -> Option<u32> {
        self.slots[self.place(key)][2].checked_sub(1)
    }

    /// The number of `key`, which is `count`, the number of keys so far, if it is new.
    #[inline]
    pub fn intern(&mut self, key: u64, count: u32) -> u32 {
        self.make_room(count as usize + 1);
        self.insert(key, count)
    }

    #[inline]
    fn insert(&mut self, key: u64, number: u32) -> u32 {
        let at = self.place(key);
        if self.slots[at][2] == 0 {
            self.slots[at] = slot(key, number);
        }
        self.slots[at][2] - 1
    }

    #[inline]
    fn make_room(&mut self, keys: usize) {
        while keys > self.slots.len() / 4 * 3 {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        // In the order of the old slots, the new ones are filled from two moving fronts.
        let doubled = vec![[0; 3]; 2 * self.slots.len()];
        for [low, high, number] in std::mem::replace(&mut self.slots, doubled) {
            if number > 0 {
                self.insert(u64::from(high) << 32 | u64::from(low), number - 1);
            }
        }
    }
}
