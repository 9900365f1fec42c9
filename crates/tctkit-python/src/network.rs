//! Models, and synthesis from their components at any size.

use crate::call::Found;
use crate::des::{Des, borrowed, labels, shared};
use crate::failure::{Class, Failure, Result};
use crate::files::{destination, reading, save};
use crate::names::Names;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tctkit::automata::{Kind, StateId};
use tctkit::folder::internal::{Desk, Review, neighbours, paths, words};
use tctkit::folder::{Wanted, find};
use tctkit::formats::guards::GuardsFile;
use tctkit::formats::{Neighbour, Neighbours, read_beside};
use tctkit::models::internal::Domain;
use tctkit::models::{self, Component};
use tctkit::synthesis::{self, Engine, Plan};

/// A supervisor with no more transitions is listed at once. A larger one waits until it is needed.
const LISTED_AT_ONCE: usize = 4_000_000;

fn engine(name: &str) -> Result<Engine> {
    let unknown =
        || Failure::model(format_args!("the engine is auto, explicit or symbolic, not `{name}`"));
    Engine::from_name(name).ok_or_else(unknown)
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Model(pub Arc<models::Model>);

/// A file of a model: the file that refers to it and how, its name, its identity and its content.
type Source = (String, String, String, String, Vec<u8>);

impl Model {
    fn in_file(
        path: &Path,
        bytes: &[u8],
        around: &mut Neighbours,
        desk: &mut Desk,
    ) -> Result<Model> {
        let document = read_beside(bytes, around).map_err(|error| match path.is_file() {
            true => Failure(Class::File, format!("{}: {error}", path.display())),
            false => error.into(),
        })?;
        Ok(Model(Arc::new(desk.whole_model(path, document)?)))
    }
}

/// The counts in decimal, the engine, the list of states if it is wanted or small, and the trouble. With
/// the list of a model that is not plain come the slots of each state, end to end.
type Synthesized = (String, String, &'static str, Option<(Des, Vec<u32>)>, Found);

type Modular = (Vec<(String, Des)>, bool, Option<Des>);

#[pymethods]
impl Model {
    /// From aligned components, each with its name and whether it is a plant. In one that `is_whole`,
    /// the events of no plant are free.
    #[new]
    fn new(components: Vec<(String, bool, PyRef<Des>)>, names: &Names, is_whole: bool) -> Model {
        let component = |(name, is_plant, des): &(String, bool, PyRef<Des>)| {
            Component::new(
                name,
                if *is_plant { Kind::Plant } else { Kind::Specification },
                Arc::clone(&des.0),
            )
        };
        let build = if is_whole { models::Model::new } else { models::Model::of_parts };
        Model(Arc::new(build(components.iter().map(component).collect(), (*names.0).clone())))
    }

    /// The model in a file, the files that it was made from, and warnings.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<(Model, Vec<Source>, Vec<String>)> {
        let ((model, sources), warnings) = reading(py, &Limits::default(), move |desk, _| {
            let path = find(&path, Wanted::Model)?;
            let (bytes, mut around) = (paths::bytes(&path)?, neighbours(&path));
            let first = (
                String::new(),
                String::new(),
                around.name.clone(),
                around.identity.clone(),
                bytes.clone(),
            );
            let (sender, others) = std::sync::mpsc::channel();
            let mut load = around.load;
            around.load = Box::new(move |referrer, wanted| {
                let found = load(referrer, wanted)?;
                let _ = sender.send((
                    referrer.into(),
                    wanted.into(),
                    found.name.clone(),
                    found.identity.clone(),
                    found.bytes.clone(),
                ));
                Ok(found)
            });
            let model = Model::in_file(&path, &bytes, &mut around, desk)?;
            Ok((model, [first].into_iter().chain(others.try_iter()).collect()))
        })?;
        Ok((model, sources, warnings))
    }

    /// The model that `read` gave with these `sources`, and warnings.
    #[staticmethod]
    fn of_sources(py: Python<'_>, sources: Vec<Source>) -> PyResult<(Model, Vec<String>)> {
        reading(py, &Limits::default(), move |desk, _| {
            let (_, _, name, identity, bytes) =
                sources.first().cloned().ok_or_else(|| Failure::model("there is no text"))?;
            let load = move |referrer: &str, wanted: &str| {
                let found = sources
                    .iter()
                    .skip(1)
                    .find(|one| (&*one.0, &*one.1) == (referrer, wanted))
                    .cloned();
                let (_, _, name, identity, bytes) =
                    found.ok_or("this text is not a file, so nothing lies beside it")?;
                Ok(Neighbour { name, identity, bytes })
            };
            Model::in_file(
                Path::new("-"),
                &bytes,
                &mut Neighbours { name, identity, load: Box::new(load) },
                desk,
            )
        })
    }

    fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    /// Each variable's name, its kind of value, and its values as text.
    fn variables(&self) -> Vec<(&str, &'static str, Vec<String>)> {
        let kind = |domain: &Domain| match domain {
            Domain::Bool => "bool",
            Domain::Int(_) => "int",
            Domain::Enum(_) => "enum",
        };
        self.0
            .variables()
            .iter()
            .map(|one| (one.name(), kind(one.domain()), one.values().collect()))
            .collect()
    }

    fn nonblocking(&self, py: Python<'_>, engine: &str, limits: Limits) -> PyResult<Found> {
        let (model, names, engine) = (Arc::clone(&self.0), self.names(), self::engine(engine)?);
        worker::run(py, &limits, move |budget| {
            Ok(blocking(synthesis::nonblocking_model(&model, engine, budget)?, &names))
        })
    }

    /// Each local supervisor with its name, whether they are nonconflicting, and the coordinator.
    fn modular(&self, py: Python<'_>, engine: &str, limits: Limits) -> PyResult<Modular> {
        let (model, names, engine) = (Arc::clone(&self.0), self.names(), self::engine(engine)?);
        worker::run(py, &limits, move |budget| {
            let (found, named) =
                (synthesis::modular(&model, engine, budget)?, |one| Des::from(one).named(&names));
            Ok((
                found.supervisors.into_iter().map(|(name, one)| (name, named(one))).collect(),
                found.nonconflicting,
                found.coordinator.map(named),
            ))
        })
    }

    /// Writes it as CIF or as a picture; under its supervisor if there is an `engine` to find that.
    fn write(
        &self,
        py: Python<'_>,
        path: PathBuf,
        engine: Option<&str>,
        limits: Limits,
    ) -> PyResult<Vec<String>> {
        let (mut model, to) = (Arc::clone(&self.0), destination(&path, None)?);
        if let Some(engine) = engine.map(self::engine).transpose()? {
            model = worker::run(py, &limits, move |budget| {
                let mut result = Plan::new(engine).synthesize(&model, budget)?;
                let guards = result.guards(budget)?;
                Ok(Arc::new(result.closed_loop(&model, &guards)))
            })?;
        }
        save(py, move |desk, transaction| Ok(desk.stage_model(&model, &to, transaction)?))
    }

    fn names(&self) -> Names {
        self.0.names().clone().into()
    }

    fn components(&self) -> Vec<(&str, bool, Des)> {
        let names = self.names();
        let all = self.0.components().iter();
        all.map(|one| {
            (
                one.name(),
                one.is_plant(),
                Des(one.shared_automaton(), Names::default()).named(&names),
            )
        })
        .collect()
    }

    /// A warning of the events that no plant has, if they never occur.
    fn caution(&self) -> Option<String> {
        let plantless = self.0.plantless_events();
        (plantless != self.0.free_events()).then(|| words::never_occur(&plantless, self.0.names()))
    }

    fn synthesize(
        &self,
        py: Python<'_>,
        engine: &str,
        must_list: bool,
        limits: Limits,
    ) -> PyResult<Synthesized> {
        let (model, names, engine) = (Arc::clone(&self.0), self.names(), self::engine(engine)?);
        worker::run(py, &limits, move |budget| {
            let mut result = Plan::new(engine).synthesize(&model, budget)?;
            let review = Review::of(&model, &mut result, budget)?;
            let mut found = Found::of(&review.finding, &names.0);
            found.explanation = found
                .explanation
                .map(|text| Vec::from_iter([text].into_iter().chain(review.verdict())).join("\n"));
            found.cautions.extend(review.warnings);
            let counts = result.counts().cloned().unwrap_or_default();
            let [states, transitions] = counts.each_ref().map(ToString::to_string);
            let engine = result.engine();
            let is_small = counts[1].to_usize().is_some_and(|count| count <= LISTED_AT_ONCE)
                && result.check_listable(budget).is_ok();
            let is_listed = must_list || engine == Engine::Explicit || is_small;
            let listed = match is_listed.then(|| result.into_listing(budget)).transpose() {
                // It has several initial states, and is good for its counts and its guards.
                Err(synthesis::Error::Unfit { .. }) if !must_list => None,
                listed => listed?,
            };
            Ok((
                states,
                transitions,
                engine.name(),
                listed.map(|(one, states)| (Des::from(one).named(&names), states)),
                found,
            ))
        })
    }

    /// `captions` are the names of each component's states, if they have any.
    fn guards(
        &self,
        py: Python<'_>,
        captions: Vec<Option<Vec<String>>>,
        engine: &str,
        limits: Limits,
    ) -> PyResult<Guards> {
        let (model, engine) = (Arc::clone(&self.0), self::engine(engine)?);
        worker::run(py, &limits, move |budget| {
            let mut result = Plan::new(engine).synthesize(&model, budget)?;
            let mut file =
                GuardsFile::of_model(&model, result.guards(budget)?, result.trouble().is_some());
            for (component, states) in file.components.iter_mut().zip(captions) {
                component.state_names = states.map(|states| states.iter().collect());
            }
            Ok(Guards(file))
        })
    }
}

/// Whether the sync of the operands is nonblocking.
#[pyfunction]
pub fn nonblocking(
    py: Python<'_>,
    operands: Vec<PyRef<Des>>,
    engine: &str,
    names: &Names,
    limits: Limits,
) -> PyResult<Found> {
    let (operands, engine, names) = (shared(&operands), self::engine(engine)?, names.clone());
    worker::run(py, &limits, move |budget| {
        Ok(blocking(synthesis::nonblocking(&borrowed(&operands), engine, budget)?, &names))
    })
}

fn blocking(
    synthesis::Nonblocking { witness, .. }: synthesis::Nonblocking,
    names: &Names,
) -> Found {
    Found {
        verdict: Some(witness.is_none()),
        witness: witness.as_deref().map(labels),
        explanation: witness.map(|witness| words::blocking(&witness, &names.0)),
        ..Found::default()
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
        save(py, move |desk, transaction| Ok(desk.stage_guards(&file, &path, None, transaction)?))
    }
}
