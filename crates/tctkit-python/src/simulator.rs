//! A closed loop: its simulator, its page and its code.

use crate::des::{events, labels};
use crate::failure::Failure;
use crate::network::{Model, engine};
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;
use tctkit::deploy::Target;
use tctkit::jobs::{
    self, Ask, Control, Deploy, Dialogue, Explained, LoopsCompared, Page, Question, Report,
    Simulation, System,
};
use tctkit::{models, synthesis};

#[pyclass(module = "tctkit._native")]
pub struct Simulator(pub models::Simulator);

/// The folder, the target, the name, the file of the binding, and whether to leave the program unchecked.
#[derive(FromPyObject)]
struct DeployArguments(PathBuf, String, String, Option<PathBuf>, bool);

#[pymethods]
impl Simulator {
    #[new]
    fn new(
        py: Python<'_>,
        model: &Model,
        as_is: bool,
        plant_only: bool,
        limits: Limits,
    ) -> PyResult<Simulator> {
        let (system, control) =
            (System::Model(Arc::clone(&model.0)), Control::new(as_is, plant_only));
        worker::run(py, &limits, move |context| Ok(Simulator(system.start(context, control)?)))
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
            // The first one has been known from the start.
            return Ok(models::Simulator::new(system, 0).map(Simulator));
        }
        worker::run(py, &limits, move |context| {
            Ok(synthesis::simulator(system, number, &context.budget)?.map(Simulator))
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

    /// Takes all `labels`, by whichever of their targets let it, or else none.
    fn replay(&mut self, labels: Vec<u16>) -> bool {
        self.0.replay(&events(&labels)).is_ok()
    }

    /// Raises the reason why `replay` does not take these `labels`.
    fn refuse(&self, py: Python<'_>, labels: Vec<u16>, limits: Limits) -> PyResult<()> {
        let mut simulator = self.0.clone();
        worker::run(py, &limits, move |context| {
            Ok(jobs::replay(&mut simulator, &events(&labels), &context.budget)?)
        })
    }

    /// Another one that has taken this witness, from whichever initial state it needs.
    fn after_witness(
        &self,
        py: Python<'_>,
        labels: Vec<u16>,
        limits: Limits,
    ) -> PyResult<Simulator> {
        let mut simulator = self.0.clone();
        worker::run(py, &limits, move |context| {
            let remark = jobs::replay_witness(&mut simulator, &events(&labels), &context.budget)?;
            remark.into_iter().for_each(|remark| context.warn(remark));
            Ok(Simulator(simulator))
        })
    }

    /// Another one that has gone on to a state where `condition` holds.
    fn gone_to(&self, py: Python<'_>, condition: String, limits: Limits) -> PyResult<Simulator> {
        let mut simulator = self.0.clone();
        worker::run(py, &limits, move |context| {
            jobs::go_to(&mut simulator, &condition, &context.budget)?;
            Ok(Simulator(simulator))
        })
    }

    /// The JSON of the report, and its text. The conditions are those of `ever`, `always` and `always_can`.
    fn ask(
        &self,
        py: Python<'_>,
        conditions: [Option<String>; 3],
        engine: &str,
        limits: Limits,
    ) -> PyResult<(String, String)> {
        let [ever, always, always_can] = conditions;
        let request = Ask::builder().simulator(self.0.clone()).engine(self::engine(engine)?);
        let request = request.question(Question::first_of(ever, always, always_can)).build();
        worker::run(py, &limits, move |context| {
            let report = request.run(context)?;
            Ok((report.json(), report.text()))
        })
    }

    /// The JSON of where it stands.
    fn report(&self) -> String {
        Simulation::new(self.0.clone(), Default::default()).answer(r#"{"status": true}"#)
    }

    fn undo(&mut self) -> bool {
        self.0.undo()
    }

    fn walk(&mut self, steps: usize, seed: u64) -> Vec<u32> {
        labels(self.0.walk(steps, seed))
    }

    /// The JSON of the report, and its text.
    fn why(&self, py: Python<'_>, event: u16, limits: Limits) -> PyResult<(String, String)> {
        let simulator = self.0.clone();
        worker::run(py, &limits, move |context| {
            let report = Explained::new(&simulator, event.into(), &context.budget)?;
            Ok((report.json(), report.text()))
        })
    }

    fn write_page(&self, py: Python<'_>, path: PathBuf, title: &str) -> PyResult<()> {
        let request = Page::builder().simulator(self.0.clone()).title(title).path(path).build();
        worker::run_freely(py, move |context| Ok(request.run(context).map(drop)?))
    }

    /// The JSON of the report, and the files that were written.
    fn deploy(
        &self,
        py: Python<'_>,
        arguments: DeployArguments,
        limits: Limits,
    ) -> PyResult<(String, Vec<PathBuf>)> {
        let DeployArguments(folder, target, name, io, no_checks) = arguments;
        let Some(&(_, target)) = Target::ALL.iter().find(|(own, _)| *own == target) else {
            let known = "the target is c, arduino, st or plcopen";
            return Err(Failure::model(format_args!("{known}, not `{target}`")).into());
        };
        let request = Deploy::builder().simulator(self.0.clone()).target(target).folder(folder);
        let request = request.name(name).io(io).no_checks(no_checks).build();
        worker::run(py, &limits, move |context| {
            let report = request.run(context)?;
            Ok((report.json(), report.files))
        })
    }
}

/// Compares two closed loops, each a model with whether it is taken as it is. It gives the JSON of the
/// report, and how they differ.
#[pyfunction]
pub fn compare_loops(
    py: Python<'_>,
    sides: [(PyRef<Model>, bool); 2],
    engine: &str,
    limits: Limits,
) -> PyResult<(String, Option<String>)> {
    let side = |title: &str, (model, as_is): &(PyRef<Model>, bool)| {
        (title.into(), System::Model(Arc::clone(&model.0)), Control::new(*as_is, false))
    };
    let (sides, engine) =
        ([side("the first", &sides[0]), side("the second", &sides[1])], self::engine(engine)?);
    worker::run(py, &limits, move |context| {
        let report = LoopsCompared::new(context, sides, engine)?;
        Ok((report.json(), report.explanation()))
    })
}
