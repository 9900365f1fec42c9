//! Stops the program at its time limit, or before the machine's memory is gone.

use crate::answer::FAILED;
use crate::{cleanup, console, progress};
use std::time::Duration;
use tctkit_files::{Overrun, Watch};
use tctkit_jobs::Error;

pub fn start(time_limit: Option<Duration>) {
    const STACK_BYTES: usize = 256 << 10;
    let mut watch = Watch::start(time_limit);
    let keep_watch = move || {
        loop {
            std::thread::sleep(watch.pause());
            watch.check().unwrap_or_else(|overrun| stop(overrun));
        }
    };
    if let Err(error) = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(keep_watch) {
        console::warn(format_args!("time and memory are not watched: {error}"));
    }
}

fn stop(overrun: Overrun) -> ! {
    let help = match overrun {
        Overrun::Time(_) => "raise --time-limit",
        _ => "close other programs, or use a machine with more",
    };
    cleanup::stop(FAILED, || {
        let failure = Error::new(format_args!("{overrun}; {}", progress::so_far())).help(help);
        console::error(&failure);
        console::json_error(&failure.to_string());
    })
}
