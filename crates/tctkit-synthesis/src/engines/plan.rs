//! One synthesis, by the engines that a plan allows.

use super::fallback::{Fallback, Pieces};
use super::found::{Form, Found};
use super::subject::{Source, Subject};
use super::{Engine, listed};
use crate::engines::symbolic::{self, Encoding, FixpointOrder, Rules, Split, Widths};
use crate::procedures::supcon;
use crate::{Budget, Count, Error};
use tctkit_diagrams::Set;

/// A network of at most this many tuples is not worth reducing.
const SMALL: usize = 1 << 16;

/// How a supervisor is computed.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// Which engines may answer.
    pub engine: Engine,
    /// Whether the states and transitions are counted. Otherwise there are only guards.
    pub counts: bool,
    /// The most tuples for which dead states and parts are not looked for.
    pub reduces_above: usize,
    /// Whether the way for games goes first, as it does only in its tests.
    pub as_game: bool,
    /// From which sizes integers are wide.
    pub widths: Widths,
}

impl Plan {
    /// The usual one with this `engine`.
    pub fn new(engine: Engine) -> Plan {
        Plan {
            engine,
            counts: true,
            reduces_above: SMALL,
            as_game: false,
            widths: Widths::default(),
        }
    }

    /// The supervisor, and the subject that it was found for.
    pub(super) fn solve<'a>(
        self,
        subject: Subject<'a>,
        fallback: Option<&Fallback>,
        budget: &Budget,
    ) -> Result<(Subject<'a>, Found), Error> {
        if let Some(without_dead_states) =
            self.reduces(&subject).then(|| subject.without_dead_states()).flatten()
        {
            let found = self.race(&without_dead_states, fallback, budget)?;
            // The trouble with an empty one is told in the user's own terms.
            if found.trouble.is_none() {
                return Ok((without_dead_states, found));
            }
        }
        let found = self.race(&subject, fallback, budget)?;
        Ok((subject, found))
    }

    fn reduces(self, subject: &Subject) -> bool {
        subject.tuple_count() > self.reduces_above
    }

    fn race(
        self,
        subject: &Subject,
        fallback: Option<&Fallback>,
        budget: &Budget,
    ) -> Result<Found, Error> {
        let uncounted = |error: Error, pieces: Pieces| {
            fallback.into_iter().zip([pieces]).for_each(|(fallback, pieces)| fallback.keep(pieces));
            Err(error)
        };
        let whole = |mut encoding: Encoding, fixpoint_order| {
            let states = encoding.supervised(fixpoint_order, false)?;
            if states.is_empty() {
                return empty(subject, &mut encoding);
            }
            if !self.counts {
                return Ok(symbolic(vec![(encoding, states)], None, None));
            }
            fallback.into_iter().for_each(Fallback::count_begins);
            let reached = match fixpoint_order {
                FixpointOrder::ReachableFirst => Ok(states.clone()),
                _ => encoding.reachable(&states),
            };
            match reached.and_then(|reached| Ok((counts(&mut encoding, &reached)?, reached))) {
                Ok((counts, reached)) => {
                    Ok(symbolic(vec![(encoding, reached)], None, Some(counts)))
                }
                Err(error) => uncounted(error, vec![(encoding, states)]),
            }
        };
        let by_parts = |rules: &Rules, budget: &Budget| {
            if self.as_game {
                return symbolic::game_encoding(rules, budget)?
                    .map(|game| whole(game, FixpointOrder::DeadEndsFirst))
                    .transpose();
            }
            let split = if self.reduces(subject) {
                symbolic::split(rules, budget)?
            } else {
                Split::Useless
            };
            match split {
                Split::Useless => Ok(None),
                Split::Empty(mut cone) => empty(subject, &mut cone).map(Some),
                Split::Settled(parts) if !self.counts => {
                    Ok(Some(symbolic(parts.into_pieces(), None, None)))
                }
                Split::Settled(mut parts) => {
                    fallback.into_iter().for_each(Fallback::count_begins);
                    let product = parts.product(rules, budget).map(Box::new);
                    match product.and_then(|mut own| Ok((counts(&mut own.0, &own.1)?, own))) {
                        Ok((counts, product)) => {
                            Ok(symbolic(parts.into_pieces(), Some(product), Some(counts)))
                        }
                        Err(error) => uncounted(error, parts.into_pieces()),
                    }
                    .map(Some)
                }
            }
        };
        let mut fixpoint_orders = [FixpointOrder::ReachableFirst, FixpointOrder::ReachableLast];
        if !self.counts {
            fixpoint_orders.reverse();
        }
        let listed = |budget: &Budget| explicit(subject, budget);
        let found = self.engine.run(subject, &fixpoint_orders, budget, &by_parts, listed, whole);
        match (found, fallback) {
            (Err(error), Some(fallback)) => Ok(symbolic(fallback.take(error)?, None, None)),
            (found, _) => found,
        }
    }
}

/// The numbers of `states` and of the transitions between them.
fn counts(encoding: &mut Encoding, states: &Set) -> Result<[Count; 2], Error> {
    Ok([encoding.state_count(states), encoding.transition_count(states)?])
}

fn symbolic(
    pieces: Pieces,
    product: Option<Box<(Encoding, Set)>>,
    counts: Option<[Count; 2]>,
) -> Found {
    Found {
        engine: Engine::Symbolic,
        counts,
        trouble: None,
        form: Form::Symbolic { pieces, product },
    }
}

fn empty(subject: &Subject, encoding: &mut Encoding) -> Result<Found, Error> {
    let tuples = &*subject.tuples(true);
    let trouble = match encoding.has_goals() {
        true => subject.trouble_of(encoding.story(tuples, FixpointOrder::ReachableFirst)?),
        false => encoding.trouble(tuples)?,
    };
    Ok(Found::empty(Engine::Symbolic, trouble))
}

fn explicit(subject: &Subject, budget: &Budget) -> Result<Found, Error> {
    let plants = match &subject.source {
        Source::Model(model) => {
            if let Some(found) = listed::supervisor(model, budget)? {
                return Ok(found);
            }
            let told = symbolic::story(subject.rules(), &*subject.tuples(true), budget)?;
            return Ok(Found::empty(Engine::Explicit, subject.trouble_of(told)));
        }
        Source::Automata(_, plants) => *plants,
    };
    let all = subject.automata();
    let (supervisor, keys) = supcon::listed(&all[..plants], &all[plants..], true, budget)?;
    if let Some(trouble) = supervisor.trouble {
        return Ok(Found::empty(Engine::Explicit, (trouble, Vec::new())));
    }
    let automaton = Box::new(supervisor.automaton);
    let counts = Some([automaton.state_count().into(), automaton.transition_count().into()]);
    Ok(Found {
        engine: Engine::Explicit,
        counts,
        trouble: None,
        form: Form::Listed { automaton, keys, starts: 1 },
    })
}
