//! A supervisor of any size.

use super::found::{Form, Found};
use super::listed::several_starts;
use super::subject::{Source, Subject};
use super::{Engine, Plan};
use crate::error::deterministic;
use crate::product::{Stepper, bytes_for};
use crate::symbolic::{self, first_encoding, refuse_choices};
use crate::{Budget, Count, Error, Trouble, inherit};
use std::borrow::Cow;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Guard, Guards, Kind};
use tctkit_models::internal::{Expr, Invariant, Outcome};
use tctkit_models::{Model, System};

/// The result of [`synthesize`]: a supervisor that has been counted, and need not have been listed.
pub struct Synthesis<'a> {
    pub(super) subject: Subject<'a>,
    /// For each slot of the subject, its slot in the model. The plant of the free events has none.
    pub(super) positions: Vec<Option<usize>>,
    pub(super) found: Found,
}

/// The supervisor of [`supcon_components`](crate::supcon_components), by any engine.
///
/// The symbolic engine removes states from a set until the rest is controllable and coreachable, and
/// finds each closure by saturation. It takes milliseconds for 10²⁵ states when each event involves a
/// few components that can be put close together. The problem is NP-hard in the number of components
/// (Gohari and Wonham, 2000), so at worst the diagrams are as large as the product.
///
/// ```
/// use tctkit_automata::Automaton;
/// use tctkit_synthesis::{Budget, Engine, synthesize};
///
/// // Seventy machines, each of which starts and finishes on its own.
/// let machine = |n: u64| Automaton::from_triples(2, [0], [(0, 2 * n + 1, 1), (1, 2 * n, 0)]);
/// let machines: Vec<Automaton> = (0..70).map(machine).collect::<Result<_, _>>()?;
/// let plants: Vec<&Automaton> = machines.iter().collect();
///
/// let supervisor = synthesize(&plants, &[], Engine::Auto, &Budget::default())?;
/// assert_eq!(supervisor.state_count().to_string(), (1u128 << 70).to_string());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn synthesize<'a>(
    plants: &[&'a Automaton],
    specs: &[&'a Automaton],
    engine: Engine,
    budget: &Budget,
) -> Result<Synthesis<'a>, Error> {
    deterministic(&[plants, specs].concat())?;
    let (subject, found) = Plan::new(engine).solve(Subject::of_automata(plants, specs), budget)?;
    Ok(Synthesis { subject, positions: (0..plants.len() + specs.len()).map(Some).collect(), found })
}

/// [`synthesize`] for a model. The guards count its components in their order, and then its variables.
///
/// A model that is not plain may have several initial states, of which the supervisor keeps all that
/// it can, and an uncontrollable event may have several targets.
pub fn synthesize_model<'a>(
    model: &'a Model,
    engine: Engine,
    budget: &Budget,
) -> Result<Synthesis<'a>, Error> {
    Plan::new(engine).synthesize(model, budget)
}

/// Refuses a model that has no supervisor because a controllable event has a choice of targets.
pub fn check_model(model: &Model, budget: &Budget) -> Result<(), Error> {
    check(model, &Subject::of_model(Cow::Borrowed(model)), budget)
}

fn check(model: &Model, subject: &Subject, budget: &Budget) -> Result<(), Error> {
    if subject.tuple_count() == 0 {
        Ok(())
    } else {
        refuse_choices(model, subject.rules(), tctkit_automata::Event::is_controllable, budget)
    }
}

/// `model` under its supervisor, to be simulated or deployed. No states are counted.
pub fn supervise(model: &Model, engine: Engine, budget: &Budget) -> Result<System, Error> {
    let mut found = Plan { counts: false, ..Plan::new(engine) }.synthesize(model, budget)?;
    Ok(System::guarded(model.clone(), found.guards(budget)?, found.trouble().is_some()))
}

impl Plan {
    /// [`synthesize_model`] by this plan.
    pub fn synthesize<'a>(self, model: &'a Model, budget: &Budget) -> Result<Synthesis<'a>, Error> {
        let (subject, positions) = Subject::of(model);
        if model.is_plain() {
            deterministic(&model.automata())?;
            let (subject, found) = self.solve(subject, budget)?;
            return Ok(Synthesis { subject, positions, found });
        }
        check(model, &subject, budget)?;
        self.refuse_doubts(model, budget)?;
        let (subject, mut found) = self.solve(subject, budget)?;
        if let Some((Trouble::Forbidden { after, event }, key)) = &mut found.trouble {
            let rule = model.rules().of(*event).expect("it is the model's");
            if let Outcome::Overflow(slot) =
                model.step(rule, &Stepper::new(model, true).unpack(key), &mut Vec::new())
            {
                let overflow = Trouble::Overflow {
                    after: after.clone(),
                    event: *event,
                    variable: model.parts().slot_name(slot).into(),
                };
                found.trouble = Some((overflow, key.clone()));
            }
        }
        Ok(Synthesis { subject, positions, found })
    }

    /// Refuses a model whose supervisor enters a state in which the meaning of its file is not known.
    fn refuse_doubts(self, model: &Model, budget: &Budget) -> Result<(), Error> {
        let doubts = &model.parts().doubts;
        let size_avoiding = |count: usize| {
            let changed = model.changed(|parts| {
                for (doubt, cause) in &doubts[..count] {
                    let holds = parts.exprs.not(*doubt);
                    parts.invariants.push(Invariant {
                        name: cause.clone(),
                        role: Kind::Specification,
                        event: None,
                        holds,
                        is_guard: false,
                    });
                }
            });
            let (_, found) = Plan { counts: true, ..self }
                .solve(Subject::of_model(Cow::Owned(changed)), budget)?;
            Ok::<_, Error>(found.counts)
        };
        if doubts.is_empty() {
            return Ok(());
        }
        let size = size_avoiding(0)?;
        if size == size_avoiding(doubts.len())? {
            return Ok(());
        }
        for (count, (_, cause)) in (1..).zip(doubts) {
            if size != size_avoiding(count)? {
                return Err(Error::Unfit { cause: cause.clone() });
            }
        }
        unreachable!("avoiding them all makes a difference")
    }
}

impl Synthesis<'_> {
    /// The engine that found it.
    pub fn engine(&self) -> Engine {
        self.found.engine
    }

    /// The supervisor's number of states.
    pub fn state_count(&self) -> &Count {
        &self.found.counts.as_ref().expect("the plan counts")[0]
    }

    /// Its number of transitions.
    pub fn transition_count(&self) -> &Count {
        &self.found.counts.as_ref().expect("the plan counts")[1]
    }

    /// Why it is empty, when it is.
    pub fn trouble(&self) -> Option<&Trouble> {
        self.found.trouble.as_ref().map(|(trouble, _)| trouble)
    }

    /// The state in which that shows, for a model that is not plain.
    #[doc(hidden)]
    pub fn troubled_state(&self) -> Option<Vec<u32>> {
        let (_, key) = self.found.trouble.as_ref().filter(|(_, key)| !key.is_empty())?;
        let Source::Model(model) = &self.subject.source else { return None };
        Some(Stepper::new(model, true).unpack(key))
    }

    /// The supervisor as a guard for each controllable event. Its components are the plants and then
    /// the specifications. If it is empty, every guard is false.
    pub fn guards(&mut self, budget: &Budget) -> Result<Guards, Error> {
        let subject = &self.subject;
        let guards = match &mut self.found.form {
            Form::Empty => {
                let controllable =
                    subject.events().into_iter().filter(|event| event.is_controllable());
                let guards = Guards::new(
                    controllable.map(|event| (event, Guard::Constant(false))).collect(),
                    Vec::new(),
                );
                let starts = Guard::Constant(matches!(subject.source, Source::Automata(..)));
                guards
                    .and_then(|guards| guards.starting_where(starts))
                    .expect("an alphabet has each event once")
            }
            Form::Symbolic { pieces, .. } => symbolic::guards(subject.rules(), pieces, budget)?,
            Form::Listed { keys, .. } => {
                let mut encoding = first_encoding(subject.rules(), budget)?;
                let states = encoding.set_of_keys(&subject.packing(), keys)?;
                symbolic::guards(subject.rules(), &mut [(encoding, states)], budget)?
            }
        };
        Ok(guards.renumbered(|at| self.positions[at].expect("no guard tests a lone state")))
    }

    /// `model`, which it was found for, under its `guards`. If it is empty, no state is initial.
    #[doc(hidden)]
    pub fn closed_loop(&self, model: &Model, guards: &Guards) -> Model {
        let closed = model.under(guards);
        if self.trouble().is_some() {
            closed.changed(|parts| parts.initial.push(Expr::FALSE))
        } else {
            closed
        }
    }

    /// Fails if the supervisor is too large for [`Synthesis::into_automaton`]. It takes no time.
    pub fn check_listable(&self, budget: &Budget) -> Result<(), Error> {
        let [states, transitions] = [self.state_count(), self.transition_count()]
            .map(|count| count.to_usize().unwrap_or(usize::MAX));
        let bytes = bytes_for(states, transitions, self.subject.packing().words());
        let (limit, unit) = match self.found.form {
            Form::Empty | Form::Listed { .. } => return Ok(()),
            _ if states > budget.max_states() => (budget.max_states(), "states"),
            _ if transitions > Rows::LIMIT => (Rows::LIMIT, "transitions"),
            _ if bytes > budget.max_memory() => (budget.max_memory() / 1_000_000, "MB of memory"),
            _ => return Ok(()),
        };
        let (states, transitions) = (self.state_count().clone(), self.transition_count().clone());
        Err(Error::TooLargeToList { states, transitions, limit, unit })
    }

    /// The supervisor, numbered breadth-first. It is the same from either engine, and only its own
    /// states are visited. It must have at most one initial state.
    pub fn into_automaton(self, budget: &Budget) -> Result<Automaton, Error> {
        Ok(self.into_listing(budget)?.0)
    }

    /// [`Synthesis::into_automaton`], with the slots of each state, end to end, if the model is not plain.
    #[doc(hidden)]
    pub fn into_listing(self, budget: &Budget) -> Result<(Automaton, Vec<u32>), Error> {
        const WHAT: &str = "the supervisor";
        self.check_listable(budget)?;
        let count = self.state_count().to_usize().expect("it is listable");
        let Synthesis { subject, found, .. } = self;
        let (automaton, keys) = match found.form {
            Form::Empty => (Automaton::empty(), Vec::new()),
            Form::Listed { starts: starts @ 2.., .. } => return Err(several_starts(WHAT, starts)),
            Form::Listed { automaton, keys, .. } => (*automaton, keys),
            Form::Symbolic { mut pieces, product } => {
                let (mut encoding, states) =
                    product.map_or_else(|| pieces.swap_remove(0), |product| *product);
                if let Source::Model(model) = &subject.source {
                    let starts = encoding.start_count(&states)?;
                    if starts.to_usize() != Some(1) {
                        return Err(several_starts(WHAT, starts));
                    }
                    let stepper = Stepper::new(model, true);
                    let start = encoding.start(&stepper, &states)?;
                    let product =
                        encoding.list(&stepper.starting_at(start), &states, count, budget)?;
                    let keys = product.keys[subject.packing().words()..].to_vec();
                    (product.into_branching_restriction(&Vec::from_iter(1..=count as u32)), keys)
                } else {
                    let product = encoding.list(&*subject.tuples(true), &states, count, budget)?;
                    (
                        internal::assemble(
                            product.size(),
                            product.rows,
                            product.marked,
                            Vec::new(),
                        ),
                        Vec::new(),
                    )
                }
            }
        };
        let automaton = inherit::supervisor(automaton, &subject.automata());
        let Source::Model(model) = &subject.source else { return Ok((automaton, Vec::new())) };
        let stepper = Stepper::new(model, true);
        let states =
            keys.chunks_exact(subject.packing().words()).flat_map(|key| stepper.unpack(key));
        Ok((automaton.declaring(model.events()), states.collect()))
    }
}
