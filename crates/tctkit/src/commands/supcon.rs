//! `supcon`, from two files or from components.

use super::network::Components;
use super::procedures::{Declared, missing_events};
use crate::args::{Numbering, Supcon};
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files::{Destination, Target};
use crate::{Answer, console, describe};
use std::path::Path;
use tctkit_automata::{Automaton, Event, EventNames};
use tctkit_formats::Format;
use tctkit_synthesis::{self as synthesis, Engine, Trouble};

pub fn supcon(context: &mut Context, arguments: &Supcon) -> Result<Answer> {
    let destination = Destination::of(context, &arguments.output, Format::Ads)?;
    let trouble = match (&arguments.plant, &arguments.spec) {
        (Some(plant), Some(spec)) => {
            of_two(context, [plant, spec], arguments, destination.as_ref())?
        }
        _ => of_components(context, arguments, destination.as_ref())?,
    };
    if let Some(trouble) = trouble {
        explain(context, &trouble);
    }
    Ok(Answer::Yes)
}

fn of_two(
    context: &mut Context,
    [plant, spec]: [&Path; 2],
    arguments: &Supcon,
    destination: Option<&Destination>,
) -> Result<Option<Trouble>> {
    if arguments.guards.is_some() || arguments.engine == Engine::Symbolic {
        return Err(Failure::new("--guards and the symbolic engine are for synthesis from components")
            .help("give the files with --plant and --spec; a specification then constrains only its own events"));
    }
    let numbering = match arguments.numbering {
        Some(Numbering::Bfs) => synthesis::Numbering::BreadthFirst,
        _ => synthesis::Numbering::Tct,
    };
    let operands = Declared::read(context, &[plant, spec], destination)?;
    let [plant, spec_automaton] = [0, 1].map(|at| &operands.automata[at]);
    warn_of_unmentioned_events(plant, spec_automaton, spec, &context.naming.names);
    let supervisor = synthesis::supcon(plant, spec_automaton, numbering, &context.budget)?;
    operands.deliver(context, "supervisor", supervisor.automaton, destination)?;
    Ok(supervisor.trouble)
}

fn of_components(
    context: &mut Context,
    arguments: &Supcon,
    destination: Option<&Destination>,
) -> Result<Option<Trouble>> {
    if arguments.numbering == Some(Numbering::Tct) {
        let help = "build the plant and the specification with `sync`, and run `supcon PLANT SPEC`";
        return Err(
            Failure::new("synthesis from components cannot give TCT's numbering").help(help)
        );
    }
    if let Some(path) = &arguments.guards {
        if destination
            .is_some_and(|destination| Target::of(&destination.path).is_same(&Target::of(path)))
        {
            return Err(Failure::about(path, "-o and --guards cannot both write here"));
        }
        context.make_way(path);
    }
    let folder = destination.and_then(Destination::folder);
    let parts = match &arguments.plant {
        Some(model) => Components::of_model(context, model, folder)?,
        None => Components::of_files(context, &arguments.plants, &arguments.specs, folder)?,
    };

    let budget = context.budget.clone();
    let mut found =
        synthesis::synthesize(&parts.plants(), &parts.specs(), arguments.engine, &budget)?;
    let size = [found.state_count().clone(), found.transition_count().clone()];
    let (engine, trouble) = (found.engine(), found.trouble().cloned());
    if destination.is_some() {
        found.check_listable(&budget)?;
    }
    let guards = arguments.guards.as_ref().map(|_| found.guards(&budget)).transpose()?;
    let guards =
        guards.map(|guards| parts.guards_file(guards, &context.naming.names, trouble.is_some()));
    let automaton = destination.map(|_| found.into_automaton(&budget)).transpose()?;
    let automaton = automaton.map(|automaton| parts.operands.fit(context, automaton, destination));

    context.write_files(|context, transaction| {
        if let Some((destination, automaton)) = destination.zip(automaton.as_ref()) {
            destination.stage_map(context, transaction)?;
            destination.stage_automaton(context, automaton, transaction)?;
        }
        if let Some((path, guards)) = arguments.guards.as_ref().zip(guards.as_ref()) {
            transaction.stage(path, |out| {
                guards.write(out).map_err(|error| Failure::io(path, "write", error))
            })?;
        }
        Ok(())
    })?;
    context.size("supervisor", &size[0], &size[1]);
    context.set("engine", describe::engine(engine));
    if let Some(guards) = &guards {
        super::show::report_guards(context, guards);
    }
    Ok(trouble)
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
