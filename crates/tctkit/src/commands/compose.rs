//! `compose` and `approximate`, and the reports that `import` shares with them.

use super::document::{DocumentFile, table, title};
use crate::answer::Answer;
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::files;
use serde_json::json;
use std::path::Path;
use tctkit_composition::{
    self as composition, Engine, Error, Fragment, Generator, Loss, Preferences,
};

/// A summary has the table of a generator with at most this many states.
const TABULATED: usize = 200;

pub fn compose(
    context: &mut Context,
    path: &Path,
    output: &Output,
    engine: Engine,
    one: bool,
    max_lines: usize,
) -> Result<Answer> {
    let file = DocumentFile::for_generator(context, output)?;
    let problem = files::problem(context, path)?;
    let solved = composition::compose(&problem, engine, &context.budget)?;
    context.set("realizable", solved.is_realizable());
    let engine = match solved.engine() {
        Engine::Symbolic => "symbolic",
        Engine::Search => "search",
        _ => "explicit",
    };
    context.set("engine", engine);
    report_preferences(context, solved.preferences());
    if let Some(explanation) = solved.explain(max_lines) {
        context.say(format_args!("unrealizable: no controller can serve every request. This defeats them all:\n\n{explanation}"));
        context.say(format_args!(
            "`tctkit approximate {}` finds the largest part of the target that can be realized.",
            shown(path)
        ));
        context.set("explanation", explanation.to_string());
        return Ok(Answer::No);
    }
    if one {
        return deliver_generator(context, &solved.one_controller(&context.budget)?, file.as_ref());
    }
    if file.is_none() && solved.engine() != Engine::Explicit {
        context.say(format_args!(
            "realizable\nThe {engine} engine did not list the controller generator, which may be huge. \
             --one gives one small controller, and `tctkit run` needs no list."
        ));
        return Ok(Answer::Yes);
    }
    let generator = solved.generator(&context.budget).map_err(|error| {
        Failure::from(error).help("the problem is realizable; --one gives one small controller, and `tctkit run` needs no list")
    })?;
    deliver_generator(context, &generator, file.as_ref())
}

/// A line for each preference.
pub fn preference_lines(preferences: &Preferences) -> impl Iterator<Item = String> {
    let kept = preferences.kept.iter().map(|name| format!("kept: \"{name}\""));
    kept.chain(
        preferences.dropped.iter().map(|(name, reason)| format!("dropped: \"{name}\". {reason}")),
    )
}

pub fn report_preferences(context: &mut Context, preferences: &Preferences) {
    if *preferences == Preferences::default() {
        return;
    }
    for line in preference_lines(preferences) {
        context.say(line);
    }
    let (names, reasons): (Vec<_>, Vec<_>) = preferences.dropped.iter().cloned().unzip();
    context.set("kept", preferences.kept.clone());
    context.set("dropped", names);
    context.set("reasons", reasons);
}

pub fn deliver_generator(
    context: &mut Context,
    generator: &Generator,
    file: Option<&DocumentFile>,
) -> Result<Answer> {
    if let Some(file) = file {
        file.save_generator(context, generator)?;
    }
    context.size(
        format_args!("realizable; {}", title(generator)),
        generator.state_count(),
        generator.transition_count(),
    );
    if file.is_none() && generator.state_count() > TABULATED {
        context.say("-o FILE.txt writes its table, and -o FILE.json its controller file.");
        if generator.is_complete() {
            context.say("`compose --one` gives one small controller.");
        }
    } else if file.is_none() {
        context.say("");
        table(generator).for_each(|line| context.say(line));
    }
    Ok(Answer::Yes)
}

/// Names the problem file in the errors that are about its content.
pub fn about_problem(path: &Path, error: Error) -> Failure {
    match error {
        Error::Synthesis(_) => error.into(),
        _ => Failure::about(path, Failure::from(error)),
    }
}

pub fn approximate(context: &mut Context, path: &Path, output: &Output) -> Result<Answer> {
    let file = DocumentFile::for_problem(context, output)?;
    let problem = files::problem(context, path)?;
    match composition::approximate(&problem, &context.budget)
        .map_err(|error| about_problem(path, error))?
    {
        Some(fragment) => deliver_fragment(context, &fragment, file.as_ref()),
        None => {
            context.size("no fragment", 0, 0);
            context.say(
                "From the start, the final states of the target or the constraints cannot be met.",
            );
            context.set("exact", false);
            Ok(Answer::No)
        }
    }
}

pub fn deliver_fragment(
    context: &mut Context,
    fragment: &Fragment,
    file: Option<&DocumentFile>,
) -> Result<Answer> {
    let target = fragment.problem.target();
    if let Some(file) = file {
        file.save_problem(context, &fragment.problem, &[target])?;
    }
    context.size("fragment", target.states().len(), target.transitions().len());
    context.set("exact", fragment.loss.is_none());
    context.set("supremal", fragment.depth.is_none());
    if let Some(depth) = fragment.depth {
        context.set("depth", depth);
        context.say(format_args!(
            "not proven the largest, which is too large to write; it has every request sequence of that one up to length {depth}"
        ));
    }
    if !fragment.lost_under.is_empty() {
        context.set("lost_under", fragment.lost_under.clone());
    }
    let spelled = |requests: &[String]| {
        let mut under = fragment.lost_under.iter();
        let guarded = requests.iter().map(|request| match under.next() {
            Some(state) => format!("{request} [{state}]"),
            None => request.clone(),
        });
        Vec::from_iter(guarded).join(", ")
    };
    match &fragment.loss {
        Some(Loss::Sequence(requests)) => {
            context.say(format_args!(
                "not exact; a shortest lost request sequence: {}",
                spelled(requests)
            ));
            context.set("lost", json!({"kind": "sequence", "requests": requests}));
        }
        Some(Loss::Choice { requests, commits_at }) => {
            context.say(format_args!(
                "not exact; every request sequence is kept, but a choice is lost: at request {} ({}) the user must \
                 commit to one branch, and the best branch cannot serve: {}",
                commits_at + 1,
                requests[*commits_at],
                spelled(requests)
            ));
            context.set(
                "lost",
                json!({"kind": "choice", "requests": requests, "commits_at": commits_at}),
            );
        }
        _ => context.say("exact: it offers all that the target does"),
    }
    Ok(Answer::Yes)
}
