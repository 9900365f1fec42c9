//! Runs through a log, keeping what each name stands for at each entry.

use super::Status;
use super::folder::{Folder, Stored};
use super::judge::{self, Evidence};
use super::step::{Operation, Outcome, Reason, Step};
use crate::describe;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use tctkit_automata::{Automaton, ControlData};
use tctkit_formats::Content;
use tctkit_formats::makeit::Entry;
use tctkit_synthesis::Budget;

/// What a name stands for.
#[derive(Clone, Default)]
struct Value {
    /// One automaton or, after a mismatch, the replay's and the file's: TCT may have used either.
    versions: Vec<Rc<Automaton>>,
    /// The line of a mismatch that this value rests on.
    doubt: Option<usize>,
    /// The files that it rests on and the log never defined.
    unlogged: BTreeSet<String>,
}

impl Value {
    fn of(automaton: Automaton) -> Value {
        Value { versions: vec![Rc::new(automaton)], ..Value::default() }
    }
}

struct Replay<'a> {
    folder: &'a Folder,
    budget: &'a Budget,
    /// For each name in upper case and whether it is a DAT, the line of its last definition.
    last: HashMap<(String, bool), usize>,
    values: HashMap<(String, bool), Result<Value, Reason>>,
}

/// The names that an entry defines, and whether they are DATs.
fn results(entry: &Entry) -> impl Iterator<Item = (&str, bool)> {
    let is_dat = entry.procedure.eq_ignore_ascii_case("condat");
    let is_name =
        |name: &&str| !name.is_empty() && name.to_ascii_lowercase().parse::<bool>().is_err();
    entry
        .result
        .split(|c: char| "[](){}, ".contains(c))
        .filter(is_name)
        .map(move |name| (name, is_dat))
}

fn automaton_in(file: Option<&Stored>) -> Option<&Automaton> {
    match file?.content.as_ref().ok()? {
        Content::Automaton(automaton) => Some(automaton),
        _ => None,
    }
}

/// The only thing that a later entry takes from a DAT is its events, so it stands as loops on them.
fn loops_on(data: &ControlData) -> Automaton {
    let loops = data.disablements().iter().map(|(_, event)| (0, event.label().into(), 0));
    Automaton::from_triples(1, [0], loops).expect("its labels are those of events")
}

fn as_input(content: Content) -> Option<Automaton> {
    match content {
        Content::Automaton(automaton) => Some(automaton),
        Content::ControlData(data) => Some(loops_on(&data)),
        _ => None,
    }
}

/// Completes a `Create` that MATLAB's script logged with the last marker in place of each, from the
/// file if that fits. Returns what to tell the user.
fn restore_markers(
    entry: &Entry,
    step: &mut Step,
    file: Option<&Stored>,
) -> Result<Option<String>, Reason> {
    let Operation::Edit(edit) = &mut step.operation else { return Ok(None) };
    let by_matlab = step.inputs.is_empty() && entry.text.contains("[Tran");
    let Some((last, count)) = edit.repeated_marker().filter(|_| by_matlab) else { return Ok(None) };
    let habit = "MATLAB's script logs the last marker once for each marker";
    let stored = automaton_in(file).ok_or_else(|| {
        format!("{habit}, so the others are unknown, and its file is gone or overwritten")
    })?;
    let fits = stored.marked_states().count() == count
        && stored.marked_states().any(|state| state.index() as u64 == last);
    Ok(fits.then(|| {
        edit.mark(stored.marked_states());
        format!("{habit}; the file fits that, with {}", describe::some(stored.marked_states()))
    }))
}

pub(super) fn replay(folder: &Folder, entries: &[Entry], budget: &Budget) -> Vec<Status> {
    let definitions = entries.iter().flat_map(|entry| {
        results(entry).map(|(name, is_dat)| ((name.to_uppercase(), is_dat), entry.line))
    });
    let mut replay = Replay { folder, budget, last: definitions.collect(), values: HashMap::new() };
    entries.iter().map(|entry| replay.entry(entry)).collect()
}

impl Replay<'_> {
    fn entry(&mut self, entry: &Entry) -> Status {
        let file =
            results(entry).next().and_then(|(name, is_dat)| self.own_file(entry, name, is_dat));
        let (status, value) = match self.check(entry, file.as_ref()) {
            Ok(checked) => checked,
            // Even so, the file must have the logged size.
            Err(reason) => match automaton_in(file.as_ref())
                .and_then(|stored| judge::against_logged_size(entry, "its file", stored))
            {
                Some(evidence) => (
                    Status::Mismatched(evidence),
                    Value { doubt: Some(entry.line), ..Value::default() },
                ),
                None => (Status::Unverifiable(reason), Value::default()),
            },
        };
        for (name, is_dat) in results(entry) {
            let mut value = value.clone();
            if value.versions.is_empty() {
                value.versions.extend(
                    self.own_file(entry, name, is_dat)
                        .and_then(|file| as_input(file.content.ok()?))
                        .map(Rc::new),
                );
            }
            let known = match value.versions.is_empty() {
                true => Err(format!(
                    "its input {name} is the result of line {}, which cannot be replayed and is no longer on file",
                    entry.line
                )),
                false => Ok(value),
            };
            self.values.insert((name.to_uppercase(), is_dat), known);
        }
        status
    }

    /// The file of `name`, if `entry` is the last to define it.
    fn own_file(&self, entry: &Entry, name: &str, is_dat: bool) -> Option<Stored> {
        self.folder.read(
            Some(name).filter(|name| self.last[&(name.to_uppercase(), is_dat)] == entry.line)?,
            is_dat,
        )
    }

    fn input(&mut self, name: &str) -> Result<Value, Reason> {
        let table = name.rsplit_once('.').filter(|(_, end)| end.eq_ignore_ascii_case("dat"));
        let (name, is_dat) = table.map_or((name, false), |(stem, _)| (stem, true));
        let extension = if is_dat { "DAT" } else { "DES" };
        let key = (name.to_uppercase(), is_dat);
        let overwritten = self.last.contains_key(&key);
        let from_file = || match self.folder.read(name, is_dat) {
            _ if overwritten => Err(format!(
                "its input {name} is gone: the log does not define it above, and overwrites it later"
            )),
            Some(Stored { name, content: Ok(Content::Automaton(automaton)) }) => {
                Ok(Value { unlogged: [name].into(), ..Value::of(automaton) })
            }
            Some(Stored { name, content: Ok(Content::ControlData(data)) }) if is_dat => {
                Ok(Value { unlogged: [name].into(), ..Value::of(loops_on(&data)) })
            }
            Some(Stored { name, content }) => Err(format!(
                "its input {name} cannot be used: {}",
                content.err().unwrap_or("not an automaton".into())
            )),
            None => Err(format!(
                "its input {name} is gone: the log does not define it, and there is no {name}.{extension}"
            )),
        };
        self.values.entry(key).or_insert_with(from_file).clone()
    }

    /// The entry's status and its result, which has no versions if the file is to stand for it.
    fn check(&mut self, entry: &Entry, file: Option<&Stored>) -> Result<(Status, Value), Reason> {
        let mut step = Step::parse(entry)?;
        let remark = restore_markers(entry, &mut step, file)?;
        let inputs: Vec<Value> =
            step.inputs.iter().map(|name| self.input(name)).collect::<Result<_, _>>()?;
        let mut value = Value {
            versions: Vec::new(),
            doubt: inputs.iter().filter_map(|input| input.doubt).min(),
            unlogged: inputs.iter().flat_map(|input| input.unlogged.clone()).collect(),
        };
        let mut attempts = Vec::new();
        for version in 0..inputs.iter().map(|input| input.versions.len()).max().unwrap_or(1) {
            let operands: Vec<&Automaton> = inputs
                .iter()
                .map(|input| &*input.versions[version.min(input.versions.len() - 1)])
                .collect();
            match self.attempt(entry, &step, &operands, file) {
                Err(reason) if version == 0 => return Err(reason),
                attempt => attempts.extend(attempt),
            }
        }
        if attempts.iter().any(|(evidence, _)| evidence.as_ref().is_ok_and(Vec::is_empty)) {
            // A result that equals its file is beyond doubt.
            if let Some(stored) = automaton_in(file) {
                return Ok((Status::Confirmed(remark), Value::of(stored.clone())));
            }
            attempts.retain(|(evidence, _)| evidence.as_ref().is_ok_and(Vec::is_empty));
            value.versions =
                attempts.into_iter().filter_map(|(_, result)| result).map(Rc::new).collect();
            return Ok((Status::Confirmed(remark), value));
        }
        let (evidence, result) = attempts.swap_remove(0);
        value.versions =
            result.into_iter().chain(automaton_in(file).cloned()).map(Rc::new).collect();
        let status = match (evidence, value.doubt) {
            (Err(reason), _) => Status::Unverifiable(reason),
            (Ok(_), Some(line)) => {
                Status::Unverifiable(format!("it rests on the mismatch at line {line}"))
            }
            (Ok(mut evidence), None) => {
                value.doubt = Some(entry.line);
                let caution = |file| {
                    format!(
                        "an input comes from {file}, which the log never defined: it may have changed since"
                    )
                };
                evidence.extend(value.unlogged.iter().map(caution));
                Status::Mismatched(evidence.join("\n"))
            }
        };
        Ok((status, value))
    }

    /// Replays the step on one version of its inputs: the evidence against it, and its automaton.
    fn attempt(
        &self,
        entry: &Entry,
        step: &Step,
        operands: &[&Automaton],
        file: Option<&Stored>,
    ) -> Result<Attempt, Reason> {
        if matches!(step.operation, Operation::Supreduce | Operation::Localize) {
            let file = file.ok_or(
                "it is the result of a heuristic, and its file was overwritten later or is gone",
            )?;
            return Ok((judge::heuristic(entry, operands, file, self.budget), None));
        }
        let outcome = step.run(operands, self.budget)?;
        let evidence = judge::outcome(entry, &step.operation, &outcome, file, self.budget);
        let result = match outcome {
            Outcome::Automaton(automaton) => Some(automaton),
            Outcome::ControlData(data, _) => Some(loops_on(&data)),
            Outcome::Verdict(_) => None,
        };
        Ok((evidence, result))
    }
}

type Attempt = (Result<Evidence, Reason>, Option<Automaton>);
