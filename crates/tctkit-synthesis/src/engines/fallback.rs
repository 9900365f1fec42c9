//! A supervisor that is kept in case its count reaches a limit.
//!
//! Counting can cost far more than finding the supervisor, because only the count needs the reachable
//! states of the whole model. A strategy that fails while it counts leaves its supervisor here. If no other
//! strategy finishes, the user still gets the verdict and the guards.

use crate::engines::symbolic::Encoding;
use crate::error::COUNTING_FOUND;
use crate::{Budget, Error, Progress};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Instant;
use tctkit_diagrams::Set;

/// The supervisor is what the product of these sets reaches.
pub(super) type Pieces = Vec<(Encoding, Set)>;

pub(super) struct Fallback {
    /// When the count is given up, if ever.
    deadline: Option<Instant>,
    is_found: Arc<AtomicBool>,
    kept: Mutex<Option<Pieces>>,
    /// The limit that ended the count, once the kept supervisor has been taken.
    pub limit: OnceLock<Error>,
}

impl Fallback {
    pub fn new(deadline: Option<Instant>) -> Fallback {
        Fallback {
            deadline,
            is_found: Arc::default(),
            kept: Mutex::default(),
            limit: OnceLock::new(),
        }
    }

    /// Once the supervisor is found, this budget says so in its reports and stops at the deadline.
    pub fn watching(&self, budget: &Budget) -> Budget {
        let (inner, is_found, deadline) =
            (budget.clone(), Arc::clone(&self.is_found), self.deadline);
        budget.clone().with_progress(move |progress| {
            if !is_found.load(Ordering::Relaxed) {
                inner.pass_on(progress)
            } else if has_passed(deadline) {
                ControlFlow::Break(())
            } else {
                inner.pass_on(Progress { stage: COUNTING_FOUND, ..progress })
            }
        })
    }

    /// Notes that all further work serves only the count.
    pub fn count_begins(&self) {
        self.is_found.store(true, Ordering::Relaxed);
    }

    /// Keeps one of the supervisors that it is given. Which one depends on their levels, and not on the
    /// order in which the threads come.
    pub fn keep(&self, pieces: Pieces) {
        let slots = |pieces: &Pieces| Vec::from_iter(pieces.iter().map(|(own, _)| own.slots()));
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.as_ref().is_none_or(|kept| slots(&pieces) < slots(kept)) {
            *kept = Some(pieces);
        }
    }

    /// The kept supervisor, if the synthesis ended with `error` only because of a limit.
    pub fn take(&self, error: Error) -> Result<Pieces, Error> {
        // An interruption before the deadline comes from the user, who wants all work to end.
        let is_wanted = error == Error::Interrupted && !has_passed(self.deadline);
        let kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner).take();
        let Some(pieces) = kept.filter(|_| error.is_limit() && !is_wanted) else {
            return Err(error);
        };
        self.limit.get_or_init(|| error);
        Ok(pieces)
    }
}

fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}
