//! A call on files: read, run, write and report.

use super::report;
use crate::answer::Answer;
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files::{self, Destination, Input, Item, Value};
use crate::{console, describe};
use std::path::Path;
use tctkit_automata::{Automaton, Event, EventNames};
use tctkit_folder::internal::Procedure;
use tctkit_folder::{Call, Caution, Error, Outcome};
use tctkit_formats::Format;
use tctkit_synthesis::Error::{NoSuchState, NoSuchTransition, Unowned, VocalStart};

/// Runs `procedure` on `files`, as the call that `build` makes of the events' names.
pub fn on_files(
    context: &mut Context,
    procedure: Procedure,
    files: &[&Path],
    output: Option<&Output>,
    build: impl FnOnce(&EventNames) -> Result<Call>,
) -> Result<Answer> {
    let for_stream = if procedure == Procedure::Condat { Format::Pdt } else { Format::Ads };
    let destination =
        output.map(|output| context.destination(output, for_stream)).transpose()?.flatten();
    let inputs = files::load(context, files, |at| procedure.role(at))?;
    let call = build(&context.names)?;
    let outcome = run(context, &call, &inputs)?;
    deliver(context, procedure, &inputs, outcome, destination.as_ref())
}

/// Warns of what is odd about `call`, and runs it. An error about an operand names its file.
pub fn run(context: &Context, call: &Call, inputs: &[Input]) -> Result<Outcome> {
    let all = inputs.iter().map(|input| Ok(input.automaton()?)).collect::<Result<Vec<_>>>()?;
    for caution in call.cautions(&all) {
        match caution {
            Caution::Unmentioned(events) => {
                warn_of_unmentioned(&events, &inputs[1].path, &context.names)
            }
            other => console::warn(other.text(&context.names)),
        }
    }
    call.run(&all, &context.budget).map_err(|error| {
        match (error.unfit_operand(&all, &context.names), error) {
            (_, Error::Procedure(NoSuchState { operand, state, size })) => {
                let size = describe::count(size, "state");
                let cause = format!("--pairs names its state {state}, but it has {size}");
                Failure::about(&inputs[operand].path, cause)
            }
            (Some((at, cause)), _) => inputs[at].unfit(&cause).into(),
            (_, Error::Procedure(error @ (NoSuchTransition { .. } | VocalStart { .. }))) => {
                Failure::about(&inputs[0].path, error)
            }
            (_, Error::Procedure(error @ Unowned { event })) => {
                Failure::about(&inputs[1].path, error).help(match event.is_controllable() {
                    true => "name every agent of the plant after --agent",
                    false => "it is not controllable; `tctkit condat` shows where",
                })
            }
            (_, error) => error.into(),
        }
    })
}

/// Writes the first result, if asked to, and reports.
pub fn deliver(
    context: &mut Context,
    procedure: Procedure,
    inputs: &[Input],
    outcome: Outcome,
    destination: Option<&Destination>,
) -> Result<Answer> {
    if !procedure.keeps_events() {
        context.names = EventNames::new();
    }
    match outcome.values.into_iter().next() {
        Some(Value::Automaton(mut result)) => {
            if let Some(destination) = destination {
                let operands: Vec<&Automaton> =
                    inputs.iter().filter_map(|one| one.value.automaton()).collect();
                let Context { store, names, budget, .. } = context;
                result = store.dress(result, procedure, &operands, destination, names, budget)?;
            }
            report::automaton(context, &title(procedure), &result, destination)?;
        }
        Some(Value::ControlData(data)) => {
            context.save(destination.map(|to| (to, Item::ControlData(&data))).as_slice())?;
            report::control_data(context, &data, true);
        }
        None => {}
    }
    report::finding(context, &outcome.finding);
    Ok(outcome.finding.verdict().unwrap_or(true).into())
}

fn title(procedure: Procedure) -> String {
    match procedure {
        Procedure::Supcon => "supervisor".into(),
        Procedure::Supreduce => "reduced supervisor".into(),
        Procedure::Recode => "bfs".into(),
        _ => procedure.name().to_lowercase(),
    }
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
