//! Composition problems and what is computed from them.

use crate::des::Des;
use crate::failure::{Failure, Result};
use crate::files::format;
use crate::names::Names;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use tctkit::composition::{self, Engine, Imported, PlantKind};
use tctkit::files::Input;
use tctkit::jobs::{
    self, Approximate, Compose, Composed, Export, ExportSource, Given, Import, Origin, Report,
};

pub fn engine(name: &str) -> Result<Engine> {
    let known = "the engine is auto, explicit, symbolic or search";
    Engine::from_name(name).ok_or_else(|| Failure::model(format_args!("{known}, not `{name}`")))
}

#[pyfunction]
pub fn examples(of_models: bool) -> Vec<(&'static str, &'static str)> {
    if of_models { tctkit::EXAMPLE_MODELS } else { tctkit::EXAMPLE_PROBLEMS }.to_vec()
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Problem(pub Arc<composition::Problem>);

/// The JSON of the report, the plants and the specifications with their names, and the event that stands
/// for a broken requirement.
pub type Exported = (String, [Vec<(String, Des)>; 2], Option<String>);

fn kind(name: &str) -> PlantKind {
    match name {
        "maximal" => PlantKind::Maximal,
        "components" => PlantKind::Components,
        _ => PlantKind::Composition,
    }
}

pub fn export(
    py: Python<'_>,
    source: ExportSource,
    folder: Option<PathBuf>,
    dialect: &str,
    limits: Limits,
) -> PyResult<Exported> {
    let binary = Some(format(dialect)?).filter(|format| format.is_binary());
    let dialect =
        binary.ok_or_else(|| Failure::model("the dialect of an export is des, des32 or pitct"))?;
    let request = Export::builder().source(source).folder(folder).dialect(dialect).build();
    worker::run(py, &limits, move |context| {
        let report = request.run(context)?;
        let names = Names::from(report.names().clone());
        let automata = report.automata().map(|all| {
            all.into_iter()
                .map(|(name, one)| (name.into(), Des::from(one.clone()).named(&names)))
                .collect()
        });
        Ok((report.json(), automata, report.violation().map(String::from)))
    })
}

/// An export: its folder, or its problem and the name of its kind of plant.
#[derive(FromPyObject)]
pub enum GivenExport<'py> {
    Folder(PathBuf),
    Problem(PyRef<'py, Problem>, String),
}

#[derive(FromPyObject)]
pub enum GivenSupervisor<'py> {
    File(PathBuf),
    Automaton(PyRef<'py, Des>),
}

/// The JSON of the report, and the generator or the problem with the fragment as its target.
#[pyfunction]
pub fn import_(
    py: Python<'_>,
    export: GivenExport,
    supervisor: GivenSupervisor,
    limits: Limits,
) -> PyResult<(String, Option<Generator>, Option<Problem>)> {
    let origin = match export {
        GivenExport::Folder(folder) => Origin::Folder(folder),
        GivenExport::Problem(problem, plant) => {
            Origin::Problem(Arc::clone(&problem.0), kind(&plant))
        }
    };
    let supervisor = match supervisor {
        GivenSupervisor::File(path) => Given::File(path),
        GivenSupervisor::Automaton(des) => Given::Value(
            Input::in_memory("the supervisor", (*des.0).clone(), (*des.1.0).clone()).into(),
        ),
    };
    let request = Import::builder().origin(origin).supervisor(supervisor).build();
    worker::run(py, &limits, move |context| {
        let report = request.run(context)?;
        Ok(match (report.json(), report.result) {
            (json, Imported::Generator(generator)) => {
                (json, Some(Generator(generator.into())), None)
            }
            (json, Imported::Fragment(fragment)) => {
                (json, None, Some(Problem(fragment.problem.into())))
            }
            (json, _) => (json, None, None),
        })
    })
}

#[pymethods]
impl Problem {
    #[new]
    fn new(text: &str) -> Result<Problem> {
        Ok(Problem(Arc::new(composition::Problem::parse(text)?)))
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Problem> {
        worker::run_freely(py, move |context| Ok(Problem(context.problem(&Given::File(path))?)))
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().iter().map(ToString::to_string).collect()
    }

    fn behaviors(&self) -> Vec<&str> {
        self.0.behaviors().iter().map(|behavior| behavior.name()).collect()
    }

    /// The states and transitions of all its systems together.
    fn size(&self) -> (usize, usize) {
        jobs::size_of(&jobs::systems(&self.0))
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        let problem = Arc::clone(&self.0);
        worker::run_freely(
            py,
            move |_| Ok(jobs::problem_picture(&jobs::systems(&problem)).to_svg()),
        )
    }

    fn compose(
        &self,
        py: Python<'_>,
        engine: &str,
        best: Option<f64>,
        limits: Limits,
    ) -> PyResult<Composition> {
        let problem = Given::Value(Arc::clone(&self.0));
        let request =
            Compose::builder().problem(problem).engine(self::engine(engine)?).best(best).build();
        worker::run(py, &limits, move |context| {
            let composed = request.solve(context)?;
            Ok(Composition { verdict: composed.json(), composed: Arc::new(Mutex::new(composed)) })
        })
    }

    /// The JSON of the report, and the problem with the fragment as its target.
    fn approximate(&self, py: Python<'_>, limits: Limits) -> PyResult<(String, Option<Problem>)> {
        let request = Approximate::builder().problem(Given::Value(Arc::clone(&self.0))).build();
        worker::run(py, &limits, move |context| {
            let report = request.run(context)?;
            Ok((report.json(), report.fragment.map(|fragment| Problem(fragment.problem.into()))))
        })
    }

    fn export(
        &self,
        py: Python<'_>,
        plant: &str,
        folder: Option<PathBuf>,
        dialect: &str,
        limits: Limits,
    ) -> PyResult<Exported> {
        let source = ExportSource::Problem(Given::Value(Arc::clone(&self.0)), kind(plant));
        export(py, source, folder, dialect, limits)
    }
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Composition {
    /// The JSON of the report, before anything was listed.
    #[pyo3(get)]
    verdict: String,
    composed: Arc<Mutex<Composed>>,
}

#[pymethods]
impl Composition {
    /// The JSON of the whole report.
    fn report(&self, py: Python<'_>, limits: Limits) -> PyResult<String> {
        let composed = Arc::clone(&self.composed);
        worker::run(py, &limits, move |context| {
            let mut composed = composed.lock().unwrap_or_else(PoisonError::into_inner);
            composed.list(context)?;
            Ok(composed.json())
        })
    }

    fn generator(&self, py: Python<'_>, only_one: bool, limits: Limits) -> PyResult<Generator> {
        let composed = Arc::clone(&self.composed);
        worker::run(py, &limits, move |jobs::Context { budget, .. }| {
            let Composed { solved, best, .. } =
                &*composed.lock().unwrap_or_else(PoisonError::into_inner);
            let listed = match (only_one, best) {
                (true, Some(best)) => best.controller(budget),
                (true, None) => solved.one_controller(budget),
                (false, _) => solved.generator(budget),
            };
            Ok(Generator(Arc::new(listed?)))
        })
    }
}

/// The states of the target, the behaviors, the environment and the constraints.
pub type Configuration = (String, Vec<String>, Option<String>, Vec<String>);

pub fn configuration(now: composition::Configuration) -> Configuration {
    let owned = |names: Vec<&str>| names.into_iter().map(String::from).collect();
    (
        now.target.into(),
        owned(now.behaviors),
        now.environment.map(String::from),
        owned(now.constraints),
    )
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Generator(pub Arc<composition::Generator>);

#[pymethods]
impl Generator {
    #[new]
    fn new(text: &str) -> Result<Generator> {
        Ok(Generator(Arc::new(composition::Generator::from_json(text)?)))
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Generator> {
        worker::run_freely(py, move |context| Ok(Generator(context.generator(&path)?.into())))
    }

    fn size(&self) -> (usize, usize) {
        (self.0.state_count(), self.0.transition_count())
    }

    fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    fn can_fail(&self) -> bool {
        self.0.can_fail()
    }

    fn behaviors(&self) -> Vec<String> {
        self.0.behaviors().to_vec()
    }

    fn states(&self) -> Vec<Configuration> {
        self.0.states().map(configuration).collect()
    }

    fn transitions(&self) -> Vec<(usize, &str, &str, usize)> {
        self.0.transitions().map(|step| (step.from, step.action, step.behavior, step.to)).collect()
    }

    fn to_json(&self) -> Result<String> {
        let mut bytes = Vec::new();
        self.0.write_json(&mut bytes).map_err(Failure::model)?;
        Ok(String::from_utf8_lossy(&bytes).into())
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        let generator = Arc::clone(&self.0);
        worker::run_freely(py, move |_| Ok(jobs::generator_picture(&generator).to_svg()))
    }
}
