//! Running a script.

use super::log::Log;
use super::parse::Script;
use super::record::{Logged, Record};
use super::workspace::Workspace;
use crate::call::{Call, Outcome};
use crate::notation::{self, Claims, Line, Name, Step};
use crate::verify::agent_comes_first;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use tctkit_automata::Event;
use tctkit_files::{Error, Filling, Job, Standing, Value, Warning, paths, words};
use tctkit_formats::makeit::Entry;
use tctkit_formats::{Content, Format};
use tctkit_synthesis::Budget;

const SIDES: [&str; 2] = ["the script", "the result"];

/// What a script did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Made {
    /// Its entries, with their sizes and verdicts.
    pub entries: Vec<Logged>,
    /// The automata and control data that were written.
    pub files: Vec<PathBuf>,
    /// Sizes and verdicts that differ from the script's, and the like.
    pub warnings: Vec<Warning>,
}

struct Run<'a> {
    script: &'a Script,
    workspace: Workspace,
    budget: &'a Budget,
    records: Vec<Record>,
    /// For each name, the records of its reading that nothing has overwritten yet.
    inputs: HashMap<(String, bool), Vec<usize>>,
    /// For each name that was defined, whether its last entry states its result rightly.
    is_stated: HashMap<(String, bool), bool>,
}

impl Script {
    /// Runs it, writes each result into `folder`, and adds to the `MAKEIT.TXT` there. If any line
    /// fails, nothing is written.
    ///
    /// A name that the script does not define is copied from the `.DES` or `.ADS` file beside it, or
    /// else is taken from `folder`. Files are written in `dialect`, or else in that of `folder`, of the
    /// first binary input, or of 64-bit TCT. A log that already ends with this run is left as it is.
    ///
    /// # Errors
    ///
    /// A line failed, or a file could not be written. The error names the line or the file.
    pub fn make(
        &self,
        folder: &Path,
        dialect: Option<Format>,
        budget: &Budget,
    ) -> Result<Made, Error> {
        let mut workspace = Workspace::new(folder)?;
        workspace.store.warnings.clone_from(&self.warnings);
        if let Some(path) = &self.path {
            let words = self
                .entries
                .iter()
                .flat_map(|entry| entry.text.split(|c: char| !c.is_ascii_digit()));
            let numbers: Vec<Event> = words.filter_map(Event::spelled).collect();
            workspace.add_source(paths::folder_of(path), &numbers)?;
        }
        let lines = self.lines(&workspace)?;

        let mut run = Run {
            script: self,
            workspace,
            budget,
            records: Vec::new(),
            inputs: HashMap::new(),
            is_stated: HashMap::new(),
        };
        for (done, (entry, line)) in self.entries.iter().zip(lines).enumerate() {
            budget.report_share("the script", "lines", done, self.entries.len())?;
            run.line(entry, line).map_err(|error| self.failure(entry.line, &entry.text, error))?;
        }
        // The last chance to be stopped, for steps that report no progress.
        budget.report_share("the script", "lines", self.entries.len(), self.entries.len())?;
        run.commit(folder, dialect)
    }

    /// Finds the mistakes that need no computation.
    fn lines(&self, workspace: &Workspace) -> Result<Vec<Line>, Error> {
        let mut defined = HashSet::new();
        let mut check = |entry: &Entry| -> Result<Line, Error> {
            let line = Line::read(entry, workspace.vocabulary())?;
            match &line {
                Line::Load(name) => _ = workspace.locate(name)?,
                Line::Run(step) => {
                    for name in step.operands.iter().filter(|name| !defined.contains(&name.key())) {
                        workspace.locate(name)?;
                    }
                }
            }
            defined.extend(notation::result_names(entry).iter().map(Name::key));
            Ok(line)
        };
        self.entries
            .iter()
            .map(|entry| check(entry).map_err(|error| self.failure(entry.line, &entry.text, error)))
            .collect()
    }
}

impl Run<'_> {
    fn warn(&mut self, entry: &Entry, text: String) {
        self.workspace.store.warnings.push(self.script.warning(entry.line, text));
    }

    /// Reads the file of `name`. The log has an entry for it if it is a copy, or if `is_asked`.
    fn load(&mut self, name: &Name, is_asked: bool) -> Result<Rc<Value>, Error> {
        let loaded = self.workspace.load(name)?;
        let value = Rc::clone(&loaded.value);
        self.inputs.entry(name.key()).or_default().push(self.records.len());
        self.records.push(Record::Input {
            name: name.clone(),
            value,
            is_logged: is_asked || loaded.is_copy,
            is_overwritten: false,
        });
        Ok(loaded.value)
    }

    fn value(&mut self, name: &Name) -> Result<Rc<Value>, Error> {
        self.workspace.get(name).map_or_else(|| self.load(name, false), Ok)
    }

    fn overwrite(&mut self, overwritten: &Name, is_stated: bool) {
        for at in self.inputs.remove(&overwritten.key()).unwrap_or_default() {
            if let Record::Input { is_overwritten, .. } = &mut self.records[at] {
                *is_overwritten = true;
            }
        }
        self.is_stated.insert(overwritten.key(), is_stated);
    }

    fn line(&mut self, entry: &Entry, line: Line) -> Result<(), Error> {
        let claims = Claims::of(entry);
        let mut step = match line {
            Line::Run(step) => step,
            Line::Load(name) => {
                self.overwrite(&name, true);
                let value = self.load(&name, true)?;
                if let Some(text) = value
                    .automaton()
                    .and_then(|stored| claims.against_size(0, stored, [SIDES[0], "its file"]))
                {
                    self.warn(entry, text);
                }
                return Ok(());
            }
        };
        self.prepare(entry, &mut step)?;
        let outcome = self.outcome(&step, &claims)?;
        let disagreements = claims.against(&outcome, SIDES);
        if !disagreements.is_empty() {
            self.warn(entry, disagreements.join("\n"));
        }

        let mut explanation = outcome.finding.explain(&self.workspace.names);
        for text in notation::entries(&step, &outcome) {
            self.records.push(Record::Entry(Logged { text, explanation: explanation.take() }));
        }
        for (name, value) in step.results.iter().zip(outcome.values) {
            self.overwrite(name, !claims.is_empty() && disagreements.is_empty());
            self.workspace.define(name, value);
        }
        Ok(())
    }

    /// Reads the operands, and settles what the entry leaves open.
    fn prepare(&mut self, entry: &Entry, step: &mut Step) -> Result<(), Error> {
        for name in &step.operands {
            self.value(name)?;
        }
        self.restore_markers(entry, step);
        self.restore_timeout(entry, step);
        if let Some(name) = &step.control_data {
            self.check_control_data(entry, step, name)?;
        }
        let is_swapped =
            self.workspace.with_operands(&step.operands, |operands| match (&step.call, operands) {
                (Call::LocalizeSome, &[plant, second, third]) => {
                    agent_comes_first([plant, second, third], self.budget)
                }
                _ => Ok(None),
            });
        match is_swapped {
            Ok(Some(true)) => step.operands.swap(1, 2),
            Err(error) if error.is_limit() => return Err(error.into()),
            // The call itself reports an operand that does not suit it.
            _ => {}
        }
        for caution in
            self.workspace.with_operands(&step.operands, |operands| step.call.cautions(operands))
        {
            self.warn(entry, caution.text(&self.workspace.names));
        }
        Ok(())
    }

    fn restore_markers(&mut self, entry: &Entry, step: &mut Step) {
        let name = step.results.first().cloned();
        let Some((edit, name)) = step.matlab_create(entry).zip(name) else { return };
        let ending = match self.workspace.peek(&name) {
            Some(Content::Automaton(stored)) if edit.restore_markers(&stored) => {
                format!(
                    "so the markers are taken from {}: {}",
                    name.file(),
                    words::some(stored.marked_states())
                )
            }
            _ => "and no file gives the others; write them into this line".into(),
        };
        self.warn(entry, format!("{}, {ending}", Step::MATLAB_HABIT));
    }

    fn restore_timeout(&mut self, entry: &Entry, step: &mut Step) {
        let Some(name) = step.results.first().filter(|_| step.lacks_timeout(entry)).cloned() else {
            return;
        };
        let operands = step.operands.clone();
        let found = match self.workspace.peek(&name) {
            Some(Content::Automaton(stored)) => self
                .workspace
                .with_operands(&operands, |operands| step.restore_timeout(operands[0], &stored)),
            _ => None,
        };
        let ending = match found {
            Some(timeout) => format!("so it is taken from {}: {timeout}", name.file()),
            None => format!(
                "and no file gives it, so {} is taken; write it into this line",
                Step::UNLOGGED_TIMEOUT
            ),
        };
        self.warn(entry, format!("{}, {ending}", Step::MATLAB_TIMEOUT));
    }

    /// TCT's Supreduce would obey control data that are not the supervisor's. Ours has no use for them.
    fn check_control_data(&mut self, entry: &Entry, step: &Step, name: &Name) -> Result<(), Error> {
        let given = match self.value(name) {
            Err(Error::NotFound { .. }) => None,
            given => Some(given?),
        };
        let own = self.workspace.run(&Call::Condat, &step.operands, self.budget)?.values;
        let fault = match (given.as_deref(), &own[0]) {
            (Some(Value::ControlData(given)), Value::ControlData(own))
                if given.disablements() == own.disablements() =>
            {
                return Ok(());
            }
            (Some(_), _) => "is not the control data of this plant and supervisor",
            (None, _) => "does not exist",
        };
        self.warn(entry, format!("{} {fault}, so they are computed here", name.file()));
        Ok(())
    }

    /// The outcome of the first reading of `step` that agrees with the `claims`, or else of the first.
    fn outcome(&self, step: &Step, claims: &Claims) -> Result<Outcome, Error> {
        let run = |call: &Call| self.workspace.run(call, &step.operands, self.budget);
        let first = match (run(&step.call), &step.call) {
            // A size is only a claim here.
            (Err(Error::DropsStates), Call::Edit(edit)) => {
                run(&Call::Edit(crate::Edit { size: None, ..edit.clone() }))?
            }
            (first, _) => first?,
        };
        let agrees = |outcome: &Outcome| claims.against(outcome, SIDES).is_empty();
        if agrees(&first) {
            return Ok(first);
        }
        for call in &step.readings()[1..] {
            match run(call) {
                Ok(outcome) if agrees(&outcome) => return Ok(outcome),
                Err(error) if error.is_limit() => return Err(error),
                _ => {}
            }
        }
        Ok(first)
    }

    fn commit(mut self, folder: &Path, dialect: Option<Format>) -> Result<Made, Error> {
        let Workspace { transaction, store, .. } = &mut self.workspace;
        transaction.make_folder(folder)?;
        store.warnings.extend(transaction.lock(folder));
        let log = Log::of(&self.workspace.folder)?;
        let defined = log.names();
        let entries: Vec<Logged> =
            self.records.into_iter().filter_map(|record| record.into_entry(&defined)).collect();
        let texts: Vec<String> = entries.iter().map(|entry| entry.text.clone()).collect();

        let files = self.workspace.stage(dialect, self.script.path.is_some())?;
        let mut transaction = self.workspace.transaction;
        if let Some(script) = &self.script.path {
            self.workspace.store.note_text(script);
            // A later script may take the results of an earlier one as its operands, so they stay.
            transaction.fill(Filling::new(folder, Job::adding("make", "log")));
        }
        let is_logged_already = match &self.script.path {
            Some(path) if paths::is_same(path, &log.path) => {
                self.is_stated.values().all(|&is_stated| is_stated)
            }
            Some(_) => log.ends_with(&texts),
            None => texts.is_empty(),
        };
        if !is_logged_already {
            let path = log.path.clone();
            transaction.stage_bytes(&path, log.with(&texts))?;
            transaction.regard(&path, Standing::Extended);
        }
        self.workspace.store.commit(transaction)?;
        Ok(Made { entries, files, warnings: self.workspace.store.warnings })
    }
}
