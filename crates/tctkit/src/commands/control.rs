//! The commands on a plant and its supervisor: `condat`, `supreduce` and `localize`.

use super::call;
use super::operands::paths;
use crate::answer::Answer;
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files::{self, Destination, Input, Transaction, Value, Wanted};
use crate::{console, describe};
use serde_json::json;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use tctkit_automata::Automaton;
use tctkit_folder::Call;
use tctkit_formats::Format;

pub fn condat(context: &mut Context, operands: [&Path; 2], output: &Output) -> Result<Answer> {
    let destination = Destination::of(context, output, Format::Pdt)?;
    let inputs =
        files::load(context, &operands, destination.as_ref().and_then(Destination::folder))?;
    let (operands, outcome) = call::run(context, &Call::Condat, inputs)?;
    call::deliver(context, "condat", &operands, outcome, destination.as_ref())
}

pub fn supreduce(
    context: &mut Context,
    operands: [&Path; 2],
    dat: Option<&Path>,
    output: &Output,
) -> Result<Answer> {
    let destination = Destination::of(context, output, Format::Ads)?;
    let dat = dat.map(|dat| files::find(dat, Wanted::ControlData)).transpose()?;
    let files: Vec<&Path> = operands.into_iter().chain(dat.as_deref()).collect();
    let mut inputs =
        files::load(context, &files, destination.as_ref().and_then(Destination::folder))?;
    let given = inputs.drain(2..).next();
    check_control_data(context, &inputs, given)?;
    let (operands, outcome) = call::run(context, &Call::Supreduce, inputs)?;
    call::deliver(context, "reduced supervisor", &operands, outcome, destination.as_ref())
}

/// Refuses `given` control data that are not those of the plant and supervisor in `inputs`.
fn check_control_data(context: &Context, inputs: &[Input], given: Option<Input>) -> Result<()> {
    let (_, control) = call::run(context, &Call::Condat, inputs.to_vec())?;
    let names = &context.naming.names;
    match (given, &control.values[0]) {
        (Some(Input { path, value: Value::ControlData(given), .. }), Value::ControlData(own)) => {
            if let Some(found) = describe::first_row_difference(&given, own) {
                let found =
                    describe::row_difference(found, ["the file", &shown(&inputs[1].path)], names);
                let cause =
                    format!("these are not the control data of this plant and supervisor: {found}");
                return Err(
                    Failure::about(&path, cause).help("leave the DAT out; it is computed here")
                );
            }
        }
        (Some(Input { path, .. }), _) => {
            return Err(Failure::about(
                &path,
                "it holds an automaton, and control data (a DAT) are needed here",
            ));
        }
        (None, _) => {}
    }
    if let Some(witness) = control.finding.witness() {
        let witness = describe::string(&witness, names);
        console::warn(Failure::about(
            &inputs[1].path,
            format_args!(
                "it is not controllable, and the result is no more so; witness: {witness}"
            ),
        ));
    }
    Ok(())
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
    let inputs = files::load(context, &[operands.to_vec(), paths(agents)].concat(), folder)?;
    let agents: Vec<PathBuf> = inputs[2..].iter().map(|agent| agent.path.clone()).collect();
    let (_, outcome) = call::run(context, &Call::Localize, inputs)?;
    let controllers: Vec<&Automaton> = outcome.values.iter().filter_map(Value::automaton).collect();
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
            context.naming.save(folder, false, transaction)?;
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
    context.set("states", controllers.iter().map(|one| one.state_count()).sum::<usize>());
    context.set("transitions", controllers.iter().map(|one| one.transition_count()).sum::<usize>());
    context.set("controllers", listed);
    Ok(Answer::Yes)
}
