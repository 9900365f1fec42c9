//! Whether the sync of many automata is nonblocking.

use super::found::Nonblocking;
use super::subject::{Source, Subject};
use super::{Engine, listed};
use crate::engines::symbolic::Encoding;
use crate::error::deterministic;
use crate::{Budget, Error, survey, sync};
use std::borrow::Cow;
use tctkit_automata::Automaton;
use tctkit_diagrams::Set;
use tctkit_models::Model;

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
    let explicit = |budget: &Budget| {
        if let Source::Model(model) = &subject.source {
            return listed::nonblocking(model, budget);
        }
        let product = sync(&subject.automata(), budget)?;
        let survey = survey(&product);
        let states = (product.state_count() - survey.unreachable.len()).into();
        Ok(Nonblocking { states, witness: survey.blocking_witness, engine: Engine::Explicit })
    };
    let judge = |(mut encoding, reachable): (Encoding, Set)| {
        let blocking = encoding.blocking_among(&reachable)?;
        let witness = match blocking.is_empty() {
            true => None,
            false => encoding.shortest_way(&*subject.tuples(false), blocking, None)?,
        };
        Ok(Nonblocking {
            states: encoding.state_count(&reachable),
            witness: witness.map(|trail| trail.events),
            engine: Engine::Symbolic,
        })
    };
    engine.on_reachable(subject, budget, explicit, judge)
}
