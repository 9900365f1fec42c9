//! The jobs on a plant and its supervisor: reducing it, and splitting it among agents.

use super::call::{compute, deliver};
use super::findings::Called;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::output::Output;
use crate::reading::operands;
use crate::report::{Report, Summary, size, size_in_words};
use serde_json::json;
use std::collections::HashSet;
use std::path::PathBuf;
use tctkit_automata::Automaton;
use tctkit_files::paths::stem;
use tctkit_files::{Filling, Input, Item, Job, Value, Wanted, find, words};
use tctkit_folder::internal::Procedure;
use tctkit_folder::{Call, evidence};
use tctkit_formats::Format;
use typed_builder::TypedBuilder;

/// A request for a smaller supervisor with the same control action.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Supreduce {
    /// The files of the plant and of the supervisor.
    #[builder(!default)]
    pub operands: [PathBuf; 2],
    /// The file of the control data, which are checked if they are given.
    pub control_data: Option<PathBuf>,
    /// Where the result goes.
    pub output: Option<Output>,
}

impl Supreduce {
    /// Reduces the supervisor, and writes it.
    ///
    /// # Errors
    ///
    /// A file cannot be read or written, the control data are wrong, or a limit was reached.
    pub fn run(self, context: &mut Context) -> Result<Called> {
        let to = self.output.map(|output| context.destination(&output, Format::Ads)).transpose()?;
        let data = self.control_data.map(|path| find(&path, Wanted::ControlData)).transpose()?;
        let files = self.operands.iter().chain(&data);
        let mut inputs = context.load(files, |at| Procedure::Supreduce.role(at))?;
        let given = inputs.drain(2..).next();
        check_control_data(context, &inputs, given)?;
        let outcome = compute(context, &Call::Supreduce, &inputs)?;
        deliver(context, Procedure::Supreduce, &inputs, outcome, to.as_ref())
    }
}

/// Refuses `given` control data that are not those of the plant and supervisor in `inputs`.
fn check_control_data(context: &Context, inputs: &[Input], given: Option<Input>) -> Result<()> {
    let control = Call::Condat.run(&operands(inputs)?, &context.budget)?;
    let (supervisor, names) = (&inputs[1].path, &context.names);
    if let Some(Input { path, value, .. }) = given {
        let (Value::ControlData(given), Value::ControlData(own)) = (&value, &control.values[0])
        else {
            let cause = "it holds an automaton, and control data (a DAT) are needed here";
            return Err(Error::about(&path, cause));
        };
        if let Some(found) = evidence::first_row_difference(given, own) {
            let row =
                evidence::row_difference(found, ["the file", &words::shown(supervisor)], names);
            let cause =
                format!("these are not the control data of this plant and supervisor: {row}");
            return Err(Error::about(&path, cause).help("leave the DAT out; it is computed here"));
        }
    }
    if let Some(witness) = control.finding.witness() {
        let cause = "it is not controllable, and the result is no more so; witness:";
        context.warn(Error::about(
            supervisor,
            format_args!("{cause} {}", words::string(&witness, names)),
        ));
    }
    Ok(())
}

/// A request for one local controller for each agent.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Localize {
    /// The files of the plant and of the supervisor.
    #[builder(!default)]
    pub operands: [PathBuf; 2],
    /// The files of the agents that make up the plant.
    pub agents: Vec<PathBuf>,
    /// The folder to write the controllers into.
    pub output: Option<Output>,
}

/// The report of [`Localize`].
#[non_exhaustive]
pub struct Localized {
    /// The controller of each agent, with its name.
    pub controllers: Vec<(String, Automaton)>,
}

impl Localize {
    /// Finds the controllers, and writes them all or none.
    ///
    /// # Errors
    ///
    /// A file cannot be read or written, the agents do not make up the plant, or a limit was reached.
    pub fn run(self, context: &mut Context) -> Result<Localized> {
        context.store.home = self.output.as_ref().map(|output| output.path.clone());
        let files = self.operands.iter().chain(&self.agents);
        let inputs = context.load(files, |at| Procedure::Localize.role(at))?;
        let outcome = compute(context, &Call::Localize, &inputs)?;
        let (mut controllers, mut taken) = (Vec::new(), HashSet::new());
        for (agent, controller) in inputs[2..].iter().zip(outcome.values) {
            let mut name = format!("LOC_{}", stem(&agent.path));
            while !taken.insert(name.to_lowercase()) {
                name.push('_');
            }
            controllers.push((name, controller.into_operand()));
        }
        let Some(output) = self.output else { return Ok(Localized { controllers }) };
        let places = controllers.iter().map(|(name, _)| output.file_in_folder(name));
        let places = places.collect::<Result<Vec<_>>>()?;
        context.write(|Context { store, names, .. }, transaction| {
            transaction.make_folder(&output.path)?;
            let results = controllers.iter().map(|(name, controller)| (&**name, controller));
            let filling = Filling::new(&output.path, Job::of_automata("localize", results));
            transaction.fill(filling.warning_of_namesakes(&["LOC_"]));
            let items = controllers.iter().map(|(_, controller)| Item::Automaton(controller));
            Ok(store.stage(&Vec::from_iter(places.iter().zip(items)), names, transaction)?)
        })?;
        Ok(Localized { controllers })
    }
}

impl Report for Localized {
    fn tell(&self, summary: &mut Summary) {
        let (mut listed, mut totals) = (Vec::new(), (0, 0));
        for (name, controller) in &self.controllers {
            let (states, transitions) = size(controller);
            summary.say(format_args!("{name}: {}", size_in_words(controller)));
            listed.push(json!({"name": name, "states": states, "transitions": transitions}));
            totals = (totals.0 + states, totals.1 + transitions);
        }
        summary.set("states", totals.0);
        summary.set("transitions", totals.1);
        summary.set("controllers", listed);
    }
}
