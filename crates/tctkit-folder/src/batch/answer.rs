//! One exchange: from `ctct.prm` to the results and `ctct.rst`.

use super::lines::Lines;
use super::request::Request;
use super::{picture, reply};
use crate::call::Finding;
use crate::notation::{Name, Step};
use crate::script::Workspace;
use std::io;
use std::path::Path;
use std::rc::Rc;
use tctkit_files::{
    Error, Graphviz, Listing, Mistake, Safeguards, Transaction, Value, Warning, paths,
};
use tctkit_formats::{Format, decode_text};
use tctkit_synthesis::{self as synthesis, Budget};

/// The first line of `ctct.rst`.
#[derive(Clone, Copy)]
enum Status {
    Done = 0,
    NoRequest = 1,
    CutShort = 2,
    OutOfMemory = 3,
    VocalStart = 6,
    /// Not one of TCT's. The scripts report it as a data entry error.
    Refused = 9,
}

impl Status {
    fn of(error: &Error) -> Status {
        use synthesis::Error::{MemoryLimit, StateLimit, TransitionLimit, VocalStart};
        match error {
            Error::Line { source, .. } => Status::of(source),
            Error::Mistake(Mistake::Missing(_)) => Status::CutShort,
            Error::Procedure(MemoryLimit { .. } | StateLimit { .. } | TransitionLimit { .. }) => {
                Status::OutOfMemory
            }
            Error::Procedure(VocalStart { .. }) => Status::VocalStart,
            _ => Status::Refused,
        }
    }
}

fn remove(path: &Path) -> Result<(), Error> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Error::io(path, "remove", error))
        }
        _ => Ok(()),
    }
}

/// Answers the `ctct.prm` of `folder`. The inner result is that of the request, which `ctct.rst`
/// reports.
///
/// # Errors
///
/// That file cannot be written.
pub fn answer_batch(
    folder: &Path,
    graphviz: &Graphviz,
    budget: &Budget,
) -> Result<Result<Vec<Warning>, Error>, Error> {
    let listing = Listing::of(folder)?;
    let [request, report] = ["ctct.prm", "ctct.rst"].map(|name| listing.place(name));
    // If the program is stopped, the last exchange's success must not pass for this one's.
    remove(&report)?;

    let mut transaction = Transaction::default();
    let exchange = Exchange { graphviz, budget };
    let answer = exchange.answer(folder, &request, &mut transaction);
    let (status, more) = match &answer {
        Ok((more, _)) => (Status::Done, more.as_str()),
        Err(_) if !request.exists() => (Status::NoRequest, ""),
        Err(error) => (Status::of(error), ""),
    };
    if answer.is_err() {
        transaction = Transaction::default();
    }
    transaction.stage_bytes(&report, format!("{}\r\n{more}", status as u8))?;
    let kept = Safeguards::default().commit(transaction)?;
    let is_unknown = matches!(&answer, Err(Error::Line { source, .. }) if matches!(**source, Error::Mistake(Mistake::Code(_))));
    if !is_unknown {
        remove(&request)?;
    }
    Ok(answer.map(|(_, warnings)| [warnings, kept].concat()))
}

struct Exchange<'a> {
    graphviz: &'a Graphviz,
    budget: &'a Budget,
}

fn value(workspace: &mut Workspace, name: &Name) -> Result<Rc<Value>, Error> {
    workspace.get(name).map_or_else(|| Ok(workspace.load(name)?.value), Ok)
}

impl Exchange<'_> {
    /// Stages the results, and returns the rest of the report.
    fn answer(
        &self,
        folder: &Path,
        path: &Path,
        transaction: &mut Transaction,
    ) -> Result<(String, Vec<Warning>), Error> {
        let bytes = paths::bytes(path)?;
        let text = decode_text(&bytes).map_err(|error| Error::reading(path, error))?.content;
        let mut lines = Lines::new(&text);
        let request = lines.request().map_err(|mistake| {
            Error::from(mistake).at_line(path, lines.current.0, lines.current.1)
        })?;

        let mut workspace = Workspace::new(folder)?;
        let mut more = String::new();
        match request {
            Request::Run(steps) => {
                for step in &steps {
                    more = self.run(&mut workspace, step, false)?;
                }
            }
            Request::RunWithBound(step) => more = self.run(&mut workspace, &step, true)?,
            Request::Parameters(name) => more = reply::parameters(&*value(&mut workspace, &name)?),
            Request::Picture(name, file) => {
                let operand = (*value(&mut workspace, &name)?).clone().into_operand();
                let path = workspace.folder.place(&format!("{}.GIF", file.text));
                let gif = picture::gif(&operand, self.graphviz, |cause| {
                    workspace.store.warn(&path, cause)
                });
                workspace.transaction.stage_bytes(&path, gif)?;
            }
            Request::Print(name, file) => {
                let printed = value(&mut workspace, &name)?;
                let path = workspace.folder.place(&format!("{}.TXT", file.text));
                let format = if printed.automaton().is_some() { Format::Pds } else { Format::Pdt };
                let Workspace { store, names, transaction, .. } = &mut workspace;
                store.stage_as(printed.item(), &path, format, &name.text, names, transaction)?;
            }
        }
        workspace.stage(None, false)?;
        *transaction = workspace.transaction;
        Ok((more, workspace.store.warnings))
    }

    fn run(
        &self,
        workspace: &mut Workspace,
        step: &Step,
        with_bound: bool,
    ) -> Result<String, Error> {
        for name in step.operands.iter().chain(&step.control_data) {
            value(workspace, name)?;
        }
        let outcome = workspace.run(&step.call, &step.operands, self.budget)?;
        let more = workspace.with_operands(&step.operands, |operands| {
            reply::after_step(operands, &outcome, with_bound)
        });
        if let Finding::Observability(found) = &outcome.finding {
            let failures = workspace.with_operands(&step.operands, |operands| {
                reply::failures(operands[1], &found.failures)
            })?;
            workspace.define(&Name::new(reply::FAILURES, false)?, Value::Automaton(failures));
        }
        for (name, value) in step.results.iter().zip(outcome.values) {
            workspace.define(name, value);
        }
        Ok(more)
    }
}
