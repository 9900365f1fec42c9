//! The progress bar, which appears only on a terminal and only for long work.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use tctkit_synthesis::Budget;

const DELAY: Duration = Duration::from_millis(400);

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Makes `budget` feed the bar.
pub fn attach(budget: Budget) -> Budget {
    if !std::io::stderr().is_terminal() {
        return budget;
    }
    let start = Instant::now();
    budget.with_progress(move |progress| {
        if start.elapsed() > DELAY {
            let mut bar = BAR.lock().unwrap_or_else(PoisonError::into_inner);
            let bar = bar.get_or_insert_with(new_bar);
            if bar.message() != progress.stage {
                bar.set_message(progress.stage);
            }
            bar.set_length(progress.known as u64);
            bar.set_position(progress.done as u64);
        }
        ControlFlow::Continue(())
    })
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template(
        "{spinner} {msg} {wide_bar} {human_pos}/{human_len} {elapsed}",
    );
    let bar = ProgressBar::new(0).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}

/// Takes the bar off the screen. The next report brings it back.
pub fn clear() {
    if let Some(bar) = BAR.lock().unwrap_or_else(PoisonError::into_inner).take() {
        bar.finish_and_clear();
    }
}
