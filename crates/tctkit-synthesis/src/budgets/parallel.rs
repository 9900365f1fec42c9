//! Work for a second core. Threads are started only while there is work for them, so a forked process
//! misses none. Where none can be started, the caller does the work alone, with the same result.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, Builder};

const STACK_BYTES: usize = 8 << 20;

/// Runs both, side by side if possible.
pub(crate) fn both(first: impl FnMut() + Send, second: impl FnOnce()) {
    let first = Mutex::new(first);
    let run_first = || first.lock().unwrap_or_else(PoisonError::into_inner)();
    thread::scope(|scope| {
        let helper = Builder::new().spawn_scoped(scope, run_first);
        second();
        helper.map_or_else(
            |_| run_first(),
            |helper| helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
        );
    });
}

/// `work` of each number below `count`, on as many threads as there are cores.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        numbers.take_while(|&at| at < count).map(|at| (at, work(at))).collect::<Vec<_>>()
    };
    let threads = if count > 1 {
        thread::available_parallelism().map_or(1, usize::from).min(count)
    } else {
        1
    };
    let mut results = thread::scope(|scope| {
        let start = |_| Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, take_turns).ok();
        let helpers: Vec<_> = (1..threads).map_while(start).collect();
        let mut results = take_turns();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(at, _)| at);
    results.into_iter().map(|(_, result)| result).collect()
}
