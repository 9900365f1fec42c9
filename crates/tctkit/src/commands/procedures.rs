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

/// The operands of a product or a synthesis, each declaring its alphabet so that the result does.
pub struct Declared {
    pub automata: Vec<Automaton>,
    /// Whether none of their files has an alphabet, so that TCT's conventions are expected.
    from_tct: bool,
}

impl Declared {
    pub fn new(automata: Vec<Automaton>) -> Declared {
        let from_tct = !automata.iter().any(Automaton::declares_alphabet);
        Declared { automata: automata.into_iter().map(|a| a.declaring([])).collect(), from_tct }
    }

    /// Reads the operands, for a result that goes to `destination`.
    pub fn read(
        context: &mut Context,
        paths: &[&Path],
        destination: Option<&Destination>,
    ) -> Result<Declared> {
        files::automata(context, paths, destination.and_then(Destination::folder))
            .map(Declared::new)
    }

    pub fn all(&self) -> Vec<&Automaton> {
        self.automata.iter().collect()
    }

    /// [`deliver`] for a result on these operands.
    pub fn deliver(
        &self,
        context: &mut Context,
        title: &str,
        result: Automaton,
        destination: Option<&Destination>,
    ) -> Result<Answer> {
        let result = self.fit(context, result, destination);
        deliver(context, title, &result, destination)
    }

    /// `result` as it goes into `destination`.
    pub fn fit(
        &self,
        context: &Context,
        result: Automaton,
        destination: Option<&Destination>,
    ) -> Automaton {
        let format = destination.map(|destination| destination.format(context));
        if !self.from_tct || format.is_some_and(Format::names_events) {
            warn_of_lost_events(context, &result, destination);
        } else if result.blocked_events().is_empty() {
            // The transitions say it all, as they do in TCT.
            return result.without_declarations();
        }
        result
    }
}

/// A procedure's result is written as TCT would have it, even where that drops declared events.
fn warn_of_lost_events(context: &Context, result: &Automaton, destination: Option<&Destination>) {
    let blocked = result.blocked_events();
    let forgetful = destination.filter(|destination| destination.lacks_alphabet(context));
    if let Some(destination) = forgetful.filter(|_| !blocked.is_empty() && !result.is_empty()) {
        let cause = format!(
            "its format has no alphabet, so a `sync` with this file will not block these events, \
             which the result never allows: {}",
            describe::events(&blocked, &context.naming.names)
        );
        let help =
            "write .gen, .xml or .json; `convert` from there to any format keeps them blocked";
        console::warn(Failure::about(&destination.path, cause).help(help));
    }
}

/// Reads `paths`, computes their product, writes and reports.
fn product(
    context: &mut Context,
    title: &str,
    paths: &[&Path],
    output: &Output,
    compute: impl FnOnce(&[&Automaton], &mut Context) -> Result<Automaton>,
) -> Result<Answer> {
    let destination = Destination::of(context, output, Format::Ads)?;
    let operands = Declared::read(context, paths, destination.as_ref())?;
    let result = compute(&operands.all(), context)?;
    operands.deliver(context, title, result, destination.as_ref())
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

/// The automata that a procedure is defined on.
pub enum Takes {
    Deterministic,
    Any,
}

pub fn unary(
    context: &mut Context,
    title: &str,
    takes: Takes,
    operand: &Unary,
    compute: impl FnOnce(&Automaton, &Budget) -> std::result::Result<Automaton, Error>,
) -> Result<Answer> {
    let destination = Destination::of(context, &operand.output, Format::Ads)?;
    let folder = destination.as_ref().and_then(Destination::folder);
    let input = files::load(context, &[&operand.file], folder)?.remove(0);
    let automaton = match takes {
        Takes::Deterministic => input.into_operand()?,
        Takes::Any => input.into_automaton()?,
    };

    let result = compute(&automaton, &context.budget)?;
    let (reached, limit) = (result.state_count(), context.budget.max_states());
    if reached > limit {
        return Err(Error::StateLimit { stage: "the result", reached, limit }.into());
    }
    warn_of_lost_events(context, &result, destination.as_ref());
    deliver(context, title, &result, destination.as_ref())
}

pub fn meet(context: &mut Context, files: &[PathBuf], output: &Output) -> Result<Answer> {
    product(context, "meet", &paths(files), output, |operands, context| {
        Ok(synthesis::meet(operands, &context.budget)?)
    })
}

pub fn sync(context: &mut Context, files: &[PathBuf], output: &Output) -> Result<Answer> {
    product(context, "sync", &paths(files), output, |operands, context| {
        let product = synthesis::sync(operands, &context.budget)?;
        let blocked = product.blocked_events();
        if !blocked.is_empty() {
            console::warn(format_args!(
                "blocked events, which an operand has and the product never does: {}",
                describe::events(&blocked, &context.naming.names)
            ));
        }
        context.set("blocked", describe::labels(&blocked));
        Ok(product)
    })
}

/// The events that some of `these` have and none of `those`, ascending.
pub fn missing_events(these: &[&Automaton], those: &[&Automaton]) -> Vec<Event> {
    let alphabet = |automata: &[&Automaton]| {
        automata.iter().flat_map(|a| a.declared_alphabet()).copied().collect::<BTreeSet<_>>()
    };
    alphabet(these).difference(&alphabet(those)).copied().collect()
}

/// The events that a projection onto `image` erases.
pub fn outside_image(automaton: &Automaton, image: &[Event]) -> Vec<Event> {
    automaton.declared_alphabet().iter().copied().filter(|event| !image.contains(event)).collect()
}

pub fn project(
    context: &mut Context,
    operand: &Unary,
    null: Option<Vec<Event>>,
    image: Option<Vec<Event>>,
) -> Result<Answer> {
    unary(context, "project", Takes::Any, operand, |automaton, budget| {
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
    unary(context, "relabel", Takes::Deterministic, operand, |automaton, budget| {
        synthesis::relabel(automaton, &map, budget)
    })
}

pub fn mutex(
    context: &mut Context,
    files: [&Path; 2],
    pairs: &[(StateId, StateId)],
    output: &Output,
) -> Result<Answer> {
    product(context, "mutex", &files, output, |operands, context| {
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
