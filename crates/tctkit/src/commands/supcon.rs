//! `supcon`, from two files or from components.

use super::{call, report};
use crate::answer::Answer;
use crate::args::{Numbering, Supcon};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{Item, Target, paths};
use crate::progress;
use tctkit_folder::Call;
use tctkit_folder::internal::{Procedure, Review};
use tctkit_formats::Format;
use tctkit_formats::guards::GuardsFile;
use tctkit_synthesis::{self as synthesis, Engine, Plan};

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

fn read_model(context: &mut Context, arguments: &Supcon) -> Result<tctkit_models::Model> {
    let model = context.read(|store| match &arguments.plant {
        Some(model) => store.model(model),
        None => {
            let paths = [paths(&arguments.plants), paths(&arguments.specs)].concat();
            store.network(&paths, arguments.plants.len())
        }
    })?;
    context.names = model.names().clone();
    Ok(model)
}

fn of_components(context: &mut Context, arguments: &Supcon) -> Result<Answer> {
    if arguments.modular {
        if arguments
            .output
            .path
            .as_ref()
            .is_some_and(|folder| !Target::of(folder).is_file() || folder.is_file())
        {
            return Err(Failure::new(
                "modular supervisors are several files, so -o needs a folder",
            ));
        }
        context.store.home.clone_from(&arguments.output.path);
        let model = read_model(context, arguments)?;
        return super::modular::modular(context, arguments, &model);
    }
    let destination = context.destination(&arguments.output, Format::Ads)?;
    // CIF gets the model with its guards, and any other format the list of states.
    let (controlled, listed) = (
        destination.as_ref().filter(|to| to.is_cif()),
        destination.as_ref().filter(|to| !to.is_cif()),
    );
    if listed.is_some() && arguments.no_count {
        return Err(Failure::new("--no-count does not find the states that -o would list")
            .help("write --guards FILE, or -o FILE.cif"));
    }
    if arguments.numbering == Some(Numbering::Tct) {
        let help = "build the plant and the specification with `sync`, and run `supcon PLANT SPEC`";
        return Err(
            Failure::new("synthesis from components cannot give TCT's numbering").help(help)
        );
    }
    if let Some(path) = &arguments.guards {
        if destination
            .as_ref()
            .is_some_and(|destination| Target::of(&destination.path).is_same(&Target::of(path)))
        {
            return Err(Failure::about(path, "-o and --guards cannot both write here"));
        }
        context.make_way(path);
    }
    let model = read_model(context, arguments)?;
    let budget = context.budget.clone();
    let of_model = |error| Failure::of_model(arguments.plant.as_deref(), error);
    progress::suggest_no_count(!arguments.no_count && listed.is_none());
    let plan = Plan { counts: !arguments.no_count, ..Plan::new(arguments.engine) };
    let mut found = plan.synthesize(&model, &budget).map_err(of_model)?;
    let size = found.counts().filter(|_| plan.counts).cloned();
    let (engine, trouble) = (found.engine(), found.trouble().cloned());
    if listed.is_some() {
        found.check_listable(&budget)?;
    }
    let review = Review::of(&model, &mut found, &budget)?;
    let guards = (arguments.guards.is_some() || controlled.is_some())
        .then(|| found.guards(&budget))
        .transpose()?;
    let closed =
        controlled.zip(guards.as_ref()).map(|(to, guards)| (to, found.closed_loop(&model, guards)));
    let guards = guards.map(|guards| GuardsFile::of_model(&model, guards, trouble.is_some()));
    let listing =
        listed.map(|_| found.into_listing(&budget)).transpose().map_err(|error| match error {
            synthesis::Error::Unfit { .. } => {
                of_model(error).help("--guards FILE and -o FILE.cif keep them all")
            }
            error => error.into(),
        })?;

    context.write_files(|Context { store, names, .. }, transaction| {
        let dressed = |(to, listing)| store.dress_supervisor(listing, &model, to, &budget);
        let automaton = listed.zip(listing).map(dressed).transpose()?;
        let listed = listed.zip(automaton.as_ref());
        if let Some((path, guards)) = arguments.guards.as_ref().zip(guards.as_ref()) {
            store.stage_guards(guards, path, listed, transaction)?;
        } else if let Some((to, automaton)) = listed {
            store.stage(&[(to, Item::Automaton(automaton))], names, transaction)?;
        }
        if let Some((to, closed)) = &closed {
            store.stage_model(closed, to, transaction)?;
        }
        Ok(())
    })?;
    match size {
        Some([states, transitions]) => context.size("supervisor", states, transitions),
        None => {
            context.say(if trouble.is_some() {
                "supervisor: empty"
            } else {
                "supervisor: not empty, and not counted"
            });
            context.set("states", ());
            context.set("transitions", ());
        }
    }
    context.set("empty", trouble.is_some());
    context.set("engine", engine.name());
    if let Some(guards) = &guards {
        super::show::report_guards(context, guards);
    }
    report::finding(context, &review.finding);
    review.verdict().into_iter().for_each(|verdict| context.say(verdict));
    review.warnings.iter().for_each(crate::console::warn);
    if let Some(blame) = review.blame {
        context.set("blamed", blame.names);
        context.set("blamed_is_least", blame.is_least);
    }
    Ok(Answer::Yes)
}
