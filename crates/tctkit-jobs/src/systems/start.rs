//! From a model or its files to a closed loop in its first state.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::front::Advice;
use std::sync::Arc;
use tctkit_files::Sources;
use tctkit_models::{ClosedLoop, Model, Simulator};
use tctkit_synthesis::{Budget, Engine, Plan, with_start};

/// What is to be simulated, asked about or deployed.
#[non_exhaustive]
pub enum System {
    /// These files. Unless they have a supervisor or are plain automata, one is synthesized.
    Files(Sources),
    /// This model, under its supervisor.
    Model(Arc<Model>),
}

impl System {
    /// The closed loop in its first initial state. With `as_is`, nothing is synthesized.
    ///
    /// # Errors
    ///
    /// A file cannot be read, a limit was reached, or there is no state to start in.
    pub fn start(self, context: &mut Context, as_is: bool) -> Result<Simulator> {
        let (model, needs_supervisor) = match self {
            System::Model(model) => (Arc::unwrap_or_clone(model), true),
            System::Files(sources) => {
                if let [only] = &sources.files[..] {
                    context.subject = Some(only.clone());
                }
                context.read(|store| store.system(&sources))?
            }
        };
        let (system, lack) = if needs_supervisor && !as_is {
            let system = supervised(&model, &context.budget);
            let lack = Error::new("the supervisor is empty, so there is no state to start in");
            (system.map_err(|error| context.in_model(error))?, lack.advise(Advice::AsIs))
        } else {
            let system = with_start(ClosedLoop::as_is(model), &context.budget)?;
            (system, Error::new("there is no initial state"))
        };
        Simulator::new(Arc::new(system), 0).ok_or(lack)
    }
}

/// `model` under compact guards. No states are counted.
fn supervised(
    model: &Model,
    budget: &Budget,
) -> std::result::Result<ClosedLoop, tctkit_synthesis::Error> {
    let mut found = Plan { counts: false, ..Plan::new(Engine::Auto) }.synthesize(model, budget)?;
    let guards = found.guards(budget)?;
    found.system(model, guards, budget)
}
