//! The greedy search for a control congruence.

use super::demands::Demands;
use crate::procedures::graph::{self, NONE};
use crate::{Budget, Error};

/// The cell of each state in the smallest congruence found. Cells are numbered by lowest member.
pub(super) fn smallest_congruence(demands: &Demands, budget: &Budget) -> Result<Vec<u32>, Error> {
    // About the same effort for every size, since an attempt is quadratic.
    let attempts = ((1 << 22) / demands.size().max(1).pow(2)).clamp(2, 64);
    let attempt = |number| {
        let order = state_order(demands, number);
        let roots = Merger::new(demands.reordered(&order)).run(budget)?;
        let (mut numbers, mut count) = (vec![NONE; order.len()], 0);
        let cell_of = |position: &u32| {
            let number = &mut numbers[roots[*position as usize] as usize];
            if *number == NONE {
                (*number, count) = (count, count + 1);
            }
            *number
        };
        let cells: Vec<u32> = graph::positions(order.len(), &order).iter().map(cell_of).collect();
        Ok((count, cells))
    };
    let results: Result<Vec<_>, Error> =
        crate::budgets::parallel::map(attempts, attempt).into_iter().collect();
    Ok(results?.into_iter().min_by_key(|&(count, _)| count).map(|(_, c)| c).unwrap_or_default())
}

/// TCT's order first; then the most demanding states first; then seeded shuffles.
fn state_order(demands: &Demands, attempt: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..demands.size() as u32).collect();
    let weight = |state| demands.sets_of(state).iter().map(|word| word.count_ones()).sum::<u32>();
    match attempt {
        0 => {}
        1 => order.sort_by_key(|&state| std::cmp::Reverse(weight(state))),
        _ => fastrand::Rng::with_seed(attempt as u64).shuffle(&mut order),
    }
    order
}

/// Cells as a union-find forest whose roots are their lowest states and hold their joint demands.
struct Merger {
    cells: Demands,
    parent: Vec<u32>,
    pending: Vec<(u32, u32)>,
    /// The unions of the present attempt, as (root, absorbed), and each root's sets before it.
    unions: Vec<(u32, u32)>,
    saved_sets: Vec<u64>,
}

impl Merger {
    fn new(cells: Demands) -> Merger {
        let parent = (0..cells.size() as u32).collect();
        Merger { cells, parent, pending: Vec::new(), unions: Vec::new(), saved_sets: Vec::new() }
    }

    /// Lets each cell in turn absorb every later cell that it can. Returns each state's root.
    fn run(mut self, budget: &Budget) -> Result<Vec<u32>, Error> {
        let size = self.parent.len();
        // The roots that have not had their turn, descending.
        let mut waiting: Vec<u32> = (0..size as u32).rev().collect();
        while let Some(first) = waiting.pop() {
            budget.report_share("merging states", "states", size - waiting.len(), size)?;
            for &other in waiting.iter().rev() {
                if self.parent[other as usize] == other
                    && !self.cells.conflict(first, other)
                    && !self.merge(first, other)
                {
                    self.undo();
                }
            }
            waiting.retain(|&state| self.parent[state as usize] == state);
        }
        Ok((0..size as u32).map(|state| self.root(state)).collect())
    }

    #[inline]
    fn root(&self, mut state: u32) -> u32 {
        while self.parent[state as usize] != state {
            state = self.parent[state as usize];
        }
        state
    }

    /// Merges two cells and all that determinism then forces, until that meets a conflict.
    fn merge(&mut self, first: u32, other: u32) -> bool {
        self.unions.clear();
        self.saved_sets.clear();
        self.pending.clear();
        self.pending.push((first, other));
        let (words, events) = (self.cells.words, self.cells.alphabet.len());
        let mut next = 0;
        while let Some(&(x, y)) = self.pending.get(next) {
            next += 1;
            let (x, y) = (self.root(x), self.root(y));
            let (root, absorbed) = (x.min(y), x.max(y));
            if root == absorbed {
                continue;
            }
            // A cell that has had its turn already failed to absorb every cell that is left.
            if root < first || self.cells.conflict(root, absorbed) {
                return false;
            }
            self.unions.push((root, absorbed));
            self.saved_sets.extend(self.cells.sets_of(root).iter().copied());
            self.parent[absorbed as usize] = root;
            let (to, from) = (root as usize * 2 * words, absorbed as usize * 2 * words);
            for word in 0..words {
                let (had, mut gains) = (self.cells.sets[to + word], self.cells.sets[from + word]);
                self.cells.sets[to + word] |= gains;
                self.cells.sets[to + words + word] |= self.cells.sets[from + words + word];
                while gains != 0 {
                    let bit = word * 64 + gains.trailing_zeros() as usize;
                    gains &= gains - 1;
                    if bit == events {
                        break;
                    }
                    let target = self.cells.target(absorbed, bit);
                    if had >> (bit % 64) & 1 == 1 {
                        self.pending.push((self.cells.target(root, bit), target));
                    } else {
                        // Not undone: a target counts only while its bit is set.
                        self.cells.next[root as usize * events + bit] = target;
                    }
                }
            }
        }
        true
    }

    fn undo(&mut self) {
        let width = 2 * self.cells.words;
        for (&(root, absorbed), sets) in self.unions.iter().zip(self.saved_sets.chunks(width)).rev()
        {
            self.parent[absorbed as usize] = absorbed;
            self.cells.sets[root as usize * width..][..width].copy_from_slice(sets);
        }
    }
}
