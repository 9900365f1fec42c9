//! One synthesis, by the engines that a plan allows.

use super::found::{Form, Found};
use super::subject::{Source, Subject};
use super::{Engine, listed};
use crate::engines::symbolic::{self, Encoding, FixpointOrder, Rules, Split, Widths};
use crate::procedures::supcon;
use crate::{Budget, Error};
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
        budget: &Budget,
    ) -> Result<(Subject<'a>, Found), Error> {
        if let Some(without_dead_states) =
            self.reduces(&subject).then(|| subject.without_dead_states()).flatten()
        {
            let found = self.race(&without_dead_states, budget)?;
            // The trouble with an empty one is told in the user's own terms.
            if found.trouble.is_none() {
                return Ok((without_dead_states, found));
            }
        }
        let found = self.race(&subject, budget)?;
        Ok((subject, found))
    }

    fn reduces(self, subject: &Subject) -> bool {
        subject.tuple_count() > self.reduces_above
    }

    fn race(self, subject: &Subject, budget: &Budget) -> Result<Found, Error> {
        let whole = |mut encoding: Encoding, fixpoint_order| {
            let states = encoding.supervised(fixpoint_order, self.counts)?;
            if states.is_empty() {
                empty(subject, &mut encoding)
            } else {
                self.found(vec![(encoding, states)], None)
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
                Split::Settled(mut parts) => {
                    let product = self.counts.then(|| parts.product(rules, budget)).transpose()?;
                    self.found(parts.into_pieces(), product.map(Box::new)).map(Some)
                }
            }
        };
        let mut fixpoint_orders = [FixpointOrder::ReachableFirst, FixpointOrder::ReachableLast];
        if !self.counts {
            fixpoint_orders.reverse();
        }
        self.engine.run(
            subject,
            &fixpoint_orders,
            budget,
            &by_parts,
            |budget| explicit(subject, budget),
            whole,
        )
    }

    fn found(
        self,
        mut pieces: Vec<(Encoding, Set)>,
        mut product: Option<Box<(Encoding, Set)>>,
    ) -> Result<Found, Error> {
        let (encoding, states) = product.as_deref_mut().unwrap_or(&mut pieces[0]);
        let counts = match self.counts {
            true => Some([encoding.state_count(states), encoding.transition_count(states)?]),
            false => None,
        };
        Ok(Found {
            engine: Engine::Symbolic,
            counts,
            trouble: None,
            form: Form::Symbolic { pieces, product },
        })
    }
}

fn empty(subject: &Subject, encoding: &mut Encoding) -> Result<Found, Error> {
    Ok(Found::empty(Engine::Symbolic, encoding.trouble(&*subject.tuples(true))?))
}

fn explicit(subject: &Subject, budget: &Budget) -> Result<Found, Error> {
    let plants = match &subject.source {
        Source::Model(model) => return listed::supervisor(model, budget),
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
