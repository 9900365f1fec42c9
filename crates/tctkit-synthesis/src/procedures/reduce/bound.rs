//! A lower bound on the size of any control-equivalent supervisor.
//!
//! Two states are incompatible when some string that both allow leads to a conflict. No supervisor
//! can serve both with one state, so any set of mutually incompatible states gives a bound.

use super::demands::Demands;
use hashbrown::HashSet;

/// The state pairs that the whole search may look at. Stopping early only weakens the bound.
const EFFORT: usize = 1_000_000;

/// The state pairs that one question may look at, before its states are taken as compatible.
const EFFORT_PER_PAIR: usize = 256;

/// The size of the largest set of mutually incompatible states that a greedy search finds.
pub(super) fn lower_bound(demands: &Demands) -> usize {
    let size = demands.size() as u32;
    let mut search = Search { demands, effort: 0, seen: HashSet::new(), queue: Vec::new() };
    // States that refuse the most conflict the most.
    let mut order: Vec<u32> = (0..size).collect();
    order.sort_by_cached_key(|&state| std::cmp::Reverse(demands.disabled(state).count()));
    let mut best = 0;
    for &start in order.iter().take(64) {
        let mut set = vec![start];
        for &state in &order {
            if search.effort > EFFORT {
                return best.max(set.len());
            }
            match set.iter().position(|&member| !search.incompatible(state, member)) {
                None => set.push(state),
                // The member that turned this state down is likely to turn down the next.
                Some(at) => set[..=at].rotate_right(1),
            }
        }
        best = best.max(set.len());
    }
    best
}

struct Search<'a> {
    demands: &'a Demands,
    effort: usize,
    seen: HashSet<(u32, u32)>,
    queue: Vec<(u32, u32)>,
}

impl Search<'_> {
    fn incompatible(&mut self, x: u32, y: u32) -> bool {
        let demands = self.demands;
        self.effort += 1;
        if demands.conflict(x, y) {
            return true;
        }
        self.seen.clear();
        self.queue.clear();
        self.queue.push((x, y));
        for next in 0..EFFORT_PER_PAIR {
            let Some(&(x, y)) = self.queue.get(next) else { break };
            self.effort += 1;
            for bit in demands.allowed(x).filter(|&bit| demands.allows(y, bit)) {
                let pair = (demands.target(x, bit), demands.target(y, bit));
                if demands.conflict(pair.0, pair.1) {
                    return true;
                }
                if pair.0 != pair.1 && self.seen.insert(pair) {
                    self.queue.push(pair);
                }
            }
        }
        false
    }
}
