//! Composition problems and what is computed from them.

use crate::des::Des;
use crate::failure::{Class, Failure, Result};
use crate::files::reading;
use crate::files::{format, save};
use crate::names::Names;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use tctkit::composition::{self, Engine, Export, Fragment, Imported, Loss, Network, PlantKind};
use tctkit::folder::internal::{paths, words};
use tctkit::folder::{Wanted, find};
use tctkit::formats::Format;
use tctkit::internal::{self, EXAMPLES};

pub fn engine(name: &str) -> Result<Engine> {
    let known = "the engine is auto, explicit, symbolic or search";
    Engine::from_name(name).ok_or_else(|| Failure::model(format_args!("{known}, not `{name}`")))
}

/// The content of a text file in any encoding, and warnings.
#[pyfunction]
pub fn read_text(py: Python<'_>, path: PathBuf) -> PyResult<(String, Vec<String>)> {
    let ((text, guess), mut warnings) = reading(py, &Limits::default(), move |store, _| {
        let file = find(&path, Wanted::File)?;
        let bytes = paths::bytes(&file)?;
        store.note_text(&file);
        let text = tctkit::formats::decode_text(&bytes)
            .map_err(|error| Failure(Class::File, format!("{}: {error}", path.display())))?;
        let guess =
            text.guessed.map(|name| format!("{}: not UTF-8, so read as {name}", path.display()));
        Ok((text.content.into_owned(), guess))
    })?;
    warnings.extend(guess);
    Ok((text, warnings))
}

#[pyfunction]
pub fn examples(of_models: bool) -> Vec<(&'static str, &'static str)> {
    // A model in CIF starts with a comment of that language, and a problem with one of TOML.
    EXAMPLES.into_iter().filter(|(_, text)| text.starts_with("//") == of_models).collect()
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Problem(pub Arc<composition::Problem>);

/// The problem with the fragment as its target, and a sequence of requests that shows a loss, the
/// environment's states along it, and the depth of a fragment that is not proven the largest.
type Part = (Problem, Option<Vec<String>>, Vec<String>, Option<usize>);

fn part(fragment: Fragment) -> Part {
    let lost = fragment.loss.map(|loss| match loss {
        Loss::Sequence(requests) | Loss::Choice { requests, .. } => requests,
        _ => Vec::new(),
    });
    (Problem(Arc::new(fragment.problem)), lost, fragment.lost_under, fragment.depth)
}

const KINDS: [(&str, PlantKind); 3] = [
    ("composition", PlantKind::Composition),
    ("maximal", PlantKind::Maximal),
    ("components", PlantKind::Components),
];

fn kind(name: &str) -> Result<PlantKind> {
    let found = KINDS.iter().find(|(own, _)| *own == name);
    found.map(|&(_, kind)| kind).ok_or_else(|| Failure::model("there is no such kind of plant"))
}

pub fn dialect(name: &str) -> Result<Format> {
    let binary = Some(format(name)?).filter(|format| format.is_binary());
    binary.ok_or_else(|| Failure::model("the dialect of an export is des, des32 or pitct"))
}

/// Automata with their names.
type Titled = Vec<(String, Des)>;

#[pymethods]
impl Problem {
    #[new]
    fn new(text: &str) -> Result<Problem> {
        Ok(Problem(Arc::new(composition::Problem::parse(text)?)))
    }

    /// The problem of an export's manifest, and the kind of its plant.
    #[staticmethod]
    fn from_manifest(text: &str) -> Result<(Problem, &'static str)> {
        let (problem, kind) = Export::read_manifest(text)?;
        let name = KINDS.iter().find(|(_, own)| *own == kind).map_or("", |(name, _)| name);
        Ok((Problem(Arc::new(problem)), name))
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().iter().map(ToString::to_string).collect()
    }

    fn behaviors(&self) -> Vec<&str> {
        self.0.behaviors().iter().map(|behavior| behavior.name()).collect()
    }

    /// The states and transitions of all its systems together.
    fn size(&self) -> (usize, usize) {
        internal::size_of(&internal::systems(&self.0))
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        let problem = Arc::clone(&self.0);
        worker::run(py, &Limits::default(), move |_| {
            Ok(internal::problem_picture(&internal::systems(&problem)).to_svg())
        })
    }

    fn compose(&self, py: Python<'_>, engine: &str, limits: Limits) -> PyResult<Composition> {
        const EXPLANATION_LINES: usize = 40;
        let (problem, engine) = (Arc::clone(&self.0), self::engine(engine)?);
        worker::run(py, &limits, move |budget| {
            let solved = composition::compose(&problem, engine, budget)?;
            Ok(Composition {
                engine: format!("{:?}", solved.engine()).to_lowercase(),
                explanation: solved
                    .explain(EXPLANATION_LINES)
                    .map(|explanation| explanation.to_string()),
                kept: solved.preferences().kept.clone(),
                dropped: solved.preferences().dropped.clone(),
                solved: Arc::new(Mutex::new(solved)),
            })
        })
    }

    fn approximate(&self, py: Python<'_>, limits: Limits) -> PyResult<Option<Part>> {
        let problem = Arc::clone(&self.0);
        worker::run(py, &limits, move |budget| {
            Ok(composition::approximate(&problem, budget)?.map(part))
        })
    }

    /// The plant, the specification and their events' names. They are also written if there is a `folder`.
    fn export(
        &self,
        py: Python<'_>,
        plant: String,
        folder: Option<PathBuf>,
        dialect: &str,
        limits: Limits,
    ) -> PyResult<(Des, Des, Vec<String>)> {
        let (problem, dialect) = (Arc::clone(&self.0), self::dialect(dialect)?);
        let (export, [plant, spec]) = worker::run(py, &limits, move |budget| {
            let export = Export::new(&problem, kind(&plant)?, budget)?;
            let names = Names::from(export.event_names().clone());
            let automata =
                [export.plant(), export.spec()].map(|one| Des::from(one.clone()).named(&names));
            Ok((export, automata))
        })?;
        let stage = |folder: PathBuf| {
            save(py, move |store, transaction| {
                Ok(internal::stage_export(&export, &folder, dialect, store, transaction)?)
            })
        };
        Ok((plant, spec, folder.map(stage).transpose()?.unwrap_or_default()))
    }

    /// The plants and the specifications of its network, and warnings. They are also written if there is a `folder`.
    fn network(
        &self,
        py: Python<'_>,
        folder: Option<PathBuf>,
        dialect: &str,
        limits: Limits,
    ) -> PyResult<(Titled, Titled, Vec<String>)> {
        let (problem, dialect) = (Arc::clone(&self.0), self::dialect(dialect)?);
        let network = worker::run(py, &limits, move |budget| Ok(Network::new(&problem, budget)?))?;
        let names = Names::from(network.event_names().clone());
        let [plants, specs] = [network.plants(), network.specs()].map(|parts| {
            parts
                .iter()
                .map(|(name, one)| (name.clone(), Des::from(one.clone()).named(&names)))
                .collect()
        });
        let stage = |folder: PathBuf| {
            save(py, move |store, transaction| {
                Ok(internal::stage_network(&network, &folder, dialect, store, transaction)?)
            })
        };
        Ok((plants, specs, folder.map(stage).transpose()?.unwrap_or_default()))
    }

    /// The generator or the fragment of a supervisor of its export, and warnings.
    fn accept(
        &self,
        py: Python<'_>,
        plant: String,
        supervisor: &Des,
        limits: Limits,
    ) -> PyResult<(Option<Generator>, Option<Part>, Vec<String>)> {
        let (problem, supervisor) = (Arc::clone(&self.0), Arc::clone(&supervisor.0));
        worker::run(py, &limits, move |budget| {
            let export = Export::new(&problem, kind(&plant)?, budget)?;
            let import = export.import(&supervisor, budget).map_err(|error| match &error {
                composition::Error::Supervisor { witness, .. } => Failure::model(format_args!(
                    "{error}\nwitness: {}",
                    words::string(witness, export.event_names())
                )),
                _ => error.into(),
            })?;
            let warnings = internal::import_remarks(&export, &import);
            Ok(match import.result {
                Imported::Generator(generator) => {
                    (Some(Generator(generator.into())), None, warnings)
                }
                Imported::Fragment(fragment) => (None, Some(part(*fragment)), warnings),
                _ => (None, None, warnings),
            })
        })
    }
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Composition {
    #[pyo3(get)]
    engine: String,
    /// Why it is unrealizable, if it is.
    #[pyo3(get)]
    explanation: Option<String>,
    #[pyo3(get)]
    kept: Vec<String>,
    #[pyo3(get)]
    dropped: Vec<(String, String)>,
    solved: Arc<Mutex<composition::Composition>>,
}

#[pymethods]
impl Composition {
    fn generator(&self, py: Python<'_>, only_one: bool, limits: Limits) -> PyResult<Generator> {
        let solved = Arc::clone(&self.solved);
        worker::run(py, &limits, move |budget| {
            let solved = solved.lock().unwrap_or_else(PoisonError::into_inner);
            Ok(Generator(Arc::new(if only_one {
                solved.one_controller(budget)
            } else {
                solved.generator(budget)
            }?)))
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

    fn size(&self) -> (usize, usize) {
        (self.0.state_count(), self.0.transition_count())
    }

    fn is_complete(&self) -> bool {
        self.0.is_complete()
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
        worker::run(py, &Limits::default(), move |_| {
            Ok(internal::generator_picture(&generator).to_svg())
        })
    }
}
