//! The composition plant as a network of small automata, whose size is linear in the problem's.
//!
//! A step is a request, a delegation, the behavior's outcome and the environment's. The automaton
//! `TURN` keeps that order, and remembers the action and the behavior. The others move on their own
//! events. The environment also loops on the events of guarded transitions, wherever they exist.

mod alphabet;
mod automata;

pub(super) use alphabet::Alphabet;

use super::{PlantKind, manifest};
use crate::compose::settle;
use crate::model::Model;
use crate::{Engine, Error, Preferences, Problem};
use automata::Breach;
use tctkit_automata::{Automaton, EventNames};
use tctkit_synthesis::{Budget, allevents, sync};

/// A problem as components for any tool. The supervisor is that of the `sync` of the plants, under
/// specifications that each constrain their own events. [`Export`](super::Export) imports it, with
/// [`PlantKind::Components`].
#[derive(Clone, Debug)]
pub struct Network {
    problem: Problem,
    names: EventNames,
    plants: Vec<(String, Automaton)>,
    specs: Vec<(String, Automaton)>,
    preferences: Preferences,
}

impl Network {
    /// Builds the components. Only preferences, which have to be settled, use the `budget`.
    ///
    /// # Errors
    ///
    /// The components need more labels than TCT has, or a limit was reached.
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Network, Error> {
        let (problem, preferences) = settle(problem, Engine::Auto, budget)?;
        let model = Model::new(&problem);
        let alphabet = Alphabet::new(&model)?;
        let plants = automata::plants(&model, &alphabet);
        let specs = automata::specs(&problem, &alphabet, Breach::DeadEnd);
        Ok(Network { problem, names: alphabet.names, plants, specs, preferences })
    }

    /// `TURN`, `TARGET`, the behaviors from `B1` on, and `ENV` if there is an environment.
    pub fn plants(&self) -> &[(String, Automaton)] {
        &self.plants
    }

    /// The constraints and the kept preferences, from `C1` on.
    pub fn specs(&self) -> &[(String, Automaton)] {
        &self.specs
    }

    /// The names of the labels.
    pub fn event_names(&self) -> &EventNames {
        &self.names
    }

    /// Which preferences were kept.
    pub fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    /// The lines to type in TCT, which end in `SUP = Supcon(PLANT,SPEC)`.
    pub fn script(&self) -> String {
        let list = |parts: &[(String, Automaton)]| {
            Vec::from_iter(parts.iter().map(|(name, _)| name.as_str())).join(",")
        };
        let spec = match list(&self.specs).as_str() {
            "" => "SPEC = Allevents(PLANT)".into(),
            specs => format!("ALL = Allevents(PLANT)\nSPEC = Sync(ALL,{specs})"),
        };
        format!("PLANT = Sync({})\n{spec}\nSUP = Supcon(PLANT,SPEC)\n", list(&self.plants))
    }

    /// The text of `composition.json`.
    pub fn manifest(&self) -> String {
        manifest::write(&self.problem, PlantKind::Components)
    }
}

/// The plant and the specification as one automaton each, to check a supervisor against.
pub(super) fn listed(
    model: &Model,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<(Automaton, Automaton), Error> {
    let plants = automata::plants(model, alphabet);
    let plant = sync(&Vec::from_iter(plants.iter().map(|(_, one)| one)), budget)?;
    let plant = plant.without_declarations();
    let all = allevents(&plant)?;
    let specs = automata::specs(&model.problem, alphabet, Breach::Refused);
    let specs = Vec::from_iter([&all].into_iter().chain(specs.iter().map(|(_, one)| one)));
    Ok((plant, sync(&specs, budget)?.without_declarations()))
}
