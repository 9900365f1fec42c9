//! The commands on a closed loop that answer at once: `why` and `deploy`.

use crate::answer::Answer;
use crate::args::system::{Deploy, System as Arguments, Why};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::{console, describe, files, progress};
use serde_json::{Value, json};
use std::sync::Arc;
use tctkit_automata::{Event, EventNames};
use tctkit_folder::internal::{Deployment, Sources};
use tctkit_models::{ClosedLoop, Simulator};
use tctkit_synthesis::{self as synthesis, Cause, Engine};

/// The closed loop that `arguments` give, in its first initial state.
pub fn start(context: &mut Context, arguments: &Arguments) -> Result<Simulator> {
    let Arguments { files, plants, specs, supervisors, as_is } = arguments;
    let sources = Sources {
        files: files.clone(),
        plants: plants.clone(),
        specs: specs.clone(),
        supervisors: supervisors.clone(),
    };
    let (model, needs_supervisor) = context.read(|store| store.system(&sources))?;
    context.names = model.names().clone();
    let system = match needs_supervisor && !as_is {
        true => synthesis::supervise(&model, Engine::Auto, &context.budget)
            .map_err(|error| of_system(arguments, error))?,
        false => synthesis::with_start(ClosedLoop::as_is(model), &context.budget)?,
    };
    let lack = match system.guards() {
        Some(_) => Failure::new("the supervisor is empty, so there is no state to start in").help(
            "`supcon` says who is to blame, and --as-is takes the model without a supervisor",
        ),
        None => Failure::new("there is no initial state"),
    };
    Simulator::new(Arc::new(system), 0).ok_or(lack)
}

fn of_system(arguments: &Arguments, error: impl Into<tctkit_folder::Error>) -> Failure {
    Failure::of_model(
        arguments.files.first().filter(|_| arguments.files.len() == 1).map(|path| &**path),
        error,
    )
}

/// Each event by its name, or else by its number.
pub fn in_json(events: &[Event], names: &EventNames) -> Value {
    events
        .iter()
        .map(|&event| names.proper_name(event).map_or(json!(event.label()), Value::from))
        .collect()
}

/// The keys of an answer to `why`.
pub fn why_in_json(why: &synthesis::Why, names: &EventNames) -> [(&'static str, Value); 3] {
    [
        ("cause", why.cause.name().into()),
        ("path", in_json(&why.path, names)),
        ("by", why.by.clone().into()),
    ]
}

pub fn why(context: &mut Context, arguments: &Why) -> Result<Answer> {
    let mut simulator = start(context, &arguments.system)?;
    let system = Arc::clone(simulator.system());
    let typed = |flag: &str, text: &str| {
        describe::events_in(text, system.model())
            .map_err(|cause| Failure::new(format_args!("{flag}: {cause}")))
    };
    let [event] = typed("--event", &arguments.event)?[..] else {
        return Err(Failure::new("--event takes one event"));
    };
    let after = typed("--after", &arguments.after.join(" "))?;
    describe::replay(&mut simulator, &after, &context.budget)
        .map_err(|cause| Failure::new(format_args!("--after: {cause}")))?;

    let why = synthesis::why(&simulator, event, &context.budget)?;
    context.say(describe::why(event, &why, &context.names));
    why_in_json(&why, system.model().names())
        .into_iter()
        .for_each(|(key, value)| context.set(key, value));
    Ok((why.cause == Cause::Enabled).into())
}

pub fn deploy(context: &mut Context, arguments: &Deploy) -> Result<Answer> {
    if !files::Target::of(&arguments.folder).is_file() {
        return Err(Failure::new("the code is several files, so -o needs a folder"));
    }
    let simulator = start(context, &arguments.system)?;
    let (system, io) = (Arc::clone(simulator.system()), arguments.io.as_deref());
    let deployment = Deployment::new(
        system,
        arguments.target,
        &arguments.name,
        io,
        &context.budget,
        context.deadline,
    )
    .map_err(|error| of_system(&arguments.system, error))?;
    let mut written = Vec::new();
    context.write_files(|_, transaction| {
        written = deployment.stage(&arguments.folder, transaction)?;
        Ok(())
    })?;
    deployment.warnings.iter().for_each(console::warn);
    let (checks, warnings) = match arguments.no_checks {
        true => Default::default(),
        false => deployment.check(&context.budget, context.deadline),
    };
    progress::clear();
    warnings.iter().for_each(console::warn);

    let written = Vec::from_iter(written.iter().map(|path| path.display().to_string()));
    context.say(format_args!("written: {}", written.join(", ")));
    if !arguments.no_checks {
        let passed = checks.iter().filter(|check| check.holds == Some(true));
        let passed = describe::some(passed.map(|check| describe::check_name(check.hazard)));
        context.say(format_args!("checks that hold: {passed}"));
    }
    context.set("files", written);
    let check = |check: &synthesis::Check| {
        let witness = check.witness().map(|events| in_json(&events, &context.names));
        let mut keys = json!({"name": describe::check_name(check.hazard), "holds": check.holds, "witness": witness});
        if let Some(reason) = &check.undecided {
            keys["reason"] = describe::undecided(reason).into();
        }
        keys
    };
    context.set("checks", Vec::from_iter(checks.iter().map(check)));
    Ok(Answer::Yes)
}
