//! What several commands need to make their requests.

use crate::args::{Options, system};
use crate::console::Console;
use crate::progress;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;
use tctkit_files::{Sources, Target, memory};
use tctkit_jobs::{Context, Control, Error, Result, System};
use tctkit_models::Simulator;
use tctkit_synthesis::Budget;

/// The context of a command with these `options`. Its time counts from now.
pub fn context(options: &Options) -> Context {
    let budget = Budget::default()
        .with_max_states(options.max_states)
        .with_max_nodes(options.max_nodes)
        .with_max_memory(memory::usable());
    let mut context = Context::new(progress::attach(budget, None), Arc::new(Console));
    context.deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    context.store.selection.clone_from(&options.automaton);
    context
}

/// Refuses a `path` that cannot be a folder. `reason` says why one is needed.
pub fn check_folder(path: &Path, reason: &str) -> Result<()> {
    if Target::of(path).is_file() && !path.is_file() {
        return Ok(());
    }
    Err(Error::new(format_args!("{}: {reason}, so -o needs a folder", path.display())))
}

impl system::System {
    pub fn sources(&self) -> Sources {
        Sources::new([&self.files, &self.plants, &self.specs, &self.supervisors].map(Vec::clone))
    }

    /// Its closed loop, in its first initial state.
    pub fn start(&self, context: &mut Context) -> Result<Simulator> {
        System::Files(self.sources()).start(context, Control::new(self.as_is, self.plant_only))
    }
}
