//! The work that is left to an attempt.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// More work than any computation does.
const UNLIMITED: usize = usize::MAX;

/// The work that is left to one attempt, and to the attempts that it is a part of.
pub(crate) struct Allowance {
    left: AtomicUsize,
    outer: Option<Arc<Allowance>>,
}

impl Allowance {
    pub fn new(work: usize, outer: Option<Arc<Allowance>>) -> Allowance {
        Allowance { left: AtomicUsize::new(work), outer }
    }

    fn with_outer_ones(&self) -> impl Iterator<Item = &AtomicUsize> {
        std::iter::successors(Some(self), |inner| inner.outer.as_deref()).map(|one| &one.left)
    }

    /// The work after which this attempt or an outer one is given up.
    pub fn left(&self) -> usize {
        self.with_outer_ones().map(|left| left.load(Ordering::Relaxed)).min().unwrap_or(UNLIMITED)
    }

    /// Counts `work` against this attempt and the outer ones, and tells whether all have some left.
    pub fn spend(&self, work: usize) -> bool {
        let mut has_some = true;
        for left in self.with_outer_ones() {
            let rest = left.load(Ordering::Relaxed).saturating_sub(work);
            left.store(rest, Ordering::Relaxed);
            has_some &= rest > 0;
        }
        has_some
    }

    /// Lifts the limit, and tells whether it had been reached. The value that an attempt returns may
    /// keep its budget, and later work on that value must not be stopped by the ended attempt.
    pub fn end(&self) -> bool {
        self.left.swap(UNLIMITED, Ordering::Relaxed) == 0
    }
}
