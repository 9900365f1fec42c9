//! From files to a model.

use super::input::Input;
use super::state::Desk;
use crate::files::read_document;
use crate::{Error, Value, Wanted, find, words};
use std::path::Path;
use tctkit_automata::{EventNames, Kind};
use tctkit_models::{Component, Model};

fn component(input: Input, role: Kind) -> Result<Component, Error> {
    input.operand()?;
    let Value::Automaton(automaton) = input.value else { unreachable!("it is an operand") };
    Ok(Component::new(&input.name, role, automaton))
}

impl Desk {
    /// All automata of a file, aligned.
    pub fn all_parts(&mut self, path: &Path) -> Result<(Vec<Input>, EventNames), Error> {
        let path = &find(path, Wanted::Model)?;
        let mut inputs = self.parts(path, read_document(path)?)?;
        let names = self.align(&mut inputs, |_| None)?;
        Ok((inputs, names))
    }

    /// The model in a file that says which of its automata are plants.
    pub fn model(&mut self, path: &Path) -> Result<Model, Error> {
        let (inputs, names) = self.all_parts(path)?;
        self.warn_of_unstated(&inputs);
        let in_role = |input: Input| match input.automaton()?.kind() {
            Some(role) => component(input, role),
            None => Err(Error::NoRole { path: input.path, name: input.name }),
        };
        let model = Model::new(inputs.into_iter().map(in_role).collect::<Result<_, _>>()?, names);
        if let free @ [_, ..] = model.free_events() {
            let free = words::events(free, model.names());
            self.warn(
                path,
                format_args!(
                    "no plant declares these events, so they are free in the plant: {free}"
                ),
            );
        }
        Ok(model)
    }

    /// The model of one file for each component. The first `plants` of them are plants.
    pub fn network(&mut self, paths: &[&Path], plants: usize) -> Result<Model, Error> {
        let role = |at| if at < plants { Kind::Plant } else { Kind::Specification };
        let mut inputs = self.files(paths)?;
        let names = self.align(&mut inputs, |at| Some(role(at)))?;
        self.warn_of_unstated(&inputs);
        let components =
            inputs.into_iter().enumerate().map(|(at, input)| component(input, role(at)));
        let model = Model::of_parts(components.collect::<Result<_, _>>()?, names);
        let plantless = model.plantless_events();
        for (component, path) in model.components().iter().zip(paths).skip(plants) {
            let mut own = component.automaton().declared_alphabet().to_vec();
            own.retain(|event| plantless.binary_search(event).is_ok());
            if !own.is_empty() {
                self.warn(path, words::never_occur(&own, model.names()));
            }
        }
        Ok(model)
    }
}
