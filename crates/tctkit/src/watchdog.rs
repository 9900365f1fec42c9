//! Stops the program at its time limit, or before the machine's memory is gone.
//!
//! It runs beside the work, so it also stops what reports no progress, such as a huge file being read.

use crate::answer::FAILED;
use crate::failure::Failure;
use crate::{cleanup, console, memory, progress};
use std::time::{Duration, Instant};

/// No program fills the memory's reserve in this time.
const PAUSE: Duration = Duration::from_millis(25);

pub fn start(time_limit: Option<Duration>) {
    let started = Instant::now();
    let watch = move || {
        // On a machine that is short of memory already, a small job is not the one to blame.
        let mut was_spare = false;
        loop {
            let left = time_limit.map_or(PAUSE, |limit| limit.saturating_sub(started.elapsed()));
            std::thread::sleep(left.min(PAUSE));
            if let Some(limit) = time_limit.filter(|&limit| started.elapsed() >= limit) {
                let cause = format!("stopped at the time limit of {} s", limit.as_secs_f64());
                stop(cause, "raise --time-limit");
            }
            match memory::spare() {
                Some(0) if was_spare => stop(
                    "stopped before running out of memory".into(),
                    "close other programs, or use a machine with more",
                ),
                spare => was_spare |= spare.is_some_and(|bytes| bytes > 0),
            }
        }
    };
    const STACK_BYTES: usize = 256 << 10;
    if let Err(error) = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(watch) {
        console::warn(format_args!("time and memory are not watched: {error}"));
    }
}

fn stop(cause: String, help: &str) -> ! {
    cleanup::stop(FAILED, || {
        let failure = Failure::new(format_args!("{cause}; {}", progress::so_far())).help(help);
        console::error(&failure);
        console::json_error(&failure.to_string());
    })
}
