//! The supervisor of a model, and its guards.

use crate::des::Des;
use crate::failure::{Failure, Result};
use crate::files::save;
use crate::network::{Model, engine};
use crate::simulator::Simulator;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use tctkit::automata::StateId;
use tctkit::formats::guards::GuardsFile;
use tctkit::jobs::{self, Context, ErrorKind, Report, Supervisor};
use tctkit::synthesis::Engine;

/// A supervisor with no more transitions is listed at once. A larger one waits until it is needed.
const LISTED_AT_ONCE: usize = 4_000_000;

/// A listed supervisor. If its model is not plain, the slots of each state come with it, end to end.
type Listing = (Des, Vec<u32>);

fn listing(supervisor: &mut Supervisor, context: &Context) -> jobs::Result<Listing> {
    let (automaton, states) = supervisor.listing(&context.budget)?;
    Ok((Des::from(automaton).named(&supervisor.model().names().clone().into()), states))
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Solution(Arc<Mutex<Supervisor>>);

impl Solution {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        limits: &Limits,
        work: impl FnOnce(&mut Supervisor, &Context) -> jobs::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let kept = Arc::clone(&self.0);
        worker::run(py, limits, move |context| {
            Ok(work(&mut kept.lock().unwrap_or_else(PoisonError::into_inner), context)?)
        })
    }
}

#[pymethods]
impl Solution {
    #[new]
    fn new(py: Python<'_>, model: &Model, engine: &str, limits: Limits) -> PyResult<Solution> {
        let (model, engine) = (Arc::clone(&model.0), self::engine(engine)?);
        worker::run(py, &limits, move |context| {
            Ok(Solution(Arc::new(Mutex::new(Supervisor::new(context, model, engine)?))))
        })
    }

    /// The JSON of its report, and its states if they are few.
    fn summary(&self, py: Python<'_>, limits: Limits) -> PyResult<(String, Option<Listing>)> {
        self.run(py, &limits, |supervisor, context| {
            let report = supervisor.report(context)?;
            report.why_empty().into_iter().for_each(|text| context.warn(text));
            let transitions = report.counts.as_ref().and_then(|counts| counts[1].to_usize());
            let is_small = transitions.is_some_and(|count| count <= LISTED_AT_ONCE)
                && supervisor.is_listable(&context.budget);
            let is_listed = is_small || report.engine == Engine::Explicit;
            match is_listed.then(|| listing(supervisor, context)) {
                // It has several initial states, and is good for its counts and its guards.
                Some(Err(error)) if error.kind() == ErrorKind::Unfit => Ok((report.json(), None)),
                listing => Ok((report.json(), listing.transpose()?)),
            }
        })
    }

    fn listing(&self, py: Python<'_>, limits: Limits) -> PyResult<Listing> {
        self.run(py, &limits, listing)
    }

    /// `captions` are the names of each component's states, if they have any.
    fn guards(
        &self,
        py: Python<'_>,
        captions: Vec<Option<Vec<String>>>,
        limits: Limits,
    ) -> PyResult<Guards> {
        let mut file = self.run(py, &limits, |kept, context| kept.guards(&context.budget))?;
        for (component, states) in file.components.iter_mut().zip(captions) {
            component.state_names = states.map(|states| states.iter().collect());
        }
        Ok(Guards(file))
    }

    /// The model under the guards.
    fn controlled(&self, py: Python<'_>, limits: Limits) -> PyResult<Model> {
        self.run(py, &limits, |kept, context| Ok(Model(kept.controlled(&context.budget)?.into())))
    }

    /// It is `None` if the supervisor is empty.
    fn simulator(&self, py: Python<'_>, limits: Limits) -> PyResult<Option<Simulator>> {
        self.run(py, &limits, |kept, context| Ok(kept.simulator(&context.budget)?.map(Simulator)))
    }
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Guards(GuardsFile);

#[pymethods]
impl Guards {
    /// Each controllable event with its condition, cut at `length` characters.
    fn conditions(&self, length: usize) -> Vec<(u32, String)> {
        let conditions = self.0.conditions(length);
        conditions
            .map(|(event, text, is_whole)| {
                (event.label(), if is_whole { text } else { text + " ..." })
            })
            .collect()
    }

    fn enables(&self, event: u16, states: Vec<u64>) -> Result<bool> {
        let states =
            states.into_iter().map(StateId::new).collect::<std::result::Result<Vec<_>, _>>()?;
        self.0
            .guards
            .enables(event.into(), &states)
            .ok_or_else(|| Failure::model("these are not states of the components"))
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let file = self.0.clone();
        save(py, move |store, transaction| {
            Ok(store.stage_guards(&file, &path, None, transaction)?)
        })
    }
}
