//! The procedures that turn automata into one automaton.

use crate::args::{Output, Unary};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{self, Destination};
use crate::{Answer, console, describe};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, Event, StateId};
use tctkit_formats::Format;
use tctkit_synthesis::{self as synthesis, Budget, Error};

/// Reads `paths`, computes, writes and reports.
pub fn apply(
    context: &mut Context,
    title: &str,
    paths: &[&Path],
    output: &Output,
    compute: impl FnOnce(&[&Automaton], &Context) -> Result<Automaton>,
) -> Result<Answer> {
    let destination = Destination::of(context, output, Format::Ads)?;
    let operands =
        files::automata(context, paths, destination.as_ref().and_then(Destination::folder))?;
    let result = compute(&operands.iter().collect::<Vec<_>>(), context)?;
    deliver(context, title, &result, destination.as_ref())
}

/// Writes a result, if asked to, and reports its size.
pub fn deliver(
    context: &mut Context,
    title: &str,
    result: &Automaton,
    destination: Option<&Destination>,
) -> Result<Answer> {
    if let Some(destination) = destination {
        destination.save_automaton(context, result)?;
    }
    context.size(title, result.state_count(), result.transition_count());
    Ok(Answer::Yes)
}

pub fn paths(files: &[PathBuf]) -> Vec<&Path> {
    files.iter().map(PathBuf::as_path).collect()
}

pub fn unary(
    context: &mut Context,
    title: &str,
    operand: &Unary,
    compute: impl FnOnce(&Automaton, &Budget) -> std::result::Result<Automaton, Error>,
) -> Result<Answer> {
    apply(context, title, &[&operand.file], &operand.output, |operands, context| {
        let result = compute(operands[0], &context.budget)?;
        let (reached, limit) = (result.state_count(), context.budget.max_states());
        if reached > limit {
            return Err(Error::StateLimit { stage: "the result", reached, limit }.into());
        }
        Ok(result)
    })
}

pub fn meet(context: &mut Context, files: &[PathBuf], output: &Output) -> Result<Answer> {
    apply(context, "meet", &paths(files), output, |operands, context| {
        Ok(synthesis::meet(operands, &context.budget)?)
    })
}

pub fn sync(context: &mut Context, files: &[PathBuf], output: &Output) -> Result<Answer> {
    apply(context, "sync", &paths(files), output, |operands, context| {
        let product = synthesis::sync(operands, &context.budget)?;
        let blocked = missing_events(operands, &[&product]);
        if !blocked.is_empty() {
            let blocked = describe::events(&blocked, &context.naming.names);
            console::warn(format_args!(
                "blocked events, which are no longer in the product's alphabet: {blocked}"
            ));
        }
        Ok(product)
    })
}

/// The events that some of `these` have and none of `those`, ascending.
pub fn missing_events(these: &[&Automaton], those: &[&Automaton]) -> Vec<Event> {
    let alphabet = |automata: &[&Automaton]| {
        automata.iter().flat_map(|a| a.alphabet()).copied().collect::<BTreeSet<_>>()
    };
    alphabet(these).difference(&alphabet(those)).copied().collect()
}

/// The events that a projection onto `image` erases.
pub fn outside_image(automaton: &Automaton, image: &[Event]) -> Vec<Event> {
    automaton.alphabet().iter().copied().filter(|event| !image.contains(event)).collect()
}

pub fn project(
    context: &mut Context,
    operand: &Unary,
    null: Option<Vec<Event>>,
    image: Option<Vec<Event>>,
) -> Result<Answer> {
    unary(context, "project", operand, |automaton, budget| {
        let null = null.or(image.map(|image| outside_image(automaton, &image)));
        synthesis::project(automaton, &null.unwrap_or_default(), budget)
    })
}

pub fn relabel(context: &mut Context, operand: &Unary, pairs: &[(Event, Event)]) -> Result<Answer> {
    let mut map = BTreeMap::new();
    for &(old, new) in pairs {
        if let Some(other) = map.insert(old, new).filter(|&other| other != new) {
            return Err(Failure::new(format_args!("--map sends {old} to both {other} and {new}")));
        }
    }
    unary(context, "relabel", operand, |automaton, budget| {
        synthesis::relabel(automaton, &map, budget)
    })
}

pub fn mutex(
    context: &mut Context,
    files: [&Path; 2],
    pairs: &[(StateId, StateId)],
    output: &Output,
) -> Result<Answer> {
    apply(context, "mutex", &files, output, |operands, context| {
        synthesis::mutex(operands[0], operands[1], pairs, &context.budget).map_err(|error| {
            match error {
                Error::NoSuchState { operand, state, size } => Failure::about(
                    files[operand],
                    format_args!(
                        "--pairs names its state {state}, but it has {}",
                        describe::count(size, "state")
                    ),
                ),
                other => other.into(),
            }
        })
    })
}
