//! Whether the sync of many automata is nonblocking.

use super::Engine;
use crate::error::deterministic;
use crate::product::Tuple;
use crate::symbolic::{Encoding, Strategy};
use crate::{Budget, Count, Error, survey, sync};
use std::sync::OnceLock;
use tctkit_automata::{Automaton, Event};

/// The result of [`nonblocking`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nonblocking {
    /// The number of reachable states of the sync.
    pub states: Count,
    /// A shortest string after which no marker state can be reached, or `None` if there is none.
    pub witness: Option<Vec<Event>>,
    /// The engine that answered.
    pub engine: Engine,
}

/// Whether from every reachable state of `sync(operands)` a marker state can be reached.
///
/// It is PSPACE-complete in the number of operands (Gohari and Wonham, 2000), so the worst case of
/// either engine is the size of the product. Forbidden states count as ordinary ones.
pub fn nonblocking(
    operands: &[&Automaton],
    engine: Engine,
    budget: &Budget,
) -> Result<Nonblocking, Error> {
    deterministic(operands)?;
    let explicit = |budget: &Budget| {
        let product = sync(operands, budget)?;
        let survey = survey(&product);
        let states = (product.state_count() - survey.unreachable.len()).into();
        Ok(Nonblocking { states, witness: survey.blocking_witness, engine: Engine::Explicit })
    };
    let symbolic = |mut encoding: Encoding, _| {
        let reachable = encoding.reachable(&encoding.forest.all())?;
        let blocking = encoding.blocking(&reachable)?;
        let witness = match blocking.is_empty() {
            true => None,
            false => Some(encoding.string_to(&Tuple::sync(operands), &blocking, &reachable)?),
        };
        Ok(Nonblocking {
            states: encoding.state_count(&reachable),
            witness,
            engine: Engine::Symbolic,
        })
    };
    engine.run(
        [operands, &[]],
        &OnceLock::new(),
        &[Strategy::ReachableFirst],
        budget,
        explicit,
        symbolic,
    )
}
