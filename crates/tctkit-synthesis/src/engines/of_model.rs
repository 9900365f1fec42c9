//! The synthesis for a model: what is refused beforehand, and what is added to the engine's answer.

use super::fallback::Fallback;
use super::subject::Subject;
use super::{Plan, Solution};
use crate::engines::symbolic::refuse_choices;
use crate::error::deterministic;
use crate::procedures::product::Stepper;
use crate::{Budget, Counterexample, Error};
use std::borrow::Cow;
use std::time::Instant;
use tctkit_automata::Kind;
use tctkit_models::Model;
use tctkit_models::internal::{Invariant, Outcome};

/// Refuses a model that has no supervisor because a controllable event has a choice of targets.
///
/// # Errors
///
/// A controllable event has two targets in some state, or a limit of `budget` was reached.
pub fn check_model(model: &Model, budget: &Budget) -> Result<(), Error> {
    check(model, &Subject::of_model(Cow::Borrowed(model)), budget)
}

fn check(model: &Model, subject: &Subject, budget: &Budget) -> Result<(), Error> {
    if subject.tuple_count() == 0 {
        Ok(())
    } else {
        refuse_choices(
            model,
            &subject.declared_rules(),
            tctkit_automata::Event::is_controllable,
            budget,
        )
    }
}

/// The engines call an event forbidden that overflows. This tells the two apart, in the `state` of `trouble`.
pub(super) fn name_overflow(model: &Model, trouble: &mut Counterexample, state: &[u32]) {
    if let Counterexample::Forbidden { after, event } = trouble
        && let Some(rule) = model.rules().of(*event)
        && let Outcome::Overflow(slot) = model.step(rule, state, &mut Vec::new())
    {
        let variable = model.parts().slot_name(slot).into();
        *trouble =
            Counterexample::Overflow { after: std::mem::take(after), event: *event, variable };
    }
}

impl Plan {
    /// [`synthesize_model`](crate::synthesize_model) by this plan.
    ///
    /// # Errors
    ///
    /// A controllable event has two targets in some state, or a limit of `budget` was reached.
    pub fn synthesize<'a>(self, model: &'a Model, budget: &Budget) -> Result<Solution<'a>, Error> {
        self.synthesize_with(model, None, budget)
    }

    /// The same, but if only the count reaches a limit or the `deadline`, the result is the supervisor
    /// without its count, and that limit. The deadline shows as [`Error::Interrupted`].
    ///
    /// # Errors
    ///
    /// A controllable event has two targets in some state, or a limit of `budget` was reached before the
    /// supervisor was found.
    pub fn synthesize_counting_until<'a>(
        self,
        model: &'a Model,
        deadline: Option<Instant>,
        budget: &Budget,
    ) -> Result<(Solution<'a>, Option<Error>), Error> {
        let fallback = Fallback::new(deadline);
        let mut solution =
            self.synthesize_with(model, Some(&fallback), &fallback.watching(budget))?;
        solution.watch(budget);
        Ok((solution, fallback.limit.into_inner()))
    }

    fn synthesize_with<'a>(
        self,
        model: &'a Model,
        fallback: Option<&Fallback>,
        budget: &Budget,
    ) -> Result<Solution<'a>, Error> {
        if let Some(cause) = model.parts().kindless.first() {
            return Err(Error::Unfit { cause: cause.clone() });
        }
        let (mut subject, positions) = Subject::of(model);
        subject.widths = self.widths;
        if model.is_plain() {
            deterministic(&model.automata())?;
            let (subject, found) = self.solve(subject, fallback, budget)?;
            return Ok(Solution { subject, positions, found });
        }
        check(model, &subject, budget)?;
        self.refuse_undefined_states(model, budget)?;
        let (subject, mut found) = self.solve(subject, fallback, budget)?;
        if let Some((trouble, key)) = found.trouble.as_mut().filter(|(_, key)| !key.is_empty()) {
            name_overflow(model, trouble, &Stepper::new(model, true).unpack(key));
        }
        Ok(Solution { subject, positions, found })
    }

    /// Refuses a model whose supervisor enters a state in which the meaning of its file is not known.
    fn refuse_undefined_states(self, model: &Model, budget: &Budget) -> Result<(), Error> {
        let undefined_states = &model.parts().undefined_states;
        let size_avoiding = |count: usize| {
            let changed = model.changed(|parts| {
                for (doubt, cause) in &undefined_states[..count] {
                    let holds = parts.exprs.not(*doubt);
                    parts.invariants.push(Invariant::new(
                        cause.clone(),
                        Kind::Specification,
                        None,
                        holds,
                    ));
                }
            });
            let (_, found) = Plan { counts: true, ..self }.solve(
                Subject::of_model(Cow::Owned(changed)),
                None,
                budget,
            )?;
            Ok::<_, Error>(found.counts)
        };
        if undefined_states.is_empty() {
            return Ok(());
        }
        let size = size_avoiding(0)?;
        if size == size_avoiding(undefined_states.len())? {
            return Ok(());
        }
        for (count, (_, cause)) in (1..).zip(undefined_states) {
            if size != size_avoiding(count)? {
                return Err(Error::Unfit { cause: cause.clone() });
            }
        }
        unreachable!("avoiding them all makes a difference")
    }
}
