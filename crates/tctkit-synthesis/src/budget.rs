//! Limits and progress for long work.

use crate::Error;
use std::fmt;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use tctkit_automata::StateId;

/// How far a long procedure has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words for a person.
    pub stage: &'static str,
    /// The states dealt with.
    pub done: usize,
    /// The states known so far. It grows while a product is explored.
    pub known: usize,
}

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// The limits on a construction, and who is told of its progress.
#[derive(Clone)]
pub struct Budget {
    max_states: usize,
    max_nodes: usize,
    callback: Option<Arc<Callback>>,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget { max_states: Self::DEFAULT_STATES, max_nodes: Self::DEFAULT_NODES, callback: None }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("max_states", &self.max_states)
            .field("max_nodes", &self.max_nodes)
            .finish_non_exhaustive()
    }
}

impl Budget {
    /// The default limit on the states of one construction.
    pub const DEFAULT_STATES: usize = 100_000_000;

    /// The default limit on live BDD nodes.
    pub const DEFAULT_NODES: usize = 32_000_000;

    /// Limits the states of each construction.
    pub fn with_max_states(self, limit: usize) -> Budget {
        Budget { max_states: limit.min(StateId::LIMIT), ..self }
    }

    /// Limits the nodes of a construction on binary decision diagrams.
    pub fn with_max_nodes(self, limit: usize) -> Budget {
        Budget { max_nodes: limit.min(StateId::LIMIT), ..self }
    }

    /// Calls `callback` often during long work, from any thread. `Break` ends the work with
    /// [`Error::Interrupted`].
    pub fn with_progress(
        self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Budget {
        Budget { callback: Some(Arc::new(callback)), ..self }
    }

    /// The limit on states.
    pub fn max_states(&self) -> usize {
        self.max_states
    }

    /// The limit on BDD nodes.
    pub fn max_nodes(&self) -> usize {
        self.max_nodes
    }

    /// Enforces the state limit, and reports progress at every 1024th `done`.
    #[doc(hidden)]
    #[inline]
    pub fn check(&self, stage: &'static str, done: usize, known: usize) -> Result<(), Error> {
        self.advance(stage, done.saturating_sub(1)..done, known)
    }

    /// [`Budget::check`] after dealing with a whole range of states.
    #[inline]
    pub(crate) fn advance(
        &self,
        stage: &'static str,
        done: Range<usize>,
        known: usize,
    ) -> Result<(), Error> {
        if known > self.max_states {
            return Err(Error::StateLimit { stage, reached: known, limit: self.max_states });
        }
        if done.start / 1024 < done.end / 1024 {
            self.report(stage, done.end, known)
        } else {
            Ok(())
        }
    }

    /// Reports progress.
    #[doc(hidden)]
    pub fn report(&self, stage: &'static str, done: usize, known: usize) -> Result<(), Error> {
        match &self.callback {
            Some(callback) if callback(Progress { stage, done, known }).is_break() => {
                Err(Error::Interrupted)
            }
            _ => Ok(()),
        }
    }
}
