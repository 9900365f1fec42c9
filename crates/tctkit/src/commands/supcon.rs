//! `supcon`, from two files or from components.

use super::procedures::{apply, missing_events, paths};
use crate::args::{Numbering, Supcon};
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::{Answer, console, describe};
use std::path::Path;
use tctkit_automata::{Automaton, Event, EventNames};
use tctkit_synthesis::{self as synthesis, Trouble};

pub fn supcon(context: &mut Context, arguments: &Supcon) -> Result<Answer> {
    let whole = arguments.plant.as_deref().zip(arguments.spec.as_deref());
    let files = match whole {
        Some((plant, spec)) => vec![plant, spec],
        None if arguments.numbering == Some(Numbering::Tct) => {
            let help =
                "build the plant and the specification with `sync`, and run `supcon PLANT SPEC`";
            return Err(
                Failure::new("synthesis from components cannot give TCT's numbering").help(help)
            );
        }
        None => [paths(&arguments.plants), paths(&arguments.specs)].concat(),
    };
    let numbering = match arguments.numbering {
        Some(Numbering::Bfs) => synthesis::Numbering::BreadthFirst,
        _ => synthesis::Numbering::Tct,
    };
    let mut trouble = None;
    apply(context, "supervisor", &files, &arguments.output, |operands, context| {
        let names = &context.naming.names;
        let supervisor = if let Some((_, spec)) = whole {
            warn_of_unmentioned_events(operands[0], operands[1], spec, names);
            synthesis::supcon(operands[0], operands[1], numbering, &context.budget)?
        } else {
            let (plants, specs) = operands.split_at(arguments.plants.len());
            for (spec, path) in specs.iter().zip(&arguments.specs) {
                if let foreign @ [_, ..] = &missing_events(&[spec], plants)[..] {
                    console::warn(Failure::about(
                        path,
                        format_args!(
                            "no plant has these events, so they never occur: {}",
                            describe::events(foreign, names)
                        ),
                    ));
                }
            }
            synthesis::supcon_components(plants, specs, &context.budget)?
        };
        trouble = supervisor.trouble;
        Ok(supervisor.automaton)
    })?;
    if let Some(trouble) = trouble {
        explain(context, &trouble);
    }
    Ok(Answer::Yes)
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
