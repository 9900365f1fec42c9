//! The run-time controller.

use crate::composition::{Configuration, Generator, Problem, configuration, engine};
use crate::failure::{Failure, Result};
use crate::worker::{self, Limits, Stop};
use pyo3::prelude::*;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, PoisonError};
use tctkit::composition;

#[pyclass(frozen, module = "tctkit._native")]
pub struct Controller {
    inner: Arc<Mutex<composition::Controller>>,
    stop: Stop,
}

/// All that can be asked of it between two steps.
#[derive(IntoPyObject)]
struct Status {
    safe: bool,
    complete: bool,
    kept: Vec<String>,
    dropped: Vec<(String, String)>,
    behaviors: Vec<String>,
    configuration: Configuration,
    requests: Vec<(String, String)>,
    /// Who may take the pending request now, and who when unfrozen.
    offer: Option<(Vec<String>, Vec<String>)>,
}

impl Controller {
    fn of(controller: Option<composition::Controller>, stop: Stop) -> Result<Controller> {
        let safe = controller.filter(composition::Controller::is_safe);
        let inner = safe
            .ok_or_else(|| Failure::model("the problem is unrealizable; `compose` explains why"))?;
        Ok(Controller { inner: Arc::new(Mutex::new(inner)), stop })
    }
}

#[pymethods]
impl Controller {
    #[staticmethod]
    fn of_problem(
        py: Python<'_>,
        problem: &Problem,
        engine: &str,
        limits: Limits,
    ) -> PyResult<Controller> {
        let (problem, engine, stop) =
            (Arc::clone(&problem.0), self::engine(engine)?, Stop::default());
        let own = Arc::clone(&stop);
        worker::run_with(py, &limits, &stop, move |budget| {
            Controller::of(Some(composition::Controller::new(&problem, engine, budget)?), own)
        })
    }

    #[staticmethod]
    fn of_generator(generator: &Generator) -> Result<Controller> {
        Controller::of(
            composition::Controller::from_generator((*generator.0).clone()),
            Stop::default(),
        )
    }

    /// Takes one step of `tctkit run`. Any of them may have to solve the problem anew.
    fn step(
        &self,
        py: Python<'_>,
        verb: String,
        name: String,
        details: [Option<String>; 2],
        limits: Limits,
    ) -> PyResult<Status> {
        let (inner, stop) = (Arc::clone(&self.inner), Arc::clone(&self.stop));
        worker::run_with(py, &limits, &self.stop, move |_| {
            let mut controller = inner.lock().unwrap_or_else(PoisonError::into_inner);
            // A step that was interrupted has ended by now.
            stop.store(false, Ordering::Relaxed);
            let [state, environment] = [details[0].as_deref(), details[1].as_deref()];
            match verb.as_str() {
                "request" => _ = controller.request(&name, state)?,
                "done" => controller.done(&name, state, environment)?,
                "freeze" => controller.freeze(&name)?,
                "unfreeze" => controller.unfreeze(&name)?,
                "jump" => controller.jump(&name, state.unwrap_or_default())?,
                "die" => controller.die(&name)?,
                "return" => controller.revive(&name, state)?,
                _ => {}
            }
            Ok(Status {
                safe: controller.is_safe(),
                complete: controller.is_complete(),
                kept: controller.preferences().kept.clone(),
                dropped: controller.preferences().dropped.clone(),
                behaviors: controller.behaviors().into_iter().map(String::from).collect(),
                configuration: configuration(controller.configuration()),
                requests: controller
                    .requests()
                    .map(|(action, to)| (action.into(), to.into()))
                    .collect(),
                offer: controller.offer().map(|offer| (offer.behaviors, offer.frozen)),
            })
        })
    }
}
