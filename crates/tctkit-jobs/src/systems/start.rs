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

/// What holds the plants of a [`System`] back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Control {
    /// Its supervisor, which is synthesized if need be.
    #[default]
    Supervised,
    /// Its requirements and supervisors as they are. Nothing is synthesized.
    AsIs,
    /// Nothing does.
    PlantOnly,
}

impl Control {
    /// The one that these two options ask for. The plants alone need no synthesis either.
    pub fn new(as_is: bool, plant_only: bool) -> Control {
        match (as_is, plant_only) {
            (_, true) => Control::PlantOnly,
            (true, _) => Control::AsIs,
            _ => Control::Supervised,
        }
    }
}

impl System {
    /// The closed loop in its first initial state.
    ///
    /// # Errors
    ///
    /// A file cannot be read, a limit was reached, or there is no state to start in.
    pub fn start(self, context: &mut Context, control: Control) -> Result<Simulator> {
        let system = self.closed_loop(context, control)?;
        let lack = match system.guards() {
            Some(_) => Error::new("the supervisor is empty, so there is no state to start in")
                .advise(Advice::AsIs),
            None => Error::new("there is no initial state"),
        };
        Simulator::new(Arc::new(system), 0).ok_or(lack)
    }

    /// The closed loop, which may have no state.
    pub(crate) fn closed_loop(self, context: &mut Context, control: Control) -> Result<ClosedLoop> {
        let (model, needs_supervisor) = match self {
            System::Model(model) => (Arc::unwrap_or_clone(model), true),
            System::Files(sources) => {
                if let [only] = &sources.files[..] {
                    context.subject = Some(only.clone());
                }
                context.read(|store| store.system(&sources))?
            }
        };
        context.warn_of_gaps(&model);
        Ok(match control {
            Control::Supervised if needs_supervisor => {
                supervised(&model, &context.budget).map_err(|error| context.in_model(error))?
            }
            Control::PlantOnly => {
                with_start(ClosedLoop::as_is(model.plants_alone()), &context.budget)?
            }
            _ => with_start(ClosedLoop::as_is(model), &context.budget)?,
        })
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
