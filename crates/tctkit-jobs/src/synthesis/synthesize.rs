//! The job that finds the supervisor of a model, and writes it.

use super::review::Synthesized;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::front::Advice;
use crate::output::Output;
use crate::procedures::with_declarations;
use crate::reading::ModelSource;
use std::path::PathBuf;
use tctkit_automata::Automaton;
use tctkit_files::{Destination, Item, Target};
use tctkit_folder::internal::Procedure;
use tctkit_formats::guards::GuardsFile;
use tctkit_formats::{Feature, Format};
use tctkit_models::Model;
use tctkit_synthesis::{self as synthesis, Engine, Plan, Solution};
use typed_builder::TypedBuilder;

/// The share of the time limit after which the count of a supervisor is given up. The rest is left for
/// the guards, or else only for the report.
const COUNT_BEFORE_GUARDS: f64 = 0.75;
const COUNT_ALONE: f64 = 0.9;

/// A request for the supremal controllable, nonblocking supervisor of a model.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Synthesize {
    /// The model.
    #[builder(!default)]
    pub model: ModelSource,
    /// Which engines may answer.
    pub engine: Engine,
    /// Whether to leave the states uncounted. They cannot be listed then.
    pub no_count: bool,
    /// Where the supervisor goes. CIF gets the model with its guards, and any other format the states.
    pub output: Option<Output>,
    /// For an output in CIF, the group that holds all but the events, as CIF's merger needs it.
    pub namespace: Option<String>,
    /// Where its guards go.
    pub guards: Option<PathBuf>,
}

impl Synthesize {
    /// Finds the supervisor, and writes all its files or none.
    ///
    /// # Errors
    ///
    /// The model cannot be read, a limit was reached, or a file cannot be written.
    pub fn run(self, context: &mut Context) -> Result<Synthesized> {
        let destination = self.destination(context)?;
        let controlled = destination.as_ref().filter(|to| to.is_cif());
        if self.namespace.is_some() && controlled.is_none() {
            return Err(Error::in_argument(
                "namespace",
                "it is for a supervisor that is written as .cif",
            ));
        }
        let listed = destination.as_ref().filter(|to| !to.is_cif());
        let needs_guards = self.guards.is_some() || controlled.is_some();
        let model = context.model(&self.model)?;
        let plan = Plan { counts: !self.no_count, ..Plan::new(self.engine) };
        let found = match listed {
            Some(_) => plan.synthesize(&model, &context.budget).map(|found| (found, None)),
            None => {
                let share = if needs_guards { COUNT_BEFORE_GUARDS } else { COUNT_ALONE };
                plan.synthesize_counting_until(&model, context.time_after(share), &context.budget)
            }
        };
        let (mut found, count_limit) = found.map_err(|error| context.in_model(error))?;
        count_limit.into_iter().for_each(|limit| warn_of_lost_count(context, &limit));
        if listed.is_some() {
            found.check_listable(&context.budget)?;
        }
        let mut report = Synthesized::of(context, &model, &mut found, plan.counts)?;

        let guards = needs_guards.then(|| found.guards(&context.budget)).transpose()?;
        let closed =
            controlled.and(guards.as_ref()).map(|guards| found.closed_loop(&model, guards));
        report.guards = guards.map(|guards| GuardsFile::of_model(&model, guards, report.is_empty));
        let automaton = listed.map(|to| list(context, &model, found, to)).transpose()?;

        context.write(|Context { store, names, .. }, transaction| {
            let listed = listed.zip(automaton.as_ref());
            if let Some((path, guards)) = self.guards.as_ref().zip(report.guards.as_ref()) {
                store.stage_guards(guards, path, listed, transaction)?;
            } else if let Some((to, automaton)) = listed {
                store.stage(&[(to, Item::Automaton(automaton))], names, transaction)?;
            }
            if let Some((to, closed)) = controlled.zip(closed) {
                store.stage_in_namespace(&closed, self.namespace.as_deref(), to, transaction)?;
            }
            Ok(())
        })?;
        Ok(report)
    }

    /// The file of the supervisor, once it is known to go with the rest of the request.
    fn destination(&self, context: &mut Context) -> Result<Option<Destination>> {
        let Some(output) = &self.output else { return Ok(None) };
        let destination = context.destination(output, Format::Ads)?;
        if self.no_count && !destination.is_cif() {
            let cause = "the states are then not found, so they cannot be listed";
            return Err(Error::in_argument("no_count", cause).advise(Advice::Guards));
        }
        match &self.guards {
            Some(path) if Target::of(path).is_same(&Target::of(&output.path)) => {
                Err(Error::about(path, "the supervisor and its guards cannot both be written here"))
            }
            _ => Ok(Some(destination)),
        }
    }
}

fn warn_of_lost_count(context: &Context, limit: &synthesis::Error) {
    let cause = match limit {
        synthesis::Error::Interrupted => "the time limit was near".into(),
        limit => limit.to_string(),
    };
    context
        .warn(format_args!("the supervisor was found, but its states were not counted: {cause}"));
}

/// The supervisor as an automaton, with all that the file `to` can say of it.
fn list(
    context: &mut Context,
    model: &Model,
    found: Solution,
    to: &Destination,
) -> Result<Automaton> {
    let (automaton, states) = found.into_listing(&context.budget).map_err(|error| match error {
        synthesis::Error::Unfit { .. } => context.in_model(error).advise(Advice::GuardsForStarts),
        error => error.into(),
    })?;
    if model.is_plain() {
        return with_declarations(context, automaton, Procedure::Supcon, &model.automata(), to);
    }
    context.store.warn_of_lost_events(&automaton, to, model.names());
    if !context.store.format(to).holds(Feature::StateNames) || states.is_empty() {
        return Ok(automaton);
    }
    let names = states.chunks(model.parts().slot_count()).map(|state| model.state_name(state));
    Ok(automaton.with_state_names(names.collect())?)
}
