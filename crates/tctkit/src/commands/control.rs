//! The commands on a plant and its supervisor: `supreduce` and `localize`.

use super::call;
use crate::answer::Answer;
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files::{self, Destination, Filling, Input, Item, Job, Value, Wanted};
use crate::{console, describe};
use serde_json::json;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use tctkit_automata::Automaton;
use tctkit_folder::Call;
use tctkit_folder::internal::Procedure;
use tctkit_formats::Format;

pub fn supreduce(
    context: &mut Context,
    operands: [&Path; 2],
    dat: Option<&Path>,
    output: &Output,
) -> Result<Answer> {
    let destination = context.destination(output, Format::Ads)?;
    let dat = dat.map(|dat| files::find(dat, Wanted::ControlData)).transpose()?;
    let files: Vec<&Path> = operands.into_iter().chain(dat.as_deref()).collect();
    let mut inputs = files::load(context, &files, |at| Procedure::Supreduce.role(at))?;
    let given = inputs.drain(2..).next();
    check_control_data(context, &inputs, given)?;
    let outcome = call::run(context, &Call::Supreduce, &inputs)?;
    call::deliver(context, Procedure::Supreduce, &inputs, outcome, destination.as_ref())
}

/// Refuses `given` control data that are not those of the plant and supervisor in `inputs`.
fn check_control_data(context: &Context, inputs: &[Input], given: Option<Input>) -> Result<()> {
    let control = Call::Condat.run(&files::operands(inputs)?, &context.budget)?;
    let names = &context.names;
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
    context.store.home = folder.map(Path::to_owned);
    let paths = [operands.to_vec(), files::paths(agents)].concat();
    let inputs = files::load(context, &paths, |at| Procedure::Localize.role(at))?;
    let agents: Vec<PathBuf> = inputs[2..].iter().map(|agent| agent.path.clone()).collect();
    let outcome = call::run(context, &Call::Localize, &inputs)?;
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
        let extension = format.unwrap_or(Format::Des).extension(false).unwrap_or_default();
        let destination = |name| {
            Destination::new(&folder.join(format!("{name}.{extension}")), format, Format::Ads)
        };
        let destinations =
            names.iter().map(destination).collect::<std::result::Result<Vec<_>, _>>()?;
        let files = Vec::from_iter(
            destinations.iter().zip(controllers.iter().map(|one| Item::Automaton(one))),
        );
        context.write_files(|context, transaction| {
            transaction.make_folder(folder)?;
            let results = names.iter().map(String::as_str).zip(controllers.iter().copied());
            let filling = Filling::new(folder, Job::of_automata("localize", results));
            transaction.fill(filling.warning_of_namesakes(&["LOC_"]));
            Ok(context.store.stage(&files, &context.names, transaction)?)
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
