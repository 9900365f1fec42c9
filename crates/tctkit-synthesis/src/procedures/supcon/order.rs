//! TCT's numbering of a supervisor: the order in which a walk of the whole meet finds its states.

use crate::procedures::product::Pair;
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

/// Key spaces up to this many bits get one bit for each key: 32 MB at most, zeroed lazily.
const BIT_TABLE: usize = 28;

trait KeySet {
    /// Adds `key`, and tells whether it is new.
    fn add(&mut self, key: u64) -> bool;
    fn has(&self, key: u64) -> bool;
}

impl KeySet for FixedBitSet {
    #[inline]
    fn add(&mut self, key: u64) -> bool {
        !self.put(key as usize)
    }

    #[inline]
    fn has(&self, key: u64) -> bool {
        self.contains(key as usize)
    }
}

impl KeySet for HashSet<u64> {
    fn add(&mut self, key: u64) -> bool {
        self.insert(key)
    }

    fn has(&self, key: u64) -> bool {
        self.contains(&key)
    }
}

/// Puts `states`, whose keys are in `keys`, in the breadth-first order of `meet`.
pub(super) fn in_meet(
    meet: &Pair,
    keys: &[u64],
    states: &[u32],
    budget: &Budget,
) -> Result<Vec<u32>, Error> {
    let wanted: HashMap<u64, u32> = states.iter().map(|&s| (keys[s as usize], s)).collect();
    let found = if meet.bits() <= BIT_TABLE {
        walk(meet, &wanted, || FixedBitSet::with_capacity(1 << meet.bits()), budget)?
    } else {
        walk(meet, &wanted, HashSet::new, budget)?
    };
    Ok(found.iter().map(|key| wanted[key]).collect())
}

/// Walks the meet layer by layer, keeping no transitions, until all `wanted` keys are found.
fn walk<S: KeySet>(
    meet: &Pair,
    wanted: &HashMap<u64, u32>,
    new_set: impl Fn() -> S,
    budget: &Budget,
) -> Result<Vec<u64>, Error> {
    let (mut seen, mut is_wanted) = (new_set(), new_set());
    for &key in wanted.keys() {
        is_wanted.add(key);
    }
    seen.add(0);
    let mut found = Vec::with_capacity(wanted.len());
    let (mut layer, mut next_layer, mut done) = (vec![0], Vec::new(), 0);
    loop {
        found.extend(layer.iter().filter(|&&key| is_wanted.has(key)));
        if found.len() == wanted.len() {
            return Ok(found);
        }
        let known = done + layer.len();
        for &key in &layer {
            meet.offers(key, |_, next| {
                if let Some(next) = next
                    && seen.add(next)
                {
                    next_layer.push(next);
                }
            });
            done += 1;
            budget.check("the meet that TCT's numbering needs", done, known + next_layer.len())?;
        }
        std::mem::swap(&mut layer, &mut next_layer);
        next_layer.clear();
    }
}
