//! The commands that compare: `diff`, `crosscheck` and `nonblocking`.

use crate::answer::Answer;
use crate::args::Crosscheck;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files::{self, Value, Wanted};
use crate::peer::Tct;
use crate::{console, describe};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tctkit_automata::{Automaton, ControlData, Kind};
use tctkit_composition::Generator;
use tctkit_folder::internal::{Pair, Procedure, read_document};
use tctkit_folder::{Call, Caution};
use tctkit_synthesis::{self as synthesis, Coupling, Numbering, Side, Verdict};

pub fn diff(context: &mut Context, files: [&Path; 2], plant: Option<&Path>) -> Result<Answer> {
    if files.iter().all(|path| path.is_dir()) {
        return super::diff_folders::diff(context, files, plant);
    }
    let files = [files::find(files[0], Wanted::Model)?, files::find(files[1], Wanted::Model)?];
    let files = [files[0].as_path(), files[1].as_path()];
    match [files::controller_file(context, files[0])?, files::controller_file(context, files[1])?] {
        [None, None] => {}
        [Some(a), Some(b)] if plant.is_none() => return controllers(context, [&a, &b], files),
        [Some(_), Some(_)] => {
            return Err(Failure::new("--plant is for automata, and these are controller files"));
        }
        [first, _] => {
            let cause = "it is a controller file, and the other is not";
            return Err(Failure::about(files[usize::from(first.is_none())], cause));
        }
    }
    let role = |at| plant.map(|_| if at < 2 { Kind::Supervisor } else { Kind::Plant });
    let inputs = files::load(context, &files.into_iter().chain(plant).collect::<Vec<_>>(), role)?;
    let sides = files.map(shown);
    let sides = [sides[0].as_str(), sides[1].as_str()];
    if let (Value::Automaton(a), Value::Automaton(b)) = (&inputs[0].value, &inputs[1].value) {
        warn_of_declarations(context, [a, b], sides);
    }
    let verdict = match (&inputs[0].value, &inputs[1].value) {
        (Value::ControlData(a), Value::ControlData(b)) => tables(context, "", [a, b], sides),
        // Automata that are the same but for state numbers need not be deterministic.
        (Value::Automaton(a), Value::Automaton(b))
            if (a == b || a.nondeterminism().is_some())
                && let Some(found) = nondeterministic_comparison(a, b, &context.budget)? =>
        {
            announce(context, "", found.verdict)
        }
        _ => {
            let operands = files::operands(&inputs)?;
            automata(context, "", [operands[0], operands[1]], operands.get(2).copied(), sides)?
        }
    };
    Ok((verdict != Verdict::Different).into())
}

/// It is `None` if the two would have to be deterministic to be compared.
fn nondeterministic_comparison(
    a: &Automaton,
    b: &Automaton,
    budget: &synthesis::Budget,
) -> Result<Option<synthesis::Comparison>> {
    match synthesis::compare(a, b, None, budget) {
        Err(synthesis::Error::Nondeterministic { .. }) => Ok(None),
        comparison => Ok(Some(comparison?)),
    }
}

fn controllers(
    context: &mut Context,
    [a, b]: [&Generator; 2],
    files: [&Path; 2],
) -> Result<Answer> {
    let comparison = a.compare(b, &context.budget)?;
    announce(context, "", comparison.verdict);
    let pair = |side| {
        if side == Side::First { [files[0], files[1]] } else { [files[1], files[0]] }.map(shown)
    };
    let word = |side| if side == Side::First { "first" } else { "second" };
    if let Some((steps, side)) = comparison.witness {
        let [has, lacks] = pair(side);
        context.say(match &steps[..] {
            [] => "they start in different configurations".into(),
            _ => format!("witness: {}\n{has} allows it, and {lacks} does not", steps.join(", ")),
        });
        context.set("witness", steps);
        context.set("side", word(side));
    }
    if let Some(side) = comparison.narrower {
        let [narrower, wider] = pair(side);
        context.say(format_args!("{wider} allows every run of {narrower}"));
        context.set("narrower", word(side));
    }
    Ok((comparison.verdict != Verdict::Different).into())
}

/// The verdict is on states and transitions, but these differences change a product or a synthesis.
fn warn_of_declarations(context: &Context, [a, b]: [&Automaton; 2], sides: [&str; 2]) {
    for (side, has, other) in [(sides[0], a, b), (sides[1], b, a)] {
        let mut blocked = has.blocked_events();
        blocked.retain(|event| other.declared_alphabet().binary_search(event).is_err());
        if !blocked.is_empty() && other.declares_alphabet() {
            let blocked = describe::events(&blocked, &context.names);
            console::warn(format_args!(
                "only {side} declares, and so blocks, these events: {blocked}"
            ));
        }
    }
    if a.forbidden_states() != b.forbidden_states() {
        console::warn("their lists of forbidden states differ, which the verdict leaves out");
    }
}

fn announce(context: &mut Context, title: &str, verdict: Verdict) -> Verdict {
    context.say(format_args!("{title}{verdict}"));
    context.set("verdict", verdict.to_string());
    verdict
}

fn automata(
    context: &mut Context,
    title: &str,
    [a, b]: [&Automaton; 2],
    plant: Option<&Automaton>,
    sides: [&str; 2],
) -> Result<Verdict> {
    let comparison = synthesis::compare(a, b, plant, &context.budget)?;
    announce(context, title, comparison.verdict);
    if comparison.is_cut_short {
        crate::console::warn(describe::MAY_BE_ISOMORPHIC);
    }
    if let Some(found) = &comparison.difference {
        let setting = if plant.is_some() { ", under the plant" } else { "" };
        context
            .say(format_args!("{}{setting}", describe::difference(found, sides, &context.names)));
        context.set("witness", describe::labels(&found.witness));
        context.set("side", if found.side == Side::First { "first" } else { "second" });
        context.set("marking", found.marking);
    }
    for (side, _) in
        sides.iter().zip(comparison.coupling).filter(|&(_, coupling)| coupling == Coupling::Sync)
    {
        context.say(format_args!(
            "{side} is taken as a sync: it lacks plant events, and as a meet it would forbid them"
        ));
        context.set("sync", true);
    }
    if comparison.verdict >= Verdict::Equivalent {
        for (side, automaton) in sides.iter().zip([a, b]) {
            let vocal = automaton.vocal_states().len();
            let vocal = if vocal > 0 {
                format!(
                    ", {} (vocal outputs are not compared)",
                    describe::count(vocal, "vocal state")
                )
            } else {
                String::new()
            };
            context.say(format_args!(
                "{side}: {}{vocal}",
                describe::size(automaton.state_count(), automaton.transition_count())
            ));
        }
    }
    Ok(comparison.verdict)
}

fn tables(
    context: &mut Context,
    title: &str,
    [a, b]: [&ControlData; 2],
    sides: [&str; 2],
) -> Verdict {
    let Some(found @ (state, event, _)) = describe::first_row_difference(a, b) else {
        announce(context, title, Verdict::Identical);
        if let Some((first, second)) =
            a.state_count().zip(b.state_count()).filter(|(first, second)| first != second)
        {
            context.say(format_args!(
                "the rows are the same, but they are for supervisors of {first} and {second} states"
            ));
        }
        return Verdict::Identical;
    };
    announce(context, title, Verdict::Different);
    context.say(describe::row_difference(found, sides, &context.names));
    context.set("witness", describe::labels(&[event]));
    context.set("state", state.index());
    Verdict::Different
}

pub fn crosscheck(context: &mut Context, arguments: &Crosscheck) -> Result<Answer> {
    let Some(spec_path) = &arguments.spec else {
        let model = files::model(context, &arguments.plant)?;
        let of_model = |error| Failure::of_model(Some(&arguments.plant), error);
        let Pair { plant, spec, names, .. } =
            Pair::of(&model, &context.budget).map_err(of_model)?;
        context.names = names;
        let ours = synthesis::synthesize_model(&model, synthesis::Engine::Auto, &context.budget)?
            .into_automaton(&context.budget)?;
        return against_tct(context, arguments, [&plant, &spec], &ours);
    };
    let paths = [&*arguments.plant, spec_path];
    let inputs = files::load(context, &paths, |at| Procedure::Supcon.role(at))?;
    let operands = files::operands(&inputs)?;
    let (plant, spec) = (operands[0], operands[1]);
    for caution in Call::Supcon(Numbering::Tct).cautions(&[plant, spec]) {
        if let Caution::Unmentioned(events) = caution {
            super::call::warn_of_unmentioned(&events, spec_path, &context.names);
        }
    }
    if let Some(at) = operands.iter().position(|operand| !operand.forbidden_states().is_empty()) {
        return Err(Failure::about(
            paths[at],
            "it has forbidden states, which TCT cannot be told of",
        ));
    }
    let ours = synthesis::supcon(plant, spec, Numbering::Tct, &context.budget)?.automaton;
    against_tct(context, arguments, [plant, spec], &ours)
}

fn against_tct(
    context: &mut Context,
    arguments: &Crosscheck,
    [plant, spec]: [&Automaton; 2],
    ours: &Automaton,
) -> Result<Answer> {
    let tct = arguments.tct.as_deref().map_or(Tct::Pitct(&arguments.python), Tct::Classic);
    let (theirs, their_data) = tct.solve(plant, spec, Duration::from_secs(arguments.timeout))?;
    // Control data go by state numbers, so they are compared on TCT's own supervisor.
    let our_data = synthesis::condat(plant, &theirs, &context.budget);
    let our_data = our_data
        .map_err(|error| {
            Failure::new(format_args!("{}'s supervisor cannot be used: {error}", tct.name()))
        })?
        .data;

    let sides = ["tctkit", tct.name()];
    context.size("supervisor", ours.state_count(), ours.transition_count());
    let supcon = automata(context, "supcon: ", [ours, &theirs], None, sides)?;
    let verdict = match supcon {
        Verdict::Different => supcon,
        _ => supcon.max(tables(context, "condat: ", [&our_data, &their_data], sides)),
    };
    announce(context, &format!("tctkit and {}: ", tct.name()), verdict);
    Ok((verdict != Verdict::Different).into())
}

pub fn nonblocking(
    context: &mut Context,
    files: &[PathBuf],
    engine: synthesis::Engine,
) -> Result<Answer> {
    let budget = context.budget.clone();
    let found = if let [path] = files {
        let path = &files::find(path, Wanted::Model)?;
        let model =
            context.read(|store| store.model_in(path, read_document(path)?, Some(Kind::Plant)))?;
        context.names = model.names().clone();
        synthesis::nonblocking_model(&model, engine, &budget)
            .map_err(|error| Failure::of_model(Some(path), error))?
    } else {
        let inputs = files::load(context, &files::paths(files), |_| None)?;
        synthesis::nonblocking(&files::operands(&inputs)?, engine, &budget)?
    };
    context.set("nonblocking", found.witness.is_none());
    context.set_count("states", &found.states);
    context.set("engine", found.engine.name());
    let states = describe::count(&found.states, "reachable state");
    let Some(witness) = found.witness else {
        context.say(format_args!("nonblocking: {states}"));
        return Ok(Answer::Yes);
    };
    context
        .say(format_args!("blocking: {states}\n{}", describe::blocking(&witness, &context.names)));
    context.set("witness", describe::labels(&witness));
    Ok(Answer::No)
}
