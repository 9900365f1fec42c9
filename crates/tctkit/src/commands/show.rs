//! `show`: any file, for a person to read.

use super::document::{systems, table, title};
use super::report;
use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{self, Any, Input, Value};
use crate::{console, describe};
use std::path::Path;
use tctkit_automata::{Automaton, Guard, Kind};
use tctkit_formats::guards::GuardsFile;

pub fn show(context: &mut Context, path: &Path) -> Result<Answer> {
    let start = std::time::Instant::now();
    let path = &files::find(path, files::Wanted::Model)?;
    let any = Any::read(context, path)?;
    context.reading += start.elapsed();
    match any {
        Any::Model(document) if files::is_whole(context, &document) => {
            let title = format!("{} ({})", files::stem(path), document.format.facts().title);
            context.set("format", document.format.name());
            let model = context.read(|store| store.model_in(path, document, Some(Kind::Plant)))?;
            super::show_model::show(context, &title, &model);
        }
        Any::Model(document) => {
            // A file with several automata shows them all, unless one is picked or JSON is asked for.
            let inputs = match context.is_talking() {
                true => files::parts(context, path, document)?,
                false => vec![files::only(context, path, document)?],
            };
            inputs.iter().for_each(|input| model(context, input));
        }
        Any::Problem(problem, warnings) => {
            warnings.iter().for_each(console::warn);
            context.set("kind", "problem");
            context.set("behaviors", problem.behaviors().len());
            for system in systems(&problem) {
                let name = if system.name().is_empty() { "constraint" } else { system.name() };
                context.say(format_args!(
                    "# {name}: {}",
                    describe::size(system.states().len(), system.transitions().len())
                ));
            }
            context.say(format_args!("\n{}", problem.to_toml().trim_end()));
        }
        Any::Generator(generator) => {
            context.set("kind", "controller");
            context.set("complete", generator.is_complete());
            context.size(title(&generator), generator.state_count(), generator.transition_count());
            if context.is_talking() {
                context.say("");
                table(&generator).for_each(|line| context.say(line));
            }
        }
        Any::Guards(file) => {
            file.notes.iter().for_each(|note| console::warn(Failure::about(path, &note.text)));
            guards(context, &file)
        }
        Any::Companion(what) => {
            return Err(Failure::about(
                path,
                format_args!("it is {what}, which `show` does not print"),
            ));
        }
        Any::Foreign(failure) => return Err(failure),
    }
    Ok(Answer::Yes)
}

/// Says how many guards there are, and how large.
pub fn report_guards(context: &mut Context, file: &GuardsFile) {
    let guards = file.guards.guards();
    let restricted = guards.iter().filter(|(_, guard)| *guard != Guard::Constant(true)).count();
    context.say(format_args!(
        "guards: {restricted} of {} restricted, by {}",
        describe::count(guards.len(), "controllable event"),
        describe::count(file.guards.nodes().len(), "node"),
    ));
    context.set("guards", guards.len());
    context.set("nodes", file.guards.nodes().len());
}

fn guards(context: &mut Context, file: &GuardsFile) {
    /// A longer condition is cut.
    const LENGTH: usize = 1000;
    context.set("kind", "guards");
    context.set("empty", file.is_empty);
    report_guards(context, file);
    if file.is_empty {
        return context.say("The supervisor is empty: not even the initial state is safe.");
    }
    if file.guards.initial() != Guard::Constant(true) {
        let (condition, is_whole) = file.condition(file.guards.initial(), LENGTH);
        context.say(format_args!(
            "It starts only where {condition}{}",
            if is_whole { "" } else { " ..." }
        ));
    }
    for (event, condition, is_whole) in file.conditions(LENGTH) {
        let cut =
            if is_whole { String::new() } else { format!(" ... (cut at {LENGTH} characters)") };
        context
            .say(format_args!("{}: {condition}{cut}", describe::event(event, &file.event_names)));
    }
}

fn model(context: &mut Context, input: &Input) {
    let title = format!("{} ({})", input.name, input.format.facts().title);
    context.set("format", input.format.name());
    match &input.value {
        Value::Automaton(shown) => automaton(context, &title, shown),
        Value::ControlData(data) => {
            context.set("kind", "control-data");
            context.say(format_args!("{title}: control data"));
            report::control_data(context, data, true);
        }
    }
}

fn automaton(context: &mut Context, title: &str, automaton: &Automaton) {
    context.set("kind", "automaton");
    context.size(title, automaton.state_count(), automaton.transition_count());
    context.set("marked", automaton.marked_states().count());
    context.set("vocal", automaton.vocal_states().len());
    context.set("events", describe::labels(automaton.declared_alphabet()));
    context.set("blocked", describe::labels(&automaton.blocked_events()));
    context.set("unobservable", describe::labels(automaton.unobservable_events()));
    context.set("forbidden", automaton.forbidden_states().len());
    context.set("role", automaton.kind().map(Kind::name));
    context.set("deterministic", automaton.nondeterminism().is_none());
    if !context.is_talking() {
        return;
    }
    let names = context.names.only(automaton.declared_alphabet());
    let all = |items: Vec<String>| if items.is_empty() { "none".into() } else { items.join(" ") };
    for (kind, controllable) in [("controllable", true), ("uncontrollable", false)] {
        let events = automaton
            .declared_alphabet()
            .iter()
            .filter(|event| event.is_controllable() == controllable);
        context.say(format_args!(
            "{kind} events: {}",
            all(events.map(|&event| describe::event(event, &names)).collect())
        ));
    }
    context.say(format_args!(
        "marker states: {}",
        all(automaton.marked_states().map(|state| state.to_string()).collect())
    ));
    declarations(context, automaton);
    if let vocal @ [_, ..] = automaton.vocal_states() {
        context.say(format_args!(
            "vocal states: {}",
            all(vocal.iter().map(|(state, output)| format!("{state}/{output}")).collect())
        ));
    }
    if let Some((state, event)) = automaton.nondeterminism() {
        context.say(format_args!(
            "nondeterministic: state {state} has several targets for event {}",
            describe::label(event)
        ));
    }
    for state in automaton.states().filter(|&state| automaton.outgoing(state).len() > 0) {
        if !context.is_talking() {
            break;
        }
        let edges: Vec<String> = automaton
            .outgoing(state)
            .map(|(event, to)| format!("{} -> {to}", describe::event(event, &names)))
            .collect();
        context.say(format_args!("{state}: {}", edges.join(", ")));
    }
}

/// What another tool says of the automaton, beyond TCT's model.
fn declarations(context: &mut Context, automaton: &Automaton) {
    let names = &context.names;
    let forbidden = automaton.forbidden_states().iter().map(|state| state.to_string());
    let state_names = automaton.state_names().into_iter().flat_map(|names| names.iter());
    let events = |events: &[_]| events.iter().map(|&one| describe::event(one, names)).collect();
    let lines: [(&str, Vec<String>); 5] = [
        ("kind", automaton.kind().map(Kind::name).into_iter().map(String::from).collect()),
        ("declared and always blocked", events(&automaton.blocked_events())),
        ("unobservable events", events(automaton.unobservable_events())),
        ("forbidden states", forbidden.collect()),
        (
            "state names",
            state_names.enumerate().map(|(at, name)| format!("{at}({name})")).collect(),
        ),
    ];
    for (title, items) in lines.iter().filter(|(_, items)| !items.is_empty()) {
        context.say(format_args!("{title}: {}", items.join(" ")));
    }
}
