//! `supcon --modular`.

use crate::answer::Answer;
use crate::args::Supcon;
use crate::context::Context;
use crate::describe;
use crate::failure::{Failure, Result};
use crate::files::{self, Destination, Filling, Item, Job};
use serde_json::json;
use std::collections::HashSet;
use tctkit_formats::Format;
use tctkit_models::Model;

/// Of a requirement's text, so many characters name its file.
const LONGEST_STEM: usize = 40;

pub fn modular(context: &mut Context, arguments: &Supcon, model: &Model) -> Result<Answer> {
    let found =
        tctkit_synthesis::modular(model, arguments.engine, &context.budget).map_err(|error| {
            let is_unfit = matches!(error, tctkit_synthesis::Error::Unfit { .. });
            let failure = Failure::of_model(arguments.plant.as_deref(), error);
            if is_unfit {
                failure.help("--guards FILE writes the whole supervisor at any size")
            } else {
                failure
            }
        })?;
    let local = found
        .supervisors
        .into_iter()
        .map(|(name, automaton)| (format!("SUP_{name}"), name, automaton));
    let all = Vec::from_iter(local.chain(
        found.coordinator.map(|automaton| ("COORDINATOR".into(), "coordinator".into(), automaton)),
    ));

    let (mut outputs, mut taken) = (Vec::new(), HashSet::new());
    if let Some(folder) = &arguments.output.path {
        let format = arguments.output.format;
        let extension = format
            .unwrap_or(Format::Des)
            .extension(false)
            .ok_or_else(|| Failure::new("--format: it holds no automaton"))?;
        for (stem, _, automaton) in &all {
            let wish = String::from_iter(files::safe_name(stem).chars().take(LONGEST_STEM))
                .replace([' ', '.'], "_");
            let mut stems =
                [wish.clone()].into_iter().chain((2..).map(|number| format!("{wish}_{number}")));
            let stem = stems
                .find(|stem| taken.insert(stem.to_lowercase()))
                .expect("there is always another number");
            let mut to =
                Destination::new(&folder.join(format!("{stem}.{extension}")), format, Format::Ads)?;
            to.max_drawn = arguments.output.max_drawn;
            outputs.push((context.store.faithful(automaton.clone(), &to, &context.names), to));
        }
        context.write_files(|context, transaction| {
            transaction.make_folder(folder)?;
            let results = all.iter().map(|(stem, _, automaton)| (&**stem, automaton));
            let filling = Filling::new(folder, Job::of_automata("modular", results));
            transaction.fill(filling.warning_of_namesakes(&["SUP_", "COORDINATOR."]));
            let items = Vec::from_iter(
                outputs.iter().map(|(automaton, to)| (to, Item::Automaton(automaton))),
            );
            Ok(context.store.stage(&items, &context.names, transaction)?)
        })?;
    }

    let mut listed = Vec::new();
    for (at, (_, name, automaton)) in all.iter().enumerate() {
        let (states, transitions) = (automaton.state_count(), automaton.transition_count());
        let file = outputs.get(at).map(|(_, to)| to.path.display().to_string());
        context.say(format_args!(
            "{name}: {}{}",
            describe::size(states, transitions),
            file.as_ref().map_or(String::new(), |file| format!(", in {file}"))
        ));
        listed.push(
            json!({"name": name, "states": states, "transitions": transitions, "file": file}),
        );
    }
    context.say(
        match (all.iter().any(|(.., automaton)| automaton.is_empty()), found.nonconflicting) {
            (true, _) => {
                "One is empty, so there is no supervisor. Without --modular, `supcon` says why."
            }
            (_, true) => "They are nonconflicting.",
            (_, false) => "They conflict, so the coordinator is needed too.",
        },
    );
    context.set("supervisors", listed);
    context.set("nonconflicting", found.nonconflicting);
    Ok(Answer::Yes)
}
