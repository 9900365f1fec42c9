//! Whether the sync of many automata is nonblocking.

use super::found::Nonblocking;
use super::questions::Search;
use super::subject::{Source, Subject};
use super::{Engine, listed};
use crate::engines::symbolic::Encoding;
use crate::error::deterministic;
use crate::{Budget, Error, survey, sync};
use std::borrow::Cow;
use tctkit_automata::Automaton;
use tctkit_diagrams::Set;
use tctkit_models::Model;

/// The work, in about nanoseconds, for finding the blocking states among the reachable ones. Those can be a
/// complicated set where the coreachable states are not, so after that the search starts from the marker states.
const AMONG_REACHABLE: usize = 100_000_000;

/// Whether from every reachable state of `sync(operands)` a marker state can be reached.
///
/// It is PSPACE-complete in the number of operands (Gohari and Wonham, 2000), so the worst case of
/// either engine is the size of the product. Forbidden states count as ordinary ones.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn nonblocking(
    operands: &[&Automaton],
    engine: Engine,
    budget: &Budget,
) -> Result<Nonblocking, Error> {
    deterministic(operands)?;
    decide(&Subject::of_automata(operands, &[]), engine, budget)
}

/// [`nonblocking`] for all the components of a model. What a specification refuses does not happen,
/// and neither does a step that takes a variable out of its range.
///
/// # Errors
///
/// The model is plain and has a nondeterministic automaton, or a limit of `budget` was reached.
pub fn nonblocking_model(
    model: &Model,
    engine: Engine,
    budget: &Budget,
) -> Result<Nonblocking, Error> {
    if model.is_plain() {
        return nonblocking(&model.automata(), engine, budget);
    }
    decide(&Subject::of_model(Cow::Owned(model.as_one_plant())), engine, budget)
}

fn decide(subject: &Subject, engine: Engine, budget: &Budget) -> Result<Nonblocking, Error> {
    let model = if let Source::Model(model) = &subject.source { Some(&**model) } else { None };
    // Each engine also says whether it has searched for a witness to the end.
    let explicit = |budget: &Budget| {
        if let Some(model) = model {
            return Ok((listed::nonblocking(model, budget)?, true));
        }
        let product = sync(&subject.automata(), budget)?;
        let survey = survey(&product);
        let states = (product.state_count() - survey.unreachable.len()).into();
        Ok((
            Nonblocking { states, witness: survey.blocking_witness, engine: Engine::Explicit },
            true,
        ))
    };
    let symbolic = |(mut encoding, reachable): (Encoding, Set)| {
        let search = |encoding: &mut Encoding| {
            let blocking = encoding.blocking(&reachable)?;
            let trail = encoding.shortest_way(&*subject.tuples(false), blocking, None)?;
            Ok(trail.map(|trail| trail.events))
        };
        let witness = match model {
            Some(_) => encoding.attempt(AMONG_REACHABLE, search)?,
            None => Some(search(&mut encoding)?),
        };
        let (states, is_searched) = (encoding.state_count(&reachable), witness.is_some());
        Ok((
            Nonblocking { states, witness: witness.flatten(), engine: Engine::Symbolic },
            is_searched,
        ))
    };
    let (mut found, is_searched) = engine.on_reachable(subject, budget, explicit, symbolic)?;
    if let Some(model) = model.filter(|_| !is_searched) {
        let run = Search::new(Engine::Symbolic).way_to_trap(model, &model.marking(), budget)?;
        found.witness = run.map(|run| run.events);
    }
    Ok(found)
}
