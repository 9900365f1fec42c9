//! A real TCT.

use super::process::Scratch;
use super::{classic, pitct};
use crate::failure::{Failure, Result};
use std::path::Path;
use std::time::Duration;
use tctkit_automata::{Automaton, ControlData, EventNames};
use tctkit_formats::{Content, Format, write_automaton};

/// A real TCT.
#[derive(Clone, Copy)]
pub enum Tct<'a> {
    /// The executable of classic TCT.
    Classic(&'a Path),
    /// A Python that has PiTCT.
    Pitct(&'a Path),
}

impl Tct<'_> {
    pub fn name(self) -> &'static str {
        match self {
            Tct::Classic(_) => "classic TCT",
            Tct::Pitct(_) => "PiTCT",
        }
    }

    /// Its supervisor and that supervisor's control data.
    pub fn solve(
        self,
        plant: &Automaton,
        spec: &Automaton,
        limit: Duration,
    ) -> Result<(Automaton, ControlData)> {
        let scratch = Scratch::new(limit)?;
        let format = if matches!(self, Tct::Classic(_)) { Format::Des } else { Format::Pitct };
        for (name, automaton) in [("PLANT.DES", plant), ("SPEC.DES", spec)] {
            let mut bytes = Vec::new();
            let notes = write_automaton(automaton, format, name, &EventNames::new(), &mut bytes);
            let notes = notes.map_err(|error| Failure::writing(Path::new(name), error))?;
            notes.iter().for_each(|note| crate::console::warn(&note.text));
            scratch.write(name, &bytes)?;
        }
        match self {
            Tct::Classic(executable) => classic::run(executable, &scratch)?,
            Tct::Pitct(python) => pitct::run(python, &scratch)?,
        }
        let result = |name: &str| {
            let crashed = |how: &dyn std::fmt::Display| {
                Failure::new(format_args!("{} crashed or failed: its {name} {how}", self.name()))
            };
            let bytes = scratch.read(name).ok_or_else(|| crashed(&"is missing"))?;
            tctkit_formats::read(&bytes)
                .map(|document| document.content)
                .map_err(|error| crashed(&format_args!("cannot be read: {error}")))
        };
        match (result("SUP.DES")?, result("SUP.DAT")?) {
            (Content::Automaton(supervisor), Content::ControlData(data)) => Ok((supervisor, data)),
            _ => Err(Failure::new(format_args!(
                "{} failed: its results are not a DES and a DAT",
                self.name()
            ))),
        }
    }
}
