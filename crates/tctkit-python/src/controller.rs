//! The run-time controller.

use crate::composition::{Configuration, Generator, Problem, configuration, engine};
use crate::failure::{Failure, Result};
use crate::worker::{self, Limits, Stop};
use pyo3::prelude::*;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, PoisonError};
use tctkit::jobs::{ControllerDialogue, Given};

#[pyclass(frozen, module = "tctkit._native")]
pub struct Controller {
    inner: Arc<Mutex<ControllerDialogue>>,
    stop: Stop,
}

/// All that can be asked of it between two steps.
#[derive(IntoPyObject)]
struct Status {
    /// The JSON of the answer to the last step.
    answer: String,
    kept: Vec<String>,
    dropped: Vec<(String, String)>,
    behaviors: Vec<String>,
    configuration: Configuration,
    requests: Vec<(String, String)>,
}

impl Controller {
    fn of(dialogue: Option<ControllerDialogue>, stop: Stop) -> Result<Controller> {
        let inner = dialogue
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
        best: Option<f64>,
        limits: Limits,
    ) -> PyResult<Controller> {
        let (problem, engine, stop) =
            (Given::Value(Arc::clone(&problem.0)), self::engine(engine)?, Stop::default());
        let own = Arc::clone(&stop);
        worker::run_with(py, &limits, &stop, move |context| {
            Controller::of(ControllerDialogue::of_problem(context, &problem, engine, best)?, own)
        })
    }

    #[staticmethod]
    fn of_generator(generator: &Generator) -> Result<Controller> {
        Controller::of(ControllerDialogue::of_generator((*generator.0).clone()), Stop::default())
    }

    /// Takes the step of a `line` of JSON, as `tctkit run` does. Any of them may have to solve the problem anew.
    fn step(&self, py: Python<'_>, line: String, limits: Limits) -> PyResult<Status> {
        let (inner, stop) = (Arc::clone(&self.inner), Arc::clone(&self.stop));
        worker::run_with(py, &limits, &self.stop, move |_| {
            let mut dialogue = inner.lock().unwrap_or_else(PoisonError::into_inner);
            // A step that was interrupted has ended by now.
            stop.store(false, Ordering::Relaxed);
            let (answer, controller) = (dialogue.step(&line)?, dialogue.controller());
            Ok(Status {
                answer,
                kept: controller.preferences().kept.clone(),
                dropped: controller.preferences().dropped.clone(),
                behaviors: controller.behaviors().into_iter().map(String::from).collect(),
                configuration: configuration(controller.configuration()),
                requests: controller
                    .requests()
                    .map(|(action, to)| (action.into(), to.into()))
                    .collect(),
            })
        })
    }
}
