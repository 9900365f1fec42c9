//! What every job works with: the limits, the files, and the front that asked.

use crate::error::{Error, Result};
use crate::front::{Front, Silent};
use crate::output::Output;
use crate::reading::named_for_its_kind;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};
use tctkit_automata::EventNames;
use tctkit_files::{Destination, FileStore, Item, Transaction};
use tctkit_formats::Format;
use tctkit_synthesis::Budget;

/// What one job works with. The default has the usual limits, and drops the warnings.
pub struct Context {
    /// The limits.
    pub budget: Budget,
    /// When the job's time limit ends. Work that the user could do without stops well before.
    pub deadline: Option<Instant>,
    /// What it reads and writes through.
    pub store: FileStore,
    /// Once this is set, no further file is written.
    pub stop: Arc<AtomicBool>,
    /// The names of the operands' events.
    pub(crate) names: EventNames,
    /// The file that the job's one model or problem came from.
    pub(crate) subject: Option<PathBuf>,
    front: Arc<dyn Front>,
    reading: Duration,
    writing: Duration,
}

impl Default for Context {
    fn default() -> Context {
        Context::new(Budget::default(), Arc::new(Silent))
    }
}

impl Context {
    /// When this `share` of the time that is left has passed, if there is a time limit.
    pub(crate) fn time_after(&self, share: f64) -> Option<Instant> {
        let now = Instant::now();
        self.deadline.map(|deadline| now + deadline.saturating_duration_since(now).mul_f64(share))
    }

    /// The budget for work that the user could do without. It ends halfway to the deadline of the whole job.
    pub(crate) fn until_halfway(&self) -> Budget {
        self.time_after(0.5).into_iter().fold(self.budget.clone(), Budget::until)
    }

    /// One with these limits, for this `front`.
    pub fn new(budget: Budget, front: Arc<dyn Front>) -> Context {
        Context {
            budget,
            deadline: None,
            store: FileStore::default(),
            stop: Arc::default(),
            names: EventNames::new(),
            subject: None,
            front,
            reading: Duration::ZERO,
            writing: Duration::ZERO,
        }
    }

    /// The time spent on reading, and that spent on writing.
    pub fn file_times(&self) -> [Duration; 2] {
        [self.reading, self.writing]
    }

    /// Passes a warning on to the front.
    pub fn warn(&self, text: impl Display) {
        self.front.warn(&text.to_string());
    }

    /// Has the store read something, and passes on its warnings.
    ///
    /// # Errors
    ///
    /// Those of `read`.
    pub fn read<T, E: Into<Error>>(
        &mut self,
        read: impl FnOnce(&mut FileStore) -> std::result::Result<T, E>,
    ) -> Result<T> {
        let start = Instant::now();
        let outcome = read(&mut self.store);
        self.pass_on_warnings();
        self.reading += start.elapsed();
        outcome.map_err(|error| named_for_its_kind(error.into()))
    }

    /// Writes all the files that `stage` produces, or none.
    ///
    /// # Errors
    ///
    /// Those of `stage`, or a file could not be moved into its place.
    pub fn write<T>(
        &mut self,
        stage: impl FnOnce(&mut Context, &mut Transaction) -> Result<T>,
    ) -> Result<T> {
        let start = Instant::now();
        let mut transaction = Transaction::until(Arc::clone(&self.stop));
        self.front.before_writing();
        let staged = stage(self, &mut transaction);
        self.pass_on_warnings();
        let staged = staged?;
        self.store.commit(transaction)?;
        self.pass_on_warnings();
        self.writing += start.elapsed();
        Ok(staged)
    }

    /// Writes results that lie in one folder.
    pub(crate) fn save(&mut self, files: &[(&Destination, Item)]) -> Result<()> {
        self.write(|Context { store, names, .. }, transaction| {
            Ok(store.stage(files, names, transaction)?)
        })
    }

    /// The file that `output` asks for. Events that are read afterwards get the labels of its folder.
    pub(crate) fn destination(
        &mut self,
        output: &Output,
        for_stream: Format,
    ) -> Result<Destination> {
        let destination = output.file(for_stream)?;
        self.store.home = destination.folder().map(Path::to_owned);
        Ok(destination)
    }

    /// `error` with the front's advice.
    pub(crate) fn word(&self, error: &Error) -> String {
        error.text(&*self.front)
    }

    pub(crate) fn pass_on_warnings(&mut self) {
        std::mem::take(&mut self.store.warnings).iter().for_each(|warning| self.warn(warning));
    }

    /// An error of work on the job's model. What is wrong with that model names its file.
    pub(crate) fn in_model(&self, error: impl Into<tctkit_files::Error>) -> Error {
        match &self.subject {
            Some(path) => error.into().in_model(path).into(),
            None => error.into().into(),
        }
    }
}
