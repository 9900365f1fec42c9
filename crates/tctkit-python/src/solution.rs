//! One synthesis, which is kept for all that is later asked of its supervisor.

use crate::call::Found;
use crate::des::Des;
use crate::failure::{Failure, Result};
use crate::files::save;
use crate::names::Names;
use crate::network::{Model, engine};
use crate::simulator::Simulator;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use tctkit::automata::{self, StateId};
use tctkit::folder::internal::Review;
use tctkit::formats::guards::GuardsFile;
use tctkit::models;
use tctkit::synthesis::{self, Budget, Engine, Plan};

/// A supervisor with no more transitions is listed at once. A larger one waits until it is needed.
const LISTED_AT_ONCE: usize = 4_000_000;

/// A listed supervisor. If its model is not plain, the slots of each state come with it, end to end.
type Listing = (Des, Vec<u32>);
/// The counts in decimal, the engine, the list of states if it is small, and what the user should know.
type Summary = (String, String, &'static str, Option<Listing>, Found);

struct Kept {
    model: Arc<models::Model>,
    solution: synthesis::Solution<'static>,
    guards: Option<automata::Guards>,
}

impl Kept {
    fn guards(&mut self, budget: &Budget) -> Result<automata::Guards> {
        let guards = self.guards.take().map_or_else(|| self.solution.guards(budget), Ok)?;
        Ok(self.guards.insert(guards).clone())
    }

    fn names(&self) -> Names {
        self.model.names().clone().into()
    }

    fn listing(&mut self, budget: &Budget) -> std::result::Result<Listing, synthesis::Error> {
        let (automaton, states) = self.solution.listing(budget)?;
        Ok((Des::from(automaton).named(&self.names()), states))
    }
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Solution(Arc<Mutex<Kept>>);

impl Solution {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        limits: &Limits,
        work: impl FnOnce(&mut Kept, &Budget) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let kept = Arc::clone(&self.0);
        worker::run(py, limits, move |budget| {
            let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
            kept.solution.watch(budget);
            work(&mut kept, budget)
        })
    }
}

#[pymethods]
impl Solution {
    #[new]
    fn new(py: Python<'_>, model: &Model, engine: &str, limits: Limits) -> PyResult<Solution> {
        let (model, engine) = (Arc::clone(&model.0), self::engine(engine)?);
        worker::run(py, &limits, move |budget| {
            let solution = Plan::new(engine).synthesize(&model, budget)?.into_owned();
            Ok(Solution(Arc::new(Mutex::new(Kept { model, solution, guards: None }))))
        })
    }

    fn summary(&self, py: Python<'_>, limits: Limits) -> PyResult<Summary> {
        self.run(py, &limits, |kept, budget| {
            let review = Review::of(&kept.model, &mut kept.solution, budget)?;
            let mut found = Found::of(&review.finding, &kept.names().0);
            let with_verdict =
                |text| Vec::from_iter([text].into_iter().chain(review.verdict())).join("\n");
            found.explanation = found.explanation.map(with_verdict);
            found.cautions.extend(review.warnings);
            let (counts, engine) =
                (kept.solution.counts().cloned().unwrap_or_default(), kept.solution.engine());
            let is_small = counts[1].to_usize().is_some_and(|count| count <= LISTED_AT_ONCE)
                && kept.solution.check_listable(budget).is_ok();
            let listing =
                match (engine == Engine::Explicit || is_small).then(|| kept.listing(budget)) {
                    // It has several initial states, and is good for its counts and its guards.
                    Some(Err(synthesis::Error::Unfit { .. })) => None,
                    listing => listing.transpose()?,
                };
            let [states, transitions] = counts.each_ref().map(ToString::to_string);
            Ok((states, transitions, engine.name(), listing, found))
        })
    }

    fn listing(&self, py: Python<'_>, limits: Limits) -> PyResult<Listing> {
        self.run(py, &limits, |kept, budget| Ok(kept.listing(budget)?))
    }

    /// `captions` are the names of each component's states, if they have any.
    fn guards(
        &self,
        py: Python<'_>,
        captions: Vec<Option<Vec<String>>>,
        limits: Limits,
    ) -> PyResult<Guards> {
        self.run(py, &limits, move |kept, budget| {
            let guards = kept.guards(budget)?;
            let mut file =
                GuardsFile::of_model(&kept.model, guards, kept.solution.trouble().is_some());
            for (component, states) in file.components.iter_mut().zip(captions) {
                component.state_names = states.map(|states| states.iter().collect());
            }
            Ok(Guards(file))
        })
    }

    /// The model under the guards.
    fn controlled(&self, py: Python<'_>, limits: Limits) -> PyResult<Model> {
        self.run(py, &limits, |kept, budget| {
            let guards = kept.guards(budget)?;
            Ok(Model(Arc::new(kept.solution.closed_loop(&kept.model, &guards))))
        })
    }

    /// It is `None` if the supervisor is empty.
    fn simulator(&self, py: Python<'_>, limits: Limits) -> PyResult<Option<Simulator>> {
        self.run(py, &limits, |kept, budget| {
            let guards = kept.guards(budget)?;
            let system = kept.solution.system(&kept.model, guards, budget)?;
            Ok(models::Simulator::new(Arc::new(system), 0).map(Simulator))
        })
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

    /// Returns warnings.
    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
        let file = self.0.clone();
        save(py, move |store, transaction| {
            Ok(store.stage_guards(&file, &path, None, transaction)?)
        })
    }
}
