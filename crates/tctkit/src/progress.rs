//! The progress bar, which appears only on a terminal and only for long work.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use tctkit_files::Watch;
use tctkit_synthesis::{Budget, Progress};

const DELAY: Duration = Duration::from_millis(400);
const TOWARDS_TOTAL: &str = "{spinner} {msg} {wide_bar} {human_pos}/{human_len} {prefix} {elapsed}";
/// With no total, a bar would only mislead.
const OPEN_ENDED: &str = "{spinner} {msg}: {human_pos} {prefix}, {per_sec:0} {elapsed}";

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);
static LATEST: Mutex<Option<Progress>> = Mutex::new(None);

/// Whether Ctrl-C can stop the work without ending the program.
static STOP: AtomicU8 = AtomicU8::new(UNSTOPPABLE);
const UNSTOPPABLE: u8 = 0;
const STOPPABLE: u8 = 1;
const STOPPING: u8 = 2;

static SUGGESTS_NO_COUNT: AtomicBool = AtomicBool::new(false);

/// Says whether the present command could do without the count.
pub fn suggest_no_count(suggests: bool) {
    SUGGESTS_NO_COUNT.store(suggests, Ordering::Relaxed);
}

fn stage(progress: &Progress) -> String {
    let suggests = progress.is_counting() && SUGGESTS_NO_COUNT.load(Ordering::Relaxed);
    format!("{}{}", progress.stage, if suggests { " (--no-count skips this)" } else { "" })
}

/// Runs `work` so that the first Ctrl-C stops it at its next report of progress.
pub fn stoppable<T>(work: impl FnOnce() -> T) -> T {
    STOP.store(STOPPABLE, Ordering::SeqCst);
    let result = work();
    STOP.store(UNSTOPPABLE, Ordering::SeqCst);
    result
}

/// Asks [stoppable] work to stop. It is false if there is none, or if it was asked before.
pub fn interrupt() -> bool {
    STOP.compare_exchange(STOPPABLE, STOPPING, Ordering::SeqCst, Ordering::SeqCst).is_ok()
}

/// Makes `budget` feed the bar and [`so_far`], and stop on [`interrupt`] or after `time_limit`.
pub fn attach(budget: Budget, time_limit: Option<Duration>) -> Budget {
    let is_watched = std::io::stderr().is_terminal();
    let (start, watch) = (Instant::now(), Watch::start(time_limit));
    budget.with_progress(move |progress| {
        *LATEST.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
        if is_watched && start.elapsed() > DELAY {
            show(progress);
        }
        if watch.check_time().is_err() || STOP.load(Ordering::SeqCst) == STOPPING {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })
}

fn show(progress: Progress) {
    let mut slot = BAR.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(stale) = slot.take_if(|bar| bar.message() != stage(&progress)) {
        stale.finish_and_clear();
    }
    let bar = slot.get_or_insert_with(|| {
        let template = if progress.is_total { TOWARDS_TOTAL } else { OPEN_ENDED };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::new(progress.known as u64).with_style(style);
        let bar = bar
            .with_message(stage(&progress))
            .with_prefix(progress.unit)
            .with_position(progress.done as u64);
        // The rate is that since now, and not since nothing was done.
        bar.reset_eta();
        bar.enable_steady_tick(Duration::from_millis(200));
        bar
    });
    bar.set_position(progress.done as u64);
}

/// How far the work has come, for a message.
pub fn so_far() -> String {
    match *LATEST.lock().unwrap_or_else(PoisonError::into_inner) {
        None => "no construction had reported any progress yet".into(),
        Some(Progress { stage, unit, done, known, is_total: true, .. }) => {
            format!("{stage} had reached {done} of {known} {unit}")
        }
        Some(progress) => {
            format!("{} had reached {} {}", stage(&progress), progress.done, progress.unit)
        }
    }
}

/// Takes the bar off the screen. The next report brings it back.
pub fn clear() {
    if let Some(bar) = BAR.lock().unwrap_or_else(PoisonError::into_inner).take() {
        bar.finish_and_clear();
    }
}
