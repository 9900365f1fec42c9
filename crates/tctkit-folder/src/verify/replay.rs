//! Runs through a log, keeping what each name stands for at each entry.

use super::judge::{Attempt, Judge, Reason, SIDES};
use super::stored::Stored;
use crate::call::Call;
use crate::notation::events::Vocabulary;
use crate::notation::{Claims, Line, Name, Step, result_names};
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::rc::Rc;
use tctkit_automata::{Automaton, EventNames};
use tctkit_files::{Error, Listing, Register, Value, paths, words};
use tctkit_formats::makeit::{self, Entry};
use tctkit_synthesis::Budget;

/// What became of a log entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// The replay agrees. There is a remark if the entry had to be read in a special way.
    Confirmed(Option<String>),
    /// The replay disagrees, with this evidence.
    Mismatched(String),
    /// It cannot be replayed, for this reason.
    Unverifiable(String),
}

/// Replays a `MAKEIT.TXT` in memory. Each entry's sizes and verdict are compared with the replay's,
/// and so is its file if no later entry overwrites that. Nothing is written.
///
/// # Errors
///
/// The log cannot be read. An entry that does not match is a result, and no error.
pub fn verify(log: &Path, budget: &Budget) -> Result<Vec<(Entry, Status)>, Error> {
    let entries = makeit::read(&paths::bytes(log)?).map_err(|error| Error::reading(log, error))?;
    let folder = paths::folder_of(log);
    let definitions = entries
        .iter()
        .flat_map(|entry| result_names(entry).into_iter().map(|name| (name.key(), entry.line)));
    let mut replay = Replay {
        folder: Listing::of(folder)?,
        // TCT's entries have no event names, so a broken map need not stop their replay.
        names: Register::of_folder(folder).unwrap_or_default().names,
        budget,
        last: definitions.collect(),
        known: HashMap::new(),
    };
    let statuses: Vec<Status> = entries.iter().map(|entry| replay.entry(entry)).collect();
    Ok(entries.into_iter().zip(statuses).collect())
}

/// What a value rests on, besides the log.
#[derive(Clone, Default)]
struct Basis {
    /// The line of a mismatch or a guess, and which it is.
    doubt: Option<(usize, &'static str)>,
    /// Files that the log never defined.
    unlogged: BTreeSet<String>,
}

/// What a name stands for.
#[derive(Clone, Default)]
struct Known {
    /// One automaton or, after a mismatch, the replay's and the file's: TCT may have used either.
    versions: Vec<Rc<Automaton>>,
    basis: Basis,
}

/// An entry's status, and the replay's versions of each result. The files are further versions.
#[derive(Default)]
struct Replayed {
    versions: Vec<Vec<Automaton>>,
    basis: Basis,
}

struct Replay<'a> {
    folder: Listing,
    names: EventNames,
    budget: &'a Budget,
    /// For each name, the line of its last definition.
    last: HashMap<(String, bool), usize>,
    known: HashMap<(String, bool), Result<Known, Reason>>,
}

const MISMATCH: &str = "the mismatch";
const GUESS: &str = "a result that is known only by its size,";

/// Completes a `Create` that MATLAB's script logged with the last marker in place of each, from the
/// file if that fits. Returns what to tell the user.
fn restore_markers(
    entry: &Entry,
    step: &mut Step,
    file: Option<&Stored>,
) -> Result<Option<String>, Reason> {
    let Some(edit) = step.matlab_create(entry) else { return Ok(None) };
    let habit = Step::MATLAB_HABIT;
    let stored = file.and_then(Stored::automaton);
    let stored = stored.ok_or_else(|| {
        format!("{habit}, so the others are unknown, and its file is gone or overwritten")
    })?;
    Ok(edit.restore_markers(stored).then(|| {
        format!("{habit}; the file fits that, with {}", words::some(stored.marked_states()))
    }))
}

impl Replay<'_> {
    fn entry(&mut self, entry: &Entry) -> Status {
        let results = result_names(entry);
        let own_file = |name: &Name| {
            Stored::read(
                &self.folder,
                Some(name).filter(|name| self.last[&name.key()] == entry.line)?,
            )
        };
        let files: Vec<Option<Stored>> = results.iter().map(own_file).collect();
        let claims = Claims::of(entry);
        let judge = Judge { claims: &claims, files: &files, budget: self.budget };

        let (status, replayed) = self.check(entry, &judge).unwrap_or_else(|reason| {
            // Even so, the file must have the logged size.
            let stored = files.iter().take(1).flatten().find_map(Stored::automaton);
            match stored.and_then(|stored| claims.against_size(0, stored, [SIDES[0], "its file"])) {
                Some(evidence) => {
                    let basis = Basis { doubt: Some((entry.line, MISMATCH)), ..Basis::default() };
                    (Status::Mismatched(evidence), Replayed { basis, ..Replayed::default() })
                }
                None => (Status::Unverifiable(reason), Replayed::default()),
            }
        });

        let is_confirmed = matches!(status, Status::Confirmed(_));
        let mut attempts: Vec<_> = replayed.versions.into_iter().map(Vec::into_iter).collect();
        for (name, file) in results.iter().zip(files) {
            let replays: Vec<Automaton> = attempts.iter_mut().filter_map(Iterator::next).collect();
            let known = match file.and_then(|file| file.content.ok()).map(Value::into_operand) {
                // A result that equals its file is beyond doubt.
                Some(stored) if is_confirmed => {
                    Known { versions: vec![Rc::new(stored)], basis: Basis::default() }
                }
                stored => Known {
                    versions: replays.into_iter().chain(stored).map(Rc::new).collect(),
                    basis: replayed.basis.clone(),
                },
            };
            let gone = || {
                format!(
                    "its input {} is the result of line {}, which cannot be replayed and is no longer on file",
                    name.text, entry.line
                )
            };
            self.known.insert(
                name.key(),
                if known.versions.is_empty() { Err(gone()) } else { Ok(known) },
            );
        }
        status
    }

    fn input(&mut self, name: &Name) -> Result<Known, Reason> {
        let text = &name.text;
        let from_file = || match Stored::read(&self.folder, name) {
            _ if self.last.contains_key(&name.key()) => Err(format!(
                "its input {text} is gone: the log does not define it above, and overwrites it later"
            )),
            Some(Stored { name: file, content: Ok(value) })
                if name.is_table || value.automaton().is_some() =>
            {
                Ok(Known {
                    versions: vec![Rc::new(value.into_operand())],
                    basis: Basis { doubt: None, unlogged: [file].into() },
                })
            }
            Some(Stored { name, content }) => Err(format!(
                "its input {name} cannot be used: {}",
                content.err().unwrap_or("not an automaton".into())
            )),
            None => Err(format!(
                "its input {text} is gone: the log does not define it, and there is no {}",
                name.file()
            )),
        };
        self.known.entry(name.key()).or_insert_with(from_file).clone()
    }

    fn check(&mut self, entry: &Entry, judge: &Judge) -> Result<(Status, Replayed), Reason> {
        let file = judge.files.first().and_then(Option::as_ref);
        let mut step = match Line::read(entry, Vocabulary::of(&self.names))
            .map_err(|mistake| mistake.to_string())?
        {
            Line::Run(step) => step,
            Line::Load(_) => return load(judge.claims, file),
        };
        let mut remark = restore_markers(entry, &mut step, file)?;
        let inputs: Vec<Known> =
            step.operands.iter().map(|name| self.input(name)).collect::<Result<_, _>>()?;
        if step.lacks_timeout(entry) {
            let habit = Step::MATLAB_TIMEOUT;
            let stored = file.and_then(Stored::automaton);
            let stored =
                stored.ok_or_else(|| format!("{habit}, and its file is gone or overwritten"))?;
            let found = step.restore_timeout(&inputs[0].versions[0], stored);
            remark = found.map(|timeout| format!("{habit}; the file has {timeout}"));
        }
        let mut basis = Basis {
            doubt: inputs.iter().filter_map(|input| input.basis.doubt).min(),
            unlogged: inputs.iter().flat_map(|input| input.basis.unlogged.clone()).collect(),
        };

        let mut attempts = attempts(&step.readings(), &inputs, judge)?;
        let agrees = |attempt: &Attempt| attempt.evidence.as_ref().is_ok_and(Vec::is_empty);
        if attempts.iter().any(agrees) {
            attempts.retain(agrees);
            if attempts[0].is_guess {
                basis.doubt = basis.doubt.or(Some((entry.line, GUESS)));
            }
            let versions = attempts.into_iter().map(|attempt| attempt.results).collect();
            return Ok((Status::Confirmed(remark), Replayed { versions, basis }));
        }
        // A reading that could not be judged may be the one that was meant.
        let unjudged = attempts.iter().position(|attempt| attempt.evidence.is_err());
        let Attempt { evidence, results, .. } = attempts.swap_remove(unjudged.unwrap_or(0));
        if let (Err(reason), []) = (&evidence, &results[..]) {
            return Err(reason.clone());
        }
        let status = match (evidence, basis.doubt) {
            (Err(reason), _) => Status::Unverifiable(reason),
            (Ok(_), Some((line, what))) => {
                Status::Unverifiable(format!("it rests on {what} at line {line}"))
            }
            (Ok(mut evidence), None) => {
                basis.doubt = Some((entry.line, MISMATCH));
                let caution = |file| {
                    format!(
                        "an input comes from {file}, which the log never defined: it may have changed since"
                    )
                };
                evidence.extend(basis.unlogged.iter().map(caution));
                Status::Mismatched(evidence.join("\n"))
            }
        };
        Ok((status, Replayed { versions: vec![results], basis }))
    }
}

/// Tries each version of the inputs, with each reading of the call until one agrees.
fn attempts(readings: &[Call], inputs: &[Known], judge: &Judge) -> Result<Vec<Attempt>, Reason> {
    let mut attempts: Vec<Attempt> = Vec::new();
    for version in 0..inputs.iter().map(|input| input.versions.len()).max().unwrap_or(1) {
        let operands: Vec<&Automaton> = inputs
            .iter()
            .map(|input| &*input.versions[version.min(input.versions.len() - 1)])
            .collect();
        for call in readings {
            match judge.attempt(call, &operands) {
                Err(reason) if attempts.is_empty() => return Err(reason),
                attempt => attempts.extend(attempt),
            }
            if attempts.last().is_some_and(|last| last.evidence.as_ref().is_ok_and(Vec::is_empty)) {
                break;
            }
        }
    }
    Ok(attempts)
}

/// An entry with no content is confirmed by a file of its size.
fn load(claims: &Claims, file: Option<&Stored>) -> Result<(Status, Replayed), Reason> {
    let stored = file
        .and_then(Stored::automaton)
        .filter(|&stored| claims.sizes[0] == Some(crate::notation::size(stored)));
    let reason = "the entry gives no more than a size, and its file is gone or overwritten";
    stored.map(|_| (Status::Confirmed(None), Replayed::default())).ok_or(reason.into())
}
