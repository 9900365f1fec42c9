//! A problem as a plant and a specification, and its manifest.

use super::labels::Labels;
use super::network::{self, Alphabet};
use super::{PlantKind, manifest, plant, spec};
use crate::compose::settle;
use crate::model::Model;
use crate::solve::check_plant_size;
use crate::{Diagnostic, Engine, Error, Preferences, Problem};
use tctkit_automata::{Automaton, EventNames};
use tctkit_synthesis::Budget;

/// How the steps of a composition are written as events.
#[derive(Clone, Debug)]
pub(super) enum Coding {
    Listed(Labels),
    Network(Alphabet),
}

/// A problem as a supervisory-control problem: the supervisor is `supcon(plant, spec)`.
#[derive(Clone, Debug)]
pub struct Export {
    pub(super) model: Model,
    pub(super) kind: PlantKind,
    pub(super) coding: Coding,
    pub(super) plant: Automaton,
    pub(super) spec: Automaton,
    preferences: Preferences,
}

impl Export {
    /// Builds the plant and the specification, both numbered breadth-first.
    ///
    /// # Errors
    ///
    /// This kind of plant does not suit the problem, it needs more labels than TCT has, or a limit was
    /// reached.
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
        if kind == PlantKind::Components {
            let alphabet = Alphabet::new(&model)?;
            // Only the behaviors that have an action are offered it, so just the wait for them is certain.
            check_plant_size(&model, 1, budget)?;
            let (plant, spec) = network::listed(&model, &alphabet, budget)?;
            return Ok(Export {
                model,
                kind,
                coding: Coding::Network(alphabet),
                plant,
                spec,
                preferences,
            });
        }
        let labels = Labels::new(problem, kind)?;
        // A request waits for its delegation and, unless the plant is maximal, for each behavior's outcome.
        let per_request = if kind == PlantKind::Maximal { 1 } else { 1 + problem.behaviors.len() };
        check_plant_size(&model, per_request, budget)?;
        let plant = plant::build(&model, &labels, kind, budget)?;
        let spec = spec::build(problem, &labels, &plant, budget)?;
        Ok(Export { model, kind, coding: Coding::Listed(labels), plant, spec, preferences })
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
        match &self.coding {
            Coding::Listed(labels) => &labels.names,
            Coding::Network(alphabet) => &alphabet.names,
        }
    }

    /// The text of `composition.json`, from which this export can be built again.
    pub fn manifest(&self) -> String {
        manifest::write(&self.model.problem, self.kind)
    }

    /// The arguments for [`Export::new`] that a manifest holds.
    ///
    /// # Errors
    ///
    /// The text is no manifest, or one of a later version.
    pub fn read_manifest(text: &str) -> Result<(Problem, PlantKind), Diagnostic> {
        manifest::read(text)
    }
}
