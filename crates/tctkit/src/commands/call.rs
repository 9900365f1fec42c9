//! A call on files: read, run, write and report.

use super::operands::Declared;
use super::report;
use crate::answer::Answer;
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files::{self, Destination, Input, Origin, Value};
use crate::{console, describe};
use std::path::Path;
use tctkit_automata::{Event, EventNames};
use tctkit_folder::{Call, Caution, Error, Outcome};
use tctkit_formats::Format;
use tctkit_synthesis::Error::{NoSuchState, NoSuchTransition, Unowned, VocalStart};

/// Runs the call that `build` makes of the events' names on `files`. `title` names its result.
pub fn on_files(
    context: &mut Context,
    title: &str,
    files: &[&Path],
    output: Option<&Output>,
    build: impl FnOnce(&EventNames) -> Result<Call>,
) -> Result<Answer> {
    let destination =
        output.map(|output| Destination::of(context, output, Format::Ads)).transpose()?.flatten();
    let inputs = files::load(context, files, destination.as_ref().and_then(Destination::folder))?;
    let call = build(&context.naming.names)?;
    let (operands, outcome) = run(context, &call, inputs)?;
    deliver(context, title, &operands, outcome, destination.as_ref())
}

/// Warns of what is odd about `call`, and runs it. An error about an operand names its file.
pub fn run(context: &Context, call: &Call, inputs: Vec<Input>) -> Result<(Declared, Outcome)> {
    let origins: Vec<Origin> = inputs.iter().map(Input::origin).collect();
    let automata = inputs.into_iter().map(Input::into_automaton).collect::<Result<_>>()?;
    let operands = match call {
        Call::Sync
        | Call::Meet
        | Call::Mutex(_)
        | Call::Supcon(_)
        | Call::Supreduce
        | Call::Supnorm(_)
        | Call::Supscop(_)
        | Call::Suprobs(_)
        | Call::Supconrobs(_) => Declared::new(automata),
        _ => Declared::as_they_are(automata),
    };
    let all = operands.all();
    for caution in call.cautions(&all) {
        match caution {
            Caution::Unmentioned(events) => {
                warn_of_unmentioned(&events, &origins[1].path, &context.naming.names)
            }
            other => console::warn(other.text(&context.naming.names)),
        }
    }
    let outcome = call.run(&all, &context.budget).map_err(|error| {
        match (error.unfit_operand(&all, &context.naming.names), error) {
            (_, Error::Procedure(NoSuchState { operand, state, size })) => {
                let size = describe::count(size, "state");
                Failure::about(
                    &origins[operand].path,
                    format_args!("--pairs names its state {state}, but it has {size}"),
                )
            }
            (Some((at, cause)), _) => origins[at].unfit(all[at], &cause),
            (_, Error::Procedure(error @ (NoSuchTransition { .. } | VocalStart { .. }))) => {
                Failure::about(&origins[0].path, error)
            }
            (_, Error::Procedure(error @ Unowned { event })) => {
                Failure::about(&origins[1].path, error).help(match event.is_controllable() {
                    true => "name every agent of the plant after --agent",
                    false => "it is not controllable; `tctkit condat` shows where",
                })
            }
            (_, error) => error.into(),
        }
    })?;
    Ok((operands, outcome))
}

/// Writes the first result, if asked to, and reports.
pub fn deliver(
    context: &mut Context,
    title: &str,
    operands: &Declared,
    outcome: Outcome,
    destination: Option<&Destination>,
) -> Result<Answer> {
    match outcome.values.into_iter().next() {
        Some(Value::Automaton(result)) => {
            let result = operands.fit(context, result, destination);
            report::automaton(context, title, &result, destination)?;
        }
        Some(Value::ControlData(data)) => {
            destination
                .map(|destination| destination.save_control_data(context, &data))
                .transpose()?;
            report::control_data(context, &data, true);
        }
        None => {}
    }
    report::finding(context, &outcome.finding);
    Ok(outcome.finding.verdict().unwrap_or(true).into())
}

pub fn warn_of_unmentioned(events: &[Event], spec: &Path, names: &EventNames) {
    let labels: Vec<String> = events.iter().map(Event::to_string).collect();
    let mend = format!(
        "if they should be free, self-loop them (`tctkit selfloop {} --events {} -o SPEC2.DES`), or use `supcon --plant ... --spec ...`",
        shown(spec),
        labels.join(",")
    );
    let cause = format!(
        "it never mentions these events of the plant, so as in TCT they are forbidden everywhere: {}",
        describe::events(events, names)
    );
    console::warn(Failure::about(spec, cause).help(mend));
}
