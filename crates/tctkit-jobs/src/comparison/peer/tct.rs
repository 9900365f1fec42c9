//! A real TCT.

use super::process::Scratch;
use super::{classic, pitct};
use crate::context::Context;
use crate::error::{Error, Result};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tctkit_automata::{Automaton, ControlData, EventNames};
use tctkit_formats::{Content, Format, write_automaton};

/// A real TCT.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Tct {
    /// The executable of classic TCT.
    Classic(PathBuf),
    /// A Python that has PiTCT.
    Pitct(PathBuf),
}

impl Tct {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Tct::Classic(_) => "classic TCT",
            Tct::Pitct(_) => "PiTCT",
        }
    }

    /// Its supervisor and that supervisor's control data.
    pub(crate) fn solve(
        &self,
        context: &Context,
        plant: &Automaton,
        spec: &Automaton,
        limit: Duration,
    ) -> Result<(Automaton, ControlData)> {
        let scratch = Scratch::new(limit)?;
        let format = if matches!(self, Tct::Classic(_)) { Format::Des } else { Format::Pitct };
        for (name, automaton) in [("PLANT.DES", plant), ("SPEC.DES", spec)] {
            let mut bytes = Vec::new();
            let notes = write_automaton(automaton, format, name, &EventNames::new(), &mut bytes);
            let notes = notes.map_err(|error| Error::writing(Path::new(name), error))?;
            notes.iter().for_each(|note| context.warn(&note.text));
            scratch.write(name, &bytes)?;
        }
        match self {
            Tct::Classic(executable) => classic::run(executable, &scratch)?,
            Tct::Pitct(python) => pitct::run(python, &scratch)?,
        }
        let result = |name: &str| {
            let crashed = |how: &dyn std::fmt::Display| {
                Error::new(format_args!("{} crashed or failed: its {name} {how}", self.name()))
            };
            let bytes = scratch.read(name).ok_or_else(|| crashed(&"is missing"))?;
            tctkit_formats::read(&bytes)
                .map(|document| document.content)
                .map_err(|error| crashed(&format_args!("cannot be read: {error}")))
        };
        match (result("SUP.DES")?, result("SUP.DAT")?) {
            (Content::Automaton(supervisor), Content::ControlData(data)) => Ok((supervisor, data)),
            _ => Err(Error::new(format_args!(
                "{} failed: its results are not a DES and a DAT",
                self.name()
            ))),
        }
    }
}
