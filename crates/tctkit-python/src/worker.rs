//! Long work runs on a thread of its own, while the caller watches for Ctrl-C and for the limits.
//!
//! So the caller gets control back at once, even from work that has yet to notice that it should stop.

use crate::failure::{Failure, Result};
use crate::front::Listener;
use crate::memory::FAILURES;
use pyo3::prelude::*;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use tctkit::files::{Watch, memory};
use tctkit::jobs::{Context, ErrorKind};
use tctkit::synthesis::{Budget, Error};

const STACK_BYTES: usize = 16 << 20;
/// Work that is told to stop while it writes gets this long to take its files back, in case Python exits next.
const GRACE: Duration = Duration::from_millis(500);

/// The package's `Limits`.
#[derive(Default, FromPyObject)]
pub struct Limits {
    max_states: Option<usize>,
    max_nodes: Option<usize>,
    seconds: Option<f64>,
}

/// Set to make work stop at its next report of progress.
pub type Stop = Arc<AtomicBool>;

impl Limits {
    fn time(&self) -> Option<Duration> {
        self.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
    }

    fn budget(&self, stop: Stop) -> Budget {
        Budget::default()
            .with_max_states(self.max_states.unwrap_or(Budget::DEFAULT_STATES))
            .with_max_nodes(self.max_nodes.unwrap_or(Budget::DEFAULT_NODES))
            .with_max_memory(memory::usable())
            .with_progress(move |_| {
                if stop.load(Ordering::Relaxed) {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })
    }
}

/// Runs `work` without the interpreter's lock. Its warnings are raised, and a panic in it becomes an exception.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    limits: &Limits,
    work: impl FnOnce(&mut Context) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    run_with(py, limits, &Stop::default(), work)
}

/// [`run`] for linear work on so many `transitions`. For a few, a thread is not worth its start.
pub fn run_if_large<T: Send + 'static>(
    py: Python<'_>,
    transitions: usize,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> PyResult<T> {
    const LARGE: usize = 1 << 14;
    if transitions < LARGE { Ok(work()?) } else { run_freely(py, |_| work()) }
}

/// [`run`] for a value that keeps its budget, and so has to be stopped by one flag every time.
pub fn run_with<T: Send + 'static>(
    py: Python<'_>,
    limits: &Limits,
    stop: &Stop,
    work: impl FnOnce(&mut Context) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = channel();
    let (failures, listener) = (FAILURES.load(Ordering::SeqCst), Arc::new(Listener::default()));
    let mut context = listener.context(py, limits.budget(Arc::clone(stop)));
    context.deadline = limits.time().and_then(|time| Instant::now().checked_add(time));
    context.stop = Arc::clone(stop);
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&mut context)));
        // Nobody is listening to work that was given up.
        let _ = sender.send((outcome, context));
    });
    thread.map_err(|error| Failure::from(Error::NoThread { cause: error.to_string() }))?;
    let receiver = Mutex::new(receiver);
    let wait = |time| {
        py.detach(|| receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(time))
    };
    let mut watch = Watch::start(limits.time());
    loop {
        match wait(watch.pause()) {
            Ok((Ok(Ok(value)), context)) => return listener.finish(py, context).map(|()| value),
            Ok((Ok(Err(failure)), _)) => return Err(failure.into()),
            Err(RecvTimeoutError::Timeout) => {}
            _ => {
                let cause = "the computation failed; this is a fault in tctkit";
                return Err(Failure::of_kind(ErrorKind::Internal, cause).into());
            }
        }
        let overrun = match FAILURES.load(Ordering::SeqCst) == failures {
            true => watch.check().map_err(|overrun| overrun.to_string()),
            false => Err("out of memory; what the computation held is lost to this process".into()),
        };
        let overrun = overrun.map_err(|cause| Failure::of_kind(ErrorKind::Limit, cause));
        if let Err(error) = py.check_signals().and_then(|()| Ok(overrun?)) {
            stop.store(true, Ordering::SeqCst);
            if listener.has_begun_writing.load(Ordering::SeqCst) {
                let _ = wait(GRACE);
            }
            return Err(error);
        }
    }
}

/// [`run`] for work that has no limits, such as reading a file.
pub fn run_freely<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&mut Context) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    run(py, &Limits::default(), work)
}
