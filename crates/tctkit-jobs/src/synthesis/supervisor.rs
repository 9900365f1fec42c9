//! One synthesis, which is kept for all that is later asked of its supervisor.

use super::review::Synthesized;
use crate::context::Context;
use crate::error::Result;
use std::sync::Arc;
use tctkit_automata::{Automaton, Guards};
use tctkit_formats::guards::GuardsFile;
use tctkit_models::{Model, Simulator};
use tctkit_synthesis::{Budget, Engine, Plan, Solution};

/// The supervisor of a model. It owns that model, and neither it nor its guards are computed twice.
pub struct Supervisor {
    model: Arc<Model>,
    solution: Solution<'static>,
    guards: Option<Guards>,
}

impl Supervisor {
    /// Synthesizes it.
    ///
    /// # Errors
    ///
    /// The model is not sound, or a limit was reached.
    pub fn new(context: &Context, model: Arc<Model>, engine: Engine) -> Result<Supervisor> {
        let solution = Plan::new(engine).synthesize(&model, &context.budget)?.into_owned();
        Ok(Supervisor { model, solution, guards: None })
    }

    /// Its model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The report that [`Synthesize`](crate::Synthesize) gives when it writes nothing.
    ///
    /// # Errors
    ///
    /// A limit was reached.
    pub fn report(&mut self, context: &Context) -> Result<Synthesized> {
        self.solution.watch(&context.budget);
        Synthesized::of(context, &self.model, &mut self.solution, true)
    }

    /// It as an automaton, numbered breadth-first. If the model is not plain, the index of each
    /// component and variable in each state comes with it, end to end.
    ///
    /// # Errors
    ///
    /// It has several initial states, or too many states for the `budget`.
    pub fn listing(&mut self, budget: &Budget) -> Result<(Automaton, Vec<u32>)> {
        self.solution.watch(budget);
        Ok(self.solution.listing(budget)?)
    }

    /// Whether the `budget` allows a [`Supervisor::listing`]. It takes no time to find out.
    pub fn is_listable(&self, budget: &Budget) -> bool {
        self.solution.check_listable(budget).is_ok()
    }

    /// Its guards.
    ///
    /// # Errors
    ///
    /// A limit was reached.
    pub fn guards(&mut self, budget: &Budget) -> Result<GuardsFile> {
        let guards = self.bare_guards(budget)?;
        Ok(GuardsFile::of_model(&self.model, guards, self.solution.trouble().is_some()))
    }

    /// The model under its guards.
    ///
    /// # Errors
    ///
    /// A limit was reached.
    pub fn controlled(&mut self, budget: &Budget) -> Result<Model> {
        let guards = self.bare_guards(budget)?;
        Ok(self.solution.closed_loop(&self.model, &guards))
    }

    /// The closed loop in its first initial state, unless the supervisor is empty.
    ///
    /// # Errors
    ///
    /// A limit was reached.
    pub fn simulator(&mut self, budget: &Budget) -> Result<Option<Simulator>> {
        let guards = self.bare_guards(budget)?;
        let system = self.solution.system(&self.model, guards, budget)?;
        Ok(Simulator::new(Arc::new(system), 0))
    }

    fn bare_guards(&mut self, budget: &Budget) -> Result<Guards> {
        self.solution.watch(budget);
        let guards = self.guards.take().map_or_else(|| self.solution.guards(budget), Ok)?;
        Ok(self.guards.insert(guards).clone())
    }
}
