//! Limits and progress for long work.

use crate::Error;
use crate::budgets::allowance::Allowance;
use crate::budgets::work_clock::WorkClock;
use std::fmt;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::time::Instant;
use tctkit_automata::StateId;
use tctkit_diagrams::{Forest, Limits};

/// How far a long procedure has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words for a person.
    pub stage: &'static str,
    /// What is being counted, in the plural: states, say, or nodes.
    pub unit: &'static str,
    /// How many are dealt with.
    pub done: usize,
    /// How many are known so far. It grows while a product is explored.
    pub known: usize,
    /// Whether `known` is all that there will be, so that a share of it means something.
    pub is_total: bool,
}

impl Progress {
    /// Whether this work serves the number of states, and guards could be found without it.
    pub fn is_counting(&self) -> bool {
        [crate::error::COUNTING, crate::error::COUNTING_FOUND].contains(&self.stage)
    }
}

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// The limits on a construction, and who is told of its progress.
#[derive(Clone)]
pub struct Budget {
    max_states: usize,
    max_nodes: usize,
    max_memory: usize,
    callback: Option<Arc<Callback>>,
    /// Its place in a race, if it is in one.
    work_clock: Option<WorkClock>,
    /// The work that is left to an attempt, which is given up when that is spent.
    allowance: Option<Arc<Allowance>>,
    /// The clock of its race counts its work divided by this.
    favour: usize,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget {
            max_states: Self::DEFAULT_STATES,
            max_nodes: Self::DEFAULT_NODES,
            max_memory: usize::MAX,
            callback: None,
            work_clock: None,
            allowance: None,
            favour: 1,
        }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("max_states", &self.max_states)
            .field("max_nodes", &self.max_nodes)
            .field("max_memory", &self.max_memory)
            .finish_non_exhaustive()
    }
}

impl Budget {
    /// The default limit on the states of one construction.
    pub const DEFAULT_STATES: usize = 100_000_000;

    /// The default limit on live nodes of decision diagrams.
    pub const DEFAULT_NODES: usize = 32_000_000;

    /// Limits the states of each construction.
    pub fn with_max_states(self, limit: usize) -> Budget {
        Budget { max_states: limit.min(StateId::LIMIT), ..self }
    }

    /// A copy for a step that is given up at this many `states`, or at the limit if that is lower.
    pub fn with_at_most_states(&self, states: usize) -> Budget {
        self.clone().with_max_states(states.min(self.max_states))
    }

    /// Limits the nodes of a construction on decision diagrams. Nothing is allocated for them ahead.
    pub fn with_max_nodes(self, limit: usize) -> Budget {
        Budget { max_nodes: limit.min(StateId::LIMIT), ..self }
    }

    /// Limits the bytes of products and decision diagrams, as estimated from their tables. There is
    /// no such limit by default.
    pub fn with_max_memory(self, limit: usize) -> Budget {
        Budget { max_memory: limit, ..self }
    }

    /// Calls `callback` often during long work, from any thread. `Break` ends the work with
    /// [`Error::Interrupted`].
    pub fn with_progress(
        self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Budget {
        Budget { callback: Some(Arc::new(callback)), ..self }
    }

    /// Also ends the work with [`Error::Interrupted`] at its first report of progress after `deadline`.
    pub fn until(self, deadline: Instant) -> Budget {
        let inner = self.clone();
        self.with_progress(move |progress| {
            if Instant::now() >= deadline {
                ControlFlow::Break(())
            } else {
                inner.pass_on(progress)
            }
        })
    }

    /// Gives `progress` to its callback, for a budget that wraps this one.
    pub(crate) fn pass_on(&self, progress: Progress) -> ControlFlow<()> {
        self.callback.as_ref().map_or(ControlFlow::Continue(()), |callback| callback(progress))
    }

    /// The limit on states.
    pub fn max_states(&self) -> usize {
        self.max_states
    }

    /// The limit on nodes.
    pub fn max_nodes(&self) -> usize {
        self.max_nodes
    }

    /// The limit on memory.
    pub fn max_memory(&self) -> usize {
        self.max_memory
    }

    /// What is left to an attempt, if this is one.
    pub(crate) fn allowance(&self) -> Option<usize> {
        self.allowance.as_ref().map(|allowance| allowance.left())
    }

    /// A strategy's own clock takes the place of any allowance, which threads could not share fairly.
    /// The race charges the allowance when it is over.
    pub(crate) fn with_clock(self, work_clock: WorkClock) -> Budget {
        Budget { work_clock: Some(work_clock), allowance: None, ..self }
    }

    /// For a way that is so likely to win that the others in its race get only 1/`favour` of its time.
    pub(crate) fn favoured(&self, favour: usize) -> Budget {
        Budget { favour, ..self.clone() }
    }

    /// Counts work, in about nanoseconds. In a race, this is where a strategy waits for the others or
    /// learns that it has lost.
    ///
    /// # Errors
    ///
    /// The work was interrupted, or its allowance is used up.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Error> {
        if self.allowance.as_ref().is_some_and(|allowance| !allowance.spend(work)) {
            return Err(Error::SPENT);
        }
        self.work_clock
            .as_ref()
            .map_or(Ok(()), |work_clock| work_clock.advance((work / self.favour) as u64))
    }

    /// Runs `attempt`, and gives it up with `None` once it has spent `work`.
    ///
    /// If this budget is itself that of an attempt, the work counts against both. When the outer one
    /// runs out, the result is an error, which the outer attempt turns into its own `None`.
    ///
    /// # Errors
    ///
    /// The work failed for another reason than its own allowance.
    pub fn attempt<T>(
        &self,
        work: usize,
        attempt: impl FnOnce(&Budget) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let allowance = Arc::new(Allowance::new(work, self.allowance.clone()));
        let result = attempt(&Budget { allowance: Some(Arc::clone(&allowance)), ..self.clone() });
        let is_spent = allowance.end();
        match result {
            Err(error) if error.is_stop() && self.allowance() == Some(0) => Err(Error::SPENT),
            Err(error) if error.is_stop() && is_spent => Ok(None),
            result => result.map(Some),
        }
    }

    /// Enforces the memory limit on a construction that needs `bytes` for the states `reached`.
    ///
    /// # Errors
    ///
    /// That is more than the limit on memory.
    pub fn check_memory(
        &self,
        stage: &'static str,
        reached: usize,
        bytes: usize,
    ) -> Result<(), Error> {
        if bytes > self.max_memory {
            return Err(Error::MemoryLimit {
                stage,
                reached,
                unit: "states",
                limit: self.max_memory,
            });
        }
        Ok(())
    }

    /// A forest that obeys this budget.
    #[doc(hidden)]
    pub fn forest(&self, sizes: &[u32]) -> Forest {
        let mut forest =
            Forest::new(sizes, Limits { nodes: self.max_nodes, bytes: self.max_memory });
        self.watch(&mut forest);
        forest
    }

    /// Makes further work in `forest` count for this budget.
    #[doc(hidden)]
    pub fn watch(&self, forest: &mut Forest) {
        self.watch_as(forest, crate::error::DIAGRAMS);
    }

    /// The same, and reports it as this `stage`.
    pub(crate) fn watch_as(&self, forest: &mut Forest, stage: &'static str) {
        /// The nanoseconds that a unit of a forest's work takes, about.
        const PRICE: usize = 24;
        let budget = self.clone();
        forest.watch(move |usage| {
            let progress = Progress {
                stage,
                unit: "nodes",
                done: usage.nodes,
                known: usage.nodes,
                is_total: false,
            };
            match budget.spend(usage.work * PRICE).and_then(|()| budget.tell(progress)) {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        });
    }

    /// Enforces the state limit, and reports progress at every 1024th `done`.
    ///
    /// # Errors
    ///
    /// The states are more than the limit, or the work was interrupted.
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
    ///
    /// # Errors
    ///
    /// The work was interrupted, or its allowance is used up.
    pub fn report(&self, stage: &'static str, done: usize, known: usize) -> Result<(), Error> {
        self.tell(Progress { stage, unit: "states", done, known, is_total: false })
    }

    /// Reports progress towards a known `total`.
    ///
    /// # Errors
    ///
    /// The work was interrupted, or its allowance is used up.
    pub fn report_share(
        &self,
        stage: &'static str,
        unit: &'static str,
        done: usize,
        total: usize,
    ) -> Result<(), Error> {
        self.tell(Progress { stage, unit, done, known: total, is_total: true })
    }

    fn tell(&self, progress: Progress) -> Result<(), Error> {
        let Some(callback) = &self.callback else { return Ok(()) };
        if !self.work_clock.as_ref().is_none_or(WorkClock::reports_progress)
            || callback(progress).is_continue()
        {
            return Ok(());
        }
        if let Some(work_clock) = &self.work_clock {
            work_clock.call_off();
        }
        Err(Error::Interrupted)
    }
}
