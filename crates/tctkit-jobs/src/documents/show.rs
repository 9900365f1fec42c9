//! The job that shows any file to a person.

use super::{show_automaton, show_model};
use crate::composition::{systems, table, title};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::procedures::tell_control_data;
use crate::reading::Any;
use crate::report::{Report, Summary};
use crate::synthesis::tell_guards;
use std::path::PathBuf;
use tctkit_automata::{EventNames, Guard};
use tctkit_composition::{Generator, Problem};
use tctkit_files::paths::stem;
use tctkit_files::{Input, Value, Wanted, find, words};
use tctkit_formats::Format;
use tctkit_formats::guards::GuardsFile;
use tctkit_models::Model;
use typed_builder::TypedBuilder;

/// A longer condition is cut.
const LONGEST_CONDITION: usize = 1000;

/// A request to show an automaton, a model, control data, guards, a problem or a generator.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Show {
    /// The file, in any format.
    #[builder(!default)]
    pub file: PathBuf,
    /// Whether to refuse a file with several automata. The keys of the JSON can tell of only one.
    pub only_one: bool,
}

/// The report of [`Show`].
pub struct Shown(Content);

enum Content {
    Model(String, Format, Box<Model>),
    Parts(Vec<Input>, EventNames),
    Problem(Box<Problem>),
    Generator(Generator),
    Guards(GuardsFile),
}

impl Show {
    /// Reads the file.
    ///
    /// # Errors
    ///
    /// It cannot be read, or is of another kind.
    pub fn run(self, context: &mut Context) -> Result<Shown> {
        let path = &find(&self.file, Wanted::Model)?;
        Ok(Shown(match Any::read(context, path)? {
            Any::Model(document) if context.is_whole(&document) => {
                Content::Model(stem(path), document.format, context.whole(path, document)?.into())
            }
            Any::Model(document) if self.only_one => {
                Content::Parts(vec![context.only(path, document)?], context.names.clone())
            }
            Any::Model(document) => {
                Content::Parts(context.parts(path, document)?, context.names.clone())
            }
            Any::Problem(problem, warnings) => {
                warnings.iter().for_each(|warning| context.warn(warning));
                Content::Problem(problem.into())
            }
            Any::Generator(generator) => Content::Generator(generator),
            Any::Guards(file) => {
                file.notes.iter().for_each(|note| context.warn(Error::about(path, &note.text)));
                Content::Guards(file)
            }
            Any::Companion(what) => {
                return Err(Error::about(
                    path,
                    format_args!("it is {what}, which `show` does not print"),
                ));
            }
            Any::Foreign(error) => return Err(error),
        }))
    }
}

impl Report for Shown {
    fn tell(&self, summary: &mut Summary) {
        match &self.0 {
            Content::Model(name, format, model) => {
                summary.set("format", format.name());
                show_model::tell(summary, &format!("{name} ({})", format.facts().title), model);
            }
            Content::Parts(inputs, names) => {
                inputs.iter().for_each(|one| tell_part(summary, one, names))
            }
            Content::Problem(problem) => tell_problem(summary, problem),
            Content::Generator(generator) => {
                summary.set("kind", "controller");
                summary.set("complete", generator.is_complete());
                summary.size(
                    title(generator),
                    (generator.state_count(), generator.transition_count()),
                );
                if summary.is_talking() {
                    summary.say("");
                    table(generator).for_each(|line| summary.say(line));
                }
            }
            Content::Guards(file) => tell_conditions(summary, file),
        }
    }
}

fn tell_part(summary: &mut Summary, input: &Input, names: &EventNames) {
    let title = format!("{} ({})", input.name, input.format.facts().title);
    summary.set("format", input.format.name());
    match &input.value {
        Value::Automaton(automaton) => show_automaton::tell(summary, &title, automaton, names),
        Value::ControlData(data) => {
            summary.set("kind", "control-data");
            summary.say(format_args!("{title}: control data"));
            tell_control_data(summary, data, Some(names));
        }
    }
}

fn tell_problem(summary: &mut Summary, problem: &Problem) {
    summary.set("kind", "problem");
    summary.set("behaviors", problem.behaviors().len());
    for system in systems(problem) {
        let name = if system.name().is_empty() { "constraint" } else { system.name() };
        let size = words::size(system.states().len(), system.transitions().len());
        summary.say(format_args!("# {name}: {size}"));
    }
    summary.say(format_args!("\n{}", problem.to_toml().trim_end()));
}

fn tell_conditions(summary: &mut Summary, file: &GuardsFile) {
    summary.set("kind", "guards");
    summary.set("empty", file.is_empty);
    tell_guards(summary, file);
    if file.is_empty {
        return summary.say("The supervisor is empty: not even the initial state is safe.");
    }
    if file.guards.initial() != Guard::Constant(true) {
        let (condition, is_whole) = file.condition(file.guards.initial(), LONGEST_CONDITION);
        let cut = if is_whole { "" } else { " ..." };
        summary.say(format_args!("It starts only where {condition}{cut}"));
    }
    let cut = format!(" ... (cut at {LONGEST_CONDITION} characters)");
    for (event, condition, is_whole) in file.conditions(LONGEST_CONDITION) {
        let event = words::event(event, &file.event_names);
        summary.say(format_args!("{event}: {condition}{}", if is_whole { "" } else { &cut }));
    }
}
