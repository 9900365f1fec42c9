//! `supcon`, from two files or from components.

use super::{call, report};
use crate::answer::Answer;
use crate::args::{Numbering, Supcon};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{Item, Target, paths};
use tctkit_folder::internal::Procedure;
use tctkit_folder::{Call, Finding};
use tctkit_formats::Format;
use tctkit_formats::guards::GuardsFile;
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
    call::on_files(context, Procedure::Supcon, &[plant, spec], Some(&arguments.output), |_| {
        Ok(Call::Supcon(numbering))
    })
}

fn of_components(context: &mut Context, arguments: &Supcon) -> Result<Answer> {
    let destination = context.destination(&arguments.output, Format::Ads)?;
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
    let model = context.read(|desk| match &arguments.plant {
        Some(model) => desk.model(model),
        None => {
            let paths = [paths(&arguments.plants), paths(&arguments.specs)].concat();
            desk.network(&paths, arguments.plants.len())
        }
    })?;
    context.names = model.names().clone();
    let budget = context.budget.clone();
    let mut found = synthesis::synthesize_model(&model, arguments.engine, &budget)?;
    let size = [found.state_count().clone(), found.transition_count().clone()];
    let (engine, trouble) = (found.engine(), found.trouble().cloned());
    if destination.is_some() {
        found.check_listable(&budget)?;
    }
    let guards = arguments.guards.as_ref().map(|_| found.guards(&budget)).transpose()?;
    let guards = guards.map(|guards| GuardsFile::of_model(&model, guards, trouble.is_some()));
    let automaton = destination.map(|_| found.into_automaton(&budget)).transpose()?;
    context.write_files(|Context { desk, names, .. }, transaction| {
        if let Some((to, automaton)) = destination.zip(automaton) {
            let automaton =
                desk.dress(automaton, Procedure::Supcon, &model.automata(), to, names, &budget)?;
            desk.stage(&[(to, Item::Automaton(&automaton))], names, transaction)?;
        }
        if let Some((path, guards)) = arguments.guards.as_ref().zip(guards.as_ref()) {
            transaction.stage(path, |out| {
                guards.write(out).map_err(|error| Failure::io(path, "write", error))
            })?;
        }
        Ok(())
    })?;
    context.size("supervisor", &size[0], &size[1]);
    context.set("engine", engine.name());
    if let Some(guards) = &guards {
        super::show::report_guards(context, guards);
    }
    report::finding(context, &trouble.map_or(Finding::Nothing, Finding::Trouble));
    Ok(Answer::Yes)
}
