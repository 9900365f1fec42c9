//! A closed loop: its simulator, its page and its code.

use crate::des::labels;
use crate::failure::{Failure, Result};
use crate::files::{save, write_bytes};
use crate::network::Model;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use tctkit::automata::Event;
use tctkit::deploy::{Target, page};
use tctkit::folder::internal::{Deployment, words};
use tctkit::models::{self, ClosedLoop};
use tctkit::synthesis::{self, Engine};

#[pyclass(module = "tctkit._native")]
pub struct Simulator(pub models::Simulator);

/// The name of a check, whether it holds, and its witness.
type Checked = (&'static str, Option<bool>, Option<Vec<u32>>);

/// The folder, the target, the name, the file of the binding, and whether to check the program.
#[derive(FromPyObject)]
struct DeployArguments(PathBuf, String, String, Option<PathBuf>, bool);

#[pymethods]
impl Simulator {
    /// It is `None` if there is no state to start in.
    #[staticmethod]
    fn start(
        py: Python<'_>,
        model: &Model,
        as_is: bool,
        limits: Limits,
    ) -> PyResult<Option<Simulator>> {
        let model = Arc::clone(&model.0);
        worker::run(py, &limits, move |budget| {
            let system = if as_is {
                synthesis::with_start(ClosedLoop::as_is((*model).clone()), budget)?
            } else {
                synthesis::supervise(&model, Engine::Auto, budget)?
            };
            Ok(models::Simulator::new(Arc::new(system), 0).map(Simulator))
        })
    }

    /// Another one, in the initial state with this `number`.
    fn restarted(
        &self,
        py: Python<'_>,
        number: usize,
        limits: Limits,
    ) -> PyResult<Option<Simulator>> {
        let system = Arc::clone(self.0.system());
        if number == 0 {
            // The first one has been known since `start`.
            return Ok(models::Simulator::new(system, 0).map(Simulator));
        }
        worker::run(py, &limits, move |budget| {
            Ok(synthesis::simulator(system, number, budget)?.map(Simulator))
        })
    }

    fn state(&self) -> Vec<u32> {
        self.0.state().to_vec()
    }

    fn trace(&self) -> Vec<u32> {
        labels(self.0.trace())
    }

    fn is_marked(&self) -> bool {
        self.0.is_marked()
    }

    fn enabled(&self) -> Vec<u32> {
        labels(&self.0.enabled())
    }

    fn disabled(&self) -> Vec<u32> {
        labels(&self.0.disabled())
    }

    fn step(&mut self, event: u16, choice: usize) -> bool {
        self.0.step(event.into(), choice)
    }

    /// Takes all `events`, by whichever of their targets let it, or else none.
    fn replay(&mut self, events: Vec<u16>) -> bool {
        self.0.replay(&Vec::from_iter(events.into_iter().map(Event::from))).is_ok()
    }

    /// Why `replay` does not take these `events`.
    fn obstacle(
        &self,
        py: Python<'_>,
        events: Vec<u16>,
        limits: Limits,
    ) -> PyResult<Option<String>> {
        let (mut simulator, events) =
            (self.0.clone(), Vec::from_iter(events.into_iter().map(Event::from)));
        worker::run(py, &limits, move |budget| {
            Ok(words::replay(&mut simulator, &events, budget).err())
        })
    }

    fn undo(&mut self) -> bool {
        self.0.undo()
    }

    fn walk(&mut self, steps: usize, seed: u64) -> Vec<u32> {
        labels(self.0.walk(steps, seed))
    }

    /// The cause, the path, who it is by, and all that in words.
    fn why(
        &self,
        py: Python<'_>,
        event: u16,
        limits: Limits,
    ) -> PyResult<(&'static str, Vec<u32>, Vec<String>, String)> {
        let simulator = self.0.clone();
        worker::run(py, &limits, move |budget| {
            let why = synthesis::why(&simulator, event.into(), budget)?;
            let text = words::why(event.into(), &why, simulator.system().model().names());
            Ok((why.cause.name(), labels(&why.path), why.by, text))
        })
    }

    fn write_page(&self, py: Python<'_>, path: PathBuf, title: &str) -> PyResult<Vec<String>> {
        write_bytes(py, path, page(self.0.system(), title).map_err(Failure::model)?.into())
    }

    /// The files that were written, the checks, and warnings.
    fn deploy(
        &self,
        py: Python<'_>,
        arguments: DeployArguments,
        limits: Limits,
    ) -> PyResult<(Vec<PathBuf>, Vec<Checked>, Vec<String>)> {
        let DeployArguments(folder, target, name, io, wants_checks) = arguments;
        let (system, target, deadline) =
            (Arc::clone(self.0.system()), self::target(&target)?, limits.deadline());
        let deployment = Arc::new(worker::run(py, &limits, move |budget| {
            Ok(Deployment::new(system, target, &name, io.as_deref(), budget, deadline)?)
        })?);
        let mut warnings = Vec::from_iter(deployment.warnings.iter().map(ToString::to_string));
        let (staged, (sender, written)) = (Arc::clone(&deployment), mpsc::channel());
        warnings.extend(save(py, move |_, transaction| {
            let _ = sender.send(staged.stage(&folder, transaction)?);
            Ok(())
        })?);
        let (checks, more) = match wants_checks {
            true => worker::run(py, &limits, move |budget| Ok(deployment.check(budget, deadline)))?,
            false => Default::default(),
        };
        warnings.extend(more.iter().map(ToString::to_string));
        let checked = |one: &synthesis::Check| {
            (words::check_name(one.hazard), one.holds, one.witness().as_deref().map(labels))
        };
        Ok((written.try_iter().flatten().collect(), checks.iter().map(checked).collect(), warnings))
    }
}

fn target(name: &str) -> Result<Target> {
    let found = Target::ALL.iter().find(|(own, _)| *own == name).map(|&(_, target)| target);
    found.ok_or_else(|| {
        Failure::model(format_args!("the target is c, arduino, st or plcopen, not `{name}`"))
    })
}
