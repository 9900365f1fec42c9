//! A supervisor as an engine holds it, and the forms that it can be given.

use super::Engine;
use super::found::{Form, Found};
use super::listed::several_starts;
use super::start::with_start;
use super::subject::{Source, Subject};
use crate::engines::symbolic::{self, GuardForm, first_encoding};
use crate::procedures::inherit;
use crate::procedures::product::{Stepper, bytes_for};
use crate::{Budget, Count, Counterexample, Error};
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Guard, Guards};
use tctkit_models::internal::Expr;
use tctkit_models::{ClosedLoop, Model};

/// A supervisor, which has been counted only if its [`Plan`](super::Plan) asked for that.
pub struct Solution<'a> {
    pub(super) subject: Subject<'a>,
    /// For each slot of the subject, its slot in the model. The plant of the free events has none.
    pub(super) positions: Vec<Option<usize>>,
    pub(super) found: Found,
}

impl Solution<'_> {
    /// The same with its own copy of its model, so that it can be kept.
    pub fn into_owned(self) -> Solution<'static> {
        Solution {
            subject: self.subject.into_owned(),
            positions: self.positions,
            found: self.found,
        }
    }

    /// Makes further work on its diagrams count for `budget`, and no longer for that of the synthesis.
    pub fn watch(&mut self, budget: &Budget) {
        if let Form::Symbolic { pieces, product } = &mut self.found.form {
            pieces
                .iter_mut()
                .chain(product.as_deref_mut())
                .for_each(|(encoding, _)| encoding.watch(budget));
        }
    }

    /// The engine that found it.
    pub fn engine(&self) -> Engine {
        self.found.engine
    }

    /// The numbers of its states and its transitions, if they were counted.
    pub fn counts(&self) -> Option<&[Count; 2]> {
        self.found.counts.as_ref()
    }

    pub(super) fn counted(&self) -> Result<&[Count; 2], Error> {
        let cause = "the supervisor was found without its states, so they cannot be listed";
        self.counts().ok_or_else(|| Error::Unfit { cause: cause.into() })
    }

    /// Why it is empty, when it is.
    pub fn trouble(&self) -> Option<&Counterexample> {
        self.found.trouble.as_ref().map(|(trouble, _)| trouble)
    }

    /// The state in which that shows, for a model that is not plain.
    pub fn troubled_state(&self) -> Option<Vec<u32>> {
        let (_, key) = self.found.trouble.as_ref().filter(|(_, key)| !key.is_empty())?;
        let Source::Model(model) = &self.subject.source else { return None };
        Some(Stepper::new(model, true).unpack(key))
    }

    /// The supervisor as a guard for each controllable event. Its components are the plants and then
    /// the specifications. If it is empty, every guard is false.
    ///
    /// # Errors
    ///
    /// A limit of the budget was reached.
    pub fn guards(&mut self, budget: &Budget) -> Result<Guards, Error> {
        self.guards_in(GuardForm::Compact, budget)
    }

    pub(super) fn guards_in(&mut self, form: GuardForm, budget: &Budget) -> Result<Guards, Error> {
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
            Form::Symbolic { pieces, .. } => {
                symbolic::guards(subject.rules(), pieces, form, budget)?
            }
            Form::Listed { keys, .. } => {
                let mut encoding = first_encoding(subject.rules(), budget)?;
                let states = encoding.set_of_keys(&subject.packing(), keys)?;
                symbolic::guards(subject.rules(), &mut [(encoding, states)], form, budget)?
            }
        };
        Ok(guards.renumbered(|at| self.positions[at].expect("no guard tests a lone state")))
    }

    /// `model`, which it was found for, under its `guards`. If it is empty, no state is initial.
    pub fn closed_loop(&self, model: &Model, guards: &Guards) -> Model {
        let closed = model.under(guards);
        if self.trouble().is_some() {
            closed.changed(|parts| parts.initial.push(Expr::FALSE))
        } else {
            closed
        }
    }

    /// `model`, which it was found for, under its `guards`, to be simulated or deployed.
    ///
    /// # Errors
    ///
    /// A limit of the budget was reached.
    pub fn system(
        &self,
        model: &Model,
        guards: Guards,
        budget: &Budget,
    ) -> Result<ClosedLoop, Error> {
        with_start(ClosedLoop::guarded(model.clone(), guards, self.trouble().is_some()), budget)
    }

    /// Fails if the supervisor is too large for [`Solution::into_listing`]. It takes no time.
    ///
    /// # Errors
    ///
    /// The list would outgrow `budget`.
    pub fn check_listable(&self, budget: &Budget) -> Result<(), Error> {
        let [states, transitions] =
            self.counted()?.each_ref().map(|count| count.to_usize().unwrap_or(usize::MAX));
        let bytes = bytes_for(states, transitions, self.subject.packing().words());
        let (limit, unit) = match self.found.form {
            Form::Empty | Form::Listed { .. } => return Ok(()),
            _ if states > budget.max_states() => (budget.max_states(), "states"),
            _ if transitions > Rows::LIMIT => (Rows::LIMIT, "transitions"),
            _ if bytes > budget.max_memory() => (budget.max_memory() / 1_000_000, "MB of memory"),
            _ => return Ok(()),
        };
        let [states, transitions] = self.counted()?.clone();
        Err(Error::TooLargeToList { states, transitions, limit, unit })
    }

    /// The supervisor, numbered breadth-first. If the model is not plain, the slots of each state come
    /// with it, end to end.
    ///
    /// # Errors
    ///
    /// There are several initial states, or the list would outgrow `budget`.
    pub fn into_listing(mut self, budget: &Budget) -> Result<(Automaton, Vec<u32>), Error> {
        self.list(budget, |automaton, keys| {
            (std::mem::replace(automaton, Automaton::empty()), std::mem::take(keys))
        })
    }

    /// The same for a solution that is needed again. If the explicit engine found it, this makes a copy.
    ///
    /// # Errors
    ///
    /// There are several initial states, or the list would outgrow `budget`.
    pub fn listing(&mut self, budget: &Budget) -> Result<(Automaton, Vec<u32>), Error> {
        self.list(budget, |automaton, keys| (automaton.clone(), keys.clone()))
    }

    /// `fetch` gets the result of the explicit engine out of the solution.
    fn list(
        &mut self,
        budget: &Budget,
        fetch: impl FnOnce(&mut Automaton, &mut Vec<u64>) -> (Automaton, Vec<u64>),
    ) -> Result<(Automaton, Vec<u32>), Error> {
        const WHAT: &str = "the supervisor";
        self.check_listable(budget)?;
        let count = self.counted()?[0].to_usize().expect("it is listable");
        let Solution { subject, found, .. } = self;
        let (automaton, keys) = match &mut found.form {
            Form::Empty => (Automaton::empty(), Vec::new()),
            Form::Listed { starts: starts @ 2.., .. } => return Err(several_starts(WHAT, *starts)),
            Form::Listed { automaton, keys, .. } => fetch(automaton, keys),
            Form::Symbolic { pieces, product } => {
                let (encoding, states) = product.as_deref_mut().unwrap_or(&mut pieces[0]);
                if let Source::Model(model) = &subject.source {
                    let starts = encoding.start_count(states)?;
                    if starts.to_usize() != Some(1) {
                        return Err(several_starts(WHAT, starts));
                    }
                    let stepper = Stepper::new(model, true);
                    let start = encoding.start(&stepper, states)?;
                    let product =
                        encoding.list(&stepper.starting_at(start), states, count, budget)?;
                    let keys = product.keys[subject.packing().words()..].to_vec();
                    (product.into_branching_restriction(&Vec::from_iter(1..=count as u32)), keys)
                } else {
                    let product = encoding.list(&*subject.tuples(true), states, count, budget)?;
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
