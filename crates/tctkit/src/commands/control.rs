//! The commands on a plant and its supervisor: `condat`, `supreduce` and `localize`.

use super::procedures::{Declared, paths};
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files::{self, Destination, Input, Transaction, Value};
use crate::{Answer, console, describe};
use serde_json::json;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, ControlData};
use tctkit_formats::Format;
use tctkit_synthesis::{self as synthesis, Error};

pub fn condat(
    context: &mut Context,
    plant: &Path,
    supervisor: &Path,
    output: &Output,
) -> Result<Answer> {
    let destination = Destination::of(context, output, Format::Pdt)?;
    let operands = files::automata(
        context,
        &[plant, supervisor],
        destination.as_ref().and_then(Destination::folder),
    )?;
    let result = synthesis::condat(&operands[0], &operands[1], &context.budget)?;
    if let Some(destination) = destination {
        destination.save_control_data(context, &result.data)?;
    }
    report_control_data(context, &result.data, true);
    if let Some(witness) = &result.witness {
        let string = describe::string(witness, &context.naming.names);
        context.say(format_args!("witness: {string}\nthe plant can do it, and its last event is uncontrollable but disabled"));
        context.set("witness", describe::labels(witness));
    }
    Ok(result.witness.is_none().into())
}

/// Reports the verdict, the counts and, if `with_rows`, the table.
pub fn report_control_data(context: &mut Context, data: &ControlData, with_rows: bool) {
    let verdict = if data.is_controllable() { "controllable" } else { "not controllable" };
    let (events, states) = (
        describe::count(data.disablements().len(), "disablement"),
        describe::count(data.rows().count(), "state"),
    );
    context.say(format_args!("{verdict}: {events} at {states}"));
    context.set("controllable", data.is_controllable());
    context.set("disablements", data.disablements().len());
    if with_rows && context.is_talking() {
        data.rows().for_each(|(state, events)| {
            context.say(describe::control_row(state, &events, &context.naming.names))
        });
    } else if with_rows {
        let rows = data.rows().map(
            |(state, events)| json!({"state": state.index(), "events": describe::labels(&events)}),
        );
        context.set("disabled", rows.collect::<Vec<_>>());
    }
}

pub fn supreduce(
    context: &mut Context,
    operands: [&Path; 2],
    dat: Option<&Path>,
    output: &Output,
) -> Result<Answer> {
    let destination = Destination::of(context, output, Format::Ads)?;
    let files: Vec<&Path> = operands.into_iter().chain(dat).collect();
    let mut inputs =
        files::load(context, &files, destination.as_ref().and_then(Destination::folder))?
            .into_iter();
    let automata: Vec<Automaton> =
        inputs.by_ref().take(2).map(Input::into_operand).collect::<Result<_>>()?;
    let control = synthesis::condat(&automata[0], &automata[1], &context.budget)?;
    if let Some(Input { path, value, .. }) = inputs.next() {
        let Value::ControlData(given) = value else {
            return Err(Failure::about(
                &path,
                "it holds an automaton, and control data (a DAT) are needed here",
            ));
        };
        if let Some(found) = describe::first_row_difference(&given, &control.data) {
            let found = describe::row_difference(
                found,
                ["the file", &shown(operands[1])],
                &context.naming.names,
            );
            let cause =
                format!("these are not the control data of this plant and supervisor: {found}");
            return Err(Failure::about(&path, cause).help("leave the DAT out; it is computed here"));
        }
    }
    if let Some(witness) = &control.witness {
        let witness = describe::string(witness, &context.naming.names);
        console::warn(Failure::about(
            operands[1],
            format_args!(
                "it is not controllable, and the result is no more so; witness: {witness}"
            ),
        ));
    }
    let operands = Declared::new(automata);
    let reduced =
        synthesis::supreduce(&operands.automata[0], &operands.automata[1], &context.budget)?;
    operands.deliver(context, "reduced supervisor", reduced.automaton, destination.as_ref())?;
    context
        .say(format_args!("lower bound (slb): {}", describe::count(reduced.lower_bound, "state")));
    context.set("lower_bound", reduced.lower_bound);
    Ok(Answer::Yes)
}

pub fn localize(
    context: &mut Context,
    operands: [&Path; 2],
    agents: &[PathBuf],
    folder: Option<&Path>,
    format: Option<Format>,
) -> Result<Answer> {
    // The folder must be there to be locked. It goes again if nothing is written into it.
    let mut reservation = Transaction::default();
    folder.map(|folder| reservation.make_folder(folder)).transpose()?;
    let automata = files::automata(context, &[operands.to_vec(), paths(agents)].concat(), folder)?;
    let controllers = synthesis::localize(
        &automata[0],
        &automata[1],
        &automata[2..].iter().collect::<Vec<_>>(),
        &context.budget,
    );
    let controllers = controllers.map_err(|error| match error {
        Error::Unowned { event } if event.is_controllable() => {
            Failure::about(operands[1], error).help("name every agent of the plant after --agent")
        }
        Error::Unowned { .. } => Failure::about(operands[1], error)
            .help("it is not controllable; `tctkit condat` shows where"),
        other => other.into(),
    })?;
    let mut taken = HashSet::new();
    let unique = |agent: &PathBuf| {
        let mut name = format!("LOC_{}", files::stem(agent));
        while !taken.insert(name.to_lowercase()) {
            name.push('_');
        }
        name
    };
    let names: Vec<String> = agents.iter().map(unique).collect();
    if let Some(folder) = folder {
        context.write_files(|context, transaction| {
            context.naming.save(Some(folder), false, transaction)?;
            for (name, controller) in names.iter().zip(&controllers) {
                let file =
                    format!("{name}.{}", files::extension(format.unwrap_or(Format::Des), false));
                Destination::new(folder.join(file), format, crate::args::MAX_DRAWN)
                    .stage_automaton(context, controller, transaction)?;
            }
            Ok(())
        })?;
    }
    let mut listed = Vec::new();
    for (name, controller) in names.iter().zip(&controllers) {
        let (states, transitions) = (controller.state_count(), controller.transition_count());
        context.say(format_args!("{name}: {}", describe::size(states, transitions)));
        listed.push(json!({"name": name, "states": states, "transitions": transitions}));
    }
    context.set("states", controllers.iter().map(Automaton::state_count).sum::<usize>());
    context.set("transitions", controllers.iter().map(Automaton::transition_count).sum::<usize>());
    context.set("controllers", listed);
    Ok(Answer::Yes)
}
