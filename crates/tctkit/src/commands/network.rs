//! The components of a model, read from one file or from many.

use super::operands::{Declared, missing_events, paths};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{self, Input};
use crate::{console, describe};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, EventNames, Guards, Kind};
use tctkit_formats::guards::GuardsFile;

/// Plants and specifications, in the order that the user gave them.
pub struct Components {
    pub operands: Declared,
    names: Vec<String>,
    is_plant: Vec<bool>,
    /// One more plant, which lets the events happen that only specifications have.
    free: Option<Automaton>,
}

fn named_operands(inputs: Vec<Input>) -> Result<(Vec<String>, Vec<Automaton>)> {
    inputs.into_iter().map(|input| Ok((input.name.clone(), input.into_operand()?))).collect()
}

impl Components {
    /// From `--plant` and `--spec`. An event that no plant has never occurs.
    pub fn of_files(
        context: &mut Context,
        plants: &[PathBuf],
        specs: &[PathBuf],
        folder: Option<&Path>,
    ) -> Result<Components> {
        let inputs = files::load(context, &[paths(plants), paths(specs)].concat(), folder)?;
        let (names, automata) = named_operands(inputs)?;
        let (plant_parts, spec_parts) = automata.split_at(plants.len());
        let possible: BTreeSet<_> =
            plant_parts.iter().flat_map(|p| p.declared_alphabet()).collect();
        for (spec, path) in spec_parts.iter().zip(specs) {
            let mut foreign = spec.declared_alphabet().to_vec();
            foreign.retain(|event| !possible.contains(event));
            if !foreign.is_empty() {
                let foreign = describe::events(&foreign, &context.naming.names);
                let cause = format!("no plant has these events, so they never occur: {foreign}");
                console::warn(Failure::about(path, cause));
            }
        }
        let is_plant = (0..automata.len()).map(|at| at < plants.len()).collect();
        Ok(Components { operands: Declared::new(automata), names, is_plant, free: None })
    }

    /// From a file that says which is which. An event that no plant has is free in the plant.
    pub fn of_model(
        context: &mut Context,
        path: &Path,
        folder: Option<&Path>,
    ) -> Result<Components> {
        let (names, automata) = named_operands(files::model(context, path, folder)?)?;
        if let Some(at) = automata.iter().position(|automaton| automaton.kind().is_none()) {
            let cause =
                format!("it does not say whether `{}` is a plant or a specification", names[at]);
            return Err(Failure::about(path, cause).help(
                "one file must be a whole Supremica model; otherwise give PLANT and SPEC, or --plant and --spec",
            ));
        }
        let is_plant = automata.iter().map(|part| part.kind() == Some(Kind::Plant)).collect();
        let mut components =
            Components { operands: Declared::new(automata), names, is_plant, free: None };

        let plants = components.plants();
        let free = missing_events(&components.specs(), &plants);
        if !free.is_empty() {
            let free = describe::events(&free, &context.naming.names);
            let cause =
                format!("no plant declares these events, so they are free in the plant: {free}");
            console::warn(Failure::about(path, cause));
        }
        if !free.is_empty() || plants.is_empty() {
            components.free =
                Some(tctkit_synthesis::allevents(&Automaton::empty().declaring(free))?);
        }
        Ok(components)
    }

    /// The file for `guards`, which count the plants first, with the components in the user's order.
    pub fn guards_file(&self, guards: Guards, names: &EventNames, is_empty: bool) -> GuardsFile {
        let of_kind =
            |plants| (0..self.names.len()).filter(move |&at| self.is_plant[at] == plants).map(Some);
        let free = self.free.iter().map(|_| None);
        let positions: Vec<Option<usize>> =
            of_kind(true).chain(free).chain(of_kind(false)).collect();
        let guards = guards.renumbered(|at| positions[at].expect("no guard tests a lone state"));
        let components = self.names.iter().map(String::as_str).zip(&self.operands.automata);
        GuardsFile::new(components, guards, names.clone(), is_empty)
    }

    fn parts(&self, plants: bool) -> impl Iterator<Item = &Automaton> {
        let all = self.operands.automata.iter().zip(&self.is_plant);
        all.filter(move |(_, is_plant)| **is_plant == plants).map(|(automaton, _)| automaton)
    }

    pub fn plants(&self) -> Vec<&Automaton> {
        self.parts(true).chain(&self.free).collect()
    }

    pub fn specs(&self) -> Vec<&Automaton> {
        self.parts(false).collect()
    }
}
