//! `supcon`, from two files or from components.

use super::network::Components;
use super::{call, report};
use crate::answer::Answer;
use crate::args::{Numbering, Supcon};
use crate::context::Context;
use crate::describe;
use crate::failure::{Failure, Result};
use crate::files::{Destination, Target};
use tctkit_folder::{Call, Finding};
use tctkit_formats::Format;
use tctkit_synthesis::{self as synthesis, Engine};

pub fn supcon(context: &mut Context, arguments: &Supcon) -> Result<Answer> {
    let (Some(plant), Some(spec)) = (&arguments.plant, &arguments.spec) else {
        return of_components(context, arguments);
    };
    if arguments.guards.is_some() || arguments.engine == Engine::Symbolic {
        let help = "give the files with --plant and --spec; a specification then constrains only its own events";
        return Err(Failure::new(
            "--guards and the symbolic engine are for synthesis from components",
        )
        .help(help));
    }
    let numbering = match arguments.numbering {
        Some(Numbering::Bfs) => synthesis::Numbering::BreadthFirst,
        _ => synthesis::Numbering::Tct,
    };
    call::on_files(context, "supervisor", &[plant, spec], Some(&arguments.output), |_| {
        Ok(Call::Supcon(numbering))
    })
}

fn of_components(context: &mut Context, arguments: &Supcon) -> Result<Answer> {
    let destination = Destination::of(context, &arguments.output, Format::Ads)?;
    let destination = destination.as_ref();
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
    report::finding(context, &trouble.map_or(Finding::Nothing, Finding::Trouble));
    Ok(Answer::Yes)
}
