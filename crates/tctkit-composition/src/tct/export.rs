//! A problem as a plant and a specification, and its manifest.

use super::labels::Labels;
use super::{PlantKind, plant, spec};
use crate::compose::settle;
use crate::model::Model;
use crate::solve::check_plant_size;
use crate::{Diagnostic, Engine, Error, Preferences, Problem};
use serde::Deserialize;
use serde_json::value::RawValue;
use tctkit_automata::{Automaton, EventNames};
use tctkit_synthesis::Budget;

const FORMAT: &str = "tctkit-composition";
/// The manifest holds only the problem, so its version fixes the plant's labels and numbering too.
const VERSION: u64 = 1;

/// A problem as a supervisory-control problem: the supervisor is `supcon(plant, spec)`.
#[derive(Clone, Debug)]
pub struct Export {
    pub(super) model: Model,
    pub(super) kind: PlantKind,
    pub(super) labels: Labels,
    pub(super) plant: Automaton,
    pub(super) spec: Automaton,
    preferences: Preferences,
}

impl Export {
    /// Builds the plant and the specification, both numbered breadth-first.
    pub fn new(problem: &Problem, kind: PlantKind, budget: &Budget) -> Result<Export, Error> {
        if kind == PlantKind::Maximal {
            if problem.environment.is_some() {
                return Err(Error::FragmentWithEnvironment);
            }
            if let Some(behavior) = problem.nondeterministic_behavior() {
                return Err(Error::MaximalPlant { behavior });
            }
        }
        let (problem, preferences) = settle(problem, Engine::Auto, budget)?;
        let problem = &problem;
        let model = Model::new(problem);
        let labels = Labels::new(problem, kind)?;
        // A request waits for its delegation and, unless the plant is maximal, for each behavior's outcome.
        let per_request = if kind == PlantKind::Maximal { 1 } else { 1 + problem.behaviors.len() };
        check_plant_size(&model, per_request, budget)?;
        let plant = plant::build(&model, &labels, kind, budget)?;
        let spec = spec::build(problem, &labels, &plant, budget)?;
        Ok(Export { model, kind, labels, plant, spec, preferences })
    }

    /// Which preferences were kept. The specification and the manifest have those as constraints.
    pub fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    /// The plant.
    pub fn plant(&self) -> &Automaton {
        &self.plant
    }

    /// The specification: the constraints, or else `allevents(plant)`.
    pub fn spec(&self) -> &Automaton {
        &self.spec
    }

    /// The names of the labels.
    pub fn event_names(&self) -> &EventNames {
        &self.labels.names
    }

    /// The text of `composition.json`, from which this export can be built again.
    pub fn manifest(&self) -> String {
        let problem = self.model.problem.to_value();
        let manifest = serde_json::json!({"format": FORMAT, "version": VERSION, "plant": self.kind, "problem": problem});
        format!("{manifest:#}\n")
    }

    /// The arguments for [`Export::new`] that a manifest holds.
    pub fn read_manifest(text: &str) -> Result<(Problem, PlantKind), Diagnostic> {
        #[derive(Deserialize)]
        struct Manifest<'a> {
            plant: PlantKind,
            #[serde(borrow)]
            problem: &'a RawValue,
        }
        Diagnostic::check_header(text, FORMAT, VERSION)?;
        let manifest: Manifest = serde_json::from_str(text).map_err(Diagnostic::json)?;
        Ok((Problem::parse_embedded(text, manifest.problem.get())?, manifest.plant))
    }
}
