//! Synthesis from components, at any size.

use crate::call::Found;
use crate::failure::{Failure, Result};
use crate::files::write_bytes;
use crate::model::{Model, Names, borrowed, event_names, labels, shared};
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::PathBuf;
use tctkit::automata::{Automaton, Event, StateId};
use tctkit::folder::Finding;
use tctkit::folder::internal::words;
use tctkit::formats::guards::GuardsFile;
use tctkit::synthesis::{self, Engine};

/// A supervisor with no more transitions is listed at once. A larger one waits until it is needed.
const LISTED_AT_ONCE: usize = 4_000_000;

fn engine(name: &str) -> Result<Engine> {
    match name {
        "auto" => Ok(Engine::Auto),
        "explicit" => Ok(Engine::Explicit),
        "symbolic" => Ok(Engine::Symbolic),
        _ => Err(Failure::model(format_args!(
            "the engine is auto, explicit or symbolic, not `{name}`"
        ))),
    }
}

/// The counts in decimal, the engine, the list of states if it is wanted or small, and the trouble.
type Synthesized = (String, String, &'static str, Option<Model>, Found);

#[pyfunction]
fn synthesize(
    py: Python<'_>,
    plants: Vec<PyRef<Model>>,
    specs: Vec<PyRef<Model>>,
    engine: &str,
    must_list: bool,
    names: Names,
    limits: Limits,
) -> PyResult<Synthesized> {
    let (plants, specs, engine) = (shared(&plants), shared(&specs), self::engine(engine)?);
    worker::run(py, &limits, move |budget| {
        let result = synthesis::synthesize(&borrowed(&plants), &borrowed(&specs), engine, budget)?;
        let found = Found::of(
            &result.trouble().cloned().map_or(Finding::Nothing, Finding::Trouble),
            &event_names(&names)?,
        );
        let [states, transitions] =
            [result.state_count(), result.transition_count()].map(ToString::to_string);
        let is_explicit = result.engine() == Engine::Explicit;
        let is_small =
            result.transition_count().to_usize().is_some_and(|count| count <= LISTED_AT_ONCE)
                && result.check_listable(budget).is_ok();
        let listed = (must_list || is_explicit || is_small)
            .then(|| result.into_automaton(budget))
            .transpose()?;
        Ok((
            states,
            transitions,
            if is_explicit { "explicit" } else { "symbolic" },
            listed.map(Model::from),
            found,
        ))
    })
}

/// The number of reachable states in decimal, and the verdict.
#[pyfunction]
fn nonblocking(
    py: Python<'_>,
    operands: Vec<PyRef<Model>>,
    engine: &str,
    names: Names,
    limits: Limits,
) -> PyResult<(String, Found)> {
    let (operands, engine) = (shared(&operands), self::engine(engine)?);
    worker::run(py, &limits, move |budget| {
        let result = synthesis::nonblocking(&borrowed(&operands), engine, budget)?;
        let names = event_names(&names)?;
        let explain = |witness: &[Event]| {
            format!(
                "witness: {}\nafter it, no state that all of them mark can be reached",
                words::string(witness, &names)
            )
        };
        let witness = result.witness.as_deref();
        let found = Found {
            verdict: Some(witness.is_none()),
            witness: witness.map(labels),
            explanation: witness.map(explain),
            ..Found::default()
        };
        Ok((result.states.to_string(), found))
    })
}

#[pyclass(frozen, module = "tctkit._native")]
struct Guards(GuardsFile);

/// A component's name, and those of its states if they have any.
type Captions = (String, Option<Vec<String>>);

#[pymethods]
impl Guards {
    #[new]
    fn new(
        py: Python<'_>,
        plants: Vec<PyRef<Model>>,
        specs: Vec<PyRef<Model>>,
        captions: Vec<Captions>,
        engine: &str,
        names: Names,
        limits: Limits,
    ) -> PyResult<Guards> {
        let (plants, specs, engine) = (shared(&plants), shared(&specs), self::engine(engine)?);
        worker::run(py, &limits, move |budget| {
            let mut result =
                synthesis::synthesize(&borrowed(&plants), &borrowed(&specs), engine, budget)?;
            let guards = result.guards(budget)?;
            let mut named = Vec::new();
            for (automaton, (_, states)) in plants.iter().chain(&specs).zip(&captions) {
                let copy = Automaton::clone(automaton);
                named.push(if let Some(states) = states {
                    copy.with_state_names(states.iter().collect())?
                } else {
                    copy
                });
            }
            let components = captions.iter().map(|(name, _)| name.as_str()).zip(&named);
            Ok(Guards(GuardsFile::new(
                components,
                guards,
                event_names(&names)?,
                result.trouble().is_some(),
            )))
        })
    }

    /// Each controllable event with its condition, cut at `length` characters.
    fn conditions(&self, length: usize) -> Vec<(u32, String)> {
        let condition = |guard| match self.0.condition(guard, length) {
            (text, true) => text,
            (text, false) => text + " ...",
        };
        self.0
            .guards
            .guards()
            .iter()
            .map(|&(event, guard)| (event.label(), condition(guard)))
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

    fn write(&self, path: PathBuf) -> Result<()> {
        let mut bytes = Vec::new();
        self.0.write(&mut bytes).map_err(Failure::model)?;
        write_bytes(path, &bytes)
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Guards>()?;
    module.add_function(wrap_pyfunction!(synthesize, module)?)?;
    module.add_function(wrap_pyfunction!(nonblocking, module)?)
}
