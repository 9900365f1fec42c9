//! `supcon`, from two files or from components.

use super::network::Components;
use super::procedures::{Declared, missing_events};
use crate::args::{Numbering, Supcon};
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files::Destination;
use crate::{Answer, console, describe};
use std::path::Path;
use tctkit_automata::{Automaton, Event, EventNames};
use tctkit_formats::Format;
use tctkit_synthesis::{self as synthesis, Supervisor, Trouble};

pub fn supcon(context: &mut Context, arguments: &Supcon) -> Result<Answer> {
    let destination = Destination::of(context, &arguments.output, Format::Ads)?;
    let (operands, supervisor) = match (&arguments.plant, &arguments.spec) {
        (Some(plant), Some(spec)) => {
            let operands = Declared::read(context, &[plant, spec], destination.as_ref())?;
            let supervisor = of_two(context, &operands.automata, spec, arguments.numbering)?;
            (operands, supervisor)
        }
        _ if arguments.numbering == Some(Numbering::Tct) => {
            let help =
                "build the plant and the specification with `sync`, and run `supcon PLANT SPEC`";
            return Err(
                Failure::new("synthesis from components cannot give TCT's numbering").help(help)
            );
        }
        (model, _) => {
            let folder = destination.as_ref().and_then(Destination::folder);
            let parts = match model {
                Some(model) => Components::of_model(context, model, folder)?,
                None => Components::of_files(context, &arguments.plants, &arguments.specs, folder)?,
            };
            let supervisor =
                synthesis::supcon_components(&parts.plants(), &parts.specs(), &context.budget)?;
            (parts.operands, supervisor)
        }
    };
    operands.deliver(context, "supervisor", supervisor.automaton, destination.as_ref())?;
    if let Some(trouble) = supervisor.trouble {
        explain(context, &trouble);
    }
    Ok(Answer::Yes)
}

fn of_two(
    context: &Context,
    operands: &[Automaton],
    spec: &Path,
    numbering: Option<Numbering>,
) -> Result<Supervisor> {
    let numbering = match numbering {
        Some(Numbering::Bfs) => synthesis::Numbering::BreadthFirst,
        _ => synthesis::Numbering::Tct,
    };
    warn_of_unmentioned_events(&operands[0], &operands[1], spec, &context.naming.names);
    Ok(synthesis::supcon(&operands[0], &operands[1], numbering, &context.budget)?)
}

pub fn warn_of_unmentioned_events(
    plant: &Automaton,
    spec: &Automaton,
    path: &Path,
    names: &EventNames,
) {
    let unmentioned = missing_events(&[plant], &[spec]);
    if !unmentioned.is_empty() && !spec.is_empty() {
        let labels: Vec<String> = unmentioned.iter().map(Event::to_string).collect();
        let mend = format!(
            "if they should be free, self-loop them (`tctkit selfloop {} --events {} -o SPEC2.DES`), or use `supcon --plant ... --spec ...`",
            shown(path),
            labels.join(",")
        );
        let cause = format!(
            "it never mentions these events of the plant, so as in TCT they are forbidden everywhere: {}",
            describe::events(&unmentioned, names)
        );
        console::warn(Failure::about(path, cause).help(mend));
    }
}

fn explain(context: &mut Context, trouble: &Trouble) {
    let names = &context.naming.names;
    let (witness, after, what) = match trouble {
        Trouble::Forbidden { after, event } => {
            let what = format!(
                "the plant can do the uncontrollable event {}, which the specification forbids",
                describe::event(*event, names)
            );
            ([after, &[*event][..]].concat(), after, what)
        }
        Trouble::Blocking { after } => (
            after.clone(),
            after,
            "no state that both the plant and the specification mark can be reached".into(),
        ),
        Trouble::ForbiddenState { after } => {
            (after.clone(), after, "a forbidden state is reached".into())
        }
        _ => {
            return context
                .say("It is empty because the plant or the specification has no states.");
        }
    };
    let place = if after.is_empty() {
        "at the start".into()
    } else {
        format!("after {}", describe::string(after, names))
    };
    let why = match after.iter().any(|event| event.is_controllable()) {
        true => "Avoiding all such trouble leaves no way to a marker state.",
        false => "No supervisor can prevent that.",
    };
    context.say(format_args!("It is empty: {place}, {what}.\n{why}"));
    context.set("witness", describe::labels(&witness));
}
