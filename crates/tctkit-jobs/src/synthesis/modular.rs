//! The job that finds a supervisor for each requirement.

use crate::context::Context;
use crate::error::Result;
use crate::front::Advice;
use crate::output::Output;
use crate::reading::ModelSource;
use crate::report::{Report, Summary, size, size_in_words};
use serde_json::json;
use std::collections::HashSet;
use std::path::PathBuf;
use tctkit_automata::Automaton;
use tctkit_files::paths::safe_name;
use tctkit_files::{Filling, Item, Job};
use tctkit_models::Model;
use tctkit_synthesis::{self as synthesis, Engine};
use typed_builder::TypedBuilder;

/// Of a requirement's name, so many characters name its file.
const LONGEST_STEM: usize = 40;

/// A request for a reduced supervisor for each requirement, and a coordinator if they conflict.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Modular {
    /// The model.
    #[builder(!default)]
    pub model: ModelSource,
    /// Which engines may answer.
    pub engine: Engine,
    /// The folder to write them into.
    pub output: Option<Output>,
}

/// The report of [`Modular`].
#[non_exhaustive]
pub struct Modularized {
    /// The supervisors.
    pub found: synthesis::Modular,
    /// The file of each supervisor and then of the coordinator, if they were written.
    pub files: Vec<PathBuf>,
}

impl Modular {
    /// Finds the supervisors, and writes them all or none.
    ///
    /// # Errors
    ///
    /// The model cannot be read or split, a limit was reached, or a file cannot be written.
    pub fn run(self, context: &mut Context) -> Result<Modularized> {
        context.store.home = self.output.as_ref().map(|output| output.path.clone());
        let model = context.model(&self.model)?;
        let found = synthesis::modular(&model, self.engine, &context.budget);
        let found = found.map_err(|error| match error {
            synthesis::Error::Unfit { .. } => {
                context.in_model(error).advise(Advice::GuardsForModular)
            }
            error => error.into(),
        })?;
        let files =
            self.output.map(|output| write(context, &model, &found, &output)).transpose()?;
        Ok(Modularized { found, files: files.unwrap_or_default() })
    }
}

/// Each supervisor and then the coordinator, with its name.
fn all(found: &synthesis::Modular) -> impl Iterator<Item = (&str, &Automaton)> {
    let local = found.supervisors.iter().map(|(name, automaton)| (&**name, automaton));
    local.chain(found.coordinator.iter().map(|automaton| ("coordinator", automaton)))
}

fn write(
    context: &mut Context,
    model: &Model,
    found: &synthesis::Modular,
    output: &Output,
) -> Result<Vec<PathBuf>> {
    let local = model.requirements().into_iter().take(found.supervisors.len());
    let stems = local.map(|requirement| format!("SUP_{}", model.short_name(&requirement)));
    let stems = Vec::from_iter(stems.chain(["COORDINATOR".into()]));
    let results =
        || stems.iter().zip(all(found)).map(|(stem, (_, automaton))| (&**stem, automaton));
    let (mut files, mut taken) = (Vec::new(), HashSet::new());
    for (stem, automaton) in results() {
        let wish = String::from_iter(safe_name(stem).chars().take(LONGEST_STEM));
        let mut stem = wish.clone();
        for number in 2.. {
            if taken.insert(stem.to_lowercase()) {
                break;
            }
            stem = format!("{wish}_{number}");
        }
        let to = output.file_in_folder(&stem)?;
        files.push((context.store.faithful(automaton.clone(), &to, &context.names), to));
    }
    context.write(|Context { store, names, .. }, transaction| {
        transaction.make_folder(&output.path)?;
        let filling = Filling::new(&output.path, Job::of_automata("modular", results()));
        transaction.fill(filling.warning_of_namesakes(&["SUP_", "COORDINATOR."]));
        let items = files.iter().map(|(automaton, to)| (to, Item::Automaton(automaton)));
        Ok(store.stage(&Vec::from_iter(items), names, transaction)?)
    })?;
    Ok(files.into_iter().map(|(_, to)| to.path).collect())
}

impl Report for Modularized {
    fn tell(&self, summary: &mut Summary) {
        let mut listed = Vec::new();
        for (at, (name, automaton)) in all(&self.found).enumerate() {
            let file = self.files.get(at).map(|path| path.display().to_string());
            let place = file.as_ref().map_or(String::new(), |file| format!(", in {file}"));
            summary.say(format_args!("{name}: {}{place}", size_in_words(automaton)));
            let (states, transitions) = size(automaton);
            listed.push(
                json!({"name": name, "states": states, "transitions": transitions, "file": file}),
            );
        }
        if all(&self.found).any(|(_, automaton)| automaton.is_empty()) {
            summary.say("One is empty, so there is no supervisor.");
            summary.advise(Advice::Monolithic);
        } else if self.found.nonconflicting {
            summary.say("They are nonconflicting.");
        } else {
            summary.say("They conflict, so the coordinator is needed too.");
        }
        summary.set("supervisors", listed);
        summary.set("nonconflicting", self.found.nonconflicting);
    }
}
