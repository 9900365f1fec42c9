//! Models, and the questions about them that need no supervisor to be kept.

use crate::call::Found;
use crate::composition::{Exported, export};
use crate::des::{Des, borrowed, shared};
use crate::failure::{Failure, Result};
use crate::files::{destination, save};
use crate::names::Names;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tctkit::automata::Kind;
use tctkit::files::{Input, Wanted, find, neighbours, paths, under_ready, words};
use tctkit::formats::{Neighbour, Neighbours, Picture, read_beside};
use tctkit::jobs::{self, BlockingChecked, Context, ExportSource, ModelSource, Modular, Report};
use tctkit::models::internal::Domain;
use tctkit::models::{self, Component};
use tctkit::synthesis::{self, Engine};

pub fn engine(name: &str) -> Result<Engine> {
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
        context: &mut Context,
    ) -> Result<Model> {
        let document = read_beside(bytes, around).map_err(|error| match path.is_file() {
            true => jobs::Error::about(path, error),
            false => error.into(),
        })?;
        Ok(Model(Arc::new(context.read(|store| store.whole_model(path, document))?)))
    }
}

/// The JSON of the report, each local supervisor with its name, and the coordinator.
type Modularized = (String, Vec<(String, Des)>, Option<Des>);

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

    /// The model in a file, and the files that it was made from.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<(Model, Vec<Source>)> {
        worker::run_freely(py, move |context| {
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
            let model = Model::in_file(&path, &bytes, &mut around, context)?;
            Ok((model, [first].into_iter().chain(others.try_iter()).collect()))
        })
    }

    /// The model that `read` gave with these `sources`. A pickled one has had its warnings.
    #[staticmethod]
    fn of_sources(py: Python<'_>, sources: Vec<Source>, is_pickled: bool) -> PyResult<Model> {
        worker::run_freely(py, move |context| {
            let silent = &mut Context::default();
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
                if is_pickled { silent } else { context },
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

    /// Whether it is nonblocking under these ready `supervisors`.
    fn nonblocking(
        &self,
        py: Python<'_>,
        supervisors: Vec<PyRef<Des>>,
        engine: &str,
        limits: Limits,
    ) -> PyResult<Found> {
        let (model, engine) = (Arc::clone(&self.0), self::engine(engine)?);
        let input = |(number, des): (usize, &PyRef<Des>)| {
            Input::in_memory(&format!("supervisor {number}"), (*des.0).clone(), (*des.1.0).clone())
        };
        let supervisors = Vec::from_iter((1..).zip(&supervisors).map(input));
        worker::run(py, &limits, move |context| {
            let model = if supervisors.is_empty() {
                model
            } else {
                under_ready(&model, supervisors)?.into()
            };
            Ok(blocking(&BlockingChecked::of_model(context, &model, engine)?))
        })
    }

    fn modular(&self, py: Python<'_>, engine: &str, limits: Limits) -> PyResult<Modularized> {
        let (model, names) = (ModelSource::Value(Arc::clone(&self.0)), self.names());
        let request = Modular::builder().model(model).engine(self::engine(engine)?).build();
        worker::run(py, &limits, move |context| {
            let (report, named) = (request.run(context)?, |one| Des::from(one).named(&names));
            let json = report.json();
            let local = report.found.supervisors.into_iter().map(|(name, one)| (name, named(one)));
            Ok((json, local.collect(), report.found.coordinator.map(named)))
        })
    }

    /// Writes it as CIF, perhaps in a namespace, or as a picture.
    fn write(&self, py: Python<'_>, path: PathBuf, namespace: Option<String>) -> PyResult<()> {
        let (model, to) = (Arc::clone(&self.0), destination(&path, None)?);
        save(py, move |store, transaction| {
            Ok(store.stage_in_namespace(&model, namespace.as_deref(), &to, transaction)?)
        })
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

    fn export(
        &self,
        py: Python<'_>,
        folder: Option<PathBuf>,
        format: &str,
        limits: Limits,
    ) -> PyResult<Exported> {
        export(
            py,
            ExportSource::Model(ModelSource::Value(Arc::clone(&self.0))),
            folder,
            format,
            limits,
        )
    }

    /// The model as a text of CIF.
    fn text(&self) -> Result<String> {
        tctkit::cif::write(&self.0).map_err(Failure::model)
    }

    /// The states and the edges of all its components.
    fn drawn_size(&self) -> (usize, usize) {
        self.0.drawn_size()
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        let model = Arc::clone(&self.0);
        worker::run_freely(py, move |_| Ok(Picture::of_model(&model).to_svg()))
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
    worker::run(py, &limits, move |context| {
        let found = synthesis::nonblocking(&borrowed(&operands), engine, &context.budget)?;
        Ok(blocking(&BlockingChecked::new(found, &names.0)))
    })
}

fn blocking(report: &BlockingChecked) -> Found {
    Found::answering(report, report.found.witness.as_deref(), report.explanation())
}
